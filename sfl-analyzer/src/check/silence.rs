//! Comments that silence a finding, `% sfl: allow(CODE, ...)`, and those that silence none.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::CODES;
use crate::diagnostic::{Finding, Fix, Level, Place};
use crate::program::suggest::nearest;
use crate::program::{File, FileId, Origin, Program};
use crate::syntax::{Edit, Intent, Span};

pub(crate) const UNUSED_ALLOW: &str = "unused-allow";
const MISSING_IMPORT: &str = "missing-import";

/// The codes whose findings no caller in another file brings about.
const LOCAL_CODES: [&str; 6] = [
    "syntax",
    MISSING_IMPORT,
    "format",
    "singleton",
    "discontiguous",
    "doc",
];

/// Whether this program shows all the findings of `code` that a check of its whole project does.
pub(crate) fn is_fully_checked(program: &Program, code: &str) -> bool {
    !program.loads.may_have_other_callers || LOCAL_CODES.contains(&code)
}

/// The code that `name` is, or is a slip for.
pub(crate) fn meant_code(name: &str) -> Option<&'static str> {
    let name = name
        .trim_matches(['\'', '"'])
        .to_lowercase()
        .replace(['_', ' '], "-");
    let codes = CODES.iter().map(|entry| (entry.code.into(), 0));
    nearest((name.as_str().into(), 0), codes).map(|key| key.0.as_str())
}

pub(crate) struct AllowComment<'a> {
    pub span: Span,
    /// The text between its brackets.
    pub list: Range<usize>,
    /// Its own line and, if it has that to itself, the next one that is no such comment.
    pub reach: Range<usize>,
    codes: Vec<(&'a str, Span)>,
}

/// A comment's text from its first word on.
fn words(text: &str, comment: Span) -> &str {
    text[comment.range()].trim_start_matches(['%', '/', '*', ' ', '\t'])
}

fn span_of(range: Range<usize>) -> Span {
    Span {
        start: range.start as u32,
        end: range.end as u32,
    }
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |at| at + 1)
}

fn next_line(text: &str, offset: usize) -> usize {
    text[offset..]
        .find('\n')
        .map_or(text.len(), |at| offset + at + 1)
}

/// In the order of the source.
pub(crate) fn allow_comments(file: &File) -> Vec<AllowComment<'_>> {
    let text = file.text.as_str();
    let mut found: Vec<AllowComment<'_>> = Vec::new();
    for &span in file.comments.iter().rev() {
        let opened = words(text, span).strip_prefix("sfl:");
        let opened = opened.and_then(|rest| rest.trim_start().strip_prefix("allow("));
        let Some((rest, length)) = opened.and_then(|rest| Some((rest, rest.find(')')?))) else {
            continue;
        };
        let first = span.end as usize - rest.len();
        let mut next = first;
        let codes = rest[..length].split(',').map(|written| {
            let (code, start) = (
                written.trim(),
                next + written.len() - written.trim_start().len(),
            );
            next += written.len() + 1;
            (code, span_of(start..start + code.len()))
        });
        let span =
            span_of(span.start as usize..span.start as usize + text[span.range()].trim_end().len());
        let (start, mut end) = (
            line_start(text, span.start as usize),
            next_line(text, span.end as usize),
        );
        if text[start..span.start as usize].trim().is_empty() {
            let below = found.last().filter(|below| below.reach.start == end);
            end = below.map_or_else(|| next_line(text, end), |below| below.reach.end);
        }
        found.push(AllowComment {
            span,
            list: first..first + length,
            reach: start..end,
            codes: codes.collect(),
        });
    }
    found.reverse();
    found
}

/// The comments of the project's files, and what they have silenced.
pub(super) struct Silencer<'a> {
    program: &'a Program,
    comments: FxHashMap<FileId, Vec<AllowComment<'a>>>,
    /// The codes that have silenced a finding, or would have if they were spelt right.
    needed: FxHashSet<Place>,
}

impl<'a> Silencer<'a> {
    pub fn new(program: &'a Program) -> Self {
        let own = (program.files.iter_enumerated()).filter(|it| it.1.origin == Origin::Project);
        Self {
            program,
            comments: own.map(|(id, file)| (id, allow_comments(file))).collect(),
            needed: FxHashSet::default(),
        }
    }

