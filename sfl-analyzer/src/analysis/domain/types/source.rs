//! The types of source terms.

use super::{Kinds, Type, Types};
use crate::analysis::budgets::TYPE_DEPTH;
use crate::analysis::environment::NAMES;
use crate::syntax::{Kind, Term};

impl Type {
    /// The type of the instances of a source term.
    pub fn of_term(term: Term) -> Self {
        Self::of_term_above(term, TYPE_DEPTH)
    }

    fn of_term_above(term: Term, depth: u8) -> Self {
        let span = term.span();
        match term.kind() {
            Kind::Var(_) => Self::ANY,
            // `'[]'` is `[]` in some dialects only.
            Kind::Atom(name) if name == NAMES.nil && span.end - span.start == 4 => {
                Self::of(Kinds::NIL | Kinds::ATOM)
            }
            Kind::Atom(name) => Self::atom(name),
            Kind::Number(text) => Self::of(Kinds::of_number(&text)),
            Kind::Compound(_) if depth == 0 => Self::plain(Kinds::COMPOUND, term.is_ground()),
            Kind::Compound(name) if name == NAMES.cons && term.arity() == 2 => {
                let (mut rest, mut element) = (term, Self::NONE);
                while rest.functor() == Some((name, 2)) {
                    element = element.join(Self::of_term_above(rest.arg(0), depth - 1));
                    rest = rest.arg(1);
                }
                Self::list_onto(element, Self::of_term_above(rest, depth - 1))
            }
            Kind::Compound(name) => {
                let args = term.args().map(|arg| Self::of_term_above(arg, depth - 1));
                Self::compound(name, &args.collect::<Types>())
            }
            _ => Self::ground(Kinds::TEXT),
        }
    }
}
