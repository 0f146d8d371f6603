//! Tokens to a tree, by operator precedence.
//!
//! The parser is one loop that either wants an operand or holds one. Open brackets and operators
//! that wait for their right operand are kept on stacks of its own, so no input makes it recurse.

mod brackets;
mod leaves;
mod messages;
mod precedence;

use rustc_hash::FxHashMap;

use self::brackets::{Bracket, OpenBracket};
use self::precedence::Waiting;
use super::error::Result;
use super::flags::Quotes;
use super::foreign::Foreign;
use super::lexer::{Lexer, Pair, Token, TokenKind};
use super::operators::{Precedence, Roles};
use super::{Atom, Kind, NodeId, Operators, Span, Tree};

/// A finished term.
#[derive(Clone, Copy, Debug)]
pub(super) struct Operand {
    pub id: NodeId,
    /// With the parentheses around it, which the node's own span leaves out.
    pub span: Span,
    priority: u16,
}

/// The memory that one clause leaves to the next.
#[derive(Debug, Default)]
pub(super) struct Workspace {
    pub tree: Tree,
    frames: Vec<OpenBracket>,
    waiting: Vec<Waiting>,
    /// The finished arguments and elements of every open bracket.
    items: Vec<NodeId>,
    /// The numbers of the variables that are not among the clause's first few.
    late_vars: FxHashMap<Atom, u32>,
}

#[derive(Debug)]
pub(super) struct Parser<'p, 'a> {
    lexer: &'p mut Lexer<'a>,
    work: &'p mut Workspace,
    operators: &'p Operators,
    foreign: Foreign,
    /// The first token that is not used yet. The lexer stands just after it.
    pub token: Token,
    /// The innermost open bracket. The others are in the workspace.
    frame: OpenBracket,
    /// The error is at a name that seems to start the next clause.
    pub at_next_clause: bool,
}

/// The operand that the parser now holds, or `None` if it wants one.
type Held = Result<Option<Operand>>;

impl<'p, 'a> Parser<'p, 'a> {
    /// A parser for the term that starts with the lexer's last token, `first`.
    pub fn new(
        lexer: &'p mut Lexer<'a>,
        work: &'p mut Workspace,
        operators: &'p Operators,
        foreign: Foreign,
        first: Token,
    ) -> Self {
        work.tree.clear();
        work.frames.clear();
        work.waiting.clear();
        work.items.clear();
        // Clearing costs as much as the largest clause so far, so the map is dropped.
        work.late_vars = FxHashMap::default();
        Self {
            lexer,
            work,
            operators,
            foreign,
            token: first,
            frame: OpenBracket::outermost(),
            at_next_clause: false,
        }
    }

    /// Reads a term, up to a full stop or the end of the text, which is then the current token.
    pub fn term(&mut self) -> Result<Operand> {
        let mut held = None;
        loop {
            held = match held {
                None => self.operand()?,
                Some(last) if self.is_at_end() => return Ok(self.reduce_all(last)),
                Some(left) => self.after_operand(left)?,
            };
        }
    }

    fn is_at_end(&self) -> bool {
        matches!(self.token.kind, TokenKind::End | TokenKind::EndOfText)
            && matches!(self.frame.bracket, Bracket::Clause)
    }

    /// Uses the current token, and returns its span.
    #[inline]
    fn advance(&mut self) -> Result<Span> {
        let used = self.token.span;
        self.lexer.next_into(&mut self.token)?;
        Ok(used)
    }

    /// The `N` tokens after the current one, as far as they can be read.
    fn peek<const N: usize>(&mut self) -> [Option<Token>; N] {
        let (offset, runaway) = (self.lexer.offset(), self.lexer.runaway);
        let mut last = Some(self.token);
        let tokens = std::array::from_fn(|_| {
            last.filter(|token| token.kind != TokenKind::End)?;
            last = self.lexer.next().ok();
            last
        });
        self.lexer.rewind(offset);
        self.lexer.runaway = runaway;
        tokens
    }

    /// Whether the current token opens `pair`, with no layout between `before` and it.
    fn touches(&self, before: Span, pair: Pair) -> bool {
        self.token.kind == TokenKind::Open(pair) && self.token.span.start == before.end
    }

    #[inline]
    fn roles(&self, name: Atom) -> Roles {
        self.foreign.roles(self.operators, name)
    }

