//! One example for each rule of `refined`, beside what amgu3 gives.

use sfl_unify::{Config, Narrow, Operator, State};

use crate::support::{equation, state, unified};

/// `refined` gives `expected`, either way round, and amgu3 says less.
#[track_caller]
fn gains(before: State<Narrow>, equation: &str, expected: State<Narrow>) {
    let (s, t) = equation.split_once('=').unwrap();
    for equation in [equation, &format!("{t} = {s}")] {
        assert_eq!(
            unified(&before, equation, &Config::default()),
            (expected.clone(), false)
        );
        assert_ne!(
            unified(&before, equation, &Config::new(Operator::Amgu3)).0,
            expected
        );
    }
}

#[test]
fn independent_linear_sides_join_in_pairs() {
    let before = state("uvwxy", "uwx uy vw vx", "", "uvwxy");
    gains(before, "U = V", state("uvwxy", "uvwx uvwy uvxy", "", "uvy"));
}

#[test]
fn linear_sides_close_over_their_common_groups_alone() {
    let before = state("uvwxyz", "uwx uy vw vx uvz", "", "uvwxyz");
    gains(
        before,
        "U = V",
        state(
            "uvwxyz",
            "uvwx uvwy uvxy uvz uvwxz uvyz uvwz uvxz uvwyz uvxyz",
            "",
            "y",
        ),
    );
    // The same with more relevant groups than are judged one subset at a time.
    let before = state("uvwxyz", "u uwx uy v vw vx uvz", "", "uvwxyz");
    let groups = "uv uvw uvx uvy uvwx uvwy uvxy uvz uvwxz uvyz uvwz uvxz uvwyz uvxyz";
    gains(before, "U = V", state("uvwxyz", groups, "", "y"));
}

#[test]
fn a_term_around_its_own_variable_keeps_only_the_rest() {
    gains(
        state("xy", "x y", "", ""),
        "X = f(X, Y)",
        state("xy", "xy", "", ""),
    );
    let before = state("abxy", "x ax bx abx y ay by", "", "");
    gains(
        before,
        "X = f(X, Y)",
        state("abxy", "xy axy bxy abxy", "", ""),
    );
}

#[test]
fn a_free_variable_within_the_term_is_gone() {
    gains(
        state("xy", "xy", "x", "x"),
        "X = f(Y)",
        state("xy", "", "", "xy"),
    );
}

#[test]
fn a_free_variable_that_is_the_other_side_changes_nothing() {
    gains(
        state("xyz", "xyz", "x", "xyz"),
        "X = Y",
        state("xyz", "xyz", "", "xyz"),
    );
}

#[test]
fn only_a_group_that_forks_joins_several() {
    // y occurs once, so it meets the variable of a or that of b, but not both.
    let before = state("abxyz", "ax bx y z", "", "abxyz");
    gains(
        before,
        "X = f(Y, Z, Z)",
        state("abxyz", "axy bxy axz bxz abxz", "", "yz"),
    );
    let before = state("abwxyz", "ax bx y w z", "", "abxyw");
    let groups = "axy bxy axz bxz abxz awx bwx";
    let after = unified(&before, "X = f(Y, Z, W)", &Config::default()).0;
    assert_eq!(after, state::<Narrow>("abwxyz", groups, "", "wy"));
}

#[test]
fn groups_that_are_never_joined_cost_no_linearity() {
    // z is in a group of each side, but the free w keeps those two apart.
    let before = state("wxyz", "wxz x wyz y", "w", "wxyz");
    gains(before, "X = Y", state("wxyz", "wxyz xy", "", "wxyz"));
}

#[test]
fn a_lone_variable_is_as_often_in_one_side_as_in_the_other() {
    gains(
        state("xyz", "xyz", "z", "xyz"),
        "X = f(Y, Z)",
        state("xyz", "", "", "xyz"),
    );
    gains(
        state("xy", "xy", "y", "xy"),
        "X = f(Y)",
        state("xy", "xy", "", "xy"),
    );
}

#[test]
fn a_group_that_leaves_a_free_variable_no_group_cannot_exist() {
    let before = state("xyz", "xyz y", "xyz", "");
    gains(before.clone(), "X = a", state("xyz", "", "", ""));
    let (s, t) = equation("X = a");
    let told = before.explain(&s, &t, &Config::default()).unwrap();
    assert!(
        told.to_string().starts_with("dropped:  {{x24}}, "),
        "{told}"
    );
    // y needs xy, which rules out xz. The equation need not touch them.
    gains(
        state("wxyz", "w xy xz z", "xyz", ""),
        "W = a",
        state("wxyz", "xy z", "xyz", ""),
    );
}

#[test]
fn a_lone_variable_that_is_once_in_one_side_is_once_in_the_other() {
    for equation in ["X = Y", "X = f(Y)"] {
        gains(
            state("xyz", "xyz", "yz", ""),
            equation,
            state("xyz", "xyz", "", "xyz"),
        );
    }
}
