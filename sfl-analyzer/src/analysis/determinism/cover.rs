//! Whether some alternative succeeds for every input.
//!
//! This is the check that a pattern match is exhaustive: split on one question, keep the rows that
//! accept each of its answers, and go on until a row asks nothing more.

use smallvec::SmallVec;

use super::conditions::{Condition, Question};
use super::input::Principal;
use super::run::Run;
use super::values::{Value, Values};

/// The conditions that are looked at, for each alternative on average.
const FUEL: usize = 512;

type Row = SmallVec<[Condition; 2]>;

pub(super) fn is_covered(runs: &[Run], values: &Values) -> bool {
    // An alternative that commits and then fails keeps the later ones from their inputs.
    let tried = runs.iter().take_while(|run| !run.fails_after_commit);
    let rows: Vec<Row> = (tried.filter(|run| run.is_decided()))
        .map(|run| run.needed.iter().copied().collect())
        .collect();
    covers(&rows, values, &mut (FUEL * rows.len()))
}

fn covers(rows: &[Row], values: &Values, fuel: &mut usize) -> bool {
    if rows.iter().any(Row::is_empty) {
        return true;
    }
    let size = rows.iter().map(Row::len).sum();
    if rows.is_empty() || *fuel < size {
        return false;
    }
    // `decide` tells whether a condition holds in the case, unless it is about something else.
    let mut covers_case = |decide: &dyn Fn(Condition) -> Option<bool>| {
        *fuel = fuel.saturating_sub(size);
        let accepts = |row: &&Row| row.iter().all(|&it| decide(it) != Some(false));
        let rest = |row: &Row| {
            row.iter()
                .copied()
                .filter(|&it| decide(it).is_none())
                .collect()
        };
        let rows: Vec<Row> = rows.iter().filter(accepts).map(rest).collect();
        *fuel > 0 && covers(&rows, values, fuel)
    };
    let value = match rows[0][0] {
        Condition::Has(value, _)
        | Condition::Lacks(value, _)
        | Condition::Among {
            question: Question::Class(value),
            ..
        } => value,
        Condition::Among { question, .. } => {
            return bits(question.answers())
                .all(|answer| covers_case(&|it| decide_answer(it, question, answer)));
        }
    };
    let (mut principals, classes) = values.input(value).cases();
    if !bits(classes).all(|class| covers_case(&|it| decide_top(it, value, None, class))) {
        return false;
    }
    for condition in rows.iter().flatten() {
        if let Condition::Has(own, principal) | Condition::Lacks(own, principal) = *condition
            && own == value
            && principal.classes() & classes != 0
        {
            principals.push(principal);
        }
    }
    let mut seen = rustc_hash::FxHashSet::default();
    principals.retain(|&principal| seen.insert(principal));
    principals.into_iter().all(|principal| {
        bits(principal.classes())
            .all(|class| covers_case(&|it| decide_top(it, value, Some(principal), class)))
    })
}

fn bits(set: u16) -> impl Iterator<Item = u16> {
    (0..u16::BITS)
        .map(|at| 1 << at)
        .filter(move |bit| set & bit != 0)
}

fn decide_answer(condition: Condition, asked: Question, answer: u16) -> Option<bool> {
    match condition {
        Condition::Among {
            question,
            answers,
            void,
        } if question == asked => Some((answers | void) & answer != 0),
        _ => None,
    }
}

/// The term is in `class`, and has the principal `top`, or else one that no row names.
fn decide_top(
    condition: Condition,
    value: Value,
    top: Option<Principal>,
    class: u16,
) -> Option<bool> {
    match condition {
        Condition::Has(own, principal) if own == value => Some(top == Some(principal)),
        Condition::Lacks(own, principal) if own == value => Some(top != Some(principal)),
        _ => decide_answer(condition, Question::Class(value), class),
    }
}
