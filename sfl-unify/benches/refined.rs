//! The time of `refined` over that of amgu3.
//!
//! The two take turns on the same problems, so that a change in the machine's speed meets both.

#[path = "../tests/oracle/mod.rs"]
mod oracle;
mod problem;

use std::hint::black_box;
use std::time::Instant;

use sfl_unify::{Config, Narrow, Operator, Side, State, VarSet, Wide};

const ROUNDS: usize = 201;

type Unification<G> = (State<G>, Side<G>, Side<G>);

fn main() {
    println!("refined / amgu3: the median of {ROUNDS} rounds, and the quartiles");
    let mut rng = fastrand::Rng::with_seed(1);
    let dense = (0..4096).map(|_| oracle::precision::random_problem::<Narrow>(&mut rng));
    compare("2 to 6, dense", &Vec::from_iter(dense));
    for variables in [8, 16, 32, 64] {
        compare(&format!("{variables}"), &sparse::<Narrow>(variables));
    }
    for variables in [128, 256] {
        compare(&format!("{variables}"), &sparse::<Wide>(variables));
    }
}

fn sparse<G: VarSet>(variables: usize) -> Vec<Unification<G>> {
    let mut all = Vec::new();
    for problem in problem::problems(variables) {
        all.extend(
            problem
                .equations
                .map(|(s, t)| (problem.state.clone(), s, t)),
        );
    }
    all
}

fn compare<G: VarSet>(variables: &str, problems: &[Unification<G>]) {
    let ratio = |round: usize| {
        let mut operators = [Operator::Refined, Operator::Amgu3];
        operators.rotate_left(round % 2);
        let mut times = operators.map(|operator| seconds(operator, problems));
        times.rotate_left(round % 2);
        times[0] / times[1]
    };
    let mut ratios = Vec::from_iter((0..ROUNDS).map(ratio));
    ratios.sort_by(f64::total_cmp);
    let [low, median, high] = [1, 2, 3].map(|quarter| ratios[quarter * ROUNDS / 4]);
    println!("{variables:>14} variables: {median:.2} ({low:.2} to {high:.2})");
}

/// The states are copied and dropped outside the timing.
fn seconds<G: VarSet>(operator: Operator, problems: &[Unification<G>]) -> f64 {
    let config = black_box(Config::new(operator));
    let mut states = Vec::from_iter(problems.iter().map(|problem| problem.0.clone()));
    let start = Instant::now();
    for (state, (_, s, t)) in states.iter_mut().zip(problems) {
        black_box(state.unify(s, t, &config).unwrap());
    }
    start.elapsed().as_secs_f64()
}
