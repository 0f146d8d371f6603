//! Calls of predicates that are defined nowhere.
//!
//! The goals of every clause are looked at. The solver adds the closures that reach a call through
//! a predicate without a `meta_predicate` declaration.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{indicator, is_nonterminal, own_clauses, own_predicates, walk};
use crate::analysis::{Solution, Undefined};
use crate::builtins::{autoloaded, exporters, model};
use crate::diagnostic::{Basis, DefinerReach, Finding, Fix, UnseenDefiner};
use crate::program::suggest::nearest;
use crate::program::{FileId, Key, MetaArg, ModuleId, Origin, Place, PredId, Program, UnseenCause};
use crate::program::{Target, form};
use crate::syntax::{Atom, Intent, Span, Term, quote_atom};

/// How many names of a file get a suggestion. Each costs a pass over all that its module sees.
const MAX_SUGGESTIONS: usize = 40;

/// Shorter names resemble each other by chance.
const MIN_SLIP_LENGTH: usize = 6;

const MAX_SLIPPED_ARGUMENTS: usize = 2;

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

/// The findings of the written `calls` and of those that were reached.
pub(super) fn check(
    program: &Program,
    mut calls: Vec<UndefinedCall>,
    solution: &Solution,
) -> Vec<Finding> {
    let seen: FxHashSet<_> = calls
        .iter()
        .map(|it| (it.goal.place, it.goal.name))
        .collect();
    calls.extend(reached(solution).filter(|it| !seen.contains(&(it.goal.place, it.goal.name))));
    findings(program, calls)
}

