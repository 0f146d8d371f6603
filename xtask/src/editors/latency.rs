//! `cargo xtask latency`: how soon the findings follow an edit, beside a full check.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde_json::json;

use super::client::{Client, fresh_findings, position, shown_findings, uri};
use super::resident_megabytes;
use crate::shell;

/// It is put first in the body of a clause.
const GOAL: &str = "    nonvar(edited),\n";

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
    /// Where the head and the body of its middle rule start.
    head: usize,
    body: usize,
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
    files.iter().for_each(|it| client.open(&it.path, &it.text));
    client.settle(&files[0].path);
    let (mut findings, mut hovers, mut in_time) = (Vec::new(), Vec::new(), 0);
    for (file, done) in files.iter().zip(1..) {
        let (at, own) = (position(&file.text, file.body), uri(&file.path));
        let start = Instant::now();
        client.change(&file.path, json!({"start": at, "end": at}), GOAL);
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
            "{done}/{count} {}: {:.2} s",
            file.path.display(),
            checked.unwrap_or_default()
        );
        hovers.extend(answered);
        findings.extend(checked);
    }
    let (shown, memory) = (shown_findings(&client), resident_megabytes(&client)?);
    drop(client);
    for EditedFile {
        path, text, body, ..
    } in &files
    {
        fs::write(path, [&text[..*body], GOAL, &text[*body..]].concat())?;
    }
    ensure!(
        shown == fresh_findings(&sfl, folder, folder),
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
        (text[head..].starts_with(char::is_lowercase)).then_some((head, neck + 3))
    });
    let rules = Vec::from_iter(rules);
    let &(head, body) = rules.get(rules.len() / 2)?;
    Some(EditedFile {
        path,
        text,
        head,
        body,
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
