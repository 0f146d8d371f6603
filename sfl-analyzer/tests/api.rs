//! The library, as a dependent crate sees it. This needs no `cli` feature.

use std::sync::{Arc, Mutex};

use serde_json::Value;
use sfl_analyzer::{Domain, Error, ErrorKind, Options, Phase, Project, Report, Severity};

/// Written by the first release. It must stay readable, so never write it anew.
const VERSION_1: &str = include_str!("fixtures/report-v1.json");

fn written(write: impl FnOnce(&mut Vec<u8>) -> std::io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn refusal(json: &str) -> String {
    let error = Report::from_json(json).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::StoredReport);
    error.to_string()
}

#[test]
fn version_1_is_read() {
    let report = Report::from_json(VERSION_1).unwrap();
    let same = report.predicate("same", 2).unwrap();
    assert_eq!((same.file(), same.line(), same.module()), ("a.pl", 3, "a"));
    assert_eq!(same.call().unwrap().free(), [1, 2]);
    assert!(!same.call().unwrap().may_share(1, 2));
    assert!(same.success().unwrap().may_share(1, 2));
    assert_eq!(same.points()[0].variables(), ["X"]);
    assert_eq!(report.predicate("unused", 0).unwrap().call(), None);

    let found = &report.diagnostics()[0];
    assert_eq!(
        (found.code(), found.severity()),
        ("undefined", Severity::Warning)
    );
    assert_eq!(found.location().to_string(), "a.pl:2:20");
    assert_eq!(report.assumptions()[0].kind(), "unknown-predicate");
    assert_eq!(report.stats().unwrap().predicates(), 3);
}

#[test]
fn every_key_of_version_1_is_still_written() {
    fn assert_holds(new: &Value, old: &Value) {
        match old {
            Value::Object(old) => old.iter().for_each(|(key, old)| {
                assert_holds(new.get(key).expect(key), old);
            }),
            Value::Array(old) => {
                assert_eq!(new.as_array().unwrap().len(), old.len());
                (0..old.len()).for_each(|at| assert_holds(&new[at], &old[at]));
            }
            _ => assert_eq!(new, old),
        }
    }
    let report = Report::from_json(VERSION_1).unwrap();
    let [new, old] = [&written(|out| report.write_json(out)), VERSION_1]
        .map(|json| serde_json::from_str(json).unwrap());
    assert_holds(&new, &old);
}

#[test]
fn a_stored_report_is_written_as_the_fresh_one_was() {
    let source = "p(X, f(X, Y)) :- q(Y).\nbroken(.\n";
    let typed = Project::builder().path("tests/release/project/rich.pl");
    let project = typed.text("a.pl", source).load().unwrap();
    let fresh = project.analyze(&Options::new().points(true).stats(true));
    let stored = Report::from_json(&written(|out| fresh.write_json(out))).unwrap();
    let [fresh_texts, stored_texts] = [&fresh, &stored].map(|report| {
        [
            written(|out| report.write_text(out)),
            written(|out| report.write_ciao(out)),
            written(|out| report.write_sarif(out)),
        ]
    });
    assert_eq!(fresh_texts, stored_texts);
    assert!(written(|out| stored.write_diagnostics(out, false)).contains("a.pl:2:"));
    assert!(written(|out| stored.write_html(out)).contains(r#""name":"p""#));
}

#[test]
fn a_stored_report_is_checked() {
    assert!(refusal("[").contains("line 1"));
    assert!(refusal(r#"{"format_version": 2}"#).contains("format_version is 2"));
    assert!(refusal(r#"{"format_version": 1}"#).contains("diagnostics"));
    for forged in ["[[1,3]]", "[[0,1]]", "[[2,1]]"] {
        let json = VERSION_1.replace("[[1,2]]", forged);
        assert!(refusal(&json).contains("a:same/2"), "{forged}");
    }
}

#[test]
fn errors_have_kinds() {
    let missing = Project::builder().path("nowhere.pl").load();
    assert_eq!(missing.unwrap_err().kind(), ErrorKind::Source);
    let undefined = Project::builder().text("a.pl", "p.").entry("q").load();
    assert_eq!(undefined.unwrap_err().kind(), ErrorKind::Entry);
}

#[test]
fn progress_is_told_of_both_phases() {
    let calls = Arc::new(Mutex::new(Vec::new()));
    let record = Arc::clone(&calls);
    let project = Project::builder()
        .path("examples/tree_sort.pl")
        .on_progress(move |phase, done, total| record.lock().unwrap().push((phase, done <= total)))
        .load()
        .unwrap();
    assert!(!project.check(&Options::new()).has_errors());
    let mut calls = calls.lock().unwrap();
    calls.dedup();
    assert_eq!(*calls, [(Phase::Reading, true), (Phase::Analyzing, true)]);
}

/// These cross threads, which the compiler checks.
const _: fn() = || {
    fn shared<T: Send + Sync + 'static>() {}
    shared::<(Project, Options, Report, Error)>();
};

#[test]
fn a_first_pass_carries_a_disjunction_into_a_call() {
    let text = "top :- ( X = a ; Y = a ), both(X, Y).\nboth(X, Y) :- X = Y, probe(X).\nprobe(_).";
    let project = Project::builder()
        .text("a.pl", text)
        .entry("top")
        .load()
        .unwrap();
    for (pos_first, ground) in [(false, &[][..]), (true, &[1])] {
        let report = project.analyze(&Options::new().domain(Domain::Flat).pos_first(pos_first));
        assert_eq!(
            report
                .predicate("probe", 1)
                .unwrap()
                .call()
                .unwrap()
                .ground(),
            ground
        );
    }
}
