//! The lattice of states over one set of variables.

use crate::{Change, Config, Error, Lattice, Outcome, Sharing, State, VarSet};

impl<G: VarSet> State<G> {
    /// The state that describes no substitution: failure.
    pub fn bottom(variables: G) -> Self {
        Self {
            free: variables.clone(),
            linear: variables.clone(),
            variables,
            sharing: Sharing::default(),
            unsatisfiable: true,
        }
    }

    /// The state that describes every substitution.
    pub fn top(variables: G) -> Self {
        Self {
            sharing: Sharing::new([], [variables.clone()]),
            variables,
            ..Self::default()
        }
    }

    /// Whether this is [bottom](Self::bottom), so that the computation that led to it fails.
    ///
    /// A state becomes so when a free variable is left in no group, and only a join ends that. All
    /// such states over the same variables are equal, and what their S, F and L say is void.
    #[inline]
    pub fn is_unsatisfiable(&self) -> bool {
        self.unsatisfiable
    }

    /// The order of the lattice: whether `other` describes all that this state does. States over
    /// different variables are incomparable.
    #[inline]
    pub fn le(&self, other: &Self) -> bool {
        self.variables == other.variables
            && (self.unsatisfiable
                || (!other.unsatisfiable
                    && other.free.is_subset(&self.free)
                    && other.linear.is_subset(&self.linear)
                    && self.sharing.is_subset(&other.sharing)))
    }

    /// Becomes the least upper bound with a state over the same variables.
    /// [`Lattice::join_with`] also says whether that changed it.
    #[inline]
    pub fn join(&mut self, other: &Self, config: &Config) -> Result<Outcome, Error> {
        self.raise(other, |sharing| {
            if other.sharing.is_subset(sharing) {
                return Outcome::EXACT;
            }
            sharing.union_with(&other.sharing);
            sharing.widen(config.budget())
        })
    }

    /// Becomes the greatest lower bound with a state over the same variables.
    pub fn meet(&mut self, other: &Self) -> Result<(), Error> {
        self.require_same_variables(other)?;
        self.unsatisfiable |= other.unsatisfiable;
        self.free.union_with(&other.free);
        self.linear.union_with(&other.linear);
        self.sharing.intersect_with(&other.sharing);
        self.restore_invariants();
        Ok(())
    }

    /// Trades groups for cliques towards the budget, as [`Sharing::widen`] does. The widening of
    /// two states, for a fixpoint, is [`Lattice::widen_with`].
    pub fn widen(&mut self, config: &Config) -> Outcome {
        self.sharing.widen(config.budget())
    }

    /// Becomes an upper bound with `other`, given how the sharing does.
    #[inline]
    fn raise(
        &mut self,
        other: &Self,
        bound: impl FnOnce(&mut Sharing<G>) -> Outcome,
    ) -> Result<Outcome, Error> {
        self.require_same_variables(other)?;
        if self.unsatisfiable || other.unsatisfiable {
            if self.unsatisfiable {
                self.clone_from(other);
            }
            return Ok(Outcome::EXACT);
        }
        self.free.intersect_with(&other.free);
        self.linear.intersect_with(&other.linear);
        Ok(bound(&mut self.sharing))
    }

    #[inline]
    pub(crate) fn require_same_variables(&self, other: &Self) -> Result<(), Error> {
        self.require(&other.variables)?;
        other.require(&self.variables)
    }
}

impl<G: VarSet> Lattice for State<G> {
    fn to_bottom(&self) -> Self {
        Self::bottom(self.variables.clone())
    }

    fn is_bottom(&self) -> bool {
        self.unsatisfiable
    }

    fn leq(&self, other: &Self) -> bool {
        self.le(other)
    }

    fn join_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error> {
        Change::unless(other.le(self), || self.join(other, config))
    }

    fn meet_with(&mut self, other: &Self, _: &Config) -> Result<Change, Error> {
        Change::unless(self.leq(other), || {
            self.meet(other).map(|()| Outcome::EXACT)
        })
    }

    fn widen_with(&mut self, next: &Self, _: &Config) -> Result<Change, Error> {
        Change::unless(next.le(self), || {
            self.raise(next, |sharing| sharing.extrapolate(&next.sharing))
        })
    }
}
