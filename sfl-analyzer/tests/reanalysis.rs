//! A project that is analysed again through a cache must give what a fresh one gives.

use std::collections::BTreeSet;

use fastrand::Rng;
use sfl_analyzer::{Options, Project, ProjectBuilder, SourceCache};
use tempfile::TempDir;

/// Each module sees all those before it. `#` stands for its name, and `@` for an earlier one's.
const MODULES: [&str; 4] = ["a", "b", "c", "d"];
const HEADER: &str = ":- module(#, [#_run/1, #_get/2, #_apply/2, #_big/2]).";
const FIRST_LINES: [&str; 5] = [
    "#_run(X) :- @_get(k, X), @_big(X, _), @_apply(helper, X).",
    "#_get(k, v(_)).",
    "#_apply(Goal, X) :- call(Goal, X).",
    "#_big(X, Y) :- row(X, Y).",
    "helper(_).",
];

/// Between them, they change each thing that a unit can read.
const LINES: [&str; 45] = [
    "#_run(X) :- last([_], X).",
    "#_big(X, Y) :- strip_module(X, Y, _).",
    "#_run(X) :- @_big(late(X), Module), Module:late(X).",
    "#_extra:late(2).",
    ":- begin_tests(#). test(late) :- late(_). :- end_tests(#).",
    "#_get(_, '[]').",
    "#_get(_, []).",
    "#_get(K, V) :- seen(K, V).",
    "#_get(K, V) :- V is K + 1, !.",
    "#_get(K, V) :- atom_length(K, ",
    "#_get(k, late(_)).",
    "#_big(X, X) :- !.",
    "#_big(_, _) :- !, fail.",
    "#_big(X, Y) :- @_big(Y, X).",
    "#_run(X) :- @_get(_, Goal), call(Goal), X = done.",
    "#_run(X) :- Box = box(1, a), @_apply(change, Box), arg(1, Box, X).",
    "#_run(X) :- Box = pair(box(1, a), b), @_apply(helper, Box), arg(2, Box, X).",
    "#_run(X) :- assertz(seen(key, 1)), seen(_, X).",
    "#_run(X) :- assertz(seen(X, f(_))).",
    "#_run(X) :- read(Goal), call(Goal, X).",
    "#_run(X) :- atom_concat(he, X, Name), call(Name, X).",
    "#_run(X) :- late(X), @:late(X).",
    "#_run(X) :- freeze(X, late(X)), X = 1.",
    "#_run(X) :- log(\"~@\", [late(X)]).",
    "#_run(X) :- X is random(6), X > 2.",
    "#_run(X) :- path(X, _), !.",
    "#_apply(Goal, X) :- #:call(Goal, [X]).",
    "change(Box) :- setarg(1, Box, _).",
    "change(Box) :- nb_setarg(1, Box, 2).",
    "helper(pair(Box, _)) :- change(Box).",
    "helper(X) :- atom_length(X, _).",
    "helper(X) :- helper(X",
    "late(1).",
    "late(X) :- X is _ + 1.",
    "late(_, _).",
    "log(Format, Arguments) :- format(Format, Arguments).",
    "path(X, Y) :- @_get(X, Y).",
    "succ(_, _).",
    ":- table path/2.",
    ":- dynamic seen/2.",
    ":- dynamic late/1.",
    ":- meta_predicate #_apply(1, ?).",
    ":- initialization(#_run(_)).",
    "%! #_get(+Key, -Value) is det.",
    "% A comment moves all that follows.",
];

/// With so many units in its island and so many rows, the callers of `big` take its summary.
const BYSTANDERS: usize = 100;
const ROWS: usize = 110;

