//! The traits of `PlainTerm`: as derived ones would be, at any depth.

use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use sfl_unify::{Config, DeepTerm, Narrow, PlainTerm, Product};

use crate::support::{set, state};

#[derive(Debug, PartialEq)]
enum Derived {
    Variable(usize),
    Compound(String, Vec<Derived>),
}

fn random(rng: &mut Rng, depth: usize) -> (PlainTerm, Derived) {
    if depth == 0 || rng.u32(..4) == 0 {
        let variable = rng.usize(..2);
        return (PlainTerm::Variable(variable), Derived::Variable(variable));
    }
    let name = ["f", "\""][rng.usize(..2)];
    let (plain, derived): (Vec<_>, _) = (0..rng.usize(..3)).map(|_| random(rng, depth - 1)).unzip();
    (
        PlainTerm::compound(name, plain),
        Derived::Compound(name.to_owned(), derived),
    )
}

#[test]
fn a_constant_term_is_a_pattern() {
    const FIRST: PlainTerm = PlainTerm::Variable(0);
    let found = [0, 1].map(|it| matches!(PlainTerm::Variable(it), FIRST));
    assert_eq!(found, [true, false]);
}

#[test]
fn the_traits_agree_with_derived_ones() {
    let (mut rng, hasher) = (Rng::with_seed(0), RandomState::new());
    for _ in 0..1000 {
        let [(a, x), (b, y)] = [(); 2].map(|()| random(&mut rng, 3));
        assert_eq!(
            format!("{0:?} {0:#?}", [&a.clone()]),
            format!("{0:?} {0:#?}", [&x])
        );
        assert_eq!(a == b, x == y);
        assert_eq!(hasher.hash_one(&a) == hasher.hash_one(&b), x == y);
    }
}

#[test]
fn nothing_recurses_on_a_long_list() {
    const CELLS: usize = 20_000;
    let list = |end| {
        let cons = |tail, _| PlainTerm::compound("c", [PlainTerm::compound("a", []), tail]);
        DeepTerm::from((0..CELLS).fold(end, cons))
    };
    let work = move || {
        let (open, closed) = (
            list(PlainTerm::Variable(0)),
            list(PlainTerm::compound("n", [])),
        );
        assert!(open == open.clone() && open != closed);
        let hasher = RandomState::new();
        assert_ne!(hasher.hash_one(&open), hasher.hash_one(&closed));
        assert_eq!(open.to_string().len(), "c(a, )".len() * CELLS + "_0".len());
        assert_eq!(format!("{open:?}").matches("Compound").count(), 2 * CELLS);

        let before = Product::from(state::<Narrow>("a", "a", "a", ""));
        let after = before.unify_terms(&*open, &*closed, &Config::default());
        assert_eq!(after.unwrap().unwrap().0.state().ground(), set("a"));
        drop(DeepTerm::from(open.into_inner()));
    };
    let small_stack = std::thread::Builder::new().stack_size(128 << 10);
    small_stack.spawn(work).unwrap().join().unwrap();
}
