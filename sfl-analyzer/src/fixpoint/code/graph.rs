//! The calls that the source spells out, and from them what an unknown goal may do to terms that
//! it is not given.

use rayon::prelude::*;

use super::{Code, Goal, Target};
use crate::builtins::{self, Primitive};
use crate::fixpoint::frame::Mutation;
use crate::fixpoint::rules::NAMES;
use crate::program::{MetaArg, ModuleId, Origin, PredId, Program};
use crate::syntax::Term;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::fixpoint) struct Distant {
    /// It may delay a goal, or use attributes or global variables.
    pub store: bool,
    /// It may change a term until backtracking.
    pub mutation: Mutation,
    /// It may change a term for good.
    pub lasting: Mutation,
}

impl Distant {
    fn with(self, other: Self) -> Self {
        Self {
            store: self.store || other.store,
            mutation: self.mutation.max(other.mutation),
            lasting: self.lasting.max(other.lasting),
        }
    }

    fn of_builtin(target: Target) -> Self {
        let mut distant = Self::default();
        match target {
            Target::Primitive(Primitive::Later) => distant.store = true,
            // Its value may be unbound, and then the change outlasts backtracking.
            Target::Primitive(Primitive::SetArg) => {
                (distant.mutation, distant.lasting) = (Mutation::Any, Mutation::Any)
            }
            Target::Primitive(Primitive::SetArgForGood) => distant.lasting = Mutation::Any,
            Target::Row(row) => distant.store = row.effects.contains('w'),
            _ => {}
        }
        distant
    }
}

/// What one predicate names itself.
#[derive(Default)]
struct Reach {
    distant: Distant,
    callees: Vec<PredId>,
}

impl Reach {
    fn add(&mut self, target: Target) {
        match target {
            Target::Predicate(callee) => self.callees.push(callee),
            _ => self.distant = self.distant.with(Distant::of_builtin(target)),
        }
    }

    fn goal(&mut self, program: &Program, goal: &Goal) {
        match goal {
            Goal::True | Goal::Fail | Goal::Commit | Goal::Doubt => {}
            Goal::All(goals) => goals.iter().for_each(|goal| self.goal(program, goal)),
            Goal::Choice(arms, _) => (arms.iter())
                .flat_map(|arm| arm.condition.iter().chain([&arm.body]))
                .for_each(|goal| self.goal(program, goal)),
            Goal::FindAll(_, goal) => self.goal(program, goal),
            Goal::BagOf(_, bag) => self.goal(program, &bag.goal),
            Goal::Catch(catch) => {
                self.goal(program, &catch.goal);
                self.goal(program, &catch.recovery);
            }
            Goal::Meta(site) => self.data(program, site.module, site.term),
            Goal::Loop(site, callee, _) => {
                self.goal(program, &Goal::Call(*site, Target::Predicate(*callee)))
            }
            Goal::Call(site, target) => {
                self.add(*target);
                let specs = match target {
                    Target::Predicate(callee) => program.predicate(*callee).meta.as_deref(),
                    _ => None,
                };
                for (at, arg) in site.term.args().enumerate() {
                    let is_goal = specs.is_some_and(|specs| specs[at] != MetaArg::Plain)
                        || matches!(
                            target,
                            Target::Primitive(Primitive::Call | Primitive::Assert)
                        );
                    if is_goal {
                        self.data(program, site.module, arg);
                    } else {
                        self.named_in(program, site.module, arg);
                    }
                }
            }
        }
    }

    /// A term that is known to be called, perhaps with more arguments.
    fn data(&mut self, program: &Program, module: ModuleId, term: Term) {
        for (name, arity) in term.subterms().filter_map(Term::functor) {
            for arity in arity..=arity + 3 {
                self.add(Target::resolve(program, module, name, arity).0);
            }
        }
    }

    /// Any term may end up as a goal. Only the built-ins with such effects are looked for.
    fn named_in(&mut self, program: &Program, module: ModuleId, term: Term) {
        if term.is_var() {
            return;
        }
        let functors = term.subterms().filter_map(Term::functor);
        for (name, arity) in functors.filter(|(name, _)| *name != NAMES.cons) {
            if name.ends_with("setarg") || name == "nb_linkarg" {
                self.add(Target::resolve(program, module, name, 3).0);
            } else if arity >= 2
                && (builtins::lookup(&name, arity).is_some()
                    || matches!(name.as_str(), "freeze" | "when" | "dif"))
            {
                self.add(Target::resolve(program, module, name, arity).0);
            }
        }
    }
}

#[derive(Debug)]
pub(in crate::fixpoint) struct Graph {
    /// By predicate.
    pub callees: Vec<Vec<PredId>>,
    /// By module.
    pub distant: Vec<Distant>,
}

impl Graph {
    pub(super) fn of(code: &Code) -> Self {
        let program = code.program;
        let reach_of = |id: u32| {
            let mut reach = Reach::default();
            for clause in &code.of(PredId(id)).clauses {
                reach.goal(program, &clause.body);
                for arg in clause.head().args() {
                    reach.named_in(program, clause.source.module, arg);
                }
            }
            reach.callees.sort_unstable();
            reach.callees.dedup();
            (reach.distant, reach.callees)
        };
        let ids = (0..program.predicates.len() as u32).into_par_iter();
        let (own, callees): (Vec<_>, Vec<_>) = ids.with_min_len(256).map(reach_of).unzip();
        Self {
            distant: of_modules(program, &callees, own),
            callees,
        }
    }

    /// By predicate: whether the calls that are spelled out lead from it to one of `targets`,
    /// past predicates that `passes` accepts.
    pub fn leading_to_within(
        &self,
        targets: impl Iterator<Item = PredId>,
        passes: impl Fn(PredId) -> bool,
    ) -> Vec<bool> {
        let callers = callers(&self.callees);
        let mut leads = vec![false; callers.len()];
        let mut pending: Vec<usize> = targets.map(|id| id.0 as usize).collect();
        while let Some(id) = pending.pop() {
            if !std::mem::replace(&mut leads[id], true) {
                pending.extend(
                    callers[id]
                        .iter()
                        .filter(|&&caller| passes(PredId(caller as u32))),
                );
            }
        }
        leads
    }
}

fn callers(callees: &[Vec<PredId>]) -> Vec<Vec<usize>> {
    let mut callers = vec![Vec::new(); callees.len()];
    for (caller, callees) in callees.iter().enumerate() {
        for callee in callees {
            callers[callee.0 as usize].push(caller);
        }
    }
    callers
}

/// `reached` starts as what each predicate does itself.
fn of_modules(
    program: &Program,
    callees: &[Vec<PredId>],
    mut reached: Vec<Distant>,
) -> Vec<Distant> {
    if reached.iter().all(|own| *own == Distant::default()) {
        return vec![Distant::default(); program.modules.len()];
    }
    let callers = callers(callees);
    let mut changed: Vec<usize> = (0..reached.len()).collect();
    while let Some(callee) = changed.pop() {
        for &caller in &callers[callee] {
            let both = reached[caller].with(reached[callee]);
            if std::mem::replace(&mut reached[caller], both) != both {
                changed.push(caller);
            }
        }
    }
    (program.modules.iter())
        .map(|module| {
            let is_real = |id: &&PredId| program.predicate(**id).origin != Origin::Model;
            let visible = module.visible.values().filter(is_real);
            (visible.chain(&module.predicates)).fold(Distant::default(), |all, id| {
                all.with(reached[id.0 as usize])
            })
        })
        .collect()
}
