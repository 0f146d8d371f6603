//! What the built-in predicates do, as data.
//!
//! A predicate is described in one of four ways, from the most exact down: it is a [`Primitive`];
//! it has a [`model`] in Prolog; it has a row ([`lookup`]); or it is only known to exist
//! ([`library_predicate`]).

mod listing;
mod models;
mod primitive;
mod search;
mod side_goals;
mod table;
#[cfg(test)]
mod tests;

use listing::Listing;
pub(crate) use models::{model, model_defining};
pub(crate) use primitive::Primitive;
pub(crate) use search::{is_autoloadable_library, modelled, modelled_arities};
pub(crate) use side_goals::side_goals;

/// Each line ends with the library and the effects.
const AUTOLOADABLE: Listing = Listing(include_str!("autoloadable.tsv"));

/// A built-in that the effect on each argument describes well enough.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    /// One letter for each argument, saying what holds when the goal succeeds.
    ///
    /// | letter | the argument |
    /// | --- | --- |
    /// | `_` | is only looked at |
    /// | `N` | is only looked at, and is not a variable |
    /// | `G` | is only looked at, and is ground |
    /// | `g` | is unified with a ground term |
    /// | `l` | is unified with a new linear term, which may be a variable |
    /// | `a` | is unified with any new term, which shares with no other |
    /// | `s` | may be bound in any way, and aliased with the other `s` arguments |
    /// | `w` | is kept in, or taken from, the hidden store: global variables, attributes, delayed goals |
    /// | `0` to `9` | is a goal that lacks so many arguments, and may be called; otherwise like `s` |
    pub effects: &'static str,
    /// The arguments without which it always raises an instantiation error: alternatives split
    /// by `|`, one of which must hold. Each has a letter for each argument: `_` for anything,
    /// `n` for not a variable, `g` for ground. Empty if nothing is needed.
    pub needs: &'static str,
}

/// The row for `name/arity`.
pub(crate) fn lookup(name: &str, arity: usize) -> Option<&'static Builtin> {
    table::lookup(name, arity)
}

/// A predicate that SWI-Prolog autoloads, and that has neither a row nor a model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LibraryPredicate {
    /// The `Name` of `library(Name)`.
    pub library: &'static str,
    /// Binds and aliases all its arguments, and calls those declared as goals. That it does no
    /// more is an assumption.
    pub cautious: Builtin,
}

/// What is known of `name/arity` if it is autoloadable, so not undefined.
pub(crate) fn library_predicate(name: &str, arity: usize) -> Option<LibraryPredicate> {
    let (name, rest) = AUTOLOADABLE.find(name, arity)?;
    let (library, effects) = rest.split_once('\t').unwrap_or((rest, ""));
    Some(LibraryPredicate {
        library,
        cautious: Builtin {
            name,
            effects,
            needs: "",
        },
    })
}
