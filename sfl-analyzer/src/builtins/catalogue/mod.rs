//! The libraries that come with a system: what they export, and what they call.
//!
//! `cargo xtask catalogue` writes the files. They are searched where they lie, so they cost
//! nothing at start-up.
//!
//! | file | the fields of a line |
//! | --- | --- |
//! | `exports.tsv` | name, arity, library, `a` if it is autoloaded or else `i`, and `r` if it may read terms, a letter for each argument |
//! | `libraries.tsv` | name, module, operators, callbacks, what it expands |
//! | `options.tsv` | name, arity, the number of the argument, each option with any few values |
//! | `summaries.tsv` | name, arity, library, `!` or for each argument `g`round, `n`onvar or `_` |

mod options;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

pub(crate) use self::options::KnownOptions;
use super::listing::Listing;
use super::{ArgEffect, ArgRole, BuiltinType, Description, Dialect, Record, Traits, records};
use crate::locks::locked;

struct Catalogue {
    exports: Listing,
    libraries: Listing,
}

macro_rules! catalogue {
    ($folder:literal) => {
        Catalogue {
            exports: Listing(include_str!(concat!($folder, "/exports.tsv"))),
            libraries: Listing(include_str!(concat!($folder, "/libraries.tsv"))),
        }
    };
}

/// Release 9.0.4, and then what later ones add.
static SWI: [Catalogue; 2] = [catalogue!("swi"), catalogue!("swi_later")];
static GNU: [Catalogue; 1] = [catalogue!("gnu")];
static SCRYER: [Catalogue; 1] = [catalogue!("scryer")];
static SUMMARIES: Listing = Listing(include_str!("swi/summaries.tsv"));

fn catalogues(dialect: Option<Dialect>) -> &'static [Catalogue] {
    match dialect {
        None | Some(Dialect::Swi) => &SWI,
        Some(Dialect::Gnu) => &GNU,
        Some(Dialect::Scryer) => &SCRYER,
        Some(_) => &[],
    }
}

/// A library that comes with a system.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Library {
    /// The `Name` of `library(Name)`.
    pub name: &'static str,
    pub module: &'static str,
    dialect: Option<Dialect>,
}

/// `library(name)`, if the system has it.
pub(crate) fn library(dialect: Option<Dialect>, name: &str) -> Option<Library> {
    let name = name.strip_prefix("clp/").unwrap_or(name);
    let mut lines = (catalogues(dialect).iter()).flat_map(|it| it.libraries.named(name));
    Library::parse(dialect, lines.next()?)
}

impl Library {
    fn parse(dialect: Option<Dialect>, line: &'static str) -> Option<Self> {
        let mut fields = line.split('\t');
        Some(Self {
            name: fields.next()?,
            module: fields.next()?,
            dialect,
        })
    }

    /// The words of a field, in each release.
    fn words(self, field: usize) -> impl Iterator<Item = &'static str> {
        (catalogues(self.dialect).iter())
            .flat_map(move |it| it.libraries.named(self.name))
            .filter_map(move |line| line.split('\t').nth(field))
            .flat_map(str::split_whitespace)
    }

    pub fn exports(self) -> impl Iterator<Item = Export> {
        (catalogues(self.dialect).iter())
            .flat_map(move |it| it.exports.with_field(self.name))
            .filter_map(move |line| Export::parse(self.dialect, line))
            .filter(move |export| export.library == self.name)
    }

    /// The priority, the type and the name of each that it exports.
    pub fn operators(self) -> impl Iterator<Item = (u16, &'static str, &'static str)> {
        let mut words = self.words(2);
        std::iter::from_fn(move || {
            Some((words.next()?.parse().ok()?, words.next()?, words.next()?))
        })
    }

    /// The predicates that it calls by name, in a module that uses it or in `user`.
    pub fn callbacks(self) -> impl Iterator<Item = (&'static str, usize)> {
        let from_c = (CALLED_FROM_C.iter()).filter(move |it| it.0 == self.name);
        let words = self.words(3).chain(from_c.map(|it| it.1));
        words.filter_map(|word| {
            let (name, arity) = word.trim_start_matches("user:").rsplit_once('/')?;
            Some((name, arity.parse().ok()?))
        })
    }

    /// Whether loading it adds a term expansion that other modules see.
    pub fn expands_terms(self) -> bool {
        self.words(4).any(|word| word == "terms")
    }
}

