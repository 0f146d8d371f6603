//! Deciding the condition of an `:- if` without running it.

use std::cmp::Ordering;

use crate::builtins::Dialect;
use crate::program::terms::{atom, integer, shape};
use crate::syntax::{Atom, Kind, Term};

/// Conditions are a few goals long. A deeper one is left undecided.
const MAX_DEPTH: usize = 64;

pub(super) struct Decision<'a> {
    dialect: Dialect,
    /// Whether a file exists, if that is known.
    exists: &'a dyn Fn(Term<'_>) -> Option<bool>,
    /// The variables that the goals so far have bound to a known atom.
    bindings: Vec<(Kind, Atom)>,
    /// A goal so far may have bound other variables.
    has_unknown_bindings: bool,
    pub asked_for_dialect: bool,
}

impl<'a> Decision<'a> {
    pub fn new(dialect: Dialect, exists: &'a dyn Fn(Term<'_>) -> Option<bool>) -> Self {
        Self {
            dialect,
            exists,
            bindings: Vec::new(),
            has_unknown_bindings: false,
            asked_for_dialect: false,
        }
    }

    /// Whether `goal` holds in every installation of the dialect, or in none.
    pub fn decide(&mut self, goal: Term<'_>) -> Option<bool> {
        self.within(goal, MAX_DEPTH)
    }

    fn within(&mut self, goal: Term<'_>, depth: usize) -> Option<bool> {
        let decided = depth
            .checked_sub(1)
            .and_then(|depth| self.goal(goal, depth));
        self.has_unknown_bindings |= decided.is_none();
        decided
    }

    /// Decides a goal whose bindings are undone, or are not the only ones.
    fn aside(&mut self, goal: Term<'_>, depth: usize) -> Option<bool> {
        let before = self.bindings.len();
        let decided = self.within(goal, depth);
        self.bindings.truncate(before);
        decided
    }

    fn goal(&mut self, goal: Term<'_>, depth: usize) -> Option<bool> {
        let order = || Some(integer(goal.arg(0))?.cmp(&integer(goal.arg(1))?));
        match shape(goal)? {
            ("true" | "otherwise", 0) => Some(true),
            ("fail" | "false", 0) => Some(false),
            ("\\+" | "not", 1) => self.aside(goal.arg(0), depth).map(|holds| !holds),
            // No goal that can be decided raises an exception.
            ("catch", 3) if matches!(shape(goal.arg(2)), Some(("fail" | "false", 0))) => {
                self.within(goal.arg(0), depth)
            }
            (",", 2) => match (
                self.within(goal.arg(0), depth),
                self.within(goal.arg(1), depth),
            ) {
                (Some(false), _) | (_, Some(false)) => Some(false),
                (left, right) => left.and(right),
            },
            (";", 2) if goal.arg(0).is("->", 2) || goal.arg(0).is("*->", 2) => None,
            (";", 2) => {
                let sides = (
                    self.aside(goal.arg(0), depth),
                    self.aside(goal.arg(1), depth),
                );
                self.has_unknown_bindings = true;
                match sides {
                    (Some(true), _) | (_, Some(true)) => Some(true),
                    (left, right) => left.and(right),
                }
            }
            ("=" | "==", 2) => self.equal(goal),
            ("\\=" | "\\==", 2) => self.equal(goal).map(|equal| !equal),
            ("=:=", 2) => order().map(Ordering::is_eq),
            ("=\\=", 2) => order().map(Ordering::is_ne),
            ("<", 2) => order().map(Ordering::is_lt),
            (">", 2) => order().map(Ordering::is_gt),
            ("=<", 2) => order().map(Ordering::is_le),
            (">=", 2) => order().map(Ordering::is_ge),
            ("exists_source", 1) => (self.exists)(goal.arg(0)),
            ("current_prolog_flag", 2) => self.flag(atom(goal.arg(0))?, goal.arg(1)),
            _ => None,
        }
    }

    fn name(&self, term: Term<'_>) -> Option<Atom> {
        let bound = self.bindings.iter().find(|it| it.0 == term.kind());
        atom(term).or(bound.map(|it| it.1))
    }

    fn equal(&self, goal: Term<'_>) -> Option<bool> {
        let atoms = self.name(goal.arg(0)).zip(self.name(goal.arg(1)));
        (atoms.map(|(left, right)| left == right))
            .or_else(|| Some(integer(goal.arg(0))? == integer(goal.arg(1))?))
    }

    fn flag(&mut self, flag: Atom, value: Term<'_>) -> Option<bool> {
        let own = Atom::from(match self.dialect {
            Dialect::Gnu => "gprolog",
            Dialect::Swi | Dialect::Sicstus | Dialect::Ciao => self.dialect.name(),
            _ => return None,
        });
        let decided = match (flag.as_str(), self.name(value)) {
            ("dialect", Some(name)) => name == own,
            ("dialect", None) if value.is_var() && !self.has_unknown_bindings => {
                self.bindings.push((value.kind(), own));
                true
            }
            ("version_data", _) if value.functor()?.0 != own => false,
            _ => return None,
        };
        self.asked_for_dialect = true;
        Some(decided)
    }
}
