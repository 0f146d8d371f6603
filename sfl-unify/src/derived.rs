//! New variables that stand for present terms or their parts. None of this needs a closure.

use sharing_core::{OverBudget, Unions};
use smallvec::SmallVec;

use crate::{Config, Error, Outcome, Sharing, Side, State, VarSet};

type Groups<G> = SmallVec<[G; 16]>;

impl<G: VarSet> State<G> {
    /// Unifies `variable` with a linear term `f(parts)` of new variables, and projects it out.
    ///
    /// With `bound`, the variable is known to have that shape already, so nothing loses its
    /// freeness.
    pub fn split(
        &mut self,
        variable: usize,
        parts: &G,
        bound: bool,
        config: &Config,
    ) -> Result<Outcome, Error> {
        let whole = G::singleton(variable)?;
        self.require(&whole)?;
        self.admit(parts)?;
        let (free, linear) = (self.free.contains(variable), self.linear.contains(variable));
        if !bound {
            self.free.difference_with(&self.sharers(&whole));
        }
        if free {
            self.free.union_with(parts);
        }
        if linear {
            self.linear.union_with(parts);
        }
        self.undeclare(&whole);

        // One group for each part is no growth that a budget should stop.
        let budget = config.budget().saturating_add(parts.len());
        let (mut groups, mut cliques) = (Groups::new(), Groups::new());
        let exact = if linear {
            self.split_linear(&whole, parts, budget, &mut groups, &mut cliques)
        } else {
            self.split_any(&whole, parts, budget, &mut groups, &mut cliques)
        };
        if exact.is_err() {
            groups.clear();
            let relevant = self
                .sharing
                .entries()
                .filter(|entry| entry.intersects(&whole));
            cliques = relevant
                .map(|entry| entry.difference(&whole).union(parts))
                .collect();
        }
        self.sharing.replace_relevant(&whole, groups, cliques);
        let outcome = self.sharing.widen(config.budget());
        self.restore_invariants();
        Ok(outcome | Outcome::widened_if(exact.is_err()))
    }

    /// Each group gets one part in place of the whole.
    #[inline]
    fn split_linear(
        &self,
        whole: &G,
        parts: &G,
        budget: usize,
        groups: &mut Groups<G>,
        cliques: &mut Groups<G>,
    ) -> Result<(), OverBudget> {
        for (old, new) in [
            (self.sharing.groups(), groups),
            (self.sharing.cliques(), cliques),
        ] {
            for entry in old.iter().filter(|entry| entry.intersects(whole)) {
                let rest = entry.difference(whole);
                for part in parts.singletons() {
                    new.push(part.union(&rest));
                }
                if new.len() > budget {
                    return Err(OverBudget);
                }
            }
        }
        Ok(())
    }

    /// Each group gets some of the parts in place of the whole.
    fn split_any(
        &self,
        whole: &G,
        parts: &G,
        budget: usize,
        groups: &mut Groups<G>,
        cliques: &mut Groups<G>,
    ) -> Result<(), OverBudget> {
        let relevant = |entry: &&G| entry.intersects(whole);
        let replaced = |entry: &G| entry.difference(whole).union(parts);
        cliques.extend(self.sharing.cliques().iter().filter(relevant).map(replaced));
        let mut choices = None;
        for group in self.sharing.groups().iter().filter(relevant) {
            if self.sharing.contains_all_subsets(group) {
                cliques.push(replaced(group));
                continue;
            }
            let choices = match &mut choices {
                Some(choices) => choices,
                None => choices.insert(Sharing::new([], [parts.clone()]).members(budget)?),
            };
            if groups.len() + choices.len() > budget {
                return Err(OverBudget);
            }
            let rest = group.difference(whole);
            groups.extend(choices.iter().map(|choice| choice.union(&rest)));
        }
        Ok(())
    }

    /// Adds a variable whose term has some of the variable occurrences of `whole`, each at most
    /// once, as a subterm does.
    pub fn declare_part(
        &mut self,
        variable: usize,
        whole: &Side<G>,
        config: &Config,
    ) -> Result<Outcome, Error> {
        let new = self.admit_within(variable, whole)?;
        let without = self.sharing.clone();
        let outcome = self
            .sharing
            .extend_relevant(whole.vars(), &new, config.budget());
        self.sharing.union_with(&without);
        self.restore_invariants();
        Ok(outcome | self.sharing.widen(config.budget()))
    }

