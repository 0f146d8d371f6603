//! Renaming a variable or a predicate. A rename that could change what the program does is refused.

use std::collections::BTreeMap;

use lsp_types::{Range, TextEdit};
use serde_json::{Value, json};

use super::indicator;
use super::variables::VariableUse;
use crate::builtins;
use crate::lsp::occurrences::{FileUses, NameRole, NameUse, UseFinder, is_same};
use crate::lsp::snapshot::{Snapshot, encloses, span_of};
use crate::lsp::text::is_word_char;
use crate::lsp::transport::Refusal;
use crate::program::terms::shape;
use crate::program::{DeclaredAs, EntryKind, FileId, Origin, Place, PredId};
use crate::syntax::{Atom, Kind, Span, quote_atom};

const NOTHING_HERE: &str = "there is no variable here, and no predicate that the project defines";

/// The name that would be replaced, unless no new name would do.
pub(in crate::lsp) fn prepare(
    snapshot: &Snapshot,
    file: FileId,
    offset: usize,
) -> Result<Range, Refusal> {
    let place = match VariableUse::at(snapshot, file, offset) {
        Some(variable) => variable.place,
        None => {
            Renaming::at(snapshot, file, offset)
                .map_err(Refusal::because)?
                .chosen
                .place
        }
    };
    Ok(snapshot.range(place))
}

pub(in crate::lsp) fn rename(
    snapshot: &Snapshot,
    file: FileId,
    offset: usize,
    new: &str,
) -> Result<Value, Refusal> {
    let edits = match VariableUse::at(snapshot, file, offset) {
        Some(variable) => rename_variable(snapshot, variable, new),
        None => Renaming::at(snapshot, file, offset).and_then(|it| it.to(new)),
    };
    let (places, new) = edits.map_err(Refusal::because)?;
    Ok(workspace_edit(
        snapshot,
        places.into_iter().map(|it| (it, new.as_str())),
    ))
}

pub(super) fn workspace_edit<'a>(
    snapshot: &Snapshot,
    edits: impl Iterator<Item = (Place, &'a str)>,
) -> Value {
    let mut changes: BTreeMap<_, Vec<TextEdit>> = BTreeMap::new();
    for (place, replacement) in edits {
        if let Some(uri) = snapshot.uri(place.file) {
            let own = changes.entry(uri.as_str().to_owned()).or_default();
            own.push(snapshot.edit(place, replacement));
        }
    }
    json!({"changes": changes})
}

/// The places to change and their new text, or the reason against it.
type RenameTarget = Result<(Vec<Place>, String), String>;

fn rename_variable(snapshot: &Snapshot, variable: VariableUse, new: &str) -> RenameTarget {
    let starts_well = new.starts_with(|it: char| it == '_' || it.is_uppercase());
    if !starts_well || !new.chars().all(is_word_char) {
        return Err(format!("`{new}` is not the name of a variable"));
    }
    let names = variable.source.clause(snapshot.program()).tree.var_names();
    if new == "_" && variable.all.len() > 1 {
        Err(format!(
            "each `_` is a new variable, and `{}` occurs more than once",
            variable.name
        ))
    } else if new != "_" && variable.name != new && names.iter().any(|it| *it == new) {
        Err(format!("the clause has a variable `{new}` already"))
    } else {
        Ok((variable.all, new.into()))
    }
}

/// A predicate all of whose uses are seen.
struct Renaming<'s> {
    snapshot: &'s Snapshot,
    finder: UseFinder<'s>,
    chosen: NameUse,
    id: PredId,
    uses: Vec<NameUse>,
}

impl<'s> Renaming<'s> {
    fn at(snapshot: &'s Snapshot, file: FileId, offset: usize) -> Result<Self, String> {
        let (program, finder) = (snapshot.program(), UseFinder::new(snapshot));
        let chosen = finder.at(file, offset).ok_or(NOTHING_HERE)?;
        let id = chosen
            .target
            .filter(|&id| program.predicate(id).origin == Origin::Project);
        let mut renaming = Self {
            snapshot,
            finder,
            chosen,
            id: id.ok_or(NOTHING_HERE)?,
            uses: Vec::new(),
        };
        let outcome = renaming
            .check_callers()
            .and_then(|()| renaming.collect_uses());
        outcome.map_err(|why| format!("`{}` cannot be renamed: {why}", indicator(chosen.key)))?;
        Ok(renaming)
    }

