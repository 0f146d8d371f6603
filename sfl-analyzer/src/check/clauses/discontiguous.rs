//! Predicates whose clauses do not stand together in their file.

use rustc_hash::FxHashMap;

use super::matching::head;
use super::style::StyleSwitches;
use super::{indicator, is_nonterminal, may_be_rewritten};
use crate::diagnostic::Finding;
use crate::program::{Clause, DeclaredAs, Origin, Procedure, Program};
use crate::syntax::quote_atom;

pub(super) fn check(program: &Program) -> Vec<Finding> {
    let mut found = Vec::new();
    // For each file, its latest clause, and for each of its predicates the same.
    let mut latest: FxHashMap<_, &Clause> = FxHashMap::default();
    let mut latest_of: FxHashMap<_, &Clause> = FxHashMap::default();
    let switches = StyleSwitches::new(program, &["discontiguous", "discontiguous_warnings"]);
    for source in &program.source_terms {
        let (predicate, clause) = (program.predicate(source.predicate), source.clause(program));
        let file = clause.place.file;
        if predicate.hidden
            || may_be_rewritten(predicate, clause)
            || program.files[file].origin != Origin::Project
        {
            continue;
        }
        let before = latest.insert(file, clause);
        let earlier = latest_of.insert((file, source.predicate), clause);
        if let (Some(before), Some(earlier)) = (before, earlier)
            && before.place != earlier.place
            // Only one branch of an undecided `:- if` is loaded.
            && !(clause.optional || earlier.optional || before.optional)
            && !predicate.declared.intersects(DeclaredAs::DISCONTIGUOUS | DeclaredAs::MULTIFILE)
            && !is_hook(program, predicate)
            && switches.is_on(clause.place)
        {
            found.push(explain(program, clause, earlier, before));
        }
    }
    found
}

/// The system declares its hooks multifile.
fn is_hook(program: &Program, predicate: &Procedure) -> bool {
    matches!(
        predicate.name.as_str(),
        "term_expansion"
            | "goal_expansion"
            | "file_search_path"
            | "portray"
            | "message_hook"
            | "exception"
    ) || program.module(predicate.module).name == "prolog"
}

fn explain(program: &Program, clause: &Clause, earlier: &Clause, before: &Clause) -> Finding {
    let (name, arity) = clause.key();
    let shown = if is_nonterminal(program, clause, head(clause)) {
        format!("{}//{}", quote_atom(&name), arity - 2)
    } else {
        indicator((name, arity))
    };
    let between = indicator(before.key());
    let help = if before.key().0 == name {
        format!("does the clause of {between} before it have the wrong number of arguments?")
    } else {
        format!("move them together, or declare `:- discontiguous {shown}.`")
    };
    let message = format!("the clauses of {shown} are not together");
    Finding::warning(clause.place_of(clause.head), "discontiguous", message)
        .label(format!("follows a clause of {between}"))
        .related([(
            earlier.place_of(earlier.head),
            "an earlier clause".to_owned(),
        )])
        .help(help)
        .cause(shown)
}
