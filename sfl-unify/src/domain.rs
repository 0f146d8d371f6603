//! What the call protocol needs of a state or a product.

use std::fmt::{Debug, Display};
use std::hash::Hash;

use crate::{Config, Error, Kind, Lattice, Link, Outcome, Pos, Product, Side, State, VarSet};

/// What a [`Pattern`](crate::Pattern) or a [`Call`](crate::Call) holds: a [`State`] or a
/// [`Product`]. The trait is sealed.
pub trait Domain<G: VarSet>: Sealed<G> + Lattice + Eq + Hash + Debug + Display {}

impl<G: VarSet> Domain<G> for State<G> {}

impl<G: VarSet> Domain<G> for Product<G> {}

/// The caller of these has checked the arities, and that `G` has room.
pub trait Sealed<G: VarSet>: From<State<G>> {
    fn declared(&self) -> &G;

    fn renamed(&self, name: impl Fn(usize) -> usize) -> Result<Self, Error>;

    fn shown<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display;

    /// The description of `terms`, by position.
    fn of_terms(&self, terms: &[Side<G>], config: &Config) -> Result<(Self, Outcome), Error>;

    /// The description of the variables below `count`, once these positions are unified with `head`.
    fn after_head(
        &self,
        head: &[Side<G>],
        count: usize,
        config: &Config,
    ) -> Result<(Self, Outcome), Error>;

    /// This description, once `arguments` have become what `success` says of their positions.
    fn after_call(
        &self,
        arguments: &[Side<G>],
        success: &Self,
        config: &Config,
    ) -> Result<(Self, Outcome), Error>;
}

impl<G: VarSet> Sealed<G> for State<G> {
    fn declared(&self) -> &G {
        &self.variables
    }

    fn renamed(&self, name: impl Fn(usize) -> usize) -> Result<Self, Error> {
        self.rename(name)
    }

    fn shown<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        self.named(name)
    }

    fn of_terms(&self, terms: &[Side<G>], config: &Config) -> Result<(Self, Outcome), Error> {
        self.image_within(terms, config)
    }

    fn after_head(
        &self,
        head: &[Side<G>],
        count: usize,
        config: &Config,
    ) -> Result<(Self, Outcome), Error> {
        unify_head(self, head, count, &G::default(), config)
    }

    fn after_call(
        &self,
        arguments: &[Side<G>],
        success: &Self,
        config: &Config,
    ) -> Result<(Self, Outcome), Error> {
        let unused = (0..).filter(|&variable| !self.variables.contains(variable));
        let names = Vec::from_iter(unused.take(arguments.len()));
        let success = success.rename(|position| names[position])?;
        let links = (arguments.iter().zip(names))
            .map(|(before, name)| Ok(Link::new(before.clone(), Side::variable(name)?, false)))
            .collect::<Result<Vec<_>, Error>>()?;
        let mut state = self.clone();
        let outcome = state.return_from_call(&success, &links, &G::default(), config)?;
        state.project_out(success.variables())?;
        Ok((state, outcome))
    }
}

/// The formula of a pattern is substituted, and gets no variables for the positions: equations
/// between two rows of variables would make its diagram exponential in the arity.
impl<G: VarSet> Sealed<G> for Product<G> {
    fn declared(&self) -> &G {
        self.state().variables()
    }

    fn renamed(&self, name: impl Fn(usize) -> usize) -> Result<Self, Error> {
        self.rename(name)
    }

    fn shown<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        self.named(name)
    }

    fn of_terms(&self, terms: &[Side<G>], config: &Config) -> Result<(Self, Outcome), Error> {
        self.image_within(terms, config)
    }

    fn after_head(
        &self,
        head: &[Side<G>],
        count: usize,
        config: &Config,
    ) -> Result<(Self, Outcome), Error> {
        let (formula, mut outcome) = of_arguments(self.formula(), head, config);
        let mut call = self.state().clone();
        outcome |= call.prune_within(self.formula(), &ground_terms(&formula, head)?, config)?;
        let ground = G::from_variables(formula.ground())?;
        let (state, unified) = unify_head(&call, head, count, &ground, config)?;
        Self::reduced(state, formula, outcome | unified, config)
    }

    fn after_call(
        &self,
        arguments: &[Side<G>],
        success: &Self,
        config: &Config,
    ) -> Result<(Self, Outcome), Error> {
        let (learnt, mut outcome) = of_arguments(success.formula(), arguments, config);
        let mut formula = self.formula().clone();
        outcome |= config.pos_budget().conjoin(&mut formula, &learnt);
        // The groups of an argument that ends ground then join no others.
        let mut success = success.state().clone();
        success.assume_ground(&ground_terms(&formula, arguments)?)?;
        let (state, returned) = self.state().after_call(arguments, &success, config)?;
        Self::reduced(state, formula, outcome | returned, config)
    }
}

/// As [`Sealed::after_head`], where early pruning has found that `ground` will be so.
fn unify_head<G: VarSet>(
    call: &State<G>,
    head: &[Side<G>],
    count: usize,
    ground: &G,
    config: &Config,
) -> Result<(State<G>, Outcome), Error> {
    let mut state = call.rename(|position| count + position)?;
    let arguments = state.variables.clone();
    for variable in 0..count {
        let is_ground = ground.contains(variable);
        state.declare(variable, if is_ground { Kind::Ground } else { Kind::Free })?;
    }
    let mut outcome = Outcome::EXACT;
    for (argument, term) in (count..).zip(head) {
        outcome |= state.unify(&Side::variable(argument)?, term, config)?;
    }
    state.project_out(&arguments)?;
    Ok((state, outcome))
}

/// What a formula over positions says of the variables of `terms`.
fn of_arguments<G: VarSet>(pattern: &Pos, terms: &[Side<G>], config: &Config) -> (Pos, Outcome) {
    let mut formula = pattern.clone();
    let outcome = (config.pos_budget()).substitute(&mut formula, |at| terms[at].vars().iter());
    (formula, outcome)
}

fn ground_terms<G: VarSet>(formula: &Pos, terms: &[Side<G>]) -> Result<G, Error> {
    Ok(G::from_variables(crate::groundness::ground_positions(
        formula, terms,
    ))?)
}
