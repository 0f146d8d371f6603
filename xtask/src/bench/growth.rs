//! How time and memory grow with a program ten times as large.

use std::fs;

use anyhow::Result;

use super::Bench;
use super::markdown::{count, figures, number, ratio, table};
use super::measure::{self, median};

/// What is counted, the smaller count, and the program that has so many.
type Shape = (&'static str, usize, fn(usize) -> String);

const SHAPES: [Shape; 7] = [
    ("copies of a sorting program", 300, copies),
    ("predicates in a chain", 3_000, chain),
    ("facts", 20_000, facts),
    ("elements of a list", 20_000, list),
    ("goals in a body", 500, body),
    ("calls of undefined predicates", 1_000, undefined),
    ("blocks of tests over one core", 100, tests),
];

/// `#` stands for the copy's number.
const SORTER: &str = "
top :- sort#([k(3, A), k(1, _), k(2, A)], Sorted), keys#(Sorted, _).
sort#(Items, Sorted) :- grow#(Items, leaf, Tree), walk#(Tree, Sorted, []).
grow#([], Tree, Tree).
grow#([Item|Items], Old, Tree) :- put#(Old, Item, New), grow#(Items, New, Tree).
put#(leaf, Item, node(leaf, Item, leaf)).
put#(node(L, Here, R), Item, node(L1, Here, R)) :- Item @< Here, !, put#(L, Item, L1).
put#(node(L, Here, R), Item, node(L, Here, R1)) :- put#(R, Item, R1).
walk#(leaf, Rest, Rest).
walk#(node(L, Item, R), List, Rest) :- walk#(L, List, [Item|Later]), walk#(R, Later, Rest).
keys#([], []).
keys#([k(Key, _)|Items], [Key|Keys]) :- keys#(Items, Keys).
";

fn each(size: usize, part: impl Fn(usize) -> String) -> String {
    (0..size).map(part).collect()
}

fn copies(size: usize) -> String {
    ":- discontiguous top/0.\n".to_owned() + &each(size, |n| SORTER.replace('#', &n.to_string()))
}

fn chain(size: usize) -> String {
    let links = each(size, |n| format!("p{n}(X, f(Y)) :- p{}(g(X), Y).\n", n + 1));
    format!("top :- p0(_, _).\n{links}p{size}(X, X).\n")
}

fn facts(size: usize) -> String {
    let facts = each(size, |n| format!("edge(n{n}, n{}, w({n}, _)).\n", n / 2));
    format!("top :- edge(_, _, _).\n{facts}")
}

fn list(size: usize) -> String {
    let elements = each(size, |n| format!("e({n}), "));
    format!("top :- walk([{elements}_]).\nwalk([]).\nwalk([_|Rest]) :- walk(Rest).\n")
}

fn body(size: usize) -> String {
    let goals = each(size, |n| format!("step(X{n}, X{}),\n", n + 1));
    format!("top :- {goals}true.\nstep(X, f(X, _)).\n")
}

/// Each undefined name is near a defined one, so that "did you mean" has work to do.
fn undefined(size: usize) -> String {
    let clauses = each(size, |n| {
        format!("task{n}(X) :- tsak{n}(X), task{}(X).\n", n + 1)
    });
    format!("top :- task0(_).\n{clauses}task{size}(_).\n")
}

/// Each block is a module of its own, and so would solve the core anew.
fn tests(size: usize) -> String {
    let blocks = each(size, |n| {
        format!(":- begin_tests(t{n}).\ntest(t) :- p0({n}, _).\n:- end_tests(t{n}).\n")
    });
    chain(1_000) + &blocks
}

pub fn run(bench: &Bench) -> Result<String> {
    let (mut rows, mut worst) = (Vec::new(), [0.0; 3]);
    for (name, size, program) in SHAPES {
        eprintln!("measuring {name}");
        let (small, large) = (
            costs(bench, program(size))?,
            costs(bench, program(10 * size))?,
        );
        let growth = [0, 1, 2].map(|cost| large[cost] / small[cost]);
        worst = [0, 1, 2].map(|cost| growth[cost].max(worst[cost]));
        let cell = |cost: usize| {
            let (from, to) = (number(small[cost]), number(large[cost]));
            format!("{from} → {to} ({})", ratio(growth[cost]))
        };
        let name = format!("{} → {} {name}", count(size), count(10 * size));
        rows.push([name, cell(0), cell(1), cell(2)]);
    }
    let figure = |name: &str, cost: usize| (name.to_owned(), Some(ratio(worst[cost])));
    Ok([
        "## Growth\n".to_owned(),
        format!(
            "Generated programs of two sizes, on one thread. Times are medians of {} runs.\n",
            bench.runs()
        ),
        figures([
            figure("The steepest growth of the process's time", 0),
            figure("The steepest growth of the analysis alone", 1),
            figure("The steepest growth of peak memory", 2),
        ]),
        table(["program", "process ms", "analysis ms", "peak MB"], rows),
    ]
    .join("\n"))
}

/// The milliseconds of the process and of the analysis, and the peak megabytes.
fn costs(bench: &Bench, program: String) -> Result<[f64; 3]> {
    let [path, output] = ["grown.pl", "output"].map(|name| bench.scratch.path().join(name));
    fs::write(&path, program)?;
    let sfl = bench.sfl(
        "analyze",
        &path,
        "--entry top --jobs 1 --format json --stats",
    );
    let mut runs = Vec::new();
    for _ in 0..bench.runs() {
        let cost = measure::cost(&sfl, &output)?;
        runs.push([cost.wall_ms, measure::analysis_ms(&output)?, cost.peak_mb]);
    }
    Ok([0, 1, 2].map(|cost| median(runs.iter().map(|run| run[cost]).collect())))
}
