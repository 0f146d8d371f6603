//! Bytes to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memmem};

/// A byte takes at most three in UTF-8, so offsets into the text fit in 32 bits.
const MAX_BYTES: usize = 1 << 30;

/// How much of a file's start tells what kind of file it is.
const SAMPLE_BYTES: usize = 8000;

/// Why a file's bytes are no text. The message follows the file's name and a colon.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum DecodeError {
    #[error("it is a binary file, not text")]
    Binary,
    #[error("it is in UTF-32; save it as UTF-8")]
    Utf32,
    #[error("it starts as UTF-16, but is cut short or damaged")]
    BrokenUtf16,
    #[error("it is past the limit of {} megabytes", MAX_BYTES >> 20)]
    TooLarge,
}

/// The text of a file, without its byte-order mark, and with `\n` for every line break.
#[derive(Debug, Default)]
pub(crate) struct Decoded {
    pub text: String,
    /// Some line was neither UTF-8 nor in a declared encoding, and was taken for Windows-1252.
    pub is_guessed: bool,
}

impl From<String> for Decoded {
    fn from(text: String) -> Self {
        Self {
            text,
            is_guessed: false,
        }
    }
}

pub(crate) fn decode(mut bytes: Vec<u8>) -> Result<Decoded, DecodeError> {
    if bytes.len() > MAX_BYTES {
        return Err(DecodeError::TooLarge);
    }
    if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
        return Err(DecodeError::Utf32);
    }
    let mut decoded = match Encoding::for_bom(&bytes) {
        Some((encoding, mark)) if encoding == UTF_8 => {
            bytes.drain(..mark);
            utf8_or_legacy(bytes)
        }
        Some((encoding, mark)) => {
            utf16(encoding, &bytes[mark..]).ok_or(DecodeError::BrokenUtf16)?
        }
        None => match unmarked_utf16(&bytes) {
            Some(encoding) => utf16(encoding, &bytes).ok_or(DecodeError::Binary)?,
            None => as_declared(bytes),
        },
    };
    if is_binary(decoded.text.as_bytes()) {
        return Err(DecodeError::Binary);
    }
    decoded.text = unify_line_breaks(decoded.text);
    Ok(decoded)
}

fn sample(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(SAMPLE_BYTES)]
}

fn utf16(encoding: &'static Encoding, bytes: &[u8]) -> Option<Decoded> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    Some(text.into_owned().into())
}

/// Prolog is largely ASCII, so in UTF-16 every second byte is often zero, and the others seldom.
pub(super) fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = sample(bytes);
    memchr(0, sample)?;
    let zeros = |side: usize| {
        let pairs = sample.chunks_exact(2);
        pairs.filter(|pair| pair[side] == 0).count()
    };
    let is_high = |side: usize| zeros(side) > sample.len() / 8 + 8 * zeros(1 - side);
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find_map(|(side, encoding)| is_high(side).then_some(encoding))
}

/// Follows each `:- encoding(Name).` from the line after it.
fn as_declared(bytes: Vec<u8>) -> Decoded {
    if bytes.is_ascii() || memmem::find(&bytes, b"encoding(").is_none() {
        return utf8_or_legacy(bytes);
    }
    let mut decoded = Decoded::from(String::with_capacity(bytes.len()));
    let mut latin1 = false;
    for line in bytes.split_inclusive(|&byte| byte == b'\n') {
        if latin1 {
            decoded.text += &encoding_rs::mem::decode_latin1(line);
        } else {
            push_line(&mut decoded, line);
        }
        if let Some(name) = declared_encoding(line) {
            let name = name.to_ascii_lowercase();
            latin1 = matches!(&name[..], b"iso_latin_1" | b"iso-8859-1" | b"octet");
        }
    }
    decoded
}

fn declared_encoding(line: &[u8]) -> Option<&[u8]> {
    let directive = line.trim_ascii_start().strip_prefix(b":-")?;
    let rest = directive.trim_ascii_start().strip_prefix(b"encoding(")?;
    match rest[..memchr(b')', rest)?].trim_ascii() {
        [b'\'', name @ .., b'\''] => Some(name),
        name => Some(name),
    }
}

/// Decides line by line, so that one old comment does not garble the rest of a UTF-8 file.
fn utf8_or_legacy(bytes: Vec<u8>) -> Decoded {
    String::from_utf8(bytes)
        .map(Decoded::from)
        .unwrap_or_else(|error| {
            let mut decoded = Decoded::default();
            for line in error.as_bytes().split_inclusive(|&byte| byte == b'\n') {
                push_line(&mut decoded, line);
            }
            decoded
        })
}

/// Windows-1252 is Latin-1 with letters in place of control codes that no text uses.
fn push_line(decoded: &mut Decoded, line: &[u8]) {
    match std::str::from_utf8(line) {
        Ok(line) => decoded.text += line,
        Err(_) => {
            decoded.text += &WINDOWS_1252.decode_without_bom_handling(line).0;
            decoded.is_guessed = true;
        }
    }
}

fn is_binary(bytes: &[u8]) -> bool {
    let sample = sample(bytes);
    let is_odd = |byte: &&u8| matches!(**byte, 1..=6 | 14..=25 | 28..=31);
    memchr(0, sample).is_some() || sample.iter().filter(is_odd).count() > 2 + sample.len() / 32
}

fn unify_line_breaks(text: String) -> String {
    if memchr(b'\r', text.as_bytes()).is_none() {
        text
    } else if text.contains('\n') {
        text.replace("\r\n", "\n")
    } else {
        text.replace('\r', "\n")
    }
}
