//! A baseline hides what was accepted, and nothing else.

use std::fs;

use tempfile::TempDir;

use crate::config::findings;
use crate::run::{folder, sfl_in};

const OLD: &str = "one(X) :- X is _ + 1.\ntwo :- nowhere.\n";

fn accepted(source: &str) -> TempDir {
    let folder = folder(&[("src/a.pl", source)]);
    assert!(!findings(&folder, ".").is_empty());
    let run = sfl_in(&folder, "check . --deny-warnings --write-baseline old.json");
    assert_eq!(run.status, 0, "{run:?}");
    folder
}

/// The lines that are reported once the file holds `source`.
fn new_lines(folder: &TempDir, source: &str) -> Vec<u64> {
    fs::write(folder.path().join("src/a.pl"), source).unwrap();
    let report = sfl_in(
        folder,
        "check . --baseline old.json --ignore unused-allow --format json",
    )
    .json();
    let all = report["diagnostics"].as_array().unwrap().iter();
    all.map(|found| found["line"].as_u64().unwrap()).collect()
}

#[test]
fn it_survives_moved_and_reformatted_lines() {
    let moved = "% New.\n\ntwo :-\n    nowhere.\n\none(X) :-\n    X is _ + 1. % Later.\n";
    assert!(new_lines(&accepted(OLD), moved).is_empty());
}

#[test]
fn of_two_like_findings_the_new_one_is_shown() {
    let source = format!("zero(X) :- X is _ + 1.\n{OLD}");
    assert_eq!(new_lines(&accepted(OLD), &source), [1]);
}

#[test]
fn a_mended_finding_does_not_hide_another() {
    let source = "one(X) :- X is _ + 1.\ntwo :- elsewhere.\n";
    assert_eq!(new_lines(&accepted(OLD), source), [2]);
}

#[test]
fn it_holds_from_any_folder_and_from_the_configuration() {
    let folder = accepted(OLD);
    fs::write(folder.path().join("sfl.toml"), "baseline = \"old.json\"").unwrap();
    let run = sfl_in(folder.path().join("src"), "check a.pl");
    assert_eq!(run.status, 0, "{run:?}");
    assert!(run.stderr.contains("hides 2 findings"), "{run:?}");
}

#[test]
fn a_missing_or_broken_one_is_refused() {
    let folder = folder(&[("a.pl", OLD), ("bad.json", "{\n\"findings\": 3}")]);
    sfl_in(&folder, "check . --baseline gone.json").assert_refused("gone.json: cannot read");
    sfl_in(&folder, "check . --baseline bad.json").assert_refused("bad.json:2:");
    sfl_in(&folder, "check . --write-baseline no/b.json").assert_refused("cannot write");
}

#[test]
fn related_places_are_bounded_and_one_past_the_bound_is_still_known() {
    let callers = String::from_iter((0..30).map(|n| format!("p{n} :- missing({n}).\n")));
    let folder = accepted("first :- missing(here).\n");
    assert!(new_lines(&folder, &format!("{callers}first :- missing(here).\n")).is_empty());
    let report = sfl_in(&folder, "check . --format json").json();
    let related = report["diagnostics"][0]["related"].as_array().unwrap();
    assert_eq!(related.len(), 20);
    assert!(
        related[19]["message"]
            .as_str()
            .unwrap()
            .ends_with("(and 10 more places)")
    );
}
