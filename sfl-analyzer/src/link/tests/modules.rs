//! What each module sees.

use super::*;

const ABC: &str = ":- module(abc, [a/0, b/0, c//0, op(700, xfx, ===)]).\na.\nb.\nc --> [].\nown.";

#[test]
fn imports_are_selected_and_renamed() {
    let program = project(&[
        ("abc.pl", ABC),
        (
            "all.pl",
            ":- module(all, []).\n:- use_module(abc).\nb.\nx === y.",
        ),
        (
            "only.pl",
            ":- module(only, []).\n:- use_module(abc, [a/0 as z, c//0]).",
        ),
        (
            "except.pl",
            ":- module(except, []).\n:- use_module(abc, except([a/0, b/0 as y])).",
        ),
        ("lazy.pl", ":- module(lazy, []).\n:- autoload(abc, [b/0])."),
    ]);
    let expected = [
        ("all:a/0", "abc:a/0"),
        ("all:b/0", "all:b/0"),
        ("all:own/0", "none"),
        ("only:z/0", "abc:a/0"),
        ("only:a/0", "none"),
        ("only:c/2", "abc:c/2"),
        ("except:a/0", "none"),
        ("except:b/0", "none"),
        ("except:y/0", "abc:b/0"),
        ("except:c/2", "abc:c/2"),
        ("lazy:b/0", "abc:b/0"),
    ];
    for (goal, meaning) in expected {
        assert_eq!(program.meaning(goal), meaning, "{goal}");
    }
    assert!(program.assumptions.is_empty());
}

#[test]
fn reexports_pass_through_cycles_with_their_operators() {
    let program = project(&[
        ("abc.pl", ABC),
        (
            "first.pl",
            ":- module(first, [f/0]).\n:- reexport(second).\nf.",
        ),
        (
            "second.pl",
            ":- module(second, []).\n:- reexport(first).\n:- reexport(abc).",
        ),
        (
            "top.pl",
            ":- module(top, []).\n:- use_module(first).\nx === y.",
        ),
    ]);
    assert_eq!(program.meaning("top:a/0"), "abc:a/0");
    assert_eq!(program.meaning("second:f/0"), "first:f/0");
}

#[test]
fn operators_are_local_to_a_module() {
    let program = Folder::new(&[
        (
            "a.pl",
            ":- module(a, []).\n:- op(700, xfx, likes).\nx likes y.",
        ),
        ("b.pl", ":- module(b, []).\n:- use_module(a).\nx likes y."),
    ])
    .load(&[""]);
    assert_eq!(program.diagnostics.len(), 1);
    assert!(
        program.files[program.diagnostics[0].place.file]
            .name
            .ends_with("b.pl")
    );
}

#[test]
fn operators_of_user_reach_the_files_loaded_after_them() {
    let program = project(&[
        (
            "main.pl",
            ":- ensure_loaded(ops).\n:- [rules].\n:- use_module(m).\na likes b.",
        ),
        ("m.pl", ":- module(m, []).\ne likes f."),
        ("ops.pl", ":- op(700, xfx, likes)."),
        ("rules.pl", "c likes d."),
    ]);
    assert_eq!(
        program.get("likes/2").shown(),
        ["?likes(a,b)", "?likes(c,d)"]
    );
    assert_eq!(program.get("m:likes/2").shown(), ["likes(e,f)"]);
}

#[test]
fn well_known_libraries_bring_their_operators() {
    let program = text(":- use_module(library(clpfd)).\np(X) :- X in 1..3.");
    assert_eq!(program.get("p/1").shown(), ["p(A) :- in(A,..(1,3))"]);
}

#[test]
fn a_qualified_head_keeps_its_body_at_home() {
    let program = text(":- module(m, []).\nother:p :- q.\nother:(r :- q).\nq.");
    let home = |name| program.module(program.get(name).clauses[0].module).name;
    assert_eq!([home("other:p/0"), home("other:r/0")], ["m", "other"]);
    assert_eq!(program.meaning("m:p/0"), "none");
}

