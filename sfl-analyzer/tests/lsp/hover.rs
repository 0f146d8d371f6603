//! Hovers and inlay hints.

use serde_json::json;

use crate::Editor;

const PROGRAM: &str = "\
:- module(a, [go/1]).
go(N) :-
    app([1, 2], Tail, All),
    Tail = [],
    length(All, N).

% Joins two lists.
% The second may be open.
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
";

fn hover(editor: &mut Editor, marked: &str) -> String {
    let response = editor.ask("hover", marked, json!({}));
    let text = response["result"]["contents"]["value"].as_str();
    text.unwrap_or_else(|| panic!("{response}")).into()
}

fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text}");
}

#[test]
fn a_variable_has_its_mode_type_and_sharing_at_that_point() {
    let mut editor = Editor::new(&[("a.pl", PROGRAM)]);
    let first = hover(&mut editor, "§Tail, All");
    assert_has(&first, &["before this goal: free", "may share with `All`"]);
    let bound = hover(&mut editor, "§Tail = []");
    assert_has(
        &bound,
        &["before this goal: free", "after this goal: ground"],
    );
    let length = hover(&mut editor, "All, §N)");
    assert_has(&length, &["after this goal: ground, of type `"]);
}

#[test]
fn a_variable_of_a_grammar_rule_has_its_state() {
    let text =
        ":- module(g, [go/1]).\ngo(N) :- phrase(n(N), [3]).\nn(N) --> [D], { N is D + 1 }.\n";
    let mut editor = Editor::new(&[("g.pl", text)]);
    assert_has(&hover(&mut editor, "[§D]"), &["after the head: ground"]);
    assert_has(&hover(&mut editor, "{ §N is"), &["after this goal: ground"]);
}

#[test]
fn a_predicate_has_its_declaration_groundness_and_comment() {
    let mut editor = Editor::new(&[("a.pl", PROGRAM)]);
    let comment = "Joins two lists.\nThe second may be open.";
    let parts = [
        "a:app/3",
        "app(++",
        ":list",
        "det.",
        "groundness on success",
        comment,
    ];
    assert_has(&hover(&mut editor, "a§pp([1"), &parts);
    assert_has(&hover(&mut editor, "§length("), &["length/2", "Built in"]);
}

#[test]
fn a_hover_follows_the_edits() {
    let mut editor = Editor::new(&[("a.pl", PROGRAM)]);
    editor.replace("go(N) :-", "go(N) :-\n    Tail = [3],");
    assert_has(
        &hover(&mut editor, "§Tail, All"),
        &["before this goal: ground"],
    );
}

#[test]
fn a_hint_stands_at_the_first_clause_of_each_predicate() {
    let mut editor = Editor::new(&[("a.pl", PROGRAM)]);
    let uri = crate::uri(&editor.path("a.pl"));
    let range = json!({"start": {"line": 0, "character": 0}, "end": {"line": 99, "character": 0}});
    let params = json!({"textDocument": {"uri": uri}, "range": range});
    let hints = &editor.client.ask("textDocument/inlayHint", params)["result"];
    assert_eq!(hints.as_array().unwrap().len(), 2);
    assert_eq!(hints[1]["position"], json!({"line": 8, "character": 14}));
    assert_has(hints[1]["label"].as_str().unwrap(), &["app(++", "det"]);
}
