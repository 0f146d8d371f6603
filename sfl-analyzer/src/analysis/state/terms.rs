//! Terms that built-ins make, and bindings of which little is known.

use sfl_unify::{Kind, VarSet};

use super::{Cell, CellId, Cells, Constant, Frame};
use crate::analysis::domain::{Kinds, SharingDomain, Type};
use crate::analysis::step::Step;
use crate::syntax::Atom;

impl<D: SharingDomain> Frame<'_, D> {
    pub fn atom(&mut self, name: Atom) -> CellId {
        self.push(Cell::Const(Constant::Atom(name)))
    }

    pub fn list(&mut self, elements: &[CellId]) -> Step<CellId> {
        let names = self.env.names;
        let nil = self.atom(names.nil);
        let mut elements = elements.iter().rev();
        elements.try_fold(nil, |tail, &head| self.compound(names.cons, &[head, tail]))
    }

    /// `Module:Term`.
    pub fn qualified(&mut self, module: Constant, term: CellId) -> Step<CellId> {
        let module = self.push(Cell::Const(module));
        self.compound(self.env.names.colon, &[module, term])
    }

    /// What a meta-predicate is given for `term`, when it is called in `module`.
    pub fn as_meta_argument(&mut self, term: CellId, module: Constant) -> Step<CellId> {
        match self.cell(term) {
            Cell::Struct { .. } if self.pair(term, self.env.names.colon).is_some() => Ok(term),
            // It may have a module already.
            Cell::Leaf { .. } | Cell::Ground(_)
                if self.type_of(term).has_functor(self.env.names.colon, 2) =>
            {
                self.alike(&[term], Kinds::RECORD)
            }
            _ => self.qualified(module, term),
        }
    }

    /// A term that shares with no other.
    pub fn new_term(&mut self, kind: Kind, known: impl Into<Type>) -> Step<CellId> {
        let known = known.into();
        if known.is_ground() {
            return Ok(self.ground_term(known));
        }
        let (id, slot) = self.new_leaf(known)?;
        self.product.declare(slot, kind)?;
        Ok(id)
    }

    /// New terms that may be anything of their types, and share with each other in any way.
    pub fn any_terms(
        &mut self,
        types: impl IntoIterator<Item = impl Into<Type>>,
        is_stored: bool,
    ) -> Step<Cells> {
        let (mut terms, mut slots) = (Cells::new(), D::Set::default());
        for known in types {
            let (id, slot) = self.new_leaf(known.into().closed())?;
            terms.push(id);
            slots.insert(slot)?;
        }
        self.product
            .sharing_mut()
            .declare_clique(&slots, is_stored)?;
        Ok(terms)
    }

    /// A term with exactly the occurrences of variables that `terms` have.
    pub fn alike(&mut self, terms: &[CellId], known: impl Into<Type>) -> Step<CellId> {
        let whole = self.side_of_all(terms)?;
        if whole.vars().is_empty() {
            return Ok(self.ground_term(known));
        }
        let (id, slot) = self.new_leaf(known.into())?;
        self.product.declare_alike(slot, &whole, &mut self.meter)?;
        self.settle()?;
        Ok(id)
    }

    /// A list of the variables of a term, each once.
    pub fn variable_list(&mut self, term: CellId) -> Step<CellId> {
        if self.is_ground(term) {
            return self.list(&[]);
        }
        let list = self.alike(&[term], Type::list(Type::VAR))?;
        if let Cell::Leaf { slot, .. } = self.cell(list) {
            self.product.sharing_mut().assume_linear(slot.into())?;
        }
        Ok(list)
    }

    /// A term with some of the occurrences of variables that `whole` has.
    pub fn part(&mut self, whole: CellId) -> Step<CellId> {
        let whole = self.side_of_all(&[whole])?;
        if whole.vars().is_empty() {
            return Ok(self.push(Cell::GROUND));
        }
        let (id, slot) = self.new_leaf(Type::ANY)?;
        self.product.declare_part(slot, &whole, &mut self.meter)?;
        self.settle()?;
        Ok(id)
    }

    /// If the term is a variable, binds it to a new linear term. It then has one of `kinds`.
    pub fn fill(&mut self, term: CellId, kinds: Kinds) -> Step {
        if self.kinds(term).meets(Kinds::VAR) {
            self.instantiate(&[term], true)?;
        }
        self.narrow(term, kinds)
    }

    /// Binds the variables of the terms in any way, also to each other.
    pub fn havoc(&mut self, terms: &[CellId]) -> Step {
        self.instantiate(terms, false)
    }

    /// Binds the variables of the terms further: with `linear`, to new linear terms.
    pub fn instantiate(&mut self, terms: &[CellId], linear: bool) -> Step {
        let all = self.side_of_all(terms)?;
        if all.vars().is_empty() {
            return Ok(());
        }
        self.touch(all.vars(), |_| Type::ANY);
        self.product
            .sharing_mut()
            .instantiate(all.vars(), linear, &mut self.meter)?;
        self.close_stored();
        Ok(())
    }

    /// The terms are put in the store, or unified with what is there.
    pub fn havoc_with_store(&mut self, terms: &[CellId]) -> Step {
        let all = self.side_of_all(terms)?;
        self.touch(all.vars(), |_| Type::ANY);
        if !all.vars().is_subset(self.product.sharing().stored()) {
            self.product.sharing_mut().store(all.vars())?;
            self.close_stored();
        }
        Ok(())
    }

    /// Any term that the store may hold.
    pub fn stored_term(&mut self, known: impl Into<Type>) -> Step<CellId> {
        let (id, slot) = self.new_leaf(known.into().closed())?;
        (self.product.sharing_mut()).declare_clique(&D::Set::singleton(slot)?, true)?;
        Ok(id)
    }
}
