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
    use sharing_core::{Narrow, Packed, Sharing, Wide};

    let sharing = include_str!("../fixtures/sharing-1.json");
    survives::<Sharing<Narrow>>(sharing);
    survives::<Sharing<Packed<2>>>(sharing);
    survives::<Sharing<Wide>>(sharing);
}
