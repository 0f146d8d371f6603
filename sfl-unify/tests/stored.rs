//! The stored form stays as the fixture has it.

use serde_json::{from_str, to_string};
use sfl_unify::{
    Config, Kind, Narrow, Operator, Pattern, Pos, PosBudget, Product, ProductPattern, State,
    VarSet, Wide,
};

use crate::support::{set, state};

const FIXTURE: &str = include_str!("data/state-1.json");

fn reads_and_writes_the_fixture<G: VarSet>() {
    let expected = state::<G>("abcdefg", "ab *cdef", "a", "");
    assert_eq!(from_str::<State<G>>(FIXTURE).unwrap(), expected);
    assert_eq!(to_string(&expected).unwrap(), FIXTURE.trim());
}

#[test]
fn both_representations_read_and_write_the_fixture() {
    reads_and_writes_the_fixture::<Narrow>();
    reads_and_writes_the_fixture::<Wide>();
}

#[test]
fn what_is_read_is_checked() {
    for (from, to, expected) in [
        (
            r#"{"version":1,"variables""#,
            r#"{"version":2,"names""#,
            "version 2",
        ),
        ("[[0,1]]", "[[0,7]]", "variable 7 is not declared"),
        ("[0,6]", "[0,64]", "variable 64 is out of range"),
        (
            r#""free":[0]"#,
            r#""free":[6]"#,
            "variable 6 is free but in no sharing group",
        ),
        ("false", "true", "marked unsatisfiable"),
    ] {
        let error = from_str::<State<Narrow>>(&FIXTURE.replace(from, to)).unwrap_err();
        assert!(error.to_string().contains(expected), "{error}");
    }
}

#[test]
fn an_unsatisfiable_state_is_stored_as_such() {
    let failed = state::<Narrow>("a", "", "a", "");
    assert_eq!(
        from_str::<State<Narrow>>(&to_string(&failed).unwrap()).unwrap(),
        failed
    );
}

#[test]
fn a_product_holds_a_state_and_a_formula() {
    let stored = |version, formula: &Pos| {
        format!(
            r#"{{"version":{version},"state":{},"formula":{}}}"#,
            FIXTURE.trim(),
            to_string(formula).unwrap()
        )
    };
    let product = Product::<Narrow>::new(from_str(FIXTURE).unwrap(), Pos::var(6)).unwrap();
    assert_eq!(to_string(&product).unwrap(), stored(1, &Pos::var(6)));
    assert_eq!(
        from_str::<Product<Narrow>>(&stored(1, &Pos::var(6))).unwrap(),
        product
    );
    assert!(from_str::<Product<Narrow>>(&stored(2, &Pos::var(6))).is_err());
    assert!(from_str::<Product<Narrow>>(&stored(1, &Pos::var(7))).is_err());
}

#[test]
fn an_operator_is_its_name() {
    assert_eq!(to_string(&Operator::Amgu2).unwrap(), r#""amgu2""#);
    assert_eq!(
        from_str::<Operator>(r#""classic""#).unwrap(),
        Operator::Classic
    );
}

#[test]
fn bottom_is_stored_after_the_variable_that_failed_is_gone() {
    for gone in ["a", "ab"] {
        let mut failed = state::<Narrow>("ab", "b", "a", "");
        failed.project_out(&set(gone)).unwrap();
        let read: State<Narrow> = from_str(&to_string(&failed).unwrap()).unwrap();
        assert!(read.is_unsatisfiable() && read == failed);
    }
}

#[test]
fn a_pattern_holds_a_state_or_a_product_over_its_positions() {
    let stored = include_str!("data/pattern-1.json").trim();
    let pattern = Pattern::<Wide>::from_modes([Kind::Ground, Kind::Free]).unwrap();
    assert_eq!(to_string(&pattern).unwrap(), stored);
    assert_eq!(from_str::<Pattern<Wide>>(stored).unwrap(), pattern);
    let error = from_str::<Pattern<Wide>>(&stored.replace("[0,1]", "[1,2]")).unwrap_err();
    assert!(error.to_string().contains("lacks position 0"), "{error}");

    let pattern = ProductPattern::<Narrow>::from_modes([Kind::Ground, Kind::Any]).unwrap();
    let stored = to_string(&pattern).unwrap();
    assert_eq!(
        from_str::<ProductPattern<Narrow>>(&stored).unwrap(),
        pattern
    );
}

#[test]
fn a_config_holds_its_operator_and_budgets() {
    let tight = Config::new(Operator::Amgu1)
        .with_budget(9)
        .with_pos_budget(PosBudget::new(4));
    let lines = include_str!("data/config-1.jsonl").lines();
    let read = Vec::from_iter(lines.clone().map(|line| from_str::<Config>(line).unwrap()));
    assert_eq!(read, [Config::default(), tight]);
    assert!(
        read.iter()
            .map(|config| to_string(config).unwrap())
            .eq(lines)
    );
}
