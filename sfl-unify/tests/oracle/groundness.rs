//! The methods that take a groundness formula, and sets of equations.

use sfl_unify::{Pos, Product, Side, VarSet};

use super::calls::run_callee;
use super::case::{Case, bind_randomly, describe, from_mask, set, side, some};
use super::concrete::{Facts, Node};

/// A formula over `variables` that holds now and in every instance: clauses `a & b -> c | d`
/// that are true however the unbound variables become ground.
pub fn true_formula(rng: &mut fastrand::Rng, facts: &Facts, variables: &[usize]) -> Pos {
    let meets = |group: u128, variables: &[usize]| {
        variables.iter().any(|variable| group >> variable & 1 == 1)
    };
    let mut formula = Pos::truth();
    for _ in 0..8 {
        let (body, head) = (some(rng, variables, 30), some(rng, variables, 30));
        let follows = |&variable: &usize| {
            facts
                .groups
                .iter()
                .all(|&group| !meets(group, &[variable]) || meets(group, &body))
        };
        if head.iter().any(follows) {
            let any = head
                .iter()
                .map(|&variable| Pos::var(variable))
                .reduce(|a, b| a.or(&b).unwrap());
            formula
                .and_with(&Pos::all(body).implies(&any.unwrap()).unwrap())
                .unwrap();
        }
    }
    formula
}

/// Fails unless the formula holds with any one or two unbound variables left, and with all.
pub fn assert_holds(formula: &Pos, facts: &Facts) {
    let all = facts.groups.iter().fold(0, |all, group| all | group);
    let pairs = facts
        .groups
        .iter()
        .flat_map(|a| facts.groups.iter().take(8).map(move |b| a | b));
    for open in pairs.chain([all]) {
        assert!(
            formula.admits(from_mask::<sfl_unify::Wide>(open).iter()),
            "{formula} is false of {facts:?}"
        );
    }
}

/// Up to three equations, which are solved in the world.
fn solve_equations<G: VarSet>(case: &mut Case<G>) -> Option<Vec<(Side<G>, Side<G>)>> {
    let equations = (0..case.rng.usize(1..=3)).map(|_| {
        let (s, t) = (case.tree(), case.tree());
        case.log.push(format!("{s:?} = {t:?}"));
        case.world.unify(&s, &t).map(|()| (side(&s), side(&t)))
    });
    equations.collect()
}

fn formula<G: VarSet>(case: &mut Case<G>) -> Pos {
    let formula = true_formula(&mut case.rng, &case.world.facts(), &case.active);
    case.log.push(format!("given {formula}"));
    formula
}

pub fn unify_all<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let equations = solve_equations(case)?;
    case.mirror(|product, config| product.unify_all(&equations, config));
    case.budgeted(|state, config| state.unify_all(&equations, config).unwrap());
    Some(())
}

pub fn trim<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let formula = formula(case);
    case.mirror(|product, config| product.trim(&formula, config));
    case.state.trim(&formula).unwrap();
    Some(())
}

/// Prunes with any of the variables that really end ground, not only those that Pos finds.
pub fn prune<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let formula = formula(case);
    let equations = solve_equations(case)?;
    let mut ground = some(&mut case.rng, &case.active, 80);
    ground.retain(|&variable| case.world.leaves(&[variable]).is_empty());
    case.state.prune(&formula, &set(&ground)).unwrap();
    case.state.unify_all(&equations, &case.config).unwrap();
    Some(())
}

pub fn unify_all_pruned<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let mut formula = formula(case);
    let equations = solve_equations(case)?;
    case.state
        .unify_all_pruned(&equations, &mut formula, &case.config)
        .unwrap();
    assert_holds(&formula, &case.world.facts());
    Some(())
}

/// Equations, a call, a join and a projection on a `Product`.
pub fn product<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let mut product = Product::new(case.state.clone(), formula(case)).unwrap();
    product
        .unify_all(&solve_equations(case)?, &case.config)
        .unwrap();

    let variables = case.variables();
    let arguments: Vec<Node> = variables
        .iter()
        .map(|variable| case.world.bindings[variable])
        .collect();
    run_callee(case, &arguments)?;
    let described = |rng: &mut fastrand::Rng, facts: &Facts, variables: &[usize]| {
        Product::new(
            describe::<G>(rng, facts, variables),
            true_formula(rng, facts, variables),
        )
        .unwrap()
    };
    let facts = case
        .world
        .heap
        .facts(variables.iter().copied().zip(arguments));
    product
        .apply_success(&described(&mut case.rng, &facts, &variables), &case.config)
        .unwrap();

    if case.rng.bool() {
        let mut other = case.world.clone();
        bind_randomly(&mut case.rng, &mut other, &case.active);
        let (ours, theirs) = (
            product.clone(),
            described(&mut case.rng, &other.facts(), &case.active),
        );
        product.join(&theirs, &case.config).unwrap();
        assert!(ours.le(&product) && theirs.le(&product));
    }
    let gone = case.variables();
    case.forget(&gone);
    product.project_out(&set(&gone)).unwrap();
    assert_holds(product.formula(), &case.world.facts());
    case.state = product.state().clone();
    Some(())
}
