//! The part `choices`: seeded predicates made of heads, tests and cuts, each called on a grid.
//!
//! The clauses of the general generator seldom come close to excluding each other. These draw on
//! so few terms that they often do, or just fail to.

use std::fmt::Write;
use std::fs;

use anyhow::Result;
use fastrand::Rng;

use super::comparison::{self, Comparison};
use super::subject::Subject;
use super::{Args, analyser};
use crate::shell;

const PREDICATES: usize = 30;

/// A family of inputs, and the terms with which a clause tells them apart.
struct Family {
    inputs: &'static [&'static str],
    patterns: &'static [&'static str],
    comparisons: &'static [&'static str],
}

const ARITHMETIC: &[&str] = &["<", ">", "=<", ">=", "=:=", "=\\=", "=", "\\=", "==", "is"];
const STANDARD: &[&str] = &["=", "=", "\\=", "==", "\\==", "@<", "@>=", "@>", "@=<"];
const TYPE_TESTS: &[&str] = &[
    "var", "nonvar", "atom", "atomic", "integer", "number", "compound", "ground", "is_list",
];

const FAMILIES: &[Family] = &[
    Family {
        inputs: &["-1", "0", "1", "2"],
        patterns: &["0", "1"],
        comparisons: ARITHMETIC,
    },
    Family {
        inputs: &["0", "0.0", "0.5", "1.5NaN"],
        patterns: &["0", "1"],
        comparisons: ARITHMETIC,
    },
    Family {
        inputs: &["[]", "[a]", "[a, b]"],
        patterns: &["[]", "[_|_]", "[A|B]", "[a]", "[_, _|_]"],
        comparisons: STANDARD,
    },
    Family {
        inputs: &["a", "f(a)", "f(b)"],
        patterns: &["a", "f(_)", "f(A)", "f(a)", "f(b)"],
        comparisons: STANDARD,
    },
    Family {
        inputs: &["a", "f(_)", "f(a)", "[_|_]"],
        patterns: &["a", "f(_)", "f(A)", "f(a)", "[_|_]"],
        comparisons: STANDARD,
    },
    Family {
        inputs: &["_", "a", "f(_)"],
        patterns: &["a", "f(_)", "f(A)"],
        comparisons: STANDARD,
    },
];

struct ChoiceWriter {
    rng: Rng,
    family: &'static Family,
    /// The predicates so far, which this one may call.
    earlier: usize,
}

impl ChoiceWriter {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn variable(&mut self) -> &'static str {
        self.pick(&["X", "X", "X", "X", "X", "Y", "Y", "A", "R"])
    }

    fn pattern_or(&mut self, variable: &'static str) -> &'static str {
        match self.rng.u8(..3) {
            0 => self.pick(self.family.patterns),
            _ => variable,
        }
    }

    fn goal(&mut self, depth: u8) -> String {
        let kind = self.rng.u8(..if depth == 0 { 12 } else { 22 });
        let mut inner = || self.body(depth.saturating_sub(1));
        match kind {
            12 | 13 => format!("( {} ; {} )", inner(), inner()),
            14 | 15 => format!("( {} -> {} ; {} )", inner(), inner(), inner()),
            16 => format!("( {} *-> {} ; {} )", inner(), inner(), inner()),
            17 | 18 => format!("\\+ ( {} )", inner()),
            19 => format!("once(( {} ))", inner()),
            20 => format!("call(( {} ))", inner()),
            21 => format!("catch(( {} ), _, true)", inner()),
            0 | 1 => "!".to_owned(),
            2 | 3 => format!("{}({})", self.pick(TYPE_TESTS), self.variable()),
            4 if self.earlier > 0 => {
                format!(
                    "p{}({}, Y, R)",
                    self.rng.usize(..self.earlier),
                    self.variable()
                )
            }
            5 => self
                .pick(&["R = X", "R = a", "member(A, [X, Y])", "A = Y"])
                .to_owned(),
            _ => {
                let (left, relation) = (self.variable(), self.pick(self.family.comparisons));
                let right = self.pick(self.family.patterns);
                format!("{left} {relation} {}", self.pick(&[right, "Y"]))
            }
        }
    }

    fn body(&mut self, depth: u8) -> String {
        let goals = (0..self.rng.usize(1..=2)).map(|_| self.goal(depth));
        goals.collect::<Vec<_>>().join(", ")
    }

    fn predicate(&mut self, text: &mut String) -> std::fmt::Result {
        let (name, inputs) = (format!("p{}", self.earlier), self.family.inputs);
        let each = |var| inputs.iter().map(move |input| format!("{var} = {input}"));
        let (xs, ys): (Vec<_>, Vec<_>) = (each("X").collect(), each("Y").collect());
        let (xs, ys) = (xs.join(" ; "), ys.join(" ; "));
        let call = format!("catch({name}(X, Y, _), _, true)");
        writeln!(text, "top :- ( {xs} ), ( {ys} ; Y = X ), {call}, fail.")?;
        for _ in 0..self.rng.usize(1..=3) {
            let (first, second) = (self.pattern_or("X"), self.pick(&["Y", "Y", "Y", "Y", "X"]));
            let result = self.pick(&["R", "R", "a", "X"]);
            let depth = self.rng.u8(..3);
            writeln!(
                text,
                "{name}({first}, {second}, {result}) :- {}.",
                self.body(depth)
            )?;
        }
        Ok(())
    }
}

fn program(seed: u64) -> Result<String> {
    let mut writer = ChoiceWriter {
        rng: Rng::with_seed(seed),
        family: &FAMILIES[seed as usize % FAMILIES.len()],
        earlier: 0,
    };
    let mut text = ":- discontiguous top/0.\n".to_owned();
    for earlier in 0..PREDICATES {
        writer.earlier = earlier;
        writer.predicate(&mut text)?;
    }
    Ok(text)
}

pub fn run(args: &Args) -> Result<()> {
    let (sfl, kept) = (shell::sfl()?, args.kept("choices"));
    fs::create_dir_all(&kept)?;
    let comparisons = comparison::with_observers(&args.seeds(30, 1_000), |observer, &seed| {
        let file = kept.join(format!("seed_{seed}.pl"));
        fs::write(&file, program(seed)?)?;
        let subject = Subject::at_top(&file, 1_000_000)?;
        let comparison = Comparison::new(&sfl, observer, &subject, &analyser::SETTINGS[..1])?;
        comparison.print_failure(&file.display().to_string());
        if comparison.failure.is_none() {
            fs::remove_file(&file)?;
        }
        Ok(comparison)
    })?;
    comparison::conclude(&comparisons)
}
