//! Reading terms off the heap.

use sfl_unify::{Side, VarSet};

use super::{Cell, CellId, Cells, Constant, Frame};
use crate::analysis::domain::{Kinds, Modes, Precision, SharingDomain, Type};
use crate::analysis::step::Step;
use crate::syntax::Atom;

/// Terms share cells, so a walk of more compound terms than this starts to mark them.
const UNMARKED_VISITS: usize = 64;

impl<D: SharingDomain> Frame<'_, D> {
    /// Shows `visit` each cell of the terms, and at least twice if it occurs more than once.
    #[inline]
    pub fn walk(&self, roots: &[CellId], mut visit: impl FnMut(CellId, Cell)) {
        for (at, &root) in roots.iter().enumerate() {
            match self.resolve(root) {
                (_, Cell::Struct { .. }) => return self.walk_deep(&roots[at..], &mut visit),
                (id, cell) => visit(id, cell),
            }
        }
    }

    fn walk_deep(&self, roots: &[CellId], visit: &mut impl FnMut(CellId, Cell)) {
        // The rest of the arguments of each compound term above the present ones.
        let mut above = smallvec::SmallVec::<[std::ops::Range<CellId>; 8]>::new();
        let mut visits: Vec<u8> = Vec::new();
        let mut compounds = 0;
        for &root in roots {
            let mut present = root..root + 1;
            loop {
                let Some(id) = present.next() else {
                    let Some(rest) = above.pop() else { break };
                    present = rest;
                    continue;
                };
                let (id, cell) = self.resolve(id);
                visit(id, cell);
                let Cell::Struct { arity, args, .. } = cell else {
                    continue;
                };
                compounds += 1;
                if compounds > UNMARKED_VISITS {
                    visits.resize(self.cells.len(), 0);
                    if visits[id as usize] == 2 {
                        continue;
                    }
                    visits[id as usize] += 1;
                }
                let rest = std::mem::replace(&mut present, args..args + CellId::from(arity));
                if !rest.is_empty() {
                    above.push(rest);
                }
            }
        }
    }

    /// The fresh cells and the leaves of the terms, as [`walk`](Self::walk) meets them.
    #[inline]
    pub fn variables(&self, roots: &[CellId]) -> Cells {
        let mut found = Cells::new();
        self.walk(roots, |id, cell| {
            if matches!(cell, Cell::Fresh { .. } | Cell::Leaf { .. }) {
                found.push(id);
            }
        });
        found
    }

    #[inline]
    pub fn is_ground(&self, term: CellId) -> bool {
        match self.cell(term) {
            Cell::Ground(_) | Cell::Const(_) => true,
            Cell::Struct { arity, args, .. } => self.are_ground(args, arity),
            _ => false,
        }
    }

    fn are_ground(&self, first: CellId, count: u16) -> bool {
        let mut compounds = Cells::new();
        for id in first..first + CellId::from(count) {
            match self.cell(id) {
                Cell::Ground(_) | Cell::Const(_) => {}
                Cell::Struct { .. } => compounds.push(id),
                _ => return false,
            }
        }
        compounds.is_empty() || self.variables(&compounds).is_empty()
    }

    pub fn is_free(&self, term: CellId) -> bool {
        match self.cell(term) {
            Cell::Fresh { .. } => true,
            Cell::Leaf { slot, .. } => self.product.sharing().is_free(slot.into()),
            _ => false,
        }
    }

    /// Whether the term is free, or was on one of the branches that lead here.
    pub fn may_be_left_free(&self, term: CellId) -> bool {
        self.is_free(term) || self.was_free(term)
    }

    /// The checks' mark on a leaf.
    pub(super) fn was_free(&self, term: CellId) -> bool {
        matches!(self.cell(term), Cell::Leaf { was_free: true, .. })
    }

    pub fn is_linear(&mut self, term: CellId) -> Step<bool> {
        let side = self.side(term)?;
        Ok(self.product.sharing().is_linear(&side))
    }

    /// What the term may be, now or later.
    pub fn kinds(&self, term: CellId) -> Kinds {
        self.present_kinds(term).closed()
    }

    /// What the term may be now.
    pub fn present_kinds(&self, term: CellId) -> Kinds {
        match self.cell(term) {
            Cell::Ref(_) | Cell::Fresh { .. } => Kinds::VAR,
            Cell::Leaf { slot, .. } if self.product.sharing().is_free(slot.into()) => Kinds::VAR,
            Cell::Leaf { known, .. } | Cell::Ground(known) => known.kinds(),
            Cell::Const(Constant::Number(text)) => Kinds::of_number(&text),
            Cell::Const(Constant::Atom(name)) if name == self.env.names.nil => Kinds::NIL,
            Cell::Const(_) => Kinds::ATOM,
            Cell::Struct { name, arity: 2, .. } if name == self.env.names.cons => {
                self.present_kinds(self.list_end(term)).as_tail()
            }
            Cell::Struct { .. } => Kinds::RECORD,
        }
    }

    /// What a term with this functor may be.
    pub(super) fn kinds_of_functor(&self, name: Atom, arity: usize) -> Kinds {
        if arity == 2 && name == self.env.names.cons {
            Kinds::CONS
        } else {
            Kinds::RECORD
        }
    }

    /// The first of the two arguments of a term that is known to be `name/2`.
    pub fn pair(&self, term: CellId, name: Atom) -> Option<CellId> {
        match self.cell(term) {
            Cell::Struct {
                name: own,
                arity: 2,
                args,
            } if own == name => Some(args),
            _ => None,
        }
    }

    /// For a `Module:Goal` that was made for a meta-argument, the name of the goal, or `:`.
    pub fn closure_name(&self, term: CellId) -> Option<Atom> {
        let colon = self.env.names.colon;
        let module = self.pair(term, colon)?;
        let is_made = matches!(
            self.cell(module),
            Cell::Const(Constant::Module(_) | Constant::Outside)
        );
        is_made.then(|| self.functor(module + 1).map_or(colon, |(name, _)| name))
    }

    /// What follows the list cells that are known.
    pub fn list_end(&self, mut list: CellId) -> CellId {
        while let Some(head) = self.pair(list, self.env.names.cons) {
            list = head + 1;
        }
        list
    }

    /// The elements of a list whose length is known.
    pub fn elements(&self, mut list: CellId) -> Option<Cells> {
        let mut elements = Cells::new();
        while let Some(head) = self.pair(list, self.env.names.cons) {
            elements.push(head);
            list = head + 1;
        }
        (self.kinds(list) == Kinds::NIL).then_some(elements)
    }

    /// The name and the arguments of an atom or a compound term.
    pub fn functor(&self, term: CellId) -> Option<(Atom, std::ops::Range<CellId>)> {
        match self.cell(term) {
            Cell::Struct { name, arity, args } => Some((name, args..args + CellId::from(arity))),
            Cell::Const(constant) => Some((self.atom_of(constant)?, 0..0)),
            Cell::Ground(known) => Some((known.sole_atom()?, 0..0)),
            _ => None,
        }
    }

    pub(super) fn atom_of(&self, constant: Constant) -> Option<Atom> {
        match constant {
            Constant::Atom(name) => Some(name),
            Constant::Module(module) => Some(self.env.module(module).name),
            Constant::Number(_) | Constant::Outside => None,
        }
    }

    /// The value of a term that is known to be a small natural number.
    pub fn count(&self, term: CellId) -> Option<u16> {
        match self.cell(term) {
            Cell::Const(Constant::Number(text)) => text.parse().ok(),
            _ => None,
        }
    }

    /// The term as the domain sees it. Its fresh cells become leaves.
    #[inline]
    pub(super) fn side(&mut self, term: CellId) -> Step<Side<D::Set>> {
        match self.resolve(term) {
            (id, Cell::Fresh { .. } | Cell::Leaf { .. }) => Ok(Side::variable(self.slot_of(id)?)?),
            (_, Cell::Struct { .. }) => self.side_of_all(&[term]),
            _ => Ok(Side::compound(D::Set::default(), D::Set::default())),
        }
    }

    /// The side of a compound term with these arguments.
    pub(super) fn side_of_all(&mut self, terms: &[CellId]) -> Step<Side<D::Set>> {
        let (mut vars, mut repeated) = (D::Set::default(), D::Set::default());
        for id in self.variables(terms) {
            let slot = self.slot_of(id)?;
            if vars.contains(slot) {
                repeated.insert(slot)?;
            }
            vars.insert(slot)?;
        }
        Ok(Side::compound(vars, repeated))
    }

    /// The slots in the terms, and whether they hold a fresh cell too.
    pub(super) fn slots_in(&self, terms: &[CellId]) -> Step<(D::Set, bool)> {
        let (mut slots, mut has_fresh) = (D::Set::default(), false);
        for id in self.variables(terms) {
            match self.cells[id as usize] {
                Cell::Leaf { slot, .. } => slots.insert(slot.into())?,
                _ => has_fresh = true,
            }
        }
        Ok((slots, has_fresh))
    }

    pub fn may_share(&self, left: &[CellId], right: &[CellId]) -> Step<bool> {
        let sharers = self.product.sharing().sharers(&self.slots_in(left)?.0);
        let (slots, has_fresh) = self.slots_in(right)?;
        if sharers.intersects(&slots) || !has_fresh {
            return Ok(sharers.intersects(&slots));
        }
        let mut own = self.variables(left);
        own.sort_unstable();
        Ok((self.variables(right).iter()).any(|id| own.binary_search(id).is_ok()))
    }

    /// Whether a goal may be delayed on a variable of the terms, or a global variable hold one.
    pub fn is_in_store(&self, terms: &[CellId]) -> Step<bool> {
        let stored = self.product.sharing().stored();
        Ok(!stored.is_empty() && stored.intersects(&self.slots_in(terms)?.0))
    }

    /// [`modes`](Self::modes), without changing this frame. Most rows need no domain.
    pub fn modes_apart(&self, terms: &[CellId]) -> Step<Modes> {
        let mut modes = Modes::default();
        for (at, &term) in terms.iter().enumerate() {
            let (id, cell) = self.resolve(term);
            let is_new = || terms[..at].iter().all(|&other| self.resolve(other).0 != id);
            if self.is_ground(id) {
                modes.ground.push(at);
            } else if D::KNOWS_SHARING && matches!(cell, Cell::Fresh { .. }) && is_new() {
                modes.free.push(at);
            } else {
                return self.branch().modes(terms);
            }
        }
        modes.types = self.shown_types(terms);
        modes.linear = (0..terms.len()).collect();
        modes.nonvar.clone_from(&modes.ground);
        modes.sharing = modes.free.iter().map(|&at| vec![at]).collect();
        Ok(modes)
    }

    /// What is known of a row of terms.
    pub fn modes(&mut self, terms: &[CellId]) -> Step<Modes> {
        let types = self.shown_types(terms);
        let sides = terms.iter().map(|&term| self.side(term));
        let sides = sides.collect::<Step<smallvec::SmallVec<[_; 16]>>>()?;
        let mut modes = self.product.modes(&sides, &mut self.meter)?;
        let is_bound = |&at: &usize| !self.kinds(terms[at]).meets(Kinds::VAR);
        modes.nonvar = (0..terms.len()).filter(is_bound).collect();
        modes.types = types;
        Ok(modes)
    }

    fn shown_types(&self, terms: &[CellId]) -> Vec<Type> {
        let types = terms.iter().map(|&term| self.type_of(term));
        types.map(|own| own.widened(Precision::Fine)).collect()
    }
}
