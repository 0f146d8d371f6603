//! The same steps on a `Product`, which follows the case's state through several in a row.

use sfl_unify::{Config, Error, PosBudget, Product, State, VarSet};

use super::case::{Case, contradiction};
use super::concrete::Facts;
use super::groundness::{assert_holds, true_formula};

/// The steps that take a product's methods in a way of their own, or that a product lacks.
const UNMIRRORED: [&str; 3] = ["prune", "unify_all_pruned", "product"];

impl<G: VarSet> Case<G> {
    /// Takes a step on the product, if the case has one.
    pub fn mirror<T>(&mut self, step: impl FnOnce(&mut Product<G>, &Config) -> Result<T, Error>) {
        if let Some(product) = &mut self.product {
            step(product, &self.config).unwrap();
        }
    }

    /// As `mirror`, with a second operand: `state`, and some formula that is true of `facts`.
    pub fn mirror_with<T>(
        &mut self,
        (state, facts): (&State<G>, &Facts),
        step: impl FnOnce(&mut Product<G>, &Product<G>, &Config) -> Result<T, Error>,
    ) {
        if self.product.is_some() {
            let other = self.with_formula(state, facts);
            self.mirror(|product, config| step(product, &other, config));
        }
    }

    fn with_formula(&mut self, state: &State<G>, facts: &Facts) -> Product<G> {
        let variables = self.rng.choose_multiple(state.variables().iter(), 8);
        let formula = true_formula(&mut self.rng, facts, &variables);
        self.log.push(format!("given {formula}"));
        Product::new(state.clone(), formula).unwrap()
    }
}

/// Checks each step on `count` products, after another step.
///
/// # Panics
/// With the seed and the history of the first case whose product is wrong.
pub fn check<G: VarSet>(count: usize) {
    let mut steps = super::steps::<G>();
    steps.retain(|(name, _)| !UNMIRRORED.contains(name));
    for &last in &steps {
        let passed = (0..20 * count as u64).filter_map(|seed| {
            let mut case = Case::<G>::new(seed);
            let budget = [0, 3, 6, usize::MAX, usize::MAX][case.rng.usize(..5)];
            case.config = case.config.with_pos_budget(PosBudget::new(budget));
            case.product = Some(case.with_formula(&case.state.clone(), &case.world.facts()));
            let first = steps[case.rng.usize(..steps.len())];
            [first, last].into_iter().try_for_each(|(name, step)| {
                step(&mut case)?;
                let (product, facts) = (case.product.as_ref()?, case.world.facts());
                let place = || format!("seed {seed}, {name}: {product:?} after {:#?}", case.log);
                assert_eq!(contradiction(product.state(), &facts), None, "{}", place());
                assert!(!product.is_unsatisfiable(), "{}", place());
                let (formula, state) = (product.formula(), product.state());
                assert!(
                    formula.support().all(|v| state.variables().contains(v)),
                    "{}",
                    place()
                );
                assert!(
                    state.ground().iter().all(|v| formula.is_ground(v)),
                    "{}",
                    place()
                );
                assert_holds(formula, &facts);
                Some(())
            })
        });
        assert_eq!(
            passed.take(count).count(),
            count,
            "too few real runs of {}",
            last.0
        );
    }
}
