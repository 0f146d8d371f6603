//! What one clause of an expansion may do to the terms that it is given.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::sync::Arc;

use super::ExpansionRule;
use super::material::Material;
use super::outcomes::{ExpansionOutcome, MadeClause, may_unify, subject};
use super::reach::{ExpansionReach, Stretch};
use crate::link::linker::{Linker, is_built_in};
use crate::link::unseen_code::ByName;
use crate::program::builder::Builder;
use crate::program::form::{GrammarPart, written_calls};
use crate::program::terms::{functors, goals, unqualified};
use crate::program::{Clause, Key, ModuleId, Place, PredId, Program, UnseenNames};
use crate::syntax::{Atom, Span, Term, Tree};

/// A shorter atom of an expansion is a separator, and no stem of the names that it makes.
const MIN_STEM: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ExpansionEffect {
    /// A run may lack its clause at this position among those of the source.
    Dropped(PredId, u32),
    /// It may gain clauses.
    Extended(PredId),
    Called(PredId),
    /// It may be defined.
    Defined(ModuleId, Key, Place),
    /// Such a goal may be replaced.
    Replaced(ModuleId, Key, Place),
}

impl ExpansionEffect {
    /// The module that may have a new predicate.
    pub fn module(&self) -> Option<ModuleId> {
        match *self {
            Self::Defined(module, ..) => Some(module),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Expanded {
    pub effects: Vec<ExpansionEffect>,
    pub unseen: Vec<(ModuleId, UnseenNames)>,
    /// The terms that may be replaced.
    pub rewritten: Vec<Place>,
    /// The head of the clause matches some term.
    pub is_entered: bool,
}

/// The parts of one module's new clauses that are not known.
#[derive(Default)]
struct UnknownParts {
    /// What the rewritten terms hold.
    names: BTreeSet<Key>,
    /// What their heads hold, if heads are among the unknown parts.
    head_names: Option<BTreeSet<Key>>,
    /// Goals are surely among those parts.
    has_goals: bool,
}

pub(super) struct Expander<'a> {
    linker: &'a Linker,
    program: &'a Program,
    by_name: &'a ByName,
    pub rule: ExpansionRule,
    pub clause: &'a Clause,
    pub outcomes: Vec<ExpansionOutcome>,
    unknown: BTreeMap<ModuleId, UnknownParts>,
    result: Expanded,
}

impl<'a> Expander<'a> {
    pub fn new(linker: &'a Linker, by_name: &'a ByName, rule: ExpansionRule) -> Self {
        let program = &linker.program;
        let clause = rule.term.clause(program);
        let mut outcomes = Vec::new();
        if !linker.is_trusted(rule) {
            outcomes = ExpansionOutcome::all_of(program, clause);
        } else if clause.key().0 == "term_expansion" {
            outcomes = ExpansionOutcome::all_of(program, clause);
            outcomes.retain(|it| subject(it.pattern()).is_some_and(|key| !is_end(key)));
        }
        Self {
            linker,
            program,
            by_name,
            rule,
            clause,
            outcomes,
            unknown: BTreeMap::new(),
            result: Expanded::default(),
        }
    }

    pub fn apply(&mut self, reach: &ExpansionReach<'_>) {
        let stretches = reach.of_rule(self.rule);
        self.result.is_entered = self.head_matches(reach, &stretches);
        let is_for_goals = self.clause.key().0 == "goal_expansion";
        let loaded_with = OnceCell::new();
        for outcome in std::mem::take(&mut self.outcomes) {
            if outcome.is_identity() && !outcome.may_bind && outcome.pattern().is_var() {
                continue;
            }
            let takes_anything = subject(outcome.pattern()).is_none_or(is_end);
            let matching = OnceCell::new();
            for stretch in &stretches {
                let instance = &self.linker.instances[stretch.0];
                let is_out_of_reach = takes_anything
                    && instance.module != self.linker.instances[self.rule.home].module
                    && !loaded_with
                        .get_or_init(|| reach.loaded_with(self.rule))
                        .contains(&instance.unit);
                let Some(terms) = reach
                    .while_on(&outcome, stretch)
                    .filter(|_| !is_out_of_reach)
                else {
                    continue;
                };
                if is_for_goals {
                    self.of_goals(&outcome, terms);
                } else {
                    let all: &Vec<_> = matching.get_or_init(|| reach.matching(outcome.pattern()));
                    let [start, end] =
                        [terms.start, terms.end].map(|bound| all.partition_point(|&at| at < bound));
                    self.of_terms(&outcome, &all[start..end.max(start)]);
                    self.of_ends(&outcome, instance.module, instance.place);
                }
            }
        }
    }

    fn head_matches(&self, reach: &ExpansionReach<'_>, stretches: &[Stretch]) -> bool {
        let pattern = self.clause.tree.term(self.clause.head).arg(0);
        // Declarations are not among the terms, and libraries are expanded too.
        let Some(key) =
            subject(pattern).filter(|&key| !is_end(key) && !is_built_in(self.program, key))
        else {
            return true;
        };
        let terms = stretches
            .iter()
            .flat_map(|it| &self.linker.terms[it.1.clone()]);
        if self.clause.key().0 == "term_expansion" {
            let is_read = |at: &usize| stretches.iter().any(|it| it.1.contains(at));
            return reach.matching(pattern).iter().any(is_read);
        }
        self.program.scopes.autoloaded.contains_key(&key)
            || terms
                .map(|term| term.clause(self.program))
                .filter(|it| it.tree.holds(key.0))
                .any(|clause| {
                    let calls = written_calls(self.program, clause);
                    calls.iter().any(|call| call.keys().any(|own| own == key))
                })
    }

    fn of_terms(&mut self, outcome: &ExpansionOutcome, positions: &[usize]) {
        for &at in positions {
            let term = self.linker.terms[at];
            let clause = term.clause(self.program);
            let original = clause.tree.term(term.original);
            let Some(is_changed) = self.rewrite(outcome, original, clause.module, clause.place)
            else {
                continue;
            };
            if outcome.keeps && !is_changed {
                continue;
            }
            self.result.rewritten.push(clause.place);
            if original.is(":-", 1) || original.is("?-", 1) {
                let unknown = goals(original.arg(0))
                    .into_iter()
                    .filter_map(|it| it.term.functor());
                let unknown = unknown.filter(|&key| !self.linker.is_known(clause.module, key));
                let defined =
                    unknown.map(|key| ExpansionEffect::Defined(clause.module, key, clause.place));
                self.result.effects.extend(defined);
                continue;
            }
            self.result
                .effects
                .push(ExpansionEffect::Dropped(term.predicate, term.clause));
            // The clause stays, with some of its variables bound.
            if outcome.keeps {
                self.result
                    .effects
                    .push(ExpansionEffect::Extended(term.predicate));
                let called = clause.goals().flat_map(functors);
                self.call_named(clause.module, called);
            }
        }
    }

    fn of_ends(&mut self, outcome: &ExpansionOutcome, module: ModuleId, place: Place) {
        for name in ["begin_of_file", "end_of_file"] {
            let mut tree = Tree::default();
            let end = Builder::new(&mut tree, Span::default()).term(name, &[]);
            self.rewrite(outcome, tree.term(end), module, place);
        }
    }

    /// Allows for the clauses that are made of `term`. If it matches, says whether one of its
    /// variables may be bound.
    fn rewrite(
        &mut self,
        outcome: &ExpansionOutcome,
        term: Term<'_>,
        module: ModuleId,
        place: Place,
    ) -> Option<bool> {
        may_unify(outcome.pattern(), term).then_some(())?;
        let (shape, binds) = outcome.shape.applied_to(term)?;
        let is_exact = outcome.is_exact && !shape.is_cut_short;
        for member in (0..shape.terms.len()).map(|at| shape.term(at)) {
            let made = MadeClause::parse(member);
            if made
                .as_ref()
                .is_some_and(|made| is_end(made.key) || made.key.0 == "[]")
            {
                continue;
            }
            if let Some(MadeClause {
                module: name,
                key,
                body,
            }) = made
            {
                let target = name.and_then(|name| self.program.module_named(module, name));
                let defined = ExpansionEffect::Defined(target.unwrap_or(module), key, place);
                self.result.effects.push(defined);
                let Some(body) = body else { continue };
                if is_exact || body.is_ground() {
                    // The body runs in the file's module, or in the one before the whole clause.
                    for module in target.into_iter().chain([module]) {
                        self.call_named(module, functors(member));
                    }
                    continue;
                }
            }
            let unknown = self.unknown.entry(module).or_default();
            if MadeClause::parse(member).is_some() {
                unknown.has_goals = true;
            } else {
                let is_rule = term.arity() == 2 && term.functor().is_some_and(is_neck);
                let head = if is_rule { term.arg(0) } else { term };
                unknown
                    .head_names
                    .get_or_insert_default()
                    .extend(functors(head));
            }
            unknown.names.extend(functors(term));
        }
        Some(binds || outcome.may_bind && !term.is_ground())
    }

    fn of_goals(&mut self, outcome: &ExpansionOutcome, terms: Range<usize>) {
        if outcome.is_identity() && !outcome.may_bind {
            return;
        }
        let pattern = unqualified(outcome.pattern()).1;
        let key = pattern.functor().filter(|key| {
            key.0 != "!"
                && key.0 != "call"
                && !matches!(GrammarPart::named(&key.0, key.1), GrammarPart::Construct(_))
        });
        for &term in &self.linker.terms[terms] {
            let clause = term.clause(self.program);
            let mut inner = clause.goals().flat_map(functors);
            let Some(key) = key else {
                if inner.next().is_some() {
                    let effects = [
                        ExpansionEffect::Dropped(term.predicate, term.clause),
                        ExpansionEffect::Extended(term.predicate),
                    ];
                    self.result.effects.extend(effects);
                    let names = &mut self.unknown.entry(clause.module).or_default().names;
                    names.extend(clause.goals().flat_map(functors));
                }
                continue;
            };
            if !clause.tree.holds(key.0) || !inner.any(|own| own.0 == key.0) {
                continue;
            }
            let is_control = !crate::program::terms::goal_positions(&key.0, key.1).is_empty();
            let calls = written_calls(self.program, clause);
            let calls = calls
                .iter()
                .filter(|call| call.keys().any(|own| own == key));
            let mut found: Vec<_> = calls.map(|call| (call.setting.module, call.term)).collect();
            let parts = clause
                .goals()
                .flat_map(Term::subterms)
                .filter(|_| is_control);
            found.extend(
                parts
                    .filter(|it| it.functor() == Some(key))
                    .map(|it| (clause.module, it)),
            );
            for (module, goal) in found {
                if goal.arity() == key.1 && !may_unify(pattern, goal) {
                    continue;
                }
                self.result
                    .effects
                    .push(ExpansionEffect::Replaced(module, key, self.clause.place));
                if outcome.is_exact {
                    let made = (1..outcome.shape.terms.len()).map(|at| outcome.shape.term(at));
                    self.call_named(module, made.flat_map(functors));
                } else {
                    self.unknown
                        .entry(module)
                        .or_default()
                        .names
                        .extend(functors(goal));
                }
            }
        }
    }

    fn call_named(&mut self, module: ModuleId, names: impl Iterator<Item = Key>) {
        let named = names.flat_map(|key| self.by_name.meanings(self.program, module, key));
        self.result
            .effects
            .extend(named.map(ExpansionEffect::Called));
    }

    /// Allows for the parts that are not known: they are made of what the expansion and the
    /// rewritten terms name.
    pub fn finish(mut self) -> Expanded {
        let is_installed = self.linker.instances[self.rule.home].is_installed;
        let is_trusted = self.linker.is_trusted(self.rule);
        let material = OnceCell::new();
        for (module, unknown) in std::mem::take(&mut self.unknown) {
            let material =
                material.get_or_init(|| Material::of(self.program, self.clause, is_installed));
            let is_for_goals = self.clause.key().0 == "goal_expansion";
            let (program, by_name) = (self.program, self.by_name);
            let named = |given: &BTreeSet<Key>| {
                let names = given.iter().chain(&material.functors);
                let mut named: Vec<_> = names
                    .flat_map(|&key| by_name.meanings(program, module, key))
                    .collect();
                // A library makes up no names for the program's predicates.
                if material.makes_names && !is_trusted {
                    let built = UnseenNames::BuiltFrom(stems(
                        unknown.head_names.as_ref().unwrap_or(given),
                        material,
                    ));
                    let own = program.module(module).predicates.iter();
                    named.extend(own.filter(|&&id| built.contains(program.predicate(id).key())));
                }
                named
            };
            // With no neck to make a rule of, it makes facts, which call nothing.
            let mut names = unknown.names.iter().chain(&material.functors);
            if is_for_goals
                || unknown.has_goals
                || material.borrows_rules
                || names.any(|&key| is_neck(key))
            {
                self.result.effects.extend(
                    named(&unknown.names)
                        .into_iter()
                        .map(ExpansionEffect::Called),
                );
                self.call_named(self.clause.module, material.functors.iter().copied());
            }
            let Some(heads) = &unknown.head_names else {
                continue;
            };
            let own = named(heads)
                .into_iter()
                .filter(|&id| !is_trusted && program.predicate(id).module == module);
            self.result
                .effects
                .extend(own.map(ExpansionEffect::Extended));
            let names = unknown
                .names
                .iter()
                .chain(&material.functors)
                .map(|key| key.0);
            self.result
                .unseen
                .push((module, UnseenNames::Names(Arc::new(names.collect()))));
            if material.makes_names {
                self.result
                    .unseen
                    .push((module, UnseenNames::BuiltFrom(stems(heads, material))));
            }
        }
        self.result.effects.sort_unstable();
        self.result.effects.dedup();
        self.result
    }
}

/// The atoms that a new name may be built around.
fn stems(given: &BTreeSet<Key>, material: &Material) -> Vec<Atom> {
    let own = material
        .functors
        .iter()
        .filter(|key| key.1 == 0 && key.0.len() >= MIN_STEM);
    let mut stems: Vec<_> = given.iter().chain(own).map(|key| key.0).collect();
    stems.retain(|stem| stem.contains(char::is_alphanumeric));
    stems.dedup();
    stems
}

fn is_neck((name, _): Key) -> bool {
    matches!(name.as_str(), ":-" | "?-" | "-->" | "=>" | "?=>" | "==>")
}

fn is_end((name, arity): Key) -> bool {
    arity == 0 && (name == "begin_of_file" || name == "end_of_file")
}
