//! Checks the two rules of `sfl-analyzer`'s layout that module privacy cannot state: imports run
//! one way, and few folders touch the disk. It reads the text as rustfmt leaves it.

use std::collections::BTreeSet;
use std::fs;

use anyhow::{Result, ensure};

use crate::shell;

/// Each part, with those just below it. It may use these, and all that they may use.
type Order = &'static [(&'static str, &'static [&'static str])];

const CRATE: Order = &[
    ("locks", &[]),
    ("syntax", &["locks"]),
    ("internals", &["syntax"]),
    ("builtins", &["syntax"]),
    ("diagnostic", &["syntax"]),
    ("program", &["builtins", "diagnostic"]),
    ("source", &["program"]),
    ("lower", &["source", "internals"]),
    ("link", &["lower"]),
    ("error", &["source"]),
    ("workers", &["error"]),
    ("analysis", &["program"]),
    ("options", &["analysis"]),
    ("check", &["analysis"]),
    ("report", &["check", "workers"]),
    ("project", &["link", "options", "report"]),
    ("config", &["project"]),
    ("lsp", &["config"]),
    ("cli", &["lsp"]),
];

const ANALYSIS: Order = &[
    ("budgets", &[]),
    ("settings", &["budgets"]),
    ("step", &["settings"]),
    ("environment", &["step"]),
    ("ir", &["environment"]),
    ("effects", &["ir"]),
    ("domain", &["effects"]),
    ("state", &["domain"]),
    ("results", &["state"]),
    ("transfer", &["results"]),
    ("determinism", &["transfer"]),
    ("solver", &["determinism"]),
];

/// The library reads the disk in `source` alone. The others belong to the command.
const ON_DISK: [&str; 4] = ["source", "config", "cli", "lsp"];

const DISK_ACCESS: [&str; 7] = [
    " fs::",
    "(fs::",
    "std::fs",
    ".canonicalize()",
    ".exists()",
    ".is_dir()",
    ".is_file()",
];

pub fn check() -> Result<()> {
    let folder = shell::root().join("sfl-analyzer/src");
    let mut all = Vec::new();
    for file in shell::files_below(&folder)? {
        let name = file
            .strip_prefix(&folder)?
            .to_string_lossy()
            .replace('\\', "/");
        if let Some(module) = name.strip_suffix(".rs")
            && !["lib", "main"].contains(&module)
            && !module.split('/').any(|part| part == "tests")
        {
            let found = faults(module.trim_end_matches("/mod"), &fs::read_to_string(&file)?);
            all.extend(found.iter().map(|fault| format!("{name}: {fault}")));
        }
    }
    ensure!(all.is_empty(), "{}", all.join("\n"));
    Ok(())
}

/// What is wrong with the `text` of a `module` such as `analysis/ir`.
fn faults(module: &str, text: &str) -> BTreeSet<String> {
    let module = Vec::from_iter(module.split('/'));
    let lines = text.lines().take_while(|&line| line != "mod tests {");
    let code = Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//"))).join("\n");
    let mut faults = BTreeSet::new();
    for (parent, order) in [(&[][..], CRATE), (&["analysis"], ANALYSIS)] {
        let Some(&[part, ..]) = module.strip_prefix(parent) else {
            continue;
        };
        let has_place = |part: &str| order.iter().any(|(name, _)| *name == part);
        if !has_place(part) {
            return [format!("`{part}` has no place in the order of the folders")].into();
        }
        for path in paths(&module, &code) {
            let other = match path.strip_prefix(parent) {
                Some(&[other, ..]) if has_place(other) => other,
                // What `lib.rs` exports is the library's front.
                Some([_, ..]) if parent.is_empty() => "project",
                _ => continue,
            };
            if !may_use(order, part, other) {
                faults.insert(format!("`{part}` may not use `{other}`"));
            }
        }
    }
    let access = DISK_ACCESS.iter().find(|&&access| code.contains(access));
    let access = access.filter(|_| !ON_DISK.contains(&module[0]));
    faults.extend(access.map(|access| format!("`{access}` touches the disk")));
    faults
}

/// The paths in `code` that start with `crate::` or `super::`, each from the top of the crate.
fn paths<'a>(module: &[&'a str], code: &'a str) -> Vec<Vec<&'a str>> {
    let (mut all, mut path, mut groups) = (Vec::new(), None::<Vec<&str>>, Vec::new());
    let is_separator = |letter: char| !letter.is_alphanumeric() && letter != '_';
    for token in code.split_inclusive(is_separator) {
        let word = token.trim_end_matches(is_separator);
        let separator = &token[word.len()..];
        match (word, &mut path) {
            ("crate", None) if separator == ":" => path = Some(Vec::new()),
            ("super", None) if separator == ":" => path = Some(module[..module.len() - 1].to_vec()),
            ("super", Some(path)) => _ = path.pop(),
            ("", _) | (_, None) => {}
            (_, Some(path)) => path.push(word),
        }
        match separator {
            ":" => {}
            "{" if word.is_empty() => groups.extend(path.clone()),
            _ => {
                all.extend(path);
                groups.truncate(groups.len().saturating_sub(usize::from(separator == "}")));
                path = groups.last().cloned();
            }
        }
    }
    all
}

fn may_use(order: Order, part: &str, other: &str) -> bool {
    let mut rows = order.iter().filter(|(name, _)| *name == part);
    part == other || rows.any(|(_, below)| below.iter().any(|next| may_use(order, next, other)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(module: &str, code: &str) -> Vec<String> {
        Vec::from_iter(faults(module, code))
    }

    #[test]
    fn a_use_of_a_later_folder_is_found_however_it_is_written() {
        for code in [
            "use crate::report::Report;",
            "use crate::{\n    syntax::{Term, Tree},\n    report::{self},\n};",
            "use super::super::report::*;",
            "fn f() { assert!(crate::report::g()) }",
        ] {
            assert_eq!(
                found("syntax/a", code),
                ["`syntax` may not use `report`"],
                "{code}"
            );
        }
        assert_eq!(
            found("check", "use crate::Report;"),
            ["`check` may not use `project`"]
        );
        let faults = ["`analysis` may not use `link`", "`ir` may not use `solver`"];
        assert_eq!(
            found("analysis/ir", "use crate::link::load; use super::solver;"),
            faults
        );
        assert_eq!(
            found("extra", ""),
            ["`extra` has no place in the order of the folders"]
        );
    }

    #[test]
    fn comments_and_tests_use_nothing() {
        let code =
            "// crate::report::Report\nuse super::{lexer, report};\nmod tests {\nuse std::fs;";
        assert_eq!(found("syntax/a", code), [""; 0]);
    }

    #[test]
    fn only_some_folders_touch_the_disk() {
        assert_eq!(found("source/a", "path.is_file()"), [""; 0]);
        assert_eq!(
            found("link/a", "path.is_file()"),
            ["`.is_file()` touches the disk"]
        );
    }
}
