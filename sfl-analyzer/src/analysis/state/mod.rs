//! The abstract state of one clause, a [`Frame`]: a heap of terms whose leaves a domain describes.
//!
//! A call [`TermPattern`] and the clause's source terms go in, and a [`Success`] comes out. Functors,
//! ground terms and variables that are free and unaliased live in the heap alone. So most
//! unifications are settled by following cells, and the [`SharingDomain`] sees few variables.
//!
//! A clause meets the files in this order: `pattern` loads the call, `build` puts source terms on
//! the heap, `unify` and `terms` bind them, `inspect` tests them, `join` merges branches, and
//! `returning` cuts out the success and applies it to the caller. `walk` only reads, and
//! `typing` keeps the types of the leaves true throughout. `flat` stands in for `unify` in the
//! paper's own setting.

mod build;
mod cycles;
mod flat;
mod groundness;
mod guard;
mod heap;
mod inspect;
mod join;
mod mutation;
mod pattern;
mod returning;
mod terms;
mod typing;
mod unify;
mod walk;

pub(crate) use guard::{Guard, NonFailure};
pub(crate) use mutation::ChangingFormals;
pub(crate) use pattern::{Detail, PatternTypes, TermPattern};
pub(crate) use returning::Success;
use sfl_unify::{Kind, VarSet};
use smallvec::SmallVec;

use self::heap::Heap;
use crate::analysis::budgets::MAX_SLOTS;
use crate::analysis::domain::{Meter, ReducedProduct, SharingDomain, Type};
use crate::analysis::environment::Environment;
use crate::analysis::step::{Step, Stop, ensure};
use crate::program::ModuleId;
use crate::syntax::Atom;

pub(crate) type CellId = u32;
pub(crate) type Cells = SmallVec<[CellId; 16]>;

/// Marks a variable that has not been met, and a slot that is not in use.
const NO_CELL: CellId = CellId::MAX;

/// A set of formals, the variable parts of the call, with a bit for each of the first 32.
type Formals = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Constant {
    Atom(Atom),
    Number(Atom),
    /// The name of this module. Names alone would mix up the `user` modules of two programs.
    Module(ModuleId),
    /// The name of the module of a caller outside the project.
    Outside,
}

/// `watchers` are the formals that hold this cell: binding a variable in it binds them too.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Cell {
    Ref(CellId),
    /// A free variable that is in no leaf.
    Fresh {
        watchers: Formals,
    },
    /// A term that the domain describes. It is not known to be ground.
    Leaf {
        slot: u16,
        known: Type,
        watchers: Formals,
        /// It was unbound on one of the branches that were joined, and nothing has bound it since.
        /// Only the checks read this.
        was_free: bool,
    },
    Ground(Type),
    Const(Constant),
    /// The arguments are the cells from `args` on. No cycle goes through them: a cyclic term is
    /// a leaf.
    Struct {
        name: Atom,
        arity: u16,
        args: CellId,
    },
}

impl Cell {
    pub const FRESH: Self = Self::Fresh { watchers: 0 };
    pub const GROUND: Self = Self::Ground(Type::GROUND);
}

#[derive(Clone, Debug)]
pub(crate) struct Frame<'r, D: SharingDomain> {
    env: &'r Environment<'r>,
    cells: Heap,
    /// The cell of each slot.
    owners: Cells,
    product: ReducedProduct<D>,
    /// The cell of each variable of the clause.
    vars: Cells,
    /// The variables that have been met and may still be used.
    live: SmallVec<[u32; 16]>,
    /// The variable parts of the call. What they have become is the success.
    formals: Cells,
    /// The formals in which a variable may have been bound.
    touched: Formals,
    pub guard: Guard,
    pub meter: Meter,
    /// With the occurs check: a unification of the present goal may build a cyclic term.
    pub may_cycle: bool,
    /// Variables are not told apart: each term that has one is a leaf in the store.
    pub coarse: bool,
}

impl<'r, D: SharingDomain> Frame<'r, D> {
    pub fn new(env: &'r Environment<'r>) -> Self {
        Self {
            env,
            cells: Heap::default(),
            owners: Cells::new(),
            product: ReducedProduct::default(),
            vars: Cells::new(),
            live: SmallVec::new(),
            formals: Cells::new(),
            touched: 0,
            guard: Guard::default(),
            meter: Meter::new(env.settings),
            may_cycle: false,
            coarse: false,
        }
    }

    /// A copy to run a branch on.
    pub fn branch(&self) -> Self {
        Self {
            cells: self.cells.clone(),
            owners: Cells::from_slice(&self.owners),
            product: self.product.clone(),
            vars: Cells::from_slice(&self.vars),
            live: SmallVec::from_slice(&self.live),
            formals: Cells::from_slice(&self.formals),
            guard: self.guard.clone(),
            ..*self
        }
    }

    pub fn push(&mut self, cell: Cell) -> CellId {
        self.cells.push(cell);
        self.cells.len() as CellId - 1
    }

