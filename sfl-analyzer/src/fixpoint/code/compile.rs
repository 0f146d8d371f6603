//! Clause bodies to goals.

use smallvec::SmallVec;

use super::{Arm, Bag, Catch, ClauseCode, Goal, PredicateCode, Site, Target, variables_of};
use crate::builtins::Primitive;
use crate::fixpoint::rules::NAMES;
use crate::program::{Clause, ModuleId, Neck, PredId, Program};
use crate::syntax::{Kind, Term};

pub(super) fn compile_predicate(
    program: &Program,
    id: PredId,
    with_sites: bool,
) -> PredicateCode<'_> {
    let predicate = program.predicate(id);
    let mut selects_by = vec![false; predicate.arity];
    let clauses = predicate.clauses.iter().map(|clause| {
        let head = clause.tree.term(clause.head);
        for (selects, arg) in selects_by.iter_mut().zip(head.args()) {
            *selects |= !matches!(arg.kind(), Kind::Var(_));
        }
        let mut compiler = Compiler::new(program, clause.module);
        compiler.last_use.resize(clause.tree.var_names().len(), 0);
        compiler.sites = with_sites.then(Vec::new);
        compiler.transparent = predicate.transparent && predicate.meta.is_none();
        ClauseCode {
            source: clause,
            body: compiler.clause_body(clause),
            last_use: compiler.last_use,
            sites: compiler.sites.unwrap_or_default(),
        }
    });
    PredicateCode {
        clauses: clauses.collect(),
        selects_by,
    }
}

/// A control construct that was put together while a clause runs.
pub(in crate::fixpoint) fn compile_goal<'t>(
    program: &Program,
    module: ModuleId,
    primitive: Primitive,
    goal: Term<'t>,
) -> Goal<'t> {
    Compiler::new(program, module).primitive(primitive, goal)
}

struct Compiler<'a, 'p> {
    program: &'a Program,
    module: ModuleId,
    /// Goals that are arguments run in the caller's module, which is not known yet.
    transparent: bool,
    position: u32,
    last_use: SmallVec<[u32; 6]>,
    sites: Option<Vec<Term<'p>>>,
}

impl<'a, 'p> Compiler<'a, 'p> {
    fn new(program: &'a Program, module: ModuleId) -> Self {
        Self {
            program,
            module,
            transparent: false,
            position: 0,
            last_use: SmallVec::new(),
            sites: None,
        }
    }

