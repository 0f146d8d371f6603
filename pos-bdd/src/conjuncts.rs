//! A formula as a short conjunction of implications and equivalences, for printing.

use crate::connectives::Connective;
use crate::diagram::{Diagram, FALSE, TRUE, Width};
use crate::effort::{Effort, Literal};
use crate::{Error, Pos};

/// A consequence of a formula, over the positions of its open variables.
pub(crate) enum Conjunct {
    /// If all of `premises` hold, so does one of `conclusions`, of which there is at least one.
    Implication {
        premises: Vec<usize>,
        conclusions: Vec<usize>,
    },
    /// `defined` holds exactly if all of `parts` do.
    Equivalence { defined: usize, parts: Vec<usize> },
}

/// Consequences of the formula's body, and whether together they say all that it does. They do
/// not if that takes too many: a chain of n equivalences needs exponentially many.
pub(crate) fn conjuncts(formula: &Pos) -> (Vec<Conjunct>, Result<(), Error>) {
    let mut search = Search {
        body: &formula.diagram(),
        width: Width::known(formula.open.len()),
        effort: Effort::default(),
        found: Vec::new(),
    };
    let outcome = search.cover();
    if outcome.is_ok() {
        // If this runs out of steps, the conjunction is longer than it need be, but still right.
        let _ = search.drop_redundant();
    }
    let conjuncts = search.found.into_iter().map(|(conjunct, _)| conjunct);
    (conjuncts.collect(), outcome)
}

struct Search<'a> {
    body: &'a Diagram,
    width: Width,
    effort: Effort,
    found: Vec<(Conjunct, Diagram)>,
}

impl Search<'_> {
    /// Adds conjuncts until each assignment that falsifies the body falsifies one of them.
    fn cover(&mut self) -> Result<(), Error> {
        let mut uncovered = self.body.not();
        while uncovered.root() != FALSE {
            let mut cube = some_path(&uncovered);
            self.effort.minimise(self.body, &mut cube)?;
            let (conjunct, diagram) = self.ruling_out(&cube)?;
            uncovered = self.effort.combine(&uncovered, Connective::And, &diagram)?;
            self.found.push((conjunct, diagram));
        }
        Ok(())
    }

    /// The negation of `cube`, strengthened to an equivalence where the body entails that.
    fn ruling_out(&mut self, cube: &[Literal]) -> Result<(Conjunct, Diagram), Error> {
        let having = |wanted| Vec::from_iter(cube.iter().filter(|l| l.1 == wanted).map(|l| l.0));
        let (premises, conclusions) = (having(true), having(false));
        if let [defined] = conclusions[..] {
            let mut converse = true;
            for &premise in &premises {
                let counterexample = [(defined, true), (premise, false)].into_iter();
                converse = converse && self.effort.excludes(self.body, counterexample)?;
            }
            if converse {
                let left = Diagram::all(self.width, [defined]);
                let right = Diagram::all(self.width, premises.iter().copied());
                let diagram = self.effort.combine(&left, Connective::Equiv, &right)?;
                let parts = premises;
                return Ok((Conjunct::Equivalence { defined, parts }, diagram));
            }
        }
        let diagram = Diagram::cube(self.width, cube.iter().copied()).not();
        let conjunct = Conjunct::Implication {
            premises,
            conclusions,
        };
        Ok((conjunct, diagram))
    }

    /// Drops each conjunct that follows from the others, trying the implications first.
    fn drop_redundant(&mut self) -> Result<(), Error> {
        (self.found).sort_by_key(|(conjunct, _)| matches!(conjunct, Conjunct::Equivalence { .. }));
        let diagrams = Vec::from_iter(self.found.iter().map(|(_, diagram)| diagram.clone()));
        let truth = Diagram::all(self.width, []);
        let (mut later, mut suffixes) = (truth.clone(), Vec::new());
        for diagram in diagrams.iter().rev() {
            let longer = self.effort.combine(&later, Connective::And, diagram)?;
            suffixes.push(std::mem::replace(&mut later, longer));
        }
        let (mut earlier, mut index) = (truth, 0);
        for (diagram, later) in diagrams.iter().zip(suffixes.iter().rev()) {
            let others = self.effort.combine(&earlier, Connective::And, later)?;
            if self
                .effort
                .combine(&others, Connective::And, &diagram.not())?
                .root()
                == FALSE
            {
                self.found.remove(index);
            } else {
                earlier = self.effort.combine(&earlier, Connective::And, diagram)?;
                index += 1;
            }
        }
        Ok(())
    }
}

/// The decisions on a path to true, in a diagram that has one.
fn some_path(diagram: &Diagram) -> Vec<Literal> {
    let (mut path, mut link) = (Vec::new(), diagram.root());
    while link != TRUE {
        let node = diagram.node(link);
        let value = node.low == FALSE;
        path.push((node.position, value));
        link = if value { node.high } else { node.low };
    }
    path
}
