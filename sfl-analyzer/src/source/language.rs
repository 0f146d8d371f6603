//! Files that have a Prolog ending and hold something else.

use crate::program::Role;

/// How many lines are searched for a sign.
const MAX_LINES: usize = 200;

/// The starts of lines that no Prolog clause has.
const OTHER_LANGUAGES: &[(&str, &[&str])] = &[
    (
        "Perl",
        &[
            "use strict",
            "use warnings",
            "use lib ",
            "use utf8;",
            "use v5",
            "my $",
            "my @",
            "my %",
            "my (",
            "our $",
            "our @",
            "=head1 ",
            "print STDERR",
        ],
    ),
    (
        "a project of qmake",
        &["TEMPLATE =", "QT +=", "SOURCES +=", "CONFIG +=", "SUBDIRS"],
    ),
    (
        "rules of ProGuard",
        &["-keep ", "-dontwarn ", "# Add project specific ProGuard"],
    ),
    (
        "gnuplot",
        &["set terminal ", "set term ", "set output ", "set xlabel "],
    ),
];

const OTHER_SYSTEMS: &[(&str, &[&str])] = &[
    ("ECLiPSe", &[":- lib(", ":-lib("]),
    ("Logtalk", &[":- object(", ":- protocol(", ":- category("]),
    (
        "an answer set solver",
        &["#show ", "#const ", "#minimize", "#program "],
    ),
    ("Visual Prolog", &["implement ", "end implement"]),
];

/// The role that `text` has if it is no Prolog that is known here, and what it seems to be.
pub(crate) fn foreign_sign(text: &str) -> Option<(Role, &'static str)> {
    if let Some(command) = text.lines().next().and_then(|it| it.strip_prefix("#!")) {
        let mut words = command.split(['/', ' ']);
        if words.any(|word| word.starts_with("perl") || word == "raku") {
            return Some((Role::OtherLanguage, "Perl"));
        }
    }
    let mut in_comment = false;
    for line in text.lines().take(MAX_LINES) {
        let was_in_comment = in_comment;
        in_comment = match (line.rfind("/*"), line.rfind("*/")) {
            (None, None) => in_comment,
            (opened, closed) => opened > closed,
        };
        if was_in_comment {
            continue;
        }
        let find = |signs: &[(&'static str, &[&str])]| {
            let matches = |starts: &[&str]| starts.iter().any(|it| line.starts_with(it));
            signs.iter().find(|it| matches(it.1)).map(|it| it.0)
        };
        // A program may hold such a line in a text that it writes out.
        if let Some(language) = find(OTHER_LANGUAGES).filter(|_| !has_rule(text)) {
            return Some((Role::OtherLanguage, language));
        }
        if let Some(system) = find(OTHER_SYSTEMS).or_else(|| other_notation(line)) {
            return Some((Role::OtherSystem, system));
        }
    }
    None
}

fn has_rule(text: &str) -> bool {
    (text.lines()).any(|line| line.starts_with(":- ") || line.trim_end().ends_with(":-"))
}

fn other_notation(line: &str) -> Option<&'static str> {
    let is_probability = |(number, _): (&str, &str)| number.trim().parse::<f64>().is_ok();
    if (["predicates", "domains"].iter()).any(|it| line.trim().eq_ignore_ascii_case(it)) {
        Some("Turbo Prolog")
    } else if line.starts_with(":- import ") && line.contains(" from ") {
        Some("XSB")
    } else {
        let has_probability =
            line.starts_with("0.") && line.split_once("::").is_some_and(is_probability);
        has_probability.then_some("ProbLog")
    }
}
