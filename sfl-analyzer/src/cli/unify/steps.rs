//! One operator's way through the equations.

use sfl_unify::{Config, Error, Explanation, Operator, PruningExplanation, State, Wide};

use super::problem::Problem;
use crate::syntax::{Kind, Term};

/// Far above the analyser's, since one unification may as well be exact.
const BUDGET: usize = 1 << 14;

type Equation<'a> = (Term<'a>, Term<'a>);

pub(super) enum WalkthroughStep<'a> {
    Pruning(Box<PruningExplanation<Wide>>),
    /// An equation gives way to the bindings that follow.
    Split(Equation<'a>, usize),
    Unification(Equation<'a>, Box<Explanation<Wide>>),
    /// An equation, and the two terms within it that differ.
    Clash(Equation<'a>, Equation<'a>),
}

pub(super) struct Walkthrough<'a> {
    pub operator: Operator,
    pub steps: Vec<WalkthroughStep<'a>>,
    /// `None` if there is no solution.
    pub result: Option<State<Wide>>,
}

impl<'a> Walkthrough<'a> {
    pub fn new(problem: &Problem<'a>, operator: Operator) -> Result<Self, Error> {
        let config = Config::new(operator).with_budget(BUDGET);
        let mut state = problem.state.clone();
        let mut steps = Vec::new();
        if let Some(formula) = &problem.formula {
            let sides: Vec<_> = (problem.equations.iter())
                .map(|&(s, t)| Ok((problem.side(s)?, problem.side(t)?)))
                .collect::<Result<_, Error>>()?;
            let pruning = state.explain_pruning(&sides, formula, &config)?;
            state = pruning.after().clone();
            steps.push(WalkthroughStep::Pruning(pruning.into()));
        }
        let unify = |mut state: State<Wide>, equations: &[Equation<'a>]| {
            let mut steps = Vec::new();
            for &(s, t) in equations {
                let explanation = state.explain(&problem.side(s)?, &problem.side(t)?, &config)?;
                state = explanation.after().clone();
                steps.push(WalkthroughStep::Unification((s, t), explanation.into()));
            }
            Ok::<_, Error>((state, steps))
        };
        for &equation in &problem.equations {
            let mut chosen = unify(state.clone(), &[equation])?;
            // The paper's operators take an equation as it stands.
            if operator == Operator::Refined && !binds(equation) {
                let bindings = match split(equation) {
                    Ok(bindings) => bindings,
                    Err(clash) => {
                        steps.push(WalkthroughStep::Clash(equation, clash));
                        return Ok(Self::ended(operator, steps, None));
                    }
                };
                let apart = unify(state, &bindings)?;
                // Each binding can cost linearity, so now and then the whole is more precise.
                if apart.0.le(&chosen.0) {
                    steps.push(WalkthroughStep::Split(equation, bindings.len()));
                    chosen = apart;
                }
            }
            state = chosen.0;
            steps.extend(chosen.1);
        }
        Ok(Self::ended(operator, steps, Some(state)))
    }

    fn ended(
        operator: Operator,
        steps: Vec<WalkthroughStep<'a>>,
        state: Option<State<Wide>>,
    ) -> Self {
        Self {
            operator,
            steps,
            result: state.filter(|state| !state.is_unsatisfiable()),
        }
    }

    pub fn is_widened(&self) -> bool {
        (self.steps.iter()).any(|step| match step {
            WalkthroughStep::Unification(_, explanation) => explanation.outcome().widened(),
            _ => false,
        })
    }
}

/// Whether a side is a variable, or text, which a dialect may read as a list or as an atom.
fn binds((s, t): Equation) -> bool {
    [s, t]
        .iter()
        .any(|side| matches!(side.kind(), Kind::Var(_) | Kind::Text(_)))
}

/// The bindings that an equation comes to, from left to right, or else two terms that clash.
fn split(equation: Equation) -> Result<Vec<Equation>, Equation> {
    let (mut pending, mut bindings) = (vec![equation], Vec::new());
    while let Some((s, t)) = pending.pop() {
        if binds((s, t)) {
            bindings.push((s, t));
        } else if (s.kind(), s.arity()) == (t.kind(), t.arity()) {
            pending.extend(s.args().zip(t.args()).rev());
        } else {
            return Err((s, t));
        }
    }
    Ok(bindings)
}
