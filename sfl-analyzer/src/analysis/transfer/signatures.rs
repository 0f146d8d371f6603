//! Built-ins that a signature describes.

mod embedded_goals;
mod typing;

use sfl_unify::Kind;

use super::Transfer;
use crate::analysis::domain::{Kinds, SharingDomain, Type};
use crate::analysis::results::EventKind;
use crate::analysis::state::{CellId, Cells, Frame};
use crate::analysis::step::{Step, ensure};
use crate::builtins::{ArgEffect, ArgRole, Record, Test, Traits};
use crate::program::ModuleId;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn apply_signature(
        &mut self,
        frame: &mut Frame<'r, D>,
        signature: &Record,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        self.witness_types(frame, signature, args);
        if let Some(library) = signature.library {
            self.note(EventKind::UnreadLibrary {
                name: signature.name.into(),
                arity: args.len(),
                library,
            });
        }
        let is_idle = args.iter().all(|&arg| frame.is_ground(arg))
            && !signature.uses_store()
            && !signature.calls_goals();
        if !is_idle {
            self.require(frame, signature.needs(), args)?;
        }
        // Arithmetic, which is most of what programs call.
        if let Some(Test::Values(_)) = signature.test {
            return frame.assume_ground(args);
        }
        if let ("is", &[result, expression]) = (signature.name, args) {
            frame.assume_ground(&[expression])?;
            let kinds = typing::value_kinds(frame, expression);
            return frame.unify_with_type(result, Type::ground(kinds));
        }
        let fresh = typing::fresh_arguments(frame, signature, args)?;
        self.call_embedded_goals(frame, signature, args, module)?;
        if !is_idle {
            self.apply_effects(frame, signature, args, module)?;
        }
        ensure(!signature.has(Traits::NEVER_SUCCEEDS))?;
        typing::assume_types(frame, signature, args, fresh, self.env.dialect())
    }

    fn apply_effects(
        &mut self,
        frame: &mut Frame<'r, D>,
        signature: &Record,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        use ArgEffect::*;
        let effects = || std::iter::zip(signature.effects(), args).map(|(&it, &arg)| (it, arg));
        let with = |wanted: fn(ArgEffect) -> bool| -> Cells {
            effects()
                .filter(|&(effect, _)| wanted(effect))
                .map(|(_, arg)| arg)
                .collect()
        };
        frame.assume_ground(&with(|effect| effect == WasGround))?;
        // A goal among the arguments sees the others before they are bound.
        let havocked = with(|effect| matches!(effect, Havoc | Goal(_)));
        frame.havoc(&havocked)?;
        let stored = with(|effect| effect == Store);
        if !stored.is_empty() {
            self.effects.stores = true;
            self.let_escape(frame, &stored, None);
            frame.havoc_with_store(&stored)?;
        }
        for (effect, arg) in effects() {
            if let Goal(lacks) = effect {
                self.call_aside(frame, arg, lacks.into(), module)?;
            }
        }
        let holds_goals = |role: &ArgRole| matches!(role, ArgRole::Goals | ArgRole::Grammar);
        if (signature.calls_goals() || signature.roles().iter().any(holds_goals))
            && self.may_use_store()
        {
            frame.havoc_with_store(&havocked)?;
        }
        frame.make_ground(&with(|effect| effect == Ground))?;
        for (effect, arg) in effects() {
            let kind = match effect {
                Linear => Kind::Linear,
                Any => Kind::Any,
                _ => continue,
            };
            let term = frame.new_term(kind, Kinds::ALL)?;
            frame.unify(arg, term)?;
        }
        with(|effect| effect == WasNonvar)
            .into_iter()
            .try_for_each(|arg| frame.narrow(arg, Kinds::NONVAR))
    }
}
