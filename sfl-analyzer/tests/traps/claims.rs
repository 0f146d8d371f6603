//! Holds the claims of a JSON report against what a real run showed.
//!
//! `cargo xtask validate` uses this file too.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use serde::{Deserialize, Serialize};
use sfl_unify::Pos;

pub const UNLISTED: &str = "it ran, but the report does not list it";

/// The types that are tested of every argument in a run that must serve any report.
pub const VOCABULARY: &[&str] = &[
    "atom",
    "atomic",
    "callable",
    "compound",
    "float",
    "integer",
    "list",
    "list(any)",
    "list(atom)",
    "list(integer)",
    "list(number)",
    "list_or_partial_list",
    "number",
    "oneof([[]])",
    "string",
];

/// Binding any set of this many sharing groups is tried against a formula.
const MAX_GROUNDED_GROUPS: usize = 8;

/// The real arguments at one call or exit: their sharing groups, the free and the linear ones.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Seen(pub Vec<Vec<usize>>, pub Vec<usize>, pub Vec<usize>);

/// The same, and for each argument the types that it has, by their places in [`Watched::types`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Port(pub Seen, pub Vec<Vec<usize>>);

/// All the ways in which one predicate was called and left.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Watched {
    pub module: String,
    pub name: String,
    pub arity: usize,
    pub dynamic: bool,
    /// The types that were tested wherever a report claims them.
    #[serde(skip)]
    pub types: Vec<String>,
    pub calls: BTreeSet<Port>,
    /// Each exit, after the call that it answers.
    pub exits: BTreeSet<(Port, Port)>,
    /// The calls of which one ended without an answer.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub failed: BTreeSet<Port>,
    /// The calls of which one had a second answer.
    #[serde(skip_serializing_if = "BTreeSet::is_empty")]
    pub repeated: BTreeSet<Port>,
}

/// The same for a run that looked neither at types nor at the number of answers.
#[derive(Clone, Debug)]
pub struct Observed {
    pub module: String,
    pub name: String,
    pub arity: usize,
    pub dynamic: bool,
    pub calls: BTreeSet<Seen>,
    pub exits: BTreeSet<(Seen, Seen)>,
}

impl From<&Observed> for Watched {
    fn from(seen: &Observed) -> Self {
        let port = |seen: &Seen| Port(seen.clone(), Vec::new());
        Self {
            module: seen.module.clone(),
            name: seen.name.clone(),
            arity: seen.arity,
            dynamic: seen.dynamic,
            calls: seen.calls.iter().map(port).collect(),
            exits: (seen.exits.iter())
                .map(|(call, exit)| (port(call), port(exit)))
                .collect(),
            ..Self::default()
        }
    }
}

/// What a report says of a predicate.
#[derive(Debug, Deserialize)]
pub struct Claims {
    pub module: String,
    pub name: String,
    pub arity: usize,
    call: Option<Pattern>,
    success: Option<Pattern>,
    groundness: Option<String>,
    pub determinism: Option<Answers>,
    variants: Vec<Variant>,
}

