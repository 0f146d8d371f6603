//! Checks that each crate, and each step inside `sfl-analyzer`, knows only what lies below it.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Result, ensure};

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
        &["clap", "clap_complete", "indicatif"],
    ),
];

/// The modules of `sfl-analyzer` through which data flows, in that order.
const STEPS: [&str; 6] = ["syntax", "program", "fixpoint", "check", "report", "cli"];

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
    for (index, step) in STEPS.iter().enumerate() {
        let folder = shell::root().join("sfl-analyzer/src").join(step);
        for file in shell::files_below(&folder)? {
            let is_test = file
                .strip_prefix(&folder)?
                .to_string_lossy()
                .contains("test");
            if is_test || file.extension().is_none_or(|extension| extension != "rs") {
                continue;
            }
            for later in modules_used(&fs::read_to_string(&file)?, &STEPS[index + 1..]) {
                faults.push(format!("{} uses the later step {later}", file.display()));
            }
        }
    }
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

/// The names of all the packages that a `cargo tree` command lists, less those only for tests.
pub fn dependencies(tree: &mut std::process::Command) -> Result<BTreeSet<String>> {
    let tree = shell::output(tree.args(["--edges", "no-dev", "--prefix", "none"]))?;
    let names = tree.lines().filter_map(|line| line.split(' ').next());
    Ok(names.map(String::from).collect())
}

/// Those of the crate's top `modules` that the code names, outside its comments and its tests.
fn modules_used<'a>(source: &str, modules: &[&'a str]) -> Vec<&'a str> {
    let code = source.split("#[cfg(test)]\nmod tests {").next();
    let lines = code.into_iter().flat_map(str::lines);
    let lines = lines.filter(|line| !line.trim_start().starts_with("//"));
    let words =
        lines.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)));
    let used: BTreeSet<_> = words
        .filter_map(|path| path.strip_prefix("crate::")?.split("::").next())
        .collect();
    Vec::from_iter(modules.iter().copied().filter(|own| used.contains(own)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_code_counts_as_a_use() {
        let source = "use crate::report::Text;\n// crate::cli\nuse crate::checked;\n\
                      fn f() { crate::fixpoint::solve() }\n\
                      #[cfg(test)]\nmod tests { use crate::check; }";
        assert_eq!(modules_used(source, &STEPS), ["fixpoint", "report"]);
    }
}
