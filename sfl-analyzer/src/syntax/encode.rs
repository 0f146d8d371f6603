//! Edits of a decoded text, made in the bytes that it came from.

use encoding_rs::{Encoding, UTF_8, UTF_16BE};

use super::decode::{decode, unmarked_utf16};
use super::edits::{Edit, apply};

/// `bytes` with `edits` of their text made, and every other byte as it was. `None` if the result
/// would not be read as the edited text.
pub(crate) fn edit_bytes(bytes: &[u8], edits: &[Edit]) -> Option<Vec<u8>> {
    let text = decode(bytes.to_vec()).ok()?.text;
    let (encoding, mark) =
        Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_utf16(bytes).unwrap_or(UTF_8), 0));
    let encode = |text: &str| match encoding {
        _ if encoding == UTF_8 => text.as_bytes().to_vec(),
        _ if encoding == UTF_16BE => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        _ => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    };
    let line_ends = ["\r\n", "\n", "\r"].map(|end| (end, encode(end)));
    // Where each byte of the text, and its end, lie in the file.
    let (mut offsets, mut at, mut line_end) = (Vec::new(), mark, None);
    for character in text.chars() {
        offsets.extend(std::iter::repeat_n(at, character.len_utf8()));
        let rest = bytes.get(at..)?;
        at += if character == '\n' {
            let (end, written) = line_ends.iter().find(|it| rest.starts_with(&it.1))?;
            line_end.get_or_insert(*end);
            written.len()
        } else {
            // What is not in the file's encoding is a byte of a legacy one.
            let written = encode(character.encode_utf8(&mut [0; 4]));
            if rest.starts_with(&written) {
                written.len()
            } else {
                1
            }
        };
    }
    offsets.push(at);

    let (meant, _) = apply(&text, edits)?;
    let (mut changed, mut done) = (Vec::new(), 0);
    for edit in edits {
        changed.extend(bytes.get(done..*offsets.get(edit.span.start as usize)?)?);
        changed.extend(encode(&edit.text.replace('\n', line_end.unwrap_or("\n"))));
        done = *offsets.get(edit.span.end as usize)?;
    }
    changed.extend(bytes.get(done..)?);
    (decode(changed.clone()).ok()?.text == meant).then_some(changed)
}
