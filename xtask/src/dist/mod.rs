//! `cargo xtask dist`: what a user without Rust installs. Each package is then tried outside the
//! checkout, as that user would.

mod archive;
mod manual;
mod wheel;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::shell;

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LICENCES: [&str; 2] = ["LICENSE-APACHE", "LICENSE-MIT"];
const FAULTY: &str = "twice(Y) :- Y is X * 2, X = 1.\n";

#[derive(clap::Args)]
pub struct Args {
    /// Also pack the VS Code extension, for which npm fetches packages
    #[arg(long)]
    vsix: bool,
    /// Where to write the packages [default: target/dist]
    #[arg(long, value_name = "FOLDER")]
    out: Option<PathBuf>,
}

/// A file in a package.
struct Member {
    path: String,
    bytes: Vec<u8>,
    mode: u32,
}

impl Member {
    fn file(path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        let (path, bytes) = (path.into(), bytes.into());
        Self {
            path,
            bytes,
            mode: 0o644,
        }
    }

    fn program(path: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            mode: 0o755,
            ..Self::file(path, bytes)
        }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let out = (args.out.clone()).unwrap_or_else(|| shell::target_dir().join("dist"));
    for package in build(&out, args.vsix)? {
        let megabytes = package.metadata()?.len() as f64 / 1e6;
        println!("{} ({megabytes:.1} MB)", package.display());
    }
    Ok(())
}

/// The same for the validation, which keeps no package.
pub fn check() -> Result<()> {
    build(tempfile::tempdir()?.path(), false).map(drop)
}

fn build(out: &Path, with_extension: bool) -> Result<Vec<PathBuf>> {
    fs::create_dir_all(out).with_context(|| format!("cannot create {}", out.display()))?;
    let (sfl, out) = (shell::sfl()?, &std::path::absolute(out)?);
    let (archive, wheel) = (archive::build(&sfl, out)?, wheel::build(&sfl, out)?);
    let outside = tempfile::tempdir()?;
    let unpacked = archive::unpack(&archive, outside.path())?;
    try_command(&unpacked.join(binary_name()), outside.path())?;
    try_hook(&unpacked, outside.path())?;
    println!("The archive's binary checks a project, and its hook refuses a faulty commit.");
    try_command(&wheel::install(&wheel, outside.path())?, outside.path())?;
    println!("The wheel's binary checks a project, in a new virtual environment.");
    let extension = with_extension.then(|| pack_extension(out)).transpose()?;
    Ok([archive, wheel].into_iter().chain(extension).collect())
}

fn binary_name() -> String {
    format!("sfl{}", env::consts::EXE_SUFFIX)
}

/// Our PATH, with `sfl` first under its own name. It is copied into `folder`.
pub fn path_with(sfl: &Path, folder: &Path) -> Result<OsString> {
    fs::copy(sfl, folder.join(binary_name()))?;
    let path = env::var_os("PATH").unwrap_or_default();
    Ok(env::join_paths(
        [folder.to_owned()]
            .into_iter()
            .chain(env::split_paths(&path)),
    )?)
}

fn try_command(sfl: &Path, outside: &Path) -> Result<()> {
    let project = tempfile::tempdir_in(outside)?;
    fs::write(project.path().join("twice.pl"), FAULTY)?;
    let mut command = Command::new(sfl);
    let output = command.args(["check", "."]).current_dir(&project).output();
    let output = output.with_context(|| format!("cannot start {}", sfl.display()))?;
    let text = String::from_utf8_lossy(&output.stdout);
    ensure!(
        output.status.code() == Some(1) && text.contains("error[instantiation]"),
        "{} does not find the fault:\n{text}",
        sfl.display()
    );
    Ok(())
}

fn try_hook(unpacked: &Path, outside: &Path) -> Result<()> {
    let (repository, tools) = (
        tempfile::tempdir_in(outside)?,
        tempfile::tempdir_in(outside)?,
    );
    let path = path_with(&unpacked.join(binary_name()), tools.path())?;
    let git = |line: &str| {
        let mut git = Command::new("git");
        git.args([
            "-c",
            "user.name=sfl",
            "-c",
            "user.email=",
            "-c",
            "commit.gpgsign=false",
        ]);
        git.args(["-c", "core.hooksPath=.git/hooks"])
            .args(line.split(' '));
        shell::output(git.current_dir(&repository).env("PATH", &path))
    };
    git("init --quiet")?;
    let hooks = repository.path().join(".git/hooks");
    fs::create_dir_all(&hooks)?;
    fs::copy(
        unpacked.join("editors/pre-commit"),
        hooks.join("pre-commit"),
    )?;
    let commit = |text: &str| {
        fs::write(repository.path().join("twice.pl"), text)?;
        git("add twice.pl")?;
        git("commit --message=twice")
    };
    let is_refused = commit(FAULTY).is_err_and(|why| why.to_string().contains("instantiation"));
    ensure!(is_refused, "the hook does not refuse a faulty commit");
    commit("twice(2).\n").map(drop)
}

/// In a copy, so that what npm fetches stays out of the checkout.
fn pack_extension(out: &Path) -> Result<PathBuf> {
    let (npm, copy) = (shell::tool("npm", "install Node.js")?, tempfile::tempdir()?);
    for entry in fs::read_dir(shell::root().join("sfl-analyzer/editors/vscode"))? {
        let entry = entry?;
        fs::copy(entry.path(), copy.path().join(entry.file_name()))?;
    }
    let licences = LICENCES.map(|name| fs::read_to_string(shell::root().join(name)));
    let licences = licences.into_iter().collect::<Result<Vec<_>, _>>()?;
    fs::write(copy.path().join("LICENSE"), licences.join("\n"))?;
    let npm = |line: &str| {
        let mut command = Command::new(&npm);
        command.args(line.split(' ')).current_dir(&copy);
        command
    };
    shell::output(&mut npm(
        "install --ignore-scripts --no-audit --no-fund --no-package-lock",
    ))?;
    let vsix = out.join(format!("sfl-{VERSION}.vsix"));
    let mut pack = npm("exec --no -- vsce package --allow-missing-repository --out");
    shell::output(pack.arg(&vsix))?;
    let mut packed = zip::ZipArchive::new(fs::File::open(&vsix)?)?;
    for needed in ["extension.js", "node_modules/vscode-languageclient/node.js"] {
        (packed.by_name(&format!("extension/{needed}")))
            .with_context(|| format!("the extension lacks {needed}"))?;
    }
    Ok(vsix)
}
