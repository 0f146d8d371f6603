//! Text to tokens, a byte at a time. No token allocates.

mod layout;
mod number;
mod quoted;

use super::atoms::{AtomCache, NAMES, SyntaxNames};
use super::chars::{self, ASCII_ALPHANUMERIC};
use super::error::{Result, error};
use super::{Atom, Flags, Span};

/// A pair of brackets. It is as wide as an atom, so that a token's kind is two plain words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub(super) enum Pair {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TokenKind {
    Name(Atom),
    QuotedName(Atom),
    Var(Atom),
    Number(Atom),
    DoubleQuoted(Atom),
    BackQuoted(Atom),
    Open(Pair),
    Close(Pair),
    Comma,
    Bar,
    /// The `{|` of a quasi-quotation.
    QuasiOpen,
    /// The full stop after a clause.
    End,
    EndOfText,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub span: Span,
}

impl Token {
    pub fn name(self) -> Option<Atom> {
        match self.kind {
            TokenKind::Name(name) | TokenKind::QuotedName(name) => Some(name),
            _ => None,
        }
    }

    pub fn can_start_term(self) -> bool {
        use TokenKind::{Bar, Close, Comma, End, EndOfText};
        !matches!(self.kind, Close(_) | Comma | Bar | End | EndOfText)
    }
}

/// How often recovery may go over the whole text again. The bound keeps reading linear.
const RESCANS: usize = 32;

#[derive(Debug)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    /// Always on a character boundary. An error moves it on, too.
    at: usize,
    pub flags: Flags,
    pub comments: Vec<Span>,
    pub names: &'static SyntaxNames,
    pub atoms: AtomCache,
    /// Quoted text with its escapes undone, or the digits of a number.
    buffer: String,
    /// The last quoted token that ran over what looks like the end of a clause.
    pub runaway: Option<Span>,
    /// The rest of a bad clause is being passed over, so quotes end with their line.
    skipping: bool,
    /// No comment so far has shown that this text's comments do not nest.
    comments_may_nest: bool,
    /// The bytes that recovery may still read again.
    rescan_budget: usize,
}

