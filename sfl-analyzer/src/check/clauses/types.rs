//! Terms of the source that a goal does not take: by a built-in's needs, by a declared type, or by
//! the heads of the callee.

use super::arithmetic::step_of;
use super::matching::{MAX_COMPARED, head};
use super::{DeclaredModes, SourceGoal, indicator, is_evaluable, is_fixed, text_of};
use crate::analysis::{Kinds, Type, WrongType};
use crate::builtins::{ArgRole, BuiltinType};
use crate::diagnostic::{Finding, Level};
use crate::program::modes::DeclaredMode;
use crate::program::terms::{Listed, atom, integer, shape, unqualified, written_text};
use crate::program::{Clause, Key, Mark, Origin, PredId, Program, Target};
use crate::program::{UnseenCause, UnseenDefinitions};
use crate::syntax::{DICT, Kind, Term};

pub(super) fn check(
    program: &Program,
    modes: &DeclaredModes,
    goal: &SourceGoal<'_, '_>,
) -> Option<Finding> {
    match (goal.builtin(program), goal.target) {
        (Some(("phrase", 2 | 3)), _) => phrase_input(program, goal),
        (Some((".", 3)), _) => missing_key(program, goal),
        (Some(_), _) => {
            builtin_argument(program, goal).or_else(|| indicator_for_head(program, goal))
        }
        (None, Target::Predicate(callee)) => (modes.get(&callee))
            .and_then(|modes| declared_type(program, modes, goal))
            .or_else(|| against_heads(program, callee, goal)),
        _ => None,
    }
}

/// The finding for a goal that raises a type error because of `culprit`, unless that is caught.
pub(super) fn type_error(
    program: &Program,
    goal: &SourceGoal<'_, '_>,
    culprit: Term<'_>,
    what: &str,
) -> Option<Finding> {
    if goal.may_catch("type_error") || goal.scope.is_handed_over {
        return None;
    }
    let message = format!("{} raises a type error: {what}", indicator(goal.key));
    let origin = goal.clause.place_of(culprit.id());
    let span = goal.term.span();
    let is_elsewhere = !span.range().contains(&(origin.span.start as usize));
    Some(
        Finding::new(level(program, goal), goal.place(), "type", message)
            .label(what)
            .related(is_elsewhere.then(|| (origin, "the term comes from here".to_owned()))),
    )
}

/// A goal that must raise is an error, unless a run may lack its clause or code that we do not see
/// may rewrite it.
pub(super) fn level(program: &Program, goal: &SourceGoal<'_, '_>) -> Level {
    let may_rewrite = |it: &UnseenDefinitions| {
        matches!(
            it.cause,
            UnseenCause::MissingImport | UnseenCause::ComputedLoad
        )
    };
    if goal.clause.optional || program.unseen_from(goal.scope.module).any(may_rewrite) {
        Level::Warning
    } else {
        Level::Error
    }
}

/// The kinds by which a message tells terms apart. A term is of the first that it may be of.
const NOUNS: [(Kinds, &str); 6] = [
    (Kinds::NIL.union(Kinds::CONS), "a list"),
    (Kinds::ATOM, "an atom"),
    (Kinds::FLOAT.union(Kinds::FRACTION), "a fraction"),
    (Kinds::INTEGER, "an integer"),
    (Kinds::STRING, "a string"),
    (Kinds::RECORD, "a compound term"),
];

/// The type of a term of the source. In SWI-Prolog, text in double quotes is a string.
pub(in crate::check) fn written_type(program: &Program, clause: &Clause, term: Term<'_>) -> Type {
    let is_string = super::is_swi(program) && text_of(program, clause, term).starts_with('"');
    match term.kind() {
        Kind::Text(_) if is_string => Type::of(Kinds::STRING),
        _ => Type::of_term(term),
    }
}

/// What a term of the source surely is.
fn noun(program: &Program, clause: &Clause, term: Term<'_>) -> Option<(Kinds, &'static str)> {
    let kinds = written_type(program, clause, term).kinds();
    let is_known = !term.is_var() && kinds != Kinds::TEXT;
    NOUNS
        .into_iter()
        .find(|(named, _)| is_known && kinds.meets(*named))
}

