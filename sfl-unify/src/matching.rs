//! Matching unions of the caller's groups with the groups of a success.
//!
//! A variable that is left after a call came to lie within some of the caller's variables. Its
//! group is the union of their groups, and meets the same links before and after.

use sharing_core::OverBudget;
use smallvec::SmallVec;

use crate::call::Return;
use crate::{Sharing, VarSet};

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

impl<G: VarSet, L: VarSet> Union<G, L> {
    #[inline]
    fn join(&self, other: &Self) -> Self {
        let mut may_repeat = self.group.intersection(&other.group);
        may_repeat.union_with(&self.may_repeat);
        may_repeat.union_with(&other.may_repeat);
        Self {
            links: self.links.union(&other.links),
            group: self.group.union(&other.group),
            may_repeat,
        }
    }
}

type List<T> = SmallVec<[T; 8]>;

/// The search for one call's matches. `L` holds sets of links.
pub(crate) struct Matcher<'a, G, L> {
    call: &'a Return<'a, G>,
    /// The success's groups with the links that they meet, sorted.
    targets: List<(L, G)>,
    /// The links within which no two variables have been joined, nor one bound to a term that
    /// repeats a variable.
    strict: L,
    /// The unions so far, sorted, and distinct in `links` and `group`.
    unions: List<Union<G, L>>,
    /// The budget, and a group for each target.
    room: usize,
    steps: usize,
}

impl<'a, G: VarSet, L: VarSet> Matcher<'a, G, L> {
    /// Adds each match to `matches`.
    #[inline]
    pub fn run(call: &'a Return<'a, G>, matches: &mut Matches<G>) -> Result<(), OverBudget> {
        let mut matcher = Self {
            call,
            targets: List::new(),
            strict: L::default(),
            unions: List::new(),
            room: 0,
            steps: 0,
        };
        for_each_relevant(
            &call.success.sharing,
            &call.returned,
            call.budget,
            |group| {
                matcher
                    .targets
                    .push((call.links_after(group), group.clone()));
                Ok(())
            },
        )?;
        if matcher.targets.is_empty() {
            return Ok(());
        }
        matcher.targets.sort_unstable();
        matcher.room = call.budget.saturating_add(matcher.targets.len());
        matcher.steps = matcher.room.saturating_mul(STEPS_PER_GROUP);

        let mut singles = List::new();
        matcher.sort_out(&mut singles, matches)?;
        if !singles.is_empty() {
            matcher.close(&singles)?;
        }
        matcher
            .unions
            .iter()
            .try_for_each(|union| matcher.emit(union, matches))
    }

    /// Matches each of the caller's groups that can join no other, and lists the rest in `singles`.
    #[inline]
    fn sort_out(
        &mut self,
        singles: &mut List<Union<G, L>>,
        matches: &mut Matches<G>,
    ) -> Result<(), OverBudget> {
        let call = self.call;
        // A term that ends linear has no variable that lay within two of its own.
        let mut linear: List<&G> = List::new();
        for (position, link) in call.links.iter().enumerate() {
            let ends_linear = call.success.is_linear(&link.after);
            if ends_linear || link.intact {
                self.strict
                    .insert(position)
                    .expect("the positions are in range");
            }
            if ends_linear && link.before.as_variable().is_none() {
                linear.push(link.before.vars());
            }
        }
        let ignored = call.drop.difference(&call.caller.free);
        let mut shrunk;
        let mut sharing = &call.caller.sharing;
        if !sharing.cliques().is_empty() {
            // Without the terms that end ground, the cliques may fit the budget.
            shrunk = sharing.clone();
            shrunk.remove_relevant(&self.ending_ground());
            sharing = &shrunk;
        }
        for_each_relevant(sharing, &call.passed, call.budget, |group| {
            if linear.iter().any(|vars| group.intersects_twice(vars)) {
                return Ok(());
            }
            let links: L = call.links_before(group);
            let may_repeat = if links.intersects(&self.strict) {
                G::default()
            } else {
                group.clone()
            };
            let single = Union {
                links,
                group: group.difference(&ignored),
                may_repeat,
            };
            if single.links.is_subset(&self.strict)
                && self.companions(&single.links).is_subset(&single.links)
            {
                return self.emit(&single, matches);
            }
            singles.push(single);
            Ok(())
        })
    }