impl Drop for Lexer<'_> {
    fn drop(&mut self) {
        self.atoms.leave_behind();
    }
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut lexer = Self {
            text,
            at: 0,
            flags: Flags::default(),
            comments: Vec::new(),
            names: &NAMES,
            atoms: AtomCache::for_text(text.len()),
            buffer: String::new(),
            runaway: None,
            skipping: false,
            comments_may_nest: true,
            rescan_budget: text.len().saturating_mul(RESCANS),
        };
        if text.starts_with("#!") {
            lexer.line_comment();
        }
        lexer
    }

    pub fn offset(&self) -> usize {
        self.at
    }

    /// Goes back to `offset`, and forgets the comments after it.
    pub fn rewind(&mut self, offset: usize) {
        self.at = offset;
        let is_later = |comment: &mut Span| comment.start as usize >= offset;
        while self.comments.pop_if(is_later).is_some() {}
    }

    /// Rewinds after an error, unless recovery has used up its budget.
    pub fn back_up(&mut self, offset: usize) {
        if self.may_rescan(self.at - offset) {
            self.rewind(offset);
        }
    }

    /// Takes `bytes` from recovery's budget, if it has as many.
    pub fn may_rescan(&mut self, bytes: usize) -> bool {
        let left = self.rescan_budget.checked_sub(bytes);
        self.rescan_budget = left.unwrap_or(self.rescan_budget);
        left.is_some()
    }

    /// The well-formed tokens that start before `end`.
    pub fn tokens_before(&mut self, end: usize) -> Vec<Token> {
        self.skipping = true;
        let mut tokens = Vec::new();
        while self.at < end {
            tokens.extend(
                self.next()
                    .ok()
                    .filter(|token| (token.span.start as usize) < end),
            );
        }
        self.skipping = false;
        tokens
    }

    /// Passes over everything up to and including the next full stop.
    pub fn skip_clause(&mut self) {
        self.skipping = true;
        let is_last = |token: Token| matches!(token.kind, TokenKind::End | TokenKind::EndOfText);
        while !self.next().is_ok_and(is_last) {}
        self.skipping = false;
    }

    /// The byte at `offset`, or 0 past the end.
    #[inline]
    fn byte(&self, offset: usize) -> u8 {
        self.text.as_bytes().get(offset).copied().unwrap_or(0)
    }

    /// The byte that touches the last token.
    pub fn next_byte(&self) -> u8 {
        self.byte(self.at)
    }

    fn char_at(&self, offset: usize) -> Option<char> {
        self.text[offset..].chars().next()
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(start, self.at)
    }

    fn intern_from(&mut self, start: usize) -> Atom {
        self.atoms.intern(&self.text[start..self.at])
    }

    fn skip_while(&mut self, keep: impl Fn(char) -> bool) {
        let rest = &self.text[self.at..];
        self.at += rest.find(|c| !keep(c)).unwrap_or(rest.len());
    }

    pub fn next(&mut self) -> Result<Token> {
        let mut token = Token {
            kind: TokenKind::EndOfText,
            span: Span::default(),
        };
        self.next_into(&mut token)?;
        Ok(token)
    }

    /// Overwrites `token` with the next one, which is quicker than returning it.
    pub fn next_into(&mut self, token: &mut Token) -> Result<()> {
        self.skip_layout()?;
        let start = self.at;
        let kind = match self.byte(start) {
            b'a'..=b'z' => self.word(),
            b'A'..=b'Z' if self.flags.var_prefix => self.word(),
            b'A'..=b'Z' | b'_' => self.variable(),
            b'0'..=b'9' => TokenKind::Number(self.number()?),
            b',' => self.punctuation(TokenKind::Comma, 1),
            b'|' => self.punctuation(TokenKind::Bar, 1),
            b'{' if self.byte(start + 1) == b'|' => self.punctuation(TokenKind::QuasiOpen, 2),
            b'(' => self.punctuation(TokenKind::Open(Pair::Round), 1),
            b'[' => self.punctuation(TokenKind::Open(Pair::Square), 1),
            b'{' => self.punctuation(TokenKind::Open(Pair::Curly), 1),
            b')' => self.punctuation(TokenKind::Close(Pair::Round), 1),
            b']' => self.punctuation(TokenKind::Close(Pair::Square), 1),
            b'}' => self.punctuation(TokenKind::Close(Pair::Curly), 1),
            b'.' if self.ends_clause(start + 1) => self.punctuation(TokenKind::End, 1),
            b'\'' => TokenKind::QuotedName(self.quoted()?),
            b'"' => TokenKind::DoubleQuoted(self.quoted()?),
            b'`' if self.flags.back_quotes.is_none() => self.symbols(),
            b'`' => TokenKind::BackQuoted(self.quoted()?),
            _ => self.other()?,
        };
        let span = self.span_from(start);
        *token = Token { kind, span };
        Ok(())
    }

    fn punctuation(&mut self, kind: TokenKind, bytes: usize) -> TokenKind {
        self.at += bytes;
        kind
    }

    /// Whether a dot that stands before `offset` is a full stop.
    fn ends_clause(&self, offset: usize) -> bool {
        match self.char_at(offset) {
            None | Some('%') => true,
            Some('/') => self.byte(offset + 1) == b'*',
            Some(c) => chars::is_layout(c),
        }
    }

    #[inline]
    fn skip_alphanumerics(&mut self) {
        let rest = &self.text.as_bytes()[self.at..];
        let is_end = |&byte: &u8| !ASCII_ALPHANUMERIC[usize::from(byte)];
        self.at += rest.iter().position(is_end).unwrap_or(rest.len());
        if !self.byte(self.at).is_ascii() {
            self.skip_while(chars::is_alphanumeric);
        }
    }

    #[inline]
    fn word(&mut self) -> TokenKind {
        let start = self.at;
        self.skip_alphanumerics();
        while self.flags.dot_in_atom
            && self.byte(self.at) == b'.'
            && (self.char_at(self.at + 1)).is_some_and(chars::is_alphanumeric)
        {
            self.at += 1;
            self.skip_alphanumerics();
        }
        TokenKind::Name(self.intern_from(start))
    }

    #[inline]
    fn variable(&mut self) -> TokenKind {
        let start = self.at;
        self.skip_alphanumerics();
        let name = self.intern_from(start);
        if self.flags.variable_as_functor && self.byte(self.at) == b'(' {
            return TokenKind::QuotedName(name);
        }
        TokenKind::Var(name)
    }

    fn symbols(&mut self) -> TokenKind {
        let start = self.at;
        let back_quote = self.flags.back_quotes.is_none();
        self.skip_while(|c| chars::is_symbol(c) || (back_quote && c == '`'));
        TokenKind::Name(self.intern_from(start))
    }

    /// Symbols, and whatever starts outside ASCII.
    fn other(&mut self) -> Result<TokenKind> {
        let start = self.at;
        Ok(match self.char_at(start) {
            None => TokenKind::EndOfText,
            Some(c) if chars::is_symbol(c) => self.symbols(),
            Some(c) if chars::starts_variable(c) && !self.flags.var_prefix => self.variable(),
            Some(c) if chars::starts_variable(c) || chars::starts_atom(c) => self.word(),
            Some(c) if chars::decimal_digit(c).is_some() => TokenKind::Number(self.other_digits()),
            Some(c) => {
                self.at += c.len_utf8();
                if c.is_control() {
                    let code = u32::from(c);
                    let message = format!("the control character U+{code:04X} is not quoted");
                    return Err(error(self.span_from(start), message));
                }
                TokenKind::Name(self.intern_from(start))
            }
        })
    }
}
