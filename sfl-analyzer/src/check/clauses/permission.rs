//! Changes to predicates that the system refuses.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::matching::head;
use super::{SourceGoal, indicator, own_clauses, own_predicates, types, walk};
use crate::builtins::{self, Traits};
use crate::diagnostic::{Finding, Fix};
use crate::program::terms::{atom, listed, shape, unqualified};
use crate::program::{Clause, DeclaredAs, Origin, Place, PredId, Program, Target};
use crate::syntax::{Atom, Intent, Span, Term};

/// What goals of the project may make changeable while it runs.
pub(super) struct ProgramChanges {
    /// The names that they declare dynamic, abolish or redefine. `None` is a computed one.
    unlocked: FxHashSet<Option<Atom>>,
}

impl ProgramChanges {
    pub fn new(program: &Program) -> Self {
        let unlockers = ["dynamic", "abolish", "redefine_system_predicate"].map(Atom::from);
        let of_predicate = |id| {
            let mut names = Vec::new();
            let may_unlock = |it: &&Clause| unlockers.iter().any(|&name| it.tree.holds(name));
            for clause in own_clauses(program, id).filter(may_unlock) {
                walk(program, id, clause, |goal| {
                    if matches!(goal.builtin(program), Some((_, 1 | 2)))
                        && unlockers.contains(&goal.key.0)
                    {
                        match goal.arg(0) {
                            Some(named) => {
                                names.extend(listed(named).iter().map(|it| name_in(it.term)))
                            }
                            None => names.push(None),
                        }
                    }
                });
            }
            names
        };
        let unlocked = own_predicates(program)
            .flat_map_iter(of_predicate)
            .collect();
        Self { unlocked }
    }

    pub fn check(&self, program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
        let (name, arity) = goal.builtin(program)?;
        if !builtins::has(name, arity, Traits::ADDS_CLAUSES | Traits::REMOVES_CLAUSES) {
            return None;
        }
        let (outer, term) = unqualified(goal.arg(0)?);
        let (inner, changed) = unqualified(if term.is(":-", 2) { term.arg(0) } else { term });
        let key = changed.functor()?;
        let module = match inner.or(outer) {
            Some(name) => program.module_named(goal.scope.module, name)?,
            None if program.predicate(goal.caller).inherits_module() => return None,
            None => goal.scope.module,
        };
        let predicate = program.predicate(*program.module(module).visible.get(&key)?);
        let first = predicate.clauses.iter().find(|clause| !clause.optional)?;
        if predicate.open
            || predicate.origin != Origin::Project
            || predicate.declared.contains(DeclaredAs::DYNAMIC)
            || self.unlocked.contains(&None)
            || self.unlocked.contains(&Some(key.0))
            || goal.may_catch("permission_error")
            || goal.scope.is_handed_over
        {
            return None;
        }
        let name = indicator(key);
        let message = format!("{name} is static, and cannot be changed");
        let cause = "this clause makes it static".to_owned();
        Some(
            Finding::new(
                types::level(program, goal),
                goal.place(),
                "permission",
                message,
            )
            .label("raises a permission error")
            .related([(first.place_of(first.head), cause)])
            .help(format!("put `:- dynamic {name}.` before its clauses"))
            .cause(name),
        )
    }
}

/// The name of `Name/Arity`, or of a head.
fn name_in(term: Term<'_>) -> Option<Atom> {
    match shape(term)? {
        ("/" | "//", 2) => atom(unqualified(term.arg(0)).1),
        (":", 2) => None,
        (name, _) => Some(name.into()),
    }
}

/// A declaration that lacks its `:-`, or a clause for a protected built-in.
pub(super) fn check_definition(program: &Program, id: PredId) -> Vec<Finding> {
    let mut found = Vec::new();
    for (at, clause) in own_clauses(program, id).enumerate() {
        let (place, file) = (clause.place_of(clause.head), clause.place.file);
        let name = || indicator(clause.key());
        if clause.body.is_none() && is_declaration(head(clause)) {
            let message = format!("this is a clause of {}, and no directive", name());
            let start = clause.place.span.start;
            let span = Span { start, end: start };
            found.push(
                Finding::warning(place, "permission", message)
                    .label("it declares nothing")
                    .help("put `:-` before it")
                    .fix(Fix::replacing(
                        "Add `:-`",
                        Intent::Rewrite,
                        Place { file, span },
                        ":- ",
                    )),
            );
        } else if at == 0
            && !clause.optional
            && builtins::has(&clause.key().0, clause.key().1, Traits::STANDARD)
            && super::is_swi(program)
            && !["redefine_system_predicate", "system_mode", "access_level"]
                .iter()
                .any(|word| program.files[file].text.contains(word))
        {
            let message = format!("{} is built in, and cannot be given clauses", name());
            found.push(
                Finding::warning(place, "permission", message)
                    .label("SWI-Prolog refuses this clause")
                    .help(
                        "rename the predicate; or is there a full stop in place of a comma above?",
                    ),
            );
        }
    }
    found
}

fn is_declaration(fact: Term<'_>) -> bool {
    let are_indicators = |term| listed(term).iter().all(|it| it.indicator().is_some());
    match shape(fact).unwrap_or_default() {
        ("dynamic" | "discontiguous" | "multifile" | "table" | "thread_local", 1) => {
            !fact.arg(0).is("[]", 0) && are_indicators(fact.arg(0))
        }
        ("use_module", 1 | 2) | ("ensure_loaded" | "initialization", 1) => fact.is_ground(),
        ("module", 2) => fact.arg(1).is("[|]", 2) && are_indicators(fact.arg(1)),
        _ => false,
    }
}

/// The exports of SWI-Prolog's libraries that an expansion reads, and that raise as goals.
const ONLY_DIRECTIVES: [(&str, usize); 6] = [
    ("arithmetic_function", 1),
    ("coinductive", 1),
    ("html_meta", 1),
    ("persistent", 1),
    ("record", 1),
    ("setting", 4),
];

/// A call of one of those from a clause.
pub(super) fn check_directive(program: &Program, goal: &SourceGoal) -> Option<Finding> {
    let key = goal
        .builtin(program)
        .filter(|key| ONLY_DIRECTIVES.contains(key))?;
    let is_library = matches!(goal.target, Target::Signature(_));
    (is_library && !program.predicate(goal.caller).hidden).then(|| {
        let message = format!(
            "{}/{} is a directive, and raises an error as a goal",
            key.0, key.1
        );
        Finding::warning(goal.place(), "permission", message)
            .help("if a predicate of the program is meant, compare the number of arguments")
    })
}
