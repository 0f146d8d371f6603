//! The calls that a clause spells out, in its body and in the arguments of meta-predicates.

use std::ops::RangeInclusive;

use super::{Body, Construct, Goal, GoalKind, GrammarPart, ResolvedForm};
use crate::builtins::Primitive;
use crate::program::terms::{atom, list, shape};
use crate::program::{
    Clause, Key, MAX_MISSING_ARGS, MetaArg, ModuleId, Origin, PredId, Program, Target,
};
use crate::syntax::{Term, Tree};

/// Within so many arguments, any callable term is taken for a doubtful call.
const MAX_ARGUMENT_DEPTH: u32 = 32;

/// A goal or a closure that is no control construct. If it has no name, the clause does not show it.
#[derive(Clone, Debug)]
pub(crate) struct WrittenCall<'a> {
    pub term: Term<'a>,
    /// How many arguments may be added to it.
    pub added: RangeInclusive<usize>,
    /// What it calls with the fewest of them.
    pub target: Target,
    pub setting: CallSetting,
    /// How many of the calls before it have made bindings that still hold. They are the first ones
    /// that no earlier count has dropped.
    pub held: usize,
}

/// What the constructs around a call do to it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CallSetting {
    pub module: ModuleId,
    /// In a condition, a negation or a branch, where to fail is an answer.
    pub is_tested: bool,
    /// Its choice points are cut, or its answers collected, by a construct around it.
    pub is_enclosed: bool,
    /// It is an argument of one of the project's meta-predicates, which may catch its errors.
    pub is_handed_over: bool,
    /// The term may be no goal, or be one of another module or arity.
    pub is_doubtful: bool,
}

impl CallSetting {
    fn condition(self) -> Self {
        Self {
            is_tested: true,
            is_enclosed: true,
            ..self
        }
    }

    fn doubted(self) -> Self {
        Self {
            is_doubtful: true,
            ..self
        }
    }
}

impl WrittenCall<'_> {
    pub fn keys(&self) -> impl Iterator<Item = Key> + use<> {
        let added = self.added.clone();
        let functor = self.term.functor().into_iter();
        functor.flat_map(move |(name, arity)| added.clone().map(move |more| (name, arity + more)))
    }

    pub fn callees<'p>(&self, program: &'p Program) -> impl Iterator<Item = PredId> + use<'p> {
        let module = self.setting.module;
        let others = self.keys().skip(1);
        let others = others.filter_map(move |(name, arity)| program.resolve(module, name, arity));
        self.target.predicate().into_iter().chain(others)
    }
}

/// Every call of `clause`, in a program that need not be linked yet.
pub(crate) fn written_calls<'a>(program: &Program, clause: &'a Clause) -> Vec<WrittenCall<'a>> {
    let mut calls = Vec::new();
    if let Some(resolved) = ResolvedForm::of_clause(program, clause, false) {
        let body = resolved.body(&clause.tree);
        visit_calls(program, clause, body, false, &mut |call, _| {
            calls.push(call)
        });
    }
    calls
}

/// Shows `visit` the calls of `body`, which is that of `clause`, from left to right. Each comes with
/// the catchers around it. With `inherits_module`, arguments run in a module that is not known.
pub(crate) fn visit_calls<'a>(
    program: &Program,
    clause: &'a Clause,
    body: Body<'_>,
    inherits_module: bool,
    visit: &mut dyn FnMut(WrittenCall<'a>, &[Term<'a>]),
) {
    let mut walk = CallWalk {
        program,
        tree: &clause.tree,
        inherits_module,
        visit,
        catchers: Vec::new(),
        held: 0,
        depth: 0,
    };
    let setting = CallSetting {
        module: clause.module,
        is_tested: false,
        is_enclosed: false,
        is_handed_over: false,
        is_doubtful: false,
    };
    body.conjuncts().for_each(|goal| walk.goal(goal, setting));
}

struct CallWalk<'w, 'a> {
    program: &'w Program,
    tree: &'a Tree,
    inherits_module: bool,
    visit: &'w mut dyn FnMut(WrittenCall<'a>, &[Term<'a>]),
    catchers: Vec<Term<'a>>,
    held: usize,
    depth: u32,
}

const ANY_ADDED: RangeInclusive<usize> = 0..=MAX_MISSING_ARGS;

impl<'a> CallWalk<'_, 'a> {
    /// Walks a part whose bindings do not outlast it.
    fn aside(&mut self, part: impl FnOnce(&mut Self)) {
        let held = self.held;
        part(self);
        self.held = held;
    }

