//! The checks that need the linked program alone, and so cover every clause, reached or not.
//!
//! In go the project's clauses, and out come findings. `walk` lists the goals of a clause, each
//! with the `bindings` that hold on every path to it, and the checks of single goals share that one
//! pass. The checks that compare the clauses of a predicate use `matching`. Unlike the solver, these
//! under-approximate: they report what they can show, and are silent on the rest.

mod arithmetic;
mod bindings;
mod determinism;
mod discontiguous;
mod evaluable;
mod format;
mod guards;
mod headers;
mod loops;
mod matching;
mod options;
mod permission;
mod shadowed;
mod singleton;
mod style;
mod types;
mod walk;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

pub(super) use self::arithmetic::reassignment;
use self::bindings::SureBindings;
pub(super) use self::determinism::single_answer;
pub(super) use self::evaluable::{is_evaluable, is_own_function};
pub(super) use self::guards::PathToGoal;
pub(super) use self::matching::{Matcher, clash, conjuncts, head, is_test, may_commit};
pub(super) use self::types::{admitted, type_name, written_type};
pub(super) use self::walk::{SourceGoal, walk};
use crate::builtins::Dialect;
use crate::diagnostic::Finding;
use crate::program::modes::DeclaredMode;
use crate::program::{Clause, DeclaredAs, Key, Origin, PredId, Procedure, Program};
use crate::syntax::{Term, quote_atom};

pub(super) type DeclaredModes = FxHashMap<PredId, Vec<DeclaredMode>>;

pub(super) fn check(program: &Program, modes: &DeclaredModes) -> Vec<Finding> {
    let formats = format::Formats::new(program);
    let changes = permission::ProgramChanges::new(program);
    let of_predicate = |id: PredId| {
        let mut found = Vec::new();
        for clause in own_clauses(program, id) {
            walk(program, id, clause, |goal| {
                found.extend(arithmetic::check(program, goal));
                found.extend(types::check(program, modes, goal));
                found.extend(options::check(program, goal));
                found.extend(formats.check(program, goal));
                found.extend(changes.check(program, goal));
                found.extend(permission::check_directive(program, goal));
            });
            found.extend(format::check_message_lines(program, id, clause));
        }
        found.extend(permission::check_definition(program, id));
        found.extend(shadowed::check(program, id));
        found
    };
    let mut found: Vec<_> = own_predicates(program)
        .flat_map_iter(of_predicate)
        .collect();
    found.extend(singleton::check(program));
    found.extend(discontiguous::check(program));
    found.extend(loops::check(program));
    found.extend(headers::check(program));
    found.extend(determinism::check(program, modes));
    found
}

/// The predicates that may have clauses in the project, directives and tests among them.
pub(super) fn own_predicates(program: &Program) -> impl ParallelIterator<Item = PredId> {
    (0..program.predicates.len())
        .into_par_iter()
        .map(PredId::new)
        .filter(|&id| program.predicate(id).origin == Origin::Project)
}

/// The clauses that the user wrote, and that run as they are written.
pub(super) fn own_clauses(program: &Program, id: PredId) -> impl Iterator<Item = &Clause> {
    let predicate = program.predicate(id);
    (predicate.clauses.iter()).filter(move |clause| {
        !clause.synthetic
            && program.files[clause.place.file].origin == Origin::Project
            && !may_be_rewritten(predicate, clause)
    })
}

fn may_be_rewritten(predicate: &Procedure, clause: &Clause) -> bool {
    predicate.open && clause.optional && !predicate.declared.contains(DeclaredAs::MULTIFILE)
}

/// Whether a call meets exactly the clauses of the source, in their order.
pub(super) fn is_fixed(predicate: &Procedure) -> bool {
    predicate.origin == Origin::Project
        && !(predicate.dynamic || predicate.open || predicate.tabled || predicate.hidden)
        && predicate.clauses.iter().all(|clause| !clause.optional)
}

/// Whether the predicate is yet to be written: its clauses only name their arguments, and succeed
/// or fail at once.
pub(super) fn is_stub(predicate: &Procedure) -> bool {
    let is_empty = |clause: &Clause| {
        let named = head(clause).subterms().filter(|part| part.is_var()).count();
        clause
            .goals()
            .all(|goal| goal.is("fail", 0) || goal.is("true", 0))
            && head(clause).args().all(|arg| !arg.is_ground())
            && named == clause.tree.var_names().len()
    };
    !predicate.dynamic && !predicate.clauses.is_empty() && predicate.clauses.iter().all(is_empty)
}

/// Whether SWI-Prolog's meaning is taken.
pub(super) fn is_swi(program: &Program) -> bool {
    program.dialect.is_none_or(|it| it == Dialect::Swi)
}

/// `name/arity`.
pub(super) fn indicator((name, arity): Key) -> String {
    format!("{}/{arity}", quote_atom(&name))
}

/// The source of a term of `clause`.
pub(super) fn text_of<'a>(program: &'a Program, clause: &Clause, term: Term<'_>) -> &'a str {
    let text = &program.files[clause.place.file].text;
    text.get(term.span().range()).unwrap_or_default()
}

/// Whether a head or a goal was written as a nonterminal, without its last two arguments.
pub(super) fn is_nonterminal(program: &Program, clause: &Clause, term: Term<'_>) -> bool {
    term.arity() >= 2
        && {
            let rest = term.arg(term.arity() - 1);
            matches!(rest.kind(), crate::syntax::Kind::Var(var) if clause.tree.var_names()[var as usize] == "_")
                && text_of(program, clause, rest) != "_"
        }
}
