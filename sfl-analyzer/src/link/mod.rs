//! Lowered files to one program.
//!
//! The items of each file go in, and a [`Program`] comes out in which every name is resolved and
//! every way in is an entry. Whatever a run could define or call out of our sight is allowed for
//! here, so that the analysis may take the program at its word. The passes, in order:
//!
//! 1. `assembly` makes the modules and gives each its own clauses. `separate_programs` decides
//!    which `user` module a file has, and `bundled` adds the system's libraries from the catalogue.
//! 2. Declarations, written and `computed`, are applied before `imports`, since a module's own
//!    predicate hides an import.
//! 3. `properties` then settles what needs the imports: an `assertz/1` changes the predicate that
//!    its module sees, and only makes one if there is none.
//! 4. Separate programs are joined once all their predicates exist.
//! 5. `expansion` needs the clauses of an expansion resolved, and may define further names.
//! 6. Only now is it known which calls leave the visible program (`unseen_code`), and which
//!    exports nothing defines (`findings`).
//! 7. `entries` collects the ways in, with the hooks that the passes before have found.
//! 8. Last, each call in the form of each clause is resolved.

pub(crate) mod assembly;
mod bundled;
mod computed;
pub(crate) mod entries;
pub(crate) mod expansion;
mod findings;
mod import_faults;
pub(crate) mod imports;
pub(crate) mod linker;
pub(crate) mod properties;
mod reachability;
pub(crate) mod separate_programs;
#[cfg(test)]
mod tests;
pub(crate) mod unseen_code;
mod unseen_names;

use std::sync::Arc;

use rayon::prelude::*;

use self::assembly::Assembly;
use self::entries::user_entries::UserEntry;
use self::imports::Autoload;
use self::linker::Linker;
use crate::lower::files::{ItemCache, LoweredBefore, LoweredFiles};
use crate::program::form::ResolvedForm;
use crate::program::{LoadError, Procedure, Program};
use crate::source::texts::Sources;
use crate::source::{Input, LoadOptions};

#[cfg(test)]
pub(crate) fn load(
    inputs: &[Input],
    options: &LoadOptions,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Program, LoadError> {
    reload(inputs, options, None, progress)
}

/// Loads `inputs` as one project, on the current rayon pool. `progress` is given the files that
/// are read and their total so far. `memory` has the files of the last load, and gets those of
/// this one.
pub(crate) fn reload(
    inputs: &[Input],
    options: &LoadOptions,
    mut memory: Option<&mut Option<LoweredBefore>>,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Program, LoadError> {
    let mut skipped = Vec::new();
    let sources = Arc::new(Sources::new(inputs, options, &mut skipped)?);
    let cache = memory
        .as_mut()
        .map(|before| ItemCache::new(before.take(), &sources));
    let mut project = LoweredFiles::read(&sources, cache.as_ref(), progress);
    if let Some(Err(error)) = sources.roots.first().map(|root| root.text())
        && sources.roots.iter().all(|root| root.text().is_err())
    {
        return Err(error);
    }
    let given = options
        .entries
        .iter()
        .map(|text| UserEntry::parse(text, &project));
    let given = given.collect::<Result<Vec<_>, _>>()?;
    let for_entries = given.iter().flat_map(|given| &given.autoloadable);
    let extra: Vec<_> = for_entries.clone().map(|it| it.1.clone()).collect();
    project.extend(extra.clone());

    let assembly = Assembly::new(project, &extra);
    let mut autoloadable = assembly.autoloadable();
    autoloadable.extend(for_entries.filter_map(|(key, source)| {
        Some(Autoload {
            for_model: false,
            key: *key,
            from: assembly.module_of(source)?,
        })
    }));
    let (mut linker, texts) = assembly.finish();
    linker.program.loads.may_have_other_callers = sources.may_have_other_callers(&texts);
    match memory.zip(cache) {
        Some((memory, cache)) => *memory = Some(cache.finish(sources)),
        // The texts can then be moved, and need no copy.
        None => drop(sources),
    }
    for (file, source) in linker.program.files.iter_mut().zip(texts) {
        file.text = source.into_text();
    }
    linker.program.skipped.splice(..0, skipped);
    let are_entries_given = !given.is_empty();
    link(&mut linker, &autoloadable, are_entries_given);

    if given.is_empty() {
        linker.add_default_entries();
    }
    for given in given {
        linker.add_given(given)?;
    }
    linker.add_directives_and_hooks(are_entries_given);
    linker.program.source_terms = linker.terms;
    resolve_calls(&mut linker.program);
    Ok(tidy(linker.program))
}

fn link(linker: &mut Linker, autoloadable: &[Autoload], are_entries_given: bool) {
    linker.add_bundled_exports();
    linker.name_qualifiers();
    linker.declare_all();
    linker.allow_for_computed_clauses();
    linker.pass_on_foreign_code();
    linker.import_all(autoloadable);
    linker.compare_with_built_ins();
    linker.settle();
    linker.predefine_hooks();
    linker.join_programs();
    linker.allow_for_packages();
    linker.allow_for_expansions(are_entries_given);
    linker.allow_for_bundled_expansions();
    linker.prefer_catalogue();
    linker.allow_for_callbacks();
    linker.inherit();
    linker.expose_to_unseen_code();
    linker.list_imports();
    linker.report_missing_imports();
    linker.report_undefined_exports();
    linker.report_faulty_imports();
}

/// Gives each goal its meaning. No name changes that afterwards.
fn resolve_calls(program: &mut Program) {
    let of_predicate = |predicate: &Procedure| -> Vec<Option<ResolvedForm>> {
        let resolve =
            |clause| ResolvedForm::of_clause(program, clause, predicate.inherits_module());
        predicate.clauses.iter().map(resolve).collect()
    };
    let predicates = program.predicates.raw.par_iter().with_min_len(256);
    let forms: Vec<_> = predicates.map(of_predicate).collect();
    let clauses = program
        .predicates
        .iter_mut()
        .flat_map(|predicate| &mut predicate.clauses);
    for (clause, form) in clauses.zip(forms.into_iter().flatten()) {
        clause.resolved = form;
    }
}

/// Drops the repeated messages of a file that is loaded or included several times.
fn tidy(mut program: Program) -> Program {
    program.diagnostics.sort();
    program.diagnostics.dedup();
    program.assumptions.sort();
    program.assumptions.dedup();
    program.losses.sort_by_key(|loss| (loss.place, loss.kind));
    program.losses.dedup_by(|later, first| {
        let is_same = (later.place, later.kind) == (first.place, first.kind);
        if is_same {
            first.predicates.append(&mut later.predicates);
            first.predicates.sort_unstable();
            first.predicates.dedup();
        }
        is_same
    });
    let mut seen = rustc_hash::FxHashSet::default();
    program
        .skipped
        .retain(|error| seen.insert(error.to_string()));
    program
}
