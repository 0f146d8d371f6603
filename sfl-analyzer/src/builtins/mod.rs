//! What the built-in predicates do, as data.

mod primitive;
mod table;

pub(crate) use primitive::Primitive;

/// A built-in that the effect on each argument describes well enough.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Builtin {
    pub name: &'static str,
    /// One letter for each argument, saying what holds when the goal succeeds.
    ///
    /// | letter | the argument |
    /// | --- | --- |
    /// | `_` | is only looked at |
    /// | `N` | is only looked at, and is not a variable |
    /// | `G` | is only looked at, and is ground |
    /// | `g` | is unified with a ground term |
    /// | `l` | is unified with a new linear term |
    /// | `a` | is unified with any new term |
    /// | `s` | may be bound in any way, and aliased with the other `s` arguments |
    /// | `w` | is kept in, or taken from, the hidden store: global variables, attributes, delayed goals |
    /// | `0` to `9` | is a goal that lacks so many arguments, and may be called; otherwise like `s` |
    pub effects: &'static str,
    /// The arguments without which it always raises an instantiation error: alternatives split
    /// by `|`, one of which must hold. Each has a letter for each argument: `_` for anything,
    /// `n` for not a variable, `g` for ground. Empty if nothing is needed.
    pub needs: &'static str,
}

/// The row for `name/arity`.
pub(crate) fn lookup(name: &str, arity: usize) -> Option<&'static Builtin> {
    table::lookup(name, arity)
}
