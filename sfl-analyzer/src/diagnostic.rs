//! What the phases have to say about a place in the source.

use crate::syntax::{Atom, Edit, Intent, Span};

index_vec::define_index_type! {
    /// An index into the program's files.
    pub(crate) struct FileId = u32;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Place {
    pub file: FileId,
    pub span: Span,
}

/// How serious a finding is, the most serious first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Level {
    /// The program is wrong.
    Error,
    /// The code allows a way to a fault.
    Warning,
    /// It is true, and may well be meant.
    Note,
}

/// A syntax error, or what a check has found.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Finding {
    pub place: Place,
    pub severity: Level,
    /// The stable code, such as `syntax`.
    pub code: &'static str,
    pub message: String,
    /// The words under the marked source.
    pub label: String,
    /// Other places that explain the cause, such as the chain of calls from the entry.
    pub related: Vec<(Place, String)>,
    pub help: Option<String>,
    /// The likeliest first.
    pub fixes: Vec<Fix>,
    /// The findings of a file that have one code and one cause are shown as one.
    pub cause: Option<String>,
    pub basis: Basis,
}

/// What a finding takes for granted about the way that its file is loaded.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Basis {
    /// The file is Prolog, and is run.
    #[default]
    Code,
    /// Nothing has made an operator of this name.
    Operator(Atom),
    /// Nothing rewrites or reads the term, which is no clause.
    Clause,
    /// Nothing else defines the predicate.
    Undefined {
        key: (Atom, usize),
        /// The module has a predicate that was probably meant.
        is_slip: bool,
        /// Something out of sight that may define it.
        unseen: Option<UnseenDefiner>,
    },
    /// No other file declares the predicate, or has clauses of it.
    WholePredicate((Atom, usize)),
}

/// A place that may define a predicate out of sight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct UnseenDefiner {
    pub place: Place,
    /// As the subject of a sentence.
    pub text: &'static str,
    pub reach: DefinerReach,
}

/// Which names something out of sight is likely to define.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum DefinerReach {
    /// Also those that resemble the module's own, since it builds them from those.
    Derived,
    /// Any name of its own.
    Unrelated,
    /// None that another module calls.
    Elsewhere,
}

/// Edits that do what a finding's help says. They are offered only if the file then reads as they
/// intend.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fix {
    /// As an editor's menu shows it.
    pub title: String,
    pub file: FileId,
    /// In the order of the source.
    pub edits: Vec<Edit>,
    pub intent: Intent,
    /// It keeps the terms and hides no slip, so it may be made unseen.
    pub is_safe: bool,
}

impl Fix {
    pub fn new(title: impl Into<String>, file: FileId, intent: Intent, edit: Edit) -> Self {
        Self {
            title: title.into(),
            file,
            edits: vec![edit],
            intent,
            is_safe: false,
        }
    }

    /// Puts `text` in the place of what stands at `place`.
    pub fn replacing(
        title: impl Into<String>,
        intent: Intent,
        place: Place,
        text: impl Into<String>,
    ) -> Self {
        Self::new(
            title,
            place.file,
            intent,
            Edit::new(place.span.range(), text),
        )
    }
}

impl Finding {
    pub fn new(
        severity: Level,
        place: Place,
        code: &'static str,
        message: impl Into<String>,
    ) -> Self {
        Self {
            place,
            severity,
            code,
            message: message.into(),
            label: String::new(),
            related: Vec::new(),
            help: None,
            fixes: Vec::new(),
            cause: None,
            basis: Basis::Code,
        }
    }

    pub fn error(place: Place, code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Level::Error, place, code, message)
    }

    pub fn warning(place: Place, code: &'static str, message: impl Into<String>) -> Self {
        Self::new(Level::Warning, place, code, message)
    }

    pub fn label(mut self, label: impl Into<String>) -> Self {
        self.label = label.into();
        self
    }

    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub fn cause(mut self, cause: impl Into<String>) -> Self {
        self.cause = Some(cause.into());
        self
    }

    pub fn basis(mut self, basis: Basis) -> Self {
        self.basis = basis;
        self
    }

    pub fn fix(mut self, fix: Fix) -> Self {
        self.fixes.push(fix);
        self
    }

    pub fn related(mut self, related: impl IntoIterator<Item = (Place, String)>) -> Self {
        self.related.extend(related);
        self
    }
}

/// Something that the result takes on trust.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Premise {
    pub place: Place,
    /// The stable kind, such as `missing-import`.
    pub kind: &'static str,
    pub message: String,
}
