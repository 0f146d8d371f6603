//! The handshake, and what the client tells of its files.

use std::path::PathBuf;

use lsp_server::{ErrorCode, Notification, RequestId};
use lsp_types::notification::{self as notice, LogMessage, Notification as _};
use lsp_types::request::RegisterCapability;
use lsp_types::{
    DidChangeTextDocumentParams, DidOpenTextDocumentParams, LogMessageParams, MessageType,
    Registration, RegistrationParams, Uri, WorkspaceFolder,
};
use serde::Deserialize;
use serde_json::{Value, from_value, json};

use super::{Lifecycle, Server};
use crate::config::FILE_NAME;
use crate::lsp::paths;
use crate::lsp::text::Document;
use crate::lsp::transport::Refusal;
use crate::source::discover::EXTENSIONS;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ClientAbilities {
    pub progress: bool,
    pub markdown: bool,
    pub refreshes_hints: bool,
    pub symbol_trees: bool,
    watches_files: bool,
}

/// Only these are parsed, so that an odd capability of no use to us refuses no client.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Greeting {
    root_uri: Option<Uri>,
    root_path: Option<PathBuf>,
    workspace_folders: Option<Vec<WorkspaceFolder>>,
    #[serde(default)]
    capabilities: Value,
}

fn capabilities() -> Value {
    json!({
        "textDocumentSync": {"openClose": true, "change": 2, "save": true},
        "hoverProvider": true,
        "inlayHintProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "completionProvider": {},
        "renameProvider": {"prepareProvider": true},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    })
}

impl Server {
    pub(super) fn initialize(&mut self, params: &Value) -> Result<Value, Refusal> {
        let greeting = Greeting::deserialize(params)
            .map_err(|error| Refusal::new(ErrorCode::InvalidParams, error.to_string()))?;
        let ability = |path| greeting.capabilities.pointer(path);
        let has = |path| ability(path) == Some(&Value::Bool(true));
        let formats = ability("/textDocument/hover/contentFormat").and_then(Value::as_array);
        self.client = ClientAbilities {
            progress: has("/window/workDoneProgress"),
            markdown: formats.is_some_and(|formats| formats.contains(&json!("markdown"))),
            refreshes_hints: has("/workspace/inlayHint/refreshSupport"),
            symbol_trees: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            watches_files: has("/workspace/didChangeWatchedFiles/dynamicRegistration"),
        };
        let folders = greeting.workspace_folders.iter().flatten();
        self.folders = folders.filter_map(|it| paths::of_uri(&it.uri)).collect();
        if self.folders.is_empty() {
            let root = greeting.root_uri.as_ref().and_then(paths::of_uri);
            self.folders.extend(root.or(greeting.root_path));
        }
        self.lifecycle = Lifecycle::Running;
        let server = json!({"name": "sfl", "version": env!("CARGO_PKG_VERSION")});
        Ok(json!({"capabilities": capabilities(), "serverInfo": server}))
    }

    pub(super) fn on_notice(&mut self, Notification { method, params }: Notification) {
        if self.lifecycle == Lifecycle::Running
            && let Err(error) = self.take_notice(&method, params)
        {
            // A notification has no answer that could hold the error.
            self.outbox.notify::<LogMessage>(LogMessageParams {
                typ: MessageType::ERROR,
                message: format!("{method} is malformed: {error}"),
            });
        }
    }

    fn take_notice(&mut self, method: &str, mut params: Value) -> serde_json::Result<()> {
        let mut part = |path| {
            params
                .pointer_mut(path)
                .map(Value::take)
                .unwrap_or_default()
        };
        match method {
            notice::Initialized::METHOD => {
                self.watch_files();
                self.refresh(&[]);
            }
            notice::DidOpenTextDocument::METHOD => self.open(from_value(params)?),
            notice::DidChangeTextDocument::METHOD => self.change(from_value(params)?),
            notice::DidCloseTextDocument::METHOD => {
                if let Some(path) = paths::real_of_uri(&from_value(part("/textDocument/uri"))?) {
                    self.outdate_requests(&path);
                    self.documents.remove(&path);
                    self.refresh(&[path]);
                }
            }
            notice::DidSaveTextDocument::METHOD => {
                let uri = from_value(part("/textDocument/uri"))?;
                self.changed_on_disk(&[uri]);
            }
            notice::DidChangeWatchedFiles::METHOD => {
                let changes: Vec<lsp_types::FileEvent> = from_value(part("/changes"))?;
                self.changed_on_disk(&Vec::from_iter(changes.into_iter().map(|it| it.uri)));
            }
            notice::DidChangeWorkspaceFolders::METHOD => {
                let event: lsp_types::WorkspaceFoldersChangeEvent = from_value(part("/event"))?;
                let path = |folder: &WorkspaceFolder| paths::of_uri(&folder.uri);
                let removed = Vec::from_iter(event.removed.iter().filter_map(path));
                self.folders.retain(|folder| !removed.contains(folder));
                self.folders.extend(event.added.iter().filter_map(path));
                self.refresh(&[]);
            }
            notice::Cancel::METHOD => {
                let id: RequestId = from_value(part("/id"))?;
                self.give_up(|it| it.id == id, ErrorCode::RequestCanceled, "cancelled");
            }
            _ => {}
        }
        Ok(())
    }

    fn open(&mut self, params: DidOpenTextDocumentParams) {
        let item = params.text_document;
        let Some(path) = paths::real_of_uri(&item.uri).filter(|it| !it.ends_with(FILE_NAME)) else {
            return;
        };
        let document = Document {
            uri: item.uri,
            version: item.version,
            text: item.text.into(),
        };
        self.documents.insert(path.clone(), document);
        self.latest = Some(path.clone());
        self.refresh(&[path]);
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let Some(path) = paths::real_of_uri(&params.text_document.uri) else {
            return;
        };
        self.outdate_requests(&path);
        if let Some(document) = self.documents.get_mut(&path) {
            document.apply(params.content_changes);
            document.version = params.text_document.version;
            self.latest = Some(path.clone());
            self.restart_readers(&[path]);
        }
    }

    fn changed_on_disk(&mut self, uris: &[Uri]) {
        let changed = uris.iter().filter_map(paths::real_of_uri);
        // The editor's text counts, whatever the disk has.
        let changed = Vec::from_iter(changed.filter(|path| !self.documents.contains_key(path)));
        self.refresh(&changed);
    }

    fn watch_files(&mut self) {
        if !self.client.watches_files {
            return;
        }
        let endings = EXTENSIONS
            .iter()
            .flat_map(|&it| [it.to_owned(), it.to_uppercase()]);
        let globs = endings.map(|ending| format!("**/*.{ending}"));
        let globs = globs.chain([format!("**/{FILE_NAME}")]);
        let watchers = Vec::from_iter(globs.map(|glob| json!({"globPattern": glob})));
        let registrations = vec![Registration {
            id: "sfl/files".into(),
            method: notice::DidChangeWatchedFiles::METHOD.into(),
            register_options: Some(json!({"watchers": watchers})),
        }];
        (self.outbox).request::<RegisterCapability>(RegistrationParams { registrations });
    }
}
