//! A complete analyser of pure Prolog: it tables a success for each call pattern, to a fixpoint.

mod program;

use std::collections::HashMap;

use program::{Clause, Goal, atom};
use sfl_unify::{Config, Error, Narrow, Pattern, PlainTerm};

/// A predicate, and one way in which it is called.
type Key = (&'static str, Pattern<Narrow>);

/// The successes found so far; `None` until there is one.
type Table = HashMap<Key, Option<Pattern<Narrow>>>;

/// Runs every call in the table through its clauses, until that changes nothing. The table only
/// grows, and there are finitely many patterns, so this ends.
fn analyse(program: &[Clause], entry: &'static str, config: &Config) -> Result<Table, Error> {
    let mut table = Table::from([((entry, Pattern::top(0)?), None)]);
    loop {
        let before = table.clone();
        for key @ (name, call) in before.keys() {
            for clause in program.iter().filter(|c| c.defines(name, call.arity())) {
                if let Some(mut success) = run(clause, call, &mut table, config)? {
                    if let Some(known) = &table[key] {
                        success.join(known, config)?;
                    }
                    table.insert(key.clone(), Some(success));
                }
            }
        }
        if table == before {
            return Ok(table);
        }
    }
}

/// The success of one clause for one call pattern, if it has one yet.
fn run(
    clause: &Clause,
    call: &Pattern<Narrow>,
    table: &mut Table,
    config: &Config,
) -> Result<Option<Pattern<Narrow>>, Error> {
    let Some((mut state, _)) = call.enter_clause(&clause.head, clause.variables, config)? else {
        return Ok(None);
    };
    for goal in &clause.body {
        let next = match goal {
            Goal::Unify(s, t) => state.unify_terms(s, t, config)?,
            Goal::Call(name, arguments) => {
                let call = state.enter_call(arguments, config)?;
                match table.entry((name, call.pattern().clone())).or_default() {
                    Some(success) => call.leave(success)?,
                    None => None,
                }
            }
        };
        match next {
            Some((next, _)) => state = next,
            None => return Ok(None),
        }
    }
    Ok(Some(state.leave_clause(&clause.head, config)?.0))
}

/// ```prolog
/// main :- app([a], Y, X), never(Y, X).
/// app([], L, L).
/// app([H|T], L, [H|R]) :- app(T, L, R).
/// never(A, B) :- f(A, a) = f(B, b).
/// ```
fn program() -> [Clause; 4] {
    let v = PlainTerm::Variable;
    let cons = |head, tail| PlainTerm::compound(".", [head, tail]);
    let f = |first, second| PlainTerm::compound("f", [first, second]);
    let main = vec![
        Goal::Call("app", vec![cons(atom("a"), atom("[]")), v(1), v(0)]),
        Goal::Call("never", vec![v(1), v(0)]),
    ];
    let longer = vec![cons(v(0), v(1)), v(2), cons(v(0), v(3))];
    let rest = Goal::Call("app", vec![v(1), v(2), v(3)]);
    let clash = Goal::Unify(f(v(0), atom("a")), f(v(1), atom("b")));
    [
        Clause::new("main", 2, vec![], main),
        Clause::new("app", 1, vec![atom("[]"), v(0), v(0)], vec![]),
        Clause::new("app", 4, longer, vec![rest]),
        Clause::new("never", 2, vec![v(0), v(1)], vec![clash]),
    ]
}

/// A line for each call pattern, with each pattern as ⟨sharing, free, linear⟩.
fn report() -> Result<Vec<String>, Error> {
    let show = |pattern: &Pattern<Narrow>| pattern.named(|position| position + 1).to_string();
    let mut lines = Vec::new();
    for ((name, call), success) in analyse(&program(), "main", &Config::default())? {
        let success = success.as_ref().map_or("fails".to_owned(), show);
        lines.push(format!("{name}: {} → {success}", show(&call)));
    }
    lines.sort();
    Ok(lines)
}

fn main() -> Result<(), Error> {
    println!("{}", report()?.join("\n"));
    Ok(())
}

#[test]
fn append_aliases_its_tail_and_the_clash_fails() {
    assert_eq!(
        report().unwrap(),
        [
            "app: ⟨{{2}, {3}}, {2, 3}, {1, 2, 3}⟩ → ⟨{{2, 3}}, {2}, {1, 2, 3}⟩",
            "main: ⟨∅, ∅, ∅⟩ → fails",
            "never: ⟨{{1, 2}}, {1}, {1, 2}⟩ → fails",
        ]
    );
}
