//! Non-failure: whether a run of goals surely succeeds, and what its failure says of the state.
//!
//! It hides the clauses after a cut that is always reached, and narrows an else-branch.

use super::{Cell, CellId, Frame};
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::step::{Step, Stop};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum NonFailure {
    /// The goals so far do not fail.
    Always,
    /// They do not fail if this cell had one of these kinds before them.
    Provided(CellId, Kinds),
    #[default]
    MayFail,
}

/// The non-failure of the goals that have run since a clause or a condition began.
#[derive(Clone, Debug, Default)]
pub(crate) struct Guard {
    pub non_failure: NonFailure,
    /// The leaves that the goals may have bound.
    bound: smallvec::SmallVec<[CellId; 4]>,
    /// The heap has been laid out anew, so its cells are not those from before the goals.
    has_moved: bool,
}

impl Guard {
    /// The guard of no goals.
    pub fn start() -> Self {
        Self {
            non_failure: NonFailure::Always,
            ..Self::default()
        }
    }

    /// Notes a step that may fail for reasons that the state does not show.
    pub fn may_fail(&mut self) {
        self.non_failure = NonFailure::MayFail;
    }

    /// Makes this guard the continuation of `earlier`.
    pub fn follow(&mut self, earlier: &Self) {
        if self.non_failure == NonFailure::Always {
            self.non_failure = earlier.non_failure;
            self.bound.extend_from_slice(&earlier.bound);
            self.has_moved |= earlier.has_moved;
        } else {
            self.may_fail();
        }
    }

    pub fn note_move(&mut self) {
        self.has_moved = true;
        if self.non_failure != NonFailure::Always {
            self.may_fail();
        }
    }

    pub(super) fn note_binding(&mut self, leaf: CellId) {
        if self.non_failure != NonFailure::MayFail {
            self.bound.push(leaf);
        }
    }
}

impl<D: SharingDomain> Frame<'_, D> {
    /// Notes a step that surely succeeds if the term has one of `kinds`.
    pub fn require(&mut self, term: CellId, mut kinds: Kinds) {
        if self.guard.non_failure == NonFailure::MayFail || self.present_kinds(term).within(kinds) {
            return;
        }
        let (id, cell) = self.resolve(term);
        // Every other kind survives a binding, but it may have been a variable before.
        if !matches!(cell, Cell::Leaf { .. }) || self.guard.bound.contains(&id) {
            kinds &= Kinds::NONVAR;
        }
        self.guard.non_failure = match self.guard.non_failure {
            _ if kinds == Kinds::NONE || self.guard.has_moved => NonFailure::MayFail,
            NonFailure::Always => NonFailure::Provided(id, kinds),
            NonFailure::Provided(own, known) if own == id => {
                NonFailure::Provided(id, known & kinds)
            }
            _ => NonFailure::MayFail,
        };
    }

    /// Narrows this state by the failure of goals that started from it and had this `non_failure`.
    pub fn assume_failed(&mut self, non_failure: NonFailure) -> Step {
        match non_failure {
            NonFailure::Always => Err(Stop::Fail),
            NonFailure::Provided(id, kinds) => match self.cells.get(id as usize) {
                Some(Cell::Leaf { .. } | Cell::Ground(_)) => self.narrow(id, !kinds),
                _ => Ok(()),
            },
            NonFailure::MayFail => Ok(()),
        }
    }
}
