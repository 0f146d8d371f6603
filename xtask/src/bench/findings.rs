//! How much `sfl check .` reports of public projects, with no flags.

use std::fs;

use anyhow::{Context, Result};
use serde::Deserialize;

use super::markdown::{count, number, table};
use super::{Bench, measure};
use crate::field::projects::PROJECTS;
use crate::shell;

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
    for project in PROJECTS {
        eprintln!("checking {}", project.repository);
        let folder = bench.scratch.path().join(project.folder_name());
        project.export(checkouts, &folder)?;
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
            project.repository.to_owned(),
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
