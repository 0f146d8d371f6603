//! Backward analysis, in which a formula is a demand: it may be strengthened, and never weakened.

use crate::formula::Body;
use crate::variables::Variables;
use crate::{Error, Pos};

impl Pos {
    /// ∀x.f for each x of `variables`: the weakest formula without them that entails this one.
    /// It is `None`, for false, if no positive formula does.
    ///
    /// Like [`Pos::retain`], this never fails, so it is not held to [`MAX_NODES`](crate::MAX_NODES).
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// let (x, y) = (0, 1);
    /// assert_eq!(Pos::var(x).or(&Pos::var(y))?.forall([y]), Some(Pos::var(x)));
    /// assert_eq!(Pos::iff([x], [y])?.forall([y]), None);
    /// # Ok::<(), pos_bdd::Error>(())
    /// ```
    pub fn forall(&self, variables: impl IntoIterator<Item = usize>) -> Option<Self> {
        let variables = Variables::from_iter(variables);
        if !self.ground.is_disjoint(&variables) {
            return None;
        }
        if self.open.is_disjoint(&variables) {
            return Some(self.clone());
        }
        let hidden = self.open.iter().map(|v| variables.contains(v));
        match &self.body {
            Body::Table(table) => {
                let mut table = table.clone();
                for (position, _) in hidden.enumerate().filter(|&(_, hidden)| hidden) {
                    table.forall(position);
                }
                let is_positive = table.get((1 << self.open.len()) - 1);
                is_positive.then(|| Self::from_table(self.ground.clone(), &self.open, table))
            }
            Body::Diagram(diagram) => {
                let diagram = diagram.forall(&Vec::from_iter(hidden));
                let is_positive = diagram.evaluate(|_| true);
                is_positive.then(|| Self::from_diagram(&self.ground, &self.open, &diagram))
            }
        }
    }

    /// The weakest formula whose [`substitute`](Pos::substitute) with `terms` entails this one.
    /// Its variable i stands for the i-th term, which is given as its variables. It is `None`,
    /// for false, if it is not enough that all the terms are ground.
    ///
    /// With a body's demand and the arguments of the head, this is the clause's demand on a call.
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// // The body of p([X|Xs], X, Xs) needs X ground.
    /// let (x, xs) = (7, 8);
    /// let demand = Pos::var(x).weakest_pattern([vec![x, xs], vec![x], vec![xs]])?;
    /// assert_eq!(demand, Some(Pos::var(0).or(&Pos::var(1))?));
    /// # Ok::<(), pos_bdd::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the result, or a step towards it, passes a limit of [`Error`].
    pub fn weakest_pattern<T>(
        &self,
        terms: impl IntoIterator<Item = T>,
    ) -> Result<Option<Self>, Error>
    where
        T: IntoIterator<Item = usize>,
    {
        let mut terms = Vec::from_iter(terms.into_iter().map(Variables::from_iter));
        let used: Variables = terms.iter().flat_map(Variables::iter).collect();
        let Some(demand) = self.forall(self.support().filter(|&v| !used.contains(v))) else {
            return Ok(None);
        };
        if demand.is_true() {
            return Ok(Some(demand));
        }
        // The result is ¬image(¬demand). Pos has no negation, but f → z is ¬f where z is false.
        let z = (0..=usize::MAX).rfind(|&v| !used.contains(v));
        let z = z.expect("the terms fit in memory");
        let position_of_z = terms.len();
        terms.push(Variables::from_iter([z]));
        let unmet = demand.implies(&Self::var(z))?;
        let unsafe_calls = unmet.image(terms.iter().map(Variables::iter))?;
        let pattern = unsafe_calls.implies(&Self::var(position_of_z))?;
        Ok(pattern.forall([position_of_z]))
    }
}
