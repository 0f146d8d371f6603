//! Which projects there are, their rounds, and the findings that the client is sent.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::Sender;

use lsp_types::PublishDiagnosticsParams;
use lsp_types::notification::PublishDiagnostics;
use lsp_types::request::InlayHintRefreshRequest;

use super::{Server, ServerEvent};
use crate::config::FILE_NAME;
use crate::lsp::findings::FileFindings;
use crate::lsp::paths;
use crate::lsp::progress::RoundProgress;
use crate::lsp::snapshot::{Reported, Snapshot};
use crate::lsp::worker::{CheckRound, News, ProjectWorker};
use crate::source::discover::is_prolog;

/// How far the latest round has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum RoundStage {
    Begun,
    Loaded,
    Checked,
    Ended,
}

/// A project, with the last result of each stage. Those past `stage` are of earlier rounds.
pub(super) struct OpenProject {
    worker: Sender<CheckRound>,
    round: u64,
    cancel: Arc<AtomicBool>,
    progress: Option<RoundProgress>,
    pub stage: RoundStage,
    pub snapshot: Option<Arc<Snapshot>>,
    pub checked: Option<Reported>,
    pub analysed: Option<Reported>,
    findings: FileFindings,
    /// What the user has been told, and is not told again while it lasts.
    troubles: Vec<String>,
}

impl OpenProject {
    fn new(worker: Sender<CheckRound>) -> Self {
        Self {
            worker,
            round: 0,
            cancel: Arc::default(),
            progress: None,
            stage: RoundStage::Begun,
            snapshot: None,
            checked: None,
            analysed: None,
            findings: FileFindings::new(),
            troubles: Vec::new(),
        }
    }

    fn has_read(&self, path: &Path) -> bool {
        (self.snapshot.as_ref()).is_some_and(|snapshot| snapshot.file(path).is_some())
    }
}

impl Drop for OpenProject {
    fn drop(&mut self) {
        self.cancel.store(true, Ordering::Relaxed);
    }
}

impl Server {
    /// The folder of the nearest `sfl.toml`, or else the workspace's folder, or else `path` alone.
    fn root_of(&self, path: &Path) -> PathBuf {
        let configured = path.ancestors().find(|it| it.join(FILE_NAME).is_file());
        let around = self.folders.iter().filter(|it| path.starts_with(it));
        let root = configured.or(around.max().map(PathBuf::as_path));
        root.unwrap_or(path).to_owned()
    }

    /// The roots that the folders and the open files call for, each by its real path.
    fn roots(&self) -> BTreeMap<PathBuf, PathBuf> {
        let files = self.documents.values();
        let files = files.filter_map(|document| paths::of_uri(&document.uri));
        // The walk of a folder does not find a script that has no ending.
        let of_files = files.map(|it| {
            if is_prolog(&it) {
                self.root_of(&it)
            } else {
                it
            }
        });
        let roots = self.folders.iter().map(|folder| self.root_of(folder));
        (roots.chain(of_files).map(|root| (paths::real(&root), root))).collect()
    }

    /// Starts and ends projects as the roots now are, and runs those again that read `changed`.
    pub(super) fn refresh(&mut self, changed: &[PathBuf]) {
        let roots = self.roots();
        let count = self.projects.len();
        self.projects.retain(|root, project| {
            let stays = roots.contains_key(root);
            if let Some(progress) = project.progress.take_if(|_| !stays) {
                progress.end(&mut self.outbox);
            }
            stays
        });
        if self.projects.len() < count {
            self.publish(None);
        }
        self.restart_readers(changed);
        for (real, root) in roots {
            if self.projects.contains_key(&real) {
                continue;
            }
            let sender = self.sender.clone();
            let tell = move |round, news| {
                drop(sender.send(ServerEvent::CheckRound(round, Box::new(news))))
            };
            match ProjectWorker::spawn(root, self.check, Arc::new(tell)) {
                Ok(worker) => {
                    self.projects.insert(real.clone(), OpenProject::new(worker));
                    self.restart(&real);
                }
                Err(error) => (self.outbox).show_error(&format!("cannot start a thread: {error}")),
            }
        }
    }

    pub(super) fn restart_readers(&mut self, changed: &[PathBuf]) {
        let readers = self.projects.iter().filter(|(root, project)| {
            // While it loads, it may come to read any file.
            let is_loading = project.stage == RoundStage::Begun;
            let reads = |path: &PathBuf| {
                is_loading
                    || path.starts_with(root)
                    || path.ends_with(FILE_NAME)
                    || project.has_read(path)
            };
            changed.iter().any(reads)
        });
        for root in Vec::from_iter(readers.map(|(root, _)| root.clone())) {
            self.restart(&root);
        }
    }

