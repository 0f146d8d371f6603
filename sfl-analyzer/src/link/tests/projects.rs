//! Search paths, packs, tests, parts of a project, and the system's libraries.

use super::*;
use crate::diagnostic::Level;

fn findings(program: &Program) -> Vec<(Level, &str)> {
    program
        .diagnostics
        .iter()
        .map(|it| (it.severity, it.message.as_str()))
        .collect()
}

fn own_files(program: &Program) -> Vec<&str> {
    let own = program
        .files
        .iter()
        .filter(|file| file.origin == Origin::Project);
    own.map(|file| file.name.rsplit(['/', '\\']).next().unwrap())
        .collect()
}

#[test]
fn search_paths_choose_between_files_of_one_name() {
    let program = project(&[
        ("a/util.pl", ":- module(a, [p/0]).\np."),
        ("b/util.pl", ":- module(b, [p/0]).\np."),
        (
            "main.pl",
            ":- prolog_load_context(directory, D), asserta(user:file_search_path(home, D)).
             file_search_path(tools, home(b)).\n:- use_module(tools(util)).",
        ),
    ]);
    assert_eq!(program.meaning("user:p/0"), "b:p/0");
    assert!(program.assumptions.is_empty());
}

#[test]
fn a_subfolder_finds_its_pack_and_its_aliases() {
    let folder = Folder::new(&[
        ("pack.pl", "name(shapes)."),
        ("paths.pl", "file_search_path(extra, more)."),
        ("more/sizes.pl", ":- module(sizes, [big/0]).\nbig."),
        (
            "prolog/shapes.pl",
            ":- module(shapes, [op(700, xfx, is_a), (is_a)/2]).\na is_a b.",
        ),
        (
            "test/t.pl",
            ":- use_module(library(shapes)).\n:- use_module(extra(sizes)).\nt :- a is_a b, big.",
        ),
    ]);
    let program = folder.load(&["test"]);
    assert_eq!(findings(&program), []);
    assert_eq!(program.meaning("user:big/0"), "sizes:big/0");
    assert_eq!(own_files(&program), ["t.pl"]);
}

#[test]
fn a_subfolder_is_read_with_the_file_that_loads_it() {
    let folder = Folder::new(&[
        (
            "load.pl",
            ":- op(700, xfx, likes).\n:- [rules/people].\nhelper.",
        ),
        ("other.pl", "people."),
        ("rules/people.pl", "ann likes bob :- helper."),
    ]);
    let options = LoadOptions {
        root: Some(folder.path("")),
        ..LoadOptions::default()
    };
    let program = folder.try_load(&["rules"], &options).unwrap();
    assert_eq!(findings(&program), []);
    assert_eq!(program.meaning("user:helper/0"), "user:helper/0");
    assert_eq!(own_files(&program), ["people.pl"]);
    assert_eq!(program.entered_as(EntryKind::Default), ["user:likes/2"]);
}

#[test]
fn a_test_file_sees_the_private_predicates_of_its_source() {
    let tests = ":- begin_tests(t).\ntest(a) :- hidden.\n:- end_tests(t).";
    for (name, source) in [
        ("m.plt", ":- module(m, []).\nhidden."),
        ("test/m_tests.pl", "hidden."),
    ] {
        let folder = Folder::new(&[("m.pl", source), (name, tests)]);
        for paths in [[""], [name]] {
            assert!(
                folder
                    .load(&paths)
                    .meaning("plunit_t:hidden/0")
                    .ends_with(":hidden/0"),
                "{name}"
            );
        }
    }
}

#[test]
fn a_missing_file_is_one_finding() {
    let program = project(&[
        ("a.pl", ":- use_module(library(absent)).\n:- consult(gone)."),
        (
            "b.pl",
            ":- use_module(library(absent)).\n:- catch(use_module(library(spare)), _, true).",
        ),
    ]);
    assert_eq!(
        findings(&program),
        [
            (Level::Note, "library(absent) was not found"),
            (Level::Warning, "gone was not found")
        ]
    );
    assert_eq!(program.diagnostics[0].related.len(), 1);
}

#[test]
fn no_file_is_guessed_for_a_library_of_the_system_or_for_one_that_it_loads() {
    let program = project(&[
        (
            "app.pl",
            ":- use_module(library(modules)).\n:- use_module(library(mailer)).",
        ),
        (
            "conf/mailer.pl",
            ":- module(conf, []).\n:- use_module(library(mailer)).",
        ),
        ("own/modules.pl", ":- module(own, [])."),
    ]);
    assert_eq!(program.assumed(), ["missing-import", "missing-import"]);
}

