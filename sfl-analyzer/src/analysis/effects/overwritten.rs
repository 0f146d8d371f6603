//! Global variables that change a term in place.
//!
//! In SWI-Prolog, a variable that `nb_setval/2` stores is the global's own cell. A later
//! `b_setval/2` overwrites that cell, and so changes every term that has come to hold it.

use crate::program::Procedure;
use crate::program::terms::atom;
use crate::syntax::{Atom, Term};

/// The keys, as far as they are written out, that may be set in both ways.
pub(super) fn overwritten_globals<'p>(
    predicates: impl Iterator<Item = &'p Procedure> + Clone,
) -> Vec<Atom> {
    let keys = |name: &str, has_value: fn(Term) -> bool| -> Vec<Atom> {
        let name = Atom::from(name);
        let clauses = predicates.clone().flat_map(|own| &own.clauses);
        let clauses = clauses.filter(|clause| clause.tree.holds(name));
        let terms =
            clauses.flat_map(|clause| clause.goals().chain([clause.tree.term(clause.head)]));
        let setters = (terms.flat_map(Term::subterms))
            .filter(|term| term.functor() == Some((name, 2)) && has_value(term.arg(1)));
        setters.filter_map(|term| atom(term.arg(0))).collect()
    };
    let mut found = keys("b_setval", |_| true);
    if !found.is_empty() {
        let kept = ["nb_setval", "nb_linkval"].map(|name| keys(name, |value| value.is_var()));
        found.retain(|key| kept.iter().any(|keys| keys.contains(key)));
        found.sort_unstable();
        found.dedup();
    }
    found
}
