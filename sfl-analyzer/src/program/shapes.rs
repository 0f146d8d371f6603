//! What a term can look like after some goals have succeeded, found without running any.
//!
//! This is bounded resolution on the pure part of a program. A goal that is not pure, not known
//! or past the bounds is left unsolved, and cuts and negations are ignored. That only loses
//! constraints, so whatever a run can make of the term is an instance of one of the answers.

use crate::program::form::Construct;
use crate::program::terms::{atom, shape};
use crate::program::{Clause, Key, ModuleId};
use crate::syntax::{Atom, Kind, NodeId, Term, Tree};

/// The alternatives that one search tries.
const MAX_STEPS: usize = 600;
/// How deep calls are followed.
const MAX_DEPTH: usize = 4;
/// A predicate with more clauses, or a list with more members, is not looked into.
const MAX_ALTERNATIVES: usize = 256;
/// The nodes that one walk visits. Without the occurs check, a term may be cyclic.
const MAX_NODES: usize = 4096;
const MAX_NESTING: usize = 128;

/// The clauses that a goal runs, given the module of its clause and its own qualifier. `None` if
/// they are not all known.
pub(crate) type Definitions<'d, 'a> =
    &'d dyn Fn(ModuleId, Option<Atom>, Key) -> Option<Vec<&'a Clause>>;

/// What a search is to find out. It splits into cases only for that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Focus {
    /// The wanted terms are clauses or lists of clauses, and the names of their heads matter.
    Heads,
    Everything,
}

/// One form that the wanted terms can have. A variable in it stands for any term.
#[derive(Debug, Default)]
pub(crate) struct Shape {
    pub tree: Tree,
    pub terms: Vec<NodeId>,
    /// The goals that must succeed too, each with its clause's module and its qualifier.
    pub unsolved: Vec<(ModuleId, Option<Atom>, NodeId)>,
    /// Some part was too large, and has become a variable.
    pub is_cut_short: bool,
}

impl Shape {
    pub fn term(&self, index: usize) -> Term<'_> {
        self.tree.term(self.terms[index])
    }

    pub fn unsolved_goals(&self) -> impl Iterator<Item = Term<'_>> {
        self.unsolved.iter().map(|goal| self.tree.term(goal.2))
    }

    /// Its other terms once the first is unified with `given`, and whether that binds a variable
    /// of `given`. `None` if they clash.
    pub fn applied_to(&self, given: Term<'_>) -> Option<(Self, bool)> {
        let mut heap = Bindings::default();
        let given = heap.rename(given);
        let own_vars = heap.slots.len();
        let first = heap.rename(self.term(0));
        heap.unify(first, given).then_some(())?;
        let terms = self.terms[1..]
            .iter()
            .map(|&id| first.beside(self.tree.term(id)));
        let binds = heap.slots[..own_vars].iter().any(Option::is_some);
        Some((heap.copy(&terms.collect::<Vec<_>>(), &[]), binds))
    }
}

/// The forms of `wanted` after `goals`. All are parts of one clause, whose module is `module`.
pub(crate) fn shapes<'a>(
    wanted: &[Term<'a>],
    goals: &[Term<'a>],
    module: ModuleId,
    focus: Focus,
    definitions: Definitions<'_, 'a>,
) -> Vec<Shape> {
    let mut heap = Bindings::default();
    let Some(&first) = wanted.first() else {
        return Vec::new();
    };
    let first = heap.rename(first);
    let goal = |&term| PendingGoal {
        goal: first.beside(term),
        module,
        qualifier: None,
        depth: 0,
    };
    let mut search = ShapeSearch {
        heap,
        wanted: wanted.iter().map(|&term| first.beside(term)).collect(),
        focus,
        definitions,
        steps: 0,
        found: Vec::new(),
    };
    search.solve(goals.iter().map(goal).collect(), Vec::new());
    search.found
}

/// A term of the source, whose variables are the slots from `base` on.
#[derive(Clone, Copy)]
struct Renamed<'a> {
    term: Term<'a>,
    base: usize,
}

impl<'a> Renamed<'a> {
    /// Another term of the same clause.
    fn beside(self, term: Term<'a>) -> Self {
        Self { term, ..self }
    }

    fn arg(self, index: usize) -> Self {
        self.beside(self.term.arg(index))
    }

    fn args(self) -> impl Iterator<Item = Self> {
        self.term.args().map(move |term| self.beside(term))
    }

    fn slot(self) -> Option<usize> {
        match self.term.kind() {
            Kind::Var(var) => Some(self.base + var as usize),
            _ => None,
        }
    }
}

#[derive(Default)]
struct Bindings<'a> {
    slots: Vec<Option<Renamed<'a>>>,
    trail: Vec<usize>,
}

