//! From a name to its definition and to its uses.

use lsp_types::Location;

use super::variables::VariableUse;
use crate::lsp::occurrences::{self, NameRole, UseFinder, is_same};
use crate::lsp::snapshot::Snapshot;
use crate::program::{FileId, Place};

/// The first clause of a predicate, or the first occurrence of a variable.
pub(in crate::lsp) fn definition(
    snapshot: &Snapshot,
    file: FileId,
    offset: usize,
) -> Option<Vec<Location>> {
    let place = match VariableUse::at(snapshot, file, offset) {
        Some(variable) => variable.all[0],
        None => {
            let target = UseFinder::new(snapshot).at(file, offset)?.target?;
            occurrences::definition(snapshot.program(), target)
        }
    };
    Some(vec![snapshot.location(place)?])
}

pub(in crate::lsp) fn references(
    snapshot: &Snapshot,
    file: FileId,
    offset: usize,
    with_heads: bool,
) -> Option<Vec<Location>> {
    let places = match VariableUse::at(snapshot, file, offset) {
        Some(variable) => variable.all,
        None => of_predicate(snapshot, file, offset, with_heads)?,
    };
    Some(
        places
            .into_iter()
            .filter_map(|it| snapshot.location(it))
            .collect(),
    )
}

fn of_predicate(
    snapshot: &Snapshot,
    file: FileId,
    offset: usize,
    with_heads: bool,
) -> Option<Vec<Place>> {
    let (program, finder) = (snapshot.program(), UseFinder::new(snapshot));
    let chosen = finder.at(file, offset)?;
    let name = chosen
        .target
        .map_or(chosen.key.0, |id| program.predicate(id).name);
    let names = finder
        .files_with(name)
        .flat_map(|file| finder.in_file(file).names);
    let uses = names.filter(|it| match (it.target, chosen.target) {
        _ if it.role == NameRole::Head && !with_heads => false,
        (Some(own), Some(chosen)) => is_same(program, own, chosen),
        (None, None) => it.key == chosen.key && it.role < NameRole::Passed,
        _ => false,
    });
    let mut places = Vec::from_iter(uses.map(|it| it.place));
    places.dedup();
    Some(places)
}
