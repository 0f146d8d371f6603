//! What the call of a context says of its arguments and their parts.

use crate::analysis::domain::{Kinds, Type};
use crate::analysis::environment::NAMES;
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

/// The classes of the terms of each kind that are not listed by their principals.
const CLASSES: [(Kinds, u16); 5] = [
    (Kinds::INTEGER, class::INTEGER),
    (Kinds::FLOAT, class::FLOAT),
    (Kinds::FRACTION, class::FRACTION),
    (Kinds::STRING, class::STRING),
    (
        Kinds::BLOB,
        class::ATOM | class::OTHER_ATOMIC | class::OTHER,
    ),
];

/// The type of a value at the call. Only what no later binding can undo is read from it.
#[derive(Clone, Copy, Debug)]
pub(super) struct ValueType(Type);

impl ValueType {
    pub const ANY: Self = Self(Type::ANY);
    pub const GROUND: Self = Self(Type::GROUND);

    pub fn of_argument(context: &Context, at: usize) -> Self {
        let (call, mut own) = (&context.call, context.call.type_at(at));
        if call.ground.contains(&at) && !own.is_ground() {
            own = own.meet(Type::GROUND);
        } else if call.nonvar.contains(&at) && own.kinds().meets(Kinds::VAR) {
            own = own.meet(Type::of(Kinds::NONVAR));
        }
        // Of a term that may be changed in place, only the top is known.
        if context.mutable && own.kinds().meets(Kinds::COMPOUND) {
            own = Type::of(own.kinds());
        }
        Self(own)
    }

    pub fn is_ground(self) -> bool {
        self.0.is_ground()
    }

    pub fn is_bound(self) -> bool {
        !self.0.kinds().meets(Kinds::VAR)
    }

    pub fn child(self, functor: Principal, at: u32) -> Self {
        let arguments = match functor.kind {
            Kind::Compound(name) if self.is_bound() => {
                self.0.arguments(name, functor.arity as usize)
            }
            _ => None,
        };
        arguments.map_or(Self::ANY, |arguments| Self(arguments[at as usize]))
    }

    /// What the term may have at its top: one of these principals, or any of these classes.
    pub fn cases(self) -> (Vec<Principal>, u16) {
        if !self.is_bound() {
            return (Vec::new(), class::ALL);
        }
        let kinds = self.0.kinds();
        let met = CLASSES.iter().filter(|row| kinds.meets(row.0));
        let mut classes = met.fold(0, |all, row| all | row.1);
        let mut principals = Vec::new();
        let mut add = |kind, arity: usize| {
            principals.push(Principal {
                kind,
                arity: arity as u32,
            })
        };
        if kinds.meets(Kinds::NIL) {
            add(Kind::Atom(NAMES.nil), 0);
        }
        if kinds.meets(Kinds::CONS) {
            add(Kind::Compound(NAMES.cons), 2);
        }
        match self.0.atoms() {
            Some(atoms) => atoms.iter().for_each(|&name| add(Kind::Atom(name), 0)),
            None => classes |= class::ATOM,
        }
        match self.0.records() {
            Some(records) => records.for_each(|(name, arity)| add(Kind::Compound(name), arity)),
            None => classes |= class::RECORD,
        }
        (principals, classes)
    }
}

/// Whether the argument is unbound, and in no other argument.
pub(super) fn is_output(context: &Context, at: usize) -> bool {
    let call = &context.call;
    let mut groups = call.sharing.iter().chain(&call.cliques);
    call.free.contains(&at) && groups.all(|group| group.len() == 1 || !group.contains(&at))
}
