//! The operators, pruning and calls, over 8 to 256 variables.
//!
//! A timing is for one random problem, as the mean of 256, and includes a copy of its state.

use divan::{Bencher, black_box};
use fastrand::Rng;
use sfl_unify::{Config, Link, Narrow, Operator, Pos, Side, State, VarSet, Wide};

fn main() {
    divan::main();
}

const PROBLEMS: usize = 256;

struct Problem<G: VarSet> {
    state: State<G>,
    equations: [(Side<G>, Side<G>); 3],
    formula: Pos,
    /// The variables of the equations' left sides, and the state of those after the equations.
    arguments: G,
    success: State<G>,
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

fn run<G: VarSet, T>(
    bencher: Bencher,
    variables: usize,
    operation: impl Fn(&mut State<G>, &Problem<G>) -> T,
) {
    let mut rng = Rng::with_seed(1);
    let problems: Vec<Problem<G>> = (0..PROBLEMS)
        .map(|_| problem(&mut rng, variables))
        .collect();
    let mut next = problems.iter().cycle();
    bencher.bench_local(|| {
        let problem = next.next().unwrap();
        let mut state = black_box(&problem.state).clone();
        black_box((operation(&mut state, problem), &state));
    });
}

fn unify<G: VarSet>(bencher: Bencher, variables: usize, operator: Operator) {
    run::<G, _>(
        bencher,
        variables,
        |state,
         Problem {
             equations: [(s, t), ..],
             ..
         }| { state.unify(s, t, &Config::new(black_box(operator))) },
    );
}

macro_rules! benches {
    ($module:ident, $set:ty, $sizes:expr, $($name:ident: $operator:ident),*) => {
        #[divan::bench_group(sample_size = PROBLEMS as u32, max_time = 0.5)]
        mod $module {
            use super::*;

            $(#[divan::bench(args = $sizes)]
            fn $name(bencher: Bencher, variables: usize) {
                unify::<$set>(bencher, variables, Operator::$operator);
            })*

            #[divan::bench(args = $sizes)]
            fn copy(bencher: Bencher, variables: usize) {
                run::<$set, _>(bencher, variables, |_, _| ());
            }

            #[divan::bench(args = $sizes)]
            fn trim(bencher: Bencher, variables: usize) {
                run::<$set, _>(bencher, variables, |state, problem| state.trim(&problem.formula));
            }

            #[divan::bench(args = $sizes)]
            fn three_equations(bencher: Bencher, variables: usize) {
                run::<$set, _>(bencher, variables, |state, problem| state.unify_all(&problem.equations, &Config::default()));
            }

            #[divan::bench(args = $sizes)]
            fn three_equations_pruned(bencher: Bencher, variables: usize) {
                run::<$set, _>(bencher, variables, |state, problem| {
                    state.unify_all_pruned(&problem.equations, &mut problem.formula.clone(), &Config::default())
                });
            }

            #[divan::bench(args = $sizes)]
            fn image(bencher: Bencher, variables: usize) {
                run::<$set, _>(bencher, variables, |state, problem| state.image(&problem.equations.each_ref().map(|(_, t)| t.clone())));
            }

            #[divan::bench(args = $sizes)]
            fn project_out(bencher: Bencher, variables: usize) {
                run::<$set, _>(bencher, variables, |state, problem| state.project_out(&problem.arguments));
            }

            #[divan::bench(args = $sizes)]
            fn return_from_call(bencher: Bencher, variables: usize) {
                run::<$set, _>(bencher, variables, |state, Problem { equations, arguments, success, .. }| {
                    let links = equations.each_ref().map(|(s, _)| Link::new(s.clone(), s.clone(), false));
                    state.return_from_call(success, &links, arguments, &Config::default())
                });
            }
        }
    };
    ($module:ident, $set:ty, $sizes:expr) => {
        benches!($module, $set, $sizes, classic: Classic, amgu1: Amgu1, amgu2: Amgu2, amgu3: Amgu3, decomposed: Decomposed, refined: Refined);
    };
}

benches!(narrow, Narrow, [8, 16, 32, 64]);
benches!(wide, Wide, [64, 128, 256]);
