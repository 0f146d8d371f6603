//! What an unknown goal may call.

use std::sync::{Arc, Mutex};

use index_vec::{IndexVec, index_vec};
use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::Predecessors;
use super::classes::{ClassFlags, ClassId, Classes, Label};
use super::data_names::DataNames;
use super::names::{NameIndex, NameScope, NamedGoal};
use crate::analysis::budgets::{MAX_DISPATCHED_NAMES, MAX_SEARCHED_CLASSES};
use crate::analysis::environment::NAMES;
use crate::locks::locked;
use crate::program::{MAX_MISSING_ARGS, ModuleId, Origin, Place, PredId, Program, Target};
use crate::syntax::NodeId;

/// A goal of the source, or a whole predicate. Unlike a place, it outlasts an edit elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FlowSite {
    pub predicate: PredId,
    /// With the index of its clause.
    pub(super) goal: Option<(u32, NodeId)>,
}

impl FlowSite {
    pub fn whole(predicate: PredId) -> Self {
        Self {
            predicate,
            goal: None,
        }
    }

    pub fn goal(predicate: PredId, clause: u32, node: NodeId) -> Self {
        Self {
            predicate,
            goal: Some((clause, node)),
        }
    }

    pub fn place(self, program: &Program) -> Place {
        let predicate = program.predicate(self.predicate);
        self.goal.map_or(predicate.place, |(clause, node)| {
            predicate.clauses[clause as usize].place_of(node)
        })
    }
}

/// The names that flow into the goals that one goal of the source runs.
#[derive(Clone, Debug, Default)]
pub(crate) struct GoalTargets {
    /// What the names stand for, each with the number of arguments that a call adds, unless
    /// `is_unlisted`.
    pub named: Vec<(NamedGoal, usize)>,
    /// The names are too many for `named`, or a goal may be more than one of them.
    pub is_unlisted: bool,
    /// The predicates that are named, and all that an atom from text may name. Sorted.
    pub predicates: Vec<PredId>,
    /// The modules in which a goal may have any name. Sorted.
    pub opened: Vec<ModuleId>,
    /// A goal that may bring in a name that the source does not hold.
    pub source: Option<FlowSite>,
    /// A name may be made from text, so not every predicate's arguments were followed.
    pub is_from_text: bool,
    /// Names from text may be among the goals, and are taken to be those that occur as data.
    pub is_mixed: bool,
    /// The callers of the clause may add names.
    pub is_exposed: bool,
    /// The modules in which those names are looked up. Sorted.
    pub exposed_homes: Vec<ModuleId>,
    /// A goal may come from outside the project, or name what we do not see.
    pub has_unseen: bool,
}

impl GoalTargets {
    fn add(&mut self, other: &Self) {
        self.named.extend(&other.named);
        self.predicates.extend(&other.predicates);
        self.opened.extend(&other.opened);
        self.exposed_homes.extend(&other.exposed_homes);
        self.source = self.source.or(other.source);
        self.is_unlisted |= other.is_unlisted;
        self.is_from_text |= other.is_from_text;
        self.is_mixed |= other.is_mixed;
        self.is_exposed |= other.is_exposed;
        self.has_unseen |= other.has_unseen;
    }

    fn tidy(&mut self, program: &Program) {
        let predicate_of = |goal: &NamedGoal| match goal.target {
            Target::Predicate(id) => Some(id),
            _ => None,
        };
        let named = self.named.iter().filter_map(|(goal, _)| predicate_of(goal));
        (self.predicates).extend(named.filter(|&id| program.predicate(id).origin != Origin::Model));
        // The list is made of long sorted runs, which a stable sort merges.
        self.predicates.sort();
        self.predicates.dedup();
        for modules in [&mut self.opened, &mut self.exposed_homes] {
            modules.retain(|&id| program.module(id).origin != Origin::Model);
            modules.sort_unstable();
            modules.dedup();
        }
        self.is_unlisted |= self.named.len() > MAX_DISPATCHED_NAMES;
        if self.is_unlisted {
            self.named = Vec::new();
        }
        let key = |(goal, extra): &(NamedGoal, usize)| {
            (*extra, goal.name, goal.arity, predicate_of(goal))
        };
        self.named.sort_by_key(key);
        self.named.dedup_by_key(|own| key(own));
    }
}

/// Finds the targets of goals, and keeps them: many goals lead to the same large classes.
#[derive(Debug)]
pub(super) struct TargetCache {
    /// Whether a class, or one below it, is run as a goal.
    leads_to_goal: IndexVec<ClassId, bool>,
    of_class: Mutex<FxHashMap<ClassId, Arc<GoalTargets>>>,
    below: Mutex<FxHashMap<Vec<ClassId>, Arc<GoalTargets>>>,
}

impl TargetCache {
    pub fn new(classes: &Classes) -> Self {
        let parents = Predecessors::parents(classes, |_| true);
        let mut open: Vec<ClassId> = classes
            .roots()
            .filter(|&id| classes.runs_goals(id))
            .collect();
        let mut leads_to_goal = index_vec![false; classes.len()];
        while let Some(id) = open.pop() {
            if !std::mem::replace(&mut leads_to_goal[id], true) {
                open.extend(parents.of(id));
            }
        }
        Self {
            leads_to_goal,
            of_class: Mutex::default(),
            below: Mutex::default(),
        }
    }
}

pub(super) struct TargetSearch<'a> {
    pub program: &'a Program,
    pub names: &'a NameIndex,
    pub data_names: &'a DataNames,
    pub classes: &'a Classes,
    pub cache: &'a TargetCache,
}

