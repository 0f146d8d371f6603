//! Findings, as the text and the disk change.

use std::fs;

use serde_json::json;

use crate::client::{fresh_findings, shown_findings, uri};
use crate::{Editor, sfl};

const MAIN: &str =
    ":- module(main, [go/0]).\n:- use_module(sums).\ngo :- double(_, Y), print(Y).\n";
const SUMS: &str = ":- module(sums, [double/2]).\ndouble(X, Y) :- Y is X * 2.\n";

#[test]
fn findings_are_those_of_the_command_with_their_related_places() {
    let editor = Editor::new(&[
        ("main.pl", MAIN),
        ("sums.pl", SUMS),
        ("bad.pl", "p :- q(.\n"),
    ]);
    let shown = shown_findings(&editor.client);
    let root = editor.folder.path();
    assert_eq!(shown, fresh_findings(sfl(), root, root, &[]));
    let related = |line: &String| line.contains("main.pl") && line.contains("sums.pl");
    assert!(shown.iter().any(related), "{shown:?}");
}

#[test]
fn unsaved_text_makes_and_clears_findings_in_other_files() {
    let user = ":- module(a, [go/0]).\n:- use_module(sums).\ngo :- triple(1, _).\n";
    let mut editor = Editor::new(&[("sums.pl", SUMS), ("a.pl", user)]);
    let undefined = ["undefined a.pl:3 triple(1, _)"];
    assert_eq!(editor.findings(), undefined);
    editor.replace("double/2]).", "double/2, triple/2]).\ntriple(1, 3).");
    assert_eq!(editor.findings(), [""; 0]);

    editor.client.close(&editor.path("sums.pl"));
    editor.client.settle(&editor.path("sums.pl"));
    assert_eq!(editor.findings(), undefined);
}

#[test]
fn a_file_that_was_never_saved_is_a_part_of_the_project() {
    let mut editor = Editor::new(&[("sums.pl", SUMS)]);
    editor.open(
        "new.pl",
        ":- use_module(sums).\ngo :- double(1, _), nowhere.\n",
    );
    assert_eq!(editor.findings(), ["undefined new.pl:2 nowhere"]);
}

#[test]
fn a_half_typed_clause_costs_that_clause_only() {
    let mut editor = Editor::new(&[("a.pl", "a(1).\nb :- a(_).\nc :- nowhere.\n")]);
    editor.replace("a(_).", "a(_), foo(");
    let findings = editor.findings();
    assert!(findings[0].starts_with("syntax a.pl:"), "{findings:?}");
    assert_eq!(findings[1..], ["undefined a.pl:3 nowhere"]);
}

#[test]
fn positions_count_utf16_units_with_every_line_end() {
    for (mark, end) in [("", "\n"), ("", "\r\n"), ("", "\r"), ("\u{feff}", "\r\n")] {
        let text = format!("{mark}p :- write('é😀'), one.{end}{end}q :- write('😀😀'), écho.{end}");
        let mut editor = Editor::new(&[("a.pl", &text)]);
        assert_eq!(
            editor.findings(),
            ["undefined a.pl:1 one", "undefined a.pl:3 écho"]
        );
        editor.replace("écho", "p");
        editor.replace("one", "两个");
        assert_eq!(editor.findings(), ["undefined a.pl:1 两个"]);
    }
}

#[test]
fn a_declared_encoding_does_not_garble_unsaved_text() {
    let editor = Editor::new(&[(
        "a.pl",
        ":- encoding(iso_latin_1).\np :- write('éé'), one.\n",
    )]);
    assert_eq!(editor.findings(), ["undefined a.pl:2 one"]);
}

#[test]
fn the_configuration_is_followed_as_it_changes() {
    let files = [
        ("a.pl", "p :- nowhere.\n"),
        ("sfl.toml", "ignore = [\"undefined\"]\n"),
    ];
    let mut editor = Editor::new(&files);
    assert_eq!(editor.findings(), [""; 0]);
    let mut configure = |text: &str| {
        fs::write(editor.path("sfl.toml"), text).unwrap();
        editor.texts.insert("sfl.toml".into(), text.into());
        let changes = json!([{"uri": uri(&editor.path("sfl.toml")), "type": 2}]);
        (editor.client).notify(
            "workspace/didChangeWatchedFiles",
            json!({"changes": changes}),
        );
        editor.client.settle(&editor.path("a.pl"));
        editor.findings()
    };
    assert_eq!(configure("\ncolour = 1\n"), ["- sfl.toml:2 colour = 1\n"]);
    assert_eq!(configure(""), ["undefined a.pl:1 nowhere"]);
    let without_its_entry = configure("entries = [\"start\"]\n");
    assert_eq!(without_its_entry.len(), 2, "{without_its_entry:?}");
}

#[test]
fn a_change_on_the_disk_is_noticed_without_being_told() {
    let mut editor = Editor::new(&[("sums.pl", SUMS)]);
    let path = editor.path("new.pl");
    let count = |it: &serde_json::Value| it["params"]["diagnostics"].as_array().map(Vec::len);
    fs::write(&path, "p :- nowhere.\n").unwrap();
    editor
        .client
        .wait(|it| it["params"]["uri"] == uri(&path) && count(it) == Some(1));
    fs::remove_file(&path).unwrap();
    editor
        .client
        .wait(|it| it["params"]["uri"] == uri(&path) && count(it) == Some(0));
}

#[test]
fn a_burst_of_edits_ends_with_the_findings_of_the_last() {
    let mut editor = Editor::new(&[("a.pl", "p.\n")]);
    let path = editor.path("a.pl");
    for number in 0..50 {
        editor
            .client
            .change(&path, json!(null), &format!("p :- q{number}.\n"));
    }
    editor.texts.insert("a.pl".into(), "p :- q49.\n".into());
    editor.client.wait_for_findings(&path);
    assert_eq!(editor.findings(), ["undefined a.pl:1 q49"]);
}
