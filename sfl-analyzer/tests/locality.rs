//! A module that nothing imports or calls, and that defines no hook, changes nothing elsewhere.
//! Nor does what an analysis is asked to record.

use fastrand::Rng;
use serde_json::Value;
use sfl_analyzer::{Options, Project};

/// Each has a fact or a finding that rests on the absence of something from the whole program.
const SUBJECT_LINES: [&str; 22] = [
    "run(X) :- ground(X), side(X).\nside(X) :- X > 1.\nside(X) :- X =< 1.",
    "run(X) :- b_setval(subject_state, X), bind(X).\nbind(1).",
    ":- dynamic seen/2.\nrun(X) :- assertz(seen(key, 1)), seen(_, X).",
    ":- dynamic step/1.\nrun(X) :- assertz(step(small)), step(Goal), call(Goal, X).\nsmall(1).",
    "run(Format) :- format(Format, [late(1)]).\nlate(_).",
    "run(Options) :- write_term(a, [portray_goal(shown)|Options]).\nshown(_, _).",
    "run(X) :- print_message(error, X).\nreported(_).",
    "run(X) :- maplist(first, [X]), once(member(_, [1, 2])).\nfirst(1) :- !.\nfirst(2).",
    "run(X) :- big(k, Y), same(Y, X), same(_, _).",
    "run(X) :- big(_, Y), X is Y + _.",
    "run(X) :- Box = box(1, a), member(B, [Box]), setarg(1, B, 2), arg(2, Box, X).",
    "run(X) :- aggregate_all(count, big(_, _), X).",
    "run(X) :- foldl([A, B, C]>>(C is A + B), [1, 2], 0, X).",
    "run(X) :- pick(Goal), call(Goal, X).\npick(lists:last([a])).\npick(helper).\nhelper(h).",
    "run(X) :- atom_concat(he, X, Name), call(Name, X).",
    "run(X) :- append(X, [a], Y), atom_length(Y, _).",
    "run(X) :- missing(X).",
    "run(X) :- unused_name = X.",
    "run(X) :- insert(2, Tree), insert(1, Tree), X = Tree.\n\
     insert(K, t(K, _, _)) :- !.\ninsert(K, t(N, L, _)) :- K < N, !, insert(K, L).\n\
     insert(K, t(_, _, R)) :- insert(K, R).",
    "run(X) :- ( X = a ; true ), ( Y = 1 ; true ), _ is Y + 1.",
    ":- multifile prolog:message//1.\nprolog:message(subject(X)) --> ['~w'-[X]].",
    "user:portray(subject(X)) :- write(X).",
];

/// `#` stands for a number. Many of the names are the subject's too.
const STRANGER_LINES: [&str; 34] = [
    "key(cputime).",
    "key(random(6)).",
    "go(X) :- term_to_atom(E, 'random(2)'), X is E.",
    "go(X) :- freeze(X, member(_, [1, 2])).",
    "go(X) :- put_attr(X, stranger_attribute, 1).",
    "go(X) :- dif(X, a).",
    ":- use_module(library(clpfd)).\ngo(X) :- all_different([X]).",
    ":- use_module(library(assoc)).\ngo(X) :- empty_assoc(X).",
    ":- use_module(core).",
    ":- dynamic seen/2.\ngo(X) :- assertz(seen(X, f(_))).",
    ":- dynamic step/1.\ngo(_) :- assertz(step(late)).",
    "key(seen(_, _)).",
    "go(X) :- read(Clause), assertz(Clause), X = 1.",
    "go(X) :- read(Goal), call(Goal, X).",
    "go(X) :- atom_concat(re, X, Name), call(Name, X).",
    "key([late(_), shown, reported(_), helper, small(_), same(_, _)]).",
    "key('~@').",
    "go(X) :- log(\"~@\", [reported(X)]), print_message(error, X).\nlog(F, A) :- format(F, A).",
    "key([at_exit, portray_goal, format_predicate]).",
    ":- table path#/1.\ngo(X) :- path#(X).\npath#(X) :- maplist(path#, [X]).",
    "go(X) :- maplist(shift, [X]).",
    "go(X) :- member(B, X), setarg(1, B, _).",
    "go(X) :- append(X, X, Y), nb_linkarg(1, Y, X).",
    "go(Key) :- nb_getval(Key, T), nb_setarg(1, T, _).",
    "go(X) :- nb_setval(stranger_state, X), b_setval(stranger_state, f(_)).",
    "go(X) :- maplist([A]>>atom(A), X).",
    "helper(_) :- fail.",
    "last(_, _).",
    "unused_name.",
    "missing(_).",
    "same(a, b).",
    ":- initialization(go(_)).",
    "go(X) :- X is _ + .",
    ":- begin_tests(block#).\ntest(t) :- key(_).\n:- end_tests(block#).",
];

/// The path of each file, and its text.
type Files = Vec<(String, String)>;

fn subject(lines: &[&str]) -> Files {
    let rows = String::from_iter((0..110).map(|row| format!("row(k, {row}).\n")));
    let core =
        ":- module(core, [big/2, same/2]).\nbig(X, Y) :- row(X, Y).\nsame(X, X) :- row(_, _).\n";
    let mut files = vec![("core.pl".to_owned(), format!("{core}{rows}"))];
    for (at, line) in lines.iter().enumerate() {
        let header = format!(":- module(part{at}, [run/1]).\n:- use_module(core).\nrun(done).\n");
        files.push((format!("part{at}.pl"), format!("{header}{line}\n")));
    }
    files
}

