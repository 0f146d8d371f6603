//! Missing imports, foreign code and expansions.

use super::*;

fn is_unseen(program: &Program, module: &str) -> bool {
    program
        .unseen_from(program.the_module(module))
        .next()
        .is_some()
}

#[test]
fn a_program_that_hides_nothing_pays_nothing() {
    let program = entered(
        ":- use_module(library(lists)).\ntop :- absent(p).\np.",
        &["top"],
    );
    assert!(program.assumptions.is_empty() && !is_unseen(&program, "user"));
    assert_eq!(program.entries.len(), 1);
}

#[test]
fn a_missing_import_may_define_anything_and_call_what_it_is_given() {
    let program = entered(
        ":- use_module(library(absent)).\ntop :- serve(handler(x)), write(idle).\nhandler(_, _).\nidle.",
        &["top"],
    );
    assert!(is_unseen(&program, "user"));
    assert_eq!(program.assumed(), ["missing-import"]);
    assert_eq!(program.entered_as(EntryKind::Hook), ["user:handler/2"]);
}

#[test]
fn a_missing_import_with_a_list_defines_only_that() {
    let program = entered(
        ":- use_module(absent, [serve/1]).\ntop :- serve(p).\np.",
        &["top"],
    );
    assert!(program.get("serve/1").open && !is_unseen(&program, "user"));
    assert_eq!(program.entered_as(EntryKind::Hook), ["user:p/0"]);
}

#[test]
fn foreign_exports_are_passed_on() {
    let program = project(&[
        (
            "c.pl",
            ":- module(c, [fast/1]).\n:- use_foreign_library(foreign(c)).",
        ),
        ("m.pl", ":- module(m, []).\n:- use_module(c)."),
    ]);
    assert!(program.get("m:fast/1").open && is_unseen(&program, "c") && !is_unseen(&program, "m"));
    assert_eq!(program.assumed(), ["foreign-code"]);
}

#[test]
fn a_term_expansion_touches_only_what_it_matches() {
    let program = entered(
        "edge(z, z).\nterm_expansion(edge(A, B), [arc(A, B), (arc(B, A) :- check(A))]).
         edge(a, b).\nnode(a).\ncheck(_).\ntop.",
        &["top"],
    );
    assert_eq!(program.get("edge/2").shown(), ["edge(z,z)", "?edge(a,b)"]);
    assert!(!program.get("edge/2").open && program.get("arc/2").open);
    assert!(!program.get("node/1").open && !is_unseen(&program, "user"));
    assert!(
        program
            .entered_as(EntryKind::Hook)
            .contains(&"user:check/1".into())
    );
    assert!(
        !program
            .entered_as(EntryKind::Hook)
            .contains(&"user:node/1".into())
    );
    assert_eq!(program.assumed(), ["term-expansion"]);
}

#[test]
fn a_pattern_is_found_in_a_helper() {
    let program = text(
        "term_expansion(In, Out) :- expand(In, Out).\nexpand(gen(N), Out) :- Out =.. [made, N].
         gen(1).\nmade(0).\nother.",
    );
    assert!(program.get("gen/1").open && program.get("made/1").open);
    assert!(!program.get("other/0").open && is_unseen(&program, "user"));
}

#[test]
fn an_expansion_of_anything_opens_all_that_follows() {
    let program = project(&[
        (
            "a.pl",
            "term_expansion(In, Out) :- In =.. Parts, Out =.. Parts.\n:- use_module(m).\np.",
        ),
        ("b.pl", "q."),
        ("m.pl", ":- module(m, []).\nr :- !."),
    ]);
    assert!(program.get("p/0").open && program.get("m:r/0").open);
    assert_eq!(program.get("m:r/0").shown(), ["?r :- !"]);
    assert!(
        !program
            .predicate(program.find(ModuleId::new(1), "q/0").unwrap())
            .open
    );
}

#[test]
fn a_goal_expansion_replaces_its_goal() {
    let program = entered(
        "goal_expansion(twice(X, Y), double(X, Y)).\ngoal_expansion(must(G), (G -> true)).
         top :- twice(1, _), must(inner), kept.\ndouble(X, X).\ninner.\nkept.",
        &["top"],
    );
    assert!(program.get("twice/2").open && !program.get("top/0").open);
    assert_eq!(
        program.entered_as(EntryKind::Hook),
        ["user:goal_expansion/2", "user:double/2", "user:inner/0"]
    );
}

#[test]
fn what_an_expansion_defines_can_be_exported() {
    let program = project(&[
        (
            "a.pl",
            ":- module(a, [made/1]).\nterm_expansion(make, made(1)).\nmake.",
        ),
        ("b.pl", ":- module(b, []).\n:- use_module(a).\nmake."),
    ]);
    assert!(program.get("b:made/1").open && !program.get("b:make/0").open);
}

#[test]
fn a_computed_clause_may_define_anything() {
    let hides = |source| is_unseen(&text(source), "user");
    assert!(hides("p(C) :- assertz(C).") && hides("p(Cs) :- maplist(assertz, Cs)."));
    assert!(hides("p(H) :- assertz((H :- true)).") && hides("p(N) :- dynamic(N/1)."));
    assert!(hides(":- set_prolog_flag(unknown, fail)."));
    assert!(!hides("p(X) :- assertz(q(X)), retract(X)."));
}

#[test]
fn private_predicates_can_be_imported_or_inherited() {
    let program = project(&[
        ("a.pl", ":- module(a, []).\n:- import(c:p/0).\nx :- p."),
        (
            "b.pl",
            ":- module(b, []).\n:- set_module(base(c)).\nx :- q.",
        ),
        ("c.pl", ":- module(c, []).\np.\nq.\nr."),
    ]);
    assert_eq!(program.entered_as(EntryKind::Hook), ["c:p/0", "c:q/0"]);
    assert!(is_unseen(&program, "a") && is_unseen(&program, "b"));
}

#[test]
fn a_package_that_rewrites_clauses_opens_them_all() {
    let program = text(":- module(m, [], [functional]).\nf(X) := g(X).\ng(X) := X.");
    assert!(program.get("m:f/2").open);
    assert_eq!(program.entered_as(EntryKind::Hook), ["m:f/2", "m:g/2"]);
    assert_eq!(program.assumed(), ["term-expansion"]);
}

#[test]
fn an_installed_library_expands_only_its_own_directives() {
    let program = project(&[
        ("INDEX.pl", ""),
        (
            "macros.pl",
            ":- module(macros, []).\nsystem:goal_expansion(G, G).\nsystem:term_expansion((H :- B), (H :- B)).\nsystem:term_expansion((:- make(_)), made).",
        ),
        (
            "m.pl",
            ":- module(m, []).\n:- use_module(library(macros)).\n:- make(helper).\np :- q.\nq.\nhelper.",
        ),
    ]);
    assert!(
        program.get("m:made/0").open && !program.get("m:p/0").open && !program.get("m:q/0").open
    );
    assert!(
        program
            .entered_as(EntryKind::Hook)
            .contains(&"m:helper/0".into())
    );
}

#[test]
fn the_system_has_search_paths_of_its_own() {
    let program = text("file_search_path(home, '/home').\np(D) :- library_directory(D).");
    assert!(program.get("file_search_path/2").open);
    assert!(program.get("library_directory/1").open);
}
