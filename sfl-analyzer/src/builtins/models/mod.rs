//! Models: Prolog that is analysed in place of a built-in or a library, and never run.

use super::listing::{Listing, fields};

macro_rules! models {
    ($($library:literal,)*) => {
        &[$(($library, include_str!(concat!($library, ".pl")))),*]
    };
}

/// Sorted by library. Those under `system/` describe built-ins.
pub(super) const MODELS: &[(&str, &str)] = models![
    "aggregate",
    "apply",
    "assoc",
    "between",
    "clpb",
    "clpfd",
    "clpq",
    "clpr",
    "clpz",
    "dcg/basics",
    "dcg/high_order",
    "dcgs",
    "debug",
    "dif",
    "error",
    "format",
    "gensym",
    "hashtable",
    "heaps",
    "intercept",
    "lambda",
    "lazy_lists",
    "listing",
    "lists",
    "nb_rbtrees",
    "nb_set",
    "occurs",
    "option",
    "ordsets",
    "pairs",
    "pio",
    "pprint",
    "pure_input",
    "random",
    "rbtrees",
    "readutil",
    "reif",
    "solution_sequences",
    "sort",
    "statistics",
    "system/calls",
    "system/cleanup",
    "system/continuations",
    "system/detached",
    "system/dicts",
    "system/facts",
    "system/files",
    "system/freeze",
    "system/memberchk",
    "system/mutables",
    "system/output",
    "system/rebuilt",
    "system/terms",
    "system/text",
    "terms",
    "time",
    "ugraphs",
    "when",
    "yall",
];

/// The libraries whose exports a program sees only by importing them.
#[cfg(test)]
pub(super) const NOT_AUTOLOADED: &[&str] = &[
    "between",
    "clpb",
    "clpfd",
    "clpq",
    "clpr",
    "clpz",
    "dcg/basics",
    "dcg/high_order",
    "dcgs",
    "format",
    "lambda",
    "reif",
];

/// What the other models export, each with its library.
pub(super) const INDEX: Listing = Listing(include_str!("index.tsv"));

/// The text of a module that stands for `library(Name)`, such as `lists` or `dcg/basics`, or
/// for a name that [`model_defining`] gave.
pub(crate) fn model(library: &str) -> Option<&'static str> {
    let library = library.strip_prefix("clp/").unwrap_or(library);
    let at = MODELS.binary_search_by_key(&library, |&(name, _)| name);
    Some(MODELS[at.ok()?].1)
}

/// The model that exports `name/arity`, if a program can call that without importing it.
pub(crate) fn model_defining(name: &str, arity: usize) -> Option<&'static str> {
    INDEX.all(name, arity).next()
}

/// The arities with which [`model_defining`] knows `name`.
pub(crate) fn modelled_arities(name: &str) -> impl Iterator<Item = usize> {
    INDEX.named(name).filter_map(|line| Some(fields(line)?.1))
}

/// All that [`model_defining`] knows.
pub(crate) fn modelled() -> impl Iterator<Item = (&'static str, usize)> {
    INDEX.entries().map(|(name, arity, _)| (name, arity))
}
