//! `transcribe LIBRARY PATH...` prints the terms that sfl reads, for `cargo xtask validate reader`.

use std::io::{self, Write};

use sfl_analyzer::{Project, internals};

fn main() -> io::Result<()> {
    let mut args = std::env::args_os().skip(1);
    let library = args.next().expect("a library folder");
    let project = args.fold(Project::builder().library(library), |all, path| {
        all.path(path)
    });
    let transcripts = internals::transcribe(|| drop(project.load().expect("the paths load")));
    let mut out = io::stdout().lock();
    for (file, terms) in transcripts {
        write!(out, "file\t{file}\n{terms}")?;
    }
    Ok(())
}