    /// The caller's variables in the links that no target meets.
    fn ending_ground(&self) -> G {
        let live = self.companions(&L::default());
        let ground = self
            .call
            .links
            .iter()
            .enumerate()
            .filter(|(position, _)| !live.contains(*position));
        G::union_of(ground.map(|(_, link)| link.before.vars()))
    }

    /// Builds the unions of `singles` that can still grow into a target.
    fn close(&mut self, singles: &[Union<G, L>]) -> Result<(), OverBudget> {
        // `ahead[i]` holds the links that the groups from `i` on meet.
        let mut ahead = List::from_elem(L::default(), singles.len() + 1);
        for (index, single) in singles.iter().enumerate().rev() {
            ahead[index] = single.links.union(&ahead[index + 1]);
        }
        for (single, ahead) in singles.iter().zip(&ahead[1..]) {
            let known = self.unions.binary_search_by(|union| {
                (&union.links, &union.group).cmp(&(&single.links, &single.group))
            });
            // A union of earlier groups that repeats all that this group would stands in for it.
            if known.is_ok_and(|position| {
                single
                    .may_repeat
                    .is_subset(&self.unions[position].may_repeat)
            }) {
                continue;
            }
            let companions = self.companions(&single.links);
            let earlier = self.unions.len();
            self.spend(earlier)?;
            for position in 0..earlier {
                let union = &self.unions[position];
                if !union.links.is_subset(&companions)
                    || union.links.intersects_within(&single.links, &self.strict)
                    || union
                        .group
                        .intersects_within(&single.group, &self.call.caller.free)
                {
                    continue;
                }
                let joined = union.join(single);
                if self.can_grow(&joined.links, ahead)? {
                    self.unions.push(joined);
                }
            }
            if self.can_grow(&single.links, ahead)? {
                self.unions.push(single.clone());
            }
            self.tidy(ahead)?;
        }
        Ok(())
    }

    /// Joins the union with each of the success's groups that meets exactly the same links.
    #[inline]
    fn emit(&self, union: &Union<G, L>, matches: &mut Matches<G>) -> Result<(), OverBudget> {
        let start = self
            .targets
            .partition_point(|(links, _)| *links < union.links);
        for (_, theirs) in self.targets[start..]
            .iter()
            .take_while(|(links, _)| *links == union.links)
        {
            matches
                .groups
                .push(union.group.difference(self.call.drop).union(theirs));
            matches.may_repeat.union_with(&union.may_repeat);
        }
        if matches.groups.len() > self.room {
            Err(OverBudget)
        } else {
            Ok(())
        }
    }

    /// The links of all the targets that meet these.
    #[inline]
    fn companions(&self, links: &L) -> L {
        let mut all = L::default();
        for (target, _) in &self.targets {
            if links.is_subset(target) {
                all.union_with(target);
            }
        }
        all
    }

    /// Sorts the unions, merges equal ones, and drops those that can no longer reach a target.
    #[inline]
    fn tidy(&mut self, ahead: &L) -> Result<(), OverBudget> {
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
        if self.unions.len() > self.room {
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

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), OverBudget> {
        self.steps = self.steps.checked_sub(steps).ok_or(OverBudget)?;
        Ok(())
    }
}

/// Visits the members that meet `variables`, and copies them only if there are cliques.
#[inline]
fn for_each_relevant<G: VarSet>(
    sharing: &Sharing<G>,
    variables: &G,
    budget: usize,
    mut visit: impl FnMut(&G) -> Result<(), OverBudget>,
) -> Result<(), OverBudget> {
    let spelled_out;
    let mut groups = sharing.groups();
    if !sharing.cliques().is_empty() {
        spelled_out = sharing.relevant_groups(variables, budget)?;
        groups = &spelled_out;
    }
    for group in groups {
        if group.intersects(variables) {
            visit(group)?;
        }
    }
    Ok(())
}
