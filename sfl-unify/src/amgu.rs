//! Abstract unification: one skeleton, in which the operators differ only in their new groups.

use sharing_core::{OverBudget, Unions};

use crate::equation::{Case, Equation, Operand};
use crate::refined::{self, Refined};
use crate::{Config, Error, Operator, Outcome, Sharing, Side, State, VarSet};

impl<G: VarSet> State<G> {
    /// Abstract unification of `s = t` over rational trees, with the configured operator.
    ///
    /// The equation is taken as it stands: split `f(a, b) = f(c, d)` first, for precision.
    #[inline]
    pub fn unify(&mut self, s: &Side<G>, t: &Side<G>, config: &Config) -> Result<Outcome, Error> {
        self.require(s.vars())?;
        self.require(t.vars())?;
        Ok(match config.operator() {
            Operator::Decomposed => self.unify_decomposed(s, t, config.budget()),
            operator => self.amgu(s, t, operator, config.budget()),
        })
    }

    /// How many closures under union `operator` takes for `s = t`, by its case of Definition 3.2.
    /// They are what makes a unification exponential.
    pub fn closures_needed(&self, s: &Side<G>, t: &Side<G>, operator: Operator) -> usize {
        match Equation::new(self, s, t, operator).case() {
            Case::Ground | Case::Free => 0,
            Case::BothLinear if operator == Operator::Classic => 0,
            Case::LeftLinear | Case::RightLinear => 1,
            Case::BothLinear | Case::NeitherLinear => 2,
        }
    }

    fn amgu(&mut self, s: &Side<G>, t: &Side<G>, operator: Operator, budget: usize) -> Outcome {
        if operator == Operator::Refined {
            self.drop_impossible_groups();
        }
        let equation = Equation::new(self, s, t, operator);
        let mut linear = self.linear.difference(&equation.may_repeat());
        let outcome =
            self.replace_groups(&equation, &mut linear, budget) | self.sharing.widen(budget);
        self.free.difference_with(&equation.may_be_bound());
        self.linear = linear;
        self.restore_invariants();
        outcome
    }

    /// S′ = (S \ (S_s ∪ S_t)) ∪ S″. `refined` may also add to `linear`, which is L′.
    #[inline]
    fn replace_groups(
        &mut self,
        equation: &Equation<'_, G>,
        linear: &mut G,
        budget: usize,
    ) -> Outcome {
        let variables = equation.variables();
        if equation.case() == Case::Ground {
            self.sharing.remove_relevant(&variables);
            return Outcome::EXACT;
        }
        for (fresh, term) in [(&equation.s, &equation.t), (&equation.t, &equation.s)] {
            // A free variable that is alone in its only group just joins the other side's groups.
            if fresh.free && fresh.sharers == *fresh.term.vars() && equation.is_independent() {
                self.sharing.remove_relevant(&fresh.sharers);
                return self
                    .sharing
                    .extend_relevant(term.term.vars(), &fresh.sharers, budget);
            }
        }
        let mut groups = Unions::new(budget);
        let built = match equation.operator {
            Operator::Refined => self.add_refined_groups(&mut groups, equation, linear, budget),
            _ => self.add_new_groups(&mut groups, equation, budget),
        };
        if built.is_ok() {
            self.sharing
                .replace_relevant(&variables, groups.iter().cloned(), []);
            return Outcome::EXACT;
        }
        let cover = self.cover_new_groups(equation, budget);
        self.sharing.remove_relevant(&variables);
        self.sharing.union_with(&cover);
        Outcome::WIDENED
    }

    /// S″ of `refined`: by its finer rules where they apply, and otherwise as in the paper.
    #[inline]
    fn add_refined_groups(
        &self,
        groups: &mut Unions<G>,
        equation: &Equation<'_, G>,
        linear: &mut G,
        budget: usize,
    ) -> Result<(), OverBudget> {
        let relevant = self
            .sharing
            .relevant_groups(&equation.variables(), budget)?;
        let mut finer = Refined {
            state: self,
            equation,
            groups,
            may_repeat: G::default(),
            once: G::default(),
            others: G::default(),
        };
        if finer.build(&relevant)? {
            *linear = self.linear.difference(&finer.may_repeat);
            linear.union_with(&finer.made_linear());
        } else {
            self.add_new_groups(groups, equation, budget)?;
            groups.retain(|group| refined::escapes_cycle(equation, group));
        }
        Ok(())
    }

