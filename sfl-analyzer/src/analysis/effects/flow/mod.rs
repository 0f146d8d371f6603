//! Where terms flow: which names reach an unknown goal, and which terms a change in place reaches.
//!
//! In go the compiled clauses and their call graph. Terms that may be unified form a class, which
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
mod data_names;
mod inference;
mod linking;
mod names;
mod targets;

use std::sync::{Arc, OnceLock};

pub(crate) use changes::{Changeable, Changes, PredicateChanges};
use index_vec::IndexVec;
use rustc_hash::FxHashMap;
pub(crate) use targets::GoalTargets;

use self::classes::{ClassFlags, ClassId, Classes, Label};
use self::data_names::DataNames;
use self::inference::{Inference, PredicateClasses};
use self::names::NameIndex;
use self::targets::{TargetCache, TargetSearch};
use super::StaticGraph;
use crate::analysis::ir::Code;
use crate::program::{MetaArg, PredId, Program};
use crate::syntax::NodeId;

#[derive(Debug)]
pub(crate) struct Flow {
    names: NameIndex,
    data_names: DataNames,
    classes: Classes,
    predicates: IndexVec<PredId, PredicateClasses>,
    changeable: IndexVec<ClassId, Changeable>,
    /// The predicates of which a term can change.
    changing: FxHashMap<PredId, Changeable>,
    targets: OnceLock<TargetCache>,
}

impl Flow {
    pub(super) fn of(code: &Code, graph: &StaticGraph) -> Self {
        let names = NameIndex::new(code.program);
        let Inference {
            mut classes,
            predicates,
            copies,
            data_names,
            ..
        } = Inference::run(code, graph, &names);
        classes.flatten();
        let mut flow = Self {
            names,
            data_names,
            changeable: changes::changeable(&classes, &copies),
            classes,
            predicates,
            changing: FxHashMap::default(),
            targets: OnceLock::new(),
        };
        let reaches = flow.predicates.iter_enumerated().map(|(id, classes)| {
            (
                id,
                PredicateChanges {
                    flow: &flow,
                    classes,
                }
                .reach(),
            )
        });
        flow.changing = reaches.filter(|(_, reach)| !reach.is_empty()).collect();
        flow
    }

    /// `None` if no term of the predicate can change. Otherwise also how any of them can.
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

    /// The same as [`Self::targets`], for the terms that a predicate is given without a module.
    pub fn targets_of_formals(&self, program: &Program, predicate: PredId) -> Arc<GoalTargets> {
        let specs = program.predicate(predicate).meta.as_ref();
        let is_plain = |at: usize| specs.is_none_or(|specs| specs[at] == MetaArg::Plain);
        let formals = self.predicates[predicate].formals.iter().enumerate();
        self.targets_below(
            program,
            formals
                .filter(|&(at, _)| is_plain(at))
                .map(|(_, class)| class),
        )
    }

    /// What the terms may name that a goal of the source runs, itself or through its callees.
    pub fn targets(
        &self,
        program: &Program,
        predicate: PredId,
        clause: u32,
        goal: NodeId,
    ) -> Arc<GoalTargets> {
        let goals = self.predicates[predicate].clauses[clause as usize]
            .goals
            .iter();
        let called = goals
            .filter(|own| own.node == goal)
            .flat_map(|own| &own.called);
        self.targets_below(program, called)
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
