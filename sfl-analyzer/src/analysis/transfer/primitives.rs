//! The built-ins that the solver knows itself.

use super::Transfer;
use super::meta::Home;
use super::structure;
use crate::analysis::domain::{Kinds, SharingDomain, Type, TypeTest};
use crate::analysis::results::{Evidence, WrongType};
use crate::analysis::state::{CellId, Frame, Guard, NonFailure};
use crate::analysis::step::{Step, Stop, attempt};
use crate::builtins::{self, BuiltinType, Dialect, Primitive};
use crate::program::ModuleId;
use crate::syntax::Atom;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn primitive(
        &mut self,
        frame: &mut Frame<'r, D>,
        primitive: Primitive,
        name: Atom,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        use Primitive as P;
        match primitive {
            P::True => Ok(()),
            P::Cut => {
                self.cuts_early |= self.commit.is_none();
                Ok(())
            }
            P::Compare if frame.resolve(args[1]).0 == frame.resolve(args[2]).0 => {
                let equal = frame.atom(self.env.names.equals);
                frame.unify(args[0], equal)
            }
            P::Fail | P::Abort => Err(Stop::Fail),
            P::Construct => self.call_construct(frame, name, args, module),
            P::Call => self.call_term(frame, args[0], &args[1..], module),
            P::Unify => {
                let result = frame.unify(args[0], args[1]);
                if frame.may_cycle {
                    self.witness(Evidence::MayCycleAsTerm);
                }
                result
            }
            P::Identical => frame.assume_identical(args[0], args[1]),
            P::NotUnifiable => negate(frame, |branch| branch.unify(args[0], args[1])),
            P::NotIdentical => negate(frame, |branch| branch.assume_identical(args[0], args[1])),
            P::Var | P::Nonvar if self.may_be_fd_variable(frame, args[0])? => {
                frame.guard.may_fail();
                frame.narrow(
                    args[0],
                    if primitive == P::Var {
                        Kinds::VAR
                    } else {
                        Kinds::ALL
                    },
                )
            }
            P::Var
            | P::Nonvar
            | P::Atomic
            | P::Atom
            | P::Number
            | P::Compound
            | P::Callable
            | P::IsList => {
                // One of the first two may run in place of the other's negation.
                let name = match primitive {
                    P::Var => "var",
                    P::Nonvar => "nonvar",
                    _ => &name,
                };
                let test = TypeTest::named(name).expect("its record says that it is a type test");
                frame.require(args[0], test.sure);
                frame.narrow(args[0], test.possible)
            }
            P::Ground => {
                if !frame.is_ground(args[0]) {
                    frame.require(args[0], Kinds::ATOMIC);
                }
                frame.assume_ground(args)
            }
            _ => {
                frame.guard.may_fail();
                if let Some(record) = builtins::without_model(None, &name, args.len()) {
                    self.require(frame, record.needs(), args)?;
                }
                self.fallible(frame, primitive, name, args, module)
            }
        }
    }

    /// The primitives that are no use in a guard.
    fn fallible(
        &mut self,
        frame: &mut Frame<'r, D>,
        primitive: Primitive,
        name: Atom,
        args: &[CellId],
        module: ModuleId,
    ) -> Step {
        use Primitive as P;
        match primitive {
            P::Phrase => {
                if let Some(wrong) = WrongType::new(
                    1,
                    BuiltinType::List(&BuiltinType::Any),
                    frame.type_of(args[1]),
                ) {
                    self.witness(Evidence::WrongType(wrong));
                }
                let rest = args
                    .get(2)
                    .map_or_else(|| frame.list(&[]), |&rest| Ok(rest))?;
                self.phrase(frame, [args[0], args[1], rest], module)
            }
            P::UnifyWithOccursCheck => frame.unify_all(smallvec::smallvec![(args[0], args[1])]),
            P::Compare => {
                let orders = ["<", "=", ">"].map(|name| Type::atom(name.into()));
                structure::bind_ground(
                    frame,
                    args[0],
                    orders.into_iter().fold(Type::NONE, Type::join),
                )
            }
            P::Functor | P::Univ if self.may_be_fd_variable(frame, args[0])? => frame.havoc(args),
            P::Functor => structure::functor(frame, args, name != "functor"),
            P::Arg => structure::arg(frame, args),
            P::Univ => structure::univ(frame, args[0], args[1]),
            P::Length => structure::length(frame, args[0], args[1]),
            P::StripModule => structure::strip_module(frame, args, module),
            P::Assert => self.assert(frame, args, module),
            P::Clause => frame.havoc(args),
            P::SetArg | P::SetArgForGood => self.set_arg(frame, name, args),
            P::Later => {
                frame.havoc_with_store(args)?;
                self.call_aside(frame, args[0], 0, module)
            }
            _ => {
                let made = match primitive {
                    P::CopyTerm => frame.copy(args[0])?,
                    P::TermVariables => frame.variable_list(args[0])?,
                    P::Part => frame.part(args[0])?,
                    _ => {
                        frame.narrow(args[0], Kinds::LIST)?;
                        let list = frame.type_of(args[0]);
                        frame.alike(
                            &args[..1],
                            Type::list(list.element()).meet(list.kinds().into()),
                        )?
                    }
                };
                frame.unify(args[1], made)
            }
        }
    }

    /// GNU Prolog's `nonvar/1` succeeds on a finite-domain variable, and it is its own functor.
    fn may_be_fd_variable(&self, frame: &Frame<'r, D>, term: CellId) -> Step<bool> {
        Ok(self.env.dialect() == Some(Dialect::Gnu)
            && frame.present_kinds(term).meets(Kinds::VAR)
            && frame.is_in_store(&[term])?)
    }

    /// The body of an asserted clause may be run with its variables bound in any way.
    fn assert(&mut self, frame: &mut Frame<'r, D>, args: &[CellId], module: ModuleId) -> Step {
        let (home, clause) = self.unqualified(frame, args[0], module);
        let body = match frame.functor(clause) {
            Some((neck, parts))
                if parts.len() == 2 && matches!(neck.as_str(), ":-" | "=>" | "?=>") =>
            {
                Some((
                    parts.start + 1,
                    frame
                        .functor(parts.start)
                        .filter(|head| head.0 == "," && neck != ":-"),
                ))
            }
            None if frame.kinds(clause).meets(Kinds::RECORD) => Some((clause, None)),
            _ => None,
        };
        self.let_escape(frame, &[clause], None);
        if let Some((body, guarded)) = body {
            let home = match home {
                Home::Module(home) => home,
                _ => module,
            };
            let guard = guarded.map(|(_, parts)| parts.start + 1);
            let mut later = frame.branch();
            later.havoc(&[clause])?;
            if self.may_use_store() {
                later.havoc_with_store(&[clause])?;
            }
            for goal in guard.into_iter().chain([body]) {
                self.call_aside(&later, goal, 0, home)?;
                if home != module {
                    self.call_aside(&later, goal, 0, module)?;
                }
            }
        }
        frame.make_ground(&args[1..])
    }
}

fn negate<D: SharingDomain>(
    frame: &mut Frame<D>,
    step: impl FnOnce(&mut Frame<D>) -> Step,
) -> Step {
    let mut branch = frame.branch();
    branch.guard = Guard::start();
    let result = step(&mut branch);
    frame.meter = branch.meter;
    frame.may_cycle = branch.may_cycle;
    if attempt(result)?.is_none() {
        return Ok(());
    }
    frame.guard.may_fail();
    let non_failure = if frame.coarse {
        NonFailure::MayFail
    } else {
        branch.guard.non_failure
    };
    frame.assume_failed(non_failure)
}
