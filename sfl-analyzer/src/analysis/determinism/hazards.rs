//! Features of a program that break the usual reasoning from a distance.

use std::sync::OnceLock;

use index_vec::{IndexVec, index_vec};

use super::tally::Tally;
use crate::analysis::results::{Contexts, Dispatch, EventKind, Root};
use crate::builtins;
use crate::program::{Origin, PredId, Procedure, Program};
use crate::syntax::{Atom, Term};

/// Models whose use of the store puts no attribute on a variable.
const PLAIN_MODELS: &[&str] = &["$calls", "$cleanup", "$continuations"];

/// Models of solvers whose woken goals are tests.
const SOLVERS: &[&str] = &["dif", "clpfd"];

/// Built-ins whose use of the store puts no attribute on a variable.
const PLAIN_BUILTINS: &[&str] = &[
    "b_getval",
    "b_setval",
    "bb_b_put",
    "bb_get",
    "frozen",
    "g_link",
    "g_read",
    "get_attr",
    "get_attrs",
    "nb_current",
    "nb_getval",
    "nb_linkval",
    "nb_setval",
    "prolog_frame_attribute",
    "prolog_load_context",
    "term_attvars",
    "var_property",
];

#[derive(Debug)]
pub(super) struct Hazards<'a> {
    program: &'a Program,
    wake: OnceLock<Tally>,
    has_impure_expressions: OnceLock<bool>,
    /// These three are empty if nothing is tabled, or nothing shifts.
    below_table: IndexVec<PredId, bool>,
    above_table: IndexVec<PredId, bool>,
    above_shift: IndexVec<PredId, bool>,
}

impl<'a> Hazards<'a> {
    pub fn new(program: &'a Program, contexts: &Contexts) -> Self {
        let mut hazards = Self {
            program,
            wake: OnceLock::new(),
            has_impure_expressions: OnceLock::new(),
            below_table: IndexVec::new(),
            above_table: IndexVec::new(),
            above_shift: IndexVec::new(),
        };
        let reached = |keep: fn(&Procedure) -> bool| -> Vec<PredId> {
            let ids = contexts.iter().map(|context| context.predicate);
            ids.filter(|&id| keep(program.predicate(id))).collect()
        };
        let tables = reached(|predicate| predicate.tabled);
        let shifts = reached(|predicate| {
            predicate.origin == Origin::Model
                && matches!(predicate.name.as_str(), "shift" | "shift_for_copy")
        });
        if tables.is_empty() && shifts.is_empty() {
            return hazards;
        }
        let mut calls = calls(program, contexts);
        hazards.below_table = reach(program, &mut calls, &tables);
        calls.iter_mut().for_each(|call| *call = (call.1, call.0));
        hazards.above_table = reach(program, &mut calls, &tables);
        hazards.above_shift = reach(program, &mut calls, &shifts);
        hazards
    }

    /// Whether the rest of the caller's clause may be captured at this call, and run any number of
    /// times. A cut in it then prunes nothing that came before. Tabling does so at a call of a table
    /// that is not complete. A `callee` that is not known is `None`.
    pub fn may_suspend(&self, caller: PredId, callee: Option<PredId>) -> bool {
        let is_in = |set: &IndexVec<PredId, bool>, id| set.get(id) == Some(&true);
        let callee = callee.unwrap_or(caller);
        is_in(&self.above_shift, callee)
            || is_in(&self.below_table, caller) && is_in(&self.above_table, callee)
    }

    /// What binding a variable in the store may run.
    pub fn wake(&self) -> Tally {
        *self.wake.get_or_init(|| {
            let tallies = self.program.predicates.iter().map(|it| self.delayed_by(it));
            tallies.fold(Tally::DET, Tally::join)
        })
    }

    fn delayed_by(&self, predicate: &Procedure) -> Tally {
        let module = self.program.module(predicate.module).name.as_str();
        let is_model = predicate.origin == Origin::Model;
        let delays = |(name, arity): (Atom, usize)| {
            let stores = builtins::Signature::uses_store;
            name == "$sfl_later"
                || builtins::lookup(&name, arity).is_some_and(stores)
                    && !PLAIN_BUILTINS.contains(&name.as_str())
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
            let own = self.program.predicates.iter();
            let own = own.filter(|predicate| predicate.origin != Origin::Model);
            own.flat_map(|predicate| &predicate.clauses).any(|clause| {
                let head = clause.tree.term(clause.head).args();
                let mut pending: Vec<Term> = head.collect();
                pending.extend(clause.body.map(|body| clause.tree.term(body)));
                holds_impure_data(pending)
            })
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

/// What stands in an arithmetic goal is evaluated there, and a key of `statistics/2` is never.
fn holds_impure_data(mut pending: Vec<Term>) -> bool {
    while let Some(term) = pending.pop() {
        match term.functor().map(|(name, arity)| (name.as_str(), arity)) {
            Some(("is" | "<" | ">" | "=<" | ">=" | "=:=" | "=\\=" | "statistics", 2)) => {}
            _ if is_impure(term) => return true,
            _ => pending.extend(term.args()),
        }
    }
    false
}

/// The calls between predicates. Goals that are not known lead through one further node.
fn calls(program: &Program, contexts: &Contexts) -> Vec<(PredId, PredId)> {
    let unknown = program.predicates.next_idx();
    let mut calls = Vec::new();
    for context in contexts {
        if context.root == Some(Root::Escaped) {
            calls.push((unknown, context.predicate));
        }
        if program.predicate(context.predicate).dynamic {
            calls.push((context.predicate, unknown));
        }
        let callees = context.events.iter().filter_map(|event| match event.kind {
            EventKind::Calls { callee, .. } => Some(contexts[callee].predicate),
            EventKind::AppliesSummary { predicate, .. } => Some(predicate),
            EventKind::Dispatch(Dispatch::Unknown) => Some(unknown),
            _ => None,
        });
        calls.extend(callees.map(|callee| (context.predicate, callee)));
    }
    calls
}

fn reach(
    program: &Program,
    edges: &mut [(PredId, PredId)],
    from: &[PredId],
) -> IndexVec<PredId, bool> {
    edges.sort_unstable();
    let mut is_reached = index_vec![false; program.predicates.len() + 1];
    let mut pending = from.to_vec();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            let own = edges[edges.partition_point(|edge| edge.0 < id)..].iter();
            pending.extend(own.take_while(|edge| edge.0 == id).map(|edge| edge.1));
        }
    }
    is_reached
}
