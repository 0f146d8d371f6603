//! The result of lowering one file, with the files that it includes, before it is linked.
//!
//! Here the file of a [`Place`] is an index into [`FileItems::files`].

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::builtins::Dialect;
use crate::diagnostic::{Finding, Premise};
use crate::lower::desugar::tabling::Tabling;
pub(crate) use crate::lower::directives::load_requests::{Load, Selection};
use crate::lower::mentions::Mentions;
use crate::lower::read_syntax::OperatorDeclaration;
use crate::program::{Clause, Key, LoadError, Mark, MetaArg, Place};
use crate::source::texts::Source;
use crate::syntax::{Atom, NodeId, Notations, Span};

#[derive(Clone, Debug, Default)]
pub(crate) struct FileItems {
    /// `None` for a plain file.
    pub module: Option<Atom>,
    /// The system that its imports, directives and flags show it to be for.
    pub dialect: Option<Dialect>,
    /// The file itself, then those that it includes, each with its comments and its syntax.
    pub files: Vec<(Arc<Source>, Vec<Span>, Notations)>,
    pub items: Vec<Item>,
    /// Every operator that was declared or imported, in order.
    pub operators: Vec<OperatorDeclaration>,
    /// The predicates that it mentions and that autoloading would find, each with its library.
    pub autoloadable: Vec<(Key, Arc<Source>)>,
    pub mentions: Mentions,
    pub profile: Arc<crate::program::loads::FileProfile>,
    pub notes: crate::lower::lowering::Notes,
    /// Its `meta_predicate` declarations so far.
    pub metas: FxHashMap<Key, Vec<MetaArg>>,
    /// The files that it loads and that cannot be read.
    pub skipped: Vec<LoadError>,
    pub diagnostics: Vec<Finding>,
    pub assumptions: Vec<Premise>,
}

impl FileItems {
    pub fn source(&self) -> &Arc<Source> {
        &self.files[0].0
    }

    /// The files that it loads, and those that autoloading would.
    pub fn needs(&self) -> impl Iterator<Item = &Arc<Source>> {
        (self.loads().map(|load| load.0)).chain(self.autoloadable.iter().map(|found| &found.1))
    }

    /// The files that it loads.
    pub fn loads(&self) -> impl Iterator<Item = (&Arc<Source>, &Load)> {
        self.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Load(load) => Some((load.target.as_ref()?, load)),
            _ => None,
        })
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub place: Place,
    /// The module that it is for, if the source names one.
    pub module: Option<Atom>,
    /// A run may pass over it.
    pub conditional: bool,
    pub kind: ItemKind,
}

#[derive(Clone, Debug)]
pub(crate) enum ItemKind {
    Clause {
        key: Key,
        clause: Clause,
        /// The module of its body, if the source names one.
        context: Option<Atom>,
        /// The term as it was read, which is what a term expansion sees.
        original: NodeId,
    },
    /// A clause that a library makes for a directive.
    Generated(Clause),
    /// The condition of an undecided `:- if`, which is run like a directive.
    Condition(Clause),
    /// A goal adds or removes clauses of this predicate.
    Asserted(Key),
    /// A goal that runs when the file is loaded, or a test.
    Goal {
        clause: Clause,
        original: NodeId,
    },
    Load(Load),
    Declare(Key, Property),
    Export(Key),
    ExportAll,
    /// Ciao's `:- entry`, as a clause that calls the predicate.
    Entry {
        key: Key,
        clause: Clause,
        marks: Vec<Mark>,
    },
    /// A declaration of modes.
    Modes {
        name: Atom,
        call: Vec<Mark>,
        exit: Vec<Mark>,
    },
    BeginTests(Atom),
    EndTests,
    /// A translation that we cannot see may rewrite any of its clauses.
    Rewritten,
    /// Any goal of the file may be run in this module.
    Inherited,
    /// Code that we cannot see mentions these terms, and so may call them, as goals or closures.
    Mentioned(Vec<Key>),
    /// An undecided `:- if` asks whether these exist.
    Tested(Vec<Key>),
}

#[derive(Clone, Debug)]
pub(crate) enum Property {
    /// It exists even without clauses.
    Defined,
    /// Its clauses may stand apart. It comes with `Defined`.
    Discontiguous,
    /// `det/1` declares that it succeeds once.
    Det,
    Dynamic,
    Multifile,
    /// It has a meaning that its clauses do not show.
    Open,
    Tabled(Tabling),
    Meta(Vec<MetaArg>),
    Transparent,
    /// The system or a library calls it.
    Hook,
    /// Other modules may call it though it is not exported.
    Public,
    /// A call may be suspended, and run later.
    Blocking,
    /// A constraint of CHR.
    Constraint,
}

impl Property {
    /// Whether a predicate exists once it is declared so.
    pub fn defines(&self) -> bool {
        !matches!(
            self,
            Self::Meta(_)
                | Self::Det
                | Self::Transparent
                | Self::Hook
                | Self::Public
                | Self::Blocking
        )
    }
}
