//! The programs that are run and analysed, and where they are found.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::observer::resource;

/// A program, with how to run it and how to analyse it.
#[derive(Clone, Debug)]
pub struct Subject {
    /// The file that SWI-Prolog loads.
    pub program: PathBuf,
    /// Files that it loads first, and that `sfl` does not see.
    pub prelude: Vec<PathBuf>,
    /// The goal that it runs.
    pub goal: String,
    /// Where the run is cut off. The observer's own inferences count too.
    pub inferences: u64,
    /// The files that `sfl` is given, and whose predicates are watched.
    pub analysed: Vec<PathBuf>,
    /// Further files whose predicates are watched.
    pub watched: Vec<PathBuf>,
    /// The arguments for `sfl` that belong to this program, such as its entry.
    pub arguments: Vec<String>,
    /// A term expansion defines predicates that the source does not have.
    pub is_expanded: bool,
}

impl Subject {
    /// The program in `file`, entered at `top`. The modules of `name.pl` lie in the folder `name`.
    pub fn at_top(file: &Path, inferences: u64) -> Result<Self> {
        let program =
            fs::canonicalize(file).with_context(|| format!("cannot read {}", file.display()))?;
        let mut analysed = vec![program.clone()];
        let modules = program.with_extension("");
        if modules.is_dir() {
            analysed.extend(prolog_files(&modules)?);
        }
        Ok(Self {
            program,
            prelude: Vec::new(),
            goal: "top".to_owned(),
            inferences,
            analysed,
            watched: Vec::new(),
            arguments: vec!["--entry".to_owned(), "top".to_owned()],
            is_expanded: false,
        })
    }

    /// The same, of which `sfl` is also given the program, and enters it at the goal.
    pub fn driven(mut self) -> Self {
        self.analysed.insert(0, self.program.clone());
        (self.arguments).extend(["--entry".to_owned(), self.goal.clone()]);
        self
    }

    pub fn name(&self) -> String {
        let stem = self.program.file_stem().unwrap_or_default();
        stem.to_string_lossy().into_owned()
    }
}

/// The `.pl` files directly in `folder`, sorted.
pub fn prolog_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in
        fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?
    {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "pl") {
            files.push(path);
        }
    }
    ensure!(!files.is_empty(), "{} holds no .pl file", folder.display());
    files.sort();
    Ok(files)
}

/// The programs that `paths` name or hold, entered at `top`.
pub fn programs_in(paths: &[PathBuf], inferences: u64) -> Result<Vec<Subject>> {
    let mut files = Vec::new();
    for path in paths {
        if path.is_dir() {
            files.extend(prolog_files(path)?);
        } else {
            files.push(path.clone());
        }
    }
    files
        .iter()
        .map(|file| Subject::at_top(file, inferences))
        .collect()
}

/// GNU Prolog's example programs.
pub fn gnu_examples(inferences: u64) -> Result<Vec<Subject>> {
    let folder = PathBuf::from(
        env::var_os("GPROLOG_EXAMPLES")
            .unwrap_or_else(|| "/usr/share/doc/gprolog-doc/examples/ExamplesPl".into()),
    );
    let files = prolog_files(&folder)
        .context("install gprolog-doc, or let GPROLOG_EXAMPLES name GNU Prolog's ExamplesPl")?;
    let included = |file: &Path| file.ends_with("common.pl") || file.ends_with("hook.pl");
    (files.iter().filter(|file| !included(file)))
        .map(|file| {
            Ok(Subject {
                prelude: vec![resource("prolog/gnu_shim.pl")],
                goal: "q".to_owned(),
                arguments: vec!["--entry".to_owned(), "q".to_owned()],
                ..Subject::at_top(file, inferences)?
            })
        })
        .collect()
}
