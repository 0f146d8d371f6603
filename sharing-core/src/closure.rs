//! The paper's rel, ⊎ and * on whole sharing sets, which widen where the exact result is too large.

use crate::{Outcome, OverBudget, Sharing, Unions, VarSet};

impl<G: VarSet> Sharing<G> {
    /// rel(t, S): the members that meet `variables`.
    ///
    /// Past the budget, a clique that also has irrelevant members is kept whole.
    pub fn relevant(&self, variables: &G, budget: usize) -> (Self, Outcome) {
        let meets = |entry: &&G| entry.intersects(variables);
        let whole = self
            .cliques
            .iter()
            .filter(meets)
            .all(|clique| clique.is_subset(variables));
        if !whole && let Ok(groups) = self.relevant_groups(variables, budget) {
            return (groups.iter().cloned().collect(), Outcome::EXACT);
        }
        let (groups, cliques) = (self.groups.iter(), self.cliques.iter());
        let relevant = Self::new(
            groups.filter(meets).cloned(),
            cliques.filter(meets).cloned(),
        );
        (relevant, Outcome::widened_if(!whole))
    }

    /// S₁ ⊎ S₂: the union of each non-empty member with each non-empty member of `other`.
    pub fn pairwise_union(&self, other: &Self, budget: usize) -> (Self, Outcome) {
        self.pairwise_union_with_freeness(other, &G::default(), budget)
    }

    /// S₁ ⊎_F S₂ (Definition 4.2): as [`pairwise_union`](Self::pairwise_union), but two different
    /// groups with a variable of `free` in common are not joined.
    pub fn pairwise_union_with_freeness(
        &self,
        other: &Self,
        free: &G,
        budget: usize,
    ) -> (Self, Outcome) {
        if self.is_empty() || other.is_empty() {
            return (Self::default(), Outcome::EXACT);
        }
        if self == other && self.groups.is_empty() && self.cliques.len() == 1 {
            return (self.clone(), Outcome::EXACT);
        }
        let exact = || -> Result<Self, OverBudget> {
            let mut unions = Unions::new(budget);
            unions.add_pairwise(&self.members(budget)?, &other.members(budget)?, free)?;
            Ok(unions.iter().cloned().collect())
        };
        match exact() {
            Ok(unions) => (unions, Outcome::EXACT),
            Err(OverBudget) => (
                Self::cover_pairs(self.entries(), other.entries(), budget),
                Outcome::WIDENED,
            ),
        }
    }

    /// S*: all unions of members.
    pub fn closure(&self, budget: usize) -> (Self, Outcome) {
        self.closure_with_freeness(&G::default(), budget)
    }

    /// S^{*_F} (Definition 4.2): the unions of members that have no variable of `free` in common.
    pub fn closure_with_freeness(&self, free: &G, budget: usize) -> (Self, Outcome) {
        let mut closed = self.clone();
        let outcome = closed.close_relevant(&self.variables(), free, budget);
        (closed, outcome)
    }

    /// Replaces rel(t, S) by rel(t, S)^{*_F}, where t has these variables.
    pub fn close_relevant(&mut self, variables: &G, free: &G, budget: usize) -> Outcome {
        let sharers = self.sharers(variables);
        let exact = self.closes_to_clique(&sharers, variables, free);
        if !exact
            && let Ok(relevant) = self.relevant_groups(variables, budget)
            && let Ok(closed) = Unions::closure(&relevant, free, budget)
        {
            self.add(closed.iter().cloned(), []);
            return Outcome::EXACT;
        }
        self.add([], [sharers]);
        Outcome::widened_if(!exact)
    }

    /// Whether closing the members that meet `variables` surely gives all subsets of `sharers`.
    fn closes_to_clique(&self, sharers: &G, variables: &G, free: &G) -> bool {
        let (inside, outside) = (
            sharers.intersection(variables),
            sharers.difference(variables),
        );
        // Any subset is then one inside variable with the outside ones, joined with singletons.
        // Where the inside variable is not free, the outside ones can also join it one by one.
        inside.singletons().all(|one| {
            self.contains_all_subsets(&outside.union(&one))
                || (!one.intersects(free)
                    && self.contains(&one)
                    && outside
                        .singletons()
                        .all(|other| self.contains(&other.union(&one)))
                    && self.contains_all_subsets(&outside))
        })
    }

    /// Every non-empty member, one by one.
    ///
    /// # Errors
    /// If the cliques have more members than `budget`.
    pub fn members(&self, budget: usize) -> Result<Unions<G>, OverBudget> {
        self.relevant_groups(&self.variables(), budget)
    }
}