    fn operand(&mut self) -> Held {
        let Token { kind, span } = self.token;
        if !self.token.can_start_term() {
            // Some systems read `(|)` as an atom.
            if kind == TokenKind::Bar
                && self.foreign != Foreign::Nothing
                && matches!(self.frame.bracket, Bracket::Parentheses)
                && self.lexer.next_byte() == b')'
            {
                self.advance()?;
                return Ok(Some(self.leaf(Kind::Atom(self.lexer.names.bar), span)));
            }
            return Err(self.term_expected());
        }
        self.advance()?;
        match kind {
            TokenKind::Name(name) => self.name(name, span, false),
            TokenKind::QuotedName(name) => self.name(name, span, true),
            TokenKind::Var(name) => self.after_variable(name, span),
            TokenKind::Number(number) => Ok(Some(self.leaf(Kind::Number(number), span))),
            TokenKind::DoubleQuoted(text) if self.is_at_text_tail() => self.open_text(text, span),
            TokenKind::DoubleQuoted(text) => {
                Ok(Some(self.text(text, self.lexer.flags.double_quotes, span)))
            }
            TokenKind::BackQuoted(text) => {
                let quotes = self.lexer.flags.back_quotes.unwrap_or(Quotes::Text);
                Ok(Some(self.text(text, quotes, span)))
            }
            TokenKind::Open(Pair::Round) => self.open(Bracket::Parentheses, span),
            TokenKind::Open(pair) => self.open_block(pair, span, None),
            _ => self.open(Bracket::QuasiQuotation, span),
        }
    }

    fn name(&mut self, name: Atom, span: Span, quoted: bool) -> Held {
        if self.touches(span, Pair::Round) {
            self.advance()?;
            return self.open_arguments(name, span);
        }
        if self.touches(span, Pair::Curly) && self.is_at_dict(self.roles(name).prefix.is_some()) {
            let tag = self.leaf(Kind::Atom(name), span);
            return self.open_dict(tag);
        }
        if let TokenKind::Number(number) = self.token.kind
            && (name == self.lexer.names.minus && !quoted && self.token.span.start == span.end)
        {
            let negative = Kind::Number(self.lexer.negated(number));
            let span = span.through(self.advance()?);
            return Ok(Some(self.leaf(negative, span)));
        }
        self.atom_or_prefix(name, span, quoted)
    }

    #[inline]
    fn atom_or_prefix(&mut self, name: Atom, span: Span, quoted: bool) -> Held {
        if self.token.can_start_term() && self.try_prefix(name, span, quoted, None)? {
            return Ok(None);
        }
        Ok(Some(self.leaf(Kind::Atom(name), span)))
    }

    fn after_variable(&mut self, name: Atom, span: Span) -> Held {
        let variable = self.variable(name, span);
        if self.touches(span, Pair::Curly) && self.is_at_dict(false) {
            return self.open_dict(variable);
        }
        if self.touches(span, Pair::Round) {
            if !self.lexer.flags.variable_calls {
                return Err(self.variable_as_functor(span));
            }
            self.advance()?;
            self.open(Bracket::Arguments("call".into()), span)?;
            self.work.items.push(variable.id);
            return Ok(None);
        }
        Ok(Some(variable))
    }

    fn after_operand(&mut self, left: Operand) -> Held {
        let names = self.lexer.names;
        match self.token.kind {
            TokenKind::Comma if self.frame.bracket.holds_items() => self.next_item(left),
            TokenKind::Comma => {
                let span = self.advance()?;
                self.infix(left, names.comma, span, Precedence::COMMA, None)
            }
            TokenKind::Bar => match self.frame.bracket {
                Bracket::List | Bracket::Tail => self.start_tail(left),
                Bracket::QuasiQuotation => self.close_quasi_quotation(left),
                _ => {
                    let operator = self.roles(names.bar).infix.unwrap_or(Precedence::BAR);
                    let span = self.advance()?;
                    self.infix(left, names.bar, span, operator, None)
                }
            },
            TokenKind::Close(pair) => self.close(pair, left),
            TokenKind::Name(name) | TokenKind::QuotedName(name) => {
                let roles = self.roles(name);
                if !roles.follows_operand() {
                    return Err(self.operator_expected(left));
                }
                let span = self.advance()?;
                self.infix_or_postfix(left, name, span, roles, None)
            }
            TokenKind::Open(pair @ (Pair::Square | Pair::Curly))
                if self.roles(self.block_name(pair)).follows_operand() =>
            {
                let span = self.advance()?;
                self.open_block(pair, span, Some(left))
            }
            _ => Err(self.operator_expected(left)),
        }
    }
}
