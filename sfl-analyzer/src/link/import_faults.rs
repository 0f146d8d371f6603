//! Imports that SWI-Prolog refuses or warns of.

use rustc_hash::FxHashMap;

use crate::builtins::Dialect;
use crate::diagnostic::Finding;
use crate::link::linker::{Import, Linker};
use crate::lower::items::Selection;
use crate::program::{Key, ModuleId, Origin, Place, PredId};
use crate::syntax::quote_atom;

fn indicator((name, arity): Key) -> String {
    format!("{}/{arity}", quote_atom(&name))
}

impl Linker {
    pub(crate) fn report_faulty_imports(&mut self) {
        if self
            .program
            .dialect
            .is_some_and(|dialect| dialect != Dialect::Swi)
        {
            return;
        }
        let mut findings = Vec::new();
        for module in self.module_ids() {
            let imports = self.interfaces[module].imports.iter();
            let sure =
                imports.filter(|it| !it.conditional && self.origin(it.place) == Origin::Project);
            findings.extend(sure.clone().filter_map(|import| self.private_name(import)));
            findings.extend(self.clashes(module, sure));
        }
        self.program.diagnostics.extend(findings);
    }

    /// A name in an import list that a module of the project defines and keeps to itself.
    fn private_name(&self, import: &Import) -> Option<Finding> {
        let (Selection::Only(names), Some(from)) = (&import.selection, import.from) else {
            return None;
        };
        let (source, interface) = (self.program.module(from), &self.interfaces[from]);
        if source.origin != Origin::Project
            || !source.unseen.is_empty()
            || !interface.exports_unseen.is_empty()
        {
            return None;
        }
        let is_exported = |key: &Key| interface.exports.iter().any(|export| export.0 == *key);
        let (key, _) = *names
            .iter()
            .find(|name| source.visible.contains_key(&name.0) && !is_exported(&name.0))?;
        let message = format!("{} does not export {}", source.name, indicator(key));
        Some(
            Finding::warning(self.place_of_name(import.place, key), "import", message)
                .label("imported all the same, with a warning at each load")
                .help(format!("add it to the exports of {}", source.name)),
        )
    }

    /// One finding for each import that brings a name which an earlier one of its file has brought.
    fn clashes<'a>(
        &self,
        module: ModuleId,
        imports: impl Iterator<Item = &'a Import>,
    ) -> Vec<Finding> {
        let mut first = FxHashMap::<_, (PredId, Place)>::default();
        let mut findings = Vec::new();
        for import in imports {
            let is_of_project = |id: PredId| {
                let predicate = self.program.predicate(id);
                predicate.origin == Origin::Project && !predicate.hidden
            };
            let mut clashing = Vec::new();
            for (key, alias) in self.selected(import) {
                let source = import.from.map(|from| &self.program.module(from).visible);
                let Some(&id) = source
                    .and_then(|visible| visible.get(&key))
                    .filter(|&&id| is_of_project(id))
                else {
                    continue;
                };
                let (known, place) = *first
                    .entry((import.place.file, alias))
                    .or_insert((id, import.place));
                let is_taken = self.program.module(module).visible.get(&alias) == Some(&known);
                clashing.extend((known != id && is_taken).then_some((alias, place)));
            }
            findings.extend(clashing.first().map(|&(key, place)| {
                let name = indicator(key);
                Finding::warning(
                    import.place,
                    "import",
                    format!("{name} is already imported from another module"),
                )
                .label("this import of it is refused")
                .related([(place, format!("this imports {name} first"))])
                .help(format!(
                    "leave it out with `except([{name}])`, or rename it with `as`"
                ))
            }));
        }
        findings
    }
}
