//! How an import changes the way that the rest of a file is read.

use std::sync::Arc;

use crate::builtins::Dialect;
use crate::lower::desugar::lambdas;
use crate::lower::dialects;
use crate::lower::directives::load_requests::{self, Request};
use crate::lower::items::ItemKind;
use crate::lower::library_operators;
use crate::lower::lowering::Lowering;
use crate::lower::read_syntax::OperatorDeclaration;
use crate::program::UnseenCause;
use crate::program::loads::MissingFile;
use crate::program::terms::{atom, listed};
use crate::source::libraries::FileName;
use crate::source::texts::Source;
use crate::syntax::Term;

/// Ciao's packages that leave clauses as they are, or whose translation we make ourselves.
const PLAIN_PACKAGES: &[&str] = &[
    "define_flag",
    "expander",
    "foreign_interface",
    "unittestdecls",
    "assertions",
    "assertions/basic",
    "basicmodes",
    "classic",
    "condcomp",
    "datafacts",
    "dcg",
    "default",
    "doccomments",
    "dynamic",
    "hiord",
    "iso",
    "isomodes",
    "modes",
    "nativeprops",
    "nodebug",
    "noprelude",
    "nortchecks",
    "pure",
    "regtypes",
    "rtchecks",
    "tabling",
];

impl Lowering<'_> {
    /// Takes the operators and notations of a file that is loaded. `target` is its text, if found.
    pub(in crate::lower) fn import_syntax(
        &mut self,
        request: &Request,
        target: Option<&Arc<Source>>,
    ) {
        self.note_dialect(request.name.as_ref().and_then(dialects::of_import));
        let dialect = self.dialect();
        let library = request.name.as_ref().filter(|name| name.is_library());
        if let Some(library) = library.map(FileName::library_name) {
            self.uses_chr |= library == "chr";
            self.unit.notes.loads_yall |= lambdas::LOADERS.contains(&library);
            if library == "macros" {
                self.macros.get_or_insert_default();
            }
            if target.is_none_or(|source| source.is_model()) {
                let known = library_operators::of_library(dialect, library);
                self.declare_operators(known.filter(|it| request.operators.takes(it.name)));
            }
        }
        if let Some(source) = target {
            let syntax = (self.headers).syntax_of(self.sources, source, &request.operators);
            self.uses_chr |= syntax.has_chr;
            self.declare_operators(syntax.operators);
        }
    }

    /// Ciao's packages, or in SWI-Prolog the dialects, that the file is written in.
    pub(in crate::lower) fn packages(&mut self, packages: Term<'_>) {
        self.note_dialect(Some(Dialect::Ciao));
        self.syntax.set_dialect(Dialect::Ciao);
        for package in listed(packages) {
            let Some(name) = FileName::parse(package.term) else {
                continue;
            };
            let package = name.library_name();
            self.declare_operators(library_operators::of_package(package));
            self.uses_chr |= package == "chr";
            self.uses_functions |= matches!(package, "fsyntax" | "functional");
            if PLAIN_PACKAGES.contains(&package) {
                continue;
            }
            let library = FileName {
                alias: Some("library".into()),
                ..name.clone()
            };
            if let Some(found) = self.sources.find(&library, self.source()) {
                let all = load_requests::OperatorSelection::Except(Vec::new());
                let operators = self
                    .headers
                    .syntax_of(self.sources, &found.source, &all)
                    .operators;
                let is_new = |it: &OperatorDeclaration| {
                    library_operators::of_package(package).all(|own| own.name != it.name)
                };
                self.declare_operators(operators.into_iter().filter(is_new));
            }
            self.unseen(UnseenCause::Expansion);
            if package != "fsyntax" {
                self.unknown_syntax(format!("the package {package}"));
                self.rewritten(&format!("the package {package}"));
            }
        }
    }

    /// Something that is not known here may change how the rest of the file is read.
    pub(in crate::lower) fn unknown_syntax(&mut self, name: String) {
        let is_passed_on = self.unit.module.is_none();
        self.profile
            .missing
            .push(MissingFile { name, is_passed_on });
    }

    /// Any clause of the file may mean something else than it says.
    pub(in crate::lower) fn rewritten(&mut self, by: &str) {
        self.push(None, ItemKind::Rewritten);
        let message = format!(
            "{by} may rewrite any clause, so nothing is known of this file's predicates; it is taken to leave other files alone"
        );
        self.assume("term-expansion", message);
    }

    pub(in crate::lower) fn expect_dialect(&mut self, dialect: Term<'_>) {
        if let Some(dialect) = atom(dialect).filter(|&dialect| dialect != "swi") {
            self.declare_operators(library_operators::of_package(&dialect));
            let name = FileName {
                alias: Some("library".into()),
                path: format!("dialect/{dialect}"),
            };
            self.load(Request::all_of(name));
        }
    }
}
