//! Text to terms.
//!
//! [`decode`] turns a file's bytes into text, and a [`Reader`] turns text into one [`Tree`] for
//! each clause. The reader runs no directive: its caller keeps the [`Operators`] and [`Flags`]
//! current, and hands them in for each clause, since a directive changes how the next clause reads.
//!
//! Decoding comes first, because every [`Span`] is an offset into the decoded text. The lexer then
//! gives tokens on demand, and the parser orders them by operator precedence. A clause that fails
//! is tried again with other systems' operators (`foreign`), and is then skipped with a
//! [`SyntaxError`]. Nothing here recurses, so no nesting can overflow the stack.
//!
//! `edits` reads a text again after a fix, and `encode` makes the fix in the file's bytes.

mod atom;
mod atoms;
mod chars;
mod decode;
#[cfg_attr(
    not(feature = "lsp"),
    allow(dead_code, reason = "the command and the server make edits")
)]
mod edits;
#[cfg(feature = "cli")]
mod encode;
mod error;
mod flags;
mod foreign;
#[cfg(any(test, feature = "internals"))]
pub(crate) mod invariants;
mod lexer;
mod lines;
mod lookalikes;
mod operators;
mod parser;
mod print;
mod reader;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use atom::Atom;
pub(crate) use decode::{Decoded, decode};
pub(crate) use edits::{Edit, Intent, Notations};
#[cfg(feature = "cli")]
pub(crate) use encode::edit_bytes;
pub(crate) use error::SyntaxError;
pub(crate) use flags::Flags;
pub(crate) use lines::LineIndex;
#[cfg(feature = "cli")]
pub(crate) use lookalikes::curly_quote_in;
pub(crate) use lookalikes::garbled_name;
pub(crate) use operators::{Operators, Specifier};
pub(crate) use print::quote_atom;
pub(crate) use reader::{Outline, ReadTerm, Reader, parse_term};
pub(crate) use tree::{Kind, NodeId, Span, Term, Tree};

/// The name of a dict. Its arguments are the tag, then each value followed by its key, in the
/// order of the keys' text.
pub(crate) const DICT: &str = "C'dict'";

/// The name of a quasi-quotation, whose arguments are its syntax and its text. In a run it stands
/// for whatever term the syntax's parser builds.
pub(crate) const QUASI_QUOTATION: &str = "$quasi_quotation";

/// The functor of `Dict.key`, and the name of the goal that evaluates it.
pub(crate) const DOT: &str = ".";
