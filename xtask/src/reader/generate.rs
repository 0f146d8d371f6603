//! Clauses of random tokens, most of them near enough to a term that some are one.

use fastrand::Rng;

/// Operators of every kind, and names with several roles.
const PRELUDE: &str = "\
:- op(300, yf, post).
:- op(700, fx, pre).
:- op(500, yfx, both).
:- op(500, yf, both).
:- op(200, xfy, ⊕).
:- op(150, yf, []).
";

const LEAVES: &str = r#"a b X Y _ 0 12 -3 1.5 2e3 0'a 0'\n 0xf 2'10 1_0 2r6 'q' '-' '\x41\'
    "s" `c` [] {} f() ! é É"#;
const PREFIX: &str = r"- + \ \+ dynamic :- $ pre";
const INFIX: &str = r", , ; | - + * ^ ** = : -> :- mod both ⊕ =>";
const POSTFIX: &str = "post both [1] .k";
const BRACKETS: [(&str, &str); 7] = [
    ("(", ")"),
    ("f(", ")"),
    ("-(", ")"),
    ("[", "]"),
    ("{", "}"),
    ("_{k: ", "}"),
    ("t{z: 1, k: ", "}"),
];

/// A text with `count` clauses, each on a line of its own.
pub fn clauses(count: usize) -> String {
    let mut random = Rng::with_seed(1);
    let mut text = PRELUDE.to_owned();
    for _ in 0..count {
        text += "t((";
        term(&mut random, 3, &mut text);
        text += " )).\n";
    }
    text
}

fn term(random: &mut Rng, depth: u8, text: &mut String) {
    match random.u8(..if depth == 0 { 4 } else { 12 }) {
        0..3 => token(random, LEAVES, text),
        3 => {
            let operators = [PREFIX, INFIX, POSTFIX][random.usize(..3)];
            token(random, operators, text);
        }
        4..6 => {
            token(random, PREFIX, text);
            term(random, depth - 1, text);
        }
        6..9 => {
            term(random, depth - 1, text);
            token(random, INFIX, text);
            term(random, depth - 1, text);
        }
        9 => {
            term(random, depth - 1, text);
            token(random, POSTFIX, text);
        }
        _ => {
            let (open, close) = BRACKETS[random.usize(..BRACKETS.len())];
            *text += open;
            term(random, depth - 1, text);
            *text += close;
        }
    }
}

/// One of `tokens`, which now and then touches the next one.
fn token(random: &mut Rng, tokens: &str, text: &mut String) {
    let tokens: Vec<_> = tokens.split_whitespace().collect();
    let token = tokens[random.usize(..tokens.len())];
    // Glued to a name, `0'a` would open a quote that takes in the lines after it.
    if token.contains('\'') {
        text.push(' ');
    }
    *text += token;
    if random.u8(..4) > 0 {
        text.push(' ');
    }
}
