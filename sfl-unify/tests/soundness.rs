//! No method of `State` or `Product` claims what a real run contradicts.

use sfl_unify::{Narrow, Wide};

use crate::oracle;

fn check(name: &str, count: usize) {
    oracle::check::<Narrow>(name, count);
    oracle::check::<Wide>(name, count / 8);
}

#[test]
fn every_operator_is_sound() {
    check("unify", 8000);
}

#[test]
fn return_from_a_call_is_sound() {
    check("return_from_call", 4000);
}

#[test]
fn every_method_is_sound() {
    for (name, _) in oracle::steps::<Narrow>() {
        check(name, 400);
    }
}

#[test]
fn every_method_of_a_product_is_sound() {
    oracle::product::check::<Narrow>(200);
    oracle::product::check::<Wide>(15);
}
