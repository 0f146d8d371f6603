//! Variables that occur once in a term, or once on a path through its body.

use std::sync::LazyLock;

use rayon::prelude::*;

use super::may_be_rewritten;
use super::style::StyleSwitches;
use crate::diagnostic::{Finding, Fix, Level};
use crate::program::form::{self, Construct, GrammarPart};
use crate::program::suggest::nearest;
use crate::program::terms::shape;
use crate::program::{Clause, Origin, Place, Program, SourceTerm};
use crate::syntax::{Atom, Edit, Intent, Kind, QUASI_QUOTATION, Span, Term};

pub(super) fn check(program: &Program) -> Vec<Finding> {
    let names = [
        "singleton",
        "single_var",
        "single_var_warnings",
        "singleton_warning",
    ];
    let switches = StyleSwitches::new(program, &names);
    // An expansion may ask for the names, and give them a meaning.
    let reads_names = LazyLock::new(|| {
        let clauses = program.source_terms.iter().map(|it| it.clause(program));
        let mut own = clauses.filter(|it| program.files[it.place.file].origin == Origin::Project);
        own.any(|it| {
            it.tree.holds("variable_names".into()) && it.tree.holds("prolog_load_context".into())
        })
    });
    let of_term = |source: &SourceTerm| {
        let predicate = program.predicate(source.predicate);
        let (clause, term) = (source.clause(program), source.term(program));
        let is_checked = program.files[clause.place.file].origin == Origin::Project
            && !clause.tree.var_names().is_empty()
            && switches.is_on(clause.place)
            // The text of a quasi-quotation may name any variable.
            && !clause.tree.holds(QUASI_QUOTATION.into());
        if !is_checked {
            return None;
        }
        let mut lonely = lonely(term, !may_be_rewritten(predicate, clause));
        lonely.retain(|it| !clause.tree.var_names()[it.var as usize].starts_with('_'));
        // One finding for a clause: the two spellings of a name are one cause.
        lonely.sort_by_key(|it| (it.is_in_branch, it.span));
        // The variables of a stub name its arguments.
        let level = if super::is_stub(predicate) {
            Level::Note
        } else {
            Level::Warning
        };
        (!lonely.is_empty()).then(|| {
            let mut finding = explain(level, clause, term, &lonely);
            let may_read_names = may_be_rewritten(predicate, clause) || *reads_names;
            finding
                .fixes
                .iter_mut()
                .for_each(|fix| fix.is_safe &= !may_read_names);
            finding
        })
    };
    (program.source_terms.par_iter().filter_map(of_term)).collect()
}

struct Singleton {
    var: u32,
    span: Span,
    /// It has other occurrences, but none on the same path.
    is_in_branch: bool,
}

/// A branch of a disjunction. Both are given by their source.
#[derive(Clone, Copy)]
struct Branch {
    own: Span,
    whole: Span,
    outer: Option<usize>,
}

fn lonely(term: Term<'_>, with_branches: bool) -> Vec<Singleton> {
    let (mut occurrences, mut branches) = (Vec::new(), Vec::new());
    let is_rule = with_branches && matches!(shape(term), Some((":-" | "-->" | "=>", 2)));
    // Each with whether it is a goal, and its innermost branch.
    let mut pending: Vec<_> = (term.args().enumerate())
        .map(|(index, arg)| (arg, is_rule && index == 1, None))
        .collect();
    while let Some((term, is_goal, outer)) = pending.pop() {
        match (term.kind(), shape(term)) {
            (Kind::Var(var), _) => occurrences.push((var, term.span(), outer)),
            _ if is_goal && Construct::of(term) == Some(Construct::Or) => {
                for arm in form::branches(term) {
                    pending.push((arm, true, Some(branches.len())));
                    let (own, whole) = (arm.span(), term.span());
                    branches.push(Branch { own, whole, outer });
                }
            }
            _ => {
                // These are what the compiler takes apart, in a rule and in a grammar rule.
                let has_goals = is_goal
                    && match GrammarPart::of(term) {
                        Some(GrammarPart::Construct(construct)) => {
                            construct != Construct::Qualified
                        }
                        part => part == Some(GrammarPart::Goal),
                    };
                let parts = term.args().filter(|arg| !arg.is_ground());
                pending.extend(parts.map(|arg| (arg, has_goals, outer)));
            }
        }
    }
    occurrences.sort_unstable();
    let mut found = Vec::new();
    for same in occurrences.chunk_by(|a, b| a.0 == b.0) {
        let before = |offset| same.partition_point(|it| it.1.start < offset);
        let within = |span: Span| before(span.end) - before(span.start);
        let is_alone = |branch: Option<usize>| {
            let around = std::iter::successors(branch, |&at| branches[at].outer);
            let beside = around
                .map(|at| within(branches[at].whole).saturating_sub(within(branches[at].own)));
            beside.sum::<usize>() + 1 == same.len()
        };
        if let Some(&(var, span, _)) = same.iter().find(|it| is_alone(it.2)) {
            found.push(Singleton {
                var,
                span,
                is_in_branch: same.len() > 1,
            });
        }
    }
    found
}

