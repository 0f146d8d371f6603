//! Where terms flow: which names reach an unknown goal, and which terms a change in place reaches.
//!
//! In go the clauses of one island's scope, and their call graph. Terms that may be unified form a class, which
//! lists their functors and what is done with them (`classes`). As in Hindley-Milner inference,
//! each call gets its own copy of the classes of the callee's arguments (`inference`), so
//! `append/3` does not mix up its callers' terms. The order of goals is ignored.
//!
//! Callees come first, since a copy is taken of what is complete. When a name meets a call, the
//! predicate that it names is called too (`linking`). Classes that all callers share, such as those
//! of the database, are linked last, when every predicate is there. Out come the `targets` of each
//! goal, and the `changes` of each clause.

mod builtins;
mod changes;
mod classes;
mod comparison;
mod data_names;
mod inference;
mod linking;
mod names;
mod targets;

use std::sync::{Arc, Mutex, OnceLock};

pub(crate) use changes::{Changeable, Changes, PredicateChanges};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
pub(crate) use targets::{FlowSite, GoalTargets};

use self::classes::{ClassFlags, ClassId, Classes, Label};
use self::data_names::DataNames;
use self::inference::{ClassesByPredicate, Inference};
use self::names::NameIndex;
use self::targets::{TargetCache, TargetSearch};
use super::StaticFacts;
use crate::locks::locked;
use crate::program::{MetaArg, PredId, Program};

#[derive(Debug)]
pub(crate) struct Flow {
    names: NameIndex,
    data_names: DataNames,
    classes: Classes,
    predicates: ClassesByPredicate,
    changeable: IndexVec<ClassId, Changeable>,
    /// How any term of a predicate can change, if one can.
    changing: FxHashMap<PredId, Changeable>,
    targets: OnceLock<TargetCache>,
    /// The sites whose targets have been asked for.
    asked: Mutex<FxHashMap<FlowSite, Arc<GoalTargets>>>,
}

impl Flow {
    pub(super) fn of(facts: StaticFacts) -> Self {
        let names = NameIndex::new(facts.code.program, facts.scope());
        let Inference {
            mut classes,
            predicates,
            copies,
            data_names,
            ..
        } = Inference::run(facts, &names);
        classes.flatten();
        let mut flow = Self {
            names,
            data_names,
            changeable: changes::changeable(&classes, &copies),
            classes,
            predicates,
            changing: FxHashMap::default(),
            targets: OnceLock::new(),
            asked: Mutex::default(),
        };
        if !flow.changeable.is_empty() {
            let reach = |classes| {
                PredicateChanges {
                    flow: &flow,
                    classes,
                }
                .reach()
            };
            let all = flow
                .predicates
                .0
                .iter()
                .map(|(&id, classes)| (id, reach(classes)));
            flow.changing = all.filter(|(_, reach)| !reach.is_empty()).collect();
        }
        flow
    }

    /// `None` if no term of the predicate can change. Otherwise also how any of them can.
    #[inline]
    pub fn changes(&self, predicate: PredId) -> Option<(PredicateChanges<'_>, Changeable)> {
        let reach = *self.changing.get(&predicate)?;
        let classes = &self.predicates[predicate];
        Some((
            PredicateChanges {
                flow: self,
                classes,
            },
            reach,
        ))
    }

    /// Whether a clause may be added whose name the source does not show.
    pub fn asserts_unknown_names(&self) -> bool {
        let unknown = ClassFlags::ANY | ClassFlags::TEXT | ClassFlags::MIXED | ClassFlags::OUTSIDE;
        self.classes.roots().any(|id| {
            self.classes.has(id, unknown)
                && self
                    .classes
                    .records(id)
                    .any(|own| own.label == Label::Asserted)
        })
    }

    /// What the terms may name that a goal of the source runs, itself or through its callees. For a
    /// whole predicate, they are the terms that it is given without a module.
    pub fn targets(&self, program: &Program, site: FlowSite) -> Arc<GoalTargets> {
        if let Some(known) = locked(&self.asked).get(&site) {
            return Arc::clone(known);
        }
        let classes = &self.predicates[site.predicate];
        let targets = match site.goal {
            Some((clause, node)) => {
                let goals = classes.clauses[clause as usize].goals.iter();
                let called = goals
                    .filter(|own| own.node == node)
                    .flat_map(|own| &own.called);
                self.targets_below(program, called)
            }
            None => {
                let specs = program.predicate(site.predicate).meta.as_ref();
                let is_plain = |at: usize| specs.is_none_or(|specs| specs[at] == MetaArg::Plain);
                let formals = classes.formals.iter().enumerate();
                self.targets_below(program, formals.filter(|it| is_plain(it.0)).map(|it| it.1))
            }
        };
        locked(&self.asked).insert(site, Arc::clone(&targets));
        targets
    }

    fn targets_below<'c>(
        &self,
        program: &Program,
        called: impl Iterator<Item = &'c ClassId>,
    ) -> Arc<GoalTargets> {
        let search = TargetSearch {
            program,
            names: &self.names,
            data_names: &self.data_names,
            classes: &self.classes,
            cache: self.targets.get_or_init(|| TargetCache::new(&self.classes)),
        };
        search.below(called.copied())
    }
}