impl<'a> Bindings<'a> {
    fn rename(&mut self, term: Term<'a>) -> Renamed<'a> {
        let base = self.slots.len();
        self.slots
            .resize(base + term.tree().var_names().len(), None);
        Renamed { term, base }
    }

    fn value(&self, mut term: Renamed<'a>) -> Renamed<'a> {
        while let Some(bound) = term.slot().and_then(|slot| self.slots[slot]) {
            term = bound;
        }
        term
    }

    fn undo(&mut self, mark: usize) {
        for slot in self.trail.drain(mark..) {
            self.slots[slot] = None;
        }
    }

    /// Of two variables the younger is bound. Quoted text may be a list or an atom, so it clashes
    /// with nothing.
    fn unify(&mut self, left: Renamed<'a>, right: Renamed<'a>) -> bool {
        let mut pending = vec![(left, right)];
        for _ in 0..MAX_NODES {
            let Some((left, right)) = pending.pop() else {
                break;
            };
            let (mut left, mut right) = (self.value(left), self.value(right));
            if left.slot() < right.slot() {
                (left, right) = (right, left);
            }
            match (left.slot(), left.term.kind(), right.term.kind()) {
                (Some(slot), ..) if right.slot() == Some(slot) => {}
                (Some(slot), ..) => {
                    self.slots[slot] = Some(right);
                    self.trail.push(slot);
                }
                (_, Kind::Text(_), _) | (_, _, Kind::Text(_)) => {}
                (_, one, other) if one == other && left.term.arity() == right.term.arity() => {
                    pending.extend(left.args().zip(right.args()));
                }
                _ => return false,
            }
        }
        true
    }

    /// The unbound variables in `terms`, below the arguments that `enters` accepts.
    fn variables(&self, terms: &[Renamed<'a>], enters: fn(Term<'_>, usize) -> bool) -> Vec<usize> {
        let (mut pending, mut found) = (terms.to_vec(), Vec::new());
        for _ in 0..MAX_NODES {
            let Some(next) = pending.pop() else { break };
            let next = self.value(next);
            found.extend(next.slot());
            let args = next.args().enumerate();
            let args = args.filter(|(at, arg)| !arg.term.is_ground() && enters(next.term, *at));
            pending.extend(args.map(|(_, arg)| arg));
        }
        found
    }

    /// The members of a list whose end is known.
    fn members(&self, list: Renamed<'a>) -> Option<Vec<Renamed<'a>>> {
        let (mut rest, mut members) = (self.value(list), Vec::new());
        while rest.term.is("[|]", 2) && members.len() < MAX_ALTERNATIVES {
            members.push(rest.arg(0));
            rest = self.value(rest.arg(1));
        }
        rest.term.is("[]", 0).then_some(members)
    }

    fn copy(&self, terms: &[Renamed<'a>], goals: &[PendingGoal<'a>]) -> Shape {
        let mut copier = ShapeCopier {
            heap: self,
            shape: Shape::default(),
            vars: Default::default(),
            nodes: 0,
        };
        let terms = terms.iter().map(|&term| copier.copy(term, 0)).collect();
        let unsolved = goals.iter();
        let unsolved = unsolved.map(|it| (it.module, it.qualifier, copier.copy(it.goal, 0)));
        let unsolved = unsolved.collect();
        Shape {
            terms,
            unsolved,
            ..copier.shape
        }
    }
}

struct ShapeCopier<'h, 'a> {
    heap: &'h Bindings<'a>,
    shape: Shape,
    vars: rustc_hash::FxHashMap<usize, u32>,
    nodes: usize,
}

impl<'a> ShapeCopier<'_, 'a> {
    fn copy(&mut self, term: Renamed<'a>, depth: usize) -> NodeId {
        let value = self.heap.value(term);
        let (span, name) = (value.term.span(), super::builder::NAMES.anonymous);
        self.nodes += 1;
        let tree = &mut self.shape.tree;
        let kind = match (value.slot(), value.term.kind()) {
            (Some(slot), _) => {
                Kind::Var(*self.vars.entry(slot).or_insert_with(|| tree.new_var(name)))
            }
            (_, Kind::Compound(_)) if depth > MAX_NESTING || self.nodes > MAX_NODES => {
                self.shape.is_cut_short = true;
                Kind::Var(tree.new_var(name))
            }
            (_, Kind::Compound(name)) => {
                let args: Vec<_> = value.args().map(|arg| self.copy(arg, depth + 1)).collect();
                return self.shape.tree.compound(name, &args, span);
            }
            (_, leaf) => leaf,
        };
        tree.leaf(kind, span)
    }
}

#[derive(Clone, Copy)]
struct PendingGoal<'a> {
    goal: Renamed<'a>,
    module: ModuleId,
    qualifier: Option<Atom>,
    depth: usize,
}

impl PendingGoal<'_> {
    fn part(self, index: usize) -> Self {
        Self {
            goal: self.goal.arg(index),
            ..self
        }
    }
}

