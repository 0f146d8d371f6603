//! The operator table.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;

use super::Atom;

pub(super) const MAX_PRIORITY: u16 = 1200;

/// The second argument of `op/3`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

impl Specifier {
    pub fn is_prefix(self) -> bool {
        matches!(self, Self::Fx | Self::Fy)
    }

    pub fn parse(text: &str) -> Option<Self> {
        Some(match text {
            "fx" => Self::Fx,
            "fy" => Self::Fy,
            "xfx" => Self::Xfx,
            "xfy" => Self::Xfy,
            "yfx" => Self::Yfx,
            "xf" => Self::Xf,
            "yf" => Self::Yf,
            _ => return None,
        })
    }
}

/// An operator's priority, and the highest that each of its operands may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Precedence {
    pub priority: u16,
    pub left: u16,
    pub right: u16,
}

impl Precedence {
    pub const COMMA: Self = Self::new(1000, Specifier::Xfy);
    /// A bar is read even where no table has it.
    pub const BAR: Self = Self::new(1100, Specifier::Xfy);

    const fn new(priority: u16, specifier: Specifier) -> Self {
        Self {
            priority,
            left: priority - !matches!(specifier, Specifier::Yfx | Specifier::Yf) as u16,
            right: priority - !matches!(specifier, Specifier::Xfy | Specifier::Fy) as u16,
        }
    }
}

/// The operators that one name stands for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Roles {
    pub prefix: Option<Precedence>,
    pub infix: Option<Precedence>,
    pub postfix: Option<Precedence>,
}

impl Roles {
    fn of(&mut self, specifier: Specifier) -> &mut Option<Precedence> {
        match specifier {
            Specifier::Fx | Specifier::Fy => &mut self.prefix,
            Specifier::Xfx | Specifier::Xfy | Specifier::Yfx => &mut self.infix,
            Specifier::Xf | Specifier::Yf => &mut self.postfix,
        }
    }

    pub fn follows_operand(self) -> bool {
        self.infix.is_some() || self.postfix.is_some()
    }

    /// These roles, with those of `other` where they have none.
    pub fn or(self, other: Self) -> Self {
        Self {
            prefix: self.prefix.or(other.prefix),
            infix: self.infix.or(other.infix),
            postfix: self.postfix.or(other.postfix),
        }
    }
}

/// The operators in force. A clone shares the table until one of the two changes it.
#[derive(Clone, Debug)]
pub(crate) struct Operators(Arc<FxHashMap<Atom, Roles>>);

/// A priority, a specifier, and names with spaces between them.
pub(super) type OperatorRow = (u16, Specifier, &'static str);

/// The operators of ISO Prolog and of SWI-Prolog 9.
pub(super) static STANDARD: LazyLock<Operators> = LazyLock::new(|| {
    use Specifier::{Fx, Fy, Xfx, Xfy, Yfx};
    Operators::from_rows(&[
        (1200, Xfx, ":- --> =>"),
        (1200, Fx, ":- ?-"),
        (1150, Fx, "discontiguous dynamic initialization multifile"),
        (1150, Fx, "meta_predicate module_transparent public table"),
        (1150, Fx, "thread_initialization thread_local volatile"),
        (1105, Xfy, "|"),
        (1100, Xfy, ";"),
        (1050, Xfy, "-> *->"),
        (1000, Xfy, ","),
        (900, Fy, r"\+"),
        (800, Xfx, ":="),
        (700, Xfx, r"= \= == \== @< @> @=< @>= =.. =@= \=@= :< >:<"),
        (700, Xfx, r"is =:= =\= < > =< >= as"),
        (600, Xfy, ":"),
        (500, Yfx, r"+ - /\ \/"),
        (400, Yfx, "* / // << >> div mod rdiv rem xor"),
        (200, Xfx, "**"),
        (200, Xfy, "^"),
        (200, Fy, r"+ - \"),
        (100, Yfx, "."),
        (1, Fx, "$"),
    ])
});

impl Default for Operators {
    fn default() -> Self {
        STANDARD.clone()
    }
}

impl Operators {
    pub(super) fn from_rows<'a>(rows: impl IntoIterator<Item = &'a OperatorRow>) -> Self {
        let mut operators = Self(Arc::default());
        for &(priority, specifier, names) in rows {
            for name in names.split(' ') {
                operators.declare(priority, specifier, name.into());
            }
        }
        operators
    }

    /// Follows `op/3`: priority 0 removes the operator, and one past 1200 changes nothing.
    pub fn declare(&mut self, priority: u16, specifier: Specifier, name: Atom) {
        if priority > MAX_PRIORITY {
            return;
        }
        let roles = Arc::make_mut(&mut self.0).entry(name).or_default();
        *roles.of(specifier) = (priority > 0).then(|| Precedence::new(priority, specifier));
    }

    /// Whether declaring this would change or remove an operator that is in force.
    pub fn conflicts(&self, priority: u16, specifier: Specifier, name: Atom) -> bool {
        let old = *self.roles(name).of(specifier);
        old.is_some_and(|old| priority == 0 || old != Precedence::new(priority, specifier))
    }

    /// Whether one is a clone of the other, and neither has changed since.
    pub(super) fn shares_table(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// Whether a clause can use `name` as an operator without any declaration.
    pub fn is_built_in(name: Atom) -> bool {
        let roles = super::foreign::Foreign::Clause.roles(&STANDARD, name);
        roles.prefix.is_some() || roles.follows_operand()
    }

    #[inline]
    pub(super) fn roles(&self, name: Atom) -> Roles {
        self.0.get(&name).copied().unwrap_or_default()
    }
}
