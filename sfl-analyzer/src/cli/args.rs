//! The command line, and its help.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, ValueEnum, ValueHint};

use crate::Operator;

/// Far more than a machine has cores. Each thread reserves a large stack.
const MAX_JOBS: usize = 1024;

const EXAMPLES: &str = "\
Examples:
  sfl analyze .                    how every predicate is called, and how it succeeds
  sfl check app.pl --entry main    bugs in what main/0 reaches
  sfl help analyze                 the options of one command, with more examples

Exit status: 0 for success; 1 if a diagnostic is an error; 2 for wrong usage,
an unreadable file or a passed limit.";

const ANALYZE_EXAMPLES: &str = "\
Examples:
  sfl analyze .
  sfl analyze sort.pl --entry 'sort_it(++, --)' --points
  sfl analyze src --library vendor --format html > report.html
  sfl analyze - --format json < app.pl";

const CHECK_EXAMPLES: &str = "\
Examples:
  sfl check .
  sfl check app.pl --entry main --occurs-check
  sfl check src --format sarif > sfl.sarif";

const COMPARE_EXAMPLES: &str = "\
Examples:
  sfl compare app.pl --entry main
  sfl compare src --format json";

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
    /// Run every operator, with and without early pruning, and compare what they prove
    #[command(after_help = COMPARE_EXAMPLES)]
    Compare(Compare),
    /// Print a script that completes sfl's arguments
    #[command(after_help = COMPLETIONS_EXAMPLES)]
    Completions {
        /// The shell to complete for
        shell: clap_complete::Shell,
    },
}

/// What to load.
#[derive(Debug, Args)]
pub(super) struct Sources {
    /// Files, folders, or - for standard input. Together they are one project
    #[arg(required = true, value_name = "PATH", value_hint = ValueHint::AnyPath)]
    pub paths: Vec<PathBuf>,
    /// Start from this goal, and not from every export
    ///
    /// A goal as you would run it, or with marks for arguments: ++ ground, -- a fresh variable,
    /// + not a variable, - and ? anything. May be given more than once.
    #[arg(long = "entry", value_name = "GOAL")]
    pub entries: Vec<String>,
    /// Look for library(Name) in this folder. May be given more than once
    #[arg(long = "library", value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub libraries: Vec<PathBuf>,
    /// Use this many threads [default: every core, if the project is large]
    #[arg(long, short, value_name = "N", value_parser = jobs)]
    pub jobs: Option<NonZeroUsize>,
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
    pub sources: Sources,
    /// The abstract unification
    #[arg(long, value_name = "OPERATOR", default_value = "refined")]
    pub amgu: Amgu,
    /// Do not let groundness prune the sharing groups before a unification
    #[arg(long)]
    pub no_early_pruning: bool,
    /// What to keep track of
    #[arg(long, default_value = "sfl")]
    pub domain: Domain,
    /// Show the state after each head and goal
    #[arg(long)]
    pub points: bool,
    /// Show the times and the widenings
    #[arg(long)]
    pub stats: bool,
    /// How to write the results
    #[arg(long, default_value = "text")]
    pub format: AnalyzeFormat,
}

#[derive(Debug, Args)]
pub(super) struct Check {
    #[command(flatten)]
    pub sources: Sources,
    /// Also report each unification that may build a cyclic term
    #[arg(long)]
    pub occurs_check: bool,
    /// Show the times and the widenings
    #[arg(long)]
    pub stats: bool,
    /// How to write the findings
    #[arg(long, default_value = "text")]
    pub format: CheckFormat,
}

#[derive(Debug, Args)]
pub(super) struct Compare {
    #[command(flatten)]
    pub sources: Sources,
    /// How to write the comparison
    #[arg(long, default_value = "text")]
    pub format: PlainFormat,
}

/// An operator, by its name on the command line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Amgu {
    pub name: &'static str,
    pub operator: Operator,
}

impl Amgu {
    pub const ALL: [Self; 6] = [
        Self::new("classic", Operator::Classic),
        Self::new("amgu1", Operator::Amgu1),
        Self::new("amgu2", Operator::Amgu2),
        Self::new("amgu3", Operator::Amgu3),
        Self::new("decomposed", Operator::Decomposed),
        Self::new("refined", Operator::Refined),
    ];

    const fn new(name: &'static str, operator: Operator) -> Self {
        Self { name, operator }
    }
}

impl ValueEnum for Amgu {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.name.into())
    }
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum Domain {
    /// Sharing, freeness, linearity and groundness
    Sfl,
    /// Groundness alone
    Pos,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(super) enum AnalyzeFormat {
    Text,
    Json,
    Ciao,
    Html,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum CheckFormat {
    Text,
    Json,
    Sarif,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub(super) enum PlainFormat {
    Text,
    Json,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_default_operator_is_the_library_s() {
        let Command::Analyze(args) = Command::parse_from(["sfl", "analyze", "."]) else {
            panic!("parsed as another command");
        };
        assert_eq!(args.amgu.operator, Operator::default());
    }
}