    /// The cell that `id` leads to, and what it holds.
    #[inline]
    pub fn resolve(&self, mut id: CellId) -> (CellId, Cell) {
        loop {
            match self.cells[id as usize] {
                Cell::Ref(next) => id = next,
                cell => return (id, cell),
            }
        }
    }

    #[inline]
    pub fn cell(&self, id: CellId) -> Cell {
        self.resolve(id).1
    }

    fn set(&mut self, id: CellId, cell: Cell) {
        self.cells[id as usize] = cell;
    }

    pub fn compound(&mut self, name: Atom, args: &[CellId]) -> Step<CellId> {
        let arity = u16::try_from(args.len()).map_err(|_| Stop::Overflow)?;
        let first = self.cells.len() as CellId;
        self.cells.extend(args.iter().map(|&arg| Cell::Ref(arg)));
        Ok(self.push(Cell::Struct {
            name,
            arity,
            args: first,
        }))
    }

    /// Makes `id` a leaf with a slot that the caller must declare.
    fn claim_slot(&mut self, id: CellId, known: Type, watchers: Formals) -> Step<usize> {
        let slot = self.owners.iter().position(|&owner| owner == NO_CELL);
        let slot = slot.unwrap_or(self.owners.len());
        if slot >= MAX_SLOTS {
            return Err(Stop::Overflow);
        }
        if slot == self.owners.len() {
            D::Set::singleton(slot)?;
            self.owners.push(id);
        }
        self.owners[slot] = id;
        let leaf = Cell::Leaf {
            slot: slot as u16,
            known,
            watchers,
            was_free: false,
        };
        self.set(id, leaf);
        Ok(slot)
    }

    /// A new cell and its slot, which the caller must declare.
    fn new_leaf(&mut self, known: Type) -> Step<(CellId, usize)> {
        let id = self.push(Cell::FRESH);
        Ok((id, self.claim_slot(id, known, 0)?))
    }

    /// The slot of a variable cell. A fresh one is given a slot.
    fn slot_of(&mut self, id: CellId) -> Step<usize> {
        match self.cells[id as usize] {
            Cell::Leaf { slot, .. } => Ok(slot.into()),
            Cell::Fresh { watchers } => {
                let slot = self.claim_slot(id, Type::ANY, watchers)?;
                self.product.declare(slot, Kind::Free)?;
                Ok(slot)
            }
            cell => unreachable!("{cell:?} is no variable"),
        }
    }

    /// Ends a step of the domain: leaves that it has made ground give up their slots.
    fn settle(&mut self) -> Step {
        self.close_stored();
        for slot in self.product.take_ground(&mut self.meter)?.iter() {
            let id = std::mem::replace(&mut self.owners[slot], NO_CELL);
            if let Cell::Leaf { known, .. } = self.cells[id as usize] {
                let ground = known.meet(Type::GROUND);
                ensure(!ground.is_empty())?;
                self.set(id, Cell::Ground(ground));
            }
        }
        Ok(())
    }

    /// Notes that `formals` hold every variable of the term.
    fn watch(&mut self, term: CellId, formals: Formals) {
        if formals & !self.touched == 0 {
            return;
        }
        for id in self.variables(&[term]) {
            if let Cell::Fresh { watchers } | Cell::Leaf { watchers, .. } =
                &mut self.cells[id as usize]
            {
                *watchers |= formals;
            }
        }
    }

    fn watch_formals(&mut self) {
        for at in 0..self.formals.len().min(Formals::BITS as usize) {
            self.watch(self.formals[at], 1 << at);
        }
    }

    /// Forgets the variables that are not `needed`, and frees the slots that nothing needs.
    pub fn trim(&mut self, needed: impl Fn(u32) -> bool) -> Step {
        self.live.retain(|var| needed(*var));
        if self.product.sharing().is_empty() {
            return Ok(());
        }
        let mut unused = self.product.sharing().slots();
        self.walk(&self.roots(), |_, cell| {
            if let Cell::Leaf { slot, .. } = cell {
                unused.remove(slot.into());
            }
        });
        self.release(&unused)?;
        let loose = self.product.sharing().loose();
        self.release(&loose)
    }

    /// Turns leaves that are free and alone, or out of reach, into fresh cells.
    fn release(&mut self, slots: &D::Set) -> Step {
        if slots.is_empty() {
            return Ok(());
        }
        for slot in slots.iter() {
            let id = std::mem::replace(&mut self.owners[slot], NO_CELL);
            if let Cell::Leaf { watchers, .. } = self.cells[id as usize] {
                self.set(id, Cell::Fresh { watchers });
            }
        }
        self.product.project_out(slots)
    }

    /// The formals and the live variables.
    fn roots(&self) -> Cells {
        let mut roots = Cells::from_slice(&self.formals);
        roots.extend(self.live.iter().map(|&var| self.vars[var as usize]));
        roots
    }

    /// Puts `cells` in place of [`roots`](Self::roots).
    fn set_roots(&mut self, cells: &[CellId]) {
        let (formals, rest) = cells.split_at(self.formals.len());
        self.formals.copy_from_slice(formals);
        for (&var, &cell) in self.live.iter().zip(rest) {
            self.vars[var as usize] = cell;
        }
    }
}
