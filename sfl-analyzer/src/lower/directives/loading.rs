//! Loading another file: finding it, importing its operators, and what is assumed if it is missing.

use std::sync::Arc;

use crate::builtins;
use crate::lower::directives::load_requests::{self, Request};
use crate::lower::items::{ItemKind, Load, Selection};
use crate::lower::lowering::Lowering;
use crate::program::terms::{Listed, atom, listed};
use crate::source::libraries::FileName;
use crate::source::texts::Source;
use crate::syntax::Term;

/// Libraries of other systems whose exports are all built in.
const BUILT_IN: [&str; 2] = ["freeze", "tabling"];

impl Lowering<'_> {
    /// Runs before the first term of the file.
    pub(in crate::lower) fn begin_file(&mut self) {}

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
        self.import_syntax(&request, target.as_ref());
        match &target {
            Some(_) => {}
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
}

/// Whether we know all that a library exports, though we have no text for it.
fn is_known(library: &str) -> bool {
    BUILT_IN.contains(&library) || builtins::is_autoloadable_library(library)
}
