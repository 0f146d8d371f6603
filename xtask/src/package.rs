//! `cargo xtask package`: builds the four packages, and uses them from outside the checkout.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::layering;
use crate::shell::{self, cargo};

/// The published crates, each after those that it depends on.
pub const CRATES: [&str; 4] = ["sharing-core", "pos-bdd", "sfl-unify", "sfl-analyzer"];

const VERSION: &str = env!("CARGO_PKG_VERSION");
const PACKAGE: &str = "package --workspace --exclude xtask --allow-dirty";

const POS_USER: &str = r#"fn main() {
    let mut names = Vec::new();
    let formula = pos_bdd::Pos::parse("(X | Y) & (X -> Z) & (Y -> Z)", &mut names).unwrap();
    print!("{:#}", formula.display(|v| &names[v]));
}"#;

const PROGRAM: &str = "same(X, X).\ntop :- same(a, _).\n";

pub fn run() -> Result<()> {
    check_contents()?;
    shell::run(&mut cargo(PACKAGE))?;
    let outside = tempfile::tempdir()?;
    let outside = outside.path();
    for name in CRATES {
        let mut tar = Command::new("tar");
        shell::run(tar.arg("-xzmf").arg(archive(name)).current_dir(outside))?;
    }
    use_pos_alone(outside)?;

    let mut from_packages = install(outside, "from-packages");
    from_packages
        .arg("--path")
        .arg(unpacked(outside, "sfl-analyzer"));
    for name in &CRATES[..3] {
        let path = Value::from(unpacked(outside, name).to_string_lossy());
        from_packages.args(["--config", &format!("patch.crates-io.{name}.path={path}")]);
    }
    shell::run(&mut from_packages)?;
    analyse_with(&outside.join("from-packages"))?;

    // This takes the last commit, not the working tree.
    let url = format!("file://{}", shell::root().display());
    shell::run(install(outside, "from-git").args(["--locked", "--git", &url, "sfl-analyzer"]))?;
    analyse_with(&outside.join("from-git"))?;
    println!("The packages build, pos-bdd stands alone, and both installed binaries work.");
    Ok(())
}

/// The cheap part: each package can be assembled, and has its metadata, README and licences.
pub fn check_contents() -> Result<()> {
    shell::run(cargo(PACKAGE).args(["--no-verify", "--quiet"]))?;
    let metadata = shell::output(&mut cargo("metadata --no-deps --format-version 1"))?;
    let metadata: Value = serde_json::from_str(&metadata)?;
    let packages = metadata["packages"].as_array().context("no packages")?;
    let mut faults = Vec::new();
    for name in CRATES {
        let package = packages.iter().find(|package| package["name"] == name);
        let package = package.with_context(|| format!("{name} is not in the workspace"))?;
        for field in "description license readme keywords categories rust_version".split(' ') {
            if package[field].is_null() || package[field].as_array().is_some_and(Vec::is_empty) {
                faults.push(format!("{name} has no {field} in its manifest"));
            }
        }
        let files = shell::output(cargo("package --list --allow-dirty --package").arg(name))?;
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"] {
            if !files.lines().any(|line| line == file) {
                faults.push(format!("{name} is packaged without {file}"));
            }
        }
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

fn archive(name: &str) -> PathBuf {
    shell::target_dir().join(format!("package/{name}-{VERSION}.crate"))
}

fn unpacked(outside: &Path, name: &str) -> PathBuf {
    outside.join(format!("{name}-{VERSION}"))
}

/// Cargo in `folder`. The builds outside the checkout share their compiled dependencies.
fn cargo_in(folder: &Path, line: &str) -> Command {
    let mut command = cargo(line);
    let target = shell::target_dir().join("outside");
    command.current_dir(folder).env("CARGO_TARGET_DIR", target);
    command.env("CARGO_PROFILE_DEV_DEBUG", "false");
    command
}

fn use_pos_alone(outside: &Path) -> Result<()> {
    shell::run(&mut cargo_in(outside, "new --quiet --vcs none pos-user"))?;
    let project = outside.join("pos-user");
    fs::write(project.join("src/main.rs"), POS_USER)?;
    shell::run(cargo_in(&project, "add --quiet --path").arg(unpacked(outside, "pos-bdd")))?;
    let printed = shell::output(&mut cargo_in(&project, "run --quiet"))?;
    ensure!(printed == "Z & (X | Y)", "the project printed `{printed}`");

    let tree = layering::dependencies(&mut cargo_in(&project, "tree --all-features"))?;
    let ours = Vec::from_iter(CRATES.into_iter().filter(|&name| tree.contains(name)));
    ensure!(ours == ["pos-bdd"], "pos-bdd alone brings in {ours:?}");
    Ok(())
}

fn install(outside: &Path, root: &str) -> Command {
    let mut command = cargo_in(outside, "install --quiet --debug --root");
    command.arg(outside.join(root));
    command
}

/// Checks that the `sfl` installed under `root` proves that `same/2` grounds its second argument.
fn analyse_with(root: &Path) -> Result<()> {
    fs::write(root.join("same.pl"), PROGRAM)?;
    let report = shell::output(
        Command::new(root.join(format!("bin/sfl{}", env::consts::EXE_SUFFIX)))
            .args(["analyze", "same.pl", "--entry", "top", "--format", "json"])
            .current_dir(root),
    )?;
    let parsed: Value = serde_json::from_str(&report)?;
    let mut predicates = parsed["predicates"].as_array().into_iter().flatten();
    let same = predicates.find(|predicate| predicate["name"] == "same");
    ensure!(
        same.is_some_and(|same| same["success"]["ground"] == Value::from([1, 2])),
        "the installed sfl gave a wrong report:\n{report}"
    );
    Ok(())
}
