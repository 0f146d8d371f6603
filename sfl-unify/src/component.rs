//! What a product needs of its sharing half.

use crate::{Config, Error, Outcome, Pos, Side, State, VarSet};

/// What stands beside Pos in a [`Product`](crate::Product): a [`State`], or an analyser's own domain.
pub trait Component<G: VarSet> {
    /// Why a step cannot be taken.
    type Error: From<Error>;

    /// As [`State::ground`]. Where nothing is described, every variable may count as ground.
    fn ground(&self) -> G;

    /// As [`State::prune_within`].
    fn prune(
        &mut self,
        formula: &Pos,
        ground_after: &G,
        config: &Config,
    ) -> Result<Outcome, Self::Error>;

    /// As [`State::unify`].
    fn unify(&mut self, s: &Side<G>, t: &Side<G>, config: &Config) -> Result<Outcome, Self::Error>;

    /// As [`State::project_out`].
    fn project_out(&mut self, variables: &G) -> Result<(), Self::Error>;

    /// As [`State::join`].
    fn join(&mut self, other: &Self, config: &Config) -> Result<Outcome, Self::Error>;
}

impl<G: VarSet> Component<G> for State<G> {
    type Error = Error;

    fn ground(&self) -> G {
        if self.is_unsatisfiable() {
            self.variables().clone()
        } else {
            self.ground()
        }
    }

    fn prune(
        &mut self,
        formula: &Pos,
        ground_after: &G,
        config: &Config,
    ) -> Result<Outcome, Error> {
        self.prune_within(formula, ground_after, config)
    }

    fn unify(&mut self, s: &Side<G>, t: &Side<G>, config: &Config) -> Result<Outcome, Error> {
        self.unify(s, t, config)
    }

    fn project_out(&mut self, variables: &G) -> Result<(), Error> {
        self.project_out(variables)
    }

    fn join(&mut self, other: &Self, config: &Config) -> Result<Outcome, Error> {
        self.join(other, config)
    }
}
