//! Finding files, and bad ones.

use super::*;

fn names(program: &Program) -> Vec<&str> {
    let own = program
        .files
        .iter()
        .filter(|file| file.origin == Origin::Project);
    own.map(|file| file.name.rsplit(['/', '\\']).next().unwrap())
        .collect()
}

#[test]
fn a_folder_gives_its_prolog_files_once() {
    let folder = Folder::new(&[
        ("b.pl", "b."),
        ("a/deep.prolog", "a."),
        ("notes.txt", "no"),
        (".git/hook.pl", "no"),
    ]);
    #[cfg(unix)]
    for (target, link) in [("", "a/loop"), ("b.pl", "twin.pl"), ("gone", "dangling.pl")] {
        std::os::unix::fs::symlink(folder.path(target), folder.path(link)).unwrap();
    }
    assert_eq!(names(&folder.load(&["", "b.pl"])), ["deep.prolog", "b.pl"]);
}

#[test]
fn nothing_to_read_is_an_error() {
    let folder = Folder::new(&[
        ("empty/notes.txt", ""),
        ("binary.pl", "\0\u{1}\0\0\u{2}\0\0"),
    ]);
    let error = |path| {
        folder
            .try_load(&[path], &LoadOptions::default())
            .unwrap_err()
    };
    assert!(matches!(error("empty"), LoadError::NoSource { .. }));
    assert!(matches!(error("missing.pl"), LoadError::Unreadable { .. }));
    assert!(matches!(error("binary.pl"), LoadError::Unreadable { .. }));
}

#[test]
fn a_bad_file_costs_only_itself() {
    let folder = Folder::new(&[
        ("binary.pl", "\0\u{1}\0\0\u{2}\0\0"),
        ("good.pl", ":- use_module(binary).\ngood."),
    ]);
    let program = folder.load(&["missing.pl", "binary.pl", "good.pl"]);
    assert_eq!(program.skipped.len(), 2);
    assert_eq!(program.entered_as(EntryKind::Default), ["user:good/0"]);
    assert_eq!(program.assumed(), ["missing-import"]);
}

#[test]
fn an_included_file_is_a_part_of_its_includer() {
    let program = project(&[
        (
            "main.pl",
            ":- op(700, xfx, is_a).\np(1).\n:- include(part).\np(3).",
        ),
        ("part.pl", "p(x is_a y)."),
    ]);
    assert_eq!(program.get("p/1").shown(), ["p(1)", "p(is_a(x,y))", "p(3)"]);
    assert_eq!(program.predicates.len(), 1);
    assert_eq!(program.get("p/1").clauses[1].place.file, FileId::new(1));
}

#[test]
fn a_cycle_of_includes_is_cut() {
    let folder = Folder::new(&[
        ("a.pl", "a.\n:- include(b)."),
        ("b.pl", "b.\n:- include(a)."),
    ]);
    let program = folder.load(&[""]);
    assert_eq!(program.diagnostics.len(), 1);
    assert!(program.errors()[0].ends_with("a.pl includes itself"));
    assert_eq!(
        program.entered_as(EntryKind::Default),
        ["user:a/0", "user:b/0"]
    );
}

#[test]
fn includes_that_multiply_are_refused() {
    let files: Vec<_> = (0..40)
        .map(|at| {
            (
                format!("f{at}.pl"),
                format!(":- include(f{}).\n", at + 1).repeat(2),
            )
        })
        .collect();
    let files: Vec<_> = files
        .iter()
        .map(|(name, text)| (name.as_str(), text.as_str()))
        .collect();
    let program = Folder::new(&files).load(&["f0.pl"]);
    let mut skipped = program.skipped.iter();
    assert!(skipped.any(|error| error.to_string().contains("past the limit")));
}

#[test]
fn files_that_load_each_other_are_one_program() {
    let program = project(&[
        ("a.pl", ":- ensure_loaded(b).\na."),
        ("b.pl", ":- consult(a).\nb."),
    ]);
    assert_eq!(
        program.entered_as(EntryKind::Default),
        ["user:a/0", "user:b/0"]
    );
    assert_eq!(program.modules.len(), 1);
}

#[test]
fn a_plain_file_is_loaded_into_each_module_that_asks() {
    let program = project(&[
        ("a.pl", ":- module(a, []).\n:- ensure_loaded(common)."),
        ("b.pl", ":- module(b, []).\n:- ensure_loaded('common.pl')."),
        ("common.pl", "p."),
    ]);
    assert_eq!(
        [program.meaning("a:p/0"), program.meaning("b:p/0")],
        ["a:p/0", "b:p/0"]
    );
    assert_eq!(program.get("a:p/0").place, program.get("b:p/0").place);
}

#[test]
fn a_search_path_is_guessed_from_the_project() {
    let program = project(&[
        ("main.pl", ":- use_module(tools(saw))."),
        ("shed/saw.pl", ":- module(saw, [cut/0]).\ncut."),
    ]);
    assert_eq!(program.meaning("user:cut/0"), "saw:cut/0");
    assert_eq!(program.assumed(), ["guessed-import"]);
}

#[test]
fn threads_change_nothing() {
    let module = |at: usize| {
        let text = format!(
            ":- module(m{at}, [p{at}/1]).\n:- use_module(m{}).\np{at}(X) :- maplist(last, X, _), q.\nuser:portray({at}).",
            at * 7 % 24
        );
        [
            (format!("m{at}.pl"), text),
            (
                format!("t{at}.pl"),
                format!(":- use_module(m{}).\nq.", at / 2),
            ),
        ]
    };
    let files: Vec<_> = (0..24).flat_map(module).collect();
    let files: Vec<_> = files
        .iter()
        .map(|(name, text)| (name.as_str(), text.as_str()))
        .collect();
    let folder = Folder::new(&files);
    let [one, four] = [1, 4].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        format!("{:?}", pool.install(|| folder.load(&[""])))
    });
    assert!(one == four);
}

#[test]
fn progress_counts_every_file() {
    let folder = Folder::new(&[
        ("a.pl", ":- use_module(b).\n:- last(_, _)."),
        ("b.pl", ":- module(b, [])."),
    ]);
    let seen = std::sync::Mutex::new(Vec::new());
    let note = |done, total| seen.lock().unwrap().push((done, total));
    load(
        &[Input::Path(folder.path("a.pl"))],
        &LoadOptions::default(),
        &note,
    )
    .unwrap();
    assert_eq!(*seen.lock().unwrap(), [(1, 1), (2, 2)]);
}
