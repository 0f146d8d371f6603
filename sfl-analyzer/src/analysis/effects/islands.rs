//! The parts of a project that cannot affect each other.
//!
//! Some facts are true of all the code that a run may mix: whether any of it delays goals, which
//! names it holds as data, what it asserts. They are found for each *island*, a set of modules that
//! names, clauses or global variables connect, and for no larger part.
//!
//! A model, or a predicate of a library that keeps no state, connects nothing. Each island that
//! reaches one has it in its [`IslandScope`], and sees it as if no other did.

use index_vec::{IndexVec, define_index_type, index_vec};
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ProgramFacts;
use super::graph::leading_to;
use crate::program::{
    DeclaredAs, Entry, EntryKind, MAX_MISSING_ARGS, ModuleId, Origin, PredId, Program, Target,
};
use crate::syntax::Atom;

define_index_type! {
    pub(crate) struct IslandId = u32;
}

#[derive(Debug)]
pub(crate) struct Islands {
    of: IndexVec<ModuleId, IslandId>,
    islands: IndexVec<IslandId, Island>,
    /// Whether to refer to the predicate ties a module to its island.
    is_tied: IndexVec<PredId, bool>,
    /// Whether the source of a library has been read.
    pub(super) has_libraries: bool,
}

#[derive(Debug, Default)]
struct Island {
    modules: Vec<ModuleId>,
    members: Vec<PredId>,
    /// Indices into those of the program.
    entries: Vec<usize>,
    has_hook: bool,
}

impl Islands {
    pub(super) fn new(facts: ProgramFacts) -> Self {
        let program = facts.code.program;
        let mut ties = Ties {
            facts,
            is_tied: (program
                .predicates
                .iter()
                .map(|it| it.origin != Origin::Model))
            .collect(),
            hooks: hooks(program),
            joined: UnionFind::new(program.modules.len()),
        };
        // One module needs no graph of calls, which would cost a small program much.
        let real = program
            .predicates
            .iter()
            .filter(|it| it.origin != Origin::Model);
        let mut modules = real.map(|predicate| predicate.module);
        if modules
            .next()
            .is_some_and(|first| modules.any(|other| other != first))
        {
            ties.join_all();
        }
        let (mut islands, mut numbers) = (
            IndexVec::<IslandId, Island>::new(),
            FxHashMap::<usize, IslandId>::default(),
        );
        let mut number = |module: ModuleId| {
            let root = ties.joined.find_mut(module.index());
            let id = *(numbers.entry(root)).or_insert_with(|| islands.push(Island::default()));
            islands[id].modules.push(module);
            id
        };
        let of: IndexVec<ModuleId, IslandId> = program.modules.indices().map(&mut number).collect();
        for (id, predicate) in program.predicates.iter_enumerated() {
            let island = &mut islands[of[predicate.module]];
            island.members.push(id);
            island.has_hook |= ties.hooks.contains(&id);
        }
        for (at, entry) in program.entries.iter().enumerate() {
            islands[of[program.predicate(entry.predicate).module]]
                .entries
                .push(at);
        }
        let is_tied = ties.is_tied;
        let has_libraries = program
            .predicates
            .iter()
            .any(|it| it.origin == Origin::Library);
        Self {
            of,
            islands,
            is_tied,
            has_libraries,
        }
    }

    pub fn len(&self) -> usize {
        self.islands.len()
    }

    #[inline]
    pub fn of(&self, module: ModuleId) -> IslandId {
        self.of[module]
    }

    /// The predicates of its modules.
    pub fn members(&self, island: IslandId) -> &[PredId] {
        &self.islands[island].members
    }

    pub(super) fn entries<'p>(&self, program: &'p Program, island: IslandId) -> Vec<&'p Entry> {
        let entries = self.islands[island].entries.iter();
        entries.map(|&at| &program.entries[at]).collect()
    }

    /// Whether the system may run some of its code in the midst of any other.
    pub fn has_hook(&self, island: IslandId) -> bool {
        self.islands[island].has_hook
    }

    pub fn is_tied(&self, id: PredId) -> bool {
        self.is_tied[id]
    }
}