    fn is_it(&self, id: PredId) -> bool {
        is_same(self.snapshot.program(), id, self.id)
    }

    /// The callers that are not in the sources.
    fn check_callers(&self) -> Result<(), String> {
        let program = self.snapshot.program();
        let predicate = program.predicate(self.id);
        let mut hooks = program
            .entries
            .iter()
            .filter(|it| it.kind == EntryKind::Hook);
        let is_named = |entry: &String| words(entry, &predicate.name).next().is_some();
        Err(if predicate.name != self.chosen.key.0 {
            format!(
                "it is an import of `{}` under another name",
                indicator(predicate.key())
            )
        } else if predicate.declared.contains(DeclaredAs::MULTIFILE) {
            "it is multifile, so other code may define it".into()
        } else if hooks.any(|it| self.is_it(it.predicate)) {
            "the system, or code that sfl cannot see, may call it by its name".into()
        } else if self.snapshot.entries.iter().any(is_named) {
            "sfl.toml names it as an entry".into()
        } else {
            return Ok(());
        })
    }

    fn collect_uses(&mut self) -> Result<(), String> {
        let (snapshot, (name, arity)) = (self.snapshot, self.chosen.key);
        let program = snapshot.program();
        let at = |place| snapshot.describe(place);
        let with_name = Vec::from_iter(self.finder.files_with(name));
        let (mut data, mut open_call) = (None, None);
        for (file, own) in program.files.iter_enumerated() {
            let is_own = own.origin == Origin::Project;
            if !is_own && !with_name.contains(&file) {
                continue;
            }
            let found = self.finder.in_file(file);
            for &it in found.names.iter().filter(|it| it.key.0 == name) {
                match it.target {
                    Some(id) if self.is_it(id) && it.is_operator => {
                        return Err(format!("it is written as an operator at {}", at(it.place)));
                    }
                    Some(id) if self.is_it(id) && is_own => self.uses.push(it),
                    Some(id) if self.is_it(id) => {
                        return Err(format!("a library uses it at {}", at(it.place)));
                    }
                    _ if !is_own || it.key.1 > arity => {}
                    _ if it.role == NameRole::Passed => {
                        return Err(format!(
                            "at {} its name goes to code that may call it",
                            at(it.place)
                        ));
                    }
                    _ if it.role == NameRole::Data => data = data.or(Some(it.place)),
                    _ => {}
                }
            }
            if !is_own {
                continue;
            }
            let is_other = |it: &&NameUse| it.target.is_some_and(|id| !self.is_it(id));
            let mut shared = found.names.iter().filter(is_other);
            if let Some(it) = shared
                .find(|it| it.key.0 == name && self.uses.iter().any(|own| own.place == it.place))
            {
                return Err(format!(
                    "at {} another program means another predicate",
                    at(it.place)
                ));
            }
            if let Some(place) = self.unread_mention(file, &found) {
                return Err(format!(
                    "its name is at {}, in text that sfl does not read",
                    at(place)
                ));
            }
            let reaches = |module| {
                program
                    .resolve(module, name, arity)
                    .is_some_and(|id| self.is_it(id))
            };
            if let Some(call) = found
                .open_calls
                .iter()
                .find(|it| it.is_built && reaches(it.module))
            {
                return Err(format!(
                    "the goal at {} has a computed name, and may call it",
                    at(call.place)
                ));
            }
            open_call = open_call.or(found.open_calls.first().map(|it| it.place));
            data = data.or_else(|| self.piece_of_name(file));
        }
        match data.zip(open_call) {
            Some((data, call)) => Err(format!(
                "its name may come from the data at {}, which the goal at {} may call",
                at(data),
                at(call)
            )),
            None => Ok(()),
        }
    }

