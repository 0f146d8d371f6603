//! The table of predicates, for a person to read.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::verdict::verdict;
use super::words::{self, Instantiation, count, printable};
use super::{Pattern, Point, Predicate, Report};
use crate::syntax::quote_atom;

const LEGEND: &str = "\
Each line is: source line, predicate(at the call) -> (on success).
  ground  holds no variable         nonvar  is not a variable
  free    is an unbound variable    linear  holds no variable twice
  any     may be anything           share   have a variable in common
Arguments share only where a line says that they may.";

/// What stands under a mode line starts here.
const INDENT: &str = "         ";

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let mut sections = Vec::new();
    if let Some(predicates) = &report.data.predicates {
        report.write_each(out, predicates, |out, index, predicate| {
            let previous = index.checked_sub(1).map(|index| &predicates[index]);
            write_heading(out, previous, predicate)?;
            write_predicate(out, predicate)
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
    (sections.iter()).try_for_each(|section| writeln!(out, "\n{section}"))
}

fn write_heading(
    out: &mut Vec<u8>,
    previous: Option<&Predicate>,
    next: &Predicate,
) -> io::Result<()> {
    match previous {
        Some(previous) if (&previous.file, &previous.module) == (&next.file, &next.module) => {
            return Ok(());
        }
        Some(_) => writeln!(out)?,
        None => {}
    }
    let file = printable(&next.file);
    match next.module.as_str() {
        "user" => writeln!(out, "{file}"),
        module => writeln!(out, "{file}, module {}", quote_atom(module)),
    }
}

fn write_predicate(out: &mut Vec<u8>, predicate: &Predicate) -> io::Result<()> {
    let arity = predicate.arity;
    write!(
        out,
        "{:>5}  {}",
        predicate.line,
        quote_atom(&predicate.name)
    )?;
    let Some(call) = predicate.call() else {
        return writeln!(out, "/{arity} is never called");
    };
    let joined = mode_line(arity, call, predicate.success());
    writeln!(out, "{joined}")?;

    let at_call = words::sharing(call, |at| at);
    let on_success = (predicate.success()).and_then(|success| words::sharing(success, |at| at));
    let sharing = if at_call == on_success {
        [("at the call and on success", at_call), ("", None)]
    } else {
        [("at the call", at_call), ("on success", on_success)]
    };
    for (when, sharing) in sharing {
        if let Some(sharing) = sharing {
            writeln!(out, "{INDENT}{when}, arguments {sharing}")?;
        }
    }

    if predicate.variants.len() > 1 {
        let mut shown = FxHashSet::from_iter([joined]);
        for variant in &predicate.variants {
            let line = mode_line(arity, &variant.call, variant.success());
            if !shown.contains(&line) {
                writeln!(out, "{INDENT}one case: {line}")?;
                shown.insert(line);
            }
        }
    }
    if predicate.widened {
        writeln!(out, "{INDENT}widened: this holds, but more may be true")?;
    }
    let mut clauses = predicate.points().chunk_by(|a, b| a.clause == b.clause);
    clauses.try_for_each(|points| write_clause(out, points))
}

/// `(ground, free) -> (ground, ground)`.
fn mode_line(arity: usize, call: &Pattern, success: Option<&Pattern>) -> String {
    let row = |pattern| {
        let words = (1..=arity).map(|position| Instantiation::of(pattern, position).word());
        words.collect::<Vec<_>>().join(", ")
    };
    match (arity, success) {
        (0, Some(_)) => " -> may succeed".into(),
        (0, None) => " -> never succeeds".into(),
        (_, Some(success)) => format!("({}) -> ({})", row(call), row(success)),
        (_, None) => format!("({}) -> never succeeds", row(call)),
    }
}

fn write_clause(out: &mut Vec<u8>, points: &[Point]) -> io::Result<()> {
    let (clause, line) = (points[0].clause, points[0].location.line);
    writeln!(out, "{INDENT}clause {clause}, line {line}, after")?;
    let widths = points.iter().map(|point| point.after.chars().count());
    let width = widths.max().unwrap_or_default();
    for point in points {
        let after = printable(&point.after);
        writeln!(out, "{INDENT}  {after:width$}  % {}", state(point))?;
    }
    Ok(())
}

/// `ground: N; free: A, B; A and B may share`.
fn state(point: &Point) -> String {
    let Some(state) = point.state() else {
        return "not reached".into();
    };
    let name = |position: usize| point.variables[position - 1].as_str();
    let of_mode = |mode: Instantiation| {
        let positions =
            (1..=point.variables.len()).filter(|&at| Instantiation::of(state, at) == mode);
        let names: Vec<_> = positions.map(name).collect();
        (!names.is_empty()).then(|| format!("{}: {}", mode.word(), names.join(", ")))
    };
    let modes = Instantiation::ALL.into_iter().filter_map(of_mode);
    let parts: Vec<_> = modes.chain(words::sharing(state, name)).collect();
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
