//! Reached calls to predicates that are defined nowhere.

use rayon::prelude::*;

use crate::diagnostic::{Diagnostic, Severity};
use crate::fixpoint::Solution;
use crate::program::{Clause, ModuleId, Origin, Place, Program};
use crate::syntax::{Atom, Kind, Span, quote_atom};

/// A warning for each undefined goal of the project, unless its module may hide a definition.
pub(super) fn check(program: &Program, solution: &Solution) -> Vec<Diagnostic> {
    let goals = &solution.undefined;
    if goals.is_empty() {
        return Vec::new();
    }
    let own_clauses = (program.predicates.par_iter())
        .flat_map_iter(|predicate| &predicate.clauses)
        .filter(|clause| program.files[clause.place.file.0 as usize].origin == Origin::Project);
    let mut lookups: Vec<(usize, Option<ModuleId>)> = own_clauses
        .flat_map_iter(|clause| {
            let Place { file, span } = clause.place;
            let before = |offset| {
                goals.partition_point(|(goal, ..)| (goal.file, goal.span.start) < (file, offset))
            };
            (before(span.start)..before(span.end))
                .map(move |index| (index, module_of(program, clause, goals[index].0.span)))
        })
        .collect();
    lookups.sort_unstable();
    lookups.retain(|(_, module)| module.is_some_and(|m| !program.module(m).has_unseen_definitions));
    // Such names are a system's own, which no manual lists.
    lookups.retain(|&(index, _)| !goals[index].1.starts_with('$'));
    lookups.dedup_by_key(|(index, _)| *index);
    lookups
        .into_par_iter()
        .filter_map(|(index, module)| Some(warning(program, module?, goals[index])))
        .collect()
}

/// The module in which the goal at `goal` runs, if it is known.
fn module_of(program: &Program, clause: &Clause, goal: Span) -> Option<ModuleId> {
    let mut module = Some(clause.module);
    let mut around = clause.body.map(|body| clause.tree.term(body));
    while let Some(term) = around {
        if term.is(":", 2) {
            module = match term.arg(0).kind() {
                Kind::Atom(name) => program.module_named(clause.module, name),
                _ => None,
            };
        }
        let holds = |outer: Span| outer.start <= goal.start && goal.end <= outer.end;
        around = term.args().find(|arg| holds(arg.span()));
    }
    module
}

fn warning(program: &Program, module: ModuleId, goal: (Place, Atom, usize)) -> Diagnostic {
    let (place, name, arity) = goal;
    let help = match nearest(program, module, name, arity) {
        Some((name, arity)) => format!("did you mean {}/{arity}?", quote_atom(&name)),
        None => {
            "define it, import it or declare it dynamic; `--library DIR` finds libraries".into()
        }
    };
    Diagnostic {
        place,
        severity: Severity::Warning,
        code: "undefined",
        message: format!("{}/{arity} is not defined", quote_atom(&name)),
        label: "called here".into(),
        related: Vec::new(),
        help: Some(help),
    }
}

/// The same name with another arity, or else a name that a slip of the hand would turn into it.
fn nearest(program: &Program, module: ModuleId, name: Atom, arity: usize) -> Option<(Atom, usize)> {
    let slips = (name.len() / 3).min(2);
    let visible = program.module(module).visible.keys();
    visible
        .filter(|(other, other_arity)| {
            *other == name || (*other_arity == arity && other.len().abs_diff(name.len()) <= slips)
        })
        .map(|&key| {
            (
                strsim::osa_distance(&name, &key.0),
                key.1.abs_diff(arity),
                key,
            )
        })
        .filter(|&(distance, ..)| distance <= slips)
        .min()
        .map(|(.., key)| key)
}
