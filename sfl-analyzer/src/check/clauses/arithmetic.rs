//! Arithmetic on what cannot be evaluated, and equations that `is/2` can never satisfy.

use super::evaluable::{is_evaluable, is_own_function};
use super::types::type_error;
use super::{SourceGoal, SureBindings, indicator};
use crate::analysis::Target;
use crate::builtins::BuiltinType;
use crate::diagnostic::Finding;
use crate::program::terms::{integer, shape};
use crate::program::{Clause, Program};
use crate::syntax::{Kind, Term, quote_atom};

/// How many subterms of an expression are looked at. A cyclic one has no end.
const MAX_PARTS: usize = 1000;

pub(super) fn check(program: &Program, goal: &SourceGoal<'_, '_>) -> Option<Finding> {
    let Some(culprit) = not_evaluable(program, goal) else {
        return impossible_equation(program, goal);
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
    let Target::Signature(record) = goal.target else {
        return None;
    };
    let mut expressions = (goal.term.args().zip(record.types()))
        .filter(|(_, types)| types.raises && types.success == BuiltinType::Evaluable);
    let culprit = expressions.find_map(|(arg, _)| culprit(arg, goal.bindings))?;
    let is_declared = (culprit.functor()).is_some_and(|key| is_own_function(program, key));
    (!is_declared).then_some(culprit)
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
