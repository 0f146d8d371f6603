//! Arithmetic on what cannot be evaluated, and equations that `is/2` can never satisfy.

use super::evaluable::{is_evaluable, is_own_function};
use super::types::type_error;
use super::{SourceGoal, SureBindings, indicator};
use crate::builtins::BuiltinType;
use crate::diagnostic::Finding;
use crate::program::terms::{integer, list, shape};
use crate::program::{Clause, Program, Target};
use crate::syntax::{Kind, Term, quote_atom};

/// How many subterms of an expression are looked at. A cyclic one has no end.
const MAX_PARTS: usize = 1000;

/// How many goals before an expression are asked for the types of its variables.
const MAX_EARLIER: usize = 32;

pub(super) fn check(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let Some(culprit) = not_evaluable(program, goal) else {
        return impossible_equation(program, goal).or_else(|| evaluated_character(program, goal));
    };
    let is_whole = goal.key.0 == "is" && goal.arg(1)?.id() == culprit.id();
    let (what, help) = match culprit.functor() {
        Some((name, arity)) => {
            let is_predicate = |arity| program.resolve(goal.scope.module, name, arity).is_some();
            if arity == 0 && name.chars().count() == 1 && !is_whole {
                let what = format!("{} is a character, and no number", quote_atom(&name));
                let help = format!(
                    "compare characters with `@<` or `==`, or take their codes with char_code/2 and write `0'{name}`"
                );
                return Some(
                    type_error(program, goal, culprit, &what)?
                        .help(help)
                        .cause(goal.clause.place.span.start.to_string()),
                );
            }
            let help = if is_predicate(arity) || is_predicate(arity + 1) {
                "a predicate returns no value: call it first, with a variable for its result"
            } else if is_whole {
                "is/2 evaluates its right side: to unify two terms, use `=`"
            } else if goal.key.0.starts_with('=') && goal.key.0 != "=<" {
                "this compares numbers: to compare terms, use `==` or `\\==`"
            } else {
                "only numbers and arithmetic functions can be evaluated"
            };
            let what = format!("{} is no arithmetic function", indicator((name, arity)));
            (what, help)
        }
        None => (
            "the text has more or less than one character".to_owned(),
            "convert it with number_codes/2 or atom_number/2, or compare it with `==`",
        ),
    };
    Some(type_error(program, goal, culprit, &what)?.help(help))
}

/// A part of the goal's expressions that raises a type error.
pub(super) fn not_evaluable<'a>(program: &Program, goal: &SourceGoal<'a, '_>) -> Option<Term<'a>> {
    let culprit = expressions(goal)?.find_map(|arg| culprit(arg, goal.bindings))?;
    let is_declared = (culprit.functor()).is_some_and(|key| is_own_function(program, key));
    (!is_declared).then_some(culprit)
}

/// The arguments that the goal evaluates.
fn expressions<'a>(goal: &SourceGoal<'a, '_>) -> Option<impl Iterator<Item = Term<'a>> + use<'a>> {
    let Target::Signature(record) = goal.target else {
        return None;
    };
    let args = goal.term.args().zip(record.types());
    let evaluated =
        args.filter(|(_, types)| types.raises && types.success == BuiltinType::Evaluable);
    Some(evaluated.map(|(arg, _)| arg))
}

