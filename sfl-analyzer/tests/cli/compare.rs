//! `sfl compare`.

use crate::run::{folder, sfl_in};

/// The two sides share, so only the operators without an independence check use their linearity.
const SOURCE: &str = "
top :- linear(X), linear(Y), X = f(X, Y), after(Y).
linear([_]).
linear(f(_, _)).
after(_).
";

#[test]
fn every_operator_runs_with_and_without_early_pruning() {
    let folder = folder(&[("a.pl", SOURCE)]);
    let run = sfl_in(&folder, "compare a.pl --entry top --format json");
    assert_eq!(run.status, 0, "{run:?}");
    let report = run.json();
    let runs = report["runs"].as_array().unwrap();
    assert_eq!(runs.len(), 12);
    let facts = |run: &serde_json::Value| run["facts"].as_u64().unwrap();
    assert_eq!(runs[0]["amgu"], "classic");
    let refined = runs.iter().find(|run| run["amgu"] == "refined").unwrap();
    assert!(facts(refined) > facts(&runs[0]), "{report}");
    assert_eq!(refined["gained"][0]["name"], "after");
    assert!(
        sfl_in(&folder, "compare a.pl --entry top")
            .stdout
            .contains("after/1")
    );
}

#[test]
fn the_facts_of_a_success_that_never_happens_are_counted_apart() {
    let folder = folder(&[("a.pl", "top :- \\+ stuck(a).\nstuck(_) :- fail.\n")]);
    let report = sfl_in(
        &folder,
        "compare a.pl --entry top --domain pos --format json",
    )
    .json();
    let counts = ["proved_facts", "vacuous_facts", "facts"].map(|key| &report["runs"][0][key]);
    assert_eq!(counts, [2, 3, 5]);
    assert_eq!(report["domain"], "pos");
}

#[test]
fn the_flat_domain_gives_every_equation_to_the_operator() {
    let folder = folder(&[("a.pl", SOURCE)]);
    let first = |domain: &str| {
        let line = format!("compare a.pl --entry top --domain {domain} --format json");
        sfl_in(&folder, &line).json()["runs"][0].clone()
    };
    let (flat, with_structure) = (first("flat"), first("sfl"));
    assert!(flat["equations"].as_u64() > with_structure["equations"].as_u64());
    assert!(flat["closures"].as_u64() > Some(0), "{flat}");
}
