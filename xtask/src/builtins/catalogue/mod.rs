//! Makes the catalogues of `sfl-analyzer/src/builtins/catalogue`, and holds them against the
//! installed systems.
//!
//! `catalogue.pl` reads a system's libraries for their interfaces. What holds when an export
//! succeeds is inferred by sfl itself, in `summaries`.

mod summaries;

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell;

#[derive(clap::Args)]
pub struct Args {
    #[command(subcommand)]
    source: Source,
}

#[derive(clap::Subcommand)]
enum Source {
    /// The interfaces of the installed SWI-Prolog
    Installed,
    /// What sfl infers of the installed SWI-Prolog's libraries
    Summaries,
    /// What a later SWI-Prolog adds to the installed one
    Later {
        /// A checkout of swipl-devel
        checkout: PathBuf,
        /// The folders of packages, each as PREFIX=FOLDER, such as http/=packages-http
        packages: Vec<OsString>,
    },
    /// The built-ins of the installed GNU Prolog
    Gnu,
    /// The interfaces of Scryer Prolog
    Scryer {
        /// A checkout of scryer-prolog
        checkout: PathBuf,
    },
}

pub fn run(args: &Args) -> Result<()> {
    match &args.source {
        Source::Installed => Catalogue::read("installed", [])?.write("swi"),
        Source::Summaries => summaries::write(&Catalogue::read("installed", [])?),
        Source::Later { checkout, packages } => later(checkout, packages)?.write("swi_later"),
        Source::Gnu => gnu()?.write("gnu"),
        Source::Scryer { checkout } => {
            Catalogue::read("scryer", [checkout.join("src/lib").into()])?.write("scryer")
        }
    }
}

/// Fails if an installed system differs from its catalogue.
pub fn validate(quick: bool) -> Result<()> {
    let installed = Catalogue::read("installed", [])?;
    installed.compare("swi", "installed")?;
    gnu()?.compare("gnu", "gnu")?;
    println!(
        "the catalogue has the {} libraries and {} exports of the installed SWI-Prolog",
        installed.libraries.len(),
        installed.exports.len()
    );
    if quick {
        return Ok(());
    }
    summaries::validate(&installed)
}

fn folder(name: &str) -> PathBuf {
    (shell::root().join("sfl-analyzer/src/builtins/catalogue")).join(name)
}

fn swipl() -> Result<Command> {
    let mut command = Command::new(shell::tool("swipl", "install SWI-Prolog")?);
    command.args(["-f", "none", "--no-packs"]);
    Ok(command)
}

/// A name, an arity and a library.
type ExportKey = (String, usize, String);

/// The maps have the order in which the analyser searches the files.
#[derive(Default)]
struct Catalogue {
    /// The marks of each, and the letters of its arguments.
    exports: BTreeMap<ExportKey, (String, String)>,
    /// The module, the operators, the callbacks and the expansions of each.
    libraries: BTreeMap<String, Vec<String>>,
    /// The options of each argument, by the name, the arity and its number.
    options: BTreeMap<(String, usize, String), String>,
}

impl Catalogue {
    fn read(system: &str, folders: impl IntoIterator<Item = OsString>) -> Result<Self> {
        let script = shell::root().join("xtask/src/builtins/catalogue/catalogue.pl");
        let lines = shell::output(swipl()?.arg(script).args(["--", system]).args(folders))?;
        let mut catalogue = Self::default();
        for line in lines.lines() {
            match line.split('\t').collect::<Vec<_>>()[..] {
                ["export", name, arity, library, marks, letters] => {
                    let key = (name.into(), arity.parse()?, library.into());
                    (catalogue.exports).insert(key, (marks.into(), letters.into()));
                }
                ["library", name, ref fields @ ..] => {
                    let fields = fields.iter().map(|&field| field.into()).collect();
                    catalogue.libraries.insert(name.into(), fields);
                }
                ["options", name, arity, number, words] => {
                    catalogue
                        .options
                        .insert((name.into(), arity.parse()?, number.into()), words.into());
                }
                _ => anyhow::bail!("catalogue.pl printed {line:?}"),
            }
        }
        Ok(catalogue)
    }

