//! Requests, each of which waits until its project has come far enough.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lsp_server::{ErrorCode, Request, RequestId};
use lsp_types::request::{self as method, Request as _};
use lsp_types::{
    CodeActionParams, DocumentSymbolParams, InlayHintParams, ReferenceParams, RenameParams,
    TextDocumentPositionParams, Uri, WorkspaceSymbolParams,
};
use serde_json::{Value, from_value, json};

use super::Server;
use super::projects::{OpenProject, RoundStage};
use crate::lsp::features::{completion, fixes, hints, hover, navigation, rename, symbols};
use crate::lsp::paths;
use crate::lsp::snapshot::Reported;
use crate::lsp::transport::Refusal;
use crate::lsp::worker::fault;

/// How long a hover waits for the facts of the current text, before it takes what there is.
const HOVER_PATIENCE: Duration = Duration::from_millis(150);
/// The same once the findings are there, and no earlier facts are.
const FIRST_HOVER_PATIENCE: Duration = Duration::from_secs(2);

enum PendingRequest {
    Hover(TextDocumentPositionParams),
    Completion(TextDocumentPositionParams),
    Definition(TextDocumentPositionParams),
    References(ReferenceParams),
    PrepareRename(TextDocumentPositionParams),
    Rename(RenameParams),
    DocumentSymbols(DocumentSymbolParams),
    WorkspaceSymbols(WorkspaceSymbolParams),
    Hints(InlayHintParams),
    Fixes(CodeActionParams),
}

impl PendingRequest {
    fn parse(method: &str, params: Value) -> Result<Self, Refusal> {
        let parsed = match method {
            method::HoverRequest::METHOD => from_value(params).map(Self::Hover),
            method::Completion::METHOD => from_value(params).map(Self::Completion),
            method::GotoDefinition::METHOD => from_value(params).map(Self::Definition),
            method::References::METHOD => from_value(params).map(Self::References),
            method::PrepareRenameRequest::METHOD => from_value(params).map(Self::PrepareRename),
            method::Rename::METHOD => from_value(params).map(Self::Rename),
            method::DocumentSymbolRequest::METHOD => from_value(params).map(Self::DocumentSymbols),
            method::WorkspaceSymbolRequest::METHOD => {
                from_value(params).map(Self::WorkspaceSymbols)
            }
            method::InlayHintRequest::METHOD => from_value(params).map(Self::Hints),
            method::CodeActionRequest::METHOD => from_value(params).map(Self::Fixes),
            _ => {
                let message = format!("there is no method `{method}`");
                return Err(Refusal::new(ErrorCode::MethodNotFound, message));
            }
        };
        parsed.map_err(|error| Refusal::new(ErrorCode::InvalidParams, error.to_string()))
    }

    fn uri(&self) -> Option<&Uri> {
        let document = match self {
            Self::Hover(at) | Self::Completion(at) => &at.text_document,
            Self::Definition(at) | Self::PrepareRename(at) => &at.text_document,
            Self::References(params) => &params.text_document_position.text_document,
            Self::Rename(params) => &params.text_document_position.text_document,
            Self::DocumentSymbols(params) => &params.text_document,
            Self::Hints(params) => &params.text_document,
            Self::Fixes(params) => &params.text_document,
            Self::WorkspaceSymbols(_) => return None,
        };
        Some(&document.uri)
    }

    fn can_be_asked_of(&self, project: &OpenProject) -> bool {
        match self {
            Self::Hover(_) | Self::Hints(_) | Self::Fixes(_) => project.stage == RoundStage::Ended,
            _ => project.stage >= RoundStage::Loaded,
        }
    }
}

pub(super) struct WaitingRequest {
    pub id: RequestId,
    question: PendingRequest,
    /// The real path of the file that it is about.
    path: Option<PathBuf>,
    /// When it takes what there is, for a request that can do with an earlier round's results.
    deadline: Option<Instant>,
}

impl Server {
    pub(super) fn enqueue(&mut self, request: Request) {
        let question = match PendingRequest::parse(&request.method, request.params) {
            Ok(question) => question,
            Err(refusal) => return self.outbox.respond(request.id, Err(refusal)),
        };
        let path = question.uri().and_then(paths::real_of_uri);
        let project = path.as_ref().and_then(|path| self.home(path));
        let patience = project.and_then(|(_, project)| match question {
            PendingRequest::Hover(_)
                if project.stage == RoundStage::Checked && project.analysed.is_none() =>
            {
                Some(FIRST_HOVER_PATIENCE)
            }
            PendingRequest::Hover(_) => Some(HOVER_PATIENCE),
            PendingRequest::Completion(_) if project.snapshot.is_some() => Some(HOVER_PATIENCE),
            PendingRequest::Fixes(_) => Some(FIRST_HOVER_PATIENCE),
            _ => None,
        });
        self.waiting.push(WaitingRequest {
            id: request.id,
            question,
            path,
            deadline: patience.map(|patience| Instant::now() + patience),
        });
    }

    pub(super) fn next_deadline(&self) -> Option<Instant> {
        self.waiting.iter().filter_map(|it| it.deadline).min()
    }

