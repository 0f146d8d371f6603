//! `cargo xtask latency`: how soon the findings follow an edit, beside a full check.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::client::{Client, fresh_findings, position, shown_findings, uri};
use super::resident_megabytes;
use crate::shell;

/// What is done to a line that holds one goal of a rule. The files take turns.
const EDITS: [(&str, LineEdit); 5] = [
    ("add a test", |line, variable| {
        format!("    nonvar({variable}),\n{line}")
    }),
    ("add a call", |line, variable| {
        format!("    member({variable}, [first, second(_)]),\n{line}")
    }),
    ("drop a goal", |_, _| String::new()),
    ("misspell a variable", |line, variable| {
        line.replacen(variable, &format!("{variable}x"), 1)
    }),
    ("leave a goal half typed", |line, variable| {
        format!("    length({variable},\n{line}")
    }),
];

/// From the line and a variable in it to the new text.
type LineEdit = fn(&str, &str) -> String;

#[derive(clap::Args)]
pub struct Args {
    /// The project [default: the library of the swipl on PATH]
    folder: Option<PathBuf>,
    /// How many of its files to edit, evenly spread, instead of all
    #[arg(long, value_parser = clap::value_parser!(u16).range(1..))]
    files: Option<u16>,
}

struct EditedFile {
    path: PathBuf,
    text: String,
    /// Where the head of its middle rule starts, and that rule's first goal.
    head: usize,
    goal: Range<usize>,
    variable: String,
}

pub fn run(args: &Args) -> Result<()> {
    let sfl = shell::sfl()?;
    let source = args.folder.clone().map_or_else(library, Ok)?;
    let scratch = tempfile::tempdir()?;
    // A copy, to which the edits can be saved for the last comparison.
    let folder = &scratch.path().join("library");
    let mut files = Vec::new();
    for file in shell::files_below(&source)?
        .iter()
        .filter(|it| it.is_file())
    {
        let path = folder.join(file.strip_prefix(&source)?);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        fs::copy(file, &path)?;
        files.extend(editable(path));
    }
    ensure!(
        !files.is_empty(),
        "{} has no rule to edit",
        source.display()
    );
    let count = args.files.map_or(files.len(), usize::from).min(files.len());
    let files =
        Vec::from_iter((0..count).map(|at| &files[(2 * at + 1) * files.len() / (2 * count)]));

    let full = full_check(&sfl, folder)?;
    let mut client = Client::start(&sfl, folder);
    let (mut findings, mut hovers, mut in_time) = (Vec::new(), Vec::new(), 0);
    for (done, file) in files.iter().enumerate() {
        client.open(&file.path, &file.text);
        client.settle(&file.path);
        let (kind, edit) = EDITS[done % EDITS.len()];
        let new = edit(&file.text[file.goal.clone()], &file.variable);
        let [from, to] = [file.goal.start, file.goal.end].map(|at| position(&file.text, at));
        let (own, start) = (uri(&file.path), Instant::now());
        client.change(&file.path, json!({"start": from, "end": to}), &new);
        let hover =
            json!({"textDocument": {"uri": own}, "position": position(&file.text, file.head)});
        let id = client.request("textDocument/hover", hover);
        let (mut answered, mut checked) = (None, None);
        client.wait(|message| {
            let now = Some(start.elapsed().as_secs_f64());
            if message["id"] == id && message["method"].is_null() {
                answered = now;
                in_time += usize::from(checked.is_none() && message["result"].is_object());
            } else if message["params"]["uri"] == own && message["params"]["version"] == 2 {
                checked = checked.or(now);
            }
            answered.and(checked).is_some()
        });
        eprintln!(
            "{}/{count} {}, {kind}: {:.2} s",
            done + 1,
            file.path.display(),
            checked.unwrap_or_default()
        );
        hovers.extend(answered);
        findings.extend(checked);
        let mut text = file.text.clone();
        text.replace_range(file.goal.clone(), &new);
        fs::write(&file.path, text)?;
        if done + 1 < count {
            client.close(&file.path);
        }
    }
    let (shown, memory) = (shown_findings(&client), resident_megabytes(&client)?);
    drop(client);
    ensure!(
        shown == fresh_findings(&sfl, folder, folder, &[]),
        "the last findings are not a fresh run's"
    );

    println!(
        "| after an edit, in {count} files | seconds | of a full check |\n| --- | ---: | ---: |"
    );
    for (name, seconds) in [
        ("a full check", full),
        ("findings, median", percentile(&mut findings, 50)),
        ("findings, slowest twentieth", percentile(&mut findings, 95)),
        ("hover, median", percentile(&mut hovers, 50)),
    ] {
        println!("| {name} | {seconds:.2} | {:.2} |", seconds / full);
    }
    println!(
        "\n{in_time} hovers had their answer before the findings. The server held {memory:.0} MB."
    );
    Ok(())
}

fn library() -> Result<PathBuf> {
    let swipl = shell::tool("swipl", "install SWI-Prolog, or name a folder")?;
    let goal = "absolute_file_name(swi(library), Folder), write(Folder)";
    Ok(shell::output(Command::new(swipl).args(["-g", goal, "-t", "halt"]))?.into())
}

fn editable(path: PathBuf) -> Option<EditedFile> {
    path.extension().filter(|ending| *ending == "pl")?;
    let text = fs::read_to_string(&path).ok()?;
    let rules = text.match_indices(":-\n").filter_map(|(neck, _)| {
        let head = text[..neck].rfind('\n').map_or(0, |at| at + 1);
        let line = text[neck + 3..].split_inclusive('\n').next()?;
        let is_whole_goal = line.trim_start().starts_with(char::is_lowercase)
            && line.ends_with("),\n")
            && line.matches('(').count() == line.matches(')').count();
        let mut words = line.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
        let variable = words.find(|word| word.starts_with(char::is_uppercase))?;
        (is_whole_goal && text[head..].starts_with(char::is_lowercase))
            .then(|| (head, neck + 3..neck + 3 + line.len(), variable.to_owned()))
    });
    let rules = Vec::from_iter(rules);
    let (head, goal, variable) = rules.get(rules.len() / 2)?.clone();
    Some(EditedFile {
        path,
        text,
        head,
        goal,
        variable,
    })
}

fn full_check(sfl: &Path, folder: &Path) -> Result<f64> {
    let mut command = Command::new(sfl);
    command.args(["check", "--format", "json"]).arg(folder);
    let start = Instant::now();
    let status = command
        .stdout(Stdio::null())
        .status()
        .context("cannot start sfl")?;
    ensure!(
        matches!(status.code(), Some(0 | 1)),
        "sfl check failed ({status})"
    );
    Ok(start.elapsed().as_secs_f64())
}

/// The least value that so many in a hundred do not pass.
fn percentile(values: &mut [f64], share: usize) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(values.len() * share).div_ceil(100) - 1]
}
