//! Tests whose subject is not written yet.

use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{is_stub, own_clauses, walk};
use crate::diagnostic::Finding;
use crate::program::{FileId, Origin, Program, Target};

/// The `.plt` files with findings that call nothing of another file but stubs.
pub(super) fn tests_without_subject(program: &Program, findings: &[Finding]) -> FxHashSet<FileId> {
    let is_test = |file: FileId| program.files[file].name.ends_with(".plt");
    let files = findings
        .iter()
        .map(|it| it.place.file)
        .filter(|&file| is_test(file));
    let mut has_subject: FxHashMap<FileId, bool> = files.map(|file| (file, false)).collect();
    if has_subject.is_empty() {
        return FxHashSet::default();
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
    has_subject
        .into_iter()
        .filter(|it| !it.1)
        .map(|it| it.0)
        .collect()
}
