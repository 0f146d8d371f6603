//! Clause bodies to goals.

use smallvec::SmallVec;

use super::loops::{self, Round};
use super::{
    Arm, Bag, Catch, ClauseCode, Goal, LoopCall, PredicateCode, Site, Target, variables_of,
};
use crate::analysis::budgets::MAX_CONTROL_NESTING;
use crate::analysis::environment::NAMES;
use crate::analysis::settings::Points;
use crate::builtins::Primitive;
use crate::program::{Clause, ModuleId, Neck, PredId, Program};
use crate::syntax::{Atom, Kind, Term};

pub(super) fn compile_predicate<'p>(
    program: &'p Program,
    id: PredId,
    points: &Points,
) -> PredicateCode<'p> {
    let predicate = program.predicate(id);
    let (mut code, takes_arguments) = compile_clauses(program, id, points, &[]);
    if takes_arguments && let Some((walk, rounds)) = loops::recognise(predicate) {
        code = compile_clauses(program, id, points, &rounds).0;

        code.walk = Some(walk).filter(|_| has_usual_meanings(program, id));
    }
    code
}

/// Whether the goals by which a loop is recognised mean what they usually do.
fn has_usual_meanings(program: &Program, id: PredId) -> bool {
    let predicate = program.predicate(id);
    let names = ["is", "succ", "<", ">", "=<", ">=", "=:=", "==", "="].map(|name| (name, 2));
    predicate.clauses.iter().all(|clause| {
        let resolve = |name: Atom, arity| program.resolve(clause.module, name, arity);
        resolve(predicate.name, predicate.arity) == Some(id)
            && !predicate.redefines_builtin
            && (names.iter().chain(&[("arg", 3)]))
                .all(|&(name, arity)| resolve(name.into(), arity).is_none())
    })
}

/// Also says whether a clause calls `arg/3`.
fn compile_clauses<'p>(
    program: &'p Program,
    id: PredId,
    points: &Points,
    rounds: &[Round],
) -> (PredicateCode<'p>, bool) {
    let predicate = program.predicate(id);
    let mut selects_by = vec![false; predicate.arity];
    let mut takes_arguments = false;
    let clauses = predicate.clauses.iter().enumerate().map(|(at, clause)| {
        let head = clause.tree.term(clause.head);
        for (selects, arg) in selects_by.iter_mut().zip(head.args()) {
            *selects |= !arg.is_var();
        }
        let mut compiler = Compiler::new(program, clause.module);
        compiler.last_use.resize(clause.tree.var_names().len(), 0);
        compiler.sites = points.cover(clause).then(Vec::new);
        compiler.transparent = predicate.inherits_module();
        compiler.rounds = rounds.iter().filter(|round| round.clause == at).collect();
        let body = compiler.clause_body(clause);
        takes_arguments |= compiler.takes_arguments;
        ClauseCode {
            source: clause,
            body,
            last_use: compiler.last_use,
            placed_early: compiler.placed_early,
            sites: compiler.sites,
        }
    });
    let code = PredicateCode {
        clauses: clauses.collect(),
        selects_by,
        walk: None,
    };
    (code, takes_arguments)
}

/// A control construct that was put together while a clause runs.
pub(crate) fn compile_goal<'t>(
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
    placed_early: Vec<u32>,
    is_in_argument: bool,
    sites: Option<Vec<Term<'p>>>,
    nesting: u32,
    /// Pairs of variables of which, on every way here, the second is the arity of the first.
    arities: Vec<(Kind, Kind)>,
    rounds: Vec<&'a Round>,
    takes_arguments: bool,
}

impl<'a, 'p> Compiler<'a, 'p> {
    fn new(program: &'a Program, module: ModuleId) -> Self {
        Self {
            program,
            module,
            transparent: false,
            position: 0,
            last_use: SmallVec::new(),
            placed_early: Vec::new(),
            is_in_argument: false,
            sites: None,
            nesting: 0,
            arities: Vec::new(),
            rounds: Vec::new(),
            takes_arguments: false,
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
            goals.extend(
                binds
                    .then_some(Goal::MayFail)
                    .into_iter()
                    .chain([Goal::Commit]),
            );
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

    fn keep_alive(&mut self, term: Term<'p>) {
        for var in variables_of(term) {
            if let Some(last) = self.last_use.get_mut(var as usize) {
                *last = self.position;
            }
        }
    }

    /// Gives `term` the next position.
    fn site(&mut self, term: Term<'p>) -> Site<'p> {
        self.position += 1;
        if self.is_in_argument {
            let compounds = term.args().filter(|arg| !arg.is_var());
            self.placed_early.extend(compounds.flat_map(variables_of));
        }
        self.keep_alive(term);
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
        let Some((name, arity)) = term
            .functor()
            .filter(|_| self.nesting < MAX_CONTROL_NESTING)
        else {
            return Goal::Meta(self.site(term));
        };
        let (target, builtin) = Target::resolve(self.program, self.module, name, arity);
        let goal = self.targeted(target, term);
        match builtin {
            None => goal,
            Some(builtin) => {
                let arms = vec![plain(goal), plain(self.targeted(builtin, term))];
                self.arities.clear();
                Goal::Choice(arms, self.position)
            }
        }
    }

    fn targeted(&mut self, target: Target, term: Term<'p>) -> Goal<'p> {
        match target {
            Target::Primitive(primitive) => {
                let known = self.arities.len();
                self.nesting += 1;
                let goal = self.primitive(primitive, term);
                self.nesting -= 1;
                self.takes_arguments |= primitive == Primitive::Arg;
                match primitive {
                    Primitive::Functor => {
                        self.arities.push((term.arg(0).kind(), term.arg(2).kind()))
                    }
                    Primitive::And => {}
                    _ => self.arities.truncate(known),
                }
                goal
            }
            Target::Predicate(callee) if !self.arities.is_empty() || !self.rounds.is_empty() => {
                self.loop_call(callee, term)
            }
            _ => Goal::Call(self.site(term), target),
        }
    }

    fn loop_call(&mut self, callee: PredId, term: Term<'p>) -> Goal<'p> {
        let site = self.site(term);
        let mut call = LoopCall::default();
        let position = |kind: Kind| {
            term.args()
                .position(|arg| matches!(kind, Kind::Var(_)) && arg.kind() == kind)
        };
        let latest = self.arities.iter().rev().take(term.arity());
        call.arities
            .extend(latest.filter_map(|&(whole, arity)| position(whole).zip(position(arity))));
        let rounds = self.rounds.iter().filter(|round| round.call == term.id());
        call.taken.extend(rounds.flat_map(|round| &round.taken));
        for &(_, argument) in &call.taken {
            self.keep_alive(term.tree().term(argument));
        }
        if call.arities.is_empty() && call.taken.is_empty() {
            return Goal::Call(site, Target::Predicate(callee));
        }
        Goal::Loop(site, callee, Box::new(call))
    }

    /// A goal that is an argument of a meta-predicate.
    fn argument(&mut self, term: Term<'p>) -> Goal<'p> {
        if self.transparent {
            return Goal::Meta(self.site(term));
        }
        let outer = std::mem::replace(&mut self.is_in_argument, true);
        let goal = self.goal(term);
        self.is_in_argument = outer;
        goal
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
                catcher: {
                    self.arities.clear();
                    self.site(term.arg(1))
                },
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
        let known = self.arities.len();
        let arm = if term.is("->", 2) || term.is("*->", 2) {
            guarded(self.goal(term.arg(0)), self.goal(term.arg(1)))
        } else {
            plain(self.goal(term))
        };
        self.arities.truncate(known);
        arm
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
