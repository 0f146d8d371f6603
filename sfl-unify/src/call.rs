//! Return from a call.

use sharing_core::OverBudget;
use smallvec::SmallVec;

use crate::derived::positions_meeting;
use crate::matching::{Matcher, Matches};
use crate::state::reject;
use crate::{Config, Error, Narrow, Outcome, Side, State, VarSet, Wide};

/// Says that a call has instantiated a term of the caller to a term of the callee's success.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Link<G> {
    pub(crate) before: Side<G>,
    pub(crate) after: Side<G>,
    pub(crate) intact: bool,
}

impl<G> Link<G> {
    /// The caller's term `before` has become `after`, over the variables of the success.
    /// With `intact`, the callee has bound or aliased none of the variables within it.
    #[inline]
    pub fn new(before: Side<G>, after: Side<G>, intact: bool) -> Self {
        Self {
            before,
            after,
            intact,
        }
    }

    /// The caller's term.
    #[inline]
    pub fn before(&self) -> &Side<G> {
        &self.before
    }

    /// The term of the success that it has become.
    #[inline]
    pub fn after(&self) -> &Side<G> {
        &self.after
    }
}

/// A call that has returned.
pub(crate) struct Return<'a, G> {
    pub caller: &'a State<G>,
    pub success: &'a State<G>,
    pub links: &'a [Link<G>],
    pub drop: &'a G,
    /// The caller's variables that are in some link.
    pub passed: G,
    /// The success's variables that are in some link.
    pub returned: G,
    pub budget: usize,
}

impl<G: VarSet> State<G> {
    /// Takes in the success of a call whose arguments are distinct variables of this state:
    /// `success` is over those variables, and describes them after the call.
    ///
    /// An [`image`](Self::image) is over positions, not over those variables. For a success by
    /// position, use [`enter_call`](Self::enter_call).
    pub fn apply_success(&mut self, success: &Self, config: &Config) -> Result<Outcome, Error> {
        let link =
            |variable| Side::variable(variable).map(|side| Link::new(side.clone(), side, false));
        let links: SmallVec<[_; 8]> = success
            .variables
            .iter()
            .map(link)
            .collect::<Result<_, _>>()?;
        self.return_from_call(success, &links, &success.variables, config)
    }

    /// Takes in the success of a call, which has bound only variables within the `before` terms
    /// of the links.
    ///
    /// The state is then over its own variables without `drop`, and those of `success`, which
    /// must be new or dropped. Each new group joins a group of `success` with a union of the
    /// caller's groups that meets the same links.
    pub fn return_from_call(
        &mut self,
        success: &Self,
        links: &[Link<G>],
        drop: &G,
        config: &Config,
    ) -> Result<Outcome, Error> {
        let passed = G::union_of(links.iter().map(|link| link.before.vars()));
        let returned = G::union_of(links.iter().map(|link| link.after.vars()));
        self.require(&passed)?;
        self.require(drop)?;
        success.require(&returned)?;
        reject(
            &self
                .variables
                .difference(drop)
                .intersection(&success.variables),
            Error::Redeclared,
        )?;

        let call = Return {
            caller: self,
            success,
            links,
            drop,
            passed,
            returned,
            budget: config.budget(),
        };
        let mut matches = Matches::default();
        let outcome = if links.len() <= Narrow::CAPACITY {
            call.find_matches::<Narrow>(&mut matches)
        } else {
            Wide::singleton(links.len() - 1)?;
            call.find_matches::<Wide>(&mut matches)
        };
        let (free, linear) = call.free_and_linear(&matches.may_repeat);
        let passed = call.passed;

        self.unsatisfiable |= success.unsatisfiable;
        self.variables.difference_with(drop);
        self.variables.union_with(&success.variables);
        (self.free, self.linear) = (free, linear);
        self.sharing.remove_relevant(&passed);
        self.sharing.project_out(drop);
        self.sharing.add(
            matches.groups.iter().cloned(),
            matches.cliques.iter().cloned(),
        );
        let outcome = outcome | self.sharing.widen(config.budget());
        self.restore_invariants();
        Ok(outcome)
    }
}

