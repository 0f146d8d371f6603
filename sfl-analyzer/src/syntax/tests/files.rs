//! Whole texts, each beside a snapshot of what is read from it.

use std::fmt::Write;

use crate::syntax::invariants::{check, read_all};
use crate::syntax::{LineIndex, Span};

/// A line for each clause, error and comment, with its place.
fn listing(text: &str) -> String {
    check(text.as_bytes());
    let (clauses, comments) = read_all(text);
    let source = |span: Span| &text[span.range()];
    let clauses = clauses.into_iter().map(|read| match read {
        Ok(clause) => (clause.span, clause.term().to_string()),
        Err(error) => (
            error.span,
            format!("ERROR at {:?}: {error}", source(error.span)),
        ),
    });
    let comments = comments
        .into_iter()
        .map(|span| (span, format!("{:?}", source(span))));
    let mut rows: Vec<_> = clauses.chain(comments).collect();
    rows.sort();
    let lines = LineIndex::new(text);
    let mut listing = String::new();
    for (span, row) in rows {
        let (line, column) = lines.position(text, span.start);
        writeln!(listing, "{line}:{column} {row}").unwrap();
    }
    listing
}

#[test]
fn script() {
    insta::assert_snapshot!(listing(include_str!("script.pl")));
}

#[test]
fn mistakes() {
    insta::assert_snapshot!(listing(include_str!("mistakes.pl")));
}

#[test]
fn texts_that_end_too_soon() {
    let texts = [
        "a. b", "a. b(", "a. 'b", "a. /* b", "a. 0'", "a. '\\", "a. {|b||",
    ];
    insta::assert_snapshot!(
        texts
            .map(|text| format!("{text}\n{}", listing(text)))
            .join("\n")
    );
}

#[test]
fn spans_cover_parentheses_inside_a_term_only() {
    let text = "p((a + b) * -1, [x, y|T], - (z)).";
    let clause = read_all(text).0.remove(0).unwrap();
    let spans = clause
        .term()
        .subterms()
        .map(|term| &text[term.span().range()]);
    assert_eq!(
        spans.skip(1).collect::<Vec<_>>().join("  "),
        "(a + b) * -1  a + b  a  b  -1  [x, y|T]  x  y|T]  y  T  - (z)  z"
    );
}
