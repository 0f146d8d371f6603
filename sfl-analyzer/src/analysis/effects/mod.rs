//! What a predicate may do beside binding its arguments.
//!
//! In go the clauses. `graph` finds the calls that they spell out, and `references` all else that
//! they name. From those, `islands` divides the project into parts that cannot affect each other.
//! For one island, `flow` finds which names reach each unknown goal and which terms a change in
//! place reaches, and `database` the dynamic predicates whose facts are all written out. None of it
//! is built for a program that has no use for it.
//!
//! The solver finds the [`Effects`] of each context as it goes. After an edit, `comparison` says for
//! which predicates any of this has changed.

mod comparison;
mod database;
mod flow;
mod graph;
mod ground_writes;
mod islands;
pub(crate) mod markers;
mod overwritten;
mod references;

use std::sync::{Arc, OnceLock};

pub(crate) use comparison::ChangedEffects;
pub(crate) use flow::{Changeable, Changes, Flow, FlowSite, GoalTargets, PredicateChanges};
pub(crate) use graph::{CallLists, Reachable, StaticGraph, leading_to};
use index_vec::IndexVec;
pub(crate) use islands::{IslandId, IslandScope, Islands};

use self::overwritten::overwritten_globals;
use self::references::{ReferenceIndex, References};
use crate::analysis::ir::Code;
use crate::program::{EntryKind, ModuleId, Origin, PredId, Procedure, Program};
use crate::syntax::Atom;

const WRITING_BUILT_INS: [&str; 3] = ["setarg", "nb_setarg", "nb_linkarg"];

/// Whether only an unbound variable that the built-in writes stays in the term after backtracking.
/// `nb_setarg/3` duplicates any other value, and `setarg/3` is undone.
pub(crate) fn links_only_a_variable(name: Atom, arity: usize) -> bool {
    arity == 3 && matches!(name.as_str(), "setarg" | "nb_setarg")
}

/// What may have been written into terms.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Mutation {
    #[default]
    None,
    /// Only ground terms, so what was ground still is.
    Ground,
    Any,
}

/// What a call does whether it succeeds or not.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effects {
    /// It calls a goal that is not known, and that may have come from a caller.
    pub loses_goal: bool,
    /// It puts a term in the store, from where it may be called later.
    pub stores: bool,
    /// What it writes into terms. Even `setarg/3` may outlast backtracking, so no change is undone.
    pub writes: Mutation,
    /// It writes an unbound variable into a term for good.
    pub links: bool,
    /// For a loop: a bit for each term of which a round may leave its argument with variables.
    pub left_open: u32,
}

impl Effects {
    pub fn add(&mut self, other: Self) {
        self.loses_goal |= other.loses_goal;
        self.stores |= other.stores;
        self.links |= other.links;
        self.left_open |= other.left_open;
        self.writes = self.writes.max(other.writes);
    }
}

/// What has been found of one program so far. Each part is found when it is first needed.
#[derive(Debug)]
pub(crate) struct ProgramEffects {
    graph: OnceLock<StaticGraph>,
    references: OnceLock<ReferenceIndex>,
    islands: OnceLock<(Islands, IndexVec<IslandId, IslandEffects>)>,
    /// These two are of the hooks, which run in the midst of any island's code.
    printing: OnceLock<Reachable>,
    markers: OnceLock<Vec<Atom>>,
    /// Whether any clause may change a term in place. If none does, no island need be asked.
    may_write: bool,
}

#[derive(Debug, Default)]
struct IslandEffects {
    scope: OnceLock<IslandScope>,
    flow: OnceLock<Box<Flow>>,
    markers: OnceLock<Vec<Atom>>,
}

impl ProgramEffects {
    pub fn new(program: &Program) -> Self {
        Self {
            graph: OnceLock::new(),
            references: OnceLock::new(),
            islands: OnceLock::new(),
            printing: OnceLock::new(),
            markers: OnceLock::new(),
            may_write: may_write(program.predicates.iter()),
        }
    }
}

/// What is known of a whole program before it is solved. No unit reads this.
///
/// The graph and the islands are built on the pool, so where there are several units they are asked
/// for before those start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ProgramFacts<'p> {
    pub code: &'p Code<'p>,
    found: &'p ProgramEffects,
}

impl<'p> ProgramFacts<'p> {
    pub fn new(code: &'p Code<'p>, found: &'p ProgramEffects) -> Self {
        Self { code, found }
    }

    /// The facts of the module's island.
    pub fn within(self, module: ModuleId) -> StaticFacts<'p> {
        let (islands, effects) = self.islands_with_effects();
        let island = islands.of(module);
        StaticFacts {
            code: self.code,
            whole: self,
            island,
            found: &effects[island],
        }
    }

    pub fn graph(self) -> &'p StaticGraph {
        self.found.graph.get_or_init(|| StaticGraph::of(self.code))
    }

    pub fn islands(self) -> &'p Islands {
        &self.islands_with_effects().0
    }

    fn islands_with_effects(self) -> &'p (Islands, IndexVec<IslandId, IslandEffects>) {
        self.found.islands.get_or_init(|| {
            let islands = Islands::new(self);
            let effects = (0..islands.len())
                .map(|_| IslandEffects::default())
                .collect();
            (islands, effects)
        })
    }

    fn reference_index(self) -> &'p ReferenceIndex {
        (self.found.references).get_or_init(|| ReferenceIndex::new(self.code.program))
    }

    fn references(self, id: PredId) -> &'p References {
        self.reference_index().of(self.code.program, id)
    }

    /// The predicates that one calls or names.
    fn referred_to(self, id: PredId) -> impl Iterator<Item = PredId> {
        (self.graph().callees[id]
            .iter()
            .chain(&self.references(id).predicates))
        .copied()
    }

    /// What the hooks of the project may do to a term that is printed.
    fn printing(self) -> Reachable {
        let program = self.code.program;
        *self.found.printing.get_or_init(|| {
            let hooks = program.entries.iter().filter(|entry| {
                let hook = program.predicate(entry.predicate);
                entry.kind == EntryKind::Hook
                    && hook.origin == Origin::Project
                    && is_printing_hook(hook.name)
            });
            let reached = hooks.map(|entry| self.graph().reached[entry.predicate]);
            reached.fold(Reachable::default(), Reachable::with)
        })
    }

    fn markers_of_hooks(self) -> &'p [Atom] {
        let (islands, predicates) = (self.islands(), self.code.program.predicates.iter());
        let near_hooks = predicates.filter(|it| islands.has_hook(islands.of(it.module)));
        (self.found.markers).get_or_init(|| markers::markers(near_hooks))
    }
}

