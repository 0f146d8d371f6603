//! Goals that a built-in finds in a format string's arguments or in a list of options.
//!
//! A signature or a model cannot tell these from data, and calling every argument would make each
//! `format/2` an unknown goal. They are found in the source instead.

use crate::syntax::{Kind, Term};

/// The goals that `goal` may call beside what its signature or model says, each with the number of
/// arguments that it lacks. What they bind is undone. Where the format string or the options
/// are not written out in `goal`, none is found.
pub(crate) fn side_goals<'a>(goal: Term<'a>) -> Vec<(Term<'a>, usize)> {
    let Some((name, arity)) = goal.functor() else {
        return Vec::new();
    };
    match (name.as_str(), arity) {
        ("format", 2) => formatted_goals(goal.arg(0), goal.arg(1)),
        ("format" | "debug" | "ansi_format" | "sformat", 3) => {
            formatted_goals(goal.arg(1), goal.arg(2))
        }
        ("write_term", 2 | 3) | ("portray_clause", 3) => {
            option_goals(goal.arg(arity - 1), "portray_goal", 2)
        }
        ("thread_create", 3) => option_goals(goal.arg(2), "at_exit", 0),
        _ => Vec::new(),
    }
}

fn formatted_goals<'a>(format: Term<'a>, arguments: Term<'a>) -> Vec<(Term<'a>, usize)> {
    let (Kind::Atom(text) | Kind::Text(text)) = format.kind() else {
        return Vec::new();
    };
    if !text.contains('@') {
        return Vec::new();
    }
    let (mut written, mut rest) = elements(arguments);
    if written.is_empty() && !matches!(rest.kind(), Kind::Var(_)) {
        // A single argument needs no list.
        written.push(arguments);
        rest = arguments;
    }
    let is_open = matches!(rest.kind(), Kind::Var(_));
    goal_positions(&text)
        .into_iter()
        // A goal somewhere in an unwritten tail is as unknown as that variable is.
        .filter_map(|at| written.get(at).copied().or(is_open.then_some(rest)))
        .map(|goal| (goal, 0))
        .collect()
}

/// Which arguments `~@` takes.
fn goal_positions(format: &str) -> Vec<usize> {
    let mut positions = Vec::new();
    let mut taken = 0;
    let mut chars = format.chars();
    while chars.any(|char| char == '~') {
        while let Some(char) = chars.next() {
            match char {
                '0'..='9' | ':' => continue,
                '`' => {
                    chars.next();
                    continue;
                }
                '*' => {
                    taken += 1;
                    continue;
                }
                '~' | 'n' | 'N' | 't' | '|' | '+' => {}
                'W' => taken += 2,
                '@' => {
                    positions.push(taken);
                    taken += 1;
                }
                _ => taken += 1,
            }
            break;
        }
    }
    positions
}

fn option_goals<'a>(options: Term<'a>, name: &str, lacks: usize) -> Vec<(Term<'a>, usize)> {
    let (options, _) = elements(options);
    options
        .into_iter()
        .filter(|option| option.is(name, 1) || option.is("=", 2) && option.arg(0).is(name, 0))
        .map(|option| (option.arg(option.arity() - 1), lacks))
        .collect()
}

/// The elements that are written out, and what follows them.
fn elements(mut list: Term<'_>) -> (Vec<Term<'_>>, Term<'_>) {
    let mut elements = Vec::new();
    while list.is("[|]", 2) {
        elements.push(list.arg(0));
        list = list.arg(1);
    }
    (elements, list)
}
