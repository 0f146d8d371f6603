//! The table of predicates, for a person to read.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::declaration::{self, ModeCase};
use super::verdict::verdict;
use super::words::{self, Instantiation, count, printable};
use super::{Point, Predicate, Report, groundness};
use crate::syntax::quote_atom;

const LEGEND: &str = "\
A mark says what an argument is at the call, and a type what it is on success.
  ++  ground     +  not a variable     --  an unbound variable     ?  anything
A call has one answer (det), at most one (semidet), at least one (multi), any
number (nondet) or none (failure). A linear term holds no variable twice. Just
the arguments marked + or ? may share a variable, unless a line says which do.";

/// What stands under a declaration starts here.
const INDENT: &str = "         ";
const WIDTH: usize = 80;
/// The JSON and the page have the rest.
const MAX_SENTENCES: usize = 4;
const MAX_LOSSES: usize = 5;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut sections = Vec::new();
    if let Some(predicates) = &report.data.predicates {
        let is_beside = |a: &Predicate, b: &Predicate| (&a.file, &a.module) == (&b.file, &b.module);
        let groups = Vec::from_iter(predicates.chunk_by(is_beside));
        report.write_each(out, &groups, |out, index, group| {
            if index > 0 {
                writeln!(out)?;
            }
            write_group(out, group)
        })?;
        if predicates.is_empty() {
            writeln!(out, "No predicate is defined.")?;
        } else {
            sections.push(LEGEND.to_owned());
        }
        sections.extend(assumptions(report));
    } else {
        writeln!(out, "{}", verdict(report))?;
    }
    sections.extend(totals(report));
    if report.data.predicates.is_some() {
        sections.extend(losses(report));
    }
    (sections.iter()).try_for_each(|section| writeln!(out, "\n{section}"))
}

/// The predicates of one module in one file. Those with nothing to show are only named.
fn write_group(out: &mut Vec<u8>, predicates: &[Predicate]) -> io::Result<()> {
    let file = printable(&predicates[0].file);
    match predicates[0].module.as_str() {
        "user" => writeln!(out, "{file}")?,
        module => writeln!(out, "{file}, module {}", quote_atom(module))?,
    }
    let (mut unknown, mut uncalled) = (Vec::new(), Vec::new());
    for predicate in predicates {
        let indicator = || format!("{}/{}", quote_atom(&predicate.name), predicate.arity);
        let mut lines = describe(predicate);
        if predicate.call().is_none() {
            uncalled.push(indicator());
        } else if lines.is_empty() && predicate.points().is_empty() {
            unknown.push(indicator());
        } else {
            if lines.first().is_none_or(|line| line.starts_with(' ')) {
                lines.insert(0, indicator());
            }
            writeln!(out, "{:>5}  {}", predicate.line, lines.join("\n       "))?;
            let mut clauses = predicate.points().chunk_by(|a, b| a.clause == b.clause);
            clauses.try_for_each(|points| write_clause(out, points))?;
        }
    }
    write_names(out, "Nothing is proved of", &unknown)?;
    write_names(out, "Never called:", &uncalled)
}

/// Each case with its remarks, and then what holds of all. All but the cases are indented.
pub(crate) fn describe(predicate: &Predicate) -> Vec<String> {
    let indented = |line: String| format!("  {line}");
    let of_case = |case: &ModeCase| {
        let origin = if case.is_declared {
            "  % declared mode"
        } else {
            ""
        };
        let line = format!("{}{origin}", printable(&case.line()));
        [line]
            .into_iter()
            .chain(case.remarks().into_iter().map(indented))
    };
    let mut lines = Vec::from_iter(declaration::cases(predicate).iter().flat_map(of_case));
    let sentences = groundness::sentences(predicate).into_iter();
    lines.extend(
        sentences
            .take(MAX_SENTENCES)
            .map(|own| indented(printable(&own).into())),
    );
    if predicate.widened {
        lines.push(indented("widened: this holds, but more may be true".into()));
    }
    lines
}

