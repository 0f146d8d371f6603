//! The part `libraries`: modules of SWI-Prolog's library, run by its own tests or by our drivers.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::observer::{resource, swipl};
use super::subject::Subject;
use super::{Args, comparison};
use crate::shell;

/// A test of swi-prolog-test, whose entry has the name of its file, and the modules that it drives.
/// `library(intercept)` is not among them, since it reaches into the frames of its callers.
/// None of these opens a connection or starts a process.
const TESTS: &[(&str, &str)] = &[
    ("Tests/library/test_aggregate", "aggregate"),
    ("Tests/library/test_assoc", "assoc"),
    ("Tests/library/test_csv", "csv"),
    (
        "Tests/library/test_dcg_high_order",
        "dcg/high_order dcg/basics",
    ),
    ("Tests/library/test_hash_table", "hashtable random"),
    ("Tests/library/test_ansi_term", "ansi_term"),
    ("Tests/library/test_apply", "apply"),
    ("Tests/library/test_arithfunc", "arithmetic"),
    ("Tests/library/test_date", "date"),
    ("Tests/library/test_error", "error"),
    ("Tests/library/test_lazy_lists", "lazy_lists"),
    ("Tests/library/test_lists", "lists plunit"),
    ("Tests/library/test_main", "main"),
    ("Tests/library/test_option", "option"),
    ("Tests/library/test_ordsets", "ordsets"),
    ("Tests/library/test_pio", "pure_input"),
    (
        "Tests/library/test_prolog_clause",
        "prolog_clause prolog_source",
    ),
    ("Tests/library/test_rbtrees", "rbtrees"),
    ("Tests/library/test_settings", "settings"),
    (
        "Tests/library/test_solution_sequences",
        "solution_sequences nb_set",
    ),
    ("Tests/library/test_strings", "strings"),
    ("Tests/library/test_url", "url"),
    ("Tests/library/test_varnumbers", "varnumbers"),
    ("Tests/library/test_when", "when"),
    ("Tests/library/test_yall", "yall"),
    ("Tests/attvar/test_dif", "dif"),
    (
        "packages/http/test_term_html",
        "http/term_html http/html_write xpath",
    ),
];

/// A file in `drivers`, entered at `top`, and the modules that it drives.
const DRIVERS: &[(&str, &str)] = &[
    ("containers", "heaps ugraphs nb_rbtrees pairs"),
    ("terms", "terms occurs dicts prolog_code"),
    ("texts", "utf8 base64 base32 optparse pprint"),
    ("constraints", "clp/clpfd clp/clpb"),
];

pub fn run(args: &Args) -> Result<()> {
    let home = home()?;
    let inferences = if args.quick { 1_000_000 } else { 30_000_000 };
    let (tests, drivers) = if args.quick {
        (&TESTS[..5], &DRIVERS[..1])
    } else {
        (TESTS, DRIVERS)
    };
    let mut subjects = Vec::new();
    for (test, modules) in tests {
        let program = home.join(format!("test/{test}.pl"));
        let tested = subject(&home, &program, modules, inferences);
        subjects.push(Subject {
            goal: test.rsplit('/').next().unwrap_or(test).to_owned(),
            ..tested.context("is swi-prolog-test installed?")?
        });
    }
    for (driver, modules) in drivers {
        let driver = resource(&format!("drivers/{driver}.pl"));
        let alone = subject(&home, &driver, modules, inferences)?;
        // Entered through the driver, the report claims much more.
        subjects.extend([alone.clone().driven(), alone]);
    }
    let count = |rows: &[(&str, &str)]| rows.iter().flat_map(|row| row.1.split(' ')).count();
    println!(
        "{} modules run by their tests, and {} by drivers",
        count(tests),
        count(drivers)
    );
    comparison::compare_all(&shell::sfl()?, &subjects, true)
}

/// `program` uses the `modules`, which are analysed alone: entered at their exports with anything.
pub fn subject(home: &Path, program: &Path, modules: &str, inferences: u64) -> Result<Subject> {
    let sources = modules.split(' ').map(|name| source(home, name));
    Ok(Subject {
        analysed: sources.collect::<Result<_>>()?,
        arguments: vec![
            "--library".to_owned(),
            home.join("library").display().to_string(),
        ],
        is_expanded: modules.contains("clpfd"),
        ..Subject::at_top(program, inferences)?
    })
}

pub fn home() -> Result<PathBuf> {
    let goal = "current_prolog_flag(home, Home), write(Home)";
    Ok(shell::output(swipl()?.args(["-g", goal, "-t", "halt"]))?.into())
}

fn source(home: &Path, module: &str) -> Result<PathBuf> {
    let file = home.join(format!("library/{module}.pl"));
    fs::metadata(&file).with_context(|| format!("cannot read {}", file.display()))?;
    Ok(file)
}
