//! Large and hostile texts. They run on a test thread's small stack, and would not end if they
//! took quadratic time.

use crate::syntax::invariants::{check, read_all};

const LARGE: usize = 200_000;

#[test]
fn long_lists_and_operator_chains_are_read_and_printed() {
    for (text, nodes) in [
        (format!("[{}a]", "a, ".repeat(LARGE)), 2 * LARGE + 3),
        (format!("{}a", "a, ".repeat(LARGE)), 2 * LARGE + 1),
        (format!("{}a", "a+".repeat(LARGE)), 2 * LARGE + 1),
        (format!("{}a", r"\+ ".repeat(LARGE)), LARGE + 1),
    ] {
        let clause = read_all(&format!("{text}.")).0.remove(0).unwrap();
        assert_eq!(clause.term().subterms().count(), nodes);
        assert!(clause.term().to_string() == text);
    }
}

#[test]
fn a_clause_may_have_very_many_variables() {
    let variables: String = (0..LARGE).map(|number| format!("V{number},")).collect();
    let clause = read_all(&format!("[{variables}V7].")).0.remove(0).unwrap();
    assert_eq!(clause.tree.var_names().len(), LARGE);
}

#[test]
fn nesting_has_a_limit_that_costs_one_clause() {
    for (open, close) in [("f(", ")"), ("(", ")"), ("[", "]"), ("{", "}")] {
        let nested = |depth| format!("{}a{}.\n", open.repeat(depth), close.repeat(depth));
        let (clauses, _) = read_all(&(nested(10_001) + &nested(10_000)));
        let [Err(error), Ok(_)] = &clauses[..] else {
            panic!("{open} is read wrongly");
        };
        assert!(error.past_limit && error.message.contains("10000 levels"));
    }
}

#[test]
fn only_numbers_that_need_converting_have_a_limit() {
    let digits = "7".repeat(10_001);
    let (clauses, _) = read_all(&format!("{digits}. 0x{digits}. 1r{digits}."));
    let refused = clauses
        .iter()
        .map(|read| read.as_ref().is_err_and(|error| error.past_limit));
    assert_eq!(refused.collect::<Vec<_>>(), [false, true, true]);
}

#[test]
fn recovery_takes_linear_time() {
    for piece in [
        r"\' . ",
        r"a \' ",
        "/* /* */ a b. ",
        "{|a|| . ",
        r"- = \' . ",
        "a\n",
    ] {
        let (clauses, _) = read_all(&piece.repeat(LARGE / 20));
        assert!(clauses.iter().any(Result::is_err), "{piece}");
    }
}

#[test]
fn random_texts_keep_the_invariants() {
    let pieces: Vec<_> =
        r#"a f( X _ 1 0 0' 0x 1.5 e r - + * = \+ :- $ dynamic mod ; ! . , , | || ( )
        ) [ ] [] { } {} {| |} ' " ` \ \x 'b' "c" % /* */ é É → : k: #= pred"#
            .split_whitespace()
            .chain([" ", " ", " ", "\n", ". ", ".\n", "\x01"])
            .chain([
                ":-op(200,yf,[]).\n",
                ":-op(200,xf,-).\n",
                ":-op(9,fy,{}).\n",
            ])
            .collect();
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..10_000 {
        let length = random.usize(1..12);
        let text: String = (0..length)
            .map(|_| pieces[random.usize(..pieces.len())])
            .collect();
        check(format!("{text} .").as_bytes());
    }
}
