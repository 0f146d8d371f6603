//! The files that no run from the user's entries loads. Their directives and hooks are no entries.

use index_vec::{IndexVec, index_vec};
use petgraph::graph::DiGraph;
use petgraph::visit::Reversed;
use rustc_hash::FxHashSet;

use crate::link::linker::{Instance, Linker};
use crate::link::reachability::reachable;
use crate::program::form::written_calls;
use crate::program::{FileId, ModuleId, Origin, UnseenCause};

impl Linker {
    /// The files of the inputs' folders that belong to other programs than the entries so far.
    pub(super) fn files_of_other_programs(&self) -> FxHashSet<FileId> {
        let Self {
            program, instances, ..
        } = self;
        let mut loads = DiGraph::<(), (), usize>::default();
        for _ in &self.mentions {
            loads.add_node(());
        }
        let mut files_of: IndexVec<ModuleId, Vec<usize>> =
            index_vec![Vec::new(); program.modules.len()];
        instances
            .iter()
            .for_each(|it| files_of[it.module].push(it.unit));
        for instance in instances {
            // A module that qualifies a goal is taken to be loaded by some means.
            let named = self.mentions[instance.unit].modules.iter();
            let named = named.filter_map(|&name| program.module_named(instance.module, name));
            let named = named.flat_map(|module| files_of[module].iter().copied());
            for unit in instance.loads.iter().map(|it| it.unit).chain(named) {
                loads.add_edge(instance.unit.into(), unit.into(), ());
            }
        }
        let contexts = program
            .entries
            .iter()
            .map(|it| program.predicate(it.predicate));
        let mut starts = Vec::new();
        for entry in contexts {
            let calls = entry
                .clauses
                .iter()
                .flat_map(|it| written_calls(program, it));
            let modules = calls.map(|call| call.setting.module).chain([entry.module]);
            starts.extend(modules.flat_map(|module| files_of[module].iter().copied()));
        }
        if starts.is_empty() {
            return FxHashSet::default();
        }
        let is_kept = |it: &&Instance| it.is_named || it.is_in_index || it.origin == Origin::Model;
        let loaders = reachable(Reversed(&loads), starts);
        let kept = instances.iter().filter(is_kept).map(|it| it.unit);
        let loaded = reachable(&loads, loaders.into_iter().chain(kept));
        let (own, others): (Vec<_>, Vec<_>) =
            instances.iter().partition(|it| loaded.contains(&it.unit));
        let loads_unknown = |instance: &&Instance| {
            let mut causes = program
                .module(instance.module)
                .unseen
                .iter()
                .map(|&id| program.unseen[id].cause);
            !instance.is_installed
                && causes
                    .any(|it| matches!(it, UnseenCause::ComputedLoad | UnseenCause::MissingImport))
        };
        if own.iter().any(loads_unknown) {
            return FxHashSet::default();
        }
        let others = others.into_iter().filter(|it| it.is_root);
        let mut files: FxHashSet<_> = others.flat_map(|it| it.files.iter().copied()).collect();
        for file in own.into_iter().flat_map(|it| &it.files) {
            files.remove(file);
        }
        files
    }
}
