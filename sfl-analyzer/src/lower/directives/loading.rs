//! Loading another file: finding it, importing its operators, and what is assumed if it is missing.

use std::sync::Arc;

use crate::builtins;
use crate::lower::directives::load_requests::{self, Request};
use crate::lower::items::{ItemKind, Load, Selection};
use crate::lower::library_operators;
use crate::lower::lowering::Lowering;
use crate::lower::read_syntax::OperatorDeclaration;
use crate::program::terms::{Listed, atom, listed};
use crate::source::libraries::FileName;
use crate::source::texts::Source;
use crate::syntax::Term;

/// Libraries of other systems whose exports are all built in.
const BUILT_IN: [&str; 2] = ["freeze", "tabling"];

/// Ciao's packages that leave clauses as they are, or whose translation we make ourselves.
const PLAIN_PACKAGES: &[&str] = &[
    "define_flag",
    "expander",
    "foreign_interface",
    "unittestdecls",
    "assertions",
    "assertions/basic",
    "basicmodes",
    "classic",
    "condcomp",
    "datafacts",
    "dcg",
    "default",
    "doccomments",
    "dynamic",
    "hiord",
    "iso",
    "isomodes",
    "modes",
    "nativeprops",
    "nodebug",
    "noprelude",
    "nortchecks",
    "pure",
    "regtypes",
    "rtchecks",
    "tabling",
];

impl Lowering<'_> {
    /// The readable source that `name` means.
    pub(in crate::lower) fn find(&mut self, name: &FileName) -> Option<Arc<Source>> {
        let found = self.sources.find(name, self.source())?;
        if let Err(error) = found.source.text() {
            self.unit.skipped.push(error);
            return None;
        }
        if found.guessed {
            let message = format!("{name} is taken to be {}", found.source.name);
            self.assume("guessed-import", message);
        }
        Some(found.source)
    }

    pub(in crate::lower) fn load(&mut self, request: Request) {
        let target = request.name.as_ref().and_then(|name| self.find(name));
        let library = request.name.as_ref().filter(|name| name.is_library());
        let library = library.map(FileName::library_name);
        if let Some(library) = library {
            self.uses_chr |= library == "chr";
            if target.as_ref().is_none_or(|source| source.is_model()) {
                let known = library_operators::of_library(library);
                self.declare_operators(known.filter(|it| request.operators.takes(it.name)));
            }
        }
        match &target {
            Some(source) => {
                self.declare_operators(self.headers.operators_of(
                    self.sources,
                    source,
                    &request.operators,
                ));
            }
            None if library.is_some_and(is_known) => {}
            None => {
                let is_listed = matches!(request.selection, Selection::Only(_));
                self.missing(request.name.as_ref(), !is_listed);
            }
        }
        // What the target lacks may still be found by autoloading.
        match &request.selection {
            Selection::Only(named) if target.as_ref().is_none_or(|source| source.is_model()) => {
                for &(key, name) in named {
                    if name != key.0 {
                        self.mentions.goal(key, true);
                    }
                }
            }
            _ => {}
        }
        let load = Load {
            target,
            from_library: request.name.is_none_or(|name| name.alias.is_some()),
            selection: request.selection,
            reexport: request.reexport,
            operators: self.unit.operators.len(),
        };
        self.push(request.module, ItemKind::Load(load));
    }

    /// A goal in a body that loads files. Its operators come too late for this file.
    pub(in crate::lower) fn load_when_run(&mut self, goal: Term<'_>) {
        for request in load_requests::requests(goal).unwrap_or_default() {
            self.load(Request {
                operators: load_requests::OperatorSelection::Only(Vec::new()),
                ..request
            });
        }
    }

    pub(in crate::lower) fn missing(&mut self, name: Option<&FileName>, defines_anything: bool) {
        let subject = match name {
            Some(name) => format!("{name} was not found"),
            None => "the file to load is only known in a run".into(),
        };
        let message = format!(
            "{subject}; its predicates are taken to bind only their arguments, and to call only \
             goals that are passed to them"
        );
        self.assume("missing-import", message);
        if defines_anything {
            self.push(None, ItemKind::Unseen);
        }
    }

    /// `import(Module:Name/Arity)`, which takes a predicate from a module that is already loaded.
    pub(in crate::lower) fn import(&mut self, indicators: Term<'_>) {
        self.push(None, ItemKind::Unseen);
        for (module, key) in listed(indicators).into_iter().filter_map(Listed::indicator) {
            self.push(module, ItemKind::Mentioned(vec![key]));
        }
    }

    /// The module looks in `base` for what it does not define.
    pub(in crate::lower) fn inherit(&mut self, base: Term<'_>) {
        match atom(base) {
            Some(base) if base == "user" || base == "system" => {}
            Some(base) => {
                self.push(None, ItemKind::Unseen);
                self.push(Some(base), ItemKind::Inherited);
            }
            None => self.push(None, ItemKind::Unseen),
        }
    }

    /// Ciao's packages, or in SWI-Prolog the dialects, that the file is written in.
    pub(in crate::lower) fn packages(&mut self, packages: Term<'_>) {
        self.syntax.leave_swi();
        for package in listed(packages) {
            let Some(name) = FileName::parse(package.term) else {
                continue;
            };
            let package = name.library_name();
            self.declare_operators(library_operators::of_package(package));
            self.uses_chr |= package == "chr";
            self.uses_functions |= matches!(package, "fsyntax" | "functional");
            if PLAIN_PACKAGES.contains(&package) {
                continue;
            }
            let library = FileName {
                alias: Some("library".into()),
                ..name.clone()
            };
            if let Some(found) = self.sources.find(&library, self.source()) {
                let all = load_requests::OperatorSelection::Except(Vec::new());
                let operators = self.headers.operators_of(self.sources, &found.source, &all);
                let is_new = |it: &OperatorDeclaration| {
                    library_operators::of_package(package).all(|own| own.name != it.name)
                };
                self.declare_operators(operators.into_iter().filter(is_new));
            }
            self.push(None, ItemKind::Unseen);
            if package != "fsyntax" {
                self.rewritten(&format!("the package {package}"));
            }
        }
    }

    /// Any clause of the file may mean something else than it says.
    pub(in crate::lower) fn rewritten(&mut self, by: &str) {
        self.push(None, ItemKind::Rewritten);
        let message = format!(
            "{by} may rewrite any clause, so nothing is known of this file's predicates; it is taken to leave other files alone"
        );
        self.assume("term-expansion", message);
    }

    pub(in crate::lower) fn expect_dialect(&mut self, dialect: Term<'_>) {
        if let Some(dialect) = atom(dialect).filter(|&dialect| dialect != "swi") {
            self.declare_operators(library_operators::of_package(&dialect));
            let name = FileName {
                alias: Some("library".into()),
                path: format!("dialect/{dialect}"),
            };
            self.load(Request::all_of(name));
        }
    }
}

/// Whether we know all that a library exports, though we have no text for it.
fn is_known(library: &str) -> bool {
    BUILT_IN.contains(&library) || builtins::is_autoloadable_library(library)
}
