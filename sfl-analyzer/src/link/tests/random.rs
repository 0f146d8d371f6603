//! Projects of random declarations load, and every index in the result is good.

use super::*;

const LEAVES: &str = "a b c user system lists p q test main X Y _ 0 1 2 -1 [] ! \"s\" f() p/1 q/0 \
                      p//0 library(lists) library(chr) true fsyntax + - xfx end_of_file";

/// Each `@` is a random term.
const FORMS: [&str; 44] = [
    "p(@)",
    "q",
    "(@ , @)",
    "(@ ; @)",
    "(@ : @)",
    "(@ / @)",
    "[@, @]",
    "[@ | @]",
    "(@ as @)",
    "(@ :- @)",
    "(@ --> @)",
    "(@ => @)",
    "(@ * @)",
    "{@}",
    "X.put(@)",
    "assertz(@)",
    "op(@, @, @)",
    "module(@, @)",
    "module(@, [p/1, q/0], @)",
    "use_module(@)",
    "use_module(@, @)",
    "reexport(@)",
    "reexport(@, except(@))",
    "ensure_loaded(@)",
    "include(@)",
    "dynamic(@)",
    "multifile(@)",
    "table(@)",
    "p(lattice(@))",
    "meta_predicate(@)",
    "if(@)",
    "else",
    "endif",
    "entry(@)",
    "begin_tests(@)",
    "end_tests(@)",
    "test(@, @)",
    "term_expansion(@, @)",
    "goal_expansion(@, @)",
    "record(@)",
    "persistent(@)",
    "initialization(@)",
    "import(@)",
    "block(@)",
];

fn term(random: &mut fastrand::Rng, depth: usize) -> String {
    if depth == 0 {
        let leaves: Vec<_> = LEAVES.split_whitespace().collect();
        return format!("({})", leaves[random.usize(..leaves.len())]);
    }
    let mut parts = FORMS[random.usize(..FORMS.len())].split('@');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let depth = random.usize(..depth);
        text + &term(random, depth) + part
    })
}

fn file(random: &mut fastrand::Rng, name: &str) -> String {
    let mut text = String::new();
    if random.bool() {
        text += &format!(":- module({name}, [p/1, q/0]).\n");
    }
    for _ in 0..30 {
        let (neck, depth) = (if random.bool() { ":- " } else { "" }, random.usize(1..4));
        text += &format!("{neck}{} .\n", term(random, depth));
    }
    text
}

#[test]
fn any_project_loads() {
    let mut clauses = 0;
    for seed in 0..300 {
        let mut random = fastrand::Rng::with_seed(seed);
        let [a, b, c] = ["a", "b", "c"].map(|name| file(&mut random, name));
        let program = Folder::new(&[("a.pl", &a), ("b.pl", &b), ("c.pl", &c)]).load(&[""]);
        for predicate in &program.predicates {
            for clause in &predicate.clauses {
                clauses += 1;
                assert_eq!(clause.key(), predicate.key(), "seed {seed}");
                let text = &program.files[clause.place.file].text;
                assert!(clause.place.span.end as usize <= text.len(), "seed {seed}");
                program.visible_from(clause.module);
            }
            let meta = predicate.meta.as_ref();
            assert!(
                meta.is_none_or(|meta| meta.len() == predicate.arity),
                "seed {seed}"
            );
        }
        for entry in &program.entries {
            assert_eq!(
                entry.args.len(),
                program.predicate(entry.predicate).arity,
                "seed {seed}"
            );
        }
    }
    assert!(clauses > 100, "{clauses}");
}

#[test]
fn a_file_may_load_itself_within_a_block_of_tests() {
    let source = ":- begin_tests(t).\n:- ensure_loaded(a).\np.\n:- end_tests(t).\n";
    let program = Folder::new(&[("a.pl", source)]).load(&["a.pl"]);
    assert_eq!(
        program
            .modules
            .iter()
            .filter(|module| module.name.ends_with('t'))
            .count(),
        1
    );
}
