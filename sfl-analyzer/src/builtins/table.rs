//! The rows.

use super::Builtin;

pub(super) fn lookup(_name: &str, _arity: usize) -> Option<&'static Builtin> {
    None
}
