//! Matching unions of the caller's groups with the groups of a success.
//!
//! A variable that is left after a call came to lie within some of the caller's variables. Its
//! group is the union of their groups, and meets the same links before and after.

use sharing_core::OverBudget;
use smallvec::SmallVec;

use crate::VarSet;
use crate::call::Return;

/// Up to this many unions, it is cheaper to keep the hopeless ones than to look for them.
const PRUNE_ABOVE: usize = 12;

/// The steps that a matching may take, for each group of the budget and of the success.
const STEPS_PER_GROUP: usize = 256;

/// What a call adds to the caller's sharing.
#[derive(Default)]
pub(crate) struct Matches<G> {
    pub groups: SmallVec<[G; 16]>,
    pub cliques: SmallVec<[G; 2]>,
    /// The caller's variables that may have lost their linearity.
    pub may_repeat: G,
}

/// A union of the caller's groups. The order is by `links` first.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Union<G, L> {
    links: L,
    /// Without the dropped variables, but for the free ones, which keep groups apart.
    group: G,
    /// The variables in which a variable with this group may occur twice.
    may_repeat: G,
}

pub(crate) struct Matcher<G, L> {
    /// The success's groups with the links that they meet, sorted.
    targets: SmallVec<[(L, G); 12]>,
    /// The unions so far, sorted, and distinct in `links` and `group`.
    unions: SmallVec<[Union<G, L>; 12]>,
    steps: usize,
}

impl<G: VarSet, L: VarSet> Matcher<G, L> {
    /// Adds each match to `matches`.
    #[inline]
    pub fn run(call: &Return<'_, G>, matches: &mut Matches<G>) -> Result<(), OverBudget> {
        let theirs = call
            .success
            .sharing
            .relevant_groups(&call.returned, call.budget)?;
        if theirs.is_empty() {
            return Ok(());
        }
        let mut matcher = Self {
            targets: theirs
                .iter()
                .map(|group| (call.links_after(group), group.clone()))
                .collect(),
            unions: SmallVec::new(),
            steps: call
                .budget
                .saturating_add(theirs.len())
                .saturating_mul(STEPS_PER_GROUP),
        };
        matcher.targets.sort_unstable();
        matcher.close(call)?;

        let room = call.budget.saturating_add(theirs.len());
        for union in &matcher.unions {
            let ours = union.group.difference(call.drop);
            for (_, theirs) in matcher.targets_of(&union.links) {
                matches.groups.push(ours.union(theirs));
                matches.may_repeat.union_with(&union.may_repeat);
            }
            if matches.groups.len() > room {
                return Err(OverBudget);
            }
        }
        Ok(())
    }

    /// Builds the unions of the caller's groups that can still grow into a target.
    #[inline]
    fn close(&mut self, call: &Return<'_, G>) -> Result<(), OverBudget> {
        let free = &call.caller.free;
        // Within a `strict` link no two variables have been joined, nor one bound to a term that
        // repeats a variable. Within a `linear` one, no variable occurs twice at all.
        let (mut strict, mut linear) = (G::default(), SmallVec::<[&G; 8]>::new());
        let mut strict_links = L::default();
        for (position, link) in call.links.iter().enumerate() {
            let ends_linear = call.success.is_linear(&link.after);
            if ends_linear || link.intact {
                strict.union_with(link.before.vars());
                strict_links.union_with(&L::singleton(position).map_err(|_| OverBudget)?);
            }
            if ends_linear && link.before.as_variable().is_none() {
                linear.push(link.before.vars());
            }
        }
        let ignored = call.drop.difference(free);
        let mut singles: SmallVec<[Union<G, L>; 12]> = SmallVec::new();
        for group in self.surviving_groups(call)?.iter() {
            if !linear.iter().any(|vars| group.intersects_twice(vars)) {
                let links = call.links_before(group);
                let may_repeat = if group.intersects(&strict) {
                    G::default()
                } else {
                    group.clone()
                };
                singles.push(Union {
                    links,
                    group: group.difference(&ignored),
                    may_repeat,
                });
            }
        }
        // `ahead[i]` holds the links that the groups from `i` on meet.
        let mut ahead: SmallVec<[L; 13]> = SmallVec::from_elem(L::default(), singles.len() + 1);
        for (index, single) in singles.iter().enumerate().rev() {
            ahead[index] = single.links.union(&ahead[index + 1]);
        }

        for (single, ahead) in singles.into_iter().zip(&ahead[1..]) {
            let known = self.unions.binary_search_by(|union| {
                (&union.links, &union.group).cmp(&(&single.links, &single.group))
            });
            // A union of earlier groups repeats all that this group would, and so brings nothing.
            if known.is_ok_and(|position| {
                single
                    .may_repeat
                    .is_subset(&self.unions[position].may_repeat)
            }) {
                continue;
            }
            let holding = self
                .targets
                .iter()
                .map(|(target, _)| target)
                .filter(|target| single.links.is_subset(target));
            let companions = L::union_of(holding);
            let earlier = self.unions.len();
            self.spend(earlier)?;
            for position in 0..earlier {
                let union = &self.unions[position];
                if !union.links.is_subset(&companions)
                    || union.links.intersects_within(&single.links, &strict_links)
                    || union.group.intersects_within(&single.group, free)
                {
                    continue;
                }
                let links = union.links.union(&single.links);
                let mut may_repeat = union.group.intersection(&single.group);
                may_repeat.union_with(&union.may_repeat);
                may_repeat.union_with(&single.may_repeat);
                let group = union.group.union(&single.group);
                if self.can_grow(&links, ahead)? {
                    self.unions.push(Union {
                        links,
                        group,
                        may_repeat,
                    });
                }
            }
            if self.can_grow(&single.links, ahead)? {
                self.unions.push(single);
            }
            self.tidy(ahead, call.budget)?;
        }
        Ok(())
    }

