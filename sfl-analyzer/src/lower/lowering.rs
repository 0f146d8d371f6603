//! Lowering one file, and those that it includes, into a [`FileItems`].

use std::sync::Arc;

use crate::diagnostic::{Assumption, Diagnostic, Severity};
use crate::lower::clauses::{self, Malformed};
use crate::lower::conditions::{self, Blocks, Taken};
use crate::lower::desugar::functions::{self, Notation};
use crate::lower::header::Headers;
use crate::lower::items::{FileItems, Item, ItemKind, Property};
use crate::lower::mentions::Mentions;
use crate::lower::read_syntax::{OperatorDeclaration, Read, ReadSyntax};
use crate::program::builder::Builder;
use crate::program::terms::{atom, integer, list, shape, unqualified};
use crate::program::{Clause, FileId, Key, LoadError, MetaArg, Place};
use crate::source::libraries::FileName;
use crate::source::texts::{Source, Sources};
use crate::syntax::{Atom, LineIndex, NodeId, Reader, Span, Term, Tree};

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
    /// Where the term that is being lowered stands.
    pub place: Place,
    /// The files that are being included, as indices into [`FileItems::files`].
    including: Vec<usize>,
    blocks: Blocks,
    /// The current goal stands under a control construct, so a run may skip it.
    pub nested: bool,
    /// The module that qualifies the current goal.
    pub qualifier: Option<Atom>,
    pub open_tests: usize,
    pub uses_functions: bool,
    pub uses_chr: bool,
}

/// What the rest of the project says about how a file is read.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Inherited {
    pub operators: Vec<OperatorDeclaration>,
}

/// What `project_wide` must know of a file.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {}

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
        place: Place {
            file: FileId::new(0),
            span: Span::default(),
        },
        including: Vec::new(),
        blocks: Blocks::default(),
        nested: false,
        qualifier: None,
        open_tests: 0,
        uses_functions: false,
        uses_chr: false,
    };
    (inherited.operators.iter()).for_each(|&operator| lowering.syntax.declare(operator));
    lowering.file(source);
    while let Some(place) = lowering.blocks.close() {
        lowering.place = place;
        lowering.complain(place.span, "this `:- if` has no `:- endif`", "never closed");
    }
    let mut unit = lowering.unit;
    unit.autoloadable = lowering.mentions.autoloadable(sources, source);
    unit.mentions = lowering.mentions;
    unit
}

