//! What the project's own validation and fuzzing need. It is no part of the stable API.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::sync::Mutex;

use crate::syntax::{Kind, LineIndex, SyntaxError, Term, invariants};

/// Reads `bytes` as a file, and panics if the reader breaks one of its invariants.
pub fn check_reader(bytes: &[u8]) {
    invariants::check(bytes);
}

/// The last transcript of each file, once [`transcribe`] has started to collect them.
static TRANSCRIPTS: Mutex<Option<BTreeMap<String, String>>> = Mutex::new(None);

/// The terms of each file that is read during `load`, before any expansion, by the file's name.
///
/// A term is a line: its line number, a tab, and its nodes in prefix order. A node is `v` and a
/// variable's number, or `a`, `n`, `s` or `cARITY:` and the text of an atom, a number, a string or
/// a compound term. An error has `!` and its message instead.
pub fn transcribe(load: impl FnOnce()) -> BTreeMap<String, String> {
    *TRANSCRIPTS.lock().unwrap() = Some(BTreeMap::new());
    load();
    TRANSCRIPTS.lock().unwrap().take().unwrap_or_default()
}

/// Takes down the terms of one file.
pub(crate) struct Transcript<'a> {
    text: &'a str,
    lines: LineIndex,
    written: String,
}

impl<'a> Transcript<'a> {
    pub fn start(text: &'a str) -> Option<Self> {
        TRANSCRIPTS.lock().unwrap().is_some().then(|| Self {
            text,
            lines: LineIndex::new(text),
            written: String::new(),
        })
    }

    pub fn add(&mut self, read: Result<Term<'_>, &SyntaxError>) {
        let (span, nodes) = match read {
            Ok(term) => (term.span(), self.nodes(term)),
            Err(error) => (error.span, format!("!{error}")),
        };
        let line = self.lines.line(span.start);
        writeln!(self.written, "{line}\t{}", nodes.trim_end()).unwrap();
    }

    pub fn finish(self, file: &str) {
        if let Some(transcripts) = &mut *TRANSCRIPTS.lock().unwrap() {
            transcripts.insert(file.to_owned(), self.written);
        }
    }

    fn nodes(&self, term: Term<'_>) -> String {
        let in_back_quotes = |term: Term<'_>| self.text[term.span().range()].starts_with('`');
        let nodes = invariants::shape(term).into_iter().zip(term.subterms());
        let node = |((kind, arity), term)| match kind {
            Kind::Var(number) => format!("v{number} "),
            Kind::Atom(name) => format!("a{} ", escaped(&name)),
            Kind::Number(number) => format!("n{number} "),
            Kind::Text(text) if in_back_quotes(term) => {
                let cells = text.chars().map(|c| format!("c2:[|] n{} ", u32::from(c)));
                cells.collect::<String>() + "a[] "
            }
            Kind::Text(text) => format!("s{} ", escaped(&text)),
            Kind::Compound(name) => format!("c{arity}:{} ", escaped(&name)),
        };
        nodes.map(node).collect()
    }
}

/// `text` in visible ASCII, with `\CODE;` for every other character and for `\`.
fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '!'..='[' | ']'..='~' => c.to_string(),
        _ => format!("\\{};", u32::from(c)),
    };
    text.chars().map(escape).collect()
}
