//! The syntax that other systems have built in.
//!
//! A file seldom says which system it is for. So a clause is read as SWI-Prolog reads it, and
//! only if that fails, once more with these operators: they never change a clause that was good.

use std::sync::LazyLock;

use super::Specifier::{Fx, Fy, Xfx, Xfy, Yfx};
use super::operators::{OperatorRow, Roles};
use super::{Atom, Flags, Operators};

const IN_ANY_CLAUSE: &[OperatorRow] = &[
    // GNU Prolog's constraints.
    (750, Xfy, r"#<=> #\<=>"),
    (740, Xfy, r"#==> #\==>"),
    (730, Xfy, r"## #\/ #\\/"),
    (720, Yfx, r"#/\ #\/\"),
    (710, Fy, r"#\"),
    (700, Xfx, r"#= #\= #< #=< #> #>= #=# #\=# #<# #=<# #># #>=#"),
    // SICStus.
    (1100, Xfy, "do"),
    (900, Fy, "spy nospy"),
    (500, Yfx, r"# \"),
    // Later versions of SWI-Prolog.
    (1200, Xfx, "==>"),
    (900, Fy, "tnot"),
];

const ASSERTIONS: &str = "pred prop regtype decl modedef calls success comp entry exit test texec";

const IN_DIRECTIVES: &[OperatorRow] = &[
    // SICStus and Scryer.
    (1150, Fx, "mode block attribute non_counted_backtracking"),
    // Ciao.
    (1150, Fx, "data concurrent impl_defined fun_eval fun_return"),
    (1150, Fx, ASSERTIONS),
    (1150, Xfx, ASSERTIONS),
    (978, Xfx, "::"),
    (975, Xfx, "=>"),
    (200, Fy, "? @ ++ --"),
    (50, Fx, "~"),
    (25, Fy, "^"),
];

static CLAUSE: LazyLock<Operators> = LazyLock::new(|| Operators::from_rows(IN_ANY_CLAUSE));
static DIRECTIVE: LazyLock<Operators> = LazyLock::new(|| Operators::from_rows(IN_DIRECTIVES));

/// How much of other systems' syntax one try at a clause accepts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Foreign {
    Nothing,
    Clause,
    Directive,
}

impl Foreign {
    #[inline]
    pub fn roles(self, declared: &Operators, name: Atom) -> Roles {
        let own = declared.roles(name);
        match self {
            Self::Nothing => own,
            Self::Clause => own.or(CLAUSE.roles(name)),
            // Ciao's `=>` must win over SWI-Prolog's.
            Self::Directive => DIRECTIVE.roles(name).or(own).or(CLAUSE.roles(name)),
        }
    }

    pub fn flags(self, mut flags: Flags) -> Flags {
        flags.foreign_escapes |= self != Self::Nothing;
        flags.variable_calls |= self == Self::Directive;
        flags
    }
}
