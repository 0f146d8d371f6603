//! Clauses that do not commit, though a later one takes the same calls.
//!
//! That is a fault where one answer is declared, for the predicate or for a caller that does not
//! cut it, and where the later clause can only raise an error.

use std::collections::VecDeque;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::matching::{
    MAX_COMPARED, Matcher, clash, conjuncts, head, is_cut, is_refuted, is_test, may_commit,
};
use super::walk::walk_from;
use super::{
    DeclaredModes, SureBindings, arithmetic, indicator, is_fixed, is_nonterminal, own_predicates,
    walk,
};
use crate::builtins::{self, Traits};
use crate::diagnostic::{Finding, Level};
use crate::program::modes::{DeclaredAnswers, DeclaredMode, Promise};
use crate::program::terms::shape;
use crate::program::{Clause, Neck, Place, PredId, Procedure, Program, Target};
use crate::syntax::Term;

/// A predicate that must leave no choice point.
struct Obligation {
    predicate: PredId,
    /// For each argument, whether it is unbound at the call, so that any head takes it.
    outputs: Vec<bool>,
    /// The predicate that is declared so, and its declaration.
    declared: (PredId, Place),
}

/// A clause that does not commit, and a later one that takes all its calls.
#[derive(Clone, Copy)]
struct FallThrough<'a> {
    first: &'a Clause,
    later: &'a Clause,
}

pub(super) fn check(program: &Program, modes: &DeclaredModes) -> Vec<Finding> {
    let mut found: Vec<_> = (obligations(program, modes).par_iter())
        .filter_map(|obligation| Some((obligation.predicate, broken(program, obligation)?)))
        .collect();
    let reported: FxHashSet<_> = (found.iter().filter(|it| it.1.severity != Level::Note))
        .map(|it| it.0)
        .collect();
    let others = own_predicates(program).filter(|id| !reported.contains(id));
    found.par_extend(others.filter_map(|id| Some((id, undeclared(program, modes, id)?))));
    found.into_iter().map(|it| it.1).collect()
}

fn is_single(mode: &DeclaredMode) -> bool {
    matches!(
        mode.answers,
        Some(DeclaredAnswers::Det | DeclaredAnswers::Semidet)
    )
}

fn allows_several(modes: &DeclaredModes, id: PredId) -> bool {
    (modes.get(&id).into_iter().flatten()).any(|it| it.answers == Some(DeclaredAnswers::Several))
}

/// Where the predicate is declared to have at most one answer, and the mode for that if it has one.
pub(in crate::check) fn single_answer<'a>(
    program: &Program,
    modes: &'a DeclaredModes,
    id: PredId,
) -> Option<(Place, Option<&'a DeclaredMode>)> {
    let first = modes.get(&id).and_then(|all| all.first());
    let mode = first.filter(|it| is_single(it) && !allows_several(modes, id));
    let place = (program.predicate(id).declared_det).or(mode.map(|it| it.place))?;
    Some((place, mode))
}

/// The declared predicates, and those whose choice points they would pass on.
fn obligations(program: &Program, modes: &DeclaredModes) -> Vec<Obligation> {
    let mut queue = VecDeque::new();
    for (id, predicate) in program.predicates.iter_enumerated() {
        if let Some((place, mode)) = single_answer(program, modes, id) {
            let is_output = |at: usize| mode.is_some_and(|it| it.args[at].exit == Promise::Output);
            queue.push_back(Obligation {
                predicate: id,
                outputs: (0..predicate.arity).map(is_output).collect(),
                declared: (id, place),
            });
        }
    }
    let mut seen: FxHashSet<_> = queue.iter().map(|it| it.predicate).collect();
    let mut all = Vec::new();
    while let Some(next) = queue.pop_front() {
        let predicate = program.predicate(next.predicate);
        if !is_fixed(predicate) {
            continue;
        }
        for clause in &predicate.clauses {
            for (callee, outputs) in uncut_calls(program, &next, clause) {
                if !allows_several(modes, callee) && seen.insert(callee) {
                    queue.push_back(Obligation {
                        predicate: callee,
                        outputs,
                        declared: next.declared,
                    });
                }
            }
        }
        all.push(next);
    }
    all
}

