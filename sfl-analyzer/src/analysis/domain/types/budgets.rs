//! The limits on the size of a type. Passing one loses precision only.

/// The levels of functors in a type. Recursion takes none.
pub(crate) const TYPE_DEPTH: u8 = 3;

/// The same, for a type that keeps growing.
pub(crate) const COARSE_TYPE_DEPTH: u8 = 2;

/// The rounds of the solver for which a type may grow before it is made coarse.
pub(crate) const FINE_TYPE_ROUNDS: u32 = 3;

/// The further rounds before only its kinds are kept.
pub(crate) const COARSE_TYPE_ROUNDS: u32 = 30;

/// The atoms that one type names.
pub(crate) const MAX_TYPE_ATOMS: usize = 8;

/// The functors that one type names.
pub(crate) const MAX_TYPE_FUNCTORS: usize = 12;

/// The arguments of a functor that a type names.
pub(crate) const MAX_TYPE_ARITY: usize = 24;

/// The compound terms that are opened to find or to narrow the type of one term. Terms share
/// cells, so there can be exponentially many.
pub(crate) const TYPING_FUEL: u32 = 64;

/// The contexts of one variant that have the exact types of a call. Further calls share one.
pub(crate) const MAX_EXACT_TYPINGS: usize = 1;

/// The same for the model of a library, whose predicates are small and serve unrelated callers.
pub(crate) const MAX_MODEL_TYPINGS: usize = 8;
