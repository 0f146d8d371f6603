//! Reads the templates from which programs are made. `features.txt` explains their form.

use std::sync::LazyLock;

/// A part of the language that a program uses or leaves alone.
#[derive(Debug, Default)]
pub struct Feature {
    pub name: &'static str,
    /// The percentage of programs that use it.
    pub share: u32,
    pub goals: Vec<&'static str>,
    pub tests: Vec<&'static str>,
    pub openings: Vec<&'static str>,
    pub clauses: Vec<&'static str>,
    pub exported: Vec<&'static str>,
    pub module_clauses: Vec<&'static str>,
}

/// The first is the core, which every program uses.
pub static FEATURES: LazyLock<Vec<Feature>> = LazyLock::new(|| {
    let mut features: Vec<Feature> = Vec::new();
    let files = [
        include_str!("features.txt"),
        include_str!("indirect.txt"),
        include_str!("types.txt"),
    ];
    let lines = files.into_iter().flat_map(str::lines);
    for line in lines.filter(|line| !line.is_empty() && !line.starts_with('%')) {
        let (kind, rest) = line.split_once(' ').expect("a line is a kind and its text");
        if kind == "feature" {
            let (name, share) = rest.split_once(' ').expect("a feature has a share");
            let share = share.parse().expect("a share is a number");
            features.push(Feature {
                name,
                share,
                ..Feature::default()
            });
            continue;
        }
        let feature = features.last_mut().expect("a feature comes first");
        match kind {
            "goal" => feature.goals.push(rest),
            "test" => feature.tests.push(rest),
            "opening" => feature.openings.push(rest),
            "clause" => feature.clauses.push(rest),
            "export" => feature.exported.push(rest),
            "module" => feature.module_clauses.push(rest),
            _ => panic!("unknown kind of line: {line}"),
        }
    }
    features
});
