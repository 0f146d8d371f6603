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

#[test]
fn a_misspelt_variable_gets_its_right_name() {
    let mut editor = Editor::new(&[("a.pl", "p(Count) :- print(Cuont).\n")]);
    fix(&mut editor, "§Count", "Rename");
    assert_eq!(editor.texts["a.pl"], "p(Count) :- print(Count).\n");
}

#[test]
fn an_operator_is_imported_in_brackets() {
    let mut editor = Editor::new(&[
        ("a.pl", ":- module(a, []).\np :- ===>(a, b).\n"),
        ("b.pl", ":- module(b, [(===>)/2]).\n===>(_, _).\n"),
    ]);
    fix(&mut editor, "§===>", "Import (===>)/2");
    assert_eq!(editor.findings(), [""; 0]);
}

/// Lines may start within a comment, a string or a clause, and each fix must still do its work.
#[test]
fn every_fix_holds_in_generated_layouts() {
    const COMMENT: &str = "/* one\ntwo */";
    const TEXT: &str = "\"three\nfour\"";
    let source = format!(
        ":- module(a, [p/1]).~q(_) :-~true.~p(Lone) :-~q({TEXT}),~total(_),~all_different([]),~q({TEXT})."
    );
    let library = ":- module(sums, [total/1]).\ntotal(3).\n";
    let mut editor = Editor::new(&[("a.pl", ""), ("sums.pl", library)]);
    let (mut random, spaced) = (fastrand::Rng::with_seed(1), format!(" {COMMENT} "));
    for _ in 0..12 {
        let layout = |part| [part, random.choice([" ", " ", "\n", &spaced]).unwrap()];
        let text = String::from_iter(source.split('~').flat_map(layout));
        for (marked, title, mended) in [
            ("§Lone", "Rename", "Lone"),
            ("§Lone", "Silence `singleton`", "Lone"),
            ("§total", "Import total/1", "total"),
            ("§total", "Silence `undefined`", "total"),
            ("§all_different", "Import library", "all_different"),
        ] {
            editor.open("a.pl", &text);
            assert_eq!(editor.findings().len(), 3, "{text}");
            fix(&mut editor, marked, title);
            let (changed, left) = (&editor.texts["a.pl"], editor.findings().join("\n"));
            let is_left =
                left.contains(mended) || left.contains("syntax") || left.contains("allow");
            assert!(!is_left, "{title}:\n{changed}\n{left}");
            for kept in [COMMENT, TEXT] {
                assert_eq!(
                    changed.matches(kept).count(),
                    text.matches(kept).count(),
                    "{changed}"
                );
            }
        }
    }
}