    /// Removes the findings that start within the reach of a comment with their code.
    pub fn remove_allowed(&mut self, findings: &mut Vec<Finding>) {
        findings.retain_mut(|found| {
            if found.code == MISSING_IMPORT {
                return self.keep_other_loads(found);
            }
            let (is_allowed, is_meant) = self.allows(found.code, found.place);
            // The user wants it left as it is.
            found
                .fixes
                .iter_mut()
                .for_each(|fix| fix.is_safe &= !is_meant);
            !is_allowed
        });
    }

    /// A missing file has one finding for all the places that load it, and each is allowed apart.
    fn keep_other_loads(&mut self, found: &mut Finding) -> bool {
        found
            .related
            .retain(|other| !self.allows(found.code, other.0).0);
        if !self.allows(found.code, found.place).0 {
            return true;
        }
        let has_others = !found.related.is_empty();
        if has_others {
            found.place = found.related.remove(0).0;
        }
        has_others
    }

    /// Removes what is said of the terms that a file cannot read for a missing import, if it allows that.
    pub fn remove_consequences(&mut self, findings: &mut Vec<Finding>) {
        let mut allowing = FxHashSet::default();
        for missing in self
            .program
            .diagnostics
            .iter()
            .filter(|it| it.code == MISSING_IMPORT)
        {
            let places = missing.related.iter().map(|it| it.0).chain([missing.place]);
            allowing.extend(
                places
                    .filter(|&it| self.allows(MISSING_IMPORT, it).0)
                    .map(|it| it.file),
            );
        }
        let is_load = |found: &Finding| {
            let mut loads = self.program.diagnostics.iter();
            loads.any(|it| it.code == found.code && it.message == found.message)
        };
        findings.retain(|found| {
            found.code != MISSING_IMPORT
                || is_load(found)
                || !(self.allows(found.code, found.place).0 || allowing.contains(&found.place.file))
        });
    }

    /// Whether a comment allows `code` at `place`, and whether one was meant to.
    fn allows(&mut self, code: &str, place: Place) -> (bool, bool) {
        let offset = place.span.start as usize;
        let comments = self
            .comments
            .get(&place.file)
            .map_or(&[][..], Vec::as_slice);
        let before = &comments[..comments.partition_point(|it| it.reach.start <= offset)];
        // A later comment on the same line may reach less far.
        let line = line_start(
            &self.program.files[place.file].text,
            before.last().map_or(0, |it| it.reach.start),
        );
        let near = before.iter().rev().take_while(|it| it.reach.end >= line);
        let (mut is_allowed, mut is_meant) = (false, false);
        for &(written, span) in near
            .filter(|it| it.reach.contains(&offset))
            .flat_map(|it| &it.codes)
        {
            if written == code || meant_code(written) == Some(code) {
                self.needed.insert(Place { span, ..place });
                (is_allowed, is_meant) = (is_allowed || written == code, true);
            }
        }
        (is_allowed, is_meant)
    }

    /// The comments that are misspelt or have silenced nothing. The checks of `skipped` codes have
    /// not run.
    pub fn unused(&mut self, skipped: &[&str]) -> Vec<Finding> {
        let mut findings = Vec::new();
        for (&file, comments) in &self.comments {
            findings.extend(
                comments
                    .iter()
                    .filter_map(|it| self.faults(file, it, skipped)),
            );
            findings.extend(malformed(file, &self.program.files[file], comments));
        }
        self.remove_allowed(&mut findings);
        findings
    }

