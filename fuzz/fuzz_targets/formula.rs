//! The parser behind `sfl unify --pos`: an error has its place in the text, and a formula is
//! positive and survives printing.
#![no_main]

use pos_bdd::{ParseErrorKind, Pos};

/// Printing a formula of more variables can take so long that few inputs would be tried.
const PRINTED_VARIABLES: usize = 16;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut names = Vec::new();
    let formula = match Pos::parse(text, &mut names) {
        Ok(formula) => formula,
        Err(error) => {
            assert!(text.get(error.span()).is_some() && names.is_empty());
            return;
        }
    };
    assert!(formula.admits([]));
    if formula.open_len() <= PRINTED_VARIABLES
        && let Ok(printed) = formula.to_text(|v| &names[v])
    {
        match Pos::parse(&printed, &mut names) {
            Ok(again) => assert_eq!(again, formula),
            Err(error) => assert!(matches!(error.kind(), ParseErrorKind::Limit(_))),
        }
    }
});
