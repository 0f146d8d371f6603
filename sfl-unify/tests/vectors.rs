//! The operators against 1,200 cases computed by a literal model of the paper's definitions.

use serde_json::Value;
use sfl_unify::{Config, Narrow, Operator, Packed, State, VarSet, Wide};

use crate::support;

fn word(names: &Value) -> String {
    names
        .as_array()
        .unwrap()
        .iter()
        .map(|name| name.as_str().unwrap())
        .collect()
}

fn state<G: VarSet>(variables: &Value, parts: &Value) -> State<G> {
    let groups: Vec<String> = parts["sharing"]
        .as_array()
        .unwrap()
        .iter()
        .map(word)
        .collect();
    support::state(
        &word(variables),
        &groups.join(" "),
        &word(&parts["free"]),
        &word(&parts["linear"]),
    )
}

fn agrees_with_every_vector<G: VarSet>() {
    let mut compared = 0;
    for line in include_str!("data/vectors.jsonl").lines() {
        let vector: Value = serde_json::from_str(line).unwrap();
        let before = state::<G>(&vector["variables"], &vector["before"]);
        let (s, t) = support::equation(vector["equation"].as_str().unwrap());
        for (name, expected) in vector["after"].as_object().unwrap() {
            let mut after = before.clone();
            let outcome = after
                .unify(&s, &t, &Config::new(name.parse::<Operator>().unwrap()))
                .unwrap();
            assert!(!outcome.widened());
            assert_eq!(
                after,
                state(&vector["variables"], expected),
                "{name} on {line}"
            );
            assert_eq!(
                *after.linear(),
                support::set(&word(&expected["linear"])),
                "{name} on {line}"
            );
            compared += 1;
        }
    }
    assert_eq!(compared, 5 * 1200);
}

#[test]
fn narrow_agrees_with_every_vector() {
    agrees_with_every_vector::<Narrow>();
}

#[test]
fn wide_agrees_with_every_vector() {
    agrees_with_every_vector::<Packed<2>>();
    agrees_with_every_vector::<Wide>();
}