#[derive(Debug, Deserialize)]
struct Variant {
    call: Pattern,
    success: Option<Pattern>,
    determinism: Option<Answers>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Answers {
    Det,
    Semidet,
    Multi,
    Nondet,
    Failure,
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
    #[serde(default)]
    types: Vec<String>,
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

/// The result of holding one report against one run. Its counts are of the claims about whole
/// predicates that were put to the test. Those about variants are tested too, and not counted.
#[derive(Debug, Default)]
pub struct Verdict {
    /// At most one for each predicate.
    pub contradictions: Vec<Contradiction>,
    /// That an argument is ground, free or linear.
    pub facts: usize,
    /// That it has a type.
    pub types: usize,
    /// That a call has at most one answer, or at least one.
    pub determinisms: usize,
    /// That a formula other than `true` holds on success.
    pub formulas: usize,
}

/// Holds `claims` against what was `seen`.
pub fn judge<'a, T>(claims: &[Claims], seen: impl IntoIterator<Item = &'a T>) -> Verdict
where
    T: 'a,
    Watched: From<&'a T>,
{
    let by_name: HashMap<_, _> = claims
        .iter()
        .map(|claim| ((&claim.module, &claim.name, claim.arity), claim))
        .collect();
    let mut verdict = Verdict::default();
    let watched = seen.into_iter().map(Watched::from);
    for seen in watched.filter(|seen| !seen.calls.is_empty()) {
        let reason = match by_name.get(&(&seen.module, &seen.name, seen.arity)) {
            Some(claim) => {
                claim.count(&seen, &mut verdict);
                (claim.refuted_pattern(&seen))
                    .or_else(|| claim.refuted_answers(&seen))
                    .or_else(|| claim.refuted_formula(&seen))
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
    /// Each type that is claimed, with its argument from 0.
    pub fn types(&self) -> impl Iterator<Item = (usize, &str)> {
        let variants = self.variants.iter();
        let of_variants = variants.flat_map(|it| std::iter::once(&it.call).chain(&it.success));
        (self.call.iter().chain(&self.success).chain(of_variants)).flat_map(Pattern::types)
    }

    /// Whether some variant is said to have at most one answer.
    pub fn bounds_answers(&self) -> bool {
        (self.variants.iter()).any(|variant| !allows(variant.determinism, Answers::Multi))
    }

    fn count(&self, seen: &Watched, verdict: &mut Verdict) {
        let success = self.success.iter().filter(|_| !seen.exits.is_empty());
        for claim in self.call.iter().chain(success) {
            verdict.facts += claim.ground.len() + claim.free.len() + claim.linear.len();
            let tested = claim
                .types()
                .filter(|(_, name)| seen.tests_of(name).is_some());
            verdict.types += tested.count();
        }
        verdict.determinisms +=
            usize::from(self.determinism.is_some_and(|it| it != Answers::Nondet));
        let has_formula = self.groundness.as_ref().is_some_and(|text| text != "true");
        verdict.formulas += usize::from(has_formula && !seen.exits.is_empty());
    }

    fn fitting(&self, seen: &Watched, call: &Port) -> impl Iterator<Item = &Variant> {
        (self.variants.iter()).filter(move |variant| variant.call.flaw(seen, call).is_none())
    }

    fn refuted_pattern(&self, seen: &Watched) -> Option<String> {
        for call in &seen.calls {
            if let Some(flaw) = flaw(self.call.as_ref(), seen, call) {
                return Some(format!("at the call, {flaw}"));
            }
            if self.fitting(seen, call).next().is_none() {
                return Some(format!("no variant covers the call {}", seen.show(call)));
            }
        }
        for (call, exit) in &seen.exits {
            if let Some(flaw) = flaw(self.success.as_ref(), seen, exit) {
                return Some(format!("at the exit, {flaw}"));
            }
            // A variant may rest on more than its pattern shows, so one that fits is enough.
            let misses = |variant: &Variant| flaw(variant.success.as_ref(), seen, exit).is_some();
            if self.fitting(seen, call).all(misses) {
                let (call, exit) = (seen.show(call), seen.show(exit));
                return Some(format!("no variant leads from {call} to {exit}"));
            }
        }
        None
    }

    fn refuted_answers(&self, seen: &Watched) -> Option<String> {
        let answered = seen
            .exits
            .iter()
            .map(|exit| (&exit.0, Answers::Det, "an answer"));
        let failed = (seen.failed.iter()).map(|call| (call, Answers::Failure, "no answer"));
        let repeated = (seen.repeated.iter()).map(|call| (call, Answers::Multi, "two answers"));
        (answered.chain(failed).chain(repeated)).find_map(|(call, had, words)| {
            let mut variants = self.fitting(seen, call);
            let is_allowed = allows(self.determinism, had)
                && variants.any(|variant| allows(variant.determinism, had));
            let call = (!is_allowed).then(|| seen.show(call))?;
            Some(format!(
                "its determinism is wrong: the call {call} had {words}"
            ))
        })
    }

    /// The formula holds at the exit, and however the arguments are bound later.
    fn refuted_formula(&self, seen: &Watched) -> Option<String> {
        let text = self.groundness.as_ref()?;
        let mut names: Vec<_> = (0..=self.arity).map(|at| format!("A{at}")).collect();
        let formula = match Pos::parse(text, &mut names) {
            Ok(formula) if names.len() == self.arity + 1 => formula,
            _ => return Some(format!("`{text}` is no formula over its arguments")),
        };
        seen.exits
            .iter()
            .find_map(|(_, Port(Seen(groups, ..), _))| {
                let open = (0..1_usize << groups.len().min(MAX_GROUNDED_GROUPS)).map(|grounded| {
                    let is_open = |at: usize| at >= MAX_GROUNDED_GROUPS || grounded >> at & 1 == 0;
                    let open = groups.iter().enumerate().filter(|(at, _)| is_open(*at));
                    open.flat_map(|(_, group)| group)
                        .copied()
                        .collect::<BTreeSet<_>>()
                });
                let open = { open }.find(|open| !formula.admits(open.iter().copied()))?;
                Some(format!(
                    "`{text}` is false where only {open:?} are not ground"
                ))
            })
    }
}

/// Whether a claim allows a call with no answer, with one or with many.
fn allows(claim: Option<Answers>, had: Answers) -> bool {
    use Answers::{Det, Failure, Multi, Nondet, Semidet};
    matches!(
        (claim.unwrap_or(Nondet), had),
        (Nondet, _) | (Semidet | Failure, Failure) | (Det | Semidet | Multi, Det) | (Multi, Multi)
    )
}

impl From<&Self> for Watched {
    fn from(seen: &Self) -> Self {
        seen.clone()
    }
}

impl Watched {
    /// The tested types of which a term must have one to have the type `name`.
    fn tests_of(&self, name: &str) -> Option<Vec<usize>> {
        let place = |name: &str| self.types.iter().position(|own| own == name.trim());
        (place(name).map(|at| vec![at])).or_else(|| name.split(';').map(place).collect())
    }

    fn show(&self, Port(seen, types): &Port) -> String {
        let names = |places: &Vec<usize>| places.iter().map(|&at| &self.types[at]).collect();
        let types: Vec<Vec<_>> = types.iter().map(names).collect();
        format!("{seen:?} {types:?}")
    }
}

fn flaw(claim: Option<&Pattern>, seen: &Watched, port: &Port) -> Option<String> {
    match claim {
        Some(pattern) => pattern.flaw(seen, port),
        None => Some("which the report says is never reached".to_owned()),
    }
}

impl Pattern {
    fn types(&self) -> impl Iterator<Item = (usize, &str)> {
        let types = self.types.iter().map(String::as_str).enumerate();
        types.filter(|(_, name)| *name != "any")
    }

    fn flaw(
        &self,
        seen: &Watched,
        Port(Seen(groups, free, linear), types): &Port,
    ) -> Option<String> {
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
            .or_else(|| {
                let (at, name) = self.types().find(|&(at, name)| {
                    let lacks = |tests: Vec<usize>| !tests.iter().any(|it| types[at].contains(it));
                    seen.tests_of(name).is_some_and(lacks)
                })?;
                Some(format!("argument {} is not of the type {name}", at + 1))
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
                          "sharing": [[2], [3]], "cliques": [], "types": ["atom", "any", "any"]});
        let success = json!({"ground": [1], "free": [2], "linear": [1, 2],
                             "sharing": [[2, 3]], "cliques": [], "types": ["integer;atom", "any", "any"]});
        let mut report = json!({"module": "user", "name": "p", "arity": 3,
            "call": call, "success": success, "determinism": "nondet",
            "groundness": "A1 & (A2 <-> A3)",
            "variants": [{"call": call, "success": success, "determinism": "nondet"}]});
        edit(&mut report);
        let types = vec![vec![0], vec![], vec![]];
        let call = Port(
            Seen(vec![vec![2], vec![3]], vec![2], vec![1, 2]),
            types.clone(),
        );
        let exit = Port(Seen(vec![vec![2, 3]], vec![2], vec![1, 2]), types);
        let watched = Watched {
            module: "user".to_owned(),
            name: "p".to_owned(),
            arity: 3,
            dynamic: false,
            types: vec!["atom".to_owned(), "integer".to_owned()],
            calls: [call.clone()].into(),
            failed: [call.clone()].into(),
            repeated: [call.clone()].into(),
            exits: [(call, exit)].into(),
        };
        let verdict = judge(&[serde_json::from_value(report).unwrap()], [&watched]);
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
            ("/call/types/0", json!("integer"), "not of the type integer"),
            (
                "/success/types/2",
                json!("atom;integer"),
                "argument 3 is not of",
            ),
            (
                "/variants/0/call/types/1",
                json!("atom"),
                "no variant covers",
            ),
            ("/determinism", json!("failure"), "had an answer"),
            ("/determinism", json!("multi"), "had no answer"),
            ("/variants/0/determinism", json!("det"), "had no answer"),
            (
                "/variants/0/determinism",
                json!("semidet"),
                "had two answers",
            ),
            ("/groundness", json!("A2"), "is false where only {2, 3}"),
            ("/groundness", json!("A4"), "is no formula"),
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
