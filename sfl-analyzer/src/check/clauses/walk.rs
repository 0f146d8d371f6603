//! The goals of a clause from left to right, with those that it passes to meta-predicates.

use super::SureBindings;
use crate::builtins::Record;
use crate::program::form::{CallSetting, WrittenCall, visit_calls};
use crate::program::terms::shape;
use crate::program::{Clause, Key, Origin, Place, PredId, Program, Target};
use crate::syntax::Term;

/// A goal or a closure of the source that is no control construct.
pub(in crate::check) struct SourceGoal<'a, 'b> {
    /// The predicate whose clause holds it.
    pub caller: PredId,
    pub clause: &'a Clause,
    pub term: Term<'a>,
    /// With the arguments that a closure lacks.
    pub key: Key,
    pub target: Target,
    pub scope: CallSetting,
    pub bindings: &'b SureBindings<'a>,
    catchers: &'b [Term<'a>],
}

impl<'a> SourceGoal<'a, '_> {
    pub fn place(&self) -> Place {
        self.clause.place_of(self.term.id())
    }

    /// The argument as far as it is known, unless a closure lacks it.
    pub fn arg(&self, index: usize) -> Option<Term<'a>> {
        (index < self.term.arity()).then(|| self.bindings.resolve(self.term.arg(index)))
    }

    /// The name and arity, if the project does not define the predicate.
    pub fn builtin(&self, program: &Program) -> Option<(&'static str, usize)> {
        let is_own = matches!(self.target, Target::Predicate(id)
            if program.predicate(id).origin == Origin::Project);
        (!is_own).then_some((self.key.0.as_str(), self.key.1))
    }

    pub fn record(&self, program: &Program) -> Option<&'static Record> {
        self.target.record(program, self.key)
    }

    /// Whether an error whose formal term has this name may be caught.
    pub fn may_catch(&self, formal: &str) -> bool {
        self.catchers.iter().any(|&catcher| {
            let catcher = self.bindings.resolve(catcher);
            catches_all(catcher)
                || catcher.is("error", 2) && shape(catcher.arg(0)).is_some_and(|it| it.0 == formal)
        })
    }
}

fn catches_all(catcher: Term<'_>) -> bool {
    catcher.is_var() || catcher.is("error", 2) && catcher.arg(0).is_var()
}

pub(in crate::check) fn walk<'a>(
    program: &'a Program,
    caller: PredId,
    clause: &'a Clause,
    visit: impl FnMut(&SourceGoal<'a, '_>),
) {
    walk_from(
        program,
        caller,
        clause,
        SureBindings::new(&clause.tree),
        visit,
    );
}

/// Walks a clause whose head has made `bindings`.
pub(super) fn walk_from<'a>(
    program: &'a Program,
    caller: PredId,
    clause: &'a Clause,
    mut bindings: SureBindings<'a>,
    mut visit: impl FnMut(&SourceGoal<'a, '_>),
) {
    // The state of the bindings before each call that they rest on.
    let mut marks = Vec::new();
    let mut of_call = |call: WrittenCall<'a>, catchers: &[Term<'a>]| {
        marks
            .drain(call.held..)
            .take(1)
            .for_each(|mark| bindings.undo(mark));
        marks.push(bindings.mark());
        let Some(key) = call.keys().next().filter(|_| !call.setting.is_doubtful) else {
            return;
        };
        let term = call.term;
        let goal = SourceGoal {
            caller,
            clause,
            term,
            key,
            target: call.target,
            scope: call.setting,
            bindings: &bindings,
            catchers,
        };
        visit(&goal);
        match goal.builtin(program).filter(|_| key.1 == term.arity()) {
            Some(("=" | "==", 2)) => bindings.unify(term.arg(0), term.arg(1)),
            Some(("is", 2) | ("integer" | "float" | "number", 1)) => {
                bindings.bind_to_number(term.arg(0))
            }
            _ => {}
        }
    };
    let inherits_module = program.predicate(caller).inherits_module();
    visit_calls(
        program,
        clause,
        clause.lowered(),
        inherits_module,
        &mut of_call,
    );
}
