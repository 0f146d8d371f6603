//! The findings that a project has accepted for now, so that it fails only on new ones.
//!
//! A finding is known by its file, its code, its words and its source, and never by its line.

use std::io;
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use super::{ConfigError, paths};
use crate::check::{UNUSED_ALLOW, is_fully_checked, meant_code};
use crate::program::Origin;
use crate::source::discover::is_prolog;
use crate::source::disk;
use crate::syntax::decode;
use crate::{Diagnostic, Location, Report, Severity};

const VERSION: u64 = 1;

#[derive(Debug, Deserialize)]
pub(crate) struct Baseline {
    baseline_version: u64,
    findings: Vec<Fingerprint>,
    /// Files are named from here, so that the command may run in any folder.
    #[serde(skip)]
    folder: PathBuf,
    #[serde(skip)]
    path: PathBuf,
    /// The line of each entry.
    #[serde(skip)]
    lines: Vec<usize>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Fingerprint {
    file: String,
    code: String,
    message: String,
    /// The source that is marked.
    marked: String,
    /// The line on which that starts.
    context: String,
}

/// What two findings must have in common beside their file and code, from the most to the least.
/// So of two like findings the new one is shown, and either the line or the wording may change.
const LIKENESSES: [fn(&Fingerprint) -> [&str; 3]; 3] = [
    |own| [&own.marked, &own.message, &own.context],
    |own| [&own.marked, &own.message, ""],
    |own| [&own.marked, "", &own.context],
];

impl Baseline {
    pub fn read(path: &Path) -> Result<Self, ConfigError> {
        let decoded = disk::read(path).map_err(|cause| {
            ConfigError::of_system(path, "read the baseline", &io::Error::other(cause))
        })?;
        let refuse = |position, cause: &str| ConfigError {
            file: path.to_owned(),
            position,
            message: format!("this is no baseline that `--write-baseline` wrote: {cause}"),
        };
        let mut baseline: Self = serde_json::from_str(&decoded.text).map_err(|error| {
            let text = error.to_string();
            let cause = text.split(" at line ").next().unwrap_or_default();
            let position = (error.line() > 0).then(|| (error.line(), error.column().max(1)));
            refuse(position, cause)
        })?;
        if baseline.baseline_version != VERSION {
            let version = baseline.baseline_version;
            return Err(refuse(None, &format!("its version is {version}")));
        }
        baseline.folder = paths::real(paths::folder_of(path));
        baseline.path = path.to_owned();
        // Within a string, the quotes of a key would have backslashes.
        for (line, text) in (1..).zip(decoded.text.lines()) {
            baseline
                .lines
                .extend(text.matches("\"code\":").map(|_| line));
        }
        Ok(baseline)
    }

    /// Says why a new baseline may not replace this file, which holds `bytes`. One that is cut short
    /// or holds a merge conflict is known by its first line.
    pub fn recognise(path: &Path, bytes: &[u8]) -> Result<(), String> {
        let is_blank = bytes.is_empty() && !is_prolog(path);
        let text = decode(bytes.to_vec()).unwrap_or_default().text;
        let parsed = serde_json::from_str::<Self>(&text);
        let is_whole = parsed.is_ok_and(|baseline| baseline.baseline_version == VERSION);
        if is_blank || is_whole || text.starts_with(&first_line()) {
            return Ok(());
        }
        Err("it is no baseline of this version of sfl. \
             The name of the baseline comes right after `--write-baseline`"
            .to_owned())
    }

    /// What the file at `path` is to hold: one finding to a line, sorted, so that it changes only as
    /// the findings do.
    pub fn text(path: &Path, report: &Report) -> String {
        let folder = paths::real(paths::folder_of(path));
        let all = report.diagnostics().iter();
        let mut findings = Vec::from_iter(
            all.map(|found| Fingerprint::new(report, found, found.location(), &folder)),
        );
        findings.sort();
        let lines = findings.iter().map(|finding| {
            let line = serde_json::to_string(finding).expect("a fingerprint holds only strings");
            format!("\n  {line}")
        });
        format!("{}{}\n]}}\n", first_line(), Vec::from_iter(lines).join(","))
    }

