//! The sharing set, and the operations that never make it larger than their operands.

use smallvec::SmallVec;

use crate::canonical::{MIN_CLIQUE, for_each_subset, subset_count};
use crate::{Error, Narrow, Outcome, OverBudget, Unions, VarSet, Wide, list};

/// A set of sharing groups. The empty group is always a member, and is never stored.
///
/// A *clique* stands for all its subsets. The form is canonical, so `==` and `Hash` compare
/// meanings:
/// - the cliques are exactly the maximal sets of four or more variables whose subsets are all
///   members;
/// - the groups are the members that lie in no clique;
/// - both lists are sorted.
#[derive(Default, PartialEq, Eq, Hash)]
pub struct Sharing<G> {
    pub(crate) groups: SmallVec<[G; 10]>,
    pub(crate) cliques: SmallVec<[G; 2]>,
}

impl<G: VarSet> Clone for Sharing<G> {
    #[inline]
    fn clone(&self) -> Self {
        let cliques = if self.cliques.is_empty() {
            SmallVec::new()
        } else {
            G::clone_list(&self.cliques)
        };
        Self {
            groups: G::clone_list(&self.groups),
            cliques,
        }
    }
}

impl<G: VarSet> FromIterator<G> for Sharing<G> {
    fn from_iter<I: IntoIterator<Item = G>>(groups: I) -> Self {
        Self::new(groups, [])
    }
}

impl From<Sharing<Narrow>> for Sharing<Wide> {
    fn from(sharing: Sharing<Narrow>) -> Self {
        // Both kinds of set have the same order, so the form stays canonical.
        Self {
            groups: sharing.groups.into_iter().map(Wide::from).collect(),
            cliques: sharing.cliques.into_iter().map(Wide::from).collect(),
        }
    }
}

impl<G: VarSet> Sharing<G> {
    /// The set of these groups, and of all subsets of these cliques.
    #[inline]
    pub fn new(groups: impl IntoIterator<Item = G>, cliques: impl IntoIterator<Item = G>) -> Self {
        let mut sharing = Self::default();
        sharing.add(groups, cliques);
        sharing
    }

    /// The members that lie in no clique, in ascending order.
    #[inline]
    pub fn groups(&self) -> &[G] {
        &self.groups
    }

    /// The cliques, in ascending order. Each stands for all its subsets.
    #[inline]
    pub fn cliques(&self) -> &[G] {
        &self.cliques
    }

    /// The groups, then the cliques: every member is a subset of one of these.
    #[inline]
    pub fn entries(&self) -> impl Iterator<Item = &G> + Clone {
        self.groups.iter().chain(self.cliques.iter())
    }

