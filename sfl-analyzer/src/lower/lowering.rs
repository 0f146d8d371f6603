//! Lowering one file, and those that it includes, into a [`FileItems`].

use std::sync::Arc;

use crate::builtins::{self, ArgEffect, Dialect};
use crate::diagnostic::{Finding, Premise};
use crate::lower::clauses;
use crate::lower::conditions::{Blocks, Taken};
use crate::lower::desugar::functions::{self, Notation};
use crate::lower::desugar::macros::Macros;
use crate::lower::directives::run_operators::OperatorGoals;
use crate::lower::header::Headers;
use crate::lower::items::{FileItems, Item, ItemKind, Property};
use crate::lower::mentions::Mentions;
use crate::lower::profile;
use crate::lower::read_syntax::{OperatorDeclaration, Read, ReadSyntax};
use crate::lower::unread::Unread;
use crate::program::loads::FileProfile;
use crate::program::terms::{list, shape, unqualified};
use crate::program::{Clause, FileId, Key, MetaArg, Place, Role, UnseenCause};
use crate::source::language;
use crate::source::libraries::FileName;
use crate::source::texts::{Source, Sources};
use crate::syntax::{Atom, NodeId, Notations, Reader, Span, Term, Tree};

/// Files that include each other more than once would otherwise grow exponentially.
const MAX_INCLUDES: usize = 4096;
const MAX_INCLUDE_DEPTH: usize = 64;
/// Each clause of a list has a copy of the whole list.
const MAX_LISTED_CLAUSES: usize = 256;

pub(super) struct Lowering<'a> {
    pub sources: &'a Sources,
    pub headers: &'a Headers,
    pub unit: FileItems,
    pub syntax: ReadSyntax,
    pub mentions: Mentions,
    pub profile: FileProfile,
    /// The predicate of the last clause.
    last_key: Option<Key>,
    /// What the file's `:- module` directive comes to.
    pub module_override: Option<ModuleOverride>,
    /// Where the term that is being lowered stands.
    pub place: Place,
    /// The files that are being included, as indices into [`FileItems::files`].
    including: Vec<usize>,
    pub blocks: Blocks,
    /// The dialect that the user or the rest of the project gives.
    pub given_dialect: Option<Dialect>,
    pub unread: Unread,
    /// The current term is one of several ways to read its text.
    is_ambiguous: bool,
    /// The last term was a query of Scryer Prolog, or an answer to one.
    pub in_example: bool,
    /// `None` until `library(macros)` is imported.
    pub macros: Option<Macros>,
    /// `None` if the text cannot hold a call of `op/3`.
    pub operator_goals: Option<OperatorGoals>,
    /// The current goal stands under a control construct, so a run may skip it.
    pub nested: bool,
    /// The module that qualifies the current goal.
    pub qualifier: Option<Atom>,
    pub open_tests: usize,
    pub uses_functions: bool,
    pub uses_chr: bool,
    /// The terms are the members of a class of XPCE.
    pub in_class: bool,
}

/// What the rest of the project says about how a file is read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Inherited {
    pub operators: Vec<OperatorDeclaration>,
    pub dialect: Option<Dialect>,
    pub module: Option<ModuleOverride>,
}

/// What the option `module(Name)` of `load_files/2` makes of a module file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum ModuleOverride {
    Renamed(Atom),
    /// The name is its loader's, so it is loaded as a plain file is.
    Merged,
}

/// What `project_wide` must know of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// The clauses of some predicate stand apart.
    pub(super) is_scattered: bool,
    /// It loads `library(yall)`, which then compiles the lambdas of every later file.
    pub(super) loads_yall: bool,
    /// The operators that its predicates declare if a directive of another file calls them.
    pub(super) declarable: Vec<OperatorDeclaration>,
}

/// Lowers `source`, with the `inherited` operators in force from its start.
pub(super) fn read(
    sources: &Sources,
    headers: &Headers,
    source: &Arc<Source>,
    inherited: &Inherited,
) -> FileItems {
    let mut lowering = Lowering {
        sources,
        headers,
        unit: FileItems::default(),
        syntax: ReadSyntax::default(),
        mentions: Mentions::default(),
        profile: FileProfile::default(),
        last_key: None,
        module_override: inherited.module,
        place: Place {
            file: FileId::new(0),
            span: Span::default(),
        },
        including: Vec::new(),
        blocks: Blocks::default(),
        given_dialect: (sources.dialect.filter(|_| !source.is_model())).or(inherited.dialect),
        unread: Unread::default(),
        is_ambiguous: false,
        in_example: false,
        macros: None,
        operator_goals: None,
        nested: false,
        qualifier: None,
        open_tests: 0,
        uses_functions: false,
        uses_chr: false,
        in_class: false,
    };
    if let Some(dialect) = lowering.given_dialect {
        lowering.syntax.set_dialect(dialect);
    }
    (inherited.operators.iter()).for_each(|&operator| lowering.syntax.declare(operator));
    lowering.file(source);
    lowering.load_given();
    while let Some(place) = lowering.blocks.close() {
        lowering.place = place;
        lowering.complain(place.span, "this `:- if` has no `:- endif`", "never closed");
    }
    lowering.stand_in_for_open_heads();
    lowering.settle_conditional_declarations();
    if lowering.syntax.has_too_many_readings() {
        lowering.rewritten("an operator that a run may or may not change");
    }
    let dialect = lowering.dialect();
    let mut unit = lowering.unit;
    unit.notes.declarable = lowering.operator_goals.unwrap_or_default().not_run();
    unit.autoloadable = lowering.mentions.autoloadable(sources, source);
    unit.mentions = lowering.mentions;
    if !source.is_model() {
        unit.profile = Arc::new(profile::complete(lowering.profile, &unit, dialect));
    }
    unit
}

