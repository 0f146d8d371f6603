//! Opens the HTML report in headless Chromium, and uses it as a reader would.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell;

const PROGRAM: &str = include_str!("page/shop.pl");
/// Runs in the page, after its own script, and leaves a line for each step in `#steps`.
const STEPS: &str = include_str!("page/steps.js");

/// More predicates than the page lists at once.
const FILLERS: usize = 500;

/// Fails unless every step holds.
pub fn run() -> Result<()> {
    let chromium = ["chromium-browser", "google-chrome"].iter().fold(
        shell::tool("chromium", "install Chromium to test the HTML page"),
        |found, name| found.or_else(|missing| shell::tool(name, "").map_err(|_| missing)),
    )?;
    let folder = tempfile::tempdir()?;
    let page = folder.path().join("page.html");
    let steps = format!("<script>{STEPS}</script></body>");
    fs::write(&page, report(folder.path())?.replace("</body>", &steps))?;

    let document = shell::output(
        Command::new(chromium)
            // Chromium has no sandbox when run as root, as in CI, and the page is our own.
            .args(["--headless", "--no-sandbox", "--disable-gpu"])
            .args(["--disable-background-networking", "--window-size=1280,800"])
            .args(["--virtual-time-budget=10000", "--dump-dom"])
            .arg(format!(
                "--user-data-dir={}/profile",
                folder.path().display()
            ))
            .arg(&page),
    )?;
    let (lines, _) = (document.rsplit_once("<pre id=\"steps\">"))
        .and_then(|(_, rest)| rest.split_once("</pre>"))
        .context("the steps did not run to their end")?;
    println!("{lines}");
    let failed = lines.lines().filter(|line| !line.starts_with("ok")).count();
    ensure!(!lines.is_empty() && failed == 0, "{failed} steps failed");
    Ok(())
}

fn report(folder: &Path) -> Result<String> {
    let fillers: String = (0..FILLERS).map(|n| format!("filler{n}.\n")).collect();
    fs::write(folder.join("shop.pl"), PROGRAM.replace('\n', "\r\n"))?;
    fs::write(folder.join("stock.pl"), fillers)?;
    shell::output(
        Command::new(shell::sfl()?)
            .args(["analyze", "shop.pl", "stock.pl", "--format", "html"])
            .args(["--entry", "main"])
            .current_dir(folder),
    )
}
