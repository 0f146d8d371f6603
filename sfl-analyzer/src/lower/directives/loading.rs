//! Loading another file: finding it, importing its operators, and what is assumed if it is missing.

use std::sync::Arc;

use crate::builtins;
use crate::lower::directives::load_requests::{self, Request};
use crate::lower::items::{ItemKind, Load, Selection};
use crate::lower::lowering::Lowering;
use crate::lower::mentions::Change;
use crate::program::loads::{LoadEvidence, MissingFile};
use crate::program::terms::{Listed, atom, listed};
use crate::program::{UnseenCause, UnseenNames};
use crate::source::libraries::FileName;
use crate::source::texts::Source;
use crate::syntax::{Atom, Term};

/// Libraries of other systems whose exports are all built in.
const BUILT_IN: [&str; 2] = ["freeze", "tabling"];

impl Lowering<'_> {
    /// Before the first term of a test file, loads the source that it is about.
    pub(in crate::lower) fn begin_file(&mut self) {
        let names = self.sources.subjects_of(self.source());
        let exists = |name: &FileName| {
            self.sources
                .find(name, self.source())
                .is_some_and(|it| !it.guessed)
        };
        if let Some(name) = names.into_iter().find(exists) {
            let load = self.resolve_load(Request::all_of(name));
            self.push(
                None,
                ItemKind::Load(Load {
                    evidence: LoadEvidence::Subject,
                    ..load
                }),
            );
        }
    }

    /// After the last term, loads the files that the options say this one does.
    pub(in crate::lower) fn load_given(&mut self) {
        let outer = std::mem::replace(&mut self.nested, true);
        for target in self.sources.given_loads(self.unit.source()) {
            let load = Load {
                target: Some(target),
                from_library: false,
                selection: Selection::Except(Vec::new()),
                reexport: false,
                is_lazy: false,
                evidence: LoadEvidence::Setting,
                module_name: None,
                library: None,
                operators: self.unit.operators.len(),
            };
            self.push(None, ItemKind::Load(load));
        }
        self.nested = outer;
    }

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
        let module = request.module;
        let load = self.resolve_load(request);
        self.push(module, ItemKind::Load(load));
    }

    fn resolve_load(&mut self, request: Request) -> Load {
        let target = request.name.as_ref().and_then(|name| self.find(name));
        let library = request.name.as_ref().filter(|name| name.is_library());
        let library = library.map(FileName::library_name);
        let bundled = library.and_then(|name| builtins::library(self.dialect(), name));
        self.profile.libraries.extend(library.map(Atom::from));
        self.import_syntax(&request, target.as_ref());
        match &target {
            Some(_) => {}
            None if bundled.is_some() || library.is_some_and(|name| BUILT_IN.contains(&name)) => {}
            None => {
                let is_listed = matches!(request.selection, Selection::Only(_));
                self.missing(request.name.as_ref(), !is_listed, request.reexport);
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
        Load {
            target,
            from_library: request
                .name
                .as_ref()
                .is_none_or(|name| name.alias.is_some()),
            library: bundled,
            selection: request.selection,
            reexport: request.reexport,
            is_lazy: request.is_lazy,
            evidence: match request.reexport {
                true => LoadEvidence::Reexport,
                false => LoadEvidence::Directive,
            },
            module_name: request.module_name,
            operators: self.unit.operators.len(),
        }
    }

    /// A goal that loads files when it runs. Unless it is a part of a directive, their operators
    /// come too late for this file.
    pub(in crate::lower) fn load_when_run(
        &mut self,
        goal: Term<'_>,
        earlier: &[Term<'_>],
        is_directive: bool,
    ) {
        for mut request in load_requests::requests_after(goal, earlier).unwrap_or_default() {
            if !is_directive {
                request.operators = load_requests::OperatorSelection::Only(Vec::new());
            }
            let module = request.module;
            let mut load = self.resolve_load(request);
            if !is_directive {
                load.evidence = LoadEvidence::Goal;
            }
            self.push(module, ItemKind::Load(load));
        }
    }

    pub(in crate::lower) fn missing(
        &mut self,
        name: Option<&FileName>,
        defines_anything: bool,
        is_reexported: bool,
    ) {
        let subject = match name {
            Some(name) => format!("{name} was not found"),
            None => "the file to load is only known in a run".into(),
        };
        let message = format!(
            "{subject}; its predicates are taken to bind only their arguments, and to call only \
             goals that are passed to them"
        );
        self.assume("missing-import", message);
        if let Some(name) = name {
            let is_in_submodule = self.sources.is_in_submodule(name, self.source());
            if !self.sources.is_ignored(name, self.source()) {
                self.change(
                    None,
                    Change::Missing {
                        name: name.clone(),
                        is_in_submodule,
                    },
                );
            }
            self.profile.missing.push(MissingFile {
                name: name.to_string(),
                is_passed_on: is_reexported || self.unit.module.is_none(),
            });
        }
        if defines_anything {
            self.unseen(name.map_or(UnseenCause::ComputedLoad, |_| UnseenCause::MissingImport));
        }
    }

    /// `import(Module:Name/Arity)`, which takes a predicate from a module that is already loaded.
    pub(in crate::lower) fn import(&mut self, indicators: Term<'_>) {
        if !indicators.is_ground() {
            self.unseen(UnseenCause::OtherModule);
        }
        for (module, key) in listed(indicators).into_iter().filter_map(Listed::indicator) {
            self.change(
                None,
                Change::Unseen(UnseenCause::OtherModule, UnseenNames::keys([key])),
            );
            self.push(module, ItemKind::Mentioned(vec![key]));
        }
    }

    /// The module looks in `base` for what it does not define.
    pub(in crate::lower) fn inherit(&mut self, base: Term<'_>) {
        match atom(base) {
            Some(base) if base == "user" || base == "system" => {}
            Some(base) => {
                self.unseen(UnseenCause::OtherModule);
                self.push(Some(base), ItemKind::Inherited);
            }
            None => self.unseen(UnseenCause::OtherModule),
        }
    }
}
