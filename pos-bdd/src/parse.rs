//! Reading formulas. The parser keeps its own stacks, so nesting of any depth is safe.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::connectives::Connective;
use crate::diagram::MAX_STEPS;
use crate::formula::Body;
use crate::{Error, Pos};

/// Why a text is not a formula, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind} at column {column}")]
pub struct ParseError {
    kind: ParseErrorKind,
    span: Range<usize>,
    column: usize,
}

impl ParseError {
    /// What is wrong.
    pub fn kind(&self) -> ParseErrorKind {
        self.kind
    }

    /// The bytes of the text that are at fault. At the end of the text, the range is empty.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// Where the fault starts, counted in characters from 1 at the start of the text.
    pub fn column(&self) -> usize {
        self.column
    }
}

/// What is wrong with the text of a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// Something else stands where a formula must start.
    #[error("expected a variable, `true` or `(`")]
    ExpectedFormula,
    /// Something else follows a complete formula.
    #[error("expected `&`, `|`, `->` or `<->`")]
    ExpectedConnective,
    /// A negation or `false`, neither of which is positive.
    #[error("a positive formula has no negation and no `false`")]
    NotPositive,
    /// An opening bracket has no closing one.
    #[error("unclosed `(`")]
    UnclosedBracket,
    /// A closing bracket has no opening one.
    #[error("unmatched `)`")]
    UnmatchedBracket,
    /// The formula is well formed so far, but passes a limit.
    #[error(transparent)]
    Limit(Error),
}

impl Pos {
    /// Reads a formula. Variable i is called `names[i]`, and names that are new are appended in
    /// the order of their first use.
    ///
    /// A name is a letter or `_`, followed by letters, digits and `_`. From the tightest to the
    /// loosest, the connectives are `&`, `|`, `->` (which groups to the right) and `<->`, or
    /// `∧`, `∨`, `→` and `↔`. There are also `true` and round brackets.
    ///
    /// ```
    /// # use pos_bdd::Pos;
    /// let mut names = vec!["Z".to_owned()];
    /// let formula = Pos::parse("(X | Y) & (X -> Z) & (Y -> Z)", &mut names)?;
    /// assert_eq!(names, ["Z", "X", "Y"]);
    /// assert_eq!(formula.display(|v| &names[v]).to_string(), "Z ∧ (X ∨ Y)");
    /// # Ok::<(), pos_bdd::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// If the text is malformed, or the formula too complex to build in a few million steps.
    /// `names` is then unchanged.
    pub fn parse(text: &str, names: &mut Vec<String>) -> Result<Self, ParseError> {
        let known = names.iter().enumerate().rev();
        let mut parser = Parser {
            numbers: known.map(|(v, name)| (name.as_str(), v)).collect(),
            known: names.len(),
            new_names: Vec::new(),
            waiting: Vec::new(),
            steps: 0,
        };
        let formula = parser.formula(text).map_err(|(kind, span)| {
            let column = text[..span.start].chars().count() + 1;
            ParseError { kind, span, column }
        })?;
        let new_names = parser.new_names;
        names.extend(new_names);
        Ok(formula)
    }
}

#[derive(Clone, Copy)]
enum Token<'a> {
    Name(&'a str),
    True,
    Connective(Connective),
    Open,
    Close,
    Negative,
    Other,
    End,
}

const SYMBOLS: [(&str, Token); 14] = [
    ("&", Token::Connective(Connective::And)),
    ("∧", Token::Connective(Connective::And)),
    ("|", Token::Connective(Connective::Or)),
    ("∨", Token::Connective(Connective::Or)),
    ("->", Token::Connective(Connective::Implies)),
    ("→", Token::Connective(Connective::Implies)),
    ("<->", Token::Connective(Connective::Equiv)),
    ("↔", Token::Connective(Connective::Equiv)),
    ("(", Token::Open),
    (")", Token::Close),
    ("!", Token::Negative),
    ("~", Token::Negative),
    ("¬", Token::Negative),
    ("\\+", Token::Negative),
];

