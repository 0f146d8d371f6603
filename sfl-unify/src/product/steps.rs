//! The methods of a state, on a product. Each takes the state's step, which checks the arguments,
//! and then the formula's. Where a `Config` is given, the parts then inform each other.

use crate::{Config, Error, Kind, Link, Outcome, Pos, Product, Side, State, VarSet};

impl<G: VarSet> Product<G> {
    /// Adds a variable that shares with no other.
    pub fn declare(&mut self, variable: usize, kind: Kind) -> Result<(), Error> {
        self.state.declare(variable, kind)?;
        self.tell_formula();
        Ok(())
    }

    /// As [`State::declare_clique`].
    pub fn declare_clique(&mut self, variables: &G) -> Result<(), Error> {
        self.state.declare_clique(variables)?;
        self.tell_formula();
        Ok(())
    }

    /// As [`State::adjoin`].
    pub fn adjoin(&mut self, other: &Self, config: &Config) -> Result<Outcome, Error> {
        other.require_formula()?;
        self.step(config, |state, formula| {
            state.adjoin(&other.state)?;
            Ok(config.pos_budget().conjoin(formula, &other.formula))
        })
    }

    /// As [`State::declare_part`].
    pub fn declare_part(
        &mut self,
        variable: usize,
        whole: &Side<G>,
        config: &Config,
    ) -> Result<Outcome, Error> {
        let with_part = whole.vars().union(&G::singleton(variable)?);
        self.step(config, |state, formula| {
            let outcome = state.declare_part(variable, whole, config)?;
            Ok(outcome
                | config
                    .pos_budget()
                    .relate(formula, whole.vars(), &with_part))
        })
    }

    /// As [`State::declare_alike`].
    pub fn declare_alike(
        &mut self,
        variable: usize,
        whole: &Side<G>,
        config: &Config,
    ) -> Result<Outcome, Error> {
        let new = G::singleton(variable)?;
        self.step(config, |state, formula| {
            let outcome = state.declare_alike(variable, whole)?;
            Ok(outcome | config.pos_budget().relate(formula, &new, whole.vars()))
        })
    }

    /// Solves the equations, with early pruning.
    pub fn unify_all(
        &mut self,
        equations: &[(Side<G>, Side<G>)],
        config: &Config,
    ) -> Result<Outcome, Error> {
        self.state.require_equations(equations)?;
        let variables = (equations.iter()).map(|(s, t)| (s.vars().clone(), t.vars().clone()));
        let (ground, mut outcome) = self.ground_after(variables, config)?;
        outcome |= self.prune_early(&ground, config)?;
        for (s, t) in equations {
            outcome |= self.unify(s, t, config)?;
        }
        Ok(outcome | self.reduce(config)?)
    }

    /// As [`State::split`].
    pub fn split(
        &mut self,
        variable: usize,
        parts: &G,
        bound: bool,
        config: &Config,
    ) -> Result<Outcome, Error> {
        self.step(config, |state, formula| {
            let outcome = state.split(variable, parts, bound, config)?;
            Ok(outcome | config.pos_budget().replace(formula, variable, parts))
        })
    }

    /// As [`State::make_ground`].
    pub fn make_ground(&mut self, variables: &G, config: &Config) -> Result<Outcome, Error> {
        self.step(config, |state, _| {
            state.make_ground(variables).map(|()| Outcome::EXACT)
        })
    }

    /// As [`State::instantiate`]. A formula holds of all instances, so it stays.
    pub fn instantiate(
        &mut self,
        variables: &G,
        linear: bool,
        config: &Config,
    ) -> Result<Outcome, Error> {
        self.step(config, |state, _| {
            state.instantiate(variables, linear, config)
        })
    }

    /// As [`State::assume_ground`].
    pub fn assume_ground(&mut self, variables: &G, config: &Config) -> Result<Outcome, Error> {
        self.step(config, |state, _| {
            state.assume_ground(variables).map(|()| Outcome::EXACT)
        })
    }

