//! A full stop in the place of a comma, which the other checks see only by what follows from it.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Finding, Fix};
use crate::program::terms::shape;
use crate::program::{Place, Program};
use crate::syntax::{Atom, Intent, Kind, Span, Term};

/// What is said of goals that stand as a clause, and of the clause that has lost them.
const CONSEQUENCES: [&str; 4] = ["syntax", "permission", "discontiguous", "singleton"];

/// Gives the findings that such a full stop brings about its place, its help and its fix.
pub(super) fn explain(program: &Program, findings: &mut [Finding]) {
    let is_consequence = |found: &Finding| CONSEQUENCES.contains(&found.code);
    let files = findings
        .iter()
        .filter(|it| is_consequence(it))
        .map(|it| it.place.file);
    let files = FxHashSet::from_iter(files);
    // By the place of the rule, which comes just before that of its lost goals.
    let mut splits = BTreeMap::new();
    for pair in program.source_terms.windows(2) {
        let [rule, goals] = [pair[0], pair[1]].map(|it| it.clause(program).place.file);
        if rule == goals && files.contains(&rule) {
            let (text, terms) = (
                &program.files[rule].text,
                [pair[0], pair[1]].map(|it| it.term(program)),
            );
            let split = SplitRule::new(text, terms[0], terms[1]);
            splits.extend(split.map(|split| ((rule, terms[0].span().start), split)));
        }
    }
    for found in findings.iter_mut().filter(|it| is_consequence(it)) {
        let places = found.related.iter().map(|it| it.0).chain([found.place]);
        let mut stops = places.filter_map(|Place { file, span }| {
            let (_, split) = splits.range((file, 0)..=(file, span.start)).next_back()?;
            let name = program.files[file].text.get(span.range())?;
            let follows = match found.code {
                "singleton" => {
                    span.end <= split.goals.end && split.shared.iter().any(|it| *it == name)
                }
                _ => split.goals.start <= span.start && span.end <= split.goals.end,
            };
            follows.then_some(Place {
                file,
                span: split.stop,
            })
        });
        let Some(stop) = stops.next() else {
            continue;
        };
        found
            .related
            .insert(0, (stop, "this full stop ends the clause".into()));
        found.help = Some(
            "the next goals are laid out as a part of that clause: write a comma for the full stop"
                .into(),
        );
        found.cause = Some(format!("{stop:?}"));
        found.fixes = vec![Fix::replacing(
            "Write a comma for the full stop",
            Intent::Rewrite,
            stop,
            ",",
        )];
    }
}

/// A rule, and a term without a neck that is indented as if it went on with the body.
struct SplitRule {
    stop: Span,
    goals: Span,
    /// The names of the variables that both have.
    shared: Vec<Atom>,
}

impl SplitRule {
    fn new(text: &str, rule: Term<'_>, goals: Term<'_>) -> Option<Self> {
        let has_neck = |term| matches!(shape(term), Some((":-" | "-->" | "=>" | "?-", 1 | 2)));
        let column = |term: Term<'_>| {
            let before = text.get(..term.span().start as usize)?;
            Some(before.len() - before.rfind('\n').map_or(0, |at| at + 1))
        };
        (has_neck(rule) && !has_neck(goals) && column(goals)? > column(rule)?).then_some(())?;
        let between = text.get(rule.span().end as usize..goals.span().start as usize)?;
        let (closing, after) = between.split_once('.')?;
        // A blank line, or another term, parts the two on purpose.
        let is_apart = |line: &str| !line.trim_start().starts_with('%');
        let mut lines = after.split('\n');
        lines.next();
        lines.next_back();
        (closing.chars().all(|it| it == ')' || it.is_whitespace()) && !lines.any(is_apart))
            .then_some(())?;
        let names = |term: Term<'_>| {
            Vec::from_iter(term.subterms().filter_map(|part| match part.kind() {
                Kind::Var(var) => Some(term.tree().var_names()[var as usize]),
                _ => None,
            }))
        };
        let (mut shared, of_rule) = (names(goals), FxHashSet::from_iter(names(rule)));
        shared.retain(|name| of_rule.contains(name));
        let start = rule.span().end + closing.len() as u32;
        Some(Self {
            stop: Span {
                start,
                end: start + 1,
            },
            goals: goals.span(),
            shared,
        })
    }
}
