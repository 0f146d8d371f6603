//! Lowered files to one program.

pub(crate) mod assembly;
pub(crate) mod entries;
pub(crate) mod expansion;
pub(crate) mod expansion_patterns;
pub(crate) mod imports;
pub(crate) mod iso;
pub(crate) mod linker;
pub(crate) mod properties;
pub(crate) mod separate_programs;
#[cfg(test)]
mod tests;
pub(crate) mod unseen_code;

use self::assembly::Assembly;
use self::entries::user_entries::UserEntry;
use self::linker::Linker;
use crate::lower::files::LoweredFiles;
use crate::program::{Key, LoadError, ModuleId, Program};
use crate::source::texts::Sources;
use crate::source::{Input, LoadOptions};

/// Loads `inputs` as one project, on the current rayon pool. `progress` is given the files that
/// are read and their total so far.
pub(crate) fn load(
    inputs: &[Input],
    options: &LoadOptions,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Program, LoadError> {
    let mut skipped = Vec::new();
    let sources = Sources::new(inputs, &options.libraries, &mut skipped)?;
    let mut project = LoweredFiles::read(&sources, progress);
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
    autoloadable.extend(
        for_entries.filter_map(|(key, source)| Some((false, *key, assembly.module_of(source)?))),
    );
    let (mut linker, texts) = assembly.finish();
    drop(sources);
    for (file, source) in linker.program.files.iter_mut().zip(texts) {
        file.text = source.into_text();
    }
    linker.program.skipped.splice(..0, skipped);
    link(&mut linker, &autoloadable);

    if given.is_empty() {
        linker.add_default_entries();
    }
    for given in given {
        linker.add_given(given)?;
    }
    linker.add_directives_and_hooks();
    Ok(tidy(linker.program))
}

fn link(linker: &mut Linker, autoloadable: &[(bool, Key, ModuleId)]) {
    linker.name_qualifiers();
    linker.declare_all();
    linker.import_all(autoloadable);
    linker.compare_with_built_ins();
    linker.settle();
    linker.predefine_hooks();
    linker.join_programs();
    linker.allow_for_packages();
    linker.allow_for_expansions();
    linker.inherit();
    linker.expose_to_unseen_code();
}

/// A file that is loaded or included several times says the same each time.
fn tidy(mut program: Program) -> Program {
    program.diagnostics.sort();
    program.diagnostics.dedup();
    program.assumptions.sort();
    program.assumptions.dedup();
    let mut seen = rustc_hash::FxHashSet::default();
    program
        .skipped
        .retain(|error| seen.insert(error.to_string()));
    program
}
