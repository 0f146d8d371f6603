//! The goals of a clause from left to right, with those that it passes to meta-predicates.

use super::SureBindings;
use crate::analysis::Target;
use crate::builtins::ArgEffect;
use crate::program::terms::{atom, list, shape};
use crate::program::{Clause, Key, MetaArg, ModuleId, Origin, Place, PredId, Program};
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
    pub scope: GoalScope<'a>,
    pub bindings: &'b SureBindings<'a>,
}

/// What the constructs around a goal do to it.
#[derive(Clone, Copy)]
pub(in crate::check) struct GoalScope<'a> {
    pub module: ModuleId,
    /// In a condition, a negation or a branch, where to fail is an answer.
    pub is_tested: bool,
    /// Its choice points are cut, or its answers collected, by a construct around it.
    pub is_enclosed: bool,
    /// It is an argument of one of the project's meta-predicates, which may catch its errors.
    pub is_handed_over: bool,
    /// The catcher of the innermost `catch/3`, or one further out that catches all.
    catcher: Option<Term<'a>>,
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

    /// Whether an error whose formal term has this name may be caught.
    pub fn may_catch(&self, formal: &str) -> bool {
        self.scope.catcher.is_some_and(|catcher| {
            catches_all(catcher)
                || catcher.is("error", 2) && shape(catcher.arg(0)).is_some_and(|it| it.0 == formal)
        })
    }
}

fn catches_all(catcher: Term<'_>) -> bool {
    catcher.is_var() || catcher.is("error", 2) && catcher.arg(0).is_var()
}

/// Bodies may be of any depth, so the work is kept on a stack.
enum Pending<'a> {
    /// A goal that lacks so many arguments.
    Goal(Term<'a>, usize, GoalScope<'a>),
    Grammar(Term<'a>, GoalScope<'a>),
    Undo(usize),
}

struct Walker<'a> {
    program: &'a Program,
    caller: PredId,
    bindings: SureBindings<'a>,
    pending: Vec<Pending<'a>>,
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
    bindings: SureBindings<'a>,
    mut visit: impl FnMut(&SourceGoal<'a, '_>),
) {
    let scope = GoalScope {
        module: clause.module,
        is_tested: false,
        is_enclosed: false,
        is_handed_over: false,
        catcher: None,
    };
    let mut pending: Vec<_> = (clause.goals().map(|goal| Pending::Goal(goal, 0, scope))).collect();
    pending.reverse();
    let mut walker = Walker {
        program,
        caller,
        bindings,
        pending,
    };
    while let Some(next) = walker.pending.pop() {
        match next {
            Pending::Undo(mark) => walker.bindings.undo(mark),
            Pending::Grammar(body, scope) => walker.grammar(body, scope),
            Pending::Goal(term, lacks, scope) => {
                let Some((name, written)) = term.functor() else {
                    continue;
                };
                if walker.control(term, lacks, scope) {
                    continue;
                }
                let key = (name, written + lacks);
                let goal = SourceGoal {
                    caller,
                    clause,
                    term,
                    key,
                    target: Target::resolve(program, scope.module, name, key.1).0,
                    scope,
                    bindings: &walker.bindings,
                };
                visit(&goal);
                let (target, builtin) = (goal.target, goal.builtin(program));
                walker.learn(term, builtin.filter(|_| lacks == 0));
                walker.meta_arguments(term, key, target, scope);
            }
        }
    }
}

impl<'a> Walker<'a> {
    /// Schedules work whose bindings do not outlast it.
    fn aside(&mut self, work: Pending<'a>) {
        (self.pending).extend([Pending::Undo(self.bindings.mark()), work]);
    }

