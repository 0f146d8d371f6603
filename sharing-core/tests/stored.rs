//! The stored form stays as the fixture has it.

use serde_json::{from_str, to_string};
use sharing_core::{Narrow, Sharing, Wide};

const FIXTURE: &str = include_str!("fixtures/sharing-1.json");

#[test]
fn both_representations_read_and_write_the_fixture() {
    let (narrow, wide): (Sharing<Narrow>, Sharing<Wide>) =
        (from_str(FIXTURE).unwrap(), from_str(FIXTURE).unwrap());
    assert_eq!(narrow.to_string(), "{{0}, {0, 63}} ∪ ℘{1, 2, 3, 4}");
    assert_eq!(to_string(&narrow).unwrap(), FIXTURE.trim());
    assert_eq!(to_string(&wide).unwrap(), FIXTURE.trim());
}

#[test]
fn a_set_of_variables_is_a_list() {
    assert_eq!(
        to_string(&from_str::<Narrow>("[3, 1]").unwrap()).unwrap(),
        "[1,3]"
    );
    assert_eq!(
        to_string(&from_str::<Wide>("[300]").unwrap()).unwrap(),
        "[300]"
    );
    assert!(from_str::<Narrow>("[64]").is_err());
}

#[test]
fn what_is_read_is_checked() {
    let error = |from, to| {
        from_str::<Sharing<Narrow>>(&FIXTURE.replace(from, to))
            .unwrap_err()
            .to_string()
    };
    assert!(error("\"version\":1", "\"version\":2").contains("version 2"));
    assert!(error("1,\"groups", "2,\"sets").contains("version 2"));
    assert!(error("63", "64").contains("variable 64 is out of range"));
    assert!(error("cliques", "clicks").contains("unknown field"));
}

#[test]
fn what_is_read_is_made_canonical() {
    let untidy = r#"{"version":1,"groups":[[63,0],[],[2,1],[0],[0]],"cliques":[[1,2,3,4],[3]]}"#;
    assert_eq!(
        from_str::<Sharing<Narrow>>(untidy).unwrap(),
        from_str(FIXTURE).unwrap()
    );
}
