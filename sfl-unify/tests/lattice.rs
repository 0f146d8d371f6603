//! The laws of `Lattice` on each of its types, and bottom under every method.

use std::fmt::Debug;
use std::hash::{BuildHasher, Hash, RandomState};

use fastrand::Rng;
use sfl_unify::{
    Change, Config, Error, Kind, Lattice, Link, Narrow, Operator, Pattern, Pos, PosBudget, Product,
    ProductPattern, State, VarSet, Wide, pos_bdd,
};

use crate::oracle::case::{bind_randomly, describe};
use crate::oracle::concrete::World;
use crate::oracle::groundness::true_formula;
use crate::support::{set, side, state, term};

const VARIABLES: [usize; 5] = [0, 1, 2, 62, 63];

/// One time in eight, it has failed in one of several ways.
fn random_product<G: VarSet>(rng: &mut Rng, variables: &[usize]) -> Product<G> {
    let mut world = World::default();
    bind_randomly(rng, &mut world, variables);
    let mut state = describe::<G>(rng, &world.facts(), variables);
    if rng.u32(..8) == 0 {
        let variable = *rng.choice(variables).unwrap();
        state
            .assume_ground(&G::singleton(variable).unwrap())
            .unwrap();
        state.assume_free(variable).unwrap();
    }
    Product::new(state, true_formula(rng, &world.facts(), variables)).unwrap()
}

type Operation<L> = fn(&mut L, &L, &Config) -> Result<Change, Error>;

/// The result of an operation, which must say truly whether it changed anything.
fn apply<L: Lattice + Eq>(operation: Operation<L>, a: &L, b: &L, config: &Config) -> (L, bool) {
    let mut result = a.clone();
    let change = operation(&mut result, b, config).unwrap();
    assert_eq!(change.changed(), result != *a);
    (result, change.outcome().widened())
}

fn obeys_the_laws<L: Lattice + Eq + Hash + Debug>(random: impl Fn(&mut Rng, &[usize]) -> L) {
    let (mut rng, config, hasher) = (Rng::with_seed(3), Config::default(), RandomState::new());
    let join = |a: &L, b: &L| apply(L::join_with, a, b, &config).0;
    let meet = |a: &L, b: &L| apply(L::meet_with, a, b, &config).0;
    for round in 0..200 {
        let variables = &VARIABLES[..1 + round % VARIABLES.len()];
        let [a, b, c] = [(); 3].map(|()| random(&mut rng, variables));
        let (upper, lower, bottom) = (join(&a, &b), meet(&a, &b), a.to_bottom());
        for operation in [&join as &dyn Fn(&L, &L) -> L, &meet] {
            assert_eq!(operation(&a, &a), a);
            assert_eq!(operation(&a, &b), operation(&b, &a));
            assert_eq!(
                operation(&operation(&a, &b), &c),
                operation(&a, &operation(&b, &c))
            );
        }
        assert_eq!((&join(&a, &lower), &meet(&a, &upper)), (&a, &a));
        assert!(lower.leq(&a) && a.leq(&a) && a.leq(&upper) && lower.leq(&upper));
        assert_eq!((a.leq(&b), a.leq(&b)), (upper == b, lower == a));
        assert_eq!(a.leq(&b) && b.leq(&a), a == b);
        assert_eq!(a.leq(&c) && b.leq(&c), upper.leq(&c));
        assert_eq!(c.leq(&a) && c.leq(&b), c.leq(&lower));

        assert!(bottom.is_bottom() && bottom.leq(&b));
        assert_eq!(lower.is_bottom(), lower == bottom);
        assert_eq!(
            lower.is_bottom(),
            hasher.hash_one(&lower) == hasher.hash_one(&bottom)
        );

        let tight = config.with_budget(2).with_pos_budget(PosBudget::new(1));
        for operation in [L::join_with, L::widen_with] {
            assert!(upper.leq(&apply(operation, &a, &b, &tight).0));
            assert_eq!(
                apply(operation, &bottom, &a, &config).0.is_bottom(),
                a.is_bottom()
            );
            assert_eq!(apply(operation, &a, &bottom, &tight).0, a);
        }
        assert_eq!(join(&bottom, &a), a);
        let (widened, is_reported) = apply(L::widen_with, &a, &b, &config);
        assert!(is_reported || widened == upper);
        assert!(apply(L::meet_with, &a, &b, &tight).0.leq(&b));
    }
}

#[test]
fn sharing_sets_obey_the_laws() {
    obeys_the_laws(|rng, all| random_product::<Narrow>(rng, all).state().sharing().clone());
}

#[test]
fn formulas_obey_the_laws() {
    obeys_the_laws(|rng, all| {
        let product = random_product::<Narrow>(rng, all);
        (!product.is_bottom()).then(|| product.formula().clone())
    });
}

#[test]
fn states_obey_the_laws() {
    obeys_the_laws(|rng, all| random_product::<Narrow>(rng, all).state().clone());
}

