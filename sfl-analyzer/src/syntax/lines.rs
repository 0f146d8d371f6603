//! Offsets to lines and columns.

use super::Span;

/// Characters are counted ahead for blocks of this many bytes, so that long lines cost no more.
const BLOCK: usize = 256;

/// Where the lines of a text start. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub(crate) struct LineIndex {
    starts: Vec<u32>,
    /// How many characters start before each block.
    characters: Vec<u32>,
    len: u32,
}

impl LineIndex {
    pub fn new(text: &str) -> Self {
        let later = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32 + 1);
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += count_characters(block);
            Some(*total)
        });
        Self {
            characters: std::iter::once(0).chain(totals).collect(),
            starts: std::iter::once(0).chain(later).collect(),
            len: text.len() as u32,
        }
    }

    pub fn line(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32
    }

    /// The line and the column, in characters, of an offset in the indexed `text`.
    pub fn position(&self, text: &str, offset: u32) -> (u32, u32) {
        let line = self.line(offset);
        let before = |offset: u32| {
            let offset = offset.min(self.len) as usize;
            let block = offset / BLOCK;
            self.characters[block] + count_characters(&text.as_bytes()[block * BLOCK..offset])
        };
        (
            line,
            before(offset) - before(self.line_span(line).start) + 1,
        )
    }

    /// A line without its line break. One past the last is empty.
    pub fn line_span(&self, line: u32) -> Span {
        let start = self.starts.get((line as usize).saturating_sub(1));
        let next = self.starts.get(line.max(1) as usize);
        Span {
            start: start.map_or(self.len, |&start| start),
            end: next.map_or(self.len, |next| next - 1),
        }
    }
}

fn count_characters(bytes: &[u8]) -> u32 {
    let starts_character = |byte: &&u8| !matches!(**byte, 0x80..0xc0);
    bytes.iter().filter(starts_character).count() as u32
}
