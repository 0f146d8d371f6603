//! The classes of characters that names are made of.

use unicode_ident::{is_xid_continue, is_xid_start};

/// Letters, digits and `_`, by byte. No byte of a longer character is among them.
pub(super) static ASCII_ALPHANUMERIC: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

pub(super) fn is_alphanumeric(c: char) -> bool {
    is_xid_continue(c)
}

pub(super) fn starts_variable(c: char) -> bool {
    c == '_' || (c.is_uppercase() && is_xid_start(c))
}

pub(super) fn starts_atom(c: char) -> bool {
    is_xid_start(c) && !c.is_uppercase()
}

/// Whether `c` joins its like into a name such as `=..` or `→`.
pub(super) fn is_symbol(c: char) -> bool {
    match c {
        '#' | '$' | '&' | '*' | '+' | '-' | '.' | '/' | ':' | '<'..='@' | '\\' | '^' | '~' => true,
        '\0'..='\x7f' => false,
        _ => !(is_xid_continue(c) || c.is_numeric() || c.is_control() || is_layout(c)),
    }
}

/// White space, with the marks that joining files leaves in a text: byte-order marks and Ctrl-Z.
pub(super) fn is_layout(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}' || c == '\x1a'
}

/// The value of a decimal digit of any script.
pub(super) fn decimal_digit(c: char) -> Option<u32> {
    if c.is_ascii() {
        return c.to_digit(10);
    }
    // Unicode lays out the digits of each script in a row, from zero.
    let is_digit = |c: char| c.is_numeric() && is_xid_continue(c) && !is_xid_start(c);
    let row = ('\0'..=c).rev().take_while(|&c| is_digit(c)).count();
    row.checked_sub(1).map(|place| place as u32 % 10)
}
