//! Which variables a change in place can reach.

use bitflags::bitflags;
use index_vec::{IndexVec, index_vec};

use super::Flow;
use super::classes::{ClassFlags, ClassId, Classes, Label};
use super::inference::PredicateClasses;
use crate::analysis::effects::Mutation;
use crate::syntax::{Atom, NodeId};

bitflags! {
    /// How a change in place can reach a term.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct Changeable: u8 {
        /// It may hold an argument that is changed.
        const WITHIN = 1;
        /// It may be a variable that stands in such an argument, and so change as a whole.
        const WHOLE = 1 << 1;
        /// The change may come from a hook or a delayed goal, or through a global variable.
        const FROM_AFAR = 1 << 2;
        /// It may hold a variable that is written into another term for good.
        const LINKED = 1 << 3;
        /// What is written may hold a variable.
        const OPEN = 1 << 4;
    }
}

impl Changeable {
    /// Whether the [`Changes`] of a term's arguments can say more than its own.
    pub fn shows_arguments(self) -> bool {
        !(self - Self::LINKED).is_empty() && !self.contains(Self::WHOLE)
    }
}

/// How a change in place can reach a term and its parts. It holds for every caller, so a context
/// that is given no such term need not heed it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Changes<'f> {
    pub reach: Changeable,
    class: Option<(&'f Flow, ClassId)>,
}

impl<'f> Changes<'f> {
    pub(super) fn of(flow: &'f Flow, class: ClassId) -> Self {
        Self {
            reach: flow.changeable.get(class).copied().unwrap_or_default(),
            class: Some((flow, class)),
        }
    }

    /// For a term whose class is not known.
    pub fn unclassified(reach: Changeable) -> Self {
        Self { reach, class: None }
    }

    /// What may be written into the term, in a context that writes `level`.
    pub fn written(self, level: Mutation) -> Mutation {
        let most = match self.reach.contains(Changeable::OPEN) {
            true => Mutation::Any,
            false => Mutation::Ground,
        };
        match self.reach {
            reach if (reach - Changeable::LINKED).is_empty() => Mutation::None,
            reach if reach.contains(Changeable::FROM_AFAR) => most,
            _ => level.min(most),
        }
    }

    /// Whether backtracking may leave one of its variables in another term.
    pub fn is_linked(self) -> bool {
        self.reach.contains(Changeable::LINKED)
    }

    /// Those of the arguments of a term that cannot change as a whole.
    pub fn arguments(self, name: Atom, arity: usize) -> impl Iterator<Item = Self> {
        let known = self.class.and_then(|(flow, class)| {
            Some((
                flow,
                flow.classes
                    .children(flow.classes.functor(class, name, arity)?),
            ))
        });
        (0..arity).map(move |at| match known {
            Some((flow, children)) => Self::of(flow, children[at]),
            None => Self::unclassified(self.reach | Changeable::WHOLE),
        })
    }
}

/// The [`Changes`] of the terms of one predicate.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PredicateChanges<'f> {
    pub(super) flow: &'f Flow,
    pub(super) classes: &'f PredicateClasses,
}

impl<'f> PredicateChanges<'f> {
    fn all(self, classes: &'f [ClassId]) -> impl Iterator<Item = Changes<'f>> + Clone {
        classes
            .iter()
            .map(move |&class| Changes::of(self.flow, class))
    }

    pub fn formals(self) -> impl Iterator<Item = Changes<'f>> + Clone {
        self.all(&self.classes.formals)
    }

