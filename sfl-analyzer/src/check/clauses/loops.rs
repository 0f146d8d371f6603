//! Recursions whose first goal leads back to the same call.
//!
//! Only predicates without a cut are looked at, since a cut may hide the recursive clause.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashSet;

use super::matching::{are_identical, conjuncts, head, may_commit};
use super::{indicator, is_fixed, is_nonterminal};
use crate::diagnostic::Finding;
use crate::program::{Clause, Neck, PredId, Program};
use crate::syntax::{Kind, Term};

pub(super) fn check(program: &Program) -> Vec<Finding> {
    let mut found = Vec::new();
    // The grammar rules that call a nonterminal before they have read anything.
    let mut leftmost = Vec::new();
    for (id, predicate) in program.predicates.iter_enumerated() {
        if !is_fixed(predicate) {
            continue;
        }
        let uncut = predicate.clauses.iter().take_while(|it| !may_commit(it));
        for clause in uncut.filter(|it| it.neck == Neck::Unify) {
            let Some(goal) = conjuncts(clause).next() else {
                continue;
            };
            let callee = (goal.functor()).and_then(|it| program.resolve(clause.module, it.0, it.1));
            let is_rule = is_nonterminal(program, clause, head(clause));
            match callee {
                Some(callee) if callee == id && repeats(clause, goal, is_rule) => {
                    found.push(explain(clause, goal, is_rule));
                }
                Some(callee) if callee != id && is_rule && reads_nothing(clause, goal) => {
                    leftmost.push((id, callee, clause, goal));
                }
                _ => {}
            }
        }
    }
    let graph = DiGraph::<(), ()>::from_edges(leftmost.iter().map(|it| (it.0.raw(), it.1.raw())));
    let mut cycle_of: index_vec::IndexVec<PredId, _> = index_vec::index_vec![0; graph.node_count()];
    for (cycle, members) in kosaraju_scc(&graph).into_iter().enumerate() {
        for member in members {
            cycle_of[PredId::new(member.index())] = cycle;
        }
    }
    leftmost.retain(|it| cycle_of[it.0] == cycle_of[it.1]);
    leftmost.sort_by_key(|it| (cycle_of[it.0], it.2.place));
    for cycle in leftmost.chunk_by(|a, b| cycle_of[a.0] == cycle_of[b.0]) {
        let others = cycle[1..].iter().map(|&(_, _, clause, goal)| {
            (
                clause.place_of(goal.id()),
                "the recursion goes on here".to_owned(),
            )
        });
        found.push(explain(cycle[0].2, cycle[0].3, true).related(others));
    }
    found
}

/// Whether `arg` is a variable that the head does not have, and the goal only here.
fn is_new(arg: Term<'_>, clause: &Clause, goal: Term<'_>) -> bool {
    let parts = head(clause).subterms().chain(goal.subterms());
    arg.is_var() && parts.filter(|part| part.kind() == arg.kind()).count() == 1
}

/// Whether the recursive call comes back to this clause with a variant of itself.
fn repeats(clause: &Clause, goal: Term<'_>, is_rule: bool) -> bool {
    let pairs = || head(clause).args().zip(goal.args());
    let variables = |term: Term<'_>| -> Option<FxHashSet<_>> {
        term.args()
            .map(|arg| arg.is_var().then(|| arg.kind()))
            .collect()
    };
    let kept = pairs()
        .filter(|&(own, arg)| are_identical(own, arg))
        .count();
    let new = pairs()
        .filter(|&(_, arg)| is_new(arg, clause, goal))
        .count();
    if new == 0 && kept < goal.arity() {
        let own = variables(head(clause));
        return own.as_ref().is_some_and(|it| it.len() == goal.arity()) && own == variables(goal);
    }
    // `repeat/0` and an enumeration such as that of the natural numbers are meant to be endless.
    let counts = || conjuncts(clause).any(|it| it.is("is", 2) || it.is("succ", 2));
    let builds = || pairs().any(|(own, _)| matches!(own.kind(), Kind::Compound(_)));
    kept > 0 && kept + new == goal.arity() && (is_rule || new == 0 || !(counts() || builds()))
}

/// Whether a grammar rule passes its input to a nonterminal that nothing else restricts.
fn reads_nothing(clause: &Clause, goal: Term<'_>) -> bool {
    let input = head(clause).arg(head(clause).arity() - 2);
    let Some(own) = goal.arity().checked_sub(2) else {
        return false;
    };
    input.is_var()
        && goal.arg(own).kind() == input.kind()
        && goal.args().take(own).all(|arg| is_new(arg, clause, goal))
}

fn explain(clause: &Clause, goal: Term<'_>, is_rule: bool) -> Finding {
    let name = indicator(clause.key());
    let (message, advice) = if is_rule {
        (
            "this grammar rule is left-recursive".to_owned(),
            "read a terminal first",
        )
    } else {
        (
            format!("{name} calls itself with no progress"),
            "call a goal that makes progress first",
        )
    };
    Finding::warning(clause.place_of(goal.id()), "loop", message)
        .label("leads back to the same call")
        .help(format!("{advice}, or declare `:- table {name}.`"))
}
