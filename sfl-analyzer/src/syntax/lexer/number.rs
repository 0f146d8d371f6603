//! Numbers, each read to the one text that stands for its value.

use std::fmt::{Display, Write};

use num_bigint::BigUint;
use num_integer::Integer;

use super::Lexer;
use crate::syntax::error::{Result, error, past_limit};
use crate::syntax::{Atom, Span, chars};

/// Changing a number's base and reducing a fraction take quadratic time.
const MAX_CONVERTED_DIGITS: usize = 10_000;

const INFINITY: &str = "1.0Inf";
const NOT_A_NUMBER: &str = "1.5NaN";

impl Lexer<'_> {
    /// The number that starts at the next byte, which is a digit.
    pub(super) fn number(&mut self) -> Result<Atom> {
        let start = self.at;
        let radix = match (self.byte(start), self.byte(start + 1)) {
            (b'0', b'\'') => return self.character_code(),
            (b'0', b'x') => 16,
            (b'0', b'o') => 8,
            (b'0', b'b') => 2,
            _ => 10,
        };
        if radix != 10 && self.is_digit(start + 2, radix) {
            self.at += 2;
            return self.integer_in(radix, start);
        }
        self.digits(10);
        let grouped = self.buffer.len() != self.at - start;
        match self.byte(self.at) {
            b'\'' => {
                if let Ok(radix @ 2..=36) = self.buffer.parse()
                    && self.is_digit(self.at + 1, radix)
                {
                    self.at += 1;
                    return self.integer_in(radix, start);
                }
            }
            b'r' if self.is_digit(self.at + 1, 10) => return self.rational(start),
            b'/' if self.flags.natural_rationals && self.is_digit(self.at + 1, 10) => {
                return self.rational(start);
            }
            b'.' | b'e' | b'E' if !grouped => {
                if let Some(float) = self.float(start)? {
                    return Ok(float);
                }
            }
            _ => {}
        }
        Ok(self.decimal())
    }

    /// An integer in the digits of another script.
    pub(super) fn other_digits(&mut self) -> Atom {
        self.buffer.clear();
        for c in self.text[self.at..].chars() {
            let Some(digit) = chars::decimal_digit(c) else {
                break;
            };
            self.buffer.extend(char::from_digit(digit, 10));
            self.at += c.len_utf8();
        }
        self.decimal()
    }

    pub fn negated(&mut self, number: Atom) -> Atom {
        match number.as_str() {
            "0" | NOT_A_NUMBER => number,
            _ => self.intern_shown(format_args!("-{number}")),
        }
    }

    pub fn intern_shown(&mut self, value: impl Display) -> Atom {
        self.buffer.clear();
        write!(self.buffer, "{value}").expect("a string takes any text");
        self.atoms.intern(&self.buffer)
    }

    fn is_digit(&self, offset: usize, radix: u32) -> bool {
        char::from(self.byte(offset)).is_digit(radix)
    }

    /// Reads digits into the buffer. Groups are joined by a space, or by `_` and any layout.
    fn digits(&mut self, radix: u32) {
        self.buffer.clear();
        loop {
            while self.is_digit(self.at, radix) {
                self.buffer.push(self.byte(self.at).into());
                self.at += 1;
            }
            let mut next = self.at + 1;
            match self.byte(self.at) {
                b' ' if radix <= 10 => {}
                b'_' => {
                    while self.byte(next).is_ascii_whitespace() {
                        next += 1;
                    }
                }
                _ => return,
            }
            if !self.is_digit(next, radix) {
                return;
            }
            self.at = next;
        }
    }

    fn decimal(&mut self) -> Atom {
        match self.buffer.trim_start_matches('0') {
            "" => self.atoms.intern("0"),
            digits => self.atoms.intern(digits),
        }
    }

    fn integer_in(&mut self, radix: u32, start: usize) -> Result<Atom> {
        self.digits(radix);
        if let Ok(small) = u64::from_str_radix(&self.buffer, radix) {
            return Ok(self.intern_shown(small));
        }
        let large = self.buffered_value(radix, start)?;
        Ok(self.intern_shown(large))
    }

    fn buffered_value(&self, radix: u32, start: usize) -> Result<BigUint> {
        if self.buffer.len() > MAX_CONVERTED_DIGITS {
            let message = format!("this number is past the limit of {MAX_CONVERTED_DIGITS} digits");
            return Err(past_limit(self.span_from(start), message));
        }
        Ok(BigUint::parse_bytes(self.buffer.as_bytes(), radix).expect("the buffer holds digits"))
    }

    fn rational(&mut self, start: usize) -> Result<Atom> {
        let numerator = self.buffered_value(10, start)?;
        self.at += 1;
        self.digits(10);
        let denominator = self.buffered_value(10, start)?;
        if denominator == BigUint::ZERO {
            return Err(error(self.span_from(start), "this number divides by zero"));
        }
        let common = numerator.gcd(&denominator);
        let numerator = numerator / &common;
        if common == denominator {
            return Ok(self.intern_shown(numerator));
        }
        Ok(self.intern_shown(format_args!("{numerator}r{}", denominator / common)))
    }

    /// The float whose whole part has been read, if a fraction or an exponent follows.
    fn float(&mut self, start: usize) -> Result<Option<Atom>> {
        let whole = self.at;
        if self.byte(whole) == b'.' && self.is_digit(whole + 1, 10) {
            self.at += 1;
            self.skip_while(|c| c.is_ascii_digit());
        }
        if let Some(special) = self.special_float(start) {
            return Ok(Some(special.into()));
        }
        let exponent = self.at + 1 + usize::from(matches!(self.byte(self.at + 1), b'+' | b'-'));
        if matches!(self.byte(self.at), b'e' | b'E') && self.is_digit(exponent, 10) {
            self.at = exponent;
            self.skip_while(|c| c.is_ascii_digit());
        }
        if self.at == whole {
            return Ok(None);
        }
        let value = self.text[start..self.at].parse::<f64>().ok();
        let Some(value) = value.filter(|value| value.is_finite()) else {
            let message = "this number is too large for a float";
            return Err(error(self.span_from(start), message));
        };
        let shortest = self.intern_shown(format_args!("{value:?}"));
        Ok(Some(match shortest.split_once('e') {
            Some((digit, power)) if digit.len() == 1 => format!("{digit}.0e{power}").into(),
            _ => shortest,
        }))
    }

    /// `1.0Inf` and `1.5NaN`, or Ciao's `0.Inf` and `0.Nan`.
    fn special_float(&mut self, start: usize) -> Option<&'static str> {
        let (digits, rest) = (&self.text[start..self.at], &self.text[self.at..]);
        let forms = match digits {
            "0" => [(".Inf", INFINITY), (".Nan", NOT_A_NUMBER)],
            _ if digits.starts_with("1.") => [("Inf", INFINITY), ("NaN", NOT_A_NUMBER)],
            _ => return None,
        };
        let (suffix, value) = forms.into_iter().find(|form| rest.starts_with(form.0))?;
        self.at += suffix.len();
        Some(value)
    }

    /// `0'c`. The quote itself is `0'''`, or `0''` as well in SWI-Prolog.
    fn character_code(&mut self) -> Result<Atom> {
        let start = self.at;
        self.at += 2;
        let character = match self.char_at(self.at) {
            Some('\\') if self.flags.character_escapes => self.escape()?,
            Some(c) => {
                self.at += c.len_utf8();
                self.at += usize::from(c == '\'' && self.byte(self.at) == b'\'');
                Some(c)
            }
            None => None,
        };
        match character {
            Some(c) => Ok(self.intern_shown(u32::from(c))),
            None => {
                let prefix = Span::new(start, start + 2);
                Err(error(prefix, "`0'` needs a character after it"))
            }
        }
    }
}
