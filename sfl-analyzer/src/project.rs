//! Loading a project, and running the steps on it.

use std::fmt;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::analysis;
use crate::builtins::Dialect;
use crate::check;
use crate::error::Error;
use crate::link;
use crate::locks::locked;
use crate::lower::files::LoweredBefore;
use crate::options::Options;
use crate::program::{FileRole, Origin, Role};
use crate::report::{self, Report, ReportSources, Stats};
use crate::source::{Input, LoadOptions};
use crate::workers::Workers;

/// A project with no more files and text than this is done before more threads would help.
const FEW_FILES: usize = 3;
const FEW_BYTES: usize = 32 << 10;

/// The step that a call of the progress callback is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Phase {
    /// Files are read. Their total grows as imports are found.
    Reading,
    /// Parts of the program are analysed.
    Analyzing,
}

type Callback = dyn Fn(Phase, usize, usize) + Send + Sync;

#[derive(Clone, Default)]
struct ProgressCallback(Option<Arc<Callback>>);

impl ProgressCallback {
    fn tell(&self, phase: Phase, done: usize, total: usize) {
        if let Some(callback) = &self.0 {
            callback(phase, done, total);
        }
    }
}

/// What has been read and found of a project, so that an edit costs little more than it changes.
///
/// A load reads only the files that have changed. An analysis solves only the modules that reach
/// changed code, if it has the operator and the domain of the last. Either equals a fresh one.
///
/// Clones share their contents. It notices changes on the disk by itself.
#[derive(Clone, Default)]
pub struct SourceCache(Arc<CacheContents>);

#[derive(Default)]
struct CacheContents {
    files: Mutex<Option<LoweredBefore>>,
    analyses: analysis::Memory,
}

impl fmt::Debug for SourceCache {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SourceCache").finish_non_exhaustive()
    }
}

/// The sources and entries of a [`Project`] that is not loaded yet.
#[derive(Clone, Default)]
#[must_use]
pub struct ProjectBuilder {
    inputs: Vec<Input>,
    options: LoadOptions,
    cache: Option<SourceCache>,
    jobs: Option<NonZeroUsize>,
    progress: ProgressCallback,
}

impl ProjectBuilder {
    /// Adds a file, or the Prolog files in and below a folder.
    pub fn path(mut self, path: impl Into<PathBuf>) -> Self {
        self.inputs.push(Input::Path(path.into()));
        self
    }

    /// Adds a source that is no file. What it loads is looked for from the current folder.
    pub fn text(mut self, name: impl Into<String>, text: impl Into<Vec<u8>>) -> Self {
        let (name, bytes) = (name.into(), text.into());
        self.inputs.push(Input::Text { name, bytes });
        self
    }

    /// Adds a goal that runs start from, such as `top` or `sort_it(++, --)`.
    ///
    /// With none, a module's exports and every predicate of a plain file are called with anything.
    pub fn entry(mut self, goal: impl Into<String>) -> Self {
        self.options.entries.push(goal.into());
        self
    }

    /// Adds a folder in which `library(Name)` is looked for.
    pub fn library(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.libraries.push(folder.into());
        self
    }