    pub fn variable(self, clause: u32, var: u32) -> Option<Changes<'f>> {
        let class = self.classes.clauses[clause as usize]
            .variables
            .get(var as usize)?;
        Some(Changes::of(self.flow, *class))
    }

    /// Those of the arguments of a goal, or of the goal itself if it is a variable.
    pub fn arguments(self, clause: u32, goal: NodeId) -> impl Iterator<Item = Changes<'f>> + Clone {
        let goals = &self.classes.clauses[clause as usize].goals;
        let goal = goals.iter().find(|own| own.node == goal);
        self.all(goal.map_or(&[], |goal| &goal.args))
    }

    /// Of all its terms together.
    pub(super) fn reach(self) -> Changeable {
        let clauses = self.classes.clauses.iter();
        let terms = clauses.flat_map(|clause| {
            let args = clause.goals.iter().flat_map(|goal| self.all(&goal.args));
            self.all(&clause.variables).chain(args)
        });
        terms.chain(self.formals()).map(|own| own.reach).collect()
    }
}

/// For each class, the classes that lead to it by some relation.
pub(super) struct Predecessors {
    starts: IndexVec<ClassId, u32>,
    sources: Vec<ClassId>,
}

impl Predecessors {
    /// `edges` gives each pair of a source and a target, twice over.
    pub fn new<I: Iterator<Item = (ClassId, ClassId)>>(
        count: usize,
        edges: impl Fn() -> I,
    ) -> Self {
        let mut starts: IndexVec<ClassId, u32> = index_vec![0; count + 1];
        edges().for_each(|(_, target)| starts[target] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut sources = vec![ClassId::new(0); total as usize];
        for (source, target) in edges() {
            starts[target] -= 1;
            sources[starts[target] as usize] = source;
        }
        Self { starts, sources }
    }

    /// The classes with a record that `follows` accepts.
    pub fn parents(classes: &Classes, follows: fn(Label) -> bool) -> Self {
        Self::new(classes.len(), || {
            classes.roots().flat_map(move |parent| {
                let records = classes
                    .records(parent)
                    .filter(move |own| follows(own.label));
                let children = records.flat_map(|record| classes.children(record));
                children.map(move |&child| (parent, classes.find(child)))
            })
        })
    }

    pub fn of(&self, class: ClassId) -> &[ClassId] {
        &self.sources[self.starts[class] as usize..self.starts[class + 1] as usize]
    }
}

/// How each class can change: by what is written into it or below it, in it or in a copy.
/// It is empty if nothing is written.
pub(super) fn changeable(
    classes: &Classes,
    copies: &[(ClassId, ClassId)],
) -> IndexVec<ClassId, Changeable> {
    let mut open = Vec::new();
    for class in classes.roots() {
        if classes.has(class, ClassFlags::LINKED) {
            open.push((class, Changeable::LINKED));
        }
        for record in classes
            .records(class)
            .filter(|own| matches!(own.label, Label::Written(_)))
        {
            let mut reach = Changeable::WITHIN | Changeable::WHOLE;
            reach.set(
                Changeable::FROM_AFAR,
                classes.has(class, ClassFlags::STORED),
            );
            let value = classes.find(classes.children(record)[0]);
            reach.set(
                Changeable::OPEN,
                classes.has(value, ClassFlags::WRITTEN_OPEN),
            );
            open.push((value, reach));
        }
    }
    if open.is_empty() {
        return IndexVec::new();
    }
    let parents = Predecessors::parents(classes, Label::holds_children);
    let originals = Predecessors::new(classes.len(), || {
        copies
            .iter()
            .map(|&(original, copy)| (original, classes.find(copy)))
    });
    let mut found = index_vec![Changeable::empty(); classes.len()];
    while let Some((class, reach)) = open.pop() {
        if !found[class].contains(reach) {
            found[class] |= reach;
            open.extend(
                parents
                    .of(class)
                    .iter()
                    .map(|&parent| (parent, reach - Changeable::WHOLE)),
            );
            // A callee sees such a term only if it is passed, and then its caller says so.
            let passed = reach - Changeable::FROM_AFAR;
            open.extend(
                originals
                    .of(class)
                    .iter()
                    .map(|&original| (original, passed)),
            );
        }
    }
    // The solver asks by any id of a class, and so need not look for its root.
    found.indices().map(|id| found[classes.find(id)]).collect()
}
