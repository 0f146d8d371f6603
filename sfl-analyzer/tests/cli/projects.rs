//! The roles of files, and which findings are certain.

use std::path::Path;

use crate::run::{folder, sfl_in};

type Files<'a> = &'a [(&'a str, &'a str)];

/// These keys of each row of `list` in the JSON of a command.
fn rows(folder: &Path, command: &str, list: &str, keys: &[&str]) -> Vec<String> {
    let report = sfl_in(folder, &format!("{command} --format json")).json();
    let rows = report[list].as_array().unwrap().iter();
    rows.map(|row| Vec::from_iter(keys.iter().map(|&key| row[key].as_str().unwrap())))
        .map(|cells| cells.join(" ").replace('\\', "/"))
        .collect()
}

fn findings(folder: &Path, paths: &str) -> Vec<String> {
    let keys = ["file", "severity", "code"];
    rows(folder, &format!("check {paths}"), "diagnostics", &keys)
}

fn roles(folder: &Path) -> Vec<String> {
    rows(folder, "files", "files", &["file", "role"])
}

#[track_caller]
fn assert_project(files: Files<'_>, expected_roles: &[&str], expected_findings: &[&str]) {
    let folder = folder(files);
    let found = roles(folder.path());
    for role in expected_roles {
        assert!(
            found.iter().any(|it| it == role),
            "no `{role}` in {found:?}"
        );
    }
    assert_eq!(findings(folder.path(), "."), expected_findings);
}

const ENGINE: &str = "\
:- discontiguous limit/2.
reading(cellar, 9).
run(Name) :- atomic_list_concat(['scenarios/', Name, '.pl'], File), consult(File), alarm(_).
";
const SCENARIO: &str = "limit(a, 1).\nalarm(Place) :- reading(Place, _).\nlimit(b, 2).\n";
const ROUTES: &str = "route(A, A).\nroute(A, C) :- link(A, B), route(B, C).\n";
const NETWORK: &str = "link(a, b).\n";
const LOST: &str = "go :- first, second, third.\n";

#[test]
fn a_host_gives_its_parts_predicates_and_declarations() {
    let roles = ["engine.pl program", "scenarios/frost.pl part"];
    assert_project(
        &[("engine.pl", ENGINE), ("scenarios/frost.pl", SCENARIO)],
        &roles,
        &[],
    );
    let misspelt = SCENARIO.replace("reading", "raeding");
    let files = [("engine.pl", ENGINE), ("scenarios/frost.pl", &misspelt)];
    assert_project(&files, &roles, &["scenarios/frost.pl warning undefined"]);
}

#[test]
fn files_that_are_consulted_together_get_a_note_whose_line_settles_it() {
    let folder = folder(&[("routes.pl", ROUTES), ("network.pl", NETWORK)]);
    let folder = folder.path();
    assert_eq!(roles(folder), ["network.pl data", "routes.pl companion"]);
    assert_eq!(findings(folder, "."), ["routes.pl note undefined"]);
    settle(folder);
    assert_eq!(roles(folder), ["network.pl part", "routes.pl program"]);
    assert_eq!(findings(folder, "."), [""; 0]);
}

/// Writes the line that the help of the first finding gives into `sfl.toml`.
fn settle(folder: &Path) {
    let help = rows(folder, "check", "diagnostics", &["help"]).remove(0);
    std::fs::write(folder.join("sfl.toml"), help.split('`').nth(1).unwrap()).unwrap();
}

#[test]
fn a_file_that_cannot_be_placed_gets_one_note() {
    let folder = folder(&[("lost.pl", LOST)]);
    let folder = folder.path();
    assert_eq!(roles(folder), ["lost.pl unplaced"]);
    assert_eq!(findings(folder, "."), ["lost.pl note undefined"]);
    settle(folder);
    assert_eq!(findings(folder, "."), [""; 0]);
    std::fs::write(folder.join("sfl.toml"), "files.'*.pl' = 'program'").unwrap();
    assert_eq!(findings(folder, "."), ["lost.pl warning undefined"; 3]);
    std::fs::write(folder.join("sfl.toml"), "\nfiles.'*.pl' = 'progam'").unwrap();
    sfl_in(folder, "files").assert_refused("sfl.toml:2:16: unknown role `progam`");
}

#[test]
fn a_file_that_runs_itself_or_is_another_version_has_no_companion() {
    let script = format!(":- initialization(main).\nmain :- route(a, _).\n{ROUTES}");
    let warned = ["routes.pl warning undefined"];
    assert_project(
        &[("routes.pl", &script), ("network.pl", NETWORK)],
        &[],
        &warned,
    );
    let (this, other) = (
        format!("{ROUTES}stop(a).\n"),
        format!("{ROUTES}stop(a).\n{NETWORK}"),
    );
    assert_project(&[("routes.pl", &this), ("whole.pl", &other)], &[], &warned);
}

