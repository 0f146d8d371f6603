//! Holds the claims of a JSON report against what a real run showed.
//!
//! `cargo xtask validate` uses this file too.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use serde::{Deserialize, Serialize};

pub const UNLISTED: &str = "it ran, but the report does not list it";

/// The real arguments at one call or exit: their sharing groups, the free and the linear ones.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Seen(pub Vec<Vec<usize>>, pub Vec<usize>, pub Vec<usize>);

/// All the ways in which one predicate was called and left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Observed {
    pub module: String,
    pub name: String,
    pub arity: usize,
    pub dynamic: bool,
    #[serde(default)]
    pub calls: BTreeSet<Seen>,
    /// Each exit, after the call that it answers.
    #[serde(default)]
    pub exits: BTreeSet<(Seen, Seen)>,
}

/// What a report says of a predicate.
#[derive(Debug, Deserialize)]
pub struct Claims {
    module: String,
    name: String,
    arity: usize,
    call: Option<Pattern>,
    success: Option<Pattern>,
    variants: Vec<Variant>,
}

#[derive(Debug, Deserialize)]
struct Variant {
    call: Pattern,
    success: Option<Pattern>,
}

#[derive(Debug, Deserialize)]
struct Pattern {
    ground: Vec<usize>,
    free: Vec<usize>,
    linear: Vec<usize>,
    #[serde(default)]
    nonvar: Vec<usize>,
    sharing: Vec<Vec<usize>>,
    cliques: Vec<Vec<usize>>,
}

/// A claim that a run refutes.
#[derive(Debug)]
pub struct Contradiction {
    pub predicate: String,
    pub reason: String,
}

impl fmt::Display for Contradiction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.predicate, self.reason)
    }
}

/// The result of holding one report against one run.
#[derive(Debug, Default)]
pub struct Verdict {
    /// At most one for each predicate.
    pub contradictions: Vec<Contradiction>,
    /// How many claims that an argument is ground, free or linear were put to the test.
    pub facts: usize,
}

/// Holds `claims` against `observed`.
pub fn judge(claims: &[Claims], observed: &[Observed]) -> Verdict {
    let by_name: HashMap<_, _> = claims
        .iter()
        .map(|claim| ((&claim.module, &claim.name, claim.arity), claim))
        .collect();
    let mut verdict = Verdict::default();
    for seen in observed.iter().filter(|seen| !seen.calls.is_empty()) {
        let reason = match by_name.get(&(&seen.module, &seen.name, seen.arity)) {
            Some(claim) => {
                verdict.facts += claim.facts_tested_by(seen);
                claim.refutation(seen)
            }
            // A dynamic predicate may have no definition in the source.
            None if seen.dynamic => None,
            None => Some(UNLISTED.to_owned()),
        };
        verdict
            .contradictions
            .extend(reason.map(|reason| Contradiction {
                predicate: format!("{}:{}/{}", seen.module, seen.name, seen.arity),
                reason,
            }));
    }
    verdict
}

impl Claims {
    fn facts_tested_by(&self, seen: &Observed) -> usize {
        let success = self.success.iter().filter(|_| !seen.exits.is_empty());
        (self.call.iter().chain(success))
            .map(|claim| claim.ground.len() + claim.free.len() + claim.linear.len())
            .sum()
    }

    fn refutation(&self, seen: &Observed) -> Option<String> {
        let fitting = |call| {
            let variants = self.variants.iter();
            variants.filter(move |variant| variant.call.flaw(call).is_none())
        };
        for call in &seen.calls {
            if let Some(flaw) = flaw(self.call.as_ref(), call) {
                return Some(format!("at the call, {flaw}"));
            }
            if fitting(call).next().is_none() {
                return Some(format!("no variant covers the call {call:?}"));
            }
        }
        for (call, exit) in &seen.exits {
            if let Some(flaw) = flaw(self.success.as_ref(), exit) {
                return Some(format!("at the exit, {flaw}"));
            }
            // A variant may rest on more than its pattern shows, so one that fits is enough.
            if fitting(call).all(|variant| flaw(variant.success.as_ref(), exit).is_some()) {
                return Some(format!("no variant leads from {call:?} to {exit:?}"));
            }
        }
        None
    }
}

