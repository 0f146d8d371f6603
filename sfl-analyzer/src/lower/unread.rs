//! Terms that cannot be read, or that are no clauses. Each cause is reported once, and nothing
//! that follows from it is.

use rustc_hash::FxHashMap;

use crate::builtins;
use crate::diagnostic::{Basis, Finding, Level, Premise};
use crate::lower::clauses::Malformed;
use crate::lower::conditions::Taken;
use crate::lower::directives::load_requests::{OperatorSelection, Request};
use crate::lower::items::Property;
use crate::lower::library_operators;
use crate::lower::lowering::Lowering;
use crate::lower::read_syntax::Read;
use crate::program::builder::Builder;
use crate::program::{FileId, LoadError, Place, UnseenCause};
use crate::source::libraries::FileName;
use crate::syntax::{
    Atom, LineIndex, NodeId, Outline, Reader, Span, SyntaxError, Tree, garbled_name,
};

#[derive(Default)]
pub(super) struct Unread {
    /// A directive has declared operators that only a run knows.
    pub has_computed_operators: bool,
    /// The finding of each unknown operator so far, as an index into the file's diagnostics.
    findings: FxHashMap<Atom, usize>,
    /// The heads whose arguments could not be counted.
    heads: Vec<(Place, Atom)>,
}

