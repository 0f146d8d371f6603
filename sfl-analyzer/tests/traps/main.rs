//! Holds the analysis of each trap against what SWI-Prolog did with it.
//!
//! A trap is a small program, entered at `top`, on which a careless analysis is unsound. The
//! modules of `name.pl` lie in the folder `name`. After adding or changing one, record the runs
//! with `cargo xtask validate traps --update`.
#![cfg(feature = "cli")]

// `cargo xtask validate` uses the rest of it.
#[allow(dead_code)]
mod claims;

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use claims::{Claims, Seen, VOCABULARY, Watched, judge};
use serde::Deserialize;

#[derive(Deserialize)]
struct Report {
    predicates: Vec<Claims>,
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/traps")
}

fn observations() -> BTreeMap<String, Vec<Watched>> {
    let text = fs::read_to_string(folder().join("observed.jsonl")).unwrap();
    let lines = text.lines().map(|line| serde_json::from_str(line).unwrap());
    let mut observations: BTreeMap<String, Vec<Watched>> = lines.collect();
    for seen in observations.values_mut().flatten() {
        seen.types = VOCABULARY.iter().map(ToString::to_string).collect();
    }
    observations
}

fn analyse(trap: &str, flags: &str) -> Report {
    let modules = Some(trap).filter(|trap| folder().join(trap).is_dir());
    let output = Command::new(env!("CARGO_BIN_EXE_sfl"))
        .args(["analyze", &format!("{trap}.pl")])
        .args(modules)
        .args(["--entry", "top", "--format", "json"])
        .args(flags.split_whitespace())
        .current_dir(folder())
        .output()
        .unwrap();
    assert!(output.status.success(), "{trap} {flags}: {output:?}");
    serde_json::from_slice(&output.stdout).unwrap()
}

fn assert_sound(flags: &str) {
    let (mut wrong, mut facts) = (Vec::new(), 0);
    let observations = observations();
    for (trap, observed) in &observations {
        let verdict = judge(&analyse(trap, flags).predicates, observed);
        wrong.extend(
            verdict
                .contradictions
                .iter()
                .map(|found| format!("{trap}: {found}")),
        );
        facts += verdict.facts;
    }
    assert!(wrong.is_empty(), "with `{flags}`:\n{}", wrong.join("\n"));
    // Reports that claim nothing would pass as well.
    assert!(
        facts > observations.len(),
        "with `{flags}`, only {facts} facts are claimed"
    );
}

#[test]
fn no_run_contradicts_the_default() {
    assert_sound("");
}

#[test]
fn no_run_contradicts_the_other_settings() {
    assert_sound("--amgu amgu3 --no-early-pruning");
    assert_sound("--domain pos");
    assert_sound("--domain flat");
    assert_sound("--domain flat --pos-first");
    assert_sound("--pos-first");
    assert_sound("--domain flat --amgu amgu1 --no-early-pruning");
}

#[test]
fn every_trap_has_been_observed() {
    let files = fs::read_dir(folder())
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    let mut traps: Vec<_> = files
        .filter_map(|file| Some(file.to_str()?.strip_suffix(".pl")?.to_owned()))
        .collect();
    traps.sort();
    assert_eq!(traps, observations().into_keys().collect::<Vec<_>>());
}

/// These values were worked out from the programs, so they test the observer.
#[test]
fn the_observer_sees_what_is_there() {
    let observations = observations();
    for (trap, expected) in [
        ("cyclic", Seen(vec![vec![1, 2]], vec![2], vec![2, 3])),
        ("callee_aliases", Seen(vec![vec![1]], vec![], vec![])),
        (
            "caught_ball",
            Seen(vec![vec![1], vec![2, 3]], vec![1, 3], vec![1, 2, 3]),
        ),
        (
            "setarg_ungrounds",
            Seen(vec![vec![1, 2]], vec![2], vec![1, 2]),
        ),
    ] {
        let probe = observations[trap]
            .iter()
            .find(|seen| seen.name == "probe")
            .unwrap();
        let calls: Vec<_> = probe.calls.iter().map(|call| &call.0).collect();
        assert_eq!(calls, [&expected], "{trap}");
    }
}

/// The caller's cut hides the second answer of `hidden/1`, and no caller asks for one.
#[test]
fn the_observer_counts_answers_and_tests_types() {
    let observations = observations();
    let seen = |name: &str| {
        let mut predicates = observations["answers_observed"].iter();
        predicates.find(|seen| seen.name == name).unwrap()
    };
    for (name, failed, repeated) in [
        ("hidden", false, true),
        ("single", false, false),
        ("none", true, false),
        ("raises", false, false),
    ] {
        let had = (
            !seen(name).failed.is_empty(),
            !seen(name).repeated.is_empty(),
        );
        assert_eq!(had, (failed, repeated), "{name}");
    }
    let (_, exit) = seen("single").exits.first().unwrap();
    let types: Vec<_> = exit.1[0].iter().map(|&at| VOCABULARY[at]).collect();
    assert_eq!(types, ["atomic", "integer", "number"]);
}

#[test]
fn determinism_is_proved() {
    let report = analyse("answers_proved", "");
    let text = fs::read_to_string(folder().join("answers_proved.pl")).unwrap();
    let lines = text.lines().skip(1);
    let expected: Vec<_> = lines.filter_map(|line| line.strip_prefix("% ")).collect();
    let found = expected.iter().map(|line| {
        let indicator = line.split(' ').next().unwrap();
        let is_named = |claim: &&Claims| format!("{}/{}", claim.name, claim.arity) == indicator;
        let claim = report.predicates.iter().find(is_named).unwrap();
        format!("{indicator} is {:?}", claim.determinism.unwrap()).to_lowercase()
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}
