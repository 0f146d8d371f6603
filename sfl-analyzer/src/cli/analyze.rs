//! `sfl analyze` and `sfl check`.

use std::io::{self, Read};
use std::mem::ManuallyDrop;

use super::args::{self, AnalyzeFormat, CheckFormat};
use super::console::{self, ProgressMeter};
use super::{Outcome, Status};
use crate::{Domain, Options, Project, Report};

/// More than the loader takes from one source, so an endless input ends in its refusal.
const MAX_STDIN_BYTES: u64 = (1 << 30) + 1;

const ENTRY_HINT: &str = "\
Exports, and all predicates of plain files, may be called with anything unless
`:- entry` says otherwise. To learn more, say where runs start: --entry GOAL.";

pub(super) fn analyze(args: &args::Analyze) -> Outcome {
    let is_page = args.format == AnalyzeFormat::Html;
    let options = Options::new()
        .operator(args.amgu)
        .early_pruning(!args.no_early_pruning)
        .domain(match args.domain {
            args::DomainChoice::Sfl => Domain::Sfl,
            args::DomainChoice::Pos => Domain::Pos,
        })
        .points(args.points || is_page)
        .findings(is_page)
        .stats(args.stats);
    let report = with_project(&args.sources, |project| project.analyze(&options))?;
    console::results(|out| match args.format {
        AnalyzeFormat::Text => {
            report.write_text(&mut *out)?;
            if args.sources.entries.is_empty() && !report.predicates().is_empty() {
                writeln!(out, "\n{ENTRY_HINT}")?;
            }
            Ok(())
        }
        AnalyzeFormat::Json => report.write_json(out),
        AnalyzeFormat::Ciao => report.write_ciao(out),
        AnalyzeFormat::Html => report.write_html(out),
    })?;
    // They come last, so that a long table does not scroll them away.
    match args.format {
        AnalyzeFormat::Text | AnalyzeFormat::Ciao => console::diagnostics(&report),
        AnalyzeFormat::Html if report.has_errors() => {
            console::error("the page lists errors, which `sfl check` also shows");
        }
        AnalyzeFormat::Html | AnalyzeFormat::Json => {}
    }
    Ok(conclude(&report))
}

pub(super) fn check(args: &args::Check) -> Outcome {
    let options = Options::new()
        .occurs_check(args.occurs_check)
        .stats(args.stats);
    let report = with_project(&args.sources, |project| project.check(&options))?;
    console::results(|out| match args.format {
        CheckFormat::Text => {
            report.write_diagnostics(&mut *out, console::has_colour(&io::stdout()))?;
            report.write_text(out)
        }
        CheckFormat::Json => report.write_json(out),
        CheckFormat::Sarif => report.write_sarif(out),
    })?;
    Ok(conclude(&report))
}

/// Loads the project and runs `work` on it, under a progress bar. Neither the project nor the
/// result is ever freed: the process is about to end, which is much quicker.
pub(super) fn with_project<T>(
    sources: &args::SourceArgs,
    work: impl FnOnce(&Project) -> T,
) -> Result<ManuallyDrop<T>, String> {
    let mut builder = Project::builder();
    let mut stdin = Some(io::stdin());
    for path in &sources.paths {
        if path.as_os_str() != "-" {
            builder = builder.path(path);
        } else if let Some(stdin) = stdin.take() {
            let mut bytes = Vec::new();
            (stdin.take(MAX_STDIN_BYTES).read_to_end(&mut bytes))
                .map_err(|error| format!("cannot read standard input: {error}"))?;
            builder = builder.text("<stdin>", bytes);
        }
    }
    builder = sources
        .entries
        .iter()
        .fold(builder, |b, goal| b.entry(goal));
    builder = sources
        .libraries
        .iter()
        .fold(builder, |b, dir| b.library(dir));
    if let Some(jobs) = sources.jobs {
        builder = builder.jobs(jobs);
    }
    let progress = ProgressMeter::new();
    if let Some(progress) = &progress {
        builder = builder.on_progress(progress.callback());
    }
    let project = ManuallyDrop::new(builder.load().map_err(|error| error.to_string())?);
    Ok(ManuallyDrop::new(work(&project)))
}

/// Names the files that were skipped, and gives the status.
pub(super) fn conclude(report: &Report) -> Status {
    for message in report.skipped() {
        console::error(message);
    }
    if !report.skipped().is_empty() {
        Status::Trouble
    } else if report.has_errors() {
        Status::Errors
    } else {
        Status::Success
    }
}
