//! What the methods beside `unify` keep. That they keep nothing false is in `soundness.rs`.

use sfl_unify::{Config, Kind, Narrow, Outcome, Pos, Product, State, VarSet, Wide};

use crate::support::{self, equation, index, set, side};

const CONFIG: &Config = &Config::new(sfl_unify::Operator::Refined);

fn state(variables: &str, groups: &str, free: &str, linear: &str) -> State<Narrow> {
    support::state(variables, groups, free, linear)
}

/// The state after a change that must not widen.
#[track_caller]
fn exactly(
    mut state: State<Narrow>,
    change: impl Fn(&mut State<Narrow>) -> Result<Outcome, sfl_unify::Error>,
) -> State<Narrow> {
    assert_eq!(change(&mut state), Ok(Outcome::EXACT));
    state
}

#[test]
fn declarations() {
    let mut built = State::default();
    for (variable, kind) in [Kind::Free, Kind::Linear, Kind::Any, Kind::Ground]
        .into_iter()
        .enumerate()
    {
        built.declare(variable, kind).unwrap();
    }
    built.declare_clique(&set("efgh")).unwrap();
    built.adjoin(&state("xy", "xy", "x", "y")).unwrap();
    assert_eq!(built, state("abcdefghxy", "a b c *efgh xy", "ax", "by"));
    assert_eq!(built.ground(), set("d"));
    assert_eq!(built.sharers(&set("cdx")), set("cxy"));
    assert!(
        built.is_free(&side("A")) && !built.is_free(&side("f(A)")) && !built.is_free(&side("B"))
    );
}

#[test]
fn a_test_binds_nothing() {
    let before = state("wxyz", "w wx y xz", "wy", "");
    let (mut bound, mut tested) = (before.clone(), before);
    bound.make_ground(&set("x")).unwrap();
    tested.assume_ground(&set("x")).unwrap();
    assert_eq!(bound, state("wxyz", "w y", "y", "w"));
    assert_eq!(tested, state("wxyz", "w y", "wy", ""));
    assert!(!tested.is_unsatisfiable());
    tested.assume_ground(&set("y")).unwrap();
    assert!(tested.is_unsatisfiable());

    let mut known = state("xyz", "x y z", "z", "");
    known.assume_free(index('x')).unwrap();
    known.assume_linear(index('y')).unwrap();
    known.forget_free(&set("z")).unwrap();
    assert_eq!(known, state("xyz", "x y z", "x", "xyz"));
}

#[test]
fn projection_and_renaming() {
    let mut projected = state("wxyz", "wx xy z", "w", "y");
    projected.project_out(&set("xz")).unwrap();
    assert_eq!(projected, state("wy", "w y", "w", "y"));
    assert_eq!(
        projected.rename(|old| index('y') - old),
        Ok(state("ac", "a c", "c", "a"))
    );
    assert_eq!(
        projected.convert(),
        Ok(support::state::<Wide>("wy", "w y", "w", "y"))
    );
}

#[test]
fn instantiation() {
    let before = state("wxyz", "wx wy x z", "wz", "wxyz");
    let after = |linear| {
        exactly(before.clone(), |state| {
            state.instantiate(&set("xy"), linear, CONFIG)
        })
    };
    assert_eq!(after(true), state("wxyz", "wx wy x z", "z", "wxyz"));
    assert_eq!(after(false), state("wxyz", "wx wy x wxy z", "z", ""));
}

#[test]
fn splitting() {
    let split = |before, parts: &str, bound| {
        exactly(before, |state| {
            state.split(index('x'), &set(parts), bound, CONFIG)
        })
    };
    assert_eq!(
        split(state("xy", "xy", "xy", ""), "ab", false),
        state("aby", "ay by", "ab", "y")
    );
    assert_eq!(
        split(state("xy", "xy", "y", "x"), "ab", true),
        state("aby", "ay by", "y", "ab")
    );
    assert_eq!(
        split(state("xy", "xy", "y", ""), "ab", false),
        state("aby", "ay by aby", "", "y")
    );
    assert_eq!(
        split(state("xy", "xy y", "", ""), "", false),
        state("y", "y", "", "")
    );
    assert_eq!(
        split(state("wxyz", "*wxyz", "", "x"), "ab", true),
        state("abwyz", "*awyz *bwyz", "", "ab")
    );
}

