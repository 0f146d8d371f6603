//! The reader's tests. The expected terms of `terms` are those that SWI-Prolog 9 reads.

mod encodings;
mod files;
mod robustness;
mod terms;

use super::invariants::read_all;
use super::{Kind, Term, quote_atom};

/// `term` with no operators, list brackets or spaces, so that its structure shows.
fn canonical(term: Term<'_>) -> String {
    let Kind::Compound(name) = term.kind() else {
        return term.to_string();
    };
    let args: Vec<_> = term.args().map(canonical).collect();
    format!("{}({})", quote_atom(&name), args.join(","))
}

/// The last clause of `text` in canonical form, or the first error's message.
fn last_clause(text: &str) -> Result<String, String> {
    let clauses: Result<Vec<_>, _> = read_all(text).0.into_iter().collect();
    let clauses = clauses.map_err(|error| error.message)?;
    Ok(canonical(clauses.last().expect("a clause").term()))
}
