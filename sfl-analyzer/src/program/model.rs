//! The loaded program, as the later steps see it. Every order in it is independent of threads.

use std::sync::{Arc, OnceLock};

use index_vec::{IndexVec, define_index_type};
use rustc_hash::FxHashMap;

use crate::builtins::{Dialect, Export};
use crate::diagnostic::{FileId, Finding, Place, Premise};
use crate::program::form::{Form, ResolvedForm};
use crate::program::scopes::Scopes;
use crate::program::{Key, LoadError, LoaderLoss, UnseenDefinitions, UnseenId};
use crate::syntax::{Atom, NodeId, Notations, Span, Term, Tree};

define_index_type! {
    /// An index into [`Program::modules`].
    pub(crate) struct ModuleId = u32;
}

define_index_type! {
    /// An index into [`Program::predicates`].
    pub(crate) struct PredId = u32;
}

/// Where code comes from. Only the project's own code is reported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Named by the paths, or loaded from them by a relative name.
    Project,
    /// Found through a library folder.
    Library,
    /// Our own model of a built-in or a library.
    Model,
}

#[derive(Debug)]
pub(crate) struct File {
    /// The path as shown to the user.
    pub name: String,
    /// The decoded text that spans refer to.
    pub text: String,
    pub origin: Origin,
    pub comments: Vec<Span>,
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only a fix reads it"))]
    pub notations: Notations,
}

/// A name space. Each separate program of plain files has a `user` module of its own.
#[derive(Debug)]
pub(crate) struct Module {
    pub name: Atom,
    pub origin: Origin,
    /// What an unqualified goal finds: own predicates and imports.
    pub visible: FxHashMap<(Atom, usize), PredId>,
    /// The predicates defined here, in the order of the source.
    pub predicates: Vec<PredId>,
    /// The modules that this one loads.
    pub imports: Vec<ModuleId>,
    /// What may give it predicates that we do not see. See [`Program::may_define_unseen`].
    pub unseen: Vec<UnseenId>,
    /// It is a part of a Prolog system's own library.
    pub is_installed: bool,
}

#[derive(Debug)]
pub(crate) struct Procedure {
    pub module: ModuleId,
    pub name: Atom,
    pub arity: usize,
    /// The first clause, or else the declaration. A plain file that several programs load gives
    /// each a predicate of its own: those have equal place, name and arity, and are reported as one.
    pub place: Place,
    pub origin: Origin,
    pub clauses: Vec<Clause>,
    /// Clauses may be added and removed while the program runs.
    pub dynamic: bool,
    /// There may be clauses that we do not see: it is multifile, foreign or expanded.
    pub open: bool,
    pub tabled: bool,
    pub declared: DeclaredAs,
    /// Its `:- det` declaration.
    pub declared_det: Option<Place>,
    /// It stands for this export of a library, and the catalogue says what a call of it does.
    pub export: Option<Export>,
    /// Its module's own directives list it as an export.
    pub is_exported: bool,
    /// Made by the loader, and not reported.
    pub hidden: bool,
    /// One for each argument, if there is a `meta_predicate` declaration.
    pub meta: Option<Vec<MetaArg>>,
    /// A run may lack that declaration, or have another.
    pub meta_is_optional: bool,
    /// Declared `module_transparent`: its goals run in the module of its caller.
    pub transparent: bool,
    /// It has the name of an ISO built-in. SWI-Prolog refuses such a definition and other systems
    /// may take it, so a call may reach either.
    pub redefines_builtin: bool,
}

bitflags::bitflags! {
    /// The declarations that the source has for a predicate.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(crate) struct DeclaredAs: u8 {
        const DYNAMIC = 1;
        const DISCONTIGUOUS = 2;
        const MULTIFILE = 4;
    }
}

impl Procedure {
    pub fn key(&self) -> Key {
        (self.name, self.arity)
    }

    /// Adds clauses that the source does not have. They come first, where no cut hides them.
    pub fn supplement(&mut self, clauses: impl IntoIterator<Item = Clause>) {
        self.clauses.splice(..0, clauses);
    }

    /// Whether the goals among its arguments are looked up in its caller's module.
    pub fn inherits_module(&self) -> bool {
        self.transparent && self.meta.is_none()
    }
}

/// An argument in a `meta_predicate` declaration. All but `Plain` arrive as `Module:Term`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum MetaArg {
    Plain,
    /// A goal that lacks this many arguments. `^` is `Closure(0)`.
    Closure(u8),
    /// `//`: a grammar body.
    Grammar,
    /// `:`.
    Qualified,
}

/// A clause, with grammar rules and functional notation on dicts already translated.
#[derive(Clone, Debug)]
pub(crate) struct Clause {
    pub place: Place,
    /// The module in which the body runs.
    pub module: ModuleId,
    /// Shared with the cache of lowered files.
    pub tree: Arc<ClauseTree>,
    /// An atom or a compound term, without a module.
    pub head: NodeId,
    pub neck: Neck,
    /// `None` for a fact.
    pub body: Option<NodeId>,
    /// A run may lack this clause: it stands under an undecided `:- if`, comes from another file
    /// than the clauses around it, or was made by the loader. Its cut hides no later clause.
    pub optional: bool,
    /// The source does not have it as a clause: it says what a table, a library or an import does.
    pub synthetic: bool,
    /// What linking has made of its goals. [`Self::lowered`] reads it.
    pub resolved: Option<ResolvedForm>,
}

/// The terms of a clause, and the form of its goals once that is needed.
#[derive(Clone)]
pub(crate) struct ClauseTree {
    terms: Tree,
    form: OnceLock<Arc<Form>>,
}

