//! Questions about the listings that a name and an arity alone do not answer.

use super::AUTOLOADABLE;
use super::models::INDEX;

/// The arities with which [`model_defining`](super::model_defining) knows `name`.
pub(crate) fn modelled_arities(name: &str) -> impl Iterator<Item = usize> {
    // The first line whose name is not before `name`.
    let (mut start, mut end) = (0, INDEX.0.len());
    while start < end {
        let before = &INDEX.0.as_bytes()[start..start.midpoint(end)];
        let line = start
            + before
                .iter()
                .rposition(|&byte| byte == b'\n')
                .map_or(0, |at| at + 1);
        let rest = &INDEX.0.as_bytes()[line..];
        let until = |stop| {
            rest.iter()
                .position(|&byte| byte == stop)
                .unwrap_or(rest.len())
        };
        if &rest[..until(b'\t')] < name.as_bytes() {
            start = (line + until(b'\n') + 1).min(end);
        } else {
            end = line;
        }
    }
    INDEX.0[start..].lines().map_while(move |line| {
        let rest = line.strip_prefix(name)?.strip_prefix('\t')?;
        rest.split('\t').next()?.parse().ok()
    })
}

/// All that [`model_defining`](super::model_defining) knows.
pub(crate) fn modelled() -> impl Iterator<Item = (&'static str, usize)> {
    INDEX.0.lines().filter_map(|line| {
        let mut fields = line.split('\t');
        Some((fields.next()?, fields.next()?.parse().ok()?))
    })
}

/// Whether SWI-Prolog autoloads from `library(name)`, so that we know of all its exports.
pub(crate) fn is_autoloadable_library(name: &str) -> bool {
    AUTOLOADABLE.0.contains(&format!("\t{name}\t"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_modelled_predicate_is_found_by_its_name() {
        assert_eq!(modelled().count(), INDEX.entries().count());
        for (name, arity) in modelled() {
            assert!(
                modelled_arities(name).any(|found| found == arity),
                "{name}/{arity}"
            );
        }
        for name in ["", "appen", "appendix", "zzz"] {
            assert_eq!(modelled_arities(name).count(), 0);
        }
    }
}
