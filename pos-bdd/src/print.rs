//! Formulas as text.

use std::fmt::{self, Display};

use crate::conjuncts::{Conjunct, conjuncts};
use crate::{Error, Pos};

struct Notation {
    and: &'static str,
    or: &'static str,
    implies: &'static str,
    equiv: &'static str,
}

const PAPER: Notation = Notation {
    and: " ∧ ",
    or: " ∨ ",
    implies: " → ",
    equiv: " ↔ ",
};

const ASCII: Notation = Notation {
    and: " & ",
    or: " | ",
    implies: " -> ",
    equiv: " <-> ",
};

impl Pos {
    /// The formula with `name(v)` for each variable v, in the paper's notation (`x ∧ (y ↔ z)`), or
    /// with `{:#}` in ASCII (`x & (y <-> z)`).
    ///
    /// A formula that is too complex to write out ends in `...`, and what comes before that is
    /// weaker than the formula. [`Pos::to_text`] fails instead.
    pub fn display<N: Display>(&self, name: impl Fn(usize) -> N) -> impl Display {
        Named(self, name)
    }

    /// The formula in ASCII, which [`Pos::parse`] reads back.
    ///
    /// # Errors
    /// [`Error::TooComplex`] if it takes too many conjuncts, as a long chain of `<->` does.
    pub fn to_text<N: Display>(&self, name: impl Fn(usize) -> N) -> Result<String, Error> {
        let (text, outcome) = self.write(&ASCII, name);
        outcome.map(|()| text)
    }

    fn write<N: Display>(
        &self,
        notation: &Notation,
        name: impl Fn(usize) -> N,
    ) -> (String, Result<(), Error>) {
        let names = Vec::from_iter(self.open.iter().map(|v| name(v).to_string()));
        let (mut conjuncts, outcome) = conjuncts(self);
        conjuncts.sort_by_cached_key(sorted_positions);

        let mut parts = Vec::from_iter(self.ground().map(|v| name(v).to_string()));
        let alone = outcome.is_ok() && parts.len() + conjuncts.len() == 1;
        for conjunct in &conjuncts {
            let text = write_conjunct(conjunct, notation, &names);
            parts.push(if alone { text } else { format!("({text})") });
        }
        if outcome.is_err() {
            parts.push("...".to_owned());
        }
        if parts.is_empty() {
            parts.push("true".to_owned());
        }
        (parts.join(notation.and), outcome)
    }
}

fn sorted_positions(conjunct: &Conjunct) -> Vec<usize> {
    let mut positions = match conjunct {
        Conjunct::Implication {
            premises,
            conclusions,
        } => [&premises[..], conclusions].concat(),
        Conjunct::Equivalence { defined, parts } => [&[*defined], &parts[..]].concat(),
    };
    positions.sort_unstable();
    positions
}

fn write_conjunct(conjunct: &Conjunct, notation: &Notation, names: &[String]) -> String {
    let list = |positions: &[usize], separator| {
        Vec::from_iter(positions.iter().map(|&p| names[p].as_str())).join(separator)
    };
    match conjunct {
        Conjunct::Implication {
            premises,
            conclusions,
        } => {
            let conclusion = list(conclusions, notation.or);
            if premises.is_empty() {
                return conclusion;
            }
            list(premises, notation.and) + notation.implies + &conclusion
        }
        Conjunct::Equivalence { defined, parts } => {
            names[*defined].clone() + notation.equiv + &list(parts, notation.and)
        }
    }
}

struct Named<'a, F>(&'a Pos, F);

impl<N: Display, F: Fn(usize) -> N> Display for Named<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let notation = if f.alternate() { &ASCII } else { &PAPER };
        f.pad(&self.0.write(notation, &self.1).0)
    }
}

/// As [`Pos::display`], with the names `x0`, `x1` and so on.
impl Display for Pos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.display(|v| format!("x{v}")).fmt(f)
    }
}

impl fmt::Debug for Pos {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pos({self})")
    }
}
