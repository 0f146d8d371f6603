//! Features of an island's code that break the usual reasoning from a distance.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::tally::Tally;
use crate::analysis::results::{Contexts, Dispatch, EventKind, Root};
use crate::builtins::{self, BuiltinType, Primitive, Traits};
use crate::program::terms::written_text;
use crate::program::{Clause, Origin, PredId, Procedure, Program};
use crate::syntax::{Atom, Term};

/// Models whose use of the store puts no attribute on a variable.
const PLAIN_MODELS: &[&str] = &["$calls", "$cleanup", "$continuations"];

/// Models of solvers whose woken goals are tests.
const SOLVERS: &[&str] = &["dif", "clpfd"];

#[derive(Debug)]
pub(crate) struct Hazards<'a> {
    pub program: &'a Program,
    /// The members of the island, and all else that its units have reached.
    code: Vec<PredId>,
    wake: OnceLock<Tally>,
    has_impure_expressions: OnceLock<bool>,
    /// These three are empty if nothing is tabled, or nothing shifts.
    below_table: Reached,
    above_table: Reached,
    above_shift: Reached,
}

/// `None` is any goal that is not known.
type Reached = FxHashSet<Option<PredId>>;

/// All that one unit can learn from the [`Hazards`].
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct UnitHazards {
    wake: Tally,
    has_impure_expressions: bool,
    suspensions: Vec<[bool; 3]>,
}

/// The calls between the predicates of one unit. `None` is any goal that is not known.
#[derive(Debug)]
pub(crate) struct PredicateCalls(Vec<[Option<PredId>; 2]>);

impl<'a> Hazards<'a> {
    /// `reached` has the predicate of every context. `calls` is asked only if one may suspend.
    pub fn new<'c>(
        program: &'a Program,
        members: &[PredId],
        mut reached: FxHashSet<PredId>,
        calls: impl FnOnce() -> Vec<&'c PredicateCalls>,
    ) -> Self {
        let those = |keep: fn(&Procedure) -> bool| {
            Vec::from_iter(
                reached
                    .iter()
                    .copied()
                    .filter(|&id| keep(program.predicate(id))),
            )
        };
        let tables = those(|predicate| predicate.tabled);
        let shifts = those(|predicate| {
            predicate.origin == Origin::Model
                && matches!(predicate.name.as_str(), "shift" | "shift_for_copy")
        });
        let calls = if tables.is_empty() && shifts.is_empty() {
            Vec::new()
        } else {
            calls()
        };
        let calls = || calls.iter().flat_map(|unit| &unit.0).copied();
        let reversed = || calls().map(|[caller, callee]| [callee, caller]);
        reached.extend(members);
        Self {
            program,
            code: reached.into_iter().collect(),
            wake: OnceLock::new(),
            has_impure_expressions: OnceLock::new(),
            below_table: reach(calls(), &tables),
            above_table: reach(reversed(), &tables),
            above_shift: reach(reversed(), &shifts),
        }
    }

    fn code(&self) -> impl Iterator<Item = &'a Procedure> {
        self.code.iter().map(|&id| self.program.predicate(id))
    }

    /// For a unit whose contexts and summaries are of these `predicates`.
    pub fn of_unit(&self, predicates: impl Iterator<Item = PredId>) -> UnitHazards {
        let sets = [&self.below_table, &self.above_table, &self.above_shift];
        UnitHazards {
            wake: self.wake(),
            has_impure_expressions: self.has_impure_expressions(),
            suspensions: (predicates.map(|id| sets.map(|set| set.contains(&Some(id))))).collect(),
        }
    }

    /// Whether the rest of the caller's clause may be captured at this call, and run any number of
    /// times. A cut in it then prunes nothing that came before. Tabling does so at a call of a table
    /// that is not complete. A `callee` that is not known is `None`.
    pub fn may_suspend(&self, caller: PredId, callee: Option<PredId>) -> bool {
        let is_in = |set: &Reached, id| set.contains(&Some(id));
        let callee = callee.unwrap_or(caller);
        is_in(&self.above_shift, callee)
            || is_in(&self.below_table, caller) && is_in(&self.above_table, callee)
    }

    /// What binding a variable in the store may run.
    pub fn wake(&self) -> Tally {
        *self.wake.get_or_init(|| {
            let mut tallies = self.code().map(|it| self.delayed_by(it));
            let worst = tallies.try_fold(Tally::DET, |all, own| {
                Some(all.join(own)).filter(|all| *all != Tally::UNKNOWN)
            });
            worst.unwrap_or(Tally::UNKNOWN)
        })
    }

    fn delayed_by(&self, predicate: &Procedure) -> Tally {
        let module = self.program.module(predicate.module).name.as_str();
        let is_model = predicate.origin == Origin::Model;
        let delays = |(name, arity): (Atom, usize)| {
            builtins::without_model(None, &name, arity).is_some_and(|it| it.has(Traits::DELAYS))
        };
        let mut terms = bodies(predicate).flat_map(Term::subterms);
        if is_model && PLAIN_MODELS.contains(&module)
            || !terms.any(|term| term.functor().is_some_and(delays))
        {
            Tally::DET
        } else if is_model && SOLVERS.contains(&module) {
            Tally::SEMIDET
        } else {
            Tally::UNKNOWN
        }
    }

    /// Whether a variable in an expression may stand for a term such as `random(6)`.
    pub fn has_impure_expressions(&self) -> bool {
        *self.has_impure_expressions.get_or_init(|| {
            let real = self
                .code()
                .filter(|predicate| predicate.origin != Origin::Model);
            let clauses = Vec::from_iter(real.flat_map(|predicate| &predicate.clauses));
            let any = |holds: fn(Term) -> bool| clauses.iter().any(|it| holds_as_data(it, holds));
            any(is_impure) || any(spells_impure) && any(builds_terms)
        })
    }
}

