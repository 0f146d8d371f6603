//! What the goals of a clause have surely bound its variables to.

use crate::syntax::{Kind, Term, Tree};

#[derive(Clone, Copy)]
enum Binding<'a> {
    /// It is an instance of this term, which is no variable.
    Term(Term<'a>),
    Number,
}

/// Holds on every path to a goal. It only grows along a conjunction, since bindings do.
pub(in crate::check) struct SureBindings<'a> {
    tree: &'a Tree,
    of: Vec<Option<Binding<'a>>>,
    trail: Vec<u32>,
}

impl<'a> SureBindings<'a> {
    pub fn new(tree: &'a Tree) -> Self {
        Self {
            tree,
            of: vec![None; tree.var_names().len()],
            trail: Vec::new(),
        }
    }

    /// The number of a variable of this clause. Of another clause's nothing is known.
    fn variable(&self, term: Term<'_>) -> Option<u32> {
        match term.kind() {
            Kind::Var(var) if std::ptr::eq(term.tree(), self.tree) => Some(var),
            _ => None,
        }
    }

    fn binding(&self, term: Term<'a>) -> Option<Binding<'a>> {
        match term.kind() {
            Kind::Var(_) => self.of[self.variable(term)? as usize],
            _ => Some(Binding::Term(term)),
        }
    }

    /// What `term` is bound to, or else `term` itself. Its arguments are not resolved.
    pub fn resolve(&self, term: Term<'a>) -> Term<'a> {
        match self.binding(term) {
            Some(Binding::Term(value)) => value,
            _ => term,
        }
    }

    pub fn is_number(&self, term: Term<'a>) -> bool {
        matches!(self.binding(term), Some(Binding::Number))
            || matches!(self.resolve(term).kind(), Kind::Number(_))
    }

    /// The elements of a list that are known, and what follows them.
    pub fn list(&self, term: Term<'a>) -> (Vec<Term<'a>>, Term<'a>) {
        let (mut elements, mut rest) = (Vec::new(), self.resolve(term));
        // Without a cycle, no variable is passed twice.
        let mut hops = self.of.len();
        while rest.is("[|]", 2) {
            elements.push(self.resolve(rest.arg(0)));
            rest = rest.arg(1);
            if rest.is_var() && hops > 0 {
                hops -= 1;
                rest = self.resolve(rest);
            }
        }
        (elements, rest)
    }

    fn bind(&mut self, term: Term<'a>, binding: Option<Binding<'a>>) {
        if let Some(var) = self.variable(term)
            && self.of[var as usize].is_none()
            && binding.is_some()
        {
            self.of[var as usize] = binding;
            self.trail.push(var);
        }
    }

    /// Takes in that two terms have been unified.
    pub fn unify(&mut self, left: Term<'a>, right: Term<'a>) {
        let mut pending = vec![(left, right)];
        while let Some((left, right)) = pending.pop() {
            self.bind(left, self.binding(right));
            self.bind(right, self.binding(left));
            if left.arity() > 0 && left.functor() == right.functor() {
                pending.extend(left.args().zip(right.args()));
            }
        }
    }

    pub fn bind_to_number(&mut self, term: Term<'a>) {
        self.bind(term, Some(Binding::Number));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn undo(&mut self, mark: usize) {
        for var in self.trail.drain(mark..) {
            self.of[var as usize] = None;
        }
    }
}
