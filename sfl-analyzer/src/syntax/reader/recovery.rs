//! After a syntax error: where the next clause starts, and what the bad one was meant to be.

use super::{Failure, Reader, Resume};
use crate::syntax::error::error;
use crate::syntax::lexer::{Pair, Token, TokenKind};
use crate::syntax::lookalikes::{curly_quote, curly_quote_in};
use crate::syntax::{Atom, Flags, Operators, Span, Specifier, SyntaxError, chars};

/// How many undeclared operators one clause is searched for.
const MAX_GUESSES: usize = 6;
/// Low, so that a guessed operator clashes with no other.
const GUESSED_PRIORITY: u16 = 200;

/// What the first tokens of a clause that cannot be read show it to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outline {
    /// A directive, with the name that it starts with.
    Directive(Option<Atom>),
    Clause {
        module: Option<Atom>,
        name: Atom,
        /// `None` if the brackets of the head are not closed.
        arity: Option<usize>,
    },
    Unknown,
}

impl Reader<'_> {
    /// Moves to the next clause.
    pub(super) fn recover(
        &mut self,
        failure: Failure,
        operators: &Operators,
        flags: Flags,
    ) -> SyntaxError {
        // A quote that lacks its partner takes one from a later clause, and the error shows there.
        if let Some(quoted) = self.lexer.runaway
            && let Some(between) =
                (self.lexer.text).get(quoted.end as usize..failure.error.span.start as usize)
            && !between.contains('\n')
        {
            let inside = quoted.start as usize + 1;
            self.lexer.back_up(inside);
            self.lexer.skip_clause();
            let opening = Span::new(inside - 1, inside);
            return *error(opening, "this quote is not closed in its clause");
        }
        match failure.resume {
            Resume::At(offset) => {
                self.lexer.rewind(offset as usize);
                return *failure.error;
            }
            Resume::Here => {}
            Resume::AfterFullStop => self.lexer.skip_clause(),
        }
        match self.swallowed_clause(&failure.error, operators, flags) {
            Some((last, next)) => {
                self.lexer.rewind(next);
                if (failure.error.span.start as usize) < next {
                    return *failure.error;
                }
                let message = "this clause is not finished; is a full stop or a bracket missing?";
                *error(last, message)
            }
            None => *failure.error,
        }
    }

    /// Gives the error of the last clause its real cause, if that is a curly quote.
    pub(super) fn blame_curly_quote(&mut self, mut error: SyntaxError) -> SyntaxError {
        let text = self.lexer.text;
        if !error.past_limit
            && !text.as_bytes()[self.start..self.lexer.offset().max(self.start)].is_ascii()
        {
            error.message = curly_quote(text, &self.tokens(), &error).unwrap_or(error.message);
        }
        error
    }

    /// A half-typed clause runs on into the next one, which starts a line. Returns the last token
    /// of the first, and the start of the second.
    fn swallowed_clause(
        &mut self,
        found: &SyntaxError,
        operators: &Operators,
        flags: Flags,
    ) -> Option<(Span, usize)> {
        let text = self.lexer.text;
        if found.past_limit || !self.lexer.may_rescan(self.lexer.offset() - self.start) {
            return None;
        }
        let tokens = self.tokens();
        let gap = |pair: &[Token]| &text[pair[0].span.end as usize..pair[1].span.start as usize];
        // The goals of a body may start lines too, but seldom after an empty one.
        let is_apart = |pair: &[Token]| gap(pair).matches('\n').nth(1).is_some();
        let starts = tokens.windows(2).filter(|pair| {
            let is_first = pair[1].name().is_some_and(|it| is_word(it) || it == ":-");
            is_first
                && self.starts_line(pair[1])
                && (pair[1].span.start <= found.span.start || is_apart(pair))
        });
        let pair = starts.max_by_key(|pair| is_apart(pair))?;
        let next = pair[1].span.start as usize;
        let is_clause = match self.aside(next, |reader| reader.read_from(next, operators, flags))? {
            Ok(read) => !read.term().is(",", 2) && !read.term().is(";", 2),
            Err(later) => later.error.span > found.span,
        };
        is_clause.then_some((pair[0].span, next))
    }

    fn starts_line(&self, token: Token) -> bool {
        self.lexer.text[..token.span.start as usize].ends_with('\n')
    }

    /// The tokens of the last clause, without those that are malformed.
    fn tokens(&mut self) -> Vec<Token> {
        let end = self.lexer.offset();
        self.aside(self.start, |reader| reader.lexer.tokens_before(end))
    }

    /// What the last clause, which could not be read, is for.
    pub fn outline(&mut self) -> Outline {
        let tokens = self.tokens();
        let name = |at: usize| tokens.get(at).and_then(|token| token.name());
        let is = |at: usize, text: &str| name(at).is_some_and(|name| name == text);
        if is(0, ":-") {
            return Outline::Directive(name(1));
        }
        let (module, first) = match is(1, ":") && name(2).is_some() {
            true => (name(0), 2),
            false => (None, 0),
        };
        let Some(head) = name(first) else {
            return Outline::Unknown;
        };
        let is_grammar_rule = (0..tokens.len()).any(|at| is(at, "-->"));
        let arity = count_arguments(&tokens[first + 1..]);
        Outline::Clause {
            module,
            name: head,
            arity: arity.map(|arity| arity + 2 * usize::from(is_grammar_rule)),
        }
    }

    /// The names that would let the last clause be read if they were operators. None if it has
    /// another fault.
    pub fn missing_operators(&mut self, operators: &Operators, flags: Flags) -> Vec<Atom> {
        let tokens = self.tokens();
        let (mut operators, mut names) = (operators.clone(), Vec::new());
        let mut stuck = self.first_error(&operators, flags);
        while let Some(offset) = stuck {
            let at = tokens.partition_point(|token| token.span.start < offset);
            let mut guesses = Vec::new();
            for (name, specifier) in self.candidates(&tokens, at) {
                let mut extended = operators.clone();
                if operators.conflicts(0, specifier, name) {
                    continue;
                }
                extended.declare(GUESSED_PRIORITY, specifier, name);
                guesses.push((self.first_error(&extended, flags), name, extended));
            }
            let best = (guesses.into_iter()).max_by_key(|guess| guess.0.unwrap_or(u32::MAX));
            let Some((next, name, extended)) = best.filter(|_| names.len() < MAX_GUESSES) else {
                return Vec::new();
            };
            names.push(name);
            (stuck, operators) = (next, extended);
        }
        names
    }

    fn first_error(&mut self, operators: &Operators, flags: Flags) -> Option<u32> {
        let start = self.start;
        let read = self.aside(start, |reader| reader.read_from(start, operators, flags))?;
        Some(read.err()?.error.span.start)
    }

    /// The operators that would let the token at `at` follow the one before it. What looks like a
    /// missing comma, or like a space before arguments, has none.
    fn candidates(&self, tokens: &[Token], at: usize) -> Vec<(Atom, Specifier)> {
        let (Some(&before), Some(&token)) = (tokens[..at].last(), tokens.get(at)) else {
            return Vec::new();
        };
        let text = self.lexer.text;
        let mut candidates = Vec::new();
        if let TokenKind::Name(name) = token.kind
            && !(is_word(name)
                && (text[token.span.end as usize..].starts_with('(') || self.starts_line(token)))
        {
            candidates.push((name, Specifier::Xfy));
        }
        let gap = &text[before.span.end as usize..token.span.start as usize];
        if let TokenKind::Name(name) = before.kind
            && token.can_start_term()
            && !(is_word(name) && token.kind == TokenKind::Open(Pair::Round)
                || is_word(name) && gap.contains('\n') && !tokens[..at - 1].iter().all(is_neck))
        {
            candidates.push((name, Specifier::Fy));
        }
        candidates.retain(|(name, _)| curly_quote_in(name).is_none());
        candidates
    }
}

fn is_word(name: Atom) -> bool {
    name.starts_with(chars::is_alphanumeric)
}

fn is_neck(token: &Token) -> bool {
    token.name().is_some_and(|name| name == ":-")
}

/// How many arguments the tokens after a name give it.
fn count_arguments(tokens: &[Token]) -> Option<usize> {
    if (tokens.first()).is_none_or(|token| token.kind != TokenKind::Open(Pair::Round)) {
        return Some(0);
    }
    let (mut depth, mut arguments) = (0usize, 1);
    for token in tokens.iter().take_while(|token| !is_neck(token)) {
        match token.kind {
            TokenKind::Open(_) => depth += 1,
            TokenKind::Close(_) if depth == 1 => return Some(arguments),
            TokenKind::Close(_) => depth -= 1,
            TokenKind::Comma if depth == 1 => arguments += 1,
            _ => {}
        }
    }
    None
}
