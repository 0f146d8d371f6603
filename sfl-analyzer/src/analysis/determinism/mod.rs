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

use std::collections::BTreeMap;
use std::sync::Arc;

use index_vec::{IndexVec, index_vec};
use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use self::goals::Knowledge;
pub(crate) use self::hazards::{Hazards, PredicateCalls, UnitHazards};
pub(crate) use self::tally::Tally;
use crate::analysis::results::{
    Context, ContextAnswers, ContextId, Contexts, Determinism, EventKind, Surplus,
};
use crate::program::{Origin, PredId, Program};

/// Fewer contexts than this are not worth waking another thread for.
const MIN_PARALLEL: usize = 64;

/// Gives the contexts of one unit their answers, and returns their tallies. Only with `explains` do
/// they have their causes. `summaries` has the tally of each summary that they apply.
pub(crate) fn infer(
    hazards: &Hazards,
    contexts: &mut Contexts,
    summaries: &FxHashMap<PredId, Tally>,
    explains: bool,
) -> IndexVec<ContextId, Tally> {
    let mut knowledge = Knowledge {
        program: hazards.program,
        contexts,
        hazards,
        tallies: index_vec![Tally::DET; contexts.len()],
        summaries,
        explains: false,
    };
    let agenda = Agenda::new(knowledge.contexts);
    agenda.solve(&mut knowledge);
    if explains {
        knowledge.explains = true;
        agenda.solve(&mut knowledge);
    }
    let tallies = knowledge.tallies;
    for (context, &tally) in contexts.iter_mut().zip(&tallies) {
        Arc::make_mut(context).answers = answers(hazards.program, context, tally);
    }
    tallies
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

/// The order in which contexts are evaluated: in sweeps, each with the callees first. Those of
/// one height are evaluated side by side, so the result does not depend on the threads.
struct Agenda {
    /// One more than that of its highest callee, but for calls that close a cycle.
    heights: IndexVec<ContextId, u32>,
    callers: IndexVec<ContextId, SmallVec<[ContextId; 2]>>,
}

impl Agenda {
    fn new(contexts: &Contexts) -> Self {
        let callees = |id: ContextId| {
            (contexts[id].events.iter()).filter_map(|event| match &event.kind {
                EventKind::Calls { callee, .. } => Some(callee),
                _ => None,
            })
        };
        let mut heights: IndexVec<ContextId, u32> = index_vec![0; contexts.len()];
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
                        let highest = callees(*id).map(|&callee| heights[callee]).max();
                        heights[*id] = highest.unwrap_or(0) + 1;
                        path.pop();
                    }
                }
            }
        }
        let mut callers: IndexVec<_, SmallVec<_>> = index_vec![SmallVec::new(); contexts.len()];
        for caller in contexts.indices() {
            for &callee in callees(caller) {
                if callers[callee].last() != Some(&caller) {
                    callers[callee].push(caller);
                }
            }
        }
        Self { heights, callers }
    }

    fn solve(&self, knowledge: &mut Knowledge) {
        let contexts = knowledge.contexts;
        let mut is_due: IndexVec<ContextId, bool> = index_vec![true; contexts.len()];
        // By sweep and height.
        let mut due = BTreeMap::<(u32, u32), Vec<ContextId>>::new();
        for (id, &height) in self.heights.iter_enumerated() {
            due.entry((0, height)).or_default().push(id);
        }
        while let Some(((sweep, height), mut batch)) = due.pop_first() {
            batch.iter().for_each(|&id| is_due[id] = false);
            batch.retain(|&id| !is_final(knowledge.tallies[id], knowledge.explains));
            let evaluate = |&id: &ContextId| clauses::evaluate(knowledge, &contexts[id]);
            let tallies: Vec<Tally> = match batch.len() < MIN_PARALLEL {
                true => batch.iter().map(evaluate).collect(),
                false => batch.par_iter().map(evaluate).collect(),
            };
            for (id, tally) in batch.into_iter().zip(tallies) {
                let before = knowledge.tallies[id];
                let mut after = before.join(tally);
                if contexts[id].success.is_none() {
                    (after.second_answer, after.choice_point) = (Surplus::Never, Surplus::Never);
                }
                knowledge.tallies[id] = after;
                for &caller in self.callers[id].iter().filter(|_| after != before) {
                    if !std::mem::replace(&mut is_due[caller], true) {
                        let own = self.heights[caller];
                        let when = (sweep + u32::from(own <= height), own);
                        due.entry(when).or_default().push(caller);
                    }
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
