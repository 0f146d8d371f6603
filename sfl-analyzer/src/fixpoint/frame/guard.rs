//! Whether the goals before a commit surely succeed, and what it means when they do not.

use super::{Cell, CellId, Frame};
use crate::fixpoint::domain::Domain;
use crate::fixpoint::kinds::Kinds;
use crate::fixpoint::rules::{Step, Stop};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(in crate::fixpoint) enum Sureness {
    /// The goals so far do not fail.
    Sure,
    /// They do not fail if this cell had one of these kinds before them.
    Provided(CellId, Kinds),
    #[default]
    Unsure,
}

#[derive(Clone, Debug, Default)]
pub(in crate::fixpoint) struct Guard {
    pub sureness: Sureness,
    /// The leaves that the goals may have bound.
    bound: smallvec::SmallVec<[CellId; 4]>,
    /// The heap has been laid out anew, so its cells are not those from before the goals.
    has_moved: bool,
}

impl Guard {
    /// The guard of no goals.
    pub fn start() -> Self {
        Self {
            sureness: Sureness::Sure,
            ..Self::default()
        }
    }

    /// Notes a step that may fail for reasons that the state does not show.
    pub fn doubt(&mut self) {
        self.sureness = Sureness::Unsure;
    }

    /// Makes this guard the continuation of `earlier`.
    pub fn follow(&mut self, earlier: &Self) {
        if self.sureness == Sureness::Sure {
            self.sureness = earlier.sureness;
            self.bound.extend_from_slice(&earlier.bound);
            self.has_moved |= earlier.has_moved;
        } else {
            self.doubt();
        }
    }

    pub fn note_move(&mut self) {
        self.has_moved = true;
        if self.sureness != Sureness::Sure {
            self.doubt();
        }
    }

    pub(super) fn note_binding(&mut self, leaf: CellId) {
        if self.sureness != Sureness::Unsure {
            self.bound.push(leaf);
        }
    }
}

impl<D: Domain> Frame<'_, D> {
    /// Notes a step that surely succeeds if the term has one of `kinds`.
    pub fn require(&mut self, term: CellId, mut kinds: Kinds) {
        if self.guard.sureness == Sureness::Unsure || self.present_kinds(term).within(kinds) {
            return;
        }
        let (id, cell) = self.resolve(term);
        // Every other kind survives a binding, but it may have been a variable before.
        if !matches!(cell, Cell::Leaf { .. }) || self.guard.bound.contains(&id) {
            kinds = kinds & Kinds::NONVAR;
        }
        self.guard.sureness = match self.guard.sureness {
            _ if kinds == Kinds::NONE || self.guard.has_moved => Sureness::Unsure,
            Sureness::Sure => Sureness::Provided(id, kinds),
            Sureness::Provided(own, known) if own == id => Sureness::Provided(id, known & kinds),
            _ => Sureness::Unsure,
        };
    }

    /// Takes in that goals with this sureness, which started from this state, have failed.
    pub fn assume_failed(&mut self, sureness: Sureness) -> Step {
        match sureness {
            Sureness::Sure => Err(Stop::Fail),
            Sureness::Provided(id, kinds) => match self.cells.get(id as usize) {
                Some(Cell::Leaf { .. } | Cell::Ground(_)) => {
                    self.narrow(id, Kinds::ALL.without(kinds))
                }
                _ => Ok(()),
            },
            Sureness::Unsure => Ok(()),
        }
    }
}
