//! Checks that each crate, and each folder inside `sfl-analyzer`, knows only what lies below it.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

use crate::folders;
use crate::package::CRATES;
use crate::shell::{self, cargo};

/// A crate, those of ours that it is built on, and libraries that only its feature may bring in.
const LAYERS: [(&str, &[&str], &[&str]); 4] = [
    ("sharing-core", &[], &["serde"]),
    ("pos-bdd", &[], &["serde"]),
    ("sfl-unify", &["pos-bdd", "sharing-core"], &["serde"]),
    (
        "sfl-analyzer",
        &["pos-bdd", "sfl-unify", "sharing-core"],
        &[
            "clap",
            "clap_complete",
            "indicatif",
            "lsp-server",
            "tempfile",
            "toml",
        ],
    ),
];

pub fn check() -> Result<()> {
    let mut faults = Vec::new();
    for (name, below, optional) in LAYERS {
        let tree = format!("tree --package {name} --no-default-features");
        let used = dependencies(&mut cargo(&tree))?;
        for other in CRATES.into_iter().filter(|&other| other != name) {
            match (used.contains(other), below.contains(&other)) {
                (true, false) => faults.push(format!("{name} depends on {other}")),
                (false, true) => faults.push(format!("{name} is not built on {other}")),
                _ => {}
            }
        }
        let needed = optional.iter().filter(|&&library| used.contains(library));
        faults.extend(needed.map(|library| format!("{name} needs {library} with no feature on")));
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    folders::check()
}

/// The names of all the packages that a `cargo tree` command lists, less those only for tests.
pub fn dependencies(tree: &mut std::process::Command) -> Result<BTreeSet<String>> {
    let tree = shell::output(tree.args(["--edges", "no-dev", "--prefix", "none"]))?;
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    Ok(names.map(String::from).collect())
}
