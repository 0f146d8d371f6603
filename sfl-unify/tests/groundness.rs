//! Pos within a budget.

use sfl_unify::{Narrow, Outcome, Pos, PosBudget};

use crate::support::set;

#[test]
fn looking_ahead_leaves_out_the_equations_that_pass_the_budget() {
    let ground = |budget: PosBudget| {
        let equations = [("a", "bc"), ("c", "d"), ("a", "")].map(|(s, t)| (set(s), set(t)));
        let (_, ground, outcome) = budget
            .look_ahead::<Narrow>(&Pos::truth(), equations)
            .unwrap();
        (ground, outcome)
    };
    assert_eq!(ground(PosBudget::UNLIMITED), (set("abcd"), Outcome::EXACT));
    assert_eq!(ground(PosBudget::new(4)), (set("abcd"), Outcome::EXACT));
    assert_eq!(ground(PosBudget::new(3)), (set("abc"), Outcome::WIDENED));
    assert_eq!(ground(PosBudget::new(2)), (set("a"), Outcome::WIDENED));
}

#[test]
fn a_formula_that_does_not_fit_still_gives_its_ground_variables() {
    let large = Pos::iff([0], [1, 2]).unwrap().and(&Pos::var(3)).unwrap();
    let mut formula = Pos::truth();
    assert!(PosBudget::new(2).conjoin(&mut formula, &large).widened());
    assert_eq!(formula, Pos::var(3));
}
