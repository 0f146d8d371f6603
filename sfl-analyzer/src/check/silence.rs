//! Comments that silence a finding: `% sfl: allow(CODE, ...)`.

use rustc_hash::FxHashSet;

use crate::diagnostic::Finding;
use crate::program::{File, FileId, Program};

/// Removes the findings that start on the line of such a comment or, if the comment has the line
/// to itself, on the next one.
pub(super) fn remove_allowed(program: &Program, diagnostics: &mut Vec<Finding>) {
    let files: FxHashSet<FileId> = diagnostics.iter().map(|found| found.place.file).collect();
    let mut allowed = Vec::new();
    for id in files {
        let lines = allowances(&program.files[id]);
        allowed.extend(lines.map(|(code, start, end)| (id, code, start, end)));
    }
    allowed.sort_unstable();
    diagnostics.retain(|found| {
        let (file, offset) = (found.place.file, found.place.span.start as usize);
        let after = allowed.partition_point(|&(id, code, start, _)| {
            (id, code, start) <= (file, found.code, offset)
        });
        let last = allowed[..after].last();
        !last.is_some_and(|&(id, code, _, end)| (id, code) == (file, found.code) && offset < end)
    });
}

/// Each allowed code, with the start and the end of its line.
fn allowances(file: &File) -> impl Iterator<Item = (&str, usize, usize)> {
    let text = file.text.as_str();
    let line_end = |from: usize| {
        text[from..]
            .find('\n')
            .map_or(text.len(), |at| from + at + 1)
    };
    let allowance = move |comment: std::ops::Range<usize>| {
        let words = text[comment.clone()].trim_start_matches(['%', '/', '*', ' ', '\t']);
        let (codes, _) = words
            .strip_prefix("sfl:")?
            .trim_start()
            .strip_prefix("allow(")?
            .split_once(')')?;
        let start = text[..comment.start].rfind('\n').map_or(0, |at| at + 1);
        let mut end = line_end(comment.end - usize::from(words.ends_with('\n')));
        if text[start..comment.start].trim().is_empty() {
            end = line_end(end);
        }
        Some(codes.split(',').map(move |code| (code.trim(), start, end)))
    };
    file.comments
        .iter()
        .filter_map(move |span| allowance(span.range()))
        .flatten()
}
