//! The released commands, flags, exit statuses and JSON keys of `sfl`.

use std::fs::{self, File};
use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::keys;

const PROJECT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/release/project");
const OPERATORS: [&str; 6] = [
    "classic",
    "amgu1",
    "amgu2",
    "amgu3",
    "decomposed",
    "refined",
];

/// Runs in `project/`, with `app.pl` on standard input.
pub fn run(line: &str) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sfl"));
    command.args(line.split(' ')).current_dir(PROJECT);
    command.stdin(File::open(format!("{PROJECT}/app.pl")).unwrap());
    command.output().unwrap()
}

pub fn parsed(output: &Output) -> Value {
    serde_json::from_slice(&output.stdout).unwrap_or_else(|error| panic!("{error}: {output:?}"))
}

pub fn report(line: &str) -> Value {
    parsed(&run(&format!("{line} --format json")))
}

pub fn has(list: &Value, key: &str, value: &str) -> bool {
    list.as_array()
        .unwrap()
        .iter()
        .any(|item| item[key] == value)
}

/// A file of keys has a paragraph for each command line: the line, and the keys that it wrote.
#[test]
fn every_json_key_is_there_with_its_type() {
    let files = [include_str!("keys.txt"), include_str!("later_keys.txt")];
    for paragraph in files.iter().flat_map(|file| file.split("\n\n")) {
        let (line, released) = paragraph.split_once('\n').unwrap();
        let present = keys::of(&parsed(&run(line)));
        let gone = Vec::from_iter(released.lines().filter(|&key| !present.contains(key)));
        assert!(gone.is_empty(), "`sfl {line}` no longer writes {gone:#?}");
    }
    for command in ["analyze", "check", "compare"] {
        assert_eq!(report(&format!("{command} gains.pl"))["format_version"], 1);
    }
}

#[test]
fn every_command_and_flag_is_accepted() {
    let mut lines = Vec::new();
    let mut each = |start: &str, ends: &[&str]| {
        lines.extend(ends.iter().map(|end| format!("{start}{end}")));
    };
    let common = [
        "--entry top",
        "--library lib",
        "--jobs 2",
        "-j 1",
        "--format text",
        "--help",
        "-h",
    ];
    for command in ["analyze", "analyse", "check", "compare"] {
        each(&format!("{command} gains.pl lib "), &common);
    }
    each(
        "",
        &["--help", "-h", "--version", "-V", "help", "help analyze"],
    );
    each("analyze gains.pl --amgu ", &OPERATORS);
    each(
        "analyze gains.pl --",
        &[
            "no-early-pruning",
            "domain sfl",
            "domain pos",
            "points",
            "stats",
        ],
    );
    each("check gains.pl --", &["occurs-check", "stats"]);
    each("unify --sharing [[X],[Y]] X=Y --amgu ", &OPERATORS);
    each(
        "unify --sharing [[X],[Y]] X=Y --",
        &["amgu all", "format text", "help"],
    );
    each(
        "completions ",
        &["bash", "elvish", "fish", "powershell", "zsh"],
    );
    for line in lines {
        let output = run(&line);
        let is_silent = output.stdout.is_empty() && output.stderr.is_empty();
        assert!(
            output.status.success() && !is_silent,
            "`sfl {line}`: {output:?}"
        );
    }
}

#[test]
fn the_flags_of_a_project_have_their_effect() {
    let same = |flags: &str| {
        let report = report(&format!("analyze {flags}"));
        let mut predicates = report["predicates"].as_array().unwrap().iter();
        predicates
            .find(|own| own["name"] == "same")
            .unwrap()
            .clone()
    };
    for source in ["app.pl", "-", "."] {
        let same = same(&format!("{source} --entry same(++,--)"));
        assert_eq!(same["call"]["free"], json!([2]));
        assert_eq!(same["success"]["ground"], json!([1, 2]));
    }
    let pos = same("app.pl --entry same(++,--) --domain pos");
    assert_eq!(pos["call"]["free"], json!([]));
    assert_eq!(pos["success"]["ground"], json!([1, 2]));

    let misses = |line| has(&report(line)["assumptions"], "kind", "missing-import");
    assert!(misses("check -") && !misses("check - --library lib"));
    let finds = |line, code| has(&report(line)["diagnostics"], "code", code);
    for code in ["mode", "undefined", "instantiation", "occurs-check"] {
        assert!(
            finds("check app.pl --library lib --occurs-check", code),
            "no {code}"
        );
    }
    assert!(!finds("check app.pl", "occurs-check"));
}

#[test]
fn the_flags_of_unify_have_their_effect() {
    let unified = |flags: &str| report(&format!("unify --sharing [[X],[Y],[Z]] {flags}"));
    assert_eq!(unified("--free X,Y X=Y")["free"], json!(["X", "Y"]));
    assert_eq!(unified("--linear Z X=Y")["linear"], json!(["Z"]));
    assert_eq!(unified("--pos X|Y X=f(Y,Z)")["ground"], json!(["Y"]));
    assert_eq!(unified("a=b"), Value::Null);
    let sharing = |operator| unified(&format!("X=f(X,Y) --amgu {operator}"))["sharing"].clone();
    assert_ne!(sharing("classic"), sharing("refined"));
}

#[test]
fn the_other_formats_are_written() {
    for (line, mark) in [
        ("analyze gains.pl --format ciao", ":- true pred top"),
        ("analyze gains.pl --format html", "<!doctype html>"),
        ("check gains.pl --format sarif", "\"2.1.0\""),
    ] {
        let text = String::from_utf8(run(line).stdout).unwrap();
        assert!(text.contains(mark), "`sfl {line}` has no {mark}");
    }
}

#[test]
fn an_error_gives_status_1_and_wrong_usage_status_2() {
    assert_eq!(run("check app.pl").status.code(), Some(1));
    assert_eq!(run("check absent.pl").status.code(), Some(2));
    assert_eq!(run("check app.pl --jobs 0").status.code(), Some(2));
}

#[test]
fn an_unreadable_file_is_listed_as_skipped() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("good.pl"), "p.\n").unwrap();
    fs::write(folder.path().join("bad.pl"), b"\x7fELF\x02\0\0\0\0\0\x01\0").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sfl"));
    command.args(["analyze", ".", "--format", "json"]);
    let output = command.current_dir(&folder).output().unwrap();
    assert!(parsed(&output)["skipped"][0].is_string());
}
