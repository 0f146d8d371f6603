//! Putting variables, or conjunctions of them, for variables.

use smallvec::SmallVec;

use crate::diagram::Width;
use crate::formula::{Body, conjunction_over, positions};
use crate::table::{Positions, TABLE_WIDTH};
use crate::variables::Variables;
use crate::{Error, Pos};

impl Pos {
    /// The formula with `name(v)` for each variable v, all at once. Variables that get the same
    /// name become one. `name` is asked only about the support.
    ///
    /// # Errors
    /// If the new order of the variables makes the result pass a limit of [`Error`]. A renaming
    /// that keeps their order never fails.
    #[inline]
    pub fn rename(&self, name: impl Fn(usize) -> usize) -> Result<Self, Error> {
        self.substitute(|variable| [name(variable)])
    }

    /// The formula with the conjunction of `terms(v)` for each variable v, all at once. `terms` is
    /// asked only about the support.
    ///
    /// With a goal's arguments as the terms, this turns the callee's success pattern into what the
    /// caller learns.
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// // append([X], Ys, Zs) succeeds.
    /// let (x, ys, zs) = (7, 8, 9);
    /// let success = Pos::iff([0, 1], [2])?;
    /// let arguments = [[x], [ys], [zs]];
    /// assert_eq!(success.substitute(|i| arguments[i])?, Pos::iff([x, ys], [zs])?);
    /// # Ok::<(), pos_bdd::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the result passes a limit of [`Error`].
    pub fn substitute<T>(&self, terms: impl Fn(usize) -> T) -> Result<Self, Error>
    where
        T: IntoIterator<Item = usize>,
    {
        let ground: Variables = self.ground.iter().flat_map(&terms).collect();
        if self.is_conjunction() {
            return Ok(Self::conjunction(ground));
        }
        let mut open_terms = SmallVec::<[Variables; 8]>::new();
        for variable in self.open.iter() {
            open_terms.push(Variables::from_iter(terms(variable)).difference(&ground));
        }
        self.compose(ground, &open_terms)
    }

    /// `ground`, and the body with `terms[p]` for each position p.
    fn compose(&self, ground: Variables, terms: &[Variables]) -> Result<Self, Error> {
        let open: Variables = terms.iter().flat_map(Variables::iter).collect();
        let width = open.len();
        let is_renaming = width == terms.len() && terms.iter().all(|t| t.single().is_some());
        if is_renaming && terms.iter().map(Variables::single).is_sorted() {
            let body = self.body.clone();
            return Ok(Self { ground, open, body });
        }
        match &self.body {
            Body::Table(table) if is_renaming => {
                let names = terms.iter().flat_map(Variables::iter);
                let mut places: SmallVec<[usize; TABLE_WIDTH]> =
                    names.map(|v| open.rank(v)).collect();
                let mut table = table.clone();
                table.permute(&mut places);
                let body = Body::Table(table);
                Ok(Self { ground, open, body })
            }
            Body::Table(table) if width <= TABLE_WIDTH => {
                let columns: SmallVec<[Positions; TABLE_WIDTH]> =
                    terms.iter().map(|term| positions(term, &open)).collect();
                let table = table.compose(&columns, width);
                Ok(Self::from_table(ground, &open, table))
            }
            _ => {
                let width = Width::new(width)?;
                let terms = Vec::from_iter(terms.iter().map(|t| conjunction_over(t, &open, width)));
                let diagram = self.diagram().compose(&terms, width)?;
                Ok(Self::from_diagram(&ground, &open, &diagram))
            }
        }
    }
}