    /// The name outside all comments and terms: in a bad clause, or under an `:- if` that is off.
    fn unread_mention(&self, file: FileId, found: &FileUses) -> Option<Place> {
        let own = &self.snapshot.program().files[file];
        let is_known =
            |span: &Span| (found.read.iter().chain(&own.comments)).any(|it| encloses(*it, *span));
        let span = words(&own.text, &self.chosen.key.0).find(|span| !is_known(span))?;
        Some(Place { file, span })
    }

    /// A goal that joins atoms, one of which the name starts with.
    fn piece_of_name(&self, file: FileId) -> Option<Place> {
        let (program, name) = (self.snapshot.program(), self.chosen.key.0);
        let goals = self
            .snapshot
            .terms(file)
            .iter()
            .flat_map(|it| it.term(program).subterms());
        let joins = goals.filter(|it| {
            matches!(
                shape(*it),
                Some(("atom_concat" | "atomic_list_concat", 2 | 3))
            )
        });
        let mut pieces = joins.flat_map(|goal| goal.arg(0).subterms());
        let piece = pieces.find(|it| {
            matches!(it.kind(), Kind::Atom(own) | Kind::Text(own) if !own.is_empty() && name.starts_with(&*own))
        });
        piece.map(|it| Place {
            file,
            span: it.span(),
        })
    }

    fn to(self, new: &str) -> RenameTarget {
        let (program, (old, arity)) = (self.snapshot.program(), self.chosen.key);
        let bare = new.strip_prefix('\'').and_then(|it| it.strip_suffix('\''));
        let name = Atom::from(bare.unwrap_or(new));
        if name.is_empty()
            || name.contains(['\\', '\''])
            || (bare.is_none() && quote_atom(new) != new)
        {
            return Err(format!("`{new}` is not the name of a predicate"));
        }
        let taken = indicator((name, arity));
        let is_taken = |it: &NameUse| {
            program
                .resolve(it.module, name, arity)
                .is_some_and(|id| !self.is_it(id))
        };
        let named = self
            .finder
            .files_with(name)
            .flat_map(|file| self.finder.in_file(file).names);
        let mut undefined = named.filter(|it| {
            it.key == (name, arity) && it.role == NameRole::Call && it.target.is_none()
        });
        let sees = |module| {
            program
                .resolve(module, old, arity)
                .is_some_and(|id| self.is_it(id))
        };
        if self.uses.iter().any(is_taken) {
            return Err(format!("`{taken}` is defined already"));
        } else if builtins::autoloaded(program.dialect, &name, arity).is_some() {
            return Err(format!("the system defines `{taken}`"));
        } else if let Some(call) = undefined.find(|it| sees(it.module)) {
            return Err(format!(
                "`{taken}` is called already, at {}",
                self.snapshot.describe(call.place)
            ));
        }
        let modes = self
            .snapshot
            .declared_modes(self.id)
            .iter()
            .filter(|it| it.is_comment);
        let documented = modes.filter_map(|mode| {
            let Place { file, span } = mode.place;
            let word = words(&self.snapshot.text(file)[span.range()], &old).next()?;
            let span = span_of((span.start + word.start) as usize, old.len());
            Some(Place { file, span })
        });
        let mut places = Vec::from_iter(self.uses.iter().map(|it| it.place).chain(documented));
        places.sort_unstable();
        places.dedup();
        Ok((places, quote_atom(&name).into()))
    }
}

/// Where `text` has `name`, other than within a longer word.
fn words<'a>(text: &'a str, name: &'a str) -> impl Iterator<Item = Span> + 'a {
    let is_whole = move |&(at, _): &(usize, &str)| {
        !text[..at].ends_with(is_word_char) && !text[at + name.len()..].starts_with(is_word_char)
    };
    let found = text.match_indices(name).filter(is_whole);
    found.map(move |(at, _)| span_of(at, name.len()))
}