/// It is read before the subject's files or after them.
fn stranger(name: &str, lines: &[&str]) -> Files {
    let lines = lines.iter().enumerate();
    let lines = lines.map(|(at, line)| line.replace('#', &at.to_string()) + "\n");
    let header = format!(":- module({name}, [go/1, key/1]).\n");
    vec![(format!("{name}.pl"), header + &String::from_iter(lines))]
}

/// What the report says of the subject's files.
fn report(files: &[&Files], options: &Options) -> Vec<Value> {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files.iter().copied().flatten() {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let project = Project::builder().path(folder.path()).load().unwrap();
    let mut bytes = Vec::new();
    project.analyze(options).write_json(&mut bytes).unwrap();
    let name = folder.path().file_name().unwrap().to_str().unwrap();
    let json: Value =
        serde_json::from_str(&String::from_utf8(bytes).unwrap().replace(name, "")).unwrap();
    let items =
        ["predicates", "diagnostics", "assumptions"].map(|key| json[key].as_array().unwrap());
    let is_subject = |item: &&Value| {
        let file = item["file"].as_str().unwrap();
        files[0].iter().any(|(name, _)| file.ends_with(name))
    };
    let mut items = Vec::from_iter(items.into_iter().flatten().filter(is_subject).cloned());
    // The advice for an undefined predicate may name the module that has one.
    for item in &mut items {
        item.as_object_mut()
            .unwrap()
            .retain(|key, _| key != "help" && key != "related");
    }
    items
}

fn assert_same(expected: &[Value], found: &[Value], case: &dyn std::fmt::Debug) {
    let only = |these: &[Value], those: &[Value]| {
        String::from_iter(
            these
                .iter()
                .filter(|it| !those.contains(it))
                .map(|it| format!("{it}\n")),
        )
    };
    assert!(
        expected == found,
        "{case:#?}\nlost:\n{}gained:\n{}",
        only(expected, found),
        only(found, expected)
    );
}

fn strangers_change_nothing(seeds: std::ops::Range<u64>) {
    let options = Options::new().findings(true);
    for seed in seeds {
        let mut rng = Rng::with_seed(seed);
        let count = rng.usize(1..8);
        let lines = rng.choose_multiple(SUBJECT_LINES, count);
        let subject = subject(&lines);
        let alone = report(&[&subject], &options);
        let mut held =
            Vec::from_iter((0..rng.usize(1..16)).flat_map(|_| rng.choice(STRANGER_LINES)));
        // With both, a goal of any name may call the subject.
        if held.iter().any(|line| line.contains("use_module(core)")) {
            held.retain(|line| {
                line.starts_with("key(") && !line.contains("same") || line.contains("core")
            });
        }
        let name = rng.choice(["alien", "stranger"]).unwrap();
        let beside = report(&[&subject, &stranger(name, &held)], &options);
        assert_same(&alone, &beside, &(seed, lines, held));
    }
}

#[test]
fn seeded_strangers_change_nothing() {
    strangers_change_nothing(0..40);
}

#[test]
#[ignore = "it takes minutes; run it after a change to what is found of a whole program"]
fn many_seeded_strangers_change_nothing() {
    strangers_change_nothing(40..2000);
}

#[test]
fn a_large_stranger_and_many_change_nothing() {
    let options = Options::new().findings(true);
    let subject = subject(&SUBJECT_LINES[2..=9]);
    let large = stranger("stranger", &[":- public fact#/1.\nfact#(a)."; 5100]);
    let many = (0..120).flat_map(|n| stranger(&format!("many{n}"), &["key(1)."]));
    let beside = report(&[&subject, &large, &many.collect()], &options);
    assert_same(&report(&[&subject], &options), &beside, &"a large stranger");
}

/// Each of these does reach the subject, and so must cost it a fact.
#[test]
fn a_module_that_writes_elsewhere_is_no_stranger() {
    let options = Options::new();
    let cases = [
        (
            SUBJECT_LINES[2],
            ":- initialization(assertz(part0:seen(_, a))).",
        ),
        (
            "run(_) :- nb_getval(limit, X), ground(X), side(X).\nside(X) :- X > 1.\nside(X) :- X =< 1.",
            ":- initialization(nb_setval(limit, random(3))).",
        ),
        (SUBJECT_LINES[4], "prolog:message(m) --> ['~@'-[true]]."),
        (
            "run(_) :- hidden(1).\nhidden(_).",
            "go(M) :- atom(M), M:hidden(_).",
        ),
        (
            "run(_) :- hidden(1).\nhidden(_).",
            "go(M) :- key(Name), call(M:Name, _).\nkey(hidden).",
        ),
    ];
    for (line, held) in cases {
        let subject = subject(&[line]);
        let beside = report(&[&subject, &stranger("stranger", &[held])], &options);
        assert_ne!(report(&[&subject], &options), beside, "{held}");
    }
}

#[test]
fn what_is_recorded_changes_no_fact() {
    let subject = subject(&SUBJECT_LINES);
    let facts = |options: Options| {
        let mut items = report(&[&subject], &options);
        items.retain(|item| item.get("variants").is_some());
        items
            .iter_mut()
            .for_each(|item| _ = item.as_object_mut().unwrap().remove("points"));
        items
    };
    let plain = facts(Options::new());
    assert_same(&plain, &facts(Options::new().findings(true)), &"findings");
    assert_same(&plain, &facts(Options::new().points(true)), &"points");
}
