//! What an expansion costs, and what it does not.

use super::*;

fn hooks(program: &Program) -> Vec<String> {
    let mut hooks = program.entered_as(EntryKind::Hook);
    hooks.retain(|hook| !hook.contains("_expansion/"));
    hooks
}

fn is_untouched(program: &Program, name: &str) -> bool {
    let predicate = program.get(name);
    !predicate.open && predicate.clauses.iter().all(|clause| !clause.optional)
}

#[test]
fn one_that_gives_its_term_back_or_fails_costs_nothing() {
    for expansion in [
        "term_expansion(T, T) :- note(T).\nnote(T) :- assertz(seen(T)).",
        "term_expansion(T, _) :- note(T), fail.\nnote(_).",
        "term_expansion(In, Out) :- ( In = gen(_) -> Out = made ; Out = In ).",
        "goal_expansion(G, G).",
    ] {
        let program = entered(&format!("{expansion}\np(X) :- q(X).\nq(1)."), &["p(_)"]);
        assert!(
            is_untouched(&program, "p/1") && is_untouched(&program, "q/1"),
            "{expansion}"
        );
        assert!(
            hooks(&program).is_empty() && program.losses.is_empty(),
            "{expansion}"
        );
    }
}

#[test]
fn one_that_binds_the_variables_of_its_term_changes_it() {
    let program = text("term_expansion(T, T) :- numbervars(T, 0, _).\np(_).\nq(1).");
    assert!(program.get("p/1").open && is_untouched(&program, "q/1"));
    let program = text("term_expansion(p(a), p(a)).\np(_).");
    assert!(program.get("p/1").open);
}

#[test]
fn the_heads_of_a_result_are_found_through_helpers_and_branches() {
    let program = entered(
        "term_expansion(law(N, B), Out) :- make(N, B, Out).
         make(N, B, [C]) :- ( var(B) -> C = made(N) ; C = (made(N) :- B) ).
         law(a, check).\ncheck.\nidle.\ntop :- idle.",
        &["top"],
    );
    assert!(
        program.get("made/1").open
            && program
                .unseen_from(program.the_module("user"))
                .next()
                .is_none()
    );
    assert_eq!(hooks(&program), ["user:check/0"]);
    assert_eq!(program.losses[0].predicates.len(), 1);
}

#[test]
fn a_goal_expansion_leaves_data_alone() {
    let program = entered(
        "goal_expansion(-G, H) :- atom_concat(no_, G, H).\ntop :- p(-a).\np(_).\nno_a.",
        &["top"],
    );
    assert!(hooks(&program).is_empty());
    let program = entered(
        "goal_expansion(-G, H) :- atom_concat(no_, G, H).\ntop :- -a.\np(_).\nno_a.",
        &["top"],
    );
    assert_eq!(hooks(&program), ["user:no_a/0"]);
}

#[test]
fn one_that_takes_anything_spares_what_is_loaded_before_it_or_apart_from_it() {
    let program = project(&[
        ("apart.pl", ":- module(apart, []).\np."),
        ("before.pl", ":- module(before, []).\np."),
        (
            "hook.pl",
            ":- module(hook, []).\n:- use_module(before).\nuser:term_expansion(A, B) :- A =.. [B].",
        ),
        (
            "later.pl",
            ":- module(later, []).\n:- use_module(hook).\np.",
        ),
    ]);
    assert!(is_untouched(&program, "apart:p/0") && is_untouched(&program, "before:p/0"));
    assert!(program.get("later:p/0").open);
}

#[test]
fn one_that_is_switched_on_applies_from_there() {
    let source = |off: &str| {
        format!(
            ":- dynamic on/0.\nterm_expansion((:- begin), []) :- assertz(on).\n{off}
             term_expansion(A, B) :- on, A =.. [B].\nearly.\n:- begin.\nlate."
        )
    };
    let program = text(&source(
        "term_expansion(end_of_file, end_of_file) :- retractall(on).",
    ));
    assert!(is_untouched(&program, "early/0") && program.get("late/0").open);
    assert!(text(&source("")).get("early/0").open);
}

#[test]
fn a_term_that_is_no_clause_is_an_error_unless_it_may_be_rewritten() {
    let program = try_text("term_expansion(f(N):T, case(N, T)).\nf(a):1.\ng(b):2.", &[]).unwrap();
    assert_eq!(program.errors().len(), 1);
    assert_eq!(
        &program.files[FileId::new(0)].text[program.diagnostics[0].place.span.range()],
        "g(b):2"
    );
}

#[test]
fn a_clause_that_no_term_matches_is_not_entered() {
    let source =
        "term_expansion(a(X), b) :- p(X).\nterm_expansion(c(X), d) :- p(X).\np(_).\na(1).\ntop.";
    assert_eq!(
        entered(source, &["top"]).get("term_expansion/2").shown(),
        [
            "term_expansion(a(A),b) :- p(A)",
            "term_expansion(c(A),d) :- fail, p(A)"
        ]
    );
    assert!(!text(source).get("term_expansion/2").shown()[1].contains("fail"));
}

#[test]
fn an_asserted_expansion_counts() {
    let program = text("p(1).\n:- assertz(term_expansion(more, p(_))).\nmore.\nq.");
    assert!(program.get("p/1").open && is_untouched(&program, "q/0"));
}

#[test]
fn cyclic_and_endless_expansions_end() {
    let program = text(
        "term_expansion(A, B) :- A = f(A), B = [A|B].\nterm_expansion(A, B) :- r(A, B).
         r(A, [B|C]) :- r(A, B), r(A, C).\nr(A, B) :- r(B, A) ; r(A, B).\nf(_).",
    );
    assert!(program.get("f/1").open);
}
