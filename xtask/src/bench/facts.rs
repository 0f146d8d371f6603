//! What a report claims, and how much of a real run that proves.
//!
//! A fact says that an argument is ground, free or linear, or that two are independent, at a
//! predicate's call or on its success.

use std::collections::{BTreeMap, BTreeSet};

use serde::Deserialize;

use crate::validate::claims::{Seen, Watched};

/// The part of sfl's JSON that is scored. CiaoPP's assertions are put into the same form.
#[derive(Default, Deserialize)]
pub struct Table {
    pub predicates: Vec<Claim>,
}

#[derive(Clone, Deserialize)]
pub struct Claim {
    #[serde(default)]
    pub file: String,
    pub module: String,
    pub name: String,
    pub arity: usize,
    pub call: Option<Pattern>,
    pub success: Option<Pattern>,
    pub determinism: Option<String>,
    #[serde(default)]
    pub widened: bool,
    pub groundness: Option<String>,
    #[serde(default)]
    pub variants: Vec<Variant>,
}

#[derive(Clone, Deserialize)]
pub struct Variant {
    pub success: Option<Pattern>,
    pub determinism: Option<String>,
}

#[derive(Clone, Deserialize)]
pub struct Pattern {
    free: Vec<usize>,
    linear: Vec<usize>,
    sharing: Vec<Vec<usize>>,
    cliques: Vec<Vec<usize>>,
    #[serde(default)]
    pub types: Vec<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Property {
    Ground(usize),
    Free(usize),
    Linear(usize),
    Independent(usize, usize),
}

/// The index of a predicate in its run, whether this is about its success, and what holds there.
pub type Fact = (usize, bool, Property);

/// One report, held against one run.
#[derive(Default)]
pub struct Score {
    /// How many facts held throughout the run.
    pub held: usize,
    /// Those of them that the report states.
    pub proved: BTreeSet<Fact>,
    /// The predicates of which it states something false, once for each port.
    pub contradicted: Vec<String>,
}

impl Pattern {
    pub fn properties(&self, arity: usize) -> BTreeSet<Property> {
        let groups = || self.sharing.iter().chain(&self.cliques);
        let meet = |a, b| groups().any(|group| group.contains(&a) && group.contains(&b));
        let mut all = BTreeSet::from_iter(self.free.iter().map(|&at| Property::Free(at)));
        all.extend(self.linear.iter().map(|&at| Property::Linear(at)));
        for at in 1..=arity {
            all.extend((!meet(at, at)).then_some(Property::Ground(at)));
            let apart = (at + 1..=arity).filter(|&other| !meet(at, other));
            all.extend(apart.map(|other| Property::Independent(at, other)));
        }
        all
    }

    fn of_run(Seen(sharing, free, linear): &Seen) -> Self {
        Self {
            free: free.clone(),
            linear: linear.clone(),
            sharing: sharing.clone(),
            cliques: Vec::new(),
            types: Vec::new(),
        }
    }

    fn covers(&self, Seen(sharing, free, linear): &Seen) -> bool {
        let within = |part: &[usize], whole: &[usize]| part.iter().all(|at| whole.contains(at));
        let allows = |group: &Vec<usize>| {
            self.sharing.contains(group) || self.cliques.iter().any(|own| within(group, own))
        };
        sharing.iter().all(allows) && within(&self.free, free) && within(&self.linear, linear)
    }
}

impl Table {
    /// How many facts it states of calls and successes that may happen.
    pub fn stated(&self) -> usize {
        self.predicates.iter().map(Claim::stated).sum()
    }

    /// A predicate that it does not list, such as one that an expansion makes, is not spoken of.
    pub fn score(&self, run: &[Watched]) -> Score {
        let claims: BTreeMap<_, _> = (self.predicates.iter())
            .map(|own| ((&own.module, &own.name, own.arity), own))
            .collect();
        let mut score = Score::default();
        for (index, seen) in run.iter().enumerate() {
            let claim = claims.get(&(&seen.module, &seen.name, seen.arity));
            let calls = BTreeSet::from_iter(seen.calls.iter().map(|call| &call.0));
            let exits = BTreeSet::from_iter(seen.exits.iter().map(|(_, exit)| &exit.0));
            for (is_exit, patterns) in [(false, calls), (true, exits)] {
                let each = patterns
                    .iter()
                    .map(|own| Pattern::of_run(own).properties(seen.arity));
                let Some(held) = each.reduce(|a, b| &a & &b) else {
                    continue;
                };
                score.held += held.len();
                let Some(claim) = claim else { continue };
                match if is_exit { &claim.success } else { &claim.call } {
                    Some(stated) if patterns.iter().all(|own| stated.covers(own)) => {
                        let proved = &held & &stated.properties(seen.arity);
                        (score.proved).extend(proved.into_iter().map(|own| (index, is_exit, own)));
                    }
                    _ => (score.contradicted).push(format!("{}/{}", seen.name, seen.arity)),
                }
            }
        }
        score
    }
}

impl Claim {
    pub fn stated(&self) -> usize {
        let patterns = self.call.iter().chain(&self.success);
        patterns.map(|own| own.properties(self.arity).len()).sum()
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::validate::claims::Port;

    /// p/2 is called with its first argument ground and its second free, and never succeeds.
    fn score(call: serde_json::Value) -> Score {
        let claim = json!({"module": "user", "name": "p", "arity": 2, "call": call});
        let table: Table = serde_json::from_value(json!({"predicates": [claim]})).unwrap();
        table.score(&[Watched {
            module: "user".into(),
            name: "p".into(),
            arity: 2,
            calls: [Port(Seen(vec![vec![2]], vec![2], vec![1, 2]), Vec::new())].into(),
            ..Watched::default()
        }])
    }

    #[test]
    fn a_weaker_claim_proves_a_part_of_what_held() {
        let score = score(json!({"free": [], "linear": [2], "sharing": [[1], [2]], "cliques": []}));
        let proved = [Property::Linear(2), Property::Independent(1, 2)];
        assert_eq!(score.proved, proved.map(|own| (0, false, own)).into());
        assert_eq!((score.held, score.contradicted.len()), (5, 0));
    }

    #[test]
    fn a_false_claim_proves_nothing() {
        let all_ground = json!({"free": [], "linear": [1, 2], "sharing": [], "cliques": []});
        for score in [all_ground, json!(null)].map(score) {
            assert_eq!(
                (score.proved.len(), &score.contradicted[..]),
                (0, &["p/2".into()][..])
            );
        }
    }
}
