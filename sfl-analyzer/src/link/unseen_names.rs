//! Recording what may define predicates out of our sight.

use crate::link::linker::{Instance, Linker};
use crate::program::{ModuleId, Place, UnseenCause, UnseenDefinitions, UnseenId, UnseenNames};

impl Linker {
    pub(crate) fn add_unseen(
        &mut self,
        module: ModuleId,
        place: Place,
        cause: UnseenCause,
        names: UnseenNames,
    ) -> UnseenId {
        let unseen = UnseenDefinitions {
            place,
            cause,
            names,
        };
        let id = self.program.unseen.push(unseen);
        self.module(module).unseen.push(id);
        id
    }

    /// Foreign code may define its predicates in any module. Where the module that loads it has no
    /// use for any, they are taken to be for those that import that module.
    pub(crate) fn pass_on_foreign_code(&mut self) {
        for index in 0..self.instances.len() {
            let Instance { unit, module, .. } = self.instances[index];
            let mut foreign = self.program.module(module).unseen.clone();
            foreign.retain(|&id| self.program.unseen[id].cause == UnseenCause::ForeignCode);
            if foreign.is_empty() || !self.program.loads.nodes[unit].profile.calls.is_empty() {
                continue;
            }
            for importer in self.module_ids() {
                if self.program.module(importer).imports.contains(&module) {
                    self.share_unseen(importer, &foreign);
                }
            }
        }
    }

    /// Lets `module` have what another module may have.
    pub(crate) fn share_unseen(&mut self, module: ModuleId, ids: &[UnseenId]) {
        add_new(&mut self.module(module).unseen, ids);
    }
}

pub(super) fn add_new(known: &mut Vec<UnseenId>, ids: &[UnseenId]) {
    for id in ids {
        if !known.contains(id) {
            known.push(*id);
        }
    }
}
