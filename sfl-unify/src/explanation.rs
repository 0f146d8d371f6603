//! One unification, or one early pruning, told step by step.

use std::fmt::{self, Display, Formatter};

use crate::equation::{Case, Equation};
use crate::notation::Show;
use crate::pruning::look_ahead;
use crate::{Config, Error, Operator, Outcome, Pos, Sharing, Side, State, VarSet, refined};

/// How an operator came to its result: the relevant groups, the case that applied and why, and
/// the groups that each optimisation kept out.
///
/// It displays as lines of `label: text`, in the paper's notation, where s and t are the sides.
#[derive(Clone, Debug)]
pub struct Explanation<G: VarSet> {
    /// The groups that `refined` drops first, and which `before` no longer has.
    impossible: Sharing<G>,
    before: State<G>,
    s: Side<G>,
    t: Side<G>,
    config: Config,
    after: State<G>,
    outcome: Outcome,
}

/// What early pruning (Theorem 5.2) found ground, and which groups it trimmed.
///
/// It displays as lines of `label: text`.
#[derive(Clone, Debug)]
pub struct PruningExplanation<G: VarSet> {
    before: State<G>,
    formula_after: Pos,
    ground: G,
    after: State<G>,
    config: Config,
}

impl<G: VarSet> State<G> {
    /// Explains [`unify`](Self::unify), and leaves this state as it is.
    pub fn explain(
        &self,
        s: &Side<G>,
        t: &Side<G>,
        config: &Config,
    ) -> Result<Explanation<G>, Error> {
        let mut after = self.clone();
        let outcome = after.unify(s, t, config)?;
        let mut before = self.clone();
        if config.operator() == Operator::Refined {
            before.drop_impossible_groups();
        }
        let groups = self.sharing.groups().iter();
        let impossible = groups.filter(|group| !before.sharing.contains(group));
        Ok(Explanation {
            impossible: impossible.cloned().collect(),
            before,
            s: s.clone(),
            t: t.clone(),
            config: *config,
            after,
            outcome,
        })
    }

    /// Explains the pruning with which [`unify_all_pruned`](Self::unify_all_pruned) starts, and
    /// leaves this state as it is.
    pub fn explain_pruning(
        &self,
        equations: &[(Side<G>, Side<G>)],
        formula: &Pos,
        config: &Config,
    ) -> Result<PruningExplanation<G>, Error> {
        self.require_equations(equations)?;
        let (formula_after, ground, _) = look_ahead(formula, equations)?;
        let mut after = self.clone();
        after.prune_within(formula, &ground, config)?;
        Ok(PruningExplanation {
            before: self.clone(),
            formula_after,
            ground,
            after,
            config: *config,
        })
    }
}

/// The members of `more` that `fewer` lacks, unless they are too many to list.
fn lacking<G: VarSet>(
    more: &Sharing<G>,
    fewer: &Sharing<G>,
    config: &Config,
) -> Option<Sharing<G>> {
    let members = more.members(config.budget()).ok()?;
    Some(
        members
            .iter()
            .filter(|group| !fewer.contains(group))
            .cloned()
            .collect(),
    )
}

impl<G: VarSet> Explanation<G> {
    /// The state after the unification.
    pub fn after(&self) -> &State<G> {
        &self.after
    }

