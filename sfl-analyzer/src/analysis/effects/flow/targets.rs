//! What an unknown goal may call.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::classes::{ClassId, Classes, Flags, Label};
use super::names::{GoalScope, NameIndex, NamedGoal};
use crate::analysis::environment::NAMES;
use crate::analysis::ir::Target;
use crate::program::{ModuleId, Origin, Place, PredId, Program};

/// The names that flow into the goals that one goal of the source runs.
#[derive(Debug, Default)]
pub(crate) struct GoalTargets {
    /// What the names stand for, each with the number of arguments that a call adds.
    pub named: Vec<(NamedGoal, usize)>,
    /// The predicates among them, and all that an atom from text may name. Sorted.
    pub predicates: Arc<[PredId]>,
    /// The modules in which a goal may have any name. Sorted.
    pub opened: Vec<ModuleId>,
    /// A goal that may bring in a name that the source does not hold.
    pub source: Option<Place>,
    /// A name may be made from text, so not every predicate's arguments were followed.
    pub is_from_text: bool,
    /// The callers of the clause may add names.
    pub is_exposed: bool,
    /// The modules in which those names are looked up. Sorted.
    pub exposed_homes: Vec<ModuleId>,
    /// A goal may come from outside the project, or name what we do not see.
    pub has_unseen: bool,
    /// A goal may be a grammar body, which is more than its names.
    pub has_grammar: bool,
}

impl GoalTargets {
    /// Of the classes at and below `roots`. `leads_to_goal` says which are worth a visit.
    pub(super) fn below(
        program: &Program,
        names: &NameIndex,
        classes: &Classes,
        roots: &[ClassId],
        leads_to_goal: impl Fn(ClassId) -> bool,
    ) -> Self {
        let mut targets = Self::default();
        let mut predicates = Vec::new();
        let mut seen = FxHashSet::default();
        let mut open = roots.to_vec();
        while let Some(id) = open.pop() {
            let id = classes.find(id);
            if !leads_to_goal(id) || !seen.insert(id) {
                continue;
            }
            open.extend(
                classes
                    .records(id)
                    .flat_map(|record| classes.children(record)),
            );
            let class = classes.class(id);
            let uses: Vec<_> = classes
                .records(id)
                .filter(|own| own.label.runs_goals())
                .collect();
            if uses.is_empty() {
                continue;
            }
            let is_exposed = class.flags & (Flags::EXPOSED | Flags::SHARED) == Flags::EXPOSED;
            targets.is_exposed |= is_exposed;
            targets.has_unseen |= class.flags.intersects(Flags::OUTSIDE | Flags::UNRESOLVED);
            let scope = GoalScope::of(classes, class);
            if is_exposed {
                targets.exposed_homes.extend(&scope.homes);
            }
            for call in uses.iter().filter(|own| own.label.is_call()) {
                let extra = usize::from(call.arity);
                targets.has_grammar |= call.label == Label::Parsed;
                if scope.is_open || scope.is_text && targets.opened.is_empty() {
                    targets.source = classes.source_of(class).or(targets.source);
                }
                if scope.is_open {
                    targets.opened.extend(&scope.homes);
                } else if scope.is_text {
                    targets.is_from_text = true;
                    let visible = scope
                        .homes
                        .iter()
                        .flat_map(|&home| program.visible_from(home));
                    predicates.extend(visible.filter(|&id| program.predicate(id).arity == extra));
                }
                for record in classes.records(id) {
                    if let Label::Functor(name) = record.label
                        && (name, record.arity) != (NAMES.colon, 2)
                        && (scope.is_anywhere || !scope.is_open)
                    {
                        let goals =
                            names.goals(program, &scope, (name, record.arity.into()), extra);
                        targets.has_unseen |= goals.is_empty();
                        targets
                            .named
                            .extend(goals.into_iter().map(|goal| (goal, extra)));
                    }
                }
            }
        }
        let predicate_of = |goal: &NamedGoal| match goal.target {
            Target::Predicate(id) => Some(id),
            _ => None,
        };
        let key = |(goal, extra): &(NamedGoal, usize)| {
            (*extra, goal.name, goal.arity, predicate_of(goal))
        };
        targets.named.sort_by_key(key);
        targets.named.dedup_by_key(|own| key(own));
        predicates.extend(
            targets
                .named
                .iter()
                .filter_map(|(goal, _)| predicate_of(goal)),
        );
        predicates.retain(|&id| program.predicate(id).origin != Origin::Model);
        predicates.sort_unstable();
        predicates.dedup();
        targets.predicates = predicates.into();
        for modules in [&mut targets.opened, &mut targets.exposed_homes] {
            modules.retain(|&id| program.module(id).origin != Origin::Model);
            modules.sort_unstable();
            modules.dedup();
        }
        targets
    }
}
