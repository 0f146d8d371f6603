//! A type of terms for callers who have none. Most traits are written out, since derived ones
//! would recurse on a long list.

use std::fmt::{self, Debug, Display, Formatter};
use std::hash::{Hash, Hasher};
use std::ops::Deref;

use crate::notation::Show;
use crate::{Term, Unifiable};

/// A term as a plain tree.
///
/// Only `==` and Rust's own drop recurse on it. They overflow the stack at a depth of some
/// thousands, so keep a term that may be as deep in a [`DeepTerm`].
// Equality is derived, or a constant of this type could not be a pattern.
#[derive(PartialEq, Eq)]
#[non_exhaustive]
pub enum PlainTerm {
    /// A variable.
    Variable(usize),
    /// A functor's name with its arguments; a constant has none.
    Compound(String, Vec<PlainTerm>),
}

/// The owner of a [`PlainTerm`] of any depth, which it compares and drops without recursion.
///
/// A `PlainTerm` cannot do that itself: no pattern may move out of a type that implements `Drop`.
///
/// ```
/// # use sfl_unify::{DeepTerm, Narrow, PlainTerm, Term, VarSet};
/// let cons = |tail, _| PlainTerm::compound(".", [PlainTerm::Variable(0), tail]);
/// let list = DeepTerm::from((0..100_000).fold(PlainTerm::Variable(1), cons));
/// assert_eq!(list.clone().side::<Narrow>()?.vars().len(), 2);
/// # Ok::<(), sfl_unify::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DeepTerm(PlainTerm);

/// A point in a walk from left to right.
#[derive(PartialEq, Hash)]
enum Visit<'a> {
    Variable(usize),
    /// The start of a compound term, with its name and arity.
    Enter(&'a str, usize),
    /// Its end.
    Leave(&'a str, usize),
}

impl PlainTerm {
    /// The term `name(arguments)`.
    pub fn compound(name: impl Into<String>, arguments: impl IntoIterator<Item = Self>) -> Self {
        Self::Compound(name.into(), arguments.into_iter().collect())
    }

    fn walk(&self) -> impl Iterator<Item = Visit<'_>> {
        let mut next = Some(self);
        let mut open: Vec<(&str, usize, std::slice::Iter<'_, Self>)> = Vec::new();
        std::iter::from_fn(move || {
            Some(match next.take().or_else(|| open.last_mut()?.2.next()) {
                Some(Self::Variable(variable)) => Visit::Variable(*variable),
                Some(Self::Compound(name, arguments)) => {
                    open.push((name, arguments.len(), arguments.iter()));
                    Visit::Enter(name, arguments.len())
                }
                None => open
                    .pop()
                    .map(|(name, arity, _)| Visit::Leave(name, arity))?,
            })
        })
    }

    /// The walk, with whether each subterm comes after another argument.
    fn walk_with_commas(&self) -> impl Iterator<Item = (bool, Visit<'_>)> {
        self.walk().scan(false, |after_term, visit| {
            let comma = *after_term && !matches!(visit, Visit::Leave(..));
            *after_term = !matches!(visit, Visit::Enter(..));
            Some((comma, visit))
        })
    }

    /// Writes what a derived `{:#?}` would.
    fn write_indented(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut line = String::from("\n");
        const STEP: &str = "        ";
        for visit in self.walk() {
            if let Visit::Leave(..) = visit {
                line.truncate(line.len() - STEP.len());
            }
            let (start, end) = if line.len() > 1 {
                (&*line, ",")
            } else {
                ("", "")
            };
            match visit {
                Visit::Variable(n) => write!(f, "{start}Variable({line}    {n},{line}){end}")?,
                Visit::Enter(name, _) => {
                    write!(f, "{start}Compound({line}    {name:?},{line}    [")?;
                    line.push_str(STEP);
                }
                Visit::Leave(_, 0) => write!(f, "],{line}){end}")?,
                Visit::Leave(..) => write!(f, "{line}    ],{line}){end}")?,
            }
        }
        Ok(())
    }
}

impl Term for PlainTerm {
    fn as_variable(&self) -> Option<usize> {
        match self {
            Self::Variable(variable) => Some(*variable),
            Self::Compound(..) => None,
        }
    }

    fn arguments(&self) -> impl Iterator<Item = &Self> {
        match self {
            Self::Variable(_) => [].iter(),
            Self::Compound(_, arguments) => arguments.iter(),
        }
    }
}

impl Unifiable for PlainTerm {
    fn same_name(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Compound(a, _), Self::Compound(b, _)) if a == b)
    }
}

impl Clone for PlainTerm {
    fn clone(&self) -> Self {
        let mut done = Vec::new();
        for visit in self.walk() {
            match visit {
                Visit::Variable(variable) => done.push(Self::Variable(variable)),
                Visit::Enter(..) => {}
                Visit::Leave(name, arity) => {
                    let arguments = Vec::from_iter(done.drain(done.len() - arity..));
                    done.push(Self::Compound(name.to_owned(), arguments));
                }
            }
        }
        done.pop().expect("the walk ends with the whole term")
    }
}

impl Hash for PlainTerm {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.walk().for_each(|visit| visit.hash(state));
    }
}

/// Writes `f(_0, a)`, where `_0` is variable 0.
impl Display for PlainTerm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let write = |f: &mut Formatter<'_>| {
            self.walk_with_commas().try_for_each(|(comma, visit)| {
                let comma = if comma { ", " } else { "" };
                match visit {
                    Visit::Variable(variable) => write!(f, "{comma}_{variable}"),
                    Visit::Enter(name, 0) => write!(f, "{comma}{name}"),
                    Visit::Enter(name, _) => write!(f, "{comma}{name}("),
                    Visit::Leave(_, 0) => Ok(()),
                    Visit::Leave(..) => f.write_str(")"),
                }
            })
        };
        Show(write).fmt(f)
    }
}

impl Debug for PlainTerm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return self.write_indented(f);
        }
        self.walk_with_commas().try_for_each(|(comma, visit)| {
            let comma = if comma { ", " } else { "" };
            match visit {
                Visit::Variable(variable) => write!(f, "{comma}Variable({variable})"),
                Visit::Enter(name, _) => write!(f, "{comma}Compound({name:?}, ["),
                Visit::Leave(..) => f.write_str("])"),
            }
        })
    }
}

impl DeepTerm {
    /// Gives up the term.
    pub fn into_inner(mut self) -> PlainTerm {
        std::mem::replace(&mut self.0, PlainTerm::Variable(0))
    }
}

impl PartialEq for DeepTerm {
    fn eq(&self, other: &Self) -> bool {
        self.walk().eq(other.walk())
    }
}

impl Eq for DeepTerm {}

impl Hash for DeepTerm {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl From<PlainTerm> for DeepTerm {
    fn from(term: PlainTerm) -> Self {
        Self(term)
    }
}

impl Deref for DeepTerm {
    type Target = PlainTerm;

    fn deref(&self) -> &PlainTerm {
        &self.0
    }
}

impl Display for DeepTerm {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.0, f)
    }
}

impl Drop for DeepTerm {
    fn drop(&mut self) {
        let PlainTerm::Compound(_, pending) = &mut self.0 else {
            return;
        };
        while let Some(term) = pending.pop() {
            if let PlainTerm::Compound(_, arguments) = term {
                pending.extend(arguments);
            }
        }
    }
}
