//! The lambdas of `library(yall)`, which have two meanings.
//!
//! A lambda that is called is copied, with the values that its variables have by then. But once
//! the library is loaded, a lambda that stands in a clause may be compiled to a predicate, which
//! sees no variable of the clause but those before the `/`. Which one a run does depends on the
//! order of loading, so each other variable is replaced by one that may or may not be the same.

use rustc_hash::FxHashMap;

use super::rewriting::Rewriter;
use crate::program::builder::Builder;
use crate::program::terms::{goal_positions, shape};
use crate::program::{Clause, Neck};
use crate::syntax::{Kind, NodeId, Term};

/// Lambdas that nest deeper are left as they are.
const MAX_DEPTH: usize = 16;

/// Loading one of these libraries loads `library(yall)`.
pub(in crate::lower) const LOADERS: [&str; 5] =
    ["yall", "apply_macros", "clpb", "clpfd", "sandbox"];

pub(in crate::lower) fn is_lambda(term: Term<'_>) -> bool {
    let is_list = |term: Term<'_>| term.is("[|]", 2) || term.is("[]", 0);
    let is_braces = |term: Term<'_>| matches!(shape(term), Some(("{}", 0 | 1)));
    match shape(term) {
        Some((">>", 2..)) if term.arg(0).is("/", 2) => is_braces(term.arg(0).arg(0)),
        Some((">>", 2..)) => is_list(term.arg(0)),
        Some(("/", 2..)) => is_braces(term.arg(0)) && !is_list(term.arg(1)),
        _ => false,
    }
}

/// Whether the two meanings of a lambda of `clause` may differ.
pub(in crate::lower) fn depends_on_compilation(clause: &Clause) -> bool {
    let mut lambdas = (clause.goals().flat_map(Term::subterms))
        .filter(|&term| is_lambda(term))
        .peekable();
    lambdas.peek().is_some() && {
        let totals = occurrences_in(clause);
        lambdas.any(|lambda| !outer_variables(lambda, &totals).is_empty())
    }
}

/// Gives the lambdas of `clause` both meanings.
pub(in crate::lower) fn allow_for_compilation(clause: &mut Clause) {
    let totals = occurrences_in(clause);
    let builder = &mut Builder::new(clause.tree.rewrite(), clause.place.span);
    clause.body = clause.body.map(|goals| body(builder, goals, &totals, 0));
    if let Neck::Subsume { guard: Some(guard) } = &mut clause.neck {
        *guard = body(builder, *guard, &totals, 0);
    }
}

/// How often each variable occurs.
type Occurrences = FxHashMap<u32, usize>;

fn occurrences_in(clause: &Clause) -> Occurrences {
    occurrences(clause.goals().chain([clause.tree.term(clause.head)]))
}

fn occurrences<'a>(terms: impl Iterator<Item = Term<'a>>) -> Occurrences {
    let mut counts = Occurrences::default();
    for term in terms.flat_map(Term::subterms) {
        if let Kind::Var(variable) = term.kind() {
            *counts.entry(variable).or_default() += 1;
        }
    }
    counts
}

/// The variables that `lambda` shares with the rest of its clause and does not declare free.
fn outer_variables(lambda: Term<'_>, totals: &Occurrences) -> Vec<u32> {
    let free = match lambda.arg(0) {
        first if first.is("/", 2) => Some(first.arg(0)),
        first => Some(first).filter(|first| first.is("{}", 1)),
    };
    let free = occurrences(free.into_iter());
    let inside = occurrences(lambda.args().take(2)).into_iter();
    let shared =
        inside.filter(|(it, count)| totals.get(it) > Some(count) && !free.contains_key(it));
    let mut variables: Vec<_> = shared.map(|(variable, _)| variable).collect();
    variables.sort_unstable();
    variables
}

fn body(builder: &mut Builder<'_>, goals: NodeId, totals: &Occurrences, depth: usize) -> NodeId {
    let positions = |term: Term<'_>| shape(term).map_or(&[][..], |it| goal_positions(it.0, it.1));
    let enters = |term: Term<'_>, index| positions(term).contains(&index);
    builder.rewrite(goals, &enters, |builder, goal| {
        let term = builder.tree.term(goal);
        let calls_lambda = term.is("call", 1) && is_lambda(term.arg(0));
        if !(positions(term).is_empty() || calls_lambda) {
            return goal;
        }
        let mut before = Vec::new();
        let goal = builder.rewrite(goal, &|term, _| !is_lambda(term), |builder, part| {
            match is_lambda(builder.tree.term(part)) && depth < MAX_DEPTH {
                true => detach(builder, part, totals, depth, &mut before),
                false => part,
            }
        });
        before.push(goal);
        builder.and(&before)
    })
}

/// The lambda with new outer variables. The goals that may link them to the old go to `before`.
fn detach(
    builder: &mut Builder<'_>,
    lambda: NodeId,
    totals: &Occurrences,
    depth: usize,
    before: &mut Vec<NodeId>,
) -> NodeId {
    let term = builder.tree.term(lambda);
    let (outer, span) = (outer_variables(term, totals), term.span());
    let (name, mut args) = (
        term.functor().unwrap_or_default().0,
        term.arg_ids().to_vec(),
    );
    if name == ">>" {
        args[1] = body(builder, args[1], totals, depth + 1);
    }
    builder.span = span;
    let (mut renamed, mut links) = (FxHashMap::default(), Vec::new());
    for variable in outer {
        let old = builder.tree.leaf(Kind::Var(variable), span);
        let twin = Kind::Var(
            builder
                .tree
                .new_var(builder.tree.var_names()[variable as usize]),
        );
        let new = builder.tree.leaf(twin, span);
        renamed.insert(Kind::Var(variable), twin);
        links.push(builder.unify(new, old));
    }
    for arg in &mut args[..2] {
        *arg = builder.rewrite(*arg, &|_, _| true, |builder, part| {
            let term = builder.tree.term(part);
            let (twin, span) = (renamed.get(&term.kind()), term.span());
            twin.map_or(part, |&twin| builder.tree.leaf(twin, span))
        });
    }
    if !links.is_empty() {
        let (linked, unlinked) = (builder.and(&links), builder.and(&[]));
        before.push(either(builder, linked, unlinked));
    }
    builder.tree.compound(name, &args, span)
}

/// A goal that runs just one of two, and the analysis cannot tell which.
fn either(builder: &mut Builder<'_>, first: NodeId, second: NodeId) -> NodeId {
    let coin = builder.var();
    let toss = [
        builder.term("$sfl_linear", &[coin]),
        builder.term("var", &[coin]),
    ];
    let toss = builder.and(&toss);
    let then = builder.term("->", &[toss, first]);
    builder.term(";", &[then, second])
}
