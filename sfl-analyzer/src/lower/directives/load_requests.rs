//! The directives that load files, as they are written.

use std::sync::Arc;

use crate::program::Key;
use crate::program::terms::{self, atom, listed, shape};
use crate::source::libraries::FileName;
use crate::source::texts::Source;
use crate::syntax::{Atom, Term};

#[derive(Clone, Debug)]
pub(crate) struct Load {
    /// `None` if it was not found.
    pub target: Option<Arc<Source>>,
    /// It is found through a search path, as in `library(Name)`.
    pub from_library: bool,
    pub selection: Selection,
    pub reexport: bool,
    /// How many of the file's operators were in force.
    pub operators: usize,
}

/// Which exports are imported, and under what names.
#[derive(Clone, Debug)]
pub(crate) enum Selection {
    /// All of them. One that is listed is renamed, or else left out.
    Except(Vec<(Key, Option<Atom>)>),
    Only(Vec<(Key, Atom)>),
}

/// One file that a directive loads.
#[derive(Clone, Debug)]
pub(in crate::lower) struct Request {
    /// The module that it is loaded into, if the name has one.
    pub module: Option<Atom>,
    /// `None` if it is computed while the program runs.
    pub name: Option<FileName>,
    pub selection: Selection,
    pub operators: OperatorSelection,
    pub reexport: bool,
}

impl Request {
    pub fn all_of(name: FileName) -> Self {
        let (selection, operators) = select(None);
        Self {
            module: None,
            name: Some(name),
            selection,
            operators,
            reexport: false,
        }
    }
}

/// The operators to import, by name.
#[derive(Clone, Debug)]
pub(in crate::lower) enum OperatorSelection {
    Except(Vec<Atom>),
    Only(Vec<Atom>),
}

impl OperatorSelection {
    pub fn takes(&self, name: Atom) -> bool {
        match self {
            Self::Except(names) => !names.contains(&name),
            Self::Only(names) => names.contains(&name),
        }
    }
}

/// What `goal` loads, or `None` if it is no such goal.
pub(in crate::lower) fn requests(goal: Term<'_>) -> Option<Vec<Request>> {
    let (name, arity) = shape(goal)?;
    let mut reexport = name == "reexport";
    let (files, imports) = match (name, arity) {
        ("[|]", 2) => (goal, None),
        ("use_module" | "reexport" | "autoload", 1)
        | ("ensure_loaded" | "consult" | "reconsult" | "compile" | "load_files", 1) => {
            (goal.arg(0), None)
        }
        ("use_module" | "reexport" | "autoload", 2) => (goal.arg(0), Some(goal.arg(1))),
        ("use_module", 3) => (goal.arg(1), Some(goal.arg(2))),
        ("load_files", 2) => {
            let (options, _) = terms::list(goal.arg(1));
            let option = |name| Some(options.iter().find(|option| option.is(name, 1))?.arg(0));
            reexport = option("reexport").is_some_and(|value| value.is("true", 0));
            // With `stream(S)`, the first argument is no file.
            (option("stream").unwrap_or(goal.arg(0)), option("imports"))
        }
        _ => return None,
    };
    let (selection, mut operators) = select(imports);
    if (name, arity) == ("autoload", 1) {
        operators = OperatorSelection::Only(Vec::new());
    }
    let requests = listed(files).into_iter().map(|file| Request {
        module: file.module,
        name: FileName::parse(file.term),
        selection: selection.clone(),
        operators: operators.clone(),
        reexport,
    });
    Some(requests.collect())
}

fn select(imports: Option<Term<'_>>) -> (Selection, OperatorSelection) {
    let (except, items) = match imports {
        Some(imports) if imports.is("except", 1) => (true, listed(imports.arg(0))),
        Some(imports) if imports.is("[|]", 2) || imports.is("[]", 0) => (false, listed(imports)),
        _ => (true, Vec::new()),
    };
    let predicates =
        (items.iter()).filter_map(|item| Some((item.indicator()?.1, item.options.and_then(atom))));
    let operators = items.iter().filter(|item| item.term.is("op", 3));
    // `op(_, _, _)` stands for all of them.
    let names: Option<Vec<_>> = operators.map(|item| atom(item.term.arg(2))).collect();
    let operators = match (except, names) {
        (true, Some(names)) => OperatorSelection::Except(names),
        (true, None) => OperatorSelection::Only(Vec::new()),
        (false, Some(names)) => OperatorSelection::Only(names),
        (false, None) => OperatorSelection::Except(Vec::new()),
    };
    let selection = if except {
        Selection::Except(predicates.collect())
    } else {
        let named = predicates.map(|(key, name)| (key, name.unwrap_or(key.0)));
        Selection::Only(named.collect())
    };
    (selection, operators)
}