/// What may be passed for a type in a PlDoc comment. Comments use the types of text loosely, and a
/// compound term may be an expression or a call on a dict.
pub(in crate::check) fn admitted(type_name: &str) -> Kinds {
    match type_name.split('(').next().unwrap_or_default() {
        _ if type_name.contains(['|', ';', ' ']) => Kinds::ALL,
        "integer" | "int" | "nonneg" | "positive_integer" | "negative_integer" => {
            Kinds::INTEGER | Kinds::RECORD
        }
        "number" | "float" => Kinds::NUMBER | Kinds::RECORD,
        "list" | "proper_list" | "codes" | "chars" | "compound" | "dict" => Kinds::COMPOUND,
        "boolean" | "bool" => Kinds::ATOM,
        "callable" => Kinds::ATOM | Kinds::COMPOUND,
        _ => Kinds::ALL,
    }
}

fn phrase_input(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let input = goal.arg(1)?;
    let (kinds, noun) = noun(program, goal.clause, input)?;
    let help = match kinds {
        _ if kinds.meets(Kinds::LIST) => return None,
        Kinds::STRING => "write the text in back quotes, or convert it with string_codes/2",
        Kinds::ATOM => "convert it with atom_codes/2",
        _ => "a grammar reads a list",
    };
    let what = format!("its input is {noun}, and no list");
    Some(type_error(program, goal, input, &what)?.help(help))
}

fn builtin_argument(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let Target::Signature(signature) = goal.target else {
        return None;
    };
    // The types are SWI-Prolog's.
    let types = signature
        .types()
        .iter()
        .enumerate()
        .filter(|_| super::is_swi(program));
    let mut strict = types.filter(|it| it.1.raises && it.1.success != BuiltinType::Evaluable);
    let (wrong, culprit) = strict.find_map(|(index, types)| {
        let arg = goal.arg(index)?;
        Some((WrongType::of_term(index, types.success, arg)?, arg))
    })?;
    let what = format!(
        "argument {} must be {}",
        wrong.argument + 1,
        type_name(wrong.expected)
    );
    let is_expression =
        culprit.arity() > 0 && shape(culprit).is_some_and(|it| is_evaluable(it.0, it.1));
    let help = match wrong.expected {
        BuiltinType::Integer | BuiltinType::Number if is_expression => {
            "only is/2 and the comparisons evaluate: compute the value first"
        }
        _ => "check the argument, and the order of the arguments",
    };
    Some(type_error(program, goal, culprit, &what)?.help(help))
}

/// What a term of the type is, to follow "must be".
pub(in crate::check) fn type_name(expected: BuiltinType) -> &'static str {
    match expected {
        BuiltinType::Integer => "an integer",
        BuiltinType::Float | BuiltinType::Number => "a number",
        BuiltinType::Atom | BuiltinType::String | BuiltinType::Atomic => "atomic",
        BuiltinType::Text => "text",
        BuiltinType::Evaluable => "an arithmetic expression",
        BuiltinType::Callable => "callable",
        BuiltinType::Compound => "a compound term",
        BuiltinType::Stream => "a stream",
        BuiltinType::Dict => "a dict",
        BuiltinType::Bool => "`true` or `false`",
        BuiltinType::Char => "a character",
        BuiltinType::Code => "a character code",
        BuiltinType::List(_) => "a list",
        BuiltinType::Either([BuiltinType::Word("t"), _]) => "an association list",
        _ => "of another type",
    }
}

/// `Name/Arity` where a built-in takes the head of a clause.
fn indicator_for_head(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let record = goal.record(program)?;
    let term = goal.arg(
        record
            .position(ArgRole::Head)
            .or(record.position(ArgRole::Clause))?,
    )?;
    let (module, key) = Listed {
        module: None,
        term: unqualified(term).1,
        options: None,
    }
    .indicator()?;
    let is_predicate = |key: Key| {
        program
            .resolve(goal.scope.module, key.0, key.1)
            .is_some_and(|id| {
                let predicate = program.predicate(id);
                predicate.origin == Origin::Project
                    && (predicate.name != "/"
                        || predicate.clauses.iter().any(|clause| !clause.synthetic))
            })
    };
    (module.is_none() && is_predicate(key) && !is_predicate(("/".into(), 2))).then(|| {
        let arguments = vec!["_"; key.1].join(", ");
        let head = if key.1 == 0 {
            key.0.to_string()
        } else {
            format!("{}({arguments})", key.0)
        };
        let message = format!(
            "{} takes a head, and is given the indicator {}",
            indicator(goal.key),
            indicator(key)
        );
        Finding::warning(goal.place(), "type", message)
            .label("this is about clauses of (/)/2")
            .help(format!("write `{head}`"))
    })
}