impl<G: VarSet> Return<'_, G> {
    /// The links whose `before` the caller's group meets.
    #[inline]
    pub fn links_before<L: VarSet>(&self, group: &G) -> L {
        positions_meeting(self.links.iter().map(|link| link.before.vars()), group)
    }

    /// The links whose `after` the success's group meets.
    #[inline]
    pub fn links_after<L: VarSet>(&self, group: &G) -> L {
        positions_meeting(self.links.iter().map(|link| link.after.vars()), group)
    }

    /// Fills in the new groups and cliques; `L` holds sets of links.
    fn find_matches<L: VarSet>(&self, matches: &mut Matches<G>) -> Outcome {
        let mut outcome = Outcome::EXACT;
        if let Some(clique) = self.as_one_clique() {
            matches.cliques.push(clique);
        } else if let Err(OverBudget) = Matcher::<G, L>::run(self, matches) {
            *matches = self.cover();
            outcome = Outcome::WIDENED;
        }
        // What meets no link stands alone.
        for group in self.success.sharing.groups() {
            if !group.intersects(&self.returned) {
                matches.groups.push(group.clone());
            }
        }
        for clique in self.success.sharing.cliques() {
            matches.cliques.push(clique.difference(&self.returned));
        }
        outcome
    }

    /// The result where anything shares with anything on both sides, so that it is one clique.
    #[inline]
    fn as_one_clique(&self) -> Option<G> {
        let (caller, success) = (self.caller, self.success);
        if caller.sharing.cliques().is_empty() && success.sharing.cliques().is_empty() {
            return None;
        }
        let theirs = success.sharers(&self.returned);
        let ours = caller.sharers(&self.passed).difference(self.drop);
        if theirs.is_empty()
            || !theirs.is_subset(&self.returned)
            || !success.sharing.contains_all_subsets(&theirs)
            || ours.intersects(&self.passed)
            || ours.intersects(&caller.linear)
        {
            return None;
        }
        let (mut once, mut twice) = (G::default(), G::default());
        for link in self.links {
            twice.union_with(&once.intersection(link.before.vars()));
            once.union_with(link.before.vars());
        }
        // Each link needs a variable of its own, which may share with any of ours.
        let open = |link: &Link<G>| {
            let own = link.before.vars().difference(&twice);
            own.singletons()
                .any(|one| caller.sharing.contains_all_subsets(&one.union(&ours)))
        };
        let mut live = self
            .links
            .iter()
            .filter(|link| link.after.vars().intersects(&theirs));
        live.all(open).then(|| ours.union(&theirs))
    }

    /// Cliques that hold every match: each entry of the success, with all that could join it.
    #[cold]
    fn cover(&self) -> Matches<G> {
        let (caller, success) = (&self.caller.sharing, &self.success.sharing);
        let mut matches = Matches::<G>::default();
        for theirs in success
            .entries()
            .filter(|entry| entry.intersects(&self.returned))
        {
            let missed = self
                .links
                .iter()
                .filter(|link| !link.after.vars().intersects(theirs));
            let barred = G::union_of(missed.map(|link| link.before.vars()));
            let mut ours = G::default();
            for group in caller.groups() {
                if group.intersects(&self.passed) && !group.intersects(&barred) {
                    ours.union_with(group);
                }
            }
            for clique in caller
                .cliques()
                .iter()
                .map(|clique| clique.difference(&barred))
            {
                if clique.intersects(&self.passed) {
                    ours.union_with(&clique);
                }
            }
            matches.may_repeat.union_with(&ours);
            matches
                .cliques
                .push(ours.difference(self.drop).union(theirs));
        }
        matches
    }

    /// F and L of the result, but for the ground variables.
    #[inline]
    fn free_and_linear(&self, may_repeat: &G) -> (G, G) {
        let (caller, success) = (self.caller, self.success);
        let (mut our_free, mut their_free) = (G::default(), success.free.clone());
        let mut our_linear = caller.linear.difference(may_repeat);
        let mut their_linear = success.linear.clone();
        // No variable within these has been bound to a term.
        let mut unbound = G::default();
        for Link {
            before,
            after,
            intact,
        } in self.links
        {
            let ends_free = success.is_free(after) || (*intact && caller.is_free(before));
            if ends_free || *intact {
                unbound.union_with(before.vars());
            }
            if ends_free && before.as_variable().is_some() && after.as_variable().is_some() {
                our_free.union_with(before.vars());
                their_free.union_with(after.vars());
            }
            if success.is_linear(after) || (*intact && caller.is_linear(before)) {
                our_linear.union_with(before.vars());
                their_linear.union_with(after.vars());
            } else if *intact {
                our_linear.union_with(&before.vars().intersection(&caller.linear));
            }
        }
        let mut stays_free = caller.free.clone();
        for group in caller.sharing.groups() {
            if group.intersects(&self.passed) && !group.intersects(&unbound) {
                stays_free.difference_with(group);
            }
        }
        for clique in caller
            .sharing
            .cliques()
            .iter()
            .map(|clique| clique.difference(&unbound))
        {
            if clique.intersects(&self.passed) {
                stays_free.difference_with(&clique);
            }
        }
        our_free.union_with(&stays_free);
        their_free.union_with(&our_free.difference(self.drop));
        their_linear.union_with(&our_linear.difference(self.drop));
        (their_free, their_linear)
    }
}
