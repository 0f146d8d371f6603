//! `sfl unify`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use crate::run::sfl;
use crate::snapshots::transcript;

fn answer(arguments: &str) -> Value {
    sfl(&format!("unify --format json {arguments}")).json()
}

fn is_subset(fewer: &Value, more: &Value) -> bool {
    let more = more.as_array().unwrap();
    fewer
        .as_array()
        .unwrap()
        .iter()
        .all(|own| more.contains(own))
}

#[test]
fn every_operator_agrees_with_the_vectors() {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("../sfl-unify/tests/data/vectors.jsonl");
    let vectors = fs::read_to_string(path).unwrap();
    assert_eq!(vectors.lines().count(), 1200);
    for line in vectors.lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        let before = &vector["before"];
        let arguments = format!(
            "--amgu all --sharing {} --free {} --linear {} '{}'",
            before["sharing"], before["free"], before["linear"], vector["equation"]
        );
        let answers = answer(&arguments.replace('"', ""));
        for (operator, after) in vector["after"].as_object().unwrap() {
            for key in ["sharing", "free", "linear"] {
                assert_eq!(answers[operator][key], after[key], "{operator}: {line}");
            }
        }
        let refined = &answers["refined"];
        for other in [&answers["classic"], &answers["amgu3"]] {
            let as_precise = || {
                is_subset(&refined["sharing"], &other["sharing"])
                    && is_subset(&other["free"], &refined["free"])
                    && is_subset(&other["linear"], &refined["linear"])
            };
            assert!(refined.is_null() || as_precise(), "{line}");
        }
    }
}

#[test]
fn a_variable_in_no_group_is_ground() {
    assert_eq!(
        answer("--sharing [[X],[Z]] --free Z --linear W X=f(Y)"),
        json!({"sharing": [["Z"]], "free": ["Z"], "linear": ["W", "X", "Y", "Z"], "ground": ["W", "X", "Y"]})
    );
}

#[test]
fn refined_looks_inside_an_equation_and_the_paper_s_operators_do_not() {
    let answers = answer("--amgu all --sharing [[X],[Y],[Z]] 'f(X, Y) = f(a, Z)'");
    assert_eq!(answers["refined"]["sharing"], json!([["Y", "Z"]]));
    assert_eq!(answers["amgu3"]["ground"], json!([]));
    for clash in ["f(X)=g(X)", "f(X,1)=f(X,1.0)", "f(X)=f(X,X)"] {
        assert_eq!(answer(&format!("--sharing [[X]] {clash}")), Value::Null);
    }
    assert_eq!(answer(r#"--sharing [[X]] [X]="a""#)["ground"], json!(["X"]));
}

#[test]
fn a_formula_prunes_early() {
    let state = "--sharing [[X],[Y],[Z]] X=f(Y,Z)";
    assert_eq!(answer(state)["ground"], json!([]));
    let pruned = answer(&format!("{state} --pos 'X | Y'"));
    assert_eq!(pruned["sharing"], json!([["X", "Z"]]));
}

#[test]
fn a_clique_is_spelt_out_up_to_a_limit() {
    let run = |count| {
        let names: Vec<_> = (0..count).map(|number| format!("V{number}")).collect();
        let (groups, all) = (names.join("],["), names.join(","));
        sfl(&format!(
            "unify --format json --sharing [[{groups}]] f({all})=f({all},a) --amgu amgu1"
        ))
    };
    assert_eq!(run(5).json()["sharing"].as_array().unwrap().len(), 31);
    run(70).assert_refused("groups");
}

#[test]
fn a_malformed_argument_is_named_with_its_cause() {
    for (arguments, message) in [
        ("--sharing [[X] X=a", "in --sharing `[[X]`, at column"),
        (
            "--sharing X X=a",
            "column 1: expected a list, such as [[X,Y],[Z]]",
        ),
        (
            "--sharing [X,Y] X=a",
            "column 2: expected a list, such as [X,Y]",
        ),
        ("--sharing [[X,y]] X=a", "column 5: expected a variable"),
        (
            "--sharing [[X]] --linear X,3 X=a",
            "--linear `X,3`, at column 3",
        ),
        ("--sharing [[X]] --free Y X=a", "Y cannot be free"),
        ("--sharing [[X]] f(X)", "expected two terms with `=`"),
        ("--sharing [[X]] X=f(", "in the equation `X=f(`"),
        (
            "--sharing [[X]] X=f(_)",
            "column 5: give this variable a name",
        ),
        ("--sharing [[X]] --pos X& X=a", "in --pos `X&`, at column 3"),
        ("--sharing [[X]] --pos x X=a", "`x` is no variable"),
        ("--sharing [[X]] --amgu best X=a", "best"),
        ("--sharing [[X]]", "<EQUATION>"),
        ("X=a", "--sharing"),
    ] {
        sfl(&format!("unify {arguments}")).assert_refused(message);
    }
}

#[test]
fn explanations() {
    let lines = [
        "unify --sharing '[[X,Y],[Y,Z]]' --free Y --linear X,Y 'X = f(Y,Z)'",
        "unify --sharing '[[X],[Y],[Z]]' --linear X,Y,Z --amgu all 'X = f(X,Y), Y = Z'",
        "unify --sharing '[[X],[Y],[Z]]' --pos 'X | Y' 'g(X, a) = g(f(Y,Z), a)'",
        "unify --sharing '[[X]]' 'f(X, a) = f(X, b)'",
    ];
    insta::assert_snapshot!(transcript(Path::new("."), lines));
}
