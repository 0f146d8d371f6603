//! The limits on the size of a type. Passing one loses precision only.

/// The levels of functors in a type. Recursion takes none.
pub(crate) const TYPE_DEPTH: u8 = 4;

/// The same, for a type that keeps growing.
pub(crate) const COARSE_TYPE_DEPTH: u8 = 2;

/// The rounds of the solver for which a type may grow before it is made coarse.
pub(crate) const FINE_TYPE_ROUNDS: u32 = 8;

/// The further rounds before only its kinds are kept.
pub(crate) const COARSE_TYPE_ROUNDS: u32 = 4;

/// The atoms that one type names.
pub(crate) const MAX_TYPE_ATOMS: usize = 8;

/// The functors that one type names.
pub(crate) const MAX_TYPE_FUNCTORS: usize = 12;

/// The arguments of a functor that a type names.
pub(crate) const MAX_TYPE_ARITY: usize = 24;