#[test]
fn products_obey_the_laws() {
    obeys_the_laws(random_product::<Narrow>);
    obeys_the_laws(|rng, all| Product::<Wide>::from(random_product::<Narrow>(rng, all)));
}

#[test]
fn patterns_obey_the_laws() {
    obeys_the_laws(|rng, all| {
        let pattern = ProductPattern::from_state(&random_product::<Narrow>(rng, all)).unwrap();
        assert!(pattern.le(&Pattern::top(all.len()).unwrap()));
        assert_eq!(Ok(pattern.to_bottom()), Pattern::bottom(all.len()));
        pattern
    });
}

/// How often a join and a widening change a value that takes in each of `values`.
fn changes<L: Lattice>(values: &[L]) -> [usize; 2] {
    [L::join_with, L::widen_with].map(|operation| {
        let mut known = values[0].to_bottom();
        let mut take = |value| operation(&mut known, value, &Config::default()).unwrap();
        values.iter().filter(|value| take(value).changed()).count()
    })
}

#[test]
fn widening_cuts_an_exponential_chain_short() {
    let all = Narrow::from_iter(0..8);
    let products = Vec::from_iter((1..=all.bits()).map(Narrow::from_bits).map(|group| {
        let state = State::new(all, [group].into_iter().collect(), group, all).unwrap();
        Product::new(state, Pos::iff(group.iter().take(1), group).unwrap()).unwrap()
    }));
    let sharings = Vec::from_iter(products.iter().map(|p| p.state().sharing().clone()));
    let formulas = Vec::from_iter(products.iter().map(|p| Some(p.formula().clone())));
    for [joins, widenings] in [changes(&products), changes(&sharings), changes(&formulas)] {
        assert!(
            joins > 200 && widenings <= 3 * all.len(),
            "{joins}, {widenings}"
        );
    }
}

#[test]
fn past_the_limits_of_pos_a_join_weakens_and_a_meet_is_refused() {
    let wide = |first| Pos::iff([first], first + 1..first + 40_000).ok();
    let (mut formula, config) = (wide(0), Config::default());
    let too_many = Error::Formula(pos_bdd::Error::TooManyVariables);
    assert_eq!(formula.meet_with(&wide(40_000), &config), Err(too_many));
    assert!(
        formula
            .as_ref()
            .is_some_and(|formula| formula.open_len() == 40_000)
    );
    let change = formula.join_with(&wide(40_000), &config).unwrap();
    assert!(change.outcome().widened() && formula.unwrap().is_true());
}

/// Runs each step on a failed value, whose variable `a` is free and in no group.
macro_rules! stays_bottom {
    ($failed:expr, |$value:ident| $($step:expr),* $(,)?) => {$({
        let mut $value = $failed.clone();
        let _ = $step.unwrap();
        assert_eq!($value, $value.to_bottom(), stringify!($step));
    })*};
}

#[test]
fn no_method_revives_bottom() {
    let (failed, config) = (state::<Narrow>("abc", "b bc", "a", ""), &Config::default());
    let decomposed = &Config::new(Operator::Decomposed);
    let links = [Link::new(side("A"), side("D"), false)];
    let live = state::<Narrow>("d", "d", "d", "");
    stays_bottom!(
        failed,
        |s| s.project_out(&set("a")),
        s.project_out(&set("abc")),
        s.project_onto(&set("b")),
        s.forget_free(&set("a")),
        s.split(0, &set(""), false, config),
        s.declare(3, Kind::Free),
        s.adjoin(&live),
        s.forget_free(&set("a"))
            .and(s.unify(&side("B"), &side("C"), decomposed)),
        s.return_from_call(&live, &links, &set("a"), config),
        s.image(&[side("B")]).map(|image| s = image),
        s.forget_free(&set("a"))
            .and(s.rename(|v| v + 1))
            .map(|renamed| s = renamed),
    );
    stays_bottom!(
        live,
        |s| s.adjoin(&failed),
        s.return_from_call(&failed, &[], &set(""), config),
        s.assume_ground(&set("d")),
    );
    let (failed, live) = (Product::from(failed), Product::from(live));
    stays_bottom!(
        failed,
        |p| p.project_out(&set("a")),
        p.declare(3, Kind::Free),
        p.declare_clique(&set("de")),
        p.adjoin(&live, config),
        p.return_from_call(&live, &links, &set("a"), config),
        p.image(&[side("B")]).map(|image| p = image),
    );
    stays_bottom!(
        live,
        |p| p.trim(&Pos::var(3), config),
        p.declare(0, Kind::Ground).and(p.assume_free(0)),
    );
    assert_eq!(failed.unify_terms(&term("B"), &term("c"), config), Ok(None));
    assert_eq!(format!("{failed} {}", failed.state()), "⊥ ⊥");

    // Even a budget that the other operand passes takes nothing from it.
    let other = Product::new(State::top(set("abc")), Pos::iff([0], [1, 2]).unwrap()).unwrap();
    let mut joined = failed;
    joined
        .join(&other, &config.with_pos_budget(PosBudget::new(1)))
        .unwrap();
    assert_eq!(joined, other);
}
