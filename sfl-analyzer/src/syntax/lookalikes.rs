//! Text that only looks like Prolog: a word processor's quotes, and letters of another code page.

use super::lexer::{Lexer, Token};
use super::{Span, SyntaxError};

/// Each curly quote, with the straight one that it stands for.
const CURLY_QUOTES: [(char, char); 6] = [
    ('‘', '\''),
    ('’', '\''),
    ('‚', '\''),
    ('“', '"'),
    ('”', '"'),
    ('„', '"'),
];

/// Western words seldom have so many letters beyond ASCII in a row.
const GARBLED_RUN: usize = 3;

/// The cause of `error`, if that is a curly quote. `tokens` are those of its clause.
pub(super) fn curly_quote(text: &str, tokens: &[Token], error: &SyntaxError) -> Option<String> {
    let at = error.span.start as usize;
    let line = text[at..].lines().next().unwrap_or_default();
    let unclosed = line.chars().next().filter(|&first| is_quote(first));
    let closer = (line.chars().filter_map(as_curly)).find(|&(_, meant)| Some(meant) == unclosed);
    // A quote that is a whole token has its partner, and is not at fault.
    let closer = closer.filter(|_| tokens.iter().all(|token| token.span != error.span));
    let before = tokens
        .iter()
        .filter(|token| token.span.start <= error.span.start);
    let mut unquoted = before.filter_map(|token| unquoted(text, token));
    (closer.map(complaint)).or_else(|| unquoted.find_map(curly_quote_in))
}

/// What to say of the first curly quote in `text`.
pub(crate) fn curly_quote_in(text: &str) -> Option<String> {
    text.chars().find_map(as_curly).map(complaint)
}

fn complaint((curly, straight): (char, char)) -> String {
    format!("the curly `{curly}` does not quote; write `{straight}`")
}

/// The first name that is likelier to be in another script than in Windows-1252, as which `text` was read.
pub(crate) fn garbled_name(text: &str) -> Option<Span> {
    let tokens = Lexer::new(text).tokens_before(text.len());
    let is_garbled = |name: &str| {
        let mut runs = name.split(|c: char| c.is_ascii());
        runs.any(|run| run.chars().count() >= GARBLED_RUN)
    };
    let found = tokens
        .iter()
        .find(|token| unquoted(text, token).is_some_and(is_garbled));
    found.map(|token| token.span)
}

fn as_curly(c: char) -> Option<(char, char)> {
    CURLY_QUOTES.into_iter().find(|&(curly, _)| curly == c)
}

fn is_quote(c: char) -> bool {
    matches!(c, '\'' | '"' | '`')
}

/// The text of a token in which no character is quoted.
fn unquoted<'a>(text: &'a str, token: &Token) -> Option<&'a str> {
    let source = &text[token.span.range()];
    (!source.contains(is_quote) && !source.starts_with("{|")).then_some(source)
}