/// One way for a goal to succeed.
enum Alternative<'a> {
    Branch(PendingGoal<'a>),
    Equal(Renamed<'a>, Renamed<'a>),
    Clause(&'a Clause),
}

struct ShapeSearch<'d, 'a> {
    heap: Bindings<'a>,
    wanted: Vec<Renamed<'a>>,
    focus: Focus,
    definitions: Definitions<'d, 'a>,
    steps: usize,
    found: Vec<Shape>,
}

impl<'a> ShapeSearch<'_, 'a> {
    /// `waiting` are goals that [`Self::simplify`] has left.
    fn solve(&mut self, new: Vec<PendingGoal<'a>>, mut waiting: Vec<PendingGoal<'a>>) {
        if !self.simplify(new, &mut waiting) {
            return;
        }
        let Some((at, alternatives)) = self.choose(&waiting) else {
            return self.found.push(self.heap.copy(&self.wanted, &waiting));
        };
        let chosen = waiting.remove(at);
        for alternative in alternatives {
            self.steps += 1;
            let mark = self.heap.trail.len();
            let goals = match alternative {
                Alternative::Branch(goal) => Some(vec![goal]),
                Alternative::Equal(left, right) => self.heap.unify(left, right).then(Vec::new),
                Alternative::Clause(clause) => {
                    let head = self.heap.rename(clause.tree.term(clause.head));
                    let goals = clause.goals().map(|goal| PendingGoal {
                        goal: head.beside(goal),
                        module: clause.module,
                        qualifier: None,
                        depth: chosen.depth + 1,
                    });
                    let mut pairs = head.args().zip(chosen.goal.args());
                    pairs
                        .all(|(own, given)| self.heap.unify(own, given))
                        .then(|| goals.collect())
                }
            };
            if let Some(goals) = goals {
                self.solve(goals, waiting.clone());
            }
            self.heap.undo(mark);
        }
    }

    /// Solves the goals that have at most one answer. Says whether all of those have one.
    fn simplify(
        &mut self,
        mut new: Vec<PendingGoal<'a>>,
        waiting: &mut Vec<PendingGoal<'a>>,
    ) -> bool {
        new.reverse();
        while let Some(next) = new.pop() {
            let goal = next.goal;
            match Construct::of(goal.term) {
                Some(Construct::Not | Construct::Forall) => continue,
                Some(Construct::Qualified) if atom(goal.term.arg(0)).is_some() => {
                    let qualifier = atom(goal.term.arg(0));
                    new.push(PendingGoal {
                        qualifier,
                        ..next.part(1)
                    });
                    continue;
                }
                Some(inner)
                    if inner.is_sequence()
                        || matches!(inner, Construct::Once | Construct::Call) =>
                {
                    new.extend(inner.parts().iter().rev().map(|&at| next.part(at)));
                    continue;
                }
                _ => {}
            }
            match shape(goal.term).unwrap_or_default() {
                ("true" | "!", 0) => {}
                ("fail" | "false", 0) | ("throw", 1) => return false,
                ("=" | "==", 2) => {
                    if !self.heap.unify(goal.arg(0), goal.arg(1)) {
                        return false;
                    }
                }
                // The general term stays as it is, so a copy of it is unified.
                ("subsumes_term", 2) => {
                    let general = self.heap.rename(goal.term.arg(0));
                    if !self.heap.unify(general, goal.arg(1)) {
                        return false;
                    }
                }
                _ => waiting.push(next),
            }
        }
        true
    }

    /// A goal that is worth solving, with its alternatives.
    fn choose(&self, goals: &[PendingGoal<'a>]) -> Option<(usize, Vec<Alternative<'a>>)> {
        if self.steps > MAX_STEPS {
            return None;
        }
        let open = self.heap.variables(&self.wanted, leads_to_head);
        goals.iter().enumerate().find_map(|(at, &goal)| {
            let alternatives = self.alternatives(goal)?;
            let is_worth_it = alternatives.len() <= 1
                || self.focus == Focus::Everything
                || (self.heap.variables(&[goal.goal], |_, _| true).iter())
                    .any(|it| open.contains(it));
            is_worth_it.then_some((at, alternatives))
        })
    }

    fn alternatives(&self, pending: PendingGoal<'a>) -> Option<Vec<Alternative<'a>>> {
        let goal = pending.goal;
        let key = goal.term.functor()?;
        if Construct::of(goal.term) == Some(Construct::Or) {
            return Some(
                [0, 1]
                    .map(|at| Alternative::Branch(pending.part(at)))
                    .into(),
            );
        }
        match (self.definitions)(pending.module, pending.qualifier, key) {
            Some(clauses) => (pending.depth < MAX_DEPTH && clauses.len() <= MAX_ALTERNATIVES)
                .then(|| clauses.into_iter().map(Alternative::Clause).collect()),
            None if matches!((key.0.as_str(), key.1), ("member" | "memberchk", 2)) => {
                let members = self.heap.members(goal.arg(1))?.into_iter();
                Some(
                    members
                        .map(|it| Alternative::Equal(goal.arg(0), it))
                        .collect(),
                )
            }
            None => None,
        }
    }
}

/// Whether the argument at `index` lies on the way from a list of clauses to one of their heads.
fn leads_to_head(term: Term<'_>, index: usize) -> bool {
    match shape(term) {
        Some(("[|]" | ":", 2)) => true,
        Some((":-" | "?-" | "-->" | "=>" | "?=>", 1 | 2)) => index == 0,
        _ => false,
    }
}
