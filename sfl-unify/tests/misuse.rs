//! Misuse gives an error and changes nothing.

use sfl_unify::Error::{FreeAndGround, Redeclared, Undeclared};
use sfl_unify::sharing_core::Error::{NotInjective, OutOfRange};
use sfl_unify::{
    Config, Error, Kind, Link, Narrow, Operator, Pos, Product, Side, State, Term, Wide,
};

use crate::support::{self, equation, set, sharing, side, state};

#[track_caller]
fn fails<T: std::fmt::Debug>(
    expected: Error,
    misuse: impl Fn(&mut State<Narrow>) -> Result<T, Error>,
) {
    let before = state("ab", "a b", "a", "");
    let mut after = before.clone();
    assert_eq!(misuse(&mut after).unwrap_err(), expected);
    assert_eq!(after, before);
}

#[test]
fn an_undeclared_variable() {
    let (config, c) = (&Config::default(), || Undeclared(2));
    let equations = [equation("A = B"), equation("A = C")];
    let (other, link) = (state("d", "d", "", ""), |before, after| {
        [Link::new(side(before), side(after), false)]
    });
    fails(c(), |s| s.unify(&side("C"), &side("A"), config));
    fails(c(), |s| s.unify(&side("A"), &side("f(B, C)"), config));
    fails(c(), |s| s.unify_all(&equations, config));
    fails(c(), |s| {
        s.unify_all_pruned(&equations, &mut Pos::var(1), config)
    });
    fails(c(), |s| {
        s.unify_all_pruned(&equations[..1], &mut Pos::var(2), config)
    });
    fails(c(), |s| s.explain(&side("A"), &side("C"), config));
    fails(c(), |s| {
        s.explain_pruning(&equations, &Pos::truth(), config)
    });
    fails(c(), |s| s.join(&state("abc", "", "", ""), config));
    fails(Undeclared(1), |s| s.join(&state("a", "", "", ""), config));
    fails(c(), |s| s.make_ground(&set("ac")));
    fails(c(), |s| s.assume_ground(&set("ac")));
    fails(c(), |s| s.assume_free(2));
    fails(c(), |s| s.assume_linear(2));
    fails(c(), |s| s.forget_free(&set("ac")));
    fails(c(), |s| s.project_out(&set("ac")));
    fails(c(), |s| s.project_onto(&set("ac")));
    fails(c(), |s| s.meet(&state("abc", "", "", "")));
    fails(c(), |s| s.instantiate(&set("ac"), false, config));
    fails(c(), |s| s.split(2, &set("d"), false, config));
    fails(c(), |s| s.declare_part(3, &side("C"), config));
    fails(c(), |s| s.declare_alike(2, &side("C")));
    fails(c(), |s| s.image(&[side("C")]));
    fails(c(), |s| s.trim(&Pos::iff([0], [2]).unwrap()));
    fails(c(), |s| s.prune(&Pos::truth(), &set("ac")));
    fails(c(), |s| s.apply_success(&state("ac", "", "", ""), config));
    fails(c(), |s| {
        s.return_from_call(&other, &link("C", "D"), &set(""), config)
    });
    fails(c(), |s| {
        s.return_from_call(&other, &link("A", "C"), &set(""), config)
    });
    fails(c(), |s| {
        s.return_from_call(&other, &link("A", "D"), &set("c"), config)
    });
    fails(c(), |s| Product::new(s.clone(), Pos::var(2)));
}

#[test]
fn a_query_claims_nothing_of_an_undeclared_variable() {
    let state = state::<Narrow>("abc", "a b", "a", "");
    assert_eq!(state.sharers(&set("d")), set("abd"));
    assert!(!state.is_free(&side("D")) && !state.is_linear(&side("D")));
}

#[test]
fn a_variable_declared_twice() {
    let (config, b) = (&Config::default(), || Redeclared(1));
    fails(b(), |s| s.declare(1, Kind::Free));
    fails(b(), |s| s.declare_clique(&set("bc")));
    fails(b(), |s| s.adjoin(&state("bc", "", "", "")));
    fails(b(), |s| s.split(0, &set("bc"), false, config));
    fails(b(), |s| s.declare_part(1, &side("A"), config));
    fails(b(), |s| s.declare_alike(1, &side("A")));
    fails(b(), |s| {
        s.return_from_call(&state("b", "", "", ""), &[], &set("a"), config)
    });
}

