//! Entering and leaving a call and a clause, for a state and for a product alike.

use crate::pattern::require_room;
use crate::state::reject;
use crate::{
    Config, Domain, Error, Outcome, Pattern, Product, ProductPattern, Side, State, Term, VarSet,
};

/// A call that has been entered. It keeps the caller and the arguments, so that the way back
/// cannot be given others.
#[derive(Clone, Debug)]
#[must_use = "a call has no effect until it is left"]
pub struct Call<'a, G: VarSet, D = State<G>> {
    caller: &'a D,
    arguments: Vec<Side<G>>,
    pattern: Pattern<G, D>,
    outcome: Outcome,
    config: Config,
}

impl<G: VarSet> State<G> {
    /// Starts a call with these arguments, which may be any terms, in any order.
    ///
    /// # Errors
    /// If an argument has an undeclared variable, or `G` has no room for one more variable per
    /// argument, which the way back needs.
    pub fn enter_call<T: Term>(
        &self,
        arguments: &[T],
        config: &Config,
    ) -> Result<Call<'_, G>, Error> {
        Call::enter(self, arguments, config)
    }

    /// The success of a clause that ends in this state, given the arguments of its head.
    pub fn leave_clause<T: Term>(
        &self,
        head: &[T],
        config: &Config,
    ) -> Result<(Pattern<G>, Outcome), Error> {
        Pattern::of_terms(self, &sides(head)?, config)
    }
}

impl<G: VarSet> Product<G> {
    /// As [`State::enter_call`].
    pub fn enter_call<T: Term>(
        &self,
        arguments: &[T],
        config: &Config,
    ) -> Result<Call<'_, G, Self>, Error> {
        Call::enter(self, arguments, config)
    }

    /// As [`State::leave_clause`].
    pub fn leave_clause<T: Term>(
        &self,
        head: &[T],
        config: &Config,
    ) -> Result<(ProductPattern<G>, Outcome), Error> {
        Pattern::of_terms(self, &sides(head)?, config)
    }
}

impl<'a, G: VarSet, D: Domain<G>> Call<'a, G, D> {
    fn enter<T: Term>(caller: &'a D, arguments: &[T], config: &Config) -> Result<Self, Error> {
        require_room::<G>(caller.declared().len(), arguments.len())?;
        let arguments = sides(arguments)?;
        let (pattern, outcome) = Pattern::of_terms(caller, &arguments, config)?;
        Ok(Self {
            caller,
            arguments,
            pattern,
            outcome,
            config: *config,
        })
    }

    /// The call pattern: what the callee may assume.
    pub fn pattern(&self) -> &Pattern<G, D> {
        &self.pattern
    }

    /// The caller's state once the callee has succeeded, or `None` where that would be bottom: no
    /// run of this call can succeed so. The outcome covers both entering and leaving.
    ///
    /// # Errors
    /// If `success` has another arity.
    pub fn leave(self, success: &Pattern<G, D>) -> Result<Option<(D, Outcome)>, Error> {
        success.require_arity(self.arguments.len())?;
        let (state, outcome) =
            (self.caller).after_call(&self.arguments, success.by_position(), &self.config)?;
        Ok(unless_bottom((state, outcome | self.outcome)))
    }
}

impl<G: VarSet, D: Domain<G>> Pattern<G, D> {
    /// The state of a clause once a call of this pattern has been unified with the arguments of
    /// its head, or `None` where that would be bottom. The clause's variables are those below
    /// `variables`. A product prunes early.
    ///
    /// # Errors
    /// If the head has another arity or another variable, or `G` has no room for one more
    /// variable per argument.
    pub fn enter_clause<T: Term>(
        &self,
        head: &[T],
        variables: usize,
        config: &Config,
    ) -> Result<Option<(D, Outcome)>, Error> {
        self.require_arity(head.len())?;
        require_room::<G>(variables, head.len())?;
        let head = sides(head)?;
        let used = G::union_of(head.iter().map(Side::vars));
        reject(
            &used.difference(&G::from_variables(0..variables)?),
            Error::Undeclared,
        )?;
        Ok(unless_bottom(
            self.by_position().after_head(&head, variables, config)?,
        ))
    }

    fn of_terms(state: &D, terms: &[Side<G>], config: &Config) -> Result<(Self, Outcome), Error> {
        require_room::<G>(0, terms.len())?;
        let (image, outcome) = state.of_terms(terms, config)?;
        Ok((Self::new(image), outcome))
    }
}

/// A step of a clause gives `None` in place of bottom, so that its caller cannot overlook a failure.
pub(crate) fn unless_bottom<D: crate::Lattice>(step: (D, Outcome)) -> Option<(D, Outcome)> {
    (!step.0.is_bottom()).then_some(step)
}

fn sides<G: VarSet, T: Term>(terms: &[T]) -> Result<Vec<Side<G>>, Error> {
    terms.iter().map(Term::side).collect()
}
