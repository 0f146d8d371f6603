//! What stands in brackets: arguments, lists, braces, dicts and quasi-quotations.

use super::{Held, Operand, Parser};
use crate::syntax::error::{Result, error, past_limit};
use crate::syntax::lexer::{Pair, Token, TokenKind};
use crate::syntax::{Atom, DICT, Kind, NodeId, QUASI_QUOTATION, Span};

/// How many brackets may be open at once. Later steps may recurse this deep.
const MAX_NESTING: usize = 10_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Bracket {
    /// No bracket is open.
    Clause,
    Parentheses,
    Arguments(Atom),
    List,
    /// A list after its bar.
    Tail,
    Braces,
    /// Its items are the tag, then each key and its value.
    Dict,
    /// The syntax of a quasi-quotation.
    QuasiQuotation,
}

impl Bracket {
    /// Whether a comma ends an item here, and is no operator.
    pub fn holds_items(self) -> bool {
        matches!(
            self,
            Self::Arguments(_) | Self::List | Self::Tail | Self::Dict
        )
    }
}

/// An open bracket.
#[derive(Clone, Copy, Debug)]
pub(super) struct OpenBracket {
    pub bracket: Bracket,
    /// The first token of the term that it belongs to.
    start: Span,
    /// How many operators wait outside it.
    pub waiting: usize,
    /// How many items belong to the brackets outside it.
    items: usize,
    /// The operand before it, if it is a block operator as in `Array[Index]`.
    left: Option<Operand>,
}

