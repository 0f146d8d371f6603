//! Operators: when a name is one, and which operands it takes.

use super::{Held, Operand, Parser};
use crate::syntax::error::Result;
use crate::syntax::lexer::{Pair, Token, TokenKind};
use crate::syntax::operators::{MAX_PRIORITY, Precedence, Roles};
use crate::syntax::{Atom, NodeId, Span};

/// An operator whose last operand is being read.
#[derive(Clone, Copy, Debug)]
pub(super) struct Waiting {
    name: Atom,
    operator: Precedence,
    /// The list or the braces of a block operator, which are its first argument.
    block: Option<NodeId>,
    left: Option<NodeId>,
    /// Where the whole term starts.
    start: Span,
}

impl Parser<'_, '_> {
    /// The last operator that waits inside the current bracket.
    #[inline]
    fn innermost(&self) -> Option<Waiting> {
        self.work.waiting[self.frame.waiting..].last().copied()
    }

    /// Takes the name just read for a prefix operator, if it is one here and no atom.
    pub(super) fn try_prefix(
        &mut self,
        name: Atom,
        span: Span,
        quoted: bool,
        block: Option<NodeId>,
    ) -> Result<bool> {
        let Some(mut operator) = self.roles(name).prefix else {
            return Ok(false);
        };
        // SWI-Prolog takes no quoted name for an operator, but ISO does.
        if !self.operand_follows(operator.priority) || (quoted && self.is_at_operator()) {
            return Ok(false);
        }
        if let Some(outer) = self.innermost()
            && operator.priority > outer.operator.right
        {
            if self.is_at_operator() {
                return Ok(false);
            }
            if operator.priority >= Precedence::COMMA.priority {
                return Err(self.priority_clash(outer.name, name, span));
            }
            // Many systems read `X = \+ a`.
            operator.priority = outer.operator.right;
            operator.right = operator.right.min(operator.priority);
        }
        self.work.waiting.push(Waiting {
            name,
            operator,
            block,
            left: None,
            start: span,
        });
        Ok(true)
    }

    /// Whether `||` follows, by which Ciao and Scryer Prolog give a text a tail.
    pub(super) fn is_at_text_tail(&mut self) -> bool {
        self.token.kind == TokenKind::Bar
            && self.lexer.flags.foreign_escapes
            && self.lexer.next_byte() == b'|'
    }

    /// Goes on after `"text"` and before `||`. Each character waits for the list behind it.
    pub(super) fn open_text(&mut self, text: Atom, span: Span) -> Held {
        self.advance()?;
        self.advance()?;
        let operator = Precedence {
            priority: 1,
            left: 0,
            right: 1,
        };
        for character in text.chars() {
            let element = self.character(character, self.lexer.flags.double_quotes, span);
            self.work.waiting.push(Waiting {
                name: self.lexer.names.cons,
                operator,
                block: None,
                left: Some(element),
                start: span,
            });
        }
        Ok(None)
    }

    /// The operators that `token` may stand for or open.
    fn roles_of(&self, token: Token) -> Roles {
        match token.kind {
            TokenKind::Name(name) | TokenKind::QuotedName(name) => self.roles(name),
            TokenKind::Open(pair @ (Pair::Square | Pair::Curly)) => {
                self.roles(self.block_name(pair))
            }
            _ => Roles::default(),
        }
    }

    /// Whether the current token could be an infix or a postfix operator.
    fn is_at_operator(&self) -> bool {
        self.roles_of(self.token).follows_operand()
    }

