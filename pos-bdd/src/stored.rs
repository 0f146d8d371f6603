//! The stored form of a formula, which says nothing of tables or of the BDD library.

use serde::de::Error as _;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::Pos;
use crate::diagram::{Builder, FALSE, TRUE, Width};
use crate::variables::Variables;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
#[serde(rename = "Pos", deny_unknown_fields)]
struct Stored {
    #[serde(deserialize_with = "known_version")]
    version: u32,
    ground: Vec<usize>,
    nodes: Vec<(usize, usize, usize)>,
}

/// Refuses another version before its other fields can be misread.
fn known_version<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    match u32::deserialize(deserializer)? {
        VERSION => Ok(VERSION),
        other => Err(D::Error::custom(format_args!(
            "the formula has version {other}, and only version {VERSION} is known"
        ))),
    }
}

/// Stores `{"version": 1, "ground": [...], "nodes": [[variable, low, high], ...]}`: the conjunction
/// of the ground variables and a decision diagram.
///
/// `low` and `high` are the nodes for the variable being false and true. 0 is false, 1 is true, and
/// the listed nodes count from 2. A node points only to earlier nodes with greater variables, and
/// the last is the root. Equal formulas are stored alike.
impl Serialize for Pos {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let open = Vec::from_iter(self.open());
        let diagram = self.diagram_over(&self.open, Width::known(open.len()));
        let nodes = diagram.decisions();
        let stored = Stored {
            version: VERSION,
            ground: self.ground().collect(),
            nodes: nodes.map(|n| (open[n.position], n.low, n.high)).collect(),
        };
        stored.serialize(serializer)
    }
}

/// Refuses an unknown version, a malformed diagram, and a function that is not positive.
impl<'de> Deserialize<'de> for Pos {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let stored = Stored::deserialize(deserializer)?;
        stored.formula().map_err(D::Error::custom)
    }
}

impl Stored {
    fn formula(self) -> Result<Pos, String> {
        let variables: Variables = self.nodes.iter().map(|node| node.0).collect();
        let width = Width::new(variables.len()).map_err(|error| error.to_string())?;
        let mut builder = Builder::new(width);
        let mut built = vec![FALSE, TRUE];
        for &(variable, low, high) in &self.nodes {
            let link = built.len();
            for child in [low, high].into_iter().filter(|&child| child > TRUE) {
                if child >= link {
                    return Err(format!(
                        "node {link} points to {child}, which is not earlier"
                    ));
                }
                if self.nodes[child - 2].0 <= variable {
                    return Err(format!(
                        "node {link} points to {child}, whose variable is not greater"
                    ));
                }
            }
            built.push(builder.node(variables.rank(variable), built[low], built[high]));
        }
        let diagram = builder.finish(built[built.len() - 1]);
        if !diagram.evaluate(|_| true) {
            return Err("the formula is not positive: it fails when all is ground".to_owned());
        }
        // Nodes that the root does not reach must not count towards the variables' roles.
        let diagram = diagram.relabel(width, &Vec::from_iter((0..variables.len()).map(Some)));
        let mut formula = Pos::from_diagram(&Variables::default(), &variables, &diagram);
        formula.assume_all_ground(self.ground);
        Ok(formula)
    }
}
