//! What the built-in predicates and the bundled libraries do, as data.
//!
//! A dialect, a name and an arity go in, and a [`Record`] comes out. Those of `records` are written
//! out, and that of any other [`Export`] is made from the generated catalogue. Where letters cannot
//! say what a call binds, the record names a [`Primitive`], which the solver knows itself, or a
//! [`model`] in Prolog.
//!
//! A dialect of `None` stands for sources that do not decide. SWI-Prolog's meaning then comes first.

mod catalogue;
mod dialect;
mod format;
mod listing;
mod models;
mod notation;
mod primitive;
mod record;
mod records;
#[cfg(any(test, feature = "lsp"))]
mod side_goals;
#[cfg(test)]
mod tests;
mod types;

use std::sync::{LazyLock, Mutex};

use rustc_hash::FxHashMap;

#[cfg(feature = "lsp")]
pub(crate) use catalogue::autoloaded_from;
pub(crate) use catalogue::{
    Export, KnownOptions, Library, exported_arities, exporters, library, operator_exporters,
};
pub use dialect::Dialect;
pub(crate) use format::{FormatUse, format_uses};
pub(crate) use models::model;
pub(crate) use primitive::Primitive;
pub(crate) use record::{
    ArgEffect, ArgRole, Description, Given, GoalOptions, Mode, Need, Needs, Orders, Record, Test,
    Traits,
};
#[cfg(any(test, feature = "lsp"))]
pub(crate) use side_goals::side_goals;
pub(crate) use types::{ArgTypes, BuiltinType, Provenance};

use crate::locks::locked;

/// No predicate that has a signature takes more arguments.
pub(crate) const MAX_ARITY: usize = 16;

/// The record of what a call of `name/arity` reaches without an import, unless that is a mere
/// export of the catalogue.
pub(crate) fn record(
    dialect: Option<Dialect>,
    name: &str,
    arity: usize,
) -> Option<&'static Record> {
    modelled_record(name, arity).or_else(|| without_model(dialect, name, arity))
}

/// The primitive or the signature of `name/arity` in `dialect`: its own, or else SWI-Prolog's, or
/// else another system's. A program for SWI-Prolog gets no other system's.
pub(crate) fn without_model(
    dialect: Option<Dialect>,
    name: &str,
    arity: usize,
) -> Option<&'static Record> {
    let rank = |record: &&Record| match record.dialect {
        own if Some(own) == dialect => 0,
        Dialect::Swi => 1,
        _ => 2,
    };
    let candidates = records::all(name, arity).filter(|record| {
        !record.has(Traits::IMPORTED) && !matches!(record.description, Description::Model(_))
    });
    let Some(best) = candidates.min_by_key(rank) else {
        return unlisted_primitive(dialect, name, arity);
    };
    let is_displaced = rank(&best) == 2
        && (dialect == Some(Dialect::Swi) || autoloaded(dialect, name, arity).is_some());
    (!is_displaced).then_some(best)
}

/// The primitives that are too many to have a line each.
fn unlisted_primitive(
    dialect: Option<Dialect>,
    name: &str,
    arity: usize,
) -> Option<&'static Record> {
    // A model asks for the dialect with a goal such as `'$sfl_in_gnu'`.
    if let Some(asked) = name.strip_prefix("$sfl_in_").and_then(Dialect::from_name) {
        let is_meant = asked == dialect.unwrap_or(Dialect::Swi);
        return records::all(if is_meant { "true" } else { "fail" }, arity).next();
    }
    let is_call = name == "call" || name == "call_with_args" && dialect == Some(Dialect::Gnu);
    let extra = arity.checked_sub(1).filter(|_| is_call)?;
    static CALLS: LazyLock<Mutex<FxHashMap<usize, &Record>>> = LazyLock::new(Mutex::default);
    let mut call = records::all("call", 1).next()?.clone();
    let lacks = u8::try_from(extra).unwrap_or(u8::MAX);
    Some(locked(&CALLS).entry(arity).or_insert_with(|| {
        (call.effects[0], call.roles[0]) = (ArgEffect::Goal(lacks), ArgRole::Closure(lacks));
        (0..extra).for_each(|_| _ = call.add_argument("s"));
        Box::leak(Box::new(call))
    }))
}

