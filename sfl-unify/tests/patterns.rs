//! Entering and leaving calls, and unification of whole terms.

use sfl_unify::{
    Config, Error, Kind, Narrow, Pattern, PlainTerm, Pos, Product, ProductPattern, State, VarSet,
    Wide,
};

use crate::support::{set, side, state, term};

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

#[test]
fn a_call_with_no_room_for_its_arguments_is_refused_at_the_start() {
    let config = Config::default();
    let variables = |count| Vec::from_iter((0..count).map(PlainTerm::Variable));
    let enter =
        |count| Pattern::<Narrow>::top(count)?.enter_clause(&variables(count), count, &config);
    let (clause, _) = enter(32).unwrap().unwrap();
    let call = clause.enter_call(&variables(32), &config).unwrap();
    assert!(call.leave(&Pattern::top(32).unwrap()).unwrap().is_some());

    let refusal = enter(33).unwrap_err();
    assert_eq!(
        refusal.to_string(),
        "33 arguments need a variable each, beside the 33 of the clause, \
         but this kind of set holds only 64; use a wider one, such as `Packed` or `Wide`"
    );
    let caller = Product::from(State::top(Narrow::from_iter(0..33)));
    assert_eq!(
        caller.state().enter_call(&variables(33), &config).err(),
        Some(refusal.clone())
    );
    assert_eq!(
        caller.enter_call(&variables(33), &config).err(),
        Some(refusal)
    );
    assert!(matches!(
        Pattern::<Narrow>::top(65),
        Err(Error::NoRoom { arguments: 65, .. })
    ));
}

#[test]
fn a_formula_passes_through_a_call_of_many_arguments() {
    // p(V0, ..., V99) :- q(V0, ..., V99), called with the first and the last argument aliased.
    let (config, head) = (
        Config::default(),
        Vec::from_iter((0..100).map(PlainTerm::Variable)),
    );
    let mut caller = ProductPattern::<Wide>::from_modes([Kind::Free; 100])
        .unwrap()
        .by_position()
        .clone();
    (caller, _) = caller
        .unify_terms(&head[0], &head[99], &config)
        .unwrap()
        .unwrap();
    let pattern = Pattern::from_state(&caller).unwrap();
    let (clause, outcome) = pattern.enter_clause(&head, 100, &config).unwrap().unwrap();
    assert_eq!(
        (clause.formula(), outcome.widened()),
        (&Pos::iff([0], [99]).unwrap(), false)
    );
    let call = clause.enter_call(&head, &config).unwrap();
    assert_eq!(call.pattern(), &pattern);
    assert_eq!(call.leave(&pattern).unwrap().unwrap().0, caller);
}

#[test]
fn a_head_is_unified_with_early_pruning() {
    // One of A and B is ground, and the head is p(X, X, Y).
    let before = state::<Narrow>("abc", "a b c ac", "", "abc");
    let either = Pos::var(0).or(&Pos::var(1)).unwrap();
    let call = Pattern::from_state(&Product::new(before, either).unwrap()).unwrap();
    let entered = call.enter_clause(&terms(&["A", "A", "B"]), 2, &Config::default());
    assert_eq!(
        entered.unwrap().unwrap().0,
        state("ab", "b", "", "b").into()
    );
}

#[test]
fn a_pattern_comes_from_modes_or_from_a_state() {
    let modes = [Kind::Free, Kind::Any, Kind::Linear, Kind::Any, Kind::Ground];
    let pattern = Pattern::<Narrow>::from_modes(modes).unwrap();
    assert_eq!(
        pattern.by_position(),
        &state("abcde", "a b d bd c", "a", "c")
    );
    assert_eq!(
        Pattern::from_state(&state("bdfxz", "b d x dx f", "b", "f")),
        Ok(pattern)
    );
    assert_eq!(
        Pattern::<Narrow>::from_modes([Kind::Any; 9]),
        Pattern::top(9)
    );
    assert!(
        !Pattern::<Narrow>::bottom(1)
            .unwrap()
            .le(&Pattern::top(2).unwrap())
    );
}

#[test]
fn a_width_pads_the_whole_text() {
    let pattern = ProductPattern::<Narrow>::from_modes([Kind::Ground]).unwrap();
    let state = pattern.by_position().state();
    assert_eq!(format!("{pattern:>22}|"), "  ⟨∅, ∅, {x0}⟩ with x0|");
    assert_eq!(
        format!("{state:13}|{:^8}|", term("f(A)")),
        "⟨∅, ∅, {0}⟩  | f(_0)  |"
    );
}

#[test]
fn the_steps_of_a_product_keep_their_dependencies() {
    let config = &Config::default();
    let mut product = Product::from(state::<Narrow>("ab", "a b", "", ""));
    product.declare_alike(2, &side("f(A, B)"), config).unwrap();
    product.declare_part(3, &side("A"), config).unwrap();
    product.split(1, &set("ef"), false, config).unwrap();
    let mut names = Vec::from_iter("abcdef".chars().map(String::from));
    let mut formula = |text| Pos::parse(text, &mut names).unwrap();
    assert_eq!(product.formula(), &formula("(c <-> a & e & f) & (a -> d)"));

    // f(E, F) has become a new E, and the old E and F are dropped.
    let success = Product::from(state("e", "e", "", ""));
    let links = [sfl_unify::Link::new(side("f(E, F)"), side("E"), false)];
    product
        .return_from_call(&success, &links, &set("ef"), config)
        .unwrap();
    assert_eq!(product.formula(), &formula("(c <-> a & e) & (a -> d)"));
    product.make_ground(&set("c"), config).unwrap();
    assert!(product.state().ground().iter().eq([0, 2, 3, 4]));
}
