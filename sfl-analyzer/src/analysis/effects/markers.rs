//! What a program must hold for a built-in to call a goal within arguments that are not known.
//!
//! That no marker is made from text or comes from outside the program is a trust.

use crate::builtins::{self, ArgRole, FormatUse, format_uses};
use crate::program::terms::written_text;
use crate::program::{Clause, Procedure};
use crate::syntax::{Atom, Term};

/// Stands for any format with this directive that is not written in the goal that uses it.
pub(crate) const CALL_DIRECTIVE: &str = "~@";

pub(crate) const FORMAT_PREDICATE: &str = "format_predicate";

/// The markers that occur, and the names in each term that follows a [`CALL_DIRECTIVE`].
pub(super) fn markers<'p>(predicates: impl Iterator<Item = &'p Procedure>) -> Vec<Atom> {
    let names = ["at_exit", "portray_goal", FORMAT_PREDICATE].map(Atom::from);
    let calls = |text: Atom| text.contains('@') && format_uses(&text).contains(&FormatUse::Goal);
    let mut found = Vec::new();
    for clause in predicates.flat_map(|it| &it.clauses) {
        for term in clause.subterms() {
            let Some((name, arity)) = term.functor() else {
                continue;
            };
            if names.contains(&name) {
                found.push(name);
            }
            let is_used_here = |at: usize| {
                builtins::record(None, &name, arity)
                    .is_some_and(|record| record.position(ArgRole::FormatArguments) == Some(at + 1))
                    && is_plain_goal(clause, term)
            };
            for (at, arg) in term.args().enumerate() {
                if written_text(arg).is_some_and(calls) && !is_used_here(at) {
                    found.push(CALL_DIRECTIVE.into());
                    let parts = term.args().skip(at + 1).take(1).flat_map(Term::subterms);
                    found.extend(parts.filter_map(|part| Some(part.functor()?.0)));
                }
            }
        }
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// Whether the solver runs `term` as it stands. Any other goal is first put on the heap,
/// which drops its text.
fn is_plain_goal(clause: &Clause, term: Term) -> bool {
    (clause.lowered().site_at(term.id())).is_some_and(|site| site.target().is_some())
}
