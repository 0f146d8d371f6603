//! Source terms on the heap.

use super::unify::Equations;
use super::{Cell, CellId, Cells, Constant, Frame, NO_CELL};
use crate::analysis::budgets::{BUILD_BUDGET, MATCH_DEPTH};
use crate::analysis::domain::{Kinds, SharingDomain, Type};
use crate::analysis::step::{Step, Stop, ensure};
use crate::syntax::{Kind, Term};

impl<D: SharingDomain> Frame<'_, D> {
    /// Makes room for the variables of a clause.
    pub fn begin_clause(&mut self, variables: usize) {
        self.vars.resize(variables, NO_CELL);
    }

    /// Names a term as a new variable that comes after those of the clause.
    pub fn add_variable(&mut self, term: CellId) -> u32 {
        self.vars.push(term);
        let var = self.vars.len() as u32 - 1;
        self.live.push(var);
        var
    }

    pub fn variable_count(&self) -> u32 {
        self.vars.len() as u32
    }

    /// Forgets the variables from `first` on.
    pub fn remove_variables(&mut self, first: u32) {
        self.vars.truncate(first as usize);
        self.live.retain(|var| *var < first);
    }

    /// The cell of a variable of the clause.
    pub fn variable(&mut self, var: u32) -> Step<CellId> {
        if self.vars[var as usize] == NO_CELL {
            if self.coarse {
                return self.stored_term(Kinds::ALL);
            }
            let cell = self.push(Cell::FRESH);
            self.meet_variable(var, cell);
        }
        Ok(self.vars[var as usize])
    }

    /// The cell of a variable of the clause that is in use.
    pub fn met_variable(&self, var: u32) -> Option<CellId> {
        self.live.contains(&var).then(|| self.vars[var as usize])
    }

    fn meet_variable(&mut self, var: u32, cell: CellId) {
        self.vars[var as usize] = cell;
        self.live.push(var);
    }

    #[inline]
    pub fn build(&mut self, term: Term) -> Step<CellId> {
        if let Kind::Var(var) = term.kind() {
            return self.variable(var);
        }
        let cell = self.build_cell(term, &mut { BUILD_BUDGET })?;
        Ok(self.push(cell))
    }

    pub fn build_arguments(&mut self, term: Term) -> Step<Cells> {
        let mut args = Cells::new();
        for arg in term.args() {
            args.push(self.build(arg)?);
        }
        Ok(args)
    }

    fn build_cell(&mut self, term: Term, budget: &mut usize) -> Step<Cell> {
        let name = match term.kind() {
            Kind::Var(var) => return Ok(Cell::Ref(self.variable(var)?)),
            Kind::Compound(name) => name,
            _ => return Ok(self.atomic_cell(term)),
        };
        let arity = term.arity();
        let is_list = self.kinds_of_functor(name, arity) == Kinds::CONS;
        let fits = arity < *budget;
        // A ground list of more than one element is data that no clause is picked by.
        if term.is_ground() && (!fits || is_list && term.arg(1).arity() > 0) {
            return Ok(Cell::Ground(Type::of_term(term)));
        }
        if !term.is_ground() && self.coarse {
            return Ok(Cell::Ref(self.stored_term(Type::of_term(term))?));
        }
        if !fits {
            return Ok(Cell::Ref(self.build_leaf(term)?));
        }
        *budget -= arity + 1;
        let args = self.cells.len();
        self.cells.resize(args + arity, Cell::GROUND);
        for (at, arg) in term.args().enumerate() {
            self.cells[args + at] = self.build_cell(arg, budget)?;
        }
        Ok(Cell::Struct {
            name,
            arity: arity as u16,
            args: args as CellId,
        })
    }

    #[inline]
    fn atomic_cell(&self, term: Term) -> Cell {
        let span = term.span();
        match term.kind() {
            // `'[]'` is `[]` in some dialects only.
            Kind::Atom(name) if name == self.env.names.nil && span.end - span.start == 4 => {
                Cell::Ground(Type::of_term(term))
            }
            Kind::Atom(name) => Cell::Const(Constant::Atom(name)),
            Kind::Number(text) => Cell::Const(Constant::Number(text)),
            _ => Cell::Ground(Type::of_term(term)),
        }
    }

    /// A leaf with the variables of a compound term.
    fn build_leaf(&mut self, term: Term) -> Step<CellId> {
        let mut variables = Cells::new();
        for part in term.subterms() {
            if let Kind::Var(var) = part.kind() {
                variables.push(self.variable(var)?);
            }
        }
        self.alike(&variables, Type::of_term(term))
    }

    /// Whether a head surely fails against these arguments, by the tops of the terms alone.
    pub fn clashes(&self, head: Term, args: &[CellId]) -> bool {
        head.args()
            .zip(args)
            .any(|(term, &arg)| match (term.kind(), self.cell(arg)) {
                (Kind::Atom(own), Cell::Const(Constant::Atom(other)))
                | (Kind::Number(own), Cell::Const(Constant::Number(other)))
                | (Kind::Compound(own), Cell::Struct { name: other, .. }) => own != other,
                (Kind::Atom(_) | Kind::Number(_), Cell::Struct { .. })
                | (Kind::Compound(_), Cell::Const(_)) => true,
                (kind, Cell::Ground(known) | Cell::Leaf { known, .. })
                    if !known.kinds().meets(Kinds::VAR) =>
                {
                    match kind {
                        Kind::Atom(own) => own != self.env.names.nil && !known.has_atom(own),
                        Kind::Compound(own) => !known.has_functor(own, term.arity()),
                        _ => false,
                    }
                }
                _ => false,
            })
    }

    /// Unifies each source term with its cell, as one set of equations.
    pub fn unify_terms<'t>(
        &mut self,
        pairs: impl Iterator<Item = (Term<'t>, CellId)> + Clone,
    ) -> Step {
        self.look_for_cycle_in(pairs.clone());
        let mut equations = Equations::new();
        for (term, cell) in pairs {
            self.match_term(term, cell, MATCH_DEPTH, &mut equations)?;
        }
        if equations.is_empty() {
            return Ok(());
        }
        equations.reverse();
        self.unify_all(equations)
    }

    #[inline]
    fn look_for_cycle_in<'t>(&mut self, pairs: impl Iterator<Item = (Term<'t>, CellId)>) {
        if self.env.settings.occurs_check {
            self.look_for_cycle(|copy| {
                (pairs.map(|(term, cell)| Ok((copy.build(term)?, cell)))).collect()
            });
        }
    }

    /// Binds the new variables of `term` to the parts of `cell`, and leaves the rest as equations.
    fn match_term(&mut self, term: Term, cell: CellId, depth: usize, rest: &mut Equations) -> Step {
        match (term.kind(), self.resolve(cell)) {
            (Kind::Var(var), (id, _)) if self.vars[var as usize] == NO_CELL && !self.coarse => {
                self.meet_variable(var, id);
            }
            (Kind::Compound(own), (_, Cell::Struct { name, arity, args })) if depth > 0 => {
                ensure(own == name && term.arity() == usize::from(arity))?;
                for (arg, cell) in term.args().zip(args..) {
                    self.match_term(arg, cell, depth - 1, rest)?;
                }
            }
            (Kind::Compound(name), (id, Cell::Ground(_))) if depth > 0 && !term.is_ground() => {
                let opened = self.open_leaf(id, name, term.arity())?;
                self.match_term(term, opened, depth, rest)?;
            }
            (_, (id, _)) => rest.push((self.build(term)?, id)),
        }
        Ok(())
    }

    /// Matches a head that must subsume the call, and so binds nothing in it.
    pub fn subsume_terms<'t>(&mut self, pairs: impl Iterator<Item = (Term<'t>, CellId)>) -> Step {
        let mut pending: smallvec::SmallVec<[_; 8]> = pairs.collect();
        if self.coarse {
            return self.unify_terms(pending.iter().copied());
        }
        // SWI-Prolog unifies first, and then finds that the call was bound.
        self.look_for_cycle_in(pending.iter().copied());
        pending.reverse();
        while let Some((term, cell)) = pending.pop() {
            match term.kind() {
                Kind::Var(var) if self.vars[var as usize] == NO_CELL => {
                    self.meet_variable(var, cell);
                }
                Kind::Compound(name) if !term.is_ground() => {
                    let shape = self.kinds_of_functor(name, term.arity());
                    if !matches!(self.cell(cell), Cell::Struct { .. }) {
                        self.require(cell, self.kinds_with_functor(cell, name, term.arity()));
                    }
                    self.narrow(cell, shape)?;
                    let opened = match self.resolve(cell) {
                        (id, Cell::Struct { .. }) => id,
                        (id, _) => self.open_leaf(id, name, term.arity())?,
                    };
                    let (own, args) = self.functor(opened).ok_or(Stop::Fail)?;
                    ensure(own == name && args.len() == term.arity())?;
                    pending.extend(term.args().zip(args).rev());
                }
                _ => {
                    let built = self.build(term)?;
                    self.assume_identical(cell, built)?;
                }
            }
        }
        Ok(())
    }
}
