//! `sfl compare`: what each operator proves, with and without early pruning, and at what cost.

use std::cmp::Reverse;
use std::io::{self, Write};

use serde::Serialize;

use super::{Outcome, Status, args, conclude, console, load, table};
use crate::config::{DomainChoice, OutputFormat};
use crate::report::FORMAT_VERSION;
use crate::report::words::{count, indicator};
use crate::{Operator, Options, Pattern, Predicate, Project, Report, Stats};

/// The text names this many predicates for each run.
const NAMED: usize = 6;

#[derive(Serialize)]
struct Comparison {
    format_version: u64,
    domain: DomainChoice,
    pos_first: bool,
    /// The facts that could be stated of the predicates that the first run calls.
    possible_facts: usize,
    runs: Vec<Measurement>,
}

#[derive(Serialize)]
struct Measurement {
    amgu: &'static str,
    early_pruning: bool,
    /// The sum of the next two.
    facts: usize,
    /// Of the calls and successes that may happen.
    proved_facts: usize,
    /// Of those that are proved never to happen, of which everything holds.
    vacuous_facts: usize,
    groups: usize,
    /// Those that reached the operator, and the closures that they needed.
    equations: usize,
    closures: usize,
    widenings: usize,
    analysis_ms: f64,
    /// Against the first run.
    gained: Vec<FactChange>,
    lost: Vec<FactChange>,
}

/// A predicate, and how many more or fewer facts are proved of it.
#[derive(Serialize)]
struct FactChange {
    file: String,
    line: usize,
    module: String,
    name: String,
    arity: usize,
    facts: usize,
    #[serde(skip)]
    indicator: String,
}

pub(super) fn run(args: &args::Compare) -> Outcome {
    let config = load::configure(&args.sources)?;
    let domain = args.domain.or(config.domain).unwrap_or_default();
    let (baseline, comparison) = &*load::with_project(&args.sources, &config, |project| {
        compare(project, domain, args.pos_first)
    })?;
    console::results(|out| match args.format.or(config.format) {
        Some(OutputFormat::Json) => {
            serde_json::to_writer_pretty(&mut *out, comparison)?;
            writeln!(out)
        }
        _ => write_text(out, comparison),
    })?;
    let status = conclude(baseline);
    if status != Status::Success {
        console::diagnostics(baseline);
    }
    Ok(status)
}

/// The first report, which the others are held against, and the comparison.
fn compare(project: &Project, domain: DomainChoice, pos_first: bool) -> (Report, Comparison) {
    let analyze = |amgu: Operator, early_pruning| {
        let options = Options::new()
            .operator(amgu)
            .domain(domain.into())
            .pos_first(pos_first);
        project.analyze(&options.early_pruning(early_pruning).stats(true))
    };
    // The first run is repeated below, so that no timed run pays for cold caches.
    let baseline = analyze(Operator::ALL[0], false);
    let runs = (Operator::ALL.iter().copied())
        .flat_map(|amgu| [(amgu, false), (amgu, true)])
        .map(|(amgu, pruning)| measure(amgu, pruning, &analyze(amgu, pruning), &baseline));
    let called = baseline
        .predicates()
        .iter()
        .filter(|own| own.call().is_some());
    let comparison = Comparison {
        format_version: FORMAT_VERSION,
        domain,
        pos_first,
        possible_facts: called.map(|own| 2 * facts(None, own.arity())).sum(),
        runs: runs.collect(),
    };
    (baseline, comparison)
}

fn measure(amgu: Operator, early_pruning: bool, report: &Report, baseline: &Report) -> Measurement {
    let mut run = Measurement {
        amgu: amgu.name(),
        early_pruning,
        facts: 0,
        proved_facts: 0,
        vacuous_facts: 0,
        groups: 0,
        equations: report.stats().map_or(0, Stats::equations),
        closures: report.stats().map_or(0, Stats::closures),
        widenings: report.stats().map_or(0, Stats::widenings),
        analysis_ms: report.stats().map_or(0.0, Stats::analysis_ms),
        gained: Vec::new(),
        lost: Vec::new(),
    };
    let ports =
        |own: &Predicate| facts(own.call(), own.arity()) + facts(own.success(), own.arity());
    let pairs = report.predicates().iter().zip(baseline.predicates());
    for (own, base) in pairs.filter(|(_, base)| base.call().is_some()) {
        let (proved, before) = (ports(own), ports(base));
        run.facts += proved;
        for pattern in [own.call(), own.success()] {
            match pattern {
                Some(_) => run.proved_facts += facts(pattern, own.arity()),
                None => run.vacuous_facts += facts(None, own.arity()),
            }
            run.groups += pattern.map_or(0, |pattern| pattern.groups().count());
        }
        if proved != before {
            let list = if proved > before {
                &mut run.gained
            } else {
                &mut run.lost
            };
            list.push(change(own, proved.abs_diff(before)));
        }
    }
    for list in [&mut run.gained, &mut run.lost] {
        list.sort_by_key(|change| Reverse(change.facts));
    }
    run
}

