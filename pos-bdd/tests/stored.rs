//! The stored form stays as it is, and is checked when it is read.
use pos_bdd::{MAX_VARIABLES, Pos};
use serde_json::json;

fn read(ground: &[usize], nodes: &[[usize; 3]]) -> Result<Pos, String> {
    let stored = json!({"version": 1, "ground": ground, "nodes": nodes});
    serde_json::from_value(stored).map_err(|error| error.to_string())
}

#[test]
fn version_1_is_written_and_read() {
    let formulas = [
        Ok(Pos::truth()),
        Ok(Pos::all([100, 3])),
        Pos::iff([0], [1, 2]).unwrap().and(&Pos::var(7)),
        (61..73).try_fold(Pos::var(60), |f, v| f.or(&Pos::var(v))),
    ];
    let lines = Vec::from_iter(include_str!("fixtures/version-1.jsonl").lines());
    assert_eq!(lines.len(), formulas.len());
    for (line, formula) in lines.into_iter().zip(formulas.map(Result::unwrap)) {
        assert_eq!(serde_json::to_string(&formula).unwrap(), line);
        assert_eq!(serde_json::from_str::<Pos>(line).unwrap(), formula);
    }
}

#[test]
fn a_diagram_that_is_not_reduced_becomes_canonical() {
    let unreachable = [[5, 1, 0], [5, 0, 1]];
    assert_eq!(read(&[], &unreachable), Ok(Pos::var(5)));
    let redundant = [[5, 0, 1], [5, 0, 1], [4, 2, 3]];
    assert_eq!(read(&[9, 9], &redundant), Ok(Pos::all([5, 9])));
    let implication = [[5, 0, 1], [4, 1, 2]];
    assert_eq!(read(&[4], &implication), Ok(Pos::all([4, 5])));
}

#[test]
fn a_malformed_formula_is_refused() {
    let too_wide = Vec::from_iter((0..=MAX_VARIABLES).map(|v| [v, 0, 1]));
    for (nodes, reason) in [
        (&[[0, 1, 0]][..], "not positive"),
        (&[[0, 0, 0]], "not positive"),
        (&[[0, 2, 1]], "node 2 points to 2, which is not earlier"),
        (&[[0, 0, 9]], "node 2 points to 9, which is not earlier"),
        (&[[4, 0, 1], [4, 2, 1]], "whose variable is not greater"),
        (&[[4, 0, 1], [5, 1, 2]], "whose variable is not greater"),
        (&too_wide, "more than 65533 variables"),
    ] {
        let error = read(&[], nodes).unwrap_err();
        assert!(error.contains(reason), "{error}");
    }
    for (text, reason) in [
        (r#"{"version":2,"other":[]}"#, "has version 2"),
        (r#"{"ground":[],"nodes":[]}"#, "missing field `version`"),
    ] {
        let error = serde_json::from_str::<Pos>(text).unwrap_err().to_string();
        assert!(error.contains(reason), "{error}");
    }
}