fn flaw(claim: Option<&Pattern>, seen: &Seen) -> Option<String> {
    match claim {
        Some(pattern) => pattern.flaw(seen),
        None => Some("which the report says is never reached".to_owned()),
    }
}

impl Pattern {
    fn flaw(&self, Seen(groups, free, linear): &Seen) -> Option<String> {
        let refuted = |claimed: &[usize], word: &str, holds: &dyn Fn(&usize) -> bool| {
            let position = claimed.iter().find(|position| !holds(position))?;
            Some(format!("argument {position} is not {word}"))
        };
        let in_no_group = |position: &usize| !groups.iter().any(|group| group.contains(position));
        refuted(&self.ground, "ground", &in_no_group)
            .or_else(|| refuted(&self.free, "free", &|position| free.contains(position)))
            .or_else(|| {
                refuted(&self.linear, "linear", &|position| {
                    linear.contains(position)
                })
            })
            .or_else(|| refuted(&self.nonvar, "bound", &|position| !free.contains(position)))
            .or_else(|| {
                let group = groups.iter().find(|group| !self.allows(group))?;
                Some(format!("the sharing group {group:?} is missing"))
            })
    }

    fn allows(&self, group: &[usize]) -> bool {
        let within = |other: &Vec<usize>| group.iter().all(|position| other.contains(position));
        let same = |other: &Vec<usize>| other.len() == group.len() && within(other);
        self.sharing.iter().any(same) || self.cliques.iter().any(within)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// The reasons against a true report on `p(a, X, f(Y, Y))`, which aliases X and Y, after `edit`.
    fn reasons(edit: impl FnOnce(&mut Value)) -> Vec<String> {
        let call = json!({"ground": [1], "free": [2], "linear": [1, 2], "nonvar": [1, 3],
                          "sharing": [[2], [3]], "cliques": []});
        let success = json!({"ground": [1], "free": [2], "linear": [1, 2],
                             "sharing": [[2, 3]], "cliques": []});
        let mut report = json!({"module": "user", "name": "p", "arity": 3,
            "call": call, "success": success, "variants": [{"call": call, "success": success}]});
        edit(&mut report);
        let call = Seen(vec![vec![2], vec![3]], vec![2], vec![1, 2]);
        let exit = Seen(vec![vec![2, 3]], vec![2], vec![1, 2]);
        let observed = Observed {
            module: "user".to_owned(),
            name: "p".to_owned(),
            arity: 3,
            dynamic: false,
            calls: [call.clone()].into(),
            exits: [(call, exit)].into(),
        };
        let verdict = judge(&[serde_json::from_value(report).unwrap()], &[observed]);
        verdict
            .contradictions
            .iter()
            .map(|found| found.reason.clone())
            .collect()
    }

    #[test]
    fn true_claims_pass() {
        assert!(reasons(|_| ()).is_empty());
        let with_clique = reasons(|report| {
            report["call"]["sharing"] = json!([]);
            report["call"]["cliques"] = json!([[2, 3]]);
        });
        assert!(with_clique.is_empty());
    }

    #[test]
    fn each_kind_of_false_claim_is_refuted() {
        for (pointer, value, expected) in [
            ("/call", Value::Null, "at the call, which the report says"),
            (
                "/success",
                Value::Null,
                "at the exit, which the report says",
            ),
            ("/call/ground", json!([1, 3]), "argument 3 is not ground"),
            ("/call/free", json!([2, 3]), "argument 3 is not free"),
            ("/call/nonvar", json!([2]), "argument 2 is not bound"),
            ("/success/linear", json!([3]), "argument 3 is not linear"),
            ("/success/sharing", json!([[2], [3]]), "[2, 3] is missing"),
            ("/call/sharing", json!([[2, 3]]), "[2] is missing"),
            ("/variants", json!([]), "no variant covers"),
            ("/variants/0/call/free", json!([3]), "no variant covers"),
            ("/variants/0/success", Value::Null, "no variant leads"),
            ("/name", json!("q"), "does not list it"),
        ] {
            let found = reasons(|report| *report.pointer_mut(pointer).unwrap() = value);
            assert!(
                found.len() == 1 && found[0].contains(expected),
                "{pointer}: {found:?}"
            );
        }
    }
}
