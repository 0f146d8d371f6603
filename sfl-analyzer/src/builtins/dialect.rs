//! The Prolog systems whose built-ins are told apart.

use std::fmt;

/// A Prolog system, or the standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Dialect {
    /// SWI-Prolog.
    Swi,
    /// GNU Prolog.
    Gnu,
    /// SICStus Prolog.
    Sicstus,
    /// Scryer Prolog.
    Scryer,
    /// Ciao.
    Ciao,
    /// ISO Prolog, with nothing added.
    Iso,
}

impl Dialect {
    /// Every dialect.
    pub const ALL: &[Self] = &[
        Self::Swi,
        Self::Gnu,
        Self::Sicstus,
        Self::Scryer,
        Self::Ciao,
        Self::Iso,
    ];

    /// The word by which `--dialect` knows it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Swi => "swi",
            Self::Gnu => "gnu",
            Self::Sicstus => "sicstus",
            Self::Scryer => "scryer",
            Self::Ciao => "ciao",
            Self::Iso => "iso",
        }
    }

    /// The dialect that has this [`name`](Self::name).
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|it| it.name() == name)
    }
}

impl fmt::Display for Dialect {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}
