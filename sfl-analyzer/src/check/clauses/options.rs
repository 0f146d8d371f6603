//! An option, or one of a few words, that a predicate of the system does not know.
//!
//! A later release may know more, and most predicates pass over what they do not know. So it takes
//! a known word that was probably meant.

use super::{SourceGoal, indicator, is_swi};
use crate::builtins::{BuiltinType, KnownOptions};
use crate::diagnostic::Finding;
use crate::program::Program;
use crate::program::suggest::nearest;
use crate::program::terms::atom;
use crate::syntax::{Atom, Term};

/// A shorter name is one slip from too many others, as `host` is from `post`.
const MIN_TELLING_LENGTH: usize = 5;

pub(super) fn check(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let (name, arity) = goal
        .builtin(program)
        .filter(|_| is_swi(program) && !goal.may_catch("domain_error"))?;
    let of_options = KnownOptions::of(name, arity).and_then(|known| {
        let options = goal.bindings.list(goal.arg(known.position)?).0;
        options
            .into_iter()
            .find_map(|option| unknown_option(goal, known, option))
    });
    of_options.or_else(|| {
        let takes = goal.record(program)?.takes().iter().enumerate();
        takes.into_iter().find_map(|(at, &expected)| {
            let BuiltinType::Either(members) = expected else {
                return None;
            };
            let words = members.iter().map(|member| match *member {
                BuiltinType::Word(word) => Some(word),
                _ => None,
            });
            unknown_word(goal, goal.arg(at)?, &words.collect::<Option<Vec<_>>>()?)
        })
    })
}

fn unknown_option<'a>(
    goal: &SourceGoal<'a, '_>,
    known: KnownOptions,
    option: Term<'a>,
) -> Option<Finding> {
    let (name, value) = match option.functor()? {
        _ if option.is("=", 2) => (atom(option.arg(0))?, option.arg(1)),
        (name, 1) => (name, option.arg(0)),
        _ => return None,
    };
    let mut same = known.iter().filter(|it| name == it.0).peekable();
    if same.peek().is_some() {
        let values = same.map(|it| it.1).collect::<Option<Vec<_>>>()?;
        let (value, words) = (
            goal.bindings.resolve(value),
            Vec::from_iter(values.into_iter().flatten()),
        );
        let is_closed = words == ["true", "false", "on", "off"]
            && matches!(atom(value)?.as_str(), "yes" | "no");
        return unknown_word(goal, value, &words)
            .filter(|_| is_closed || atom(value).and_then(|it| meant(it, &words)).is_some());
    }
    let near = meant(name, &Vec::from_iter(known.iter().map(|it| it.0)))
        .filter(|_| name.len() >= MIN_TELLING_LENGTH)?;
    let message = format!("{} has no option `{name}`", indicator(goal.key));
    Some(
        Finding::warning(goal.clause.place_of(option.id()), "option", message)
            .label("ignored, or refused")
            .help(format!("did you mean `{near}`?")),
    )
}

fn meant(written: Atom, words: &[&str]) -> Option<Atom> {
    nearest((written, 0), words.iter().map(|&word| (word.into(), 0))).map(|key| key.0)
}

fn unknown_word(goal: &SourceGoal<'_, '_>, value: Term<'_>, words: &[&str]) -> Option<Finding> {
    let written = atom(value).filter(|written| !words.contains(&written.as_str()))?;
    let message = format!("{} does not know `{written}` here", indicator(goal.key));
    let listed = Vec::from_iter(words.iter().map(|word| format!("`{word}`")));
    Some(
        Finding::warning(goal.clause.place_of(value.id()), "option", message)
            .label("raises an error")
            .help(format!("it takes one of {}", listed.join(", "))),
    )
}