    fn goal(&mut self, goal: Goal<'_>, setting: CallSetting) {
        let (term, setting) = (
            self.tree.term(goal.term().id()),
            CallSetting {
                module: goal.module(),
                ..setting
            },
        );
        match goal.kind() {
            GoalKind::Call(target) => self.call(term, 0..=0, target, setting),
            GoalKind::Commit => self.show(term, 0..=0, Target::Primitive(Primitive::Cut), setting),
            GoalKind::Meta => self.closure(term, 0..=0, setting),
            GoalKind::Catcher | GoalKind::Collect { .. } => {}
            GoalKind::All(goals) => goals.for_each(|goal| self.goal(goal, setting)),
            GoalKind::Choice(arms) => {
                let (held, count) = (self.held, arms.count());
                let mut setting = setting;
                for (arm, at) in arms.arms().zip(1..) {
                    setting.is_tested |= arm.condition.is_none() && at < count;
                    arm.condition
                        .into_iter()
                        .for_each(|goal| self.goal(goal, setting.condition()));
                    self.goal(arm.body, setting);
                    if count > 1 {
                        self.held = held;
                    }
                }
            }
            GoalKind::Either(meanings) => {
                for (meaning, setting) in meanings.zip([setting, setting.doubted()]) {
                    self.aside(|walk| walk.goal(meaning, setting));
                }
            }
            GoalKind::Not(goal) | GoalKind::Solutions { goal, .. } => {
                self.aside(|walk| walk.goal(goal, setting.condition()));
            }
            GoalKind::Forall(generator, test) => self.aside(|walk| {
                walk.goal(generator, setting.condition());
                walk.goal(test, setting.condition());
            }),
            GoalKind::Local { goal, prunes } => {
                let is_enclosed = setting.is_enclosed || prunes;
                self.goal(
                    goal,
                    CallSetting {
                        is_enclosed,
                        ..setting
                    },
                );
            }
            GoalKind::Catch {
                goal,
                catcher,
                recovery,
            } => {
                self.catchers.push(self.tree.term(catcher.term().id()));
                self.aside(|walk| walk.goal(goal, setting));
                self.catchers.pop();
                self.aside(|walk| walk.goal(recovery, setting));
            }
        }
    }

    /// Runs `part` on `term`, one argument deeper.
    fn within(&mut self, term: Term<'a>, setting: CallSetting, part: impl FnOnce(&mut Self)) {
        if self.depth == MAX_ARGUMENT_DEPTH {
            return term
                .subterms()
                .for_each(|part| self.mention(part, ANY_ADDED, setting));
        }
        self.depth += 1;
        self.aside(part);
        self.depth -= 1;
    }

    fn closure(&mut self, term: Term<'a>, added: RangeInclusive<usize>, setting: CallSetting) {
        self.within(term, setting, |walk| {
            match (shape(term), Construct::of(term)) {
                (_, Some(Construct::Qualified)) => match walk.qualified(term, setting) {
                    Some(setting) => walk.closure(term.arg(1), added, setting),
                    None => walk.mention(term, added, setting),
                },
                (_, Some(_)) if added.contains(&0) => {
                    let resolved = ResolvedForm::of_goal(walk.program, setting.module, term);
                    (resolved.body(walk.tree).conjuncts())
                        .for_each(|goal| walk.goal(goal, setting));
                }
                // The lambdas of other libraries than yall.
                (Some(("\\", 1) | ("^" | "+\\", 2)), _) if !added.contains(&0) => {
                    walk.mention(term, added, setting);
                    walk.closure(term.arg(term.arity() - 1), ANY_ADDED, setting.doubted());
                }
                _ => walk.call(
                    term,
                    added.clone(),
                    walk.target(term, &added, setting),
                    setting,
                ),
            }
        });
    }

    /// `None` if the module is computed.
    fn qualified(&self, term: Term<'a>, setting: CallSetting) -> Option<CallSetting> {
        let named = self
            .program
            .module_named(setting.module, atom(term.arg(0))?);
        Some(named.map_or(setting.doubted(), |module| CallSetting {
            module,
            ..setting
        }))
    }

