use super::faults;

/// The faults of a small crate to which `more` files are added.
fn with(more: &[(&str, &str)]) -> Vec<String> {
    let base = [
        ("lib.rs", "pub use report::Report;"),
        ("syntax/mod.rs", "pub struct Term;"),
        ("link/mod.rs", "pub fn load() {}"),
        (
            "report/mod.rs",
            "use crate::syntax::Term; pub struct Report;",
        ),
        ("analysis/mod.rs", "pub use solver::*;"),
        ("analysis/solver/mod.rs", "pub fn solve() {}"),
    ];
    let files = base.iter().chain(more);
    let files = Vec::from_iter(files.map(|&(file, text)| (file.into(), text.into())));
    Vec::from_iter(faults(&files).unwrap())
}

#[test]
fn a_use_of_a_later_folder_is_found_however_it_is_written() {
    for code in [
        "use crate::report::Report;",
        "use crate::{report::{self}, syntax::Term};",
        "use crate::Report;",
        "use super::super::report::*;",
        "fn f(_: crate::report::Report) {}",
        "fn f() { assert!(crate::report::g()) }",
    ] {
        let expected = ["syntax/a.rs: `syntax` may not use `report`"];
        assert_eq!(with(&[("syntax/a.rs", code)]), expected, "{code}");
    }
}

#[test]
fn the_analysis_knows_nothing_of_the_loader_and_has_an_order_of_its_own() {
    assert_eq!(
        with(&[("analysis/ir.rs", "use crate::link::load; use super::solve;")]),
        [
            "analysis/ir.rs: `analysis` may not use `link`",
            "analysis/ir.rs: `ir` may not use `solver`"
        ]
    );
}

#[test]
fn comments_strings_and_tests_use_nothing() {
    let code = "// crate::report::Report\n fn f() { println!(\"crate::report::Report\") }\n\
                #[cfg(test)] mod checks { use crate::report::Report; use std::fs; struct Term; }";
    let test = "use crate::report::Report;";
    let faults = with(&[("syntax/a.rs", code), ("syntax/tests/a.rs", test)]);
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn a_new_folder_must_be_given_a_place() {
    assert_eq!(
        with(&[("extra/mod.rs", "")]),
        ["`extra` has no place in the order of the folders"]
    );
}

#[test]
fn two_types_of_one_name_are_found() {
    for code in ["enum Term {}", "type Term = u8;", "ids! { struct Term; }"] {
        let expected = ["`Term` names a type in syntax/mod.rs and link/a.rs"];
        assert_eq!(with(&[("link/a.rs", code)]), expected, "{code}");
    }
}

#[test]
fn methods_stay_in_the_folder_of_their_type() {
    let methods = "impl Term { fn f() {} }";
    assert!(with(&[("syntax/deep/a.rs", methods)]).is_empty());
    assert_eq!(
        with(&[("link/a.rs", methods)]),
        ["link/a.rs: `impl Term` is outside the folder of syntax/mod.rs"]
    );
}

#[test]
fn only_some_folders_touch_the_disk() {
    for (code, by) in [
        ("use std::{fs, io};", "std::fs"),
        ("fn f(p: &Path) -> bool { p.is_file() }", "is_file"),
    ] {
        assert!(with(&[("source/a.rs", code)]).is_empty());
        let expected = [format!("link/a.rs touches the disk, by `{by}`")];
        assert_eq!(with(&[("link/a.rs", code)]), expected);
    }
}
