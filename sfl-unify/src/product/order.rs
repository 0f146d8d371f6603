//! The lattice of products over one set of variables.

use crate::lattice::keep_common_ground;
use crate::{Change, Config, Error, Lattice, Outcome, Product, State, VarSet};

impl<G: VarSet> Product<G> {
    /// As [`State::is_unsatisfiable`].
    pub fn is_unsatisfiable(&self) -> bool {
        self.state.is_unsatisfiable()
    }

    /// Whether each part of `other` describes all that this product's part does.
    pub fn le(&self, other: &Self) -> bool {
        self.state.le(&other.state)
            && (self.is_unsatisfiable() || self.formula.entails(&other.formula))
    }

    /// Becomes the greatest lower bound with a product over the same variables.
    ///
    /// # Errors
    /// Also if the formula would pass a limit of [`pos_bdd`].
    pub fn meet(&mut self, other: &Self, config: &Config) -> Result<Outcome, Error> {
        let mut state = self.state.clone();
        state.meet(&other.state)?;
        let formula = self.formula.and(&other.formula)?;
        let outcome;
        (*self, outcome) = Self::reduced(state, formula, Outcome::EXACT, config)?;
        Ok(outcome)
    }

    /// As [`State::widen`]. The formula also forgets the last variables that pass its budget.
    pub fn widen(&mut self, config: &Config) -> Outcome {
        self.state.widen(config) | config.pos_budget().confine(&mut self.formula)
    }
}

impl<G: VarSet> Lattice for Product<G> {
    fn to_bottom(&self) -> Self {
        State::bottom(self.state.variables().clone()).into()
    }

    fn is_bottom(&self) -> bool {
        self.is_unsatisfiable()
    }

    fn leq(&self, other: &Self) -> bool {
        self.le(other)
    }

    fn join_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error> {
        Change::unless(other.le(self), || self.join(other, config))
    }

    fn meet_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error> {
        Change::unless(self.leq(other), || self.meet(other, config))
    }

    fn widen_with(&mut self, next: &Self, config: &Config) -> Result<Change, Error> {
        if self.is_unsatisfiable() {
            return self.join_with(next, config);
        }
        Change::unless(next.le(self), || {
            let mut outcome = self.state.widen_with(&next.state, config)?.outcome();
            if !next.formula.entails(&self.formula) {
                outcome |= keep_common_ground(&mut self.formula, &next.formula);
            }
            Ok(outcome)
        })
    }
}
