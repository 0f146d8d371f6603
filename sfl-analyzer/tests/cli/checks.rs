//! A test is a `.pl` file in `checks/` or `pitfalls/`. `% expect: CODE` marks each line that `sfl check` must
//! report, with the severity after the code where it matters. No other line may be reported.

use std::fs;
use std::path::Path;

use crate::run::sfl_in;

#[test]
fn exactly_the_marked_lines_are_reported() {
    compare_with_marks("checks", "--occurs-check --format json");
}

#[test]
fn exactly_the_marked_pitfalls_are_reported() {
    compare_with_marks("pitfalls", "--format json");
}

fn compare_with_marks(folder: &str, flags: &str) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/cli")
        .join(folder);
    let mut marks = 0;
    let entries = fs::read_dir(&folder).unwrap().map(Result::unwrap);
    for entry in entries.filter(|entry| entry.path().is_file()) {
        let name = entry.file_name().into_string().unwrap();
        let source = fs::read_to_string(folder.join(&name)).unwrap();
        let marked = (1..).zip(source.lines());
        let expected: Vec<(u64, &str)> = marked
            .filter_map(|(line, text)| Some((line, text.split_once("% expect: ")?.1)))
            .collect();
        let run = sfl_in(&folder, &format!("check {name} {flags}"));
        let report = run.json();
        let found: Vec<(u64, String)> = (report["diagnostics"].as_array().unwrap().iter())
            .map(|found| {
                let [code, severity] = ["code", "severity"].map(|key| found[key].as_str().unwrap());
                (
                    found["line"].as_u64().unwrap(),
                    format!("{code} {severity}"),
                )
            })
            .collect();
        let agree = found.len() == expected.len()
            && (found.iter().zip(&expected))
                .all(|(is, mark)| is.0 == mark.0 && is.1.starts_with(mark.1));
        assert!(agree, "{name}: expected {expected:?}, found {found:?}");
        let has_error = found.iter().any(|found| found.1.ends_with("error"));
        assert_eq!(run.status, i32::from(has_error), "{name}");
        marks += expected.len();
    }
    assert!(marks > 20, "{marks}");
}
