//! The tables and the models are well formed. `cargo xtask validate builtins` shows that they are
//! true.

use std::collections::{BTreeMap, BTreeSet};

use super::models::{INDEX, MODELS, NOT_AUTOLOADED};
use super::table::TOPICS;
use super::*;
use crate::link::load;
use crate::program::{EntryKind, Origin, Program};
use crate::source::{Input, LoadOptions};
use crate::syntax::{Kind, Term};

fn signatures() -> impl Iterator<Item = &'static Signature> {
    TOPICS.iter().copied().flatten()
}

fn key(signature: &Signature) -> (&'static str, usize) {
    (signature.name, signature.arity())
}

fn assert_ascending(keys: impl Iterator<Item = (&'static str, usize)>) {
    for pair in keys.collect::<Vec<_>>().windows(2) {
        assert!(pair[0] < pair[1], "{:?} is out of order", pair[1]);
    }
}

fn loaded(name: &str, text: &str) -> Program {
    let input = Input::Text {
        name: format!("{name}.pl"),
        bytes: text.into(),
    };
    load(&[input], &LoadOptions::default(), &|_, _| {}).unwrap()
}

#[test]
fn every_list_is_sorted() {
    for topic in TOPICS {
        assert_ascending(topic.iter().map(key));
    }
    assert_ascending(modelled());
    assert_ascending(MODELS.iter().map(|&(library, _)| (library, 0)));
}

#[test]
fn a_predicate_is_described_once_for_a_dialect() {
    let mut seen = BTreeSet::new();
    for signature in signatures() {
        let (name, arity) = key(signature);
        let is_new = seen.insert((name, arity, signature.dialect))
            && primitive(None, name, arity).is_none()
            && model_defining(name, arity).is_none();
        assert!(is_new, "{name}/{arity} is described twice");
    }
    assert!(modelled().all(|(name, arity)| primitive(None, name, arity).is_none()));
}

#[test]
fn every_description_is_found() {
    for own in signatures() {
        let found = signature(Some(own.dialect), own.name, own.arity()).unwrap();
        assert_eq!((key(found), found.dialect), (key(own), own.dialect));
    }
    for (name, arity, library) in INDEX.entries() {
        assert_eq!(model_defining(name, arity), Some(library));
        assert!(modelled_arities(name).any(|found| found == arity));
        assert!(model(library).is_some(), "{library}");
    }
    for (name, arity) in [("", 0), ("atom_length", 3), ("append", 4), ("~~~", 1)] {
        assert!(signature(None, name, arity).is_none());
        assert!(model_defining(name, arity).is_none());
        assert!(autoloaded(None, name, arity).is_none());
    }
}

#[test]
fn a_dialect_has_its_own_meaning_first() {
    let first = |dialect| signature(dialect, "format_to_chars", 3).unwrap().effects()[0];
    assert_eq!(first(Some(Dialect::Gnu)), ArgEffect::Ground);
    assert_eq!(first(None), ArgEffect::WasGround);
    assert!(signature(Some(Dialect::Swi), "g_assign", 2).is_none());
    assert!(!signature(None, "g_assign", 2).unwrap().is_native_to(None));
    assert!(
        signature(None, "is", 2)
            .unwrap()
            .is_native_to(Some(Dialect::Ciao))
    );
}

#[test]
fn needs_are_parsed_into_alternatives() {
    use Need::{Ground, Nonvar, Nothing};
    let needs = lookup("atom_codes", 2).unwrap().instantiation();
    let found: Vec<_> = needs.alternatives().map(|it| &it[..2]).collect();
    assert_eq!(found, [[Nonvar, Nothing], [Nothing, Ground]]);
    assert_eq!(Needs::NOTHING.alternatives().count(), 0);
    for signature in signatures() {
        for needs in signature.instantiation().alternatives() {
            let last = needs.iter().rposition(|&need| need != Nothing);
            assert!(
                last.is_some_and(|at| at < signature.arity()),
                "{signature:?}"
            );
        }
    }
}

#[test]
fn the_index_lists_what_the_models_export() {
    let mut exported = BTreeSet::new();
    for &(library, text) in MODELS {
        let program = loaded(library, text);
        for entry in &program.entries {
            let predicate = program.predicate(entry.predicate);
            let is_export = entry.kind == EntryKind::Default && predicate.origin == Origin::Project;
            if is_export && !NOT_AUTOLOADED.contains(&library) {
                exported.insert((predicate.name.as_str(), predicate.arity, library));
            }
        }
    }
    let listed: BTreeSet<_> = INDEX.entries().collect();
    let wrong: Vec<_> = exported.symmetric_difference(&listed).collect();
    assert!(
        wrong.is_empty(),
        "add to or remove from index.tsv: {wrong:?}"
    );
}

#[test]
fn models_are_read_and_call_only_what_is_described() {
    for &(library, text) in MODELS {
        let program = loaded(library, text);
        assert_eq!(program.diagnostics, [], "{library}");
        let mut kinds = program.assumptions.iter().map(|assumed| assumed.kind);
        assert!(!kinds.any(|kind| kind == "missing-import"), "{library}");
        for clause in program.predicates.iter().flat_map(|it| &it.clauses) {
            for (name, arity) in clause
                .lowered()
                .calls()
                .filter_map(|call| call.0.term().functor())
            {
                let is_described = program.resolve(clause.module, name, arity).is_some()
                    || Primitive::lookup(&name, arity).is_some()
                    || lookup(&name, arity).is_some();
                assert!(is_described, "{library} calls {name}/{arity}");
            }
        }
    }
}

#[test]
fn models_have_no_lone_variables() {
    for &(library, text) in MODELS {
        let program = loaded(library, text);
        for clause in program.predicates.iter().flat_map(|it| &it.clauses) {
            let roots = std::iter::once(clause.head).chain(clause.body);
            let mut counts = BTreeMap::new();
            for term in roots.flat_map(|root| clause.tree.term(root).subterms()) {
                if let Kind::Var(number) = term.kind() {
                    let name = clause.tree.var_names()[number as usize].as_str();
                    *counts.entry(name).or_insert(0) += 1;
                }
            }
            counts.retain(|name, count| *count == 1 && !name.starts_with('_'));
            assert!(counts.is_empty(), "{library}: {counts:?}");
        }
    }
}

#[test]
fn side_goals_are_found_in_formats_and_options() {
    for (goal, expected) in [
        ("format('~w ~@', [a, b])", vec![("b", 0)]),
        (
            "format(S, \"~*c~`@t~~@~W~@\", [a, b, c, d, e])",
            vec![("e", 0)],
        ),
        ("format('~@', a)", vec![("a", 0)]),
        ("format('~w~@', [a|_])", vec![]),
        ("format('~w', [a])", vec![]),
        (
            "write_term(a, [quoted(true), portray_goal(b)])",
            vec![("b", 2)],
        ),
        ("thread_create(a, _, [at_exit = b])", vec![("b", 0)]),
    ] {
        let program = loaded("goal", &format!("top :- {goal}."));
        let top = program.predicates.iter().find(|it| it.name == "top");
        let clause = &top.unwrap().clauses[0];
        let found = side_goals(clause.tree.term(clause.body.unwrap()));
        let name = |term: Term<'_>| term.functor().map_or("_", |(name, _)| name.as_str());
        let found: Vec<_> = found.iter().map(|&(it, lacks)| (name(it), lacks)).collect();
        assert_eq!(found, expected, "{goal}");
    }
}