    /// The caller's relevant groups, without those that a link which ends ground rules out.
    #[inline]
    fn surviving_groups(
        &self,
        call: &Return<'_, G>,
    ) -> Result<sharing_core::Unions<G>, OverBudget> {
        let sharing = &call.caller.sharing;
        if sharing.cliques().is_empty() {
            return sharing.relevant_groups(&call.passed, call.budget);
        }
        // Shrinking the cliques first may bring them within the budget.
        let live = L::union_of(self.targets.iter().map(|(links, _)| links));
        let ground = call
            .links
            .iter()
            .enumerate()
            .filter(|(position, _)| !live.contains(*position));
        let mut sharing = sharing.clone();
        sharing.remove_relevant(&G::union_of(ground.map(|(_, link)| link.before.vars())));
        sharing.relevant_groups(&call.passed, call.budget)
    }

    /// Sorts the unions, merges equal ones, and drops those that can no longer reach a target.
    #[inline]
    fn tidy(&mut self, ahead: &L, budget: usize) -> Result<(), OverBudget> {
        self.unions.sort_unstable();
        self.unions.dedup_by(|later, kept| {
            let same = later.links == kept.links && later.group == kept.group;
            if same {
                kept.may_repeat.union_with(&later.may_repeat);
            }
            same
        });
        if self.unions.len() > PRUNE_ABOVE {
            for union in std::mem::take(&mut self.unions) {
                if self.can_grow(&union.links, ahead)? {
                    self.unions.push(union);
                }
            }
        }
        if self.unions.len() > budget.saturating_add(self.targets.len()) {
            return Err(OverBudget);
        }
        Ok(())
    }

    /// Whether a target meets these links, and others only from `ahead`.
    #[inline]
    fn can_grow(&mut self, links: &L, ahead: &L) -> Result<bool, OverBudget> {
        // A superset comes later in the order.
        let start = self.targets.partition_point(|(target, _)| target < links);
        let reach = links.union(ahead);
        let later = &self.targets[start..];
        let found = later
            .iter()
            .position(|(target, _)| links.is_subset(target) && target.is_subset(&reach));
        self.spend(found.unwrap_or(later.len()))?;
        Ok(found.is_some())
    }

    /// The success's groups that meet exactly these links.
    #[inline]
    fn targets_of<'a>(&'a self, links: &'a L) -> impl Iterator<Item = &'a (L, G)> {
        let start = self.targets.partition_point(|(target, _)| target < links);
        self.targets[start..]
            .iter()
            .take_while(move |(target, _)| target == links)
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), OverBudget> {
        self.steps = self.steps.checked_sub(steps).ok_or(OverBudget)?;
        Ok(())
    }
}