#[test]
fn a_part_may_call_what_any_of_its_loaders_has() {
    let files = [
        ("all.pl", ":- [routes, network].\n"),
        ("few.pl", ":- [routes].\n"),
        ("network.pl", NETWORK),
        ("routes.pl", ROUTES),
    ];
    assert_project(&files, &["routes.pl part"], &[]);
}

#[test]
fn a_module_that_nothing_imports_places_no_other_file() {
    let stranger =
        ":- module(stranger, [link/2, op(700, xfx, likes)]).\nlink(A, _) :- consult(A).\n";
    let files = [
        ("fact.pl", "ann likes bob.\nx(1).\n"),
        ("routes.pl", ROUTES),
        ("stranger.pl", stranger),
    ];
    let expected = ["fact.pl warning syntax", "routes.pl warning undefined"];
    assert_project(&files[..2], &[], &expected);
    assert_project(&files, &["stranger.pl module"], &expected);
}

#[test]
fn what_is_only_read_is_not_run() {
    let prover = "main(T) :- open('rules.pl', read, In), read(In, T).\n";
    let rules = "fault(fuel) :- observed(empty).\n";
    assert_project(
        &[("prover.pl", prover), ("rules.pl", rules)],
        &["rules.pl data"],
        &[],
    );
    let test =
        ":- begin_tests(t).\ntest(a) :- expand_file_name('test/bad/*.pl', _).\n:- end_tests(t).\n";
    let files = [
        ("test/run.pl", test),
        ("test/bad/a.pl", "a(.\n"),
        ("fixtures/b.pl", "b(.\n"),
    ];
    let roles = [
        "test/run.pl test",
        "test/bad/a.pl fixture",
        "fixtures/b.pl fixture",
    ];
    assert_project(&files, &roles, &[]);
}

#[test]
fn other_languages_and_systems_are_told_apart() {
    let files = [
        ("count.pl", "use strict;\nmy $count = 0;\n"),
        ("queens.pl", ":- lib(ic).\nqueens(Qs) :- Qs :: 1..8.\n"),
    ];
    let roles = ["count.pl other-language", "queens.pl other-system"];
    assert_project(&files, &roles, &["queens.pl note syntax"]);
    let summary = sfl_in(folder(&files), "check").stdout;
    assert!(
        summary.contains("count.pl, since it looks like Perl"),
        "{summary}"
    );
}

#[test]
fn a_draft_gets_one_finding_unless_it_is_loaded_or_named() {
    let draft = "p(a)).\n".repeat(40);
    assert_project(
        &[("a.pl", &draft)],
        &["a.pl draft"],
        &["a.pl warning syntax"],
    );
    let errors = ["a.pl error syntax"; 40];
    assert_project(
        &[("a.pl", &draft), ("b.pl", ":- [a].\n")],
        &["a.pl part"],
        &errors,
    );
    assert_eq!(findings(folder(&[("a.pl", &draft)]).path(), "a.pl"), errors);
    assert_project(
        &[("old/a.pl", "p(a)).\n")],
        &["old/a.pl draft"],
        &["old/a.pl note syntax"],
    );
}

#[test]
fn operators_follow_the_loads() {
    let syntax = ("syntax.pl", ":- module(syntax, [op(650, xfx, @@)]).\n");
    let stock = ("stock.pl", ":- module(stock, []).\nstored(bolts @@ 3).\n");
    let by_goal = "load :- ensure_loaded(syntax), ensure_loaded(stock).\n";
    let computed = "load :- forall(part(P), ensure_loaded(P)).\npart(syntax).\npart(stock).\n";
    for loader in [by_goal, computed] {
        assert_project(&[("load.pl", loader), syntax, stock], &[], &[]);
    }
    assert_project(&[syntax, stock], &[], &["stock.pl error syntax"]);
    let prelude = ":- module(prelude, []).\n:- reexport(library(chr)).\n";
    let rules = ":- use_module(prelude).\n:- chr_constraint a/0.\na <=> true.\n";
    assert_project(&[("prelude.pl", prelude), ("rules.pl", rules)], &[], &[]);
}

#[test]
fn an_absent_submodule_may_declare_operators_for_what_is_loaded_after_it() {
    let files = [
        (".gitmodules", "[submodule \"utils\"]\n\tpath = utils\n"),
        ("load.pl", ":- ['utils/all'].\n:- [part].\n"),
        ("part.pl", "a(1 of 2).\na(3 of 4).\n"),
    ];
    assert_project(
        &files,
        &[],
        &["load.pl note missing-import", "part.pl note missing-import"],
    );
}

#[test]
fn a_module_may_be_loaded_under_another_name() {
    let disk = (
        "disk.pl",
        ":- module(disk, [path/1]).\npath(P) :- prefix(P).\n",
    );
    for loader in [
        ":- load_files(disk, [module(store)]).\nstore:prefix(a).\n",
        ":- module(store, []).\nprefix(a).\n:- load_files(disk, [module(store)]).\n",
    ] {
        assert_project(&[disk, ("main.pl", loader)], &[], &[]);
    }
}

