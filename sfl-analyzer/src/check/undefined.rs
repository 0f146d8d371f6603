//! Calls of predicates that are defined nowhere.
//!
//! The goals of every clause are looked at. The solver adds the closures that reach a call through
//! a predicate without a `meta_predicate` declaration.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{indicator, is_nonterminal, own_clauses, own_predicates, walk};
use crate::analysis::{Solution, Target, Undefined};
use crate::builtins::{autoloaded, exporters, model};
use crate::diagnostic::{Finding, Fix, Premise};
use crate::program::suggest::nearest;
use crate::program::{FileId, Key, Place, PredId, Program, UnseenCause};
use crate::syntax::{Atom, Span, Term, quote_atom};

/// How many names get a suggestion. Each costs a pass over all that its module sees.
const MAX_SUGGESTIONS: usize = 200;

/// A goal without a predicate.
#[derive(Clone, Copy)]
pub(super) struct UndefinedCall {
    goal: Undefined,
    is_nonterminal: bool,
    /// The clause is prepared for that: it catches the error, or asks what the system has.
    is_expected: bool,
}

/// Those that the clauses write out.
pub(super) fn written_calls(program: &Program) -> Vec<UndefinedCall> {
    (own_predicates(program).flat_map_iter(|id| written(program, id))).collect()
}

/// The findings of the written `calls` and of those that were reached, and what could not be checked.
pub(super) fn check(
    program: &Program,
    mut calls: Vec<UndefinedCall>,
    solution: &Solution,
) -> (Vec<Finding>, Vec<Premise>) {
    let seen: FxHashSet<_> = calls
        .iter()
        .map(|it| (it.goal.place, it.goal.name))
        .collect();
    calls.extend(reached(solution).filter(|it| !seen.contains(&(it.goal.place, it.goal.name))));
    judge(program, calls)
}

/// The findings of the goals that the solver has reached, where they cost precision.
pub(super) fn check_reached(program: &Program, solution: &Solution) -> Vec<Finding> {
    judge(program, reached(solution).collect()).0
}

fn reached(solution: &Solution) -> impl Iterator<Item = UndefinedCall> {
    // A model tries several arities of a closure where the real predicate picks one.
    let by_name = (solution.undefined).chunk_by(|a, b| (a.place, a.name) == (b.place, b.name));
    let plain = by_name.filter(|same| same.iter().all(|goal| goal.arity == same[0].arity));
    plain.flatten().map(|&goal| UndefinedCall {
        goal,
        is_nonterminal: false,
        is_expected: false,
    })
}

fn written(program: &Program, id: PredId) -> Vec<UndefinedCall> {
    let mut calls = Vec::new();
    let lambda = Atom::from(">>");
    for clause in own_clauses(program, id) {
        // The model of a lambda that is passed on may try its body with arguments too many.
        let goals = clause.goals().filter(|_| clause.tree.holds(lambda));
        let lambdas = goals.flat_map(Term::subterms).filter(|it| it.is(">>", 2));
        calls.extend(lambdas.filter_map(|lambda| {
            let (name, arity) = lambda.arg(1).functor()?;
            let (place, module) = (clause.place_of(lambda.arg(1).id()), clause.module);
            Some(UndefinedCall {
                goal: Undefined {
                    place,
                    name,
                    arity,
                    module,
                },
                is_nonterminal: false,
                is_expected: true,
            })
        }));
        // Under an undecided `:- if`, it may be for a system that has more.
        let mut asks_system = clause.optional && !program.predicate(id).open;
        walk(program, id, clause, |goal| {
            asks_system |= match goal.builtin(program) {
                Some(("current_predicate" | "predicate_property" | "exists_source", _)) => true,
                Some(("current_prolog_flag", 2)) => (goal.arg(0))
                    .is_some_and(|flag| flag.is("dialect", 0) || flag.is("version_data", 0)),
                _ => false,
            };
            if matches!(goal.target, Target::Unknown) && !is_autoloaded(program, goal.key) {
                calls.push(UndefinedCall {
                    goal: Undefined {
                        place: goal.place(),
                        name: goal.key.0,
                        arity: goal.key.1,
                        module: goal.scope.module,
                    },
                    is_nonterminal: is_nonterminal(program, clause, goal.term),
                    is_expected: asks_system || goal.may_catch("existence_error"),
                });
            }
        });
    }
    calls
}

fn is_autoloaded(program: &Program, (name, arity): Key) -> bool {
    autoloaded(program.dialect, &name, arity).is_some()
}

/// Where an import can be added: before the first clause or goal, and the comments on that.
fn import_place(program: &Program, file: FileId) -> Place {
    let places = program
        .source_terms
        .iter()
        .map(|it| it.clause(program).place);
    let first = places
        .filter(|it| it.file == file)
        .map(|it| it.span.start)
        .min();
    let mut start = first.unwrap_or_default();
    let source = &program.files[file];
    for comment in source.comments.iter().rev() {
        let between = source.text.get(comment.end as usize..start as usize);
        if between.is_some_and(|it| it.trim().is_empty())
            && source.text[..comment.start as usize].ends_with('\n')
        {
            start = comment.start;
        }
    }
    let span = Span { start, end: start };
    Place { file, span }
}

