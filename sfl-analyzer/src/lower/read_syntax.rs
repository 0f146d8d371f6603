//! The operators and flags with which a file is read.

use crate::program::terms::{atom, integer, listed, shape};
use crate::syntax::{
    self, Atom, Flags, NodeId, Operators, Reader, Specifier, SyntaxError, Term, Tree,
};

/// The functor of `Dict.key`.
pub(crate) const DOT: &str = ".";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct OperatorDeclaration {
    pub priority: u16,
    pub specifier: Specifier,
    pub name: Atom,
    /// It is declared in `user` or `system`, so every module has it.
    pub global: bool,
}

impl OperatorDeclaration {
    /// What `op(Priority, Type, Names)` declares, if it is such a term and well formed.
    pub fn parse(term: Term<'_>) -> Option<Vec<Self>> {
        (shape(term)? == ("op", 3)).then_some(())?;
        let priority = u16::try_from(integer(term.arg(0))?)
            .ok()
            .filter(|&it| it <= 1200)?;
        let specifier = Specifier::parse(&atom(term.arg(1))?)?;
        let operator = |name, module: Option<Atom>| Self {
            priority,
            specifier,
            name,
            global: module.is_some_and(|module| module == "user" || module == "system"),
        };
        if let Some(name) = atom(term.arg(2)) {
            return Some(vec![operator(name, None)]);
        }
        let names = listed(term.arg(2)).into_iter();
        names
            .map(|name| Some(operator(atom(name.term)?, name.module)))
            .collect()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct ReadSyntax {
    operators: Operators,
    flags: Flags,
    /// Which of `=>` and `==>` the program has made operators of its own.
    own_arrows: Vec<Atom>,
}

/// A term of a file.
#[derive(Clone, Debug)]
pub(crate) struct Read {
    pub tree: Tree,
    pub root: NodeId,
    /// It holds `Dict.key` or a quasi-quotation.
    pub has_dots: bool,
}

impl Read {
    fn new(clause: syntax::ReadTerm, text: &str) -> Self {
        let term = clause.term();
        let written = text.get(term.span().start as usize..term.span().end as usize);
        let has_dots = written.is_none_or(|text| text.contains('.') || text.contains("{|"))
            && term.subterms().any(is_evaluated);
        Self {
            tree: clause.tree,
            root: clause.root,
            has_dots,
        }
    }

    pub fn term(&self) -> Term<'_> {
        self.tree.term(self.root)
    }
}

/// Whether the reader's term stands for another, which only a run knows.
pub(crate) fn is_evaluated(term: Term<'_>) -> bool {
    term.is(DOT, 2) || term.is(syntax::QUASI_QUOTATION, 2)
}

impl ReadSyntax {
    /// Whether `term` only looks like a rule.
    pub fn is_fact_with_arrow(&self, term: Term<'_>) -> bool {
        self.own_arrows.iter().any(|arrow| term.is(arrow, 2))
    }

    pub fn declare(&mut self, operator: OperatorDeclaration) {
        let is_arrow = operator.name == "==>" || operator.name == "=>" && operator.priority != 1200;
        if is_arrow && !self.own_arrows.contains(&operator.name) {
            self.own_arrows.push(operator.name);
        }
        (self.operators).declare(operator.priority, operator.specifier, operator.name);
    }

    pub fn set_flag(&mut self, name: &str, value: &str) {
        self.flags.set(name, value);
    }

    /// For the rest of a file that is not written for SWI-Prolog.
    pub fn leave_swi(&mut self) {
        self.flags = Flags::iso();
    }

    /// The next term of `reader`, which reads `text`.
    pub fn next(&self, reader: &mut Reader<'_>, text: &str) -> Option<Result<Read, SyntaxError>> {
        let read = reader.next(&self.operators, self.flags)?;
        Some(read.map(|clause| Read::new(clause, text)))
    }

    /// A term with no full stop after it.
    pub fn parse(&self, text: &str) -> Result<Read, SyntaxError> {
        Ok(Read::new(
            syntax::parse_term(text, &self.operators, self.flags)?,
            text,
        ))
    }
}
