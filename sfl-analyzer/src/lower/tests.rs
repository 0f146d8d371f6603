//! Small projects are analysed and checked, and what reading them gave is looked at in the report.

use crate::{Dialect, Options, Project, ProjectBuilder, Report};

fn load(builder: ProjectBuilder, files: &[(&str, &str)]) -> Project {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    builder.path(folder.path()).load().unwrap()
}

/// The code and the line of each finding.
fn findings(files: &[(&str, &str)]) -> Vec<String> {
    let report = load(Project::builder(), files).check(&Options::new());
    let all = report.diagnostics().iter();
    all.map(|it| format!("{} {}", it.code(), it.location().line()))
        .collect()
}

fn findings_in(text: &str) -> Vec<String> {
    findings(&[("a.pl", text)])
}

fn from_top(builder: ProjectBuilder, files: &[(&str, &str)]) -> Report {
    load(builder.entry("top"), files).analyze(&Options::new())
}

/// Which of `yes` and `no` a run of `top` may call.
fn reached_in(builder: ProjectBuilder, files: &[(&str, &str)]) -> Vec<&'static str> {
    let report = from_top(builder, files);
    let is_called = |name: &&str| report.predicate(name, 0).unwrap().call().is_some();
    ["yes", "no"].into_iter().filter(is_called).collect()
}

fn reached(text: &str) -> Vec<&'static str> {
    reached_in(
        Project::builder(),
        &[("a.pl", &format!("{text}\nyes. no."))],
    )
}

const NONE: [&str; 0] = [];

#[test]
fn a_lambda_may_be_compiled_once_yall_is_loaded() {
    let sees = |free| format!("top :- N = 1, call({free}[_]>>( var(N) -> no ; yes ), a).");
    let loaded = |text| format!(":- use_module(library(yall)).\n{text}");
    assert_eq!(reached(&sees("")), ["yes"]);
    assert_eq!(reached(&loaded(sees(""))), ["yes", "no"]);
    assert_eq!(reached(&loaded(sees("{N}/"))), ["yes"]);
    assert_eq!(
        reached(&format!(":- call([_]>>true, a).\n{}", sees(""))),
        ["yes", "no"]
    );
}

#[test]
fn a_record_has_its_real_predicates() {
    let with = |goal: &str| reached(&format!(":- record p(x=1, y).\ntop :- {goal} -> yes ; no."));
    assert_eq!(with("default_p(P), p_x(P, X), nonvar(X)"), ["yes"]);
    assert_eq!(with("default_p(P), p_y(P, Y), nonvar(Y)"), ["no"]);
    assert_eq!(
        with("default_p(P), set_y_of_p(a, P, Q), p_y(Q, a)"),
        ["yes"]
    );
    assert_eq!(with("is_p(_)"), ["no"]);
}

#[test]
fn macros_are_expanded() {
    let with = |macros: &str| {
        let header = ":- use_module(library(macros)).";
        reached(&format!(
            "{header}\n{macros}\ntop :- #pair(a) = a-one -> yes ; no."
        ))
    };
    assert_eq!(
        with("#define(unit, one). #define(pair(X), X - #unit)."),
        ["yes"]
    );
    assert_eq!(with("#define(pair(X), Y) :- Y = X-two."), ["yes", "no"]);
    assert_eq!(with("#define(pair(X), #pair(X-X))."), ["yes", "no"]);
}

#[test]
fn a_doubtful_operator_gives_both_readings() {
    let test = "chain(a-b-c). top :- chain(X), ( X = -(a, _) -> yes ; no ).";
    assert_eq!(reached(test), ["no"]);
    assert_eq!(reached(&format!(":- op(200, xfy, -). {test}")), ["yes"]);
    let doubtful = format!(":- if(current_op(_, _, -)). :- op(200, xfy, -). :- endif. {test}");
    assert_eq!(reached(&doubtful), ["yes", "no"]);
}

#[test]
fn a_second_program_passes_its_operators_on_too() {
    let files = [
        ("a.pl", ":- use_module(m)."),
        ("b.pl", ":- op(200, xfy, -). :- use_module(m)."),
        (
            "m.pl",
            ":- module(m, [top/0]). c(a-b-c). top :- c(X), ( X = -(a, _) -> yes ; no ). yes. no.",
        ),
    ];
    assert_eq!(reached_in(Project::builder(), &files), ["yes", "no"]);
    assert_eq!(
        reached_in(Project::builder(), &[files[0], files[2]]),
        ["no"]
    );
}

