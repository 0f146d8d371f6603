//! Exit statuses, streams, help and threads.

use std::fs::{self, File};
use std::io;

use crate::run::{Run, command, folder, sfl, sfl_in};

#[test]
fn a_missing_file_is_named() {
    for name in ["analyze", "check", "compare"] {
        sfl(&format!("{name} nowhere.pl")).assert_refused("nowhere.pl");
    }
}

#[test]
fn a_bad_entry_is_named() {
    let run = |entry| sfl(&format!("analyze examples/tree_sort.pl --entry '{entry}'"));
    run("tree_srot(++, --)").assert_refused("tree_srot/2 is not defined");
    run("tree_sort(++").assert_refused("`tree_sort(++` is malformed");
}

#[test]
fn wrong_usage_is_refused() {
    sfl("").assert_refused("Usage");
    sfl("analyze . --amgu amgu4").assert_refused("amgu4");
    sfl("analyze . --format sarif").assert_refused("sarif");
    sfl("analyze . --jobs 0").assert_refused("from 1 to");
    sfl("analyze . --jobs 100000").assert_refused("from 1 to");
}

#[test]
fn a_syntax_error_gives_status_1_in_every_format_and_keeps_the_results() {
    let folder = folder(&[("a.pl", "broken(.\nsurvivor(1).\n")]);
    for format in ["text", "json", "ciao", "html"] {
        let run = sfl_in(&folder, &format!("analyze a.pl --format {format}"));
        assert_eq!(run.status, 1, "{run:?}");
        assert!(run.stdout.contains("survivor"), "{run:?}");
    }
    for format in ["text", "json", "sarif"] {
        let run = sfl_in(&folder, &format!("check a.pl --format {format}"));
        assert_eq!(run.status, 1, "{run:?}");
        assert!(run.stdout.contains("syntax"), "{run:?}");
    }
}

#[test]
fn a_warning_gives_status_0() {
    let run = sfl_in(folder(&[("a.pl", "p :- nowhere.\n")]), "check a.pl");
    assert_eq!(run.status, 0);
    assert!(run.stdout.contains("warning[undefined]"), "{run:?}");
}

#[test]
fn an_unreadable_file_gives_status_2_and_keeps_the_other_results() {
    let folder = folder(&[("good.pl", "p(1).\n")]);
    fs::write(folder.path().join("bad.pl"), b"\x7fELF\x02\0\0\0\0\0\x01\0").unwrap();
    let run = sfl_in(&folder, "analyze . --format json");
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("bad.pl"), "{run:?}");
    assert_eq!(run.json()["predicates"][0]["name"], "p");
    assert!(
        run.json()["skipped"][0]
            .as_str()
            .unwrap()
            .contains("bad.pl")
    );
}

#[test]
fn a_dash_reads_standard_input() {
    let folder = folder(&[("a.pl", "p(1).\n")]);
    let input = File::open(folder.path().join("a.pl")).unwrap();
    let report = Run::of(command("analyze - --format json").stdin(input)).json();
    assert_eq!(report["predicates"][0]["file"], "<stdin>");
    assert_eq!(report["predicates"][0]["success"]["ground"][0], 1);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    for line in [
        "analyze examples/tree_sort.pl",
        "analyze examples/tree_sort.pl --format json",
        "analyze examples/tree_sort.pl --format html",
        "check examples/tree_sort.pl --format sarif",
        "compare examples/tree_sort.pl --format json",
        "unify --sharing [[X],[Y]] X=Y",
        "completions bash",
        "--help",
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let run = Run::of(command(line).stdout(writer));
        assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{line}");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_reported() {
    let full = File::options().write(true).open("/dev/full").unwrap();
    Run::of(command("analyze examples/tree_sort.pl").stdout(full)).assert_refused("cannot write");
}

#[test]
fn there_is_no_colour_off_a_terminal_unless_it_is_forced() {
    let folder = folder(&[("a.pl", "broken(.\n")]);
    for line in ["check a.pl", "analyze a.pl", "analyze nowhere.pl"] {
        let has_colour = |run: Run| (run.stdout + &run.stderr).contains('\x1b');
        assert!(!has_colour(sfl_in(&folder, line)), "{line}");
        let mut forced = command(line);
        forced.current_dir(&folder).env("CLICOLOR_FORCE", "1");
        assert!(has_colour(Run::of(&mut forced)), "{line}");
    }
}

#[test]
fn control_characters_of_the_source_do_not_reach_the_terminal() {
    let source = "'a\x1b[2J'(X) :- 'b\x1b[2J'(X).\nbroken('\x1b[2J' x).\n";
    let run = sfl_in(folder(&[("a.pl", source)]), "analyze a.pl --points");
    assert_eq!(run.status, 1, "{run:?}");
    assert!(!(run.stdout + &run.stderr).contains('\x1b'));
}

#[test]
fn a_diagnostic_in_a_huge_line_shows_its_surroundings_and_its_column() {
    let source = format!("p([{}b c]).\n", "é,".repeat(10_000));
    let run = sfl_in(folder(&[("a.pl", &source)]), "check a.pl");
    assert!(run.stdout.contains("a.pl:1:20006"), "{run:?}");
    assert!(run.stdout.contains("é,b c") && run.stdout.len() < 1000);
}

#[test]
fn output_is_the_same_whatever_the_number_of_threads() {
    let folder = folder(&[]);
    for module in 0..6 {
        let mut source = format!(":- module(m{module}, [p0/2]).\nbroken(.\n");
        for n in 0..100 {
            let next = n + 1;
            source += &format!("p{n}(X, f(X, Y)) :- p{next}(Y, _), lost{n}(X).\n");
        }
        fs::write(folder.path().join(format!("m{module}.pl")), source).unwrap();
    }
    for line in [
        "analyze . --points",
        "analyze . --format json",
        "analyze . --format html",
        "check .",
    ] {
        let alone = sfl_in(&folder, &format!("{line} --jobs 1"));
        assert!(alone.stdout.contains("p99") || alone.stdout.contains("lost0"));
        assert!(
            alone == sfl_in(&folder, &format!("{line} --jobs 4")),
            "{line}"
        );
        assert!(alone == sfl_in(&folder, line), "{line}");
    }
}

#[test]
fn every_command_s_help_has_examples() {
    for name in [
        "",
        "analyze",
        "check",
        "explain",
        "compare",
        "unify",
        "completions",
    ] {
        let run = sfl(&format!("{name} --help"));
        assert_eq!(run.status, 0);
        let (_, examples) = run.stdout.split_once("Examples:").unwrap();
        assert!(examples.contains(&format!("sfl {name}")), "{run:?}");
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let run = sfl(&format!("completions {shell}"));
        assert!(run.stdout.contains("no-early-pruning"), "{shell}");
    }
}
