//! Conditions on values, and when two of them cannot both hold.

use super::input::{Principal, class};
use super::values::Value;
use crate::syntax::Atom;

/// The results of a comparison.
pub(super) mod order {
    pub const LESS: u16 = 1;
    pub const EQUAL: u16 = 2;
    pub const GREATER: u16 = 4;
    /// One of two numbers is not a number.
    pub const UNORDERED: u16 = 8;

    pub fn mirrored(orders: u16) -> u16 {
        orders & (EQUAL | UNORDERED) | (orders & LESS) << 2 | (orders & GREATER) >> 2
    }
}

/// A question with a few answers, each a bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Question {
    Class(Value),
    Arithmetic(Value, Value),
    StandardOrder(Value, Value),
    /// Whether a test of this name succeeds: 1 if it does, and 2 if not.
    Test(Atom, Value),
}

impl Question {
    pub fn answers(self) -> u16 {
        match self {
            Self::Class(_) => class::ALL,
            Self::Arithmetic(..) => 15,
            Self::StandardOrder(..) => 7,
            Self::Test(..) => 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Condition {
    Has(Value, Principal),
    Lacks(Value, Principal),
    Among {
        question: Question,
        answers: u16,
        /// Answers that no run gives where this is tested, so they may count for either side.
        void: u16,
    },
}

impl Condition {
    pub fn among(question: Question, answers: u16) -> Self {
        Self::Among {
            question,
            answers,
            void: 0,
        }
    }

    /// A comparison, with its sides in a canonical order: a constant comes last.
    pub fn comparison(
        make: fn(Value, Value) -> Question,
        (left, right): (Value, Value),
        orders: u16,
        void: u16,
    ) -> Self {
        let rank = |value: Value| match value {
            Value::Argument(at) => (0, at as usize),
            Value::Local(var) => (1, var as usize),
            Value::Derived(id) => (2, id.index()),
            Value::Constant(_) => (3, 0),
        };
        let (question, answers) = if rank(left) <= rank(right) {
            (make(left, right), orders)
        } else {
            (make(right, left), order::mirrored(orders))
        };
        Self::Among {
            question,
            answers,
            void,
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Has(value, principal) => Self::Lacks(value, principal),
            Self::Lacks(value, principal) => Self::Has(value, principal),
            Self::Among {
                question,
                answers,
                void,
            } => Self::Among {
                question,
                answers: question.answers() & !answers,
                void,
            },
        }
    }

    pub fn excludes(self, other: Self) -> bool {
        self.refutes(other) || other.refutes(self)
    }

    /// One direction of [`excludes`](Self::excludes).
    fn refutes(self, other: Self) -> bool {
        match (self, other) {
            (Self::Has(value, own), Self::Has(same, theirs)) => {
                value == same && own.differs(theirs)
            }
            (Self::Has(value, own), Self::Lacks(same, theirs)) => value == same && own == theirs,
            (_, Self::Lacks(..)) | (Self::Lacks(..), _) | (_, Self::Has(..)) => false,
            (Self::Has(value, principal), Self::Among { .. }) => match other.possible() {
                Some((Question::Class(same), classes)) => {
                    value == same && classes & principal.classes() == 0
                }
                Some((Question::Arithmetic(..), _)) => {
                    let equal = Question::Arithmetic(value, Value::Constant(principal));
                    principal.small_integer().is_some()
                        && Self::among(equal, order::EQUAL).excludes(other)
                }
                _ => false,
            },
            (Self::Among { .. }, Self::Among { .. }) => {
                let both = self.possible().zip(other.possible());
                both.is_some_and(|(own, theirs)| are_apart(own, theirs))
            }
        }
    }

    fn possible(self) -> Option<(Question, u16)> {
        match self {
            Self::Among {
                question,
                answers,
                void,
            } => Some((question, answers & !void)),
            _ => None,
        }
    }
}

fn are_apart((question, own): (Question, u16), (other, theirs): (Question, u16)) -> bool {
    if question == other {
        return own & theirs == 0;
    }
    // One number against two bounds, of which this one is the lower.
    let bounded = |question| match question {
        Question::Arithmetic(value, Value::Constant(bound)) => {
            Some((value, bound.small_integer()?))
        }
        _ => None,
    };
    let (Some((value, low)), Some((same, high))) = (bounded(question), bounded(other)) else {
        return false;
    };
    let overlap = own & order::GREATER != 0 && theirs & !order::UNORDERED != 0
        || theirs & order::LESS != 0 && own & !order::UNORDERED != 0
        || own & theirs & order::UNORDERED != 0;
    value == same && low < high && !overlap
}
