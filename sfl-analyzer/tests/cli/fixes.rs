//! `--fix` and `--diff` change what they must, and no other byte.

use std::fs;

use crate::run::{folder, sfl_in};

/// Terms as they are written, and as they must be afterwards. `~` is layout, and `N` a number.
const TERMS: [(&str, &str); 10] = [
    ("aN(Lone,~é).", "aN(_Lone,~é)."),
    ("bN(X,~_X).", "bN(_,~_X)."),
    (
        "cN(One)~:-~Two~=~\"One. Two\".",
        "cN(_One)~:-~_Two~=~\"One. Two\".",
    ),
    ("dN(Count)~:-~print(Cuont).", "dN(Count)~:-~print(Cuont)."),
    ("eN(Row,~1).~eN(Row,~2).", "eN(_Row,~1).~eN(_Row,~2)."),
    ("fN(0'%,~Y~===>~b).", "fN(0'%,~_Y~===>~b)."),
    (
        "gN(Z)~-->~\"% sfl: allow(loop)\".",
        "gN(_Z)~-->~\"% sfl: allow(loop)\".",
    ),
    ("hN. % sfl: allow(loop)\n", "hN.\n"),
    ("\n  % sfl: allow(loop)\niN.", "\niN."),
    (
        "\njN(Kept). % sfl: allow(loop, singelton)\n",
        "\njN(Kept). % sfl: allow(singleton)\n",
    ),
];

const LAYOUTS: [&str; 5] = [" ", "\n", "\n\t", " /* ü.\n*/ ", " % Lone ß\n"];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const ENCODINGS: [fn(&str) -> Vec<u8>; 6] = [
    |text| text.into(),
    |text| format!("\u{feff}{text}").into(),
    |text| text.chars().map(|it| it as u8).collect(),
    |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
    |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes),
    |text| utf16(text, u16::to_le_bytes),
];

#[test]
fn generated_files_get_exactly_their_fixes() {
    let (mut random, folder) = (fastrand::Rng::with_seed(1), folder(&[]));
    let mut expected = Vec::new();
    for number in 0..90 {
        let start = format!(":- module(m{number}, []).\n:- op(700, xfx, ===>).\n");
        let mut texts = [start.clone(), start];
        for term in 0..6 {
            let (before, after) = random.choice(TERMS).unwrap();
            let seed = random.u64(..);
            for (text, template) in texts.iter_mut().zip([before, after]) {
                let mut random = fastrand::Rng::with_seed(seed);
                for part in template.replace('N', &term.to_string()).split('~') {
                    *text += &format!("{part}{}", random.choice(LAYOUTS).unwrap());
                }
            }
        }
        let line_end = ["\n", "\r\n", "\r"][number / ENCODINGS.len() % 3];
        let [before, after] =
            texts.map(|it| ENCODINGS[number % ENCODINGS.len()](&it.replace('\n', line_end)));
        let path = folder.path().join(format!("m{number}.pl"));
        fs::write(&path, before).unwrap();
        expected.push((path, after));
    }
    for note in ["findings in", "fixed nothing"] {
        let run = sfl_in(&folder, "check . --fix");
        assert!(run.status == 0 && run.stderr.contains(note), "{run:?}");
        for (path, after) in &expected {
            let found = fs::read(path).unwrap();
            let [is, must] = [&found, after].map(|it| String::from_utf8_lossy(it));
            assert!(found == *after, "{path:?}:\n{is}\nis not\n{must}");
        }
    }
}

#[test]
fn a_diff_changes_no_file() {
    let folder = folder(&[("a.pl", "p(X).\r\nq.\r\n")]);
    for flags in ["--diff", "--fix --diff"] {
        let run = sfl_in(&folder, &format!("check a.pl {flags}"));
        let diff = "--- a.pl\n+++ a.pl\n@@ -1,2 +1,2 @@\n-p(X).\r\n+p(_X).\r\n q.\r\n";
        assert_eq!((run.status, run.stdout.as_str()), (1, diff));
    }
    assert!(
        sfl_in(&folder, "check a.pl --fix")
            .stdout
            .contains("Found no problem")
    );
    let run = sfl_in(&folder, "check a.pl --diff");
    assert_eq!((run.status, run.stdout.as_str()), (0, ""));
    sfl_in(&folder, "check - --fix").assert_refused("standard input");
}

#[test]
fn what_is_not_asked_for_or_not_understood_is_left_alone() {
    let files = [
        ("a.pl", ":- use_module(b).\np(X).\n"),
        ("b.pl", ":- module(b, []).\nq(X).\n"),
        ("broken.pl", "r(X).\ns(.\n"),
        (
            "reason.pl",
            "t. % sfl: allow(loop) since the host stops it\n",
        ),
    ];
    let folder = folder(&files);
    let text = |name| fs::read_to_string(folder.path().join(name)).unwrap();
    sfl_in(&folder, "check . --fix --ignore singleton");
    assert_eq!(text("a.pl"), files[0].1);
    sfl_in(&folder, "check a.pl broken.pl reason.pl --fix");
    assert!(text("a.pl").contains("_X"));
    files[1..]
        .iter()
        .for_each(|&(name, before)| assert_eq!(text(name), before));
}

#[test]
fn a_file_that_cannot_be_written_stops_no_other() {
    let folder = folder(&[("a.pl", "p(X).\n"), ("b.pl", "q(X).\n")]);
    let path = |name| folder.path().join(name);
    let mut permissions = fs::metadata(path("a.pl")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path("a.pl"), permissions).unwrap();
    let run = sfl_in(&folder, "check . --fix");
    assert!(
        run.status == 2 && run.stderr.contains("read-only"),
        "{run:?}"
    );
    let texts = ["a.pl", "b.pl"].map(|name| fs::read_to_string(path(name)).unwrap());
    assert_eq!(texts, ["p(X).\n", "q(_X).\n"]);
}
