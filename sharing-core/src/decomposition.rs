//! Filé's decomposition.

use crate::{OverBudget, Sharing, VarSet};

/// The groups that the search may try, for each component of the limit.
const STEPS_PER_COMPONENT: usize = 256;

impl<G: VarSet> Sharing<G> {
    /// The maximal members of K_F(S) (Definition 4.1): the largest subsets in which each variable
    /// of `free` is in exactly one group. Every other member of K_F(S) lies within one of them.
    ///
    /// There is none if no substitution has this sharing and this freeness.
    ///
    /// # Errors
    /// If there are more than `limit`, or the search for them takes 256 times as many steps, or
    /// the cliques have more than `limit` members with a free variable.
    pub fn decompose(&self, free: &G, limit: usize) -> Result<Vec<Self>, OverBudget> {
        let candidates = self.relevant_groups(free, limit)?;
        let mut common = self.clone();
        common.remove_relevant(free);

        let mut components = Vec::new();
        let mut steps = limit.saturating_mul(STEPS_PER_COMPONENT);
        // An exact-cover search; `chosen` holds positions in `candidates`.
        let mut chosen: Vec<usize> = Vec::new();
        let mut covered = G::default();
        let mut from = 0;
        loop {
            let wanted = free.iter().find(|&variable| !covered.contains(variable));
            let next = if let Some(variable) = wanted {
                steps = steps
                    .checked_sub(candidates.len() - from)
                    .ok_or(OverBudget)?;
                (from..candidates.len()).find(|&position| {
                    let group = &candidates[position];
                    group.contains(variable) && !group.intersects_within(&covered, free)
                })
            } else {
                if components.len() == limit {
                    return Err(OverBudget);
                }
                let mut component = common.clone();
                component.add(
                    chosen.iter().map(|&position| candidates[position].clone()),
                    [],
                );
                components.push(component);
                None
            };
            if let Some(position) = next {
                covered.union_with(&candidates[position]);
                chosen.push(position);
                from = 0;
            } else if let Some(last) = chosen.pop() {
                covered.difference_with(&candidates[last]);
                from = last + 1;
            } else {
                return Ok(components);
            }
        }
    }
}
