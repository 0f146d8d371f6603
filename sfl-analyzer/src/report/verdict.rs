//! The last words of a check: what it found, and what it could not look at.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::words::{self, count, printable};
use super::{Assumption, Report, Severity};

/// The assumptions that hide code from the checks, and what to call one of each kind.
const BLIND_SPOTS: [(&str, &str, &str); 7] = [
    ("missing-import", "import", "that cannot be found"),
    (
        "unread-library",
        "library import",
        "whose source is not read",
    ),
    ("library-error", "library clause", "that cannot be read"),
    (
        "unread-branch",
        "conditional section",
        "that cannot be read",
    ),
    ("term-expansion", "expansion", "whose result is not known"),
    ("unknown-goal", "goal", "built at run time"),
    ("foreign-code", "use", "of foreign code"),
];

/// The kind of an assumption that says, in its own words, which check was not made.
const UNCHECKED: &str = "unchecked";
const MAX_UNCHECKED: usize = 5;

pub(super) fn verdict(report: &Report) -> String {
    let gaps = gaps(report);
    let counts: Vec<_> = [Severity::Error, Severity::Warning, Severity::Note]
        .into_iter()
        .filter(|&severity| report.count(severity) > 0)
        .map(|severity| count(report.count(severity), severity.name()))
        .collect();
    let mut text = match (counts.is_empty(), gaps.is_empty()) {
        (true, true) => "Found no problem.".to_owned(),
        (true, false) => "Found nothing in what could be checked.".to_owned(),
        (false, _) => format!(
            "Found {}. `sfl explain CODE` describes a code.",
            words::list(counts.iter())
        ),
    };
    let mut codes: BTreeMap<&str, usize> = BTreeMap::new();
    for found in report.diagnostics() {
        *codes.entry(&found.code).or_default() += 1;
    }
    let mut codes = Vec::from_iter(codes);
    codes.sort_by_key(|&(_, number)| Reverse(number));
    for (code, number) in codes {
        text += &format!("\n{number:>6}  {}", printable(code));
    }
    if !gaps.is_empty() {
        text += "\nNot checked:";
        text.extend(gaps.iter().map(|gap| format!("\n  {}", printable(gap))));
    }
    if !report.assumptions().is_empty() {
        let assumptions = count(report.assumptions().len(), "assumption");
        text += &format!("\nThis rests on {assumptions}, which `--format json` lists.");
    }
    text
}

/// A line for each kind of thing that could not be checked.
fn gaps(report: &Report) -> Vec<String> {
    let of_kind = |kind| {
        let all = report.assumptions().iter();
        Vec::from_iter(all.filter(|own: &&Assumption| own.kind == kind))
    };
    let mut lines = Vec::new();
    if !report.skipped().is_empty() {
        let files = count(report.skipped().len(), "file");
        lines.push(format!("{files} that cannot be read"));
    }
    let unchecked = words::once_each(&of_kind(UNCHECKED));
    let more = unchecked.len().saturating_sub(MAX_UNCHECKED);
    lines.extend(unchecked.into_iter().take(MAX_UNCHECKED));
    lines.extend((more > 0).then(|| format!("and {more} more like these")));
    for (kind, noun, rest) in BLIND_SPOTS {
        if let all @ [first, others @ ..] = &of_kind(kind)[..] {
            let at = if others.is_empty() { "at" } else { "first at" };
            let things = count(all.len(), noun);
            let place = &first.location;
            lines.push(format!("what lies behind {things} {rest}, {at} {place}"));
        }
    }
    if !report.losses().is_empty() {
        let causes = count(report.losses().len(), "cause");
        lines.push(format!(
            "modes and types where facts were lost: `--format json` lists {causes}"
        ));
    }
    lines
}
