//! The definitions that a run may have and the sources do not show: which names, and why.

use std::sync::Arc;

use index_vec::define_index_type;
use rustc_hash::FxHashSet;

use crate::program::{Key, ModuleId, Place, Program};
use crate::syntax::Atom;

define_index_type! {
    /// An index into [`Program::unseen`].
    pub(crate) struct UnseenId = u32;
}

/// A place that may define predicates out of our sight.
#[derive(Clone, Debug)]
pub(crate) struct UnseenDefinitions {
    pub place: Place,
    pub cause: UnseenCause,
    pub names: UnseenNames,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum UnseenCause {
    MissingImport,
    ComputedLoad,
    ForeignCode,
    Expansion,
    /// A clause or a declaration is put together while the program runs.
    ComputedClause,
    /// The program asks whether the predicate exists.
    Tested,
    /// The flag `unknown` lets a call of an undefined predicate pass.
    UnknownFlag,
    /// The module is a library's, or no file defines it, or it takes predicates from such a one.
    OtherModule,
    /// A part of the source is past a limit, or cannot be read.
    Unread,
}

impl UnseenCause {
    /// What may define a predicate, as the subject of a sentence.
    pub fn text(self) -> &'static str {
        match self {
            Self::MissingImport => "an import that was not found",
            Self::ComputedLoad => "a file whose name is computed",
            Self::ForeignCode => "foreign code",
            Self::Expansion => "a term expansion",
            Self::ComputedClause => "a clause that is computed in a run",
            Self::Tested => "optional code, whose presence is tested",
            Self::UnknownFlag => "the flag `unknown`",
            Self::OtherModule => "a module whose source was not read",
            Self::Unread => "source that could not be read",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum UnseenNames {
    Any,
    Keys(Arc<FxHashSet<Key>>),
    /// These names, with any arity.
    Names(Arc<FxHashSet<Atom>>),
    /// Any name that holds one of these, with any arity.
    BuiltFrom(Vec<Atom>),
}

impl UnseenNames {
    pub fn keys(keys: impl IntoIterator<Item = Key>) -> Self {
        Self::Keys(Arc::new(keys.into_iter().collect()))
    }

    pub fn contains(&self, key: Key) -> bool {
        match self {
            Self::Any => true,
            Self::Keys(keys) => keys.contains(&key),
            Self::Names(names) => names.contains(&key.0),
            Self::BuiltFrom(pieces) => pieces.iter().any(|piece| key.0.contains(piece.as_str())),
        }
    }
}

impl Program {
    /// What may define predicates for `module`, the nearest first.
    pub fn unseen_from(&self, module: ModuleId) -> impl Iterator<Item = &UnseenDefinitions> {
        // An installed library does not rely on what its user has loaded.
        let reach = if self.module(module).is_installed {
            1
        } else {
            usize::MAX
        };
        let modules = self.lineage(module).take(reach);
        modules.flat_map(|module| {
            self.module(module)
                .unseen
                .iter()
                .map(|&id| &self.unseen[id])
        })
    }

    /// Why a goal that nothing defines for `module` may still have a definition in a run.
    pub fn may_define_unseen(&self, module: ModuleId, key: Key) -> Option<&UnseenDefinitions> {
        self.unseen_from(module)
            .find(|unseen| unseen.names.contains(key))
    }
}
