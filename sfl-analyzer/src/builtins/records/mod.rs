//! The records that are written out, a file to each topic, and an index of them by name.
//!
//! A line in square brackets has properties for the records below it. A record is read when it is
//! first asked for.

use std::sync::{LazyLock, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Record;
use super::notation::indicator;

macro_rules! topics {
    ($($name:literal,)*) => {
        &[$(include_str!(concat!($name, ".txt"))),*]
    };
}

pub(super) const TOPICS: &[&str] = topics![
    "primitives",
    "modelled_builtins",
    "modelled_libraries",
    "arithmetic",
    "database",
    "foreign",
    "internals",
    "libraries",
    "streams",
    "system",
    "terms",
    "text",
    "threads",
    "exports",
    "gnu",
    "sicstus",
    "scryer",
    "ciao",
];

pub(super) struct Line {
    pub name: &'static str,
    pub arity: usize,
    pub heading: &'static str,
    text: &'static str,
    record: OnceLock<Box<Record>>,
}

impl Line {
    pub fn record(&self) -> &Record {
        self.record.get_or_init(|| {
            let record = Record::parse(self.text, self.heading);
            Box::new(record.unwrap_or_else(|word| panic!("`{word}` is wrong in `{}`", self.text)))
        })
    }
}

/// In the order of the topics.
pub(super) static LINES: LazyLock<Vec<Line>> = LazyLock::new(|| {
    let mut lines = Vec::new();
    for topic in TOPICS {
        let mut heading = "";
        for text in (topic.lines()).filter(|text| !text.is_empty() && !text.starts_with('%')) {
            match indicator(text) {
                Some((name, arity)) => lines.push(Line {
                    name,
                    arity,
                    heading,
                    text,
                    record: OnceLock::new(),
                }),
                None => heading = text.trim_matches(['[', ']']),
            }
        }
    }
    lines
});

/// The lines that have this name.
pub(super) fn named(name: &str) -> impl Iterator<Item = &'static Line> + Clone + use<> {
    type Index = FxHashMap<&'static str, SmallVec<[&'static Line; 2]>>;
    static INDEX: LazyLock<Index> = LazyLock::new(|| {
        let mut index = Index::with_capacity_and_hasher(LINES.len(), Default::default());
        for line in LINES.iter() {
            index.entry(line.name).or_default().push(line);
        }
        index
    });
    let lines: &'static [_] = INDEX.get(name).map_or(&[], |lines| lines);
    lines.iter().copied()
}

/// The records of `name/arity`, of every dialect and library.
pub(super) fn all(
    name: &str,
    arity: usize,
) -> impl Iterator<Item = &'static Record> + Clone + use<> {
    (named(name).filter(move |line| line.arity == arity)).map(Line::record)
}
