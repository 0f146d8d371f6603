//! The predicates that a goal at the cursor may call.
//!
//! The clause that is being typed cannot be read, so only the word before the cursor is looked at.

use std::collections::BTreeMap;

use lsp_types::{CompletionItem, CompletionItemKind, CompletionList};

use super::{indicator, qualified};
use crate::builtins;
use crate::lsp::snapshot::Snapshot;
use crate::lsp::text::is_word_char;
use crate::program::{FileId, Key, ModuleId, Origin};
use crate::syntax::quote_atom;

const MAX_ITEMS: usize = 200;

/// `offset` is in `text`, which may be newer than the snapshot.
pub(in crate::lsp) fn complete(
    snapshot: &Snapshot,
    file: FileId,
    text: &str,
    offset: usize,
) -> Option<CompletionList> {
    let program = snapshot.program();
    let (before, prefix) = split_word(&text[..offset]);
    let mut module = module_at(snapshot, file, offset)?;
    let qualifier = before.strip_suffix(':').map(|rest| split_word(rest).1);
    if let Some(named) = qualifier.and_then(|it| program.module_named(module, it.into())) {
        module = named;
    }
    // By name and arity: whether it is the system's, and where it comes from.
    let mut found: BTreeMap<Key, (bool, String)> = BTreeMap::new();
    let scopes = std::iter::successors(Some(module), |&it| program.scope(it).parent);
    for (&key, &id) in scopes.flat_map(|it| &program.module(it).visible) {
        let predicate = program.predicate(id);
        if key.0.starts_with(prefix) && !predicate.hidden && !key.0.starts_with('$') {
            let own = || (predicate.origin == Origin::Model, qualified(program, id));
            found.entry(key).or_insert_with(own);
        }
    }
    for export in builtins::autoloaded_from(program.dialect, prefix) {
        if qualifier.is_none() && export.name.starts_with(char::is_lowercase) {
            let origin = || match export.library {
                "builtins" => (true, "built in".into()),
                library => (true, format!("library({library})")),
            };
            found
                .entry((export.name.into(), export.arity))
                .or_insert_with(origin);
        }
    }
    let mut found = Vec::from_iter(found);
    found.sort_by_key(|(_, (is_system, _))| *is_system);
    let is_incomplete = found.len() > MAX_ITEMS;
    let items = found.into_iter().take(MAX_ITEMS).enumerate();
    let items = items.map(|(rank, (key, (_, origin)))| CompletionItem {
        label: indicator(key),
        kind: Some(CompletionItemKind::FUNCTION),
        detail: Some(origin),
        sort_text: Some(format!("{rank:03}")),
        filter_text: Some(key.0.to_string()),
        insert_text: Some(quote_atom(&key.0).into()),
        ..CompletionItem::default()
    });
    Some(CompletionList {
        is_incomplete,
        items: items.collect(),
    })
}

/// What stands before the word that `text` ends with, and that word.
fn split_word(text: &str) -> (&str, &str) {
    text.split_at(text.trim_end_matches(is_word_char).len())
}

/// The module of the nearest clause above. A file without clauses has its name's module, or `user`.
fn module_at(snapshot: &Snapshot, file: FileId, offset: usize) -> Option<ModuleId> {
    let program = snapshot.program();
    let mut clauses = snapshot.terms(file).iter().map(|it| it.clause(program));
    let above = (clauses.clone()).rfind(|clause| clause.place.span.start as usize <= offset);
    let stem = snapshot.path(file)?.file_stem()?.to_str()?;
    let named =
        |name| (program.modules).position(|it| it.name == name && it.origin != Origin::Model);
    let near = above.or_else(|| clauses.next()).map(|clause| clause.module);
    near.or_else(|| named(stem)).or_else(|| named("user"))
}
