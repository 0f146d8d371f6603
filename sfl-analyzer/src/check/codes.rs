//! Every code that a finding may have, with its entry in the manual.

/// What the command line and the editor tell of a code.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CodeEntry {
    pub code: &'static str,
    /// One sentence.
    pub summary: &'static str,
    /// Markdown that reads well as plain text.
    pub explanation: &'static str,
    /// It is reported without being asked for.
    #[cfg_attr(
        not(feature = "cli"),
        allow(dead_code, reason = "only the command reads it")
    )]
    pub is_default: bool,
}

macro_rules! entry {
    ($code:literal, $summary:literal) => {
        CodeEntry {
            code: $code,
            summary: $summary,
            explanation: include_str!(concat!("manual/", $code, ".md")),
            is_default: true,
        }
    };
}

pub(crate) const CODES: &[CodeEntry] = &[
    entry!("syntax", "A term cannot be read."),
    entry!("missing-import", "A loaded file or library is not found."),
    entry!("undefined", "A predicate is defined nowhere."),
    entry!(
        "instantiation",
        "A built-in is reached with an unbound variable."
    ),
    entry!("type", "A goal is given a term of the wrong type."),
    entry!("format", "A format does not fit its arguments."),
    entry!("permission", "A static or built-in predicate is changed."),
    entry!("mode", "A call or an exit contradicts a declared mode."),
    entry!(
        "determinism",
        "A clause does not commit where one answer is meant."
    ),
    entry!("loop", "A recursion reaches the same call again."),
    entry!("never-succeeds", "A goal or a clause can never succeed."),
    entry!(
        "missing-case",
        "A predicate is given a constructor that no clause takes."
    ),
    entry!(
        "constant-test",
        "A test has the same outcome in every call."
    ),
    entry!("unbound-test", "A test runs before its variable is bound."),
    entry!(
        "option",
        "A predicate does not know an option or its value."
    ),
    entry!("doc", "A PlDoc header does not fit the code."),
    entry!("lambda", "A lambda loses a binding."),
    entry!(
        "aliasing",
        "One term is used where separate copies are meant."
    ),
    entry!(
        "parallel",
        "Goals that run in parallel depend on each other."
    ),
    entry!(
        "free-variable",
        "A variable of bagof/3 or setof/3 is free by mistake."
    ),
    entry!("constraint", "A constraint is lost, bypassed or too weak."),
    entry!("steadfast", "A given result skips a clause and its cut."),
    entry!("catch", "Nothing throws what a catcher matches."),
    entry!(
        "meta-predicate",
        "An argument is called otherwise than is declared."
    ),
    entry!("import", "An import clashes, or is not exported."),
    entry!("singleton", "A variable occurs only once."),
    entry!(
        "discontiguous",
        "The clauses of a predicate are not together."
    ),
    CodeEntry {
        is_default: false,
        ..entry!("occurs-check", "A unification may build a cyclic term.")
    },
    CodeEntry {
        is_default: false,
        ..entry!("unused", "Nothing uses a predicate, a clause or an import.")
    },
    entry!(
        "unused-allow",
        "An allow comment or a baseline entry silences nothing."
    ),
];
