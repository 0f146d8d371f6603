//! A predicate's Pos formula in words.

use super::words::{ordinal, ordinals};
use super::{Pattern, Predicate};

/// A sentence for each conjunct that says more than which arguments are ground.
pub(crate) fn sentences(predicate: &Predicate) -> Vec<String> {
    match (predicate.groundness(), predicate.success()) {
        (Some(formula), Some(success)) => beyond(formula, Pattern::ground(success)),
        _ => Vec::new(),
    }
}

fn beyond(formula: &str, ground: &[usize]) -> Vec<String> {
    let Some(conjuncts) = conjuncts(formula) else {
        return vec![format!("groundness: {formula}")];
    };
    let is_known = |at: &usize| ground.contains(at);
    let sentence = |conjunct: &Dependency| {
        let (subjects, conditions) = (&conjunct.subjects, &conjunct.conditions);
        let says_nothing = subjects.iter().any(is_known)
            && (!conjunct.is_exact || conditions.iter().all(is_known));
        let subjects = Vec::from_iter(subjects.iter().map(|&at| format!("the {}", ordinal(at))));
        let link = if conjunct.is_exact {
            "exactly when"
        } else {
            "if"
        };
        let condition = match conditions[..] {
            [] => String::new(),
            [_] => format!(" {link} {} is", ordinals(conditions)),
            _ => format!(" {link} {} are", ordinals(conditions)),
        };
        (!says_nothing).then(|| format!("{} is ground{condition}", subjects.join(" or ")))
    };
    conjuncts.iter().filter_map(sentence).collect()
}

/// One of `subjects` is ground if all of `conditions` are.
struct Dependency {
    subjects: Vec<usize>,
    conditions: Vec<usize>,
    /// And only then.
    is_exact: bool,
}

/// Takes apart what `Pos::to_text` writes: one dependency, or several in brackets between `&`.
fn conjuncts(formula: &str) -> Option<Vec<Dependency>> {
    if formula == "true" {
        return Some(Vec::new());
    }
    if !formula.contains('(') && formula.contains(['|', '>']) {
        return Some(vec![dependency(formula)?]);
    }
    let mut all = Vec::new();
    let mut rest = formula;
    while !rest.is_empty() {
        let (conjunct, after) = match rest.strip_prefix('(') {
            Some(inner) => inner.split_once(')')?,
            None => rest.split_at(rest.find(' ').unwrap_or(rest.len())),
        };
        all.push(dependency(conjunct)?);
        rest = (after.strip_prefix(" & ")).or(after.is_empty().then_some(""))?;
    }
    Some(all)
}

fn dependency(text: &str) -> Option<Dependency> {
    let positions = |text: &str, separator| -> Option<Vec<usize>> {
        let position = |name: &str| name.trim().strip_prefix('A')?.parse().ok();
        text.split(separator).map(position).collect()
    };
    let (subjects, conditions, is_exact) = match (text.split_once("<->"), text.split_once("->")) {
        (Some((defined, parts)), _) => (defined, positions(parts, '&')?, true),
        (_, Some((premises, conclusions))) => (conclusions, positions(premises, '&')?, false),
        _ => (text, Vec::new(), false),
    };
    Some(Dependency {
        subjects: positions(subjects, '|')?,
        conditions,
        is_exact,
    })
}

#[cfg(test)]
mod tests {
    use sfl_unify::Pos;

    use super::*;

    /// The words for `formula`, as the analysis would write it.
    fn words(formula: &str, ground: &[usize]) -> String {
        let mut names = Vec::from_iter((1..=12).map(|at| format!("A{at}")));
        let formula = Pos::parse(formula, &mut names).unwrap();
        beyond(&formula.to_text(|at| &names[at]).unwrap(), ground).join("; ")
    }

    #[test]
    fn each_kind_of_conjunct_has_its_words() {
        let append = "the third is ground exactly when the first two are";
        assert_eq!(words("A3 <-> A1 & A2", &[]), append);
        assert_eq!(
            words("A2 -> A1", &[]),
            "the first is ground if the second is"
        );
        assert_eq!(words("A1 | A12", &[]), "the first or the 12th is ground");
        assert_eq!(
            words("A4 & (A1 & A3 -> A2)", &[]),
            "the fourth is ground; the second is ground if the first and third are"
        );
    }

    #[test]
    fn what_the_modes_say_is_not_said_again() {
        assert_eq!(words("true", &[]), "");
        assert_eq!(words("A1 & A2", &[1, 2]), "");
        assert_eq!(words("(A3 <-> A1 & A2) & (A4 -> A1)", &[1, 2, 3]), "");
    }

    #[test]
    fn a_formula_of_another_form_is_shown_as_it_is() {
        let formula = "(A1 | A2) <-> A3";
        assert_eq!(beyond(formula, &[]), [format!("groundness: {formula}")]);
    }
}
