//! The predicates of a file, and those of the workspace that match a query.

use lsp_types::{Location, SymbolKind};
use rustc_hash::FxHashSet;
use serde_json::{Value, json};

use super::indicator;
use crate::lsp::occurrences::definition;
use crate::lsp::snapshot::{Snapshot, encloses};
use crate::program::{FileId, Origin, Place, PredId};

/// A user narrows the query long before reading so many.
const MAX_MATCHES: usize = 256;

/// The predicates that have clauses in `file`, each with the first run of these.
pub(super) fn defined_in(snapshot: &Snapshot, file: FileId) -> Vec<(PredId, Place)> {
    let program = snapshot.program();
    let mut found: Vec<(PredId, Place)> = Vec::new();
    let mut seen = FxHashSet::default();
    for term in snapshot.terms(file) {
        let (predicate, place) = (
            program.predicate(term.predicate),
            term.clause(program).place,
        );
        match found.last_mut() {
            _ if predicate.hidden => {}
            Some((id, run)) if *id == term.predicate => {
                run.span.end = run.span.end.max(place.span.end)
            }
            _ if seen.insert((predicate.place, predicate.key())) => {
                found.push((term.predicate, place));
            }
            _ => {}
        }
    }
    found
}

/// As a tree if the client takes one, and else as a flat list.
pub(in crate::lsp) fn in_file(snapshot: &Snapshot, file: FileId, as_tree: bool) -> Vec<Value> {
    let symbol = |(id, clauses): (PredId, Place)| {
        if !as_tree {
            return Some(information(snapshot, id, snapshot.location(clauses)?));
        }
        let name = Some(definition(snapshot.program(), id));
        let name = name.filter(|it| it.file == file && encloses(clauses.span, it.span));
        Some(json!({
            "name": indicator(snapshot.program().predicate(id).key()),
            "kind": SymbolKind::FUNCTION,
            "range": snapshot.range(clauses),
            "selectionRange": snapshot.range(name.unwrap_or(clauses)),
        }))
    };
    defined_in(snapshot, file)
        .into_iter()
        .filter_map(symbol)
        .collect()
}

/// Those whose indicator holds the letters of `query` in order, the closest matches first.
pub(in crate::lsp) fn in_workspace<'a>(
    snapshots: impl Iterator<Item = &'a Snapshot>,
    query: &str,
) -> Vec<Value> {
    let query = query.to_lowercase();
    let mut matches = Vec::new();
    for snapshot in snapshots {
        for (id, predicate) in snapshot.program().predicates.iter_enumerated() {
            let name = indicator(predicate.key()).to_lowercase();
            let mut letters = name.chars();
            if predicate.origin == Origin::Project
                && !predicate.hidden
                && query.chars().all(|wanted| letters.any(|own| own == wanted))
            {
                let rank = (name.find(&query).unwrap_or(usize::MAX), name.len());
                let place = (snapshot.path(predicate.place.file), predicate.place.span);
                matches.push(((rank, name, place), snapshot, id));
            }
        }
    }
    matches.sort_by(|a, b| a.0.cmp(&b.0));
    matches.dedup_by(|a, b| a.0 == b.0);
    let symbols = matches.into_iter().filter_map(|(_, snapshot, id)| {
        let location = snapshot.location(definition(snapshot.program(), id))?;
        Some(information(snapshot, id, location))
    });
    symbols.take(MAX_MATCHES).collect()
}

fn information(snapshot: &Snapshot, id: PredId, location: Location) -> Value {
    let predicate = snapshot.program().predicate(id);
    json!({
        "name": indicator(predicate.key()),
        "kind": SymbolKind::FUNCTION,
        "location": location,
        "containerName": snapshot.program().module(predicate.module).name.as_str(),
    })
}
