//! Parsing, printing and drawing.

use pos_bdd::{Error, ParseErrorKind, Pos};

fn names() -> Vec<String> {
    Vec::from(["a", "b", "c", "d"].map(String::from))
}

fn parse(text: &str) -> Pos {
    Pos::parse(text, &mut names()).unwrap()
}

fn joined(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    Vec::from_iter((0..count).map(part)).join(separator)
}

#[test]
fn each_connective_has_its_meaning() {
    let (a, b) = (Pos::var(0), Pos::var(1));
    for (texts, formula) in [
        (["a&b", "a ∧ b"], a.and(&b)),
        (["a|b", "a ∨ b"], a.or(&b)),
        (["a->b", "a → b"], a.implies(&b)),
        (["a<->b", "\ta\n↔ b "], a.equiv(&b)),
        (["true", "((true))"], Ok(Pos::default())),
    ] {
        assert_eq!(
            texts.map(|text| Ok(parse(text))),
            [formula.clone(), formula]
        );
    }
}

#[test]
fn connectives_bind_in_the_usual_order() {
    for (text, meant, not_meant) in [
        ("a | b & c", "a | (b & c)", "(a | b) & c"),
        ("a & b | c", "(a & b) | c", "a & (b | c)"),
        ("a | b -> c", "(a | b) -> c", "a | (b -> c)"),
        ("a -> b -> c", "a -> (b -> c)", "(a -> b) -> c"),
        ("a -> b <-> c", "(a -> b) <-> c", "a -> (b <-> c)"),
        ("a <-> b -> c", "a <-> (b -> c)", "(a <-> b) -> c"),
    ] {
        assert_eq!(parse(text), parse(meant), "{text}");
        assert_ne!(parse(text), parse(not_meant), "{text}");
    }
}

#[test]
fn new_names_are_appended() {
    let mut names = names();
    let formula = Pos::parse("_x1 & b & Größe & _x1 & true_", &mut names).unwrap();
    assert_eq!(names[4..], ["_x1", "Größe", "true_"]);
    assert_eq!(formula, Pos::all([1, 4, 5, 6]));
}

#[test]
fn an_error_has_its_place() {
    use ParseErrorKind::*;
    for (text, kind, span, column) in [
        ("", ExpectedFormula, 0..0, 1),
        ("x & ", ExpectedFormula, 4..4, 5),
        ("x && y", ExpectedFormula, 3..4, 4),
        ("()", ExpectedFormula, 1..2, 2),
        ("1", ExpectedFormula, 0..1, 1),
        ("x yy", ExpectedConnective, 2..4, 3),
        ("x <- y", ExpectedConnective, 2..3, 3),
        ("é ∧ y ⊕ z", ExpectedConnective, 9..12, 7),
        ("x | ~y", NotPositive, 4..5, 5),
        ("x -> false", NotPositive, 5..10, 6),
        ("x & (y | (z)", UnclosedBracket, 4..5, 5),
        ("(x) | y)", UnmatchedBracket, 7..8, 8),
    ] {
        let mut names = Vec::new();
        let error = Pos::parse(text, &mut names).unwrap_err();
        let found = (error.kind(), error.span(), error.column());
        assert_eq!(found, (kind, span, column), "{text}");
        assert!(names.is_empty());
    }
    let error = Pos::parse("(x", &mut Vec::new()).unwrap_err();
    assert_eq!(error.to_string(), "unclosed `(` at column 1");
}

#[test]
fn deep_and_long_texts_are_read() {
    let depth = 100_000;
    let brackets = format!("{}a{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(parse(&brackets), Pos::var(0));
    assert_eq!(parse(&("a -> ".repeat(depth) + "b")), parse("a -> b"));
    let conjunction = parse(&joined(10_000, "&", |i| format!("x{i}")));
    assert_eq!(conjunction, Pos::all(4..10_004));
}

#[test]
fn a_formula_that_would_blow_up_is_refused() {
    // With every x before every y, the diagram doubles for each pair.
    let mut names = Vec::from_iter((0..40).map(|i| format!("x{i}")));
    let exponential = joined(40, " & ", |i| format!("(x{i} <-> y{i})"));
    let quadratic = joined(30_000, " & ", |i| format!("x{i}"));
    for text in [exponential, quadratic] {
        let error = Pos::parse(&text, &mut names).unwrap_err();
        assert_eq!(error.kind(), ParseErrorKind::Limit(Error::TooComplex));
        assert_eq!(&text[error.span()], "&");
    }
}

#[test]
fn formulas_are_printed_as_one_would_write_them() {
    let names = names();
    for (text, printed) in [
        ("a -> a", "true"),
        ("b & a", "a & b"),
        ("b | a", "a | b"),
        ("a -> b -> c | d", "a & b -> c | d"),
        ("a & b <-> c", "c <-> a & b"),
        ("(b -> a) & (a -> b)", "a <-> b"),
        ("(b -> c) & d", "d & (b -> c)"),
        ("(c | d) & (a <-> b)", "(a <-> b) & (c | d)"),
        ("(b -> c) & (a -> c) & (a -> b)", "(a -> b) & (b -> c)"),
        ("a <-> b & c & d", "a <-> b & c & d"),
    ] {
        let formula = parse(text);
        assert_eq!(formula.to_text(|v| &names[v]).unwrap(), printed);
        assert_eq!(format!("{:#}", formula.display(|v| &names[v])), printed);
    }
    let formula = parse("(a | b) & (b -> c) & (c <-> d)");
    assert_eq!(formula.to_string(), "(x0 ∨ x1) ∧ (x1 → x2) ∧ (x2 ↔ x3)");
    assert_eq!(format!("{:?}", Pos::var(7)), "Pos(x7)");
    assert_eq!(format!("{:>4}", Pos::var(7)), "  x7");
}

#[test]
fn a_formula_with_too_many_conjuncts_is_cut_short() {
    let parity = parse(&joined(60, " <-> ", |i| format!("x{i}")));
    assert_eq!(parity.to_text(|v| v), Err(Error::TooComplex));
    assert!(parity.to_string().ends_with(") ∧ ..."));
}

#[test]
fn the_picture_is_the_decision_diagram() {
    let names = ["say \"a\"", "b\\", "c", "d"];
    let expected = r#"digraph {
  n1 [label="true", shape=box];
  n2 [label="c"];
  n2 -> n1;
  n3 [label="b\\"];
  n3 -> n1;
  n3 -> n2 [style=dashed];
  g3 [label="d"];
  g3 -> n3;
  g0 [label="say \"a\""];
  g0 -> g3;
}
"#;
    assert_eq!(parse("a & (b | c) & d").to_dot(|v| names[v]), expected);
}