    /// S″ of Definitions 3.2, 4.2 and 5.1, into the empty `groups`.
    #[inline]
    fn add_new_groups(
        &self,
        groups: &mut Unions<G>,
        equation: &Equation<'_, G>,
        budget: usize,
    ) -> Result<(), OverBudget> {
        let Equation { operator, s, t } = equation;
        let none = G::default();
        // ⊎_F and *_F are ⊎ and * where no variable is free.
        let free = match operator {
            Operator::Classic | Operator::Amgu1 => &none,
            _ => &self.free,
        };
        let closure = |groups: &[G]| Unions::closure(groups, free, budget);
        let relevant = |variables: &G| self.sharing.relevant_groups(variables, budget);

        let case = equation.case();
        if case == Case::NeitherLinear {
            // S_s* ⊎ S_t* is the part of (S_s ∪ S_t)* that meets both sides, which needs no pairs.
            *groups = closure(&relevant(&equation.variables())?)?;
            groups.retain(|group| s.meets(group) && t.meets(group));
            return Ok(());
        }
        let (left, right) = (relevant(s.term.vars())?, relevant(t.term.vars())?);
        match (case, operator) {
            (Case::Free, Operator::Amgu3) if t.term.as_variable().is_none() => {
                add_trimmed_pairs(groups, &left, &right, t, free)
            }
            (Case::Free, Operator::Amgu3) if s.term.as_variable().is_none() => {
                add_trimmed_pairs(groups, &right, &left, s, free)
            }
            (Case::BothLinear, Operator::Refined) => {
                refined::add_linear_unions(groups, equation, &left, &right, free, budget)
            }
            (Case::BothLinear, Operator::Amgu1 | Operator::Amgu2 | Operator::Amgu3) => {
                let mut other = Unions::new(budget);
                other.add_pairwise(&left, &closure(&right)?, free)?;
                other.sort();
                groups.add_pairwise(&closure(&left)?, &right, free)?;
                groups.retain(|group| other.binary_search(group).is_ok());
                Ok(())
            }
            (Case::LeftLinear, _) => groups.add_pairwise(&closure(&left)?, &right, free),
            (Case::RightLinear, _) => groups.add_pairwise(&left, &closure(&right)?, free),
            _ => groups.add_pairwise(&left, &right, free),
        }
    }

    /// Cliques that hold every new group: the same cases, with a closure replaced by its variables.
    #[cold]
    fn cover_new_groups(&self, equation: &Equation<'_, G>, budget: usize) -> Sharing<G> {
        let Equation { s, t, .. } = equation;
        let entries = |side: &Operand<'_, G>, closed: bool| -> Vec<G> {
            if closed {
                return vec![side.sharers.clone()];
            }
            self.sharing
                .entries()
                .filter(|entry| side.meets(entry))
                .cloned()
                .collect()
        };
        let (close_left, close_right) = match equation.case() {
            Case::Ground | Case::Free | Case::BothLinear => (false, false),
            Case::LeftLinear => (true, false),
            Case::RightLinear => (false, true),
            Case::NeitherLinear => (true, true),
        };
        let (mut left, right) = (entries(s, close_left), entries(t, close_right));
        if equation.case() == Case::BothLinear {
            // Any number of the groups that meet both sides may come between a pair.
            let common = G::union_of(left.iter().filter(|entry| t.meets(entry)));
            left.iter_mut().for_each(|entry| entry.union_with(&common));
        }
        Sharing::cover_pairs(left.iter(), right.iter(), budget)
    }

    fn unify_decomposed(&mut self, s: &Side<G>, t: &Side<G>, budget: usize) -> Outcome {
        let Ok(components) = self.sharing.decompose(&self.free, Config::MAX_COMPONENTS) else {
            return self.amgu(s, t, Operator::Amgu2, budget) | Outcome::WIDENED;
        };
        let mut outcome = Outcome::EXACT;
        let all = &self.variables;
        let (mut sharing, mut free, mut linear) = (Sharing::default(), all.clone(), all.clone());
        for component in components {
            let mut part = Self {
                variables: all.clone(),
                free: self.free.clone(),
                linear: self.linear.clone(),
                sharing: component,
                unsatisfiable: false,
            };
            part.restore_invariants();
            outcome |= part.amgu(s, t, Operator::Amgu1, budget);
            sharing.union_with(&part.sharing);
            outcome |= sharing.widen(budget);
            free.intersect_with(&part.free);
            linear.intersect_with(&part.linear);
        }
        (self.sharing, self.free, self.linear) = (sharing, free, linear);
        self.restore_invariants();
        outcome
    }
}

/// Definition 5.1, for a free variable x with the groups `own`, and a `term` that is no variable:
/// the union over G in `own` of trim(x ↔ Y, {G} ⊎_F S_t), where Y = var(t) \ (G ∩ F).
///
/// Each of those groups has x, so the formula admits it exactly if it meets Y.
#[inline]
fn add_trimmed_pairs<G: VarSet>(
    groups: &mut Unions<G>,
    own: &[G],
    others: &[G],
    term: &Operand<'_, G>,
    free: &G,
) -> Result<(), OverBudget> {
    groups.allow_pairs(own.len(), others.len())?;
    for group in own {
        let needed = term.term.vars().difference(&group.intersection(free));
        for other in others
            .iter()
            .filter(|&other| !group.intersects_within(other, free) || group == other)
        {
            let union = group.union(other);
            if union.intersects(&needed) {
                groups.insert(union)?;
            }
        }
    }
    Ok(())
}