    /// Whether the empty group is the only member, so that every variable is ground.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.groups.is_empty() && self.cliques.is_empty()
    }

    /// var(S): the variables that are in some member.
    #[inline]
    pub fn variables(&self) -> G {
        let mut all = G::union_of(&self.groups);
        for clique in &self.cliques {
            all.union_with(clique);
        }
        all
    }

    /// var(rel(t, S)): the variables that are in a member with one of `variables`.
    #[inline]
    pub fn sharers(&self, variables: &G) -> G {
        let mut all = G::default();
        for entries in [self.groups(), self.cliques()] {
            for entry in entries {
                if entry.intersects(variables) {
                    all.union_with(entry);
                }
            }
        }
        all
    }

    /// Whether the group is a member.
    #[inline]
    pub fn contains(&self, group: &G) -> bool {
        self.groups.binary_search(group).is_ok() || self.in_clique(group) || group.is_empty()
    }

    /// Whether every subset of `variables` is a member.
    pub fn contains_all_subsets(&self, variables: &G) -> bool {
        if self.in_clique(variables) {
            return true;
        }
        let mut all = variables.len() < MIN_CLIQUE && self.contains(variables);
        if all {
            for_each_subset(variables, |subset| all &= self.contains(subset));
        }
        all
    }

    #[inline]
    pub(crate) fn in_clique(&self, group: &G) -> bool {
        self.cliques.iter().any(|clique| group.is_subset(clique))
    }

    /// Whether every member is a member of `other`.
    #[inline]
    pub fn is_subset(&self, other: &Self) -> bool {
        self.groups.iter().all(|group| other.contains(group))
            && self.cliques.iter().all(|clique| other.in_clique(clique))
    }

    /// Adds these groups, and all subsets of these cliques.
    #[inline]
    pub fn add(
        &mut self,
        groups: impl IntoIterator<Item = G>,
        cliques: impl IntoIterator<Item = G>,
    ) {
        for group in groups {
            if !group.is_empty() {
                self.groups.push(group);
            }
        }
        for clique in cliques {
            self.cliques.push(clique);
        }
        self.canonicalise();
    }

    /// Adds the members of `other`.
    #[inline]
    pub fn union_with(&mut self, other: &Self) {
        self.add(other.groups.iter().cloned(), other.cliques.iter().cloned());
    }

    /// Keeps only the members of `other`. It is exact: two cliques meet in a clique.
    pub fn intersect_with(&mut self, other: &Self) {
        let ours = self.groups.iter().filter(|group| other.contains(group));
        let theirs = other.groups.iter().filter(|group| self.in_clique(group));
        let cliques = (self.cliques.iter())
            .flat_map(|clique| other.cliques.iter().map(|other| clique.intersection(other)));
        *self = Self::new(ours.chain(theirs).cloned(), cliques);
    }

    /// S \ rel(t, S): takes out the members that meet `variables`.
    #[inline]
    pub fn remove_relevant(&mut self, variables: &G) {
        list::retain(&mut self.groups, |group| !group.intersects(variables));
        if self.shrink_cliques(variables) {
            self.canonicalise();
        }
    }

    /// Replaces the members that meet `variables` by these groups and cliques.
    #[inline]
    pub fn replace_relevant(
        &mut self,
        variables: &G,
        groups: impl IntoIterator<Item = G>,
        cliques: impl IntoIterator<Item = G>,
    ) {
        list::retain(&mut self.groups, |group| !group.intersects(variables));
        self.shrink_cliques(variables);
        self.add(groups, cliques);
    }

    /// Adds `extra` to each member that meets `variables`.
    ///
    /// A relevant clique is spelled out if that fits the budget. If not, the clique itself
    /// gains `extra`, which is a widening.
    #[inline]
    pub fn extend_relevant(&mut self, variables: &G, extra: &G, budget: usize) -> Outcome {
        let outcome = Outcome::widened_if(self.spell_out(variables, budget).is_err());
        for entry in self.groups.iter_mut().chain(self.cliques.iter_mut()) {
            if entry.intersects(variables) {
                entry.union_with(extra);
            }
        }
        self.canonicalise();
        outcome
    }

    /// Keeps the members that `admits` accepts. It is asked only about those that meet `variables`.
    ///
    /// The relevant cliques are spelled out if that fits the budget. If not, they stay whole,
    /// which is a widening.
    pub fn retain_relevant(
        &mut self,
        variables: &G,
        budget: usize,
        mut admits: impl FnMut(&G) -> bool,
    ) -> Outcome {
        let had_cliques = !self.cliques.is_empty();
        let outcome = Outcome::widened_if(self.spell_out(variables, budget).is_err());
        list::retain(&mut self.groups, |group| {
            !group.intersects(variables) || admits(group)
        });
        if had_cliques {
            self.canonicalise();
        }
        outcome
    }

    /// Takes `variables` out of every member.
    #[inline]
    pub fn project_out(&mut self, variables: &G) {
        let mut changed = self.shrink_cliques(variables);
        list::retain(&mut self.groups, |group| {
            let relevant = group.intersects(variables);
            group.difference_with(variables);
            let stays = !group.is_empty();
            changed |= relevant && stays;
            stays
        });
        if changed {
            self.canonicalise();
        }
    }

    /// Takes every other variable out of every member.
    pub fn project_onto(&mut self, variables: &G) {
        self.project_out(&self.variables().difference(variables));
    }

    /// The same set under new names, in either representation.
    ///
    /// # Errors
    /// If a new name is out of range, or is given to two variables.
    pub fn rename<H: VarSet>(&self, name: impl Fn(usize) -> usize) -> Result<Sharing<H>, Error> {
        let mut taken = H::default();
        for new in self.variables().iter().map(&name) {
            if taken.contains(new) {
                return Err(Error::NotInjective(new));
            }
            taken.insert(new)?;
        }
        let mut renamed = Sharing::default();
        for group in &self.groups {
            renamed
                .groups
                .push(H::from_variables(group.iter().map(&name))?);
        }
        for clique in &self.cliques {
            renamed
                .cliques
                .push(H::from_variables(clique.iter().map(&name))?);
        }
        renamed.canonicalise();
        Ok(renamed)
    }

    /// The members that meet `variables`, one by one, with the cliques spelled out.
    ///
    /// # Errors
    /// If the relevant cliques have more such members than `budget`.
    #[inline]
    pub fn relevant_groups(&self, variables: &G, budget: usize) -> Result<Unions<G>, OverBudget> {
        let mut relevant = Unions::new(budget);
        for group in &self.groups {
            if group.intersects(variables) {
                relevant.push_distinct(group.clone());
            }
        }
        if !self.cliques.is_empty() {
            self.for_each_in_cliques(variables, budget, |group| relevant.push_distinct(group))?;
            relevant.sort();
        }
        Ok(relevant)
    }

    /// Visits each member of a clique that meets `variables`, once.
    fn for_each_in_cliques(
        &self,
        variables: &G,
        budget: usize,
        mut visit: impl FnMut(G),
    ) -> Result<(), OverBudget> {
        let mut room = budget;
        for clique in self
            .cliques
            .iter()
            .filter(|clique| clique.intersects(variables))
        {
            let all = subset_count(clique).ok_or(OverBudget)?;
            let irrelevant = subset_count(&clique.difference(variables)).ok_or(OverBudget)?;
            room = room.checked_sub(all - irrelevant).ok_or(OverBudget)?;
        }
        for (index, clique) in self.cliques.iter().enumerate() {
            if clique.intersects(variables) {
                let earlier = &self.cliques[..index];
                for_each_subset(clique, |subset| {
                    if subset.intersects(variables) && !earlier.iter().any(|c| subset.is_subset(c))
                    {
                        visit(subset.clone());
                    }
                });
            }
        }
        Ok(())
    }

    /// Moves the members that meet `variables` from the cliques to the groups. The form is
    /// then no longer canonical.
    #[inline]
    fn spell_out(&mut self, variables: &G, budget: usize) -> Result<(), OverBudget> {
        if !self.cliques.is_empty() {
            let mut groups = Vec::new();
            self.for_each_in_cliques(variables, budget, |group| groups.push(group))?;
            self.groups.extend(groups);
            self.shrink_cliques(variables);
        }
        Ok(())
    }

    /// Takes `variables` out of the cliques, and says whether one changed.
    #[inline]
    fn shrink_cliques(&mut self, variables: &G) -> bool {
        let mut changed = false;
        for clique in &mut self.cliques {
            changed |= clique.intersects(variables);
            clique.difference_with(variables);
        }
        changed
    }
}