#[test]
fn a_missing_import_does_not_excuse_a_slip() {
    let source = ":- use_module(library(absent)).\nheight(_, _).\ngo :- plot, GOAL.\n";
    for (goal, count) in [("hieght(1, 2)", 1), ("height(1)", 1), ("heights(1, 2)", 0)] {
        let mut expected = vec!["a.pl note missing-import"];
        expected.extend(vec!["a.pl warning undefined"; count]);
        assert_project(&[("a.pl", &source.replace("GOAL", goal))], &[], &expected);
    }
}

#[test]
fn a_file_alone_finds_its_project() {
    let files = [
        ("engine.pl", ENGINE),
        ("scenarios/frost.pl", SCENARIO),
        ("lost.pl", LOST),
    ];
    let unmarked = folder(&files);
    assert_eq!(findings(unmarked.path(), "scenarios/frost.pl"), [""; 0]);
    let marked = folder(&[&files[..], &[("sfl.toml", "")]].concat());
    let inside = marked.path().join("scenarios");
    assert_eq!(findings(&inside, "frost.pl"), [""; 0]);
    assert_eq!(findings(&inside, ""), ["../lost.pl note undefined"]);
}

#[test]
fn each_program_has_its_own_dialect() {
    let ciao = ":- module(_, [escape/1], [assertions]).\nescape(\"\\*a\"||_).\n";
    let sicstus = ":- use_module(library(lists)).\n:- go/1 is det.\n:- go(?) is nondet.\ngo(X) :- rev([a], X).\n";
    let swi = ":- use_module(library(dcg/basics)).\nget(D, D.key).\n";
    assert_project(
        &[("a.pl", ciao), ("b.pl", sicstus), ("c.pl", swi)],
        &[],
        &[],
    );
}

#[test]
fn libraries_that_define_predicates_out_of_sight_are_allowed_for() {
    let class = ":- use_module(library(pce)).\n:- pce_begin_class(a, object).\nbump(Self) :-> \"Adds\"::send(Self, x).\n:- pce_end_class.\n";
    let native = ":- module(native, []).\n:- use_foreign_library(twice).\n";
    let user = ":- module(calc, [go/1]).\n:- use_module(native).\ngo(X) :- twice(1, X).\n";
    assert_project(
        &[
            ("class.pl", class),
            ("native.pl", native),
            ("calc.pl", user),
        ],
        &[],
        &[],
    );
    let load = ":- assertz(file_search_path(library, helpers)), make_library_index(helpers).\n:- use_module(app).\n";
    let files = [
        ("load.pl", load),
        ("app.pl", ":- module(app, [go/0]).\ngo :- framed.\n"),
        (
            "helpers/frame.pl",
            ":- module(frame, [framed/0]).\nframed.\n",
        ),
    ];
    assert_project(&files, &[], &[]);
}

#[test]
fn a_file_may_be_found_from_the_working_folder_or_be_left_out_of_the_repository() {
    let files = [
        (".gitignore", "local.pl\n"),
        ("main.pl", ":- [util/moves].\nboard.\n"),
        ("player.pl", "player.\n"),
        ("util/moves.pl", ":- ['./player', local, gone].\n"),
    ];
    assert_project(
        &files,
        &["player.pl part"],
        &["util/moves.pl warning missing-import"],
    );
}

#[test]
fn many_findings_of_a_kind_have_one_cause() {
    let scattered = "a(1). b(1). c(1). d(1).\na(2). b(2). c(2). d(2).\n";
    assert_project(&[("a.pl", scattered)], &[], &["a.pl warning discontiguous"]);
    assert_project(
        &[("a.pl", ":- [w].\n:- [x].\n:- [y].\n:- [z].\n")],
        &[],
        &["a.pl warning missing-import"],
    );
    let cases = "a :- 1 = 2.\nb :- atom(1).\nc :- _ is x.\nd :- _ is _.\n";
    let found = findings(folder(&[("test/cases.pl", cases)]).path(), ".");
    assert!(
        found.len() == 4 && found.iter().all(|it| it.contains(" note ")),
        "{found:?}"
    );
}

#[test]
fn a_query_with_its_answer_is_no_code() {
    assert_project(&[("a.pl", "p(1).\n?- p(X).\n   X = 1.\n")], &[], &[]);
}

#[test]
fn an_exported_expansion_applies_where_it_is_imported() {
    let dsl = ":- module(dsl, [term_expansion/2]).\nterm_expansion(rule(Name), Name).\n";
    let rules = ":- module(rules, [go/0]).\n:- use_module(dsl).\nrule(ready).\ngo :- ready.\n";
    assert_project(&[("dsl.pl", dsl), ("rules.pl", rules)], &[], &[]);
}
