//! Calls by the positions of their arguments, as a table of calls and successes needs them.

use crate::{Config, Error, Kind, Link, Outcome, Side, State, Term, VarSet};

/// What holds of the arguments of a call, or of a success, by their positions from 0.
///
/// It is a type of its own, so that a position is never taken for a variable of the caller:
///
/// ```compile_fail,E0308
/// # use sfl_unify::{Config, Narrow, Pattern, State};
/// fn leave(caller: &mut State<Narrow>, success: &Pattern<Narrow>) {
///     caller.apply_success(success, &Config::default());
/// }
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern<G: VarSet>(State<G>);

/// A call that has been entered. It keeps the caller and the arguments, so that the way back
/// cannot be given others.
#[derive(Clone, Debug)]
#[must_use = "a call has no effect until it is left"]
pub struct Call<'a, G: VarSet> {
    caller: &'a State<G>,
    arguments: Vec<Side<G>>,
    pattern: Pattern<G>,
    outcome: Outcome,
    config: Config,
}

impl<G: VarSet> State<G> {
    /// Starts a call with these arguments, which may be any terms, in any order.
    pub fn enter_call<T: Term>(
        &self,
        arguments: &[T],
        config: &Config,
    ) -> Result<Call<'_, G>, Error> {
        let arguments = sides(arguments)?;
        let (image, outcome) = self.image_within(&arguments, config)?;
        Ok(Call {
            caller: self,
            arguments,
            pattern: Pattern(image),
            outcome,
            config: *config,
        })
    }

    /// The success of a clause that ends in this state, given the arguments of its head.
    pub fn leave_clause<T: Term>(
        &self,
        head: &[T],
        config: &Config,
    ) -> Result<(Pattern<G>, Outcome), Error> {
        let (image, outcome) = self.image_within(&sides(head)?, config)?;
        Ok((Pattern(image), outcome))
    }

    /// Numbers for `count` more variables.
    fn unused(&self, count: usize) -> Vec<usize> {
        let is_unused = |variable: &usize| !self.variables.contains(*variable);
        (0..).filter(is_unused).take(count).collect()
    }
}

impl<G: VarSet> Call<'_, G> {
    /// The call pattern: what the callee may assume.
    pub fn pattern(&self) -> &Pattern<G> {
        &self.pattern
    }

    /// The caller's state once the callee has succeeded, or `None` if no run of this call can
    /// succeed so. The outcome covers both entering and leaving.
    ///
    /// # Errors
    /// If `success` has another arity, or `G` has no room for one more variable per argument.
    pub fn leave(self, success: &Pattern<G>) -> Result<Option<(State<G>, Outcome)>, Error> {
        success.require_arity(self.arguments.len())?;
        let names = self.caller.unused(success.arity());
        let success = success.0.rename(|position| names[position])?;
        let links = (self.arguments.into_iter().zip(names))
            .map(|(before, name)| Ok(Link::new(before, Side::variable(name)?, false)))
            .collect::<Result<Vec<_>, Error>>()?;
        let mut state = self.caller.clone();
        let outcome = state.return_from_call(&success, &links, &G::default(), &self.config)?;
        state.finish(success.variables(), outcome | self.outcome)
    }
}

impl<G: VarSet> Pattern<G> {
    /// The number of arguments.
    pub fn arity(&self) -> usize {
        self.0.variables.len()
    }

    /// The facts, to be read: variable `n` of this state is the argument at position `n`.
    pub fn by_position(&self) -> &State<G> {
        &self.0
    }

    /// Becomes the least upper bound with a pattern of the same arity.
    pub fn join(&mut self, other: &Self, config: &Config) -> Result<Outcome, Error> {
        other.require_arity(self.arity())?;
        self.0.join(&other.0, config)
    }

    /// The state of a clause once a call of this pattern has been unified with the arguments of
    /// its head, or `None` if it cannot be. The clause's variables are those below `variables`.
    ///
    /// # Errors
    /// If the head has another arity or another variable, or `G` has no room for one more
    /// variable per argument.
    pub fn enter_clause<T: Term>(
        &self,
        head: &[T],
        variables: usize,
        config: &Config,
    ) -> Result<Option<(State<G>, Outcome)>, Error> {
        self.require_arity(head.len())?;
        let mut state = State::default();
        for variable in 0..variables {
            state.declare(variable, Kind::Free)?;
        }
        let head = sides(head)?;
        state.require(&G::union_of(head.iter().map(Side::vars)))?;
        let arguments = self.0.rename(|position| variables + position)?;
        state.adjoin(&arguments)?;
        let mut outcome = Outcome::EXACT;
        for (argument, term) in (variables..).zip(&head) {
            outcome |= state.unify(&Side::variable(argument)?, term, config)?;
        }
        state.finish(arguments.variables(), outcome)
    }

    fn require_arity(&self, expected: usize) -> Result<(), Error> {
        match self.arity() {
            found if found != expected => Err(Error::Arity { expected, found }),
            _ => Ok(()),
        }
    }
}

fn sides<G: VarSet, T: Term>(terms: &[T]) -> Result<Vec<Side<G>>, Error> {
    terms.iter().map(Term::side).collect()
}
