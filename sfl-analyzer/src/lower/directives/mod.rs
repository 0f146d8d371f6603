//! Directives: the body of a `:- Goal` goes in, and declarations, loads and goals to run come out.
//!
//! `assertions` are tried first, on the whole body, as their commas are no conjunctions. Any other
//! body is split into goals. One that neither the language nor a library declares with is left to
//! the analysis, as an entry.

mod assertions;
mod imported_syntax;
pub(super) mod load_requests;
mod loading;
pub(super) mod run_operators;

use crate::lower::desugar::tabling::Tabling;
use crate::lower::dialects;
use crate::lower::items::{ItemKind, Property};
use crate::lower::lowering::{Lowering, ModuleOverride};
use crate::lower::read_syntax::{OperatorDeclaration, Read};
use crate::program::MetaArg;
use crate::program::UnseenCause;
use crate::program::builder::Builder;
use crate::program::terms::{self, Listed, atom, integer, listed, shape, unqualified};
use crate::syntax::{Atom, Term};

impl Lowering<'_> {
    pub(in crate::lower) fn directive(&mut self, read: Read) {
        let body = read.term().arg(0);
        self.note_dialect(dialects::of_directive(body));
        if self.assertion(body) {
            return;
        }
        let mut to_run = Vec::new();
        let mut has_nested = false;
        for goal in terms::goals(body) {
            (self.nested, self.qualifier) = (goal.nested, goal.module);
            has_nested |= goal.nested;
            if !self.declaration(goal.term) && !self.library_directive(goal.term) {
                to_run.push((goal.module, goal.term.id()));
            }
        }
        (self.nested, self.qualifier) = (false, None);
        if to_run.is_empty() {
            return;
        }
        self.run_for_operators(body);
        let mut goal = body.id();
        let mut tree = read.tree;
        if !has_nested {
            let mut builder = Builder::new(&mut tree, self.place.span);
            let goals = to_run
                .iter()
                .map(|&(module, goal)| builder.qualified(module, goal));
            let goals: Vec<_> = goals.collect();
            goal = builder.and(&goals);
        }
        self.goal(tree, goal, read.root, read.has_dots);
    }

    /// Lowers `goal` if it is a declaration. Returns false if it is a goal to run.
    pub(in crate::lower) fn declaration(&mut self, goal: Term<'_>) -> bool {
        let Some(form) = shape(goal) else {
            return false;
        };
        match form {
            ("dynamic" | "thread_local" | "multifile" | "discontiguous" | "table", 1)
            | ("dynamic", 2)
                if is_computed(goal.arg(0)) =>
            {
                return false;
            }
            ("op", 3) if !goal.is_ground() => return false,
            ("module", 2 | 3) => self.module(goal),
            ("export", 1) => self.export(goal.arg(0)),
            ("op", 3) => self.operators(goal),
            ("include", 1) => {
                for file in listed(goal.arg(0)) {
                    self.include(file.term);
                }
            }
            ("set_prolog_flag" | "push_prolog_flag", 2) => {
                if let (Some(flag), Some(value)) = (atom(goal.arg(0)), atom(goal.arg(1))) {
                    self.syntax.set_flag(&flag, &value, self.is_conditional());
                    self.mentions.closure((flag, 0));
                    if flag.starts_with("read_")
                        && self.dialect() == Some(crate::builtins::Dialect::Ciao)
                    {
                        self.unknown_syntax(format!("the reader for `{flag}`"));
                    }
                    // A call of an undefined predicate is then no error.
                    if flag == "unknown" && value != "error" {
                        self.unseen(UnseenCause::UnknownFlag);
                    }
                }
                // The checks read from the directives that are run which warnings are wanted.
                let is_style = atom(goal.arg(0)).is_some_and(|flag| flag.ends_with("_warnings"));
                return goal.is_ground() && !is_style;
            }
            ("dynamic" | "thread_local" | "data" | "concurrent", 1) | ("dynamic", 2) => {
                self.declare_all(goal.arg(0), &Property::Dynamic);
                if goal
                    .subterms()
                    .any(|option| option.is("multifile", 0) || option.is("multifile", 1))
                {
                    self.declare_all(goal.arg(0), &Property::Multifile);
                }
            }
            ("multifile", 1) => self.declare_all(goal.arg(0), &Property::Multifile),
            ("discontiguous", 1) => {
                self.declare_all(goal.arg(0), &Property::Defined);
                self.declare_all(goal.arg(0), &Property::Discontiguous);
            }
            ("det", 1) => self.declare_all(goal.arg(0), &Property::Det),
            ("public", 1) => self.declare_all(goal.arg(0), &Property::Public),
            ("module_transparent", 1) => self.declare_all(goal.arg(0), &Property::Transparent),
            ("meta_predicate", 1) => listed(goal.arg(0)).into_iter().for_each(|it| self.meta(it)),
            ("table", 1) => {
                for item in listed(goal.arg(0)) {
                    let Some((module, key, table)) = Tabling::parse(item, goal) else {
                        continue;
                    };
                    self.mention_all(item.term);
                    self.declare(module, key, Property::Tabled(table));
                    if item.has_option("dynamic") {
                        self.declare(module, key, Property::Dynamic);
                    }
                }
            }
            ("block", 1) => {
                for item in listed(goal.arg(0)) {
                    if let Some(key) = item.term.functor() {
                        self.declare(item.module, key, Property::Blocking);
                    }
                }
            }
            ("initialization", 1 | 2) | ("on_abort", 1) => {
                let mut tree = goal.tree().clone();
                let mut builder = Builder::new(&mut tree, goal.span());
                let body = builder.qualified(self.qualifier.take(), goal.arg(0).id());
                self.goal(tree, body, goal.id(), true);
            }
            ("use_foreign_library" | "load_foreign_library", 1 | 2)
            | ("use_foreign_source" | "load_foreign_resource", 1 | 2)
            | ("load_foreign_files", 2 | 3) => self.foreign(),
            ("foreign", 1 | 2) | ("impl_defined", 1) => {
                for item in listed(goal.arg(0)) {
                    let key = (item.indicator().map(|it| it.1)).or_else(|| item.term.functor());
                    key.into_iter()
                        .for_each(|key| self.declare(None, key, Property::Open));
                }
                let message = "predicates written in another language only bind their arguments";
                self.assume("foreign-code", message.into());
            }
            ("set_module", 1) if goal.arg(0).is("base", 1) => self.inherit(goal.arg(0).arg(0)),
            ("set_module", 1) => {}
            ("import", 1) => self.import(goal.arg(0)),
            ("import", 2) => {
                let keys = listed(goal.arg(1))
                    .into_iter()
                    .filter_map(Listed::indicator);
                self.unseen(UnseenCause::OtherModule);
                self.push(
                    atom(goal.arg(0)),
                    ItemKind::Mentioned(keys.map(|it| it.1).collect()),
                );
            }
            ("require", 1) => {
                for (_, key) in listed(goal.arg(0))
                    .into_iter()
                    .filter_map(Listed::indicator)
                {
                    self.mentions.goal(key, false);
                }
            }
            // SICStus Prolog's declaration of determinism.
            ("is", 2) if goal.arg(0).functor().is_some() && atom(goal.arg(1)).is_some() => {}
            ("encoding" | "volatile" | "noprofile" | "non_terminal", 1)
            | ("non_counted_backtracking", 1)
            | ("redefine_system_predicate" | "pop_prolog_flag", 1)
            | ("$hide" | "$iso" | "$clausable" | "$notransact" | "built_in" | "built_in_fd", 1)
            | ("ensure_linked" | "index" | "residual_goals", 1)
            | ("license", 1..=3)
            | ("predicate_options", 3)
            | ("char_conversion", 2)
            | ("built_in" | "built_in_fd", 0) => {}
            _ => match load_requests::requests(goal) {
                Some(requests) => requests.into_iter().for_each(|it| self.load(it)),
                None => return false,
            },
        }
        true
    }

    fn module(&mut self, goal: Term<'_>) {
        let named = match self.module_override {
            _ if goal.arg(0).is("user", 0) => return,
            Some(ModuleOverride::Merged) => {
                let operators = listed(goal.arg(1))
                    .into_iter()
                    .filter(|it| it.term.is("op", 3));
                return operators.for_each(|it| self.operators(it.term));
            }
            Some(ModuleOverride::Renamed(name)) => Some(name),
            None => atom(goal.arg(0)),
        };
        if self.unit.module.is_some() {
            // Another module in the same file is analysed as a part of the first.
            return self.export(goal.arg(1));
        }
        let path = std::path::Path::new(&self.source().name);
        let stem = || {
            Atom::from(
                path.file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .as_ref(),
            )
        };
        self.unit.module = Some(named.unwrap_or_else(stem));
        if goal.arg(1).is_var() {
            self.push(None, ItemKind::ExportAll);
        }
        self.export(goal.arg(1));
        if goal.arity() == 3 {
            self.packages(goal.arg(2));
        }
    }

    fn export(&mut self, exports: Term<'_>) {
        for export in listed(exports) {
            if let Some((_, key)) = export.indicator() {
                self.mentions.goal(key, false);
                self.push(None, ItemKind::Export(key));
            } else if export.term.is("op", 3) {
                self.operators(export.term);
            }
        }
    }

    fn operators(&mut self, goal: Term<'_>) {
        match OperatorDeclaration::parse(goal) {
            Some(operators) => self.declare_operators(operators),
            None if goal.is_ground() && !self.nested => {
                let message =
                    "`op/3` takes a priority from 0 to 1200, a type such as `xfy`, and names";
                self.complain(goal.span(), message, "declares nothing");
            }
            None => {}
        }
    }

    pub(in crate::lower) fn declare_all(&mut self, indicators: Term<'_>, property: &Property) {
        for (module, key) in listed(indicators).into_iter().filter_map(Listed::indicator) {
            self.declare(module, key, property.clone());
        }
    }

    fn meta(&mut self, item: Listed<'_>) {
        // `/(?, 0)` is a head, though it looks like an indicator.
        let is_indicator =
            (item.indicator()).is_some_and(|(_, (name, _))| !"?+-:".contains(name.as_str()));
        let Some(key) = item.term.functor().filter(|_| !is_indicator) else {
            return;
        };
        let args: Vec<_> = item.term.args().map(meta_arg).collect();
        self.unit.metas.insert(key, args.clone());
        self.declare(item.module, key, Property::Meta(args));
    }

    /// Makes sure that whatever `term` names is loaded.
    pub(in crate::lower) fn mention_all(&mut self, term: Term<'_>) {
        for term in term.subterms() {
            let Some((name, arity)) = unqualified(term).1.functor() else {
                continue;
            };
            self.mentions.closure((name, arity));
        }
    }

    pub(in crate::lower) fn foreign(&mut self) {
        self.unseen(UnseenCause::ForeignCode);
        let message = "foreign code only binds the arguments of its predicates, and calls only \
                       goals that are passed to it";
        self.assume("foreign-code", message.into());
    }
}

/// Whether only a run knows some of the predicates that a declaration lists.
fn is_computed(declared: Term<'_>) -> bool {
    listed(declared).iter().any(|item| match shape(item.term) {
        Some(("/" | "//" | ":", 2)) => !item.term.is_ground(),
        _ => item.term.is_var(),
    })
}

pub(in crate::lower) fn meta_arg(spec: Term<'_>) -> MetaArg {
    let count = |term| integer(term).and_then(|count| u8::try_from(count).ok());
    match shape(spec) {
        Some(("^" | "goal", 0)) => MetaArg::Closure(0),
        Some(("//", 0)) => MetaArg::Grammar,
        Some((":" | "fact" | "clause" | "spec", 0)) => MetaArg::Qualified,
        Some(("pred", 1)) => count(spec.arg(0)).map_or(MetaArg::Qualified, MetaArg::Closure),
        _ => count(spec).map_or(MetaArg::Plain, MetaArg::Closure),
    }
}
