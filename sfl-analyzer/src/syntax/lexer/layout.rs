//! White space and comments.

use memchr::{memchr, memchr_iter, memmem};

use super::Lexer;
use crate::syntax::error::{Result, error};
use crate::syntax::{Span, chars};

impl Lexer<'_> {
    #[inline]
    pub(super) fn skip_layout(&mut self) -> Result<()> {
        loop {
            match self.byte(self.at) {
                b' ' | b'\t'..=b'\r' => self.at += 1 + self.spaces_at(self.at + 1),
                b'%' => self.line_comment(),
                b'/' if self.byte(self.at + 1) == b'*' => self.block_comment()?,
                0x1a | 0x80.. => match self.char_at(self.at) {
                    Some(c) if chars::is_layout(c) => self.at += c.len_utf8(),
                    _ => return Ok(()),
                },
                _ => return Ok(()),
            }
        }
    }

    /// How many of the next eight bytes are spaces, counted at once since indentation varies.
    #[inline]
    fn spaces_at(&self, offset: usize) -> usize {
        let next = self.text.as_bytes()[offset..].first_chunk();
        let others = |next: &[u8; 8]| u64::from_le_bytes(*next) ^ u64::from_le_bytes([b' '; 8]);
        next.map_or(0, |next| others(next).trailing_zeros() as usize / 8)
    }

    fn line_end(&self) -> usize {
        let rest = &self.text.as_bytes()[self.at..];
        self.at + memchr(b'\n', rest).unwrap_or(rest.len())
    }

    pub(super) fn line_comment(&mut self) {
        let start = self.at;
        self.at = self.line_end();
        self.comments.push(self.span_from(start));
    }

    /// Comments nest in SWI-Prolog alone. One that would then never end shows that the text is
    /// for another system.
    fn block_comment(&mut self) -> Result<()> {
        let start = self.at;
        let body = &self.text.as_bytes()[start + 2..];
        let mut length = None;
        if self.flags.nested_comments && self.comments_may_nest {
            length = nested_length(body);
            self.comments_may_nest = length.is_some();
        }
        let Some(length) = length.or_else(|| Some(memmem::find(body, b"*/")? + 2)) else {
            self.at = self.text.len();
            let opening = Span::new(start, start + 2);
            return Err(error(opening, "this comment is never closed with `*/`"));
        };
        self.at = start + 2 + length;
        self.comments.push(self.span_from(start));
        Ok(())
    }
}

/// The bytes up to and including the `*/` that closes a comment with this `body`.
fn nested_length(body: &[u8]) -> Option<usize> {
    let mut depth = 1usize;
    for slash in memchr_iter(b'/', body) {
        if body[..slash].ends_with(b"*") {
            depth -= 1;
            if depth == 0 {
                return Some(slash + 1);
            }
        }
        depth += usize::from(body[slash + 1..].starts_with(b"*"));
    }
    None
}
