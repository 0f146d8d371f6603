//! A goal-dependent analyser on sharing with Pos. A table holds a success for each call pattern.

mod program;

use std::collections::HashMap;

use program::{Clause, Goal, atom};
use sfl_unify::{Config, Error, Kind, Lattice, Narrow, PlainTerm, ProductPattern};

type Pattern = ProductPattern<Narrow>;

/// For a predicate and one way to call it, the successes found so far.
type Table = HashMap<(&'static str, Pattern), Pattern>;

/// Runs every call in the table through its clauses, until that adds no call and no success.
fn analyse(program: &[Clause], entry: &'static str, call: Pattern) -> Result<Table, Error> {
    let config = Config::default();
    let mut table = Table::from([((entry, call.clone()), call.to_bottom())]);
    loop {
        let (calls, mut changed) = (Vec::from_iter(table.keys().cloned()), false);
        for key @ (name, call) in &calls {
            for clause in program.iter().filter(|c| c.defines(name, call.arity())) {
                let success = run(clause, call, &mut table, &config)?;
                let known = table.get_mut(key).expect("the table only grows");
                changed |= known.join_with(&success, &config)?.changed();
            }
        }
        if !changed && table.len() == calls.len() {
            return Ok(table);
        }
    }
}

/// The success of one clause for one call pattern.
fn run(
    clause: &Clause,
    call: &Pattern,
    table: &mut Table,
    config: &Config,
) -> Result<Pattern, Error> {
    let mut step = call.enter_clause(&clause.head, clause.variables, config)?;
    for goal in &clause.body {
        let Some((state, _)) = step else { break };
        step = match goal {
            Goal::Unify(s, t) => state.unify_terms(s, t, config)?,
            Goal::Call(name, arguments) => {
                let call = state.enter_call(arguments, config)?;
                let entry = table.entry((name, call.pattern().clone()));
                call.leave(entry.or_insert_with_key(|(_, call)| call.to_bottom()))?
            }
        };
    }
    match step {
        Some((state, _)) => Ok(state.leave_clause(&clause.head, config)?.0),
        None => Ok(call.to_bottom()),
    }
}

/// Sharing alone cannot say that one of X and Y is ground, and so cannot find both ground at the end.
///
/// ```prolog
/// main(X, Y) :- either(X, Y), same(X, Y).
/// either(a, _).
/// either(_, b).
/// same(A, B) :- A = B.
/// ```
fn program() -> [Clause; 4] {
    let v = PlainTerm::Variable;
    let main = ["either", "same"].map(|name| Goal::Call(name, vec![v(0), v(1)]));
    [
        Clause::new("main", 2, [v(0), v(1)], main),
        Clause::new("either", 1, [atom("a"), v(0)], []),
        Clause::new("either", 1, [v(0), atom("b")], []),
        Clause::new("same", 2, [v(0), v(1)], [Goal::Unify(v(0), v(1))]),
    ]
}

/// A line for each call pattern, with each pattern as ⟨sharing, free, linear⟩ and its formula.
fn report() -> Result<Vec<String>, Error> {
    let show = |pattern: &Pattern| pattern.named(|position| ["A", "B"][position]).to_string();
    let table = analyse(&program(), "main", Pattern::from_modes([Kind::Free; 2])?)?;
    let line = |((name, call), success)| format!("{name}: {} ⇒ {}", show(&call), show(&success));
    let mut lines = Vec::from_iter(table.into_iter().map(line));
    lines.sort();
    Ok(lines)
}

fn main() -> Result<(), Error> {
    println!("{}", report()?.join("\n"));
    Ok(())
}

#[test]
fn the_formula_passes_through_calls_and_grounds_both_arguments() {
    let (free, ground) = (
        "⟨{{A}, {B}}, {A, B}, {A, B}⟩ with true",
        "⟨∅, ∅, {A, B}⟩ with A ∧ B",
    );
    let either = "⟨{{A}, {B}}, ∅, {A, B}⟩ with A ∨ B";
    let lines = report().unwrap();
    assert!(
        lines.contains(&format!("either: {free} ⇒ {either}")),
        "{lines:#?}"
    );
    assert!(
        lines.contains(&format!("same: {either} ⇒ {ground}")),
        "{lines:#?}"
    );
    assert!(
        lines.contains(&format!("main: {free} ⇒ {ground}")),
        "{lines:#?}"
    );
}
