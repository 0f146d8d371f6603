//! What the built-in predicates and the bundled libraries do, as data.
//!
//! A dialect, a name and an arity go in, and a description comes out. There are four kinds, and
//! the most exact that exists is used: a [`Primitive`], which the solver knows itself; a [`model`]
//! in Prolog; a [`Signature`] of the table; and an [`Export`] of the generated catalogue.
//!
//! A dialect of `None` stands for sources that do not decide. SWI-Prolog's meaning then comes first.

mod catalogue;
mod dialect;
mod embedded;
mod listing;
mod models;
mod primitive;
#[cfg(any(test, feature = "lsp"))]
mod side_goals;
mod signature;
mod standard;
mod table;
#[cfg(test)]
mod tests;
mod types;

#[cfg(feature = "lsp")]
pub(crate) use catalogue::autoloaded_from;
pub(crate) use catalogue::{
    Export, Library, exported_arities, exporters, library, operator_exporters,
};
pub use dialect::Dialect;
pub(crate) use embedded::{Embedding, FormatUse, WRITE_OPTIONS, described_embedding, format_uses};
pub(crate) use models::{model, model_defining, modelled, modelled_arities};
pub(crate) use primitive::{Primitive, primitive};
#[cfg(any(test, feature = "lsp"))]
pub(crate) use side_goals::side_goals;
pub(crate) use signature::{ArgEffect, MAX_ARITY, Need, Needs, Signature};
pub(crate) use standard::is_standard;
pub(crate) use types::{ArgTypes, BuiltinType, Provenance};

/// The signature of `name/arity` in `dialect`: its own, or else SWI-Prolog's, or else another
/// system's. A program for SWI-Prolog gets no other system's.
pub(crate) fn signature(
    dialect: Option<Dialect>,
    name: &str,
    arity: usize,
) -> Option<&'static Signature> {
    let rank = |signature: &&Signature| match signature.dialect {
        own if Some(own) == dialect => 0,
        Dialect::Swi => 1,
        _ => 2,
    };
    let best = table::all(name, arity).min_by_key(rank)?;
    let is_displaced = rank(&best) == 2
        && (dialect == Some(Dialect::Swi) || autoloaded(dialect, name, arity).is_some());
    (!is_displaced).then_some(best)
}

/// The signature of `name/arity` where the dialect does not matter.
pub(crate) fn lookup(name: &str, arity: usize) -> Option<&'static Signature> {
    signature(None, name, arity)
}

/// The names and arities for which `dialect` would borrow another system's signature.
pub(crate) fn borrowed(dialect: Option<Dialect>) -> impl Iterator<Item = (&'static str, usize)> {
    let keys = (table::TOPICS.iter().copied().flatten()).map(|own| (own.name, own.arity()));
    keys.filter(move |&(name, arity)| {
        signature(dialect, name, arity).is_some_and(|own| !own.is_native_to(dialect))
    })
}

impl Signature {
    /// Whether `dialect` surely has this predicate. If not, the meaning is another system's, and
    /// holds only where the program cannot define the name itself.
    pub fn is_native_to(&self, dialect: Option<Dialect>) -> bool {
        self.dialect == dialect.unwrap_or(Dialect::Swi)
            || self.name.starts_with("$sfl_")
            || is_standard(self.name, self.arity())
            // The table has the signatures in which a catalogue's system differs from SWI-Prolog.
            || self.dialect == Dialect::Swi && exporters(dialect, self.name, self.arity()).next().is_some()
    }
}

/// The export that a call of `name/arity` reaches without an import.
pub(crate) fn autoloaded(dialect: Option<Dialect>, name: &str, arity: usize) -> Option<Export> {
    (exporters(dialect, name, arity).next()).filter(|export| export.is_autoloaded)
}
