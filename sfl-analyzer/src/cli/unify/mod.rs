//! `sfl unify`: abstract unification on a given state, explained.
//!
//! A state and equations go in as Prolog text, and the state after them comes out, as JSON or
//! with each step in words. `problem` reads all arguments first, since their variables are
//! numbered together. `steps` then takes each unification operator through the equations.

mod problem;
mod steps;

use std::io::{self, Write};

use serde::Serialize;
use sfl_unify::{State, VarSet, Wide};

use super::args::{self, PlainFormat};
use super::{Outcome, Status, console, table};
use crate::Operator;
use crate::report::words::{count, printable};
use crate::syntax::Term;
use problem::{Arguments, Problem};
use steps::{Walkthrough, WalkthroughStep};

/// JSON spells out every group, and no more than this.
const MAX_LISTED: usize = 1 << 16;

#[derive(Serialize)]
struct Answer<'a> {
    sharing: Vec<Vec<&'a str>>,
    free: Vec<&'a str>,
    linear: Vec<&'a str>,
    ground: Vec<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    widened: bool,
}

pub(super) fn run(args: &args::Unify) -> Outcome {
    let arguments = Arguments::new(args)?;
    let problem = arguments.problem(args.pos.as_deref())?;
    let operators = args
        .amgu
        .parse()
        .map_or(Operator::ALL.to_vec(), |one| vec![one]);
    let runs: Vec<_> = (operators.into_iter())
        .map(|operator| Walkthrough::new(&problem, operator).map_err(|error| error.to_string()))
        .collect::<Result<_, _>>()?;
    match (args.format, runs.as_slice()) {
        (PlainFormat::Text, [run]) => console::results(|out| explain(out, &problem, run))?,
        (PlainFormat::Text, _) => console::results(|out| side_by_side(out, &problem, &runs))?,
        (PlainFormat::Json, _) => {
            let json = json(&problem.names, &runs)?;
            console::results(|out| writeln!(out, "{json}"))?;
        }
    }
    Ok(Status::Success)
}

fn named<'a>(set: &Wide, names: &'a [String]) -> Vec<&'a str> {
    set.iter().map(|number| names[number].as_str()).collect()
}

fn json(names: &[String], runs: &[Walkthrough]) -> Result<String, String> {
    let answer = |run: &Walkthrough| {
        let Some(state) = &run.result else {
            return Ok("null".to_owned());
        };
        let groups = state.sharing().members(MAX_LISTED).map_err(|_| {
            format!("the result has over {MAX_LISTED} groups; `--format text` shows it in short")
        })?;
        let mut sharing: Vec<_> = groups.iter().map(|group| named(group, names)).collect();
        sharing.sort();
        let answer = Answer {
            sharing,
            free: named(state.free(), names),
            linear: named(state.linear(), names),
            ground: named(&state.ground(), names),
            widened: run.is_widened(),
        };
        serde_json::to_string(&answer).map_err(|error| error.to_string())
    };
    if let [run] = runs {
        return answer(run);
    }
    let entries: Vec<_> = (runs.iter())
        .map(|run| Ok(format!("\"{}\": {}", run.operator, answer(run)?)))
        .collect::<Result<_, String>>()?;
    Ok(format!("{{{}}}", entries.join(",\n ")))
}

/// The sharing, and the free, the linear and the ground variables.
fn parts(state: &State<Wide>, names: &[String]) -> [String; 4] {
    let list = |set: &Wide| match named(set, names).join(", ") {
        list if list.is_empty() => "none".to_owned(),
        list => list,
    };
    [
        state.sharing().named(|number| &names[number]).to_string(),
        list(state.free()),
        list(state.linear()),
        list(&state.ground()),
    ]
}

fn write_state(out: &mut dyn Write, state: &State<Wide>, names: &[String]) -> io::Result<()> {
    let labels = ["sharing (S)", "free (F)", "linear (L)", "ground"];
    let mut rows = labels.iter().zip(parts(state, names));
    rows.try_for_each(|(label, part)| writeln!(out, "  {label:12} {part}"))
}

fn explain(out: &mut dyn Write, problem: &Problem, run: &Walkthrough) -> io::Result<()> {
    let names = &problem.names;
    let name = |number: usize| &names[number];
    let shown = |term: Term| printable(&term.to_string()).into_owned();
    let equation = |&(s, t): &(Term, Term)| format!("{} = {}", shown(s), shown(t));
    writeln!(out, "Before")?;
    write_state(out, &problem.state, names)?;
    for step in &run.steps {
        let (title, lines) = match step {
            WalkthroughStep::Pruning(pruning) => {
                ("Early pruning".to_owned(), pruning.named(name).to_string())
            }
            WalkthroughStep::Split(whole, bindings) => (
                equation(whole),
                format!("splits into {}", count(*bindings, "binding")),
            ),
            WalkthroughStep::Unification(own, explanation) => (
                format!("{}, as s = t, by {}", equation(own), run.operator),
                explanation.named(name).to_string(),
            ),
            WalkthroughStep::Clash(whole, (s, t)) => (
                equation(whole),
                format!("{} and {} never unify", shown(*s), shown(*t)),
            ),
        };
        writeln!(out, "\n{title}")?;
        (lines.lines()).try_for_each(|line| writeln!(out, "  {line}"))?;
    }
    match &run.result {
        Some(state) => writeln!(out, "\nAfter").and_then(|()| write_state(out, state, names)),
        None => writeln!(out, "\nThere is no solution."),
    }
}

fn side_by_side(out: &mut dyn Write, problem: &Problem, runs: &[Walkthrough]) -> io::Result<()> {
    let row = |title: String, state: Option<&State<Wide>>| {
        let Some(state) = state else {
            return vec![title, "no solution".to_owned()];
        };
        // The sharing comes last, since it may be long.
        let [sharing, free, linear, ground] = parts(state, &problem.names);
        vec![title, free, linear, ground, sharing]
    };
    let titles = ["operator", "free", "linear", "ground", "sharing"];
    let mut rows = vec![
        titles.map(String::from).to_vec(),
        row("(before)".to_owned(), Some(&problem.state)),
    ];
    rows.extend(runs.iter().map(|run| {
        let note = if run.is_widened() { " (widened)" } else { "" };
        row(format!("{}{note}", run.operator), run.result.as_ref())
    }));
    table::write(out, &rows, titles.len())
}