#[test]
fn plain_files_are_separate_programs_that_share_modules() {
    let program = project(&[
        ("a.pl", ":- use_module(m).\ncallback(a).\nonly_a."),
        ("b.pl", ":- use_module(m).\ncallback(b)."),
        ("c.pl", "callback(c)."),
        (
            "m.pl",
            ":- module(m, [run/1]).\nrun(X) :- callback(X).\nuser:shared.",
        ),
    ]);
    let [a, b, c] = [0, 1, 2].map(ModuleId::new);
    assert_eq!(program.find(b, "only_a/0"), None);
    assert_eq!(program.find(a, "run/1"), program.find(b, "run/1"));
    assert!(program.find(b, "shared/0").is_some() && program.find(c, "shared/0").is_none());
    let choices = program.get("m:callback/1").clauses.iter();
    assert_eq!(
        choices.map(|clause| clause.module).collect::<Vec<_>>(),
        [b, a]
    );
    assert_eq!(program.definitions(c, "callback".into(), 1).len(), 2);
    assert!(
        !program
            .definitions(c, "callback".into(), 1)
            .contains(&program.find(a, "callback/1").unwrap())
    );
}

#[test]
fn a_module_inherits_from_user() {
    let program = project(&[
        ("main.pl", ":- use_module(m).\nhelper."),
        (
            "m.pl",
            ":- module(m, [p/0]).\np :- helper, append(_, _, _).\nq.",
        ),
    ]);
    let m = program.the_module("m");
    assert_eq!(program.meaning("m:helper/0"), "user:helper/0");
    assert_eq!(
        program.module_named(m, "user".into()),
        Some(program.the_module("user"))
    );
    let mut visible: Vec<_> = (program.visible_from(m).iter())
        .map(|&id| program.name_of(id))
        .collect();
    visible.sort();
    assert_eq!(visible, ["m:p/0", "m:q/0", "user:helper/0"]);
    assert_eq!(
        program
            .definitions(program.the_module("user"), "q".into(), 0)
            .len(),
        1
    );
}

#[test]
fn modules_of_one_name_are_kept_apart() {
    let program = project(&[
        ("one/main.pl", ":- use_module(util)."),
        ("one/util.pl", ":- module(util, []).\np(1)."),
        ("two/main.pl", ":- use_module(util)."),
        ("two/util.pl", ":- module(util, []).\np(2)."),
    ]);
    for (user, fact) in [(0, "p(1)"), (1, "p(2)")] {
        let util = program
            .module_named(ModuleId::new(user), "util".into())
            .unwrap();
        assert_eq!(
            program
                .predicate(program.find(util, "p/1").unwrap())
                .shown(),
            [fact]
        );
    }
}

#[test]
fn either_of_two_conditional_imports_may_be_called() {
    let program = project(&[
        ("a.pl", ":- module(a, [p/0]).\np."),
        ("b.pl", ":- module(b, [p/0]).\np."),
        (
            "m.pl",
            ":- module(m, []).\n:- if(x).\n:- use_module(a).\n:- else.\n:- use_module(b).\n:- endif.",
        ),
    ]);
    let choices = program.get("m:p/0").clauses.iter();
    let modules: Vec<_> = choices
        .map(|clause| program.module(clause.module).name)
        .collect();
    assert_eq!(modules, ["b", "a"]);
}

#[test]
fn models_are_loaded_only_when_mentioned() {
    let has_lists = |source| {
        text(source)
            .modules
            .iter()
            .any(|module| module.name == "lists")
    };
    assert!(!has_lists("p(X) :- q(X)."));
    assert!(!has_lists("p :- append(_, _, _).\nappend(_, _, _)."));
    assert!(has_lists("p :- append(_, _, _)."));
    assert!(has_lists("p :- lists:append(_, _, _).\nappend(_, _, _)."));
    let program = text("p(G) :- G = append([a]).");
    assert_eq!(program.meaning("user:append/3"), "lists:append/3");
    assert_eq!(program.get("append/3").origin, Origin::Model);
}

