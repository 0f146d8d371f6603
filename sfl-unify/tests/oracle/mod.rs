//! Holds every method of `State` against real unification. `cargo xtask validate` uses it too.

#![allow(dead_code, reason = "each user needs a part")]

mod calls;
pub mod case;
pub mod concrete;
pub mod groundness;
pub mod precision;
pub mod product;
mod steps;

use sfl_unify::VarSet;

use case::Case;

/// A method's name, and the function that exercises it.
pub type Step<G> = (&'static str, fn(&mut Case<G>) -> Option<()>);

/// Every step.
pub fn steps<G: VarSet>() -> Vec<Step<G>> {
    vec![
        ("unify", steps::unify),
        ("return_from_call", calls::return_from_call),
        ("apply_success", calls::apply_success),
        ("call", calls::call),
        ("unify_terms", calls::unify_terms),
        ("unify_all", groundness::unify_all),
        ("trim", groundness::trim),
        ("prune", groundness::prune),
        ("unify_all_pruned", groundness::unify_all_pruned),
        ("product", groundness::product),
        ("join", steps::join),
        ("meet", steps::meet),
        ("widen", steps::widen),
        ("declare", steps::declare),
        ("declare_clique", steps::declare_clique),
        ("adjoin", steps::adjoin),
        ("make_ground", steps::make_ground),
        ("project_out", steps::project_out),
        ("rename", steps::rename),
        ("convert", steps::convert),
        ("assume", steps::assume),
        ("query", steps::query),
        ("instantiate", steps::instantiate),
        ("split", steps::split),
        ("declare_part", steps::declare_part),
        ("declare_alike", steps::declare_alike),
        ("image", steps::image),
    ]
}

/// Checks the named step on `count` random cases in which the real operation succeeds. One case
/// in four takes two other steps first, to reach the states that only the methods build.
///
/// # Panics
/// With the seed and the history of the first case whose state is wrong.
pub fn check<G: VarSet>(name: &str, count: usize) {
    let steps = steps::<G>();
    let last = *steps
        .iter()
        .find(|step| step.0 == name)
        .expect("a step has this name");
    let passed = (0..20 * count as u64).filter_map(|seed| {
        let mut case = Case::<G>::new(seed);
        let detours = if seed % 4 == 0 { 2 } else { 0 };
        let path: Vec<_> = (0..detours).map(|_| steps[case.rng.usize(..steps.len())]).collect();
        path.into_iter().chain([last]).try_for_each(|(name, step)| {
            let (world, state) = (case.world.clone(), case.state.clone());
            step(&mut case)?;
            if let Some(fault) = case.fault() {
                panic!(
                    "seed {seed}, {name}: {fault}\n{:?}\nbefore: {world:?}\n{state:?}\n{:#?}\nafter: {:?}\n{:?}",
                    case.config, case.log, case.world, case.state
                );
            }
            Some(())
        })
    });
    assert_eq!(
        passed.take(count).count(),
        count,
        "too few real runs of {name} succeed"
    );
}
