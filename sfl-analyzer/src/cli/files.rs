//! `sfl files`.

use serde::Serialize;

use super::{Outcome, Status, args, console, load, table};
use crate::config::OutputFormat;
use crate::report::FORMAT_VERSION;
use crate::report::words::printable;

#[derive(Serialize)]
struct FileListing<'a> {
    format_version: u64,
    files: Vec<ListedFile<'a>>,
}

#[derive(Serialize)]
struct ListedFile<'a> {
    file: &'a str,
    role: &'static str,
    reason: &'a str,
}

pub(super) fn run(args: &args::Files) -> Outcome {
    let config = load::configure(&args.sources)?;
    let found = load::with_project(&args.sources, &config, |project| {
        (project.files(), project.skipped())
    })?;
    let (files, skipped) = &*found;
    let files = files.iter().map(|it| ListedFile {
        file: it.file(),
        role: it.role().name(),
        reason: it.reason(),
    });
    console::results(|out| match args.format.or(config.format) {
        Some(OutputFormat::Json) => {
            let listing = FileListing {
                format_version: FORMAT_VERSION,
                files: files.collect(),
            };
            serde_json::to_writer_pretty(&mut *out, &listing)?;
            writeln!(out)
        }
        _ => {
            let row = |it: ListedFile<'_>| {
                Vec::from([it.file, it.role, it.reason].map(|cell| printable(cell).to_string()))
            };
            table::write(out, &Vec::from_iter(files.map(row)), 3)
        }
    })?;
    skipped.iter().for_each(|message| console::error(message));
    Ok(if skipped.is_empty() {
        Status::Success
    } else {
        Status::Trouble
    })
}
