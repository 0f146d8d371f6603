//! What holds of reading any bytes at all. The tests and the fuzzer check it.

use rustc_hash::FxHashMap;

use super::{
    Flags, Kind, LineIndex, Operators, ReadTerm, Reader, Span, Specifier, SyntaxError, Term,
    decode, parse_term,
};

/// The clauses and the comments of `text`, which may declare operators and set flags.
pub(crate) fn read_all(text: &str) -> (Vec<Result<ReadTerm, SyntaxError>>, Vec<Span>) {
    let (mut operators, mut flags) = (Operators::default(), Flags::default());
    let mut reader = Reader::new(text);
    let mut clauses = Vec::new();
    while let Some(read) = reader.next(&operators, flags) {
        if let Ok(clause) = &read
            && clause.term().is(":-", 1)
        {
            follow(clause.term().arg(0), &mut operators, &mut flags);
        }
        clauses.push(read);
    }
    (clauses, reader.into_comments())
}

fn follow(goal: Term<'_>, operators: &mut Operators, flags: &mut Flags) {
    let args: Vec<_> = goal.args().map(Term::kind).collect();
    match args[..] {
        [Kind::Number(priority), Kind::Atom(kind), Kind::Atom(name)] if goal.is("op", 3) => {
            if let (Ok(priority), Some(specifier)) = (priority.parse(), Specifier::parse(&kind)) {
                operators.declare(priority, specifier, name);
            }
        }
        [Kind::Atom(name), Kind::Atom(value)] if goal.is("set_prolog_flag", 2) => {
            flags.set(&name, &value);
        }
        _ => {}
    }
}

/// The nodes of `term` and their arities in prefix order, with the variables numbered as they
/// come. Two terms are variants just if these are equal.
pub(crate) fn shape(term: Term<'_>) -> Vec<(Kind, usize)> {
    let mut numbers = FxHashMap::default();
    let node = |term: Term<'_>| match term.kind() {
        Kind::Var(old) => {
            let next = numbers.len() as u32;
            (Kind::Var(*numbers.entry(old).or_insert(next)), 0)
        }
        kind => (kind, term.arity()),
    };
    term.subterms().map(node).collect()
}

/// Panics unless every span lies in order in the text, and every clause reads back as printed.
pub(crate) fn check(bytes: &[u8]) {
    let Ok(text) = decode(bytes.to_vec()).map(|it| it.text) else {
        return;
    };
    let lines = LineIndex::new(&text);
    let source = |span: Span| text.get(span.range()).expect("a span lies in the text");
    let (clauses, comments) = read_all(&text);
    let mut reached = 0;
    for read in &clauses {
        let span = match read {
            Ok(clause) => clause.span,
            Err(error) => error.span,
        };
        assert!(reached <= span.start, "{read:?} is out of order");
        let before = source(Span::new(0, span.start as usize));
        let line = before.rsplit('\n').next().unwrap_or_default();
        let position = (before.split('\n').count(), line.chars().count() + 1);
        let (line, column) = lines.position(&text, span.start);
        assert_eq!((line as usize, column as usize), position);
        match read {
            Ok(clause) => {
                assert!(source(span).ends_with('.'));
                for inner in clause.term().subterms().map(Term::span) {
                    assert!(span.start <= inner.start && inner.end <= span.end);
                    assert!(!source(inner).is_empty());
                }
                check_printing(clause.term());
                reached = span.end;
            }
            Err(error) => {
                assert!(!error.message.contains('\n'), "{}", source(span));
                reached = span.start;
            }
        }
    }
    assert!(comments.windows(2).all(|two| two[0].end <= two[1].start));
    for comment in comments {
        assert!(source(comment).starts_with(['%', '/', '#']));
    }
    if let Ok(goal) = parse_term(&text, &Operators::default(), Flags::iso()) {
        check_printing(goal.term());
    }
}

fn check_printing(term: Term<'_>) {
    let printed = term.to_string();
    match parse_term(&printed, &Operators::default(), Flags::default()) {
        Ok(again) => assert_eq!(shape(again.term()), shape(term), "{printed}"),
        Err(error) => assert!(error.past_limit, "{printed}: {error}"),
    }
}