    /// Whether that state was widened.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// Shows the explanation under the given names.
    pub fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        Show(move |f: &mut Formatter<'_>| {
            let name = |variable| name(variable).to_string();
            let relevant = |state: &State<G>, variables: &G| {
                state.sharing.relevant(variables, self.config.budget()).0
            };
            if !self.impossible.is_empty() {
                let groups = self.impossible.named(name);
                writeln!(
                    f,
                    "dropped:  {groups}, as a free variable would be left with no group"
                )?;
            }
            for (label, side) in [("s", &self.s), ("t", &self.t)] {
                let groups = relevant(&self.before, side.vars());
                let nature = self.nature(side, &name);
                writeln!(
                    f,
                    "relevant: S_{label} = {}; {label} {nature}",
                    groups.named(name)
                )?;
            }
            writeln!(f, "case:     {}", self.case())?;
            let new = relevant(&self.after, &self.s.vars().union(self.t.vars()));
            writeln!(f, "new:      {}", new.named(name))?;
            for (groups, reason) in self.trimmed() {
                writeln!(f, "trimmed:  {}, {reason}", groups.named(name))?;
            }
            if self.outcome.widened() {
                writeln!(
                    f,
                    "widened:  the exact result passed a limit, so this one says less"
                )?;
            }
            write!(f, "result:   ⟨S, F, L⟩ = {}", self.after.named(name))
        })
    }

    /// What the state says of a side, and why.
    fn nature(&self, side: &Side<G>, name: &dyn Fn(usize) -> String) -> String {
        let state = &self.before;
        let open = side.vars().difference(&state.ground());
        let first = |variables: G| variables.iter().next().map(name);
        if open.is_empty() {
            "is ground".to_owned()
        } else if state.is_free(side) {
            "is a free variable".to_owned()
        } else if let Some(variable) = first(open.intersection(side.repeated())) {
            format!("may be non-linear, as {variable} occurs twice")
        } else if let Some(variable) = first(open.difference(&state.linear)) {
            format!("may be non-linear, as {variable} is not in L")
        } else if let Some(entry) = state
            .sharing
            .entries()
            .find(|entry| entry.intersects_twice(&open))
        {
            format!(
                "may be non-linear, as {} may share",
                entry.intersection(&open).named(name)
            )
        } else {
            "is linear".to_owned()
        }
    }

    /// The case, and the formula that it selects.
    fn case(&self) -> String {
        let operator = self.config.operator();
        if operator == Operator::Decomposed {
            return match self
                .before
                .sharing
                .decompose(&self.before.free, Config::MAX_COMPONENTS)
            {
                Ok(parts) => format!(
                    "amgu1 on each maximal member of K_F(S), {} in all, then their join",
                    parts.len()
                ),
                Err(_) => "K_F(S) is too large, so amgu2 stands in".to_owned(),
            };
        }
        let equation = Equation::new(&self.before, &self.s, &self.t, operator);
        let (reason, formula) = match (equation.case(), operator) {
            (Case::Ground, _) => {
                return "a side is ground, so the other side's groups go".to_owned();
            }
            (Case::Free, _) => ("a side is free", "S_s ⊎ S_t"),
            (Case::BothLinear, Operator::Classic | Operator::Refined)
                if equation.is_independent() =>
            {
                (
                    "both sides are linear, and no group meets both",
                    "S_s ⊎ S_t",
                )
            }
            (Case::BothLinear, Operator::Refined) => (
                "both sides are linear",
                "(S_s ∪ S_s ⊎ C) ⊎ (S_t ∪ S_t ⊎ C) with C = (S_s ∩ S_t)*",
            ),
            (Case::BothLinear, _) => ("both sides are linear", "(S_s* ⊎ S_t) ∩ (S_s ⊎ S_t*)"),
            (Case::LeftLinear, _) => ("only s is linear", "S_s* ⊎ S_t"),
            (Case::RightLinear, _) => ("only t is linear", "S_s ⊎ S_t*"),
            (Case::NeitherLinear, Operator::Classic) if !equation.is_independent() => (
                "a group meets both sides, so neither counts as linear",
                "S_s* ⊎ S_t*",
            ),
            (Case::NeitherLinear, _) => ("neither side is linear", "S_s* ⊎ S_t*"),
        };
        match operator {
            Operator::Classic | Operator::Amgu1 => format!("{reason}: {formula}"),
            _ => format!(
                "{reason}: {}",
                formula.replace('⊎', "⊎_F").replace('*', "*_F")
            ),
        }
    }

    /// The groups that each step from amgu1 to the operator keeps out, with the reason.
    fn trimmed(&self) -> Vec<(Sharing<G>, &'static str)> {
        use Operator::{Amgu1, Amgu2, Amgu3, Decomposed, Refined};
        let chain: &[Operator] = match self.config.operator() {
            Amgu2 => &[Amgu1, Amgu2],
            Amgu3 => &[Amgu1, Amgu2, Amgu3],
            Refined => &[Amgu1, Amgu2, Amgu3, Refined],
            Decomposed => &[Amgu1, Amgu2, Decomposed],
            _ => &[],
        };
        let result = |operator| {
            let mut state = self.before.clone();
            let config = Config::new(operator).with_budget(self.config.budget());
            let outcome = state.unify(&self.s, &self.t, &config).ok()?;
            (!outcome.widened()).then_some(state.sharing)
        };
        let equation = Equation::new(&self.before, &self.s, &self.t, Refined);
        let mut trimmed = Vec::new();
        for step in chain.windows(2) {
            let results = result(step[0]).zip(result(step[1]));
            let Some(gone) = results.and_then(|(more, fewer)| lacking(&more, &fewer, &self.config))
            else {
                continue;
            };
            match step[1] {
                Amgu2 => trimmed.push((
                    gone,
                    "as two groups with one free variable never exist together",
                )),
                Amgu3 => trimmed.push((
                    gone,
                    "as the free side is ground once the rest of the term is",
                )),
                Decomposed => trimmed.push((gone, "as no member of K_F(S) gives them")),
                _ => {
                    let part = |escapes| -> Sharing<G> {
                        gone.entries()
                            .filter(|group| refined::escapes_cycle(&equation, group) == escapes)
                            .cloned()
                            .collect()
                    };
                    trimmed.push((part(false), "as a variable bound to a term around itself keeps only the rest of that term"));
                    let reason = match equation.case() {
                        Case::Free => "as a free variable that is bound to a term is gone",
                        _ => "as they need a variable to occur more often than it can",
                    };
                    trimmed.push((part(true), reason));
                }
            }
        }
        trimmed.retain(|(groups, _)| !groups.is_empty());
        trimmed
    }
}

impl<G: VarSet> PruningExplanation<G> {
    /// The pruned state, in which the equations are still to be unified.
    pub fn after(&self) -> &State<G> {
        &self.after
    }

    /// f′: the formula that holds after the equations.
    pub fn formula_after(&self) -> &Pos {
        &self.formula_after
    }

    /// Shows the explanation under the given names.
    pub fn named<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        Show(move |f: &mut Formatter<'_>| {
            writeln!(
                f,
                "formula:  f′ = {} holds after the equations",
                self.formula_after.display(&name)
            )?;
            writeln!(f, "ground:   {}", self.ground.named(&name))?;
            match lacking(&self.before.sharing, &self.after.sharing, &self.config) {
                Some(gone) if gone.is_empty() => writeln!(f, "trimmed:  nothing")?,
                Some(gone) => writeln!(
                    f,
                    "trimmed:  {}, by f and those ground variables",
                    gone.named(&name)
                )?,
                None => writeln!(f, "trimmed:  not listed, as a clique is too large")?,
            }
            write!(f, "result:   ⟨S, F, L⟩ = {}", self.after.named(&name))
        })
    }
}

impl<G: VarSet> Display for Explanation<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.named(|variable| format!("x{variable}")).fmt(f)
    }
}

impl<G: VarSet> Display for PruningExplanation<G> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.named(|variable| format!("x{variable}")).fmt(f)
    }
}
