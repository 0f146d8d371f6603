//! What scripts rely on in the output, beyond what the snapshots hold.

use serde_json::json;

use crate::run::{folder, sfl, sfl_in};

const SORT: &str = "examples/tree_sort.pl --entry 'tree_sort(++, --)'";

#[test]
fn stats_come_only_on_request() {
    let plain = sfl(&format!("analyze {SORT} --format json")).json();
    assert_eq!(plain.get("stats"), None);

    let stats = &sfl(&format!("analyze {SORT} --format json --stats")).json()["stats"];
    assert!(stats["read_ms"].as_f64().unwrap() > 0.0);
    assert!(stats["analysis_ms"].as_f64().unwrap() > 0.0);
    let counts = ["widenings", "widened_predicates", "predicates"].map(|key| &stats[key]);
    assert_eq!(counts, [0, 0, 4]);

    let text = sfl(&format!("analyze {SORT} --stats")).stdout;
    assert!(text.contains("0 of 4 predicates widened"), "{text}");
}

#[test]
fn a_check_lists_no_predicates() {
    let report = sfl(&format!("check {SORT} --format json")).json();
    let empty = json!({"format_version": 1, "diagnostics": [], "assumptions": []});
    assert_eq!(report, empty);
}

#[test]
fn pos_alone_proves_groundness_and_no_freeness() {
    let first = |domain| {
        let run = sfl(&format!("analyze {SORT} --format json --domain {domain}"));
        run.json()["predicates"][0].take()
    };
    assert_eq!(first("sfl")["call"]["free"], json!([2]));
    assert_eq!(first("pos")["call"]["free"], json!([]));
    assert_eq!(first("pos")["success"]["ground"], json!([1, 2]));
}

#[test]
fn a_file_that_two_programs_load_is_listed_once_with_what_holds_in_both() {
    let folder = folder(&[
        ("common.pl", "same(X, X).\n"),
        ("one.pl", ":- ensure_loaded(common).\ngo :- same(1, _).\n"),
        ("two.pl", ":- ensure_loaded(common).\ngo :- same(_, _).\n"),
    ]);
    let report = sfl_in(&folder, "analyze one.pl two.pl --entry go --format json").json();
    let all = report["predicates"].as_array().unwrap();
    let same: Vec<_> = all.iter().filter(|own| own["name"] == "same").collect();
    assert_eq!(same.len(), 1);
    assert_eq!(same[0]["call"]["ground"], json!([]));
    assert_eq!(same[0]["call"]["free"], json!([2]));
    assert_eq!(same[0]["success"]["sharing"], json!([[1, 2]]));
    assert_eq!(same[0]["variants"].as_array().unwrap().len(), 2);
}

#[test]
fn the_source_cannot_end_the_page_s_script() {
    let folder = folder(&[("a.pl", "% </script><!-- <script>\n'<i>'(1).\n")]);
    let page = sfl_in(&folder, "analyze a.pl --format html").stdout;
    assert_eq!(page.matches("</script>").count(), 2);
    assert!(!page.contains("<!--") && !page.contains("<i>"));
    assert!(page.contains(r"\u003c/script>"));
}

const APPEND: &str = "app([], List, List).\napp([H|T], List, [H|R]) :- app(T, List, R).\n";

#[test]
fn groundness_is_said_in_words_in_the_text_and_on_the_page() {
    let folder = folder(&[("a.pl", APPEND)]);
    for format in ["text", "html"] {
        let text = sfl_in(&folder, &format!("analyze a.pl --format {format}")).stdout;
        assert!(text.contains("the third is ground exactly when the first two are"));
    }
}

#[test]
fn each_format_has_the_modes_the_types_and_the_determinism() {
    let folder = folder(&[(
        "a.pl",
        "twice(Number, Double) :- Double is 2 * Number.\ntop :- twice(1, _).\n",
    )]);
    for (format, expected) in [
        ("text", "twice(++integer, --integer) is det\n"),
        ("html", "twice(++integer, --integer) is det"),
        (
            "pldoc",
            "\n%!  twice(++Number:integer, --Double:integer) is det.\n",
        ),
        ("ciao", "int(A1), int(A2) )\n   + det."),
    ] {
        let text = sfl_in(
            &folder,
            &format!("analyze a.pl --entry top --format {format}"),
        )
        .stdout;
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn a_declared_mode_leads_and_what_says_nothing_is_only_named() {
    let source = ":- module(m, [same/2, hook/1]).\n:- dynamic hook/1.\n\
                  %!  same(++X, --Y)\nsame(X, X).\nunused.\n";
    let text = sfl_in(folder(&[("m.pl", source)]), "analyze m.pl").stdout;
    let first = text.lines().find(|line| line.contains("same(")).unwrap();
    assert_eq!(first, "    4  same(++, --ground) is det  % declared mode");
    assert!(text.contains("Nothing is proved of hook/1\n"), "{text}");
    assert!(text.contains("Never called: unused/0\n"), "{text}");
}
