//! The predicate that a misspelt name probably stands for.

use crate::program::Key;

/// The most edits between a name and the one that is suggested for it.
const MAX_SLIPS: usize = 2;

/// The candidate with the same name and the nearest arity, or else the one of the same arity that
/// the fewest slips of the hand would turn into `wanted`.
pub(crate) fn nearest(wanted: Key, candidates: impl IntoIterator<Item = Key>) -> Option<Key> {
    let (name, arity) = wanted;
    let slips = (name.len() / 3).min(MAX_SLIPS);
    let is_close =
        |key: &Key| key.0 == name || (key.1 == arity && key.0.len().abs_diff(name.len()) <= slips);
    (candidates.into_iter().filter(is_close))
        .map(|key| {
            (
                strsim::osa_distance(&name, &key.0),
                key.1.abs_diff(arity),
                key,
            )
        })
        .filter(|&(distance, ..)| distance <= slips)
        .min()
        .map(|(.., key)| key)
}