impl TargetSearch<'_> {
    /// Of the classes at and below `roots`.
    pub fn below(&self, roots: impl Iterator<Item = ClassId>) -> Arc<GoalTargets> {
        let mut roots: Vec<ClassId> = roots.map(|id| self.classes.find(id)).collect();
        roots.retain(|&id| self.cache.leads_to_goal[id]);
        roots.sort_unstable();
        roots.dedup();
        if let Some(targets) = locked(&self.cache.below).get(&roots) {
            return Arc::clone(targets);
        }
        let is_shared = |id| self.classes.has(id, ClassFlags::SHARED);
        let is_whole = matches!(roots[..], [only] if is_shared(only));
        let mut targets = GoalTargets::default();
        let (mut open, mut seen) = (roots.clone(), FxHashSet::default());
        while let Some(id) = open.pop() {
            let id = self.classes.find(id);
            if !self.cache.leads_to_goal[id] || !seen.insert(id) {
                continue;
            }
            if !is_whole && is_shared(id) {
                targets.add(&self.below_shared(id));
                continue;
            }
            if self.classes.runs_goals(id) {
                targets.add(&self.of_class(id));
            }
            open.extend(
                self.classes
                    .records(id)
                    .flat_map(|record| self.classes.children(record)),
            );
        }
        targets.tidy(self.program);
        Arc::clone(
            locked(&self.cache.below)
                .entry(roots)
                .or_insert(Arc::new(targets)),
        )
    }

    fn below_shared(&self, id: ClassId) -> Arc<GoalTargets> {
        self.below([id].into_iter())
    }

    fn of_class(&self, id: ClassId) -> Arc<GoalTargets> {
        if let Some(targets) = locked(&self.cache.of_class).get(&id) {
            return Arc::clone(targets);
        }
        let class = self.classes.class(id);
        let scope = NameScope::of(self.classes, class);
        let mut targets = GoalTargets {
            is_exposed: is_exposed(class.flags),
            has_unseen: class
                .flags
                .intersects(ClassFlags::OUTSIDE | ClassFlags::UNRESOLVED),
            ..GoalTargets::default()
        };
        for used in self.classes.records(id) {
            targets.is_unlisted |= matches!(used.label, Label::Parsed | Label::Searched);
            match used.label {
                Label::Called | Label::Parsed => {
                    self.add_calls(id, &scope, used.arity.into(), &mut targets)
                }
                Label::Searched => self.add_names_within(id, &scope, &mut targets),
                _ => {}
            }
        }
        if targets.is_exposed {
            targets.exposed_homes.extend(&scope.homes);
        }
        targets.tidy(self.program);
        let targets = Arc::new(targets);
        locked(&self.cache.of_class).insert(id, Arc::clone(&targets));
        targets
    }

    fn add_calls(&self, id: ClassId, scope: &NameScope, extra: usize, targets: &mut GoalTargets) {
        let program = self.program;
        if scope.is_open {
            targets.opened.extend(&scope.homes);
        } else {
            targets.is_from_text |= scope.is_text;
            targets.is_mixed |= scope.is_mixed;
            for &home in &scope.homes {
                (targets.predicates).extend(scope.unfollowed(
                    program,
                    self.data_names,
                    home,
                    extra,
                ));
            }
        }
        if scope.is_open || scope.is_text || scope.is_mixed {
            targets.source = self.classes.source_of(self.classes.class(id));
            targets.is_unlisted = true;
        }
        if scope.is_open && !scope.is_anywhere {
            return;
        }
        for (name, record) in self.classes.functors(id) {
            if (name, record.arity) != (NAMES.colon, 2) {
                let mut goals =
                    self.names
                        .goals(program, scope, (name, record.arity.into()), extra);
                targets.has_unseen |= goals.is_empty();
                // Among so many names, most are those of another module's predicate only by chance.
                if scope.is_mixed {
                    goals.retain(|goal| match goal.target {
                        Target::Predicate(id) => {
                            self.data_names.is_named(id) || scope.homes.contains(&goal.module)
                        }
                        _ => false,
                    });
                }
                targets
                    .named
                    .extend(goals.into_iter().map(|goal| (goal, extra)));
            }
        }
    }

    fn add_names_within(&self, id: ClassId, scope: &NameScope, targets: &mut GoalTargets) {
        let program = self.program;
        let Some(parts) = self.classes.parts(&[id], MAX_SEARCHED_CLASSES) else {
            for &home in &scope.homes {
                (targets.predicates).extend(self.data_names.predicates(
                    program,
                    home,
                    0..=MAX_MISSING_ARGS,
                ));
            }
            return;
        };
        for id in parts {
            let class = self.classes.class(id);
            targets.is_exposed |= is_exposed(class.flags);
            let is_anywhere = scope.is_anywhere || NameScope::of(self.classes, class).is_anywhere;
            for (name, record) in self.classes.functors(id) {
                let own = usize::from(record.arity);
                targets
                    .predicates
                    .extend(self.names.named(program, name).filter(|&id| {
                        let arity = program.predicate(id).arity;
                        let is_seen = |&home| program.resolve(home, name, arity) == Some(id);
                        (own..=own + MAX_MISSING_ARGS).contains(&arity)
                            && (is_anywhere || scope.homes.iter().any(is_seen))
                    }));
            }
        }
    }
}

fn is_exposed(flags: ClassFlags) -> bool {
    flags & (ClassFlags::EXPOSED | ClassFlags::SHARED) == ClassFlags::EXPOSED
}
