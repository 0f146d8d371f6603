//! Every limit on the work of the analysis. They are counts, never times, so equal input gives
//! equal output. Passing one loses precision only.

/// The sharing groups that a state may hold before it is widened to cliques.
pub(crate) const GROUP_BUDGET: usize = 64;

/// The slots that a formula may relate. Past them Pos costs far more than sharing does.
pub(crate) const POS_BUDGET: usize = 10;

/// The most ways through one clause, and the deepest nesting of branches, that are looked at.
pub(crate) const MAX_LOOP_PATHS: usize = 8;

/// The most goals on one way, and the most arguments of a loop.
pub(crate) const MAX_LOOP_SIZE: usize = 32;

/// The most contexts that are searched for the goal that names an undefined closure.
pub(crate) const MAX_SEARCHED: usize = 64;

/// About the clauses that the units of one island may solve anew, for one call each.
pub(crate) const SHARED_BUDGET: usize = 10_000;

/// A call that reaches no more clauses than this is always solved anew.
pub(crate) const FEW_CLAUSES: usize = 24;

/// A unit that solves fewer clauses of others anew keeps its own table.
pub(crate) const MANY_CLAUSES: usize = 400;

/// The units that share one table. A large recursion through more modules has one for all.
pub(crate) const MODULES_PER_TABLE: usize = 24;

/// Calls deeper than this wait in the queue, so that no chain of predicates overflows the stack.
pub(crate) const MAX_CALL_DEPTH: u32 = 200;

/// A success that has grown so often loses its functors.
pub(crate) const MAX_CHANGES: u32 = 24;

/// A table with more entries is not given up for wider groups when one clause overflows.
pub(crate) const CHEAP_RESTART: usize = 300;

/// The variants of a predicate that keep functors.
pub(crate) const MAX_DETAILED_VARIANTS: u32 = 8;

/// The variants of a predicate without functors, after those that keep them.
pub(crate) const MAX_FLAT_VARIANTS: u32 = 12;

/// The variants that keep functors, for each goal that a meta-predicate is given.
pub(crate) const MAX_VARIANTS_PER_GOAL: u32 = 48;

/// The cells of one source term that keep their functors. What lies past them becomes a leaf.
pub(crate) const BUILD_BUDGET: usize = 160;

/// How deep a head is matched against the call before it is built.
pub(crate) const MATCH_DEPTH: usize = 8;

/// The leaves that one frame may have. A clause that needs more is run coarsely.
pub(crate) const MAX_SLOTS: usize = 1024;

/// The nodes that one term of a pattern may have.
pub(crate) const MAX_NODES: usize = 96;

/// With so many pattern variables, no further compound term is opened.
pub(crate) const MAX_PATTERN_VARS: usize = 24;

/// The pairs of compound terms that one unification may open, since terms that share cells can
/// be exponentially large.
pub(crate) const UNIFICATION_FUEL: usize = 4096;

/// A leaf is opened up for a compound term with at most so many arguments.
pub(crate) const MAX_SPLIT_ARITY: usize = 12;

/// The leaves that one unification may open up.
pub(crate) const MAX_SPLITS: usize = 16;

/// The goals on the heap that one run of a clause follows. Terms that share cells can spell out
/// exponentially many.
pub(crate) const META_CALL_FUEL: u32 = 20_000;

/// How deep such goals are followed into each other.
pub(crate) const MAX_META_NESTING: u32 = 200;

/// The most arguments or elements that are made one by one.
pub(crate) const MAX_PARTS: u16 = 16;

/// The classes, or their records, that a call copies for one argument. A larger argument is the
/// same class for all callers.
pub(crate) const MAX_INTERFACE_SIZE: usize = 96;

/// The modules that a class tells apart as those in which it is called.
pub(crate) const MAX_HOME_MODULES: usize = 12;

/// The names that meet a use within one component, before its goals are shared.
pub(crate) const MAX_LINKED_CALLS: usize = 4096;

/// An unknown goal with no more names than this calls each with its own arguments.
pub(crate) const MAX_DISPATCHED_NAMES: usize = 64;

/// The levels of a term that keep their functors when a change in place can reach it.
pub(crate) const MAX_EXPOSED_DEPTH: usize = 6;

/// A class with more records than this mixes too many terms to tell which of them are called.
pub(crate) const MAX_DISTINCT_RECORDS: usize = 24;

/// The classes that are searched for the names within one argument.
pub(crate) const MAX_SEARCHED_CLASSES: usize = 128;

/// The levels of functors in a type. Recursion takes none.
pub(crate) const TYPE_DEPTH: u8 = 3;

/// The same, between two widenings. Each goal of a long clause may wrap a term once more.
pub(crate) const MAX_TYPE_HEIGHT: u8 = 16;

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
