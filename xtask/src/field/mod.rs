//! `cargo xtask field`: what a change does to the findings, the facts and the time on public
//! projects. None of their code is run.

pub mod claims;
mod findings;
pub mod projects;
mod runs;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::bench::markdown::{count, ratio, table};
use crate::bench::measure::geometric_mean;
use crate::shell;
use projects::{PROJECTS, PublicProject};
use runs::{Binary, Cache, Run};

/// GNU time counts in hundredths, so shorter times are left out of the mean.
const LEAST_SECONDS: f64 = 0.1;

#[derive(clap::Args)]
pub struct Args {
    /// The sfl from before the change
    old: PathBuf,
    /// The sfl from after it
    new: PathBuf,
    /// A folder with a clone of each project, named OWNER+NAME
    checkouts: PathBuf,
    /// Take only the projects whose names contain one of these words
    #[arg(long, value_name = "WORDS", value_delimiter = ',')]
    projects: Vec<String>,
    /// Compare only the findings, or only the facts
    #[arg(long, value_parser = ["findings", "facts"])]
    only: Option<String>,
    /// In each project, name this many predicates that lose facts, and as many that gain
    #[arg(long, value_name = "N", default_value_t = 10)]
    limit: usize,
    /// Where the projects and each binary's reports are kept [default: target/field]
    #[arg(long, value_name = "FOLDER")]
    cache: Option<PathBuf>,
    /// Run both binaries again, for times that are taken side by side
    #[arg(long)]
    fresh: bool,
}

/// How the reports of two binaries differ.
#[derive(Debug, Default, PartialEq)]
pub struct Difference {
    gained: usize,
    lost: usize,
    /// Findings with other words, or types that are other types.
    changed: usize,
    lines: Vec<String>,
}

/// From the old and the new JSON, and the limit on predicates.
type Comparison = fn(&str, &str, usize) -> Result<Difference>;

/// What is compared, and the command of sfl that reports it.
const PARTS: [(&str, &str, Comparison); 2] = [
    ("findings", "check", |old, new, _| {
        findings::compare(old, new)
    }),
    ("facts", "analyze", claims::compare),
];

/// Fails if the new binary crashes. What else differs is for a reader to judge.
pub fn run(args: &Args) -> Result<()> {
    let projects = choose(&args.projects)?;
    let binaries = [Binary::at(&args.old)?, Binary::at(&args.new)?];
    let folder = (args.cache.clone()).unwrap_or_else(|| shell::target_dir().join("field"));
    let cache = Cache::new(&folder, &args.checkouts, args.fresh)?;
    let (mut tables, mut crashes) = (Vec::new(), Vec::new());
    for (part, command, compare) in PARTS {
        if args.only.as_ref().is_some_and(|only| only != part) {
            continue;
        }
        let mut rows = Vec::new();
        for project in &projects {
            let name = project.repository;
            let [old, new] = (binaries.each_ref()).map(|sfl| cache.run(sfl, project, command));
            match (old?, new?) {
                (Run::Reported(old, before), Run::Reported(new, after)) => {
                    let difference = compare(&old, &new, args.limit)?;
                    if !difference.lines.is_empty() {
                        println!("== {name}: {part}\n{}\n", difference.lines.join("\n"));
                    }
                    rows.push((name, difference, [before, after]));
                }
                (_, Run::Crashed(how)) => {
                    println!("== {name}: the new `sfl {command}` CRASHED\n{how}\n");
                    crashes.push(format!("{command} of {name}"));
                }
                (Run::Crashed(how), _) => {
                    println!("== {name}: the old `sfl {command}` crashed\n{how}\n");
                }
            }
        }
        tables.push(summary(part, &rows));
    }
    println!("{}", tables.join("\n"));
    ensure!(crashes.is_empty(), "crashed: {}", crashes.join(", "));
    Ok(())
}

fn choose(words: &[String]) -> Result<Vec<&'static PublicProject>> {
    let fits = |project: &PublicProject, word: &String| {
        (project.folder_name().to_lowercase()).contains(&word.replace('/', "+").to_lowercase())
    };
    for word in words {
        let names = Vec::from_iter(PROJECTS.iter().map(|project| project.repository));
        let is_known = PROJECTS.iter().any(|project| fits(project, word));
        ensure!(is_known, "`{word}` is in none of {}", names.join(", "));
    }
    let is_chosen = |project| words.is_empty() || words.iter().any(|word| fits(project, word));
    Ok(PROJECTS
        .iter()
        .filter(|&project| is_chosen(project))
        .collect())
}

/// A row has a project, what differs, and the old and the new seconds.
fn summary(part: &str, rows: &[(&str, Difference, [f64; 2])]) -> String {
    let row = |name: &str, counts: [usize; 3], [old, new]: [f64; 2]| {
        let [gained, lost, changed] = counts.map(count);
        let times = ratio(new.max(0.01) / old.max(0.01));
        let (old, new) = (format!("{old:.2}"), format!("{new:.2}"));
        [name.to_owned(), gained, lost, changed, old, new, times]
    };
    let (mut lines, mut total, mut seconds, mut ratios) = (vec![], [0; 3], [0.0; 2], vec![]);
    for &(name, ref difference, [old, new]) in rows {
        let counts = [difference.gained, difference.lost, difference.changed];
        lines.push(row(name, counts, [old, new]));
        total = std::array::from_fn(|at| total[at] + counts[at]);
        seconds = [seconds[0] + old, seconds[1] + new];
        ratios.extend((old.min(new) >= LEAST_SECONDS).then(|| new / old));
    }
    lines.push(row("all", total, seconds));
    let titles = [part, "gained", "lost", "changed", "old s", "new s", "ratio"];
    format!(
        "{}\nThe geometric mean of the ratios of processor time, where both take \
         {LEAST_SECONDS} s, is {}.\n",
        table(titles, lines),
        geometric_mean(&ratios).map_or("not known".to_owned(), ratio),
    )
}
