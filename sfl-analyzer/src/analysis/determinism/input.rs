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
        class::of(match self.kind {
            Kind::Number(_) if self.small_integer().is_some() => Kinds::INTEGER,
            Kind::Number(_) => Kinds::NUMBER,
            Kind::Atom(name) if name == "[]" => Kinds::NIL,
            Kind::Atom(_) => Kinds::ATOM,
            Kind::Compound(name) if self.arity == 2 && name == "[|]" => Kinds::CONS,
            Kind::Compound(_) => Kinds::RECORD,
            Kind::Text(_) | Kind::Var(_) => Kinds::NONVAR,
        })
    }
}

/// The kinds as the answers to a question about the top of a term. A kind on which the systems'
/// type tests differ is split, so that each test accepts some classes whole.
pub(super) mod class {
    use crate::analysis::domain::{Kinds, TypeTest};

    const NIL_AS_ATOM: u16 = Kinds::ALL.bits() + 1;
    /// GNU Prolog's finite-domain variables, which are neither variables nor atomic.
    const FD_VARIABLE: u16 = NIL_AS_ATOM << 1;
    pub const ALL: u16 = of(Kinds::ALL);

    /// The classes that a term of these kinds may be in.
    pub const fn of(kinds: Kinds) -> u16 {
        let mut classes = kinds.difference(Kinds::CONS).bits();
        // How a list goes on does not show at its top.
        if kinds.meets(Kinds::CONS) {
            classes |= Kinds::FULL_LIST.bits();
        }
        if kinds.meets(Kinds::NIL) {
            classes |= NIL_AS_ATOM;
        }
        if kinds.meets(Kinds::BLOB) {
            // `atom/1` accepts some handles.
            classes |= Kinds::ATOM.bits() | FD_VARIABLE;
        }
        classes
    }

    /// `None` if the test looks below the top of a term.
    pub fn accepted_by(TypeTest { sure, possible }: TypeTest) -> Option<u16> {
        let splits_lists = sure.meets(Kinds::CONS) && !sure.contains(Kinds::CONS);
        match sure {
            Kinds::ATOM => Some(of(sure) | NIL_AS_ATOM),
            Kinds::NONVAR => Some(of(sure)),
            _ => (sure == possible && !splits_lists).then_some(of(sure) & !FD_VARIABLE),
        }
    }
}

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
        let mut classes = class::of(kinds & (Kinds::NUMBER | Kinds::OTHER_ATOMIC));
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
            None => classes |= class::of(Kinds::ATOM),
        }
        match self.0.records() {
            Some(records) => records.for_each(|(name, arity)| add(Kind::Compound(name), arity)),
            None => classes |= class::of(Kinds::RECORD),
        }
        (principals, classes)
    }
}