fn missing_key(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let (dict, key) = (goal.arg(0)?, atom(goal.arg(1)?)?);
    if shape(dict)?.0 != DICT || goal.may_catch("existence_error") || goal.scope.is_handed_over {
        return None;
    }
    let keys: Vec<_> = dict.args().skip(2).step_by(2).filter_map(atom).collect();
    if keys.contains(&key) {
        return None;
    }
    let listed: Vec<_> = keys.iter().map(|key| format!("`{key}`")).collect();
    let message = format!("this dict has no key `{key}`");
    let made = (goal.clause.place_of(dict.id()), "it is made here".into());
    Some(
        Finding::new(level(program, goal), goal.place(), "type", message)
            .label("raises an existence error")
            .related([made])
            .help(format!(
                "its keys are [{}]; `.get({key})` fails instead",
                listed.join(", ")
            )),
    )
}

fn declared_type(
    program: &Program,
    modes: &[DeclaredMode],
    goal: &SourceGoal<'_, '_>,
) -> Option<Finding> {
    let breach = |mode: &DeclaredMode| {
        mode.args.iter().enumerate().find_map(|(index, arg)| {
            let type_name = arg.type_name.clone().filter(|_| arg.call != Mark::Any)?;
            let (kinds, noun) = noun(program, goal.clause, goal.arg(index)?)?;
            (!kinds.meets(admitted(&type_name))).then_some((index + 1, noun, type_name))
        })
    };
    let (number, is, type_name) = breach(modes.first()?)?;
    // A test may break a type on purpose.
    if goal.may_catch("type_error")
        || goal.scope.is_handed_over
        || !modes.iter().all(|mode| breach(mode).is_some())
    {
        return None;
    }
    let name = indicator(goal.key);
    let message = format!("argument {number} of {name} is {is}, but it is declared `{type_name}`");
    Some(
        Finding::warning(goal.place(), "type", &message)
            .cause(message)
            .label(format!("argument {number} is {is}"))
            .related([(modes[0].place, "the declaration".to_owned())])
            .help("change the argument, or the declared type if this is meant"),
    )
}

/// An argument that looks like one that a head has, and does not unify with it.
fn against_heads(program: &Program, callee: PredId, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let predicate = program.predicate(callee);
    if predicate.clauses.len() > MAX_COMPARED || !is_fixed(predicate) {
        return None;
    }
    (0..goal.term.arity()).find_map(|index| {
        let arg = goal.arg(index)?;
        let formals = || (predicate.clauses.iter()).map(move |it| (it, head(it).arg(index)));
        let (message, help, (clause, formal)) = if let Some(start) = step_of(arg) {
            // A counter: the caller got it at this position, and a base case has a number there.
            let counts = callee == goal.caller
                && start.is_var()
                && head(goal.clause).arg(index).kind() == start.kind()
                && formals().all(|(_, formal)| formal.functor().is_none());
            let base = formals().find(|&(_, it)| counts && integer(it).is_some())?;
            let text = text_of(program, goal.clause, arg);
            (
                format!("`{text}` is passed as a term, and never matches a number"),
                format!("evaluate it first: `Next is {text}`"),
                base,
            )
        } else {
            let (text, (kinds, is)) = (written_text(arg)?, noun(program, goal.clause, arg)?);
            let twin = formals().find(|&(_, formal)| written_text(formal) == Some(text))?;
            let differs = |(clause, formal)| {
                noun(program, clause, formal).is_some_and(|(other, _)| other != kinds)
            };
            formals().all(differs).then_some(())?;
            let (written, wanted) = (
                text_of(program, goal.clause, arg),
                text_of(program, twin.0, twin.1),
            );
            (
                format!("no clause of {} takes {is} here", indicator(goal.key)),
                format!("a string and an atom never unify: write `{wanted}` for `{written}`"),
                twin,
            )
        };
        Some(
            Finding::warning(goal.place(), "type", message)
                .label(format!("argument {} does not match", index + 1))
                .related([(clause.place_of(formal.id()), "the head has this".to_owned())])
                .help(help),
        )
    })
}
