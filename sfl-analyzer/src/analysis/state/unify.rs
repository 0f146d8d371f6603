//! Unification. Functors are matched on the heap, and what is left goes to the domain.

use sfl_unify::VarSet;
use smallvec::SmallVec;

use super::{Cell, CellId, Constant, Frame, NO_CELL};
use crate::analysis::budgets::{MAX_SPLIT_ARITY, MAX_SPLITS, UNIFICATION_FUEL};
use crate::analysis::domain::{Kinds, Requirement, SharingDomain};
use crate::analysis::step::{Step, Stop, ensure};
use crate::syntax::Atom;

pub(super) type Equations = SmallVec<[(CellId, CellId); 8]>;

impl<D: SharingDomain> Frame<'_, D> {
    pub fn unify(&mut self, left: CellId, right: CellId) -> Step {
        if self.env.settings.occurs_check {
            self.look_for_cycle(|_| Ok(smallvec::smallvec![(left, right)]));
        }
        self.unify_all(smallvec::smallvec![(left, right)])
    }

    /// Solves the equations in the order that loses least.
    pub fn unify_all(&mut self, mut open: Equations) -> Step {
        // Each has a leaf on its left, and a leaf or a compound term with variables on its right.
        let mut waiting = Equations::new();
        let (mut fuel, mut splits) = (UNIFICATION_FUEL, MAX_SPLITS);
        let mut pruned = false;
        loop {
            while let Some((left, right)) = open.pop() {
                self.simplify(left, right, &mut open, &mut waiting, &mut fuel)?;
            }
            // A step may have bound a side of an equation that waits.
            waiting.retain(|(left, right)| {
                let waits = matches!(self.cells[*left as usize], Cell::Leaf { .. })
                    && !matches!(self.cells[*right as usize], Cell::Ref(_))
                    && !self.is_ground(*right);
                if !waits {
                    open.push((*left, *right));
                }
                waits
            });
            if !open.is_empty() {
                continue;
            }
            if waiting.is_empty() {
                return Ok(());
            }
            if !std::mem::replace(&mut pruned, true) && self.prune_early(&waiting)? {
                continue;
            }
            let (leaf, term) = waiting.swap_remove(self.best_equation(&waiting)?);
            self.solve(leaf, term, &mut open, &mut splits)?;
        }
    }

    /// The cells of two terms, the one that says less first.
    #[inline]
    pub(super) fn in_order(&self, left: CellId, right: CellId) -> (CellId, CellId) {
        let rank = |cell: Cell| match cell {
            Cell::Ref(_) | Cell::Fresh { watchers: 0 } => 0,
            Cell::Fresh { .. } => 1,
            Cell::Leaf { .. } => 2,
            Cell::Ground(_) => 3,
            Cell::Const(_) => 4,
            Cell::Struct { .. } => 5,
        };
        let (left, right) = (self.resolve(left), self.resolve(right));
        if rank(left.1) <= rank(right.1) {
            (left.0, right.0)
        } else {
            (right.0, left.0)
        }
    }

    /// Takes the steps that lose nothing, and leaves the others `waiting`.
    fn simplify(
        &mut self,
        left: CellId,
        right: CellId,
        open: &mut Equations,
        waiting: &mut Equations,
        fuel: &mut usize,
    ) -> Step {
        let (left, right) = self.in_order(left, right);
        match (self.cells[left as usize], self.cells[right as usize]) {
            _ if left == right => {}
            (Cell::Fresh { .. }, Cell::Struct { .. })
                if self.variables(&[right]).contains(&left) =>
            {
                self.slot_of(left)?;
                waiting.push((left, right));
            }
            (Cell::Fresh { watchers }, _) => {
                self.touched |= watchers;
                self.set(left, Cell::Ref(right));
            }
            (Cell::Leaf { .. }, _) if !self.is_ground(right) => {
                ensure(self.kinds(left).meets(self.kinds(right)))?;
                waiting.push((left, right));
            }
            (Cell::Leaf { .. }, _) => {
                let kinds = self.kinds(right);
                ensure(self.kinds(left).meets(kinds))?;
                self.require_bindable(left, self.sole_kind(right))?;
                self.make_ground(&[left])?;
                let known = self.kinds(left);
                self.set(left, Cell::Ref(right));
                self.narrow(right, known)?;
            }
            (Cell::Struct { .. }, _) if *fuel == 0 => {
                self.guard.may_fail();
                self.meter.widen();
                self.havoc(&[left, right])?;
            }
            (Cell::Struct { .. }, _) => {
                *fuel -= 1;
                open.extend(self.argument_pairs(left, right)?);
            }
            (Cell::Ground(_), Cell::Struct { .. }) => {
                self.meet_ground(left, right)?;
                self.make_ground(&[right])?;
            }
            _ => self.meet_ground(left, right)?,
        }
        Ok(())
    }

    /// The pairs of arguments of two compound terms, last first. Fails on a clash.
    pub(super) fn argument_pairs(
        &self,
        left: CellId,
        right: CellId,
    ) -> Step<impl Iterator<Item = (CellId, CellId)> + use<D>> {
        match (self.functor(left), self.functor(right)) {
            (Some((name, left)), Some((other, right)))
                if name == other && left.len() == right.len() =>
            {
                Ok(left.zip(right).rev())
            }
            _ => Err(Stop::Fail),
        }
    }

    /// The kind of which the term is the only member, if it is.
    pub(super) fn sole_kind(&self, term: CellId) -> Kinds {
        match self.cell(term) {
            Cell::Struct { .. } => Kinds::NONE,
            _ if self.kinds(term) == Kinds::NIL => Kinds::NIL,
            _ => Kinds::NONE,
        }
    }

    /// Equates the tops of two terms, of which the first is ground.
    pub(super) fn meet_ground(&mut self, left: CellId, right: CellId) -> Step {
        let (left, right) = self.in_order(left, right);
        let kinds = self.kinds(left) & self.kinds(right);
        ensure(kinds != Kinds::NONE)?;
        match (self.cells[left as usize], self.cells[right as usize]) {
            _ if left == right => {}
            (Cell::Const(own), Cell::Const(other)) => {
                if own == Constant::Outside || other == Constant::Outside {
                    self.guard.may_fail();
                } else if own != other {
                    let name = self.atom_of(own);
                    ensure(name.is_some() && name == self.atom_of(other))?;
                }
            }
            (Cell::Ground(_), other) => {
                self.require(left, self.sole_kind(right));
                match other {
                    Cell::Const(_) => self.set(left, other),
                    Cell::Ground(_) => {
                        self.set(left, Cell::Ground(kinds));
                        self.set(right, Cell::Ground(kinds));
                    }
                    _ => self.set(left, Cell::Ground(kinds)),
                }
            }
            _ => self.guard.may_fail(),
        }
        Ok(())
    }

    /// Notes that binding the leaf surely succeeds if it is a plain variable or has one of `kinds`.
    fn require_bindable(&mut self, leaf: CellId, kinds: Kinds) -> Step {
        if self.is_in_store(&[leaf])? {
            self.guard.may_fail();
        }
        self.require(leaf, kinds | Kinds::VAR);
        Ok(())
    }

    /// Unifies each term with a ground one.
    pub fn make_ground(&mut self, terms: &[CellId]) -> Step {
        let mut slots = D::Set::default();
        for id in self.variables(terms) {
            match self.cells[id as usize] {
                Cell::Leaf { slot, .. } => slots.insert(slot.into())?,
                Cell::Fresh { watchers } => {
                    self.touched |= watchers;
                    self.set(id, Cell::GROUND);
                }
                _ => {}
            }
        }
        if slots.is_empty() {
            return Ok(());
        }
        self.touch(&slots);
        self.product.make_ground(&slots)?;
        self.settle()
    }

    /// Early pruning over all that waits. Says whether it made something ground.
    fn prune_early(&mut self, waiting: &Equations) -> Step<bool> {
        if !self.product.may_prune(&self.meter) {
            return Ok(false);
        }
        let mut equations = SmallVec::<[_; 8]>::new();
        for &(leaf, term) in waiting {
            let (other, has_more) = self.slots_in(&[term])?;
            if !other.is_empty() {
                equations.push(Requirement {
                    slot: self.slot_of(leaf)?,
                    other,
                    has_more,
                });
            }
        }
        if equations.is_empty() {
            return Ok(false);
        }
        let ground = self.product.ground_after(&equations, &mut self.meter)?;
        if ground.is_empty() {
            return Ok(false);
        }
        self.guard.may_fail();
        self.touch(&ground);
        self.product.prune(&ground, &mut self.meter)?;
        self.settle()?;
        Ok(true)
    }

    /// An equation with a free side comes first, then one whose leaf is linear.
    fn best_equation(&mut self, waiting: &Equations) -> Step<usize> {
        let has_free_side = |&(leaf, term): &_| self.is_free(leaf) || self.is_free(term);
        if waiting.len() == 1 {
            return Ok(0);
        }
        if let Some(at) = waiting.iter().position(has_free_side) {
            return Ok(at);
        }
        for (at, &(leaf, _)) in waiting.iter().enumerate() {
            if self.is_linear(leaf)? {
                return Ok(at);
            }
        }
        Ok(0)
    }

    /// Solves an equation that has waited, or splits it into `open` ones.
    fn solve(
        &mut self,
        mut leaf: CellId,
        mut term: CellId,
        open: &mut Equations,
        splits: &mut usize,
    ) -> Step {
        if !self.is_free(leaf) && self.is_free(term) {
            std::mem::swap(&mut leaf, &mut term);
        }
        let is_free = self.is_free(leaf);
        let is_cyclic = self.variables(&[term]).contains(&leaf);
        if let Cell::Struct { name, arity, .. } = self.cells[term as usize]
            && usize::from(arity) <= MAX_SPLIT_ARITY
            && *splits > 0
            && !is_free
            && !is_cyclic
        {
            *splits -= 1;
            let opened = self.open_leaf(leaf, name, arity.into())?;
            open.push((opened, term));
            return Ok(());
        }
        // Under an occurs check, even a free variable may fail to unify with what it shares with.
        if !is_free || self.may_share(&[leaf], &[term])? {
            self.guard.may_fail();
        }
        self.require_bindable(leaf, Kinds::NONE)?;
        let side = self.side(term)?;
        let slot = self.slot_of(leaf)?;
        let own = D::Set::singleton(slot)?;
        self.touch(&if is_free { own } else { own.union(side.vars()) });
        self.product.bind(slot, &side, &mut self.meter)?;
        let (known, kinds) = (self.kinds(leaf), self.kinds(term));
        if !is_cyclic {
            self.owners[slot] = NO_CELL;
            self.set(leaf, Cell::Ref(term));
        }
        self.settle()?;
        self.narrow(leaf, if is_cyclic { kinds } else { known })
    }

    /// Unifies a leaf or a ground cell with a compound term of new variables, and gives that term.
    pub(super) fn open_leaf(&mut self, id: CellId, name: Atom, arity: usize) -> Step<CellId> {
        let shape = self.kinds_of_functor(name, arity);
        let kinds = self.kinds(id);
        ensure(kinds.meets(shape))?;
        let is_list = shape == Kinds::CONS;
        self.require_bindable(id, if is_list { shape } else { Kinds::NONE })?;
        let kinds_at = |at: usize| match (is_list, at) {
            (true, 1) => kinds.of_tail(),
            _ => Kinds::ALL,
        };
        let args = self.cells.len() as CellId;
        let parts = (0..arity).map(|at| Cell::Ground(kinds_at(at) & Kinds::NONVAR));
        self.cells.extend(parts);
        let opened = Cell::Struct {
            name,
            arity: u16::try_from(arity).map_err(|_| Stop::Overflow)?,
            args,
        };
        let Cell::Leaf { slot, watchers, .. } = self.cells[id as usize] else {
            // Its functor is not kept: that would only multiply the variants of what it is passed to.
            self.set(id, Cell::Ground(kinds & shape));
            return Ok(self.push(opened));
        };
        let bound = !kinds.meets(Kinds::VAR);
        if !bound {
            self.touch(&D::Set::singleton(slot.into())?);
        }
        let mut parts = D::Set::default();
        for at in 0..arity {
            parts.insert(self.claim_slot(args + at as CellId, kinds_at(at), watchers)?)?;
        }
        self.product
            .split(slot.into(), &parts, bound, &mut self.meter)?;
        self.owners[usize::from(slot)] = NO_CELL;
        self.set(id, opened);
        self.settle()?;
        Ok(id)
    }
}
