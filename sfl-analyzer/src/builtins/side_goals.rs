//! The goals that are written out in a format's arguments or in a list of options.

use super::{ArgRole, FormatUse, format_uses, record};
use crate::syntax::{Kind, Term};

/// Those of `goal`, each with the number of arguments that it lacks.
pub(crate) fn side_goals(goal: Term<'_>) -> Vec<(Term<'_>, usize)> {
    let record = (goal.functor()).and_then(|(name, arity)| record(None, &name, arity));
    let embedding = record.and_then(|record| record.embeddings().next());
    match embedding {
        Some((at, ArgRole::FormatArguments)) => {
            let (Kind::Atom(format) | Kind::Text(format)) = goal.arg(at - 1).kind() else {
                return Vec::new();
            };
            let uses = format_uses(&format).into_iter().zip(elements(goal.arg(at)));
            let goals = uses.filter(|&(usage, _)| usage == FormatUse::Goal);
            goals.map(|(_, goal)| (goal, 0)).collect()
        }
        Some((at, ArgRole::Options(names))) => {
            let options = elements(goal.arg(at)).into_iter();
            options
                .filter_map(|option| option_goal(option, names))
                .collect()
        }
        _ => Vec::new(),
    }
}

fn option_goal<'a>(option: Term<'a>, names: &[(&str, usize)]) -> Option<(Term<'a>, usize)> {
    let is_named = |name| option.is(name, 1) || option.is("=", 2) && option.arg(0).is(name, 0);
    let &(_, lacks) = names.iter().find(|(name, _)| is_named(name))?;
    Some((option.arg(option.arity() - 1), lacks))
}

/// The elements that are written out. A single one needs no list.
fn elements(mut list: Term<'_>) -> Vec<Term<'_>> {
    if !list.is("[|]", 2) {
        return vec![list];
    }
    let mut elements = Vec::new();
    while list.is("[|]", 2) {
        elements.push(list.arg(0));
        list = list.arg(1);
    }
    elements
}