/// The predicates of the project that code which we do not see calls by name.
fn hooks(program: &Program) -> FxHashSet<PredId> {
    let is_hook = |entry: &&Entry| {
        let predicate = program.predicate(entry.predicate);
        predicate.origin == Origin::Project
            && (entry.kind == EntryKind::Hook || predicate.declared.contains(DeclaredAs::MULTIFILE))
    };
    let entries = program.entries.iter().filter(is_hook);
    entries.map(|entry| entry.predicate).collect()
}

struct Ties<'p> {
    facts: ProgramFacts<'p>,
    is_tied: IndexVec<PredId, bool>,
    hooks: FxHashSet<PredId>,
    joined: UnionFind<usize>,
}

impl Ties<'_> {
    fn join(&mut self, left: ModuleId, right: ModuleId) {
        self.joined.union(left.index(), right.index());
    }

    fn join_all(&mut self) {
        let facts = self.facts;
        let (program, graph) = (facts.code.program, facts.graph());
        let real = Vec::from_iter(program.predicates.indices().filter(|&id| self.is_tied[id]));
        real.par_iter()
            .with_min_len(256)
            .for_each(|&id| _ = facts.references(id));
        let is_real = |module| program.module(module).origin != Origin::Model;
        let is_project = |module| program.module(module).origin == Origin::Project;
        let holds_state = |&id: &PredId| {
            let (predicate, references) = (program.predicate(id), facts.references(id));
            predicate.origin == Origin::Project
                || predicate.dynamic
                || !references.keys.is_empty()
                || references.modules.iter().any(|&module| is_project(module))
        };
        let of_libraries = real
            .iter()
            .filter(|&&id| program.predicate(id).origin == Origin::Library);
        let edges =
            of_libraries.flat_map(|&id| facts.referred_to(id).map(move |other| (id, other)));
        self.is_tied = leading_to(
            program.predicates.len(),
            edges,
            real.iter().copied().filter(holds_state),
        );

        let (mut holders, mut runs_terms) =
            (FxHashMap::<Atom, ModuleId>::default(), FxHashSet::default());
        for id in real {
            let (module, references) = (program.predicate(id).module, facts.references(id));
            if !self.is_tied[id] {
                continue;
            }
            // A hook is called with anything as it is, so to hold its name adds nothing.
            let named = references
                .predicates
                .iter()
                .filter(|id| !self.hooks.contains(id));
            let reached = named
                .chain(&graph.callees[id])
                .filter(|&&id| self.is_tied[id]);
            let mut others = Vec::from_iter(reached.map(|&id| program.predicate(id).module));
            others.extend(
                references
                    .modules
                    .iter()
                    .filter(|&&module| is_project(module)),
            );
            for &key in &references.keys {
                others.push(*holders.entry(key).or_insert(module));
                // The hooks of an attribute are in the module of its name.
                others.extend(program.module_named(module, key).filter(|&it| is_real(it)));
            }
            others
                .into_iter()
                .for_each(|other| self.join(module, other));
            if graph.reached[id].runs_terms {
                runs_terms.insert(module);
            }
        }
        self.join_visible(runs_terms);
        self.join_loaders_of_hooks();
    }

    /// A goal of any name may call all that its module sees.
    fn join_visible(&mut self, mut open: FxHashSet<ModuleId>) {
        let program = self.facts.code.program;
        let clauses = program.predicates.iter().flat_map(|it| &it.clauses);
        // Without code of its own, a `user` has only what other modules have given it.
        let mut has_code: IndexVec<ModuleId, bool> = index_vec![false; program.modules.len()];
        clauses
            .filter(|it| !it.synthetic)
            .for_each(|clause| has_code[clause.module] = true);
        for module in Vec::from_iter(open.iter().copied()) {
            if program.module(module).origin == Origin::Project {
                let parent = program.scope(module).parent;
                let above = parent.iter().chain(program.programs_of(module));
                for &other in above.filter(|&&other| has_code[other]) {
                    self.join(module, other);
                    open.insert(other);
                }
            }
        }
        for module in open {
            for &id in program.module(module).visible.values() {
                if self.is_tied[id] {
                    self.join(module, program.predicate(id).module);
                }
            }
        }
    }

    /// The system may give a hook the terms of a module that loads it.
    fn join_loaders_of_hooks(&mut self) {
        let program = self.facts.code.program;
        let clauses = self
            .hooks
            .iter()
            .flat_map(|&id| &program.predicate(id).clauses);
        let authors: FxHashSet<ModuleId> = clauses.map(|clause| clause.module).collect();
        for (id, module) in program.modules.iter_enumerated() {
            for &loaded in module.imports.iter().filter(|it| authors.contains(it)) {
                self.join(id, loaded);
            }
        }
    }
}

