//! The stored form, which is the same for both representations, and is checked when it is read.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{
    Config, Domain, Error, Operator, Pattern, Pos, PosBudget, Product, Sharing, State, VarSet,
};

const VERSION: u32 = 1;

/// Refuses another version before its other fields can be misread.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the stored form has version {other}, and only version {VERSION} is known"
        ))),
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "State", deny_unknown_fields, bound = "")]
struct StoredState<G: VarSet> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    variables: Vec<usize>,
    sharing: Sharing<G>,
    free: Vec<usize>,
    linear: Vec<usize>,
    /// Only a state that says so may have a free variable in no group.
    unsatisfiable: bool,
}

impl<G: VarSet> StoredState<G> {
    fn into_state(self) -> Result<State<G>, Error> {
        let [variables, free, linear] =
            [self.variables, self.free, self.linear].map(G::from_variables);
        let build = if self.unsatisfiable {
            State::from_parts
        } else {
            State::new
        };
        let mut state = build(variables?, self.sharing, free?, linear?)?;
        // With no variable, the mark alone can say it.
        state.unsatisfiable |= self.unsatisfiable && state.variables.is_empty();
        Ok(state)
    }
}

impl<G: VarSet> Serialize for State<G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        // A reader checks the mark against the parts, which may have lost the variable that failed.
        let is_hidden = self.unsatisfiable && !self.free.intersects(&self.ground());
        let state = if is_hidden {
            &Self::bottom(self.variables.clone())
        } else {
            self
        };
        let stored = StoredState {
            version: VERSION,
            variables: state.variables.iter().collect(),
            sharing: state.sharing.clone(),
            free: state.free.iter().collect(),
            linear: state.linear.iter().collect(),
            unsatisfiable: self.is_unsatisfiable(),
        };
        stored.serialize(serializer)
    }
}

impl<'de, G: VarSet> Deserialize<'de> for State<G> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredState::deserialize(deserializer)?;
        let unsatisfiable = stored.unsatisfiable;
        let state: Self = stored.into_state().map_err(D::Error::custom)?;
        if unsatisfiable != state.is_unsatisfiable() {
            return Err(D::Error::custom(
                "the state is marked unsatisfiable, but is not",
            ));
        }
        Ok(state)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Product", deny_unknown_fields, bound = "")]
struct StoredProduct<G: VarSet> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    state: State<G>,
    formula: Pos,
}

impl<G: VarSet> Serialize for Product<G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredProduct {
            version: VERSION,
            state: self.state().clone(),
            formula: self.formula().clone(),
        }
        .serialize(serializer)
    }
}

impl<'de, G: VarSet> Deserialize<'de> for Product<G> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredProduct::deserialize(deserializer)?;
        Self::new(stored.state, stored.formula).map_err(D::Error::custom)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Pattern", deny_unknown_fields)]
struct StoredPattern<D> {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    arguments: D,
}

impl<G: VarSet, D: Domain<G> + Serialize> Serialize for Pattern<G, D> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        StoredPattern {
            version: VERSION,
            arguments: self.by_position(),
        }
        .serialize(serializer)
    }
}

impl<'de, G: VarSet, T: Domain<G> + Deserialize<'de>> Deserialize<'de> for Pattern<G, T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let arguments: T = StoredPattern::deserialize(deserializer)?.arguments;
        let positions = arguments.declared();
        match (0..positions.len()).find(|&position| !positions.contains(position)) {
            Some(gap) => Err(D::Error::custom(format_args!(
                "the pattern lacks position {gap}"
            ))),
            None => Ok(Self::new(arguments)),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename = "Config", deny_unknown_fields)]
struct StoredConfig {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    operator: Operator,
    budget: usize,
    pos_budget: Option<usize>,
}

impl Serialize for Config {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let pos_budget = self.pos_budget();
        StoredConfig {
            version: VERSION,
            operator: self.operator(),
            budget: self.budget(),
            pos_budget: (pos_budget != PosBudget::UNLIMITED).then_some(pos_budget.variables()),
        }
        .serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Config {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = StoredConfig::deserialize(deserializer)?;
        let pos_budget = stored
            .pos_budget
            .map_or(PosBudget::UNLIMITED, PosBudget::new);
        Ok(Self::new(stored.operator)
            .with_budget(stored.budget)
            .with_pos_budget(pos_budget))
    }
}

impl Serialize for Operator {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

impl<'de> Deserialize<'de> for Operator {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(D::Error::custom)
    }
}
