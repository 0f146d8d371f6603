//! Both representations of a set of variables against `BTreeSet`.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, RandomState};

use fastrand::Rng;
use fixedbitset::FixedBitSet;
use sharing_core::{Error, Narrow, Packed, VarSet, Wide};

fn random<G: VarSet>(rng: &mut Rng, pool: &[usize]) -> (G, BTreeSet<usize>) {
    let model: BTreeSet<usize> = pool.iter().copied().filter(|_| rng.u32(..3) == 0).collect();
    let mut set = G::from_variables(model.iter().copied()).unwrap();
    // A set that has once been larger must not differ.
    let passing = rng.usize(..G::CAPACITY.min(2000));
    if !model.contains(&passing) {
        set.insert(passing).unwrap();
        set.remove(passing);
    }
    (set, model)
}

fn agrees_with_btree_set<G: VarSet>(pool: &[usize]) {
    let mut rng = Rng::with_seed(0);
    let hasher = RandomState::new();
    for _ in 0..3000 {
        let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| random::<G>(&mut rng, pool));
        let members = |set: G| set.iter().collect::<BTreeSet<usize>>();
        assert!(a.iter().eq(x.iter().copied()));
        assert!(
            a.singletons()
                .map(members)
                .eq(x.iter().map(|&variable| BTreeSet::from([variable])))
        );
        assert_eq!((a.len(), a.is_empty()), (x.len(), x.is_empty()));
        assert!(
            pool.iter()
                .all(|variable| a.contains(*variable) == x.contains(variable))
        );
        assert_eq!(
            a.to_word(),
            x.iter()
                .map(|&variable| 1u64.checked_shl(variable as u32))
                .sum()
        );
        assert!(a.to_word().is_none_or(|word| G::from_word(word) == a));
        assert_eq!(members(a.union(&b)), &x | &y);
        let mut extended: G = x.iter().copied().collect();
        extended.extend(b.clone());
        assert!(extended.into_iter().eq(&x | &y));
        assert_eq!(members(G::union_of([&a, &b, &c])), &(&x | &y) | &z);
        assert_eq!(members(a.intersection(&b)), &x & &y);
        assert_eq!(members(a.difference(&b)), &x - &y);
        assert_eq!(a.intersects(&b), !x.is_disjoint(&y));
        assert_eq!(a.intersects_twice(&b), (&x & &y).len() >= 2);
        assert_eq!(a.intersects_within(&b, &c), !(&x & &y).is_disjoint(&z));
        assert_eq!(a.is_subset(&b), x.is_subset(&y));
        assert_eq!(a.partial_cmp(&b), Some(x.iter().rev().cmp(y.iter().rev())));
        assert_eq!(a == b, x == y);
        assert_eq!(hasher.hash_one(&a) == hasher.hash_one(&b), x == y);
    }
}

#[test]
fn narrow_agrees_with_btree_set() {
    agrees_with_btree_set::<Narrow>(&[0, 1, 2, 31, 32, 62, 63]);
}

#[test]
fn wide_agrees_with_btree_set() {
    agrees_with_btree_set::<Packed<1>>(&[0, 1, 2, 31, 32, 62, 63]);
    agrees_with_btree_set::<Packed<3>>(&[0, 1, 63, 64, 65, 127, 128, 191]);
    agrees_with_btree_set::<Wide>(&[0, 1, 63, 64, 65, 255, 256, 700]);
    agrees_with_btree_set::<Wide>(&[5, 127, 128, 191, 192, 256, 257, 320]);
}

#[test]
fn wide_converts_to_and_from_a_fixedbitset() {
    let mut bits = FixedBitSet::from_iter([3usize, 200, 700]);
    let set = Wide::try_from(&bits).unwrap();
    assert!(set.iter().eq([3, 200, 700]));
    assert!(FixedBitSet::from(&set).ones().eq([3, 200, 700]));
    bits.grow_and_insert(Wide::CAPACITY);
    assert!(Wide::try_from(&bits).is_err());
}

fn keeps_to_its_range<G: VarSet>() {
    let mut set = G::from_variables([0, G::CAPACITY - 1]).unwrap();
    for variable in [G::CAPACITY, usize::MAX] {
        assert_eq!(
            set.insert(variable),
            Err(Error::OutOfRange {
                variable,
                capacity: G::CAPACITY
            })
        );
        assert!(!set.contains(variable));
        set.remove(variable);
    }
    assert!(set.iter().eq([0, G::CAPACITY - 1]));
}

#[test]
fn a_variable_out_of_range_is_an_error() {
    keeps_to_its_range::<Narrow>();
    keeps_to_its_range::<Packed<2>>();
    keeps_to_its_range::<Wide>();
    assert_eq!((Narrow::CAPACITY, Wide::CAPACITY), (64, 1_048_576));
}

#[test]
fn sets_are_shown_in_braces() {
    let (narrow, wide) = (
        Narrow::from_bits(0b101),
        Wide::from_variables([70, 2]).unwrap(),
    );
    assert_eq!(narrow.bits(), 0b101);
    assert_eq!(
        format!("{narrow} {narrow:?} {wide} {wide:?}"),
        "{0, 2} {0, 2} {2, 70} {2, 70}"
    );
    assert_eq!(
        narrow
            .named(|variable| ["x", "y", "z"][variable])
            .to_string(),
        "{x, z}"
    );
    assert_eq!(Wide::default().to_string(), "∅");
}

#[test]
fn a_set_becomes_a_wider_one() {
    let narrow = Narrow::from_iter([0, 5, 63]);
    let mut packed = Packed::<5>::from(narrow);
    assert!((&Wide::from(narrow)).into_iter().eq(narrow));
    packed.extend([300]);
    assert!(Wide::from(packed).into_iter().eq([0, 5, 63, 300]));
    assert_eq!(packed.into_iter().len(), 4);
}

#[test]
#[should_panic = "variable 64 is out of range"]
fn extend_drops_no_variable_in_silence() {
    Narrow::default().extend([64]);
}

#[test]
fn a_width_pads_the_whole_set() {
    let set = Narrow::from_bits(0b101);
    let (packed, wide) = (Packed::<2>::from(set), Wide::from(set));
    assert_eq!(
        format!("{set:8}|{packed:>8}|{wide:-^8}"),
        "{0, 2}  |  {0, 2}|-{0, 2}-"
    );
    assert_eq!(format!("{:3}|", Narrow::default()), "∅  |");
    assert_eq!(
        format!("{:9}|", sharing_core::Sharing::from_iter([set])),
        "{{0, 2}} |"
    );
}