    pub fn len(&self) -> usize {
        self.findings.len()
    }

    /// Removes one finding for each that it holds. Gives the positions of the entries that are left.
    pub fn remove_from(&self, report: &mut Report) -> Vec<usize> {
        // A cause with several places is shown at the first, which changes when clauses move.
        let places = |found: &Diagnostic| {
            let all = found.places();
            Vec::from_iter(all.map(|place| Fingerprint::new(report, found, place, &self.folder)))
        };
        let found = Vec::from_iter(report.diagnostics().iter().map(places));
        let mut is_known = vec![false; found.len()];
        let mut unused = Vec::from_iter(0..self.len());
        for reach in [1, usize::MAX] {
            for likeness in LIKENESSES {
                let mut alike: FxHashMap<_, Vec<_>> = FxHashMap::default();
                for entry in unused {
                    let own = &self.findings[entry];
                    let key = (&own.file, &own.code, likeness(own));
                    alike.entry(key).or_default().push(entry);
                }
                for (places, is_known) in found.iter().zip(&mut is_known) {
                    *is_known = *is_known
                        || places.iter().take(reach).any(|own| {
                            let key = (&own.file, &own.code, likeness(own));
                            alike.get_mut(&key).and_then(Vec::pop).is_some()
                        });
                }
                unused = alike.into_values().flatten().collect();
                unused.sort_unstable();
            }
        }
        let mut is_known = is_known.into_iter();
        report.retain_diagnostics(|_| is_known.next() == Some(false));
        unused
    }

    /// A finding for each of the `unused` entries that is misspelt, or that this check would have
    /// needed if its finding were still there.
    pub fn explain(
        &self,
        unused: &[usize],
        report: &Report,
        is_reported: impl Fn(&str) -> bool,
    ) -> Vec<Diagnostic> {
        let Some(program) = report.program().filter(|_| !unused.is_empty()) else {
            return Vec::new();
        };
        let own = program
            .files
            .iter()
            .filter(|file| file.origin == Origin::Project);
        let checked = FxHashSet::from_iter(own.map(|file| paths::real(Path::new(&file.name))));
        let explain = |&entry: &usize| {
            let Fingerprint {
                file,
                code,
                message,
                ..
            } = &self.findings[entry];
            let (path, meant) = (paths::real(&self.folder.join(file)), meant_code(code));
            let renew = "remove the entry, or renew the file with `--write-baseline`".to_owned();
            let (severity, message, help) = if meant != Some(code) {
                let help = meant.map_or(renew, |meant| format!("did you mean `{meant}`?"));
                (Severity::Warning, format!("`{code}` is no code"), help)
            } else if !path.exists() {
                (
                    Severity::Note,
                    format!("this entry hides nothing: there is no {file}"),
                    renew,
                )
            } else if checked.contains(&path)
                && is_reported(code)
                && is_fully_checked(program, code)
            {
                (
                    Severity::Note,
                    format!("this entry hides nothing: {file} no longer has \"{message}\""),
                    renew,
                )
            } else {
                return None;
            };
            let place = (
                self.path.display().to_string(),
                self.lines.get(entry).copied().unwrap_or(1),
            );
            Some(Diagnostic::outside(
                severity,
                UNUSED_ALLOW,
                place,
                message,
                help,
            ))
        };
        unused.iter().filter_map(explain).collect()
    }
}

impl Fingerprint {
    fn new(report: &Report, found: &Diagnostic, place: &Location, folder: &Path) -> Self {
        let file = paths::relative(&paths::real(Path::new(place.file())), folder);
        let (marked, context) = report.excerpts(place).unwrap_or_default();
        Self {
            file: file.to_string_lossy().replace(MAIN_SEPARATOR, "/"),
            code: found.code().to_owned(),
            message: without_line_numbers(found.message()),
            marked,
            context,
        }
    }
}

fn first_line() -> String {
    format!("{{\"baseline_version\": {VERSION}, \"findings\": [")
}

/// `message` without the number after each "line".
fn without_line_numbers(message: &str) -> String {
    let mut parts = message.split("line ");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |text, part| {
        text + "line " + part.trim_start_matches(|c: char| c.is_ascii_digit())
    })
}
