//! Sharing × Pos.

use std::fmt::{self, Display, Formatter};

use crate::notation::Show;
use crate::{Config, Error, Kind, Outcome, Pos, Side, State, VarSet};

/// A [`State`] and a groundness formula over its variables, each of which sharpens the other.
///
/// The state has no group that the formula rules out, unless a clique is too large to spell out,
/// and the formula entails the state's ground variables. A formula that would pass a limit of
/// [`pos_bdd`] is weakened, which counts as a widening.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Product<G: VarSet> {
    state: State<G>,
    formula: Pos,
}

impl<G: VarSet> Product<G> {
    /// Both descriptions together.
    ///
    /// # Errors
    /// If the formula has a variable that the state has not.
    pub fn new(state: State<G>, formula: Pos) -> Result<Self, Error> {
        let mut product = Self { state, formula };
        product.reduce(&Config::default())?;
        Ok(product)
    }

    /// The sharing, freeness and linearity.
    pub fn state(&self) -> &State<G> {
        &self.state
    }

    /// The groundness formula.
    pub fn formula(&self) -> &Pos {
        &self.formula
    }

    /// Adds a variable that shares with no other.
    pub fn declare(&mut self, variable: usize, kind: Kind) -> Result<(), Error> {
        self.state.declare(variable, kind)?;
        if kind == Kind::Ground {
            self.formula.assume_ground(variable);
        }
        Ok(())
    }

    /// Solves the equations, with early pruning.
    pub fn unify_all(
        &mut self,
        equations: &[(Side<G>, Side<G>)],
        config: &Config,
    ) -> Result<Outcome, Error> {
        let outcome = self
            .state
            .unify_all_pruned(equations, &mut self.formula, config)?;
        Ok(outcome | self.reduce(config)?)
    }

    /// Takes in the success of a call, as [`State::apply_success`] does.
    pub fn apply_success(&mut self, success: &Self, config: &Config) -> Result<Outcome, Error> {
        let mut outcome = self.state.apply_success(&success.state, config)?;
        outcome |= Outcome::widened_if(self.formula.and_with(&success.formula).is_err());
        Ok(outcome | self.reduce(config)?)
    }

    /// Forgets the variables.
    pub fn project_out(&mut self, variables: &G) -> Result<(), Error> {
        self.state.project_out(variables)?;
        self.formula
            .retain(|variable| !variables.contains(variable));
        Ok(())
    }

    /// Becomes an upper bound with a product over the same variables.
    pub fn join(&mut self, other: &Self, config: &Config) -> Result<Outcome, Error> {
        let outcome = self.state.join(&other.state, config)?;
        let either = self.formula.or(&other.formula);
        let outcome = outcome | Outcome::widened_if(either.is_err());
        self.formula = either.unwrap_or_else(|_| Pos::all(self.state.ground().iter()));
        Ok(outcome)
    }

    /// Whether each part of `other` describes all that this product's part does.
    pub fn le(&self, other: &Self) -> bool {
        self.state.le(&other.state) && self.formula.entails(&other.formula)
    }

    /// Shows the product as `⟨S, F, L⟩ with f`, under the given names.
    pub fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        Show(move |f: &mut Formatter<'_>| {
            write!(
                f,
                "{} with {}",
                self.state.named(&name),
                self.formula.display(&name)
            )
        })
    }

    /// Lets each part take in what the other knows. A ground variable is in no group, so telling
    /// the formula of it rules out no further group.
    fn reduce(&mut self, config: &Config) -> Result<Outcome, Error> {
        let outcome = self
            .state
            .prune_within(&self.formula, &G::default(), config)?;
        self.formula.assume_all_ground(self.state.ground().iter());
        Ok(outcome)
    }
}

impl<G: VarSet> Display for Product<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.named(|variable| format!("x{variable}")).fmt(f)
    }
}

impl<G: VarSet> fmt::Debug for Product<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{self} over {:?}", self.state.variables())
    }
}