#[test]
fn splitting_anything_gives_a_clique_and_no_widening() {
    let (parts, tight) = ("abcdefghijklmnopqrst", CONFIG.with_budget(0));
    for (variables, groups, rest) in [
        ("x", "x", ""),
        ("xy", "x y xy", "y"),
        ("wxyz", "*wxyz", "wyz"),
    ] {
        let after = exactly(state(variables, groups, "", ""), |state| {
            state.split(index('x'), &set(parts), true, &tight)
        });
        assert_eq!(
            after,
            state(
                &format!("{parts}{rest}"),
                &format!("*{parts}{rest}"),
                "",
                ""
            )
        );
    }
    let free = exactly(state("x", "x", "x", ""), |state| {
        state.split(index('x'), &set(parts), false, &tight)
    });
    assert_eq!(
        (free.sharing().groups().len(), *free.free()),
        (20, set(parts))
    );
}

#[test]
fn splitting_widens_before_the_groups_are_built() {
    let split = |linear, budget| {
        let mut after = state("xyz", "xy xz", "", linear);
        let outcome = after
            .split(index('x'), &set("abcd"), true, &CONFIG.with_budget(budget))
            .unwrap();
        (
            after.sharing().groups().len(),
            after.sharing().cliques().len(),
            outcome.widened(),
        )
    };
    assert_eq!(
        [split("", 26), split("", 25)],
        [(30, 0, false), (0, 2, true)]
    );
    assert_eq!(
        [split("x", 4), split("x", 3)],
        [(8, 0, false), (0, 1, true)]
    );
}

#[test]
fn parts_and_likenesses() {
    let before = state("xyz", "x xy z", "z", "x");
    let part = |whole| {
        exactly(before.clone(), |state| {
            state.declare_part(0, &side(whole), CONFIG)
        })
    };
    let alike = |whole| exactly(before.clone(), |state| state.declare_alike(0, &side(whole)));
    assert_eq!(part("X"), state("axyz", "x xy ax axy z", "z", "ax"));
    assert_eq!(part("Y"), state("axyz", "x xy axy z", "z", "x"));
    assert_eq!(part("c"), state("axyz", "x xy z", "z", "x"));
    assert_eq!(alike("f(X, Z)"), state("axyz", "ax axy az", "z", "ax"));
    assert_eq!(alike("Z"), state("axyz", "x xy az", "az", "x"));
}

#[test]
fn images() {
    let before = state("wxyz", "x xy z", "z", "xy");
    let terms = ["Z", "f(X, Z)", "f(X, Y)", "W"].map(side);
    assert_eq!(before.image(&terms), Ok(state("abcd", "ab bc", "a", "b")));

    let (clique, tight) = (state("vwxyz", "*vwxyz", "", ""), CONFIG.with_budget(2));
    let image = |terms: [&str; 4], config| clique.image_within(&terms.map(side), config).unwrap();
    assert_eq!(
        image(["f(V, W)", "f(W, X)", "Y", "Z"], &tight),
        (state("abcd", "*abcd", "", ""), Outcome::EXACT)
    );
    assert_eq!(
        image(["W", "W", "Y", "Y"], CONFIG),
        (state("abcd", "ab cd abcd", "", ""), Outcome::EXACT)
    );
    assert_eq!(
        image(["W", "W", "Y", "Y"], &tight),
        (state("abcd", "*abcd", "", ""), Outcome::WIDENED)
    );
}

