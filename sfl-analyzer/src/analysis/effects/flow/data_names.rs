//! The names that a program holds as data, or puts together from a part that it holds. They stand
//! in for those of a goal that cannot be followed.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use crate::program::{Key, ModuleId, PredId, Program};
use crate::syntax::{Atom, Kind, Term};

#[derive(Debug, Default)]
pub(super) struct DataNames {
    pub functors: FxHashSet<Key>,
    prefixes: FxHashSet<&'static str>,
    suffixes: FxHashSet<&'static str>,
}

impl DataNames {
    /// Notes the constant ends of the text that a goal joins.
    pub fn add_affixes(&mut self, name: Atom, goal: Term) {
        let (first, last) = match (name.as_str(), goal.arity()) {
            ("atom_concat" | "string_concat", 3) => (text(goal.arg(0)), text(goal.arg(1))),
            ("atomic_list_concat" | "concat_atom", 2 | 3) => {
                let (parts, _) = crate::program::terms::list(goal.arg(0));
                (
                    parts.first().copied().and_then(text),
                    parts.last().copied().and_then(text),
                )
            }
            ("format", 3) if goal.arg(0).is("atom", 1) => {
                let format = text(goal.arg(1)).unwrap_or_default();
                (
                    format.split('~').next(),
                    format.rsplit('~').next().and_then(|end| end.get(1..)),
                )
            }
            _ => return,
        };
        // One letter would match much of any program.
        self.prefixes.extend(first.filter(|part| part.len() > 1));
        self.suffixes.extend(last.filter(|part| part.len() > 1));
    }

    /// What `module` sees of the predicates that such a name calls with `extra` more arguments.
    pub fn predicates(
        &self,
        program: &Program,
        module: ModuleId,
        extra: RangeInclusive<usize>,
    ) -> Vec<PredId> {
        let mut visible = program.visible_from(module);
        visible.retain(|&id| {
            let (name, arity) = (program.predicate(id).name, program.predicate(id).arity);
            let mut own = extra.clone().filter_map(|extra| arity.checked_sub(extra));
            let mut splits = (0..=name.len()).filter_map(|at| name.as_str().split_at_checked(at));
            own.any(|own| self.functors.contains(&(name, own)))
                || splits.any(|(start, end)| {
                    self.prefixes.contains(start) || self.suffixes.contains(end)
                })
        });
        visible
    }
}

fn text(term: Term) -> Option<&'static str> {
    match term.kind() {
        Kind::Atom(text) | Kind::Text(text) => Some(text.as_str()),
        _ => None,
    }
}
