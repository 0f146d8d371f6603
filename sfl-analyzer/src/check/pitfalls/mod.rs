//! Prolog's classic traps: goals that are right in themselves, and wrong where they stand.
//!
//! Each check reads one clause in its form, through a [`ClauseView`]. That adds the one thing
//! which they need of the solution: the arguments that every call leaves unbound. Like the checks of
//! `clauses`, they report what they can show.

mod catchers;
mod closures;
mod conditions;
mod constraints;
mod exits;
mod lambdas;
mod repeats;
mod results;
mod sharing;
mod solutions;
mod steadfastness;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::call_graph::CallGraph;
use super::clauses::{DeclaredModes, head, own_clauses, own_predicates};
use crate::diagnostic::Finding;
use crate::program::form::{Goal, WrittenCall, visit_calls};
use crate::program::terms::variables_of;
use crate::program::{Clause, Place, PredId, Procedure, Program};
use crate::syntax::{Atom, Kind, Term};

/// The checks compare goals in pairs, so a clause with more is passed over.
const MAX_SITES: usize = 256;

pub(super) fn check(call_graph: &CallGraph, modes: &DeclaredModes) -> Vec<Finding> {
    let (program, outputs) = (call_graph.program, outputs(call_graph));
    let view = |id: PredId, clause| ClauseView {
        program,
        id,
        clause,
        outputs: outputs.get(&id).map_or(&[], Vec::as_slice),
    };
    let is_checked = |clause: &&Clause| (1..=MAX_SITES).contains(&clause.lowered().sites().count());
    let of_predicate = |id: PredId| {
        let mut found = Vec::new();
        for clause in own_clauses(program, id).filter(is_checked) {
            let view = view(id, clause);
            for goal in clause.lowered().goals() {
                found.extend(solutions::check(view, goal));
                found.extend(catchers::check(view, goal));
                found.extend(conditions::check(view, modes, goal));
                found.extend(results::declared(view, modes, goal));
                found.extend(sharing::check(view, goal));
                found.extend(constraints::check(view, goal));
                found.extend(repeats::check(view, goal));
                found.extend(steadfastness::check(view, goal));
            }
            found.extend(closures::check(view));
        }
        found
    };
    let mut found: Vec<_> = own_predicates(program)
        .flat_map_iter(of_predicate)
        .collect();
    let sources = program.source_terms.par_iter();
    found.par_extend(sources.flat_map_iter(|source| {
        lambdas::check(
            view(source.predicate, source.clause(program)),
            source.term(program),
        )
    }));
    found
}

/// For each predicate that a goal calls, the arguments that are then always unbound and unaliased.
fn outputs(call_graph: &CallGraph) -> FxHashMap<PredId, Vec<bool>> {
    let mut outputs = FxHashMap::<PredId, Vec<bool>>::default();
    for (id, context) in call_graph.contexts.iter_enumerated() {
        let is_from_afar = |call: &crate::analysis::EventId| {
            call_graph.context(call.context).predicate != context.predicate
        };
        if call_graph.callers(id).iter().any(is_from_afar) {
            let arity = call_graph.predicate(id).arity;
            let known = outputs
                .entry(context.predicate)
                .or_insert_with(|| vec![true; arity]);
            (known.iter_mut().zip(0..))
                .for_each(|(known, at)| *known &= context.call.is_output(at));
        }
    }
    outputs
}

/// A clause, with what is known of its calls.
#[derive(Clone, Copy)]
struct ClauseView<'a> {
    program: &'a Program,
    id: PredId,
    clause: &'a Clause,
    /// Empty if no goal calls its predicate.
    outputs: &'a [bool],
}

impl<'a> ClauseView<'a> {
    fn predicate(self) -> &'a Procedure {
        self.program.predicate(self.id)
    }

    fn place(self, term: Term<'_>) -> Place {
        self.clause.place_of(term.id())
    }

    fn name(self, var: u32) -> Atom {
        self.clause.tree.var_names()[var as usize]
    }

    /// Whether the head leaves the variable unbound.
    fn starts_unbound(self, var: u32) -> bool {
        let mut holders = head(self.clause)
            .args()
            .enumerate()
            .filter(|arg| holds(arg.1, var));
        match (holders.next(), holders.next()) {
            (None, _) => true,
            (Some((at, _)), None) => self.outputs.get(at) == Some(&true),
            _ => false,
        }
    }

    /// Whether nothing has touched the variable when `goal` starts.
    fn is_unbound_at(self, goal: Goal<'_>, var: u32) -> bool {
        self.starts_unbound(var) && !goal.passed().any(|earlier| holds(earlier.term(), var))
    }

    /// The goals that start only when `goal` has succeeded.
    fn following(self, goal: Goal<'a>) -> impl Iterator<Item = Goal<'a>> {
        let later = self.clause.lowered().sites();
        later.filter(move |site| {
            site.position() > goal.position() && site.passed().any(|it| it == goal)
        })
    }

    /// The calls of the clause, also within arguments, each with the catchers around it.
    fn visit_calls(self, mut visit: impl FnMut(WrittenCall<'a>, &[Term<'a>])) {
        let inherits_module = self.predicate().inherits_module();
        visit_calls(
            self.program,
            self.clause,
            self.clause.lowered(),
            inherits_module,
            &mut visit,
        );
    }

    /// The name and arity of a call of something that the project does not define.
    fn library_call(self, goal: Goal<'_>) -> Option<(&'static str, usize)> {
        let is_own = |id| self.program.predicate(id).origin == crate::program::Origin::Project;
        (!goal.target()?.predicate().is_some_and(is_own))
            .then(|| crate::program::terms::shape(goal.term()))?
    }
}

fn holds(term: Term<'_>, var: u32) -> bool {
    variables_of(term).any(|other| other == var)
}

fn count(term: Term<'_>, var: u32) -> usize {
    variables_of(term).filter(|&other| other == var).count()
}

fn variable(term: Term<'_>) -> Option<u32> {
    match term.kind() {
        Kind::Var(var) => Some(var),
        _ => None,
    }
}
