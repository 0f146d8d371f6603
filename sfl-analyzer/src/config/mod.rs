//! `sfl.toml`: the choices that a team keeps beside its code.
//!
//! A project's paths go in, and a [`Config`] comes out, over which the command lays its flags.
//! It is then used three times: to describe the project, to choose the options of a check, and to
//! leave findings out of the report. That comes last, so that no choice of codes changes a fact.

mod baseline;
mod file;
mod paths;

use std::fmt;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use serde::{Deserialize, Serialize};

use crate::check::{CODES, UNUSED_ALLOW};
use crate::{Dialect, Domain, Options, ProjectBuilder, Report, Role};
pub(crate) use baseline::Baseline;

pub(crate) const FILE_NAME: &str = "sfl.toml";

/// Far more than a machine has cores. Each thread reserves a large stack.
pub(crate) const MAX_JOBS: usize = 1024;

const OCCURS_CHECK: &str = "occurs-check";

/// Paths in it are absolute, or start from the current folder.
#[derive(Clone, Debug, Default)]
pub(crate) struct Config {
    /// The file that it was read from, whose folder is the project's root.
    pub file: Option<PathBuf>,
    pub entries: Vec<String>,
    pub libraries: Vec<PathBuf>,
    pub aliases: Vec<(String, PathBuf)>,
    pub dialect: Option<Dialect>,
    pub exclude: Vec<String>,
    pub roles: Vec<(String, Role)>,
    pub loads: Vec<(String, String)>,
    pub no_gitignore: bool,
    pub jobs: Option<NonZeroUsize>,
    pub domain: Option<DomainChoice>,
    pub format: Option<OutputFormat>,
    /// Empty for the codes that are on by default.
    pub select: Vec<&'static str>,
    pub extend_select: Vec<&'static str>,
    pub ignore: Vec<&'static str>,
    pub occurs_check: bool,
    pub deny_warnings: bool,
    pub baseline: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum DomainChoice {
    /// Sharing, freeness, linearity and groundness, with the structure and the types of terms
    #[default]
    Sfl,
    /// Groundness alone
    Pos,
    /// Sharing, freeness, linearity and groundness of variables alone, as in the paper
    Flat,
}

impl From<DomainChoice> for Domain {
    fn from(choice: DomainChoice) -> Self {
        match choice {
            DomainChoice::Sfl => Self::Sfl,
            DomainChoice::Pos => Self::Pos,
            DomainChoice::Flat => Self::Flat,
        }
    }
}

/// The formats of all commands. One that a command lacks leaves it with its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum OutputFormat {
    Text,
    Json,
    Ciao,
    Html,
    Pldoc,
    Sarif,
    Short,
    Github,
}

/// A configuration or a baseline that cannot be used.
#[derive(Clone, Debug)]
pub(crate) struct ConfigError {
    pub file: PathBuf,
    /// The line and the column, from 1.
    pub position: Option<(usize, usize)>,
    pub message: String,
}

impl ConfigError {
    fn of_system(file: &Path, verb: &str, error: &std::io::Error) -> Self {
        Self {
            file: file.to_owned(),
            position: None,
            message: format!("cannot {verb}: {error}"),
        }
    }
}

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        if let Some((line, column)) = self.position {
            write!(f, ":{line}:{column}")?;
        }
        write!(f, ": {}", self.message)
    }
}

impl Config {
    /// Reads the nearest `sfl.toml` in or above the folder that holds all of `paths`. Without one,
    /// gives the defaults.
    pub fn find(paths: &[PathBuf]) -> Result<Self, ConfigError> {
        paths::nearest(paths, FILE_NAME).map_or(Ok(Self::default()), |file| Self::read(&file))
    }

    pub fn read(path: &Path) -> Result<Self, ConfigError> {
        file::read(path)
    }

    pub fn root(&self) -> Option<&Path> {
        self.file.as_deref().map(paths::folder_of)
    }

    /// Whether one of `paths` holds the whole project.
    pub fn is_covered_by(&self, paths: &[PathBuf]) -> bool {
        let root = self.root().map(paths::real);
        root.is_none_or(|root| paths.iter().any(|path| root.starts_with(paths::real(path))))
    }

    /// Tells `builder` all but the paths.
    pub fn describe(&self, mut builder: ProjectBuilder) -> ProjectBuilder {
        builder = builder.gitignore(!self.no_gitignore);
        builder = self.root().into_iter().fold(builder, ProjectBuilder::root);
        builder = self.entries.iter().fold(builder, ProjectBuilder::entry);
        builder = self.libraries.iter().fold(builder, ProjectBuilder::library);
        builder = self.exclude.iter().fold(builder, ProjectBuilder::exclude);
        builder = self
            .dialect
            .into_iter()
            .fold(builder, ProjectBuilder::dialect);
        builder = self.jobs.into_iter().fold(builder, ProjectBuilder::jobs);
        builder = (self.roles.iter()).fold(builder, |builder, it| builder.role(&it.0, it.1));
        builder = (self.loads.iter()).fold(builder, |builder, it| builder.loads(&it.0, &it.1));
        (self.aliases.iter()).fold(builder, |builder, (name, folder)| {
            builder.alias(name, folder)
        })
    }

    /// The options of `sfl check`.
    pub fn check_options(&self) -> Options {
        Options::new()
            .occurs_check(self.reports(OCCURS_CHECK))
            .unused(self.reports("unused"))
    }

    /// Leaves out the findings whose codes are not chosen.
    pub fn choose_codes(&self, report: &mut Report) {
        report.retain_diagnostics(|found| self.reports(found.code()));
    }

    /// Leaves out those too that the baseline holds, and says how many they were.
    pub fn sift(&self, report: &mut Report) -> Result<usize, ConfigError> {
        self.choose_codes(report);
        let Some(path) = &self.baseline else {
            return Ok(0);
        };
        let baseline = Baseline::read(path)?;
        let unused = baseline.remove_from(report);
        if self.reports(UNUSED_ALLOW) {
            report.add_diagnostics(baseline.explain(&unused, report, |code| self.reports(code)));
        }
        Ok(baseline.len() - unused.len())
    }

    fn reports(&self, code: &str) -> bool {
        let is_off = |code| CODES.iter().any(|own| own.code == code && !own.is_default);
        let is_chosen = self.select.contains(&code)
            || self.extend_select.contains(&code)
            || (self.select.is_empty() && !is_off(code))
            || (self.occurs_check && code == OCCURS_CHECK);
        is_chosen && !self.ignore.contains(&code)
    }
}

/// The way to the project that the current folder is in: the nearest with an `sfl.toml`, or else the
/// nearest pack or repository.
pub(crate) fn current_project() -> PathBuf {
    let here = paths::real(Path::new("."));
    let configured = here.ancestors().find(|it| it.join(FILE_NAME).is_file());
    let root = configured
        .map(Path::to_owned)
        .or_else(|| crate::source::project_folder(&here));
    root.filter(|root| *root != here)
        .map_or(".".into(), |root| paths::relative(&root, &here))
}

/// The code of `sfl check` that `name` is.
pub(crate) fn code(name: &str) -> Result<&'static str, String> {
    let codes = || CODES.iter().map(|own| own.code);
    codes().find(|&code| code == name).ok_or_else(|| {
        let all = Vec::from_iter(codes()).join(", ");
        format!("unknown code `{name}`, expected one of {all}")
    })
}
