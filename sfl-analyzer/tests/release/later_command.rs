//! The commands, flags and files that came after those of `command.rs`. That release wrote
//! `configured/baseline.json`, and read the two configurations beside it.

use std::fs;
use std::process::{Command, Output};

use serde_json::json;

use crate::command::{has, parsed, report, run};

const CODES: [&str; 14] = [
    "syntax",
    "missing-import",
    "undefined",
    "instantiation",
    "type",
    "format",
    "permission",
    "mode",
    "determinism",
    "loop",
    "never-succeeds",
    "singleton",
    "discontiguous",
    "occurs-check",
];

fn text(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap()
}

#[test]
fn every_command_and_flag_is_accepted() {
    let mut lines = vec!["explain".to_owned()];
    for command in ["analyze", "check", "compare"] {
        let dialects = ["swi", "gnu", "sicstus", "scryer", "ciao", "iso"];
        lines.extend(dialects.map(|name| format!("{command} gains.pl --dialect {name}")));
        lines.push(format!("{command} gains.pl --exclude lib --no-gitignore"));
    }
    for command in ["analyze", "compare"] {
        let flags = ["pos-first", "domain sfl", "domain pos", "domain flat"];
        lines.extend(flags.map(|flag| format!("{command} gains.pl --{flag}")));
    }
    lines.extend(CODES.map(|code| format!("explain {code}")));
    let codes = CODES.join(",");
    lines.push(format!("check gains.pl --select {codes} --ignore {codes}"));
    for line in lines {
        let output = run(&line);
        assert!(
            output.status.success() && !output.stdout.is_empty(),
            "`sfl {line}`: {output:?}"
        );
    }
}

#[test]
fn the_flags_of_check_have_their_effect() {
    let finds = |flags, code| {
        has(
            &report(&format!("check {flags}"))["diagnostics"],
            "code",
            code,
        )
    };
    assert!(finds(". --select instantiation", "instantiation"));
    assert!(!finds(". --select mode", "instantiation"));
    assert!(!finds(". --ignore instantiation", "instantiation"));
    assert!(!finds(". --exclude app.pl", "instantiation"));
    for (flag, status) in [
        ("", 0),
        (" --deny-warnings", 1),
        (" --deny-warnings=false", 0),
    ] {
        let output = run(&format!(
            "check app.pl --library lib --select undefined{flag}"
        ));
        assert_eq!(output.status.code(), Some(status), "{output:?}");
    }
}

#[test]
fn an_allow_comment_silences_a_finding() {
    let folder = tempfile::tempdir().unwrap();
    let source = "p :- _ is _ + 1. % sfl: allow(instantiation)\n\
                  % sfl: allow(type, instantiation)\nq :- _ is _ + 1.\nr :- _ is _ + 1.\n";
    fs::write(folder.path().join("a.pl"), source).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sfl"));
    command.args("check . --select instantiation --format json".split(' '));
    let report = parsed(&command.current_dir(&folder).output().unwrap());
    let found = report["diagnostics"].as_array().unwrap();
    assert_eq!(
        Vec::from_iter(found.iter().map(|found| &found["line"])),
        [4]
    );
}

#[test]
fn the_other_formats_are_written() {
    for (line, mark) in [
        ("analyze rich.pl --format pldoc", "%!  size("),
        (
            "check app.pl --format short",
            "app.pl:6:13: error[instantiation]: ",
        ),
        (
            "check app.pl --format github",
            "::error file=app.pl,line=6,col=13,",
        ),
    ] {
        let output = run(line);
        assert!(
            text(&output.stdout).contains(mark),
            "`sfl {line}`: {output:?}"
        );
    }
}

#[test]
fn a_configuration_has_its_effect() {
    let report = parsed(&run("analyze ../configured"));
    let predicates = report["predicates"].as_array().unwrap();
    let sign = predicates.iter().find(|found| found["name"] == "sign");
    assert_eq!(sign.unwrap()["call"]["free"], json!([2]));
    assert!(!has(&report["predicates"], "name", "draft"));
    let missing = report["assumptions"].as_array().unwrap().iter();
    let missing = missing.filter(|found| found["kind"] == "missing-import");
    assert_eq!(Vec::from_iter(missing.map(|found| &found["line"])), [6]);

    let output = run("check ../configured/src --config ../configured/other-keys.toml");
    let lines = Vec::from_iter(text(&output.stdout).lines());
    let is_selected = |line: &&str| line.contains("[instantiation]");
    assert!(
        !lines.is_empty() && lines.iter().all(is_selected),
        "{output:?}"
    );
}

#[test]
fn a_baseline_still_hides_all_that_it_holds() {
    let hides_all = |output: Output| {
        assert!(
            text(&output.stderr).contains("hides 13 findings"),
            "{output:?}"
        );
    };
    hides_all(run("check ../configured"));
    hides_all(run(
        "check ../configured --baseline ../configured/baseline.json",
    ));
}

#[test]
fn a_baseline_may_be_written_anew() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(
        folder.path().join("old.json"),
        include_str!("configured/baseline.json"),
    )
    .unwrap();
    fs::write(folder.path().join("a.pl"), "p :- _ is _ + 1.\n").unwrap();
    for flag in ["--write-baseline", "--baseline"] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sfl"));
        let output = command
            .args(["check", ".", flag, "old.json"])
            .current_dir(&folder)
            .output();
        assert!(output.as_ref().unwrap().status.success(), "{output:?}");
    }
}

#[cfg(feature = "lsp")]
#[test]
fn the_server_offers_what_it_did() {
    use std::io::Write;
    use std::process::Stdio;

    let offered = json!({
        "textDocumentSync": {"openClose": true, "change": 2, "save": true},
        "hoverProvider": true,
        "inlayHintProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "completionProvider": {},
        "renameProvider": {"prepareProvider": true},
        "codeActionProvider": {"codeActionKinds": ["quickfix"]},
        "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
    });
    for arguments in [&["lsp"][..], &["lsp", "--stdio"]] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_sfl"));
        command
            .args(arguments)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut input = server.stdin.take().unwrap();
        for message in [
            json!({"jsonrpc": "2.0", "id": 1, "method": "initialize", "params": {}}),
            json!({"jsonrpc": "2.0", "id": 2, "method": "shutdown"}),
            json!({"jsonrpc": "2.0", "method": "exit"}),
        ] {
            let body = message.to_string();
            write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        }
        let output = server.wait_with_output().unwrap();
        assert!(output.status.success(), "{output:?}");
        let (_, body) = text(&output.stdout).split_once("\r\n\r\n").unwrap();
        let first = body.split("Content-Length").next().unwrap();
        let answer: serde_json::Value = serde_json::from_str(first).unwrap();
        crate::keys::assert_holds(&answer["result"]["capabilities"], &offered);
    }
}