impl OpenBracket {
    pub fn outermost() -> Self {
        Self {
            bracket: Bracket::Clause,
            start: Span::default(),
            waiting: 0,
            items: 0,
            left: None,
        }
    }
}

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn open(&mut self, bracket: Bracket, start: Span) -> Held {
        if self.work.frames.len() >= MAX_NESTING {
            let message = format!("brackets are nested past the limit of {MAX_NESTING} levels");
            return Err(past_limit(start, message));
        }
        self.work.frames.push(self.frame);
        self.frame = OpenBracket {
            bracket,
            start,
            waiting: self.work.waiting.len(),
            items: self.work.items.len(),
            left: None,
        };
        Ok(None)
    }

    /// Leaves the current bracket, whose items have been used.
    #[inline]
    fn leave(&mut self) {
        self.work.items.truncate(self.frame.items);
        self.frame = self.work.frames.pop().expect("a bracket is open");
    }

    /// Goes on after `name(`.
    #[inline]
    pub(super) fn open_arguments(&mut self, name: Atom, start: Span) -> Held {
        if self.token.kind != TokenKind::Close(Pair::Round) {
            return self.open(Bracket::Arguments(name), start);
        }
        let span = start.through(self.advance()?);
        let id = self.work.tree.compound(name, &[], span);
        Ok(Some(Operand::primary(id, span)))
    }

    pub(super) fn block_name(&self, pair: Pair) -> Atom {
        match pair {
            Pair::Square => self.lexer.names.nil,
            _ => self.lexer.names.braces,
        }
    }

    /// Goes on after `[` or `{`.
    pub(super) fn open_block(&mut self, pair: Pair, start: Span, left: Option<Operand>) -> Held {
        let bracket = match pair {
            Pair::Square => Bracket::List,
            _ => Bracket::Braces,
        };
        if self.token.kind != TokenKind::Close(pair) {
            self.open(bracket, start)?;
            self.frame.left = left;
            return Ok(None);
        }
        let name = self.block_name(pair);
        let span = start.through(self.advance()?);
        if left.is_none() && self.touches(span, Pair::Round) {
            self.advance()?;
            return self.open_arguments(name, span);
        }
        match left {
            Some(left) => self.infix_or_postfix(left, name, span, self.roles(name), None),
            None => self.atom_or_prefix(name, span, false),
        }
    }

    /// A list or braces are an operator if `[]` or `{}` is declared as one.
    fn after_block(&mut self, name: Atom, block: Operand, left: Option<Operand>) -> Held {
        if let Some(left) = left {
            let roles = self.roles(name);
            return self.infix_or_postfix(left, name, block.span, roles, Some(block.id));
        }
        let is_prefix = self.token.can_start_term()
            && self.try_prefix(name, block.span, false, Some(block.id))?;
        Ok((!is_prefix).then_some(block))
    }

    /// Ends an item at a comma.
    #[inline]
    pub(super) fn next_item(&mut self, last: Operand) -> Held {
        if matches!(self.frame.bracket, Bracket::Tail) {
            return Err(self.operator_expected(last));
        }
        self.push_item(last);
        self.advance()?;
        if matches!(self.frame.bracket, Bracket::Dict) {
            self.dict_key()?;
        }
        Ok(None)
    }

    /// Ends the elements of a list at a bar.
    pub(super) fn start_tail(&mut self, last: Operand) -> Held {
        self.next_item(last)?;
        self.frame.bracket = Bracket::Tail;
        Ok(None)
    }

    #[inline]
    fn push_item(&mut self, last: Operand) {
        let item = self.reduce_all(last);
        self.work.items.push(item.id);
    }

    pub(super) fn close(&mut self, pair: Pair, last: Operand) -> Held {
        let OpenBracket { bracket, left, .. } = self.frame;
        let span = self.frame.start.through(self.token.span);
        let names = self.lexer.names;
        self.push_item(last);
        let items = &self.work.items[self.frame.items..];
        let (id, block) = match (bracket, pair) {
            (Bracket::Parentheses, Pair::Round) => (items[0], None),
            (Bracket::Arguments(name), Pair::Round) => {
                let name = self.functor_name(name, items.len());
                (self.work.tree.compound(name, items, span), None)
            }
            (Bracket::List | Bracket::Tail, Pair::Square) => (self.list(span), Some(names.nil)),
            (Bracket::Braces, Pair::Curly) => {
                let id = self.work.tree.compound(names.braces, items, span);
                (id, Some(names.braces))
            }
            (Bracket::Dict, Pair::Curly) => (self.dict(span)?, None),
            _ => return Err(self.operator_expected(last)),
        };
        self.leave();
        self.advance()?;
        match block {
            Some(name) => self.after_block(name, Operand::primary(id, span), left),
            None => Ok(Some(Operand::primary(id, span))),
        }
    }

    /// The list of the current items. A later cell spans from its element to the closing bracket.
    fn list(&mut self, span: Span) -> NodeId {
        let (tree, names) = (&mut self.work.tree, self.lexer.names);
        let (mut list, elements) = match (self.frame.bracket, &self.work.items[self.frame.items..])
        {
            (Bracket::Tail, [elements @ .., tail]) => (*tail, elements),
            (_, elements) => (tree.leaf(Kind::Atom(names.nil), self.token.span), elements),
        };
        for (index, &element) in elements.iter().enumerate().rev() {
            let cell = match index {
                0 => span,
                _ => tree.term(element).span().through(span),
            };
            list = tree.compound(names.cons, &[element, list], cell);
        }
        list
    }

    /// Whether the current `{`, which touches a tag, opens a dict. Where other systems could read
    /// an operator and braces, as in `\+{a}`, it does so only if a key or `}` follows.
    pub(super) fn is_at_dict(&mut self, tag_is_prefix: bool) -> bool {
        if !self.lexer.flags.dicts {
            return false;
        }
        if !tag_is_prefix && !self.roles(self.lexer.names.braces).follows_operand() {
            return true;
        }
        let inside = self.peek();
        self.is_start_of_dict(inside)
    }

    /// Whether the current token, which touches a `{`, is a dict's tag though it is an operator.
    pub(super) fn is_at_tag(&mut self) -> bool {
        let [_, inside @ ..] = self.peek::<3>();
        let is_solo = self.token.kind == TokenKind::Name(";".into());
        self.lexer.flags.dicts && !is_solo && self.is_start_of_dict(inside)
    }

    fn is_start_of_dict(&self, inside: [Option<Token>; 2]) -> bool {
        match inside.map(|token| token.map(|token| token.kind)) {
            [Some(TokenKind::Close(Pair::Curly)), _] => true,
            [Some(TokenKind::Var(_)), _] => false,
            [_, second] => second == Some(TokenKind::Name(self.lexer.names.colon)),
        }
    }

    pub(super) fn open_dict(&mut self, tag: Operand) -> Held {
        self.advance()?;
        if self.token.kind == TokenKind::Close(Pair::Curly) {
            let span = tag.span.through(self.advance()?);
            let id = self.work.tree.compound(DICT.into(), &[tag.id], span);
            return Ok(Some(Operand::primary(id, span)));
        }
        self.open(Bracket::Dict, tag.span)?;
        self.work.items.push(tag.id);
        self.dict_key()?;
        Ok(None)
    }

    /// Reads `Key:`.
    fn dict_key(&mut self) -> Result<()> {
        let names = self.lexer.names;
        let Token { kind, mut span } = self.token;
        let is_integer = |number: Atom| number.parse::<i64>().is_ok();
        let mut key = match kind {
            TokenKind::Name(name) | TokenKind::QuotedName(name) => Kind::Atom(name),
            TokenKind::Number(number) if is_integer(number) => Kind::Number(number),
            TokenKind::Open(pair @ (Pair::Square | Pair::Curly)) if matches!(self.peek(), [Some(next)] if next.kind == TokenKind::Close(pair)) =>
            {
                self.advance()?;
                span = span.through(self.token.span);
                Kind::Atom(self.block_name(pair))
            }
            _ => return Err(self.expected("an atom or an integer as the dict's key")),
        };
        self.advance()?;
        if let TokenKind::Number(number) = self.token.kind
            && (kind == TokenKind::Name(names.minus) && is_integer(number))
        {
            key = Kind::Number(self.lexer.negated(number));
            span = span.through(self.advance()?);
        }
        if self.token.kind != TokenKind::Name(names.colon) {
            return Err(self.expected("`:` after the dict's key"));
        }
        let key = self.leaf(key, span);
        self.work.items.push(key.id);
        self.advance().map(drop)
    }

    /// The dict of the current items. Sorting makes dicts with the same keys unify.
    fn dict(&mut self, span: Span) -> Result<NodeId> {
        let tree = &mut self.work.tree;
        let items = &self.work.items[self.frame.items..];
        let key = |pair: &[NodeId]| match tree.term(pair[0]).kind() {
            Kind::Number(number) => (None, Some(number)),
            _ => (tree.term(pair[0]).functor(), None),
        };
        let mut pairs: Vec<_> = items[1..].chunks_exact(2).collect();
        pairs.sort_by_key(|pair| key(pair));
        if let Some(twice) = pairs.windows(2).find(|two| key(two[0]) == key(two[1])) {
            let span = tree.term(twice[1][0]).span();
            return Err(error(span, "the dict has this key twice"));
        }
        let mut args = vec![items[0]];
        args.extend(pairs.iter().flat_map(|pair| [pair[1], pair[0]]));
        Ok(tree.compound(DICT.into(), &args, span))
    }

    /// Ends the syntax of a quasi-quotation at a bar, and reads its text.
    pub(super) fn close_quasi_quotation(&mut self, last: Operand) -> Held {
        if self.lexer.next_byte() != b'|' {
            return Err(self.operator_expected(last));
        }
        let syntax = self.reduce_all(last);
        let (text, text_span) = self.lexer.quasi_quoted()?;
        let text = self.leaf(Kind::Text(text), text_span);
        let span = self.frame.start.through(text_span);
        let id = (self.work.tree).compound(QUASI_QUOTATION.into(), &[syntax.id, text.id], span);
        self.leave();
        self.advance()?;
        Ok(Some(Operand::primary(id, span)))
    }
}
