//! Terms to text that reads back as the same term.

use std::borrow::Cow;
use std::fmt::{self, Write};

use super::operators::{MAX_PRIORITY, Precedence, STANDARD};
use super::{Atom, Kind, Term, chars};

/// The highest priority that every system reads as an argument.
const ARGUMENT: u16 = 999;

/// The atom `name` as one writes it, in quotes if it needs them.
pub(crate) fn quote_atom(name: &str) -> Cow<'_, str> {
    let is_word = name.starts_with(chars::starts_atom) && name.chars().all(chars::is_alphanumeric);
    let is_symbols =
        name.chars().all(chars::is_symbol) && !(matches!(name, "" | ".") || name.contains("/*"));
    if is_word || is_symbols || matches!(name, "[]" | "{}" | "!" | ";") {
        return Cow::Borrowed(name);
    }
    Cow::Owned(in_quotes(name, '\''))
}

fn in_quotes(text: &str, quote: char) -> String {
    let mut quoted = String::from(quote);
    for c in text.chars() {
        match c {
            '\n' => quoted += "\\n",
            '\t' => quoted += "\\t",
            _ if c == '\\' || c == quote => quoted.extend(['\\', c]),
            _ if c.is_control() => quoted += &format!("\\x{:x}\\", u32::from(c)),
            _ => quoted.push(c),
        }
    }
    quoted.push(quote);
    quoted
}

/// Writes the term with the standard operators and its variables' names.
impl fmt::Display for Term<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut printer = Printer {
            out,
            last: ' ',
            pending: vec![Piece::Term(*self, MAX_PRIORITY)],
        };
        while let Some(piece) = printer.pending.pop() {
            printer.piece(piece)?;
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
enum Piece<'a> {
    Text(&'a str),
    /// A term, and the highest priority that it may have without parentheses.
    Term(Term<'a>, u16),
    /// An operator's operand, where an atom that is an operator needs parentheses too.
    Operand(Term<'a>, u16),
    /// What follows an element of a list.
    Tail(Term<'a>),
}

struct Printer<'a, 'f, 'o> {
    out: &'o mut fmt::Formatter<'f>,
    last: char,
    /// What is still to be written, last first.
    pending: Vec<Piece<'a>>,
}

impl<'a> Printer<'a, '_, '_> {
    /// Writes a token, apart from the one before it if they would join.
    fn write(&mut self, text: &str) -> fmt::Result {
        if chars::is_symbol(self.last) && text.starts_with(chars::is_symbol) {
            self.out.write_char(' ')?;
        }
        self.last = text.chars().next_back().unwrap_or(self.last);
        self.out.write_str(text)
    }

    fn then(&mut self, pieces: &[Piece<'a>]) {
        self.pending.extend(pieces.iter().rev());
    }

    fn piece(&mut self, piece: Piece<'a>) -> fmt::Result {
        use Piece::{Operand, Tail, Text};
        match piece {
            Text(text) => self.write(text)?,
            Operand(term, _) if is_operator_atom(term) => {
                self.then(&[Text("("), Piece::Term(term, 0), Text(")")]);
            }
            Piece::Term(term, priority) | Operand(term, priority) => self.term(term, priority)?,
            Tail(rest) if rest.is("[|]", 2) => {
                let element = Piece::Term(rest.arg(0), ARGUMENT);
                self.then(&[Text(", "), element, Tail(rest.arg(1))]);
            }
            Tail(rest) if rest.kind() == Kind::Atom("[]".into()) => self.write("]")?,
            Tail(rest) => self.then(&[Text("|"), Piece::Term(rest, ARGUMENT), Text("]")]),
        }
        Ok(())
    }

    fn term(&mut self, term: Term<'a>, priority: u16) -> fmt::Result {
        match term.kind() {
            Kind::Var(number) => self.write(&term.tree().var_names()[number as usize]),
            Kind::Atom(name) => self.write(&quote_atom(&name)),
            Kind::Number(number) => self.write(&number),
            Kind::Text(text) => self.write(&in_quotes(&text, '"')),
            Kind::Compound(name) => match operator_of(term, name) {
                Some(operator) => {
                    self.operation(term, name.as_str(), operator, priority);
                    Ok(())
                }
                None => self.compound(term, name.as_str()),
            },
        }
    }

    fn operation(&mut self, term: Term<'a>, name: &'a str, operator: Precedence, priority: u16) {
        use Piece::{Operand, Text};
        if operator.priority > priority {
            return self.then(&[Text("("), Piece::Term(term, MAX_PRIORITY), Text(")")]);
        }
        let last = term.arg(term.arity() - 1);
        let right = Operand(last, operator.right);
        let is_wide = operator.priority >= 700 || name.starts_with(chars::starts_atom);
        if term.arity() == 1 {
            // Touching a bracket, the operator would be a functor or a dict's tag.
            let is_simple = last.arity() == 0 && !is_operator_atom(last) && !last.is("{}", 0);
            let gap = if is_wide || !is_simple { " " } else { "" };
            return self.then(&[Text(name), Text(gap), right]);
        }
        let after = if is_wide { " " } else { "" };
        let before = if name == "," { "" } else { after };
        let left = Operand(term.arg(0), operator.left);
        self.then(&[left, Text(before), Text(name), Text(after), right]);
    }

    fn compound(&mut self, term: Term<'a>, name: &str) -> fmt::Result {
        use Piece::{Tail, Text};
        match (name, term.arity()) {
            ("[|]", 2) => {
                self.then(&[Piece::Term(term.arg(0), ARGUMENT), Tail(term.arg(1))]);
                self.write("[")
            }
            ("{}", 1) => {
                self.then(&[Piece::Term(term.arg(0), MAX_PRIORITY), Text("}")]);
                self.write("{")
            }
            _ => {
                self.then(&[Text(")")]);
                for (index, arg) in term.args().enumerate().rev() {
                    let before = if index == 0 { "" } else { ", " };
                    self.then(&[Text(before), Piece::Term(arg, ARGUMENT)]);
                }
                self.write(&quote_atom(name))?;
                self.write("(")
            }
        }
    }
}

/// The operator that `term` is written with. `-(1)` is no number, and `1.2` would be one.
fn operator_of(term: Term<'_>, name: Atom) -> Option<Precedence> {
    let roles = STANDARD.roles(name);
    match term.arity() {
        1 if !matches!(term.arg(0).kind(), Kind::Number(_)) => roles.prefix,
        2 if name != "." => roles.infix,
        _ => None,
    }
}

fn is_operator_atom(term: Term<'_>) -> bool {
    let Kind::Atom(name) = term.kind() else {
        return false;
    };
    let roles = STANDARD.roles(name);
    roles.prefix.is_some() || roles.follows_operand()
}
