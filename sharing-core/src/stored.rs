//! The stored form, which is the same for both representations.
//!
//! A set of variables is a list of numbers. A sharing set is
//! `{"version": 1, "groups": [[0, 1], [1]], "cliques": []}`.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Narrow, Packed, Sharing, VarSet, Wide};

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Sharing", deny_unknown_fields)]
struct Stored {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    groups: Vec<Vec<usize>>,
    cliques: Vec<Vec<usize>>,
}

/// Refuses another version before its other fields can be misread.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the sharing set has version {other}, and only version {VERSION} is known"
        ))),
    }
}

impl<G: VarSet> Serialize for Sharing<G> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let lists = |sets: &[G]| sets.iter().map(|set| set.iter().collect()).collect();
        Stored {
            version: VERSION,
            groups: lists(&self.groups),
            cliques: lists(&self.cliques),
        }
        .serialize(serializer)
    }
}

impl<'de, G: VarSet> Deserialize<'de> for Sharing<G> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        let sets = |lists: Vec<Vec<usize>>| {
            lists
                .into_iter()
                .map(G::from_variables)
                .collect::<Result<Vec<G>, _>>()
                .map_err(D::Error::custom)
        };
        Ok(Self::new(sets(stored.groups)?, sets(stored.cliques)?))
    }
}

macro_rules! stored_as_list {
    ($set:ty $(, $words:ident)?) => {
        impl<$(const $words: usize)?> Serialize for $set {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                // Some formats need the length first.
                Vec::from_iter(self.iter()).serialize(serializer)
            }
        }

        impl<'de $(, const $words: usize)?> Deserialize<'de> for $set {
            fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                Self::from_variables(Vec::<usize>::deserialize(deserializer)?)
                    .map_err(D::Error::custom)
            }
        }
    };
}

stored_as_list!(Narrow);
stored_as_list!(Packed<WORDS>, WORDS);
stored_as_list!(Wide);
