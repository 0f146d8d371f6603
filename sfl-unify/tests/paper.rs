//! Every example of the paper, with its misprints corrected as `docs/paper.md` lists them.

use sfl_unify::Operator::{Amgu1, Amgu2, Amgu3, Classic, Decomposed};
use sfl_unify::{Config, Narrow, Operator, Pos, State, VarSet};

use crate::support::{self, equation, index, set, sharing, side, state};

fn unified(before: &State<Narrow>, text: &str, operator: Operator) -> State<Narrow> {
    support::unified(before, text, &Config::new(operator)).0
}

#[test]
fn definition_3_1_multiplicity() {
    let state = state::<Narrow>("uvwxy", "u uv w x", "", "uvw");
    for linear in ["U", "f(U, W)", "f(Y, Y, U)", "a"] {
        assert!(state.is_linear(&side(linear)), "{linear}");
    }
    for other in ["f(W, W)", "X", "f(X, W)", "f(U, V)", "Z"] {
        assert!(!state.is_linear(&side(other)), "{other}");
    }
}

#[test]
fn example_3_1_the_independence_check_loses_pairs() {
    let before = state("uvwxyz", "uw vw xy xz wx", "", "uvwxyz");
    let after = unified(&before, "W = X", Classic);
    let closed = |variable| {
        before
            .sharing()
            .relevant(&set(variable), 99)
            .0
            .closure(99)
            .0
    };
    assert!(closed("w").contains(&set("uvw")) && closed("x").contains(&set("xyz")));
    assert_eq!(
        *after.sharing(),
        closed("w").pairwise_union(&closed("x"), 99).0
    );
    assert!(after.sharers(&set("u")).contains(index('v')));
    assert!(after.sharers(&set("y")).contains(index('z')));
}

#[test]
fn example_3_2_amgu1_keeps_those_pairs_independent() {
    let before = state("uvwxyz", "uw vw xy xz wx", "", "uvwxyz");
    let expected = state(
        "uvwxyz",
        "uwx uwxy uwxz vwx vwxy vwxz wx wxy wxz",
        "",
        "uvyz",
    );
    assert_eq!(unified(&before, "W = X", Amgu1), expected);
}

#[test]
fn example_3_3_linear_terms_can_need_a_closure() {
    let before = state("wxyz", "wx wy wz", "", "wxyz");
    let after = unified(&before, "W = f(Z, X, Y)", Amgu1);
    assert_eq!(*after.sharing(), sharing("wx wy wz wxy wxz wyz wxyz"));
    assert!(state("wxyz", "wxyz", "", "xyz").le(&after));
}

#[test]
fn the_remark_after_definition_3_2_is_false() {
    let before = state("uvwxy", "uwx uy vw vx", "", "uvwxy");
    assert!(
        unified(&before, "U = V", Amgu1)
            .sharing()
            .contains(&set("uvwxy"))
    );
    assert!(
        !unified(&before, "U = V", Classic)
            .sharing()
            .contains(&set("uvwxy"))
    );
}

#[test]
fn example_4_1_amgu2_avoids_a_redundant_group() {
    let before = state("xyz", "xy yz", "y", "y");
    assert_eq!(before.sharing().relevant(&set("z"), 99).0, sharing("yz"));
    assert_eq!(
        unified(&before, "X = Z", Amgu1),
        state("xyz", "xyz", "", "")
    );
    assert_eq!(
        unified(&before, "X = Z", Amgu2),
        state("xyz", "", "", "xyz")
    );
}

#[test]
fn example_4_2_the_decomposition_beats_amgu2() {
    let before = state::<Narrow>("xyz", "x z xy yz", "xyz", "xyz");
    assert_eq!(
        before.sharing().decompose(before.free(), 9).unwrap(),
        [sharing("x yz"), sharing("xy z")]
    );
    assert_eq!(
        unified(&before, "X = Z", Amgu2),
        state("xyz", "xz xyz", "xyz", "xyz")
    );
    assert_eq!(
        unified(&before, "X = Z", Amgu3),
        state("xyz", "xz xyz", "xyz", "xyz")
    );
    assert_eq!(
        unified(&before, "X = Z", Decomposed),
        state("xyz", "xyz", "xyz", "xyz")
    );
}

