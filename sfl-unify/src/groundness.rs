//! The Pos half of the product, within a bound on its size.

use smallvec::SmallVec;

use crate::{Error, Outcome, Pos, VarSet};

/// The most variables that a formula may relate, apart from the ground ones. What would pass it
/// is left out of the formula, which is a widening.
///
/// [`Product`](crate::Product) is built on these steps. They are public for an analyser that gives
/// it further operations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PosBudget(usize);

impl PosBudget {
    /// No bound but those of [`pos_bdd`].
    pub const UNLIMITED: Self = Self(usize::MAX);

    /// A bound of this many variables.
    pub const fn new(variables: usize) -> Self {
        Self(variables)
    }

    /// The bound.
    pub const fn variables(self) -> usize {
        self.0
    }

    /// Disjoins `other`. Past the bound, both forget their last variables first.
    pub(crate) fn disjoin(self, formula: &mut Pos, other: &Pos) -> Result<Outcome, pos_bdd::Error> {
        let mut related: SmallVec<[usize; 16]> = formula.support().chain(other.support()).collect();
        related.retain(|variable| !(formula.is_ground(*variable) && other.is_ground(*variable)));
        related.sort_unstable();
        related.dedup();
        let mut theirs = other.clone();
        for &variable in related.iter().skip(self.0) {
            formula.project_out(variable);
            theirs.project_out(variable);
        }
        *formula = formula.or(&theirs)?;
        Ok(Outcome::widened_if(
            related.len() > self.0 && formula.open_len() > 0,
        ))
    }

    /// Conjoins `other`, or else only its ground variables.
    #[inline]
    pub fn conjoin(self, formula: &mut Pos, other: &Pos) -> Outcome {
        if other.is_true() {
            return Outcome::EXACT;
        }
        let is_new = |variable: &usize| formula.open().all(|own| own != *variable);
        let fits = formula.open_len() + other.open_len() <= self.0
            || formula.open_len() + other.open().filter(is_new).count() <= self.0;
        if fits && formula.and_with(other).is_ok() {
            return Outcome::EXACT;
        }
        formula.assume_all_ground(other.ground());
        Outcome::WIDENED
    }

    /// Conjoins ⋀`left` ↔ ⋀`right`: the equation between terms with these variables.
    #[inline]
    pub fn relate<G: VarSet>(self, formula: &mut Pos, left: &G, right: &G) -> Outcome {
        let both = left.union(right);
        if left.is_empty() || right.is_empty() {
            formula.assume_all_ground(both.iter());
            Outcome::EXACT
        } else if self == Self::UNLIMITED {
            Outcome::widened_if(formula.and_iff(left.iter(), right.iter()).is_err())
        } else if both.len() <= self.0
            && let Ok(equation) = Pos::iff(left.iter(), right.iter())
        {
            self.conjoin(formula, &equation)
        } else {
            Outcome::WIDENED
        }
    }

    /// f′ and Y of Theorem 5.2: the formula after the equations, each given as the variables of
    /// its sides, and the variables that it makes ground.
    #[inline]
    pub fn look_ahead<G: VarSet>(
        self,
        before: &Pos,
        equations: impl IntoIterator<Item = (G, G)>,
    ) -> Result<(Pos, G, Outcome), Error> {
        let (mut after, mut outcome) = (before.clone(), Outcome::EXACT);
        for (left, right) in equations {
            outcome |= self.relate(&mut after, &left, &right);
        }
        let ground = G::from_variables(after.ground())?;
        Ok((after, ground, outcome))
    }
}
