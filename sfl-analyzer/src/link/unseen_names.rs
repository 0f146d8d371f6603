//! Recording what may define predicates out of our sight.

use crate::link::linker::Linker;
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
