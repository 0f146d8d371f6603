//! The types of terms on the heap.

use sfl_unify::Kind;

use super::{Cell, CellId, Constant, Frame};
use crate::analysis::domain::{Kinds, SharingDomain, Type, Types};
use crate::analysis::step::Step;

/// The compound terms that are opened for the type of one term. Terms share cells, so there can
/// be exponentially many.
const TYPING_FUEL: u32 = 64;

impl<D: SharingDomain> Frame<'_, D> {
    /// What the term may be now.
    #[inline]
    pub fn type_of(&self, term: CellId) -> Type {
        self.type_within(term, &mut { TYPING_FUEL })
    }

    fn type_within(&self, term: CellId, fuel: &mut u32) -> Type {
        match self.cell(term) {
            _ if self.is_free(term) => Type::VAR,
            Cell::Leaf { kinds, .. } => kinds.into(),
            Cell::Ground(kinds) => Type::ground(kinds),
            Cell::Const(Constant::Atom(name)) => Type::atom(name),
            Cell::Struct { name, arity, args } if *fuel > 0 => {
                *fuel -= 1;
                let args =
                    (args..args + CellId::from(arity)).map(|arg| self.type_within(arg, fuel));
                Type::compound(name, &args.collect::<Types>())
            }
            _ if self.is_ground(term) => Type::ground(self.kinds(term)),
            _ => self.kinds(term).into(),
        }
    }

    /// The term is found to be of this type. Nothing is bound.
    pub fn assume_type(&mut self, term: CellId, known: Type) -> Step {
        self.narrow(term, known.kinds())?;
        if known.is_ground() {
            self.assume_ground(&[term])?;
        }
        Ok(())
    }

    /// A ground term of this type.
    pub fn ground_term(&mut self, known: impl Into<Type>) -> CellId {
        self.push(Cell::Ground(known.into().kinds() & Kinds::NONVAR))
    }

    /// Unifies the term with one of this type that shares with no other.
    pub fn unify_with_type(&mut self, term: CellId, known: Type) -> Step {
        let made = match known.is_ground() {
            true => self.ground_term(known),
            false => self.new_term(Kind::Any, known.kinds().closed())?,
        };
        self.unify(term, made)
    }
}
