//! Which units an edit leaves alone. `tests/reanalysis.rs` shows that the results are the same.

use std::collections::BTreeSet;

use super::*;
use crate::Options;
use crate::source::{Input, LoadOptions};

const FIRST: &str = ":- module(first, [one/1]).\none(1).";
const SECOND: &str = ":- module(second, [two/1]).\ntwo(X) :- first:one(X).";
const THIRD: &str = ":- module(third, [three/1]).\nthree(X) :- atom(X).";

/// The predicates whose contexts are made anew when the three files come to have these `texts`.
fn solved_anew(texts: [&str; 3]) -> Vec<&'static str> {
    let load = |texts: [&str; 3]| {
        let inputs = texts
            .iter()
            .zip(["first", "second", "third"])
            .map(|(text, name)| Input::Text {
                name: format!("{name}.pl"),
                bytes: text.as_bytes().into(),
            });
        let program =
            crate::link::load(&Vec::from_iter(inputs), &LoadOptions::default(), &|_, _| {});
        Arc::new(program.unwrap())
    };
    let (memory, settings) = (Memory::default(), Options::new().findings(true).settings());
    solve(
        &load([FIRST, SECOND, THIRD]),
        &settings,
        Some(&memory),
        &|_, _| {},
    );
    // No solver would say this of these clauses, so it marks the contexts that are kept.
    let mut run = memory.take().unwrap();
    for context in run
        .units
        .iter_mut()
        .flat_map(|unit| &mut unit.solved.contexts)
    {
        Arc::make_mut(context).widened = true;
    }
    memory.keep(run);
    let program = load(texts);
    let contexts = solve(&program, &settings, Some(&memory), &|_, _| {}).contexts;
    let is_new = |context: &&Arc<crate::analysis::Context>| {
        !context.widened
            && program.predicate(context.predicate).origin == crate::program::Origin::Project
    };
    let new = contexts.iter().filter(is_new);
    let names = BTreeSet::from_iter(new.map(|it| program.predicate(it.predicate).name.as_str()));
    names.into_iter().collect()
}

#[test]
fn a_change_of_layout_costs_no_unit() {
    let first = FIRST.replace("one(1)", "% The first.\n\none( 1 )");
    assert_eq!(solved_anew([&first, SECOND, THIRD]), [""; 0]);
}

#[test]
fn an_edit_costs_the_units_that_reach_it() {
    let third = THIRD.replace("atom", "var");
    assert_eq!(solved_anew([FIRST, SECOND, &third]), ["three"]);
    let first = FIRST.replace("one(1)", "one(_)");
    assert_eq!(solved_anew([&first, SECOND, THIRD]), ["one", "two"]);
}

#[test]
fn a_new_predicate_costs_only_those_that_name_it() {
    let first = FIRST.replace("one(1)", "zero(0).\none(1)");
    assert_eq!(solved_anew([&first, SECOND, THIRD]), [""; 0]);
}

#[test]
fn a_new_module_or_a_redefined_built_in_is_no_cold_start() {
    for (added, anew) in [
        ("one(X) :- last([], X).", &["one", "two"][..]),
        (":- begin_tests(first).\n:- end_tests(first).", &[]),
        ("format(_, _, _, _, _).", &[]),
    ] {
        let first = format!("{FIRST}\n{added}");
        assert_eq!(solved_anew([&first, SECOND, THIRD]), anew, "{added}");
    }
}
