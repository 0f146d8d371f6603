//! Patterns, names and counts in plain words.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::fmt::{Display, Write};

use rustc_hash::FxHashMap;

use super::{Assumption, Pattern, Predicate};
use crate::analysis::Type;
use crate::syntax::quote_atom;

/// More sets of sharing terms than this are named as one.
const MAX_SETS: usize = 4;
const EXCERPT_CHARS: usize = 48;

/// The most that is known of one term, from the most to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Instantiation {
    Ground,
    Free,
    NonvarLinear,
    Nonvar,
    Linear,
    Any,
}

impl Instantiation {
    pub const ALL: [Self; 6] = [
        Self::Ground,
        Self::Free,
        Self::NonvarLinear,
        Self::Nonvar,
        Self::Linear,
        Self::Any,
    ];

    pub fn of(pattern: &Pattern, position: usize) -> Self {
        let is = |list: &[usize]| list.binary_search(&position).is_ok();
        if is(pattern.ground()) {
            return Self::Ground;
        }
        if is(pattern.free()) {
            return Self::Free;
        }
        match (is(pattern.nonvar()), is(pattern.linear())) {
            (true, true) => Self::NonvarLinear,
            (true, false) => Self::Nonvar,
            (false, true) => Self::Linear,
            (false, false) => Self::Any,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Ground => "ground",
            Self::Free => "free",
            Self::NonvarLinear => "nonvar+linear",
            Self::Nonvar => "nonvar",
            Self::Linear => "linear",
            Self::Any => "any",
        }
    }
}

/// The largest sets of two or more positions that may hold a common variable. Where there are
/// too many to read, their union stands for them.
pub(super) fn sharing_sets(pattern: &Pattern) -> Vec<Vec<usize>> {
    let mut groups: Vec<_> = pattern.groups().filter(|group| group.len() > 1).collect();
    groups.sort_by_key(|group| Reverse(group.len()));
    let mut sets: Vec<Vec<usize>> = Vec::new();
    for group in &groups {
        let covers = |set: &Vec<usize>| group.iter().all(|at| set.binary_search(at).is_ok());
        if !sets.iter().any(covers) {
            sets.push(group.to_vec());
        }
        if sets.len() > MAX_SETS {
            let mut union = groups.concat();
            union.sort_unstable();
            union.dedup();
            return vec![union];
        }
    }
    sets.sort();
    sets
}

/// "A and B may share, as may B and C", or `None` if nothing shares.
pub(super) fn sharing(pattern: &Pattern, name: impl Fn(&[usize]) -> String) -> Option<String> {
    let sets = sharing_sets(pattern);
    let mut lists = sets.iter().map(|set| name(set));
    let first = lists.next()? + " may share";
    Some(lists.fold(first, |text, list| text + ", as may " + &list))
}

/// The type at `position`, or nothing if it would only repeat the mode.
pub(crate) fn shown_type(pattern: &Pattern, position: usize) -> String {
    let known = pattern.type_at(position);
    match known.named_parts()[..] {
        [Type::VAR | Type::NONVAR | Type::GROUND] => String::new(),
        _ => known.operand(false),
    }
}

/// "third", "12th".
pub(super) fn ordinal(position: usize) -> String {
    const WORDS: [&str; 10] = [
        "first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth",
        "tenth",
    ];
    let ending = match (position % 10, position % 100) {
        (_, 11..=13) => "th",
        (1, _) => "st",
        (2, _) => "nd",
        (3, _) => "rd",
        _ => "th",
    };
    let word = WORDS.get(position.wrapping_sub(1));
    word.map_or(format!("{position}{ending}"), |&word| word.to_owned())
}

/// "the first two", "the first and third".
pub(super) fn ordinals(positions: &[usize]) -> String {
    let is_start = positions.iter().copied().eq(1..=positions.len());
    let number = ["two", "three", "four", "five"].get(positions.len().wrapping_sub(2));
    match number.filter(|_| is_start) {
        Some(number) => format!("the first {number}"),
        None => format!("the {}", list(positions.iter().map(|&at| ordinal(at)))),
    }
}

/// "a, b and c".
pub(crate) fn list<T: Display>(items: impl ExactSizeIterator<Item = T>) -> String {
    let count = items.len();
    let mut text = String::new();
    for (index, item) in items.enumerate() {
        let separator = match index {
            0 => "",
            _ if index + 1 == count => " and ",
            _ => ", ",
        };
        let _ = write!(text, "{separator}{item}");
    }
    text
}

/// "1 error", "2 errors".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The name as Prolog writes it, with its module unless that is `user`.
pub(super) fn qualified_name(predicate: &Predicate) -> String {
    let name = quote_atom(&predicate.name);
    match predicate.module.as_str() {
        "user" => name.to_string(),
        module => format!("{}:{name}", quote_atom(module)),
    }
}

/// `lists:append/3`.
pub(crate) fn indicator(predicate: &Predicate) -> String {
    format!("{}/{}", qualified_name(predicate), predicate.arity)
}

/// Each message once, at the first of its places.
pub(super) fn once_each(assumptions: &[&Assumption]) -> Vec<String> {
    let mut places: FxHashMap<&str, usize> = FxHashMap::default();
    for assumption in assumptions {
        *places.entry(&assumption.message).or_default() += 1;
    }
    let lines = assumptions.iter().filter_map(|own| {
        let others = match places.remove(own.message.as_str())? - 1 {
            0 => String::new(),
            more => format!(" and {}", count(more, "more place")),
        };
        Some(format!("{}{others}: {}", own.location, own.message))
    });
    lines.collect()
}

/// The start of `source`, on one line.
pub(super) fn excerpt(source: &str) -> String {
    let words = source.split_whitespace();
    let mut chars = words
        .flat_map(|word| " ".chars().chain(word.chars()))
        .skip(1);
    let mut text: String = chars.by_ref().take(EXCERPT_CHARS - 3).collect();
    let rest: String = chars.take(4).collect();
    text += if rest.chars().count() > 3 {
        "..."
    } else {
        &rest
    };
    text
}

/// `text` with its control characters escaped, so that it cannot steer a terminal or end a comment.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let mut escaped = String::new();
    for char in text.chars() {
        if char.is_control() {
            escaped.extend(char.escape_default());
        } else {
            escaped.push(char);
        }
    }
    escaped.into()
}
