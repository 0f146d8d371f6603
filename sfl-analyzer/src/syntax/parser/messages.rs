//! The wording of the parser's errors.

use super::brackets::Bracket;
use super::{Operand, Parser};
use crate::syntax::error::error;
use crate::syntax::lexer::{Pair, TokenKind};
use crate::syntax::{Atom, Kind, Span, SyntaxError};

/// How many characters of a token a message repeats.
const SHOWN_CHARACTERS: usize = 30;

impl Parser<'_, '_> {
    /// The start of the source text at `span`, in back quotes.
    fn excerpt(&self, span: Span) -> String {
        excerpt(&self.lexer.text[span.range()])
    }

    #[cold]
    pub(super) fn expected(&self, what: &str) -> Box<SyntaxError> {
        let found = match self.token.kind {
            TokenKind::End => "the end of the clause".to_owned(),
            TokenKind::EndOfText => "the end of the text".to_owned(),
            _ => self.excerpt(self.token.span),
        };
        error(self.token.span, format!("expected {what}, found {found}"))
    }

    #[cold]
    pub(super) fn term_expected(&self) -> Box<SyntaxError> {
        self.expected("a term")
    }

    /// The current token cannot follow `left`.
    #[cold]
    pub(super) fn operator_expected(&mut self, left: Operand) -> Box<SyntaxError> {
        let mut error = self.expected(match self.frame.bracket {
            Bracket::Clause => "an operator or a full stop",
            Bracket::Parentheses => "an operator or `)`",
            Bracket::Arguments(_) => "`,` or `)`",
            Bracket::List => "`,`, `|` or `]`",
            Bracket::Tail => "`]` after the list's tail",
            Bracket::Braces => "an operator or `}`",
            Bracket::Dict => "`,` or `}`",
            Bracket::QuasiQuotation => "`||` after the quasi-quotation's syntax",
        });
        let starts_line = self.lexer.text[..self.token.span.start as usize].ends_with('\n');
        let after_atom = matches!(self.work.tree.term(left.id).kind(), Kind::Atom(_));
        if starts_line && self.token.name().is_some() && self.work.frames.is_empty() {
            self.at_next_clause = true;
            error.message += "; does the clause before it lack its full stop?";
        } else if after_atom && self.token.kind == TokenKind::Open(Pair::Round) {
            error.message += "; no space may stand between a name and its arguments";
        }
        error
    }

    #[cold]
    pub(super) fn priority_clash(&self, first: Atom, second: Atom, span: Span) -> Box<SyntaxError> {
        let advice = match (first.as_str(), second.as_str()) {
            (_, ":-" | "-->") => "is a full stop missing before this?",
            _ => "add parentheses",
        };
        let (first, second) = (excerpt(&first), excerpt(&second));
        let message = format!("the priorities of {first} and {second} clash; {advice}");
        error(span, message)
    }

    #[cold]
    pub(super) fn variable_as_functor(&self, span: Span) -> Box<SyntaxError> {
        let name = self.excerpt(span);
        let message = format!("the variable {name} cannot have arguments; quote it, or use call/N");
        error(span, message)
    }
}

fn excerpt(text: &str) -> String {
    let visible = text.chars().take_while(|c| !c.is_control());
    let shown: String = visible.take(SHOWN_CHARACTERS).collect();
    let more = if shown.len() < text.len() { "..." } else { "" };
    format!("`{shown}{more}`")
}
