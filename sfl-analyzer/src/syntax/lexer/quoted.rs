//! Quoted text and its escapes.

use memchr::{memchr2, memchr3, memmem};

use super::Lexer;
use crate::syntax::error::{Result, error};
use crate::syntax::{Atom, Span, chars};

impl Lexer<'_> {
    /// The text between the quote that comes next and its partner.
    pub(super) fn quoted(&mut self) -> Result<Atom> {
        let start = self.at;
        let quote = self.byte(start);
        self.at += 1;
        self.buffer.clear();
        // A bad escape is reported after the closing quote, so that recovery starts outside.
        let mut bad_escape = None;
        loop {
            let rest = &self.text[self.at..];
            let stop = match self.skipping {
                false => memchr2(quote, b'\\', rest.as_bytes()),
                true => memchr3(quote, b'\\', b'\n', rest.as_bytes()),
            };
            let plain = &rest[..stop.unwrap_or(rest.len())];
            self.buffer += plain;
            self.at += plain.len();
            match self.byte(self.at) {
                b'\\' if self.flags.character_escapes => match self.escape() {
                    Ok(c) => self.buffer.extend(c),
                    Err(error) => bad_escape = bad_escape.or(Some(error)),
                },
                b'\\' => {
                    self.buffer.push('\\');
                    self.at += 1;
                }
                byte if byte != quote => {
                    self.back_up(start + 1);
                    let opening = Span::new(start, start + 1);
                    return Err(error(opening, "this quote is never closed"));
                }
                _ if self.byte(self.at + 1) == quote => {
                    self.buffer.push(quote.into());
                    self.at += 2;
                }
                _ => break,
            }
        }
        self.at += 1;
        if runs_over_clause_end(&self.text[start..self.at]) {
            self.runaway = Some(self.span_from(start));
        }
        match bad_escape {
            Some(error) => Err(error),
            None => Ok(self.atoms.intern(&self.buffer)),
        }
    }

    /// The escape that starts with the next byte. Those that join lines stand for no character.
    pub(super) fn escape(&mut self) -> Result<Option<char>> {
        let start = self.at;
        self.at += 1;
        let Some(letter) = self.char_at(self.at) else {
            return Err(error(self.span_from(start), "the text ends in an escape"));
        };
        self.at += letter.len_utf8();
        Ok(Some(match letter {
            'a' => '\x07',
            'b' => '\x08',
            'e' => '\x1b',
            'f' => '\x0c',
            'n' => '\n',
            'r' => '\r',
            's' => ' ',
            't' => '\t',
            'v' => '\x0b',
            '\\' | '\'' | '"' | '`' => letter,
            'c' => {
                self.skip_while(chars::is_layout);
                return Ok(None);
            }
            '\r' | '\n' => {
                self.at += usize::from(letter == '\r' && self.byte(self.at) == b'\n');
                if !self.flags.foreign_escapes {
                    self.skip_while(|c| c != '\n' && chars::is_layout(c));
                }
                return Ok(None);
            }
            '0'..='7' => {
                self.at -= 1;
                self.numeric_escape(start, 8)?
            }
            'x' | 'u' | 'U'
                if self.flags.lenient_escapes && !self.byte(self.at).is_ascii_hexdigit() =>
            {
                letter
            }
            'x' => self.numeric_escape(start, 16)?,
            'u' => self.unicode_escape(start, 4)?,
            'U' => self.unicode_escape(start, 8)?,
            'd' if self.flags.foreign_escapes => '\x7f',
            '^' if self.flags.foreign_escapes && self.byte(self.at).is_ascii_graphic() => {
                self.at += 1;
                char::from(self.byte(self.at - 1).to_ascii_uppercase() ^ 0x40)
            }
            _ if self.flags.lenient_escapes => letter,
            _ => {
                let letter = letter.escape_debug();
                let message = format!("`\\{letter}` is no escape; a backslash is written `\\\\`");
                return Err(error(self.span_from(start), message));
            }
        }))
    }

    /// Any number of digits, and a closing backslash that may be left out.
    fn numeric_escape(&mut self, start: usize, radix: u32) -> Result<char> {
        let first = self.at;
        self.skip_while(|c| c.is_digit(radix));
        if self.at == first {
            let message = "`\\x` needs hexadecimal digits after it";
            return Err(error(self.span_from(start), message));
        }
        let digits = &self.text[first..self.at];
        self.at += usize::from(self.byte(self.at) == b'\\');
        self.character(start, digits, radix)
    }

    fn unicode_escape(&mut self, start: usize, length: usize) -> Result<char> {
        let digits = self.text.get(self.at..self.at + length);
        let Some(digits) = digits.filter(|digits| digits.bytes().all(|b| b.is_ascii_hexdigit()))
        else {
            let escape = &self.text[start..self.at];
            let message = format!("`{escape}` needs {length} hexadecimal digits after it");
            return Err(error(self.span_from(start), message));
        };
        self.at += length;
        self.character(start, digits, 16)
    }

    fn character(&self, start: usize, digits: &str, radix: u32) -> Result<char> {
        let code = u32::from_str_radix(digits, radix).ok();
        code.and_then(char::from_u32)
            .ok_or_else(|| error(self.span_from(start), "no character has this code"))
    }

    /// The `|Text|}` that ends a quasi-quotation, whose first bar has been read.
    pub fn quasi_quoted(&mut self) -> Result<(Atom, Span)> {
        let start = self.at + 1;
        let rest = &self.text[start..];
        let Some(length) = memmem::find(rest.as_bytes(), b"|}") else {
            self.at = self.text.len();
            self.back_up(start);
            let message = "this quasi-quotation is never closed with `|}`";
            return Err(error(Span::new(start - 2, start), message));
        };
        self.at = start + length + 2;
        Ok((self.atoms.intern(&rest[..length]), self.span_from(start)))
    }
}

fn runs_over_clause_end(quoted: &str) -> bool {
    let bytes = quoted.as_bytes();
    let before = |newline: usize| bytes[..newline].iter().rfind(|b| !b" \t\r".contains(b));
    memchr::memchr_iter(b'\n', bytes).any(|newline| before(newline) == Some(&b'.'))
}
