//! The choice of operator and budget.

use std::fmt;
use std::str::FromStr;

use crate::{Error, PosBudget};

/// An abstract unification operator.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// The operator that the paper improves on: it uses linearity only for independent sides.
    Classic,
    /// Definition 3.2: no independence check.
    Amgu1,
    /// Definition 4.2: groups with a free variable in common are never joined.
    Amgu2,
    /// Definition 5.1: amgu2, trimmed where a free variable meets a term.
    Amgu3,
    /// The join of amgu1 over Filé's decomposition (Definition 4.1). Past
    /// [`Config::MAX_COMPONENTS`] it gives amgu2's result, and reports a widening.
    Decomposed,
    /// Never less precise than `Classic` or `Amgu3`, and about as fast.
    #[default]
    Refined,
}

impl Operator {
    /// Every operator.
    pub const ALL: &'static [Self] = &[
        Self::Classic,
        Self::Amgu1,
        Self::Amgu2,
        Self::Amgu3,
        Self::Decomposed,
        Self::Refined,
    ];

    /// The name that `Display` writes and `FromStr` reads.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Amgu1 => "amgu1",
            Self::Amgu2 => "amgu2",
            Self::Amgu3 => "amgu3",
            Self::Decomposed => "decomposed",
            Self::Refined => "refined",
        }
    }
}

impl fmt::Display for Operator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Operator {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = Self::ALL
            .iter()
            .copied()
            .find(|operator| operator.name() == name);
        known.ok_or_else(|| Error::UnknownOperator(name.to_owned()))
    }
}

/// An operator, and the number of groups past which a sharing set is widened to cliques.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Config {
    operator: Operator,
    budget: usize,
    pos_budget: PosBudget,
}

impl Config {
    /// The budget unless another is given, and that of the methods that take no `Config`.
    pub const DEFAULT_BUDGET: usize = 512;

    /// The most components that [`Operator::Decomposed`] joins.
    pub const MAX_COMPONENTS: usize = 256;

    /// This operator, with the default budget.
    pub const fn new(operator: Operator) -> Self {
        Self {
            operator,
            budget: Self::DEFAULT_BUDGET,
            pos_budget: PosBudget::UNLIMITED,
        }
    }

    /// The same operator with another budget, which bounds the work of an operation too.
    #[must_use]
    pub const fn with_budget(self, groups: usize) -> Self {
        Self {
            budget: groups,
            ..self
        }
    }

    /// The same, with a bound on the formula of a [`Product`](crate::Product). By default it has none.
    #[must_use]
    pub const fn with_pos_budget(self, pos_budget: PosBudget) -> Self {
        Self { pos_budget, ..self }
    }

    /// The bound on the formula of a [`Product`](crate::Product).
    pub const fn pos_budget(&self) -> PosBudget {
        self.pos_budget
    }

    /// The operator.
    pub const fn operator(&self) -> Operator {
        self.operator
    }

    /// The budget, in groups.
    pub const fn budget(&self) -> usize {
        self.budget
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new(Operator::default())
    }
}