/// The first token from the byte `from` on, and its place.
fn token(text: &str, from: usize) -> (Token<'_>, Range<usize>) {
    let rest = text[from..].trim_start();
    let start = text.len() - rest.len();
    let (token, length) = match rest.chars().next() {
        None => (Token::End, 0),
        Some(first) if first.is_alphabetic() || first == '_' => {
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_');
            let word = &rest[..end.unwrap_or(rest.len())];
            let token = match word {
                "true" => Token::True,
                "false" => Token::Negative,
                name => Token::Name(name),
            };
            (token, word.len())
        }
        Some(first) => match SYMBOLS.iter().find(|(symbol, _)| rest.starts_with(symbol)) {
            Some(&(symbol, token)) => (token, symbol.len()),
            None => (Token::Other, first.len_utf8()),
        },
    };
    (token, start..start + length)
}

type Fault = (ParseErrorKind, Range<usize>);

/// What has been read and still lacks its right-hand side.
enum Waiting {
    Bracket,
    Left(Pos, Connective),
}

struct Parser<'a> {
    numbers: FxHashMap<&'a str, usize>,
    known: usize,
    new_names: Vec<String>,
    waiting: Vec<(Waiting, Range<usize>)>,
    steps: usize,
}

impl<'a> Parser<'a> {
    fn formula(&mut self, text: &'a str) -> Result<Pos, Fault> {
        let (mut operand, mut offset) = (None, 0);
        loop {
            let (token, span) = token(text, offset);
            offset = span.end;
            operand = match (operand, token) {
                (None, Token::Name(name)) => Some(Pos::var(self.number(name))),
                (None, Token::True) => Some(Pos::truth()),
                (None, Token::Open) => {
                    self.waiting.push((Waiting::Bracket, span));
                    None
                }
                (None, Token::Negative) => return Err((ParseErrorKind::NotPositive, span)),
                (None, _) => return Err((ParseErrorKind::ExpectedFormula, span)),
                (Some(right), Token::Connective(next)) => {
                    let left = self.reduce(right, Some(next))?;
                    self.waiting.push((Waiting::Left(left, next), span));
                    None
                }
                (Some(right), Token::Close) => {
                    let inner = self.reduce(right, None)?;
                    (self.waiting.pop()).ok_or((ParseErrorKind::UnmatchedBracket, span))?;
                    Some(inner)
                }
                (Some(right), Token::End) => {
                    let whole = self.reduce(right, None)?;
                    return match self.waiting.pop() {
                        Some((_, bracket)) => Err((ParseErrorKind::UnclosedBracket, bracket)),
                        None => Ok(whole),
                    };
                }
                (Some(_), _) => return Err((ParseErrorKind::ExpectedConnective, span)),
            };
        }
    }

    fn number(&mut self, name: &'a str) -> usize {
        *self.numbers.entry(name).or_insert_with(|| {
            self.new_names.push(name.to_owned());
            self.known + self.new_names.len() - 1
        })
    }

    /// Applies the waiting connectives that bind before `next`, back to the last open bracket.
    fn reduce(&mut self, mut right: Pos, next: Option<Connective>) -> Result<Pos, Fault> {
        while let Some((Waiting::Left(left, connective), span)) = self.waiting.last() {
            let groups_right = *connective == Connective::Implies && next == Some(*connective);
            if next > Some(*connective) || groups_right {
                break;
            }
            self.steps += cost(left, *connective, &right);
            right = match connective {
                _ if self.steps > 4 * MAX_STEPS => Err(Error::TooComplex),
                Connective::And => left.and(&right),
                Connective::Or => left.or(&right),
                Connective::Implies => left.implies(&right),
                Connective::Equiv => left.equiv(&right),
            }
            .map_err(|error| (ParseErrorKind::Limit(error), span.clone()))?;
            self.waiting.pop();
        }
        Ok(right)
    }
}

/// About the most steps that a connective can take. Each is bounded alone; this bounds their sum.
fn cost(left: &Pos, connective: Connective, right: &Pos) -> usize {
    if connective == Connective::And && left.is_conjunction() && right.is_conjunction() {
        // This only merges two lists, which is far cheaper than visiting nodes.
        return (left.support_len() + right.support_len()) / 16;
    }
    let size = |formula: &Pos| match &formula.body {
        Body::Table(_) => formula.support_len(),
        Body::Diagram(diagram) => formula.ground.len() + diagram.size(),
    };
    let (left, right) = (size(left), size(right));
    left.saturating_mul(right).min(MAX_STEPS).max(left + right)
}