#[test]
fn example_5_1_amgu3_beats_the_decomposition() {
    let before = state::<Narrow>("xyz", "xy y z", "xy", "xy");
    assert_eq!(
        before.sharing().decompose(before.free(), 9).unwrap(),
        [sharing("xy z")]
    );
    assert_eq!(
        unified(&before, "X = f(Y, Z)", Decomposed),
        state("xyz", "xy xyz", "", "")
    );
    assert_eq!(
        unified(&before, "X = f(Y, Z)", Amgu2),
        state("xyz", "xy xyz", "", "")
    );
    assert_eq!(
        unified(&before, "X = f(Y, Z)", Amgu3),
        state("xyz", "xyz", "", "")
    );
}

#[test]
fn example_5_2_all_three_find_everything_ground() {
    let before = state("xyz", "xy yz", "y", "y");
    for operator in [Amgu2, Amgu3, Decomposed] {
        assert_eq!(
            unified(&before, "X = Z", operator),
            state("xyz", "", "", "xyz")
        );
    }
}

#[test]
fn example_5_3_early_pruning_leaves_nothing_to_unify() {
    let before = state::<Narrow>("uvxy", "x y u v", "", "");
    let equations = [equation("X = f(U, V)"), equation("X = Y")];
    let mut formula = Pos::var(index('x')).or(&Pos::var(index('y'))).unwrap();
    let (config, ground) = (Config::new(Amgu3), state("uvxy", "", "", "uvxy"));
    assert_eq!(
        *before
            .explain_pruning(&equations, &formula, &config)
            .unwrap()
            .after(),
        ground
    );

    let mut after = before.clone();
    after
        .unify_all_pruned(&equations, &mut formula, &config)
        .unwrap();
    assert_eq!(
        (after, formula),
        (ground, Pos::all("uvxy".chars().map(index)))
    );

    let mut unpruned = before;
    unpruned.unify_all(&equations, &config).unwrap();
    assert_eq!(*unpruned.sharing(), sharing("uxy vxy uvxy"));
}

/// amgu3 tests a mask where Definition 5.1 trims by a formula.
#[test]
fn definition_5_1_is_a_trim_by_a_formula() {
    let mut rng = fastrand::Rng::with_seed(5);
    let mut trimmed = 0;
    for _ in 0..2000 {
        let groups = (0..6)
            .map(|_| Narrow::from_bits(rng.u64(..32)))
            .chain([set("ab")])
            .collect();
        let Ok(before) = State::new(
            set("abcde"),
            groups,
            Narrow::from_bits(rng.u64(..32) | 1),
            set(""),
        ) else {
            continue;
        };
        let term = sfl_unify::Side::compound(Narrow::from_bits(rng.u64(..32)), set(""));
        let relevant = |variables: &Narrow| before.sharing().relevant(variables, 99).0;
        let mut expected = before.sharing().clone();
        expected.remove_relevant(&set::<Narrow>("a").union(term.vars()));
        for group in relevant(&set("a")).members(99).unwrap().iter() {
            let rest = term.vars().difference(&group.intersection(before.free()));
            let own = sfl_unify::Sharing::new([*group], []);
            let pairs = own
                .pairwise_union_with_freeness(&relevant(term.vars()), before.free(), 99)
                .0;
            let (formula, pairs) = (
                Pos::iff([0], rest.iter()).unwrap(),
                pairs.members(99).unwrap(),
            );
            let kept: Vec<_> = formula
                .trim(pairs.iter().copied(), |group, v| group.contains(v))
                .collect();
            trimmed += pairs.len() - kept.len();
            expected.add(kept, []);
        }
        let mut after = before.clone();
        after.unify(&side("A"), &term, &Config::new(Amgu3)).unwrap();
        assert_eq!(*after.sharing(), expected);
    }
    assert!(trimmed > 100);
}
