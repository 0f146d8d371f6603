//! `sfl.toml`, the choice of codes, and the formats with one line to a finding.

use std::path::Path;

use crate::run::{folder, sfl, sfl_in};

/// An error and a warning.
const FAULTY: &str = "broken(.\np :- q, nowhere.\nq.\n";
const WARNED: &str = "p :- nowhere.\n";

/// The file and the code of each finding of `sfl check ARGUMENTS`.
pub fn findings(folder: impl AsRef<Path>, arguments: &str) -> Vec<String> {
    let report = sfl_in(folder, &format!("check {arguments} --format json")).json();
    let all = report["diagnostics"].as_array().unwrap().iter();
    all.map(|own| [&own["file"], &own["code"]].map(|text| text.as_str().unwrap()))
        .map(|parts| parts.join(" ").replace('\\', "/"))
        .collect()
}

#[test]
fn codes_are_selected_and_ignored() {
    let folder = folder(&[("a.pl", "broken(.\n"), ("b.pl", WARNED)]);
    let (syntax, undefined) = ("a.pl syntax", "b.pl undefined");
    assert_eq!(findings(&folder, "."), [syntax, undefined]);
    assert_eq!(findings(&folder, ". --select undefined"), [undefined]);
    assert_eq!(findings(&folder, ". --ignore undefined"), [syntax]);
    assert_eq!(
        findings(&folder, ". --select syntax,undefined --ignore syntax"),
        [undefined]
    );
    assert_eq!(sfl_in(&folder, "check . --ignore syntax").status, 0);
    sfl_in(&folder, "check . --ignore undefind").assert_refused("similar value exists");
}

#[test]
fn selecting_the_occurs_check_turns_it_on() {
    let folder = folder(&[("a.pl", "p(X) :- X = f(X).\n")]);
    assert!(findings(&folder, "a.pl").is_empty());
    assert_eq!(
        findings(&folder, "a.pl --select occurs-check"),
        ["a.pl occurs-check"]
    );
}

#[test]
fn a_flag_wins_over_the_file() {
    let config = "ignore = [\"undefined\"]\ndeny-warnings = true\nformat = \"short\"\n";
    let folder = folder(&[("a.pl", WARNED), ("sfl.toml", config)]);
    let run = |flags| sfl_in(&folder, &format!("check . {flags}"));
    assert_eq!((run("").status, run("").stdout.as_str()), (0, ""));
    assert_eq!(run("--select undefined").status, 1);
    assert_eq!(run("--ignore syntax").status, 1);
    assert_eq!(run("--ignore syntax --deny-warnings=false").status, 0);
    assert!(run("--format text").stdout.starts_with("Found no"));
}

#[test]
fn the_file_is_found_above_the_paths_and_its_paths_start_at_its_folder() {
    let config = "libraries = [\"vendor\"]\n[aliases]\nparts = \"elsewhere\"\n";
    let main = ":- use_module(library(one)).\n:- use_module(parts(two)).\ngo :- one, two.\n";
    let folder = folder(&[
        ("sfl.toml", config),
        ("empty.toml", ""),
        ("src/deep/main.pl", main),
        ("vendor/one.pl", ":- module(one, [one/0]).\none.\n"),
        ("elsewhere/two.pl", ":- module(two, [two/0]).\ntwo.\n"),
    ]);
    let trusted = |within: &str, arguments: &str| {
        let line = format!("check {arguments} --format json");
        let report = sfl_in(folder.path().join(within), &line).json();
        report["assumptions"].as_array().unwrap().len()
    };
    assert_eq!(trusted(".", "src"), 0);
    assert_eq!(trusted("src/deep", "main.pl"), 0);
    assert_ne!(trusted(".", "src --config empty.toml"), 0);
}

#[test]
fn entries_come_from_the_file_unless_the_paths_lack_them() {
    let folder = folder(&[
        ("sfl.toml", "entries = [\"go(++)\"]\n"),
        ("typo.toml", "entries = [\"og\"]\n"),
        ("a.pl", "go(_).\n"),
        ("part/b.pl", "other(_).\n"),
    ]);
    let call = |arguments| {
        let run = sfl_in(&folder, &format!("analyze {arguments} --format json"));
        run.json()["predicates"][0]["call"].take()
    };
    assert_eq!(call(".")["ground"][0], 1);
    assert_eq!(call(". --entry go(--)")["free"][0], 1);
    assert!(call("part").is_object());
    assert!(sfl_in(&folder, "check part").stderr.contains("go/1"));
    sfl_in(&folder, "check . --config typo.toml").assert_refused("typo.toml: the entry og/0");
}

