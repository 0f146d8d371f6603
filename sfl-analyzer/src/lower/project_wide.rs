//! What one file changes in the meaning of others: the operators and the dialect with which they
//! are read, and how their lambdas and tables are compiled.

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use crate::builtins::Dialect;
use crate::diagnostic::Premise;
use crate::lower::desugar::lambdas;
use crate::lower::desugar::tabling::Restraints;
use crate::lower::directives::load_requests::OperatorSelection;
use crate::lower::files::LoweredFiles;
use crate::lower::items::{FileItems, ItemKind, Property};
use crate::lower::lowering::{Inherited, ModuleOverride};
use crate::lower::read_syntax::OperatorDeclaration;
use crate::program::loads::{LoadEvidence, LoadGraph, Neighbour};
use crate::source::texts::Source;
use crate::syntax::{Operators, Term};

impl LoweredFiles<'_> {
    /// Files are first lowered on their own. Those that are read again lose what a later step has
    /// changed in their items, so the reading comes first.
    pub(super) fn apply_project(&mut self) {
        self.read_in_context();
        self.allow_for_compiled_lambdas();
        self.apply_table_flags();
    }

    fn read_in_context(&mut self) {
        let graph = self.graph();
        let mut dialects = Vec::from_iter(graph.nodes.iter().map(|it| it.dialect));
        for dialect in &mut dialects {
            dialect.take_if(|it| *it == Dialect::Swi || self.sources.dialect.is_some());
        }
        let overrides = self.module_overrides();
        let inherited = self.inherited_operators(&overrides);
        let in_user = self.operators_of_user(&graph);
        let again = |(position, mut operators): (usize, Vec<OperatorDeclaration>)| {
            let (unit, module) = (&self.units[position], overrides[position]);
            // A test file is loaded into the module that it tests.
            let subjects = unit.loads().filter(|load| load.1.is_subject());
            operators.extend(subjects.flat_map(|it| &self.units[self.position(it.0)].operators));
            let text = unit.source().text().unwrap_or_default();
            let is_written = |it: &OperatorDeclaration| text.contains(it.name.as_str());
            // Each doubt costs readings, so those that cannot matter are left out.
            operators.retain(|it| {
                !it.is_doubtful || !it.is_redefinition() || unit.files.len() > 1 || is_written(it)
            });
            let dialect = dialects[position].filter(|_| self.is_own(unit));
            let mut context = Inherited {
                operators,
                dialect,
                module,
            };
            let needs_context = context.operators.iter().any(|it| self.matters(it, unit))
                || module.is_some()
                || dialect.is_some();
            let again = needs_context.then(|| self.lower(unit.source(), &context));
            let best = again.as_ref().unwrap_or(unit);
            // A test, or a file of a subfolder, is loaded by hand once the project is.
            let is_wanted = |it: &&OperatorDeclaration| {
                best.profile.unread > 0 && self.is_own(unit) && is_written(it)
            };
            // What a file declares itself comes too late for the clauses above it.
            let is_foreign = |it: &&OperatorDeclaration| {
                !(unit.operators.iter().chain(&unit.notes.declarable))
                    .any(|own| own.doubted() == **it)
            };
            let guessed = in_user.iter().filter(is_wanted).filter(is_foreign);
            let guessed: Vec<_> = guessed.copied().collect();
            if guessed.is_empty() {
                return again;
            }
            context.operators.splice(..0, guessed);
            let mut guess = self.lower(unit.source(), &context);
            if guess.profile.unread >= best.profile.unread {
                return again;
            }
            guess.assumptions.extend(guess.items.first().map(|first| {
                Premise {
                    place: first.place,
                    kind: "guessed-operators",
                    message:
                        "this file is read with the operators that the project declares in `user`"
                            .into(),
                }
            }));
            Some(guess)
        };
        let units: Vec<_> = match in_user.is_empty() && dialects.iter().all(Option::is_none) {
            // Waking other threads costs more than a small program does.
            true => inherited.into_iter().enumerate().map(again).collect(),
            false => inherited.into_par_iter().enumerate().map(again).collect(),
        };
        let wanted = units
            .iter()
            .flatten()
            .flat_map(FileItems::needs)
            .cloned()
            .collect();
        for (old, new) in self.units.iter_mut().zip(units) {
            if let Some(new) = new {
                *old = new;
            }
        }
        self.extend(wanted);
    }

    /// Whether `unit` may be read in another way with `operator` in force.
    fn matters(&self, operator: &OperatorDeclaration, unit: &FileItems) -> bool {
        let name = operator.name;
        let is_written = || {
            unit.source()
                .text()
                .is_ok_and(|it| it.contains(name.as_str()))
        };
        // A module that was read without a new infix operator has not used it as one.
        let may_change_terms = || {
            Operators::is_built_in(name)
                || operator.specifier.is_prefix() && unit.mentions.names().any(|it| it == name)
        };
        (unit.module.is_none()
            || unit.profile.unread > 0
            || self.is_own(unit) && may_change_terms())
            && is_written()
    }

    /// For each module file, what the first load with the option `module(Name)` makes of it.
    fn module_overrides(&self) -> Vec<Option<ModuleOverride>> {
        let mut overrides = vec![None; self.units.len()];
        for loader in &self.units {
            for (source, load) in loader.loads().filter(|it| !it.0.is_model()) {
                let target = self.position(source);
                let own = self.units[target].module;
                if let Some(name) = load
                    .module_name
                    .filter(|&it| own.is_some_and(|own| own != it))
                {
                    overrides[target].get_or_insert(match loader.module == Some(name) {
                        true => ModuleOverride::Merged,
                        false => ModuleOverride::Renamed(name),
                    });
                }
            }
        }
        overrides
    }

    /// The new operators that some run may have in `user`, or that a predicate can declare: those
    /// of plain files, and those that a module exports if a plain file or a goal may load it.
    fn operators_of_user(&self, graph: &LoadGraph) -> Vec<OperatorDeclaration> {
        let mut operators = Vec::new();
        for (unit, node) in self.units.iter().zip(&graph.nodes).filter(|it| it.1.is_own) {
            let declared = unit.operators.iter();
            operators.extend(declared.filter(|it| it.global || unit.module.is_none()));
            let is_late =
                |it: &Neighbour| it.evidence.is_guess() || it.evidence == LoadEvidence::Goal;
            if unit.module.is_some() && node.loaders.iter().any(is_late) {
                operators.extend(self.exported_operators(unit.source()));
            }
            if unit.module.is_none() || !node.loaders.is_empty() {
                operators.extend(&unit.notes.declarable);
            }
        }
        let mut seen = FxHashSet::default();
        operators.retain(|it| !it.is_redefinition() && seen.insert(*it));
        operators
            .into_iter()
            .map(OperatorDeclaration::doubted)
            .collect()
    }

    fn exported_operators(&self, source: &Arc<Source>) -> Vec<OperatorDeclaration> {
        let all = OperatorSelection::Except(Vec::new());
        self.headers.syntax_of(self.sources, source, &all).operators
    }

    /// For each unit, the operators that are in force where it is first loaded. A change of a
    /// standard operator is passed on, as doubtful, from every other place that loads it too.
    fn inherited_operators(
        &self,
        overrides: &[Option<ModuleOverride>],
    ) -> Vec<Vec<OperatorDeclaration>> {
        let is_plain = |unit: usize| {
            self.units[unit].module.is_none() || overrides[unit] == Some(ModuleOverride::Merged)
        };
        let mut tops = self.tops();
        tops.sort_by_key(|&top| !is_plain(top));
        let mut found: Vec<Option<Vec<OperatorDeclaration>>> = vec![None; self.units.len()];
        let start = |&top: &usize| (top, Vec::<OperatorDeclaration>::new(), is_plain(top));
        let mut pending: Vec<_> = tops.iter().rev().map(start).collect();
        while let Some((position, mut inherited, in_user)) = pending.pop() {
            match &mut found[position] {
                None => found[position] = Some(inherited.clone()),
                Some(known) => {
                    let before = known.clone();
                    let has = |all: &[OperatorDeclaration], one: &OperatorDeclaration| {
                        all.iter().any(|it| it.doubted() == one.doubted())
                    };
                    for it in known.iter_mut().filter(|it| it.is_redefinition()) {
                        it.is_doubtful |= !has(&inherited, it);
                    }
                    inherited.retain(|it| it.is_redefinition() && !has(known, it));
                    known.extend(inherited.iter().map(|it| it.doubted()));
                    if *known == before {
                        continue;
                    }
                    inherited.clone_from(known);
                }
            }
            let unit = &self.units[position];
            let loads: Vec<_> = unit.loads().filter(|load| !load.0.is_model()).collect();
            // What a goal imports into `user` is in force for the files that later goals load.
            let (mut imported, first) = (Vec::new(), pending.len());
            for (source, load) in loads {
                let target = self.position(source);
                // A goal of a predicate runs once its whole file is read.
                let in_force = if load.is_in_a_body() {
                    unit.operators.len()
                } else {
                    load.operators
                };
                let own = unit.operators[..in_force]
                    .iter()
                    .map(|&it| OperatorDeclaration {
                        global: it.global || in_user,
                        ..it
                    });
                let stays = is_plain(target);
                let passed = inherited
                    .iter()
                    .copied()
                    .chain(own)
                    .chain(imported.iter().copied())
                    .filter(|it| it.global || stays);
                // A module is loaded once, perhaps before the operator is declared.
                let passed = passed.map(|it| if stays { it } else { it.doubted() });
                pending.push((target, passed.collect(), in_user && stays));
                if in_user && load.is_in_a_body() {
                    let exported = self.exported_operators(source).into_iter();
                    let exported = exported.map(|it| OperatorDeclaration {
                        global: true,
                        ..it.doubted()
                    });
                    imported.extend(Vec::from_iter(exported.filter(|it| !imported.contains(it))));
                }
            }
            pending[first..].reverse();
        }
        found.into_iter().map(Option::unwrap_or_default).collect()
    }

    fn allow_for_compiled_lambdas(&mut self) {
        let is_loaded = self
            .units
            .iter()
            .any(|it| it.notes.loads_yall && !it.source().is_model());
        for unit in &mut self.units {
            let text = unit.source().text().unwrap_or_default();
            if !unit.source().is_model()
                && (text.contains(">>") || text.contains("}/") || text.contains("} /"))
            {
                compile_lambdas(unit, is_loaded);
            }
        }
    }

    /// A flag that restrains tables holds for all of them, whichever file sets it.
    fn apply_table_flags(&mut self) {
        let own = self.units.iter().filter(|unit| self.is_own(unit));
        let flags = own
            .flat_map(|unit| unit.mentions.names())
            .map(|it| Restraints::of_flag(&it));
        let restraints = flags.fold(Restraints::empty(), Restraints::union);
        let units = self.units.iter_mut().filter(|_| !restraints.is_empty());
        for item in units.flat_map(|unit| &mut unit.items) {
            if let ItemKind::Declare(_, Property::Tabled(table)) = &mut item.kind {
                table.restraints |= restraints;
            }
        }
    }
}

/// `is_loaded` says whether some file loads `library(yall)`. A directive that calls a lambda loads
/// it too.
fn compile_lambdas(unit: &mut FileItems, mut is_loaded: bool) {
    let (mut has_lambdas, mut trusted) = (false, None);
    for item in &mut unit.items {
        let (clause, is_run_now) = match &mut item.kind {
            ItemKind::Clause { clause, .. } => (clause, false),
            ItemKind::Goal { clause, original } => {
                let is_directive = clause.tree.term(*original).is(":-", 1);
                (clause, is_directive)
            }
            _ => continue,
        };
        if clause
            .goals()
            .flat_map(Term::subterms)
            .any(lambdas::is_lambda)
        {
            has_lambdas = true;
            match lambdas::depends_on_compilation(clause) {
                true if is_loaded => lambdas::allow_for_compilation(clause),
                true => trusted = trusted.or(Some(item.place)),
                false => {}
            }
        }
        is_loaded |= is_run_now && has_lambdas;
    }
    unit.assumptions.extend(trusted.map(|place| {
        Premise {
            place,
            kind: "copied-lambda",
            message:
                "no file loads library(yall), so lambdas are taken not to be compiled, and to see \
                  the values of their clause's variables"
                    .into(),
        }
    }));
}
