use crate::syntax::LineIndex;
use crate::syntax::decode::DecodeError;

fn decode(bytes: Vec<u8>) -> Result<String, DecodeError> {
    crate::syntax::decode(bytes).map(|decoded| decoded.text)
}

const TEXT: &str = "% café\np('ü').\n";
const LATIN_1: &[u8] = b"% caf\xe9\np('\xfc').\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn every_encoding_and_line_break_gives_the_same_text() {
    let marked = format!("\u{feff}{TEXT}");
    for bytes in [
        TEXT.into(),
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TEXT, u16::to_le_bytes),
        utf16(TEXT, u16::to_be_bytes),
        LATIN_1.into(),
        b"% caf\xe9\np('\xc3\xbc').\n".into(),
        TEXT.replace('\n', "\r\n").into(),
        TEXT.replace('\n', "\r").into(),
    ] {
        assert_eq!(decode(bytes).as_deref(), Ok(TEXT));
    }
    assert_eq!(decode(b"'\x80'".into()).as_deref(), Ok("'€'"));
    assert_eq!(decode(Vec::new()).as_deref(), Ok(""));
}

#[test]
fn a_declared_encoding_holds_from_the_next_line() {
    let text = "é.\n:- encoding(iso_latin_1).\né.\n:- encoding('UTF-8').\né.\n";
    let expected = text.replacen("1).\né", "1).\nÃ©", 1);
    assert_eq!(decode(text.into()), Ok(expected));
    assert_eq!(decode(format!("\u{feff}{text}").into()).unwrap(), text);
    let mislabelled = decode([b":- encoding(utf8).\n", LATIN_1].concat());
    assert!(mislabelled.unwrap().ends_with(TEXT));
}

#[test]
fn what_is_no_text_is_refused() {
    for (bytes, error) in [
        (&b"\x7fELF\x02\x01\x01\0\0\0\0\0"[..], DecodeError::Binary),
        (b"\x01\x02\x03\x04\x05", DecodeError::Binary),
        (b"\0\0\0\0", DecodeError::Binary),
        (b"\xff\xfea\0b", DecodeError::BrokenUtf16),
        (b"\xff\xfe\0\0a\0\0\0", DecodeError::Utf32),
    ] {
        assert_eq!(decode(bytes.into()), Err(error));
    }
}

#[test]
fn columns_count_characters() {
    let text = format!("a\n{}x\n", "é".repeat(1000));
    let lines = LineIndex::new(&text);
    assert_eq!(lines.position(&text, 0), (1, 1));
    assert_eq!(lines.position(&text, 1), (1, 2));
    assert_eq!(lines.position(&text, 2002), (2, 1001));
    assert_eq!(lines.position(&text, u32::MAX), (3, 1));
    assert_eq!(lines.line_span(1).range(), 0..1);
    assert_eq!(lines.line_span(2).range(), 2..2003);
    assert!(lines.line_span(9).range().is_empty());
}
