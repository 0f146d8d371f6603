//! A file that sfl writes is replaced whole or not at all, and only if it is of that kind.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs;

use tempfile::TempDir;

use crate::run::{folder, sfl_in};

const WRITE: &str = "check . --write-baseline accepted.json";

/// A project with a baseline, and with one finding that is newer.
fn project() -> TempDir {
    let folder = folder(&[("a.pl", "a :- nowhere.\n")]);
    assert_eq!(sfl_in(&folder, WRITE).status, 0);
    fs::write(folder.path().join("b.pl"), "b :- elsewhere.\n").unwrap();
    folder
}

fn contents(folder: &TempDir) -> BTreeMap<OsString, Vec<u8>> {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let files = entries.filter(|entry| entry.path().is_file());
    files
        .map(|file| (file.file_name(), fs::read(file.path()).unwrap()))
        .collect()
}

#[track_caller]
fn assert_renewed(folder: &TempDir, name: &str) {
    let text = fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(
        text.contains("nowhere") && text.contains("elsewhere"),
        "{text}"
    );
}

#[test]
fn a_file_of_another_kind_is_left_alone() {
    let folder = folder(&[
        ("a.pl", "a :- nowhere.\n"),
        ("b.pl", "b.\n"),
        ("empty.pl", ""),
        ("notes", "Dear reader,\n"),
        (
            "report.json",
            "{\"format_version\": 1, \"diagnostics\": []}",
        ),
        ("later.json", "{\"baseline_version\": 2, \"findings\": []}"),
    ]);
    let before = contents(&folder);
    for name in ["a.pl", "empty.pl", "notes", "report.json", "later.json"] {
        let run = sfl_in(&folder, &format!("check --write-baseline {name} b.pl"));
        run.assert_refused(&format!(
            "{name}, which is left as it was: it is no baseline"
        ));
    }
    sfl_in(&folder, "check b.pl --write-baseline .").assert_refused("no ordinary file");
    assert_eq!(contents(&folder), before);
}

#[test]
fn an_empty_reformatted_or_damaged_baseline_is_renewed() {
    let folder = project();
    let path = folder.path().join("accepted.json");
    let old = fs::read_to_string(&path).unwrap();
    let parsed: serde_json::Value = serde_json::from_str(&old).unwrap();
    let conflicted = old.replacen('\n', "\n<<<<<<< ours\n", 1);
    for text in ["", &old, &format!("{parsed:#}"), &old[..60], &conflicted] {
        fs::write(&path, text).unwrap();
        assert_eq!(sfl_in(&folder, WRITE).status, 0, "{text}");
        assert_renewed(&folder, "accepted.json");
    }
    assert_eq!(contents(&folder).len(), 3);
}

#[test]
fn a_run_that_skips_a_source_writes_nothing() {
    let folder = project();
    fs::write(folder.path().join("a.pl"), [0; 64]).unwrap();
    let before = contents(&folder);
    for name in ["accepted.json", "new.json"] {
        let run = sfl_in(&folder, &format!("check . --write-baseline {name}"));
        assert_eq!(run.status, 2, "{run:?}");
        assert!(run.stdout.contains("elsewhere"), "{run:?}");
        assert!(run.stderr.contains("cannot read a.pl"), "{run:?}");
        assert!(run.stderr.contains("not every source was read"), "{run:?}");
    }
    assert_eq!(contents(&folder), before);
}

#[test]
fn a_read_only_file_is_left_alone() {
    let folder = project();
    let path = folder.path().join("accepted.json");
    let mut permissions = fs::metadata(&path).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(&path, permissions).unwrap();
    let before = contents(&folder);
    sfl_in(&folder, WRITE).assert_refused("read-only");
    assert_eq!(contents(&folder), before);
}

#[cfg(unix)]
mod unix {
    use std::os::unix::fs::{PermissionsExt, symlink};
    use std::process::Command;

    use super::*;
    use crate::run::Run;

    #[test]
    fn a_write_that_runs_out_of_room_leaves_the_old_file() {
        let folder = project();
        let before = contents(&folder);
        let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {WRITE}");
        let mut shell = Command::new("sh");
        shell.args(["-c", &script, env!("CARGO_BIN_EXE_sfl")]);
        let run = Run::of(shell.current_dir(&folder));
        assert_eq!(run.status, 2, "{run:?}");
        assert!(run.stderr.contains("left as it was"), "{run:?}");
        assert_eq!(contents(&folder), before);
    }

    #[test]
    fn permissions_are_kept_and_a_new_file_has_the_usual_ones() {
        let folder = project();
        let path = |name| folder.path().join(name);
        let mode = |name| fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
        assert_eq!(mode("accepted.json"), mode("a.pl"));
        fs::set_permissions(path("accepted.json"), PermissionsExt::from_mode(0o640)).unwrap();
        assert_eq!(sfl_in(&folder, WRITE).status, 0);
        assert_renewed(&folder, "accepted.json");
        assert_eq!(mode("accepted.json"), 0o640);
    }

    #[test]
    fn a_link_stays_and_its_target_is_judged_and_written() {
        let folder = project();
        fs::create_dir(folder.path().join("links")).unwrap();
        let through = |name: &str, target: &str| {
            let link = folder.path().join("links").join(name);
            symlink(target, &link).unwrap();
            let run = sfl_in(&folder, &format!("check . --write-baseline links/{name}"));
            assert!(link.is_symlink());
            run
        };
        for (name, target) in [("present", "accepted.json"), ("absent", "new.json")] {
            assert_eq!(through(name, &format!("../{target}")).status, 0);
            assert_renewed(&folder, target);
        }
        through("source", "../a.pl").assert_refused("it is no baseline");
        through("circle", "circle").assert_refused("loop");
    }
}
