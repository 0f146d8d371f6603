//! What the observer tests of each predicate, beside the sharing of its arguments.

use std::collections::{BTreeMap, BTreeSet};

use super::claims::{Claims, VOCABULARY};
use super::observer::atom;

/// A module, a name and an arity.
type Indicator = (String, String, usize);

#[derive(Debug, Default)]
struct Asked {
    /// Each with the arguments of which it is claimed.
    types: BTreeMap<String, BTreeSet<usize>>,
    bounds_answers: bool,
}

/// Either those that some reports raise, or else a fixed set that serves any report in part.
#[derive(Debug)]
pub struct Questions(Option<BTreeMap<Indicator, Asked>>);

impl Default for Questions {
    /// None at all.
    fn default() -> Self {
        Self(Some(BTreeMap::new()))
    }
}

impl Questions {
    pub const FIXED: Self = Self(None);

    pub fn about<'a>(claims: impl Iterator<Item = &'a Claims>) -> Self {
        let mut questions = BTreeMap::<_, Asked>::new();
        for claim in claims {
            let key = (claim.module.clone(), claim.name.clone(), claim.arity);
            let asked = questions.entry(key).or_default();
            asked.bounds_answers |= claim.bounds_answers();
            for (at, name) in claim.types() {
                asked
                    .types
                    .entry(name.to_owned())
                    .or_default()
                    .insert(at + 1);
            }
        }
        Self(Some(questions))
    }

    /// The types of a predicate, in the order in which the observer numbers them.
    pub fn types(&self, key: &Indicator) -> Vec<String> {
        match &self.0 {
            Some(all) => all
                .get(key)
                .into_iter()
                .flat_map(|it| it.types.keys())
                .cloned()
                .collect(),
            None => VOCABULARY.iter().map(ToString::to_string).collect(),
        }
    }

    /// A list of `ask(Module:Name/Arity, Backtracks, Types)`. A type is `Text-Arguments`.
    pub fn to_prolog(&self) -> String {
        let Some(all) = &self.0 else {
            let types = VOCABULARY.iter().map(|name| format!("{}-all", atom(name)));
            return format!("[ask(_, true, {})]", list(types));
        };
        list(all.iter().map(|((module, name, arity), asked)| {
            let types = asked.types.iter();
            let types = types.map(|(name, at)| format!("{}-{:?}", atom(name), Vec::from_iter(at)));
            let (module, name, backtracks) = (atom(module), atom(name), asked.bounds_answers);
            format!(
                "ask(({module}):({name})/{arity}, {backtracks}, {})",
                list(types)
            )
        }))
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", items.collect::<Vec<_>>().join(", "))
}
