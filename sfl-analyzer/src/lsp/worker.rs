//! The thread that loads, checks and analyses one project after each change.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, SystemTime};
use std::{io, slice, thread};

use super::findings::{self, FileFindings};
use super::paths;
use super::snapshot::{Documents, Reported, Snapshot};
use super::watch::Watched;
use crate::config::{Config, ConfigError};
use crate::project::SourceCache;
use crate::{ErrorKind, Options, Phase, Project, ProjectBuilder, Report};

/// How often an idle worker looks at the disk.
const POLL: Duration = Duration::from_secs(1);

/// [`Project::check_first`], which a test replaces by one that has a fault.
pub(super) type CheckFn = fn(&Project, &Options) -> (Report, Box<dyn FnOnce() -> Report>);

/// Is given the number of a round, and what has become of it.
pub(super) type Listener = Arc<dyn Fn(u64, News) + Send + Sync>;

pub(super) struct CheckRound {
    pub number: u64,
    pub documents: Documents,
    pub cancel: Arc<AtomicBool>,
}

/// What a round tells, in this order.
pub(super) enum News {
    Percentage(u32),
    Loaded(Arc<Snapshot>),
    /// With no report, the project could not be loaded or checked.
    Checked(Option<Reported>, FileFindings),
    Analysed(Reported),
    /// With what the user must be told.
    Ended(Vec<String>),
    /// What the round has read is no longer what the disk has.
    Outdated,
}

pub(super) struct ProjectWorker {
    root: PathBuf,
    check: CheckFn,
    listener: Listener,
    /// The last that could be read, since `sfl.toml` too is half-typed at times.
    config: Config,
    sources: SourceCache,
    watched: Watched,
    troubles: Vec<ConfigError>,
}

impl ProjectWorker {
    /// Starts the worker of the folder or file `root`. It ends when the sender is dropped.
    pub fn spawn(
        root: PathBuf,
        check: CheckFn,
        listener: Listener,
    ) -> io::Result<Sender<CheckRound>> {
        let (sender, rounds) = mpsc::channel();
        let worker = Self {
            root,
            check,
            listener,
            config: Config::default(),
            sources: SourceCache::default(),
            watched: Watched::default(),
            troubles: Vec::new(),
        };
        thread::Builder::new().spawn(move || worker.work(&rounds))?;
        Ok(sender)
    }

    fn work(mut self, rounds: &Receiver<CheckRound>) {
        let mut last = 0;
        loop {
            match rounds.recv_timeout(POLL) {
                Ok(first) => {
                    let round = rounds.try_iter().last().unwrap_or(first);
                    last = round.number;
                    self.run(&round);
                }
                Err(RecvTimeoutError::Timeout) if self.watched.has_changed() => {
                    (self.listener)(last, News::Outdated);
                }
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn run(&mut self, round: &CheckRound) {
        let outcome = catch_unwind(AssertUnwindSafe(|| self.stages(round)));
        let mut messages = Vec::from_iter(self.troubles.drain(..).map(|it| it.to_string()));
        messages.extend(outcome.unwrap_or_else(|panic| Err(fault(&*panic))).err());
        (self.listener)(round.number, News::Ended(messages));
    }

    fn stages(&mut self, round: &CheckRound) -> Result<(), String> {
        let listener = self.listener.clone();
        let tell = |news| listener(round.number, news);
        let is_cancelled = || round.cancel.load(Ordering::Relaxed);
        let root = paths::real(&self.root);
        let is_open = |path: &PathBuf| path.starts_with(&root);

        let start = SystemTime::now();
        self.watched = Watched::default();
        let loaded = self.load(round).map(|project| {
            let entries = self.config.entries.clone();
            Arc::new(Snapshot::new(project, entries, &round.documents))
        });
        self.watch(&root, loaded.as_deref().ok(), round, start);
        let snapshot = match loaded {
            Ok(snapshot) => snapshot,
            Err(error) => {
                tell(News::Checked(None, self.with_troubles(FileFindings::new())));
                // A folder without Prolog is no trouble.
                let matters = round.documents.keys().any(is_open);
                return if matters {
                    Err(error.to_string())
                } else {
                    Ok(())
                };
            }
        };
        tell(News::Loaded(snapshot.clone()));
        if is_cancelled() {
            return Ok(());
        }

        let open = Vec::from_iter(round.documents.keys().flat_map(|it| snapshot.copies(it)));
        let wants_facts = !open.is_empty();
        let options = self.config.check_options().points_in(open);
        let (mut report, describe) =
            (self.check)(&snapshot.project, &options.cancel(round.cancel.clone()));
        if is_cancelled() {
            return Ok(());
        }
        self.troubles.extend(self.config.sift(&mut report).err());
        let checked = Reported {
            snapshot: snapshot.clone(),
            report,
        };
        let files = self.with_troubles(findings::by_file(&checked));
        tell(News::Checked(Some(checked), files));

        if wants_facts && !is_cancelled() {
            let report = describe();
            tell(News::Analysed(Reported { snapshot, report }));
        }
        Ok(())
    }

    fn load(&mut self, round: &CheckRound) -> Result<Project, crate::Error> {
        match Config::find(slice::from_ref(&self.root)) {
            Ok(config) => self.config = config,
            Err(error) => self.troubles.push(error),
        }
        let builder = self.builder(round);
        match (
            self.config.describe(builder.clone()).load(),
            &self.config.file,
        ) {
            // The entry's own clause may be half-typed. The default entries cover every call.
            (Err(error), Some(file)) if error.kind() == ErrorKind::Entry => {
                if self.config.is_covered_by(slice::from_ref(&self.root)) {
                    self.troubles.push(ConfigError {
                        file: file.clone(),
                        position: None,
                        message: format!("{error}. The project is checked without its entries."),
                    });
                }
                let mut config = self.config.clone();
                config.entries.clear();
                config.describe(builder).load()
            }
            (loaded, _) => loaded,
        }
    }

    fn builder(&self, round: &CheckRound) -> ProjectBuilder {
        let (listener, number) = (self.listener.clone(), round.number);
        let progress = move |phase, done: usize, total: usize| {
            let (from, share) = if phase == Phase::Reading {
                (0, 10)
            } else {
                (10, 89)
            };
            let percentage = from + share * done / total.max(done).max(1);
            listener(number, News::Percentage(percentage as u32));
        };
        let builder = Project::builder().path(&self.root).cache(&self.sources);
        let builder = builder.on_progress(progress);
        (round.documents.iter()).fold(builder, |builder, (path, document)| {
            builder.overlay(path, document.text.clone())
        })
    }

    fn watch(
        &mut self,
        root: &Path,
        snapshot: Option<&Snapshot>,
        round: &CheckRound,
        start: SystemTime,
    ) {
        let others = [&self.config.file, &self.config.baseline].into_iter();
        let broken = self.troubles.iter().map(|trouble| &trouble.file);
        let ignored = root.join(".gitignore");
        let others = (others.flatten().chain(broken).chain([&ignored])).map(PathBuf::as_path);
        let files = snapshot.into_iter().flat_map(Snapshot::paths).chain(others);
        let is_open = |path: &Path| round.documents.contains_key(path);
        self.watched = Watched::new(root, files, is_open, start);
    }

    fn with_troubles(&self, mut files: FileFindings) -> FileFindings {
        for trouble in &self.troubles {
            findings::add_config_error(&mut files, trouble);
        }
        files
    }
}

/// The message for a panic.
pub(super) fn fault(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied());
    let cause = text.unwrap_or("its cause is not known");
    format!("a fault in sfl itself has stopped this step ({cause}). The next change tries again.")
}
