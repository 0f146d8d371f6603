//! Changes in place: what a clause writes, and which of its terms are exposed to that.

use super::Transfer;
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::effects::{
    Changeable, Changes, Mutation, PredicateChanges, links_only_a_variable,
};
use crate::analysis::results::EventKind;
use crate::analysis::state::{CellId, ChangingFormals, Frame};
use crate::analysis::step::Step;
use crate::program::terms::is_void;
use crate::syntax::Atom;

/// How the terms of a context can change.
#[derive(Debug)]
pub(crate) struct Exposure<'r> {
    pub changes: PredicateChanges<'r>,
    /// What the context, its callees and its callers write.
    pub level: Mutation,
    /// [`Effects::links`](crate::analysis::effects::Effects::links) of the context.
    pub links: bool,
    pub formals: ChangingFormals<'r>,
}

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn set_arg(
        &mut self,
        frame: &mut Frame<'r, D>,
        name: Atom,
        args: &[CellId],
    ) -> Step {
        frame.assume_ground(&args[..1])?;
        frame.narrow(args[1], Kinds::COMPOUND)?;
        let written = if frame.is_ground(args[2]) {
            Mutation::Ground
        } else {
            Mutation::Any
        };
        self.effects.writes = self.effects.writes.max(written);
        let kinds = frame.present_kinds(args[2]);
        let goal = self.code.source.tree.term(self.node);
        let is_unseen =
            self.nesting == 0 && goal.functor() == Some((name, args.len())) && is_void(goal.arg(2));
        self.effects.links |= match links_only_a_variable(name, args.len()) {
            _ if is_unseen => false,
            // A trust: no program relies on a `setarg/3` that backtracking fails to undo.
            true if name == "setarg" && kinds == Kinds::ALL => false,
            true => kinds.meets(Kinds::VAR),
            false => written == Mutation::Any,
        };
        self.note(EventKind::Writes);
        frame.havoc_with_store(&args[2..3])
    }

    /// Those of the arguments of the present goal of the source.
    fn goal_changes(&self) -> impl Iterator<Item = Changes<'r>> + Clone + use<'r, D> {
        let (clause, node) = (self.clause, self.node);
        self.changes
            .into_iter()
            .flat_map(move |changes| changes.arguments(clause, node))
    }

    /// Whether a variable that the present goal is given may be written into a term for good.
    pub(super) fn passes_linked(&self) -> bool {
        self.goal_changes().any(Changes::is_linked)
    }

    /// What may be written into the terms that the present goal is given.
    pub(super) fn written_into_goal(&self) -> Mutation {
        let Some(exposure) = self.exposure else {
            return Mutation::None;
        };
        let written = self.goal_changes().map(|own| own.written(exposure.level));
        written.max().unwrap_or_default()
    }

    /// A goal that is not followed may write anything into the terms that it can change.
    pub(super) fn may_write_into_goal(&mut self) {
        if self
            .goal_changes()
            .any(|own| own.written(Mutation::Any) != Mutation::None)
        {
            self.effects.writes = Mutation::Any;
        }
    }

    /// `args` are those of the present goal, if it stands in the source.
    pub(super) fn expose_arguments(&self, frame: &mut Frame<'r, D>, args: &mut [CellId]) -> Step {
        match self.exposure {
            Some(exposure) if self.nesting == 0 => {
                frame.expose(args, self.goal_changes(), exposure.level)
            }
            _ => Ok(()),
        }
    }

    /// After the head. A variable that may be written into a term for good, or be overwritten
    /// where it lies, is shared from the start, since the write outlasts the branch that makes it.
    pub(super) fn expose_linked(&self, frame: &mut Frame<'r, D>) -> Step {
        let Some(exposure) = self.exposure else {
            return Ok(());
        };
        for var in 0..self.code.last_use.len() as u32 {
            let outlasts = |own: Changes| {
                exposure.links && own.is_linked()
                    || own.reach.contains(Changeable::WHOLE)
                        && own.written(exposure.level) != Mutation::None
                        && self.code.source.lowered().is_placed_early(var)
            };
            if exposure
                .changes
                .variable(self.clause, var)
                .is_some_and(outlasts)
            {
                let term = frame.variable(var)?;
                frame.havoc_with_store(&[term])?;
            }
        }
        Ok(())
    }

    /// After the head and each goal. The parts of a goal that was built while running are
    /// variables too, which have no class.
    pub(super) fn expose_variables(&self, frame: &mut Frame<'r, D>) -> Step {
        let Some(exposure) = self.exposure else {
            return Ok(());
        };
        let part = || Changes::unclassified(self.goal_changes().map(|own| own.reach).collect());
        let variable = |var| {
            exposure
                .changes
                .variable(self.clause, var)
                .unwrap_or_else(part)
        };
        frame.expose_roots(variable, &exposure.formals, exposure.level)
    }
}
