//! The help names the slip, and not only what follows from it.

use crate::run::{folder, sfl_in};

/// The help of each finding.
fn helps(files: &[(&str, &str)], flags: &str) -> Vec<String> {
    let report = sfl_in(folder(files), &format!("check . --format json {flags}")).json();
    let all = report["diagnostics"].as_array().unwrap().iter();
    all.map(|found| found["help"].as_str().unwrap_or_default().to_owned())
        .collect()
}

#[test]
fn every_finding_of_a_slip_names_it() {
    for (text, cause) in [
        (
            "p(X) :-\n    succ(X, Y).\n    q(Y).\nr.\nq(1).\n",
            "write a comma",
        ),
        (
            "p(X, Z) :-\n    succ(X, Y).\n    succ(Y, Z),\n    nl.\n",
            "write a comma",
        ),
        ("p :-\n    write(a).\n    nl.\n", "write a comma"),
        (
            "up(N) :- N is N + 1.\ntop :- up(N), print(N).\n",
            "a new name",
        ),
        ("add(S, X) :- S is S + X.\n", "a new name"),
        ("up(N) :- N is 1 + N.\n", "a new name"),
        (
            "p(R) :- maplist([1, 2], succ, R).\n",
            "order of the arguments",
        ),
        ("digit(C) :- C >= '0', C =< '9'.\n", "char_code/2"),
        ("low(A) :- atom_chars(A, [C|_]), C < 0'n.\n", "char_code/2"),
        (
            "sum(A, V) :- atom_chars(A, Cs), member(C, Cs), V is C - 0'0.\n",
            "char_code/2",
        ),
        ("low(C) :- C < 110.\ntop :- low(a).\n", "char_code/2"),
    ] {
        let helps = helps(&[("a.pl", text)], "");
        let is_named = !helps.is_empty() && helps.iter().all(|help| help.contains(cause));
        assert!(is_named, "{text}{helps:?}");
    }
}

#[test]
fn a_closure_that_is_looked_up_elsewhere_gets_the_declaration() {
    let files = [
        (
            "a.pl",
            ":- module(a, [go/1]).\n:- use_module(b).\ngo(Y) :- twice(same, 1, Y).\nsame(X, X).\n",
        ),
        (
            "b.pl",
            ":- module(b, [twice/3]).\ntwice(G, X, Z) :- call(G, X, Y), call(G, Y, Z).\n",
        ),
    ];
    let help = "declare `:- meta_predicate twice(2, ?, ?).` in module b";
    assert_eq!(helps(&files, "--select undefined"), [help]);
}

#[test]
fn cycles_that_one_entry_rules_out_are_one_finding() {
    let text = "\
reversed(Xs, Ys) :- onto(Xs, [], Zs), joined(Zs, [], Ys).
onto([], Ys, Ys).
onto([X|Xs], Ys, Zs) :- onto(Xs, [X|Ys], Zs).
joined([], Ys, Ys).
joined([X|Xs], Ys, [X|Zs]) :- joined(Xs, Ys, Zs).
";
    let (files, entry) = ([("a.pl", text)], "--entry 'reversed(++, --)'");
    let found = helps(&files, "--occurs-check");
    assert!(found.len() == 1 && found[0].contains(entry), "{found:?}");
    assert_eq!(helps(&files, &format!("--occurs-check {entry}")), [""; 0]);
}