fn text(module: usize, lines: &[&str]) -> String {
    let imports = MODULES[..module].iter();
    let mut all = vec![HEADER.to_owned()];
    all.extend(imports.map(|other| format!(":- use_module({other}).")));
    all.extend(lines.iter().map(ToString::to_string));
    all.extend(
        (0..ROWS)
            .filter(|_| module < 2)
            .map(|row| format!("row({row}, r).")),
    );
    let earlier = MODULES[module.saturating_sub(1)];
    all.join("\n")
        .replace('#', MODULES[module])
        .replace("@_", &format!("{earlier}_"))
        .replace("@:", &format!("{earlier}:"))
}

fn json(project: &Project, options: &Options) -> String {
    let mut bytes = Vec::new();
    project.analyze(options).write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn folder_with_bystanders() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for n in 0..BYSTANDERS {
        let text = format!(":- module(by{n}, [stand/0]). stand :- a:true.");
        std::fs::write(folder.path().join(format!("by{n}.pl")), text).unwrap();
    }
    folder
}

/// The first modules have these texts.
fn project(folder: &TempDir, texts: impl Iterator<Item = String>) -> ProjectBuilder {
    let files = MODULES
        .iter()
        .map(|name| folder.path().join(name).with_extension("pl"));
    let builder = Project::builder().path(folder.path());
    (files.zip(texts)).fold(builder, |builder, (path, text)| builder.overlay(path, text))
}

/// `None` if the report through the cache is not a fresh run's.
fn report(builder: ProjectBuilder, cache: &SourceCache, options: &Options) -> Option<String> {
    let again = json(&builder.clone().cache(cache).load().unwrap(), options);
    (again == json(&builder.load().unwrap(), options)).then_some(again)
}

/// Edits that reach a unit although they leave its clauses alone. In the texts, `«old|new»` is the
/// edit and `ROWS` a table that is large enough for a summary.
const DISTANT_EDITS: [(&str, [&str; 2]); 14] = [
    (
        "a name gets a meaning",
        [":- module(a, [run/1]). run(X) :- late(X). «|late(1).»", ""],
    ),
    (
        "so does one that comes out of a summary",
        [
            ":- module(a, [big/1]). big(Goal) :- row(_, _), goal(Goal). goal(late). ROWS",
            ":- module(b, [run/0]). :- use_module(a). run :- big(Goal), Goal. «|late.»",
        ],
    ),
    (
        "an unknown goal sees more",
        [
            ":- module(a, [run/0]). run :- read(Goal), Goal. «|late(1).»",
            "",
        ],
    ),
    (
        "what it sees begins to run goals",
        [
            ":- module(a, [take/1]). take(Goal) :- «nonvar|call»(Goal). private(1).",
            ":- module(b, [run/0]). :- use_module(a). run :- read(Goal), Goal.",
        ],
    ),
    (
        "other facts are asserted",
        [
            ":- module(a, [get/1]). :- dynamic seen/1. get(X) :- seen(X).",
            ":- module(b, [put/0]). :- use_module(a). put :- assertz(a:seen(«1|x»)).",
        ],
    ),
    (
        "a summary has another success",
        [
            ":- module(a, [big/1]). big(X) :- row(_, X). row(first, «r|_»). ROWS",
            ":- module(b, [run/1]). :- use_module(a). run(X) :- big(X).",
        ],
    ),
    (
        "a summary has more answers",
        [
            ":- module(a, [big/0]). big :- inner. inner :- row(_, _)«, !|». ROWS",
            ":- module(b, [run/0]). :- use_module(a). run :- big.",
        ],
    ),
    (
        "an expression may be impure",
        [
            ":- module(a, [run/1]). run(X) :- ground(X), test(X). test(X) :- X > 1. test(X) :- X =< 1.",
            ":- module(b, [value/1]). value(«1|random(3)») :- a:true.",
        ],
    ),
    (
        "another argument is changed in place",
        [
            ":- module(a, [run/0, pass/2]). run :- pass(f(1), g(1)). both(_, _).
         pass(A, B) :- State = s(0), setarg(1, State, _), both(A, B).",
            ":- module(b, [other/0]). :- use_module(a).
         other :- X = f(_), Y = g(_), pass(X, Y), setarg(1, «X|Y», _).",
        ],
    ),
    (
        "a format may call a goal",
        [
            ":- module(a, [run/1]). run(Format) :- format(Format, [late(1)]). late(_).",
            ":- module(b, [text/1]). text(«'~w'|'~@'») :- a:true.",
        ],
    ),
    (
        "two islands become one",
        [
            ":- module(a, [run/1]). run(Format) :- format(Format, [late(1)]). late(_).",
            ":- module(b, [text/1]). text('~@') :- «b|a»:true.",
        ],
    ),
    (
        "another island gets a hook that writes",
        [
            ":- module(a, [run/1]). run(X) :- Box = box(1), print(Box), arg(1, Box, X).",
            ":- module(b, []). user:portray(Box) :- «arg|setarg»(1, Box, _).",
        ],
    ),
    (
        "a mode is declared",
        [
            ":- module(a, [same/2]).\n«|%! same(++A, --B)»\nsame(X, X).",
            "",
        ],
    ),
    (
        "a quoted name has the same atom",
        [":- module(a, [nil/1]). nil(«[]|'[]'»).", ""],
    ),
];