impl ClauseTree {
    pub fn new(terms: Tree) -> Self {
        let form = OnceLock::new();
        Self { terms, form }
    }

    /// The terms, to give the clause another head, guard or body.
    pub fn rewrite(self: &mut Arc<Self>) -> &mut Tree {
        let tree = Arc::make_mut(self);
        tree.form.take();
        &mut tree.terms
    }

    pub(super) fn form(&self) -> &OnceLock<Arc<Form>> {
        &self.form
    }
}

impl std::ops::Deref for ClauseTree {
    type Target = Tree;

    fn deref(&self) -> &Tree {
        &self.terms
    }
}

impl std::fmt::Debug for ClauseTree {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.terms.fmt(f)
    }
}

impl Clause {
    pub fn guard(&self) -> Option<Term<'_>> {
        match self.neck {
            Neck::Subsume { guard } => guard.map(|guard| self.tree.term(guard)),
            _ => None,
        }
    }

    pub fn key(&self) -> Key {
        self.tree.term(self.head).functor().unwrap_or_default()
    }

    /// Where a head or a goal of this clause stands.
    pub fn place_of(&self, node: NodeId) -> Place {
        Place {
            file: self.place.file,
            span: self.tree.term(node).span(),
        }
    }

    /// The guard and the body.
    pub fn goals(&self) -> impl Iterator<Item = Term<'_>> {
        (self.guard().into_iter()).chain(self.body.map(|body| self.tree.term(body)))
    }

    /// Those of the head, and then those of the goals.
    pub fn subterms(&self) -> impl Iterator<Item = Term<'_>> {
        let roots = std::iter::once(self.tree.term(self.head)).chain(self.goals());
        roots.flat_map(Term::subterms)
    }
}

/// A clause, a directive or a test, as the source has it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SourceTerm {
    pub predicate: PredId,
    /// Its position among the clauses that are not synthetic.
    pub clause: u32,
    /// In the tree of the clause, the term as it was read.
    pub original: NodeId,
}

impl SourceTerm {
    /// Its position among all the clauses of its predicate.
    pub fn index(self, program: &Program) -> usize {
        let clauses = &program.predicate(self.predicate).clauses;
        clauses.partition_point(|clause| clause.synthetic) + self.clause as usize
    }

    pub fn clause(self, program: &Program) -> &Clause {
        &program.predicate(self.predicate).clauses[self.index(program)]
    }

    /// The term as it was read.
    pub fn term(self, program: &Program) -> Term<'_> {
        self.clause(program).tree.term(self.original)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Neck {
    /// `:-`.
    Unify,
    /// `=>`: the head must subsume the goal, and the clause commits after its guard.
    Subsume { guard: Option<NodeId> },
    /// `?=>`: the same without the commit.
    SubsumeWithoutCommit,
}

/// A way into the program: a hidden or real predicate, and how it is called.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Entry {
    /// A directive or an `--entry` goal is the one clause of a hidden predicate, whose
    /// arguments are the goal's marked arguments.
    pub predicate: PredId,
    /// One for each argument. Any two that are not ground or fresh may share.
    pub args: Vec<Mark>,
    pub kind: EntryKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mark {
    Ground,
    Fresh,
    Nonvar,
    Any,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum EntryKind {
    /// From `--entry` or `:- entry`.
    Given,
    /// An export, or a predicate of a plain file.
    Default,
    /// A directive, an `initialization` goal or a test.
    Directive,
    /// Called by the system, like `attr_unify_hook/2`, `portray/1` or a multifile predicate.
    Hook,
}

/// One mode of a predicate, from `:- mode` or `:- pred`.
#[derive(Debug)]
pub(crate) struct Declaration {
    pub place: Place,
    pub module: ModuleId,
    pub name: Atom,
    /// For each argument. `Fresh` says only that it is unbound.
    pub call: Vec<Mark>,
    pub exit: Vec<Mark>,
}

/// An import that the project writes, and does not pass on.
#[derive(Debug)]
pub(crate) struct SourceImport {
    pub module: ModuleId,
    pub from: ModuleId,
    pub place: Place,
    /// The names that its list gives, or `None` if it takes every export.
    pub listed: Option<Vec<Key>>,
}

#[derive(Debug, Default)]
pub(crate) struct Program {
    /// The system that the options or the sources name. `None` if they do not decide.
    pub dialect: Option<Dialect>,
    pub files: IndexVec<FileId, File>,
    pub modules: IndexVec<ModuleId, Module>,
    pub predicates: IndexVec<PredId, Procedure>,
    /// In the order of the source. A plain file that is loaded into several modules is here once
    /// for each.
    pub source_terms: Vec<SourceTerm>,
    pub entries: Vec<Entry>,
    /// What the system calls by name, or is declared `public`. It may be an entry of another kind.
    pub hooks: Vec<PredId>,
    pub imports: Vec<SourceImport>,
    pub unseen: IndexVec<UnseenId, UnseenDefinitions>,
    pub losses: Vec<LoaderLoss>,
    pub declarations: Vec<Declaration>,
    pub diagnostics: Vec<Finding>,
    pub assumptions: Vec<Premise>,
    /// The files that could not be read. The others are loaded all the same.
    pub skipped: Vec<LoadError>,
    pub scopes: Scopes,
    pub loads: crate::program::loads::LoadGraph,
}

impl Program {
    pub fn module(&self, id: ModuleId) -> &Module {
        &self.modules[id]
    }

    pub fn predicate(&self, id: PredId) -> &Procedure {
        &self.predicates[id]
    }
}