/// The callbacks that the Prolog source of a library does not show.
const CALLED_FROM_C: &[(&str, &str)] = &[
    ("prolog_stream", "stream_close/1"),
    ("prolog_stream", "stream_read/2"),
    ("prolog_stream", "stream_write/2"),
];

/// The libraries that export an operator of this name.
pub(crate) fn operator_exporters(
    dialect: Option<Dialect>,
    name: &str,
) -> impl Iterator<Item = Library> {
    let lines = (catalogues(dialect).iter()).flat_map(|it| it.libraries.0.lines());
    let has_it = |line: &&str| {
        let operators = line.split('\t').nth(2).unwrap_or_default();
        operators.split(' ').skip(2).step_by(3).any(|it| it == name)
    };
    let mut libraries: Vec<_> = (lines.filter(has_it))
        .filter_map(|line| Library::parse(dialect, line))
        .collect();
    // One with a model is in common use, and one that only passes operators on tends to lie deeper.
    libraries.sort_by_key(|it| {
        (
            super::model(it.name).is_none(),
            it.name.matches('/').count(),
            it.name,
        )
    });
    libraries.dedup_by_key(|it| it.name);
    libraries.into_iter()
}

/// A predicate that a library exports. Those of the library `builtins` are built in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Export {
    pub name: &'static str,
    pub arity: usize,
    pub library: &'static str,
    /// A program can call it without importing it.
    pub is_autoloaded: bool,
    /// Its source shows that it may give names that come from outside the program.
    reads: bool,
    /// For each argument, as `meta_predicate/1` has it: a digit, `:`, `^`, `/` for `//`, or `?`.
    /// One that may be kept in the store has `w`.
    letters: &'static str,
    dialect: Dialect,
}

impl Export {
    fn parse(dialect: Option<Dialect>, line: &'static str) -> Option<Self> {
        let mut fields = line.split('\t');
        let (name, arity, library) = (fields.next()?, fields.next()?, fields.next()?);
        let marks = fields.next()?;
        Some(Self {
            name,
            arity: arity.parse().ok()?,
            library,
            is_autoloaded: marks.contains('a'),
            reads: marks.contains('r'),
            letters: fields.next()?,
            dialect: dialect.unwrap_or(Dialect::Swi),
        })
    }

    fn summary(self) -> &'static str {
        let mut summaries = SUMMARIES.all(self.name, self.arity);
        let own = |rest: &'static str| rest.strip_prefix(self.library)?.strip_prefix('\t');
        (summaries.find_map(own))
            .filter(|_| self.dialect == Dialect::Swi)
            .unwrap_or_default()
    }

    /// Binds and aliases the arguments, calls those that are goals, and ends as the summary says.
    /// That it does no more is an assumption.
    fn interface(self) -> Record {
        let mut record = Record {
            name: self.name,
            dialect: self.dialect,
            library: Some(self.library),
            ..Record::EMPTY
        };
        let summary = self.summary();
        record.traits.set(Traits::NEVER_SUCCEEDS, summary == "!");
        record.traits.set(Traits::READS, self.reads);
        for at in 0..self.arity {
            record.add_argument(&self.letters[at..=at]);
            match summary.as_bytes().get(at) {
                Some(b'g') if !matches!(record.effects[at], ArgEffect::Goal(_)) => {
                    record.effects[at] = ArgEffect::Ground;
                }
                Some(b'n') => {
                    let types = &mut record.types[at];
                    (types.success, types.fresh) = (BuiltinType::Nonvar, BuiltinType::Nonvar);
                }
                _ => {}
            }
        }
        if record.uses_store() {
            record.traits |= Traits::DELAYS;
        }
        // A library's own version of a built-in is likely to hand its arguments on to that.
        if let Some(builtin) = super::record(None, self.name, self.arity) {
            record.traits |= builtin.traits & Traits::PRINTS;
            for (at, role) in builtin.embeddings() {
                if record.roles[at] == ArgRole::Data {
                    record.roles[at] = role;
                }
            }
        }
        record
    }

    /// The record that is written out for it, or else one that is made once from its interface.
    pub fn record(self) -> &'static Record {
        let stated = records::all(self.name, self.arity).find(|record| {
            record.has(Traits::IMPORTED)
                && (record.description, record.dialect) == (Description::Signature, self.dialect)
        });
        stated.unwrap_or_else(|| {
            type Made = FxHashMap<(Dialect, &'static str, &'static str, usize), &'static Record>;
            static MADE: LazyLock<Mutex<Made>> = LazyLock::new(Mutex::default);
            let mut made = locked(&MADE);
            let key = (self.dialect, self.library, self.name, self.arity);
            (made.entry(key)).or_insert_with(|| Box::leak(Box::new(self.interface())))
        })
    }
}

