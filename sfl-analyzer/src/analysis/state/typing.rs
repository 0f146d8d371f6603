//! The types of terms on the heap.
//!
//! A leaf's type says what it is now, so whatever binds a variable must first [`touch`] the leaves
//! that may hold it. Any goal may bind what is in the store, so the types there are closed.
//!
//! [`touch`]: Frame::touch

use sfl_unify::{Kind, VarSet};
use smallvec::SmallVec;

use super::{Cell, CellId, Constant, Frame};
use crate::analysis::budgets::{TYPE_DEPTH, TYPING_FUEL};
use crate::analysis::domain::{Kinds, SharingDomain, Type, Types};
use crate::analysis::step::{Step, Stop, ensure};

impl<D: SharingDomain> Frame<'_, D> {
    /// What the term may be now.
    #[inline]
    pub fn type_of(&self, term: CellId) -> Type {
        self.type_above(term, TYPE_DEPTH + 1, &mut { TYPING_FUEL })
    }

    fn type_above(&self, term: CellId, depth: u8, fuel: &mut u32) -> Type {
        match self.cell(term) {
            Cell::Ground(known) => known,
            _ if self.is_free(term) => Type::VAR,
            Cell::Leaf { known, .. } => known,
            Cell::Const(Constant::Atom(name)) => Type::atom(name),
            Cell::Struct { name, arity, args } if depth > 0 && *fuel > 0 => {
                *fuel -= 1;
                let cons = self.env.names.cons;
                let (mut rest, mut element) = (args + 1, Type::NONE);
                if name != cons || arity != 2 {
                    let args = args..args + CellId::from(arity);
                    let args = args.map(|arg| self.type_above(arg, depth - 1, fuel));
                    return Type::compound(name, &args.collect::<Types>());
                }
                let first = self.type_above(args, depth - 1, fuel);
                while let Some(head) = self.pair(rest, cons) {
                    element = element.join(self.type_above(head, depth - 1, fuel));
                    rest = head + 1;
                }
                let end = self.type_above(rest, depth - 1, fuel);
                match element.is_empty() {
                    true => Type::compound(cons, &[first, end]),
                    false => Type::compound(cons, &[first, Type::list_onto(element, end)]),
                }
            }
            _ if self.is_ground(term) => Type::ground(self.kinds(term)),
            _ => Type::of(self.kinds(term)),
        }
    }

    /// Whether the term is surely of this type. It makes no new type, so tables of facts are cheap.
    pub(super) fn is_of_type(&self, term: CellId, wanted: Type) -> bool {
        self.is_of_type_within(term, wanted, &mut { TYPING_FUEL })
    }

    fn is_of_type_within(&self, term: CellId, wanted: Type, fuel: &mut u32) -> bool {
        match self.cell(term) {
            Cell::Const(Constant::Atom(name)) => wanted.has_atom(name),
            Cell::Struct { .. } if wanted == wanted.outline() => {
                self.present_kinds(term).within(wanted.kinds())
                    && (!wanted.has_ground_arguments() || self.is_ground(term))
            }
            Cell::Struct { .. } if *fuel == 0 => false,
            Cell::Struct { name, arity, args } => {
                *fuel -= 1;
                wanted.arguments(name, arity.into()).is_some_and(|types| {
                    let mut pairs = types.into_iter().zip(args..);
                    pairs.all(|(wanted, arg)| self.is_of_type_within(arg, wanted, fuel))
                })
            }
            _ => self.type_of(term).within(wanted),
        }
    }

    /// The term is found to be of this type. Nothing is bound.
    pub fn assume_type(&mut self, term: CellId, known: Type) -> Step {
        self.refine(term, known)?;
        if let (id, Cell::Leaf { .. }) = self.resolve(term)
            && let Cell::Leaf { was_free, .. } = &mut self.cells[id as usize]
        {
            *was_free = false;
        }
        Ok(())
    }

    pub fn assume_types(&mut self, terms: &[CellId], types: &[Type]) -> Step {
        (terms.iter().zip(types)).try_for_each(|(&term, &known)| self.assume_type(term, known))
    }

    /// Like [`assume_type`](Self::assume_type). A record, of which `case` may have one, is opened.
    pub fn assume_case(&mut self, term: CellId, case: Type) -> Step {
        self.assume_type(term, case)?;
        if case.kinds() == Kinds::RECORD
            && let Some((name, arity)) = case.records().and_then(|mut all| all.next())
            && let (id, Cell::Leaf { .. } | Cell::Ground(_)) = self.resolve(term)
        {
            let opened = self.open_leaf(id, name, arity)?;
            self.set(id, self.cell(opened));
        }
        Ok(())
    }

    /// Meets the type of each part of the term with `known`, and tells the domain what follows.
    pub(super) fn refine(&mut self, term: CellId, known: Type) -> Step {
        let mut pending: SmallVec<[_; 8]> = smallvec::smallvec![(term, known)];
        let mut ground = super::Cells::new();
        if known.is_ground() {
            ground.push(term);
        }
        let mut fuel = TYPING_FUEL;
        while let Some((term, known)) = pending.pop() {
            match self.resolve(term) {
                _ if known == Type::ANY => {}
                (_, Cell::Const(Constant::Atom(name))) => ensure(known.has_atom(name))?,
                (_, Cell::Struct { name, arity, args }) => {
                    let types = known.arguments(name, arity.into()).ok_or(Stop::Fail)?;
                    if fuel > 0 {
                        fuel -= 1;
                        pending.extend((args..).zip(types));
                    }
                }
                (id, Cell::Ground(own)) => {
                    let both = own.meet(known);
                    ensure(!both.is_empty())?;
                    self.set(id, Cell::Ground(both));
                }
                (id, Cell::Leaf { slot, .. }) => {
                    let both = self.type_of(id).meet(known);
                    ensure(!both.is_empty())?;
                    self.retype_leaf(id, both);
                    if both.is_ground() {
                        ground.push(id);
                    } else if both == Type::VAR {
                        self.product.sharing_mut().assume_free(slot.into())?;
                    }
                }
                (id, _) => ensure(self.present_kinds(id).meets(known.kinds()))?,
            }
        }
        self.assume_ground(&ground)
    }

    fn retype_leaf(&mut self, id: CellId, new: Type) {
        let stored = self.product.sharing().stored();
        if let Cell::Leaf {
            slot,
            known,
            was_free,
            ..
        } = &mut self.cells[id as usize]
        {
            *known = if stored.contains((*slot).into()) {
                new.closed()
            } else {
                new
            };
            *was_free &= new.kinds().meets(Kinds::VAR);
        }
    }

    /// Notes that variables in `slots` are about to be bound, each to a term of type `value`.
    pub(super) fn touch(&mut self, slots: &D::Set, value: impl Fn(&Self) -> Type) {
        let mut found = None;
        let mut retyped = SmallVec::<[(CellId, Type); 8]>::new();
        let sharers = self.product.sharing().sharers(slots);
        for slot in sharers.iter() {
            let id = self.owners[slot];
            let before = match self.cells[id as usize] {
                Cell::Leaf { known, .. } if slots.contains(slot) => known,
                _ => self.type_of(id),
            };
            if !before.is_closed() {
                retyped.push((
                    id,
                    before.bound_to(*found.get_or_insert_with(|| value(self))),
                ));
            }
            if let Cell::Leaf {
                watchers, was_free, ..
            } = &mut self.cells[id as usize]
            {
                self.touched |= *watchers;
                *was_free = false;
                self.guard.note_binding(id);
            }
        }
        for (id, after) in retyped {
            self.retype_leaf(id, after);
        }
    }

    /// Closes the types of the leaves in the store. It follows each step that may move one there.
    #[inline]
    pub(super) fn close_stored(&mut self) {
        for slot in self.product.sharing().stored().iter() {
            if let Cell::Leaf { known, .. } = &mut self.cells[self.owners[slot] as usize]
                && !known.is_closed()
            {
                *known = known.closed();
            }
        }
    }

    /// A ground term of this type.
    pub fn ground_term(&mut self, known: impl Into<Type>) -> CellId {
        self.push(Cell::Ground(known.into().meet(Type::GROUND)))
    }

    /// Unifies the term with one of this type that shares with no other.
    pub fn unify_with_type(&mut self, term: CellId, known: Type) -> Step {
        let made = self.new_term(Kind::Any, known)?;
        self.unify(term, made)
    }
}