/// The calls whose choice points outlast the clause, each with its unbound arguments.
fn uncut_calls(program: &Program, of: &Obligation, clause: &Clause) -> Vec<(PredId, Vec<bool>)> {
    let inputs = head(clause).args().zip(&of.outputs).filter(|it| !it.1);
    let parts = (inputs.map(|it| it.0).chain(clause.goals())).flat_map(Term::subterms);
    let mut first = FxHashMap::default();
    for part in parts.filter(|it| it.is_var()) {
        first.entry(part.kind()).or_insert(part.id());
    }
    let mut calls = Vec::new();
    walk(program, of.predicate, clause, |goal| {
        if goal.scope.is_enclosed {
        } else if is_cut(goal.term) || never_succeeds(goal.term) {
            calls.clear();
        } else if let Target::Predicate(callee) = goal.target
            && goal.term.arity() == goal.key.1
        {
            let is_unbound = |arg: Term<'_>| first.get(&arg.kind()) == Some(&arg.id());
            // The occurrences of a grammar's list share one node, so its input would seem new.
            let input = is_nonterminal(program, clause, goal.term).then(|| goal.key.1 - 2);
            let outputs = (goal.term.args().enumerate())
                .map(|(at, arg)| Some(at) != input && is_unbound(arg));
            calls.push((callee, outputs.collect()));
        }
    });
    calls
}

/// Facts alone are data, which may overlap.
fn is_table(predicate: &Procedure) -> bool {
    predicate.clauses.iter().all(|clause| clause.body.is_none())
}

fn raises(goal: Term<'_>) -> bool {
    shape(goal).is_some_and(|(name, arity)| builtins::has(name, arity, Traits::RAISES))
}

fn never_succeeds(goal: Term<'_>) -> bool {
    let ends = Traits::RAISES | Traits::NEVER_SUCCEEDS;
    shape(goal).is_some_and(|(name, arity)| builtins::has(name, arity, ends))
}

/// What the head of `later` binds, in a call that `first` has taken.
fn bindings<'a>(
    FallThrough { first, later }: FallThrough<'a>,
    outputs: &[bool],
) -> SureBindings<'a> {
    let mut bindings = SureBindings::new(&later.tree);
    for (own, other) in inputs(later, first, outputs) {
        bindings.unify(own, other);
    }
    bindings
}

fn inputs<'a>(
    one: &'a Clause,
    other: &'a Clause,
    outputs: &[bool],
) -> impl Iterator<Item = (Term<'a>, Term<'a>)> {
    let pairs = head(one).args().zip(head(other).args()).enumerate();
    (pairs.filter(|(at, _)| outputs.get(*at) != Some(&true))).map(|(_, pair)| pair)
}

/// For each clause that may succeed without a commit, the next one that surely takes its calls.
fn overlaps<'a>(program: &'a Program, id: PredId, outputs: &[bool]) -> Vec<FallThrough<'a>> {
    let clauses = &program.predicate(id).clauses;
    let overlap = |(at, first): (usize, &'a Clause)| {
        if first.neck != Neck::Unify || may_commit(first) || conjuncts(first).any(never_succeeds) {
            return None;
        }
        for later in clauses[at + 1..].iter().take(MAX_COMPARED) {
            if inputs(later, first, outputs).any(|(own, other)| clash(own, other)) {
                continue;
            }
            let overlap = FallThrough { first, later };
            let bindings = bindings(overlap, outputs);
            let mut tests = conjuncts(later).take_while(|&goal| is_test(goal));
            if tests.any(|test| is_refuted(test, &bindings)) {
                continue;
            }
            let mut matcher = Matcher::default();
            let takes_all = inputs(later, first, outputs).all(|(own, it)| matcher.matches(own, it));
            if takes_all
                && is_special_case(overlap, outputs)
                && (is_default(later) || must_raise(program, id, overlap))
            {
                return Some(overlap);
            }
        }
        None
    };
    clauses.iter().enumerate().filter_map(overlap).collect()
}

/// The first goal, past the equations that a grammar rule's translation adds.
fn first_goal(clause: &Clause) -> Option<Term<'_>> {
    conjuncts(clause).find(|goal| !(goal.is("=", 2) && goal.args().all(Term::is_var)))
}

/// Whether the clause takes whatever its head does.
fn is_unconditional(clause: &Clause) -> bool {
    first_goal(clause).is_none_or(|goal| is_cut(goal) || raises(goal))
}

/// Whether the clause has no test of its own, and so relies on the cuts before it.
fn is_default(clause: &Clause) -> bool {
    is_unconditional(clause) || !is_guarded(clause) && !may_commit(clause)
}

fn is_guarded(clause: &Clause) -> bool {
    first_goal(clause).is_some_and(is_test)
}

