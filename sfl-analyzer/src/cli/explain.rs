//! `sfl explain`.

use super::{Outcome, Status, console, table};
use crate::check::{CODES, CodeEntry};

/// Prints the manual's entry for `code`, or else a line for each code.
pub(super) fn run(code: Option<&str>) -> Outcome {
    console::results(
        |out| match CODES.iter().find(|own| Some(own.code) == code) {
            Some(entry) => {
                let explanation = entry.explanation.trim();
                writeln!(out, "{}: {}\n\n{explanation}", entry.code, summary(entry))
            }
            None => {
                let rows = CODES.iter().map(|own| vec![own.code.into(), summary(own)]);
                table::write(out, &Vec::from_iter(rows), 2)
            }
        },
    )?;
    Ok(Status::Success)
}

fn summary(entry: &CodeEntry) -> String {
    let state = if entry.is_default {
        ""
    } else {
        " Off by default."
    };
    format!("{}{state}", entry.summary)
}
