//! `sfl analyze`.

use std::sync::Arc;

use super::{Outcome, args, conclude, console, load};
use crate::Options;
use crate::analysis::Trace;
use crate::config::OutputFormat;
use crate::locks::locked;

const ENTRY_HINT: &str = "\
Exports, and all predicates of plain files, may be called with anything unless
`:- entry` says otherwise. To learn more, say where runs start: --entry GOAL.";

pub(super) fn run(args: &args::Analyze) -> Outcome {
    let config = load::configure(&args.sources)?;
    let format = args.format.or(config.format);
    let is_page = format == Some(OutputFormat::Html);
    let trace = args.trace.as_ref().map(|(name, arity)| {
        let (key, lines) = ((name.as_str().into(), *arity), Default::default());
        Arc::new(Trace { key, lines })
    });
    let options = Options::new()
        .trace(trace.clone())
        .operator(args.amgu)
        .early_pruning(!args.no_early_pruning)
        .pos_first(args.pos_first)
        .domain(args.domain.or(config.domain).unwrap_or_default().into())
        .points(args.points || is_page)
        .findings(is_page)
        .stats(args.stats);
    let mut report = load::with_project(&args.sources, &config, |own| own.analyze(&options))?;
    if let Some(Trace {
        key: (name, arity),
        lines,
    }) = trace.as_deref()
    {
        match &locked(lines)[..] {
            [] => console::note(&format!("no run reaches a predicate {name}/{arity}")),
            lines => lines.iter().for_each(|line| console::remark(line)),
        }
    }
    config.choose_codes(&mut report);
    console::results(|out| match format {
        Some(OutputFormat::Json) => report.write_json(out),
        Some(OutputFormat::Pldoc) => report.write_pldoc(out),
        Some(OutputFormat::Ciao) => report.write_ciao(out),
        Some(OutputFormat::Html) => report.write_html(out),
        _ => {
            if config.entries.is_empty() && !report.predicates().is_empty() {
                writeln!(out, "{ENTRY_HINT}\n")?;
            }
            report.write_text(out)
        }
    })?;
    match format {
        Some(OutputFormat::Html) if report.has_errors() => {
            console::error("the page lists errors, which `sfl check` also shows");
        }
        Some(OutputFormat::Html | OutputFormat::Json) => {}
        _ => console::diagnostics(&report),
    }
    Ok(conclude(&report))
}
