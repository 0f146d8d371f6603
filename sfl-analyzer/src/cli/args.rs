//! The command line, and its help.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, ValueHint};

use crate::check::CODES;
use crate::config::{self, DomainChoice, MAX_JOBS, OutputFormat};
use crate::{Dialect, Operator};

const EXAMPLES: &str = "\
Examples:
  sfl analyze .                    how every predicate is called, and how it succeeds
  sfl check app.pl --entry main    bugs in what main/0 reaches
  sfl explain instantiation        what a code of `sfl check` means
  sfl help analyze                 the options of one command, with more examples

Exit status: 0 for success; 1 if a diagnostic is an error; 2 for wrong usage,
an unreadable file or a passed limit.";

const ANALYZE_EXAMPLES: &str = "\
Examples:
  sfl analyze .
  sfl analyze sort.pl --entry 'sort_it(++, --)' --points
  sfl analyze app.pl --entry main --format pldoc
  sfl analyze src --library vendor --format html > report.html
  sfl analyze - --format json < app.pl";

const CHECK_EXAMPLES: &str = "\
Examples:
  sfl check .
  sfl check app.pl --entry main --occurs-check
  sfl check . --exclude 'vendor/' --ignore singleton --deny-warnings
  sfl check . --extend-select unused
  sfl check . --fix
  sfl check . --write-baseline sfl-baseline.json
  sfl check . --baseline sfl-baseline.json --format github
  sfl check src --format sarif > sfl.sarif";

const FILES_EXAMPLES: &str = "\
Examples:
  sfl files
  sfl files examples --format json";

const EXPLAIN_EXAMPLES: &str = "\
Examples:
  sfl explain
  sfl explain instantiation";

const COMPARE_EXAMPLES: &str = "\
Examples:
  sfl compare app.pl --entry main
  sfl compare src --domain flat --format json";

const UNIFY_EXAMPLES: &str = "\
Examples:
  sfl unify --sharing '[[X,Y],[Y,Z]]' --free Y --linear X,Y 'X = f(Y,Z)'
  sfl unify --sharing '[[X],[Y],[Z]]' --linear X,Y,Z --amgu all 'X = f(X,Y)' 'Y = Z'
  sfl unify --sharing '[[X],[Y],[Z]]' --pos 'X | Y' --format json 'X = f(Y,Z)'";

#[cfg(feature = "lsp")]
const LSP_EXAMPLES: &str = "\
Examples:
  sfl lsp    is the command to give your editor, which starts it";

const COMPLETIONS_EXAMPLES: &str = "\
Examples:
  source <(sfl completions bash)
  sfl completions fish > ~/.config/fish/completions/sfl.fish";

