//! `cargo xtask snapshot`: runs the insta snapshot tests, and reviews what changed.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use similar::TextDiff;

use crate::package::CRATES;
use crate::shell::{self, cargo};

#[derive(clap::Args)]
pub struct Args {
    /// Run only the tests whose names contain this
    filter: Option<String>,
    /// Show the changes and accept them all, instead of asking about each
    #[arg(long)]
    accept: bool,
}

pub fn run(args: &Args) -> Result<()> {
    for stale in proposals(".snap.new")?
        .iter()
        .chain(&proposals(".pending-snap")?)
    {
        fs::remove_file(stale)?;
    }
    // A test goes on past a changed snapshot, so that one run proposes all of its changes.
    let tests = shell::run(
        cargo("test --workspace --tests --quiet --no-fail-fast")
            .args(&args.filter)
            .env("INSTA_UPDATE", "new")
            .env("INSTA_FORCE_PASS", "1")
            .env("INSTA_OUTPUT", "none"),
    );

    let (mut accepted, mut left) = (0, 0);
    for proposal in proposals(".snap.new")? {
        if review(&proposal, || Ok(args.accept || ask()?))? {
            accepted += 1;
        } else {
            left += 1;
        }
    }
    let inline = proposals(".pending-snap")?;
    for file in &inline {
        println!(
            "An inline snapshot changed; edit its test. See {}",
            file.display()
        );
    }
    left += inline.len();
    println!("snapshots: {accepted} accepted, {left} still differ");
    tests?;
    ensure!(
        left == 0,
        "some snapshots differ: mend the code, or accept them on a terminal or with --accept"
    );
    Ok(())
}

/// The files that insta has left in the crates, by the end of their names.
fn proposals(ending: &str) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for name in CRATES.into_iter().chain(["xtask"]) {
        files.extend(shell::files_below(&shell::root().join(name))?);
    }
    files.retain(|file| file.to_string_lossy().ends_with(ending));
    Ok(files)
}

/// Shows how `proposal` differs from its snapshot, which it replaces if it is accepted.
fn review(proposal: &Path, accept: impl FnOnce() -> Result<bool>) -> Result<bool> {
    let snapshot = proposal.with_extension("");
    let old = if snapshot.exists() {
        fs::read_to_string(&snapshot)?
    } else {
        String::new()
    };
    let new = without_line_number(&fs::read_to_string(proposal)?);
    let name = snapshot.strip_prefix(shell::root()).unwrap_or(&snapshot);
    let diff = TextDiff::from_lines(&old, &new);
    println!("\n{}\n{}", name.display(), diff.unified_diff());
    let accepted = accept()?;
    if accepted {
        fs::write(&snapshot, new)?;
    }
    fs::remove_file(proposal)?;
    Ok(accepted)
}

/// A proposal's header has its test's line, which would change with every edit above it.
fn without_line_number(proposal: &str) -> String {
    let (header, body) = proposal.split_at(proposal.find("\n---\n").map_or(0, |end| end + 1));
    let lines = header.split_inclusive('\n');
    let kept = lines.filter(|line| !line.starts_with("assertion_line:"));
    kept.chain([body]).collect()
}

fn ask() -> Result<bool> {
    if !io::stdin().is_terminal() {
        return Ok(false);
    }
    print!("Accept? [y/N] ");
    io::stdout().flush()?;
    let mut answer = String::new();
    io::stdin().read_line(&mut answer)?;
    Ok(matches!(answer.trim(), "y" | "Y" | "yes"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_an_accepted_proposal_replaces_its_snapshot() -> Result<()> {
        let folder = tempfile::tempdir()?;
        let (snapshot, proposal) = (
            folder.path().join("a.snap"),
            folder.path().join("a.snap.new"),
        );
        fs::write(&snapshot, "old")?;
        let new = "---\nsource: a.rs\n---\nassertion_line: kept\n";
        for (accept, expected) in [(false, "old"), (true, new)] {
            fs::write(&proposal, new.replace("a.rs", "a.rs\nassertion_line: 7"))?;
            assert_eq!(review(&proposal, || Ok(accept))?, accept);
            assert_eq!(fs::read_to_string(&snapshot)?, expected);
            assert!(!proposal.exists());
        }
        Ok(())
    }
}
