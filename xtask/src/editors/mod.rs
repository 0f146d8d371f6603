//! `sfl lsp` under real editors, under many edits, and against the clock.

#[allow(dead_code, reason = "the binary's own tests use the rest")]
#[path = "../../../sfl-analyzer/tests/lsp/client.rs"]
mod client;
pub mod edits;
pub mod latency;

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use tempfile::TempDir;
use wait_timeout::ChildExt;

use crate::shell;

/// A project of three modules that has no finding.
const PROJECT: [(&str, &str); 3] = [
    ("shop.pl", include_str!("project/shop.pl")),
    ("prices.pl", include_str!("project/prices.pl")),
    ("orders.pl", include_str!("project/orders.pl")),
];

const STEPS: [&str; 5] = ["open", "finding", "fix", "hover", "jump"];

/// Longer than a driver waits for its steps.
const PATIENCE: Duration = Duration::from_secs(400);

/// Drives Neovim and Emacs, each with the set-up that we ship.
pub fn run() -> Result<()> {
    let shipped = shell::root().join("sfl-analyzer/editors");
    let drivers = shell::root().join("xtask/src/editors");

    let mut neovim = Command::new(shell::tool("nvim", "install Neovim")?);
    neovim.args(["--headless", "-n", "-i", "NONE", "-u"]);
    neovim.arg(shipped.join("neovim.lua"));
    neovim.arg("-S").arg(drivers.join("neovim.lua"));
    drive("Neovim", neovim)?;

    let mut emacs = Command::new(shell::tool("emacs", "install Emacs and eglot")?);
    emacs.args(["--batch", "--funcall", "package-initialize"]);
    emacs.arg("--load").arg(shipped.join("emacs.el"));
    emacs.arg("--load").arg(drivers.join("emacs.el"));
    drive("Emacs", emacs)
}

fn drive(name: &str, mut editor: Command) -> Result<()> {
    let (project, home) = (folder_of(&PROJECT)?, tempfile::tempdir()?);
    let (steps, messages) = (home.path().join("steps"), home.path().join("messages"));
    let path = crate::dist::path_with(&shell::sfl()?, home.path())?;
    editor.current_dir(&project).env("PATH", path);
    editor.env("HOME", home.path()).env("LC_ALL", "C.UTF-8");
    editor.stdin(Stdio::null()).stdout(File::create(&steps)?);
    let mut editor = editor.stderr(File::create(&messages)?).spawn()?;
    let status = editor.wait_timeout(PATIENCE)?;
    if status.is_none() {
        editor.kill()?;
    }
    let steps = fs::read_to_string(steps)?;
    ensure!(
        status.is_some_and(|status| status.success()) && steps.lines().eq(STEPS),
        "{name} came through {:?} of {STEPS:?}\n{}",
        Vec::from_iter(steps.lines()),
        fs::read_to_string(messages)?.trim_end()
    );
    println!("{name}: {}", STEPS.join(", "));
    Ok(())
}

fn folder_of(files: &[(&str, &str)]) -> Result<TempDir> {
    let folder = tempfile::tempdir()?;
    for (name, text) in files {
        fs::write(folder.path().join(name), text)?;
    }
    Ok(folder)
}

/// The memory that the server has now, as Linux tells it.
fn resident_megabytes(client: &client::Client) -> Result<f64> {
    let path = Path::new("/proc").join(client.server.id().to_string());
    let status = fs::read_to_string(path.join("status")).context("memory is measured on Linux")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmRSS:"));
    let kilobytes = line.and_then(|line| line.trim().strip_suffix(" kB"));
    Ok(kilobytes.context("the server has ended")?.parse::<f64>()? / 1024.0)
}
