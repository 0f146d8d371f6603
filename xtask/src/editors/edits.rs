//! After each of many seeded edits, the server's findings must be those of a fresh `sfl check`.

use std::collections::BTreeSet;
use std::fs;
use std::ops::Range;

use anyhow::{Result, ensure};
use fastrand::Rng;
use serde_json::json;

use super::client::{Client, fresh_findings, position, shown_findings};
use super::{PROJECT, folder_of, resident_megabytes};
use crate::shell;

/// Memory at the end is held against that after so many edits.
const WARM_UP: usize = 100;
const MAX_GROWTH: f64 = 1.5;

/// Plain files, each a program of its own, beside the modules.
const PROGRAMS: [(&str, &str); 2] = [
    ("ledger.pl", include_str!("../validate/programs/ledger.pl")),
    ("routes.pl", include_str!("../validate/programs/routes.pl")),
];

const SCRAPS: [&str; 10] = ["(", ")", ", ", ".", "'", "%", "😀", "\n", " :- ", "_"];
const GOALS: [&str; 6] = [
    "    fail,\n",
    "    _ is Unset + 1,\n",
    "    call(_),\n",
    "    setarg(1, f(a), b),\n",
    "    assertz(seen(_)),\n",
    "    atom_length(f(x), _),\n",
];

pub fn run(count: usize, seed: u64) -> Result<()> {
    let sfl = shell::sfl()?;
    let files = [&PROJECT[..], &PROGRAMS].concat();
    // The server's folder stays as it is, so all that it sees of the edits is unsaved text.
    let (project, mirror) = (folder_of(&files)?, folder_of(&files)?);
    let (project, mirror) = (project.path(), mirror.path());
    let mut client = Client::start(&sfl, project);
    let mut texts = Vec::from_iter(files.iter().map(|file| file.1.to_owned()));
    for (name, text) in &files {
        client.open(&project.join(name), text);
    }
    let open = Vec::from_iter(files.iter().map(|file| file.0));
    let (mut rng, mut outcomes, mut warm) = (Rng::with_seed(seed), BTreeSet::new(), None);
    for number in 1..=count {
        let chosen = rng.usize(..files.len());
        let ((name, original), text) = (files[chosen], &mut texts[chosen]);
        let (span, new) = edit(&mut rng, text, original, number);
        let range = json!({"start": position(text, span.start), "end": position(text, span.end)});
        text.replace_range(span, &new);
        client.change(&project.join(name), range, &new);
        fs::write(mirror.join(name), &text)?;
        let fresh = fresh_findings(&sfl, mirror, project, &open).join("\n");
        let fresh = fresh.replace(&*mirror.to_string_lossy(), &project.to_string_lossy());
        client.settle(&project.join(name));
        let shown = shown_findings(&client).join("\n");
        ensure!(
            shown == fresh,
            "after edit {number} of seed {seed}, which leaves {name} as\n{text}\n{}",
            similar::TextDiff::from_lines(&fresh, &shown)
                .unified_diff()
                .header("fresh", "server")
        );
        outcomes.insert(shown);
        if number == WARM_UP && count > WARM_UP {
            warm = Some(resident_megabytes(&client)?);
        }
    }
    let outcomes = outcomes.len();
    ensure!(
        outcomes > count / 4,
        "only {outcomes} sets of findings came up"
    );
    println!("{count} edits gave {outcomes} sets of findings, each equal to a fresh run's");
    let Some(warm) = warm else {
        println!("memory is measured only past {WARM_UP} edits");
        return Ok(());
    };
    let end = resident_megabytes(&client)?;
    let growth = end / warm;
    println!(
        "memory: {warm:.1} MB after {WARM_UP} edits, {end:.1} MB at the end, {growth:.2} times"
    );
    ensure!(
        growth <= MAX_GROWTH,
        "memory has grown past {MAX_GROWTH} times"
    );
    Ok(())
}

/// A span of `text` and its replacement. Some put the original back, so that it stays a program.
fn edit(rng: &mut Rng, text: &str, original: &str, number: usize) -> (Range<usize>, String) {
    let span = |part: &str| {
        let start = part.as_ptr().addr() - text.as_ptr().addr();
        start..start + part.len()
    };
    let words = text.split(|letter: char| !letter.is_alphanumeric() && letter != '_');
    let words = Vec::from_iter(words.filter(|word| !word.is_empty()));
    let lines = Vec::from_iter(text.split_inclusive('\n'));
    let (Some(word), Some(line)) = (rng.choice(&words), rng.choice(&lines)) else {
        return (0..text.len(), original.into());
    };
    let before = |part| span(part).start..span(part).start;
    match rng.usize(..10) {
        0 | 1 => (span(word), words[rng.usize(..words.len())].into()),
        // A name that the server has never met, as each keystroke makes one.
        2 => (span(word), format!("{word}{number}")),
        3 => (before(word), SCRAPS[rng.usize(..SCRAPS.len())].into()),
        4 => (span(line), String::new()),
        5 => (before(line), lines[rng.usize(..lines.len())].into()),
        6 | 7 => {
            let goals = Vec::from_iter(lines.iter().filter(|line| line.starts_with(' ')));
            let goal = rng.choice(goals).unwrap_or(line);
            (before(goal), GOALS[rng.usize(..GOALS.len())].into())
        }
        _ => (0..text.len(), original.into()),
    }
}