/// A static analyser for Prolog: which arguments are ground, free or linear, which may share,
/// and the bugs that this reveals. It runs none of your code.
#[derive(Debug, Parser)]
#[command(name = "sfl", version, after_help = EXAMPLES)]
pub(super) enum Command {
    /// Show how each predicate is called, and how it succeeds
    #[command(alias = "analyse", after_help = ANALYZE_EXAMPLES)]
    Analyze(Analyze),
    /// Find instantiation errors, wrong modes, undefined predicates and goals that only fail
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Show what each file is taken for, and why
    #[command(after_help = FILES_EXAMPLES)]
    Files(Files),
    /// Describe a code of `sfl check`, or list them all
    #[command(after_help = EXPLAIN_EXAMPLES)]
    Explain {
        /// The code, as it stands in brackets after `error` or `warning`
        #[arg(value_parser = codes(), hide_possible_values = true)]
        code: Option<&'static str>,
    },
    /// Run every unification operator, with and without early pruning, and compare what they prove
    #[command(after_help = COMPARE_EXAMPLES)]
    Compare(Compare),
    /// Unify terms in a given abstract state, and explain the result
    #[command(after_help = UNIFY_EXAMPLES)]
    Unify(Unify),
    /// Serve an editor, by the Language Server Protocol on standard input and output
    #[cfg(feature = "lsp")]
    #[command(after_help = LSP_EXAMPLES)]
    Lsp {
        /// Some editors pass this to every server.
        #[arg(long = "stdio", hide = true)]
        _stdio: bool,
    },
    /// Print a script that completes sfl's arguments
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// What to load.
#[derive(Debug, Args)]
pub(super) struct SourceArgs {
    /// Files, folders, or - for standard input. Together they are one project [default: the project
    /// that the current folder is in]
    #[arg(value_name = "PATH", value_hint = ValueHint::AnyPath)]
    paths: Vec<PathBuf>,
    /// Start from this goal, and not from every export
    ///
    /// A goal as you would run it, or with marks for arguments: ++ ground, -- a fresh variable,
    /// + not a variable, - and ? anything. May be given more than once.
    #[arg(long = "entry", value_name = "GOAL")]
    pub entries: Vec<String>,
    /// Look for library(Name) in this folder. May be given more than once
    #[arg(long = "library", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub libraries: Vec<PathBuf>,
    /// The Prolog system that runs the code [default: the one that the sources point to]
    #[arg(long, value_parser = dialects())]
    pub dialect: Option<Dialect>,
    /// Leave out of a folder what this line of a .gitignore would. May be given more than once
    #[arg(long, value_name = "GLOB")]
    pub exclude: Vec<String>,
    /// Also read what .gitignore files list
    #[arg(long)]
    pub no_gitignore: bool,
    /// Read this file [default: the nearest sfl.toml in or above the folder of the paths]
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub config: Option<PathBuf>,
    /// Use this many threads [default: every core, if the project is large]
    #[arg(long, short, value_name = "N", value_parser = jobs)]
    pub jobs: Option<NonZeroUsize>,
}

impl SourceArgs {
    pub fn paths(&self) -> Vec<PathBuf> {
        match self.paths.is_empty() {
            true => vec![config::current_project()],
            false => self.paths.clone(),
        }
    }
}

#[derive(Debug, Args)]
pub(super) struct Files {
    #[command(flatten)]
    pub sources: SourceArgs,
    /// How to write the list [default: text]
    #[arg(long, value_parser = formats(&["text", "json"]))]
    pub format: Option<OutputFormat>,
}

fn dialects() -> impl TypedValueParser<Value = Dialect> {
    PossibleValuesParser::new(Dialect::ALL.iter().map(|dialect| dialect.name()))
        .try_map(|name| Dialect::from_name(&name).ok_or("unknown dialect"))
}

fn codes() -> impl TypedValueParser<Value = &'static str> {
    PossibleValuesParser::new(CODES.iter().map(|own| own.code)).try_map(|name| config::code(&name))
}

/// A grammar rule has two more arguments than `//` says.
fn indicator(text: &str) -> Result<(String, usize), &'static str> {
    let parts =
        (text.rsplit_once('/')).and_then(|(name, arity)| Some((name, arity.parse::<u16>().ok()?)));
    let (name, arity) = parts.ok_or("expected a name and an arity, such as append/3")?;
    Ok(
        match name.strip_suffix('/').filter(|name| !name.is_empty()) {
            Some(name) => (name.into(), usize::from(arity) + 2),
            None => (name.into(), arity.into()),
        },
    )
}

fn jobs(text: &str) -> Result<NonZeroUsize, String> {
    let jobs = text
        .parse()
        .ok()
        .filter(|n: &NonZeroUsize| n.get() <= MAX_JOBS);
    jobs.ok_or_else(|| format!("expected a number from 1 to {MAX_JOBS}"))
}

#[derive(Debug, Args)]
pub(super) struct Analyze {
    #[command(flatten)]
    pub sources: SourceArgs,
    /// The abstract unification
    #[arg(long, value_name = "OPERATOR", default_value_t)]
    #[arg(value_parser = PossibleValuesParser::new(operator_names()).try_map(|own| own.parse::<Operator>()))]
    pub amgu: Operator,
    /// Do not let groundness prune the sharing groups before a unification
    #[arg(long)]
    pub no_early_pruning: bool,
    /// Find groundness with Pos in a pass of its own, and prune sharing with it
    #[arg(long)]
    pub pos_first: bool,
    /// What to keep track of [default: sfl]
    #[arg(long)]
    pub domain: Option<DomainChoice>,
    /// Show the state after each head and goal
    #[arg(long)]
    pub points: bool,
    /// Show the times and the widenings
    #[arg(long)]
    pub stats: bool,
    /// Show on standard error how the solver comes to this predicate's successes, step by step
    #[arg(long, value_name = "NAME/ARITY", value_parser = indicator)]
    pub trace: Option<(String, usize)>,
    /// How to write the results [default: text]
    #[arg(long, value_parser = formats(&["text", "json", "pldoc", "ciao", "html"]))]
    pub format: Option<OutputFormat>,
}

