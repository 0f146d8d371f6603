//! One finding for each cause, with its other places beneath it.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostic::{Finding, Fix};

/// Where several codes are found at one goal, the first of these says most.
const PRECEDENCE: [&str; 8] = [
    "loop",
    "type",
    "format",
    "never-succeeds",
    "constant-test",
    "unbound-test",
    "mode",
    "determinism",
];

pub(super) fn merge(mut findings: Vec<Finding>) -> Vec<Finding> {
    let rank = |found: &Finding| PRECEDENCE.iter().position(|&code| code == found.code);
    // The sort is stable, so of two findings with one code the earlier check's is kept.
    findings.sort_by_key(|found| (found.place, rank(found), found.severity));
    findings.dedup();
    let mut merged: Vec<Finding> = Vec::new();
    let (mut first_of, mut ranked) = (FxHashMap::default(), FxHashSet::default());
    for found in findings {
        if rank(&found).is_some() && !ranked.insert(found.place) {
            continue;
        }
        let mut first = merged.len();
        if let Some(cause) = &found.cause {
            first =
                *(first_of.entry((found.place.file, found.code, cause.clone()))).or_insert(first);
        }
        let safe = |fix: &&mut Fix| fix.is_safe;
        let shared = merged.get_mut(first).map(|own| &mut own.fixes);
        if let Some((shared, fix)) = shared.zip(found.fixes.iter().find(|fix| fix.is_safe)) {
            match shared.iter_mut().find(safe) {
                Some(shared) if shared.edits.last() < fix.edits.first() => {
                    shared.edits.extend(fix.edits.clone())
                }
                Some(_) => {}
                None => shared.push(fix.clone()),
            }
        }
        match merged.get_mut(first) {
            // A file that several programs load has its findings once for each.
            Some(own) if own.place == found.place => {}
            Some(own) if own.related.last().is_some_and(|it| it.0 == found.place) => {}
            Some(own) if own.message == found.message => {
                own.related.push((found.place, "and here".into()))
            }
            Some(own) => own.related.push((found.place, found.message)),
            None => merged.push(found),
        }
    }
    merged
}