fn change(predicate: &Predicate, facts: usize) -> FactChange {
    FactChange {
        file: predicate.file().into(),
        line: predicate.line(),
        module: predicate.module().into(),
        name: predicate.name().into(),
        arity: predicate.arity(),
        facts,
        indicator: indicator(predicate),
    }
}

/// How many arguments are ground, free and linear, and how many pairs are independent. Where no
/// run gets, all of that holds.
fn facts(pattern: Option<&Pattern>, arity: usize) -> usize {
    let pairs = arity * arity.saturating_sub(1) / 2;
    let Some(pattern) = pattern else {
        return 3 * arity + pairs;
    };
    let later_partners = |first: usize| {
        let groups = pattern.groups().filter(|group| group.contains(&first));
        let mut partners: Vec<_> = groups.flatten().filter(|&&at| at > first).collect();
        partners.sort_unstable();
        partners.dedup();
        partners.len()
    };
    let sharing: usize = (1..=arity).map(later_partners).sum();
    pattern.ground().len() + pattern.free().len() + pattern.linear().len() + pairs - sharing
}

fn write_text(out: &mut dyn Write, comparison: &Comparison) -> io::Result<()> {
    let titles = [
        "operator",
        "early pruning",
        "facts",
        "vacuous",
        "groups",
        "closures",
        "widenings",
        "ms",
    ];
    let mut rows = vec![titles.map(String::from).to_vec()];
    rows.extend(comparison.runs.iter().map(|run| {
        vec![
            run.amgu.into(),
            if run.early_pruning { "yes" } else { "no" }.into(),
            run.proved_facts.to_string(),
            run.vacuous_facts.to_string(),
            run.groups.to_string(),
            run.closures.to_string(),
            run.widenings.to_string(),
            format!("{:.2}", run.analysis_ms),
        ]
    }));
    table::write(out, &rows, 2)?;
    writeln!(
        out,
        "\nA fact says that an argument is ground, free or linear, or that two are independent,\n\
         at a call or on success. It is vacuous if that call or success never happens.\n\
         The called predicates have room for {}.\n",
        count(comparison.possible_facts, "fact"),
    )?;

    let differs = |run: &&Measurement| !(run.gained.is_empty() && run.lost.is_empty());
    if !comparison.runs.iter().any(|run| differs(&run)) {
        return writeln!(out, "No predicate gains or loses against the first row.");
    }
    writeln!(out, "Against the first row:")?;
    for run in comparison.runs.iter().filter(differs) {
        let pruning = if run.early_pruning { "with" } else { "without" };
        writeln!(out, "  {} {pruning} early pruning", run.amgu)?;
        write_changes(out, "gains", '+', &run.gained)?;
        write_changes(out, "loses", '-', &run.lost)?;
    }
    Ok(())
}

fn write_changes(
    out: &mut dyn Write,
    verb: &str,
    sign: char,
    changes: &[FactChange],
) -> io::Result<()> {
    if changes.is_empty() {
        return Ok(());
    }
    let named = changes.iter().take(NAMED);
    let mut names: Vec<_> = named
        .map(|own| format!("{} ({sign}{})", own.indicator, own.facts))
        .collect();
    if changes.len() > NAMED {
        names.push(format!("and {} more", changes.len() - NAMED));
    }
    writeln!(out, "    {verb} in {}", names.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn facts_count_modes_and_independent_pairs() {
        let pattern = r#"{"ground": [1], "free": [2], "linear": [1, 2],
                          "sharing": [[2, 3], [3]], "cliques": [[2, 3], [3, 4]]}"#;
        let pattern: Pattern = serde_json::from_str(pattern).unwrap();
        // The independent pairs are 1-2, 1-3, 1-4 and 2-4.
        assert_eq!(facts(Some(&pattern), 4), 1 + 1 + 2 + 4);
        assert_eq!(facts(None, 4), 12 + 6);
        assert_eq!(facts(None, 0), 0);
    }
}
