//! Unknown goals and changes in place cost the facts that they can reach, and no others.

use serde_json::{Value, json};

use crate::run::{folder, sfl_in};

fn report(source: &str, flags: &str) -> Value {
    let folder = folder(&[("a.pl", source)]);
    sfl_in(&folder, &format!("analyze a.pl --format json {flags}")).json()
}

fn predicate(report: &Value, name: &str) -> Value {
    let mut all = report["predicates"].as_array().unwrap().iter();
    all.find(|own| own["name"] == name).unwrap().clone()
}

/// The names among `named` and `other` that may be called when `top` runs.
fn called(body: &str) -> Vec<&'static str> {
    let source = format!(":- dynamic todo/1.\ntop :- {body}.\nnamed(_).\nother(_).\n");
    let report = report(&source, "--entry top");
    let is_called = |name: &&str| !predicate(&report, name)["call"].is_null();
    ["named", "other"].into_iter().filter(is_called).collect()
}

#[test]
fn an_unknown_goal_calls_only_the_names_that_flow_to_it() {
    for body in [
        "assertz(todo(named(1))), write(other(1)), todo(G), call(G)",
        "assertz(todo(named)), write(other), todo(G), call(G, 1)",
        "msort([named(1), named(2)], Gs), msort([other(1)], _), member(G, Gs), G",
        "assertz(todo(named)), todo(N), G =.. [N, 1], call(G)",
    ] {
        assert_eq!(called(body), ["named"], "{body}");
    }
}

#[test]
fn a_name_from_text_may_be_any() {
    for body in [
        "read(G), call(G)",
        "atom_codes(N, \"abc\"), call(N, 1)",
        "atom_concat(ot, her, N), G =.. [N, 1], call(G)",
    ] {
        assert_eq!(called(body), ["named", "other"], "{body}");
    }
}

#[test]
fn a_goal_from_a_table_is_called_with_its_own_arguments() {
    let source =
        ":- dynamic todo/1.\ntop :- assertz(todo(named)), todo(G), call(G, 1, _).\nnamed(_, _).";
    let call = &predicate(&report(source, "--entry top"), "named")["call"];
    assert_eq!((&call["ground"], &call["free"]), (&json!([1]), &json!([2])));
}

#[test]
fn a_change_in_place_leaves_other_terms_and_other_arguments_alone() {
    let source = "top :- S = state(f(a), b), T = g(a), nb_setarg(2, S, f(_)), S = state(A, B), seen(A, B, T).
        seen(_, _, _).";
    let report = report(source, "--entry top");
    assert_eq!(predicate(&report, "seen")["call"]["ground"], json!([1, 3]));
    assert_eq!(report["losses"][0]["kind"], "change-in-place");
}

#[test]
fn a_counter_stays_ground() {
    let source = "top :- count(member(_, [a, b]), N), seen(N).
        count(G, N) :- S = n(0), forall(G, (arg(1, S, A), B is A + 1, nb_setarg(1, S, B))), arg(1, S, N).
        seen(_).";
    let report = report(source, "--entry top");
    assert_eq!(predicate(&report, "seen")["call"]["ground"], json!([1]));
}

#[test]
fn a_loss_names_the_goal_and_where_its_name_comes_from() {
    let loss = &report("top :- read(G),\n    call(G).\nother(_).", "--entry top")["losses"][0];
    assert_eq!(
        (&loss["kind"], &loss["line"]),
        (&json!("unknown-goal"), &json!(2))
    );
    assert_eq!(loss["predicates"], 2);
    assert!(
        loss["message"].as_str().unwrap().contains("a.pl:1"),
        "{loss}"
    );
}

#[test]
fn groundness_relates_the_arguments_and_a_declared_mode_has_a_variant() {
    let source = "%! app(++A, ++B, --C).\napp([], L, L).\napp([H|T], L, [H|R]) :- app(T, L, R).";
    let app = predicate(&report(source, ""), "app");
    assert_eq!(app["groundness"], "A3 <-> A1 & A2");
    let variants = app["variants"].as_array().unwrap().iter();
    let declared: Vec<_> = variants.filter(|own| own["declared"] == true).collect();
    assert_eq!(declared.len(), 1);
    assert_eq!(declared[0]["success"]["ground"], json!([1, 2, 3]));
}

#[test]
fn a_dynamic_predicate_has_the_types_of_what_is_asserted() {
    let source = ":- dynamic count/1.
        top :- assertz(count(0)), retract(count(A)), B is A + 1, assertz(count(B)), count(C), seen(A, C).
        seen(_, _).";
    let types =
        |source: &str| predicate(&report(source, "--entry top"), "seen")["call"]["types"].clone();
    assert_eq!(types(source), json!(["number", "number"]));
    let reading = format!("{source}\ntop :- read(Fact), assertz(Fact), top.");
    assert_eq!(types(&reading)[1], "any");
}
