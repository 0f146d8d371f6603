//! Loading again after a change gives what a fresh load gives.

use super::*;

/// All of a program, in an order that does not depend on hashing.
fn described(program: &Program) -> String {
    let visible = program.modules.iter().map(|module| {
        let mut visible: Vec<_> = module.visible.iter().collect();
        visible.sort_unstable();
        (module.name, visible)
    });
    let Program {
        files,
        predicates,
        entries,
        diagnostics,
        assumptions,
        ..
    } = program;
    format!(
        "{files:?}{predicates:?}{entries:?}{diagnostics:?}{assumptions:?}{:?}",
        visible.collect::<Vec<_>>()
    )
}

const NAMES: [&str; 5] = ["a.pl", "b.pl", "c.pl", "sub/d.pl", "a.plt"];
const LINES: [&str; 16] = [
    ":- module(m, [p/1, op(700, xfx, likes)]).",
    ":- module(n, [q/0]).",
    ":- use_module(b).",
    ":- reexport(c).",
    ":- [a].",
    ":- include(c).",
    ":- use_module(home(d)).",
    "file_search_path(home, sub).",
    ":- op(200, xfy, likes).",
    "p(ann likes bob).",
    "p(X) :- member(X, [1]), q.",
    "q.",
    "q :- ",
    "term_expansion(q, p(_)).",
    ":- if(exists_source(c)). r. :- endif.",
    ":- use_module(library(lists)).",
];

#[test]
fn seeded_edits_on_disk_and_in_overlays_equal_a_fresh_load() {
    let mut random = fastrand::Rng::with_seed(13);
    let folder = Folder::new(&[("keep.pl", "keep."), ("sub/keep.pl", "keep.")]);
    let inputs = [Input::Path(folder.path(""))];
    let (mut options, mut memory) = (LoadOptions::default(), None);
    let mut texts = NAMES.map(|_| Vec::new());
    for step in 0..120 {
        let at = random.usize(..NAMES.len());
        let (path, lines) = (folder.path(NAMES[at]), &mut texts[at]);
        if lines.len() > random.usize(..6) {
            lines.remove(random.usize(..lines.len()));
        } else {
            lines.insert(
                random.usize(..=lines.len()),
                LINES[random.usize(..LINES.len())],
            );
        }
        options.overlays.retain(|overlay| overlay.0 != path);
        match random.usize(..10) {
            0 => drop(std::fs::remove_file(path)),
            1..4 => std::fs::write(path, lines.join("\n")).unwrap(),
            _ => options.overlays.push((path, lines.join("\n").into())),
        }
        let again = reload(&inputs, &options, Some(&mut memory), &|_, _| {}).unwrap();
        let fresh = load(&inputs, &options, &|_, _| {}).unwrap();
        assert!(
            described(&again) == described(&fresh),
            "step {step}: {texts:?}"
        );
    }
}

#[test]
fn an_edit_within_a_clause_lowers_one_file_again() {
    let folder = Folder::new(&[
        ("a.pl", ":- use_module(b).\na."),
        ("b.pl", ":- module(b, []).\nb."),
        ("c.pl", "c."),
    ]);
    let inputs = [Input::Path(folder.path(""))];
    let mut memory = None;
    let mut lowered = |text: &str| {
        let options = LoadOptions {
            overlays: vec![(folder.path("b.pl"), text.into())],
            ..LoadOptions::default()
        };
        reload(&inputs, &options, Some(&mut memory), &|_, _| {}).unwrap();
        memory.as_ref().unwrap().lowered
    };
    assert_eq!(lowered(":- module(b, []).\nb."), 3);
    assert_eq!(lowered(":- module(b, []).\nb :- true."), 1);
    assert_eq!(lowered(":- module(b, [op(200, xfy, to)]).\nb :- true."), 3);
}

#[test]
fn typing_in_a_body_changes_no_other_files_lowering_or_linking() {
    const GOALS: [&str; 8] = [
        "true",
        "last(X, _)",
        "maplist(b, X)",
        "missing(X)",
        "(X ; \\+ b(X))",
        "format(\"~@\", [X])",
        "setarg(1, X, _)",
        "b(",
    ];
    let folder = Folder::new(&[
        (
            "a.pl",
            ":- use_module(b).\na(X) :- b(X), member(X, []), missing(X).",
        ),
        ("b.pl", ""),
        ("c.pl", ":- module(c, []).\nc(X) :- b:b(X), once(c(X))."),
    ]);
    let (inputs, mut memory) = ([Input::Path(folder.path(""))], None);
    let mut load = |body: &str| {
        let text = format!(":- module(b, [b/1]).\nb(_).\nb(X) :- {body}.");
        let overlays = vec![(folder.path("b.pl"), text.into())];
        let options = LoadOptions {
            overlays,
            ..LoadOptions::default()
        };
        reload(&inputs, &options, Some(&mut memory), &|_, _| {}).unwrap()
    };
    let elsewhere = |program: &Program| {
        let clauses = program.source_terms.iter().map(|term| term.clause(program));
        let is_other = |clause: &&Clause| {
            ["a.pl", "c.pl"]
                .iter()
                .any(|name| program.files[clause.place.file].name.ends_with(name))
        };
        Vec::from_iter(clauses.filter(is_other).map(|clause| {
            let calls = clause.lowered().calls();
            let callees =
                calls.map(|(_, target)| target.predicate().map(|id| program.predicate_key(id)));
            (Arc::as_ptr(&clause.tree), Vec::from_iter(callees))
        }))
    };
    let (first, mut random) = (load("true"), fastrand::Rng::with_seed(18));
    assert_eq!(elsewhere(&first).len(), 2);
    for _ in 0..40 {
        let goals =
            Vec::from_iter((0..random.usize(1..4)).map(|_| GOALS[random.usize(..GOALS.len())]));
        assert_eq!(
            elsewhere(&load(&goals.join(", "))),
            elsewhere(&first),
            "{goals:?}"
        );
    }
}