fn judge(program: &Program, mut calls: Vec<UndefinedCall>) -> (Vec<Finding>, Vec<Premise>) {
    let is_imported = |it: Undefined| {
        program
            .library_export(it.module, (it.name, it.arity))
            .is_some()
    };
    calls.retain(|call| !call.is_expected && !is_imported(call.goal));
    calls.sort_unstable_by_key(|call| call.goal);
    let mut unchecked = BTreeMap::<_, FxHashSet<Key>>::new();
    let mut advice = FxHashMap::default();
    let mut found = Vec::new();
    for call in calls {
        let (goal, key) = (call.goal, (call.goal.name, call.goal.arity));
        if let Some(unseen) = program.may_define_unseen(goal.module, key) {
            use UnseenCause::{OtherModule, Tested, UnknownFlag};
            if !matches!(unseen.cause, Tested | UnknownFlag | OtherModule) {
                let cause = (unseen.place, unseen.cause.text());
                unchecked.entry(cause).or_default().insert(key);
            }
            continue;
        }
        // A name that starts with `$` is a system's own, which no manual lists.
        if goal.name.starts_with('$') {
            continue;
        }
        let is_affordable = advice.len() < MAX_SUGGESTIONS;
        let advice = advice
            .entry((goal.module, goal.place.file, key))
            .or_insert_with(|| is_affordable.then(|| suggest(program, call))?);
        found.push(explain(program, call, *advice));
    }
    let premise = |((place, cause), keys): ((Place, &str), FxHashSet<Key>)| {
        let mut keys: Vec<_> = keys.into_iter().collect();
        keys.sort_unstable();
        let others = match keys.len() - 1 {
            0 => String::new(),
            1 => format!(" or {}", indicator(keys[1])),
            more => format!(" or {more} others"),
        };
        Premise {
            place,
            kind: "unchecked",
            message: format!(
                "whether {}{others} is defined, since {cause} may define it",
                indicator(keys[0])
            ),
        }
    };
    (found, unchecked.into_iter().map(premise).collect())
}

#[derive(Clone, Copy)]
enum Suggestion {
    /// A goal in a grammar rule has lost its braces.
    Braces,
    /// A library exports it. The place is where to import that.
    Import(&'static str, Place),
    /// Another module of the project defines it.
    Elsewhere(PredId),
    Instead(Key),
}

fn suggest(program: &Program, call: UndefinedCall) -> Option<Suggestion> {
    let Undefined {
        module,
        name,
        arity,
        ..
    } = call.goal;
    let key = (name, arity);
    let exists = |arity| {
        !matches!(
            Target::resolve(program, module, name, arity).0,
            Target::Unknown
        ) || is_autoloaded(program, (name, arity))
    };
    if call.is_nonterminal && exists(arity - 2) {
        return Some(Suggestion::Braces);
    }
    let arities = (0..arity + 4)
        .filter(|&other| exists(other))
        .map(|other| (name, other));
    let visible = program.module(module).visible.keys().copied();
    // Of several libraries, one with a model is the one in common use.
    let elsewhere = || program.definitions(module, name, arity).first().copied();
    (exporters(program.dialect, &name, arity)
        .min_by_key(|it| model(it.library).is_none())
        .map(|it| Suggestion::Import(it.library, import_place(program, call.goal.place.file))))
    .or_else(|| elsewhere().map(Suggestion::Elsewhere))
    .or_else(|| nearest(key, arities.chain(visible)).map(Suggestion::Instead))
}

fn explain(program: &Program, call: UndefinedCall, advice: Option<Suggestion>) -> Finding {
    let Undefined {
        place, name, arity, ..
    } = call.goal;
    let message = format!("{} is not defined", indicator((name, arity)));
    let finding = Finding::warning(place, "undefined", &message)
        .label("called here")
        .cause(message);
    let text = &program.files[place.file].text;
    let written = text.get(place.span.range()).unwrap_or_default();
    match advice {
        Some(Suggestion::Braces) if call.is_nonterminal => finding
            .help("in a grammar rule, a plain goal stands in braces")
            .fix(Fix::new(
                "Put it in braces",
                place,
                format!("{{ {written} }}"),
            )),
        Some(Suggestion::Import(library, at)) => {
            let directive = format!(":- use_module(library({library})).");
            let title = format!("Import library({library})");
            let fix = Fix::new(title, at, format!("{directive}\n"));
            finding
                .help(format!("add `{directive}`"))
                .fix(fix)
                .cause(directive)
        }
        Some(Suggestion::Elsewhere(id)) => {
            let other = program.predicate(id);
            let module = quote_atom(&program.module(other.module).name);
            finding.help(format!("module {module} has it: import it from there"))
        }
        Some(Suggestion::Instead(other)) => {
            let finding = finding.help(format!("did you mean {}?", indicator(other)));
            let (old, new) = (quote_atom(&name), quote_atom(&other.0));
            if other.0 == name || !written.starts_with(&*old) {
                return finding;
            }
            let span = Span {
                end: place.span.start + old.len() as u32,
                ..place.span
            };
            finding.fix(Fix::new(
                format!("Call {}", indicator(other)),
                Place { span, ..place },
                new,
            ))
        }
        _ => finding
            .help("define it, import it or declare it dynamic; `--library DIR` finds libraries"),
    }
}
