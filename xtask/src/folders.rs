//! Checks the layout of `sfl-analyzer`: imports run one way, a type's `impl` blocks stay in its
//! folder, no two types share a name, and few folders touch the disk.

mod outline;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use anyhow::{Context, Result, ensure};

use crate::shell;
use outline::{Outline, Segments};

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

/// Imports that lead to each other are followed no further than this.
const MAX_REEXPORTS: usize = 16;

pub fn check() -> Result<()> {
    let folder = shell::root().join("sfl-analyzer/src");
    let mut files = Vec::new();
    for file in shell::files_below(&folder)? {
        if file.extension().is_some_and(|extension| extension == "rs") {
            let name = file.strip_prefix(&folder)?.to_string_lossy();
            files.push((name.replace('\\', "/"), fs::read_to_string(&file)?));
        }
    }
    ensure!(!files.is_empty(), "{} has no code", folder.display());
    let faults = Vec::from_iter(faults(&files)?);
    ensure!(faults.is_empty(), "{}", faults.join("\n"));
    Ok(())
}

/// What is wrong with these files, each given by its path below `src` and its text.
fn faults(files: &[(String, String)]) -> Result<BTreeSet<String>> {
    let mut outlines = Vec::new();
    for (file, text) in files {
        let outline = Outline::new(file, text).with_context(|| format!("cannot parse {file}"))?;
        if !outline.module.iter().any(|name| name == "tests") && file != "main.rs" {
            outlines.push(outline);
        }
    }
    let modules = Modules(outlines.iter().map(|own| (&own.module[..], own)).collect());
    let mut faults = BTreeSet::new();
    for outline in &outlines {
        faults.extend(imports(&modules, outline));
        faults.extend(disk(outline));
    }
    faults.extend(types(&outlines));
    Ok(faults)
}

struct Modules<'a>(BTreeMap<&'a [String], &'a Outline>);

impl<'a> Modules<'a> {
    /// The module that `path` names or lies in, and the rest of the path.
    fn split<'p>(&self, path: &'p [String]) -> Option<(&'a Outline, &'p [String])> {
        (0..=path.len())
            .rev()
            .find_map(|length| Some((*self.0.get(&path[..length])?, &path[length..])))
    }

    /// `path` as `within` writes it, from the top of the crate. `None` if it leads elsewhere.
    fn absolute(&self, within: &Outline, path: &[String]) -> Option<Segments> {
        let (first, rest) = path.split_first()?;
        let own = &within.module[..];
        match first.as_str() {
            "crate" => Some(rest.to_vec()),
            "self" => Some([own, rest].concat()),
            "super" => {
                let levels = path.iter().take_while(|name| *name == "super").count();
                Some([&own[..own.len().checked_sub(levels)?], &path[levels..]].concat())
            }
            _ => Some([own, path].concat()).filter(|full| self.0.contains_key(&full[..=own.len()])),
        }
    }

    /// The module that `path` names, and each that a re-export then leads to.
    fn route(&self, mut path: Segments) -> Vec<&'a Outline> {
        let mut route = Vec::new();
        while let Some((module, rest)) = self.split(&path)
            && route.len() < MAX_REEXPORTS
        {
            route.push(module);
            match rest.first().and_then(|name| self.origin(module, name)) {
                Some(origin) => path = origin,
                None => break,
            }
        }
        route
    }

    /// Where `module` imports `name` from.
    fn origin(&self, module: &Outline, name: &str) -> Option<Segments> {
        if let Some(path) = module.imports.get(name) {
            return self.absolute(module, path);
        }
        let globs = (module.globs.iter()).filter_map(|glob| self.absolute(module, glob));
        let mut offers = globs.filter(|glob| self.0.get(&glob[..]).is_some_and(|m| m.has(name)));
        Some([offers.next()?, vec![name.to_owned()]].concat())
    }
}

fn imports(modules: &Modules, outline: &Outline) -> Vec<String> {
    let paths = outline.paths.iter();
    let used: Vec<_> = (paths.filter_map(|path| modules.absolute(outline, path)))
        .flat_map(|path| modules.route(path))
        .collect();
    let mut faults = Vec::new();
    for (parent, order) in [(&[][..], CRATE), (&["analysis".to_owned()], ANALYSIS)] {
        let part = |module: &[String]| module.strip_prefix(parent)?.first().cloned();
        let Some(own) = part(&outline.module) else {
            continue;
        };
        if !order.iter().any(|(name, _)| *name == own) {
            faults.push(format!("`{own}` has no place in the order of the folders"));
            continue;
        }
        let others = used.iter().filter_map(|other| part(&other.module));
        faults.extend(
            (others.filter(|other| !may_use(order, &own, other)))
                .map(|other| format!("{}: `{own}` may not use `{other}`", outline.file)),
        );
    }
    faults
}

fn may_use(order: Order, part: &str, other: &str) -> bool {
    let mut rows = order.iter().filter(|(name, _)| *name == part);
    part == other || rows.any(|(_, below)| below.iter().any(|next| may_use(order, next, other)))
}

fn disk(outline: &Outline) -> Option<String> {
    let is_allowed = (outline.module.first()).is_some_and(|top| ON_DISK.contains(&top.as_str()));
    let by = outline.disk.as_ref().filter(|_| !is_allowed)?;
    Some(format!("{} touches the disk, by `{by}`", outline.file))
}

fn types(outlines: &[Outline]) -> Vec<String> {
    let mut homes: BTreeMap<&str, Vec<&Outline>> = BTreeMap::new();
    for outline in outlines {
        for name in &outline.types {
            homes.entry(name).or_default().push(outline);
        }
    }
    let mut faults = Vec::new();
    for (name, homes) in homes.iter().filter(|(_, homes)| homes.len() > 1) {
        let files = Vec::from_iter(homes.iter().map(|home| home.file.as_str()));
        faults.push(format!("`{name}` names a type in {}", files.join(" and ")));
    }
    for outline in outlines {
        for name in &outline.impls {
            if let Some([home]) = homes.get(name.as_str()).map(Vec::as_slice)
                && !outline.module.starts_with(home.folder())
            {
                let (file, home) = (&outline.file, &home.file);
                faults.push(format!(
                    "{file}: `impl {name}` is outside the folder of {home}"
                ));
            }
        }
    }
    faults
}
