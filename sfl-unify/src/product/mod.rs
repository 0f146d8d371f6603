//! Sharing × Pos.

mod order;
mod steps;

use std::fmt::{self, Display, Formatter};
use std::marker::PhantomData;

use crate::notation::Show;
use crate::{Component, Config, Error, Narrow, Outcome, Pos, Side, State, VarSet, Wide};

/// A [`State`] and a groundness formula over its variables, each of which sharpens the other.
///
/// The state has no group that the formula rules out, unless a clique is too large to spell out,
/// and the formula entails the state's ground variables. A formula that would pass a limit of
/// [`pos_bdd`] is weakened, which counts as a widening. The formula of an unsatisfiable product
/// has every variable ground, so that there is one bottom.
///
/// An analyser may put a [`Component`] of its own in place of the state, and take the steps of
/// [`unify_all`](Self::unify_all) one by one. The parts then agree after each
/// [`reduce`](Self::reduce).
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Product<G: VarSet, C = State<G>> {
    state: C,
    formula: Pos,
    groups: PhantomData<fn() -> G>,
}

impl<G: VarSet, C: Component<G>> Product<G, C> {
    /// Two descriptions of the same substitutions, which have yet to inform each other.
    #[inline]
    pub fn from_parts(state: C, formula: Pos) -> Self {
        Self {
            state,
            formula,
            groups: PhantomData,
        }
    }

    /// The sharing, freeness and linearity.
    #[inline]
    pub fn state(&self) -> &C {
        &self.state
    }

    /// The groundness formula.
    #[inline]
    pub fn formula(&self) -> &Pos {
        &self.formula
    }

    /// Both parts, for a step that the product lacks. Each must stay true.
    #[inline]
    pub fn parts_mut(&mut self) -> (&mut C, &mut Pos) {
        (&mut self.state, &mut self.formula)
    }

    /// Y of Theorem 5.2: the variables that are ground once all equations are solved. Each is given
    /// as the variables of its sides.
    #[inline]
    pub fn ground_after(
        &self,
        equations: impl IntoIterator<Item = (G, G)>,
        config: &Config,
    ) -> Result<(G, Outcome), Error> {
        let (_, ground, outcome) = config.pos_budget().look_ahead(&self.formula, equations)?;
        Ok((ground, outcome))
    }

    /// Early pruning (Theorem 5.2), with the result of [`ground_after`](Self::ground_after). Those
    /// equations must then be unified.
    #[inline]
    pub fn prune_early(&mut self, ground_after: &G, config: &Config) -> Result<Outcome, C::Error> {
        let outcome = self.state.prune(&self.formula, ground_after, config)?;
        self.formula.assume_all_ground(ground_after.iter());
        Ok(outcome)
    }

    /// Solves one equation in each part.
    #[inline]
    pub fn unify(
        &mut self,
        s: &Side<G>,
        t: &Side<G>,
        config: &Config,
    ) -> Result<Outcome, C::Error> {
        let outcome = self.state.unify(s, t, config)?;
        Ok(outcome
            | config
                .pos_budget()
                .relate(&mut self.formula, s.vars(), t.vars()))
    }

    /// Lets each part take in what the other knows.
    #[inline]
    pub fn reduce(&mut self, config: &Config) -> Result<Outcome, C::Error> {
        let (mut ground, mut outcome) = (self.state.ground(), Outcome::EXACT);
        loop {
            if self.entails_all(&ground) {
                outcome |= self.state.prune(&self.formula, &G::default(), config)?;
            } else {
                // The formula changes only once the state has accepted it.
                let mut formula = self.formula.clone();
                formula.assume_all_ground(ground.iter());
                outcome |= self.state.prune(&formula, &G::default(), config)?;
                self.formula = formula;
            }
            ground = self.state.ground();
            if self.entails_all(&ground) {
                return Ok(outcome);
            }
        }
    }

    #[inline]
    fn entails_all(&self, variables: &G) -> bool {
        (variables.iter()).all(|variable| self.formula.is_ground(variable))
    }

    /// Forgets the variables.
    #[inline]
    pub fn project_out(&mut self, variables: &G) -> Result<(), C::Error> {
        self.state.project_out(variables)?;
        if !self.formula.is_true() {
            self.formula
                .retain(|variable| !variables.contains(variable));
        }
        Ok(())
    }

    /// Becomes an upper bound with a product over the same variables.
    pub fn join(&mut self, other: &Self, config: &Config) -> Result<Outcome, C::Error> {
        let outcome = self.state.join(&other.state, config)?;
        if self.formula == other.formula {
            return Ok(outcome);
        }
        let either = config
            .pos_budget()
            .disjoin(&mut self.formula, &other.formula);
        if either.is_err() {
            self.formula = Pos::all(self.state.ground().iter());
        }
        Ok(outcome | either.unwrap_or(Outcome::WIDENED))
    }
}

impl<G: VarSet> Default for Product<G> {
    fn default() -> Self {
        Self::from_parts(State::default(), Pos::truth())
    }
}

/// The state, with a formula that says only which of its variables are ground.
impl<G: VarSet> From<State<G>> for Product<G> {
    fn from(state: State<G>) -> Self {
        let mut product = Self::from_parts(state, Pos::truth());
        product.tell_formula();
        product
    }
}

impl From<Product<Narrow>> for Product<Wide> {
    fn from(product: Product<Narrow>) -> Self {
        Self::from_parts(product.state.into(), product.formula)
    }
}

impl<G: VarSet> Product<G> {
    /// Both descriptions together.
    ///
    /// # Errors
    /// If the formula has a variable that the state has not.
    pub fn new(state: State<G>, formula: Pos) -> Result<Self, Error> {
        Ok(Self::reduced(state, formula, Outcome::EXACT, &Config::default())?.0)
    }

    /// As `new`, for parts that were found with this outcome.
    pub(crate) fn reduced(
        state: State<G>,
        formula: Pos,
        outcome: Outcome,
        config: &Config,
    ) -> Result<(Self, Outcome), Error> {
        let mut product = Self::from_parts(state, formula);
        let outcome = outcome | product.reduce(config)?;
        Ok((product, outcome))
    }

    /// The half of `reduce` that is enough after a step that takes away no group.
    fn tell_formula(&mut self) {
        (self.formula).assume_all_ground(Component::ground(&self.state).iter());
    }

    /// Shows the product as `⟨S, F, L⟩ with f`, under the given names, or as `⊥`.
    pub fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        Show(move |f: &mut Formatter<'_>| {
            if self.is_unsatisfiable() {
                return self.state.fmt(f);
            }
            write!(
                f,
                "{} with {}",
                self.state.named(&name),
                self.formula.display(&name)
            )
        })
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
