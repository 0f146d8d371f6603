//! The part `pldoc`: SWI-Prolog must take each line of `--format pldoc` for a declaration.

use std::fs;
use std::process::Command;

use anyhow::{Result, ensure};

use super::observer::{resource, swipl};
use super::subject::prolog_files;
use super::{Args, libraries};
use crate::shell;

/// Names and types that are hard to write down.
const AWKWARD: &str = r"
top :- 'two words'(_, _), (dynamic), (+), 'é'('a b'), 1 ===> _, same(_, _), mixed(_), ';)'(_).
'two words'(_, 'it''s').
(dynamic).
(+).
'é'(_Ünïcode).
===>(X, X).
same(Arg2, _).
mixed(1). mixed(a). mixed([a|_]). mixed(1.5).
';)'(';'). ';)'(','). ';)'('|'). ';)'([]). ';)'(-). ';)'(dynamic). ';)'('\n').
";

/// A line that PlDoc must refuse, which shows that the test can fail.
const WRONG: &str = "%!  p(++integer) is det.\n";

pub fn run(args: &Args) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let awkward = folder.path().join("awkward.pl");
    fs::write(&awkward, format!(":- op(700, xfx, ===>).{AWKWARD}"))?;
    let mut programs = vec![awkward];
    programs.extend(prolog_files(&resource("programs"))?);
    programs.extend(args.paths.iter().cloned());
    let library = libraries::home()?.join("library");
    let modules = ["assoc.pl", "csv.pl", "lists.pl", "dcg/basics.pl"].map(|own| library.join(own));

    let sfl = shell::sfl()?;
    let mut text = WRONG.to_owned();
    let entered = programs.iter().map(|own| (own, &["--entry", "top"][..]));
    for (program, flags) in entered.chain(modules.iter().map(|own| (own, &[][..]))) {
        let mut command = Command::new(&sfl);
        command.args(["analyze", "--format", "pldoc"]).args(flags);
        let written = shell::output(command.arg(program))?;
        ensure!(written.contains("%!"), "no line for {}", program.display());
        text += &written;
    }
    let comments = folder.path().join("comments.pl");
    fs::write(&comments, &text)?;
    let refused = shell::output(
        swipl()?
            .arg(resource("prolog/pldoc.pl"))
            .arg("--")
            .arg(comments),
    )?;
    ensure!(
        refused == WRONG,
        "PlDoc refuses, beside the first:\n{refused}"
    );
    println!("PlDoc takes all {} lines", text.matches("\n%!").count());
    Ok(())
}
