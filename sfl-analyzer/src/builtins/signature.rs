//! A built-in's signature: what it needs of each argument, and what it does to each.
//!
//! Signatures are written with a letter for each argument. The compiler parses those of the
//! table, so a wrong letter does not build.

use super::types::words::ANY;
use super::{ArgTypes, Dialect, Provenance};

/// No predicate that has a signature takes more arguments.
pub(crate) const MAX_ARITY: usize = 16;

/// What a call that succeeds has done to one argument. Each variant names its letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ArgEffect {
    /// `_`: it is only looked at.
    Inspected,
    /// `N`: it is only looked at, and is not a variable.
    WasNonvar,
    /// `G`: it is only looked at, and is ground.
    WasGround,
    /// `g`: it is unified with a ground term.
    Ground,
    /// `l`: it is unified with a new linear term, which may be a variable.
    Linear,
    /// `a`: it is unified with any new term, which shares with no other.
    Any,
    /// `s`: it may be bound in any way, and aliased with the other such arguments.
    Havoc,
    /// `w`: it is kept in, or taken from, the hidden store of global variables, attributes and
    /// delayed goals.
    Store,
    /// `0` to `9`: it is a goal that lacks so many arguments, and may be called. Otherwise it is
    /// as [`Self::Havoc`].
    Goal(u8),
}

impl ArgEffect {
    const fn parse(letter: u8) -> Self {
        match letter {
            b'_' => Self::Inspected,
            b'N' => Self::WasNonvar,
            b'G' => Self::WasGround,
            b'g' => Self::Ground,
            b'l' => Self::Linear,
            b'a' => Self::Any,
            b's' => Self::Havoc,
            b'w' => Self::Store,
            b'0'..=b'9' => Self::Goal(letter - b'0'),
            _ => panic!("no effect has this letter"),
        }
    }
}

/// How far an argument must be instantiated. Each variant names its letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Need {
    /// `_`
    Nothing,
    /// `n`
    Nonvar,
    /// `g`
    Ground,
    /// `l`: a list with an end.
    List,
    /// `h`: a list with an end, whose first element is not a variable.
    ListWithHead,
}

/// Without what a call always raises an instantiation error.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Needs {
    alternatives: [[Need; 6]; 3],
    count: u8,
}

impl Needs {
    pub const NOTHING: Self = Self::parse("");

    /// Reads alternatives that are split by `|`.
    pub const fn parse(letters: &str) -> Self {
        let mut alternatives = [[Need::Nothing; 6]; 3];
        let (mut last, mut position) = (0, 0);
        let mut rest = letters.as_bytes();
        while let [letter, tail @ ..] = rest {
            rest = tail;
            alternatives[last][position] = match letter {
                b'_' => Need::Nothing,
                b'n' => Need::Nonvar,
                b'g' => Need::Ground,
                b'l' => Need::List,
                b'h' => Need::ListWithHead,
                b'|' => {
                    (last, position) = (last + 1, 0);
                    continue;
                }
                _ => panic!("no need has this letter"),
            };
            position += 1;
        }
        Self {
            alternatives,
            count: last as u8 + !letters.is_empty() as u8,
        }
    }

    /// One of these must be met, unless there is none. Each is to be zipped with the arguments.
    pub fn alternatives(&self) -> impl Iterator<Item = &[Need]> {
        (self.alternatives[..usize::from(self.count)].iter()).map(|needs| &needs[..])
    }
}

/// A built-in that the effect on each argument describes well enough.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Signature {
    pub name: &'static str,
    arity: u8,
    arguments: [ArgEffect; MAX_ARITY],
    instantiation: Needs,
    types: &'static [ArgTypes],
    /// The system whose meaning this is.
    pub dialect: Dialect,
    /// The library of which it is only the interface and the summary.
    pub library: Option<&'static str>,
    /// A bit for each argument that is no variable on success, beyond what its effect says.
    pub made_nonvar: u16,
    /// A bit for each argument in which any term may be a goal.
    pub holds_goals: u16,
    pub never_succeeds: bool,
}

impl Signature {
    /// `effects` has the letters of [`ArgEffect`], and `needs` those of [`Need`].
    pub const fn new(name: &'static str, effects: &'static str, needs: &'static str) -> Self {
        let mut arguments = [ArgEffect::Inspected; MAX_ARITY];
        let mut at = 0;
        while at < effects.len() {
            arguments[at] = ArgEffect::parse(effects.as_bytes()[at]);
            at += 1;
        }
        Self {
            name,
            arity: effects.len() as u8,
            arguments,
            instantiation: Needs::parse(needs),
            types: [ANY; MAX_ARITY].split_at(effects.len()).0,
            dialect: Dialect::Swi,
            library: None,
            made_nonvar: 0,
            holds_goals: 0,
            never_succeeds: false,
        }
    }

    pub(super) fn from_effects(
        name: &'static str,
        effects: impl Iterator<Item = ArgEffect>,
    ) -> Self {
        let mut signature = Self::new(name, "", "");
        for (slot, effect) in signature.arguments.iter_mut().zip(effects) {
            *slot = effect;
            signature.arity += 1;
        }
        signature.types = &[ANY; MAX_ARITY][..signature.arity()];
        signature
    }

    pub(super) const fn typed(self, types: &'static [ArgTypes]) -> Self {
        assert!(types.len() == self.arity(), "each argument has one type");
        Self { types, ..self }
    }

    pub(super) const fn of(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }

    /// One for each argument.
    pub fn types(&self) -> &'static [ArgTypes] {
        self.types
    }

    pub fn provenance(&self, position: usize) -> Provenance {
        match self.effects()[position] {
            ArgEffect::Inspected | ArgEffect::WasNonvar | ArgEffect::WasGround => {
                Provenance::Nothing
            }
            _ => self.types[position].provenance,
        }
    }

    pub const fn arity(&self) -> usize {
        self.arity as usize
    }

    /// One for each argument. They hold for every call that succeeds.
    pub fn effects(&self) -> &[ArgEffect] {
        &self.arguments[..self.arity()]
    }

    pub fn instantiation(&self) -> &Needs {
        &self.instantiation
    }

    pub fn uses_store(&self) -> bool {
        self.effects().contains(&ArgEffect::Store)
    }

    /// Whether an argument is itself a goal.
    pub fn calls_goals(&self) -> bool {
        (self.effects().iter()).any(|effect| matches!(effect, ArgEffect::Goal(_)))
    }
}
