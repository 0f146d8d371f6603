//! The form of a clause, once its calls are resolved.

use super::*;
use crate::program::form::{Goal, GoalKind, Goals, written_calls};

fn first_clause(program: &Program) -> &Clause {
    let is_it = |it: &&Procedure| it.name == "p" && it.origin == Origin::Project;
    &program.predicates.iter().find(is_it).unwrap().clauses[0]
}

fn name(term: Term<'_>) -> String {
    term.functor().map_or("_".into(), |key| key.0.to_string())
}

fn outlines(program: &Program, goals: Goals<'_>) -> String {
    Vec::from_iter(goals.map(|goal| outline(program, goal))).join(" ")
}

fn outline(program: &Program, goal: Goal<'_>) -> String {
    let of = |part| outline(program, part);
    match goal.kind() {
        GoalKind::Call(Target::Predicate(id)) => {
            let module = program.module(program.predicate(id).module).name;
            format!("{module}:{}", name(goal.term()))
        }
        GoalKind::Call(_) => name(goal.term()),
        GoalKind::Commit => "COMMIT".into(),
        GoalKind::Meta => "META".into(),
        GoalKind::Catcher | GoalKind::Collect { .. } => format!("#{}", goal.position()),
        GoalKind::All(goals) => format!("[{}]", outlines(program, goals)),
        GoalKind::Choice(arms) => format!("choice({})", outlines(program, arms)),
        GoalKind::Either(both) => format!("either({})", outlines(program, both)),
        GoalKind::Not(goal) => format!("not({})", of(goal)),
        GoalKind::Forall(generator, test) => format!("forall({} {})", of(generator), of(test)),
        GoalKind::Local { goal, prunes: true } => format!("once({})", of(goal)),
        GoalKind::Local { goal, .. } => format!("local({})", of(goal)),
        GoalKind::Solutions { goal, collect } => format!("all({} {})", of(goal), of(collect)),
        GoalKind::Catch {
            goal,
            catcher,
            recovery,
        } => {
            format!("catch({} {} {})", of(goal), of(catcher), of(recovery))
        }
    }
}

#[test]
fn constructs_become_a_few_kinds_of_goal() {
    for (source, expected) in [
        ("p.", ""),
        ("p :- (a, b), !, (c, ! ; d).", "a b COMMIT choice([c !] d)"),
        ("p :- (a -> b | c *-> d ; e).", "choice([a b] [c d] e)"),
        (
            "p :- ignore(a), \\+ b, once(c), call(d).",
            "choice([a []] []) not(b) once(c) local(d)",
        ),
        (
            "p :- setof(X, Y^a(X, Y), _), forall(b, c).",
            "all(a #2) forall(b c)",
        ),
        ("p(G, M) :- catch(G, _, M:a).", "catch(META #2 META)"),
        ("p :- m:(a, b), a.\nm:a.", "[[m:a b]] a"),
        ("p :- once(a).\nonce(_).", "either(user:once once(a))"),
        ("p :- _^a.\n_^_.", "either(user:^ local(a))"),
        (
            ":- module_transparent p/0.\np :- once(a), \\+ b.",
            "once(META) not(b)",
        ),
    ] {
        let program = try_text(source, &[]).unwrap();
        let found = outlines(&program, first_clause(&program).lowered().conjuncts());
        assert_eq!(found, expected, "{source}");
    }
}

#[test]
fn a_goal_knows_what_has_succeeded_and_failed_before_it() {
    for (body, passed, failed) in [
        ("a, \\+ b, here, c", "\\+ a", ""),
        ("a, (b -> c ; d, e -> f, here ; g)", "f e d a", "b"),
        ("(a ; b *-> c ; (d -> e ; here))", "", "b d"),
        ("forall(a, (b, here))", "b a", ""),
        ("catch(a, ball, here)", "ball", ""),
    ] {
        let program = text(&format!("p :- {body}."));
        let mut sites = first_clause(&program).lowered().sites();
        let here = sites.find(|goal| goal.term().is("here", 0)).unwrap();
        let names =
            |goals: Vec<Goal>| Vec::from_iter(goals.iter().map(|it| name(it.term()))).join(" ");
        assert_eq!(names(here.passed().collect()), passed, "{body}");
        assert_eq!(names(here.failed_conditions()), failed, "{body}");
    }
}

#[test]
fn calls_are_followed_into_arguments() {
    for (body, expected) in [
        ("maplist(a(1), _), call(b, 1, 2)", "maplist/2 a/2 b/2"),
        ("foldl([_, _]>>a, _, _, _)", "foldl/4 a/1"),
        ("phrase((a, [x], {b}, \\+ c(1)), _)", "phrase/2 a/2 b/0 c/3"),
        (
            "setup_call_cleanup(a, (b ; findall(_, c, _)), d)",
            "setup_call_cleanup/3 a/0 b/0 c/0 d/0",
        ),
    ] {
        let program = text(&format!("p :- {body}."));
        let calls = written_calls(&program, first_clause(&program));
        let sure = calls.iter().filter(|call| !call.setting.is_doubtful);
        let keys = sure
            .flat_map(|call| call.keys())
            .map(|(name, arity)| format!("{name}/{arity}"));
        assert_eq!(Vec::from_iter(keys).join(" "), expected, "{body}");
    }
}

#[test]
fn no_depth_of_nesting_hides_a_call() {
    for (open, close) in [("\\+ (a, ", ")"), ("time((a, ", "))")] {
        let program = text(&format!(
            "p :- {}here{}.",
            open.repeat(200),
            close.repeat(200)
        ));
        let calls = written_calls(&program, first_clause(&program));
        assert!(calls.iter().any(|call| call.term.is("here", 0)), "{open}");
    }
}