#[test]
fn distant_edits_give_the_reports_of_fresh_runs() {
    let (folder, options) = (folder_with_bystanders(), Options::new().findings(true));
    let rows = String::from_iter((0..ROWS).map(|row| format!("row({row}, r). ")));
    let mut stale = Vec::new();
    for (name, texts) in DISTANT_EDITS {
        let cache = SourceCache::default();
        let reports = [0, 1, 0].map(|side| {
            let texts = texts.iter().map(|text| {
                let parts = text.split(['«', '»']).enumerate();
                let chosen = parts.map(|(at, part)| part.split('|').nth(side * (at % 2)).unwrap());
                String::from_iter(chosen).replace("ROWS", &rows)
            });
            report(project(&folder, texts), &cache, &options)
        });
        stale.extend(reports.contains(&None).then_some(name));
        assert_ne!(reports[0], reports[1], "{name}: the edit changes nothing");
    }
    assert_eq!(stale, [""; 0]);
}

fn edits_equal_fresh_runs(seed: u64, count: usize) {
    let (mut rng, folder) = (Rng::with_seed(seed), folder_with_bystanders());
    let mut modules = MODULES.map(|_| FIRST_LINES.to_vec());
    let (cache, mut reports) = (SourceCache::default(), BTreeSet::new());
    let kinds = [Options::new().findings(true), Options::new().points(true)];
    for step in 0..count {
        let lines = &mut modules[rng.usize(..MODULES.len())];
        if lines.len() > FIRST_LINES.len() + rng.usize(..8) {
            lines.remove(rng.usize(..lines.len()));
        } else {
            lines.insert(rng.usize(..=lines.len()), LINES[rng.usize(..LINES.len())]);
        }
        let texts = modules
            .iter()
            .enumerate()
            .map(|(at, lines)| text(at, lines));
        // Each kind misses some edits, and must then catch up with several at once.
        let options = &kinds[usize::from(rng.usize(..4) == 0)];
        let report = report(project(&folder, texts), &cache, options);
        reports.insert(report.unwrap_or_else(|| panic!("seed {seed}, step {step}: {modules:#?}")));
    }
    assert!(reports.len() > count / 2, "only {} reports", reports.len());
}

#[test]
fn seeded_edits_give_the_reports_of_fresh_runs() {
    for seed in 2..4 {
        edits_equal_fresh_runs(seed, 35);
    }
}

#[test]
#[ignore = "it takes minutes; run it with --release after a change to what the solver reads"]
fn many_seeded_edits_give_the_reports_of_fresh_runs() {
    for seed in 100..300 {
        edits_equal_fresh_runs(seed, 60);
    }
}
