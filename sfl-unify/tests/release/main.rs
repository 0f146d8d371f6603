//! What version 0.1.0 released keeps working: its items, its feature and its stored forms.

#[rustfmt::skip]
#[macro_use]
mod items;
#[rustfmt::skip]
mod later_items;

#[test]
fn the_feature_is_there() {
    let manifest = include_str!("../../Cargo.toml");
    assert!(manifest.lines().any(|line| line.starts_with("serde = [")));
}

#[cfg(feature = "serde")]
#[test]
fn the_stored_forms_are_read_and_written() {
    fn survives<T: serde::Serialize + serde::de::DeserializeOwned>(stored: &str) {
        let value: T = serde_json::from_str(stored).unwrap();
        assert_eq!(serde_json::to_string(&value).unwrap(), stored.trim());
    }
    use sfl_unify::{Narrow, Operator, Packed, Product, State, Wide};

    let state = include_str!("../data/state-1.json").trim();
    survives::<State<Narrow>>(state);
    survives::<State<Packed<2>>>(state);
    survives::<State<Wide>>(state);
    let formula = r#"{"version":1,"ground":[6],"nodes":[]}"#;
    let product = format!(r#"{{"version":1,"state":{state},"formula":{formula}}}"#);
    survives::<Product<Narrow>>(&product);
    survives::<Product<Packed<2>>>(&product);
    survives::<Product<Wide>>(&product);
    for name in [
        "classic",
        "amgu1",
        "amgu2",
        "amgu3",
        "decomposed",
        "refined",
    ] {
        survives::<Operator>(&format!("{name:?}"));
    }
}

/// A user's term has only the methods that were required at the release.
#[test]
fn a_released_implementation_of_term_is_enough() {
    use sfl_unify::{Narrow, Side, Term};

    struct Variable(usize);

    impl Term for Variable {
        fn as_variable(&self) -> Option<usize> {
            Some(self.0)
        }

        fn arguments(&self) -> impl Iterator<Item = &Self> {
            [].iter()
        }
    }

    assert_eq!(Variable(3).side(), Side::<Narrow>::variable(3));
}
