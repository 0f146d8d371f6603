//! Holds the analysis of a call against its real answers.

use std::fmt::Write as _;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::probe::{Case, GOALS};
use crate::validate::analyser::{self, Report};
use crate::validate::claims::{self, Observed, Seen};

#[derive(Default)]
pub struct Verdict {
    pub faults: Vec<String>,
    pub facts: usize,
}

/// With more in one program, their calls would be merged, and the analysis would claim less.
const CASES_PER_PROGRAM: usize = 32;

pub fn judge(sfl: &Path, folder: &Path, imports: &[&str], cases: &[Case]) -> Result<Verdict> {
    let mut verdict = Verdict::default();
    let file = folder.join("cases.pl");
    for cases in cases.chunks(CASES_PER_PROGRAM) {
        fs::write(&file, program(imports, cases)?)?;
        judge_program(sfl, &file, cases, &mut verdict)?;
    }
    Ok(verdict)
}

fn judge_program(sfl: &Path, file: &Path, cases: &[Case], verdict: &mut Verdict) -> Result<()> {
    let run = |task| report(sfl, task, file).with_context(|| cases[0].goal.clone());
    let (analysis, findings) = (run("analyze")?, run("check")?);
    for (at, case) in cases.iter().enumerate() {
        let judged = claims::judge(&analysis.predicates, &observed(at, case));
        verdict.facts += judged.facts;
        let contradictions = judged.contradictions.iter().map(ToString::to_string);
        // The call succeeded, so no error is true of it.
        let errors = (findings.diagnostics.iter())
            .filter(|finding| finding.at.line == at + 1 && finding.severity == "error")
            .map(|finding| finding.at.message.clone());
        let faults = contradictions.chain(errors);
        (verdict.faults).extend(faults.map(|fault| format!("{}: {fault}", case.goal)));
    }
    Ok(())
}

/// Each case has a line, in which `after` sees the variables. `answer` is then reached only if
/// the analysis allows the very terms that they were bound to.
fn program(imports: &[&str], cases: &[Case]) -> Result<String> {
    let mut text = imports.join(" ");
    for (at, case) in cases.iter().enumerate() {
        let names: Vec<_> = (0..case.variables).map(|n| format!("V{n}")).collect();
        let names = names.join(", ");
        let after = match case.variables {
            0 => format!("after{at}"),
            _ => format!("after{at}({names})"),
        };
        let wire = format!("tripwire{at}");
        let own =
            |text: &str| text.replace("tripwire", if case.trips { &wire } else { "tripwire" });
        let goal = own(&case.goal);
        write!(text, " top :- {goal}, {after}, ( fail")?;
        let mut facts = format!("{after}.");
        if case.trips {
            for args in ["(_)", "(_, _)", "(_, _, _)"] {
                write!(facts, " {wire}{args} :- {wire}.")?;
            }
            write!(facts, " {wire}.")?;
        }
        for (number, answer) in case.answers.iter().enumerate() {
            let reached = format!("answer{at}_{number}");
            write!(text, " ; [{names}] = {}, {reached}", own(&answer.values))?;
            write!(facts, " {reached}.")?;
        }
        writeln!(text, " ). {facts}")?;
    }
    Ok(text + GOALS)
}

fn observed(at: usize, case: &Case) -> Vec<Observed> {
    let called = |name, arity, calls| Observed {
        module: "user".to_owned(),
        name,
        arity,
        dynamic: false,
        calls,
        exits: Default::default(),
    };
    let states = case.answers.iter().map(|answer| answer.seen.clone());
    let after = called(format!("after{at}"), case.variables, states.collect());
    let answers = (0..case.answers.len()).map(|number| format!("answer{at}_{number}"));
    let answers = (answers.chain(case.trips.then(|| format!("tripwire{at}")))).map(|name| {
        let nothing = Seen(Vec::new(), Vec::new(), Vec::new());
        called(name, 0, [nothing].into())
    });
    std::iter::once(after).chain(answers).collect()
}

fn report(sfl: &Path, task: &str, file: &Path) -> Result<Report> {
    let mut command = Command::new(sfl);
    command.args([task, "--entry", "top", "--format", "json"]);
    let ended = analyser::finish(command.arg(file))?;
    ensure!(
        matches!(ended.status, Some(0 | 1)),
        "sfl {task} ended with status {:?}: {}",
        ended.status,
        ended.messages.trim()
    );
    serde_json::from_str(&ended.output).context("cannot read the JSON of sfl")
}
