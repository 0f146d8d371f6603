//! Whole applications, each entered through a driver, and how much of their runs is proved.

use std::fs;
use std::process::Command;

use anyhow::Result;

use super::facts::Table;
use super::markdown::{count, number, percent, table};
use super::{Bench, is_prolog, library, measure, recording};
use crate::field::projects::project;
use crate::shell;
use crate::validate::observer::{atom, resource};
use crate::validate::subject::Subject;

/// A driver in `drivers`, the repository that it uses, and the commit.
const REPOSITORIES: [(&str, &str, &str); 5] = [
    ("chat80", "JanWielemaker/chat80", "6fb2bb8"),
    ("markdown", "rla/prolog-markdown", "2a905a9"),
    ("scasp", "SWI-Prolog/sCASP", "bae608e"),
    ("metagol", "metagol/metagol", "7b61799"),
    ("tokenize", "aBathologist/tokenize", "ace3045"),
];

/// One of validation's drivers, and the module of SWI-Prolog's library that it uses.
const MODULES: [(&str, &str); 4] = [
    ("json", "http/json.pl"),
    ("csv", "csv.pl"),
    ("optparse", "optparse.pl"),
    ("simplex", "clp/simplex.pl"),
];

pub struct Application {
    pub name: &'static str,
    subject: Subject,
}

impl Application {
    /// `sfl SUBCOMMAND` on it, where the flags are split at spaces.
    pub fn sfl(&self, bench: &Bench, subcommand: &str, flags: &str) -> Command {
        let mut command = bench.sfl(subcommand, &self.subject.program, flags);
        command
            .args(&self.subject.analysed[1..])
            .args(&self.subject.arguments);
        command
    }
}

/// Lays each out in the scratch folder. Without `--checkouts`, only the library's modules.
pub fn find(bench: &Bench) -> Result<Vec<Application>> {
    let mut all = Vec::new();
    for (name, repository, commit) in REPOSITORIES {
        let Some(checkouts) = &bench.args.checkouts else {
            eprintln!("warning: {name} is left out, since there is no --checkouts");
            continue;
        };
        let folder = bench.scratch.path().join(name);
        project(repository, commit, &[]).export(checkouts, &folder)?;
        let driver = folder.join("driver.pl");
        fs::copy(
            shell::root().join(format!("xtask/src/bench/drivers/{name}.pl")),
            &driver,
        )?;
        let mut subject = Subject::at_top(&driver, bench.args.inferences)?;
        // A driver may read the application's files.
        let home = atom(&folder.to_string_lossy());
        subject.goal = format!("(working_directory(_, {home}), top)");
        // A pack's sources load each other as libraries.
        let sources = Some(subject.program.with_file_name("prolog"));
        subject
            .analysed
            .extend(sources.filter(|_| folder.join("pack.pl").is_file()));
        subject.watched = shell::files_below(&subject.program.with_file_name(""))?;
        subject.watched.retain(|file| is_prolog(file));
        all.push(Application { name, subject });
    }
    let library = library::of_swipl()?;
    for (name, module) in MODULES {
        let driver = resource(&format!("drivers/{name}.pl"));
        let mut subject = Subject::at_top(&driver, bench.args.inferences)?;
        subject.analysed.push(library.join(module));
        (subject.arguments).extend(["--library".to_owned(), library.display().to_string()]);
        all.push(Application { name, subject });
    }
    Ok(all)
}

pub fn run(bench: &Bench) -> Result<String> {
    let applications = find(bench)?;
    eprintln!("recording {} applications", applications.len());
    let subjects = Vec::from_iter(applications.iter().map(|own| own.subject.clone()));
    let (mut rows, mut shares) = (Vec::new(), Vec::new());
    for (application, run) in applications.iter().zip(recording::record(&subjects)?) {
        eprintln!("analysing {}", application.name);
        let output = &bench.output();
        let ms = measure::wall_ms(
            &mut application.sfl(bench, "analyze", "--format json"),
            output,
        )?;
        let score = measure::read::<Table>(output)?.score(&run.predicates);
        bench.note_contradictions(application.name, &score);
        shares.push(score.proved.len() as f64 / score.held as f64);
        let cut = if run.is_cut_short {
            " (run cut short)"
        } else {
            ""
        };
        rows.push([
            format!("{}{cut}", application.name),
            count(run.predicates.len()),
            count(score.held),
            count(score.proved.len()),
            percent(score.proved.len(), score.held),
            count(score.contradicted.len()),
            number(ms),
        ]);
    }
    let titles = [
        "application",
        "predicates run",
        "facts that held",
        "proved",
        "share",
        "contradicted",
        "ms",
    ];
    Ok([
        "## Whole applications\n".to_owned(),
        format!(
            "Each was run through its driver in SWI-Prolog. Of the facts that held throughout, sfl \
             proves a mean of **{:.1}%** over these {}. The time is one whole process.\n",
            100.0 * shares.iter().sum::<f64>() / shares.len() as f64,
            shares.len(),
        ),
        table(titles, rows),
    ]
    .join("\n"))
}
