//! Files as people really save and name them, and inputs past a limit.

use std::fs;
use std::io::Write;
use std::process::Stdio;

use serde_json::Value;

use crate::run::{command, folder, sfl_in};

const FAULTY: &str = "one :- nowhere.\n";

/// The findings of a file with these bytes, each as `LINE: SEVERITY: MESSAGE`.
fn findings(bytes: &[u8]) -> Vec<String> {
    let folder = folder(&[]);
    fs::write(folder.path().join("a.pl"), bytes).unwrap();
    let report = sfl_in(&folder, "check a.pl --format json").json();
    let all = report["diagnostics"].as_array().unwrap().iter();
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    all.map(|it| {
        format!(
            "{}: {}: {}",
            it["line"],
            text(&it["severity"]),
            text(&it["message"])
        )
    })
    .collect()
}

#[test]
fn an_ending_is_known_in_capitals() {
    let folder = folder(&[("FAMILY.PL", FAULTY), ("Tree.Pro", FAULTY)]);
    let run = sfl_in(&folder, "check . --format short");
    assert!(
        run.stdout.contains("FAMILY.PL:1:") && run.stdout.contains("Tree.Pro:1:"),
        "{run:?}"
    );
}

#[cfg(unix)]
#[test]
fn no_link_or_special_file_is_passed_over_in_silence() {
    let folder = folder(&[("good.pl", "one.\n"), ("text.txt", FAULTY)]);
    for (link, target) in [
        ("gone.pl", "nowhere.pl"),
        ("lib", "../nowhere"),
        ("circle.pl", "circle.pl"),
        ("device.pl", "/dev/null"),
        ("linked.pl", "text.txt"),
        ("notes.md", "nowhere.md"),
    ] {
        std::os::unix::fs::symlink(target, folder.path().join(link)).unwrap();
    }
    let run = sfl_in(&folder, "check . --format json");
    let report = run.json();
    let skipped = [
        "cannot read circle.pl: it is a link to circle.pl, which leads to no file",
        "cannot read gone.pl: it is a link to nowhere.pl, which leads to no file",
        "cannot read lib: it is a link to ../nowhere, which leads to no file",
        "cannot read device.pl: it is no regular file",
    ];
    assert_eq!((run.status, &report["skipped"]), (2, &Value::from(skipped)));
    assert_eq!(report["diagnostics"][0]["file"], "linked.pl");

    let excluded =
        "check . --exclude gone.pl --exclude lib --exclude circle.pl --exclude device.pl";
    assert_eq!(sfl_in(&folder, excluded).stderr, "");
}

/// The text as editors and shells save it. Its characters are all in Latin-1.
fn encodings(text: &str) -> [Vec<u8>; 7] {
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    [
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        crlf.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.chars().map(|c| u8::try_from(c).unwrap()).collect(),
        text.replace('\n', "\r").into(),
        marked.into(),
        crlf.into(),
    ]
}

#[test]
fn a_baseline_and_a_configuration_open_in_every_encoding() {
    let folder = folder(&[("a.pl", "one :- café.\n"), ("thé.pl", FAULTY)]);
    let path = |name| folder.path().join(name);
    sfl_in(&folder, "check a.pl --write-baseline old.json");
    let baseline = fs::read_to_string(path("old.json")).unwrap();
    let config = "baseline = \"old.json\"\nexclude = [\"thé.pl\"]\n";
    for (saved, config) in encodings(&baseline).into_iter().zip(encodings(config)) {
        fs::write(path("old.json"), saved).unwrap();
        fs::write(path("sfl.toml"), config).unwrap();
        let run = sfl_in(&folder, "check . --format short");
        assert!(
            run.stdout.is_empty() && run.stderr.contains("hides 1 finding"),
            "{run:?}"
        );
        assert_eq!(
            sfl_in(&folder, "check . --write-baseline old.json").status,
            0
        );
        assert_eq!(fs::read_to_string(path("old.json")).unwrap(), baseline);
    }
    fs::write(path("old.json"), b"\xff\xfe\0\0{\0\0\0").unwrap();
    sfl_in(&folder, "check .")
        .assert_refused("old.json: cannot read the baseline: it is in UTF-32");
}

