//! Forgetting variables, and passing a formula into and out of a call.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::formula::{Body, positions};
use crate::table::{Positions, TABLE_WIDTH};
use crate::variables::Variables;
use crate::{Error, Pos};

/// Terms that are not ground, each with its number and its variables.
type Terms = SmallVec<[(usize, Variables); 8]>;

impl Pos {
    /// Forgets `variable` (∃x.f).
    #[inline]
    pub fn project_out(&mut self, variable: usize) {
        if self.open.contains(variable) {
            let mut kept = self.open.clone();
            kept.remove(variable);
            *self = self.projected(self.ground.clone(), &kept);
        } else {
            self.ground.remove(variable);
        }
    }

    /// Forgets every variable for which `keep` is false.
    ///
    /// This never fails, so it is not held to [`MAX_NODES`](crate::MAX_NODES). A diagram nearly
    /// always shrinks by it, but can grow, at worst exponentially in [`Pos::open_len`].
    #[inline]
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        *self = self.projected(self.ground.filter(&keep), &self.open.filter(&keep));
    }

    /// `ground`, and what the body says about `kept`.
    fn projected(&self, ground: Variables, kept: &Variables) -> Self {
        if self.open.is_subset(kept) {
            let (open, body) = (self.open.clone(), self.body.clone());
            return Self { ground, open, body };
        }
        let hidden = self.open.iter().map(|v| !kept.contains(v));
        match &self.body {
            Body::Table(table) => {
                let mut table = table.clone();
                for (position, _) in hidden.enumerate().filter(|&(_, hidden)| hidden) {
                    table.exists(position);
                }
                Self::from_table(ground, &self.open, table)
            }
            Body::Diagram(diagram) => {
                let diagram = diagram.exists(&Vec::from_iter(hidden));
                Self::from_diagram(&ground, &self.open, &diagram)
            }
        }
    }

    /// What the formula says about `terms`, each given as its variables: the formula in which
    /// variable i stands for the conjunction of the i-th term, and all else is forgotten.
    ///
    /// With a goal's arguments as the terms, this is its call pattern.
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// // The goal p(f(X, Y), X, a), about whose variables nothing is known.
    /// let (x, y) = (7, 8);
    /// let call = Pos::truth().image([vec![x, y], vec![x], vec![]])?;
    /// assert_eq!(call, Pos::var(0).implies(&Pos::var(1))?.and(&Pos::var(2))?);
    /// # Ok::<(), pos_bdd::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the result, or a step towards it, passes a limit of [`Error`].
    pub fn image<T>(&self, terms: impl IntoIterator<Item = T>) -> Result<Self, Error>
    where
        T: IntoIterator<Item = usize>,
    {
        let (mut ground, mut open_terms) = (Variables::default(), Terms::new());
        for (number, term) in terms.into_iter().enumerate() {
            let term = Variables::from_iter(term).difference(&self.ground);
            if term.is_empty() {
                ground.insert(number);
            } else {
                open_terms.push((number, term));
            }
        }
        let mut image = self.image_of_open(&mut open_terms)?;
        image.ground = ground;
        Ok(image)
    }

    /// The image of terms that have no ground variable. So the image has none either.
    fn image_of_open(&self, terms: &mut Terms) -> Result<Self, Error> {
        let (mut used, mut repeated) = (Variables::default(), Variables::default());
        for variable in terms.iter().flat_map(|(_, term)| term.iter()) {
            if used.contains(variable) {
                repeated.insert(variable);
            }
            used.insert(variable);
        }
        let source = self.projected(Variables::default(), &used);

        // Variables that nothing constrains and that only one term has act as a single one,
        // and a term that has no others is unconstrained too.
        let linked = repeated.union(&source.open);
        if linked.is_empty() {
            return Ok(source);
        }
        let mut inputs = linked.clone();
        terms.retain(|(_, term)| {
            let private = term.difference(&linked).iter().next();
            *term = term.intersection(&linked);
            if term.is_empty() {
                return false;
            }
            if let Some(private) = private {
                term.insert(private);
                inputs.insert(private);
            }
            true
        });

        if inputs.len().max(terms.len()) > TABLE_WIDTH {
            return source.image_by_equations(terms, &inputs);
        }
        let columns: SmallVec<[Positions; TABLE_WIDTH]> = terms
            .iter()
            .map(|(_, term)| positions(term, &inputs))
            .collect();
        let numbers = terms.iter().map(|&(number, _)| number).collect();
        let table = source.table_over(&inputs).image(&columns);
        Ok(Self::from_table(Variables::default(), &numbers, table))
    }

    /// Equates a new variable with each term, and forgets each of `inputs` after its last use.
    fn image_by_equations(&self, terms: &mut Terms, inputs: &Variables) -> Result<Self, Error> {
        // A diagram stays small if each new variable comes right after its term's last one.
        terms.sort_by_cached_key(|(_, term)| term.iter().last());
        let lasts = Vec::from_iter(terms.iter().filter_map(|(_, term)| term.iter().last()));
        let slot = |v: usize| inputs.rank(v) + lasts.partition_point(|&last| last < v);
        let last_use: FxHashMap<usize, usize> = (terms.iter().enumerate())
            .flat_map(|(step, (_, term))| term.iter().map(move |v| (slot(v), step)))
            .collect();

        let mut formula = self.rename(slot)?;
        let mut numbers = FxHashMap::default();
        for (step, (number, term)) in terms.iter().enumerate() {
            let output = inputs.rank(lasts[step]) + step + 1;
            numbers.insert(output, *number);
            formula.and_iff([output], term.iter().map(slot))?;
            formula.retain(|v| last_use.get(&v) != Some(&step));
        }
        formula.rename(|output| numbers[&output])
    }
}
