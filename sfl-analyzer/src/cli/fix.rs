//! `sfl check --fix` and `--diff`: the fixes that cannot change what a correct program means.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use similar::TextDiff;

use super::replacement::Replacement;
use crate::Report;
use crate::diagnostic::Fix;
use crate::program::{File, FileId, Program};
use crate::syntax::{Edit, Intent, decode, edit_bytes};

/// The safe fixes of one file.
pub(super) struct Repair<'a> {
    file: &'a File,
    edits: Vec<Edit>,
    /// The text with the edits made.
    text: String,
    /// How many findings that mends.
    pub findings: usize,
}

/// The repairs of the files in and below `paths`, by name. What those load is left alone.
pub(super) fn repairs<'a>(report: &'a Report, paths: &[PathBuf]) -> Vec<Repair<'a>> {
    let Some(program) = report.program() else {
        return Vec::new();
    };
    let mut by_name = BTreeMap::<_, (FileId, Vec<_>)>::new();
    let fixes = report.diagnostics().iter().flat_map(|found| found.fixes());
    for fix in fixes.filter(|fix| fix.is_safe) {
        let known = by_name.entry(&program.files[fix.file].name);
        known.or_insert((fix.file, Vec::new())).1.push(fix);
    }
    let paths = Vec::from_iter(paths.iter().flat_map(|path| path.canonicalize()));
    let is_asked = |file: FileId| {
        let graph = &program.loads;
        let node = graph.node_of.get(&file).map(|&node| &graph.nodes[node]);
        let (name, real) = (
            &program.files[file].name,
            fs::canonicalize(&program.files[file].name),
        );
        node.is_some_and(|node| node.is_root && node.name == *name)
            || real.is_ok_and(|real| paths.iter().any(|path| real.starts_with(path)))
    };
    let asked = by_name.into_values().filter(|it| is_asked(it.0));
    asked
        .filter_map(|(file, fixes)| Repair::new(program, file, fixes))
        .collect()
}

impl<'a> Repair<'a> {
    fn new(program: &'a Program, id: FileId, mut fixes: Vec<&Fix>) -> Option<Self> {
        // After a syntax error, a part of a clause may be read as a whole one.
        let mut errors = program.diagnostics.iter().filter(|it| it.code == "syntax");
        if errors.any(|error| error.place.file == id) {
            return None;
        }
        let file = &program.files[id];
        let together = |fixes: &[&Fix]| {
            let mut edits = Vec::from_iter(fixes.iter().flat_map(|fix| fix.edits.clone()));
            edits.sort();
            edits.dedup();
            let text = file
                .notations
                .edited(&file.text, &edits, Intent::KeepTerms)?;
            let findings = fixes.len();
            (text != file.text).then_some(Self {
                file,
                edits,
                text,
                findings,
            })
        };
        together(&fixes).or_else(|| {
            fixes.retain(|fix| together(&[fix]).is_some());
            together(&fixes)
        })
    }

    /// Replaces the file whole, or says why it is left as it was.
    pub fn write(&self, report: &Report) -> Result<(), String> {
        let mut changed = Vec::new();
        let file = Replacement::prepare(Path::new(&self.file.name), |_, bytes| {
            changed = self.edited(bytes)?;
            Ok(())
        })?;
        if changed.is_empty() && !self.text.is_empty() {
            return Err(format!("cannot write {}: it is gone", self.file.name));
        }
        file.commit(report, &changed)
    }

    fn edited(&self, bytes: &[u8]) -> Result<Vec<u8>, &'static str> {
        if !decode(bytes.to_vec()).is_ok_and(|read| read.text == self.file.text) {
            return Err("it has changed while sfl ran");
        }
        edit_bytes(bytes, &self.edits).ok_or("its encoding cannot be kept")
    }

    /// A unified diff. That of a file in UTF-8 has its line ends, so that `patch` takes it.
    pub fn diff(&self) -> String {
        let as_stored = || {
            let bytes = fs::read(&self.file.name).ok()?;
            let changed = String::from_utf8(self.edited(&bytes).ok()?).ok()?;
            Some((String::from_utf8(bytes).ok()?, changed))
        };
        let (old, new) = as_stored().unwrap_or_else(|| (self.file.text.clone(), self.text.clone()));
        let (diff, name) = (TextDiff::from_lines(&old, &new), &self.file.name);
        diff.unified_diff().header(name, name).to_string()
    }
}