#[derive(Debug, Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub sources: SourceArgs,
    /// Report this code and no others. May be given more than once
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes())]
    pub select: Vec<&'static str>,
    /// Report this code too. May be given more than once
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes())]
    #[arg(hide_possible_values = true)]
    pub extend_select: Vec<&'static str>,
    /// Do not report this code. May be given more than once
    #[arg(long, value_name = "CODE", value_delimiter = ',', value_parser = codes())]
    #[arg(hide_possible_values = true)]
    pub ignore: Vec<&'static str>,
    /// Make the fixes that cannot change what a correct program means, and report what is left
    #[arg(long)]
    pub fix: bool,
    /// Show those fixes as a diff in place of the findings, and change no file
    #[arg(long, conflicts_with_all = ["write_baseline", "format"])]
    pub diff: bool,
    /// Give status 1 for a warning too
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "true", hide_possible_values = true)]
    pub deny_warnings: Option<bool>,
    /// Leave out the findings that this file holds
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub baseline: Option<PathBuf>,
    /// Accept today's findings, by writing them to this file
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub write_baseline: Option<PathBuf>,
    /// Also report each unification that may build a cyclic term
    #[arg(long)]
    pub occurs_check: bool,
    /// Show the times and the widenings
    #[arg(long)]
    pub stats: bool,
    /// How to write the findings [default: text]
    #[arg(long, value_parser = formats(&["text", "short", "github", "json", "sarif"]))]
    pub format: Option<OutputFormat>,
}

#[derive(Debug, Args)]
pub(super) struct Compare {
    #[command(flatten)]
    pub sources: SourceArgs,
    /// What to keep track of [default: sfl]
    #[arg(long)]
    pub domain: Option<DomainChoice>,
    /// Find groundness with Pos in a pass of its own, and prune sharing with it
    #[arg(long)]
    pub pos_first: bool,
    /// How to write the comparison [default: text]
    #[arg(long, value_parser = formats(&["text", "json"]))]
    pub format: Option<OutputFormat>,
}

#[derive(Debug, Args)]
pub(super) struct Unify {
    /// Equations between Prolog terms, solved from left to right
    #[arg(required = true, value_name = "EQUATION")]
    pub equations: Vec<String>,
    /// The sharing groups, such as [[X,Y],[Z]]. A variable that is in none is ground
    #[arg(long, value_name = "GROUPS")]
    pub sharing: String,
    /// The variables that are surely unbound, such as X,Y
    #[arg(long, value_name = "VARS")]
    pub free: Vec<String>,
    /// The variables whose terms hold no variable twice. Free and ground ones need no mention
    #[arg(long, value_name = "VARS")]
    pub linear: Vec<String>,
    /// What is known of groundness, with &, |, ->, <->, true and brackets. Turns early pruning on
    #[arg(long, value_name = "FORMULA")]
    pub pos: Option<String>,
    /// The abstract unification, or all of them side by side
    #[arg(long, value_name = "OPERATOR", default_value = Operator::default().name())]
    #[arg(value_parser = PossibleValuesParser::new(operator_names().chain(["all"])))]
    pub amgu: String,
    /// How to write the result
    #[arg(long, default_value = "text")]
    pub format: PlainFormat,
}

fn operator_names() -> impl Iterator<Item = &'static str> {
    Operator::ALL.iter().map(|operator| operator.name())
}

fn formats(names: &'static [&'static str]) -> impl TypedValueParser<Value = OutputFormat> {
    PossibleValuesParser::new(names).try_map(|name| OutputFormat::from_str(&name, false))
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum PlainFormat {
    Text,
    Json,
}
