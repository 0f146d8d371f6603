//! Quick fixes. Each is applied, and must do what it says.

use serde_json::json;

use crate::Editor;

/// Applies the fix at `marked` whose title holds `title`.
fn fix(editor: &mut Editor, marked: &str, title: &str) {
    let response = editor.ask(
        "codeAction",
        marked,
        json!({"context": {"diagnostics": []}}),
    );
    let mut actions = response["result"].as_array().unwrap().iter();
    let action = actions.find(|it| it["title"].as_str().unwrap().contains(title));
    editor.apply(&action.unwrap_or_else(|| panic!("{response}"))["edit"]);
}

#[test]
fn the_suggested_name_is_taken() {
    let mut editor = Editor::new(&[("a.pl", "total(3).\np(X) :- totl(X).\n")]);
    fix(&mut editor, "§totl", "total");
    assert_eq!(editor.texts["a.pl"], "total(3).\np(X) :- total(X).\n");
    assert_eq!(editor.findings(), [""; 0]);
}

#[test]
fn the_missing_import_is_added() {
    let user = ":- module(a, [p/1]).\np(X) :- total(X).\n";
    let mut editor = Editor::new(&[
        ("a.pl", user),
        ("sums.pl", ":- module(sums, [total/1]).\ntotal(3).\n"),
    ]);
    assert_eq!(editor.findings().len(), 1);
    fix(&mut editor, "§total", "mport");
    let second = editor.texts["a.pl"].lines().nth(1);
    assert_eq!(second, Some(":- use_module(sums, [total/1])."));
    assert_eq!(editor.findings(), [""; 0]);
}

#[test]
fn the_missing_import_of_a_library_is_added() {
    let mut editor = Editor::new(&[("a.pl", "p(Xs) :- all_different(Xs).\n")]);
    fix(&mut editor, "§all_different", "Import library(");
    assert_eq!(editor.findings(), [""; 0]);
}

#[test]
fn findings_are_silenced_with_the_line_ends_of_the_file() {
    let mut editor = Editor::new(&[("a.pl", "p :-\r\n    nowhere(Lone).\r\n")]);
    fix(&mut editor, "§nowhere", "Silence `undefined`");
    fix(&mut editor, "§nowhere", "Silence `singleton`");
    let silenced = "p :-\r\n    % sfl: allow(singleton, undefined)\r\n    nowhere(Lone).\r\n";
    assert_eq!(editor.texts["a.pl"], silenced);
    assert_eq!(editor.findings(), [""; 0]);
}

#[test]
fn the_inferred_declaration_is_inserted_once() {
    let text = ":- module(a, [p/1]).\np(Y) :- next(1, Y0), Y = Y0.\nnext(N, M) :- M is N + 1.\n";
    let mut editor = Editor::new(&[("a.pl", text)]);
    fix(&mut editor, "§next(N", "`%!` line of next/2");
    let line = editor.texts["a.pl"].lines().nth(2).unwrap();
    assert!(
        line.starts_with("%!  next(++N") && line.ends_with("is det."),
        "{line}"
    );
    assert_eq!(editor.findings(), [""; 0]);
    let again = editor.ask(
        "codeAction",
        "§next(N, M) :-",
        json!({"context": {"diagnostics": []}}),
    );
    assert_eq!(again["result"], json!([]));
}