impl Lowering<'_> {
    pub fn source(&self) -> &Arc<Source> {
        &self.unit.files[self.place.file.index()].0
    }

    fn file(&mut self, source: &Arc<Source>) {
        let index = self.unit.files.len();
        self.unit.files.push((source.clone(), Vec::new()));
        self.including.push(index);
        let file = FileId::new(index);
        if index == 0 {
            self.begin_file();
        }
        let text = source.text().unwrap_or_default();
        let mut reader = Reader::new(text);
        #[cfg(feature = "internals")]
        let mut transcript = crate::internals::Transcript::start(text);
        while let Some(read) = self.syntax.next(&mut reader, text) {
            #[cfg(feature = "internals")]
            if let Some(transcript) = &mut transcript {
                transcript.add(read.as_ref().map(Read::term));
            }
            self.place.file = file;
            match read {
                Ok(read) => {
                    self.place.span = read.term().span();
                    self.term(read);
                }
                Err(error) if error.past_limit => self.unit.skipped.push(LoadError::Unreadable {
                    path: source.name.clone(),
                    cause: {
                        let (line, _) = LineIndex::new(text).position(text, error.span.start);
                        format!("at line {line}, {}", error.message)
                    },
                }),
                Err(error) => self.unread(Malformed {
                    span: error.span,
                    message: error.message.to_string(),
                    label: "",
                }),
            }
        }
        #[cfg(feature = "internals")]
        if let Some(transcript) = transcript {
            transcript.finish(&source.name);
        }
        self.unit.files[index].1 = reader.into_comments();
        self.including.pop();
    }

    pub fn unread(&mut self, error: Malformed) {
        let place = Place {
            span: error.span,
            ..self.place
        };
        match self.blocks.taken() {
            Taken::Never => {}
            Taken::Always => self.malformed(error),
            // Such a branch is often written for another system's syntax.
            Taken::Maybe => {
                self.unit.assumptions.push(Assumption {
                    place,
                    kind: "unread-branch",
                    message: format!(
                        "a term under `:- if` cannot be read ({}), and is taken not to be loaded",
                        error.message
                    ),
                });
            }
        }
    }

    fn term(&mut self, read: Read) {
        let term = read.term();
        if let Some((":-" | "?-", 1)) = shape(term) {
            if !self.conditional_compilation(term.arg(0)) && self.blocks.taken() != Taken::Never {
                self.directive(read);
            }
        } else if self.blocks.taken() == Taken::Never {
        } else if term.is("[|]", 2) {
            let members = list(term).0;
            if members.len() > MAX_LISTED_CLAUSES {
                let message =
                    format!("a list of clauses is past the limit of {MAX_LISTED_CLAUSES}");
                self.complain(term.span(), &message, "not loaded");
                return self.push(None, ItemKind::Unseen);
            }
            for root in members.into_iter().map(Term::id) {
                self.clause(Read {
                    root,
                    ..read.clone()
                });
            }
        } else if !self.test(&read) && !self.chr_rule(term) {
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
        let mut parsed = match clauses::parse(tree, root, self.place, is_fact) {
            Ok(parsed) => parsed,
            Err(error) => return self.unread(error),
        };
        self.expand_functions(&mut parsed.clause, has_dots);
        let key = parsed.clause.key();
        if is_method {
            self.declare(parsed.module, key, Property::Hook);
        }
        if parsed.module.is_none() && self.open_tests == 0 && !self.is_conditional() {
            self.mentions.define(key);
        }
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
                || crate::builtins::lookup(name, arity)
                    .is_some_and(|row| row.effects.as_bytes()[index] == b'0')
        };
        if has_dots {
            functions::expand(clause, Notation::Dicts, &is_goal);
        }
        if self.uses_functions {
            functions::expand(clause, Notation::Ciao, &is_goal);
        }
    }

    /// Says whether `goal` was a part of `:- if`.
    fn conditional_compilation(&mut self, goal: Term<'_>) -> bool {
        let known = match shape(goal) {
            Some(("if", 1)) => {
                self.blocks.open(self.place);
                self.branch(goal.arg(0))
            }
            Some(("elif", 1)) => self.branch(goal.arg(0)),
            Some(("else", 0)) => self.blocks.branch(Some(true)).is_some(),
            Some(("endif", 0)) => self.blocks.close().is_some(),
            _ => return false,
        };
        if !known {
            self.complain(goal.span(), "there is no `:- if` before this", "unmatched");
        }
        true
    }

    fn branch(&mut self, condition: Term<'_>) -> bool {
        // A library that we lack may be there in a run.
        let exists = |name: Term<'_>| {
            let found = self.sources.find(&FileName::parse(name)?, self.source())?;
            (!found.guessed && !found.source.is_model()).then_some(true)
        };
        let decided = conditions::decide(condition, &exists);
        let Some(reached) = self.blocks.branch(decided) else {
            return false;
        };
        if decided.is_none() && reached != Taken::Never {
            self.push(None, ItemKind::Tested(tested(condition)));
            let mut tree = condition.tree().clone();
            let goal = Builder::new(&mut tree, self.place.span).guarded(condition.id());
            let clause = Clause::directive(self.place, tree, goal);
            self.scan(&clause, None);
            self.push(None, ItemKind::Condition(clause));
        }
        true
    }

    pub fn include(&mut self, name: Term<'_>) {
        let name = FileName::parse(name);
        let found = (name.as_ref()).and_then(|name| self.find(name));
        let Some(source) = found else {
            return self.missing(name.as_ref(), true);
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
            self.complain(place.span, &message, "not included");
            self.push(None, ItemKind::Unseen);
        } else {
            let outer = (std::mem::take(&mut self.nested), self.qualifier.take());
            self.file(&source);
            (self.place, self.nested, self.qualifier) = (place, outer.0, outer.1);
        }
    }

    pub fn declare_operators(&mut self, operators: impl IntoIterator<Item = OperatorDeclaration>) {
        for operator in operators {
            self.syntax.declare(operator);
            self.unit.operators.push(operator);
        }
    }

    pub fn is_conditional(&self) -> bool {
        self.nested || self.blocks.taken() != Taken::Always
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
        self.unit.assumptions.push(Assumption {
            place: self.place,
            kind,
            message,
        });
    }

    pub fn complain(&mut self, span: Span, message: &str, label: &'static str) {
        self.malformed(Malformed {
            span,
            message: message.into(),
            label,
        });
    }

    fn malformed(&mut self, error: Malformed) {
        self.unit.diagnostics.push(Diagnostic {
            place: Place {
                span: error.span,
                ..self.place
            },
            severity: Severity::Error,
            code: "syntax",
            message: error.message,
            label: error.label.into(),
            related: Vec::new(),
            help: None,
        });
    }
}

/// The predicates whose existence a condition asks about.
fn tested(condition: Term<'_>) -> Vec<Key> {
    let asked = condition.subterms().filter_map(|term| match shape(term)? {
        ("current_predicate", 2) => Some(term.arg(1)),
        ("current_predicate", 1) | ("predicate_property", 2) => Some(term.arg(0)),
        _ => None,
    });
    let key = |term| match unqualified(term).1 {
        term if term.is("/", 2) => {
            let name = atom(unqualified(term.arg(0)).1)?;
            Some((name, usize::from(u8::try_from(integer(term.arg(1))?).ok()?)))
        }
        term => term.functor(),
    };
    asked.filter_map(key).collect()
}
