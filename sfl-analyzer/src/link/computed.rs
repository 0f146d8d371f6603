//! The clauses and declarations that a run puts together, and whose names no goal shows.
//!
//! A name is taken to come from a term of the project, unless the code that asserts also reads
//! terms or builds them.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins::{self, Traits};
use crate::link::expansion::ExpansionRule;
use crate::link::findings::MissingImport;
use crate::link::linker::{Instance, Linker};
use crate::lower::items::Property;
use crate::lower::mentions::Change;
use crate::program::form::written_calls;
use crate::program::terms::functors;
use crate::program::{Clause, Key, ModuleId, Origin, Place, SourceTerm, UnseenCause, UnseenNames};

/// How many callers up a term is taken to be read or built for the clause that asserts it.
const CALLERS: usize = 2;

/// A goal that asserts a clause which it does not show.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ComputedClause {
    pub instance: usize,
    pub module: ModuleId,
    pub place: Place,
    /// The predicate that has the goal.
    pub within: Key,
}

/// A goal that declares predicates which it does not show.
#[derive(Debug)]
pub(crate) struct ComputedDeclaration {
    pub module: ModuleId,
    pub place: Place,
    pub property: Property,
    /// What its clause mentions.
    pub names: Vec<Key>,
}

impl Linker {
    /// Takes in what a goal of `instance` does to `module`.
    pub(crate) fn add_change(
        &mut self,
        instance: usize,
        module: ModuleId,
        place: Place,
        is_optional: bool,
        change: Change,
    ) {
        match change {
            Change::Unseen(cause, names) => drop(self.add_unseen(module, place, cause, names)),
            Change::Missing { .. } if is_optional => {}
            Change::Missing {
                name,
                is_in_submodule,
            } => self.missing.push(MissingImport {
                place,
                name,
                is_in_submodule,
            }),
            Change::ComputedClause { within } => {
                self.computed_clauses.push(ComputedClause {
                    instance,
                    module,
                    place,
                    within,
                });
            }
            Change::ComputedDeclaration { property, names } => {
                self.computed_declarations.push(ComputedDeclaration {
                    module,
                    place,
                    property,
                    names,
                });
            }
            Change::Expansion(clause) => {
                let original = clause.head;
                let predicate = self.add_goal(module, Clause { place, ..clause });
                let term = SourceTerm {
                    predicate,
                    clause: 0,
                    original,
                };
                let first = self.terms.len();
                self.asserted_expansions.push(ExpansionRule {
                    term,
                    module,
                    home: instance,
                    first,
                });
            }
        }
    }

    fn own_instances(&self) -> impl Iterator<Item = &Instance> {
        self.instances
            .iter()
            .filter(|it| it.origin == Origin::Project)
    }

    pub(crate) fn allow_for_computed_clauses(&mut self) {
        let mut goals = std::mem::take(&mut self.computed_clauses);
        if goals.is_empty() && self.computed_declarations.is_empty() {
            return;
        }
        let mentions = || self.own_instances().map(|it| &self.mentions[it.unit]);
        let mut data: FxHashSet<Key> = mentions().flat_map(|it| it.data()).collect();
        data.extend(mentions().flat_map(|it| it.indicators()));
        let names = UnseenNames::Names(Arc::new(data.iter().map(|key| key.0).collect()));
        let keys = UnseenNames::Keys(Arc::new(data));
        goals.sort_by_key(|goal| (goal.instance, goal.module));
        for same in goals.chunk_by(|a, b| (a.instance, a.module) == (b.instance, b.module)) {
            let ComputedClause {
                instance,
                module,
                place,
                ..
            } = same[0];
            let Instance {
                module: own,
                is_installed,
                ..
            } = self.instances[instance];
            if is_installed && module != own {
                continue;
            }
            let used = self.used_around(instance, same.iter().map(|goal| goal.within).collect());
            let uses = |names: &[&str]| {
                used.iter()
                    .any(|key| key.1 > 0 && names.contains(&key.0.as_str()))
            };
            let reads = (used.iter()).any(|&(name, arity)| {
                // A closure lacks arguments.
                arity > 0 && (arity..=3).any(|all| builtins::has(&name, all, Traits::READS))
            });
            let unseen = match (
                reads && module == own,
                reads || uses(&["=..", "functor", "compound_name_arguments"]),
            ) {
                (true, _) => UnseenNames::Any,
                (_, true) => names.clone(),
                _ => keys.clone(),
            };
            self.add_unseen(module, place, UnseenCause::ComputedClause, unseen);
        }
        self.apply_computed_declarations();
    }

