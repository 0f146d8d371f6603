//! The random problems that the benchmarks time.

#![allow(dead_code, reason = "each benchmark uses a part")]

use fastrand::Rng;
use sfl_unify::{Config, Pos, Side, State, VarSet};

pub const PROBLEMS: usize = 256;

pub struct Problem<G: VarSet> {
    pub state: State<G>,
    pub equations: [(Side<G>, Side<G>); 3],
    pub formula: Pos,
    /// The variables of the equations' left sides, and the state of those after the equations.
    pub arguments: G,
    pub success: State<G>,
}

/// As many groups as variables, of one or two each. Half of the variables are linear, and a
/// quarter free. An equation binds a variable to another, or to a term of up to three.
fn problem<G: VarSet>(rng: &mut Rng, count: usize) -> Problem<G> {
    let mut draw = |draws: usize| {
        G::from_variables((0..rng.usize(1..=draws)).map(|_| rng.usize(..count))).unwrap()
    };
    let sharing: sfl_unify::Sharing<G> = (0..count).map(|_| draw(2)).collect();
    let every = |step| G::from_variables((0..count).step_by(step)).unwrap();
    let free = every(4).intersection(&sharing.variables());
    let state = State::new(every(1), sharing, free, every(2)).unwrap();
    let mut side = |draws| {
        let vars = draw(draws);
        let only = vars.iter().next().filter(|_| vars.len() == 1);
        only.map_or_else(
            || Side::compound(vars, G::default()),
            |variable| Side::variable(variable).unwrap(),
        )
    };
    let equations = [(); 3].map(|()| (side(1), side(3)));
    let mut formula = Pos::truth();
    for _ in 0..2 {
        formula
            .and_iff(side(1).vars().iter(), side(2).vars().iter())
            .unwrap();
    }
    let arguments = G::union_of(equations.iter().map(|(left, _)| left.vars()));
    let mut success = state.clone();
    success.unify_all(&equations, &Config::default()).unwrap();
    success
        .project_out(&every(1).difference(&arguments))
        .unwrap();
    Problem {
        state,
        equations,
        formula,
        arguments,
        success,
    }
}

/// The same problems in every run.
pub fn problems<G: VarSet>(variables: usize) -> Vec<Problem<G>> {
    let mut rng = Rng::with_seed(1);
    (0..PROBLEMS)
        .map(|_| problem(&mut rng, variables))
        .collect()
}
