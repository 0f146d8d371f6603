//! What is known of one alternative of a choice, as its goals are passed from left to right.

use smallvec::SmallVec;

use super::conditions::Condition;
use super::tally::Tally;
use crate::analysis::results::Surplus;

/// Further conditions of an alternative are not kept, so that comparing two stays cheap.
const MAX_CONDITIONS: usize = 24;

/// A clause, a branch of a disjunction, or a goal in which a cut is local.
///
/// To *commit* is to discard the later alternatives of the same choice. A cut does that, and also
/// commits in every choice around it.
#[derive(Clone, Debug)]
pub(super) struct Run {
    /// It may have an answer.
    pub is_live: bool,
    /// Of the goals since the last cut. Whether they may fail is kept apart, below.
    pub pending: Tally,
    /// Each holds if it has an answer.
    pub implied: SmallVec<[Condition; 2]>,
    /// If all hold it does not fail, unless one of the next three says so.
    pub needed: SmallVec<[Condition; 2]>,
    pub fails_otherwise: bool,
    pub fails_after_commit: bool,
    pub fails_after_cut: bool,
    /// Before every answer.
    pub commits: bool,
    pub cuts: bool,
    pub may_commit: bool,
    pub may_cut: bool,
}

impl Run {
    pub fn new() -> Self {
        Self {
            is_live: true,
            pending: Tally::DET,
            implied: SmallVec::new(),
            needed: SmallVec::new(),
            fails_otherwise: false,
            fails_after_commit: false,
            fails_after_cut: false,
            commits: false,
            cuts: false,
            may_commit: false,
            may_cut: false,
        }
    }

    /// Whether its conditions alone decide if it fails.
    pub fn is_decided(&self) -> bool {
        !self.fails_otherwise && !self.fails_after_commit
    }

    pub fn never_fails(&self) -> bool {
        self.is_decided() && self.needed.is_empty()
    }

    /// A goal may fail, for reasons that no condition shows.
    pub fn may_fail(&mut self) {
        self.fails_otherwise = true;
        self.fails_after_commit |= self.may_commit;
        self.fails_after_cut |= self.may_cut;
    }

    pub fn imply(&mut self, condition: Condition) {
        if self.implied.len() < MAX_CONDITIONS {
            self.implied.push(condition);
        }
    }

    pub fn need(&mut self, condition: Condition) {
        if self.needed.contains(&condition) {
        } else if self.may_commit || self.needed.len() == MAX_CONDITIONS {
            self.may_fail();
        } else {
            self.needed.push(condition);
        }
    }

    /// A goal succeeds exactly if the condition holds.
    pub fn test(&mut self, condition: Condition) {
        self.imply(condition);
        self.need(condition);
    }

    pub fn call(&mut self, tally: Tally) {
        if tally.may_fail {
            self.may_fail();
        }
        self.pending = self.pending.join(tally);
    }

    /// Goes on through `inner`, whose cuts are its own.
    pub fn follow(&mut self, inner: &Self) {
        inner.implied.iter().for_each(|&it| self.imply(it));
        inner.needed.iter().for_each(|&it| self.need(it));
        self.call(Tally {
            may_fail: !inner.is_decided(),
            ..inner.pending
        });
        self.is_live &= inner.is_live;
    }

    /// Takes it that the goals so far, which started with the run, cannot fail.
    pub fn forget_failure(&mut self) {
        self.needed.clear();
        self.fails_otherwise = false;
    }

    pub fn discard_choices(&mut self) {
        self.pending.second_answer = Surplus::Never;
        self.pending.choice_point = Surplus::Never;
    }

    /// The one condition that decides it, if there is one.
    pub fn sole_condition(&self) -> Option<Condition> {
        match (&self.needed[..], &self.implied[..]) {
            ([needed], [implied]) if needed == implied && self.is_decided() => Some(*needed),
            _ => None,
        }
    }
}