    fn grammar(&mut self, body: Term<'a>, setting: CallSetting) {
        self.within(body, setting, |walk| {
            let mut rest = body;
            // A sequence may be long, so its last part is no deeper than its first.
            while let Some(GrammarPart::Construct(construct)) = GrammarPart::of(rest)
                && construct != Construct::Qualified
            {
                let last = rest.arity() - 1;
                rest.args()
                    .take(last)
                    .for_each(|part| walk.grammar(part, setting));
                rest = rest.arg(last);
            }
            match GrammarPart::of(rest) {
                Some(GrammarPart::Construct(_)) => match walk.qualified(rest, setting) {
                    Some(setting) => walk.grammar(rest.arg(1), setting),
                    None => walk.mention(rest, 2..=2, setting),
                },
                Some(GrammarPart::Goal) => walk.closure(rest.arg(0), 0..=0, setting),
                Some(GrammarPart::Inert) => {}
                Some(GrammarPart::Nonterminal) | None => walk.closure(rest, 2..=2, setting),
            }
        });
    }

    fn target(
        &self,
        term: Term<'a>,
        added: &RangeInclusive<usize>,
        setting: CallSetting,
    ) -> Target {
        term.functor().map_or(Target::Unknown, |(name, arity)| {
            Target::resolve(self.program, setting.module, name, arity + added.start()).0
        })
    }

    fn show(
        &mut self,
        term: Term<'a>,
        added: RangeInclusive<usize>,
        target: Target,
        setting: CallSetting,
    ) {
        let held = self.held;
        (self.visit)(
            WrittenCall {
                term,
                added,
                target,
                setting,
                held,
            },
            &self.catchers,
        );
        self.held += 1;
    }

    /// A doubtful call, whose arguments are not entered.
    fn mention(&mut self, term: Term<'a>, added: RangeInclusive<usize>, setting: CallSetting) {
        let target = self.target(term, &added, setting);
        self.show(term, added, target, setting.doubted());
    }

    fn call(
        &mut self,
        term: Term<'a>,
        added: RangeInclusive<usize>,
        target: Target,
        setting: CallSetting,
    ) {
        let (least, most) = (*added.start(), *added.end());
        match shape(term) {
            Some(("call", written @ 1..)) => {
                self.mention(term, added, setting);
                self.closure(
                    term.arg(0),
                    least + written - 1..=most + written - 1,
                    setting,
                );
            }
            Some((">>", written @ 2..)) => {
                self.mention(term, added, setting);
                let left = term.arg(0);
                let (parameters, end) = list(if left.is("/", 2) { left.arg(1) } else { left });
                let beyond = |added: usize| (added + written - 2).saturating_sub(parameters.len());
                let setting = CallSetting {
                    is_enclosed: true,
                    ..setting
                };
                match end.is("[]", 0) {
                    true => self.closure(term.arg(1), beyond(least)..=beyond(most), setting),
                    false => self.closure(term.arg(1), ANY_ADDED, setting.doubted()),
                }
            }
            _ => {
                self.show(term, added, target, setting);
                self.arguments(term, least, target, setting);
            }
        }
    }

    fn arguments(&mut self, term: Term<'a>, added: usize, target: Target, outer: CallSetting) {
        let Some((name, written @ 1..)) = term.functor() else {
            return;
        };
        let is_model = |id: PredId| self.program.predicate(id).origin == Origin::Model;
        let setting = CallSetting {
            is_handed_over: outer.is_handed_over
                || target.predicate().is_some_and(|id| !is_model(id)),
            is_doubtful: outer.is_doubtful || self.inherits_module,
            ..outer.condition()
        };
        for (arg, spec) in
            (term.args()).zip(target.meta_args(self.program, (name, written + added)))
        {
            match spec {
                MetaArg::Plain => {}
                MetaArg::Closure(lacks) => self.closure(arg, lacks.into()..=lacks.into(), setting),
                MetaArg::Grammar => self.grammar(arg, setting),
                MetaArg::Qualified => self.closure(arg, ANY_ADDED, setting.doubted()),
            }
        }
    }
}
