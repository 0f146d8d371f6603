//! The part `applications`: whole programs, each entered through a driver.

use std::path::Path;

use anyhow::Result;

use super::observer::resource;
use super::subject::Subject;
use super::{Args, comparison, libraries};
use crate::shell;

/// A file in `drivers`, and the module of SWI-Prolog's library that it uses.
pub const DRIVERS: &[(&str, &str)] = &[
    ("json", "http/json"),
    ("csv", "csv"),
    ("optparse", "optparse"),
    ("simplex", "clp/simplex"),
];

pub fn run(args: &Args) -> Result<()> {
    let inferences = if args.quick { 3_000_000 } else { 100_000_000 };
    let subjects: Result<Vec<_>> = if args.paths.is_empty() {
        let home = libraries::home()?;
        let driven = DRIVERS.iter().map(|(driver, module)| {
            let driver = resource(&format!("drivers/{driver}.pl"));
            Ok(libraries::subject(&home, &driver, module, inferences)?.driven())
        });
        driven.collect()
    } else {
        (args
            .paths
            .iter()
            .map(|driver| application(driver, inferences)))
        .collect()
    };
    comparison::compare_all(&shell::sfl()?, &subjects?, true)
}

/// All that the driver loads from its folder, or from below it, is watched.
fn application(driver: &Path, inferences: u64) -> Result<Subject> {
    let mut subject = Subject::at_top(driver, inferences)?;
    let folder = subject.program.with_file_name("");
    subject.analysed = vec![subject.program.clone()];
    // The sources of a pack are a library.
    subject
        .analysed
        .extend(Some(folder.join("prolog")).filter(|pack| pack.is_dir()));
    subject.watched = shell::files_below(&folder)?;
    (subject.watched).retain(|file| file.extension().is_some_and(|it| it == "pl"));
    subject.is_expanded = true;
    Ok(subject)
}
