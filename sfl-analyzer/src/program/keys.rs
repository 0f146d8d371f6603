//! What a module and a predicate are known by from one load to the next. Their ids are positions,
//! which any edit may shift.

use std::hash::Hash;

use index_vec::{Idx, IndexVec, index_vec};
use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::program::{Key, ModuleId, Origin, PredId, Program};
use crate::syntax::Atom;

/// Several modules may have one key, as the `user` modules do. Their order tells them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ModuleKey {
    name: Atom,
    is_model: bool,
}

/// Likewise: the directives of a module all have one key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PredicateKey {
    module: ModuleKey,
    key: Key,
}

impl Program {
    pub fn module_key(&self, id: ModuleId) -> ModuleKey {
        let module = self.module(id);
        ModuleKey {
            name: module.name,
            is_model: module.origin == Origin::Model,
        }
    }

    pub fn predicate_key(&self, id: PredId) -> PredicateKey {
        let predicate = self.predicate(id);
        PredicateKey {
            module: self.module_key(predicate.module),
            key: predicate.key(),
        }
    }
}

/// For each earlier key, the position of its like among the later ones. The pairs keep their order,
/// since the solver's results depend on that.
pub(super) fn paired<I: Idx, K: Ord + Hash>(
    earlier: impl Iterator<Item = K>,
    later: impl Iterator<Item = K>,
) -> IndexVec<I, Option<I>> {
    let (earlier, later) = (Vec::from_iter(earlier), Vec::from_iter(later));
    let mut successors = index_vec![None; earlier.len()];
    for part in capture_diff_slices(Algorithm::Myers, &earlier, &later) {
        if let DiffOp::Equal { .. } = part {
            for (old, new) in part.old_range().zip(part.new_range()) {
                successors[I::from_usize(old)] = Some(I::from_usize(new));
            }
        }
    }
    successors
}
