//! The directives that load files, as they are written.

use std::sync::Arc;

use crate::builtins::Library;
use crate::program::Key;
use crate::program::loads::LoadEvidence;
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
    /// It happens only when one of its predicates is first called.
    pub is_lazy: bool,
    pub evidence: LoadEvidence,
    /// The name that a module file gets in place of its own.
    pub module_name: Option<Atom>,
    /// The library of the system that it names.
    pub library: Option<Library>,
    /// How many of the file's operators were in force.
    pub operators: usize,
}

impl Load {
    /// No directive asks for it: it is the source that this test file is about.
    pub fn is_subject(&self) -> bool {
        self.evidence == LoadEvidence::Subject
    }

    /// It is a goal of a predicate, and not a directive.
    pub fn is_in_a_body(&self) -> bool {
        self.evidence == LoadEvidence::Goal
    }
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
    pub is_lazy: bool,
    /// The name that a module file gets in place of its own.
    pub module_name: Option<Atom>,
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
            is_lazy: false,
            module_name: None,
        }
    }
}

/// The operators to import, by name.
#[derive(Clone, Debug, PartialEq, Eq)]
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

/// What `goal` loads. `None` if it is no such goal, or if only a run of it tells.
pub(in crate::lower) fn requests(goal: Term<'_>) -> Option<Vec<Request>> {
    let requests = requests_after(goal, &[])?;
    (goal.is_ground() || requests.iter().all(|request| request.name.is_some())).then_some(requests)
}

/// What `goal` loads once the `earlier` goals have run.
pub(in crate::lower) fn requests_after(
    goal: Term<'_>,
    earlier: &[Term<'_>],
) -> Option<Vec<Request>> {
    let (name, arity) = shape(goal)?;
    let mut reexport = name == "reexport";
    let mut module_name = None;
    let (files, imports) = match (name, arity) {
        ("[|]", 2) => (goal, None),
        ("use_module" | "reexport" | "autoload", 1)
        | ("ensure_loaded" | "consult" | "reconsult" | "compile" | "load_files", 1)
        | ("qcompile", 1 | 2) => (goal.arg(0), None),
        ("use_module" | "reexport" | "autoload", 2) => (goal.arg(0), Some(goal.arg(1))),
        ("use_module", 3) => (goal.arg(1), Some(goal.arg(2))),
        ("load_files", 2) => {
            let (options, _) = terms::list(goal.arg(1));
            let option = |name| Some(options.iter().find(|option| option.is(name, 1))?.arg(0));
            reexport = option("reexport").is_some_and(|value| value.is("true", 0));
            module_name = option("module").and_then(atom);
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
        // A module that is computed does not hide the name.
        name: FileName::computed(
            if file.term.is(":", 2) {
                file.term.arg(1)
            } else {
                file.term
            },
            earlier,
        ),
        selection: selection.clone(),
        operators: operators.clone(),
        reexport,
        is_lazy: name == "autoload",
        module_name,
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
