//! The operators, pruning and calls, over 8 to 256 variables.
//!
//! A timing is for one random problem, as the mean of 256, and includes a copy of its state.

mod problem;

use divan::{Bencher, black_box};
use problem::{PROBLEMS, Problem, problems};
use sfl_unify::{Config, Link, Narrow, Operator, Packed, State, VarSet, Wide};

fn main() {
    divan::main();
}

fn run<G: VarSet, T>(
    bencher: Bencher,
    variables: usize,
    operation: impl Fn(&mut State<G>, &Problem<G>) -> T,
) {
    let problems = problems::<G>(variables);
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
        #[divan::bench_group(sample_size = PROBLEMS as u32, max_time = 0.1)]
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
benches!(packed_2, Packed<2>, [128]);
benches!(wide, Wide, [128, 256]);