    /// Adds a variable whose term has exactly the variable occurrences of `whole`, as a sorted
    /// list does. If `whole` is a free variable, the new one is that same variable.
    ///
    /// A clique is spelled out within the default budget.
    pub fn declare_alike(&mut self, variable: usize, whole: &Side<G>) -> Result<Outcome, Error> {
        let new = self.admit_within(variable, whole)?;
        if self.is_free(whole) {
            self.free.union_with(&new);
        }
        let outcome = self
            .sharing
            .extend_relevant(whole.vars(), &new, Config::DEFAULT_BUDGET);
        self.restore_invariants();
        Ok(outcome)
    }

    /// Adds the variable to X, and to L if `whole` is linear.
    #[inline]
    fn admit_within(&mut self, variable: usize, whole: &Side<G>) -> Result<G, Error> {
        let new = G::singleton(variable)?;
        self.require(whole.vars())?;
        self.admit(&new)?;
        if self.is_linear(whole) {
            self.linear.union_with(&new);
        }
        Ok(new)
    }

    /// The state of these terms, as the variables 0, 1, and so on: a call pattern.
    ///
    /// This is [`image_within`](Self::image_within) the default budget. It has no way back; for
    /// a call that returns, use [`enter_call`](Self::enter_call).
    #[inline]
    pub fn image(&self, terms: &[Side<G>]) -> Result<Self, Error> {
        Ok(self.image_within(terms, &Config::default())?.0)
    }

    /// The state of these terms, as the variables 0, 1, and so on, and whether it was widened.
    pub fn image_within(
        &self,
        terms: &[Side<G>],
        config: &Config,
    ) -> Result<(Self, Outcome), Error> {
        let mut image = Self {
            unsatisfiable: self.unsatisfiable,
            ..Self::default()
        };
        let mut used = G::default();
        for (position, term) in terms.iter().enumerate() {
            used.union_with(term.vars());
            image.variables.insert(position)?;
            if self.is_free(term) {
                image.free.insert(position)?;
            }
            if self.is_linear(term) {
                image.linear.insert(position)?;
            }
        }
        self.require(&used)?;

        let positions = |group: &G| positions_meeting(terms.iter().map(Side::vars), group);
        let groups = self.sharing.groups().iter();
        let relevant = groups.filter(|group| group.intersects(&used));
        image.sharing.add(relevant.map(positions), []);
        let mut outcome = Outcome::EXACT;
        for clique in self.sharing.cliques() {
            // A clique is the closure of its variables, and its image that of their images.
            let generators: Groups<G> = clique
                .intersection(&used)
                .singletons()
                .map(|one| positions(&one))
                .collect();
            let all = G::union_of(&generators);
            let whole = all
                == G::union_of(
                    generators
                        .iter()
                        .filter(|group| !group.intersects_twice(group)),
                );
            if !whole
                && let Ok(groups) = Unions::closure(&generators, &G::default(), config.budget())
            {
                image.sharing.add(groups.iter().cloned(), []);
            } else {
                image.sharing.add([], [all]);
                outcome |= Outcome::widened_if(!whole);
            }
            outcome |= image.sharing.widen(config.budget());
        }
        Ok((image, outcome))
    }
}

/// The positions of the sets that meet `group`. The caller has checked that all are in range.
#[inline]
pub(crate) fn positions_meeting<'a, G: VarSet, P: VarSet>(
    sets: impl ExactSizeIterator<Item = &'a G>,
    group: &G,
) -> P {
    let fits_word = sets.len() <= 64;
    let meeting = sets.map(|set| set.intersects(group)).enumerate();
    if fits_word {
        return P::from_word(
            meeting
                .map(|(position, meets)| u64::from(meets) << position)
                .sum(),
        );
    }
    P::from_variables(meeting.filter_map(|(position, meets)| meets.then_some(position)))
        .expect("the positions are in range")
}
