//! The operators side by side, on random states and equations.

use fastrand::Rng;
use sfl_unify::{Config, Narrow, Operator, Side, State, VarSet};

use super::case::{random_size, random_tree, set, side, some};

/// A state over two to six variables that some substitution fits, and an equation.
pub fn random_problem<G: VarSet>(rng: &mut Rng) -> (State<G>, Side<G>, Side<G>) {
    let variables: Vec<usize> = (0..rng.usize(2..=6)).collect();
    loop {
        let groups = (0..rng.usize(1..=7))
            .map(|_| set(&some(rng, &variables, 35)))
            .collect();
        let (free, linear) = (some(rng, &variables, 30), some(rng, &variables, 60));
        if let Ok(state) = State::new(set(&variables), groups, set(&free), set(&linear))
            && state
                .sharing()
                .decompose(state.free(), 256)
                .is_ok_and(|parts| !parts.is_empty())
        {
            let [s, t] = [(); 2].map(|()| {
                let size = random_size(rng);
                side(&random_tree(rng, &variables, size))
            });
            return (state, s, t);
        }
    }
}

/// How often one operator was strictly more precise than another.
pub struct Gains {
    pub cases: usize,
    pub pairs: Vec<(Operator, Operator, usize)>,
}

impl Gains {
    pub fn share(&self, better: Operator, worse: Operator) -> f64 {
        let pair = self
            .pairs
            .iter()
            .find(|pair| (pair.0, pair.1) == (better, worse));
        pair.expect("these two are compared").2 as f64 / self.cases as f64
    }
}

/// Counts the gains.
///
/// # Panics
/// If an operator is less precise than one that it promises to match.
pub fn compare(cases: usize) -> Gains {
    use Operator::{Amgu1, Amgu2, Amgu3, Classic, Decomposed, Refined};
    let promises = [
        (Amgu2, Amgu1),
        (Amgu3, Amgu2),
        (Decomposed, Amgu2),
        (Refined, Amgu3),
        (Refined, Classic),
    ];
    let mut pairs = promises.map(|(better, worse)| (better, worse, 0));
    let mut rng = Rng::with_seed(1);
    for _ in 0..cases {
        let (before, s, t) = random_problem::<Narrow>(&mut rng);
        let result = |operator| {
            let mut after = before.clone();
            assert!(
                !after
                    .unify(&s, &t, &Config::new(operator))
                    .unwrap()
                    .widened()
            );
            after
        };
        for (better, worse, count) in &mut pairs {
            let (ours, theirs) = (result(*better), result(*worse));
            assert!(
                ours.le(&theirs),
                "{better} gives {ours}, {worse} {theirs}, for {s:?} = {t:?} in {before}"
            );
            *count += usize::from(ours != theirs);
        }
    }
    Gains {
        cases,
        pairs: pairs.into(),
    }
}