#[test]
fn trimming_and_pruning() {
    let same = Pos::iff([index('x')], [index('y')]).unwrap();
    let before = state("wxyz", "w wx wz x xy", "w", "");
    assert_eq!(
        exactly(before.clone(), |state| state.trim(&same)),
        state("wxyz", "w wz xy", "w", "")
    );
    assert_eq!(
        exactly(before.clone(), |state| state.trim(&Pos::var(index('z')))),
        state("wxyz", "w wx x xy", "w", "")
    );
    assert_eq!(
        exactly(before, |state| state.prune(&same, &set("z"))),
        state("wxyz", "w xy", "", "w")
    );

    let mut clique = state("wxyz", "*wxyz", "", "");
    assert_eq!(
        clique
            .clone()
            .prune_within(&same, &set(""), &CONFIG.with_budget(11)),
        Ok(Outcome::WIDENED)
    );
    clique = exactly(clique, |state| state.trim(&same));
    assert_eq!(clique, state("wxyz", "w z wz xy wxy xyz wxyz", "", ""));
}

#[test]
fn the_parts_of_a_product_inform_each_other() {
    let [x, y, z] = ['x', 'y', 'z'].map(index);
    let either = Pos::var(x).or(&Pos::var(y)).unwrap();
    let mut product = Product::new(state("xy", "x xy y", "", ""), either.clone()).unwrap();
    assert_eq!(
        (product.state(), product.formula()),
        (&state("xy", "x y", "", ""), &either)
    );
    assert_eq!(
        product.named(support::letter).to_string(),
        "⟨{{x}, {y}}, ∅, ∅⟩ with x ∨ y"
    );
    assert_eq!(
        format!("{product:?}"),
        "⟨{{x23}, {x24}}, ∅, ∅⟩ with x23 ∨ x24 over {23, 24}"
    );
    assert_eq!(
        *Product::new(state("x", "", "", ""), Pos::truth())
            .unwrap()
            .formula(),
        Pos::var(x)
    );

    let mut solved = product.clone();
    solved.unify_all(&[equation("X = Y")], CONFIG).unwrap();
    assert_eq!(
        (solved.state().ground(), solved.formula()),
        (set("xy"), &Pos::all([x, y]))
    );
    assert!(solved.le(&product) && !product.le(&solved));
    assert!(
        !Product::new(product.state().clone(), Pos::truth())
            .unwrap()
            .le(&product)
    );
    solved.join(&product, CONFIG).unwrap();
    assert_eq!(solved, product);

    let success = Product::new(state("xy", "xy", "", ""), Pos::iff([x], [y]).unwrap()).unwrap();
    solved.apply_success(&success, CONFIG).unwrap();
    assert_eq!(solved.state().ground(), set("xy"));

    product.declare(z, Kind::Ground).unwrap();
    product.declare(0, Kind::Free).unwrap();
    product.project_out(&set("y")).unwrap();
    assert_eq!(
        (product.state(), product.formula()),
        (&state("axz", "a x", "a", ""), &Pos::var(z))
    );
    assert_eq!(product.state().variables().len(), 3);
}

/// Example 5.3, by the steps that an analyser with its own component takes.
#[test]
fn a_product_prunes_early_step_by_step() {
    let [u, v, x, y] = ['u', 'v', 'x', 'y'].map(index);
    let set = |variables: &[usize]| Narrow::from_variables(variables.iter().copied()).unwrap();
    let either = Pos::var(x).or(&Pos::var(y)).unwrap();
    let mut product = Product::from_parts(state("uvxy", "u v x y", "", ""), either);
    let equations = [(set(&[x]), set(&[u, v])), (set(&[x]), set(&[y]))];

    let config = Config::default();
    let (ground, outcome) = product.ground_after(equations, &config).unwrap();
    assert_eq!((ground, outcome), (set(&[u, v, x, y]), Outcome::EXACT));
    // The first equation relates three variables, and is left out.
    let bounded = config.with_pos_budget(sfl_unify::PosBudget::new(2));
    assert_eq!(
        product.ground_after(equations, &bounded).unwrap(),
        (set(&[x, y]), Outcome::WIDENED)
    );

    assert_eq!(product.prune_early(&ground, &config), Ok(Outcome::EXACT));
    assert_eq!(product.state().ground(), ground);
    assert!(product.formula().ground().eq(ground.iter()));
}
