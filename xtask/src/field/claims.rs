//! All that a report claims of each predicate, and what one report claims and the other does not.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use anyhow::Result;
use sfl_unify::Pos;

use super::Difference;
use crate::bench::facts::{Claim, Pattern, Property, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Port {
    Call,
    Success,
}

/// One thing that a report says of a predicate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Statement<'a> {
    /// No run gets there, which implies all else of that port.
    Never(Port),
    Mode(Port, Property),
    /// The argument has a type that says more than its mode.
    Type(Port, usize, &'a str),
    /// A Pos formula that says more than which arguments are ground.
    Formula(&'a str),
    AtMostOneAnswer,
    AtLeastOneAnswer,
    /// Of a predicate that is called in several ways, these may hold when the above do not.
    VariantWithOneAnswer,
    VariantWithType,
}

fn types(pattern: &Pattern) -> impl Iterator<Item = (usize, &str)> {
    let all = (1..).zip(pattern.types.iter().map(String::as_str));
    all.filter(|(_, name)| !["any", "var", "nonvar", "ground"].contains(name))
}

pub fn statements(claim: &Claim) -> BTreeSet<Statement<'_>> {
    let mut all = BTreeSet::new();
    for (port, pattern) in [(Port::Call, &claim.call), (Port::Success, &claim.success)] {
        let Some(pattern) = pattern else {
            all.insert(Statement::Never(port));
            return all;
        };
        let modes = pattern.properties(claim.arity).into_iter();
        all.extend(modes.map(|property| Statement::Mode(port, property)));
        all.extend(types(pattern).map(|(at, name)| Statement::Type(port, at, name)));
    }
    let formula = claim.groundness.as_deref();
    all.extend(
        formula
            .filter(|text| text.contains(['>', '|']))
            .map(Statement::Formula),
    );
    let is_single =
        |answers: &Option<String>| matches!(answers.as_deref(), Some("det" | "semidet"));
    all.extend(is_single(&claim.determinism).then_some(Statement::AtMostOneAnswer));
    if let Some("det" | "multi") = claim.determinism.as_deref() {
        all.insert(Statement::AtLeastOneAnswer);
    }
    for variant in &claim.variants {
        if let Some(success) = &variant.success {
            all.extend(is_single(&variant.determinism).then_some(Statement::VariantWithOneAnswer));
            all.extend(types(success).next().map(|_| Statement::VariantWithType));
        }
    }
    all
}

/// Whether `claim` says this in other words, or says more.
fn implies(claim: &Claim, statement: Statement) -> bool {
    match statement {
        Statement::Never(Port::Call)
        | Statement::Mode(Port::Call, _)
        | Statement::Type(Port::Call, ..) => claim.call.is_none(),
        _ if claim.success.is_none() => true,
        Statement::Formula(text) => {
            let mut names = Vec::new();
            let stated = claim.groundness.as_deref().unwrap_or("true");
            let parsed = [stated, text].map(|text| Pos::parse(text, &mut names));
            matches!(parsed, [Ok(stated), Ok(formula)] if stated.entails(&formula))
        }
        _ => false,
    }
}

/// What `claim` says and `other` does not.
fn beyond<'a>(claim: Option<&&'a Claim>, other: Option<&&Claim>) -> Vec<Statement<'a>> {
    let mut all = claim.map(|claim| statements(claim)).unwrap_or_default();
    if let Some(other) = other {
        let stated = statements(other);
        all.retain(|&statement| !stated.contains(&statement) && !implies(other, statement));
    }
    Vec::from_iter(all)
}

fn by_name(table: &Table) -> BTreeMap<String, &Claim> {
    let name = |Claim {
                    file,
                    module,
                    name,
                    arity,
                    ..
                }: &Claim| { format!("{file}: {module}:{name}/{arity}") };
    (table.predicates.iter().map(|claim| (name(claim), claim))).collect()
}