/// Whether the first clause is for a part of the later one's calls. Two that start alike are
/// alternatives, between which their bodies choose.
fn is_special_case(FallThrough { first, later }: FallThrough<'_>, outputs: &[bool]) -> bool {
    let are_facts = first.body.is_none() && later.body.is_none();
    if are_facts && Matcher::default().matches(head(later), head(first)) {
        // The second answer only repeats the first.
        return false;
    }
    let mut matcher = Matcher::default();
    is_guarded(first)
        || is_unconditional(later) && first.body.is_some()
        || !inputs(first, later, outputs).all(|(own, other)| matcher.matches(own, other))
}

/// Whether the later clause is likely to give a second answer, and not just to fail: it has no
/// condition, is the other side of the first one's test, or only recurses.
fn answers_again(FallThrough { first, later }: FallThrough<'_>) -> bool {
    let start = first_goal(later).and_then(Term::functor);
    is_unconditional(later) || is_guarded(first) || start == Some(later.key())
}

fn broken(program: &Program, obligation: &Obligation) -> Option<Finding> {
    let (declared, place) = obligation.declared;
    let predicate = program.predicate(obligation.predicate);
    let mut overlaps = overlaps(program, obligation.predicate, &obligation.outputs);
    // `:- det` raises an error for a mere choice point.
    let is_enforced = program.predicate(declared).declared_det.is_some();
    let level = if is_enforced || overlaps.iter().any(|&it| answers_again(it)) {
        overlaps.retain(|&it| is_enforced || answers_again(it));
        Level::Warning
    } else if declared == obligation.predicate {
        Level::Note
    } else {
        return None;
    };
    let (name, caller) = (
        indicator(predicate.key()),
        indicator(program.predicate(declared).key()),
    );
    let message = if declared == obligation.predicate {
        format!("{name} is declared to have one answer, but leaves a choice point")
    } else {
        format!("{name} leaves a choice point, but {caller} is declared to have one answer")
    };
    let finding = explain(&overlaps, level, message, "this clause takes the same call")?;
    Some(finding.related([(place, format!("the declaration of {caller}"))]))
}

/// A missing cut that shows without a declaration.
fn undeclared(program: &Program, modes: &DeclaredModes, id: PredId) -> Option<Finding> {
    let predicate = program.predicate(id);
    if !is_fixed(predicate) || is_table(predicate) || allows_several(modes, id) {
        return None;
    }
    let name = indicator(predicate.key());
    let mut overlaps = overlaps(program, id, &[]);
    if overlaps.iter().any(|&it| must_raise(program, id, it)) {
        overlaps.retain(|&it| must_raise(program, id, it));
        let message = format!("{name} raises an error on backtracking");
        let later = "this clause takes the same call, and raises";
        return explain(&overlaps, Level::Warning, message, later);
    }
    overlaps.retain(|it| it.first.body.is_some());
    let (_, cases) = predicate.clauses.split_last()?;
    let committing = cases.iter().filter(|it| may_commit(it)).count();
    if committing < 3 || committing + 1 != cases.len() {
        return None;
    }
    let message = format!("this is the only case of {name} that does not commit");
    explain(
        &overlaps,
        Level::Warning,
        message,
        "this clause takes the same call",
    )
}

/// Whether the later clause raises before any goal of it can fail.
fn must_raise(program: &Program, id: PredId, overlap: FallThrough<'_>) -> bool {
    let (mut is_sure, mut found) = (true, false);
    walk_from(program, id, overlap.later, bindings(overlap, &[]), |goal| {
        is_sure &= !goal.scope.is_tested && !goal.may_catch("type_error");
        let builtin = goal.builtin(program).is_some();
        found |= is_sure
            && (builtin && raises(goal.term) || arithmetic::not_evaluable(program, goal).is_some());
        is_sure &= builtin && !is_test(goal.term) && !never_succeeds(goal.term);
    });
    found
}

fn explain(
    overlaps: &[FallThrough<'_>],
    level: Level,
    message: String,
    later: &str,
) -> Option<Finding> {
    let place = |clause: &Clause| clause.place_of(clause.head);
    let (overlap, others) = overlaps.split_first()?;
    let other = |it: &FallThrough<'_>| {
        (
            place(it.first),
            "this clause does not commit either".to_owned(),
        )
    };
    Some(
        Finding::new(level, place(overlap.first), "determinism", message)
            .label("this clause does not commit")
            .related([(place(overlap.later), later.to_owned())])
            .related(others.iter().map(other))
            .help("add a cut after its tests, or write the rules with `=>`"),
    )
}
