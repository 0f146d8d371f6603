//! The terms that a reader printed, in the format of `sfl_analyzer::internals::transcribe`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

pub type Transcripts = BTreeMap<PathBuf, Vec<Entry>>;

/// A term or a syntax error.
#[derive(PartialEq, Eq)]
pub struct Entry {
    pub line: usize,
    pub nodes: String,
}

impl Entry {
    pub fn is_error(&self) -> bool {
        self.nodes.starts_with('!')
    }
}

pub fn parse(output: &str) -> Result<Transcripts> {
    let mut transcripts = Transcripts::new();
    let mut entries = None;
    for row in output.lines() {
        let malformed = || format!("a transcript has the line `{row}`");
        match row.split_once('\t').with_context(malformed)? {
            ("file", name) => entries = Some(transcripts.entry(name.into()).or_default()),
            (line, nodes) => entries.as_mut().with_context(malformed)?.push(Entry {
                line: line.parse().with_context(malformed)?,
                nodes: (nodes.split_whitespace().map(by_value).collect::<Vec<_>>()).join(" "),
            }),
        }
    }
    Ok(transcripts)
}

/// The two readers write the same float in different ways.
fn by_value(node: &str) -> String {
    let float = node.strip_prefix('n').filter(|number| number.contains('.'));
    match float.map(str::parse::<f64>) {
        Some(Ok(value)) => format!("n{value:?}"),
        _ => node.to_owned(),
    }
}

/// Shows two entries from a little before their first differing node.
pub fn difference(file: &Path, theirs: Option<&Entry>, ours: Option<&Entry>) -> String {
    let line = theirs.or(ours).map_or(0, |entry| entry.line);
    let [theirs, ours] = [theirs, ours].map(|entry| entry.map_or("nothing", |it| &it.nodes));
    let pairs = theirs.split(' ').zip(ours.split(' '));
    let same = pairs.take_while(|(theirs, ours)| theirs == ours).count();
    let [theirs, ours] = [theirs, ours].map(|nodes| {
        let shown = nodes.split(' ').skip(same.saturating_sub(4)).take(16);
        shown.collect::<Vec<_>>().join(" ")
    });
    format!(
        "{}:{line}\n  swipl: {theirs}\n  sfl:   {ours}",
        file.display()
    )
}