    /// What the clauses of `predicates` and of their nearest callers in one file mention.
    fn used_around(&self, instance: usize, mut predicates: FxHashSet<Key>) -> FxHashSet<Key> {
        let mut mentioned = FxHashMap::<Key, FxHashSet<Key>>::default();
        for term in &self.terms[self.instances[instance].terms.clone()] {
            let clause = term.clause(&self.program);
            if clause.body.is_some() {
                mentioned
                    .entry(clause.key())
                    .or_default()
                    .extend(clause.goals().flat_map(functors));
            }
        }
        for _ in 0..CALLERS {
            let names: FxHashSet<_> = predicates.iter().map(|key| key.0).collect();
            let callers = mentioned
                .iter()
                .filter(|it| it.1.iter().any(|key| names.contains(&key.0)));
            predicates.extend(callers.map(|it| *it.0));
        }
        predicates
            .iter()
            .filter_map(|key| mentioned.get(key))
            .flatten()
            .copied()
            .collect()
    }

    /// Gives the property to each predicate that the declaration may mean: one that is written as
    /// `Name/Arity` in some term, or named by the declaring clause, its tables, or a directive
    /// that calls it.
    fn apply_computed_declarations(&mut self) {
        let own = self
            .own_instances()
            .flat_map(|it| self.mentions[it.unit].indicators());
        let indicators: FxHashSet<Key> = own.collect();
        for ComputedDeclaration {
            module,
            place,
            property,
            names,
        } in std::mem::take(&mut self.computed_declarations)
        {
            let program = &self.program;
            let callees = names
                .iter()
                .filter_map(|key| program.resolve(module, key.0, key.1));
            let facts = callees
                .flat_map(|id| &program.predicate(id).clauses)
                .filter(|it| it.body.is_none());
            let listed = facts.flat_map(|fact| fact.tree.term(fact.head).args().flat_map(functors));
            let mut named: FxHashSet<_> = names
                .iter()
                .filter(|key| key.1 == 0)
                .copied()
                .chain(listed)
                .collect();
            let directives = self.directives.iter().map(|&id| program.predicate(id));
            for directive in directives
                .filter(|it| it.module == module)
                .flat_map(|it| &it.clauses)
            {
                let goals = written_calls(program, directive).into_iter();
                named.extend(goals.flat_map(|goal| goal.term.args().flat_map(functors)));
            }
            let is_meant = |key: Key| {
                indicators.contains(&key) || named.contains(&key) || named.contains(&(key.0, 0))
            };
            let mut meant = program.module(module).predicates.clone();
            meant.retain(|&id| is_meant(program.predicate(id).key()));
            for &id in &meant {
                match property {
                    Property::Dynamic => self.predicate(id).dynamic = true,
                    _ => self.predicate(id).open = true,
                }
            }
            let keys = UnseenNames::keys(indicators.iter().copied());
            self.add_unseen(module, place, UnseenCause::ComputedClause, keys);
            let names = UnseenNames::Names(Arc::new(named.into_iter().map(|key| key.0).collect()));
            self.add_unseen(module, place, UnseenCause::ComputedClause, names);
            let trust = "this declaration is computed; it is taken to be about a predicate that the \
                         project writes as Name/Arity, or that a directive names";
            self.assume(place, "computed-declaration", trust.into());
            let message = "the predicates of this declaration are computed, so all that it may \
                           mean can gain clauses; it helps to write them out";
            self.record_loss("computed-declaration", place, message, meant);
        }
    }
}
