//! What the solver found, in terms that are free of its domains.

use index_vec::IndexVec;
use sfl_unify::Pos;

use super::{Contexts, Determinism, LostFacts};
use crate::analysis::domain::Modes;
use crate::analysis::environment::OperatorWork;
use crate::diagnostic::Premise;
use crate::program::{ModuleId, Place, PredId};
use crate::syntax::Atom;

/// One way in which a predicate is called.
#[derive(Clone, Debug)]
pub(crate) struct VariantResult {
    pub call: Modes,
    pub success: Option<Modes>,
    pub determinism: Determinism,
    pub is_declared: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct PredicateResult {
    /// The join of the variants' calls, or `None` if it is never called.
    pub call: Option<Modes>,
    /// The join of the variants' successes, or `None` if it never succeeds.
    pub success: Option<Modes>,
    /// The join of the contexts' formulas, or `None` if it never succeeds.
    pub groundness: Option<Pos>,
    /// The join of the variants', or `None` if it is never called.
    pub determinism: Option<Determinism>,
    /// Sorted, and no two have the same call.
    pub variants: Vec<VariantResult>,
    /// How many of its variants passed a budget, and so lost precision.
    pub widenings: usize,
    /// With `Settings::points`: the predicates that call it, each with the place of the goal. Sorted.
    pub callers: Vec<(PredId, Place)>,
    /// With `Settings::points`: sorted by clause and offset. A point that no run reaches is
    /// listed too.
    pub points: Vec<PointResult>,
}

/// The state after the head of a clause or after one of its goals, over all variants.
#[derive(Clone, Debug)]
pub(crate) struct PointResult {
    /// An index into the predicate's clauses.
    pub clause: usize,
    /// The head or the goal that this point follows.
    pub after: Place,
    /// The named variables that the head or goal holds, or that were met and are used later.
    pub variables: Vec<Atom>,
    /// Over `variables`, or `None` if no run gets here.
    pub modes: Option<Modes>,
}

/// A goal or a closure whose predicate `module` does not see.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Undefined {
    pub place: Place,
    pub name: Atom,
    pub arity: usize,
    pub module: ModuleId,
}

#[derive(Debug, Default)]
pub(crate) struct Solution {
    /// After [`Self::join_contexts`].
    pub predicates: IndexVec<PredId, PredicateResult>,
    /// Those of the project that are reached. Sorted.
    pub undefined: Vec<Undefined>,
    /// Beside those of the program. Sorted.
    pub assumptions: Vec<Premise>,
    /// Beside those of the program.
    pub losses: Vec<LostFacts>,
    pub work: OperatorWork,
    /// Until then: every variant that is reached, with what happened in it.
    pub contexts: Contexts,
}
