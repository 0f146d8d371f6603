//! The stored form, which is the same for both representations, and is checked when it is read.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Error, Operator, Pos, Product, Sharing, State, VarSet};

const VERSION: u32 = 1;

/// Refuses another version before its other fields can be misread.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the state has version {other}, and only version {VERSION} is known"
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
        build(variables?, self.sharing, free?, linear?)
    }
}

impl<G: VarSet> Serialize for State<G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let stored = StoredState {
            version: VERSION,
            variables: self.variables.iter().collect(),
            sharing: self.sharing.clone(),
            free: self.free.iter().collect(),
            linear: self.linear.iter().collect(),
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
