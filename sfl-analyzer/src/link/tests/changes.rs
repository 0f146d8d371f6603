//! Loads, declarations and clauses that a run computes.

use super::*;

fn unseen(program: &Program, indicator: &str) -> Option<UnseenCause> {
    let (name, arity) = indicator.rsplit_once('/').unwrap();
    let key = (name.into(), arity.parse().unwrap());
    Some(
        program
            .may_define_unseen(program.the_module("user"), key)?
            .cause,
    )
}

#[test]
fn computed_loads_of_known_names_are_followed() {
    for main in [
        ":- maplist(consult, ['lib/part']).",
        ":- forall(member(F, [part]), ensure_loaded(lib/F)).",
        "file(part).\n:- file(F), atom_concat('lib/', F, Path), consult(Path).",
        ":- prolog_load_context(directory, D), directory_file_path(D, 'lib/part.pl', F), load_files(F, []).",
        "go :- source_file(go, F), file_directory_name(F, D), atomic_list_concat([D, lib, part], /, P), consult(P).",
        "go :- with_mutex(m, qcompile('lib/part')).",
    ] {
        let program =
            Folder::new(&[("main.pl", main), ("lib/part.pl", "part.")]).load(&["main.pl"]);
        assert_eq!(program.meaning("user:part/0"), "user:part/0", "{main}");
        assert!(program.assumptions.is_empty(), "{main}");
    }
}

#[test]
fn a_load_that_is_not_known_may_define_anything() {
    for source in [
        "go(Fs) :- maplist(consult, Fs).",
        "go(Fs) :- maplist([F]>>consult(F), Fs).",
        "go(F) :- consult(F).",
    ] {
        assert_eq!(
            unseen(&text(source), "any/3"),
            Some(UnseenCause::ComputedLoad),
            "{source}"
        );
    }
    assert_eq!(unseen(&text("kind(consult(_), load)."), "any/3"), None);
}

#[test]
fn computed_declarations_reach_what_they_may_mean() {
    let program = text(
        ":- forall(member(P, [p/1]), dynamic(P)).\n:- maplist(dynamic, [q/1]).\np(1).\nq(1).\nr(1).",
    );
    assert!(
        program.get("p/1").dynamic && program.get("q/1").dynamic && !program.get("r/1").dynamic
    );
    assert!(program.assumptions.is_empty());

    let program = text("declare(N) :- dynamic(N/1).\n:- declare(p).\np(1).\nr(1).");
    assert!(program.get("p/1").dynamic && !program.get("r/1").dynamic);
    assert_eq!(program.assumed(), ["computed-declaration"]);
}

#[test]
fn compiled_clauses_open_their_predicate() {
    let program = entered(
        ":- compile_aux_clauses([(p(X) :- q(X))]).\np(1).\nq(_).\ntop.",
        &["top"],
    );
    assert!(program.get("p/1").open && !program.get("q/1").open);
    assert!(
        program
            .entered_as(EntryKind::Hook)
            .contains(&"user:q/1".into())
    );
}

#[test]
fn a_computed_clause_defines_only_what_the_project_holds() {
    let program = text("add(C) :- assertz(C).\ngo :- add(fact(1)), fact(_), typo(_).");
    assert_eq!(
        unseen(&program, "fact/1"),
        Some(UnseenCause::ComputedClause)
    );
    assert_eq!(
        (unseen(&program, "fact/2"), unseen(&program, "typo/1")),
        (None, None)
    );

    let built = text("add(N) :- C =.. [N, 1], assertz(C).\ngo :- add(fact).");
    assert!(unseen(&built, "fact/1").is_some() && unseen(&built, "typo/1").is_none());
    assert!(
        unseen(
            &text("add(C) :- assertz(C).\ngo :- read(C), add(C)."),
            "typo/1"
        )
        .is_some()
    );
    assert!(
        text("go :- member(C, [a(1), b(2)]), assertz(C).")
            .get("b/1")
            .dynamic
    );
}

#[test]
fn a_predicate_whose_presence_is_tested_may_be_absent() {
    let program = text("go :- current_predicate(plugin/0), plugin, other.");
    assert_eq!(
        (unseen(&program, "plugin/0"), unseen(&program, "other/0")),
        (Some(UnseenCause::Tested), None)
    );
}