#[test]
fn a_curly_quote_is_named() {
    for (clause, curly, straight) in [
        ("a :- write(‘good day’).", '‘', '\''),
        ("a :- format(“~w~n”, [1]).", '“', '"'),
        ("a(X) :- X = „b“, true.", '„', '"'),
        ("a :- write('good day’).", '’', '\''),
    ] {
        let expected = format!("2: error: the curly `{curly}` does not quote; write `{straight}`");
        assert_eq!(
            findings(format!("z :- nl.\n{clause}\ny :- nl.\n").as_bytes()),
            [expected]
        );
    }
    let folder = folder(&[("a.pl", "a.\n"), ("sfl.toml", "ignore = [“undefined”]\n")]);
    sfl_in(&folder, "check .").assert_refused("sfl.toml:1:11: the curly `“` does not quote");
    // Within a quote or a comment it is text, and another fault keeps its own message.
    assert!(findings("a :- write('“b”'). % ‘c’\n".as_bytes()).is_empty());
    let other = findings("a :- write('“b”' 'c’d'). % ‘e’\n".as_bytes());
    assert!(
        other.len() == 1 && other[0].contains("expected `,` or `)`"),
        "{other:?}"
    );
}

#[test]
fn another_code_page_is_named() {
    const CAUSE: &str = "not UTF-8, and is read as Windows-1252";
    for (encoding, text, start) in [
        (
            encoding_rs::WINDOWS_1250,
            "a :- nl.\nimie(michał).\n",
            "2: error",
        ),
        (
            encoding_rs::SHIFT_JIS,
            "a :- nl.\nb :- write('表').\n",
            "2: error",
        ),
        (
            encoding_rs::WINDOWS_1251,
            "a :- nl.\nимя(иван).\nимя(анна).\n",
            "2: note",
        ),
    ] {
        let found = findings(&encoding.encode(text).0);
        assert!(
            found.len() == 1 && found[0].starts_with(start) && found[0].contains(CAUSE),
            "{found:?}"
        );
        assert!(findings(text.as_bytes()).is_empty());
    }
    // Western names, and comments and quoted text in any code page, do no harm.
    assert!(findings(b"p\xe8re(andr\xe9, '\xe8\xe2\xe0\xed'). % \xe8\xec\xff\n").is_empty());
    let unrelated = findings(b"p\xe8re(a) :- nl.\nb :- nl nl.\n");
    assert!(
        unrelated.len() == 1 && !unrelated[0].contains(CAUSE),
        "{unrelated:?}"
    );
}

#[test]
fn every_passed_limit_gives_status_2() {
    let clauses = format!("[{}].\n", ["a"; 257].join(", "));
    let brackets = format!("a({}b{}).\n", "(".repeat(10_000), ")".repeat(10_000));
    let digits = format!("a(0x{}).\n", "f".repeat(10_001));
    let folder = folder(&[
        ("list.pl", &clauses),
        ("deep.pl", &brackets),
        ("long.pl", &digits),
        ("65", ""),
    ]);
    for level in 0..65 {
        let include = format!(":- include('{}').\n", level + 1);
        fs::write(folder.path().join(level.to_string()), include).unwrap();
    }
    for file in ["list.pl", "deep.pl", "long.pl", "0"] {
        let run = sfl_in(&folder, &format!("check {file}"));
        assert_eq!(run.status, 2, "{run:?}");
        assert!(
            run.stderr.contains("at line 1, ") && run.stderr.contains("past the limit"),
            "{run:?}"
        );
    }
}

#[test]
fn standard_input_is_refused_at_the_limit() {
    let mut command = command("check -");
    let streams = command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::piped());
    let mut child = streams.spawn().unwrap();
    let (mut input, megabyte) = (child.stdin.take().unwrap(), vec![b' '; 1 << 20]);
    let taken = (0..300)
        .take_while(|_| input.write_all(&megabyte).is_ok())
        .count();
    drop(input);
    let output = child.wait_with_output().unwrap();
    assert_eq!((taken, output.status.code()), (256, Some(2)));
    assert!(String::from_utf8_lossy(&output.stderr).contains("past the limit of 256 megabytes"));
}
