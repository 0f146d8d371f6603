//! Interning names without taking the global interner's locks.

use std::hash::BuildHasher;
use std::sync::LazyLock;

use rustc_hash::FxBuildHasher;

use super::Atom;

/// The atoms that one reader saw last. A slot holds one atom, and a collision replaces it.
#[derive(Debug)]
pub(super) struct AtomCache {
    slots: Box<[Option<Atom>]>,
}

impl AtomCache {
    /// A cache in proportion to a text of `bytes`, so that a short text starts quickly.
    pub fn for_text(bytes: usize) -> Self {
        let slots = (bytes / 16).clamp(16, 4096).next_power_of_two();
        Self {
            slots: vec![None; slots].into(),
        }
    }

    #[inline]
    pub fn intern(&mut self, name: &str) -> Atom {
        let index = FxBuildHasher.hash_one(name) as usize & (self.slots.len() - 1);
        match self.slots[index] {
            Some(atom) if atom.as_str() == name => atom,
            _ => *self.slots[index].insert(Atom::from(name)),
        }
    }
}

/// The atoms that the syntax itself uses.
#[derive(Debug)]
pub(super) struct Names {
    pub anonymous: Atom,
    pub bar: Atom,
    pub braces: Atom,
    pub colon: Atom,
    pub comma: Atom,
    pub cons: Atom,
    pub dot: Atom,
    pub end_of_file: Atom,
    pub minus: Atom,
    pub nil: Atom,
}

pub(super) static NAMES: LazyLock<Names> = LazyLock::new(|| Names {
    anonymous: "_".into(),
    bar: "|".into(),
    braces: "{}".into(),
    colon: ":".into(),
    comma: ",".into(),
    cons: "[|]".into(),
    dot: ".".into(),
    end_of_file: "end_of_file".into(),
    minus: "-".into(),
    nil: "[]".into(),
});