/// Up to so many names, searching the files is quicker than making a table of them.
const MAX_SEARCHES: usize = 1500;

type NamedExports = SmallVec<[Export; 1]>;

/// The table of one dialect's exports, which is made once it has been asked often.
struct ExportIndex {
    searches: AtomicUsize,
    table: OnceLock<FxHashMap<&'static str, NamedExports>>,
}

fn named(dialect: Option<Dialect>, name: &str) -> impl Iterator<Item = Export> {
    static INDEXES: [ExportIndex; Dialect::ALL.len()] = [const {
        ExportIndex {
            searches: AtomicUsize::new(0),
            table: OnceLock::new(),
        }
    }; Dialect::ALL.len()];
    let index = &INDEXES[dialect.unwrap_or(Dialect::Swi) as usize];
    let (catalogues, parse) = (catalogues(dialect), |line| Export::parse(dialect, line));
    if index.table.get().is_none() && index.searches.fetch_add(1, Ordering::Relaxed) < MAX_SEARCHES
    {
        let lines = catalogues.iter().flat_map(|it| it.exports.named(name));
        return lines
            .filter_map(parse)
            .collect::<NamedExports>()
            .into_iter();
    }
    let table = index.table.get_or_init(|| {
        let mut table = FxHashMap::<_, NamedExports>::default();
        let lines = catalogues.iter().flat_map(|it| it.exports.0.lines());
        for export in lines.filter_map(parse) {
            table.entry(export.name).or_default().push(export);
        }
        table
    });
    table.get(name).cloned().unwrap_or_default().into_iter()
}

/// The exports of that name and arity, the autoloaded ones first.
pub(crate) fn exporters(
    dialect: Option<Dialect>,
    name: &str,
    arity: usize,
) -> impl Iterator<Item = Export> {
    let found = named(dialect, name).filter(|export| export.arity == arity);
    let mut found: NamedExports = found.collect();
    found.sort_by_key(|it| (!it.is_autoloaded, it.library.matches('/').count()));
    found.into_iter()
}

/// The arities with which libraries export `name`. One may come more than once.
pub(crate) fn exported_arities(
    dialect: Option<Dialect>,
    name: &str,
) -> impl Iterator<Item = usize> {
    named(dialect, name).map(|export| export.arity)
}

/// What a program can call without an import, if its name starts with `prefix`.
#[cfg(feature = "lsp")]
pub(crate) fn autoloaded_from(
    dialect: Option<Dialect>,
    prefix: &str,
) -> impl Iterator<Item = Export> {
    (catalogues(dialect).iter())
        .flat_map(move |it| {
            it.exports
                .from(prefix)
                .take_while(move |line| line.starts_with(prefix))
        })
        .filter_map(move |line| Export::parse(dialect, line))
        .filter(|export| export.is_autoloaded)
}

#[cfg(test)]
mod tests;
