//! The ways into a program.
//!
//! The linked predicates go in, and [`Entry`] values come out. The user's own entries replace the
//! default ones. Directives and hooks always count, and come last so that a predicate which is an
//! entry anyway is entered once.

pub(crate) mod hooks;
mod other_programs;
pub(crate) mod user_entries;

use rustc_hash::FxHashSet;

use crate::link::linker::Linker;
use crate::program::{Entry, EntryKind, Mark, Origin, PredId};

impl Linker {
    /// Adds the default entries, narrowed by `:- entry`.
    pub(crate) fn add_default_entries(&mut self) {
        let mut narrowed = FxHashSet::default();
        let mut narrowed_programs = FxHashSet::default();
        for (module, key, predicate, args) in std::mem::take(&mut self.declared_entries) {
            if self.predicate(predicate).origin != Origin::Project {
                continue;
            }
            narrowed.extend(self.program.resolve(module, key.0, key.1));
            narrowed_programs.insert(module);
            self.program.entries.push(Entry {
                predicate,
                args,
                kind: EntryKind::Given,
            });
        }
        let program = &self.program;
        let mut defaults = Vec::new();
        for module in self.module_ids() {
            let interface = &self.interfaces[module];
            if interface.is_root {
                let visible = &program.module(module).visible;
                defaults.extend(
                    interface
                        .exports
                        .iter()
                        .filter_map(|(key, _)| visible.get(key)),
                );
            }
        }
        let mut named = FxHashSet::default();
        for instance in self.instances.iter().filter(|instance| instance.is_root) {
            let is_plain = !program.scope(instance.module).programs.is_empty();
            if is_plain && !narrowed_programs.contains(&instance.module) {
                let terms = self.terms[instance.terms.clone()]
                    .iter()
                    .map(|term| term.predicate);
                let is_in_test = |id| {
                    let module = program.predicate(id).module;
                    program.module(module).name.starts_with("plunit_")
                };
                defaults.extend(terms.filter(|&id| !is_in_test(id)));
                named.insert((instance.module, instance.place.file));
            }
        }
        // Those that only a declaration defines.
        defaults.extend(self.predicate_ids().filter(|&id| {
            let predicate = program.predicate(id);
            let is_generated = !predicate.dynamic
                && !predicate.clauses.is_empty()
                && predicate.clauses.iter().all(|it| it.synthetic);
            !is_generated && named.contains(&(predicate.module, predicate.place.file))
        }));
        defaults.extend(&self.public);
        defaults.retain(|&id| {
            let predicate = program.predicate(id);
            predicate.origin == Origin::Project && !predicate.hidden && !narrowed.contains(&id)
        });
        self.enter(defaults, EntryKind::Default);
    }

    /// Adds the entries that a run has whatever it starts from.
    pub(crate) fn add_directives_and_hooks(&mut self, are_entries_given: bool) {
        if are_entries_given {
            self.idle_files.extend(self.files_of_other_programs());
        }
        let mut directives = std::mem::take(&mut self.directives);
        directives.retain(|&id| self.may_start(id));
        self.enter(directives, EntryKind::Directive);

        let mut hooks = std::mem::take(&mut self.hooks);
        // A multifile predicate of the project's own module is called by code that we see.
        let is_called_by_name = |&id: &PredId| {
            let module = self.program.predicate(id).module;
            !are_entries_given || self.program.module(module).name == "user"
        };
        hooks.extend(self.multifile.iter().copied().filter(is_called_by_name));
        hooks.retain(|&id| {
            self.program.predicate(id).origin == Origin::Project && self.may_start(id)
        });
        let has_tools = !are_entries_given || self.runs_tools();
        hooks.extend(self.predicate_ids().filter(|&id| {
            let predicate = self.program.predicate(id);
            !predicate.hidden
                && self.may_start(id)
                && self.is_hook(predicate)
                && (has_tools || !self.is_hook_of_tools(predicate))
        }));
        hooks.sort_unstable();
        self.program.hooks = [&hooks[..], &self.public].concat();
        self.enter(hooks, EntryKind::Hook);
        self.enter_main();
    }

    fn may_start(&self, id: PredId) -> bool {
        let predicate = self.program.predicate(id);
        let mut places = predicate
            .clauses
            .iter()
            .map(|it| it.place)
            .chain([predicate.place]);
        predicate.origin != Origin::Model && places.any(|it| !self.idle_files.contains(&it.file))
    }

    /// The `main/0` of `library(main)` calls its caller's `main/1` with the command line.
    fn enter_main(&mut self) {
        let name = "main".into();
        let mut found = Vec::new();
        for instance in self
            .instances
            .iter()
            .filter(|it| it.origin == Origin::Project)
        {
            let program = &self.program;
            let is_own = |id| program.predicate(id).module == instance.module;
            if self.mentions[instance.unit].calls((name, 0))
                && !program
                    .resolve(instance.module, name, 0)
                    .is_some_and(is_own)
            {
                found.extend(
                    program
                        .resolve(instance.module, name, 1)
                        .filter(|&id| is_own(id)),
                );
            }
        }
        found.dedup();
        found.retain(|&id| self.may_start(id));
        self.program
            .entries
            .extend(found.into_iter().map(|predicate| Entry {
                predicate,
                args: vec![Mark::Ground],
                kind: EntryKind::Hook,
            }));
    }

    /// Has each of `predicates` called with anything, unless it already is.
    fn enter(&mut self, predicates: Vec<PredId>, kind: EntryKind) {
        let entries = self.program.entries.iter();
        let mut entered: FxHashSet<_> = entries.map(|entry| entry.predicate).collect();
        for predicate in predicates.into_iter().filter(|&id| entered.insert(id)) {
            let args = vec![Mark::Any; self.program.predicate(predicate).arity];
            self.program.entries.push(Entry {
                predicate,
                args,
                kind,
            });
        }
    }
}
