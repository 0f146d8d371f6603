//! The name of a file, as a directive writes it or as the goals before it put it together.

use crate::program::terms::{atom, list, shape, unqualified};
use crate::syntax::{Atom, Kind, Term};

/// How many goals are followed from a variable to its text.
const MAX_STEPS: usize = 12;

/// A file as a directive names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct FileName {
    /// `library` in `library(lists)`.
    pub alias: Option<Atom>,
    pub path: String,
}

impl FileName {
    pub fn parse(term: Term<'_>) -> Option<Self> {
        Self::computed(term, &[])
    }

    /// The name that `term` is once `goals` have run. The folder of their own file is `.`.
    pub fn computed(term: Term<'_>, goals: &[Term<'_>]) -> Option<Self> {
        evaluate(term, goals, MAX_STEPS)
    }

    fn relative(path: &str) -> Self {
        Self {
            alias: None,
            path: path.into(),
        }
    }

    /// The name by which a well-known library goes.
    pub fn library_name(&self) -> &str {
        let name = self.path.strip_suffix(".pl").unwrap_or(&self.path);
        name.strip_prefix("clp/").unwrap_or(name)
    }

    pub fn is_library(&self) -> bool {
        self.alias.is_some_and(|alias| alias == "library")
    }
}

impl std::fmt::Display for FileName {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.alias {
            Some(alias) => write!(out, "{alias}({})", self.path),
            None => out.write_str(&self.path),
        }
    }
}

fn evaluate(term: Term<'_>, goals: &[Term<'_>], steps: usize) -> Option<FileName> {
    match term.kind() {
        Kind::Atom(text) | Kind::Text(text) => Some(FileName::relative(&text)),
        Kind::Number(_) => None,
        Kind::Var(_) => {
            // Each goal is used once on the way, which bounds the search.
            let steps = steps.checked_sub(1)?;
            let (at, goal) = goals
                .iter()
                .enumerate()
                .rfind(|it| result_of(*it.1) == Some(term.kind()))?;
            evaluate_goal(*goal, &goals[..at], steps)
        }
        Kind::Compound(alias) if term.arity() == 1 => {
            let path = evaluate(term.arg(0), goals, steps.checked_sub(1)?)?;
            path.alias.is_none().then_some(FileName {
                alias: Some(alias),
                ..path
            })
        }
        Kind::Compound(_) => {
            let (mut segments, mut rest) = (Vec::new(), term);
            while shape(rest) == Some(("/", 2)) {
                segments.push(rest.arg(1));
                rest = rest.arg(0);
            }
            segments.push(Some(rest).filter(|_| !segments.is_empty())?);
            segments.reverse();
            joined(&segments, "/", goals, steps.checked_sub(1)?)
        }
    }
}

/// The argument to which a goal gives the name of a file or a folder.
fn result_of(goal: Term<'_>) -> Option<Kind> {
    let goal = unqualified(goal).1;
    let result = match shape(goal)? {
        ("=", 2) => goal.arg(0),
        ("absolute_file_name", 3) if !goal.arg(1).is_var() => goal.arg(2),
        ("absolute_file_name", 2 | 3)
        | ("prolog_load_context" | "source_file" | "file_directory_name" | "file_search_path", 2)
        | ("atomic_list_concat" | "concat_atom", 2) => goal.arg(1),
        ("atom_concat" | "string_concat" | "directory_file_path" | "atomic_list_concat", 3) => {
            goal.arg(2)
        }
        ("module_property", 2) if goal.arg(1).is("file", 1) => goal.arg(1).arg(0),
        _ => return None,
    };
    Some(result.kind())
}

fn evaluate_goal(goal: Term<'_>, goals: &[Term<'_>], steps: usize) -> Option<FileName> {
    let goal = unqualified(goal).1;
    let args: Vec<_> = goal.args().collect();
    let this_file = || Some(FileName::relative("./this"));
    match shape(goal)?.0 {
        "=" => evaluate(args[1], goals, steps),
        "absolute_file_name" => evaluate(args[0], goals, steps),
        "prolog_load_context" if args[0].is("directory", 0) => Some(FileName::relative(".")),
        "prolog_load_context" if args[0].is("file", 0) || args[0].is("source", 0) => this_file(),
        "source_file" | "module_property" => this_file(),
        "file_search_path" => Some(FileName {
            alias: Some(atom(args[0])?),
            path: ".".into(),
        }),
        "file_directory_name" => {
            let mut name = evaluate(args[0], goals, steps)?;
            match name.path.rsplit_once('/') {
                Some((folder, last)) if !matches!(last, "" | "." | "..") => {
                    name.path.truncate(folder.len())
                }
                _ => name.path.push_str("/.."),
            }
            Some(name)
        }
        "atom_concat" | "string_concat" => joined(&args[..2], "", goals, steps),
        "directory_file_path" => joined(&args[..2], "/", goals, steps),
        "atomic_list_concat" | "concat_atom" => {
            let (pieces, end) = list(args[0]);
            let separator = if args.len() == 3 {
                atom(args[1])?.as_str()
            } else {
                ""
            };
            joined(&pieces, separator, goals, steps).filter(|_| end.is("[]", 0))
        }
        _ => None,
    }
}

fn joined(
    pieces: &[Term<'_>],
    separator: &str,
    goals: &[Term<'_>],
    steps: usize,
) -> Option<FileName> {
    let mut name = evaluate(*pieces.first()?, goals, steps)?;
    for &piece in &pieces[1..] {
        // A later piece gets fewer steps, so that a chain of doublings stays small.
        let piece = evaluate(piece, goals, steps / 2).filter(|piece| piece.alias.is_none())?;
        name.path.extend([separator, &piece.path]);
    }
    Some(name)
}
