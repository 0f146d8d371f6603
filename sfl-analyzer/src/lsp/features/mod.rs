//! The answer to each kind of request.
//!
//! A snapshot and a place in it go in, and the protocol's result comes out. Nothing here keeps
//! state or waits, so the features stand in no order.

pub(super) mod completion;
mod doc_comment;
pub(super) mod fixes;
pub(super) mod hints;
pub(super) mod hover;
mod imports;
pub(super) mod navigation;
pub(super) mod rename;
pub(super) mod symbols;
mod variables;

use crate::program::{Key, PredId, Program};
use crate::syntax::quote_atom;

/// `append/3`.
fn indicator((name, arity): Key) -> String {
    format!("{}/{arity}", quote_atom(&name))
}

/// `lists:append/3`, or `append/3` in `user`.
fn qualified(program: &Program, id: PredId) -> String {
    let predicate = program.predicate(id);
    match program.module(predicate.module).name.as_str() {
        "user" => indicator(predicate.key()),
        module => format!("{}:{}", quote_atom(module), indicator(predicate.key())),
    }
}
