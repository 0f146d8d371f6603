//! ∧, ∨, → and ↔, which all keep a formula positive.

use crate::diagram::Width;
use crate::formula::{conjunction_over, positions};
use crate::table::{TABLE_WIDTH, Table};
use crate::variables::Variables;
use crate::{Error, Pos};

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Connective {
    Equiv,
    Implies,
    Or,
    And,
}

impl Connective {
    #[inline]
    fn on_words(self, left: u64, right: u64) -> u64 {
        match self {
            Self::And => left & right,
            Self::Or => left | right,
            Self::Implies => !left | right,
            Self::Equiv => !(left ^ right),
        }
    }
}

impl Pos {
    /// The conjunction of `left` ↔ that of `right`: what an equation between terms with these
    /// variables says about groundness.
    ///
    /// # Errors
    /// If there are more than [`MAX_VARIABLES`](crate::MAX_VARIABLES) variables and neither side is empty.
    #[inline]
    pub fn iff(
        left: impl IntoIterator<Item = usize>,
        right: impl IntoIterator<Item = usize>,
    ) -> Result<Self, Error> {
        Self::iff_sets(&left.into_iter().collect(), &right.into_iter().collect())
    }

    fn iff_sets(left: &Variables, right: &Variables) -> Result<Self, Error> {
        let both = left.union(right);
        if left.is_empty() || right.is_empty() {
            return Ok(Self::conjunction(both));
        }
        let width = both.len();
        if width <= TABLE_WIDTH {
            let side = |side| Table::all(width, positions(side, &both));
            let mut table = side(left);
            table.combine(&side(right), |l, r| Connective::Equiv.on_words(l, r));
            return Ok(Self::from_table(Variables::default(), &both, table));
        }
        Self::conjunction(left.clone()).equiv(&Self::conjunction(right.clone()))
    }

    /// f ∧ g: the meet of the domain.
    ///
    /// # Errors
    /// If the result passes a limit of [`Error`].
    pub fn and(&self, other: &Self) -> Result<Self, Error> {
        if other.is_conjunction() {
            Ok(self.assuming(&other.ground))
        } else if self.is_conjunction() {
            Ok(other.assuming(&self.ground))
        } else {
            self.combine(other, Connective::And, self.ground.union(&other.ground))
        }
    }

    /// f ∨ g: the join of the domain.
    ///
    /// # Errors
    /// If the result passes a limit of [`Error`].
    pub fn or(&self, other: &Self) -> Result<Self, Error> {
        let plainly_entails = |f: &Self, g: &Self| {
            g.ground.is_subset(&f.ground)
                && (g.is_conjunction() || (f.open == g.open && f.body == g.body))
        };
        if plainly_entails(other, self) {
            Ok(self.clone())
        } else if plainly_entails(self, other) {
            Ok(other.clone())
        } else {
            let ground = self.ground.intersection(&other.ground);
            self.combine(other, Connective::Or, ground)
        }
    }

    /// f → g, as a formula. [`Pos::entails`] asks whether that is `true`.
    ///
    /// # Errors
    /// If the result passes a limit of [`Error`].
    pub fn implies(&self, other: &Self) -> Result<Self, Error> {
        if self.is_true() {
            return Ok(other.clone());
        }
        self.combine(other, Connective::Implies, Variables::default())
    }

    /// f ↔ g, as a formula. `==` asks whether that is `true`.
    ///
    /// # Errors
    /// If the result passes a limit of [`Error`].
    pub fn equiv(&self, other: &Self) -> Result<Self, Error> {
        self.combine(other, Connective::Equiv, Variables::default())
    }

    /// Conjoins `other`.
    ///
    /// # Errors
    /// If the result passes a limit of [`Error`]. The formula is then unchanged.
    #[inline]
    pub fn and_with(&mut self, other: &Self) -> Result<(), Error> {
        if !other.is_true() {
            *self = self.and(other)?;
        }
        Ok(())
    }

    /// Conjoins [`Pos::iff`] of `left` and `right`. This is the faster way, since it passes over
    /// the variables that are already ground.
    ///
    /// # Errors
    /// If the result passes a limit of [`Error`]. The formula is then unchanged.
    #[inline]
    pub fn and_iff(
        &mut self,
        left: impl IntoIterator<Item = usize>,
        right: impl IntoIterator<Item = usize>,
    ) -> Result<(), Error> {
        let left = Variables::from_iter(left).difference(&self.ground);
        let right = Variables::from_iter(right).difference(&self.ground);
        self.and_with(&Self::iff_sets(&left, &right)?)
    }

    /// Conjoins `variable`.
    #[inline]
    pub fn assume_ground(&mut self, variable: usize) {
        if self.open.contains(variable) {
            self.assume_all_ground([variable]);
        } else {
            self.ground.insert(variable);
        }
    }

    /// Conjoins all of `variables`.
    #[inline]
    pub fn assume_all_ground(&mut self, variables: impl IntoIterator<Item = usize>) {
        *self = self.assuming(&variables.into_iter().collect());
    }

    /// The conjunction of the formula and `variables`.
    pub(crate) fn assuming(&self, variables: &Variables) -> Self {
        let ground = self.ground.union(variables);
        if self.open.is_disjoint(variables) {
            let (open, body) = (self.open.clone(), self.body.clone());
            return Self { ground, open, body };
        }
        let rest = self.open.difference(variables);
        if rest.len() <= TABLE_WIDTH {
            Self::from_table(ground, &rest, self.table_over(&rest))
        } else {
            let diagram = self.diagram_over(&rest, Width::known(rest.len()));
            Self::from_diagram(&ground, &rest, &diagram)
        }
    }

    /// Applies `connective`, whose result is known to entail `ground`.
    #[inline]
    fn combine(
        &self,
        other: &Self,
        connective: Connective,
        ground: Variables,
    ) -> Result<Self, Error> {
        let (ours, theirs) = (
            self.ground.difference(&ground),
            other.ground.difference(&ground),
        );
        let open = self.open.union(&other.open).difference(&ground);
        let variables = open.union(&ours).union(&theirs);
        let width = variables.len();
        if width <= TABLE_WIDTH {
            let operand = |formula: &Self, own: &Variables| {
                let mut table = formula.table_over(&variables);
                if !own.is_empty() {
                    table.combine(&Table::all(width, positions(own, &variables)), |l, r| l & r);
                }
                table
            };
            let mut table = operand(self, &ours);
            table.combine(&operand(other, &theirs), |l, r| connective.on_words(l, r));
            return Ok(Self::from_table(ground, &variables, table));
        }
        let width = Width::new(width)?;
        let operand = |formula: &Self, own: &Variables| {
            let diagram = formula.diagram_over(&variables, width);
            if own.is_empty() {
                return Ok(diagram);
            }
            diagram.combine(&conjunction_over(own, &variables, width), Connective::And)
        };
        let diagram = operand(self, &ours)?.combine(&operand(other, &theirs)?, connective)?;
        Ok(Self::from_diagram(&ground, &variables, &diagram))
    }
}
