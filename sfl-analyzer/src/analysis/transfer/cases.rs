//! Calls that are made once for each alternative of a type.

use super::Transfer;
use super::meta::Home;
use crate::analysis::domain::{Kinds, SharingDomain, Type, Types};
use crate::analysis::state::{CellId, Frame};
use crate::analysis::step::{Step, Stop};
use crate::program::{ModuleId, Target};

/// A term, and types that cover it between them.
pub(super) type Cases = (CellId, Types);

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// Runs a goal for each case, and joins the results.
    pub(super) fn by_cases(
        &mut self,
        frame: &mut Frame<'r, D>,
        (term, cases): Cases,
        goal: impl Fn(&mut Self, &mut Frame<'r, D>) -> Step,
    ) -> Step {
        let mut joined = None;
        let setting = self.setting;
        for case in cases {
            self.setting.supposed = setting.supposed || case == Type::VAR;
            let exit = self.aside(frame, |run, branch| {
                branch.assume_case(term, case)?;
                goal(run, branch)
            })?;
            self.join_exit(&mut joined, exit, self.position.saturating_sub(1))?;
        }
        self.setting = setting;
        *frame = joined.ok_or(Stop::Fail)?;
        frame.guard.may_fail();
        Ok(())
    }

    /// A closure that is one of a few predicates of the program.
    pub(super) fn closure_cases(
        &self,
        frame: &Frame<'r, D>,
        closure: CellId,
        lacks: usize,
        module: ModuleId,
    ) -> Option<Cases> {
        let (Home::Module(module), goal) = self.unqualified(frame, closure, module) else {
            return None;
        };
        if frame.functor(goal).is_some() {
            return None;
        }
        let known = frame.type_of(goal);
        let (atoms, records) = (known.atoms()?, known.records()?);
        let atoms = atoms.iter().map(|&name| (name, 0, Type::atom(name)));
        let records = records.map(|(name, arity)| {
            let args: Types = smallvec::smallvec![Type::ANY; arity];
            (name, arity, Type::compound(name, &args))
        });
        // A type may hold more than any run calls, so a name that is undefined proves nothing.
        let cases = atoms.chain(records).map(|(name, arity, case)| {
            let (target, _) =
                Target::resolve(self.env.to_look_up(name), module, name, arity + lacks);
            (matches!(target, Target::Predicate(_)) && name != self.env.names.colon).then_some(case)
        });
        let cases = cases.collect::<Option<Types>>()?;
        (known.kinds().within(Kinds::ATOM | Kinds::RECORD)).then_some((goal, cases))
    }

    /// An argument that picks the clauses, and is an open list or tree that may have ended here.
    /// The clause that extends it must not be mixed up with those that walk it.
    pub(super) fn open_argument(
        &self,
        frame: &Frame<'r, D>,
        target: Target,
        args: &[CellId],
    ) -> Option<Cases> {
        let Target::Predicate(id) = target else {
            return None;
        };
        let is_open = |term: CellId| {
            let kinds = frame.present_kinds(term);
            kinds.meets(Kinds::VAR) && kinds != Kinds::VAR && frame.type_of(term).is_recursive()
        };
        let selects_by = &self.facts.code.of(id).selects_by;
        let mut args = args.iter().zip(selects_by);
        let (&term, _) = args.find(|&(&arg, &selects)| selects && is_open(arg))?;
        Some((term, smallvec::smallvec![Type::VAR, Kinds::NONVAR.into()]))
    }
}
