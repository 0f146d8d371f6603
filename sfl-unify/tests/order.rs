//! The lattice of states, and the order of the operators by precision.

use fastrand::Rng;
use sfl_unify::{Config, Narrow, Operator, Packed, State, VarSet, Wide};

use crate::oracle;
use crate::oracle::case::{bind_randomly, describe};
use crate::oracle::concrete::World;

fn random_state<G: VarSet>(rng: &mut Rng, variables: &[usize]) -> State<G> {
    let mut world = World::default();
    bind_randomly(rng, &mut world, variables);
    describe(rng, &world.facts(), variables)
}

fn join<G: VarSet>(a: &State<G>, b: &State<G>) -> State<G> {
    let mut joined = a.clone();
    assert!(!joined.join(b, &Config::default()).unwrap().widened());
    joined
}

fn obeys_the_lattice_laws<G: VarSet>(variables: &[usize]) {
    let mut rng = Rng::with_seed(2);
    for round in 0..1000 {
        let variables = &variables[..1 + round % variables.len()];
        let [a, b, c] = [(); 3].map(|()| random_state::<G>(&mut rng, variables));
        let both = join(&a, &b);
        assert_eq!(join(&a, &a), a);
        assert_eq!(join(&b, &a), both);
        assert_eq!(join(&both, &c), join(&a, &join(&b, &c)));
        assert!(a.le(&a) && a.le(&both) && b.le(&both) && a.le(&join(&both, &c)));
        assert_eq!(a.le(&b), both == b);
        assert_eq!(a.le(&b) && b.le(&a), a == b);
        assert_eq!(a.le(&c) && b.le(&c), both.le(&c));

        let mut widened = a.clone();
        let outcome = widened.join(&b, &Config::default().with_budget(2)).unwrap();
        assert!(both.le(&widened));
        assert_eq!(outcome.widened(), widened != both);
    }
}

#[test]
fn narrow_states_obey_the_lattice_laws() {
    obeys_the_lattice_laws::<Narrow>(&[0, 1, 2, 3, 62, 63]);
}

#[test]
fn wide_states_obey_the_lattice_laws() {
    obeys_the_lattice_laws::<Packed<2>>(&[0, 127, 64, 63, 100]);
    obeys_the_lattice_laws::<Wide>(&[0, 127, 64, 63, 100]);
}

#[test]
fn states_over_different_variables_are_incomparable() {
    let mut one = State::<Narrow>::default();
    one.declare(0, sfl_unify::Kind::Any).unwrap();
    assert!(!State::default().le(&one) && !one.le(&State::default()));
}

#[test]
fn each_operator_is_as_precise_as_it_promises() {
    let gains = oracle::precision::compare(4000);
    assert!(gains.pairs.iter().all(|&(_, _, count)| count > 0));
    assert!(gains.share(Operator::Refined, Operator::Amgu3) >= 0.08);
}
