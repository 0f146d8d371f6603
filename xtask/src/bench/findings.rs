//! How much `sfl check .` reports of public projects, with no flags.

use std::fs;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::applications::export;
use super::markdown::{count, number, table};
use super::{Bench, measure};
use crate::shell;

/// A repository, its commit, and the parts that are checked, as Git takes paths.
const PROJECTS: [(&str, &str, &[&str]); 12] = [
    ("Attempto/APE", "5f4d535", &[]),
    ("ClioPatria/ClioPatria", "5707698", &[]),
    ("friguzzi/aleph", "cc6ef27", &[]),
    ("friguzzi/cplint", "efd078e", &[]),
    ("exercism/prolog", "484175e", &[]),
    ("didoudiaz/gprolog", "5976ac5", &["src/Pl2Wam", "examples"]),
    ("mthom/scryer-prolog", "074ce83", &["src/lib"]),
    ("mndrix/list_util", "4821672", &[]),
    ("jamesnvc/lsp_server", "f67ded3", &[".", ":!test"]),
    ("metagol/metagol", "7b61799", &[]),
    ("SWI-Prolog/sCASP", "bae608e", &["prolog", "pack.pl"]),
    ("terminusdb/terminusdb", "a7ca3c8", &["src"]),
];

#[derive(Deserialize)]
struct Checked {
    diagnostics: Vec<Finding>,
}

#[derive(Deserialize)]
struct Finding {
    severity: String,
}

pub fn run(bench: &Bench) -> Result<String> {
    let checkouts = (bench.args.checkouts.as_ref()).context("this part needs --checkouts")?;
    let (mut rows, mut totals) = (Vec::new(), [0; 3]);
    for (repository, commit, parts) in PROJECTS {
        eprintln!("checking {repository}");
        let name = repository.replace('/', "+");
        let folder = bench.scratch.path().join(&name);
        export(&checkouts.join(&name), commit, parts, &folder)
            .with_context(|| format!("--checkouts needs a clone of {repository}"))?;
        let mut lines = 0;
        for file in shell::files_below(&folder)? {
            if file.is_file() && file.extension().is_some_and(|it| it == "pl" || it == "plt") {
                lines += fs::read(file)?
                    .iter()
                    .filter(|&&byte| byte == b'\n')
                    .count();
            }
        }
        let mut command = bench.sfl("check", ".".as_ref(), "--format json");
        let ms = measure::wall_ms(command.current_dir(&folder), &bench.output())?;
        let found = measure::read::<Checked>(&bench.output())?.diagnostics;
        let [errors, warnings] = ["error", "warning"]
            .map(|level| found.iter().filter(|it| it.severity == level).count());
        for (total, own) in totals.iter_mut().zip([lines, errors, warnings]) {
            *total += own;
        }
        rows.push([
            repository.to_owned(),
            count(lines),
            count(errors),
            count(warnings),
            number(ms),
        ]);
    }
    let [lines, errors, warnings] = totals;
    Ok([
        "## Findings in public projects\n".to_owned(),
        format!(
            "In {} lines there are **{errors}** errors, and **{:.1}** warnings in a thousand lines.\n",
            count(lines),
            1000.0 * warnings as f64 / lines as f64,
        ),
        table(["project", "lines", "errors", "warnings", "ms"], rows),
    ]
    .join("\n"))
}
