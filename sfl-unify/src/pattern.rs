//! What a table of calls and successes holds.

use std::fmt::{self, Debug, Display, Formatter};
use std::marker::PhantomData;

use crate::{Change, Config, Domain, Error, Kind, Lattice, Outcome, Product, State, VarSet};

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
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pattern<G: VarSet, D = State<G>>(D, PhantomData<fn() -> G>);

/// The pattern of a [`Product`], which also holds a formula over the positions.
pub type ProductPattern<G> = Pattern<G, Product<G>>;

impl<G: VarSet, D: Domain<G>> Pattern<G, D> {
    /// `description` is over the variables from 0, with no gap.
    pub(crate) fn new(description: D) -> Self {
        Self(description, PhantomData)
    }

    /// The pattern of any arguments.
    ///
    /// # Errors
    /// If `G` has no room for so many.
    pub fn top(arity: usize) -> Result<Self, Error> {
        Ok(Self::new(State::top(positions(arity)?).into()))
    }

    /// The pattern of no call, or the success of one that fails.
    ///
    /// # Errors
    /// If `G` has no room for so many arguments.
    pub fn bottom(arity: usize) -> Result<Self, Error> {
        Ok(Self::new(State::bottom(positions(arity)?).into()))
    }

    /// The pattern of arguments of these kinds. Those of [`Kind::Any`] may share with each other,
    /// and the others share with none.
    ///
    /// ```
    /// # use sfl_unify::{Kind, Narrow, Pattern};
    /// let call = Pattern::<Narrow>::from_modes([Kind::Ground, Kind::Any, Kind::Any, Kind::Free])?;
    /// assert_eq!(call.to_string(), "⟨{{1}, {1, 2}, {2}, {3}}, {3}, {0, 3}⟩");
    /// # Ok::<(), sfl_unify::Error>(())
    /// ```
    ///
    /// # Errors
    /// If `G` has no room for so many.
    pub fn from_modes(modes: impl IntoIterator<Item = Kind>) -> Result<Self, Error> {
        let modes = Vec::from_iter(modes);
        let (mut state, mut any) = (State::default(), positions::<G>(modes.len())?);
        for (position, kind) in modes.into_iter().enumerate() {
            if kind != Kind::Any {
                any.remove(position);
                state.declare(position, kind)?;
            }
        }
        state.declare_clique(&any)?;
        Ok(Self::new(state.into()))
    }

    /// The pattern whose arguments are the variables of `state`, in ascending order. For other
    /// arguments, use [`State::leave_clause`].
    ///
    /// # Errors
    /// If the formula of a product has a variable that its state has not.
    pub fn from_state(state: &D) -> Result<Self, Error> {
        let variables = Vec::from_iter(state.declared().iter());
        let position = |variable| variables.partition_point(|&earlier| earlier < variable);
        state.renamed(position).map(Self::new)
    }

    /// The number of arguments.
    pub fn arity(&self) -> usize {
        self.0.declared().len()
    }

    /// The facts, to be read: variable `n` of this state is the argument at position `n`.
    pub fn by_position(&self) -> &D {
        &self.0
    }

    /// Whether `other` describes all that this pattern does. Patterns of different arities are
    /// incomparable.
    pub fn le(&self, other: &Self) -> bool {
        self.0.leq(&other.0)
    }

    /// Becomes the least upper bound with a pattern of the same arity.
    /// [`Lattice::join_with`] also says whether that changed it.
    pub fn join(&mut self, other: &Self, config: &Config) -> Result<Outcome, Error> {
        self.join_with(other, config).map(Change::outcome)
    }

    /// Shows the pattern under the given names of its positions.
    pub fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        self.0.shown(name)
    }

    pub(crate) fn require_arity(&self, expected: usize) -> Result<(), Error> {
        match self.arity() {
            found if found != expected => Err(Error::Arity { expected, found }),
            _ => Ok(()),
        }
    }
}

/// Fails unless `G` has room for a variable for each argument, beside these others.
pub(crate) fn require_room<G: VarSet>(variables: usize, arguments: usize) -> Result<(), Error> {
    if variables.saturating_add(arguments) <= G::CAPACITY {
        return Ok(());
    }
    Err(Error::NoRoom {
        variables,
        arguments,
        capacity: G::CAPACITY,
    })
}

fn positions<G: VarSet>(arity: usize) -> Result<G, Error> {
    require_room::<G>(0, arity)?;
    Ok(G::from_variables(0..arity)?)
}

impl<G: VarSet, D: Domain<G>> Lattice for Pattern<G, D> {
    fn to_bottom(&self) -> Self {
        Self::new(self.0.to_bottom())
    }

    fn is_bottom(&self) -> bool {
        self.0.is_bottom()
    }

    fn leq(&self, other: &Self) -> bool {
        self.le(other)
    }

    fn join_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error> {
        other.require_arity(self.arity())?;
        self.0.join_with(&other.0, config)
    }

    fn meet_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error> {
        other.require_arity(self.arity())?;
        self.0.meet_with(&other.0, config)
    }

    fn widen_with(&mut self, next: &Self, config: &Config) -> Result<Change, Error> {
        next.require_arity(self.arity())?;
        self.0.widen_with(&next.0, config)
    }
}

impl<G: VarSet, D: Domain<G>> Display for Pattern<G, D> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl<G: VarSet, D: Debug> Debug for Pattern<G, D> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Pattern").field(&self.0).finish()
    }
}
