//! The Pos half of the product, within a bound on its size.

use smallvec::SmallVec;

use crate::{Error, Link, Outcome, Pos, Side, VarSet};

type Conjunction = SmallVec<[usize; 8]>;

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
        // The formula of bottom has all the variables ground, and must cost the other nothing.
        let is_least = |least: &Pos, other: &Pos| other.support().all(|v| least.is_ground(v));
        if is_least(other, formula) {
            return Ok(Outcome::EXACT);
        }
        if is_least(formula, other) {
            formula.clone_from(other);
            return Ok(Outcome::EXACT);
        }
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

    /// Forgets the last variables that pass the bound.
    pub(crate) fn confine(self, formula: &mut Pos) -> Outcome {
        let excess = Vec::from_iter(formula.open().skip(self.0));
        formula.retain(|variable| excess.binary_search(&variable).is_err());
        Outcome::widened_if(!excess.is_empty())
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

    /// As [`Pos::substitute`]. A variable whose term would pass the bound is forgotten first.
    #[inline]
    pub fn substitute<T: IntoIterator<Item = usize>>(
        self,
        formula: &mut Pos,
        terms: impl Fn(usize) -> T,
    ) -> Outcome {
        let (mut room, mut outcome) = (self.0, Outcome::EXACT);
        for variable in formula.open().collect::<SmallVec<[usize; 16]>>() {
            if let Some(left) = room.checked_sub(terms(variable).into_iter().count()) {
                room = left;
            } else {
                formula.project_out(variable);
                outcome = Outcome::WIDENED;
            }
        }
        *formula = formula.substitute(&terms).unwrap_or_else(|_| {
            outcome = Outcome::WIDENED;
            Pos::all(formula.ground().flat_map(&terms))
        });
        outcome
    }

    /// Puts the conjunction of `parts` in place of `variable`.
    #[inline]
    pub fn replace<G: VarSet>(self, formula: &mut Pos, variable: usize, parts: &G) -> Outcome {
        if formula.support().all(|other| other != variable) {
            return Outcome::EXACT;
        }
        self.substitute(formula, |other| match other == variable {
            true => parts.iter().collect(),
            false => Conjunction::from_slice(&[other]),
        })
    }

    /// As [`Pos::image`], or else only which of the terms are ground.
    #[inline]
    pub fn image<G: VarSet>(self, formula: &Pos, terms: &[Side<G>]) -> (Pos, Outcome) {
        let ground = Pos::all(ground_positions(formula, terms));
        if formula.is_true() && are_disjoint(terms) {
            return (ground, Outcome::EXACT);
        }
        if terms.len() - ground.ground().count() <= self.0
            && let Ok(image) = formula.image(terms.iter().map(|term| term.vars().iter()))
        {
            return (image, Outcome::EXACT);
        }
        (ground, Outcome::WIDENED)
    }

    /// The formula's half of [`Product::return_from_call`](crate::Product::return_from_call).
    #[inline]
    pub fn return_from_call<G: VarSet>(
        self,
        formula: &mut Pos,
        success: &Pos,
        links: &[Link<G>],
        drop: &G,
    ) -> Outcome {
        // The success may use the name of a dropped variable. So that is replaced by what its first
        // link makes of it, or else stands past all other variables until the end.
        let first_link = |variable: usize| {
            let at = (links.iter()).position(|link| link.before.as_variable() == Some(variable));
            at.filter(|_| drop.contains(variable))
        };
        let term = |variable: usize| match first_link(variable) {
            Some(at) => links[at].after.vars().iter().collect(),
            None if drop.contains(variable) => Conjunction::from_slice(&[G::CAPACITY + variable]),
            None => Conjunction::from_slice(&[variable]),
        };
        let mut outcome = Outcome::EXACT;
        if formula.support().any(|variable| drop.contains(variable)) {
            outcome = self.substitute(formula, term);
        }
        outcome |= self.conjoin(formula, success);
        for (at, link) in links.iter().enumerate() {
            if link.before.as_variable().and_then(first_link) != Some(at) {
                let before: Conjunction = link.before.vars().iter().flat_map(term).collect();
                outcome |= self.equate(formula, &before, link.after.vars());
            }
        }
        if formula.support().any(|variable| variable >= G::CAPACITY) {
            formula.retain(|variable| variable < G::CAPACITY);
        }
        outcome
    }

    /// As [`relate`](Self::relate), where `left` may have variables that `G` cannot hold.
    #[inline]
    fn equate<G: VarSet>(self, formula: &mut Pos, left: &[usize], right: &G) -> Outcome {
        match G::from_variables(left.iter().copied()) {
            Ok(left) => self.relate(formula, &left, right),
            Err(_) => match Pos::iff(left.iter().copied(), right.iter()) {
                Ok(equation) => self.conjoin(formula, &equation),
                Err(_) => Outcome::WIDENED,
            },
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

/// The positions of the terms that the formula makes ground.
#[inline]
pub(crate) fn ground_positions<G: VarSet>(
    formula: &Pos,
    terms: &[Side<G>],
) -> impl Iterator<Item = usize> {
    (0..terms.len()).filter(|&at| terms[at].vars().iter().all(|v| formula.is_ground(v)))
}

#[inline]
fn are_disjoint<G: VarSet>(terms: &[Side<G>]) -> bool {
    let mut seen = G::default();
    terms.iter().all(|term| {
        let is_new = !seen.intersects(term.vars());
        seen.union_with(term.vars());
        is_new
    })
}