#[test]
fn a_model_does_not_see_the_program() {
    let program = text("p :- last(_, _).\nhelper.");
    assert_eq!(program.meaning("lists:helper/0"), "none");
}

#[test]
fn a_built_in_can_be_imported_under_another_name() {
    let program = text(":- use_module(library(readutil), [read_term_with_history/2 as ask]).");
    assert_eq!(
        program.get("ask/2").shown(),
        ["?ask(A,B) :- read_term_with_history(A,B)"]
    );
}

#[test]
fn a_library_folder_wins_over_the_models() {
    let folder = Folder::new(&[
        (
            "app/main.pl",
            ":- use_module(library(extra/tool)).\np :- last(_, _), tool, append(_, _, _).",
        ),
        (
            "lib/extra/tool.pl",
            ":- module(tool, [tool/0]).\ntool.\nbad( .",
        ),
        (
            "lib/lists.pl",
            ":- module(lists, [last/2]).\nlast(real, real).",
        ),
    ]);
    let options = LoadOptions {
        libraries: vec![folder.path("lib")],
        ..LoadOptions::default()
    };
    let program = folder.try_load(&["app"], &options).unwrap();
    assert_eq!(program.get("last/2").shown(), ["last(real,real)"]);
    assert_eq!(program.get("tool/0").origin, Origin::Library);
    assert_eq!(program.get("append/3").origin, Origin::Model);
    assert_eq!(program.entered_as(EntryKind::Default), ["user:p/0"]);
    assert!(program.diagnostics.is_empty());
    assert_eq!(program.assumed(), ["unread-library"]);
}

#[test]
fn an_indexed_library_autoloads_from_itself() {
    let program = project(&[
        ("INDEX.pl", "index(last, 2, lists, lists)."),
        ("lists.pl", ":- module(lists, [last/2]).\nlast(real, real)."),
        ("m.pl", ":- module(m, []).\np :- last(_, _)."),
    ]);
    assert_eq!(program.get("m:last/2").shown(), ["last(real,real)"]);
    assert_eq!(program.get("m:last/2").origin, Origin::Project);
}

#[test]
fn a_library_may_export_a_built_in() {
    let program = project(&[
        ("INDEX.pl", "index(memberchk, 2, lists, lists)."),
        ("lists.pl", ":- module(lists, [memberchk/2])."),
        (
            "m.pl",
            ":- module(m, []).\n:- use_module(library(lists)).\np :- memberchk(_, _).",
        ),
    ]);
    assert_eq!(program.get("m:memberchk/2").origin, Origin::Model);
}

#[test]
fn a_shared_module_asserts_into_any_of_its_programs() {
    let program = project(&[
        ("a.pl", ":- use_module(m).\n:- dynamic seen/1."),
        ("b.pl", ":- use_module(m).\nseen(b)."),
        ("m.pl", ":- module(m, []).\np :- assertz(seen(m))."),
    ]);
    let callees =
        |predicate: &Procedure| Vec::from_iter(predicate.clauses.iter().map(|it| it.module));
    assert_eq!(
        callees(program.get("m:seen/1")),
        [ModuleId::new(1), ModuleId::new(0)]
    );
    assert!(callees(program.get("seen/1")).contains(&program.the_module("m")));
}

#[test]
fn every_modelled_predicate_is_found_when_it_is_the_only_goal() {
    for (name, arity) in crate::builtins::modelled() {
        let arguments = match arity {
            0 => String::new(),
            _ => format!("({})", vec!["_"; arity].join(", ")),
        };
        let program = text(&format!(
            "top :- {}{arguments}.",
            crate::syntax::quote_atom(name)
        ));
        let module = program.get("top/0").module;
        assert!(
            program.resolve(module, name.into(), arity).is_some(),
            "{name}/{arity}"
        );
    }
}