fn reached(solution: &Solution) -> impl Iterator<Item = UndefinedCall> {
    // A model tries several arities of a closure where the real predicate picks one.
    let by_name = (solution.undefined).chunk_by(|a, b| (a.place, a.name) == (b.place, b.name));
    let plain = by_name.filter(|same| same.iter().all(|goal| goal.arity == same[0].arity));
    // A control construct with two more arguments is the body of a grammar rule.
    let is_body = |goal: &&Undefined| {
        matches!(
            goal.name.as_str(),
            "," | ";" | "|" | "->" | "[|]" | "[]" | "{}" | "!"
        )
    };
    plain
        .flatten()
        .filter(move |goal| !is_body(goal))
        .map(|&goal| UndefinedCall {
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
pub(crate) fn import_place(program: &Program, file: FileId) -> Place {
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

/// One finding for each of `calls` that no load of its file gives a meaning.
pub(super) fn findings(program: &Program, mut calls: Vec<UndefinedCall>) -> Vec<Finding> {
    // A name that starts with `$` is a system's own, which no manual lists.
    calls.retain(|call| !call.is_expected && !call.goal.name.starts_with('$'));
    calls.sort_unstable_by_key(|call| call.goal);
    let homes = if calls.is_empty() {
        FxHashMap::default()
    } else {
        homes(program)
    };
    let mut advice = FxHashMap::<FileId, FxHashMap<_, _>>::default();
    let mut found = Vec::new();
    for call in calls {
        let (goal, key) = (call.goal, (call.goal.name, call.goal.arity));
        let homes = homes
            .get(&goal.place.file)
            .filter(|it| it.contains(&goal.module));
        let modules = || {
            [&goal.module]
                .into_iter()
                .chain(homes.into_iter().flatten())
                .copied()
        };
        let is_meant = |module| {
            use UnseenCause::{OtherModule, Tested, UnknownFlag};
            let unseen = program.may_define_unseen(module, key);
            module != goal.module && program.resolve(module, key.0, key.1).is_some()
                || program.library_export(module, key).is_some()
                || unseen.is_some_and(|it| matches!(it.cause, Tested | UnknownFlag | OtherModule))
        };
        if modules().any(is_meant) {
            continue;
        }
        let advice = advice.entry(goal.place.file).or_default();
        let is_affordable = advice.len() < MAX_SUGGESTIONS;
        let advice = *(advice.entry((goal.module, key)))
            .or_insert_with(|| is_affordable.then(|| suggest(program, call))?);
        let is_slip = advice.is_some_and(|it| is_slip(program, goal, it));
        // An expansion may add arguments to a name, and does not misspell it.
        let is_misspelt =
            is_slip && matches!(advice, Some(Suggestion::Instead(other)) if other.0 != key.0);
        let definers =
            modules().flat_map(|module| unseen_definers(program, module, key, is_misspelt));
        found.push(explain(program, call, advice).basis(Basis::Undefined {
            key,
            is_slip,
            unseen: definers.min_by_key(|it| it.reach),
        }));
    }
    found
}

/// For each file, the modules that it is loaded into, without its blocks of tests.
fn homes(program: &Program) -> FxHashMap<FileId, Vec<ModuleId>> {
    let mut homes = FxHashMap::<_, Vec<_>>::default();
    let mut seen = FxHashSet::default();
    for clause in program.source_terms.iter().map(|it| it.clause(program)) {
        let file = clause.place.file;
        let is_plain = || {
            !program.loads.nodes[program.loads.node_of[&file]]
                .profile
                .is_module
        };
        if seen.insert((file, clause.module))
            && is_plain()
            && !is_test_block(program, clause.module)
        {
            homes.entry(file).or_default().push(clause.module);
        }
    }
    homes
}

fn is_test_block(program: &Program, module: ModuleId) -> bool {
    program.module(module).name.starts_with("plunit_")
}

fn unseen_definers(
    program: &Program,
    module: ModuleId,
    key: Key,
    is_misspelt: bool,
) -> impl Iterator<Item = UnseenDefiner> {
    let unseen = program
        .unseen_from(module)
        .filter(move |it| it.names.contains(key));
    unseen.map(move |unseen| {
        let mut own = program.module(module).unseen.iter();
        let is_inherited = !own.any(|&id| program.unseen[id].place == unseen.place)
            && !is_test_block(program, module);
        UnseenDefiner {
            place: unseen.place,
            text: unseen.cause.text(),
            reach: match unseen.cause {
                UnseenCause::ComputedLoad if is_inherited => DefinerReach::Elsewhere,
                UnseenCause::ComputedLoad | UnseenCause::MissingImport => DefinerReach::Unrelated,
                UnseenCause::Expansion | UnseenCause::ComputedClause if is_misspelt => {
                    DefinerReach::Unrelated
                }
                _ => DefinerReach::Derived,
            },
        }
    })
}

/// Whether the goal so resembles a predicate of the project that it was surely meant for that.
fn is_slip(program: &Program, goal: Undefined, advice: Suggestion) -> bool {
    let other = match advice {
        Suggestion::Braces => return true,
        Suggestion::Instead(other) => other,
        Suggestion::Import(..) | Suggestion::Elsewhere(_) | Suggestion::Undeclared(..) => {
            return false;
        }
    };
    let Some(meant) = program
        .resolve(goal.module, other.0, other.1)
        .map(|id| program.predicate(id))
    else {
        return false;
    };
    let is_static =
        meant.origin == Origin::Project && !meant.dynamic && goal.name.len() >= MIN_SLIP_LENGTH;
    if other.0 == goal.name {
        // A predicate may be a shorthand for its namesake of another arity.
        let is_within = |place: Place| {
            place
                .span
                .range()
                .contains(&(goal.place.span.start as usize))
        };
        return is_static
            && other.1.abs_diff(goal.arity) <= MAX_SLIPPED_ARGUMENTS
            && meant.place.file == goal.place.file
            && !meant.clauses.iter().any(|it| is_within(it.place));
    }
    is_static && is_misspelling(goal.name, other.0)
}

/// Whether one slip of the hand makes `written` of `meant`.
pub(super) fn is_misspelling(written: Atom, meant: Atom) -> bool {
    // Names that differ in their ends or their digits are often a family, as `step1` and `step2` are.
    let letters = |name: Atom| name.as_str().chars().filter(|it| it.is_alphabetic());
    written.len() >= MIN_SLIP_LENGTH
        && written.len().abs_diff(meant.len()) <= 1
        && !written.starts_with(meant.as_str())
        && !meant.starts_with(written.as_str())
        && !letters(written).eq(letters(meant))
        && strsim::osa_distance(&written, &meant) == 1
}

#[derive(Clone, Copy)]
enum Suggestion {
    /// A goal in a grammar rule has lost its braces.
    Braces,
    /// A library exports it. The place is where to import that.
    Import(&'static str, Place),
    /// The module that writes the closure has it, and passes it to a predicate of another module
    /// as this argument, with so many arguments lacking.
    Undeclared(PredId, usize, usize),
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
    if let Some(advice) = undeclared_closure(program, call.goal) {
        return Some(advice);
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

/// Without a `meta_predicate` declaration, a closure is looked up in the module that calls it.
fn undeclared_closure(program: &Program, goal: Undefined) -> Option<Suggestion> {
    let holds_goal = |span: Span| span.range().contains(&(goal.place.span.start as usize));
    let mut clauses = program.source_terms.iter().map(|it| it.clause(program));
    let clause =
        clauses.find(|it| it.place.file == goal.place.file && holds_goal(it.place.span))?;
    program
        .resolve(clause.module, goal.name, goal.arity)
        .filter(|_| clause.module != goal.module)?;
    form::written_calls(program, clause)
        .into_iter()
        .rev()
        .find_map(|call| {
            let callee = call.target.predicate()?;
            let (at, closure) = call
                .term
                .args()
                .enumerate()
                .find(|it| holds_goal(it.1.span()))?;
            let added = if closure.span() == goal.place.span {
                goal.arity.checked_sub(closure.arity())?
            } else {
                0
            };
            let declared = program.predicate(callee);
            (declared.module != clause.module && declared.origin != Origin::Model)
                .then_some(Suggestion::Undeclared(callee, at, added))
        })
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
        _ if matches!(name.as_str(), "[|]" | "[]") => finding
            .label("a list is called here")
            .help("a list is no closure: check the order of the arguments, of which the closure is usually the first"),
        Some(Suggestion::Undeclared(id, at, added)) => {
            let callee = program.predicate(id);
            let spec = |other| match callee.meta.as_ref().map(|specs| specs[other]) {
                _ if other == at => added.to_string(),
                Some(MetaArg::Closure(lacks)) => lacks.to_string(),
                Some(MetaArg::Grammar) => "//".into(),
                Some(MetaArg::Qualified) => ":".into(),
                Some(MetaArg::Plain) | None => "?".into(),
            };
            let specs = Vec::from_iter((0..callee.arity).map(spec)).join(", ");
            let module = quote_atom(&program.module(callee.module).name);
            finding
                .label(format!("looked up in module {module}"))
                .related([(callee.place, "this gets the closure without its module".to_owned())])
                .help(format!("declare `:- meta_predicate {}({specs}).` in module {module}", quote_atom(&callee.name)))
        }
        Some(Suggestion::Braces) if call.is_nonterminal => finding
            .help("in a grammar rule, a plain goal stands in braces")
            .fix(Fix::replacing(
                "Put it in braces",
                Intent::Rewrite,
                place,
                format!("{{ {written} }}"),
            )),
        Some(Suggestion::Import(library, at)) => {
            let directive = format!(":- use_module(library({library})).");
            let title = format!("Import library({library})");
            let fix = Fix::replacing(title, Intent::AddTerm, at, format!("{directive}\n"));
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
            finding.fix(Fix::replacing(
                format!("Call {}", indicator(other)),
                Intent::Rename,
                Place { span, ..place },
                new,
            ))
        }
        _ => finding
            .help("define it, import it or declare it dynamic; `--library DIR` finds libraries"),
    }
}
