//! The text of an open file, and the protocol's positions: lines, and UTF-16 units within them.

use std::sync::Arc;

use lsp_types::{Position, TextDocumentContentChangeEvent, Uri};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A file as the editor has it.
#[derive(Clone, Debug)]
pub(super) struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Arc<str>,
}

impl Document {
    pub fn apply(&mut self, changes: Vec<TextDocumentContentChangeEvent>) {
        let mut text = self.text.to_string();
        for change in changes {
            let Some(range) = change.range else {
                text = change.text;
                continue;
            };
            let lines = LineTable::of_editor(&text);
            let [start, end] = [range.start, range.end].map(|at| lines.offset(&text, at));
            text.replace_range(start.min(end)..start.max(end), &change.text);
        }
        self.text = text.into();
    }

    pub fn has_byte_order_mark(&self) -> bool {
        self.text.starts_with(BYTE_ORDER_MARK)
    }

    /// The text as the loader has it, with the offset of `position` in that.
    pub fn decoded_at(&self, position: Position) -> (String, usize) {
        let text = self
            .text
            .strip_prefix(BYTE_ORDER_MARK)
            .unwrap_or(&self.text);
        let text = if text.contains('\n') {
            text.replace("\r\n", "\n")
        } else {
            text.replace('\r', "\n")
        };
        let offset =
            LineTable::of_decoded(&text, self.has_byte_order_mark()).offset(&text, position);
        (text, offset)
    }
}

/// Where the lines of a text start. Each of `\n`, `\r\n` and `\r` ends one.
#[derive(Debug)]
pub(super) struct LineTable {
    starts: Vec<usize>,
    /// The units that the editor has before the start of the text.
    lead: u32,
}

impl LineTable {
    fn of_editor(text: &str) -> Self {
        Self::new(text, 0, |at| !text[at..].starts_with("\r\n"))
    }

    /// The loader has dropped the mark and the `\r` of each `\r\n`, so any other is a line's end.
    pub fn of_decoded(text: &str, had_byte_order_mark: bool) -> Self {
        Self::new(text, had_byte_order_mark.into(), |_| true)
    }

    fn new(text: &str, lead: u32, ends_line: impl Fn(usize) -> bool) -> Self {
        let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).filter(|&at| ends_line(at));
        let starts = std::iter::once(0).chain(ends.map(|at| at + 1)).collect();
        Self { starts, lead }
    }

    fn lead(&self, line: usize) -> u32 {
        if line == 0 { self.lead } else { 0 }
    }

    pub fn position(&self, text: &str, offset: usize) -> Position {
        let mut offset = offset.min(text.len());
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        let units = match &text[self.starts[line]..offset] {
            before if before.is_ascii() => before.len(),
            before => before.encode_utf16().count(),
        };
        Position::new(line as u32, units as u32 + self.lead(line))
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, text: &str, position: Position) -> usize {
        let Some(&start) = self.starts.get(position.line as usize) else {
            return text.len();
        };
        let mut units = self.lead(position.line as usize);
        let found = text[start..].char_indices().find(|&(_, letter)| {
            units += letter.len_utf16() as u32;
            units > position.character || matches!(letter, '\n' | '\r')
        });
        found.map_or(text.len(), |(at, _)| start + at)
    }
}

/// The offset in `old` of what stands at `offset` in `new`, unless that lies among the changes.
pub(super) fn offset_before_edits(old: &str, new: &str, offset: usize) -> Option<usize> {
    if old == new {
        return Some(offset);
    }
    let is_same = |(a, b): &(u8, u8)| a == b;
    let prefix = old.bytes().zip(new.bytes()).take_while(is_same).count();
    let backwards = old.bytes().rev().zip(new.bytes().rev());
    let from_end = new.len() - offset;
    if offset < prefix {
        Some(offset)
    } else {
        (from_end <= backwards.take_while(is_same).count()).then(|| old.len() - from_end)
    }
}

/// Whether `letter` may stand within a name or a variable.
pub(super) fn is_word_char(letter: char) -> bool {
    unicode_ident::is_xid_continue(letter)
}

/// The offset at which the line of `offset` starts.
pub(super) fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind(['\n', '\r']).map_or(0, |at| at + 1)
}