#[test]
fn an_undefined_export_is_reported_at_its_name() {
    let program = text(":- module(m, [p/1, q/2, append/3]).\np(_).\nq(_).");
    assert_eq!(
        findings(&program),
        [(Level::Warning, "q/2 is exported but not defined")]
    );
    let finding = &program.diagnostics[0];
    assert_eq!(
        &program.files[finding.place.file].text[finding.place.span.range()],
        "q/2"
    );
    assert_eq!(finding.help.as_deref(), Some("did you mean q/1?"));
}

#[test]
fn the_catalogue_gives_the_exports_and_callbacks_of_a_library() {
    let program = project(&[
        (
            "a.pl",
            ":- module(a, []).\n:- reexport(library(http/json)).\n:- use_module(library(main)).\nopt_type(_, _, _).",
        ),
        (
            "b.pl",
            ":- module(b, []).\n:- use_module(a).\n:- use_module(library(clpfd)).",
        ),
    ]);
    let library = |name: &str, arity| {
        Some(
            program
                .library_export(program.the_module("b"), (name.into(), arity))?
                .library,
        )
    };
    assert_eq!(
        (library("json_read", 2), library("list_to_fdset", 2)),
        (Some("http/json"), Some("clpfd"))
    );
    assert_eq!(library("json_read", 9), None);
    assert!(
        program.assumptions.is_empty()
            && program
                .unseen_from(program.the_module("b"))
                .next()
                .is_none()
    );
    assert_eq!(program.entered_as(EntryKind::Hook), ["a:opt_type/3"]);
}

#[test]
fn the_source_of_the_systems_library_counts_only_where_it_is_pure() {
    let folder = Folder::new(&[
        ("lib/INDEX.pl", ""),
        (
            "lib/lists.pl",
            ":- module(lists, [append/3]).\nappend(_, _, _).",
        ),
        (
            "lib/base64.pl",
            ":- module(base64, [base64/3, base64_encoded/3]).\nbase64(A, A, _).\nbase64_encoded(A, B, _) :- change(A, B).\nchange(A, B) :- nb_setarg(1, A, B).",
        ),
        (
            "main.pl",
            ":- use_module(library(base64)).\n:- use_module(library(lists)).",
        ),
    ]);
    let options = LoadOptions {
        libraries: vec![folder.path("lib")],
        ..LoadOptions::default()
    };
    let program = folder.try_load(&["main.pl"], &options).unwrap();
    assert_eq!(program.get("append/3").origin, Origin::Model);
    assert_eq!(program.get("base64/3").origin, Origin::Library);
    assert_eq!(program.meaning("user:base64_encoded/3"), "none");
    assert!(
        program
            .library_export(program.the_module("user"), ("base64_encoded".into(), 3))
            .is_some()
    );
}

#[test]
fn excluded_and_ignored_files_are_not_reported() {
    let folder = Folder::new(&[
        (".gitignore", "build/\n"),
        ("build/out.pl", ""),
        ("main.pl", ":- [vendor/used]."),
        ("vendor/idle.pl", ""),
        ("vendor/used.pl", "used."),
    ]);
    let mut options = LoadOptions {
        excluded: vec!["vendor".into()],
        ..LoadOptions::default()
    };
    assert_eq!(
        own_files(&folder.try_load(&[""], &options).unwrap()),
        ["out.pl", "main.pl"]
    );
    options.gitignore = true;
    let program = folder.try_load(&[""], &options).unwrap();
    assert_eq!(own_files(&program), ["main.pl"]);
    assert_eq!(program.get("used/0").origin, Origin::Library);
    options.excluded = vec!["a{b".into()];
    assert!(matches!(
        folder.try_load(&[""], &options),
        Err(LoadError::MalformedGlob { .. })
    ));
}

#[test]
fn a_module_with_foreign_code_needs_none_of_its_users() {
    let load = |directive: &str| {
        let folder = Folder::new(&[
            ("pack.pl", "name(digest)."),
            (
                "digest.pl",
                &format!(":- module(digest, [sum/1]).\n{directive}\nsum(X) :- mix(X)."),
            ),
            ("client.pl", ":- use_module(digest).\nmix(_)."),
        ]);
        let program = folder.load(&["digest.pl"]);
        program
            .files
            .iter()
            .any(|file| file.name.ends_with("client.pl"))
    };
    assert!(load(""));
    assert!(!load(":- use_foreign_library(foreign(digest))."));
}