#[test]
fn files_are_excluded_by_flag_by_key_and_by_gitignore() {
    let folder = folder(&[
        ("sfl.toml", "exclude = [\"old/\"]\n"),
        (".gitignore", "built.pl\n"),
        ("a.pl", "a(.\n"),
        ("built.pl", "b(.\n"),
        ("old/c.pl", "c(.\n"),
    ]);
    assert_eq!(findings(&folder, "."), ["a.pl syntax"]);
    assert_eq!(findings(&folder, ". --exclude a.*"), ["old/c.pl syntax"]);
    assert_eq!(
        findings(&folder, ". --no-gitignore"),
        ["a.pl syntax", "built.pl syntax"]
    );
}

#[test]
fn a_broken_file_is_refused_with_its_line() {
    for (line, message) in [
        ("selcet = []", "sfl.toml:2:1: unknown key `selcet`"),
        ("select = [\"typo\"]", "sfl.toml:2:11: unknown code `typo`"),
        (
            "dialect = \"lisp\"",
            "sfl.toml:2:11: unknown dialect `lisp`",
        ),
        ("format = \"pdf\"", "sfl.toml:2:10: unknown variant `pdf`"),
        (
            "libraries = [\"gone\"]",
            "sfl.toml:2:14: `gone` is not a folder",
        ),
        ("exclude = [\"{a\"]", "sfl.toml:2:12: error parsing glob"),
        ("jobs = 5000", "sfl.toml:2:8: expected a number from 1"),
        ("deny-warnings = \"yes\"", "sfl.toml:2:17: invalid type"),
        ("entries = [", "sfl.toml:2:"),
    ] {
        let folder = folder(&[("a.pl", "p.\n"), ("sfl.toml", &format!("# Ours.\n{line}"))]);
        sfl_in(&folder, "check .").assert_refused(message);
    }
    sfl("check examples --config gone.toml").assert_refused("gone.toml: cannot read");
}

#[test]
fn short_and_github_have_one_line_to_a_finding() {
    let folder = folder(&[("a,b.pl", FAULTY)]);
    let lines = |format, starts: [&str; 2]| {
        let run = sfl_in(&folder, &format!("check . --format {format}"));
        assert_eq!((run.status, run.stdout.lines().count()), (1, 2), "{run:?}");
        let mut pairs = run.stdout.lines().zip(starts);
        assert!(
            pairs.all(|(line, start)| line.starts_with(start)),
            "{run:?}"
        );
        assert!(run.stderr.starts_with("Found 1 error and 1 warning."));
        assert!(run.stderr.contains("1  syntax\n     1  undefined"));
    };
    lines(
        "short",
        [
            "a,b.pl:1:8: error[syntax]: ",
            "a,b.pl:2:9: warning[undefined]: ",
        ],
    );
    lines(
        "github",
        [
            "::error file=a%2Cb.pl,line=1,col=8,",
            "::warning file=a%2Cb.pl,line=2,col=9,endColumn=16,title=undefined::",
        ],
    );
}

#[test]
fn silence_is_not_called_no_problem_where_code_is_unseen() {
    let folder = folder(&[("a.pl", ":- use_module(library(unheard_of)).\n")]);
    let text = sfl_in(&folder, "check a.pl --ignore missing-import").stdout;
    assert!(text.starts_with("Found nothing in what could be checked.\nNot checked:"));
    assert!(
        text.contains("1 import that cannot be found, at a.pl:1:"),
        "{text}"
    );
}

#[test]
fn every_code_is_explained() {
    let list = sfl("explain").stdout;
    let codes = Vec::from_iter(list.lines().filter_map(|line| line.split(' ').next()));
    assert!(codes.contains(&"syntax") && codes.contains(&"missing-import"));
    for code in codes {
        let entry = sfl(&format!("explain {code}")).stdout;
        assert!(
            entry.starts_with(code) && entry.lines().count() > 2,
            "{entry}"
        );
    }
    sfl("explain nothing").assert_refused("nothing");
}
