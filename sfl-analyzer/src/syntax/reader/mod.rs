//! Reading a text clause by clause, and going on after an error.

mod recovery;

pub(crate) use self::recovery::Outline;
use super::error::error;
use super::foreign::Foreign;
use super::lexer::{Lexer, Token, TokenKind};
use super::parser::{Parser, Workspace};
use super::{Flags, Kind, NodeId, Operators, Span, SyntaxError, Term, Tree};

/// A term as read.
#[derive(Clone, Debug)]
pub(crate) struct ReadTerm {
    pub tree: Tree,
    pub root: NodeId,
    /// From the first token through the full stop.
    #[cfg(any(test, feature = "internals"))]
    pub span: Span,
}

impl ReadTerm {
    pub fn term(&self) -> Term<'_> {
        self.tree.term(self.root)
    }
}

/// Reads the clauses of a text that is shorter than 4 GB, as one from [`super::decode`] is.
#[derive(Debug)]
pub(crate) struct Reader<'a> {
    lexer: Lexer<'a>,
    work: Workspace,
    /// The offset from which the last clause was read.
    start: usize,
    /// The last term needs no full stop.
    open_ended: bool,
    finished: bool,
}

/// A try at a clause that failed.
struct Failure {
    error: Box<SyntaxError>,
    resume: Resume,
}

/// Where the clause after a bad one starts.
enum Resume {
    /// Where the lexer stands.
    Here,
    At(u32),
    AfterFullStop,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            lexer: Lexer::new(text),
            work: Workspace::default(),
            start: 0,
            open_ended: false,
            finished: false,
        }
    }

    /// The next clause, or `None` at the end of the text and after `end_of_file.`
    pub fn next(
        &mut self,
        operators: &Operators,
        flags: Flags,
    ) -> Option<Result<ReadTerm, SyntaxError>> {
        if self.finished {
            return None;
        }
        let read = self.read(operators, flags);
        self.finished = read.as_ref().is_none_or(|read| {
            let end_of_file = Kind::Atom(self.lexer.names.end_of_file);
            (read.as_ref()).is_ok_and(|clause| clause.term().kind() == end_of_file)
        });
        read.filter(|_| !self.finished)
    }

    /// Where the text that is yet to be read starts.
    pub fn offset(&self) -> usize {
        self.lexer.offset()
    }

    /// The comments passed so far, in order, each with its `%` or its `/*` and `*/`.
    pub fn into_comments(mut self) -> Vec<Span> {
        std::mem::take(&mut self.lexer.comments)
    }

    /// Reads the last clause with other operators and flags. If that succeeds, the next clause
    /// starts after it.
    pub fn again(&mut self, operators: &Operators, flags: Flags) -> Option<ReadTerm> {
        let start = self.start;
        self.aside(start, |reader| reader.read_from(start, operators, flags))?
            .ok()?;
        self.read_from(start, operators, flags)?.ok()
    }

    /// Runs `look` from `offset`, and then goes on where the reader was.
    fn aside<T>(&mut self, offset: usize, look: impl FnOnce(&mut Self) -> T) -> T {
        let (back, comments) = (
            self.lexer.offset(),
            std::mem::take(&mut self.lexer.comments),
        );
        self.lexer.rewind(offset);
        let seen = look(self);
        self.lexer.rewind(back);
        self.lexer.comments = comments;
        seen
    }

    fn read(
        &mut self,
        operators: &Operators,
        flags: Flags,
    ) -> Option<Result<ReadTerm, SyntaxError>> {
        self.start = self.lexer.offset();
        let read = self.read_from(self.start, operators, flags)?;
        Some(read.map_err(|failure| {
            let error = self.recover(failure, operators, flags);
            self.blame_curly_quote(error)
        }))
    }

    fn read_from(
        &mut self,
        start: usize,
        operators: &Operators,
        flags: Flags,
    ) -> Option<Result<ReadTerm, Failure>> {
        let mut attempt = |foreign: Foreign| {
            self.lexer.rewind(start);
            self.lexer.flags = foreign.flags(flags);
            self.lexer.runaway = None;
            let first = self.lexer.next();
            let is_directive =
                matches!(first, Ok(token) if token.name().is_some_and(|name| name == ":-"));
            let read = match first {
                Ok(first) if first.kind == TokenKind::EndOfText => return None,
                Ok(first) => self.clause(first, operators, foreign),
                Err(error) => Err(Failure {
                    error,
                    resume: Resume::AfterFullStop,
                }),
            };
            Some((read, is_directive))
        };
        let (own, is_directive) = match attempt(Foreign::Nothing)? {
            (Ok(clause), _) => return Some(Ok(clause)),
            (Err(failure), is_directive) => (failure, is_directive),
        };
        let foreign = match is_directive {
            true => Foreign::Directive,
            false => Foreign::Clause,
        };
        let read = match attempt(foreign)?.0 {
            // The try that came further is the likelier one. Recovery needs the lexer as that
            // try left it.
            Err(other) if other.error.span <= own.error.span => attempt(Foreign::Nothing)?.0,
            read => read,
        };
        Some(read)
    }

    fn clause(
        &mut self,
        first: Token,
        operators: &Operators,
        foreign: Foreign,
    ) -> Result<ReadTerm, Failure> {
        let mut parser = Parser::new(&mut self.lexer, &mut self.work, operators, foreign, first);
        let term = parser.term();
        let last = parser.token;
        let resume = match last.kind {
            TokenKind::End => Resume::Here,
            _ if parser.at_next_clause => Resume::At(last.span.start),
            _ => Resume::AfterFullStop,
        };
        let error = match term {
            Ok(term) if last.kind == TokenKind::End || self.open_ended => {
                return Ok(ReadTerm {
                    tree: self.work.tree.clone(),
                    root: term.id,
                    #[cfg(any(test, feature = "internals"))]
                    span: first.span.through(last.span),
                });
            }
            Ok(term) => {
                let end = term.span.end as usize;
                error(Span::new(end, end), "the last clause lacks its full stop")
            }
            Err(error) => error,
        };
        Err(Failure { error, resume })
    }
}

/// Reads a text that is one term, such as a goal on the command line. Its full stop is optional.
pub(crate) fn parse_term(
    text: &str,
    operators: &Operators,
    flags: Flags,
) -> Result<ReadTerm, SyntaxError> {
    let mut reader = Reader::new(text);
    reader.open_ended = true;
    let nothing = || Err(*error(Span::default(), "expected a term, found nothing"));
    let clause = reader.read(operators, flags).unwrap_or_else(nothing)?;
    match reader.lexer.next().map_err(|error| *error)? {
        token if token.kind == TokenKind::EndOfText => Ok(clause),
        token => Err(*error(token.span, "expected nothing after the full stop")),
    }
}
