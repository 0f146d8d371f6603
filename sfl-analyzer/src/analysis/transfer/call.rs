//! Calls, by what their names stand for.

use super::{Callee, Summary, Transfer};
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::effects::{Effects, Mutation};
use crate::analysis::results::EventKind;
use crate::analysis::state::{CellId, Cells, Constant, Frame};
use crate::analysis::step::{Step, Stop};
use crate::builtins::Primitive;
use crate::program::form::Goal;
use crate::program::{MetaArg, ModuleId, Origin, PredId, Target};
use crate::syntax::Atom;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// A goal of the source.
    pub(super) fn call_site(
        &mut self,
        frame: &mut Frame<'r, D>,
        site: Goal,
        target: Target,
    ) -> Step {
        let term = site.term();
        if let Target::Primitive(Primitive::Unify) = target {
            let (mut whole, mut pattern) = (term.arg(0), term.arg(1));
            if !whole.is_var() {
                std::mem::swap(&mut whole, &mut pattern);
            }
            let whole = frame.build(whole)?;
            return frame.unify_terms(std::iter::once((pattern, whole)));
        }
        let module = self.context(site);
        let name = term.functor().ok_or(Stop::Fail)?.0;
        let mut args = frame.build_arguments(term)?;
        self.expose_arguments(frame, &mut args)?;
        match (target, &args[..]) {
            (Target::Primitive(Primitive::Assert), &[fact, ..]) => {
                self.note_assertion(frame, site, fact)
            }
            (Target::Primitive(Primitive::Clause), &[fact]) => {
                self.invoke(frame, target, name, args, module)?;
                return self.narrow_retracted(frame, site, fact);
            }
            _ => {}
        }
        self.invoke(frame, target, name, args, module)
    }

    pub(super) fn invoke(
        &mut self,
        frame: &mut Frame<'r, D>,
        target: Target,
        name: Atom,
        args: Cells,
        module: ModuleId,
    ) -> Step {
        if let Some(cases) = self.open_argument(frame, target, &args) {
            return self.by_cases(frame, cases, |run, branch| {
                run.invoke(branch, target, name, args.clone(), module)
            });
        }
        if matches!(target, Target::Signature(_) | Target::Unknown) {
            frame.guard.may_fail();
        }
        match target {
            Target::Primitive(primitive) => self.primitive(frame, primitive, name, &args, module),
            Target::Predicate(predicate) => {
                self.call_goals_of_model(frame, predicate, &args, module)?;
                self.call_predicate(frame, predicate, args, module)
            }
            Target::Signature(signature) => self.apply_signature(frame, signature, &args, module),
            Target::Unknown => {
                self.note(EventKind::Undefined {
                    module,
                    name,
                    arity: args.len(),
                });
                self.call_unseen(frame, &args, module)
            }
        }
    }

    /// Code that we do not see may bind its arguments, and call what they name.
    pub(super) fn call_unseen(
        &mut self,
        frame: &mut Frame<'r, D>,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        self.let_escape(frame, args, Some(module));
        frame.havoc(args)
    }

    fn call_predicate(
        &mut self,
        frame: &mut Frame<'r, D>,
        id: PredId,
        mut args: Cells,
        module: ModuleId,
    ) -> Step {
        let predicate = self.env.predicate(id);
        for (arg, spec) in args.iter_mut().zip(predicate.meta.iter().flatten()) {
            if *spec != MetaArg::Plain && predicate.meta_is_optional {
                // It arrives with a module or without, and holds the same variables either way.
                *arg = frame.alike(&[*arg], Kinds::ALL)?;
            } else if *spec != MetaArg::Plain {
                *arg = frame.as_meta_argument(*arg, Constant::Module(module))?;
            }
        }
        if predicate.open && predicate.clauses.is_empty() {
            self.let_escape(frame, &args, Some(module));
        }
        let volatile = self
            .facts
            .changes(id)
            .map_or(Mutation::None, |_| self.written_into_goal());
        if let Some(summary) = self.summary(frame, id, &args)? {
            frame.guard.may_fail();
            self.note(EventKind::AppliesSummary {
                predicate: id,
                volatile,
            });
            self.take_effects(summary.effects);
            let success = summary.success.as_ref().ok_or(Stop::Fail)?.blurred()?;
            frame.return_from_call(&args, &success)?;
            return self.after_lost_goal(frame, id, summary.effects, &args);
        }
        let callee = Callee {
            predicate: id,
            caller: predicate.inherits_module().then_some(module),
            volatile,
        };
        let (callee, actuals) = self.table.call(frame, callee, &args)?;
        self.table.depend(callee, self.entry, self.clause);
        let evidence = self.call_evidence(frame, &actuals);
        self.note(EventKind::Calls { callee, evidence });
        if !self.table.never_fails(callee) {
            frame.guard.may_fail();
        }
        let effects = self.table.effects(callee);
        self.take_effects(effects);
        // A library may have wrapped a goal more deeply than its patterns follow.
        if effects.stores && predicate.origin == Origin::Library && predicate.meta.is_some() {
            self.let_escape(frame, &args, None);
        }
        let success = self.table.success(callee).ok_or(Stop::Fail)?;
        frame.return_from_call(&actuals, success)?;
        if let Some(formulas) = self.first_pass(id) {
            frame.assume_groundness(&args, &formulas.success)?;
        }
        self.after_lost_goal(frame, id, effects, &args)
    }

    /// The summary of the callee, if this call takes it.
    fn summary(
        &self,
        frame: &Frame<'r, D>,
        id: PredId,
        args: &[CellId],
    ) -> Step<Option<&'r Summary>> {
        Ok(match self.table.summary(id) {
            Some(summary) if summary.with_store || !frame.is_in_store(args)? => Some(summary),
            _ => None,
        })
    }

    fn take_effects(&mut self, effects: Effects) {
        self.callee_left_open = effects.left_open;
        self.effects.stores |= effects.stores;
        self.effects.links |= effects.links && self.passes_linked();
        self.effects.writes = self.effects.writes.max(effects.writes);
        if effects.loses_goal {
            self.lose_goal();
        }
    }

    /// A goal of ours may delay goals, where those of the callee's module cannot.
    fn after_lost_goal(
        &self,
        frame: &mut Frame<'r, D>,
        callee: PredId,
        effects: Effects,
        args: &[CellId],
    ) -> Step {
        let module = self.env.predicate(callee).module;
        if effects.loses_goal && module != self.code.source.module && self.may_use_store() {
            self.havoc_by_unseen_goal(frame, args)?;
        }
        Ok(())
    }
}
