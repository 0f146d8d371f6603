//! Models: Prolog that is analysed in place of a built-in or a library, and never run.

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

/// The text of a module that stands for `library(Name)`, such as `lists` or `dcg/basics`, or
/// for a name that a record gives.
pub(crate) fn model(library: &str) -> Option<&'static str> {
    let library = library.strip_prefix("clp/").unwrap_or(library);
    let at = MODELS.binary_search_by_key(&library, |&(name, _)| name);
    Some(MODELS[at.ok()?].1)
}
