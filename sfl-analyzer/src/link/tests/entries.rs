//! The ways into a program.

use super::*;
use crate::program::Mark::{Any, Fresh, Ground, Nonvar};

#[test]
fn the_defaults_are_the_exports_of_the_modules_that_are_named() {
    let folder = Folder::new(&[
        (
            "m.pl",
            ":- module(m, [p/1]).\n:- use_module(util).\n:- export(q/0).\np(_).\nq.\nr.",
        ),
        ("util.pl", ":- module(util, [u/0]).\nu."),
    ]);
    let program = folder.load(&["m.pl"]);
    assert_eq!(program.entered_as(EntryKind::Default), ["m:p/1", "m:q/0"]);
    assert_eq!(program.get("m:u/0").origin, Origin::Project);
}

#[test]
fn a_given_entry_replaces_the_defaults_but_not_directives_or_hooks() {
    let program = entered(
        ":- initialization(start).\n:- dynamic(d/0), setup(1).\nstart.\nsetup(_).
         p(_, _, _, _, _, _).\nportray(_).\nattr_unify_hook(_, _).\nprolog:message(x) --> [].
         :- multifile extra/0.",
        &["p(++, --, +, -, [a|T], ++T)"],
    );
    assert_eq!(
        program.entered_as(EntryKind::Given),
        ["$entry(A,B,C,D,E) :- p(A,B,C,D,[a|E],E)"]
    );
    assert_eq!(
        program.entries[0].args,
        [Ground, Fresh, Nonvar, Any, Ground]
    );
    assert!(program.entered_as(EntryKind::Default).is_empty());
    assert_eq!(
        program.entered_as(EntryKind::Directive),
        ["start", "setup(1)"]
    );
    assert_eq!(
        program.entered_as(EntryKind::Hook),
        [
            "user:portray/1",
            "user:attr_unify_hook/2",
            "prolog:message/3",
            "user:extra/0"
        ]
    );
}

#[test]
fn an_entry_may_be_an_indicator_or_use_the_operators_of_the_program() {
    let program = entered(
        ":- op(700, xfx, likes).\n_ likes _.",
        &["likes/2", "a likes X."],
    );
    assert_eq!(
        program.entered_as(EntryKind::Given),
        ["$entry(A,B) :- likes(A,B)", "$entry :- likes(a,A)"]
    );
}

#[test]
fn an_entry_runs_wherever_it_is_defined() {
    let folder = Folder::new(&[
        ("a.pl", "top."),
        ("b.pl", "top."),
        ("c.pl", "other."),
        ("m.pl", ":- module(m, []).\ntop.\ninner."),
    ]);
    let count = |entry: &str| {
        let options = LoadOptions {
            entries: vec![entry.into()],
            ..LoadOptions::default()
        };
        folder.try_load(&[""], &options).unwrap().entries.len()
    };
    assert_eq!(
        ["top", "inner", "m:top", "m:inner"].map(count),
        [2, 1, 1, 1]
    );
}

#[test]
fn a_bad_entry_is_refused_with_its_cause() {
    let refusal = |entry| {
        try_text("sort_it(_, _).", &[entry])
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        refusal("sortit(_, _)"),
        "the entry sortit/2 is not defined; did you mean sort_it/2?"
    );
    assert_eq!(
        refusal("sort_it"),
        "the entry sort_it/0 is not defined; did you mean sort_it/2?"
    );
    assert_eq!(refusal("top"), "the entry top/0 is not defined");
    for entry in ["sort_it(", "", "X", "3", "true, X"] {
        assert!(refusal(entry).contains("is malformed"), "{entry}");
    }
}

#[test]
fn ciao_entries_narrow_the_defaults() {
    let program = text(
        ":- module(m, [p/2, q/3, r/2, s/1], [assertions]).
         :- entry p(A, B) : (list(A, num), var(B)).
         :- entry q/3 : ground * var * var.
         :- entry r(A, B) : (var(A), var(B), mshare([[A], [B]])).
         :- pred s(X) : int(X) => int(X) # \"A comment.\".
         :- trust success s(X) => int(X).\n:- data d/1.\n:- doc(title, \"A title\").
         p(_, _).\nq(_, _, _).\nr(_, _).\ns(_).",
    );
    let marks: Vec<_> = program
        .entries
        .iter()
        .map(|entry| &entry.args[..])
        .collect();
    assert_eq!(
        marks,
        [
            &[Ground, Fresh][..],
            &[Ground, Any, Any],
            &[Fresh, Fresh],
            &[Any]
        ]
    );
    assert_eq!(
        program.entered_as(EntryKind::Given)[1],
        "$entry(A,B,C) :- var(B), var(C), q(A,B,C)"
    );
    assert_eq!(program.entered_as(EntryKind::Default), ["m:s/1"]);
    assert!(program.get("m:d/1").dynamic && program.assumptions.is_empty());
    assert_eq!(program.declarations.len(), 1);
}

#[test]
fn tests_are_run_in_a_module_of_their_own() {
    let program = text(
        ":- module(m, []).\np(_).\n:- begin_tests(u, [setup(helper)]).
         test(a, [cleanup(helper), true(X == 1), forall(p(X))]) :- p(X).
         test(b, throws(_)) :- p(_).\ntest(c, blocked(why)) :- p(_).\nhelper.\n:- end_tests(u).",
    );
    assert_eq!(
        program.entered_as(EntryKind::Directive),
        [
            "helper, true",
            "p(A), ;(p(A), ==(A,1), helper,helper)",
            "catch(p(A),B,true)"
        ]
    );
    assert_eq!(program.meaning("plunit_u:p/1"), "m:p/1");
    assert_eq!(program.meaning("m:helper/0"), "none");
}

#[test]
fn a_script_gets_its_command_line() {
    let program = text(":- module(m, []).\n:- initialization(main, main).\nmain(_).");
    assert_eq!(program.entered_as(EntryKind::Hook), ["m:main/1"]);
    assert_eq!(program.entries.last().unwrap().args, [Ground]);
    assert!(
        text("p(main).\nmain(_).")
            .entered_as(EntryKind::Hook)
            .is_empty()
    );
}

#[test]
fn another_program_and_the_hooks_of_tools_are_no_entries_of_a_given_one() {
    let folder = Folder::new(&[
        ("main.pl", ":- use_module(core).\ntop :- p(1)."),
        (
            "core.pl",
            ":- module(core, [p/1]).\n:- multifile more/1.\np(_).\nsandbox:safe_meta(X, []) :- p(X).\n:- p(2).",
        ),
        (
            "other.pl",
            ":- use_module(core).\n:- p(_).\nportray(X) :- p(X).",
        ),
    ]);
    let options = LoadOptions {
        entries: vec!["top".into()],
        ..LoadOptions::default()
    };
    let program = folder.try_load(&[""], &options).unwrap();
    assert_eq!(program.entered_as(EntryKind::Directive), ["p(2)"]);
    assert_eq!(program.entered_as(EntryKind::Hook), [""; 0]);

    let named = folder.try_load(&["main.pl", "other.pl"], &options).unwrap();
    assert_eq!(named.entered_as(EntryKind::Hook), ["user:portray/1"]);
    let whole = folder.load(&[""]);
    assert_eq!(
        whole.entered_as(EntryKind::Hook),
        ["core:more/1", "sandbox:safe_meta/2"]
    );
    assert!(
        whole
            .entered_as(EntryKind::Default)
            .contains(&"user:portray/1".into())
    );
}
