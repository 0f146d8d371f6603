use super::*;

const SCRYER_PROLOG: Option<Dialect> = Some(Dialect::Scryer);

#[test]
fn every_line_is_found() {
    for dialect in [None, Some(Dialect::Gnu), SCRYER_PROLOG] {
        for catalogue in catalogues(dialect) {
            for line in catalogue.exports.0.lines() {
                let export = Export::parse(dialect, line).expect(line);
                let mut found = exporters(dialect, export.name, export.arity);
                assert!(found.any(|it| it.library == export.library), "{line}");
                assert_eq!(export.record().arity(), export.arity, "{line}");
            }
            for line in catalogue.libraries.0.lines() {
                let name = Library::parse(dialect, line).expect(line).name;
                let library = library(dialect, name).expect(line);
                assert_eq!(library.operators().count() * 3, library.words(2).count());
            }
        }
    }
    for (name, arity, rest) in SUMMARIES
        .0
        .lines()
        .filter_map(crate::builtins::listing::fields)
    {
        let mut found = exporters(None, name, arity);
        assert!(found.any(|it| rest == format!("{}\t{}", it.library, it.summary())));
    }
}

#[test]
fn a_library_has_its_interface() {
    let clpfd = library(None, "clp/clpfd").unwrap();
    assert!(clpfd.operators().any(|it| it == (700, "xfx", "#=")));
    let export = clpfd.exports().find(|it| it.name == "list_to_fdset");
    assert!(!export.unwrap().is_autoloaded);
    let main = library(None, "main").unwrap();
    assert!(main.callbacks().any(|it| it == ("opt_type", 3)));
    assert_eq!(
        operator_exporters(None, "record").next().unwrap().name,
        "record"
    );
    let concurrent = exporters(None, "concurrent", 3).next().unwrap();
    assert!(concurrent.is_autoloaded && concurrent.record().position(ArgRole::Goals) == Some(1));
    let reads = |name, arity| exporters(None, name, arity).any(|it| it.record().has(Traits::READS));
    assert!(
        reads("read_term_from_codes", 3)
            && reads("yaml_read", 2)
            && !reads("term_subsumer", 3)
            && !reads("string", 4)
    );
}

#[test]
fn each_system_has_its_own_libraries() {
    assert!(library(None, "macros").unwrap().expands_terms());
    assert!(library(None, "iso_ext").is_none());
    assert!(library(SCRYER_PROLOG, "macros").is_none());
    let random = library(SCRYER_PROLOG, "random").unwrap();
    assert!(random.exports().any(|it| it.name == "random_integer"));
}