#[test]
fn a_variable_out_of_range_or_named_twice() {
    let range = || {
        Error::Sharing(OutOfRange {
            variable: 64,
            capacity: 64,
        })
    };
    fails(range(), |s| s.declare(64, Kind::Any));
    fails(range(), |s| s.rename(|old| old + 63));
    fails(range(), |s| s.image(&vec![side("A"); 65]));
    fails(range(), |s| s.trim(&Pos::var(64)));
    fails(range(), |_| Side::<Narrow>::variable(64));
    fails(range(), |s| {
        s.convert::<Wide>()?
            .rename(|old| old + 63)?
            .convert::<Narrow>()
    });
    fails(Error::Sharing(NotInjective(5)), |_| {
        state::<Narrow>("ab", "", "", "").rename(|_| 5)
    });
}

#[test]
fn an_inconsistent_state() {
    let new = |groups, free, linear| {
        State::<Narrow>::new(set("ab"), sharing(groups), set(free), set(linear))
    };
    assert_eq!(new("a", "b", ""), Err(FreeAndGround(1)));
    for outside in [new("ac", "", ""), new("a", "c", ""), new("a", "", "c")] {
        assert_eq!(outside, Err(Undeclared(2)));
    }
}

#[test]
fn operators_have_names() {
    let names: Vec<String> = Operator::ALL.iter().map(Operator::to_string).collect();
    assert_eq!(
        names,
        [
            "classic",
            "amgu1",
            "amgu2",
            "amgu3",
            "decomposed",
            "refined"
        ]
    );
    assert!(
        names
            .iter()
            .map(|name| name.parse::<Operator>().unwrap())
            .eq(Operator::ALL.iter().copied())
    );
    let error = "amgu4".parse::<Operator>().unwrap_err().to_string();
    assert!(error.contains("`amgu4`") && names.iter().all(|name| error.contains(name)));
    assert_eq!(
        (Config::default().operator(), Config::default().budget()),
        (Operator::Refined, 512)
    );
}

#[test]
fn terms_become_sides() {
    let term = support::term("f(A, g(B, A), c)");
    assert_eq!(term.to_string(), "f(_0, g(_1, _0), c)");
    assert_eq!(
        term.side(),
        Ok(Side::<Narrow>::compound(set("b"), set("a")))
    );
    assert_eq!(side::<Narrow>("B").as_variable(), Some(1));
}

#[test]
fn public_types_are_send_and_sync() {
    fn shared<T: Send + Sync + std::fmt::Debug>(_: Option<T>) {}
    shared::<(
        Product<Wide>,
        Link<Wide>,
        Config,
        Error,
        Kind,
        sfl_unify::PlainTerm,
    )>(None);
    shared::<(
        sfl_unify::Explanation<Wide>,
        sfl_unify::PruningExplanation<Wide>,
    )>(None);
}

#[test]
fn a_product_with_a_stray_formula_is_left_as_it_was() {
    let config = &Config::default();
    let stray = Product::from_parts(
        state::<Narrow>("ab", "a", "a", ""),
        Pos::iff([0], [2]).unwrap(),
    );
    let success = Product::from(state("a", "", "", ""));
    let mut product = stray.clone();
    assert_eq!(product.reduce(config), Err(Undeclared(2)));
    assert_eq!(product.apply_success(&success, config), Err(Undeclared(2)));
    assert_eq!(product.make_ground(&set("a"), config), Err(Undeclared(2)));
    assert_eq!(
        product.unify_all(&[equation("A = B")], config),
        Err(Undeclared(2))
    );
    assert_eq!(product.meet(&stray, config), Err(Undeclared(2)));
    assert_eq!(product, stray);
}

#[test]
fn one_error_type_serves_all_three_crates() {
    let read = |text: &str, budget| -> Result<usize, Error> {
        let formula = Pos::parse(text, &mut Vec::new())?.and(&Pos::var(9))?;
        let clique = Narrow::from_iter(formula.support());
        Ok(State::top(clique).sharing().members(budget)?.len())
    };
    assert_eq!(read("a & b & c", 15), Ok(15));
    assert!(matches!(read("a & b & c", 14), Err(Error::Sharing(_))));
    assert!(matches!(read("a &", 15), Err(Error::Parse(_))));
}