    /// As [`State::trim`]: takes in a formula that holds already, and of all instances.
    pub fn trim(&mut self, holds: &Pos, config: &Config) -> Result<Outcome, Error> {
        self.step(config, |state, formula| {
            let outcome = state.prune_within(holds, &G::default(), config)?;
            Ok(outcome | config.pos_budget().conjoin(formula, holds))
        })
    }

    /// As [`State::assume_free`].
    pub fn assume_free(&mut self, variable: usize) -> Result<(), Error> {
        self.state.assume_free(variable)?;
        self.tell_formula();
        Ok(())
    }

    /// As [`State::assume_linear`].
    pub fn assume_linear(&mut self, variable: usize) -> Result<(), Error> {
        self.state.assume_linear(variable)
    }

    /// As [`State::forget_free`].
    pub fn forget_free(&mut self, variables: &G) -> Result<(), Error> {
        self.state.forget_free(variables)
    }

    /// As [`State::project_onto`].
    pub fn project_onto(&mut self, variables: &G) -> Result<(), Error> {
        self.state.require(variables)?;
        self.project_out(&self.state.variables().difference(variables))
    }

    /// Takes in the success of a call, as [`State::apply_success`] does.
    pub fn apply_success(&mut self, success: &Self, config: &Config) -> Result<Outcome, Error> {
        success.require_formula()?;
        self.step(config, |state, formula| {
            let outcome = state.apply_success(&success.state, config)?;
            Ok(outcome | config.pos_budget().conjoin(formula, &success.formula))
        })
    }

    /// As [`State::return_from_call`].
    pub fn return_from_call(
        &mut self,
        success: &Self,
        links: &[Link<G>],
        drop: &G,
        config: &Config,
    ) -> Result<Outcome, Error> {
        success.require_formula()?;
        self.step(config, |state, formula| {
            let outcome = state.return_from_call(&success.state, links, drop, config)?;
            let budget = config.pos_budget();
            Ok(outcome | budget.return_from_call(formula, &success.formula, links, drop))
        })
    }

    /// As [`State::image`].
    pub fn image(&self, terms: &[Side<G>]) -> Result<Self, Error> {
        Ok(self.image_within(terms, &Config::default())?.0)
    }

    /// As [`State::image_within`].
    pub fn image_within(
        &self,
        terms: &[Side<G>],
        config: &Config,
    ) -> Result<(Self, Outcome), Error> {
        let (state, outcome) = self.state.image_within(terms, config)?;
        let (formula, related) = config.pos_budget().image(&self.formula, terms);
        Self::reduced(state, formula, outcome | related, config)
    }

    /// As [`State::rename`].
    ///
    /// # Errors
    /// Also if the new order of the variables makes the formula pass a limit of [`pos_bdd`].
    pub fn rename(&self, name: impl Fn(usize) -> usize) -> Result<Self, Error> {
        self.require_formula()?;
        Ok(Self::from_parts(
            self.state.rename(&name)?,
            self.formula.rename(name)?,
        ))
    }

    /// As [`State::convert`].
    pub fn convert<H: VarSet>(&self) -> Result<Product<H>, Error> {
        Ok(Product::from_parts(
            self.state.convert()?,
            self.formula.clone(),
        ))
    }

    /// Changes the parts, and reduces them. `change` does nothing if it fails.
    fn step(
        &mut self,
        config: &Config,
        change: impl FnOnce(&mut State<G>, &mut Pos) -> Result<Outcome, Error>,
    ) -> Result<Outcome, Error> {
        self.require_formula()?;
        Ok(change(&mut self.state, &mut self.formula)? | self.reduce(config)?)
    }

    /// Fails if the formula has a variable that the state has not, which
    /// [`from_parts`](Self::from_parts) allows.
    fn require_formula(&self) -> Result<(), Error> {
        self.state
            .require(&G::from_variables(self.formula.support())?)
    }
}