/// The primitive that `name/arity` is in `dialect`.
pub(crate) fn primitive(dialect: Option<Dialect>, name: &str, arity: usize) -> Option<Primitive> {
    match without_model(dialect, name, arity)?.description {
        Description::Primitive(primitive) => Some(primitive),
        _ => None,
    }
}

impl Primitive {
    pub fn lookup(name: &str, arity: usize) -> Option<Self> {
        primitive(None, name, arity)
    }
}

/// The record of `name/arity` in `dialect`, if letters describe it.
pub(crate) fn signature(
    dialect: Option<Dialect>,
    name: &str,
    arity: usize,
) -> Option<&'static Record> {
    without_model(dialect, name, arity).filter(|it| it.description == Description::Signature)
}

/// The signature of `name/arity` where the dialect does not matter.
pub(crate) fn lookup(name: &str, arity: usize) -> Option<&'static Record> {
    signature(None, name, arity)
}

/// The record of a predicate that a model exports, with or without an import.
pub(crate) fn of_model(name: &str, arity: usize) -> Option<&'static Record> {
    records::all(name, arity).find(|record| matches!(record.description, Description::Model(_)))
}

/// The same, if a program can call it without importing it.
pub(crate) fn modelled_record(name: &str, arity: usize) -> Option<&'static Record> {
    of_model(name, arity).filter(|record| !record.has(Traits::IMPORTED))
}

/// The model of [`modelled_record`].
pub(crate) fn model_defining(name: &str, arity: usize) -> Option<&'static str> {
    match modelled_record(name, arity)?.description {
        Description::Model(library) => Some(library),
        _ => None,
    }
}

/// The arities with which [`model_defining`] knows `name`.
pub(crate) fn modelled_arities(name: &str) -> impl Iterator<Item = usize> {
    let lines = records::named(name).filter(|line| line.heading.starts_with("model="));
    (lines.filter(|line| !line.record().has(Traits::IMPORTED))).map(|line| line.arity)
}

/// All that [`model_defining`] knows.
pub(crate) fn modelled() -> impl Iterator<Item = (&'static str, usize)> {
    keys_under("model=").filter(|&(name, arity)| modelled_record(name, arity).is_some())
}

/// The names and arities for which `dialect` would borrow another system's signature.
pub(crate) fn borrowed(dialect: Option<Dialect>) -> impl Iterator<Item = (&'static str, usize)> {
    keys_under("").filter(move |&(name, arity)| {
        signature(dialect, name, arity).is_some_and(|own| !own.is_native_to(dialect))
    })
}

pub(crate) fn keys_under(heading: &str) -> impl Iterator<Item = (&'static str, usize)> {
    let lines = (records::LINES.iter()).filter(move |line| line.heading.starts_with(heading));
    lines.map(|line| (line.name, line.arity))
}

/// Whether any record of `name/arity` has one of `traits`.
pub(crate) fn has(name: &str, arity: usize, traits: Traits) -> bool {
    records::all(name, arity).any(|record| record.has(traits))
}

/// Whether `name/arity` is as [`Record::is_test`].
pub(crate) fn is_test(name: &str, arity: usize) -> bool {
    record(None, name, arity).is_some_and(Record::is_test)
}

/// The options of `write_term/2` that hold a goal.
pub(crate) fn write_options() -> GoalOptions {
    match lookup("write_term", 2).map(Record::roles) {
        Some(&[_, ArgRole::Options(options)]) => options,
        _ => unreachable!("write_term/2 takes options"),
    }
}

impl Record {
    /// Whether `dialect` surely has this predicate. If not, the meaning is another system's, and
    /// holds only where the program cannot define the name itself.
    pub fn is_native_to(&self, dialect: Option<Dialect>) -> bool {
        self.dialect == dialect.unwrap_or(Dialect::Swi)
            || self.name.starts_with("$sfl_")
            || self.has(Traits::STANDARD)
            // The records have the signatures in which a catalogue's system differs from SWI-Prolog.
            || self.dialect == Dialect::Swi && exporters(dialect, self.name, self.arity()).next().is_some()
    }
}

/// The export that a call of `name/arity` reaches without an import.
pub(crate) fn autoloaded(dialect: Option<Dialect>, name: &str, arity: usize) -> Option<Export> {
    (exporters(dialect, name, arity).next()).filter(|export| export.is_autoloaded)
}
