//! Changes in place. `setarg/3` reaches every term that holds its target, and in SWI-Prolog also
//! a variable that once stood in the argument, whatever that is bound to since.

use sfl_unify::VarSet;

use super::{Cell, CellId, Cells, Constant, Formals, Frame};
use crate::analysis::domain::Kinds;
use crate::analysis::domain::{ReducedProduct, SharingDomain};
use crate::analysis::effects::Mutation;
use crate::analysis::step::Step;
use crate::syntax::Atom;

/// What is kept of one term.
#[derive(Clone, Copy)]
enum Remains {
    /// The variable that was in this cell, which no compound term holds.
    Fresh(CellId),
    Ground,
    Anything,
    /// `Module:Goal`, of which the arguments may be anything.
    Closure(Constant, Atom, Option<u16>),
}

impl<D: SharingDomain> Frame<'_, D> {
    /// How terms have been changed in place since the call.
    pub fn mutation(&self) -> Mutation {
        self.mutation
    }

    /// Forgets all that a change in place could make untrue. `held` are moved along, and the
    /// cells in `grounded` are known to be ground afterwards.
    pub fn mutate(&mut self, mutation: Mutation, held: &mut [CellId], grounded: &[CellId]) -> Step {
        if mutation == Mutation::None {
            return Ok(());
        }
        // What is written may come from the store, and what is there may be written anywhere.
        let is_stored = mutation == Mutation::Any || !self.product.sharing.stored().is_empty();
        let mut terms = Cells::from_slice(held);
        terms.extend(self.roots());
        let is_compound = |&term: &CellId| matches!(self.cell(term), Cell::Struct { .. });
        let compounds: Cells = terms.iter().copied().filter(is_compound).collect();
        let mut enclosed = self.variables(&compounds);
        enclosed.sort_unstable();
        let remains: Vec<Remains> = (terms.iter().map(|&term| self.resolve(term)))
            .map(|(id, cell)| match cell {
                _ if grounded.contains(&id) => Remains::Ground,
                Cell::Fresh { .. } if enclosed.binary_search(&id).is_err() => Remains::Fresh(id),
                _ => match (self.closure_of(id), mutation, self.is_ground(id)) {
                    (Some(closure), ..) => closure,
                    (None, Mutation::Ground, true) => Remains::Ground,
                    _ => Remains::Anything,
                },
            })
            .collect();

        self.cells.clear();
        self.owners.clear();
        self.product = ReducedProduct::default();
        let count = remains.iter().map(|remains| match *remains {
            Remains::Anything => 1,
            Remains::Closure(_, _, arity) => arity.map_or(0, usize::from),
            _ => 0,
        });
        let mut unknown =
            self.any_terms(std::iter::repeat_n(Kinds::ALL, count.sum()), is_stored)?;
        let mut take = |count: u16| Cells::from_iter(unknown.drain(..usize::from(count)));
        let mut fresh = rustc_hash::FxHashMap::default();
        for (term, remains) in terms.iter_mut().zip(remains) {
            *term = match remains {
                Remains::Fresh(id) => *fresh.entry(id).or_insert_with(|| self.push(Cell::FRESH)),
                Remains::Ground => self.push(Cell::GROUND),
                Remains::Anything => take(1)[0],
                Remains::Closure(module, name, arity) => {
                    let goal = match arity {
                        Some(arity) => self.compound(name, &take(arity))?,
                        None => self.atom(name),
                    };
                    self.qualified(module, goal)?
                }
            };
        }
        let (moved, roots) = terms.split_at(held.len());
        held.copy_from_slice(moved);
        self.set_roots(roots);
        self.touched = Formals::MAX;
        self.mutation = self.mutation.max(mutation);
        self.guard.note_move();
        Ok(())
    }

    /// The system made this `Module:Goal` for a meta-argument, so no variable stood in it.
    fn closure_of(&self, term: CellId) -> Option<Remains> {
        let module = self.pair(term, self.env.names.colon)?;
        let Cell::Const(constant @ Constant::Module(_)) = self.cell(module) else {
            return None;
        };
        match self.cell(module + 1) {
            Cell::Struct { name, arity, .. } => Some(Remains::Closure(constant, name, Some(arity))),
            Cell::Const(Constant::Atom(name)) => Some(Remains::Closure(constant, name, None)),
            _ => None,
        }
    }
}
