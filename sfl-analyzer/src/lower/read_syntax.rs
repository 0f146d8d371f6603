//! The operators and flags with which a file is read.

use crate::builtins::Dialect;
use crate::program::terms::{atom, integer, listed, shape};
use crate::syntax::{
    self, Atom, DOT, Flags, NodeId, Operators, Reader, Specifier, SyntaxError, Term, Tree,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct OperatorDeclaration {
    pub priority: u16,
    pub specifier: Specifier,
    pub name: Atom,
    /// It is declared in `user` or `system`, so every module has it.
    pub global: bool,
    /// A run may lack it.
    pub is_doubtful: bool,
}

impl OperatorDeclaration {
    pub fn new(priority: u16, specifier: Specifier, name: Atom) -> Self {
        Self {
            priority,
            specifier,
            name,
            global: false,
            is_doubtful: false,
        }
    }

    pub fn doubted(self) -> Self {
        Self {
            is_doubtful: true,
            ..self
        }
    }

    /// Whether it changes or removes a standard operator.
    pub fn is_redefinition(&self) -> bool {
        self.conflicts_with(&Operators::default())
    }

    fn conflicts_with(&self, operators: &Operators) -> bool {
        operators.conflicts(self.priority, self.specifier, self.name)
    }

    /// What `op(Priority, Type, Names)` declares, if it is such a term and well formed.
    pub fn parse(term: Term<'_>) -> Option<Vec<Self>> {
        (shape(term)? == ("op", 3)).then(|| Self::of_arguments(term))?
    }

    /// What `op/3` would declare with the three arguments of `term`.
    pub fn of_arguments(term: Term<'_>) -> Option<Vec<Self>> {
        let priority = u16::try_from(integer(term.arg(0))?)
            .ok()
            .filter(|&it| it <= 1200)?;
        let specifier = Specifier::parse(&atom(term.arg(1))?)?;
        let operator = |name, module: Option<Atom>| Self {
            global: module.is_some_and(|module| module == "user" || module == "system"),
            ..Self::new(priority, specifier, name)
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
    /// The syntax of the runs that lack some doubtful change.
    alternatives: Vec<AlternativeSyntax>,
    /// The undecided branch of `:- if` that is being read. Its changes are made all or none.
    branch: Option<Doubt>,
    /// The doubts that have alternatives, each with its operator if it is about just one.
    doubts: Vec<(Doubt, Option<OperatorDeclaration>)>,
    doubts_made: Doubt,
}

/// Numbers a change of syntax, or several, that a run may lack.
type Doubt = usize;

/// Each doubt doubles the ways to read a clause.
const MAX_DOUBTS: usize = 4;

#[derive(Clone, Debug)]
struct AlternativeSyntax {
    operators: Operators,
    flags: Flags,
    lacks: Vec<Doubt>,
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
        let conflicts = operator.conflicts_with(&self.operators);
        let is_repeated = self.doubts.iter().any(|it| it.1 == Some(operator));
        if is_repeated && !conflicts {
            return;
        }
        let conflicts = conflicts
            || (self.alternatives.iter()).any(|it| operator.conflicts_with(&it.operators));
        let doubt = match self.branch {
            // Without a new operator, a clause that uses it is a syntax error and no other clause.
            _ if !conflicts => None,
            Some(branch) => Some((branch, None)),
            None => (operator.is_doubtful).then(|| (self.new_doubt(), Some(operator))),
        };
        self.change(doubt, |operators, _| {
            operators.declare(operator.priority, operator.specifier, operator.name);
        });
    }

    pub fn set_flag(&mut self, name: &str, value: &str, is_doubtful: bool) {
        let mut changed = self.flags;
        changed.set(name, value);
        let doubt = (is_doubtful && changed != self.flags)
            .then(|| (self.branch.unwrap_or_else(|| self.new_doubt()), None));
        let doubt = doubt.or(self
            .branch
            .filter(|&it| self.is_known(it))
            .map(|it| (it, None)));
        self.change(doubt, |_, flags| flags.set(name, value));
    }

    /// For the rest of a file that is written for `dialect`.
    pub fn set_dialect(&mut self, dialect: Dialect) {
        if dialect == Dialect::Swi {
            return;
        }
        self.change(None, |_, flags| flags.leave_swi());
        if dialect == Dialect::Ciao {
            self.change(None, |_, flags| flags.allow_any_escape());
        }
        if dialect == Dialect::Scryer {
            self.change(None, |_, flags| flags.default_to_chars());
        }
    }

    /// Says that a branch of `:- if` starts or ends, and whether a run may pass over what follows.
    pub fn enter_branch(&mut self, is_undecided: bool) {
        self.branch = is_undecided.then(|| self.new_doubt());
    }

    fn new_doubt(&mut self) -> Doubt {
        self.doubts_made += 1;
        self.doubts_made
    }

    fn is_known(&self, doubt: Doubt) -> bool {
        self.doubts.iter().any(|it| it.0 == doubt)
    }

    /// Makes a change in every syntax that does not lack `doubt`.
    fn change(
        &mut self,
        doubt: Option<(Doubt, Option<OperatorDeclaration>)>,
        change: impl Fn(&mut Operators, &mut Flags),
    ) {
        if let Some(new) = doubt.filter(|it| !self.is_known(it.0) && !self.has_too_many_readings())
        {
            self.doubts.push(new);
            let mut lacking = self.alternatives.clone();
            lacking.push(AlternativeSyntax {
                operators: self.operators.clone(),
                flags: self.flags,
                lacks: Vec::new(),
            });
            lacking.iter_mut().for_each(|it| it.lacks.push(new.0));
            self.alternatives.extend(lacking);
        }
        change(&mut self.operators, &mut self.flags);
        for other in &mut self.alternatives {
            if doubt.is_none_or(|doubt| !other.lacks.contains(&doubt.0)) {
                change(&mut other.operators, &mut other.flags);
            }
        }
    }

    /// Whether some ways to read the file are not followed.
    pub fn has_too_many_readings(&self) -> bool {
        self.doubts.len() > MAX_DOUBTS
    }

    /// The different terms that other runs read for `reader`'s last clause, which is `first` here.
    pub fn other_readings(
        &self,
        reader: &mut Reader<'_>,
        text: &str,
        first: Option<&Read>,
    ) -> Vec<Read> {
        let others = self.alternatives.iter();
        let others = others.filter_map(|other| reader.again(&other.operators, other.flags));
        let mut readings: Vec<Read> = Vec::new();
        for other in others {
            let is_same = |known: &Read| {
                let node = |term: Term<'_>| (term.kind(), term.arity());
                known
                    .term()
                    .subterms()
                    .map(node)
                    .eq(other.term().subterms().map(node))
            };
            if !first.into_iter().chain(&readings).any(is_same) {
                readings.push(Read::new(other, text));
            }
        }
        readings
    }

    /// The last clause of `reader`, if this syntax reads it.
    pub fn read_again(&self, reader: &mut Reader<'_>, text: &str) -> Option<Read> {
        Some(Read::new(reader.again(&self.operators, self.flags)?, text))
    }

    /// Notes that the next term of `reader` is read with this syntax.
    pub fn record(&self, reader: &Reader<'_>, notations: &mut syntax::Notations) {
        notations.record(reader.offset(), &self.operators, self.flags);
    }

    /// The names that the last clause of `reader` seems to use as operators, though they are none.
    pub fn missing_operators(&self, reader: &mut Reader<'_>) -> Vec<Atom> {
        reader.missing_operators(&self.operators, self.flags)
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
