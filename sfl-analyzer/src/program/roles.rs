//! What a file is to its project.

use std::fmt;

/// The part that a file plays in its project. It decides which findings are certain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Role {
    /// A load starts from it.
    Program,
    /// It declares a module.
    Module,
    /// Another file loads it, and gives it operators and predicates.
    Part,
    /// It is consulted by hand together with other files.
    Companion,
    /// It holds tests.
    Test,
    /// It holds facts alone, or terms that are read and never run.
    Data,
    /// It is the input of a test, and may be broken on purpose.
    Fixture,
    /// Nothing loads it, and it is unfinished or put aside.
    Draft,
    /// It is for a system whose language is not known here.
    OtherSystem,
    /// It is not Prolog.
    OtherLanguage,
    /// It needs much that no file of the project has.
    Unplaced,
}

impl Role {
    /// Every role.
    pub const ALL: &[Self] = &[
        Self::Program,
        Self::Module,
        Self::Part,
        Self::Companion,
        Self::Test,
        Self::Data,
        Self::Fixture,
        Self::Draft,
        Self::OtherSystem,
        Self::OtherLanguage,
        Self::Unplaced,
    ];

    /// The word by which `sfl files` and `sfl.toml` know it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Program => "program",
            Self::Module => "module",
            Self::Part => "part",
            Self::Companion => "companion",
            Self::Test => "test",
            Self::Data => "data",
            Self::Fixture => "fixture",
            Self::Draft => "draft",
            Self::OtherSystem => "other-system",
            Self::OtherLanguage => "other-language",
            Self::Unplaced => "unplaced",
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// A file, its role, and the evidence for that.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FileRole {
    pub(crate) file: String,
    pub(crate) role: Role,
    pub(crate) reason: String,
}

impl FileRole {
    /// The path, as it was given or found.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// What the file is taken for.
    pub fn role(&self) -> Role {
        self.role
    }

    /// Why, in words.
    pub fn reason(&self) -> &str {
        &self.reason
    }
}
