//! Infers in which modes a predicate raises no instantiation error, by the backward analysis of
//! King and Lu (2002). Give it a file, or nothing for the program below.
//!
//! `le/2` and `gt/2` compare numbers. Any other undefined predicate demands nothing.

mod forward;
mod program;

use std::collections::BTreeMap;
use std::error::Error;

use forward::Successes;
use pos_bdd::Pos;
use program::{Clause, Predicate};

const PROGRAM: &str = "
    quicksort([], []).
    quicksort([X|Xs], Ys) :-
        split(Xs, X, Ls, Gs), quicksort(Ls, As), quicksort(Gs, Bs), append(As, [X|Bs], Ys).
    split([], _, [], []).
    split([X|Xs], P, [X|Ls], Gs) :- le(X, P), split(Xs, P, Ls, Gs).
    split([X|Xs], P, Ls, [X|Gs]) :- gt(X, P), split(Xs, P, Ls, Gs).
    append([], Ys, Ys).
    append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).

    permutation_sort(Xs, Ys) :- permutation(Xs, Ys), ordered(Ys).
    permutation([], []).
    permutation(Xs, [Y|Ys]) :- select(Y, Xs, Zs), permutation(Zs, Ys).
    select(X, [X|Xs], Xs).
    select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).
    ordered([]).
    ordered([_]).
    ordered([X, Y|Zs]) :- le(X, Y), ordered([Y|Zs]).
";

/// What each predicate needs of its arguments, or `None` if no call is known to be safe.
type Demands<'a> = BTreeMap<Predicate<'a>, Option<Pos>>;

/// The greatest fixpoint: each demand starts as `true`, and only grows stronger.
fn demands<'a>(program: &[Clause<'a>]) -> Result<Demands<'a>, pos_bdd::Error> {
    let comparisons = [("le", 2), ("gt", 2)].map(|name| (name, Some(Pos::all([0, 1]))));
    let successes = forward::successes(program, comparisons.clone().into())?;
    let mut demands = Demands::from(comparisons);
    demands.extend(
        program
            .iter()
            .map(|c| (c.head.predicate, Some(Pos::truth()))),
    );
    loop {
        let before = demands.clone();
        for clause in program {
            let needed = demand(clause, &successes, &demands)?;
            let known = demands.entry(clause.head.predicate).or_default();
            *known = known
                .take()
                .zip(needed)
                .map(|(f, g)| f.and(&g))
                .transpose()?;
        }
        if demands == before {
            return Ok(demands);
        }
    }
}

/// From right to left: a goal's own demand must hold, and its success must imply what comes after.
fn demand(
    clause: &Clause,
    successes: &Successes,
    demands: &Demands,
) -> Result<Option<Pos>, pos_bdd::Error> {
    let mut needed = Pos::truth();
    for goal in clause.body.iter().rev() {
        let of_goal = |pattern: &Pos| pattern.substitute(|i| goal.arguments[i].clone());
        match successes.get(&goal.predicate) {
            Some(Some(success)) => needed = of_goal(success)?.implies(&needed)?,
            Some(None) => needed = Pos::truth(),
            None => continue,
        }
        match &demands[&goal.predicate] {
            Some(demand) => needed.and_with(&of_goal(demand)?)?,
            None => return Ok(None),
        }
    }
    needed.weakest_pattern(clause.head.arguments.clone())
}

/// A line for each safe mode, in which `+` is a ground argument and `?` is any.
fn report(text: &str) -> Result<String, Box<dyn Error>> {
    let mut report = String::new();
    for ((name, arity), demand) in demands(&program::read(text)?)? {
        let Some(demand) = demand else {
            report += &format!("{name}/{arity} has no safe mode\n");
            continue;
        };
        for ground in demand.implicants()? {
            let mode = (0..arity).map(|i| if ground.contains(&i) { "+" } else { "?" });
            report += &format!("{name}({})\n", Vec::from_iter(mode).join(", "));
        }
    }
    Ok(report)
}

fn main() -> Result<(), Box<dyn Error>> {
    let text = match std::env::args_os().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => PROGRAM.to_owned(),
    };
    print!("{}", report(&text)?);
    Ok(())
}

#[test]
fn a_quicksort_needs_its_input_and_a_sort_by_permutation_either_list() {
    let report = report(PROGRAM).unwrap();
    let sorts = report.lines().filter(|line| line.contains("sort("));
    let expected = [
        "permutation_sort(+, ?)",
        "permutation_sort(?, +)",
        "quicksort(+, ?)",
    ];
    assert_eq!(Vec::from_iter(sorts), expected);
}

#[test]
fn a_comparison_of_a_new_variable_is_never_safe() {
    let report = report("p(X) :- le(X, _). q(X) :- p(X).").unwrap();
    assert!(report.ends_with("p/1 has no safe mode\nq/1 has no safe mode\n"));
}
