//! A project that is analysed again through a cache must give what a fresh one gives.

use std::collections::BTreeSet;

use fastrand::Rng;
use sfl_analyzer::{Options, Project, SourceCache};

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
const LINES: [&str; 40] = [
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

/// With so many units and so many rows, the callers of `big` take its summary.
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

fn edits_equal_fresh_runs(seed: u64, count: usize) {
    let (mut rng, folder) = (Rng::with_seed(seed), tempfile::tempdir().unwrap());
    let path = |name: &str| folder.path().join(name).with_extension("pl");
    let blocks =
        (0..BYSTANDERS).map(|n| format!(":- begin_tests(t{n}).\ntest(t).\n:- end_tests(t{n}).\n"));
    std::fs::write(path("bystanders"), String::from_iter(blocks)).unwrap();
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
        let mut builder = Project::builder().path(folder.path());
        for (at, lines) in modules.iter().enumerate() {
            builder = builder.overlay(path(MODULES[at]), text(at, lines));
        }
        let (again, fresh) = (
            builder.clone().cache(&cache).load().unwrap(),
            builder.load().unwrap(),
        );
        // Each kind misses some edits, and must then catch up with several at once.
        let options = &kinds[usize::from(rng.usize(..4) == 0)];
        let report = json(&again, options);
        assert!(
            report == json(&fresh, options),
            "seed {seed}, step {step}: {modules:#?}"
        );
        reports.insert(report);
    }
    assert!(reports.len() > count / 2, "only {} reports", reports.len());
}

#[test]
fn seeded_edits_give_the_reports_of_fresh_runs() {
    for seed in 0..4 {
        edits_equal_fresh_runs(seed, 40);
    }
}

#[test]
#[ignore = "it takes minutes; run it with --release after a change to what the solver reads"]
fn many_seeded_edits_give_the_reports_of_fresh_runs() {
    for seed in 100..300 {
        edits_equal_fresh_runs(seed, 60);
    }
}
