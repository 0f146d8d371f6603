//! A bound on a search that takes many operations on diagrams.

use crate::Error;
use crate::connectives::Connective;
use crate::diagram::{Diagram, MAX_STEPS};

/// The steps that a search has taken.
#[derive(Default)]
pub(crate) struct Effort(usize);

impl Effort {
    pub fn spend(&mut self, steps: usize) -> Result<(), Error> {
        self.0 += steps;
        if self.0 > 8 * MAX_STEPS {
            return Err(Error::TooComplex);
        }
        Ok(())
    }

    pub fn combine(
        &mut self,
        f: &Diagram,
        connective: Connective,
        g: &Diagram,
    ) -> Result<Diagram, Error> {
        let result = f.combine(g, connective)?;
        // A node that is built costs about as much as sixteen that are only read.
        self.spend(16 * (f.size() + g.size() + result.size()))?;
        Ok(result)
    }

    /// Whether no model of `function` has all of `literals`.
    pub fn excludes(
        &mut self,
        function: &Diagram,
        literals: impl Iterator<Item = Literal>,
    ) -> Result<bool, Error> {
        self.spend(function.size())?;
        let mut values = vec![None; function.width()];
        for (position, value) in literals {
            values[position] = Some(value);
        }
        let mut has_model = vec![false, true];
        for node in function.decisions() {
            has_model.push(match values[node.position] {
                Some(true) => has_model[node.high],
                Some(false) => has_model[node.low],
                None => has_model[node.low] || has_model[node.high],
            });
        }
        Ok(!has_model[function.root()])
    }

    /// Drops the literals without which `function` still excludes `cube`. After an error it
    /// excludes `cube` all the same.
    pub fn minimise(&mut self, function: &Diagram, cube: &mut Vec<Literal>) -> Result<(), Error> {
        for index in (0..cube.len()).rev() {
            let others = cube[..index].iter().chain(&cube[index + 1..]);
            if self.excludes(function, others.copied())? {
                cube.remove(index);
            }
        }
        Ok(())
    }
}

/// A position and a value for it.
pub(crate) type Literal = (usize, bool);
