//! The faults that linking shows: an import that is not found, and an export that is not defined.

use std::collections::BTreeMap;
use std::path::Path;

use crate::diagnostic::{Basis, Finding, Level};
use crate::link::linker::Linker;
use crate::program::{Origin, Place, suggest};
use crate::source::names::FileName;
use crate::syntax::quote_atom;

/// A file that every run loads, and that was not found.
#[derive(Debug)]
pub(crate) struct MissingImport {
    pub place: Place,
    pub name: FileName,
    pub is_in_submodule: bool,
}

impl Linker {
    /// One finding for each missing file, with the other places that load it.
    pub(crate) fn report_missing_imports(&mut self) {
        let mut by_name = BTreeMap::<_, Vec<Place>>::new();
        for MissingImport {
            place,
            name,
            is_in_submodule,
        } in std::mem::take(&mut self.missing)
        {
            if self.origin(place) != Origin::Project {
                continue;
            }
            // A relative name means another file in another folder.
            let folder = Path::new(&self.program.files[place.file].name).parent();
            let folder = folder.filter(|_| name.alias.is_none()).map(Path::to_owned);
            let alias = name.alias.map(|alias| alias.as_str());
            by_name
                .entry((name.to_string(), alias, is_in_submodule, folder))
                .or_default()
                .push(place);
        }
        for ((name, alias, is_in_submodule, _), mut places) in by_name {
            places.sort_unstable();
            places.dedup();
            // A library may well be installed where the program runs.
            let (level, help) = match alias {
                Some("library") => (
                    Level::Note,
                    "give the folder that holds it with `--library`".into(),
                ),
                Some(alias) => (
                    Level::Note,
                    format!("give the folder of `{alias}` in sfl.toml, under `aliases`"),
                ),
                None if is_in_submodule => {
                    (Level::Note, "check out the submodule that holds it".into())
                }
                None => (
                    Level::Warning,
                    "mend the name, which starts from this file's folder".into(),
                ),
            };
            let others = places[1..]
                .iter()
                .map(|&place| (place, "also loaded here".into()));
            let finding = Finding::new(
                level,
                places[0],
                "missing-import",
                format!("{name} was not found"),
            );
            let finding = finding.label("calls of its predicates are not checked");
            self.program
                .diagnostics
                .push(finding.help(help).related(others));
        }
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
                let finding = finding.basis(Basis::WholePredicate(key));
                findings.push(finding.label("exported here").help(help));
            }
        }
        self.program.diagnostics.extend(findings);
    }

    /// Where `Name/` stands in the directive at `place`, or else the whole directive.
    pub(super) fn place_of_name(&self, place: Place, (name, _): crate::program::Key) -> Place {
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