fn explain(level: Level, clause: &Clause, term: Term<'_>, lonely: &[Singleton]) -> Finding {
    let names = clause.tree.var_names();
    let place = |it: &Singleton| Place {
        span: it.span,
        ..clause.place
    };
    let message = |it: &Singleton| {
        let scope = if it.is_in_branch { "branch" } else { "clause" };
        format!(
            "`{}` occurs only once in its {scope}",
            names[it.var as usize]
        )
    };
    let name = |it: &Singleton| names[it.var as usize];
    let mut written: Vec<_> = (term.subterms().filter_map(|part| match part.kind() {
        Kind::Var(var) => Some(names[var as usize]),
        _ => None,
    }))
    .collect();
    written.sort_unstable();
    written.dedup();
    let (mut fixes, mut marks) = (Vec::new(), Vec::new());
    // Of two spellings the later is more likely the slip.
    for it in lonely.iter().rev().filter(|it| !it.is_in_branch) {
        match meant_name(name(it), &written) {
            Some(meant) => {
                let title = format!("Rename `{}` to `{meant}`", name(it));
                fixes.push(Fix::replacing(
                    title,
                    Intent::Rename,
                    place(it),
                    meant.as_str(),
                ));
            }
            None => marks.insert(0, (it.span, marked(name(it), &written))),
        }
    }
    if let Some((_, first)) = marks.first() {
        fixes.push(Fix {
            title: match marks.len() {
                1 => format!("Rename to `{first}`"),
                _ => format!("Rename to `{first}`, and the others likewise"),
            },
            file: clause.place.file,
            edits: marks
                .iter()
                .map(|(span, name)| Edit::new(span.range(), name))
                .collect(),
            intent: Intent::KeepTerms,
            is_safe: true,
        });
    }
    let first = &lonely[0];
    let help = match (
        meant_name(name(first), &written),
        marked(name(first), &written),
    ) {
        (Some(meant), marked) => format!("did you mean `{meant}`? If not, write `{marked}`"),
        (None, marked) => format!("if it is meant, write `{marked}`"),
    };
    let finding = Finding::new(level, place(first), "singleton", message(first))
        .label("used nowhere else")
        .related(lonely[1..].iter().map(|it| (place(it), message(it))))
        .help(help);
    let finding = Finding { fixes, ..finding };
    // A table of data has the same don't-care in every row.
    match clause.body {
        None => finding.cause(super::indicator(clause.key())),
        Some(_) => finding,
    }
}

/// The other variable of its clause that `name` is probably a slip for.
fn meant_name(name: Atom, written: &[Atom]) -> Option<Atom> {
    let others = (written.iter().copied()).filter(|&it| it != name && !it.starts_with('_'));
    let in_other_case = others.clone().find(|it| it.eq_ignore_ascii_case(&name));
    in_other_case.or_else(|| Some(nearest((name, 0), others.map(|it| (it, 0)))?.0))
}

/// The name that says that a variable is not used, and that no other of its clause has.
fn marked(name: Atom, written: &[Atom]) -> String {
    let marked = format!("_{name}");
    match written.iter().any(|it| **it == *marked) {
        true => "_".into(),
        false => marked,
    }
}
