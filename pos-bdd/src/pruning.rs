//! The groundness step of early pruning (Theorem 5.2).

use crate::{Error, Pos};

/// What groundness says about a set of equations before any of them is solved.
///
/// With f the formula before the equations and f′ the one after, Y is the set of variables that
/// f′ entails, and the sharing groups from before may be trimmed with f ∧ Y. Trimming them with f′
/// would be unsound: the equations have yet to merge the groups that f′ rules out.
///
/// ```
/// # use pos_bdd::Pos;
/// // One of X and Y is ground, and then X = Y.
/// let (x, y) = (0, 1);
/// let before = Pos::var(x).or(&Pos::var(y))?;
/// let pruning = before.early_pruning([([x], [y])])?;
/// assert!(pruning.ground().eq([x, y]));
/// assert!(!pruning.filter().admits([x]));
/// # Ok::<(), pos_bdd::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pruning {
    filter: Pos,
    after: Pos,
}

impl Pruning {
    /// Y: the variables that are ground once the equations are solved, ascending.
    pub fn ground(&self) -> impl Iterator<Item = usize> + Clone {
        self.after.ground()
    }

    /// f ∧ Y: the formula with which to [trim](Pos::trim) the groups from before the equations.
    pub fn filter(&self) -> &Pos {
        &self.filter
    }

    /// f′: the formula that holds once the equations are solved.
    pub fn after(&self) -> &Pos {
        &self.after
    }

    /// Gives up f′.
    pub fn into_after(self) -> Pos {
        self.after
    }
}

impl Pos {
    /// The groundness step of early pruning, for `equations` that each give the variables of their
    /// two sides. An equation between compound terms says more once it is split into its arguments.
    ///
    /// # Errors
    /// If the formula after the equations passes a limit of [`Error`].
    pub fn early_pruning<L, R>(
        &self,
        equations: impl IntoIterator<Item = (L, R)>,
    ) -> Result<Pruning, Error>
    where
        L: IntoIterator<Item = usize>,
        R: IntoIterator<Item = usize>,
    {
        let mut after = self.clone();
        for (left, right) in equations {
            after.and_iff(left, right)?;
        }
        let filter = self.assuming(&after.ground);
        Ok(Pruning { filter, after })
    }
}