fn write_names(out: &mut Vec<u8>, title: &str, names: &[String]) -> io::Result<()> {
    let Some((last, others)) = names.split_last() else {
        return Ok(());
    };
    let mut line = format!("       {title}");
    for name in others
        .iter()
        .map(|name| format!("{name},"))
        .chain([last.clone()])
    {
        if line.chars().count() + name.chars().count() >= WIDTH {
            writeln!(out, "{line}")?;
            line = INDENT[1..].to_owned();
        }
        line.extend([" ", &name]);
    }
    writeln!(out, "{line}")
}

fn write_clause(out: &mut Vec<u8>, points: &[Point]) -> io::Result<()> {
    let (clause, line) = (points[0].clause, points[0].location.line);
    writeln!(out, "{INDENT}clause {clause}, line {line}, after")?;
    let widths = points.iter().map(|point| point.after.chars().count());
    let width = widths.max().unwrap_or_default();
    for point in points {
        let after = printable(&point.after);
        writeln!(
            out,
            "{INDENT}  {after:width$}  % {}",
            printable(&state(point))
        )?;
    }
    Ok(())
}

/// `ground: N:integer; free: A, B; A and B may share`.
fn state(point: &Point) -> String {
    let Some(state) = point.state() else {
        return "not reached".into();
    };
    let name = |position: usize| point.variables[position - 1].as_str();
    let typed = |at: usize| match words::shown_type(state, at) {
        of if of.is_empty() => name(at).to_owned(),
        of => format!("{}:{of}", name(at)),
    };
    let of_mode = |mode: Instantiation| {
        let all = 1..=point.variables.len();
        let names =
            Vec::from_iter((all.filter(|&at| Instantiation::of(state, at) == mode)).map(typed));
        (!names.is_empty()).then(|| format!("{}: {}", mode.word(), names.join(", ")))
    };
    let modes = Instantiation::ALL.into_iter().filter_map(of_mode);
    let sharing = words::sharing(state, |set| words::list(set.iter().map(|&at| name(at))));
    let parts: Vec<_> = modes.chain(sharing).collect();
    if parts.is_empty() {
        return "reached".into();
    }
    parts.join("; ")
}

fn assumptions(report: &Report) -> Option<String> {
    let lines = words::once_each(&Vec::from_iter(report.assumptions()));
    let lines = String::from_iter(lines.iter().map(|line| format!("\n  {}", printable(line))));
    (!lines.is_empty()).then(|| format!("Taken on trust:{lines}"))
}

/// The few that touch the most predicates.
fn losses(report: &Report) -> Option<String> {
    let mut losses = Vec::from_iter(report.losses());
    losses.sort_by_key(|loss| Reverse(loss.predicates));
    let mut text = "Where most facts were lost:".to_owned();
    for loss in losses.iter().take(MAX_LOSSES) {
        let reach = count(loss.predicates, "predicate");
        let line = format!("{} ({reach}): {}", loss.location, loss.message);
        text += &format!("\n  {}", printable(&line));
    }
    if losses.len() > MAX_LOSSES {
        let more = losses.len() - MAX_LOSSES;
        text += &format!("\n  `--format json` lists {more} more.");
    }
    (!losses.is_empty()).then_some(text)
}

fn totals(report: &Report) -> Option<String> {
    let unifications = report.unifications().map(|own| {
        // Rounded down, so that 100% means all.
        let share = own.safe.saturating_mul(100).checked_div(own.total);
        format!(
            "Proved safe without the occurs check: {} of {} ({}%).",
            own.safe,
            count(own.total, "unification"),
            share.unwrap_or(100),
        )
    });
    let stats = report.stats().map(|stats| {
        format!(
            "Read in {:.2} ms and analysed in {:.2} ms, with {}: {} of {} widened.",
            stats.read_ms(),
            stats.analysis_ms(),
            count(stats.widenings(), "widening"),
            stats.widened_predicates(),
            count(stats.predicates(), "predicate"),
        )
    });
    let lines: Vec<_> = unifications.into_iter().chain(stats).collect();
    (!lines.is_empty()).then(|| lines.join("\n"))
}
