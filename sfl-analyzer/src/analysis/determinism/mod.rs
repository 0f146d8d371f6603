//! The solver's contexts to the number of answers of each, and the choice points that it leaves.
//!
//! In go the clauses, and what the solver noted of each head and goal (`trace`): whether a run gets
//! there, how the arguments are instantiated, and which context is called. Out comes a
//! [`ContextAnswers`] for each context.
//!
//! 1. `clauses` passes through each clause of a context (`body`, `control`), and sums it up as a
//!    `run`. Unifications and tests become `conditions` on the `values` that the call brought.
//!    Other `goals` have the `tally` of their context, or a `known` one.
//! 2. At each choice, `exclusion` asks whether two alternatives may both succeed, `cover` whether
//!    one always does, and `indexing` whether the system can tell them apart.
//! 3. This file finds the least fixpoint. A derivation is finite, so it is sound to start from
//!    "every call is det". The causes come in a second round, since an alternative is blamed only
//!    if it cannot fail, and that is not known before the first has ended.
//!
//! `hazards` has the features that void some of this reasoning.

mod body;
mod clauses;
mod conditions;
mod control;
mod cover;
mod exclusion;
mod goals;
mod hazards;
mod indexing;
mod input;
mod known;
mod meanings;
mod run;
mod tally;
mod trace;
mod values;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use index_vec::{IndexVec, index_vec};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::goals::Knowledge;
use self::hazards::Hazards;
use self::tally::Tally;
use crate::analysis::results::{
    Context, ContextAnswers, ContextId, Contexts, Determinism, EventKind, Surplus,
};
use crate::program::{Origin, Program};

/// The answers of each context.
pub(crate) fn infer(program: &Program, contexts: &Contexts) -> IndexVec<ContextId, ContextAnswers> {
    let mut general = FxHashMap::<_, SmallVec<_>>::default();
    for (id, context) in contexts.iter_enumerated().filter(|(_, it)| is_general(it)) {
        general.entry(context.predicate).or_default().push(id);
    }
    let mut knowledge = Knowledge {
        program,
        contexts,
        hazards: Hazards::new(program, contexts),
        tallies: index_vec![Tally::DET; contexts.len()],
        general,
        explains: false,
    };
    let agenda = Agenda::new(&knowledge);
    agenda.solve(&mut knowledge);
    knowledge.explains = true;
    agenda.solve(&mut knowledge);
    let pairs = contexts.iter().zip(knowledge.tallies);
    pairs
        .map(|(context, tally)| answers(program, context, tally))
        .collect()
}

fn is_general(context: &Context) -> bool {
    context.root.is_some() && context.call.linear.is_empty() && context.call.nonvar.is_empty()
}

fn answers(program: &Program, context: &Context, tally: Tally) -> ContextAnswers {
    if context.success.is_none() {
        return ContextAnswers {
            determinism: Determinism::Failure,
            second_answer: Surplus::Never,
            choice_point: Surplus::Never,
        };
    }
    if program.predicate(context.predicate).origin == Origin::Model {
        return ContextAnswers::default();
    }
    ContextAnswers {
        determinism: Determinism::of_successes(
            tally.may_fail,
            tally.second_answer != Surplus::Never,
        ),
        second_answer: tally.second_answer,
        choice_point: tally.choice_point,
    }
}

/// The order in which contexts are evaluated: in sweeps, each with the callees first.
struct Agenda {
    order: Vec<ContextId>,
    /// The callers of each context, by their places in `order`.
    callers: IndexVec<ContextId, SmallVec<[u32; 2]>>,
}

impl Agenda {
    fn new(knowledge: &Knowledge) -> Self {
        let contexts = knowledge.contexts;
        let callees = |id: ContextId| {
            contexts[id]
                .events
                .iter()
                .flat_map(|event| match &event.kind {
                    EventKind::Calls { callee, .. } => std::slice::from_ref(callee),
                    EventKind::AppliesSummary { predicate, .. } => {
                        knowledge.general.get(predicate).map_or(&[][..], |ids| ids)
                    }
                    _ => &[],
                })
        };
        let mut order = Vec::with_capacity(contexts.len());
        let mut is_seen: IndexVec<ContextId, bool> = index_vec![false; contexts.len()];
        let mut path = Vec::new();
        for root in contexts.indices() {
            if !std::mem::replace(&mut is_seen[root], true) {
                path.push((root, callees(root)));
            }
            while let Some((id, rest)) = path.last_mut() {
                match rest.find(|&&callee| !std::mem::replace(&mut is_seen[callee], true)) {
                    Some(&callee) => path.push((callee, callees(callee))),
                    None => {
                        order.push(*id);
                        path.pop();
                    }
                }
            }
        }
        let mut callers: IndexVec<_, SmallVec<_>> = index_vec![SmallVec::new(); contexts.len()];
        for (&caller, place) in order.iter().zip(0..) {
            for &callee in callees(caller) {
                if callers[callee].last() != Some(&place) {
                    callers[callee].push(place);
                }
            }
        }
        Self { order, callers }
    }

    fn solve(&self, knowledge: &mut Knowledge) {
        let contexts = knowledge.contexts;
        let mut is_due = vec![true; self.order.len()];
        // Each with the sweep in which it is due.
        let mut due: BinaryHeap<_> = (0..self.order.len() as u32)
            .map(|at| Reverse((0, at)))
            .collect();
        while let Some(Reverse((sweep, place))) = due.pop() {
            is_due[place as usize] = false;
            let id = self.order[place as usize];
            let before = knowledge.tallies[id];
            if is_final(before, knowledge.explains) {
                continue;
            }
            let mut after = before.join(clauses::evaluate(knowledge, &contexts[id]));
            if contexts[id].success.is_none() {
                (after.second_answer, after.choice_point) = (Surplus::Never, Surplus::Never);
            }
            knowledge.tallies[id] = after;
            for &caller in self.callers[id].iter().filter(|_| after != before) {
                if !std::mem::replace(&mut is_due[caller as usize], true) {
                    due.push(Reverse((sweep + u32::from(caller < place), caller)));
                }
            }
        }
    }
}

/// Whether this round has nothing to add to the tally.
fn is_final(tally: Tally, explains: bool) -> bool {
    if explains {
        tally.choice_point == Surplus::Never || matches!(tally.second_answer, Surplus::Can(_))
    } else {
        tally == Tally::UNKNOWN
    }
}
