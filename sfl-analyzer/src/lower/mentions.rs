//! The names that a file mentions, which decide the models and libraries that are loaded for it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use self::changes::ChangingGoal;
use crate::lower::lowering::Lowering;
use crate::program::terms::{self, Listed};
use crate::program::{Clause, Key};
use crate::source::texts::{Source, Sources};
use crate::syntax::{Atom, Kind, Term};

mod changes;
pub(crate) use changes::{Change, PlacedChange};

#[derive(Clone, Debug, Default)]
pub(crate) struct Mentions {
    /// What is called as it stands, and whether that is ever with a module.
    goals: FxHashMap<Key, bool>,
    /// The terms that it holds as data. Each may become a goal with more arguments.
    closures: FxHashSet<Key>,
    /// Its strings that may be paths.
    texts: FxHashSet<Atom>,
    /// The predicates that its data name as `Name/Arity`.
    indicators: FxHashSet<Key>,
    /// What the file surely defines for itself.
    defined: FxHashSet<Key>,
    /// The modules that qualify its goals.
    pub modules: BTreeSet<Atom>,
    /// What its goals do to the program, in order.
    pub changes: Vec<PlacedChange>,
}

impl Mentions {
    pub fn define(&mut self, key: Key) {
        self.defined.insert(key);
    }

    pub fn goal(&mut self, key: Key, qualified: bool) {
        *self.goals.entry(key).or_default() |= qualified;
    }

    pub fn closure(&mut self, key: Key) {
        self.closures.insert(key);
    }

    pub fn data(&self) -> impl Iterator<Item = Key> {
        self.closures.iter().copied()
    }

    pub fn texts(&self) -> impl Iterator<Item = Atom> {
        self.texts.iter().copied()
    }

    pub fn indicators(&self) -> impl Iterator<Item = Key> {
        self.indicators.iter().copied()
    }

    pub fn calls(&self, key: Key) -> bool {
        self.goals.contains_key(&key)
    }

    pub fn qualifies(&self, key: Key) -> bool {
        self.goals.get(&key) == Some(&true)
    }

    pub fn names(&self) -> impl Iterator<Item = Atom> {
        (self.goals.keys().map(|key| key.0)).chain(self.data().map(|key| key.0))
    }

    pub fn goals(&self) -> impl Iterator<Item = Key> {
        self.goals.keys().copied()
    }

    /// Adds what `clause` mentions. `seen` is shown each callable term, and whether it is a goal.
    pub fn scan<'a>(
        &mut self,
        clause: &'a Clause,
        mut seen: impl FnMut(Option<Atom>, Term<'a>, bool),
    ) {
        let mut data = smallvec::SmallVec::<[Term<'a>; 16]>::new();
        data.extend(clause.tree.term(clause.head).args());
        let mut operands = smallvec::SmallVec::<[Term<'a>; 4]>::new();
        for body in clause.goals() {
            let visit = |goal: terms::BodyGoal<'a>| {
                let Some(key) = goal.term.functor() else {
                    return;
                };
                self.goal(key, goal.module.is_some());
                self.modules.extend(goal.module);
                seen(goal.module, goal.term, true);
                data.extend(goal.term.args());
            };
            terms::visit_goals(body, visit, |term| operands.push(term));
        }
        data.extend(operands);
        while let Some(term) = data.pop() {
            if let Kind::Text(text) = term.kind() {
                self.texts
                    .extend(Some(text).filter(|it| it.contains(['/', '.'])));
            }
            let Some(key) = term.functor() else { continue };
            data.extend(term.args());
            if key.0 == crate::program::builder::NAMES.cell {
                continue;
            }
            self.closure(key);
            seen(None, term, false);
            if key.1 == 2 {
                let listed = Listed {
                    module: None,
                    term,
                    options: None,
                };
                self.indicators.extend(listed.indicator().map(|it| it.1));
            }
            if key.1 == 2 && key.0 == ":" {
                // The file's own definition of a qualified name says nothing of it.
                if let Some(key) = term.arg(1).functor() {
                    self.goal(key, true);
                }
            }
        }
    }

    /// What autoloading would find for these mentions, in a fixed order.
    pub fn autoloadable(&self, sources: &Sources, from: &Source) -> Vec<(Key, Arc<Source>)> {
        let is_own = |key: &Key| self.defined.contains(key) && !self.qualifies(*key);
        let arities = sources.autoloadable_arities(self.goals.len() + self.closures.len());
        let mut keys: Vec<_> = self
            .goals()
            .filter(|key| !is_own(key) && arities(key.0).contains(&key.1))
            .collect();
        for &(name, least) in &self.closures {
            let arities = arities(name).into_iter();
            keys.extend(
                arities
                    .filter(|&arity| arity >= least)
                    .map(|arity| (name, arity)),
            );
        }
        let mut found: Vec<_> = (keys.into_iter().filter(|key| !is_own(key)))
            .filter_map(|key| Some((key, sources.autoloading(key, from)?)))
            .collect();
        found.sort_by_key(|&(key, _)| key);
        found.dedup_by_key(|&mut (key, _)| key);
        found
    }
}

impl Lowering<'_> {
    /// Notes what a clause mentions, and what it defines or loads when it runs.
    pub(super) fn scan(&mut self, clause: &Clause, context: Option<Atom>) {
        let mut found = Vec::new();
        self.mentions.scan(clause, |module, term, is_goal| {
            let goal = ChangingGoal {
                module: module.or(context),
                term,
                is_goal,
            };
            found.extend(goal.may_change().then_some(goal));
        });
        if !found.is_empty() && !self.source().is_model() {
            self.changes(clause, &found);
        }
    }
}
