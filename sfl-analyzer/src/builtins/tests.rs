//! The tables and the models are well formed. `cargo xtask validate builtins` shows that they are
//! true.

use std::collections::{BTreeMap, BTreeSet};

use super::models::MODELS;
use super::records::{LINES, Line, TOPICS};
use super::*;
use crate::link::load;
use crate::program::{EntryKind, MetaArg, Origin, Program};
use crate::source::{Input, LoadOptions};
use crate::syntax::{Kind, Term};

fn written_out() -> impl Iterator<Item = &'static Record> {
    LINES.iter().map(Line::record)
}

fn key(record: &Record) -> (&'static str, usize) {
    (record.name, record.arity())
}

fn loaded(name: &str, text: &str) -> Program {
    let input = Input::Text {
        name: format!("{name}.pl"),
        bytes: text.into(),
    };
    load(&[input], &LoadOptions::default(), &|_, _| {}).unwrap()
}

#[test]
fn every_section_is_sorted() {
    for section in TOPICS.iter().flat_map(|topic| topic.split("\n\n")) {
        let keys: Vec<_> = section.lines().filter_map(notation::indicator).collect();
        for pair in keys.windows(2) {
            assert!(pair[0] < pair[1], "{:?} is out of order", pair[1]);
        }
    }
    assert!(MODELS.is_sorted_by_key(|&(library, _)| library));
}

#[test]
fn a_wrong_word_is_named() {
    for (line, word) in [
        ("f/1 x", "x"),
        ("f/1 g:intger", "g:intger"),
        ("f/1 g@goal", "g@goal"),
        ("f/1 g needs=nn", "needs=nn"),
        ("f/1 g det=x", "det=x"),
        ("f/1 g impure", "impure"),
        ("f/2 g", "f/2 g"),
    ] {
        assert_eq!(Record::parse(line, "").unwrap_err(), word);
    }
}

#[test]
fn every_record_is_found() {
    let mut seen = BTreeSet::new();
    for own in written_out() {
        let (name, arity) = key(own);
        let is_new = seen.insert((name, arity, own.dialect, own.has(Traits::IMPORTED)));
        assert!(is_new, "{name}/{arity} is described twice");
        let found = match own.description {
            Description::Model(library) => model(library).and(of_model(name, arity)),
            _ if own.has(Traits::IMPORTED) => exporters(Some(own.dialect), name, arity)
                .next()
                .map(Export::record),
            _ => record(Some(own.dialect), name, arity),
        };
        assert!(found.is_some_and(|it| std::ptr::eq(it, own)), "{own:?}");
    }
    for (name, arity) in [("", 0), ("atom_length", 3), ("append", 4), ("~~~", 1)] {
        assert!(record(None, name, arity).is_none());
        assert!(autoloaded(None, name, arity).is_none());
    }
    let roles = record(None, "call", 12).unwrap().roles();
    assert_eq!((roles[0], roles.len()), (ArgRole::Closure(11), 12));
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
    let needs = lookup("atom_codes", 2).unwrap().needs();
    assert_eq!(needs, [[Nonvar, Nothing], [Nothing, Ground]]);
}

#[test]
fn the_records_agree_with_what_the_models_export() {
    let mut exported = BTreeSet::new();
    for &(library, text) in MODELS {
        let program = loaded(library, text);
        for entry in &program.entries {
            let predicate = program.predicate(entry.predicate);
            if entry.kind != EntryKind::Default || predicate.origin != Origin::Project {
                continue;
            }
            let (name, arity) = (predicate.name.as_str(), predicate.arity);
            let record = of_model(name, arity).unwrap_or_else(|| panic!("{name}/{arity}"));
            assert_eq!(record.description, Description::Model(library), "{name}");
            for (at, &role) in record.roles().iter().enumerate() {
                let declared = predicate.meta.as_ref().map_or(MetaArg::Plain, |it| it[at]);
                let is_alike = declared == role.into()
                    || (declared, role != ArgRole::Data) == (MetaArg::Qualified, true);
                assert!(is_alike, "{name}/{arity} declares {declared:?}");
            }
            exported.insert((name, arity));
        }
    }
    for record in written_out().filter(|it| matches!(it.description, Description::Model(_))) {
        assert!(exported.contains(&key(record)), "{record:?}");
    }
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