    pub(super) fn answer_waiting(&mut self) {
        let now = Instant::now();
        for mut request in std::mem::take(&mut self.waiting) {
            let mut is_due = request.deadline.is_some_and(|deadline| deadline <= now);
            let project = request.path.as_ref().and_then(|path| self.home(path));
            // A fix can do without the facts, but not without the findings.
            if is_due
                && matches!(request.question, PendingRequest::Fixes(_))
                && project.is_some_and(|it| it.1.stage < RoundStage::Checked)
            {
                (is_due, request.deadline) = (false, Some(now + HOVER_PATIENCE));
            }
            let is_ready = |project| request.question.can_be_asked_of(project);
            let is_ready = match request.question {
                PendingRequest::WorkspaceSymbols(_) => self.projects.values().all(is_ready),
                _ => project.is_none_or(|it| is_ready(it.1)),
            };
            if is_due || is_ready {
                self.answer(request);
            } else {
                self.waiting.push(request);
            }
        }
    }

    /// Ends the requests whose positions are about to lose their meaning.
    pub(super) fn outdate_requests(&mut self, path: &Path) {
        let is_about = |request: &WaitingRequest| request.path.as_deref() == Some(path);
        let takes_any = |it: &mut WaitingRequest| {
            is_about(it)
                && matches!(
                    it.question,
                    PendingRequest::Hover(_) | PendingRequest::Completion(_)
                )
        };
        for request in Vec::from_iter(self.waiting.extract_if(.., takes_any)) {
            self.answer(request);
        }
        self.give_up(is_about, ErrorCode::ContentModified, "the file has changed");
    }

    pub(super) fn give_up(
        &mut self,
        chosen: impl Fn(&WaitingRequest) -> bool,
        code: ErrorCode,
        why: &str,
    ) {
        for request in self.waiting.extract_if(.., |request| chosen(request)) {
            self.outbox
                .respond(request.id, Err(Refusal::new(code, why)));
        }
    }

    fn answer(&mut self, request: WaitingRequest) {
        let result =
            || (self.result(&request.question, request.path.as_deref())).unwrap_or(Ok(Value::Null));
        let result = catch_unwind(AssertUnwindSafe(result))
            .unwrap_or_else(|panic| Err(Refusal::new(ErrorCode::InternalError, fault(&*panic))));
        self.outbox.respond(request.id, result);
    }

    /// `None` if no project has read the file.
    fn result(
        &self,
        question: &PendingRequest,
        path: Option<&Path>,
    ) -> Option<Result<Value, Refusal>> {
        if let PendingRequest::WorkspaceSymbols(params) = question {
            let snapshots = self
                .projects
                .values()
                .filter_map(|it| it.snapshot.as_deref());
            return Some(Ok(json!(symbols::in_workspace(snapshots, &params.query))));
        }
        let path = path?;
        let (_, project) = self.home(path)?;
        let shared = project.snapshot.as_ref()?;
        let (snapshot, file) = (&**shared, shared.file(path)?);
        let is_current = |it: &&Reported| Arc::ptr_eq(&it.snapshot, shared);
        let facts = project.analysed.as_ref().filter(is_current);
        let offset = |at: &TextDocumentPositionParams| snapshot.offset(file, at.position);
        // These two are asked while the snapshot may still be of an earlier text.
        let cursor = |at: &TextDocumentPositionParams| match self.documents.get(path) {
            Some(document) => document.decoded_at(at.position),
            None => (snapshot.text(file).to_owned(), offset(at)),
        };
        Some(Ok(match question {
            PendingRequest::Hover(at) => {
                let (text, offset) = cursor(at);
                let request = hover::HoverQuery {
                    path,
                    text: &text,
                    offset,
                    is_current: project.stage == RoundStage::Ended && facts.is_some(),
                    markdown: self.client.markdown,
                };
                json!(request.answer(snapshot, project.analysed.as_ref()))
            }
            PendingRequest::Completion(at) => {
                let (text, offset) = cursor(at);
                json!(completion::complete(snapshot, file, &text, offset))
            }
            PendingRequest::Definition(at) => {
                json!(navigation::definition(snapshot, file, offset(at)))
            }
            PendingRequest::References(params) => {
                let (at, all) = (
                    &params.text_document_position,
                    params.context.include_declaration,
                );
                json!(navigation::references(snapshot, file, offset(at), all))
            }
            PendingRequest::PrepareRename(at) => {
                return Some(rename::prepare(snapshot, file, offset(at)).map(|it| json!(it)));
            }
            PendingRequest::Rename(params) => {
                let offset = offset(&params.text_document_position);
                return Some(
                    rename::rename(snapshot, file, offset, &params.new_name).map(|it| json!(it)),
                );
            }
            PendingRequest::DocumentSymbols(_) => {
                json!(symbols::in_file(snapshot, file, self.client.symbol_trees))
            }
            PendingRequest::Hints(params) => json!(hints::in_range(facts?, file, params.range)),
            PendingRequest::Fixes(params) => {
                let checked = project.checked.as_ref().filter(is_current)?;
                json!(fixes::for_range(checked, facts, file, params))
            }
            PendingRequest::WorkspaceSymbols(_) => return None,
        }))
    }
}
