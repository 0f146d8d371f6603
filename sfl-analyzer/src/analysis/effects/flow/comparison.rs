//! The predicates for which the flow of an edited program gives other answers.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::changes::{Changeable, Changes};
use super::classes::ClassId;
use super::inference::PredicateClasses;
use super::names::NamedGoal;
use super::{Flow, FlowSite, GoalTargets};
use crate::analysis::effects::comparison::IslandChanges;
use crate::locks::locked;
use crate::program::{PredId, Program, Revision, Target};

impl Flow {
    /// This is the flow of `program`, which `revision` has made of that of `earlier`.
    pub(in crate::analysis::effects) fn compare(
        &self,
        program: &Program,
        earlier: &Self,
        revision: &Revision,
        changed: &mut IslandChanges,
    ) {
        let (sites, ()) = rayon::join(
            || self.sites_with_other_targets(program, earlier, revision),
            || self.compare_changes(earlier, revision, changed),
        );
        for site in sites {
            changed.within.insert(site.predicate);
            (changed.when_named).extend(site.goal.is_none().then_some(site.predicate));
        }
    }

    fn sites_with_other_targets(
        &self,
        program: &Program,
        earlier: &Self,
        revision: &Revision,
    ) -> Vec<FlowSite> {
        let asked = Vec::from_iter(locked(&earlier.asked).clone());
        let ask_again = |(site, old): (FlowSite, Arc<GoalTargets>)| {
            let is_gone = site.goal.is_some() && revision.edited.contains(&site.predicate);
            let successor = site
                .successor(revision)
                .filter(|it| !is_gone && self.predicates.0.contains_key(&it.predicate))?;
            Some((site, old, self.targets(program, successor)))
        };
        let mut answers: Vec<_> = asked.into_par_iter().filter_map(ask_again).collect();
        // Many goals have the same thousands of targets, which are compared once.
        let mut verdicts = FxHashMap::default();
        answers.retain(|(_, old, new)| {
            let verdict = verdicts.entry((Arc::as_ptr(old), Arc::as_ptr(new)));
            !*verdict.or_insert_with(|| are_same_targets(old, new, revision))
        });
        answers.into_iter().map(|(site, ..)| site).collect()
    }

    fn compare_changes(&self, earlier: &Self, revision: &Revision, changed: &mut IslandChanges) {
        let mut pairs = ClassPairs {
            flows: [earlier, self],
            numbers: FxHashMap::default(),
            pairs: Vec::new(),
        };
        for (&id, old) in &earlier.predicates.0 {
            let successor = revision.successor(id);
            let Some(successor) = successor.filter(|id| self.predicates.0.contains_key(id)) else {
                continue;
            };
            let reach = |flow: &Self, id| flow.changes(id).map(|(_, reach)| reach);
            let (before, now) = (reach(earlier, id), reach(self, successor));
            if before.is_some() != now.is_some() {
                changed.when_named.insert(id);
            }
            if before != now {
                changed.within.insert(id);
            } else if now.is_some() && !revision.edited.contains(&id) {
                // Other meanings of names may give it other goals, and then it is not kept anyway.
                for (old, new) in terms(old).zip(terms(&self.predicates[successor])) {
                    pairs.add([old, new], PairHolder::Predicate(id));
                }
            }
        }
        changed.within.extend(pairs.differing());
    }
}

impl FlowSite {
    pub fn successor(self, revision: &Revision) -> Option<Self> {
        Some(Self {
            predicate: revision.successor(self.predicate)?,
            ..self
        })
    }
}

