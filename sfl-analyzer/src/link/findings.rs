//! The faults that linking shows: an import that is not found, and an export that is not defined.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Finding, Level};
use crate::link::linker::Linker;
use crate::program::{FileId, Origin, Place, suggest};
use crate::source::names::FileName;
use crate::syntax::quote_atom;

/// A file that a directive names and that was not found.
#[derive(Debug)]
pub(crate) struct MissingImport {
    pub instance: usize,
    pub place: Place,
    pub name: FileName,
    /// The directive takes the file's operators.
    pub has_operators: bool,
    /// A run may pass over the directive, so the program may not need the file.
    pub is_optional: bool,
}

impl Linker {
    /// One finding for each missing file, in place of the syntax errors that it may explain.
    pub(crate) fn report_missing_imports(&mut self) {
        let mut by_name = BTreeMap::<_, (Vec<Place>, usize)>::new();
        for missing in std::mem::take(&mut self.missing) {
            if self.origin(missing.place) != Origin::Project {
                continue;
            }
            let explained = if missing.has_operators {
                self.withdraw_errors_after(&missing)
            } else {
                0
            };
            if explained > 0 || !missing.is_optional {
                // A relative name means another file in another folder.
                let folder =
                    std::path::Path::new(&self.program.files[missing.place.file].name).parent();
                let folder = folder
                    .filter(|_| missing.name.alias.is_none())
                    .map(|it| it.to_owned());
                let alias = missing.name.alias.map(|alias| alias.as_str());
                let same = by_name
                    .entry((missing.name.to_string(), alias, folder))
                    .or_default();
                same.0.push(missing.place);
                same.1 += explained;
            }
        }
        for ((name, alias, _), (mut places, explained)) in by_name {
            places.sort_unstable();
            places.dedup();
            let help = match alias {
                Some("library") => "install it, and name its folder with `--library DIR`".into(),
                Some(alias) => format!("give the folder of `{alias}` in sfl.toml, under `aliases`"),
                None => "mend the name, which starts from this file's folder".into(),
            };
            let label = match explained {
                0 => "its predicates are not checked".into(),
                1 => "1 later term cannot be read, perhaps for want of its operators".into(),
                _ => format!(
                    "{explained} later terms cannot be read, perhaps for want of its operators"
                ),
            };
            let others = places[1..]
                .iter()
                .map(|&place| (place, "also loaded here".into()));
            // A library may well be installed where the program runs.
            let is_harmless = alias.is_some() && explained == 0;
            let level = if is_harmless {
                Level::Note
            } else {
                Level::Warning
            };
            let finding = Finding::new(
                level,
                places[0],
                "missing-import",
                format!("{name} was not found"),
            );
            self.program
                .diagnostics
                .push(finding.label(label).help(help).related(others));
        }
    }

    /// Drops the errors that an operator could mend in what is read after `missing`, and counts them.
    fn withdraw_errors_after(&mut self, missing: &MissingImport) -> usize {
        if self.program.diagnostics.is_empty() {
            return 0;
        }
        let home = &self.instances[missing.instance];
        let later = home.loads.iter().filter(|load| load.place > missing.place);
        let later: FxHashSet<_> = later.map(|load| load.unit).collect();
        let plain = self
            .instances
            .iter()
            .filter(|it| !it.is_module_file && later.contains(&it.unit));
        let files: FxHashSet<FileId> = plain
            .chain([home])
            .flat_map(|it| it.files.iter().copied())
            .collect();
        let before = self.program.diagnostics.len();
        self.program.diagnostics.retain(|error| {
            let is_later = error.place.file != missing.place.file || error.place > missing.place;
            let is_of_operators = error.message.starts_with("expected")
                || error.message.contains("operator")
                || error.message.contains("priority");
            !(error.code == "syntax"
                && is_of_operators
                && is_later
                && files.contains(&error.place.file))
        });
        before - self.program.diagnostics.len()
    }

    pub(crate) fn report_undefined_exports(&mut self) {
        let program = &self.program;
        let mut findings = Vec::new();
        for (module, interface) in self.interfaces.iter_enumerated() {
            for &(key, place) in &interface.exports[..interface.own_exports] {
                if self.origin(place) != Origin::Project
                    || self.is_known(module, key)
                    || program.may_define_unseen(module, key).is_some()
                {
                    continue;
                }
                let show =
                    |(name, arity): crate::program::Key| format!("{}/{arity}", quote_atom(&name));
                let own = program.module(module).predicates.iter();
                let help = match suggest::nearest(key, own.map(|&id| program.predicate(id).key())) {
                    Some(near) => format!("did you mean {}?", show(near)),
                    None => "define it, or take it out of the list".into(),
                };
                let message = format!("{} is exported but not defined", show(key));
                let finding =
                    Finding::warning(self.place_of_name(place, key), "undefined", message);
                findings.push(finding.label("exported here").help(help));
            }
        }
        self.program.diagnostics.extend(findings);
    }

    /// Where `Name/` stands in the directive at `place`, or else the whole directive.
    fn place_of_name(&self, place: Place, (name, _): crate::program::Key) -> Place {
        let text = self.program.files[place.file]
            .text
            .get(place.span.range())
            .unwrap_or_default();
        let is_whole = |&(at, _): &(usize, &str)| {
            !text[..at].ends_with(|it: char| it.is_alphanumeric() || it == '_')
        };
        let wanted = format!("{name}/");
        let Some((at, _)) = text.match_indices(&wanted).find(is_whole) else {
            return place;
        };
        let arity = text[at + wanted.len()..]
            .bytes()
            .take_while(|it| it.is_ascii_digit() || *it == b'/');
        let start = place.span.start + at as u32;
        let span = crate::syntax::Span {
            start,
            end: start + (wanted.len() + arity.count()) as u32,
        };
        Place { span, ..place }
    }
}
