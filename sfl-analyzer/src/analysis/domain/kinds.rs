//! What may stand at the top of a term.

use std::ops::{BitAnd, BitOr};

/// A set of kinds of term. One that describes a term is [`closed`](Self::closed), so that it
/// stays true however the term is bound later.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Kinds(u16);

impl Kinds {
    pub const NONE: Self = Self(0);
    pub const VAR: Self = Self(1);
    pub const NIL: Self = Self(2);
    pub const ATOM: Self = Self(4);
    pub const NUMBER: Self = Self(8);
    /// A string, a stream or another blob.
    pub const OTHER_ATOMIC: Self = Self(16);
    /// A list cell that starts a proper list.
    pub const FULL_LIST: Self = Self(32);
    /// A list cell that starts a partial, improper or cyclic list.
    pub const OPEN_LIST: Self = Self(64);
    /// Any other compound term.
    pub const RECORD: Self = Self(128);

    /// No kind, but a mark for the checks on a term that may be anything: it is unbound on one of
    /// the ways that were joined.
    pub const DOUBT: Self = Self(256);

    pub const ALL: Self = Self(255);
    pub const NONVAR: Self = Self::ALL.without(Self::VAR);
    pub const LIST: Self = Self(Self::NIL.0 | Self::FULL_LIST.0);
    pub const CONS: Self = Self(Self::FULL_LIST.0 | Self::OPEN_LIST.0);
    pub const COMPOUND: Self = Self(Self::CONS.0 | Self::RECORD.0);
    pub const ATOMIC: Self = Self::NONVAR.without(Self::COMPOUND);
    /// What dialects and flags make of text in double or back quotes.
    pub const TEXT: Self = Self(Self::LIST.0 | Self::ATOM.0 | Self::OTHER_ATOMIC.0);

    pub const fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    pub const fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub const fn within(self, other: Self) -> bool {
        self.0 & Self::ALL.0 & !other.0 == 0
    }

    /// With all that a term of these kinds may become.
    pub fn closed(self) -> Self {
        if self.meets(Self::VAR) {
            Self::ALL
        } else if self.meets(Self::OPEN_LIST) {
            self | Self::FULL_LIST
        } else {
            self
        }
    }

    /// The kinds of a list cell whose tail has these.
    pub fn as_tail(self) -> Self {
        if self.within(Self::LIST) {
            Self::FULL_LIST
        } else {
            Self::CONS
        }
    }

    /// The kinds of the tail of a list cell that has these.
    pub fn of_tail(self) -> Self {
        if self.meets(Self::OPEN_LIST) {
            Self::ALL
        } else {
            Self::LIST
        }
    }
}

impl BitOr for Kinds {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for Kinds {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
