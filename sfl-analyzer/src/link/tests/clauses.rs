//! From terms to clauses, and the declarations about them.

use super::*;

#[test]
fn grammar_rules_are_translated() {
    let program = text(
        r#"greeting --> [hello], name.
           greeting --> "hi", !, {true}, \+ name.
           name, [end] --> call(word, x) | m:word.
           any(Body) --> Body."#,
    );
    assert_eq!(
        program.get("greeting/2").shown(),
        [
            "greeting([hello|A],B) :- name(A,B)",
            r"greeting([104|[105|A]],B) :- !, true, \+(name(A,C)), B=A",
        ]
    );
    assert_eq!(
        program.get("name/2").shown(),
        ["name(A,B) :- ;(call(word,x,A,C),m:word(A,C)), B=[end|C]"]
    );
    assert_eq!(
        program.get("any/3").shown(),
        ["any(A,B,C) :- phrase(A,B,C)"]
    );
}

#[test]
fn quoted_terminals_follow_the_flag() {
    let program = text(":- set_prolog_flag(double_quotes, chars).\nab --> \"ab\".");
    assert_eq!(program.get("ab/2").shown(), ["ab([a|[b|A]],A)"]);
}

#[test]
fn single_sided_rules_keep_their_guard() {
    let program = text("size([], N) => N = 0.\nsize(X, N), atom(X) => N = 1.");
    assert_eq!(
        program.get("size/2").shown(),
        ["size([],A) => A=0", "size(A,B), atom(A) => B=1"]
    );
}

#[test]
fn functions_on_dicts_become_goals() {
    let program = text(
        ":- module(point, []).
         get(D, D.x) :- ( ok(D.a.b) -> true ; findall(V, V = D.c, _) ).
         P.twice(K) := P.get(K).",
    );
    assert_eq!(
        program.get("point:get/2").shown(),
        ["get(A,B) :- ;(->(.(A,a,C), .(C,b,D), ok(D),true),findall(E,.(A,c,F), E=F,G)), .(A,x,B)"]
    );
    assert_eq!(
        program.get("point:twice/3").shown(),
        ["twice(A,B,C) :- .(B,get(A),D), C=D"]
    );
    assert_eq!(program.entered_as(EntryKind::Hook), ["point:twice/3"]);
}

#[test]
fn a_quasi_quotation_is_some_term_over_its_variables() {
    let program = text("page(X, {|html(X)||<b>X</b>|}).");
    assert_eq!(
        program.get("page/2").shown(),
        ["page(A,B) :- $sfl_havoc(html(A),B)"]
    );
}

#[test]
fn ciao_functions_become_goals() {
    let program = text(":- module(m, _, [fsyntax]).\nf(X) := a | ~g(X).");
    assert_eq!(
        program.get("m:f/2").shown(),
        ["f(A,B) :- ;(B=a,g(A,C), B=C)"]
    );
}

#[test]
fn a_term_that_is_no_clause_costs_only_itself() {
    let program = try_text("X :- a.\n3.\na, b.\nr --> 1.\nbad( .\ngood.", &[]).unwrap();
    assert_eq!(program.diagnostics.len(), 5);
    assert_eq!(program.entered_as(EntryKind::Default), ["user:good/0"]);
}

#[test]
fn undecided_branches_are_all_taken() {
    let program = text(
        ":- if(fail).\n p(0). not prolog at all.\n :- elif(current_prolog_flag(bounded, true)).
         p(1).\n :- if(true).\n p(2).\n :- else.\n p(3).\n :- endif.
         :- else.\n p(4).\n :- endif.\n p(5).",
    );
    assert_eq!(
        program.get("p/1").shown(),
        ["?p(1)", "?p(2)", "?p(4)", "p(5)"]
    );
}

#[test]
fn unmatched_conditionals_are_errors() {
    let program = try_text(":- endif.\n:- if(true).\np.", &[]).unwrap();
    assert_eq!(
        program.errors(),
        [
            "there is no `:- if` before this",
            "this `:- if` has no `:- endif`"
        ]
    );
}

#[test]
fn a_fallback_definition_leaves_the_library_in_reach() {
    let program = text(
        ":- if(\\+ current_predicate(append/3)).\nappend(_, _, x).\n:- endif.\np :- append(_, _, _).",
    );
    let append = program.get("append/3");
    assert_eq!(
        append.shown(),
        ["?append(A,B,C) :- append(A,B,C)", "?append(A,B,x)"]
    );
    assert_eq!(program.module(append.clauses[0].module).name, "lists");
}