    /// Sets the Prolog system that the sources are for. By default their imports, directives and
    /// flags decide.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.options.dialect = Some(dialect);
        self
    }

    /// Adds a folder in which `alias(Name)` is looked for, as `file_search_path/2` does.
    pub fn alias(mut self, alias: impl Into<String>, folder: impl Into<PathBuf>) -> Self {
        self.options.aliases.push((alias.into(), folder.into()));
        self
    }

    /// Sets the folder of the whole project, of which the paths may name a part.
    pub fn root(mut self, folder: impl Into<PathBuf>) -> Self {
        self.options.root = Some(folder.into());
        self
    }

    /// Leaves out what matches `glob` when a folder is walked. It is written as a line of
    /// `.gitignore`, and starts from the [root](Self::root) or from the folder.
    pub fn exclude(mut self, glob: impl Into<String>) -> Self {
        self.options.excluded.push(glob.into());
        self
    }

    /// Gives `role` to the files that match `glob`, which is written as for [`exclude`](Self::exclude).
    /// Of several patterns that match a file, the longest counts.
    pub fn role(mut self, glob: impl Into<String>, role: Role) -> Self {
        self.options.roles.push((glob.into(), role));
        self
    }

    /// Says that the files which match `loader` load those that match `loaded`, though no directive
    /// shows it. Both are written as for [`exclude`](Self::exclude).
    pub fn loads(mut self, loader: impl Into<String>, loaded: impl Into<String>) -> Self {
        self.options.loads.push((loader.into(), loaded.into()));
        self
    }

    /// Sets whether what `.gitignore` files list is left out too. By default it is not.
    pub fn gitignore(mut self, obeyed: bool) -> Self {
        self.options.gitignore = obeyed;
        self
    }

    /// Reads `text` in place of the file at `path`, which need not exist.
    pub fn overlay(mut self, path: impl Into<PathBuf>, text: impl Into<Arc<str>>) -> Self {
        let path = path.into();
        self.options.overlays.retain(|overlay| overlay.0 != path);
        self.options.overlays.push((path, text.into()));
        self
    }

    /// Lets the load and the project's analyses take what is unchanged from `cache`, and leave their
    /// own results in it.
    pub fn cache(mut self, cache: &SourceCache) -> Self {
        self.cache = Some(cache.clone());
        self
    }

    /// Sets the number of threads. By default a large project uses every core.
    pub fn jobs(mut self, jobs: NonZeroUsize) -> Self {
        self.jobs = Some(jobs);
        self
    }

    /// Calls `callback`, from any thread, with the parts of a phase that are done and their total.
    pub fn on_progress(
        mut self,
        callback: impl Fn(Phase, usize, usize) + Send + Sync + 'static,
    ) -> Self {
        self.progress = ProgressCallback(Some(Arc::new(callback)));
        self
    }

    /// Reads the sources and all that they load. None of their code is run.
    ///
    /// # Errors
    ///
    /// If there is nothing to read, or an entry is malformed or not defined. A syntax error is a
    /// [diagnostic](Report::diagnostics), and one unreadable file among others is
    /// [skipped](Report::skipped).
    pub fn load(self) -> Result<Project, Error> {
        let workers = Workers::new(self.jobs)?;
        let progress = |done, total| {
            if total > FEW_FILES {
                workers.start_all();
            }
            self.progress.tell(Phase::Reading, done, total);
        };
        let start = Instant::now();
        let mut memory = self
            .cache
            .as_ref()
            .map(|cache| locked(&cache.0.files).take());
        if memory.as_ref().is_some_and(Option::is_some) {
            workers.start_all();
        }
        let program =
            workers.run(|| link::reload(&self.inputs, &self.options, memory.as_mut(), &progress));
        if let Some((cache, memory)) = self.cache.as_ref().zip(memory) {
            *locked(&cache.0.files) = memory;
        }
        let program = program.map_err(|error| Error::of_loader(&error))?;
        let read_time = start.elapsed();

        let read = program.files.iter().filter(|f| f.origin != Origin::Model);
        if read.map(|file| file.text.len()).sum::<usize>() > FEW_BYTES {
            workers.start_all();
        }
        Ok(Project {
            sources: Arc::new(ReportSources::new(program, workers)),
            read_time,
            cache: self.cache,
            progress: self.progress,
        })
    }
}

impl fmt::Debug for ProjectBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ProjectBuilder")
            .field("inputs", &self.inputs)
            .field("options", &self.options)
            .field("jobs", &self.jobs)
            .finish_non_exhaustive()
    }
}

/// A loaded Prolog project, which can be analysed any number of times.
#[derive(Clone)]
pub struct Project {
    sources: Arc<ReportSources>,
    read_time: Duration,
    cache: Option<SourceCache>,
    progress: ProgressCallback,
}

