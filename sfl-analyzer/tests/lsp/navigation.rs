//! Definitions, references, symbols and completion.

use serde_json::{Value, json};

use crate::Editor;

pub const MAIN: &str = "\
:- module(main, [go/1]).
:- use_module(words, [shout/2, word//1]).
go(Out) :-
    phrase(word(W), `a`),
    maplist(shout, [W], Loud),
    twice(shout, W, _),
    words:shout(Loud, Out).
twice(Step, A, C) :- call(Step, A, B), call(Step, B, C).
";

pub const WORDS: &str = "\
:- module(words, [shout/2, word//1]).
%!  shout(+Word, -Loud) is det.
shout(Word, loud(Word)).
word([C]) --> letter(C).
word([C|Cs]) --> letter(C), word(Cs).
letter(C) --> [C].
";

pub const OTHER: &str = ":- module(other, [run/0]).\nrun :- shout(1, 2).\nshout(_, _).\n";

pub fn project() -> Editor {
    Editor::new(&[("main.pl", MAIN), ("words.pl", WORDS), ("other.pl", OTHER)])
}

fn field<'a>(items: &'a Value, key: &str) -> Vec<&'a str> {
    let items = items.as_array().unwrap().iter();
    items.map(|item| item[key].as_str().unwrap()).collect()
}

#[test]
fn a_definition_is_found_through_modules_closures_and_grammar_rules() {
    let mut editor = project();
    for (marked, expected) in [
        ("words:§shout", "words.pl:3 shout"),
        ("maplist(sho§ut", "words.pl:3 shout"),
        ("twice(shout§,", "words.pl:3 shout"),
        ("[§shout/2", "words.pl:3 shout"),
        ("phrase(§word", "words.pl:4 word"),
        ("§word//1", "words.pl:4 word"),
        ("shout(§Loud", "main.pl:5 Loud"),
    ] {
        let response = editor.ask("definition", marked, json!({}));
        assert_eq!(editor.locations(&response), [expected], "{marked}");
    }
}

#[test]
fn references_leave_out_a_namesake_in_another_module() {
    let mut editor = project();
    let mut references = |marked, with_heads: bool| {
        let context = json!({"context": {"includeDeclaration": with_heads}});
        let response = editor.ask("references", marked, context);
        editor.locations(&response).join(", ")
    };
    assert_eq!(
        references("words:§shout", true),
        "main.pl:2 shout, main.pl:5 shout, main.pl:6 shout, main.pl:7 shout, \
         words.pl:1 shout, words.pl:3 shout"
    );
    assert_eq!(
        references("phrase(§word", false),
        "main.pl:2 word, main.pl:4 word, words.pl:1 word, words.pl:5 word"
    );
}

#[test]
fn symbols_are_listed_for_a_file_and_searched_in_the_workspace() {
    let mut editor = project();
    let own = editor.ask("documentSymbol", "§go", json!({}));
    assert_eq!(field(&own["result"], "name"), ["go/1", "twice/3"]);
    let found = editor
        .client
        .ask("workspace/symbol", json!({"query": "sht"}));
    assert_eq!(field(&found["result"], "containerName"), ["other", "words"]);
}

#[test]
fn completion_offers_what_is_visible_in_a_half_typed_clause() {
    let mut editor = project();
    editor.replace(
        "twice(Step",
        "new :- sho, le, words:le, atom_len\ntwice(Step",
    );
    let mut labels = |marked| {
        let response = editor.ask("completion", marked, json!({}));
        field(&response["result"]["items"], "label").join(" ")
    };
    assert!(labels(":- sho§,").starts_with("shout/2"));
    assert!(!labels(", le§,").contains("letter/3"));
    assert!(labels(", le§,").contains("length/2"));
    assert_eq!(labels("words:le§"), "letter/3");
    assert_eq!(labels("atom_len§"), "atom_length/2");
}