impl Lowering<'_> {
    pub fn source(&self) -> &Arc<Source> {
        &self.unit.files[self.place.file.index()].0
    }

    fn file(&mut self, source: &Arc<Source>) {
        let index = self.unit.files.len();
        self.unit
            .files
            .push((source.clone(), Vec::new(), Notations::default()));
        self.including.push(index);
        let file = FileId::new(index);
        let mut text = source.text().unwrap_or_default();
        if index == 0 && !source.is_model() {
            let given = self.sources.given_role(source);
            self.profile.foreign_sign = language::foreign_sign(text).filter(|_| given.is_none());
            if given.or(self.profile.foreign_sign.map(|it| it.0)) == Some(Role::OtherLanguage) {
                text = "";
            }
            self.begin_file();
        }
        if OperatorGoals::may_be_in(text) {
            self.operator_goals.get_or_insert_default();
        }
        let (first_finding, mut reader) = (self.unit.diagnostics.len(), Reader::new(text));
        self.syntax.record(&reader, &mut self.unit.files[index].2);
        #[cfg(feature = "internals")]
        let mut transcript = crate::internals::Transcript::start(text);
        while let Some(read) = self.syntax.next(&mut reader, text) {
            #[cfg(feature = "internals")]
            if let Some(transcript) = &mut transcript {
                transcript.add(read.as_ref().map(Read::term));
            }
            self.place.file = file;
            self.profile.terms += 1;
            let mut others = self
                .syntax
                .other_readings(&mut reader, text, read.as_ref().ok());
            let first = match read {
                Ok(read) => Some(read),
                Err(error) => others
                    .pop()
                    .or_else(|| self.syntax_error(&mut reader, error)),
            };
            if let Some(first) = first {
                self.readings(first, others);
            }
            self.syntax.record(&reader, &mut self.unit.files[index].2);
        }
        #[cfg(feature = "internals")]
        if let Some(transcript) = transcript {
            transcript.finish(&source.name);
        }
        if source.is_encoding_guessed() {
            self.blame_code_page(file, text, first_finding);
        }
        self.unit.files[index].1 = reader.into_comments();
        self.including.pop();
    }

    /// Lowers the ways in which runs read one term. The first is the likeliest.
    fn readings(&mut self, first: Read, others: Vec<Read>) {
        let term = first.term();
        self.place.span = term.span();
        let is_directive = matches!(shape(term), Some((":-" | "?-", 1)));
        if is_directive && self.conditional_compilation(term.arg(0))
            || self.blocks.taken() == Taken::Never
            || self.scryer_example(term)
        {
            return;
        }
        let was_ambiguous = self.is_ambiguous;
        self.is_ambiguous |= !others.is_empty();
        for read in [first].into_iter().chain(others) {
            if let Some(read) = self.expand_macros(read) {
                self.term(read);
            }
        }
        self.is_ambiguous = was_ambiguous;
    }

    fn term(&mut self, read: Read) {
        let term = read.term();
        if let Some((":-" | "?-", 1)) = shape(term) {
            self.directive(read);
        } else if term.is("[|]", 2) {
            let members = list(term).0;
            if members.len() > MAX_LISTED_CLAUSES {
                let message =
                    format!("a list of clauses is past the limit of {MAX_LISTED_CLAUSES}");
                self.past_limit(term.span(), &message);
                return self.unseen(UnseenCause::Unread);
            }
            for root in members.into_iter().map(Term::id) {
                self.clause(Read {
                    root,
                    ..read.clone()
                });
            }
        } else if !self.test(&read) && !self.chr_rule(term) && !self.class_member(term) {
            self.clause(read);
        }
    }

    fn clause(&mut self, read: Read) {
        let Read {
            mut tree,
            root: original,
            has_dots,
        } = read;
        let mut root = original;
        let is_method = has_dots && functions::define(&mut tree, &mut root, Notation::Dicts);
        if self.uses_functions {
            functions::define(&mut tree, &mut root, Notation::Ciao);
        }
        let is_fact = self
            .syntax
            .is_fact_with_arrow(unqualified(tree.term(root)).1);
        let mut parsed = match clauses::parse(&mut tree, root, self.place, is_fact) {
            Ok(parsed) => parsed,
            Err(_) if self.is_system_core() => return,
            Err(error) => return self.not_a_clause(tree, original, error),
        };
        self.expand_functions(&mut parsed.clause, has_dots);
        let key = parsed.clause.key();
        if is_method {
            self.declare(parsed.module, key, Property::Hook);
        }
        if self.last_key.replace(key) != Some(key) && !self.profile.defines.insert(key) {
            self.unit.notes.is_scattered = true;
        }
        if parsed.module.is_none() && self.open_tests == 0 && !self.is_conditional() {
            self.mentions.define(key);
        }
        self.note_operator_goals(&parsed.clause);
        self.scan(&parsed.clause, parsed.context);
        let kind = ItemKind::Clause {
            key,
            clause: parsed.clause,
            context: parsed.context,
            original,
        };
        self.push(parsed.module, kind);
    }

    /// Adds a goal that runs when the file is loaded.
    pub fn goal(&mut self, tree: Tree, goal: NodeId, original: NodeId, has_dots: bool) {
        let mut clause = Clause::directive(self.place, tree, goal);
        self.expand_functions(&mut clause, has_dots);
        self.scan(&clause, None);
        self.push(None, ItemKind::Goal { clause, original });
    }

    fn expand_functions(&self, clause: &mut Clause, has_dots: bool) {
        // A function inside a goal argument is evaluated when that goal runs.
        let is_goal = |name: &str, arity, index| {
            let declared = || self.unit.metas.get(&(Atom::from(name), arity));
            functions::is_control(name, arity, index)
                || (name, arity, index) == (">>", 2, 1)
                || declared().is_some_and(|args| args[index] == MetaArg::Closure(0))
                || builtins::signature(self.dialect(), name, arity)
                    .is_some_and(|row| row.effects()[index] == ArgEffect::Goal(0))
        };
        if has_dots {
            functions::expand(clause, Notation::Dicts, &is_goal);
        }
        if self.uses_functions {
            functions::expand(clause, Notation::Ciao, &is_goal);
        }
    }

    pub fn include(&mut self, name: Term<'_>) {
        let name = FileName::parse(name);
        let found = (name.as_ref()).and_then(|name| self.find(name));
        let Some(source) = found else {
            return self.missing(name.as_ref(), true, true);
        };
        let place = self.place;
        let is_open = |&index: &usize| Arc::ptr_eq(&self.unit.files[index].0, &source);
        if self.including.iter().any(is_open) {
            let message = format!("{} includes itself", source.name);
            self.complain(place.span, &message, "closes a cycle of includes");
        } else if self.including.len() > MAX_INCLUDE_DEPTH || self.unit.files.len() > MAX_INCLUDES {
            let message = format!(
                "includes are past the limit of {MAX_INCLUDE_DEPTH} deep or {MAX_INCLUDES} in all"
            );
            self.past_limit(place.span, &message);
            self.unseen(UnseenCause::Unread);
        } else {
            let outer = (std::mem::take(&mut self.nested), self.qualifier.take());
            self.file(&source);
            (self.place, self.nested, self.qualifier) = (place, outer.0, outer.1);
        }
    }

    pub fn declare_operators(&mut self, operators: impl IntoIterator<Item = OperatorDeclaration>) {
        for operator in operators {
            let operator = if self.is_conditional() {
                operator.doubted()
            } else {
                operator
            };
            self.syntax.declare(operator);
            self.unit.operators.push(operator);
        }
    }

    pub fn is_conditional(&self) -> bool {
        self.nested || self.is_ambiguous || self.blocks.taken() != Taken::Always
    }

    pub fn push(&mut self, module: Option<Atom>, kind: ItemKind) {
        self.unit.items.push(Item {
            place: self.place,
            module: module.or(self.qualifier),
            conditional: self.is_conditional(),
            kind,
        });
    }

    pub fn declare(&mut self, module: Option<Atom>, key: Key, property: Property) {
        self.push(module, ItemKind::Declare(key, property));
    }

    pub fn assume(&mut self, kind: &'static str, message: String) {
        self.unit.assumptions.push(Premise {
            place: self.place,
            kind,
            message,
        });
    }

    pub fn complain(&mut self, span: Span, message: &str, label: &'static str) {
        let place = Place { span, ..self.place };
        (self.unit.diagnostics).push(Finding::error(place, "syntax", message).label(label));
    }
}
