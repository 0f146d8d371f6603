//! Interned names.
//!
//! The table starts empty and grows. Interning libraries set aside megabytes at their first use,
//! which takes longer than analysing a small program does.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Mutex;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use crate::locks::locked;

/// A name that lives as long as the process. It is hashed and ordered by its text, so results do
/// not depend on threads.
#[derive(Clone, Copy)]
pub(crate) struct Atom(&'static Interned);

struct Interned {
    hash: u64,
    text: &'static str,
}

/// Several tables, so that threads seldom wait for each other.
static TABLES: [Mutex<HashTable<Atom>>; 16] = [const { Mutex::new(HashTable::new()) }; 16];

impl Atom {
    #[inline]
    pub fn as_str(&self) -> &'static str {
        self.0.text
    }

    /// Its bit in a Bloom filter.
    #[inline]
    pub(super) fn filter_bit(self) -> u128 {
        1 << (self.0.hash >> 40 & 127)
    }
}

impl From<&str> for Atom {
    fn from(text: &str) -> Self {
        let hash = FxBuildHasher.hash_one(text);
        // Each table hashes with the lowest and highest bits, so others choose the table.
        let table = &TABLES[(hash >> 24) as usize % TABLES.len()];
        let mut table = locked(table);
        let is_it = |atom: &Self| atom.0.hash == hash && atom.0.text == text;
        let new = || {
            let text = String::leak(text.into());
            Self(Box::leak(Box::new(Interned { hash, text })))
        };
        let entry = table.entry(hash, is_it, |atom| atom.0.hash);
        *entry.or_insert_with(new).get()
    }
}

impl From<String> for Atom {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl Default for Atom {
    fn default() -> Self {
        static EMPTY: std::sync::LazyLock<Atom> = std::sync::LazyLock::new(|| "".into());
        *EMPTY
    }
}

impl std::ops::Deref for Atom {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.0.text
    }
}

impl PartialEq for Atom {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Atom {}

impl PartialEq<str> for Atom {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        self.0.text == other
    }
}

impl PartialEq<&str> for Atom {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self.0.text == *other
    }
}

impl Hash for Atom {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl Ord for Atom {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.text.cmp(other.0.text)
    }
}

impl PartialOrd for Atom {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.0.text, out)
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.0.text, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_each_atom() {
        let intern = || Vec::from_iter((0..2000).map(|at| Atom::from(format!("name{at}"))));
        let [first, second] = [(); 2].map(|()| std::thread::spawn(intern));
        let atoms = first.join().unwrap();
        assert_eq!(atoms, second.join().unwrap());
        assert!(atoms[10] == "name10" && atoms[10] != atoms[2] && atoms[10] < atoms[2]);
    }
}
