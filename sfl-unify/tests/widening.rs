//! Unification past the budget, and on cliques.

use sfl_unify::{Config, Narrow, Operator, Side, State, VarSet, Wide};

use crate::support::{set, sharing, state, unified};

/// The sharing after a unification in which the relevant cliques cannot be spelled out.
#[track_caller]
fn covered(groups: &str, free: &str, linear: &str, equation: &str) -> sfl_unify::Sharing<Narrow> {
    let variables = groups.replace(['*', ' '], "");
    let (after, widened) = unified(
        &state(&variables, groups, free, linear),
        equation,
        &Config::default().with_budget(40),
    );
    assert!(widened);
    after.sharing().clone()
}

#[test]
fn a_widening_closes_only_the_sides_that_the_case_closes() {
    let groups = "*abcdefx gx uy vy";
    let pairs = sharing("*abcdefxuy *abcdefxvy *gxuy *gxvy");
    assert_eq!(covered(groups, "y", "", "X = Y"), pairs);
    assert_eq!(covered(groups, "", "xy", "X = Y"), pairs);
    assert_eq!(
        covered(groups, "", "x", "X = Y"),
        sharing("*abcdefgxuy *abcdefgxvy")
    );
    assert_eq!(
        covered(groups, "", "x", "Y = X"),
        sharing("*abcdefgxuy *abcdefgxvy")
    );
    assert_eq!(
        covered(groups, "", "y", "X = Y"),
        sharing("*abcdefxuvy *gxuvy")
    );
    assert_eq!(covered(groups, "", "", "X = Y"), sharing("*abcdefguvxy"));
    assert_eq!(
        covered("*abcdefx uy vy wxy", "", "xy", "X = Y"),
        sharing("*abcdefwxuy *abcdefwxvy")
    );
}

#[test]
fn a_fresh_variable_joins_a_large_clique() {
    assert_eq!(
        covered("*abcdefg x", "x", "", "X = f(A)"),
        sharing("*abcdefgx")
    );
}

#[test]
fn a_ground_side_shrinks_a_clique_exactly() {
    let before = state::<Narrow>("abcdefgx", "*abcdefg", "", "");
    let after = unified(&before, "X = f(A, B)", &Config::default().with_budget(0));
    assert_eq!(after, (state("abcdefgx", "*cdefg", "", ""), false));
}

#[test]
fn a_huge_closure_is_never_built() {
    let all = Wide::from_variables(0..300).unwrap();
    let before = State::new(
        all.clone(),
        all.singletons().collect(),
        Wide::default(),
        Wide::default(),
    )
    .unwrap();
    let term = Side::compound(Wide::from_variables(1..300).unwrap(), Wide::default());
    for &operator in Operator::ALL {
        let mut after = before.clone();
        assert!(
            after
                .unify(&Side::variable(0).unwrap(), &term, &Config::new(operator))
                .unwrap()
                .widened()
        );
        assert_eq!(after.sharing().cliques(), std::slice::from_ref(&all));
    }
}

#[test]
fn decomposed_falls_back_to_amgu2_past_its_limit() {
    // Each of the free variables has two groups, so it doubles the components.
    let with_choices = |letters: &str| {
        let choices: String = letters
            .chars()
            .map(|letter| format!(" {letter} {letter}w"))
            .collect();
        state::<Narrow>(
            &format!("wxyz{letters}"),
            &format!("x z xy yz{choices}"),
            &format!("xyz{letters}"),
            "",
        )
    };
    let decomposed = Config::new(Operator::Decomposed);
    let (within, widened) = unified(&with_choices("abcdefg"), "X = Z", &decomposed);
    assert!(!widened && !within.sharing().contains(&set("xz")));
    let past = with_choices("abcdefgh");
    assert_eq!(
        unified(&past, "X = Z", &decomposed),
        (
            unified(&past, "X = Z", &Config::new(Operator::Amgu2)).0,
            true
        )
    );
}