    /// Whether the current token starts the operand of an operator that has this `priority`.
    /// If not, that operator is an atom, as in `- = X`, or is postfix.
    fn operand_follows(&mut self, priority: u16) -> bool {
        let roles = self.roles_of(self.token);
        let Some(next) = roles.infix.or(roles.postfix) else {
            return self.token.can_start_term();
        };
        let kind = self.token.kind;
        let takes_it = match kind {
            TokenKind::Open(_) => return roles.prefix.is_some() || next.left < priority,
            _ if self.lexer.next_byte() == b'(' => return true,
            _ if self.lexer.next_byte() == b'{' && self.is_at_tag() => return true,
            TokenKind::Name(_) if roles.prefix.is_some() => return true,
            TokenKind::Name(_) => next.left >= priority,
            _ => false,
        };
        match self.peek() {
            [Some(after)] if roles.infix.is_some() && after.can_start_term() => {
                let is_prefix = roles.prefix.is_some();
                !takes_it && (is_prefix || self.roles_of(after).follows_operand())
            }
            _ => !(takes_it && roles.postfix.is_some()),
        }
    }

    /// Goes on after the operator `name` has been read behind `left`.
    pub(super) fn infix_or_postfix(
        &mut self,
        left: Operand,
        name: Atom,
        span: Span,
        roles: Roles,
        block: Option<NodeId>,
    ) -> Held {
        match (roles.infix, roles.postfix) {
            (Some(infix), None) => self.infix(left, name, span, infix, block),
            (Some(infix), _) if self.operand_follows(infix.priority) => {
                self.infix(left, name, span, infix, block)
            }
            (_, Some(postfix)) => self.postfix(left, name, span, postfix, block),
            (_, None) => Err(self.operator_expected(left)),
        }
    }

    #[inline]
    pub(super) fn infix(
        &mut self,
        left: Operand,
        name: Atom,
        span: Span,
        operator: Precedence,
        block: Option<NodeId>,
    ) -> Held {
        let left = self.left_operand(left, name, span, operator)?;
        self.work.waiting.push(Waiting {
            name,
            operator,
            block,
            left: Some(left.id),
            start: left.span,
        });
        Ok(None)
    }

    fn postfix(
        &mut self,
        left: Operand,
        name: Atom,
        span: Span,
        operator: Precedence,
        block: Option<NodeId>,
    ) -> Held {
        let mut operand = self.left_operand(left, name, span, operator)?;
        let postfix = Waiting {
            name,
            operator,
            block,
            left: None,
            start: operand.span,
        };
        operand.span = span;
        Ok(Some(self.apply(postfix, operand)))
    }

    /// All that `operator` takes on its left, of which `last` is the end.
    #[inline]
    fn left_operand(
        &mut self,
        last: Operand,
        name: Atom,
        span: Span,
        operator: Precedence,
    ) -> Result<Operand> {
        let left = self.reduce(last, operator.left);
        if left.priority > operator.left {
            let inner = self.work.tree.term(left.id).functor();
            return Err(self.priority_clash(inner.map_or(name, |inner| inner.0), name, span));
        }
        match self.innermost() {
            Some(outer) if operator.priority > outer.operator.right => {
                Err(self.priority_clash(outer.name, name, span))
            }
            _ => Ok(left),
        }
    }

    /// Finishes the term that ends with `last`, back to the current bracket. As in SWI-Prolog, an
    /// argument may have any priority.
    #[inline]
    pub(super) fn reduce_all(&mut self, last: Operand) -> Operand {
        self.reduce(last, MAX_PRIORITY)
    }

    /// Applies the waiting operators of up to this `priority`.
    #[inline]
    fn reduce(&mut self, mut last: Operand, priority: u16) -> Operand {
        while let Some(waiting) = self.innermost()
            && waiting.operator.priority <= priority
        {
            self.work.waiting.pop();
            last = self.apply(waiting, last);
        }
        last
    }

    fn apply(&mut self, waiting: Waiting, last: Operand) -> Operand {
        let args: &[NodeId] = match (waiting.block, waiting.left) {
            (None, None) => &[last.id],
            (Some(first), None) | (None, Some(first)) => &[first, last.id],
            (Some(block), Some(left)) => &[block, left, last.id],
        };
        let name = self.functor_name(waiting.name, args.len());
        let span = waiting.start.through(last.span);
        Operand {
            id: self.work.tree.compound(name, args, span),
            span,
            priority: waiting.operator.priority,
        }
    }
}
