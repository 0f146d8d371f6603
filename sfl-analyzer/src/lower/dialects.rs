//! Which Prolog system a file, and a project, is written for.

use petgraph::unionfind::UnionFind;

use crate::builtins::Dialect;
use crate::lower::files::LoweredFiles;
use crate::lower::lowering::Lowering;
use crate::program::terms::{atom, shape};
use crate::source::libraries::FileName;
use crate::syntax::Term;

/// The system that alone has this library.
pub(super) fn of_import(name: &FileName) -> Option<Dialect> {
    if name.alias? == "engine" {
        return Some(Dialect::Ciao);
    }
    let library = name.is_library().then(|| name.library_name())?;
    match library.split('/').next()? {
        "dcgs" | "iso_ext" | "si" | "clpz" | "ops_and_meta_predicates" => Some(Dialect::Scryer),
        "samsort" | "file_systems" | "mutdict" | "lists3" | "system3" => Some(Dialect::Sicstus),
        "dcg" | "semweb" | "yall" | "option" | "settings" | "persistency" | "strings"
        | "macros" | "solution_sequences" | "filesex" | "main" => Some(Dialect::Swi),
        _ => None,
    }
}

/// The system that alone has this directive, or the flag that it sets.
pub(super) fn of_directive(goal: Term<'_>) -> Option<Dialect> {
    Some(match shape(goal)? {
        ("use_package" | "package", 1) => Dialect::Ciao,
        ("built_in" | "built_in_fd", 0 | 1) | ("ensure_linked", 1) => Dialect::Gnu,
        ("non_counted_backtracking", 1) => Dialect::Scryer,
        ("expects_dialect" | "module_transparent" | "set_module", 1) => Dialect::Swi,
        ("initialization", 2) if goal.arg(1).is("main", 0) => Dialect::Swi,
        ("set_prolog_flag", 2) => match atom(goal.arg(0))?.as_str() {
            "strict_iso" | "singleton_warning" | "suspicious_warning" => Dialect::Gnu,
            "redefine_warnings" | "legacy_char_classification" => Dialect::Sicstus,
            "multi_arity_warnings" => Dialect::Ciao,
            "generate_debug_info" | "optimise" | "prefer_rationals" => Dialect::Swi,
            _ => return None,
        },
        _ => return None,
    })
}

impl Lowering<'_> {
    /// The system that the file is read for, if the user, the project or the file so far says.
    pub(super) fn dialect(&self) -> Option<Dialect> {
        self.given_dialect.or(self.unit.dialect)
    }

    /// Takes the first sign of a system as the file's. One under `:- if` is a sign of portable code.
    pub(super) fn note_dialect(&mut self, sign: Option<Dialect>) {
        if self.unit.dialect.is_some() || self.nested || self.blocks.is_open() {
            return;
        }
        self.unit.dialect = sign;
        if let (Some(dialect), None) = (sign, self.given_dialect) {
            self.syntax.set_dialect(dialect);
        }
    }

    /// Lowers `term` if it is a query in the style of Scryer Prolog or one of the answers that follow it. They
    /// document the program, and are not loaded.
    pub(super) fn scryer_example(&mut self, term: Term<'_>) -> bool {
        let is_answer = matches!(
            shape(term),
            Some(
                (
                    "true" | "false" | "..." | "loops" | "instantiation_error",
                    0
                ) | (
                    "throw" | "syntax_error" | "representation_error" | "resource_error",
                    1
                ) | ("uninstantiation_error", 1)
                    | (
                        "=" | "," | ";" | "|" | "error" | "type_error" | "domain_error",
                        2
                    )
            )
        );
        let is_scryer = self.dialect() == Some(Dialect::Scryer);
        self.in_example = term.is("?-", 1) && (is_scryer || self.is_answered(term))
            || self.in_example && is_answer;
        self.in_example
    }

    /// Whether the line after `query` is indented, and starts as an answer does.
    fn is_answered(&self, query: Term<'_>) -> bool {
        let text = self.source().text().unwrap_or_default();
        let rest = text.get(query.span().end as usize..).unwrap_or_default();
        let next = rest.lines().nth(1).filter(|it| it.starts_with([' ', '\t']));
        next.map(str::trim_start).is_some_and(|it| {
            it.starts_with(char::is_uppercase) || it.starts_with("true") || it.starts_with("false")
        })
    }

    /// Whether the file is the part of a system that defines its control constructs.
    pub(super) fn is_system_core(&self) -> bool {
        self.dialect() == Some(Dialect::Scryer)
            && self.unit.module.is_some_and(|it| it == "builtins")
    }
}

impl LoweredFiles<'_> {
    /// The system that the user names. Or else the one that the files' signs agree on, if most
    /// files have such a sign or are loaded together with one that has.
    pub fn dialect(&self) -> Option<Dialect> {
        if self.sources.dialect.is_some() {
            return self.sources.dialect;
        }
        let roots = &self.units[..self.sources.roots.len()];
        let mut signs = roots.iter().filter_map(|unit| unit.dialect);
        let first = signs.next()?;
        signs.all(|sign| sign == first).then_some(())?;
        let mut programs = UnionFind::new(roots.len());
        for (position, unit) in roots.iter().enumerate() {
            let loaded = unit.loads().map(|(source, _)| self.position(source));
            for other in loaded.filter(|&other| other < roots.len()) {
                programs.union(position, other);
            }
        }
        let programs = programs.into_labeling();
        let mut has_sign = vec![false; roots.len()];
        for (unit, &program) in roots.iter().zip(&programs) {
            has_sign[program] |= unit.dialect.is_some();
        }
        let covered = programs
            .iter()
            .filter(|&&program| has_sign[program])
            .count();
        (2 * covered > roots.len()).then_some(first)
    }
}
