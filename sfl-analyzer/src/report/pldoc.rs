//! The inferred declarations as PlDoc comments, to paste above the clauses.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::words::printable;
use super::{Predicate, Report, declaration};
use crate::program::Clause;
use crate::syntax::{Kind, quote_atom};

/// The words that SWI-Prolog reads as prefix operators. Alone before `is`, they need brackets.
const PREFIX_OPERATORS: [&str; 12] = [
    "discontiguous",
    "dynamic",
    "initialization",
    "meta_predicate",
    "module_transparent",
    "multifile",
    "public",
    "table",
    "thread_initialization",
    "thread_local",
    "tnot",
    "volatile",
];

pub(super) fn write(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        "% Inferred by sfl, of the calls that the program makes."
    )?;
    report.write_each(out, report.predicates(), |out, _, predicate| {
        let lines = lines(report, predicate);
        if !lines.is_empty() {
            // PlDoc takes a comment only if its first line is a declaration.
            writeln!(
                out,
                "\n% {}:{}\n",
                printable(&predicate.file),
                predicate.line
            )?;
        }
        lines
            .iter()
            .try_for_each(|line| writeln!(out, "%!  {line}"))
    })
}

/// `app(++List:list, --Rest) is det.`, for each mode.
pub(crate) fn lines(report: &Report, predicate: &Predicate) -> Vec<String> {
    let clauses = (report.sources.as_ref()).map_or(&[][..], |own| own.clauses(predicate));
    let names = argument_names(clauses, predicate.arity);
    let mut name = quote_atom(&predicate.name).to_string();
    let is_word = name.starts_with(char::is_alphabetic) && !PREFIX_OPERATORS.contains(&&*name);
    if predicate.arity == 0 && !is_word {
        name = format!("({name})");
    }
    let mut lines: Vec<String> = Vec::new();
    for case in declaration::cases(predicate) {
        let line = case.with_arguments(&name, |at, sign, of| {
            let colon = if of.is_empty() { "" } else { ":" };
            format!("{sign}{}{colon}{of}", names[at - 1])
        });
        let line = format!("{}.", printable(&line));
        if !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines
}

/// For each position, the first variable that stands there in a head and names no earlier one.
fn argument_names(clauses: &[Clause], arity: usize) -> Vec<String> {
    let mut names: Vec<String> = Vec::with_capacity(arity);
    let mut taken = FxHashSet::default();
    for index in 0..arity {
        let written = clauses.iter().filter_map(|clause| {
            let Kind::Var(number) = clause.tree.term(clause.head).args().nth(index)?.kind() else {
                return None;
            };
            let name = clause.tree.var_names().get(number as usize)?;
            Some(name.as_str().trim_start_matches('_').to_owned())
        });
        let numbered = (index + 1..).map(|number| format!("Arg{number}"));
        let is_fit =
            |name: &String| name.starts_with(char::is_uppercase) && taken.insert(name.clone());
        let name = written.chain(numbered).find(is_fit);
        names.extend(name);
    }
    names
}