impl Project {
    /// Starts describing a project.
    pub fn builder() -> ProjectBuilder {
        ProjectBuilder::default()
    }

    /// Finds how each predicate is called and how it succeeds.
    #[must_use]
    pub fn analyze(&self, options: &Options) -> Report {
        self.sources.workers.run(|| self.report(options, true))
    }

    /// Looks for bugs. The report has diagnostics and assumptions, and lists no predicates.
    #[must_use]
    pub fn check(&self, options: &Options) -> Report {
        let options = options.clone().findings(true).points(false);
        self.sources.workers.run(|| self.report(&options, false))
    }

    /// What each file is taken for, and why.
    #[must_use]
    pub fn files(&self) -> Vec<FileRole> {
        self.sources
            .workers
            .run(|| check::roles(&self.sources.program))
    }

    /// A message for each file that could not be read.
    #[cfg(feature = "cli")]
    pub(crate) fn skipped(&self) -> Vec<String> {
        self.sources
            .program
            .skipped
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    #[cfg(feature = "lsp")]
    pub(crate) fn program(&self) -> &crate::program::Program {
        &self.sources.program
    }

    /// Checks the project. The function that comes with the report describes its predicates and
    /// points from the same analysis, for one who wants the findings first.
    #[cfg(feature = "lsp")]
    pub(crate) fn check_first(&self, options: &Options) -> (Report, Box<dyn FnOnce() -> Report>) {
        let (sources, options) = (Arc::clone(&self.sources), options.clone().findings(true));
        let contents = |predicates| report::Contents {
            predicates,
            points: predicates,
            stats: None,
        };
        let (report, mut solution) = sources.workers.run(|| {
            let (mut solution, findings, _) = self.solve(&options);
            (
                report::build(&sources, &mut solution, findings, contents(false)),
                solution,
            )
        });
        let describe = move || {
            sources.workers.run(|| {
                solution.join_contexts(&sources.program, &options.points);
                report::build(&sources, &mut solution, Default::default(), contents(true))
            })
        };
        (report, Box::new(describe))
    }

    fn report(&self, options: &Options, with_predicates: bool) -> Report {
        let program = &self.sources.program;
        let (mut solution, findings, solving) = self.solve(options);
        let start = Instant::now();
        if with_predicates || options.stats {
            solution.join_contexts(program, &options.points);
        }
        let analysis_time = solving + start.elapsed();
        let stats = || Stats::new(program, &solution, self.read_time, analysis_time);
        let contents = report::Contents {
            predicates: with_predicates,
            points: options.points != analysis::Points::Nowhere,
            stats: options.stats.then(stats),
        };
        report::build(&self.sources, &mut solution, findings, contents)
    }

    /// Also gives the time that the solver took.
    fn solve(&self, options: &Options) -> (analysis::Solution, check::Findings, Duration) {
        let program = &self.sources.program;
        let memory = self.cache.as_ref().map(|cache| &cache.0.analyses);
        let mut settings = options.settings();
        // What is kept must serve a check too.
        settings.evidence |= memory.is_some();
        let progress = |done, total| self.progress.tell(Phase::Analyzing, done, total);
        let solve = || {
            let start = Instant::now();
            (
                analysis::solve(program, &settings, memory, &progress),
                start.elapsed(),
            )
        };
        // The solver begins on one thread, which leaves the others to these checks.
        let check_source = || options.findings.then(|| check::SourceFindings::of(program));
        let ((solution, time), of_source) = rayon::join(solve, check_source);

        let findings = match of_source {
            _ if settings.is_cancelled() => Default::default(),
            Some(of_source) => check::check(
                program,
                of_source,
                &solution,
                settings.occurs_check,
                options.unused,
            ),
            None => check::undefined_only(program, &solution),
        };
        (solution, findings, time)
    }
}

impl fmt::Debug for Project {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Project").field(&self.sources).finish()
    }
}
