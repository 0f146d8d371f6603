//! Renames, and the reasons against them.

use serde_json::json;

use crate::Editor;
use crate::navigation::{MAIN, OTHER, WORDS, project};

fn rename(editor: &mut Editor, marked: &str, new: &str) {
    let response = editor.ask("rename", marked, json!({"newName": new}));
    assert!(response["error"].is_null(), "{response}");
    editor.apply(&response["result"]);
}

fn assert_refused(editor: &mut Editor, marked: &str, new: &str, reason: &str) {
    let response = editor.ask("rename", marked, json!({"newName": new}));
    let message = response["error"]["message"].as_str().unwrap_or_default();
    assert!(message.contains(reason), "{reason}: {response}");
}

#[test]
fn a_predicate_is_renamed_in_every_use_declaration_and_mode_comment() {
    let mut editor = project();
    rename(&mut editor, "maplist(§shout", "yell");
    assert_eq!(editor.texts["main.pl"], MAIN.replace("shout", "yell"));
    assert_eq!(editor.texts["words.pl"], WORDS.replace("shout", "yell"));
    assert_eq!(editor.texts["other.pl"], OTHER);
}

#[test]
fn declarations_lambdas_and_changes_of_the_database_are_renamed() {
    let text = ":- dynamic old/1.\n:- initialization(old(_)).\n\
        p :- assertz((old(X) :- old(X))), retractall(old(_)), maplist([Y]>>'old'(Y), [1]).\n";
    let mut editor = Editor::new(&[("a.pl", text)]);
    rename(&mut editor, "dynamic §old", "new");
    assert_eq!(
        editor.texts["a.pl"],
        text.replace("'old'", "old").replace("old", "new")
    );
}

#[test]
fn data_that_nothing_can_call_keeps_its_name() {
    let mut editor = Editor::new(&[("a.pl", "point(1).\np(point(X)) :- point(X).\n")]);
    rename(&mut editor, "§point(1)", "spot");
    assert_eq!(editor.texts["a.pl"], "spot(1).\np(point(X)) :- spot(X).\n");
}

#[test]
fn a_variable_is_renamed_within_its_clause() {
    let mut editor = Editor::new(&[("a.pl", "p(X, Y) --> [X], { X = Y }.\nq(X, X).\n")]);
    assert_refused(&mut editor, "[§X]", "Y", "has a variable `Y` already");
    assert_refused(&mut editor, "[§X]", "x", "not the name of a variable");
    assert_refused(&mut editor, "[§X]", "_", "occurs more than once");
    rename(&mut editor, "[§X]", "Élan");
    assert_eq!(
        editor.texts["a.pl"],
        "p(Élan, Y) --> [Élan], { Élan = Y }.\nq(X, X).\n"
    );
}

#[test]
fn a_rename_is_refused_where_a_use_cannot_be_seen() {
    for (rest, reason) in [
        (
            "r(N) :- G =.. [N, 1], call(G).",
            "a.pl:2 has a computed name",
        ),
        (
            "t(on_start).\nr :- t(G), call(G, 1).",
            "data at a.pl:2, which the goal at a.pl:3",
        ),
        (
            "n(E, N) :- atom_concat(on_, E, N).\nr :- n(start, N), call(N, 1).",
            "data at a.pl:2",
        ),
        (
            "r :- elsewhere(on_start).",
            "a.pl:2 its name goes to code that may call it",
        ),
        (
            "r :- on_start(1), q(.",
            "a.pl:2, in text that sfl does not read",
        ),
        (":- multifile on_start/1.", "multifile"),
    ] {
        let mut editor = Editor::new(&[("a.pl", &format!("on_start(1).\n{rest}\n"))]);
        assert_refused(&mut editor, "§on_start(1).", "begin", reason);
    }
}

#[test]
fn a_name_that_is_taken_or_malformed_is_refused() {
    let mut editor = Editor::new(&[("a.pl", "p(1).\nq(X) :- p(X), atom(X).\n")]);
    assert_refused(&mut editor, "§p(1)", "q", "`q/1` is defined already");
    assert_refused(
        &mut editor,
        "§p(1)",
        "write",
        "the system defines `write/1`",
    );
    assert_refused(
        &mut editor,
        "§p(1)",
        "Two words",
        "not the name of a predicate",
    );
    assert_refused(
        &mut editor,
        "§atom(",
        "mine",
        "no predicate that the project defines",
    );
}
