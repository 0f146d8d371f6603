//! The fix for a call of what another module of the project exports.

use std::path::Path;

use super::fixes::holds;
use crate::check::import_place;
use crate::diagnostic::Fix;
use crate::lsp::occurrences::{FileUses, UseFinder};
use crate::lsp::snapshot::{Snapshot, encloses};
use crate::program::{Origin, Place};
use crate::syntax::{Atom, Edit, Intent, Span, quote_atom};

/// An import from each module that exports the undefined `goal`.
pub(super) fn for_goal(snapshot: &Snapshot, goal: Place) -> Vec<Fix> {
    let (program, finder) = (snapshot.program(), UseFinder::new(snapshot));
    let own = finder.in_file(goal.file);
    let mut names = own.names.iter();
    let Some(call) = names.find(|it| it.target.is_none() && encloses(goal.span, it.place.span))
    else {
        return Vec::new();
    };
    let text = snapshot.text(goal.file);
    // It goes on the line after the module's header, or after the line that starts a script.
    let after = header(text, &own).map(|span| span.end as usize);
    let after = after.or(text.starts_with("#!").then_some(0));
    let next_line = after.map_or(Some(0), |end| Some(end + text[end..].find('\n')? + 1));
    let before_clauses = import_place(program, goal.file).span.start as usize;
    let import = |file| {
        let uses = finder.in_file(file);
        let exports = header(snapshot.text(file), &uses)?;
        let mut names = uses.names.iter().filter(|it| it.target.is_some());
        names.find(|it| it.key == call.key && encloses(exports, it.place.span))?;
        let name = load_name(snapshot.path(goal.file)?, snapshot.path(file)?)?;
        let operand = |name: Atom| {
            let is_operator = program.files[goal.file].notations.has_operator(name);
            match quote_atom(&name) {
                word if !is_operator
                    && word.ends_with(|it: char| it.is_alphanumeric() || "_'".contains(it)) =>
                {
                    word.into_owned()
                }
                other => format!("({other})"),
            }
        };
        let (name, imported) = (
            operand(name.as_str().into()),
            format!("{}/{}", operand(call.key.0), call.key.1),
        );
        let title = format!("Import {imported} from {name}");
        let directive = format!(":- use_module({name}, [{imported}]).\n");
        (next_line.into_iter().chain([before_clauses]))
            .map(|at| {
                Fix::new(
                    &title,
                    goal.file,
                    Intent::AddTerm,
                    Edit::new(at..at, &directive),
                )
            })
            .find(|fix| holds(snapshot, fix))
    };
    let files = finder.files_with(call.key.0);
    let others = files.filter(|&it| it != goal.file && program.files[it].origin == Origin::Project);
    others.filter_map(import).collect()
}

/// The `:- module` directive of a file.
fn header(text: &str, uses: &FileUses) -> Option<Span> {
    uses.read.iter().copied().find(|span| {
        let goal = text.get(span.range()).and_then(|it| it.strip_prefix(":-"));
        goal.is_some_and(|goal| goal.trim_start().starts_with("module("))
    })
}

/// The name by which the file `from` loads the file `to`. Both are real paths.
fn load_name(from: &Path, to: &Path) -> Option<String> {
    let is_usual = to.extension().is_some_and(|ending| ending == "pl");
    let to = if is_usual { &to.with_extension("") } else { to };
    let mut folders = from.ancestors().skip(1).enumerate();
    let (levels, below) =
        folders.find_map(|(levels, it)| Some((levels, to.strip_prefix(it).ok()?)))?;
    Some("../".repeat(levels) + &below.to_str()?.replace('\\', "/"))
}
