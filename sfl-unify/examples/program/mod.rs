//! Pure Prolog, as the analysers in the examples take it.

use sfl_unify::PlainTerm;

pub enum Goal {
    Unify(PlainTerm, PlainTerm),
    Call(&'static str, Vec<PlainTerm>),
}

pub struct Clause {
    name: &'static str,
    /// The clause's variables are numbered from 0, up to this.
    pub variables: usize,
    pub head: Vec<PlainTerm>,
    pub body: Vec<Goal>,
}

impl Clause {
    pub fn new(
        name: &'static str,
        variables: usize,
        head: impl Into<Vec<PlainTerm>>,
        body: impl Into<Vec<Goal>>,
    ) -> Self {
        Self {
            name,
            variables,
            head: head.into(),
            body: body.into(),
        }
    }

    pub fn defines(&self, name: &str, arity: usize) -> bool {
        self.name == name && self.head.len() == arity
    }
}

pub fn atom(name: &str) -> PlainTerm {
    PlainTerm::compound(name, [])
}