#[test]
fn the_dialect_decides_conditions() {
    let text = ":- if((current_prolog_flag(dialect, D), D == sicstus)). top :- yes.
                :- else. top :- no. :- endif.";
    assert_eq!(reached(text), ["no"]);
    assert_eq!(
        reached(&format!(":- use_module(library(samsort), []). {text}")),
        ["yes"]
    );
    let files = [("a.pl", &*format!("{text} yes. no."))];
    assert_eq!(
        reached_in(Project::builder().dialect(Dialect::Sicstus), &files),
        ["yes"]
    );
    assert_eq!(
        reached_in(Project::builder().dialect(Dialect::Iso), &files),
        ["yes", "no"]
    );
}

#[test]
fn scryer_does_not_load_queries_and_their_answers() {
    let example = "p(1, 2).\n?- p(X, Y).\nX = 1, Y = 2.";
    assert_eq!(
        findings_in(&format!(":- use_module(library(dcgs)).\n{example}")),
        NONE
    );
    assert!(findings_in(example).contains(&"syntax 3".into()));
    // An indented answer is a sign of an example by itself.
    assert_eq!(findings_in(&example.replace("\nX", "\n   X")), NONE);
}

#[test]
fn a_directive_declares_operators_through_predicates() {
    for declaration in [
        "ops :- more. more :- op(700, xfx, likes). :- ops.",
        ":- maplist(op(700, xfx), [likes]).",
        "row(700, xfx, likes). :- forall(row(P, T, N), op(P, T, N)).",
    ] {
        assert_eq!(findings_in(&format!("{declaration}\nf(a likes b).")), NONE);
    }
    assert_eq!(
        findings_in("ops :- op(700, xfx, likes).\nf(a likes b)."),
        ["syntax 2"]
    );
}

#[test]
fn one_cause_is_one_finding() {
    let uses = "p(X) :- X <<- 1.\nq(X) :- X <<- 2.\nr :- p(_), q(_).";
    assert_eq!(findings_in(uses), ["syntax 1"]);
    let imported = format!(":- use_module(library(absent)).\n{uses}\ncoin(_):0.5.");
    assert_eq!(
        findings_in(&imported),
        ["missing-import 1", "missing-import 2"]
    );
    assert_eq!(
        findings_in("p(X) :- X in 1..2.\nq(X) :- X ins 1..2."),
        ["missing-import 1"]
    );
}

#[test]
fn a_missing_import_excuses_no_missing_comma() {
    let found = findings_in(":- use_module(library(absent)).\np :- write(a) write(b).");
    assert!(found.contains(&"syntax 2".into()), "{found:?}");
}

#[test]
fn a_half_typed_clause_costs_that_clause_only() {
    for half in [
        "half(X) :- atom(X,",
        "half(X) :-",
        "half(X",
        "half(X) :- ( X = [",
        "half(X) :- X = 'a",
    ] {
        let text = format!("{half}\n\nwhole(X) :-\n    X = a.\ntop :- whole(X), half(X).\n");
        assert_eq!(findings_in(&text), ["syntax 1"], "{half}");
        let report = from_top(Project::builder(), &[("a.pl", &text)]);
        assert_eq!(
            report
                .predicate("whole", 1)
                .unwrap()
                .success()
                .unwrap()
                .ground(),
            [1]
        );
    }
}

#[test]
fn a_test_is_read_with_the_operators_of_its_project() {
    let test = ("t.pl", ":- module(t, [p/1]).\np(a likes b).");
    assert_eq!(findings(&[test]), ["syntax 2"]);
    assert_eq!(
        findings(&[("load.pl", ":- op(700, xfx, likes)."), test]),
        NONE
    );
    let source = ("m.pl", ":- module(m, []). :- op(700, xfx, likes).");
    assert_eq!(findings(&[source, ("m.plt", "p(a likes b).")]), NONE);
}

#[test]
fn a_file_of_data_has_no_error() {
    let is_error = |text: &str| {
        let report = load(Project::builder(), &[("a.pl", text)]).check(&Options::new());
        report.diagnostics()[0].severity() == crate::Severity::Error
    };
    assert!(!is_error("case(fails): input."));
    assert!(is_error(":- module(m, []).\ncase(fails): input."));
}
