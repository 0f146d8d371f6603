//! One self-contained page. Its script draws the data as text nodes, one file at a time.

use std::hash::Hash;
use std::io::{self, Write};

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::words::{self, Instantiation};
use super::{
    Assumption, Diagnostic, Location, Loss, Pattern, Point, Predicate, Report, ReportSources,
    declaration, groundness,
};
use crate::analysis::Determinism;
use crate::program::{Origin, Place, PredId};
use crate::syntax::quote_atom;

const MARKUP: &str = include_str!("page/page.html");
const STYLE: &str = include_str!("page/page.css");
const SCRIPT: &str = concat!(
    include_str!("page/patterns.js"),
    include_str!("page/source.js"),
    include_str!("page/page.js"),
);

/// What the script is given. A large project repeats few patterns and names many times, so the
/// predicates refer to them by index.
#[derive(Serialize)]
struct Page<'a> {
    files: Vec<PageFile<'a>>,
    predicates: Vec<PagePredicate<'a>>,
    patterns: Vec<PagePattern<'a>>,
    variables: Vec<&'a [String]>,
    diagnostics: &'a [Diagnostic],
    assumptions: &'a [Assumption],
    losses: &'a [Loss],
    skipped: &'a [String],
}

#[derive(Serialize)]
struct PageFile<'a> {
    name: &'a str,
    text: &'a str,
    points: Vec<PagePoint>,
}

/// The range as lines and columns, and the indices of the variables and of their pattern.
#[derive(Serialize)]
struct PagePoint([usize; 4], usize, Option<usize>);

#[derive(Serialize)]
struct PagePredicate<'a> {
    name: String,
    module: &'a str,
    arity: usize,
    file: &'a str,
    line: usize,
    call: Option<usize>,
    success: Option<usize>,
    determinism: Option<Determinism>,
    /// Each declaration, whether it stands for a declared mode, and its remarks.
    cases: Vec<(String, bool, Vec<String>)>,
    groundness: Vec<String>,
    widened: bool,
    /// The caller's name, and the file and line of the goal.
    callers: Vec<(String, &'a str, usize)>,
}

#[derive(Serialize)]
struct PagePattern<'a> {
    modes: Vec<&'static str>,
    /// Empty where the mode says it all.
    types: Vec<String>,
    /// The largest sets that may share.
    sets: Vec<Vec<usize>>,
    sharing: &'a [Vec<usize>],
    cliques: &'a [Vec<usize>],
}

/// Numbers distinct values in the order in which they are met.
struct Numbering<T> {
    numbers: FxHashMap<T, usize>,
    values: Vec<T>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn new() -> Self {
        Self {
            numbers: FxHashMap::default(),
            values: Vec::new(),
        }
    }

    fn of(&mut self, value: T) -> usize {
        *self.numbers.entry(value).or_insert_with(|| {
            self.values.push(value);
            self.values.len() - 1
        })
    }
}

/// Patterns, each with the number of terms that it is about.
type Patterns<'a> = Numbering<(&'a Pattern, usize)>;

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    // In JSON a `<` stands only within a string, and without one nothing can end the element.
    let data = serde_json::to_string(&page(report))?.replace('<', "\\u003c");
    let (head, body) = MARKUP.split_once("</head>").unwrap_or_default();
    write!(out, "{head}<style>\n{STYLE}</style>\n</head>{body}")?;
    writeln!(
        out,
        "<script id=\"data\" type=\"application/json\">{data}</script>"
    )?;
    writeln!(
        out,
        "<script>\n\"use strict\";\n{SCRIPT}</script>\n</body>\n</html>"
    )
}

fn page(report: &Report) -> Page<'_> {
    let sources = report.sources.as_deref();
    let mut patterns = Numbering::new();
    let mut variables = Numbering::new();
    let predicates = (report.predicates().iter())
        .map(|own| predicate(sources, own, &mut patterns))
        .collect();

    let mut points: FxHashMap<&str, Vec<PagePoint>> = FxHashMap::default();
    for own in report.predicates().iter().flat_map(Predicate::points) {
        let of_file = points.entry(&own.location.file).or_default();
        of_file.push(point(own, &mut variables, &mut patterns));
    }
    let files = (sources.iter().flat_map(|sources| &sources.program.files))
        .filter(|file| file.origin == Origin::Project)
        .map(|file| PageFile {
            name: &file.name,
            text: &file.text,
            points: points.remove(file.name.as_str()).unwrap_or_default(),
        });
    Page {
        files: files.collect(),
        predicates,
        patterns: patterns.values.into_iter().map(pattern).collect(),
        variables: variables.values,
        diagnostics: report.diagnostics(),
        assumptions: report.assumptions(),
        losses: report.losses(),
        skipped: report.skipped(),
    }
}

fn predicate<'a>(
    sources: Option<&'a ReportSources>,
    own: &'a Predicate,
    patterns: &mut Patterns<'a>,
) -> PagePredicate<'a> {
    let mut number = |pattern| patterns.of((pattern, own.arity));
    let mut callers: Vec<_> = (own.callers.iter())
        .filter_map(|&(id, place)| caller(sources?, id, place))
        .collect();
    callers.sort_by(|a, b| (a.1, a.2, &a.0).cmp(&(b.1, b.2, &b.0)));
    callers.dedup();
    PagePredicate {
        name: quote_atom(&own.name).to_string(),
        module: &own.module,
        arity: own.arity,
        file: &own.file,
        line: own.line,
        call: own.call().map(&mut number),
        success: own.success().map(&mut number),
        determinism: own.determinism(),
        cases: (declaration::cases(own).iter())
            .map(|case| (case.line(), case.is_declared, case.remarks()))
            .collect(),
        groundness: groundness::sentences(own),
        widened: own.widened,
        callers,
    }
}

fn caller(sources: &ReportSources, id: PredId, goal: Place) -> Option<(String, &str, usize)> {
    let own = sources.program.predicate(id);
    let file = sources.file(goal.file);
    let name = if own.hidden {
        "a directive".to_owned()
    } else {
        format!("{}/{}", quote_atom(&own.name), own.arity)
    };
    (file.origin != Origin::Model).then(|| (name, file.name.as_str(), sources.line(goal)))
}

fn point<'a>(
    own: &'a Point,
    variables: &mut Numbering<&'a [String]>,
    patterns: &mut Patterns<'a>,
) -> PagePoint {
    let Location {
        line,
        column,
        end_line,
        end_column,
        ..
    } = own.location;
    PagePoint(
        [line, column, end_line, end_column],
        variables.of(&own.variables),
        (own.state()).map(|state| patterns.of((state, own.variables.len()))),
    )
}

fn pattern((own, width): (&Pattern, usize)) -> PagePattern<'_> {
    PagePattern {
        modes: (1..=width)
            .map(|at| Instantiation::of(own, at).word())
            .collect(),
        types: (1..=width).map(|at| words::shown_type(own, at)).collect(),
        sets: words::sharing_sets(own),
        sharing: own.sharing(),
        cliques: own.cliques(),
    }
}
