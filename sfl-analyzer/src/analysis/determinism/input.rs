//! What the call of a context says of its arguments and their parts.

use crate::analysis::results::Context;
use crate::syntax::{DICT, Kind, Term};

/// A constant, or the name and arity of a compound term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Principal {
    pub kind: Kind,
    pub arity: u32,
}

impl Principal {
    /// A dict has none, as the order of its keys is the system's.
    pub fn of(term: Term) -> Option<Self> {
        match term.kind() {
            Kind::Var(_) => None,
            Kind::Compound(name) if name == DICT => None,
            kind => Some(Self {
                kind,
                arity: term.arity() as u32,
            }),
        }
    }

    /// What text in quotes stands for depends on flags.
    pub fn is_text(self) -> bool {
        matches!(self.kind, Kind::Text(_))
    }

    /// Whether no term has both.
    pub fn differs(self, other: Self) -> bool {
        self != other && self.is_text() == other.is_text()
    }

    /// Its value, if it is an integer that a float holds exactly.
    pub fn small_integer(self) -> Option<i32> {
        match self.kind {
            Kind::Number(text) => text.parse().ok(),
            _ => None,
        }
    }

    /// The classes that a term with it may be in.
    pub fn classes(self) -> u16 {
        match self.kind {
            Kind::Number(_) if self.small_integer().is_some() => class::INTEGER,
            Kind::Number(_) => class::NUMBER,
            Kind::Atom(name) if name == "[]" => class::NIL,
            Kind::Atom(_) => class::ATOM,
            Kind::Compound(name) if self.arity == 2 && name == "[|]" => class::CONS,
            Kind::Compound(_) => class::RECORD,
            Kind::Text(_) | Kind::Var(_) => class::NONVAR,
        }
    }
}

/// A partition of all terms, of which each type test accepts some parts whole.
pub(super) mod class {
    pub const VAR: u16 = 1;
    pub const INTEGER: u16 = 1 << 1;
    pub const FLOAT: u16 = 1 << 2;
    pub const FRACTION: u16 = 1 << 3;
    /// With the blobs that `atom/1` accepts.
    pub const ATOM: u16 = 1 << 4;
    /// `[]`, in the systems in which it is an atom, and in the others.
    pub const NIL_AS_ATOM: u16 = 1 << 5;
    pub const NIL_APART: u16 = 1 << 6;
    pub const STRING: u16 = 1 << 7;
    pub const OTHER_ATOMIC: u16 = 1 << 8;
    pub const CONS: u16 = 1 << 9;
    pub const RECORD: u16 = 1 << 10;
    /// GNU Prolog's finite-domain variables.
    pub const OTHER: u16 = 1 << 11;

    pub const ALL: u16 = (1 << 12) - 1;
    pub const NONVAR: u16 = ALL & !VAR;
    pub const NIL: u16 = NIL_AS_ATOM | NIL_APART;
    pub const NUMBER: u16 = INTEGER | FLOAT | FRACTION;
    pub const COMPOUND: u16 = CONS | RECORD;
    pub const ATOMIC: u16 = NUMBER | ATOM | NIL | STRING | OTHER_ATOMIC;
}

/// Facts of a term that stay true however it is bound later.
#[derive(Clone, Copy, Debug)]
pub(super) struct Input {
    pub is_ground: bool,
    is_bound: bool,
}

impl Input {
    pub const ANY: Self = Self {
        is_ground: false,
        is_bound: false,
    };

    pub const GROUND: Self = Self {
        is_ground: true,
        is_bound: true,
    };

    /// Of a term that may be changed in place, only the top is known.
    pub fn of_argument(context: &Context, at: usize) -> Self {
        Self {
            is_ground: !context.mutable && context.call.ground.contains(&at),
            is_bound: context.call.nonvar.contains(&at),
        }
    }

    pub fn is_bound(self) -> bool {
        self.is_bound
    }

    pub fn child(self, _: Principal, _: u32) -> Self {
        if self.is_ground {
            Self::GROUND
        } else {
            Self::ANY
        }
    }

    /// What the term may have at its top: one of these principals, or any of these classes.
    pub fn cases(self) -> (Vec<Principal>, u16) {
        (
            Vec::new(),
            if self.is_bound {
                class::NONVAR
            } else {
                class::ALL
            },
        )
    }
}

/// Whether the argument is unbound, and in no other argument.
pub(super) fn is_output(context: &Context, at: usize) -> bool {
    let call = &context.call;
    let mut groups = call.sharing.iter().chain(&call.cliques);
    call.free.contains(&at) && groups.all(|group| group.len() == 1 || !group.contains(&at))
}
