//! What is no longer needed: `allow` comments, entries of a baseline, and code.

use std::fs;

use tempfile::TempDir;

use crate::run::{folder, sfl_in};

/// `file:line message` for each finding.
fn found(folder: &TempDir, arguments: &str) -> Vec<String> {
    let report = sfl_in(folder, &format!("check {arguments} --format json")).json();
    let all = report["diagnostics"].as_array().unwrap().iter();
    all.map(|it| {
        let [file, message] = ["file", "message"].map(|key| it[key].as_str().unwrap());
        format!("{}:{} {message}", file.trim_start_matches("./"), it["line"])
    })
    .collect()
}

#[test]
fn a_comment_that_is_misspelt_or_idle_is_reported() {
    let text = "\
% sfl: allow(singleton)
% sfl: allow(undefined)
a(X) :- nowhere.
b. % sfl: allow(singleton)
c(X). % sfl: allow(singelton)
d. % sfl: alow(loop)
e. % sfl: allow(loop, unused-allow)
f. % sfl: allow(occurs-check)
% sfl allows much.
";
    let folder = folder(&[("a.pl", text)]);
    let mut expected = vec![
        "a.pl:4 `allow(singleton)` silences nothing",
        "a.pl:5 `singelton` is no code",
        "a.pl:6 this comment silences nothing",
    ];
    assert_eq!(found(&folder, "a.pl --select unused-allow"), expected);
    expected.push("a.pl:8 `allow(occurs-check)` silences nothing");
    let arguments = "a.pl --select unused-allow --extend-select occurs-check";
    assert_eq!(found(&folder, arguments), expected);
}

#[test]
fn a_comment_that_another_file_needs_is_not_reported() {
    let folder = folder(&[
        ("sfl.toml", ""),
        (
            "sums.pl",
            ":- module(sums, [next/2]).\nnext(N, M) :- M is N + 1. % sfl: allow(instantiation)\n",
        ),
        (
            "main.pl",
            ":- use_module(sums).\nmain :- next(_, M), print(M).\n",
        ),
        ("alone.pl", "p. % sfl: allow(instantiation)\n"),
    ]);
    let idle = ["alone.pl:1 `allow(instantiation)` silences nothing"];
    assert_eq!(found(&folder, "."), idle);
    assert_eq!(found(&folder, "alone.pl"), idle);
    assert_eq!(found(&folder, "sums.pl"), [""; 0]);
}

#[test]
fn each_load_of_a_missing_file_is_allowed_apart() {
    let allowed = ":- use_module(gone). % sfl: allow(missing-import)\np :- a ===> b.\n";
    let folder = folder(&[
        ("a.pl", allowed),
        ("b.pl", ":- use_module(gone).\n"),
        ("c.pl", allowed),
    ]);
    assert_eq!(found(&folder, "."), ["b.pl:1 gone was not found"]);
}

#[test]
fn an_entry_of_the_baseline_that_hides_nothing_is_reported() {
    let folder = folder(&[("a.pl", "p(X).\nq :- nowhere.\n"), ("b.pl", "r(X).\n")]);
    let path = |name| folder.path().join(name);
    sfl_in(&folder, "check . --write-baseline old.json");
    fs::write(path("sfl.toml"), "baseline = \"old.json\"").unwrap();
    for arguments in [".", "a.pl", ". --ignore undefined"] {
        assert_eq!(found(&folder, arguments), [""; 0]);
    }
    fs::write(path("a.pl"), "p(X).\n").unwrap();
    fs::remove_file(path("b.pl")).unwrap();
    let stale = [
        "old.json:3 this entry hides nothing: a.pl no longer has \"nowhere/0 is not defined\"",
        "old.json:4 this entry hides nothing: there is no b.pl",
    ];
    assert_eq!(found(&folder, "."), stale);
    assert_eq!(sfl_in(&folder, "check . --deny-warnings").status, 0);

    let text = fs::read_to_string(path("old.json")).unwrap();
    fs::write(
        path("old.json"),
        text.replace("\"undefined\"", "\"undefind\""),
    )
    .unwrap();
    assert_eq!(found(&folder, ".")[0], "old.json:3 `undefind` is no code");
}

#[test]
fn what_nothing_uses_is_reported_on_request() {
    let main = "\
:- module(app, [run/1]).
:- use_module(library(lists), [append/3, last/2]).
:- use_module(idle).
:- use_module(hooks).
run(X) :- append([], [a], X), area(square(1), _), atom_concat(show_, all, G), call(G), keep(named).
area(square(S), A) :- A is S * S.
area(circle(R), A) :- A is pi * R * R.
keep(_).
named(_).
show_all.
dead :- dead_too.
dead_too.
:- residual_goals(shown).
shown --> [].
:- det(dead/0).
";
    let folder = folder(&[
        ("app.pl", main),
        ("idle.pl", ":- module(idle, [rest/0]).\nrest.\n"),
        (
            "hooks.pl",
            ":- module(hooks, [other/0]).\nother.\nuser:portray(x).\n",
        ),
        (
            "script.pl",
            ":- initialization(main).\nmain.\nspare.\nportray(x).\n",
        ),
        ("session.pl", "asked.\n"),
    ]);
    assert_eq!(found(&folder, "."), [""; 0]);
    let unused = [
        "app.pl:2 last/2 is imported, and never used",
        "app.pl:3 nothing that idle exports is used",
        "app.pl:7 no call of area/2 takes this clause",
        "app.pl:11 dead/0 is never used",
        "app.pl:12 dead_too/0 is never used",
        "script.pl:3 spare/0 is never used",
    ];
    assert_eq!(found(&folder, ". --extend-select unused"), unused);
    fs::write(
        folder.path().join("sfl.toml"),
        "extend-select = [\"unused\"]",
    )
    .unwrap();
    assert_eq!(found(&folder, "."), unused);
    assert_eq!(found(&folder, ". --select singleton"), [""; 0]);
}
