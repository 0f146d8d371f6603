//! Features of a program that break the usual reasoning from a distance.

use std::sync::OnceLock;

use index_vec::{IndexVec, index_vec};
use petgraph::Direction;
use petgraph::graph::DiGraph;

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
pub(crate) struct Hazards<'a> {
    pub program: &'a Program,
    wake: OnceLock<Tally>,
    has_impure_expressions: OnceLock<bool>,
    /// These three are empty if nothing is tabled, or nothing shifts.
    below_table: IndexVec<PredId, bool>,
    above_table: IndexVec<PredId, bool>,
    above_shift: IndexVec<PredId, bool>,
}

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
        reached: &[PredId],
        calls: impl FnOnce() -> Vec<&'c PredicateCalls>,
    ) -> Self {
        let mut hazards = Self {
            program,
            wake: OnceLock::new(),
            has_impure_expressions: OnceLock::new(),
            below_table: IndexVec::new(),
            above_table: IndexVec::new(),
            above_shift: IndexVec::new(),
        };
        let reached = |keep: fn(&Procedure) -> bool| -> Vec<PredId> {
            let ids = reached.iter().copied();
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
        // Goals that are not known lead through one further node.
        let unknown = program.predicates.next_idx();
        let mut graph = DiGraph::<(), ()>::new();
        (0..=unknown.index()).for_each(|_| _ = graph.add_node(()));
        for call in calls().into_iter().flat_map(|own| &own.0) {
            let [caller, callee] = call.map(|id| id.unwrap_or(unknown).raw().into());
            graph.add_edge(caller, callee, ());
        }
        hazards.below_table = reach(&graph, &tables, Direction::Outgoing);
        hazards.above_table = reach(&graph, &tables, Direction::Incoming);
        hazards.above_shift = reach(&graph, &shifts, Direction::Incoming);
        hazards
    }

    /// For a unit whose contexts and summaries are of these `predicates`.
    pub fn of_unit(&self, predicates: impl Iterator<Item = PredId>) -> UnitHazards {
        let sets = [&self.below_table, &self.above_table, &self.above_shift];
        UnitHazards {
            wake: self.wake(),
            has_impure_expressions: self.has_impure_expressions(),
            suspensions: (predicates.map(|id| sets.map(|set| set.get(id) == Some(&true))))
                .collect(),
        }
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
            let mut tallies = self.program.predicates.iter().map(|it| self.delayed_by(it));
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

fn reach(graph: &DiGraph<(), ()>, from: &[PredId], direction: Direction) -> IndexVec<PredId, bool> {
    let mut is_reached = index_vec![false; graph.node_count()];
    let mut pending = from.to_vec();
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            let next = graph.neighbors_directed(id.raw().into(), direction);
            pending.extend(next.map(|node| PredId::new(node.index())));
        }
    }
    is_reached
}