/// A variable of an expression that an earlier goal has made a character. Its type says only that
/// it is an atom, and some atoms can be evaluated.
fn evaluated_character(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let mut expressions = expressions(goal)?.peekable();
    expressions
        .peek()
        .filter(|_| !goal.may_catch("type_error"))?;
    let passed = goal.clause.lowered().site_at(goal.term.id())?.passed();
    let mut earlier = Vec::from_iter(
        passed
            .take(MAX_EARLIER)
            .filter_map(|it| Some((it.target()?, it.term()))),
    );
    earlier.reverse();
    // As an input, a code will often do for a character.
    let is_new = |var: Term<'_>| {
        let first = goal
            .clause
            .subterms()
            .find(|part| part.kind() == var.kind());
        var.is_var() && first.is_some_and(|first| first.span() == var.span())
    };
    let (mut characters, mut lists) = (Vec::new(), Vec::new());
    for (target, call) in earlier {
        let Some(record) = call.functor().and_then(|key| target.record(program, key)) else {
            continue;
        };
        let is_member = matches!(shape(call), Some(("member" | "memberchk", 2)));
        if is_member && lists.contains(&call.arg(1).kind()) {
            characters.push((call.arg(0), call));
        }
        for (arg, types) in call.args().zip(record.types()) {
            match types.fresh {
                BuiltinType::Char => characters.push((arg, call)),
                BuiltinType::List(BuiltinType::Char) => {
                    let (elements, rest) = list(arg);
                    characters.extend(elements.into_iter().map(|it| (it, call)));
                    lists.extend(is_new(rest).then(|| rest.kind()));
                }
                _ => {}
            }
        }
    }
    characters.retain(|it| is_new(it.0));
    // `[C]` is the code of the character.
    let mut operands = expressions
        .filter(|it| !it.subterms().any(|part| part.is("[|]", 2)))
        .flat_map(Term::subterms);
    let (character, source) = operands.find_map(|part| {
        characters
            .iter()
            .find(|it| part.is_var() && it.0.kind() == part.kind())
    })?;
    let message = format!(
        "{} may raise a type error: `{character}` is a character, and no number",
        indicator(goal.key)
    );
    Some(
        Finding::warning(goal.place(), "type", message)
            .related([(
                goal.clause.place_of(source.id()),
                "the character comes from here".to_owned(),
            )])
            .help("take its code with char_code/2, or compare it with `@<` or `==`")
            .cause(format!("{:?}", source.span())),
    )
}

fn culprit<'a>(expression: Term<'a>, bindings: &SureBindings<'a>) -> Option<Term<'a>> {
    let mut pending = vec![expression];
    for _ in 0..MAX_PARTS {
        let term = bindings.resolve(pending.pop()?);
        match (term.kind(), shape(term)) {
            (Kind::Text(text), _) if text.chars().count() != 1 => return Some(term),
            // `[X]` is the code of one character.
            (_, None | Some(("[|]", 2))) => {}
            (_, Some(("roundtoward", 2))) => pending.push(term.arg(0)),
            (_, Some((name, arity))) if is_evaluable(name, arity) => {
                pending.extend(term.args().rev());
            }
            _ => return Some(term),
        }
    }
    None
}

/// `N is N + 1`, or `N + 1 is M`.
fn impossible_equation(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    if goal.builtin(program)? != ("is", 2) || goal.term.arity() < 2 {
        return None;
    }
    let (result, value) = (goal.term.arg(0), goal.term.arg(1));
    let (message, label, help) = if result.functor().is_some() {
        (
            "never succeeds",
            "the left side is not evaluated",
            "to compare two expressions, use `=:=`".to_owned(),
        )
    } else {
        let help = reassignment(goal.clause, goal.term)?;
        let is_step = value
            .args()
            .any(|arg| integer(arg).is_some_and(|it| it != 0));
        match shape(value)?.0 {
            "+" | "-" if is_step => (
                "never succeeds",
                "no number equals itself plus or minus another",
                help,
            ),
            _ if goal.scope.is_tested => return None,
            _ => (
                "fails unless the value stays as it is",
                "this compares, and assigns nothing",
                help,
            ),
        }
    };
    let message = format!("this call of is/2 {message}");
    let finding = Finding::warning(goal.place(), "never-succeeds", message);
    Some(finding.label(label).help(help))
}

/// The advice for a goal such as `N is N + 1`, which is written as if it could change a variable.
pub(in crate::check) fn reassignment(clause: &Clause, goal: Term<'_>) -> Option<String> {
    let (result, value) = goal.is("is", 2).then(|| (goal.arg(0), goal.arg(1)))?;
    let Kind::Var(var) = result.kind() else {
        return None;
    };
    let operands = match shape(value)? {
        ("+" | "*", 2) => 2,
        ("-" | "/", 2) => 1,
        _ => return None,
    };
    let name = clause.tree.var_names()[var as usize];
    (value
        .args()
        .take(operands)
        .any(|arg| arg.kind() == result.kind()))
    .then(|| format!("a variable keeps its value: give the result a new name, such as `{name}1`"))
}

/// The `N` of `N + 1` or `N - 1`, for any integer but 0.
pub(super) fn step_of(term: Term<'_>) -> Option<Term<'_>> {
    (matches!(shape(term)?, ("+" | "-", 2)) && integer(term.arg(1))? != 0).then(|| term.arg(0))
}
