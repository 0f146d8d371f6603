//! From the flags and `sfl.toml` to a loaded project.

use std::io::{self, Read};
use std::mem::ManuallyDrop;
use std::path::PathBuf;

use super::args::SourceArgs;
use super::console::{self, ProgressMeter};
use crate::config::Config;
use crate::source::disk::MAX_BYTES;
use crate::{ErrorKind, Project, ProjectBuilder};

/// The project's configuration, with the flags that all commands share laid over it.
pub(super) fn configure(args: &SourceArgs) -> Result<Config, String> {
    let config = match &args.config {
        Some(file) => Config::read(file),
        None => Config::find(&on_disk(args)),
    };
    let mut config = config.map_err(|error| error.to_string())?;
    replace(&mut config.entries, &args.entries);
    replace(&mut config.libraries, &args.libraries);
    replace(&mut config.exclude, &args.exclude);
    config.dialect = args.dialect.or(config.dialect);
    config.jobs = args.jobs.or(config.jobs);
    config.no_gitignore |= args.no_gitignore;
    Ok(config)
}

/// A flag that is given takes the place of the file's whole list.
pub(super) fn replace<T: Clone>(from_file: &mut Vec<T>, from_flags: &[T]) {
    if !from_flags.is_empty() {
        *from_file = from_flags.to_vec();
    }
}

/// The paths, with the current folder for standard input.
fn on_disk(args: &SourceArgs) -> Vec<PathBuf> {
    let place = |path: &PathBuf| match path.to_str() {
        Some("-") => ".".into(),
        _ => path.clone(),
    };
    args.paths().iter().map(place).collect()
}

/// Loads the project and runs `work` on it, under a progress bar. Neither the project nor the
/// result is ever freed: the process is about to end, which is much quicker.
pub(super) fn with_project<T>(
    args: &SourceArgs,
    config: &Config,
    work: impl FnOnce(&Project) -> T,
) -> Result<ManuallyDrop<T>, String> {
    let mut builder = inputs(args)?;
    let progress = ProgressMeter::new();
    if let Some(progress) = &progress {
        builder = builder.on_progress(progress.callback());
    }
    let project = ManuallyDrop::new(load(args, config, builder)?);
    Ok(ManuallyDrop::new(work(&project)))
}

fn inputs(args: &SourceArgs) -> Result<ProjectBuilder, String> {
    let mut builder = Project::builder();
    let mut stdin = Some(io::stdin());
    for path in &args.paths() {
        if path.as_os_str() != "-" {
            builder = builder.path(path);
        } else if let Some(stdin) = stdin.take() {
            let mut bytes = Vec::new();
            // One byte past the limit is enough for the loader to refuse it.
            (stdin.take(MAX_BYTES + 1).read_to_end(&mut bytes))
                .map_err(|error| format!("cannot read standard input: {error}"))?;
            builder = builder.text("<stdin>", bytes);
        }
    }
    Ok(builder)
}

fn load(args: &SourceArgs, config: &Config, builder: ProjectBuilder) -> Result<Project, String> {
    let error = match config.describe(builder.clone()).load() {
        Ok(project) => return Ok(project),
        Err(error) => error,
    };
    let is_in_file = error.kind() == ErrorKind::Entry && args.entries.is_empty();
    let Some(file) = config.file.as_ref().filter(|_| is_in_file) else {
        return Err(error.to_string());
    };
    let message = format!("{}: {error}", file.display());
    if config.is_covered_by(&args.paths()) {
        return Err(message);
    }
    // A part of the project need not hold its entries. The default ones cover every call.
    console::note(&format!(
        "{message}. These paths are taken without its entries."
    ));
    let config = Config {
        entries: Vec::new(),
        ..config.clone()
    };
    (config.describe(builder).load()).map_err(|error| error.to_string())
}