/// What is known of one island before it is solved.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StaticFacts<'p> {
    pub code: &'p Code<'p>,
    whole: ProgramFacts<'p>,
    island: IslandId,
    found: &'p IslandEffects,
}

impl<'p> StaticFacts<'p> {
    /// What an unknown goal in `module` may do beside binding its arguments.
    pub fn reachable(&self, module: ModuleId) -> Reachable {
        self.whole.graph().reachable[module]
    }

    #[inline]
    pub fn scope(&self) -> &'p IslandScope {
        (self.found.scope).get_or_init(|| IslandScope::new(self.whole, self.island))
    }

    fn flow(&self) -> &'p Flow {
        self.found.flow.get_or_init(|| Flow::of(*self).into())
    }

    #[inline]
    fn may_write(&self) -> bool {
        self.whole.found.may_write && self.scope().may_write
    }

    /// These facts, or those of the predicate's own island if it is beyond this one's scope.
    #[inline]
    fn covering(&self, id: PredId) -> Self {
        match self.scope().has(id) {
            true => *self,
            false => self.whole.within(self.code.program.predicate(id).module),
        }
    }

    /// As [`Flow::changes`].
    #[inline]
    pub fn changes(&self, predicate: PredId) -> Option<(PredicateChanges<'p>, Changeable)> {
        let facts = (self.whole.found.may_write).then(|| self.covering(predicate))?;
        facts.may_write().then(|| facts.flow().changes(predicate))?
    }

    /// As [`Flow::targets`].
    pub fn targets(&self, site: FlowSite) -> Arc<GoalTargets> {
        self.covering(site.predicate)
            .flow()
            .targets(self.code.program, site)
    }

    /// As [`IslandScope::may_name_goal`].
    pub fn may_name_goal(&self, name: Atom, arity: usize) -> bool {
        self.scope().may_name_goal(name, arity)
    }

    /// What a goal in `from` may call when its module is not known.
    pub fn definitions(
        &self,
        program: &Program,
        from: ModuleId,
        name: Atom,
        arity: usize,
    ) -> Vec<PredId> {
        let mut found = program.definitions(from, name, arity);
        let seen = program.resolve(from, name, arity);
        found.retain(|&id| {
            Some(id) == seen
                || self.scope().has(id)
                || self.scope().computes_modules && self.whole.islands().is_tied(id)
        });
        found
    }

    /// What a message that is printed in `from` may call by a name among the [markers](Self::markers).
    pub fn called_in_messages(
        &self,
        program: &Program,
        from: ModuleId,
        name: Atom,
        arity: usize,
    ) -> Vec<PredId> {
        let (islands, mut found) = (
            self.whole.islands(),
            self.definitions(program, from, name, arity),
        );
        if self.whole.markers_of_hooks().contains(&name) {
            let is_near_hook =
                |&id: &PredId| islands.has_hook(islands.of(program.predicate(id).module));
            found.extend(
                program
                    .definitions(from, name, arity)
                    .into_iter()
                    .filter(is_near_hook),
            );
            found.sort_unstable();
            found.dedup();
        }
        found
    }

    /// The marks of embedded goals, such as `~@`, that the island or a hook holds as data.
    pub fn markers(&self) -> &'p [Atom] {
        self.found.markers.get_or_init(|| {
            let (program, islands) = (self.code.program, self.whole.islands());
            // No model holds one, so most programs can do without their scope.
            let ids = if islands.has_libraries {
                &self.scope().predicates
            } else {
                islands.members(self.island)
            };
            let scanned = ids.iter().map(|&id| program.predicate(id));
            let scanned = scanned.filter(|it| !islands.has_hook(islands.of(it.module)));
            let mut found = markers::markers(scanned);
            found.extend(self.whole.markers_of_hooks());
            found.sort_unstable();
            found.dedup();
            found
        })
    }
}

fn is_printing_hook(name: Atom) -> bool {
    matches!(
        name.as_str(),
        "portray" | "portray_message" | "message_hook" | "thread_message_hook" | "message"
    )
}

/// Whether a clause names a built-in that changes a term in place.
fn may_write<'p>(predicates: impl Iterator<Item = &'p Procedure> + Clone) -> bool {
    let writers = WRITING_BUILT_INS.map(Atom::from);
    let mut clauses = predicates.clone().flat_map(|it| &it.clauses);
    clauses.any(|clause| writers.iter().any(|&name| clause.tree.holds(name)))
        || !overwritten_globals(predicates).is_empty()
}
