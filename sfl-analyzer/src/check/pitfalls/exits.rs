//! The ways in which some calls may end other than by success and failure.

use rustc_hash::FxHashSet;

use crate::program::form::{WrittenCall, visit_calls};
use crate::program::terms::shape;
use crate::program::{Origin, Program, Target};
use crate::syntax::Term;

/// Code that reaches more predicates is taken to do anything.
const MAX_PREDICATES: usize = 128;

/// What the calls, and all that they reach, may do beside raising the system's own `error/2`.
#[derive(Default)]
pub(super) struct Exits<'a> {
    /// The arguments of `throw/1`.
    pub balls: Vec<Term<'a>>,
    pub may_halt: bool,
    /// A library's predicate of which only the interface is known.
    pub calls_library: bool,
    /// A goal that the source does not show.
    pub calls_unknown: bool,
}

impl<'a> Exits<'a> {
    pub fn of(program: &'a Program, mut calls: Vec<WrittenCall<'a>>) -> Self {
        let (mut exits, mut seen) = (Self::default(), FxHashSet::default());
        while let Some(call) = calls.pop().filter(|_| !exits.calls_unknown) {
            match (call.target, shape(call.term)) {
                (_, None | Some((":", 2))) => exits.calls_unknown |= !call.term.is_ground(),
                (Target::Unknown, _) => exits.calls_unknown |= !call.setting.is_doubtful,
                (Target::Primitive(_), Some(("throw", 1))) => exits.balls.push(call.term.arg(0)),
                (Target::Primitive(_), Some(("throw", _))) => exits.calls_unknown = true,
                (Target::Primitive(_), Some(("halt" | "abort", _))) => exits.may_halt = true,
                (Target::Signature(record), _) => exits.calls_library |= record.library.is_some(),
                _ => {}
            }
            for id in call.callees(program).filter(|&id| seen.insert(id)) {
                let callee = program.predicate(id);
                exits.calls_unknown |= callee.open;
                // What a model is given to call has been followed at the call.
                for clause in callee
                    .clauses
                    .iter()
                    .filter(|_| callee.origin != Origin::Model)
                {
                    visit_calls(program, clause, clause.lowered(), false, &mut |call, _| {
                        calls.push(call)
                    });
                }
            }
            exits.calls_unknown |= seen.len() > MAX_PREDICATES;
        }
        exits
    }
}