    fn files(&self) -> Vec<(&'static str, String)> {
        let exports = (self.exports.iter()).map(|((name, arity, library), (marks, letters))| {
            format!("{name}\t{arity}\t{library}\t{marks}\t{letters}\n")
        });
        let libraries =
            (self.libraries.iter()).map(|(name, rest)| format!("{name}\t{}\n", rest.join("\t")));
        let options = (self.options.iter())
            .map(|((name, arity, number), words)| format!("{name}\t{arity}\t{number}\t{words}\n"));
        let mut files = vec![
            ("exports.tsv", exports.collect()),
            ("libraries.tsv", libraries.collect()),
        ];
        files.extend((!self.options.is_empty()).then(|| ("options.tsv", options.collect())));
        files
    }

    /// Fails unless the files of `name` are this catalogue, which `task` makes.
    fn compare(&self, name: &str, task: &str) -> Result<()> {
        for (file, text) in self.files() {
            let stored = fs::read_to_string(folder(name).join(file))?;
            let [stored, text] = [&stored, &text].map(|it| it.lines().collect::<BTreeSet<_>>());
            let wrong: Vec<_> = stored.symmetric_difference(&text).collect();
            ensure!(
                wrong.is_empty(),
                "{} lines of {name}/{file} differ from the installed system, such as {:?}: \
                 run `cargo xtask catalogue {task}`",
                wrong.len(),
                wrong[0]
            );
        }
        Ok(())
    }

    fn write(&self, name: &str) -> Result<()> {
        fs::create_dir_all(folder(name))?;
        for (file, text) in self.files() {
            fs::write(folder(name).join(file), text)?;
        }
        Ok(())
    }
}

fn gnu() -> Result<Catalogue> {
    let goal = "forall((predicate_property(Head, built_in), functor(Head, Name, Arity)), \
                format('~a\\t~d~n', [Name, Arity])), halt";
    let lines = shell::output(super::gnu::gprolog()?.args(["--init-goal", goal]))?;
    let mut catalogue = Catalogue::default();
    for (name, arity) in lines.lines().filter_map(|line| line.split_once('\t')) {
        let key = (name.into(), arity.parse()?, "builtins".into());
        let letters = "?".repeat(key.1);
        catalogue.exports.insert(key, ("a".into(), letters));
    }
    Ok(catalogue)
}

/// The exports that are new, and the libraries whose lines have changed.
fn later(checkout: &Path, packages: &[OsString]) -> Result<Catalogue> {
    let mut boot = OsString::from("builtins/=");
    boot.push(checkout.join("boot"));
    let folders = [checkout.join("library").into(), boot].into_iter();
    let mut later = Catalogue::read("later", folders.chain(packages.iter().cloned()))?;
    for file in shell::files_below(&checkout.join("src"))? {
        if file.extension().is_some_and(|extension| extension == "c") {
            let text = fs::read(&file).with_context(|| file.display().to_string())?;
            for (name, arity, is_meta) in String::from_utf8_lossy(&text).lines().filter_map(foreign)
            {
                let letters = if is_meta { ":" } else { "?" }.repeat(arity);
                let key = (name.into(), arity, "builtins".into());
                later.exports.insert(key, ("a".into(), letters));
            }
        }
    }
    let installed = Catalogue::read("installed", [])?;
    (later.exports).retain(|key, _| !installed.exports.contains_key(key));
    (later.libraries)
        .retain(|name, line| name != "builtins" && installed.libraries.get(name) != Some(line));
    Ok(later)
}

/// The predicate that a line of C registers, and whether it sees its caller's module.
fn foreign(line: &str) -> Option<(&str, usize, bool)> {
    let line = line.trim_start();
    let rest = (line.strip_prefix("PRED_DEF(\"")).or_else(|| line.strip_prefix("FRG(\""))?;
    let (name, rest) = rest.split_once("\",").filter(|it| !it.0.contains('\\'))?;
    let (arity, flags) = rest.split_once(',')?;
    let is_meta = flags.contains("META") || flags.contains("TRANSPARENT");
    Some((name, arity.trim().parse().ok()?, is_meta))
}
