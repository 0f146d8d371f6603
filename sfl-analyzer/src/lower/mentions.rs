//! The names that a file mentions, which decide the models and libraries that are loaded for it.

use std::collections::BTreeSet;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lower::items::{ItemKind, Property};
use crate::lower::lowering::Lowering;
use crate::program::terms::{self, atom, listed, shape, unqualified};
use crate::program::{Clause, Key};
use crate::source::texts::{Source, Sources};
use crate::syntax::{Atom, Term};

#[derive(Clone, Debug)]
pub(crate) enum Change {}

#[derive(Clone, Debug, Default)]
pub(crate) struct Mentions {
    /// What is called as it stands, and whether that is ever with a module.
    goals: FxHashMap<Key, bool>,
    /// The least arity of each name in data, which may become a goal with more arguments.
    closures: FxHashMap<Atom, usize>,
    /// What the file surely defines for itself.
    defined: FxHashSet<Key>,
    /// The modules that qualify its goals.
    pub modules: BTreeSet<Atom>,
}

impl Mentions {
    pub fn define(&mut self, key: Key) {
        self.defined.insert(key);
    }

    pub fn goal(&mut self, key: Key, qualified: bool) {
        *self.goals.entry(key).or_default() |= qualified;
    }

    pub fn closure(&mut self, (name, arity): Key) {
        let least = self.closures.entry(name).or_insert(arity);
        *least = arity.min(*least);
    }

    pub fn calls(&self, key: Key) -> bool {
        self.goals.contains_key(&key)
    }

    pub fn qualifies(&self, key: Key) -> bool {
        self.goals.get(&key) == Some(&true)
    }

    pub fn names(&self) -> impl Iterator<Item = Atom> {
        (self.goals.keys().map(|key| key.0)).chain(self.closures.keys().copied())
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
            let Some(key) = term.functor() else { continue };
            data.extend(term.args());
            if key.0 == crate::program::builder::NAMES.cell {
                continue;
            }
            self.closure(key);
            seen(None, term, false);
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
        for (&name, &least) in &self.closures {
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
        let mut effects = Vec::new();
        self.mentions.scan(clause, |module, term, is_goal| {
            let has_effect = match shape(term).unwrap_or_default() {
                ("assert" | "asserta" | "assertz", 1 | 2) | ("retract" | "retractall", 1) => true,
                ("assert" | "asserta" | "assertz", 0) => !is_goal,
                ("import", 1) | ("add_import_module", 3) => is_goal,
                ("dynamic" | "thread_local", 1) | ("dynamic", 2) => is_goal,
                ("[|]", 2) => is_goal,
                ("use_module" | "load_files" | "load_foreign_library", 1 | 2) => is_goal,
                ("consult" | "ensure_loaded" | "use_foreign_library", 1) => is_goal,
                _ => false,
            };
            if has_effect {
                effects.push((module.or(context), term));
            }
        });
        if self.source().is_model() {
            return;
        }
        for (module, goal) in effects {
            let outer = (std::mem::replace(&mut self.nested, true), self.qualifier);
            self.qualifier = module;
            self.effect(goal);
            (self.nested, self.qualifier) = outer;
        }
    }

    fn effect(&mut self, goal: Term<'_>) {
        match shape(goal).unwrap_or_default().0 {
            "assert" | "asserta" | "assertz" if goal.arity() == 0 => {
                self.push(None, ItemKind::Unseen)
            }
            "import" => self.import(goal.arg(0)),
            "add_import_module" => self.inherit(goal.arg(1)),
            name @ ("assert" | "asserta" | "assertz" | "retract" | "retractall") => {
                let (outer, mut head) = unqualified(goal.arg(0));
                if head.is(":-", 2) {
                    head = head.arg(0);
                }
                let (inner, mut head) = unqualified(head);
                if head.is(":", 2) && atom(head.arg(0)).is_none() {
                    head = head.arg(1);
                }
                if let Some(key) = head.functor().filter(|key| key.0 != ":-" && key.0 != ":") {
                    self.push(inner.or(outer), ItemKind::Asserted(key));
                } else if name.starts_with("assert") {
                    self.push(inner.or(outer), ItemKind::Unseen);
                }
            }
            "dynamic" | "thread_local" if !goal.arg(0).is_ground() => {
                self.push(None, ItemKind::Unseen)
            }
            "dynamic" | "thread_local" => {
                for (module, key) in listed(goal.arg(0)).iter().filter_map(|it| it.indicator()) {
                    self.declare(module, key, Property::Dynamic);
                }
            }
            "load_foreign_library" | "use_foreign_library" => self.foreign(),
            _ => self.load_when_run(goal),
        }
    }
}
