//! Goals that add a fact or remove one, and write it out.

use super::Transfer;
use crate::analysis::domain::{SharingDomain, Type};
use crate::analysis::results::EventKind;
use crate::analysis::state::{CellId, Cells, Frame};
use crate::analysis::step::Step;
use crate::program::form::Goal;
use crate::program::terms::unqualified;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// The arguments of a fact, if the heap shows them.
    fn arguments_of_fact(&self, frame: &Frame<'r, D>, site: Goal, fact: CellId) -> Option<Cells> {
        let (_, fact) = self.unqualified(frame, fact, site.module());
        Some(frame.functor(fact)?.1.collect())
    }

    /// Before a goal that adds `fact`.
    pub(super) fn note_assertion(&mut self, frame: &Frame<'r, D>, site: Goal, fact: CellId) {
        let Some((name, arity)) = unqualified(site.term().arg(0)).1.functor() else {
            return;
        };
        let args = match self.arguments_of_fact(frame, site, fact) {
            Some(args) => args.iter().map(|&arg| frame.type_of(arg)).collect(),
            None => vec![Type::ANY; arity].into(),
        };
        self.note(EventKind::Asserts { name, args });
    }

    /// After a `retract/1` of `fact`.
    pub(super) fn narrow_retracted(
        &self,
        frame: &mut Frame<'r, D>,
        site: Goal,
        fact: CellId,
    ) -> Step {
        let term = site.term().arg(0);
        let types = term.functor().and_then(|(name, arity)| {
            let id = self
                .env
                .to_look_up(name)
                .resolve(site.module(), name, arity)?;
            // A transparent predicate looks in the module of its caller.
            self.table.fact_types(id).filter(|_| self.caller.is_none())
        });
        match types.zip(self.arguments_of_fact(frame, site, fact)) {
            Some((types, args)) => frame.assume_types(&args, types),
            None => Ok(()),
        }
    }
}
