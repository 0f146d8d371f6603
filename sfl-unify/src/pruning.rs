//! Sets of equations, and pruning with groundness (Section 5.2).

use crate::{Config, Error, Outcome, Pos, PosBudget, Side, State, VarSet};

impl<G: VarSet> State<G> {
    /// trim(f, S) (Corollary 2.1): keeps the groups that the formula admits. The formula must
    /// hold already; nothing is bound.
    ///
    /// A clique is spelled out within the default budget.
    #[inline]
    pub fn trim(&mut self, formula: &Pos) -> Result<Outcome, Error> {
        self.prune(formula, &G::default())
    }

    /// Early pruning (Theorem 5.2): prepares for equations after which `ground_after` are ground.
    /// `formula` is what holds *before* them.
    ///
    /// The result describes a step on the way, so the equations must still be unified.
    /// A clique is spelled out within the default budget.
    #[inline]
    pub fn prune(&mut self, formula: &Pos, ground_after: &G) -> Result<Outcome, Error> {
        self.prune_within(formula, ground_after, &Config::default())
    }

    /// [`prune`](Self::prune) within the given budget.
    #[inline]
    pub fn prune_within(
        &mut self,
        formula: &Pos,
        ground_after: &G,
        config: &Config,
    ) -> Result<Outcome, Error> {
        let mut ground = G::from_variables(formula.ground())?;
        let open = G::from_variables(formula.open())?;
        ground.union_with(ground_after);
        self.require(&ground)?;
        self.require(&open)?;

        self.free.difference_with(&self.sharers(ground_after));
        self.sharing.remove_relevant(&ground);
        let mut outcome = Outcome::EXACT;
        if !open.is_empty() {
            outcome = self
                .sharing
                .retain_relevant(&open, config.budget(), |group| match group.to_word() {
                    Some(word) => formula.admits_word(word),
                    None => formula.admits(group.iter()),
                });
        }
        self.restore_invariants();
        Ok(outcome)
    }

    /// Unifies each equation as it stands, from left to right (Definition 5.2).
    pub fn unify_all(
        &mut self,
        equations: &[(Side<G>, Side<G>)],
        config: &Config,
    ) -> Result<Outcome, Error> {
        self.require_equations(equations)?;
        equations
            .iter()
            .try_fold(Outcome::EXACT, |outcome, (s, t)| {
                Ok(outcome | self.unify(s, t, config)?)
            })
    }

    /// [`unify_all`](Self::unify_all) after early pruning (Theorem 5.2). `formula` holds before
    /// the equations, and becomes what holds after them.
    ///
    /// An equation that would make the formula too large is left out of it, as a widening.
    pub fn unify_all_pruned(
        &mut self,
        equations: &[(Side<G>, Side<G>)],
        formula: &mut Pos,
        config: &Config,
    ) -> Result<Outcome, Error> {
        self.require_equations(equations)?;
        let (after, ground, mut outcome) = look_ahead(formula, equations)?;
        outcome |= self.prune_within(formula, &ground, config)?;
        *formula = after;
        Ok(outcome | self.unify_all(equations, config)?)
    }

    pub(crate) fn require_equations(&self, equations: &[(Side<G>, Side<G>)]) -> Result<(), Error> {
        self.require(&G::union_of(
            equations.iter().flat_map(|(s, t)| [s.vars(), t.vars()]),
        ))
    }
}

/// f′, the formula with each equation's var(s) ↔ var(t), and Y, its ground variables.
pub(crate) fn look_ahead<G: VarSet>(
    before: &Pos,
    equations: &[(Side<G>, Side<G>)],
) -> Result<(Pos, G, Outcome), Error> {
    let variables = |(s, t): &(Side<G>, Side<G>)| (s.vars().clone(), t.vars().clone());
    PosBudget::UNLIMITED.look_ahead(before, equations.iter().map(variables))
}