impl Lowering<'_> {
    /// Deals with the error in `reader`'s last clause. Returns the term, if a library that the file
    /// should have imported lets it be read.
    pub(super) fn syntax_error(
        &mut self,
        reader: &mut Reader<'_>,
        error: SyntaxError,
    ) -> Option<Read> {
        let source = self.source().clone();
        let text = source.text().unwrap_or_default();
        self.place.span = error.span;
        if error.past_limit {
            self.past_limit(error.span, &error.message);
            return None;
        }
        let outline = reader.outline();
        if self.is_loaded(&error.message) {
            self.profile.unread += 1;
            // A comment that is never closed hides all the later definitions.
            if text[error.span.range()].starts_with("/*") {
                self.unseen(UnseenCause::Unread);
            }
            let has_missing_import = !self.profile.missing.is_empty();
            let operators = self.syntax.missing_operators(reader);
            if operators.is_empty() || !self.blame_computed_operators() {
                // An import that is missing is likelier to have the operator than a library is.
                let mut names = operators.iter().take_while(|_| !has_missing_import);
                if let Some(read) = names.find_map(|&name| self.with_library(reader, text, name)) {
                    return Some(read);
                }
                self.report(error, operators.first().copied());
            }
            self.stand_in_for(outline);
        }
        if outline == Outline::Directive(Some("if".into())) {
            self.open_unread_block();
        }
        None
    }

    /// What stands at `span` of the current file may be good Prolog, so this is no finding.
    pub(super) fn past_limit(&mut self, span: Span, message: &str) {
        let source = self.source().clone();
        let text = source.text().unwrap_or_default();
        let (line, _) = LineIndex::new(text).position(text, span.start);
        let error = LoadError::Unreadable {
            path: source.name.clone(),
            cause: format!("at line {line}, {message}"),
        };
        if !self.unit.skipped.contains(&error) {
            self.unit.skipped.push(error);
        }
    }

    /// Names the guessed encoding of `file` in each syntax error, from `first_finding` on, that it
    /// may explain. Without one, a name that it seems to garble gets a note.
    pub(super) fn blame_code_page(&mut self, file: FileId, text: &str, first_finding: usize) {
        const CAUSE: &str = "the file is not UTF-8, and is read as Windows-1252";
        const HELP: &str = "if it is in another code page, save it as UTF-8";
        let mut is_blamed = false;
        for finding in &mut self.unit.diagnostics[first_finding..] {
            if finding.code == "syntax" && finding.place.file == file {
                let (before, after) = text.split_at(finding.place.span.start as usize);
                let mut line = before.rsplit('\n').take(1).chain(after.lines().take(1));
                if !line.all(str::is_ascii) {
                    finding.message = format!("{}; {CAUSE}", finding.message);
                    (finding.help, finding.basis) = (Some(HELP.into()), Basis::Code);
                    is_blamed = true;
                }
            }
        }
        if !is_blamed && let Some(span) = garbled_name(text) {
            let message = format!("this name seems garbled; {CAUSE}");
            let note = Finding::new(Level::Note, Place { file, span }, "syntax", message);
            self.unit.diagnostics.push(note.help(HELP));
        }
    }

    /// Whether a faulty term at the current place is surely loaded.
    fn is_loaded(&mut self, fault: &str) -> bool {
        // An undecided branch is often written for another system's syntax.
        if self.blocks.taken() == Taken::Maybe {
            self.unit.assumptions.push(Premise {
                place: self.place,
                kind: "unread-branch",
                message: format!(
                    "a term under `:- if` cannot be read ({fault}), and is taken not to be loaded"
                ),
            });
        }
        self.blocks.taken() == Taken::Always
    }

    fn report(&mut self, error: SyntaxError, operator: Option<Atom>) {
        let finding = Finding::error(self.place, "syntax", error.message);
        let Some(name) = operator else {
            return self.unit.diagnostics.push(finding);
        };
        let next = self.unit.diagnostics.len();
        let index = *self.unread.findings.entry(name).or_insert(next);
        match self.unit.diagnostics.get_mut(index) {
            Some(first) => first
                .related
                .push((self.place, "nor can this be read".into())),
            None => {
                let help = format!("if `{name}` is meant as an operator, declare or import it");
                (self.unit.diagnostics).push(finding.help(help).basis(Basis::Operator(name)));
            }
        }
    }

    fn blame_computed_operators(&mut self) -> bool {
        if self.unread.has_computed_operators {
            let message = "this term seems to use an operator that a directive computes; it is \
                           taken to call nothing of the program";
            self.assume("computed-operator", message.into());
        }
        self.unread.has_computed_operators
    }

    /// Reads the clause again with a library that has the operator `name`, and imports that
    /// library if it helps.
    fn with_library(&mut self, reader: &mut Reader<'_>, text: &str, name: Atom) -> Option<Read> {
        let dialect = self.dialect();
        let (library, read, syntax) =
            builtins::operator_exporters(dialect, &name).find_map(|library| {
                let library = library.name;
                let mut syntax = self.syntax.clone();
                library_operators::of_library(dialect, library).for_each(|it| syntax.declare(it));
                Some((library, syntax.read_again(reader, text)?, syntax))
            })?;
        self.syntax = syntax;
        let message =
            format!("`{name}` is an operator of library({library}), which is not imported");
        let finding = Finding::error(self.place, "missing-import", message)
            .label("cannot be read")
            .basis(Basis::Operator(name))
            .help(format!("add `:- use_module(library({library})).` above"));
        self.unit.diagnostics.push(finding);
        let name = FileName {
            alias: Some("library".into()),
            path: library.into(),
        };
        // The operators of a library that is only guessed are not passed on to other files.
        self.load(Request {
            operators: OperatorSelection::Only(Vec::new()),
            ..Request::all_of(name)
        });
        Some(read)
    }

    /// Keeps what an unread term would have defined from being called undefined, or failing.
    fn stand_in_for(&mut self, outline: Outline) {
        match outline {
            Outline::Clause {
                module,
                name,
                arity: Some(arity),
            } => {
                self.declare(module, (name, arity), Property::Open);
            }
            Outline::Clause { name, .. } => self.unread.heads.push((self.place, name)),
            Outline::Directive(_) => self.unseen(UnseenCause::Unread),
            Outline::Unknown => {}
        }
    }

    /// A head without a clear arity stands for each one with which the file calls its name.
    pub(super) fn stand_in_for_open_heads(&mut self) {
        let heads: FxHashMap<_, _> = self.unread.heads.drain(..).map(|it| (it.1, it.0)).collect();
        let mut keys: Vec<_> = (self
            .mentions
            .goals()
            .filter(|key| heads.contains_key(&key.0)))
        .collect();
        keys.sort_unstable();
        for key in keys {
            self.place = heads[&key.0];
            self.declare(None, key, Property::Open);
        }
    }

    /// A term that was read and is no clause. It is kept for the expansions, and linking drops the
    /// error if one of them may rewrite it.
    pub(super) fn not_a_clause(&mut self, mut tree: Tree, original: NodeId, error: Malformed) {
        let place = Place {
            span: error.span,
            ..self.place
        };
        // A conjunction is far likelier to be a slip than a notation.
        let basis = match tree.term(original).is(",", 2) {
            true => Basis::Code,
            false => Basis::Clause,
        };
        if self.is_loaded(&error.message) {
            let finding = Finding::error(place, "syntax", error.message).label(error.label);
            self.unit.diagnostics.push(finding.basis(basis));
        }
        // An expansion may make a predicate of any name in it.
        self.mention_all(tree.term(original));
        let nothing = Builder::new(&mut tree, self.place.span).and(&[]);
        self.goal(tree, nothing, original, false);
    }
}
