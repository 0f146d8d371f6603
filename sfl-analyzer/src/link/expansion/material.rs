//! What an expansion can put into the parts of its result that are not known.

use rustc_hash::FxHashSet;

use crate::builtins::{self, Traits};
use crate::lower::mentions::Mentions;
use crate::program::form::written_calls;
use crate::program::{Clause, Key, Origin, Procedure, Program};

#[derive(Debug, Default)]
pub(super) struct Material {
    /// The terms that it, and the predicates that it calls, hold as data.
    pub functors: Vec<Key>,
    /// It puts names together from text.
    pub makes_names: bool,
    /// It may take whole rules from a file, the database or another expansion.
    pub borrows_rules: bool,
}

impl Material {
    /// The expansion of an installed library is not followed into other modules.
    pub fn of(program: &Program, clause: &Clause, is_installed: bool) -> Self {
        let mut functors = FxHashSet::default();
        let (mut makes_names, mut seen) = (false, FxHashSet::default());
        let is_followed = |callee: &Procedure| {
            callee.module == clause.module || callee.origin == Origin::Project && !is_installed
        };
        let mut borrows_rules = false;
        let mut pending = vec![clause];
        while let Some(next) = pending.pop() {
            Mentions::default().scan(next, |_, term, is_goal| {
                functors.extend(term.functor().filter(|_| !is_goal));
            });
            for call in written_calls(program, next) {
                makes_names |= call.keys().any(makes_a_name);
                borrows_rules |= call.term.is_var() || call.keys().any(gives_rules);
                for id in call.callees(program) {
                    borrows_rules |= program.predicate(id).dynamic || program.predicate(id).open;
                    if is_followed(program.predicate(id)) && seen.insert(id) {
                        pending.extend(&program.predicate(id).clauses);
                    }
                }
            }
        }
        let mut functors: Vec<_> = functors.into_iter().collect();
        functors.sort_unstable();
        Self {
            functors,
            borrows_rules,
            makes_names,
        }
    }
}

fn gives_rules((name, arity): Key) -> bool {
    let traits = Traits::READS | Traits::FETCHES;
    builtins::has(&name, arity, traits)
        || builtins::exporters(None, &name, arity).any(|export| export.record().has(traits))
}

fn makes_a_name((name, arity): Key) -> bool {
    builtins::has(&name, arity, Traits::MAKES_NAMES | Traits::READS)
}
