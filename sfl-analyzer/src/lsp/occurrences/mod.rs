//! Where the source names a predicate.
//!
//! A file of a snapshot goes in, and each of its names comes out with the part that it plays and
//! the predicate that it resolves to. `walk` goes over the terms as they were read, since lowering
//! invents goals and drops declarations. `closures` tells it which arguments are goals.

mod closures;
mod walk;

use rustc_hash::FxHashSet;

use self::closures::Closures;
use self::walk::Walk;
use super::snapshot::{Snapshot, span_of, touches};
use crate::lower::read_syntax::{OperatorDeclaration, ReadSyntax};
use crate::program::terms::{atom, shape};
use crate::program::{FileId, Key, ModuleId, Origin, Place, PredId, Program};
use crate::syntax::{Atom, Reader, Span, Term, quote_atom};

/// The part that a name plays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum NameRole {
    Head,
    /// A goal, a closure, a nonterminal, or a clause that is added or looked up.
    Call,
    /// In an export list, an import list or another declaration.
    Declaration,
    /// Data for code that we cannot see, which may call it.
    Passed,
    Data,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct NameUse {
    /// The name alone.
    pub place: Place,
    pub role: NameRole,
    /// With the arguments that a closure or a nonterminal lacks.
    pub key: Key,
    pub module: ModuleId,
    /// Never one for data.
    pub target: Option<PredId>,
    pub is_operator: bool,
}

/// A goal that is a variable, and not a closure that its clause is given.
#[derive(Clone, Copy, Debug)]
pub(super) struct OpenCall {
    pub place: Place,
    pub module: ModuleId,
    /// Its clause makes it from a name that is not written there.
    pub is_built: bool,
}

#[derive(Debug, Default)]
pub(super) struct FileUses {
    /// Sorted.
    pub names: Vec<NameUse>,
    pub open_calls: Vec<OpenCall>,
    /// The terms that were walked.
    pub read: Vec<Span>,
}

pub(super) struct UseFinder<'s> {
    snapshot: &'s Snapshot,
    closures: Closures<'s>,
}

impl<'s> UseFinder<'s> {
    pub fn new(snapshot: &'s Snapshot) -> Self {
        Self {
            snapshot,
            closures: Closures::new(snapshot.program()),
        }
    }

    pub fn in_file(&self, file: FileId) -> FileUses {
        let (program, text) = (self.snapshot.program(), self.snapshot.text(file));
        let mut uses = FileUses::default();
        let mut modules = Vec::new();
        for source in self.snapshot.terms(file) {
            let (term, module) = (source.term(program), source.clause(program).module);
            let walk = Walk::of_term(&self.closures, term, module);
            walk.record(&mut uses, file, text, Some(*source));
            uses.read.push(term.span());
            if modules.last() != Some(&module) {
                modules.push(module);
            }
        }
        // The program keeps no declaration as a term, so the directives are read again.
        let (mut syntax, mut reader) = (ReadSyntax::default(), Reader::new(text));
        let mut module = modules.first().copied().or_else(|| user(program));
        let walked: FxHashSet<u32> = uses.read.iter().map(|span| span.start).collect();
        while let Some(read) = syntax.next(&mut reader, text) {
            let Ok(read) = read else { continue };
            let term = read.term();
            if !matches!(shape(term), Some((":-" | "?-", 1))) {
                continue;
            }
            let operators = term.subterms().filter_map(OperatorDeclaration::parse);
            operators.flatten().for_each(|it| syntax.declare(it));
            if let Some(("module", 2 | 3)) = shape(term.arg(0)) {
                let named =
                    |&id: &ModuleId| Some(program.module(id).name) == atom(term.arg(0).arg(0));
                let all = program
                    .modules
                    .indices()
                    .filter(|&id| program.module(id).origin != Origin::Model);
                module = modules.iter().copied().chain(all).find(named).or(module);
            }
            if let Some(module) = module.filter(|_| !walked.contains(&term.span().start)) {
                Walk::of_term(&self.closures, term, module).record(&mut uses, file, text, None);
                uses.read.push(term.span());
            }
        }
        uses.names.sort_unstable();
        uses.names.dedup();
        uses
    }

    /// The name under the cursor, unless it is data.
    pub fn at(&self, file: FileId, offset: usize) -> Option<NameUse> {
        let names = self.in_file(file).names.into_iter();
        let near = names.filter(|it| touches(it.place.span, offset) && it.role < NameRole::Passed);
        near.min_by_key(|it| (it.target.is_none(), it.place.span.end as usize == offset))
    }

    /// The files on the disk whose text holds `name`.
    pub fn files_with(&self, name: Atom) -> impl Iterator<Item = FileId> {
        let quoted = quote_atom(name.as_str());
        let files = self.snapshot.program().files.iter_enumerated();
        let holding = files.filter(move |(_, file)| {
            file.origin != Origin::Model
                && (file.text.contains(&*name) || file.text.contains(&*quoted))
        });
        holding.map(|(id, _)| id)
    }
}

/// Whether two predicates are one, or copies of one in the programs that load its file.
pub(super) fn is_same(program: &Program, a: PredId, b: PredId) -> bool {
    let (a, b) = (program.predicate(a), program.predicate(b));
    (a.place, a.key()) == (b.place, b.key())
}

fn user(program: &Program) -> Option<ModuleId> {
    program.modules.position(|module| module.name == "user")
}

/// Where `text` has the name of `term`: at its start, or after its first argument for an operator.
pub(super) fn name_span(text: &str, term: Term<'_>) -> Option<Span> {
    let (name, arity) = term.functor()?;
    let forms = [
        quote_atom(&name).into_owned(),
        name.to_string(),
        format!("'{name}'"),
    ];
    let (start, end) = (term.span().start as usize, term.span().end as usize);
    let within = |from: usize, to: usize| {
        let gap = text.get(from..to)?;
        let rest = gap.trim_start_matches(|it: char| it.is_whitespace() || "()".contains(it));
        let form = forms.iter().find(|form| rest.starts_with(form.as_str()))?;
        Some(span_of(to - rest.len(), form.len()))
    };
    let arg = |at| (at < arity).then(|| term.arg(at).span());
    let in_front = within(start, arg(0).map_or(end, |first| first.start as usize));
    let after_first = || {
        within(
            arg(0)?.end as usize,
            arg(1).map_or(end, |it| it.start as usize),
        )
    };
    in_front.or_else(after_first)
}

/// The name in the first clause of a predicate, or else its declaration.
pub(super) fn definition(program: &Program, id: PredId) -> Place {
    let predicate = program.predicate(id);
    let first = predicate.clauses.iter().find(|clause| !clause.synthetic);
    let named = first.and_then(|clause| {
        let file = clause.place.file;
        let (text, head) = (&program.files[file].text, clause.tree.term(clause.head));
        // The arguments of a grammar rule's head have no places of their own.
        let start = head.span().start as usize;
        let name = quote_atom(&predicate.name);
        let in_front = text.get(start..)?.starts_with(&*name);
        let span = name_span(text, head).or(in_front.then(|| span_of(start, name.len())));
        Some(Place {
            file,
            span: span.unwrap_or(head.span()),
        })
    });
    named.unwrap_or(predicate.place)
}
