//! Unification. Functors are matched on the heap, and what is left goes to the domain.

use sfl_unify::{Side, VarSet};
use smallvec::SmallVec;

use super::{Cell, CellId, Constant, Frame, NO_CELL};
use crate::analysis::budgets::{MAX_SPLIT_ARITY, MAX_SPLITS, UNIFICATION_FUEL};
use crate::analysis::domain::{Kinds, SharingDomain, Type, Types};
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
        if self.env.settings.flat {
            return self.unify_flat(open);
        }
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
    pub(super) fn simplify(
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
                let (known, value) = (self.type_of(left), self.type_of(right));
                ensure(known.may_unify(value))?;
                self.require_bindable(left, self.sure_kinds(left, right))?;
                // Below its top, a variable is bound to a part of the value.
                let is_at_top = known.has_ground_arguments() || value.kinds().within(Kinds::ATOMIC);
                self.bind_to_ground(&[left], if is_at_top { value } else { Type::GROUND })?;
                self.set(left, Cell::Ref(right));
                self.refine(right, known.closed())?;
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
            (Cell::Ground(known), Cell::Struct { .. }) => {
                self.meet_ground(left, right)?;
                self.make_ground(&[right])?;
                self.refine(right, known)?;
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

    /// The kinds with which `term` is surely the constant `value`.
    pub(super) fn sure_kinds(&self, term: CellId, value: CellId) -> Kinds {
        let atom = match self.cell(value) {
            Cell::Struct { .. } => return Kinds::NONE,
            _ if self.kinds(value) == Kinds::NIL => return Kinds::NIL,
            Cell::Const(Constant::Atom(name)) => Some(name),
            Cell::Ground(known) => known.sole_atom(),
            _ => None,
        };
        match (atom, self.cell(term)) {
            (Some(name), Cell::Ground(known) | Cell::Leaf { known, .. })
                if known.atoms() == Some(&[name]) =>
            {
                Kinds::ATOM
            }
            _ => Kinds::NONE,
        }
    }

    /// The kinds with which `term` surely has this functor.
    pub(super) fn kinds_with_functor(&self, term: CellId, name: Atom, arity: usize) -> Kinds {
        let is_only = || (self.type_of(term).records()).is_some_and(|all| all.eq([(name, arity)]));
        match self.kinds_of_functor(name, arity) {
            Kinds::RECORD if !is_only() => Kinds::NONE,
            kinds => kinds,
        }
    }

    /// Equates two terms, of which the first is ground. A second that is not is only compared.
    pub(super) fn meet_ground(&mut self, left: CellId, right: CellId) -> Step {
        let (left, right) = self.in_order(left, right);
        ensure(self.kinds(left).meets(self.kinds(right)))?;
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
            (Cell::Ground(known), other) => {
                self.require(left, self.sure_kinds(left, right));
                if let Cell::Const(_) = other {
                    self.refine(right, known)?;
                    self.set(left, other);
                } else {
                    self.refine(left, self.type_of(right).closed())?;
                    if self.is_ground(right) {
                        self.refine(right, known)?;
                    }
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
        self.bind_to_ground(terms, Type::GROUND)
    }

    /// Binds each variable in the terms to a ground term of type `value`.
    fn bind_to_ground(&mut self, terms: &[CellId], value: Type) -> Step {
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
        self.touch(&slots, |_| value);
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
            let (mut other, has_fresh) = self.slots_in(&[term])?;
            if !other.is_empty() {
                let own = D::Set::singleton(self.slot_of(leaf)?)?;
                // A variable without a slot is ground only if the leaf is.
                if has_fresh {
                    other.union_with(&own);
                }
                equations.push((own, other));
            }
        }
        if equations.is_empty() {
            return Ok(false);
        }
        let ground = self.product.ground_after(equations, &mut self.meter)?;
        if ground.is_empty() {
            return Ok(false);
        }
        self.guard.may_fail();
        self.touch(&ground, |_| Type::GROUND);
        self.product.prune_early(&ground, &mut self.meter)?;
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
        let is_plain = is_free && !self.may_share(&[leaf], &[term])?;
        if !is_plain {
            self.guard.may_fail();
        }
        self.require_bindable(leaf, Kinds::NONE)?;
        let side = self.side(term)?;
        let slot = self.slot_of(leaf)?;
        let own = D::Set::singleton(slot)?;
        let value = |frame: &Self| match is_plain || is_free && frame.is_free(term) {
            true => frame.type_of(term),
            false => Type::ANY,
        };
        let known = self.type_of(if is_cyclic { term } else { leaf }).closed();
        self.touch(&if is_free { own } else { own.union(side.vars()) }, value);
        self.count_equation(&Side::variable(slot)?, &side);
        self.product.bind(slot, &side, &mut self.meter)?;
        if !is_cyclic {
            self.owners[slot] = NO_CELL;
            self.set(leaf, Cell::Ref(term));
        }
        self.settle()?;
        self.assume_type(leaf, known)
    }

    /// Notes an equation that is about to reach the operator.
    pub(super) fn count_equation(&self, s: &Side<D::Set>, t: &Side<D::Set>) {
        let closures = self
            .product
            .sharing()
            .closures_needed(s, t, self.env.settings.operator);
        self.env.count_equation(closures);
    }

    /// Unifies a leaf or a ground cell with a compound term of new variables, and gives that term.
    pub(super) fn open_leaf(&mut self, id: CellId, name: Atom, arity: usize) -> Step<CellId> {
        let known = self.type_of(id);
        let bound = !known.kinds().meets(Kinds::VAR);
        let stated = known.arguments(name, arity);
        ensure(!bound || stated.is_some())?;
        self.require_bindable(id, self.kinds_with_functor(id, name, arity))?;
        let new_variables = || smallvec::smallvec![Type::VAR; arity];
        let types: Types = match stated {
            Some(types) if bound => types,
            Some(types) => types.into_iter().map(|own| own.join(Type::VAR)).collect(),
            None => {
                self.refine(id, Type::VAR)?;
                new_variables()
            }
        };
        ensure(!types.contains(&Type::NONE))?;
        if bound && types.iter().all(|own| own.is_ground()) {
            self.refine(id, Type::compound(name, &types))?;
        }
        let args = self.cells.len() as CellId;
        self.cells.extend(types.iter().copied().map(Cell::Ground));
        let opened = Cell::Struct {
            name,
            arity: u16::try_from(arity).map_err(|_| Stop::Overflow)?,
            args,
        };
        // A ground cell stays one: functors would multiply the variants of what it is passed to.
        let Cell::Leaf { slot, watchers, .. } = self.cells[id as usize] else {
            return Ok(self.push(opened));
        };
        if !bound {
            let value = |_: &Self| Type::compound(name, &new_variables());
            self.touch(&D::Set::singleton(slot.into())?, value);
        }
        let (mut parts, mut free) = (D::Set::default(), D::Set::default());
        for (own, part) in types
            .into_iter()
            .zip(args..)
            .filter(|(own, _)| !own.is_ground())
        {
            let part = self.claim_slot(part, own, watchers)?;
            parts.insert(part)?;
            if own == Type::VAR {
                free.insert(part)?;
            }
        }
        (self.product).split(slot.into(), &parts, bound, &mut self.meter)?;
        for part in free.iter() {
            self.product.sharing_mut().assume_free(part)?;
        }
        self.owners[usize::from(slot)] = NO_CELL;
        self.set(id, opened);
        self.settle()?;
        Ok(id)
    }
}
