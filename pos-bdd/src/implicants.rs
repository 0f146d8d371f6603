//! The sets of variables whose groundness is enough for a formula.

use crate::connectives::Connective::{And, Implies};
use crate::diagram::{Diagram, FALSE, TRUE, Width};
use crate::effort::Effort;
use crate::{Error, Pos};

impl Pos {
    /// The minimal sets of variables whose conjunction entails the formula. Of a demand, these are
    /// the safe modes: a call meets it if all the arguments of one set are ground.
    ///
    /// Each set ascends, and the sets come in the order of a dictionary. There is at least one.
    /// There may be exponentially many, so they are made one at a time.
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// let demand = Pos::parse("A & (B | C) & (D -> C | E)", &mut Vec::new())?;
    /// assert!(demand.implicants()?.eq([vec![0, 1, 4], vec![0, 2]]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::TooComplex`] if they take millions of steps. [`Pos::ground_implicant`] never fails.
    pub fn implicants(&self) -> Result<impl Iterator<Item = Vec<usize>> + use<>, Error> {
        let minimal = minimal_sufficient(&self.diagram())?;
        let (ground, open) = (Vec::from_iter(self.ground()), Vec::from_iter(self.open()));
        // No minimal set lies in another, so each path decides every position.
        let mut pending = vec![(minimal.root(), ground.len())];
        let mut chosen = ground;
        Ok(std::iter::from_fn(move || {
            let (mut link, length) = pending.pop()?;
            chosen.truncate(length);
            while link != TRUE {
                let node = minimal.node(link);
                if node.high == FALSE {
                    link = node.low;
                    continue;
                }
                if node.low != FALSE {
                    pending.push((node.low, chosen.len()));
                }
                chosen.push(open[node.position]);
                link = node.high;
            }
            let mut implicant = chosen.clone();
            implicant.sort_unstable();
            Some(implicant)
        }))
    }

    /// A conjunction of variables that entails the formula: a stronger formula, on which
    /// operations are cheap. It is to a demand what [`Pos::ground_part`] is to a fact.
    ///
    /// It is one of the [implicants](Pos::implicants), or a superset of one if that would take
    /// millions of steps.
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// let demand = Pos::var(0).or(&Pos::var(1))?;
    /// assert_eq!(demand.ground_implicant(), Pos::var(0));
    /// assert!(demand.ground_part().is_true()); // which would call every call safe
    /// # Ok::<(), pos_bdd::Error>(())
    /// ```
    #[must_use]
    pub fn ground_implicant(&self) -> Self {
        if self.is_conjunction() {
            return self.clone();
        }
        let body = self.diagram();
        let (mut cube, mut link) = (Vec::new(), body.root());
        while link != TRUE {
            let node = body.node(link);
            cube.push((node.position, true));
            link = node.high;
        }
        // If this runs out of steps, the conjunction is longer than it need be, but still right.
        let _ = Effort::default().minimise(&body.not(), &mut cube);
        let open = Vec::from_iter(self.open());
        let chosen = cube.into_iter().map(|(position, _)| open[position]);
        Self::all(self.ground().chain(chosen))
    }
}

/// The function whose models are the minimal sets of positions that make `body` true, whatever
/// the other positions are.
fn minimal_sufficient(body: &Diagram) -> Result<Diagram, Error> {
    let (mut effort, positions) = (Effort::default(), 0..body.width());
    let mut sufficient = body.clone();
    for position in positions.clone() {
        sufficient = effort.combine(&sufficient, And, &sufficient.restrict(position, true))?;
    }
    let mut minimal = sufficient.clone();
    for position in positions.rev() {
        let chosen = Diagram::all(Width::known(body.width()), [position]);
        let needed = sufficient.restrict(position, false).not();
        let not_spare = chosen.combine(&needed, Implies)?;
        minimal = effort.combine(&minimal, And, &not_spare)?;
    }
    Ok(minimal)
}