fn bodies(predicate: &Procedure) -> impl Iterator<Item = Term<'_>> {
    let clauses = predicate.clauses.iter();
    clauses.filter_map(|clause| Some(clause.tree.term(clause.body?)))
}

/// Whether the term may have another value each time that it is evaluated.
pub(super) fn is_impure(term: Term) -> bool {
    matches!(
        term.functor().map(|(name, arity)| (name.as_str(), arity)),
        Some(("random", 1) | ("random_float" | "cputime" | "realtime" | "real_time", 0))
    )
}

/// Whether it is the name of such a function, or text that holds one.
fn spells_impure(term: Term) -> bool {
    let words = [
        "random(",
        "random_float",
        "cputime",
        "realtime",
        "real_time",
    ];
    written_text(term)
        .is_some_and(|text| text == "random" || words.iter().any(|it| text.contains(it)))
}

/// Whether it is a goal that makes a term from a name or from text.
fn builds_terms(term: Term) -> bool {
    let Some((name, arity)) = term.functor().filter(|it| it.1 > 0) else {
        return false;
    };
    matches!(
        Primitive::lookup(&name, arity),
        Some(Primitive::Univ | Primitive::Functor)
    ) || builtins::record(None, &name, arity).is_some_and(|it| it.has(Traits::READS))
}

fn evaluates(name: Atom) -> bool {
    let last = builtins::lookup(&name, 2).map(|record| record.types()[1].success);
    last == Some(BuiltinType::Evaluable)
}

/// What stands in an arithmetic goal is evaluated there, and a key of `statistics/2` is never.
fn holds_as_data(clause: &Clause, holds: fn(Term) -> bool) -> bool {
    let head = clause.tree.term(clause.head).args();
    let mut pending: SmallVec<[Term; 16]> = head.chain(clause.goals()).collect();
    while let Some(term) = pending.pop() {
        match term.functor() {
            Some((name, 2)) if name == "statistics" || evaluates(name) => {}
            _ if holds(term) => return true,
            _ => pending.extend(term.args()),
        }
    }
    false
}

impl PredicateCalls {
    pub fn of(program: &Program, contexts: &Contexts) -> Self {
        let mut calls = Vec::new();
        for context in contexts {
            let own = Some(context.predicate);
            if context.root == Some(Root::Escaped) {
                calls.push([None, own]);
            }
            if program.predicate(context.predicate).dynamic {
                calls.push([own, None]);
            }
            calls.extend(context.events.iter().filter_map(|event| match event.kind {
                EventKind::Calls { callee, .. } => Some([own, Some(contexts[callee].predicate)]),
                EventKind::AppliesSummary { predicate, .. } => Some([own, Some(predicate)]),
                EventKind::Dispatch(Dispatch::Unknown) => Some([own, None]),
                _ => None,
            }));
        }
        calls.sort_unstable();
        calls.dedup();
        Self(calls)
    }
}

/// What `edges` lead to `from` these predicates.
fn reach(edges: impl Iterator<Item = [Option<PredId>; 2]>, from: &[PredId]) -> Reached {
    let mut next = FxHashMap::<_, Vec<_>>::default();
    for [source, target] in edges.take_while(|_| !from.is_empty()) {
        next.entry(source).or_default().push(target);
    }
    let (mut reached, mut pending) = (
        Reached::default(),
        Vec::from_iter(from.iter().copied().map(Some)),
    );
    while let Some(id) = pending.pop() {
        if reached.insert(id) {
            pending.extend(next.get(&id).into_iter().flatten());
        }
    }
    reached
}
