//! What may stand at the top of a term.

bitflags::bitflags! {
    /// A set of kinds of term. Every term has exactly one.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub(crate) struct Kinds: u16 {
        const VAR = 1;
        const NIL = 1 << 1;
        const ATOM = 1 << 2;
        const INTEGER = 1 << 3;
        const FLOAT = 1 << 4;
        /// A rational number that is no integer.
        const FRACTION = 1 << 5;
        const STRING = 1 << 6;
        /// A stream, a clause reference or another handle.
        const BLOB = 1 << 7;
        /// A list cell that starts a proper list.
        const FULL_LIST = 1 << 8;
        /// A list cell that starts a list which ends in a variable.
        const PARTIAL_LIST = 1 << 9;
        /// A list cell that starts a cyclic list, or one that ends in another term.
        const IMPROPER_LIST = 1 << 10;
        /// Any other compound term, also a dict.
        const RECORD = 1 << 11;
    }
}

impl Kinds {
    pub const NONE: Self = Self::empty();
    pub const ALL: Self = Self::all();
    pub const NONVAR: Self = Self::ALL.difference(Self::VAR);
    pub const NUMBER: Self = Self::INTEGER.union(Self::FLOAT).union(Self::FRACTION);
    pub const OTHER_ATOMIC: Self = Self::STRING.union(Self::BLOB);
    pub const LIST: Self = Self::NIL.union(Self::FULL_LIST);
    pub const CONS: Self = (Self::FULL_LIST.union(Self::PARTIAL_LIST)).union(Self::IMPROPER_LIST);
    pub const COMPOUND: Self = Self::CONS.union(Self::RECORD);
    pub const ATOMIC: Self = Self::NONVAR.difference(Self::COMPOUND);
    /// What dialects and flags make of text in double or back quotes.
    pub const TEXT: Self = Self::LIST.union(Self::ATOM).union(Self::STRING);
    /// A variable, or a list that ends in one.
    pub const OPEN_ENDED: Self = Self::VAR.union(Self::PARTIAL_LIST);

    /// Each kind of list cell, with the kinds of its tail.
    const TAILS: [(Self, Self); 3] = [
        (Self::FULL_LIST, Self::LIST),
        (Self::PARTIAL_LIST, Self::OPEN_ENDED),
        (
            Self::IMPROPER_LIST,
            Self::LIST.union(Self::OPEN_ENDED).complement(),
        ),
    ];

    /// The kind of the number with this canonical text.
    pub fn of_number(text: &str) -> Self {
        let digits = text.strip_prefix('-').unwrap_or(text);
        if digits.bytes().all(|byte| byte.is_ascii_digit()) {
            Self::INTEGER
        } else if digits.contains('.') {
            Self::FLOAT
        } else {
            Self::NUMBER
        }
    }

    pub const fn meets(self, other: Self) -> bool {
        self.intersects(other)
    }

    pub const fn within(self, other: Self) -> bool {
        other.contains(self)
    }

    /// With all that a term of these kinds may become when it is bound further.
    pub fn closed(self) -> Self {
        if self.meets(Self::VAR) {
            Self::ALL
        } else if self.meets(Self::PARTIAL_LIST) {
            self | Self::CONS
        } else {
            self
        }
    }

    /// The kinds of a list cell whose tail has these.
    pub fn as_tail(self) -> Self {
        let cells = Self::TAILS.iter().filter(|(_, tail)| self.meets(*tail));
        cells.map(|(cell, _)| *cell).collect()
    }

    /// The kinds of the tail of a list cell that has these.
    pub fn of_tail(self) -> Self {
        let cells = Self::TAILS.iter().filter(|(cell, _)| self.meets(*cell));
        cells.map(|(_, tail)| *tail).collect()
    }
}
