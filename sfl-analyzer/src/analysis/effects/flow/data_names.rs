//! The names that a program holds as data, or puts together from a part that it holds. They stand
//! in for those of a goal that cannot be followed.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;

use super::names::NameIndex;
use crate::analysis::environment::NAMES;
use crate::program::terms::written_text;
use crate::program::{Clause, Key, ModuleId, PredId, Program};
use crate::syntax::{Atom, Term};

#[derive(Debug, Default)]
pub(super) struct DataNames {
    functors: FxHashSet<Key>,
    /// Each name with the module that writes it or qualifies it, or with `None` if that is computed.
    written: FxHashSet<(Option<ModuleId>, Atom)>,
    /// What those modules see under the names.
    named: FxHashSet<PredId>,
    prefixes: FxHashSet<&'static str>,
    suffixes: FxHashSet<&'static str>,
}

impl DataNames {
    /// Notes the top of a term of `clause`.
    pub fn add(&mut self, program: &Program, clause: Option<&Clause>, term: Term) {
        let Some((clause, (name, arity))) = clause.zip(term.functor()) else {
            return;
        };
        if (name, arity) == (NAMES.colon, 2) {
            let module =
                text(term.arg(0)).and_then(|name| program.module_named(clause.module, name.into()));
            self.written
                .extend(term.arg(1).functor().map(|(name, _)| (module, name)));
        } else if name != NAMES.cons {
            self.written.insert((Some(clause.module), name));
        }
    }

    /// Text in double quotes may become an atom.
    pub fn add_text(&mut self, text: Atom) {
        self.functors.insert((text, 0));
    }

    /// After the last clause.
    pub fn complete(&mut self, program: &Program, names: &NameIndex, functors: FxHashSet<Key>) {
        self.functors.extend(functors);
        for &(module, name) in &self.written {
            self.named.extend(names.named(program, name).filter(|&id| {
                let arity = program.predicate(id).arity;
                module.is_none_or(|module| program.resolve(module, name, arity) == Some(id))
            }));
        }
    }

    /// Whether a module that sees the predicate holds its name.
    pub fn is_named(&self, id: PredId) -> bool {
        self.named.contains(&id)
    }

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
        self.prefixes.extend(first.filter(|part| !part.is_empty()));
        // One letter would match much of any program.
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
                    let is_telling = start.len() > 1 || !end.starts_with(char::is_alphabetic);
                    is_telling && self.prefixes.contains(start) || self.suffixes.contains(end)
                })
        });
        visible
    }
}

fn text(term: Term) -> Option<&'static str> {
    written_text(term).map(|text| text.as_str())
}
