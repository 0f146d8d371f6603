//! What happened while the solver ran each variant, as the summaries and the checks read it.

use std::sync::Arc;

use index_vec::{IndexVec, define_index_type};
use sfl_unify::Pos;

use super::{CallEvidence, ChoiceCause, ContextAnswers, Dispatch, Evidence, GoalStep, Surplus};
use crate::analysis::domain::{Modes, Type};
use crate::analysis::effects::{FlowSite, GoalTargets, Mutation};
use crate::program::{EntryKind, ModuleId, PredId};
use crate::syntax::{Atom, NodeId};

define_index_type! {
    /// A context within a table or, once the tables are collected, within [`Contexts`].
    pub(crate) struct ContextId = u32;
}

/// They are shared with the units that are kept for the next analysis.
pub(crate) type Contexts = IndexVec<ContextId, Arc<Context>>;

/// One variant of a predicate that a run from the entries can reach.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub predicate: PredId,
    pub call: Modes,
    pub success: Option<Modes>,
    /// What holds of the groundness of the arguments at a success, in the project's predicates.
    pub groundness: Option<Pos>,
    /// The same at the call, in the first of two passes.
    pub call_groundness: Option<Box<Pos>>,
    /// With `Settings::evidence`: the arguments that surely hold a variable at the call.
    pub unground: Vec<usize>,
    /// Why it is called, if no goal has to call it.
    pub root: Option<Root>,
    /// It stands for a declared mode, whatever else calls it.
    pub is_declared: bool,
    pub widened: bool,
    /// A term that its arguments hold may be changed in place, during the call or between answers.
    pub mutable: bool,
    /// Set by `determinism`, once all contexts are there.
    pub answers: ContextAnswers,
    /// In the order of the clauses, and within one in the order of its goals.
    pub events: Vec<Event>,
}

impl Context {
    /// Every context that it refers to.
    pub fn callees_mut(&mut self) -> impl Iterator<Item = &mut ContextId> {
        let called = self
            .events
            .iter_mut()
            .filter_map(|event| match &mut event.kind {
                EventKind::Calls { callee, .. } => Some(callee),
                _ => None,
            });
        let surpluses = [
            &mut self.answers.second_answer,
            &mut self.answers.choice_point,
        ];
        called.chain(surpluses.into_iter().filter_map(|surplus| match surplus {
            Surplus::Can(ChoiceCause::Goal { callee, .. }) => callee.as_mut(),
            _ => None,
        }))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Root {
    Entry(EntryKind),
    /// A goal that is not known may call it.
    Escaped,
    /// It may be called with anything, and this is one of its declared modes.
    Declared,
}

#[derive(Clone, Debug)]
pub(crate) struct Event {
    /// An index into the predicate's clauses.
    pub clause: u32,
    /// The number of the goal within the clause. The head is 0.
    pub position: u32,
    /// The head or the goal, in the clause's tree.
    pub goal: NodeId,
    pub setting: GoalSetting,
    pub kind: EventKind,
}

/// Where a goal stands in its clause.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct GoalSetting {
    /// Within a `catch/3` that may catch an instantiation error.
    pub caught: bool,
    /// In a condition, a negation or a branch, where to fail is an answer.
    pub tested: bool,
    /// A term is taken to be unbound, as one case of its type. No run need have that case.
    pub supposed: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum EventKind {
    Calls {
        callee: ContextId,
        /// With `Settings::evidence`.
        evidence: Option<Box<CallEvidence>>,
    },
    /// A call that takes the predicate's success for any arguments, and is not solved anew.
    AppliesSummary {
        predicate: PredId,
        /// What may be written into the arguments meanwhile, here and below.
        volatile: Mutation,
    },
    Undefined {
        module: ModuleId,
        name: Atom,
        arity: usize,
    },
    /// A call into a library of which there is no source and no model.
    UnreadLibrary {
        name: Atom,
        arity: usize,
        library: &'static str,
    },
    /// The goal is not known, and may call all that this module sees.
    UnknownCall {
        module: ModuleId,
        /// A goal that may bring in its name.
        source: Option<Box<FlowSite>>,
        volatile: Mutation,
    },
    /// The goal is not known, and may call the predicates whose names flow to it.
    ReachesNames {
        targets: Arc<GoalTargets>,
        volatile: Mutation,
    },
    /// The goal adds a fact that it writes out, with arguments of these types.
    Asserts {
        name: Atom,
        args: Box<[Type]>,
    },
    /// The goal changes a term in place.
    Writes,
    /// The predicate is named in a term that goes where we cannot follow it.
    Escapes {
        predicate: PredId,
        volatile: Mutation,
    },
    Step(GoalStep),
    Dispatch(Dispatch),
    /// With `Settings::points`: the state after the goal.
    Point(Box<Modes>),
    /// With `Settings::evidence`.
    Evidence(Evidence),
}
