//! What a clause needs of the table that it is solved in.

use sfl_unify::Pos;

use crate::analysis::domain::{PosAlone, SharingDomain, Type};
use crate::analysis::effects::Effects;
use crate::analysis::effects::Mutation;
use crate::analysis::results::ContextId;
use crate::analysis::state::{CellId, Cells, Frame, Success};
use crate::analysis::step::Step;
use crate::program::{ModuleId, PredId};

/// All that tells the contexts of a program apart, but for the call pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Callee {
    pub predicate: PredId,
    /// The module from which a transparent predicate is called.
    pub caller: Option<ModuleId>,
    /// What its callers may write into its arguments, during the call or between its answers.
    pub volatile: Mutation,
}

/// What a predicate does when it is called with anything.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Summary {
    pub success: Option<Success<PosAlone>>,
    pub effects: Effects,
    /// It allows for arguments on which goals are delayed.
    pub with_store: bool,
}

/// How the groundness of a predicate's arguments is related in every run.
#[derive(Debug)]
pub(crate) struct PortFormulas {
    pub call: Pos,
    pub success: Pos,
}

pub(crate) trait Table<'r, D: SharingDomain> {
    /// Solves a call. Gives its context, and the actuals of that context's call pattern.
    fn call(
        &mut self,
        frame: &mut Frame<'r, D>,
        callee: Callee,
        args: &[CellId],
    ) -> Step<(ContextId, Cells)>;
    /// Has a clause of `reader` run again when the result of `callee` changes.
    fn depend(&mut self, callee: ContextId, reader: ContextId, clause: u32);
    fn success(&self, id: ContextId) -> Option<&Success<D>>;
    fn effects(&self, id: ContextId) -> Effects;
    fn never_fails(&self, id: ContextId) -> bool;
    /// The types of the arguments of all facts of a dynamic predicate, if they are known.
    fn fact_types(&self, predicate: PredId) -> Option<&'r [Type]>;
    /// What an earlier pass with Pos alone has found.
    fn first_pass(&self, predicate: PredId) -> Option<&'r PortFormulas>;
    /// The summary that another unit has published, if calls of the predicate are to apply it.
    fn summary(&self, predicate: PredId) -> Option<&'r Summary>;
}
