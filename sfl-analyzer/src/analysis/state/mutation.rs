//! Changes in place. `setarg/3` reaches every term that holds its target, and in SWI-Prolog also
//! a variable that once stood in the argument, whatever that is bound to since.
//!
//! A part that can change is *exposed*: it is replaced by a term of which nothing is known that a
//! change could make untrue. So it does not matter when the change comes, or if it is undone.

use smallvec::SmallVec;

use super::{Cell, CellId, Cells, Formals, Frame};
use crate::analysis::budgets::MAX_EXPOSED_DEPTH;
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::effects::{Changeable, Changes, Mutation};
use crate::analysis::step::Step;

/// The formals that can change, by their numbers.
pub(crate) type ChangingFormals<'f> = Vec<(usize, Changes<'f>)>;

impl<D: SharingDomain> Frame<'_, D> {
    /// Exposes each term, in a context that writes `level`.
    pub fn expose<'f>(
        &mut self,
        terms: &mut [CellId],
        changes: impl Iterator<Item = Changes<'f>> + Clone,
        level: Mutation,
    ) -> Step {
        // A variable within a part that changes may be gone from it, or be changed itself.
        let mut held = Cells::new();
        for (&term, changes) in terms.iter().zip(changes.clone()) {
            self.visit_changing(term, changes, level, 0, &mut |part, _| {
                held.extend(
                    (!matches!(self.cell(part), Cell::Fresh { .. })
                        || part != self.resolve(term).0)
                        .then_some(part),
                );
            });
        }
        self.havoc_with_store(&held)?;
        for (term, changes) in terms.iter_mut().zip(changes) {
            *term = self.exposed(*term, changes, level, 0)?;
        }
        Ok(())
    }

    /// Exposes the variables that are in use, and the `formals`.
    pub fn expose_roots<'f>(
        &mut self,
        variable: impl Fn(u32) -> Changes<'f>,
        formals: &ChangingFormals<'f>,
        level: Mutation,
    ) -> Step {
        let mut variables = SmallVec::<[(usize, Changes); 16]>::new();
        for &var in &self.live {
            let own = variable(var);
            if own.written(level) != Mutation::None {
                variables.push((var as usize, own));
            }
        }
        if variables.is_empty() && formals.is_empty() {
            return Ok(());
        }
        let mut terms: Cells = variables.iter().map(|&(var, _)| self.vars[var]).collect();
        terms.extend(formals.iter().map(|&(at, _)| self.formals[at]));
        self.expose(
            &mut terms,
            variables.iter().chain(formals).map(|&(_, own)| own),
            level,
        )?;
        for (&(var, _), &term) in variables.iter().zip(&terms) {
            self.vars[var] = term;
        }
        for (&(at, _), &term) in formals.iter().zip(&terms[variables.len()..]) {
            if std::mem::replace(&mut self.formals[at], term) != term {
                self.touched |= Formals::checked_shl(1, at as u32).unwrap_or(0);
            }
        }
        Ok(())
    }

    /// Of a frame that has just been entered with `args`.
    pub fn changing_formals<'f>(
        &self,
        args: &[CellId],
        changes: impl Iterator<Item = Changes<'f>>,
        level: Mutation,
    ) -> ChangingFormals<'f> {
        let mut found = Vec::new();
        for (&arg, changes) in args.iter().zip(changes) {
            self.visit_changing(arg, changes, level, 0, &mut |part, own| {
                for variable in self.variables(&[part]) {
                    let within = Changes::unclassified(own.reach | Changeable::WHOLE);
                    let at = self.formals.iter().position(|&formal| formal == variable);
                    found.extend(at.map(|at| (at, if variable == part { own } else { within })));
                }
            });
        }
        found
    }

    /// The arguments of a term whose functor no change can reach, each with its own changes.
    fn stable_arguments<'f>(
        &self,
        term: CellId,
        changes: Changes<'f>,
        depth: usize,
    ) -> Option<SmallVec<[(CellId, Changes<'f>); 4]>> {
        let Cell::Struct { name, arity, args } = self.cell(term) else {
            return None;
        };
        let arity = usize::from(arity);
        if self.closure_name(term).is_some() {
            let module = Changes::unclassified(Changeable::empty());
            return Some(smallvec::smallvec![(args, module), (args + 1, changes)]);
        }
        (depth < MAX_EXPOSED_DEPTH && changes.reach.shows_arguments())
            .then(|| (args..).zip(changes.arguments(name, arity)).collect())
    }

    /// Shows `visit` the outermost parts of the term that are to be replaced.
    fn visit_changing<'f>(
        &self,
        term: CellId,
        changes: Changes<'f>,
        level: Mutation,
        depth: usize,
        visit: &mut impl FnMut(CellId, Changes<'f>),
    ) {
        if changes.written(level) == Mutation::None {
            return;
        }
        match self.stable_arguments(term, changes, depth) {
            Some(args) => (args.into_iter())
                .for_each(|(arg, own)| self.visit_changing(arg, own, level, depth + 1, visit)),
            None => visit(self.resolve(term).0, changes),
        }
    }

    fn exposed(
        &mut self,
        term: CellId,
        changes: Changes,
        level: Mutation,
        depth: usize,
    ) -> Step<CellId> {
        let written = changes.written(level);
        let is_whole = changes.reach.contains(Changeable::WHOLE);
        if written == Mutation::None
            || matches!(self.cell(term), Cell::Fresh { .. })
            || !is_whole && self.kinds(term).within(Kinds::ATOMIC)
        {
            return Ok(term);
        }
        if let Some(args) = self.stable_arguments(term, changes, depth)
            && let Some((name, _)) = self.functor(term)
        {
            let args = args
                .into_iter()
                .map(|(arg, own)| self.exposed(arg, own, level, depth + 1));
            let args = args.collect::<Step<Cells>>()?;
            return self.compound(name, &args);
        }
        if written == Mutation::Ground && self.is_ground(term) {
            return Ok(self.push(Cell::GROUND));
        }
        let may_be_unbound =
            self.kinds(term).meets(Kinds::VAR) || is_whole && written == Mutation::Any;
        self.stored_term(if may_be_unbound {
            Kinds::ALL
        } else {
            Kinds::NONVAR
        })
    }
}