fn are_same_targets(old: &GoalTargets, new: &GoalTargets, revision: &Revision) -> bool {
    let flags = |own: &GoalTargets| {
        [
            own.is_unlisted,
            own.is_from_text,
            own.is_mixed,
            own.is_exposed,
            own.has_unseen,
        ]
    };
    let is_same_goal = |((old, before), (new, now)): (&(NamedGoal, usize), &(NamedGoal, usize))| {
        (old.name, old.arity, before) == (new.name, new.arity, now)
            && revision.module(old.module) == Some(new.module)
            && match (old.target, new.target) {
                (Target::Predicate(old), Target::Predicate(new)) => {
                    revision.successor(old) == Some(new)
                }
                (Target::Primitive(old), Target::Primitive(new)) => old == new,
                (Target::Signature(old), Target::Signature(new)) => std::ptr::eq(old, new),
                _ => false,
            }
    };
    flags(old) == flags(new)
        && revision.maps_modules(&old.opened, &new.opened)
        && revision.maps_modules(&old.exposed_homes, &new.exposed_homes)
        && old.source.map(|site| site.successor(revision)) == new.source.map(Some)
        && revision.maps(&old.predicates, &new.predicates)
        && old.named.len() == new.named.len()
        && old.named.iter().zip(&new.named).all(is_same_goal)
}

/// The classes whose [`Changes`] the solver may ask for.
fn terms(classes: &PredicateClasses) -> impl Iterator<Item = ClassId> {
    let of_clauses = classes.clauses.iter().flat_map(|clause| {
        (clause.variables.iter()).chain(clause.goals.iter().flat_map(|goal| &goal.args))
    });
    classes.formals.iter().chain(of_clauses).copied()
}

#[derive(Clone, Copy)]
enum PairHolder {
    Predicate(PredId),
    /// The pair of whose functors it is an argument.
    Pair(usize),
}

/// Classes of two flows that stand for the same terms. They are alike if they are bisimilar.
struct ClassPairs<'f> {
    flows: [&'f Flow; 2],
    numbers: FxHashMap<[ClassId; 2], usize>,
    pairs: Vec<([ClassId; 2], Vec<PairHolder>)>,
}

impl ClassPairs<'_> {
    fn reaches(&self, pair: [ClassId; 2]) -> [Changeable; 2] {
        [0, 1].map(|side| Changes::of(self.flows[side], pair[side]).reach)
    }

    fn add(&mut self, pair: [ClassId; 2], holder: PairHolder) {
        let [old, new] = self.reaches(pair);
        if old == new && !old.shows_arguments() {
            return;
        }
        let pair = [0, 1].map(|side| self.flows[side].classes.find(pair[side]));
        let number = *self.numbers.entry(pair).or_insert_with(|| {
            self.pairs.push((pair, Vec::new()));
            self.pairs.len() - 1
        });
        self.pairs[number].1.push(holder);
    }

    /// Adds the pairs of their arguments, and says whether the two are alike at the top.
    fn open(&mut self, number: usize) -> bool {
        let pair @ [old, new] = self.pairs[number].0;
        let [earlier, later] = self.flows.map(|flow| &flow.classes);
        let [before, now] = self.reaches(pair);
        let compounds = || earlier.functors(old).filter(|own| own.1.arity > 0);
        before == now
            && compounds().count() == later.functors(new).filter(|own| own.1.arity > 0).count()
            && compounds().all(|(name, record)| {
                later
                    .functor(new, name, record.arity.into())
                    .is_some_and(|twin| {
                        for (&old, &new) in
                            earlier.children(record).iter().zip(later.children(twin))
                        {
                            self.add([old, new], PairHolder::Pair(number));
                        }
                        true
                    })
            })
    }

    /// The predicates that hold a pair which is not alike.
    fn differing(mut self) -> Vec<PredId> {
        let (mut pending, mut next) = (Vec::new(), 0);
        while next < self.pairs.len() {
            pending.extend((!self.open(next)).then_some(PairHolder::Pair(next)));
            next += 1;
        }
        let mut found = Vec::new();
        while let Some(holder) = pending.pop() {
            match holder {
                PairHolder::Predicate(id) => found.push(id),
                PairHolder::Pair(number) => pending.append(&mut self.pairs[number].1),
            }
        }
        found
    }
}
