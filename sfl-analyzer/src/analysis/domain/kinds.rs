//! What may stand at the top of a term.

bitflags::bitflags! {
    /// A set of kinds of term. One that describes a term is [`closed`](Self::closed), so that it
    /// stays true however the term is bound later.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub(crate) struct Kinds: u16 {
        const VAR = 1;
        const NIL = 1 << 1;
        const ATOM = 1 << 2;
        const NUMBER = 1 << 3;
        /// A string, a stream or another blob.
        const OTHER_ATOMIC = 1 << 4;
        /// A list cell that starts a proper list.
        const FULL_LIST = 1 << 5;
        /// A list cell that starts a partial, improper or cyclic list.
        const OPEN_LIST = 1 << 6;
        /// Any other compound term.
        const RECORD = 1 << 7;
    }
}

impl Kinds {
    pub const NONE: Self = Self::empty();
    pub const ALL: Self = Self::all();
    pub const NONVAR: Self = Self::ALL.difference(Self::VAR);
    pub const LIST: Self = Self::NIL.union(Self::FULL_LIST);
    pub const CONS: Self = Self::FULL_LIST.union(Self::OPEN_LIST);
    pub const COMPOUND: Self = Self::CONS.union(Self::RECORD);
    pub const ATOMIC: Self = Self::NONVAR.difference(Self::COMPOUND);
    /// What dialects and flags make of text in double or back quotes.
    pub const TEXT: Self = Self::LIST.union(Self::ATOM).union(Self::OTHER_ATOMIC);

    pub const fn meets(self, other: Self) -> bool {
        self.intersects(other)
    }

    pub const fn within(self, other: Self) -> bool {
        other.contains(self)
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
