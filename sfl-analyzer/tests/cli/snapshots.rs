//! A test is a `.pl` file in `programs/`. Each of its lines `%$ sfl ...` is run in that folder,
//! and the snapshot beside the file holds what they print. `cargo xtask snapshot` reviews changes.

use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::run::sfl_in;

/// The commands with their output and status, as a terminal would show them.
pub fn transcript<'a>(folder: &Path, lines: impl IntoIterator<Item = &'a str>) -> String {
    let mut text = String::new();
    for line in lines {
        let run = sfl_in(folder, line);
        write!(text, "$ sfl {line}\n{}", run.stdout).unwrap();
        if !run.stderr.is_empty() {
            write!(text, "[standard error]\n{}", run.stderr).unwrap();
        }
        writeln!(text, "[status {}]\n", run.status).unwrap();
    }
    text.replace(env!("CARGO_PKG_VERSION"), "[version]")
}

#[test]
fn programs() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cli/programs");
    let mut paths: Vec<_> = (fs::read_dir(&folder).unwrap())
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|own| own == "pl"))
        .collect();
    paths.sort();
    assert!(!paths.is_empty());
    for path in paths {
        let source = fs::read_to_string(&path).unwrap();
        let lines = source.lines().filter_map(|own| own.strip_prefix("%$ sfl "));
        let text = transcript(&folder, lines);
        assert!(!text.is_empty(), "{} names no command", path.display());
        let name = path.file_stem().unwrap().to_str().unwrap();
        insta::with_settings!({
            snapshot_path => "programs",
            prepend_module_to_snapshot => false,
            omit_expression => true,
        }, { insta::assert_snapshot!(name, text) });
    }
}

#[test]
fn examples() {
    let lines = [
        "analyze examples/tree_sort.pl --entry 'tree_sort(++, --)'",
        "check examples/invoice.pl",
    ];
    insta::assert_snapshot!(transcript(Path::new(env!("CARGO_MANIFEST_DIR")), lines));
}
