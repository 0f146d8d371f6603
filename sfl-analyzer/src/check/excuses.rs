//! Findings that become notes, since the source that would explain them is missing.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{is_stub, own_clauses, walk};
use crate::analysis::Target;
use crate::diagnostic::{Finding, Level};
use crate::program::{FileId, Origin, Program};

/// The findings that a test has only because its subject is not written yet.
const EXPECTED_CODES: [&str; 3] = ["undefined", "instantiation", "never-succeeds"];

/// Makes notes of those findings, in each `.plt` file that calls nothing of another file but stubs.
pub(super) fn excuse_tests(program: &Program, findings: &mut [Finding]) {
    let is_test = |file: FileId| program.files[file].name.ends_with(".plt");
    let files = findings
        .iter()
        .map(|it| it.place.file)
        .filter(|&file| is_test(file));
    let mut has_subject: FxHashMap<FileId, bool> = files.map(|file| (file, false)).collect();
    if has_subject.is_empty() {
        return;
    }
    for id in program.predicates.indices() {
        for clause in own_clauses(program, id) {
            let Some(has_subject) = has_subject.get_mut(&clause.place.file) else {
                continue;
            };
            walk(program, id, clause, |goal| {
                if let Target::Predicate(callee) = goal.target {
                    let callee = program.predicate(callee);
                    *has_subject |= callee.origin == Origin::Project
                        && callee.place.file != clause.place.file
                        && !is_stub(callee);
                }
            });
        }
    }
    for finding in findings {
        if has_subject.get(&finding.place.file) == Some(&false)
            && EXPECTED_CODES.contains(&finding.code)
        {
            finding.severity = Level::Note;
        }
    }
}

/// A library that is not found may rewrite the clauses of a file that loads it, as one for tests does.
pub(super) fn excuse_rewritten(program: &Program, findings: &mut [Finding]) {
    let imports = program
        .assumptions
        .iter()
        .filter(|it| it.kind == "missing-import");
    let files: FxHashSet<FileId> = imports.map(|it| it.place.file).collect();
    for finding in findings
        .iter_mut()
        .filter(|it| files.contains(&it.place.file))
    {
        if matches!(finding.code, "never-succeeds" | "discontiguous") {
            finding.severity = Level::Note;
        }
    }
}
