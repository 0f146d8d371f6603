//! The operators of well-known libraries, for when their source is not at hand.

use crate::lower::read_syntax::OperatorDeclaration;
use crate::syntax::Specifier;

/// A priority, a type, and names split by spaces.
type LibraryRow = (u16, &'static str, &'static str);

const FINITE_DOMAINS: &[LibraryRow] = &[
    (760, "yfx", "#<==> #<=>"),
    (750, "xfy", "#==> #=>"),
    (750, "yfx", "#<== #<="),
    (740, "yfx", "#\\/"),
    (730, "yfx", "#\\"),
    (720, "yfx", "#/\\"),
    (710, "fy", "#\\"),
    (700, "xfx", "#= #\\= #< #> #=< #>= in ins in_set"),
    (450, "xfx", ".."),
    (150, "fx", "#"),
];

const CHR: &[LibraryRow] = &[
    (1200, "xfx", "@"),
    (1190, "xfx", "pragma"),
    (1180, "xfx", "==> <=>"),
    (
        1150,
        "fx",
        "? chr_constraint chr_declaration chr_preprocessor chr_type",
    ),
    (1150, "fx", "constraints handler rules"),
    (1130, "xfx", "--->"),
    (1100, "xfx", "\\"),
    (500, "yfx", "#"),
];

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

/// What `library(name)` exports.
pub(super) fn of_library(name: &str) -> impl Iterator<Item = OperatorDeclaration> + use<> {
    operators(match name {
        "clpfd" | "clpz" | "bounds" => FINITE_DOMAINS,
        "clpb" => &[(300, "fy", "~"), (500, "yfx", "#")],
        "chr" => CHR,
        "record" => &[(1150, "fx", "record")],
        "persistency" => &[(1150, "fx", "persistent")],
        "coinduction" => &[(1150, "fx", "coinductive")],
        "atts" => &[(1199, "fx", "attribute")],
        "lambda" => &[(201, "xfx", "+\\")],
        "xpath" => &[(400, "fx", "/ //"), (200, "fy", "@")],
        "tables" | "wfs" => &[(900, "fy", "tnot")],
        "rewrite_term" => &[(1200, "xfx", "::=")],
        "http/html_write" => &[(1150, "fx", "html_meta")],
        "http/http_server" => &[(1150, "fx", "html_meta")],
        "http/json_convert" => &[(1150, "fx", "json_object")],
        "semweb/rdf_db" | "semweb/rdf_prefixes" => &[(1150, "fx", "rdf_meta")],
        "semweb/rdf11" => &[
            (1150, "fx", "rdf_meta"),
            (650, "xfx", "^^"),
            (110, "xfx", "@"),
        ],
        "pce" => &[
            (1200, "xfx", ":-> :<-"),
            (990, "xfx", "::"),
            (800, "xfx", ":="),
            (500, "yfx", "?"),
            (200, "fy", "@"),
            (150, "yf", "..."),
            (100, "xf", "*"),
        ],
        _ => &[],
    })
}

/// What one of Ciao's packages declares.
pub(super) fn of_package(name: &str) -> impl Iterator<Item = OperatorDeclaration> + use<> {
    operators(match name {
        "fsyntax" | "functional" => FUNCTIONS,
        "assertions" => &[(978, "xfx", "::")],
        "lazy" => &[(1170, "fy", "lazy")],
        "clpfd" => FINITE_DOMAINS,
        "clpq" | "clpr" => &[(700, "xfx", ".=. .<>. .<. .>. .=<. .>=.")],
        "chr" => CHR,
        "argnames" => &[
            (1150, "fx", "argnames"),
            (950, "xfx", "=>"),
            (150, "xfx", "$"),
        ],
        "persdb" => &[(1150, "fx", "persistent")],
        _ => &[],
    })
}

/// What lets PlDoc's marks stand before a name, as in `sort_it(++List, --Sorted)`.
pub(crate) fn of_marks() -> impl Iterator<Item = OperatorDeclaration> {
    operators(&[(200, "fy", "++ -- ? @")])
}

fn operators(rows: &'static [LibraryRow]) -> impl Iterator<Item = OperatorDeclaration> {
    rows.iter().flat_map(|&(priority, specifier, names)| {
        names.split(' ').filter_map(move |name| {
            Some(OperatorDeclaration {
                priority,
                specifier: Specifier::parse(specifier)?,
                name: name.into(),
                global: false,
            })
        })
    })
}