    fn restart(&mut self, root: &Path) {
        let Some(project) = self.projects.get_mut(root) else {
            return;
        };
        self.rounds += 1;
        std::mem::take(&mut project.cancel).store(true, Ordering::Relaxed);
        (project.round, project.stage) = (self.rounds, RoundStage::Begun);
        if self.client.progress && project.progress.is_none() {
            let progress = project.progress.insert(RoundProgress::new(project.round));
            if project.snapshot.is_none() {
                progress.begin(&mut self.outbox);
            }
        }
        let _ = project.worker.send(CheckRound {
            number: project.round,
            documents: self.documents.clone(),
            cancel: project.cancel.clone(),
        });
    }

    /// The root of the project that speaks for a file: the innermost around it, or one that loads it.
    pub(super) fn home(&self, path: &Path) -> Option<(&PathBuf, &OpenProject)> {
        let around = self.projects.iter().rfind(|it| path.starts_with(it.0));
        let knows = |own: &OpenProject| own.has_read(path) || own.findings.contains_key(path);
        around.or_else(|| self.projects.iter().find(|it| knows(it.1)))
    }

    pub(super) fn on_news(&mut self, round: u64, news: News) {
        let mut projects = self.projects.iter_mut();
        let Some((root, project)) = projects.find(|it| it.1.round == round) else {
            return;
        };
        let root = root.clone();
        match news {
            News::Percentage(percentage) => {
                if let Some(progress) = &mut project.progress {
                    progress.report(&mut self.outbox, percentage);
                }
            }
            News::Loaded(snapshot) => {
                (project.stage, project.snapshot) = (RoundStage::Loaded, Some(snapshot));
            }
            News::Checked(checked, findings) => {
                (project.checked, project.findings) = (checked, findings);
                let progress = project.progress.take();
                if project.checked.is_some() {
                    project.stage = RoundStage::Checked;
                }
                self.publish(Some(&root));
                if let Some(progress) = progress {
                    progress.end(&mut self.outbox);
                }
            }
            News::Analysed(analysed) => {
                project.analysed = Some(analysed);
                if self.client.refreshes_hints {
                    self.outbox.request::<InlayHintRefreshRequest>(());
                }
            }
            News::Ended(troubles) => {
                // What a failed stage has left from earlier rounds is about another text.
                if project.stage < RoundStage::Loaded {
                    project.snapshot = None;
                }
                if project.stage < RoundStage::Checked {
                    project.checked = None;
                }
                project.stage = RoundStage::Ended;
                if let Some(progress) = project.progress.take() {
                    progress.end(&mut self.outbox);
                }
                for trouble in troubles.iter().filter(|it| !project.troubles.contains(it)) {
                    self.outbox.show_error(trouble);
                }
                project.troubles = troubles;
            }
            News::Outdated => {
                self.restart(&root);
                self.refresh(&[]);
            }
        }
    }

    /// Sends the findings that have changed. The open files of the project at `checked` get theirs
    /// in any case, which tells the client that their version has been checked. The file of the
    /// latest edit comes last.
    fn publish(&mut self, checked: Option<&PathBuf>) {
        let found = self.projects.values().flat_map(|it| it.findings.keys());
        let all = found
            .chain(self.published.keys())
            .chain(self.documents.keys());
        let all: BTreeSet<_> =
            (all.map(|it| (self.latest.as_ref() == Some(it), it.clone()))).collect();
        for (_, path) in all {
            let home = self.home(&path);
            let is_fresh = home.is_some_and(|(root, _)| Some(root) == checked);
            if home.is_some_and(|(_, own)| !is_fresh && own.stage < RoundStage::Checked) {
                continue;
            }
            let new = home.and_then(|(_, project)| project.findings.get(&path));
            let (old, open) = (self.published.get(&path), self.documents.get(&path));
            let uri = open.map(|it| &it.uri).or(new.or(old).map(|it| &it.0));
            let Some(uri) = uri.filter(|_| new != old || (is_fresh && open.is_some())) else {
                continue;
            };
            let diagnostics = new.map(|it| it.1.clone()).unwrap_or_default();
            let params =
                PublishDiagnosticsParams::new(uri.clone(), diagnostics, open.map(|it| it.version));
            match new.cloned() {
                Some(new) => self.published.insert(path, new),
                None => self.published.remove(&path),
            };
            self.outbox.notify::<PublishDiagnostics>(params);
        }
    }
}