#[test]
fn declarations_are_recorded() {
    let program = text(
        ":- dynamic a/1, b//0.\n:- thread_local([c/0]).\n:- multifile d/1.\n:- table e/1.
         :- meta_predicate f(0, 2, :, //, ^, +), absent(0).\n:- module_transparent g/0.
         :- mode e(+).\ne(1).\nf(_, _, _, _, _, _).\ng.",
    );
    assert!(
        ["a/1", "b/2", "c/0"]
            .iter()
            .all(|name| program.get(name).dynamic)
    );
    assert!(program.get("d/1").open && program.get("e/1").tabled && program.get("g/0").transparent);
    use MetaArg::*;
    let meta = [
        Closure(0),
        Closure(2),
        Qualified,
        Grammar,
        Closure(0),
        Plain,
    ];
    assert_eq!(program.get("f/6").meta.as_deref(), Some(&meta[..]));
    assert_eq!(program.meaning("user:absent/1"), "none");
    assert_eq!(program.declarations.len(), 1);
    assert!(program.entered_as(EntryKind::Directive).is_empty());
}

#[test]
fn asserting_makes_a_dynamic_predicate() {
    let program = text("p :- assertz(seen(1)), forall(q, asserta((m:rule(X) :- X))).\nq.");
    assert!(program.get("seen/1").dynamic && program.get("m:rule/1").dynamic);
    assert!(!program.get("q/0").dynamic);
}

#[test]
fn a_moded_table_calls_its_join() {
    let program = text(":- table best(_, lattice(join/3)).\nbest(a, 1) :- !.\njoin(A, _, A).");
    assert_eq!(
        program.get("best/2").shown(),
        [
            "?best(A,B) :- best(A,C), copy_term(C,B)",
            "?best(A,B) :- $sfl_part(row(A),C), var(C), arg(D,row(E),C), var(E), best(A,E), copy_term(E,B)",
            "?best(A,B) :- copy_term(A,C), best(C,D), copy_term(D,E), best(A,F), copy_term(F,G), \
             join(E,G,H), copy_term(H,B)",
            "best(a,1) :- !",
        ]
    );
}

#[test]
fn a_blocked_call_may_run_later() {
    let program = text(":- block wait(-).\nwait(_).");
    assert_eq!(
        program.get("wait/1").shown(),
        ["?wait(A) :- $sfl_later(wait(A))", "wait(A)"]
    );
}

#[test]
fn built_ins_are_not_overridden_in_silence() {
    let program = text("write(_).\nignore(_).\nappend(_, _, _).");
    assert!(program.get("write/1").redefines_builtin && program.get("ignore/1").redefines_builtin);
    assert!(!program.get("append/3").redefines_builtin);
    assert_eq!(program.assumed(), ["redefined-builtin"; 2]);
}

#[test]
fn library_directives_define_their_predicates() {
    let program = text(
        ":- use_module(library(record)).\n:- use_module(library(persistency)).
         :- use_module(library(settings)).\n:- record point(x:integer=0, y).
         :- persistent fact(key:atom).\n:- setting(size, integer, 3, 'The size').",
    );
    assert_eq!(program.get("point_y/2").shown(), ["point_y(point(A,B),B)"]);
    assert_eq!(
        program.get("set_x_of_point/3").shown(),
        ["set_x_of_point(A,point(B,C),point(A,C)) :- must_be(integer,A)"]
    );
    assert_eq!(program.get("make_point/2").clauses.len(), 1);
    assert_eq!(
        program.get("assert_fact/1").shown(),
        ["?assert_fact(A) :- assertz(fact(A))"]
    );
    assert!(program.get("fact/1").dynamic && program.get("fact/1").open);
    assert!(
        program
            .unseen_from(program.the_module("user"))
            .next()
            .is_none()
    );
}

#[test]
fn rules_of_chr_are_run_with_unknown_bindings() {
    let program = text(
        ":- use_module(library(chr)).\n:- chr_constraint leq/2.
         same @ leq(X, Y), leq(Y, X) <=> ok(X) | X = Y.",
    );
    assert_eq!(
        program.get("leq/2").shown(),
        ["?leq(A,B) :- $sfl_store(leq(A,B))"]
    );
    assert_eq!(
        program.entered_as(EntryKind::Directive),
        ["$sfl_store(leq(A,B), leq(B,A)), ok(A), A=B"]
    );
}

#[test]
fn long_bodies_and_lists_need_no_stack() {
    let goals = vec!["g(D.k)"; 20_000].join(", ");
    let source = format!("p(D) :- {goals}.\nq(D) --> {goals}.\nr([{goals}], D).\n:- {goals}.");
    let thread = std::thread::Builder::new().stack_size(512 << 10);
    let program = thread.spawn(move || text(&source)).unwrap().join().unwrap();
    for name in ["p/1", "q/3", "r/2"] {
        let goals = program.get(name).clauses[0].goals().flat_map(terms::goals);
        assert_eq!(goals.filter(|goal| goal.term.is(".", 3)).count(), 20_000);
    }
}

#[test]
fn an_arrow_of_the_program_makes_facts() {
    let program = text(":- op(1150, xfx, ==>).\n:- op(700, xfx, =>).\nrain ==> wet.\na => b.");
    assert_eq!(
        program.entered_as(EntryKind::Default),
        ["user:==>/2", "user:=>/2"]
    );
    let program = text("digit(D), integer(D) ==> [D].");
    assert_eq!(
        program.get("digit/3").shown(),
        ["digit(A,B,C), integer(A) => true, B=[A|C]"]
    );
}