    /// Schedules the parts of a control construct, and says whether `term` is one.
    fn control(&mut self, term: Term<'a>, lacks: usize, scope: GoalScope<'a>) -> bool {
        let part = |index, scope| Pending::Goal(term.arg(index), 0, scope);
        let tested = GoalScope {
            is_tested: true,
            ..scope
        };
        let enclosed = GoalScope {
            is_enclosed: true,
            ..scope
        };
        let condition = GoalScope {
            is_tested: true,
            ..enclosed
        };
        match (shape(term).unwrap_or_default(), lacks) {
            ((":", 2), _) => {
                if let Some(scope) = self.qualified(term, scope) {
                    self.pending.push(Pending::Goal(term.arg(1), lacks, scope));
                }
            }
            (("call", written @ 1..), _) => {
                self.aside(Pending::Goal(term.arg(0), written - 1 + lacks, scope));
            }
            ((">>", 2), _) => {
                let head = term.arg(0);
                let (parameters, end) = list(if head.is("/", 2) { head.arg(1) } else { head });
                if end.is("[]", 0) {
                    let lacks = lacks.saturating_sub(parameters.len());
                    self.aside(Pending::Goal(term.arg(1), lacks, enclosed));
                }
            }
            // The lambdas of other libraries.
            (("\\", 1) | ("^" | "+\\", 2), 1..) => {}
            (_, 1..) => return false,
            ((",", 2), _) => self.pending.extend([part(1, scope), part(0, scope)]),
            (("->" | "*->", 2), _) => self.pending.extend([part(1, scope), part(0, condition)]),
            ((";" | "|", 2), _) => {
                let is_choice = !matches!(shape(term.arg(0)), Some(("->" | "*->", 2)));
                let scope = if is_choice { tested } else { scope };
                self.aside(part(1, scope));
                self.aside(part(0, scope));
            }
            (("\\+" | "not" | "ignore", 1), _) => self.aside(part(0, condition)),
            (("once" | "$", 1), _) => self.pending.push(part(0, enclosed)),
            (("^", 2), _) => self.pending.push(part(1, scope)),
            (("forall", 2), _) => {
                self.aside(part(1, condition));
                self.pending.push(part(0, condition));
            }
            (("findall", 3 | 4) | ("bagof" | "setof", 3), _) => self.aside(part(1, condition)),
            (("catch" | "catch_with_backtrace", 3), _) => {
                self.aside(part(2, scope));
                let outer = scope.catcher.filter(|&outer| catches_all(outer));
                let catcher = outer.or(Some(self.bindings.resolve(term.arg(1))));
                self.aside(part(0, GoalScope { catcher, ..scope }));
            }
            _ => return false,
        }
        true
    }

    fn qualified(&self, term: Term<'a>, scope: GoalScope<'a>) -> Option<GoalScope<'a>> {
        let module = (self.program).module_named(scope.module, atom(term.arg(0))?)?;
        Some(GoalScope { module, ..scope })
    }

    fn grammar(&mut self, body: Term<'a>, scope: GoalScope<'a>) {
        match shape(body) {
            Some(("," | ";" | "|" | "->" | "*->", 2) | ("\\+", 1)) => {
                let scope = GoalScope {
                    is_tested: true,
                    ..scope
                };
                (body.args().rev()).for_each(|part| self.aside(Pending::Grammar(part, scope)));
            }
            Some((":", 2)) => {
                let inner = self.qualified(body, scope);
                (self.pending).extend(inner.map(|scope| Pending::Grammar(body.arg(1), scope)));
            }
            Some(("{}", 1)) => self.aside(Pending::Goal(body.arg(0), 0, scope)),
            Some(("[]" | "!" | "{}", 0) | ("[|]", 2)) | None => {}
            Some(_) => self.aside(Pending::Goal(body, 2, scope)),
        }
    }

    fn learn(&mut self, term: Term<'a>, builtin: Option<(&str, usize)>) {
        match builtin {
            Some(("=" | "==", 2)) => self.bindings.unify(term.arg(0), term.arg(1)),
            Some(("is", 2) | ("integer" | "float" | "number", 1)) => {
                self.bindings.bind_to_number(term.arg(0));
            }
            _ => {}
        }
    }

    fn meta_arguments(&mut self, term: Term<'a>, key: Key, target: Target, scope: GoalScope<'a>) {
        // Such a predicate's meta-arguments are looked up in a module that we do not know.
        if self.program.predicate(self.caller).inherits_module() {
            return;
        }
        let is_own = matches!(target, Target::Predicate(id)
            if self.program.predicate(id).origin != Origin::Model);
        let scope = GoalScope {
            is_tested: true,
            is_enclosed: true,
            is_handed_over: scope.is_handed_over || is_own,
            ..scope
        };
        for (index, arg) in term.args().enumerate().rev() {
            match meta_argument(self.program, key, target, index) {
                MetaArg::Closure(lacks) => self.aside(Pending::Goal(arg, lacks.into(), scope)),
                MetaArg::Grammar => self.aside(Pending::Grammar(arg, scope)),
                _ => {}
            }
        }
    }
}

fn meta_argument(program: &Program, key: Key, target: Target, index: usize) -> MetaArg {
    match target {
        Target::Predicate(id) => (program.predicate(id).meta.as_ref())
            .and_then(|meta| meta.get(index).copied())
            .unwrap_or(MetaArg::Plain),
        Target::Primitive(_) if key.0 == "phrase" && index == 0 => MetaArg::Grammar,
        Target::Signature(signature) => match signature.effects().get(index) {
            Some(&ArgEffect::Goal(lacks)) => MetaArg::Closure(lacks),
            _ => MetaArg::Plain,
        },
        _ => MetaArg::Plain,
    }
}
