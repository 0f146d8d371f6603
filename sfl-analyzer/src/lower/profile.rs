//! The profile of a lowered file: the little that other files are placed by.

use crate::builtins::{self, Dialect};
use crate::lower::items::{FileItems, ItemKind, Property};
use crate::lower::mentions::Change;
use crate::program::loads::FileProfile;
use crate::program::{Key, UnseenCause};
use crate::source::discover::is_prolog;
use crate::syntax::{Atom, Term};

/// A longer atom is no name of a file.
const MAX_HINT_BYTES: usize = 200;

/// The predicates that open a file by its name, to read it.
const READERS: [&str; 8] = [
    "open",
    "see",
    "read_file_to_terms",
    "read_file_to_codes",
    "read_file_to_string",
    "phrase_from_file",
    "expand_file_name",
    "directory_files",
];

/// Completes `profile`, which has what only the reading of `unit` could note.
pub(super) fn complete(
    mut profile: FileProfile,
    unit: &FileItems,
    dialect: Option<Dialect>,
) -> FileProfile {
    profile.is_module = unit.module.is_some();
    profile.has_only_facts = !profile.is_module;
    let text = unit.source().text().unwrap_or_default();
    profile.starts = text.starts_with("#!");
    for item in &unit.items {
        match &item.kind {
            ItemKind::Clause { key, clause, .. } => {
                profile.defines.insert(*key);
                profile.has_only_facts &= clause.body.is_none();
            }
            ItemKind::Generated(clause) => drop(profile.defines.insert(clause.key())),
            ItemKind::Declare(key, Property::Open) => drop(profile.defines.insert(*key)),
            ItemKind::Declare(key, property) if property.defines() => {
                profile.opens.insert(*key);
            }
            ItemKind::Asserted(key) => drop(profile.opens.insert(*key)),
            ItemKind::Export(key) => drop(profile.exports.insert(*key)),
            ItemKind::BeginTests(_) => (profile.has_tests, profile.has_only_facts) = (true, false),
            ItemKind::Goal { clause, original } => {
                let term = clause.tree.term(*original);
                let is_directive = term.is(":-", 1) || term.is("?-", 1);
                if is_directive || term.is("initialization", 1) || term.is("initialization", 2) {
                    let is_run = |it: Term<'_>| it.is("main", 0) || it.is("halt", 0);
                    profile.starts |= term.subterms().any(is_run);
                    profile.has_only_facts = false;
                }
            }
            ItemKind::Load(_) => profile.has_only_facts = false,
            _ => {}
        }
    }
    for placed in &unit.mentions.changes {
        match placed.change {
            Change::Unseen(UnseenCause::ComputedLoad, _) => profile.loads_computed = true,
            Change::ComputedClause { .. } => profile.asserts_computed = true,
            _ => {}
        }
    }
    for key in unit.mentions.goals() {
        if profile.defines.contains(&key) || profile.opens.contains(&key) {
            profile.local_calls += 1;
        } else if !is_of_system(dialect, key) {
            profile.calls.push(key);
        }
    }
    profile.calls.sort_unstable();
    let mut keys = unit.mentions.goals().chain(unit.mentions.data());
    profile.reads_files = keys.any(|key| key.1 > 0 && READERS.contains(&key.0.as_str()));
    if !profile.has_only_facts {
        profile.path_hints = path_hints(unit, profile.loads_computed);
    }
    profile
}

fn is_of_system(dialect: Option<Dialect>, (name, arity): Key) -> bool {
    builtins::primitive(dialect, &name, arity).is_some()
        || builtins::signature(dialect, &name, arity).is_some()
        || builtins::model_defining(&name, arity).is_some()
        || builtins::exporters(dialect, &name, arity).next().is_some()
}

/// Where a file computes what it loads, any word may name a file or a folder.
fn path_hints(unit: &FileItems, takes_words: bool) -> Vec<Atom> {
    let atoms = unit.mentions.data().filter(|key| key.1 == 0);
    let mut hints: Vec<_> = (atoms.map(|key| key.0).chain(unit.mentions.texts()))
        .filter(|it| it.len() <= MAX_HINT_BYTES && it.contains(char::is_alphanumeric))
        .filter(|it| takes_words || it.contains('/') || is_prolog(it.as_str().as_ref()))
        .collect();
    hints.sort_unstable();
    hints.dedup();
    hints
}
