//! One interface to the domains of all three crates, for a fixpoint that knows none of them.

use crate::{Config, Error, Outcome, Pos, Sharing, VarSet};

/// The order and the bounds of an abstract domain. Lower means that more is known.
///
/// It is implemented for [`Sharing`], `Option<`[`Pos`]`>` with `None` as false,
/// [`State`](crate::State), [`Product`](crate::Product) and [`Pattern`](crate::Pattern). The last
/// three form one lattice for each set of variables. A method that gives an error has changed nothing.
///
/// ```
/// use sfl_unify::{Config, Error, Lattice, Narrow, Pos, Sharing};
///
/// /// A value that holds `start` and all that `step` leads to.
/// fn fixpoint<L: Lattice>(start: L, step: impl Fn(&L) -> L) -> Result<L, Error> {
///     let mut known = start;
///     while known.join_with(&step(&known), &Config::default())?.changed() {}
///     Ok(known)
/// }
///
/// let turn = |variable: usize| (variable + 1) % 3;
/// let ground = fixpoint(Some(Pos::var(0)), |known| known.as_ref()?.rename(turn).ok())?;
/// assert_eq!(ground.unwrap().to_string(), "x0 ∨ x1 ∨ x2");
///
/// let pair = Sharing::from_iter([Narrow::from_iter([0, 1])]);
/// let pairs = fixpoint(pair, |known| known.rename(turn).unwrap())?;
/// assert_eq!(pairs.to_string(), "{{0, 1}, {0, 2}, {1, 2}}");
/// # Ok::<(), Error>(())
/// ```
pub trait Lattice: Clone {
    /// The least value of the lattice that this one is in.
    #[must_use]
    fn to_bottom(&self) -> Self;

    /// Whether this is the least value.
    fn is_bottom(&self) -> bool;

    /// The order: whether `other` describes all that this value does.
    fn leq(&self, other: &Self) -> bool;

    /// Becomes an upper bound with `other`, which is the least one within the budgets.
    fn join_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error>;

    /// Becomes the greatest lower bound with `other`. No budget weakens it, so it serves for a
    /// greatest fixpoint too.
    fn meet_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error>;

    /// Becomes an upper bound with `next`, so coarse that a value changes by it only a few times
    /// for each variable. Joins end too, but may take exponentially many rounds.
    fn widen_with(&mut self, next: &Self, config: &Config) -> Result<Change, Error>;
}

/// What a join, a meet or a widening has done to a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Change(Option<Outcome>);

impl Change {
    /// The value is as it was.
    pub const NONE: Self = Self(None);

    /// The value is another, with this outcome.
    pub const fn with(outcome: Outcome) -> Self {
        Self(Some(outcome))
    }

    /// Whether the value is another.
    pub const fn changed(self) -> bool {
        self.0.is_some()
    }

    /// Whether precision may have been given up.
    pub fn outcome(self) -> Outcome {
        self.0.unwrap_or(Outcome::EXACT)
    }

    /// Takes `step`, which changes the value, unless the value `is_bound` already.
    pub(crate) fn unless(
        is_bound: bool,
        step: impl FnOnce() -> Result<Outcome, Error>,
    ) -> Result<Self, Error> {
        if is_bound {
            Ok(Self::NONE)
        } else {
            step().map(Self::with)
        }
    }
}

impl<G: VarSet> Lattice for Sharing<G> {
    fn to_bottom(&self) -> Self {
        Self::default()
    }

    fn is_bottom(&self) -> bool {
        self.is_empty()
    }

    fn leq(&self, other: &Self) -> bool {
        self.is_subset(other)
    }

    fn join_with(&mut self, other: &Self, config: &Config) -> Result<Change, Error> {
        Change::unless(other.leq(self), || {
            self.union_with(other);
            Ok(self.widen(config.budget()))
        })
    }

    fn meet_with(&mut self, other: &Self, _: &Config) -> Result<Change, Error> {
        Change::unless(self.leq(other), || {
            self.intersect_with(other);
            Ok(Outcome::EXACT)
        })
    }

    fn widen_with(&mut self, next: &Self, _: &Config) -> Result<Change, Error> {
        Change::unless(next.leq(self), || Ok(self.extrapolate(next)))
    }
}

/// Past a limit of [`pos_bdd`], a join keeps only the ground variables, and a meet is an error.
impl Lattice for Option<Pos> {
    fn to_bottom(&self) -> Self {
        None
    }

    fn is_bottom(&self) -> bool {
        self.is_none()
    }

    fn leq(&self, other: &Self) -> bool {
        (self.as_ref()).is_none_or(|ours| other.as_ref().is_some_and(|theirs| ours.entails(theirs)))
    }

    fn join_with(&mut self, other: &Self, _: &Config) -> Result<Change, Error> {
        Ok(raise(self, other, |formula, other| {
            match formula.or(other) {
                Ok(either) => {
                    *formula = either;
                    Outcome::EXACT
                }
                Err(_) => keep_common_ground(formula, other),
            }
        }))
    }

    fn meet_with(&mut self, other: &Self, _: &Config) -> Result<Change, Error> {
        Change::unless(self.leq(other), || {
            let both = self.as_ref().zip(other.as_ref());
            *self = both.map(|(ours, theirs)| ours.and(theirs)).transpose()?;
            Ok(Outcome::EXACT)
        })
    }

    fn widen_with(&mut self, next: &Self, _: &Config) -> Result<Change, Error> {
        Ok(raise(self, next, keep_common_ground))
    }
}

/// Makes `formula` an upper bound with `other`, by `bound` where neither is false.
fn raise(
    formula: &mut Option<Pos>,
    other: &Option<Pos>,
    bound: impl FnOnce(&mut Pos, &Pos) -> Outcome,
) -> Change {
    if other.leq(formula) {
        return Change::NONE;
    }
    if let (Some(ours), Some(theirs)) = (formula.as_mut(), other) {
        return Change::with(bound(ours, theirs));
    }
    formula.clone_from(other);
    Change::with(Outcome::EXACT)
}

/// The widening of Pos: all that is left is the variables that are ground in both formulas.
pub(crate) fn keep_common_ground(formula: &mut Pos, other: &Pos) -> Outcome {
    *formula = Pos::all(
        formula
            .ground()
            .filter(|&variable| other.is_ground(variable)),
    );
    Outcome::widened_if(formula != other)
}
