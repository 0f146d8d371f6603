//! What the built-in predicates do, as data.
//!
//! A predicate is described in one of four ways, from the most exact down: it is a [`Primitive`];
//! it has a [`model`] in Prolog; it has a signature ([`lookup`]); or it is only known to exist
//! ([`library_predicate`]).

mod dialect;
mod listing;
mod models;
mod primitive;
mod search;
mod side_goals;
mod signature;
mod table;
#[cfg(test)]
mod tests;

pub use dialect::Dialect;
use listing::Listing;
pub(crate) use models::{model, model_defining};
pub(crate) use primitive::Primitive;
pub(crate) use search::{is_autoloadable_library, modelled, modelled_arities};
pub(crate) use side_goals::side_goals;
pub(crate) use signature::{ArgEffect, Need, Needs, Signature};

/// Each line ends with the library and the effects.
const AUTOLOADABLE: Listing = Listing(include_str!("autoloadable.tsv"));

pub(crate) type Builtin = Signature;

/// The signature for `name/arity`.
pub(crate) fn lookup(name: &str, arity: usize) -> Option<&'static Signature> {
    table::lookup(name, arity)
}

/// A predicate that SWI-Prolog autoloads, and that has neither a signature nor a model.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LibraryPredicate {
    /// The `Name` of `library(Name)`.
    pub library: &'static str,
    /// Binds and aliases all its arguments, and calls those declared as goals. That it does no
    /// more is an assumption.
    pub cautious: Signature,
}

/// What is known of `name/arity` if it is autoloadable, so not undefined.
pub(crate) fn library_predicate(name: &str, arity: usize) -> Option<LibraryPredicate> {
    let (name, rest) = AUTOLOADABLE.find(name, arity)?;
    let (library, effects) = rest.split_once('\t').unwrap_or((rest, ""));
    Some(LibraryPredicate {
        library,
        cautious: Signature::new(name, effects, ""),
    })
}

/// The signature of `name/arity` in `dialect`. `None` stands for sources that do not decide.
pub(crate) fn signature(
    _dialect: Option<Dialect>,
    name: &str,
    arity: usize,
) -> Option<&'static Signature> {
    table::lookup(name, arity)
}

/// The primitive that `name/arity` is in `dialect`.
pub(crate) fn primitive(_dialect: Option<Dialect>, name: &str, arity: usize) -> Option<Primitive> {
    Primitive::lookup(name, arity)
}