    fn clause_body(&mut self, clause: &'p Clause) -> Goal<'p> {
        let mut goals = Vec::new();
        if let Neck::Subsume { guard } = clause.neck {
            let guard = guard.map(|guard| clause.tree.term(guard));
            if let Some(guard) = guard {
                self.conjuncts(guard, false, &mut goals);
            }
            // SWI-Prolog moves an equation of a guard into the head, where it binds nothing.
            let binds = guard.is_some_and(|guard| guard.subterms().any(|part| part.is("=", 2)));
            goals.extend(binds.then_some(Goal::Doubt).into_iter().chain([Goal::Commit]));
        }
        if let Some(body) = clause.body {
            self.conjuncts(clause.tree.term(body), true, &mut goals);
        }
        Goal::All(goals)
    }

    fn conjuncts(&mut self, body: Term<'p>, commits: bool, goals: &mut Vec<Goal<'p>>) {
        let mut pending: SmallVec<[Term; 4]> = smallvec::smallvec![body];
        while let Some(term) = pending.pop() {
            if term.functor() == Some((NAMES.comma, 2)) {
                pending.extend([term.arg(1), term.arg(0)]);
                continue;
            }
            if commits && term.is("!", 0) {
                goals.push(Goal::Commit);
                if self.sites.is_none() {
                    continue;
                }
            }
            goals.push(self.goal(term));
        }
    }

    /// Gives `term` the next position.
    fn site(&mut self, term: Term<'p>) -> Site<'p> {
        self.position += 1;
        for var in variables_of(term) {
            if let Some(last) = self.last_use.get_mut(var as usize) {
                *last = self.position;
            }
        }
        if let Some(sites) = &mut self.sites {
            sites.push(term);
        }
        Site {
            term,
            module: self.module,
            position: self.position,
        }
    }

    fn goal(&mut self, term: Term<'p>) -> Goal<'p> {
        let Some((name, arity)) = term.functor() else {
            return Goal::Meta(self.site(term));
        };
        let (target, builtin) = Target::resolve(self.program, self.module, name, arity);
        let goal = self.targeted(target, term);
        match builtin {
            None => goal,
            Some(builtin) => {
                let arms = vec![plain(goal), plain(self.targeted(builtin, term))];
                Goal::Choice(arms, self.position)
            }
        }
    }

    fn targeted(&mut self, target: Target, term: Term<'p>) -> Goal<'p> {
        if let Target::Primitive(primitive) = target {
            return self.primitive(primitive, term);
        }
        Goal::Call(self.site(term), target)
    }

    /// A goal that is an argument of a meta-predicate.
    fn argument(&mut self, term: Term<'p>) -> Goal<'p> {
        if self.transparent {
            Goal::Meta(self.site(term))
        } else {
            self.goal(term)
        }
    }

    fn primitive(&mut self, primitive: Primitive, term: Term<'p>) -> Goal<'p> {
        match primitive {
            Primitive::And => {
                let mut goals = Vec::new();
                self.conjuncts(term, false, &mut goals);
                Goal::All(goals)
            }
            Primitive::Or | Primitive::IfThen | Primitive::SoftIfThen => self.choice(term),
            Primitive::Not => self.negation(term),
            Primitive::Call if term.arity() == 1 => self.argument(term.arg(0)),
            Primitive::Exists => self.argument(term.arg(1)),
            Primitive::Once => self.argument(term.arg(0)),
            Primitive::Ignore => {
                let tried = guarded(self.argument(term.arg(0)), Goal::True);
                Goal::Choice(vec![tried, plain(Goal::True)], self.position)
            }
            Primitive::Forall => {
                let (generator, test) = (self.argument(term.arg(0)), self.argument(term.arg(1)));
                self.not(Goal::All(vec![generator, self.not(test)]))
            }
            Primitive::Catch => Goal::Catch(Box::new(Catch {
                goal: self.argument(term.arg(0)),
                catcher: self.site(term.arg(1)),
                recovery: self.argument(term.arg(2)),
                end: self.position,
            })),
            Primitive::Findall => {
                let goal = Box::new(self.argument(term.arg(1)));
                Goal::FindAll(self.site(term), goal)
            }
            Primitive::Bagof => {
                let bag = Box::new(self.bag(term));
                Goal::BagOf(self.site(term), bag)
            }
            Primitive::Qualified => self.qualified(term),
            _ => Goal::Call(self.site(term), Target::Primitive(primitive)),
        }
    }

    fn choice(&mut self, mut term: Term<'p>) -> Goal<'p> {
        let mut arms = Vec::new();
        while term.is(";", 2) || term.is("|", 2) {
            arms.push(self.arm(term.arg(0)));
            term = term.arg(1);
        }
        arms.push(self.arm(term));
        Goal::Choice(arms, self.position)
    }

    fn arm(&mut self, term: Term<'p>) -> Arm<'p> {
        if term.is("->", 2) || term.is("*->", 2) {
            guarded(self.goal(term.arg(0)), self.goal(term.arg(1)))
        } else {
            plain(self.goal(term))
        }
    }

    fn negation(&mut self, term: Term<'p>) -> Goal<'p> {
        let inner = term.arg(0);
        // As a test of its own, it can stand in a guard.
        let opposite = match self.goal(inner) {
            Goal::Call(site, Target::Primitive(Primitive::Var)) => (site, Primitive::Nonvar),
            Goal::Call(site, Target::Primitive(Primitive::Nonvar)) => (site, Primitive::Var),
            goal => return self.not(goal),
        };
        if let Some(last) = self.sites.as_mut().and_then(|sites| sites.last_mut()) {
            *last = term;
        }
        Goal::Call(opposite.0, Target::Primitive(opposite.1))
    }

    fn not(&self, goal: Goal<'p>) -> Goal<'p> {
        Goal::Choice(
            vec![guarded(goal, Goal::Fail), plain(Goal::True)],
            self.position,
        )
    }

    fn qualified(&mut self, term: Term<'p>) -> Goal<'p> {
        let named = match term.arg(0).kind() {
            Kind::Atom(name) => self.program.module_named(self.module, name),
            _ => None,
        };
        let Some(module) = named else {
            return Goal::Meta(self.site(term));
        };
        let outer = std::mem::replace(&mut self.module, module);
        let goal = self.goal(term.arg(1));
        self.module = outer;
        goal
    }

    fn bag(&mut self, term: Term<'p>) -> Bag<'p> {
        let mut local = vec![term.arg(0)];
        let mut inner = term.arg(1);
        while inner.is("^", 2) {
            local.push(inner.arg(0));
            inner = inner.arg(1);
        }
        let mut bound: Vec<u32> = local.iter().flat_map(|&term| variables_of(term)).collect();
        bound.sort_unstable();
        let mut witnesses: Vec<u32> = variables_of(inner).collect();
        witnesses.sort_unstable();
        witnesses.dedup();
        witnesses.retain(|var| bound.binary_search(var).is_err());
        let hides_more = inner.functor().is_none()
            || inner.is(":", 2)
            || inner.subterms().any(|part| part.is("^", 2));
        Bag {
            goal: self.argument(inner),
            witnesses,
            local: (!hides_more).then_some(local),
        }
    }
}

fn plain(body: Goal<'_>) -> Arm<'_> {
    Arm {
        condition: None,
        body,
    }
}

fn guarded<'p>(condition: Goal<'p>, body: Goal<'p>) -> Arm<'p> {
    Arm {
        condition: Some(condition),
        body,
    }
}