/// Names at most `limit` predicates for each kind of difference.
pub fn compare(old: &str, new: &str, limit: usize) -> Result<Difference> {
    let (old, new) = (serde_json::from_str(old)?, serde_json::from_str(new)?);
    let (old, new) = (by_name(&old), by_name(&new));
    let (mut counts, mut lines) = ([0; 3], [const { Vec::new() }; 3]);
    for name in BTreeSet::from_iter(old.keys().chain(new.keys())) {
        let (before, after) = (old.get(name), new.get(name));
        let (mut lost, mut gained, mut retyped) =
            (beyond(before, after), beyond(after, before), vec![]);
        // Which of two types says more is left to the reader.
        lost.retain(|&statement| {
            let Some((at, other)) = (gained.iter().enumerate())
                .find_map(|(at, other)| Some((at, statement.other_type(*other)?)))
            else {
                return true;
            };
            retyped.push(format!("{statement} => {other}"));
            gained.remove(at);
            false
        });
        let [lost, gained] =
            [lost, gained].map(|all| all.iter().map(ToString::to_string).collect());
        for (at, (sign, texts)) in [('-', lost), ('~', retyped), ('+', gained)]
            .iter()
            .enumerate()
        {
            counts[at] += texts.len();
            lines[at].extend(
                (!texts.is_empty()).then(|| format!("{sign} {name}: {}", texts.join(", "))),
            );
        }
    }
    for lines in lines.iter_mut().filter(|lines| lines.len() > limit) {
        let rest = lines.drain(limit..).count();
        lines.push(format!("  and {rest} more predicates"));
    }
    let [lost, changed, gained] = counts;
    Ok(Difference {
        gained,
        lost,
        changed,
        lines: lines.concat(),
    })
}

impl Statement<'_> {
    /// The type in `other`, if both give a type to one argument at one port.
    fn other_type(self, other: Statement<'_>) -> Option<&str> {
        match (self, other) {
            (Self::Type(port, at, _), Statement::Type(other_port, other_at, name)) => {
                ((port, at) == (other_port, other_at)).then_some(name)
            }
            _ => None,
        }
    }
}

impl fmt::Display for Statement<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            Self::Never(Port::Call) => "never called",
            Self::Never(Port::Success) => "never succeeds",
            Self::Mode(port, property) => &format!("{port:?} {property:?}").to_lowercase(),
            Self::Type(port, at, name) => &(format!("{port:?} type({at}) ").to_lowercase() + name),
            Self::Formula(text) => text,
            Self::AtMostOneAnswer => "at most one answer",
            Self::AtLeastOneAnswer => "at least one answer",
            Self::VariantWithOneAnswer => "a variant with at most one answer",
            Self::VariantWithType => "a variant with a type",
        };
        f.write_str(text)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;

    /// p/2, with `changes` laid over a claim that both arguments are ground integers on success.
    fn report(changes: Value) -> String {
        let mut claim = json!({"file": "a.pl", "module": "user", "name": "p", "arity": 2,
            "call": {"free": [], "linear": [], "sharing": [[1, 2]], "cliques": []},
            "success": ground(["integer", "integer"]), "groundness": "A1 & A2", "determinism": "det"});
        for (key, value) in changes.as_object().unwrap() {
            claim[key] = value.clone();
        }
        json!({"predicates": [claim]}).to_string()
    }

    fn ground(types: [&str; 2]) -> Value {
        json!({"free": [], "linear": [1, 2], "sharing": [], "cliques": [], "types": types})
    }

    fn lines(old: Value, new: Value) -> Vec<String> {
        compare(&report(old), &report(new), 1).unwrap().lines
    }

    #[test]
    fn each_kind_of_lost_fact_is_named() {
        let weaker = json!({"success": ground(["ground", "number"]), "determinism": "semidet"});
        let expected = [
            "- a.pl: user:p/2: success type(1) integer, at least one answer",
            "~ a.pl: user:p/2: success type(2) integer => number",
        ];
        assert_eq!(lines(json!({}), weaker), expected);
        let formulas = ["A1 <-> A2", "A1 -> A2"].map(|text| json!({"groundness": text}));
        let [strong, weak] = formulas;
        assert_eq!(lines(strong, weak), ["- a.pl: user:p/2: A1 <-> A2"]);
    }

    #[test]
    fn what_is_implied_is_not_lost() {
        assert!(lines(json!({"groundness": "A1 <-> A2"}), json!({})).is_empty());
        let failing = json!({"success": null, "groundness": null, "determinism": "failure"});
        assert_eq!(
            lines(json!({}), failing.clone()),
            ["+ a.pl: user:p/2: never succeeds"]
        );
        assert_eq!(
            lines(failing, json!({})),
            ["- a.pl: user:p/2: never succeeds"]
        );
    }
}