/// The code that the runs of an island may mix: its members, and what they reach of the libraries.
#[derive(Debug)]
pub(crate) struct IslandScope {
    /// In an order that the rest of the project does not change.
    pub predicates: Vec<PredId>,
    listed: FxHashSet<PredId>,
    /// Whether a goal may have a module that the source does not show.
    pub(super) computes_modules: bool,
    /// The predicates of other islands that such a goal may name.
    pub(super) beyond: Vec<PredId>,
    pub(super) names: FxHashSet<Atom>,
    pub(super) may_write: bool,
}

impl IslandScope {
    pub(super) fn new(facts: ProgramFacts, island: IslandId) -> Self {
        let (program, islands) = (facts.code.program, facts.islands());
        let is_foreign =
            |id: PredId| islands.is_tied(id) && islands.of(program.predicate(id).module) != island;
        let modules = islands.islands[island].modules.iter();
        let visible = modules.flat_map(|&module| program.module(module).visible.values());
        let mut pending = Vec::from_iter(visible.chain(islands.members(island)).copied());
        let (mut listed, mut computes_modules) = (FxHashSet::default(), false);
        while let Some(id) = pending.pop() {
            if !is_foreign(id) && listed.insert(id) {
                pending.extend(facts.referred_to(id).filter(|id| !listed.contains(id)));
                computes_modules |= program.predicate(id).origin != Origin::Model
                    && facts.references(id).computes_module;
            }
        }
        let mut predicates = Vec::from_iter(listed.iter().copied());
        // The ids of libraries depend on which file has loaded them first.
        predicates.sort_by_cached_key(|&id| {
            let predicate = program.predicate(id);
            let place = (
                program.module(predicate.module).name,
                predicate.place.span.start,
                predicate.key(),
            );
            ((predicate.origin != Origin::Project).then_some(place), id)
        });
        let (mut beyond, mut asked) = (Vec::new(), FxHashSet::default());
        for &id in islands.members(island).iter().filter(|_| computes_modules) {
            let module = program.predicate(id).module;
            let user = program.scope(module).user;
            for &name in (facts.references(id).names.iter()).filter(|&&it| asked.insert((user, it)))
            {
                beyond.extend(facts.reference_index().in_any_module(program, module, name));
            }
        }
        beyond.retain(|&id| is_foreign(id));
        beyond.sort_unstable();
        beyond.dedup();
        let all = || {
            predicates
                .iter()
                .chain(&beyond)
                .map(|&id| program.predicate(id))
        };
        Self {
            names: all().map(|predicate| predicate.name).collect(),
            may_write: super::may_write(all())
                || facts.printing().writes_arguments
                || beyond
                    .iter()
                    .any(|&id| facts.graph().reached[id].writes_arguments),
            predicates,
            listed,
            computes_modules,
            beyond,
        }
    }

    #[inline]
    pub fn has(&self, id: PredId) -> bool {
        self.listed.contains(&id)
    }

    /// Whether a term with this functor may be a goal or a closure.
    pub fn may_name_goal(&self, name: Atom, arity: usize) -> bool {
        self.names.contains(&name) || may_name_built_in(name, arity)
    }
}

pub(super) fn may_name_built_in(name: Atom, arity: usize) -> bool {
    let with_missing = (1 << (MAX_MISSING_ARGS + 1)) - 1;
    let arities = u32::try_from(arity)
        .ok()
        .and_then(|given| Target::builtin_arities(name).checked_shr(given));
    arities.is_some_and(|arities| arities & with_missing != 0)
}
