//! Entering and leaving calls, and unification of whole terms.

use sfl_unify::{Config, Error, Narrow, Pattern, PlainTerm, State};

use crate::support::{set, state, term};

fn terms(texts: &[&str]) -> Vec<PlainTerm> {
    texts.iter().map(|text| term(text)).collect()
}

/// The caller's state after a call of the fact with this head, whose variables are A to D.
fn call_fact(caller: &State<Narrow>, arguments: &[&str], head: &[&str]) -> State<Narrow> {
    let (config, head) = (Config::default(), terms(head));
    let call = caller.enter_call(&terms(arguments), &config).unwrap();
    let entered = call.pattern().enter_clause(&head, 4, &config).unwrap();
    let (success, _) = entered.unwrap().0.leave_clause(&head, &config).unwrap();
    call.leave(&success).unwrap().unwrap().0
}

fn pattern(state: &State<Narrow>, head: &[&str]) -> Pattern<Narrow> {
    let left = state.leave_clause(&terms(head), &Config::default());
    left.unwrap().0
}

#[test]
fn a_success_goes_to_the_argument_and_not_to_the_variable_of_its_number() {
    let caller = state("ab", "a b", "ab", "");
    let after = call_fact(&caller, &["B", "A"], &["c", "C"]);
    assert_eq!(after, state("ab", "a", "a", ""));
}

#[test]
fn arguments_may_repeat_and_be_terms() {
    let caller = state("abc", "a b c", "abc", "");
    let after = call_fact(&caller, &["f(B)", "A", "A"], &["C", "C", "c"]);
    assert_eq!(after, state("abc", "c", "c", ""));
}

#[test]
fn a_success_that_unbinds_an_argument_is_no_way_back() {
    let caller = state::<Narrow>("a", "", "", "");
    let call = caller.enter_call(&terms(&["A"]), &Config::default());
    let success = pattern(&state("a", "a", "a", ""), &["A"]);
    assert_eq!(call.unwrap().leave(&success), Ok(None));
}

#[test]
fn misuse_is_an_error() {
    let (caller, config) = (state::<Narrow>("ab", "a b", "", ""), Config::default());
    let (mut two, one) = (pattern(&caller, &["A", "B"]), pattern(&caller, &["A"]));
    let wrong = Some(Error::Arity {
        expected: 2,
        found: 1,
    });
    let call = caller.enter_call(&terms(&["A", "B"]), &config).unwrap();
    assert_eq!(call.leave(&one).err(), wrong);
    assert_eq!(two.join(&one, &config).err(), wrong);
    let enter = |head| one.enter_clause(&terms(head), 1, &config).err();
    assert_eq!(enter(&["A", "A"]), wrong);
    assert_eq!(enter(&["B"]), Some(Error::Undeclared(1)));
    let undeclared = caller.unify_terms(&term("f(C)"), &term("g(C)"), &config);
    assert_eq!(undeclared, Err(Error::Undeclared(2)));
}

fn unified(s: &str, t: &str) -> Option<State<Narrow>> {
    let before = state("xyz", "x y z", "xyz", "");
    let after = before.unify_terms(&term(s), &term(t), &Config::default());
    Some(after.unwrap()?.0)
}

#[test]
fn whole_terms_fail_on_a_clash() {
    for (s, t) in [
        ("f(X)", "g(X)"),
        ("f(X)", "f(X, Y)"),
        ("f(X, g(a))", "f(Y, g(b))"),
        ("f(X, X)", "f(a, b)"),
        ("f(X, Y, X)", "f(g(X), g(h(Y)), Y)"),
    ] {
        assert_eq!((unified(s, t), unified(t, s)), (None, None), "{s} = {t}");
    }
}

#[test]
fn whole_terms_are_unified_argument_by_argument() {
    let after = unified("f(X, g(a), Z)", "f(Y, g(Z), Z)");
    assert_eq!(after, Some(state("xyz", "xy", "xy", "")));
    let cyclic = unified("f(X, Y, X)", "f(g(X), g(g(Y)), Y)");
    assert_eq!(cyclic.unwrap().ground(), set("xy"));
}
