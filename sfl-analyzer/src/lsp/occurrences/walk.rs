//! One term of the source to the names in it, each by the position that it stands in.

use super::closures::Closures;
use super::{FileUses, NameRole, NameUse, OpenCall, name_span};
use crate::builtins::{self, ArgRole, Export, Record, Traits};
use crate::lsp::snapshot::encloses;
use crate::program::form::GrammarPart;
use crate::program::terms::{atom, goal_positions, integer, list, shape};
use crate::program::{FileId, Key, MetaArg, ModuleId, Origin, Place, PredId, SourceTerm, Target};
use crate::syntax::Term;

/// What a term is taken for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TakenAs {
    /// A clause, whose head plays this part.
    Clause(NameRole),
    /// A head that lacks so many arguments.
    Head(NameRole, usize),
    /// A goal that lacks so many arguments.
    Goal(usize),
    Grammar,
    /// What a declaration lists: indicators, and heads with modes.
    Declared,
    Data(NameRole),
}

const DATA: TakenAs = TakenAs::Data(NameRole::Data);
const PASSED: TakenAs = TakenAs::Data(NameRole::Passed);

pub(super) struct Walk<'c, 't> {
    closures: &'c Closures<'c>,
    root: Term<'t>,
    pending: Vec<(Term<'t>, ModuleId, TakenAs)>,
    names: Vec<(Term<'t>, NameRole, Key, ModuleId, Option<PredId>)>,
    /// The variables that stand for goals or clauses.
    pub called: Vec<(Term<'t>, ModuleId, MetaArg)>,
}

impl<'c, 't> Walk<'c, 't> {
    /// A clause or a directive. The goal of `initialization/1` comes without its `:-`.
    pub fn of_term(closures: &'c Closures<'c>, term: Term<'t>, module: ModuleId) -> Self {
        let taken_as = match shape(term) {
            Some(("initialization", 1 | 2)) => TakenAs::Goal(0),
            _ => TakenAs::Clause(NameRole::Head),
        };
        Self::new(closures, term, module, taken_as)
    }

    pub fn of_goal(closures: &'c Closures<'c>, goal: Term<'t>, module: ModuleId) -> Self {
        Self::new(closures, goal, module, TakenAs::Goal(0))
    }

    fn new(
        closures: &'c Closures<'c>,
        root: Term<'t>,
        module: ModuleId,
        taken_as: TakenAs,
    ) -> Self {
        let mut walk = Self {
            closures,
            root,
            pending: vec![(root, module, taken_as)],
            names: Vec::new(),
            called: Vec::new(),
        };
        while let Some((term, module, taken_as)) = walk.pending.pop() {
            walk.step(term, module, taken_as);
        }
        walk
    }

    /// Adds what was found to `uses`. `source` is the term's clause, if the program has it.
    pub fn record(self, uses: &mut FileUses, file: FileId, text: &str, source: Option<SourceTerm>) {
        let program = self.closures.program;
        for &(term, role, key, module, target) in &self.names {
            uses.names.extend(name_span(text, term).map(|span| NameUse {
                place: Place { file, span },
                role,
                key,
                module,
                target,
                is_operator: term.arity() > 0
                    && (span.start != term.span().start
                        || !text[span.end as usize..].starts_with('(')),
            }));
        }
        for &(variable, module, _) in &self.called {
            let is_given = source.is_some_and(|source| {
                let (clause, specs) = (
                    source.clause(program),
                    self.closures.of_predicate(source.predicate),
                );
                let mut args = clause.tree.term(clause.head).args().zip(specs.iter());
                args.any(|(arg, spec)| {
                    arg.kind() == variable.kind()
                        && matches!(spec, MetaArg::Closure(_) | MetaArg::Grammar)
                })
            });
            if !is_given {
                let span = variable.span();
                uses.open_calls.push(OpenCall {
                    place: Place { file, span },
                    module,
                    is_built: self.root.subterms().any(|goal| builds(goal, variable)),
                });
            }
        }
    }

    fn step(&mut self, term: Term<'t>, module: ModuleId, taken_as: TakenAs) {
        let Some(form) = shape(term) else {
            let called_as = match taken_as {
                TakenAs::Goal(missing) => MetaArg::Closure(missing.min(u8::MAX.into()) as u8),
                TakenAs::Grammar => MetaArg::Grammar,
                TakenAs::Clause(_) => MetaArg::Qualified,
                _ => return,
            };
            return self
                .called
                .extend(term.is_var().then_some((term, module, called_as)));
        };
        if form == (":", 2) && !matches!(taken_as, TakenAs::Data(_)) {
            let named =
                atom(term.arg(0)).and_then(|it| self.closures.program.module_named(module, it));
            let taken_as = if named.is_some() || term.arg(1).is_var() {
                taken_as
            } else {
                PASSED
            };
            return self
                .pending
                .push((term.arg(1), named.unwrap_or(module), taken_as));
        }
        match taken_as {
            TakenAs::Clause(role) => self.clause(term, form, module, role),
            TakenAs::Head(role, missing) if form == (",", 2) => {
                // A guard or a pushback list follows the head.
                let beside = if missing == 0 {
                    TakenAs::Goal(0)
                } else {
                    TakenAs::Grammar
                };
                self.arguments(term, module, &[TakenAs::Head(role, missing), beside]);
            }
            TakenAs::Head(role, missing) => {
                let target = self.name(term, module, role, term.arity() + missing);
                // The name of a test is no term of the program.
                let skipped = usize::from(target.is_none() && form.0 == "test");
                self.pending
                    .extend(term.args().skip(skipped).map(|arg| (arg, module, DATA)));
            }
            TakenAs::Goal(missing) => self.goal(term, form, module, missing),
            TakenAs::Grammar => match GrammarPart::named(form.0, form.1) {
                GrammarPart::Construct(_) => self.arguments(term, module, &[TakenAs::Grammar; 2]),
                GrammarPart::Goal => self.arguments(term, module, &[TakenAs::Goal(0)]),
                GrammarPart::Inert => self.arguments(term, module, &[]),
                GrammarPart::Nonterminal => self.goal(term, form, module, 2),
            },
            TakenAs::Declared => self.declared(term, form, module),
            TakenAs::Data(role) => {
                if !self.indicator(term, module, true) {
                    self.name(term, module, role, term.arity());
                    self.pending
                        .extend(term.args().map(|arg| (arg, module, taken_as)));
                }
            }
        }
    }

    /// Takes the first arguments as `first` says, and the others as data.
    fn arguments(&mut self, term: Term<'t>, module: ModuleId, first: &[TakenAs]) {
        let taken = first.iter().copied().chain(std::iter::repeat(DATA));
        self.pending
            .extend(term.args().zip(taken).map(|(arg, it)| (arg, module, it)));
    }

    fn name(
        &mut self,
        term: Term<'t>,
        module: ModuleId,
        role: NameRole,
        arity: usize,
    ) -> Option<PredId> {
        let (name, _) = term.functor()?;
        let program = self.closures.program;
        let target = (role < NameRole::Passed).then(|| program.resolve(module, name, arity));
        self.names
            .push((term, role, (name, arity), module, target.flatten()));
        target.flatten()
    }

    fn clause(&mut self, term: Term<'t>, form: (&str, usize), module: ModuleId, role: NameRole) {
        let parts: &[TakenAs] = match form {
            (":-" | "?-", 1) => &[TakenAs::Goal(0)],
            (":-" | "=>" | "?=>", 2) => &[TakenAs::Head(role, 0), TakenAs::Goal(0)],
            ("-->" | "==>", 2) => &[TakenAs::Head(role, 2), TakenAs::Grammar],
            ("[|]", 2) => &[TakenAs::Clause(role); 2],
            _ => return self.pending.push((term, module, TakenAs::Head(role, 0))),
        };
        self.arguments(term, module, parts);
    }

    fn goal(&mut self, term: Term<'t>, form: (&str, usize), module: ModuleId, missing: usize) {
        let (name, arity) = (form.0, form.1 + missing);
        match form {
            ("call", 1..) => return self.arguments(term, module, &[TakenAs::Goal(arity - 1)]),
            (">>", 2) => {
                let left = term.arg(0);
                let parameters = if left.is("/", 2) { left.arg(1) } else { left };
                let missing = missing.saturating_sub(list(parameters).0.len());
                return self.arguments(term, module, &[DATA, TakenAs::Goal(missing)]);
            }
            _ => {}
        }
        let target = self.name(term, module, NameRole::Call, arity);
        let is_own =
            target.is_some_and(|id| self.closures.program.predicate(id).origin != Origin::Model);
        if !is_own && self.directive(term, (name, arity), module) {
            return;
        }
        let program = self.closures.program;
        let key = (term.functor().unwrap_or_default().0, arity);
        let callee = (target.map(Target::Predicate))
            .or_else(|| Target::provided(program, module, key.0, arity));
        let record = callee
            .and_then(|callee| callee.record(program, key))
            .or_else(|| {
                let export = builtins::exporters(program.dialect, name, arity).next();
                export.filter(|_| !is_own).map(Export::record)
            });
        let roles = record.map(Record::roles).unwrap_or_default();
        let specs = match (target, record) {
            (Some(id), _) => self.closures.of_predicate(id),
            (None, Some(_)) => roles.iter().map(|&role| role.into()).collect(),
            // An unknown predicate may call any argument.
            (None, None) => vec![MetaArg::Qualified; arity].into(),
        };
        let embedded = if is_own || missing > 0 {
            Vec::new()
        } else {
            builtins::side_goals(term)
        };
        for (at, arg) in term.args().enumerate() {
            let taken_as = match (roles.get(at), specs.get(at)) {
                _ if goal_positions(name, arity).contains(&at) => TakenAs::Goal(0),
                _ if embedded.iter().any(|it| encloses(arg.span(), it.0.span())) => PASSED,
                (Some(ArgRole::Source), _) => continue,
                (Some(ArgRole::Clause), _) => TakenAs::Clause(NameRole::Call),
                (Some(ArgRole::Head), _) => TakenAs::Head(NameRole::Call, 0),
                (Some(ArgRole::Indicators), _) => TakenAs::Declared,
                (_, Some(&MetaArg::Closure(missing))) => TakenAs::Goal(missing.into()),
                (_, Some(MetaArg::Grammar)) => TakenAs::Grammar,
                (Some(ArgRole::Names), _) | (_, Some(MetaArg::Qualified)) => PASSED,
                _ => DATA,
            };
            self.pending.push((arg, module, taken_as));
        }
    }

    /// The directives that are no predicates. Says whether it is one.
    fn directive(&mut self, term: Term<'t>, form: (&str, usize), module: ModuleId) -> bool {
        let first = match form {
            ("if" | "elif", 1) => TakenAs::Goal(0),
            ("block", 1) | ("predicate_options", 3) => TakenAs::Declared,
            ("module", 2 | 3) => {
                let listed = term.args().skip(1).take(1);
                self.pending
                    .extend(listed.map(|it| (it, module, TakenAs::Declared)));
                return true;
            }
            ("include" | "begin_tests" | "end_tests", 1) => return true,
            _ => return false,
        };
        self.arguments(term, module, &[first]);
        true
    }

    fn declared(&mut self, term: Term<'t>, form: (&str, usize), module: ModuleId) {
        match form {
            _ if self.indicator(term, module, false) => {}
            ("[]", 0) => {}
            ("[|]" | ",", 2) | ("except", 1) => {
                self.arguments(term, module, &[TakenAs::Declared; 2])
            }
            ("as", 2) => self.arguments(term, module, &[TakenAs::Declared, PASSED]),
            ("op", 3) | ("/" | "//", 2) => self.pending.push((term, module, PASSED)),
            _ => self
                .pending
                .push((term, module, TakenAs::Head(NameRole::Declaration, 0))),
        }
    }

    /// Takes `term` as `Name/Arity` or `Name//Arity`, if it is one. In data, only one that names a
    /// predicate is.
    fn indicator(&mut self, term: Term<'t>, mut module: ModuleId, is_data: bool) -> bool {
        let program = self.closures.program;
        let added = match shape(term) {
            Some(("/", 2)) => 0,
            Some(("//", 2)) => 2,
            _ => return false,
        };
        let mut written = term.arg(0);
        if written.is(":", 2)
            && let Some(named) =
                atom(written.arg(0)).and_then(|it| program.module_named(module, it))
        {
            (module, written) = (named, written.arg(1));
        }
        let arity = integer(term.arg(1)).and_then(|arity| u16::try_from(arity).ok());
        let Some(key) = atom(written).zip(arity.map(|arity| usize::from(arity) + added)) else {
            return false;
        };
        // An import may leave it out, or give it another name.
        let mut imports = program.module(module).imports.iter().filter(|_| !is_data);
        let imported = || imports.find_map(|&it| program.module(it).visible.get(&key).copied());
        let target = program.resolve(module, key.0, key.1).or_else(imported);
        if target.is_some() || !is_data {
            self.names
                .push((written, NameRole::Declaration, key, module, target));
        }
        target.is_some() || !is_data
    }
}

/// Whether `goal` may make `variable` from a name that is not written in it.
fn builds(goal: Term<'_>, variable: Term<'_>) -> bool {
    let is_it = |at| goal.arg(at).kind() == variable.kind();
    match shape(goal) {
        Some(("=..", 2)) => {
            is_it(0) && list(goal.arg(1)).0.first().is_none_or(|name| name.is_var())
        }
        Some(("functor" | "compound_name_arguments" | "compound_name_arity", 3)) => {
            is_it(0) && goal.arg(1).is_var()
        }
        Some((name, arity)) if builtins::has(name, arity, Traits::MAKES_NAMES | Traits::READS) => {
            // A sink such as `atom(Name)` holds it.
            let holds_it =
                |arg: Term<'_>| arg.is("atom", 1) && arg.arg(0).kind() == variable.kind();
            let effects = builtins::record(None, name, arity).map_or(&[][..], Record::effects);
            (goal.args().zip(effects).enumerate())
                .any(|(at, (arg, effect))| !effect.only_inspects() && (is_it(at) || holds_it(arg)))
        }
        _ => false,
    }
}
