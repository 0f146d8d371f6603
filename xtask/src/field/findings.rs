//! The findings that one report has and the other lacks.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::Difference;
use crate::validate::analyser::Report;

/// A finding's file, line, severity and code. Its column and its words may change.
type Identity = (String, usize, String, String);

fn read(json: &str) -> Result<BTreeMap<Identity, BTreeSet<String>>> {
    let mut messages = BTreeMap::<_, BTreeSet<_>>::new();
    for found in serde_json::from_str::<Report>(json)?.diagnostics {
        let file = found.at.file.display().to_string();
        let identity = (file, found.at.line, found.severity, found.code);
        messages
            .entry(identity)
            .or_default()
            .insert(found.at.message);
    }
    Ok(messages)
}

pub fn compare(old: &str, new: &str) -> Result<Difference> {
    let (old, new, none) = (read(old)?, read(new)?, BTreeSet::new());
    let mut difference = Difference::default();
    for identity in BTreeSet::from_iter(old.keys().chain(new.keys())) {
        let [before, after] = [&old, &new].map(|report| report.get(identity).unwrap_or(&none));
        let (mut lost, mut gained) = (before.difference(after), after.difference(before));
        loop {
            let (total, sign, message) = match (lost.next(), gained.next()) {
                (Some(old), Some(new)) => (&mut difference.changed, '~', format!("{old} => {new}")),
                (Some(old), None) => (&mut difference.lost, '-', old.clone()),
                (None, Some(new)) => (&mut difference.gained, '+', new.clone()),
                (None, None) => break,
            };
            *total += 1;
            let (file, line, severity, code) = identity;
            (difference.lines).push(format!(
                "{sign} {file}:{line}: {severity}[{code}]: {message}"
            ));
        }
    }
    Ok(difference)
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn report(findings: &[(usize, &str)]) -> String {
        let each = findings.iter().map(|(line, message)| {
            json!({"file": "a.pl", "line": line, "column": 1, "severity": "error", "code": "type",
                   "message": message})
        });
        json!({"diagnostics": Vec::from_iter(each)}).to_string()
    }

    #[test]
    fn a_finding_is_lost_gained_or_reworded() {
        let old = report(&[(1, "same"), (1, "gone"), (2, "terse")]);
        let new = report(&[(1, "same"), (2, "clear"), (3, "new")]);
        let difference = compare(&old, &new).unwrap();
        let lines = [
            "- a.pl:1: error[type]: gone",
            "~ a.pl:2: error[type]: terse => clear",
            "+ a.pl:3: error[type]: new",
        ];
        assert_eq!(difference.lines, lines);
        assert_eq!(
            [difference.gained, difference.lost, difference.changed],
            [1; 3]
        );
    }
}
