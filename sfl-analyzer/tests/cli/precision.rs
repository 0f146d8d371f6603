//! Facts that the analysis must prove, one for each of its levers.

use serde_json::{Value, json};

use crate::run::{folder, sfl_in};

/// How `seen` is called when `top` runs.
fn seen(source: &str) -> Value {
    let folder = folder(&[("a.pl", &format!("{source}\nseen(_).\n"))]);
    let report = sfl_in(&folder, "analyze a.pl --entry top --format json").json();
    let predicates = report["predicates"].as_array().unwrap();
    predicates.iter().find(|own| own["name"] == "seen").unwrap()["call"].clone()
}

#[track_caller]
fn assert_proves(fact: &str, source: &str) {
    assert_eq!(seen(source)[fact], json!([1]), "{source}");
}

#[test]
fn a_failed_guard_informs_the_later_clauses() {
    assert_proves(
        "nonvar",
        "top :- read(X), p(X).\np(X) :- var(X), !.\np(X) :- seen(X).",
    );
}

#[test]
fn a_call_that_cannot_fail_hides_the_other_branch() {
    let source = "top :- ( has(X, [X]) -> true ; seen(X) ).\nhas(X, [Y|_]) :- X == Y.";
    assert_eq!(seen(source), Value::Null);
}

#[test]
fn functors_keep_their_parts_apart() {
    assert_proves("free", "top :- p(a-X), seen(X).\np(K-_) :- K = a.");
}

#[test]
fn a_groundness_dependency_outlives_the_call() {
    assert_proves(
        "ground",
        "top :- read(X), read(Y), p(X, Y), X = a, seen(Y).\np(X, [X, X]).",
    );
}

#[test]
fn a_loop_over_all_arguments_grounds_the_term() {
    for (start, clauses) in [
        (
            "fill(N, T)",
            "fill(0, _) :- !.\nfill(I, T) :- arg(I, T, a), J is I - 1, fill(J, T).",
        ),
        (
            "fill(1, N, T)",
            "fill(I, N, T) :- ( I =< N -> arg(I, T, A), A = a, succ(I, J), fill(J, N, T) ; true ).",
        ),
    ] {
        assert_proves(
            "ground",
            &format!("top :- read(N), functor(T, f, N), {start}, seen(T).\n{clauses}"),
        );
    }
}

#[test]
fn a_known_closure_is_followed() {
    assert_proves(
        "ground",
        "top :- maplist(one, [_, _], L), seen(L).\none(_, 1).",
    );
}

#[test]
fn a_delayed_goal_costs_nothing_elsewhere() {
    assert_proves("free", "top :- freeze(X, true), X = 1, seen(_).");
}

/// With so many modules, a call that reaches much code takes the callee's general success.
#[test]
fn groundness_crosses_the_modules_of_a_large_project() {
    let facts: String = (0..200).map(|n| format!("wrap(X, f{n}(X)).\n")).collect();
    let mut files = vec![(
        "big.pl".to_owned(),
        format!(":- module(big, [wrap/2]).\n{facts}"),
    )];
    files.extend((0..100).map(|n| {
        let body = ":- use_module(big).\nrun(Y) :- wrap(a, X), wrap(X, Y).";
        (
            format!("m{n}.pl"),
            format!(":- module(m{n}, [run/1]).\n{body}"),
        )
    }));
    let folder = folder(
        &files
            .iter()
            .map(|(name, text)| (&**name, &**text))
            .collect::<Vec<_>>(),
    );
    let run = sfl_in(&folder, "analyze . --format json --jobs 4");
    assert_eq!(run, sfl_in(&folder, "analyze . --format json --jobs 1"));
    let report = run.json();
    let [wrap, runs @ ..] = &report["predicates"].as_array().unwrap()[..] else {
        panic!("{report}");
    };
    assert_eq!(wrap["variants"].as_array().unwrap().len(), 1);
    assert_eq!(runs.len(), 100);
    assert!(
        runs.iter()
            .all(|run| run["success"]["ground"] == json!([1]))
    );
}

/// Without a bound on the height of a type, this takes hours.
#[test]
fn a_term_that_each_goal_wraps_stays_linear() {
    let steps = String::from_iter((0..3000).map(|at| format!("step(X{at}, X{}), ", at + 1)));
    assert_proves(
        "linear",
        &format!("top :- {steps} seen(X3000).\nstep(X, f(X, _))."),
    );
}

#[test]
fn a_trace_shows_each_run_of_a_clause() {
    let source =
        "top :- size([a, b], _).\nsize([], 0).\nsize([_|T], N) :- size(T, M), N is M + 1.\n";
    let folder = folder(&[("a.pl", source)]);
    let traced = sfl_in(&folder, "analyze a.pl --entry top --trace size/2");
    insta::assert_snapshot!(traced.stderr);
    assert_eq!(
        traced.stdout,
        sfl_in(&folder, "analyze a.pl --entry top").stdout
    );
    let missed = sfl_in(&folder, "analyze a.pl --entry top --trace size//2");
    assert_eq!(missed.stderr, "note: no run reaches a predicate size/4\n");
    sfl_in(&folder, "analyze a.pl --trace size").assert_refused("a name and an arity");
}

#[test]
fn an_expression_that_is_built_may_be_impure() {
    let guards = "side(X) :- X > 1.\nside(X) :- X =< 1.\n";
    for (start, determinism) in [
        ("term_to_atom(X, 'random(2)')", "nondet"),
        ("Name = random, X =.. [Name, 2]", "nondet"),
        ("term_to_atom(X, 'max(2, 1)')", "semidet"),
    ] {
        let source = format!("top :- {start}, ground(X), side(X).\n{guards}");
        let report = sfl_in(
            folder(&[("a.pl", &source)]),
            "analyze a.pl --entry top --format json",
        );
        assert_eq!(
            report.json()["predicates"][1]["determinism"],
            determinism,
            "{start}"
        );
    }
}