    fn faults(
        &self,
        file: FileId,
        comment: &AllowComment<'_>,
        skipped: &[&str],
    ) -> Option<Finding> {
        let graph = &self.program.loads;
        // A term that cannot be read may hold the fault, or the call that leads to it.
        let is_read =
            (graph.node_of.get(&file)).is_some_and(|&it| graph.nodes[it].profile.unread == 0);
        let (mut faults, mut kept, mut is_sure) = (Vec::new(), Vec::new(), true);
        for &(written, span) in &comment.codes {
            let (place, meant) = (Place { file, span }, meant_code(written));
            let is_idle = |code: &str| {
                is_read
                    && code != UNUSED_ALLOW
                    && !skipped.contains(&code)
                    && is_fully_checked(self.program, code)
                    && !self.needed.contains(&place)
            };
            kept.extend(meant.filter(|code| !is_idle(code)));
            is_sure &= meant.is_some() || written.is_empty();
            faults.extend(match meant {
                Some(code) if code == written && !is_idle(code) => None,
                Some(code) if code == written => Some((
                    place,
                    format!("`allow({code})` silences nothing"),
                    "remove it; a comment reaches its own line, and the next if it stands alone"
                        .into(),
                )),
                Some(code) => Some((
                    place,
                    format!("`{written}` is no code"),
                    format!("did you mean `{code}`?"),
                )),
                None if written.is_empty() && comment.codes.len() > 1 => None,
                None => Some((
                    place,
                    if written.is_empty() {
                        "`allow()` names no code".into()
                    } else {
                        format!("`{written}` is no code")
                    },
                    "`sfl explain` lists the codes".to_owned(),
                )),
            });
        }
        let mut faults = faults.into_iter();
        let (place, message, help) = faults.next()?;
        let text = &self.program.files[file].text;
        let mut fix = match kept.join(", ") {
            list if list.is_empty() => {
                // What follows the brackets is the user's own words.
                let after = &text[comment.list.end + 1..comment.span.end as usize];
                is_sure &= after.trim_matches(['*', '/', '.', ' ', '\t']).is_empty();
                Fix::new(
                    "Remove the comment",
                    file,
                    Intent::KeepTerms,
                    removal(text, comment.span),
                )
            }
            list => {
                let title = format!("Write `allow({list})`");
                Fix::new(
                    title,
                    file,
                    Intent::KeepTerms,
                    Edit::new(comment.list.clone(), list),
                )
            }
        };
        fix.is_safe = is_sure;
        let finding = Finding::new(Level::Warning, place, UNUSED_ALLOW, message);
        Some(
            finding
                .related(faults.map(|it| (it.0, it.1)))
                .help(help)
                .fix(fix),
        )
    }
}

/// Takes a comment away, with its line if it is alone there.
fn removal(text: &str, comment: Span) -> Edit {
    let (start, end) = (comment.start as usize, comment.end as usize);
    let line = line_start(text, start)..next_line(text, end);
    let (before, after) = (text[line.start..start].trim_end(), &text[end..line.end]);
    let range = match (before.is_empty(), after.trim().is_empty()) {
        (true, true) => line,
        (false, true) => line.start + before.len()..end,
        (_, false) => start..line.end - after.trim_start().len(),
    };
    Edit::new(range, "")
}

/// The comments that look like one of ours, and are none.
fn malformed(file: FileId, source: &File, allowing: &[AllowComment<'_>]) -> Vec<Finding> {
    let is_attempt = |comment: &&Span| {
        let words = words(&source.text, **comment);
        let Some((_, rest)) = words
            .split_at_checked(3)
            .filter(|it| it.0.eq_ignore_ascii_case("sfl"))
        else {
            return false;
        };
        let request = rest.trim_start_matches([':', '-', ' ', '\t']);
        let (verb, after) = request.split_at(
            request
                .find(|it: char| !it.is_alphabetic())
                .unwrap_or(request.len()),
        );
        let verb = verb.to_lowercase();
        (strsim::osa_distance(&verb, "allow") <= 1 || matches!(verb.as_str(), "ignore" | "disable"))
            && (rest.trim_start().starts_with(':') || after.starts_with('('))
            && allowing
                .binary_search_by_key(&comment.start, |it| it.span.start)
                .is_err()
    };
    let explain = |&span: &Span| {
        Finding::warning(
            Place { file, span },
            UNUSED_ALLOW,
            "this comment silences nothing",
        )
        .help("write it as `% sfl: allow(CODE)`")
    };
    source
        .comments
        .iter()
        .filter(is_attempt)
        .map(explain)
        .collect()
}
