//! The operators of libraries and of Ciao's packages, for when their source is not at hand.

use crate::builtins::{self, Dialect};
use crate::lower::read_syntax::OperatorDeclaration;
use crate::syntax::Specifier;

/// A priority, a type, and names split by spaces.
type LibraryRow = (u16, &'static str, &'static str);

const FUNCTIONS: &[LibraryRow] = &[
    (1150, "fx", "fun_eval fun_return"),
    // Ciao has it lower, and then finds it in the first of the alternatives.
    (1130, "xfx", ":="),
    (1050, "xfy", "?"),
    (910, "fx", "^^"),
    (650, "xfy", "++"),
    (50, "fx", "~"),
    (25, "fy", "^"),
];

/// What `library(name)` exports. A library that the dialect's catalogue lacks is taken to be like
/// that of the same name in SWI-Prolog or Scryer Prolog.
pub(super) fn of_library(
    dialect: Option<Dialect>,
    name: &str,
) -> impl Iterator<Item = OperatorDeclaration> + use<> {
    let systems = [dialect, Some(Dialect::Swi), Some(Dialect::Scryer)];
    let library = systems
        .into_iter()
        .find_map(|system| builtins::library(system, name));
    (library.into_iter().flat_map(|library| library.operators())).filter_map(
        |(priority, specifier, name)| {
            Some(OperatorDeclaration::new(
                priority,
                Specifier::parse(specifier)?,
                name.into(),
            ))
        },
    )
}

/// What one of Ciao's packages declares.
pub(super) fn of_package(name: &str) -> impl Iterator<Item = OperatorDeclaration> + use<> {
    let like_library = matches!(name, "clpfd" | "chr").then(|| of_library(None, name));
    like_library
        .into_iter()
        .flatten()
        .chain(operators(match name {
            "fsyntax" | "functional" => FUNCTIONS,
            "assertions" => &[(978, "xfx", "::")],
            "lazy" => &[(1170, "fy", "lazy")],
            "clpq" | "clpr" => &[(700, "xfx", ".=. .<>. .<. .>. .=<. .>=.")],
            "argnames" => &[
                (1150, "fx", "argnames"),
                (950, "xfx", "=>"),
                (150, "xfx", "$"),
            ],
            "persdb" => &[(1150, "fx", "persistent")],
            _ => &[],
        }))
}

/// What XPCE declares within a class.
pub(super) fn of_classes() -> impl Iterator<Item = OperatorDeclaration> {
    operators(&[
        (1200, "xfx", ":-> :<-"),
        (910, "xfy", "::"),
        (100, "xf", "* ..."),
        (125, "xf", "?"),
    ])
}

/// What lets PlDoc's marks stand before a name, as in `sort_it(++List, --Sorted)`.
pub(crate) fn of_marks() -> impl Iterator<Item = OperatorDeclaration> {
    operators(&[(200, "fy", "++ -- ? @")])
}

fn operators(rows: &'static [LibraryRow]) -> impl Iterator<Item = OperatorDeclaration> {
    rows.iter().flat_map(|&(priority, specifier, names)| {
        names.split(' ').filter_map(move |name| {
            Some(OperatorDeclaration::new(
                priority,
                Specifier::parse(specifier)?,
                name.into(),
            ))
        })
    })
}
