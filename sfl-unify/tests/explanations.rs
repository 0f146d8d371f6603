//! What an explanation says.

use sfl_unify::Operator::{Amgu1, Amgu2, Amgu3, Classic, Decomposed, Refined};
use sfl_unify::{Config, Narrow, Operator, Pos, State};

use crate::support::{self, equation, index, letter, state};

fn explain(before: &State<Narrow>, text: &str, config: &Config) -> String {
    let (s, t) = equation(text);
    let explanation = before.explain(&s, &t, config).unwrap();
    let (after, widened) = support::unified(before, text, config);
    assert_eq!(
        (explanation.after(), explanation.outcome().widened()),
        (&after, widened)
    );
    explanation.named(letter).to_string()
}

/// The texts of the lines with this label.
fn lines(label: &str, before: &State<Narrow>, text: &str, operator: Operator) -> Vec<String> {
    let explanation = explain(before, text, &Config::new(operator));
    explanation
        .lines()
        .filter_map(|line| Some(line.strip_prefix(label)?[1..].trim().to_owned()))
        .collect()
}

#[test]
fn a_whole_explanation() {
    let before = state("xyz", "xy y z", "xy", "xy");
    let expected = "\
relevant: S_s = {{x, y}}; s is a free variable
relevant: S_t = {{x, y}, {y}, {z}}; t may be non-linear, as z is not in L
case:     a side is free: S_s ⊎_F S_t
new:      {{x, y, z}}
trimmed:  {{x, y}}, as the free side is ground once the rest of the term is
result:   ⟨S, F, L⟩ = ⟨{{x, y, z}}, ∅, ∅⟩";
    assert_eq!(
        explain(&before, "X = f(Y, Z)", &Config::new(Amgu3)),
        expected
    );
    let (s, t) = equation("X = Y");
    assert!(
        before
            .explain(&s, &t, &Config::default())
            .unwrap()
            .to_string()
            .contains("{x23, x24}")
    );
    assert_eq!(
        format!("{before:?}"),
        "⟨{{23, 24}, {24}, {25}}, {23, 24}, {23, 24}⟩ over {23, 24, 25}"
    );
}

#[test]
fn it_says_why_a_side_is_not_linear() {
    let before = state("wxyz", "x xy z", "", "xyz");
    let natures = |text| -> Vec<String> {
        lines("relevant", &before, text, Amgu1)
            .iter()
            .map(|line| line.split_once("; ").unwrap().1.to_owned())
            .collect()
    };
    assert_eq!(
        natures("f(W, W) = f(Z, Z)"),
        ["s is ground", "t may be non-linear, as z occurs twice"]
    );
    assert_eq!(
        natures("f(X, Y, Z) = Z"),
        ["s may be non-linear, as {x, y} may share", "t is linear"]
    );
}

#[test]
fn it_names_the_case() {
    let before = state("uvwxyz", "u v x xy z", "", "xyz");
    for (text, operator, expected) in [
        (
            "X = W",
            Amgu1,
            "a side is ground, so the other side's groups go",
        ),
        (
            "X = Z",
            Classic,
            "both sides are linear, and no group meets both: S_s ⊎ S_t",
        ),
        (
            "X = Z",
            Refined,
            "both sides are linear, and no group meets both: S_s ⊎_F S_t",
        ),
        (
            "X = Y",
            Amgu1,
            "both sides are linear: (S_s* ⊎ S_t) ∩ (S_s ⊎ S_t*)",
        ),
        (
            "X = Y",
            Refined,
            "both sides are linear: (S_s ∪ S_s ⊎_F C) ⊎_F (S_t ∪ S_t ⊎_F C) with C = (S_s ∩ S_t)*_F",
        ),
        (
            "X = Y",
            Classic,
            "a group meets both sides, so neither counts as linear: S_s* ⊎ S_t*",
        ),
        ("X = U", Amgu2, "only s is linear: S_s*_F ⊎_F S_t"),
        ("U = X", Amgu1, "only t is linear: S_s ⊎ S_t*"),
        ("U = V", Classic, "neither side is linear: S_s* ⊎ S_t*"),
        (
            "U = V",
            Decomposed,
            "amgu1 on each maximal member of K_F(S), 1 in all, then their join",
        ),
    ] {
        assert_eq!(lines("case", &before, text, operator), [expected]);
    }
}

#[test]
fn it_gives_the_reason_for_each_trimmed_group() {
    let apart = "{{x, y, z}}, as two groups with one free variable never exist together";
    for (before, text, operator, expected) in [
        (state("xyz", "xy yz", "y", ""), "X = Z", Amgu2, apart),
        (state("xyz", "xy yz", "y", ""), "X = Z", Refined, apart),
        (
            state("xyz", "x z xy yz", "xyz", ""),
            "X = Z",
            Decomposed,
            "{{x, z}}, as no member of K_F(S) gives them",
        ),
        (
            state("xy", "xy", "x", ""),
            "X = f(Y)",
            Refined,
            "{{x, y}}, as a free variable that is bound to a term is gone",
        ),
        (
            state("xy", "x y", "", ""),
            "X = f(X, Y)",
            Refined,
            "{{x}}, as a variable bound to a term around itself keeps only the rest of that term",
        ),
        (
            state("xyz", "xyz", "z", "xy"),
            "X = f(Y, Z)",
            Refined,
            "{{x, y, z}}, as they need a variable to occur more often than it can",
        ),
    ] {
        assert_eq!(lines("trimmed", &before, text, operator), [expected]);
        assert_eq!(lines("trimmed", &before, text, Amgu1), [""; 0]);
    }
}

#[test]
fn it_reports_a_widening() {
    let before = state("vwxyz", "*vwxyz", "", "");
    assert!(explain(&before, "X = Y", &Config::default().with_budget(4)).contains("\nwidened:"));
}

#[test]
fn a_whole_pruning() {
    let before = state::<Narrow>("xyz", "x y z", "", "");
    let [x, y] = ['x', 'y'].map(index);
    let explain = |formula| {
        before
            .explain_pruning(&[equation("X = Y")], &formula, &Config::default())
            .unwrap()
    };
    let pruning = explain(Pos::var(x).or(&Pos::var(y)).unwrap());
    let expected = "\
formula:  f′ = x ∧ y holds after the equations
ground:   {x, y}
trimmed:  {{x}, {y}}, by f and those ground variables
result:   ⟨S, F, L⟩ = ⟨{{z}}, ∅, {x, y}⟩";
    assert_eq!(pruning.named(letter).to_string(), expected);
    assert_eq!(*pruning.formula_after(), Pos::all([x, y]));
    assert!(
        explain(Pos::truth())
            .to_string()
            .contains("trimmed:  nothing")
    );
}
