//! Small projects are loaded, and the result is described in text.

mod changes;
mod clauses;
mod entries;
mod expansions;
mod files;
mod forms;
mod modules;
mod projects;
mod random;
mod reloading;
mod unseen;

use super::*;
use crate::program::*;
use crate::syntax::{Kind, Term};

/// A project in a temporary folder.
struct Folder(tempfile::TempDir);

impl Folder {
    fn new(files: &[(&str, &str)]) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        for (name, text) in files {
            let path = folder.path(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        folder
    }

    fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    fn try_load(&self, paths: &[&str], options: &LoadOptions) -> Result<Program, LoadError> {
        let inputs: Vec<_> = paths
            .iter()
            .map(|path| Input::Path(self.path(path)))
            .collect();
        load(&inputs, options, &|_, _| {})
    }

    fn load(&self, paths: &[&str]) -> Program {
        self.try_load(paths, &LoadOptions::default()).unwrap()
    }
}

/// Loads all of `files`, which must have no error.
fn project(files: &[(&str, &str)]) -> Program {
    let program = Folder::new(files).load(&[""]);
    assert_eq!(program.errors(), [""; 0]);
    program
}

fn try_text(text: &str, entries: &[&str]) -> Result<Program, LoadError> {
    let input = Input::Text {
        name: "text.pl".into(),
        bytes: text.into(),
    };
    let options = LoadOptions {
        entries: entries.iter().map(|&entry| entry.into()).collect(),
        ..LoadOptions::default()
    };
    load(&[input], &options, &|_, _| {})
}

/// Loads a text that must have no error.
fn text(text: &str) -> Program {
    entered(text, &[])
}

fn entered(text: &str, entries: &[&str]) -> Program {
    let program = try_text(text, entries).unwrap();
    assert_eq!(program.errors(), [""; 0]);
    program
}

/// In canonical form, with the variables lettered in order and conjunctions flat.
fn show(term: Term<'_>, variables: &mut Vec<u32>) -> String {
    let mut all = |separator: &str| {
        let args: Vec<_> = term.args().map(|arg| show(arg, variables)).collect();
        args.join(separator)
    };
    match term.kind() {
        Kind::Compound(_) if term.is(",", 2) => all(", "),
        Kind::Compound(_) if term.is("[|]", 2) => format!("[{}]", all("|")),
        Kind::Compound(name) if term.is("=", 2) || term.is(":", 2) => all(&name),
        Kind::Compound(name) => format!("{name}({})", all(",")),
        Kind::Atom(name) | Kind::Number(name) | Kind::Text(name) => name.to_string(),
        Kind::Var(var) => {
            if !variables.contains(&var) {
                variables.push(var);
            }
            let at = variables.iter().position(|&own| own == var).unwrap();
            char::from(b'A' + at as u8).to_string()
        }
    }
}

impl Program {
    fn the_module(&self, name: &str) -> ModuleId {
        let found = self.modules.iter().position(|module| module.name == name);
        ModuleId::new(found.unwrap_or_else(|| panic!("no module {name}")))
    }

    fn find(&self, module: ModuleId, indicator: &str) -> Option<PredId> {
        let (name, arity) = indicator.rsplit_once('/').unwrap();
        self.resolve(module, name.into(), arity.parse().unwrap())
    }

    /// What `module:name/arity` calls.
    fn get(&self, qualified: &str) -> &Procedure {
        let (module, indicator) = qualified.split_once(':').unwrap_or(("user", qualified));
        let found = self.find(self.the_module(module), indicator);
        self.predicate(found.unwrap_or_else(|| panic!("no predicate {qualified}")))
    }

    fn name_of(&self, id: PredId) -> String {
        let predicate = self.predicate(id);
        let module = self.module(predicate.module).name;
        format!("{module}:{}/{}", predicate.name, predicate.arity)
    }

    /// The name of what `module:name/arity` calls, or `none`.
    fn meaning(&self, qualified: &str) -> String {
        let (module, indicator) = qualified.split_once(':').unwrap();
        let found = self.find(self.the_module(module), indicator);
        found.map_or("none".into(), |id| self.name_of(id))
    }

    /// The predicates that are entered in one way. A hidden one is shown by its clause.
    fn entered_as(&self, kind: EntryKind) -> Vec<String> {
        let entries = self.entries.iter().filter(|entry| entry.kind == kind);
        let describe = |entry: &Entry| match self.predicate(entry.predicate) {
            predicate if predicate.hidden => {
                predicate.shown().concat().replace("$directive :- ", "")
            }
            _ => self.name_of(entry.predicate),
        };
        entries.map(describe).collect()
    }

    fn assumed(&self) -> Vec<&str> {
        self.assumptions
            .iter()
            .map(|assumption| assumption.kind)
            .collect()
    }

    fn errors(&self) -> Vec<&str> {
        self.diagnostics
            .iter()
            .filter(|finding| finding.code == "syntax")
            .map(|error| error.message.as_str())
            .collect()
    }
}

impl Procedure {
    /// Its clauses, with `?` before an optional one.
    fn shown(&self) -> Vec<String> {
        let describe = |clause: &Clause| {
            let mut variables = Vec::new();
            let mut part = |id| show(clause.tree.term(id), &mut variables);
            let mut text = if clause.optional { "?" } else { "" }.to_owned() + &part(clause.head);
            let neck = match clause.neck {
                Neck::Unify => " :- ".into(),
                Neck::Subsume { guard: None } => " => ".into(),
                Neck::Subsume { guard: Some(guard) } => format!(", {} => ", part(guard)),
                Neck::SubsumeWithoutCommit => " ?=> ".into(),
            };
            text.extend(clause.body.map(|body| neck + &part(body)));
            text
        };
        self.clauses.iter().map(describe).collect()
    }
}
