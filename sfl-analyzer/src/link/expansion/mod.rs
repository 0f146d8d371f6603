//! Term and goal expansion, none of which is run.
//!
//! The clauses of the expansions go in, and what they may do to the program comes out: a clause
//! becomes optional, a predicate becomes open or is called with anything, a name may be defined.
//! Each clause is first solved for the forms that it takes and gives back (`outcomes`). `reach`
//! then finds the terms that it can be given, and `effects` matches the two. The effects are
//! applied last, so that the order of the expansions does not matter.

mod effects;
mod material;
mod outcomes;
mod reach;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use self::effects::{Expander, ExpansionEffect};
use self::reach::ExpansionReach;
use crate::link::linker::{Linker, is_built_in};
use crate::link::unseen_code::ByName;
use crate::program::builder::Builder;
use crate::program::terms::is_expansion;
use crate::program::{ModuleId, Origin, Place, PredId, SourceTerm, UnseenCause};

/// One clause of `term_expansion` or `goal_expansion`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ExpansionRule {
    pub term: SourceTerm,
    /// The module that has the clause.
    pub module: ModuleId,
    /// The instance of its file, and the first of that file's terms that it applies to.
    pub home: usize,
    pub first: usize,
}

impl Linker {
    /// Allows for the translations that may rewrite any clause of a file.
    pub(crate) fn allow_for_packages(&mut self) {
        for index in 0..self.instances.len() {
            let instance = &self.instances[index];
            if !instance.is_rewritten {
                continue;
            }
            let (place, terms) = (instance.place, self.terms[instance.terms.clone()].to_vec());
            let places: Vec<_> = terms
                .iter()
                .map(|it| it.clause(&self.program).place)
                .collect();
            self.withdraw_syntax_errors(places);
            let effects = terms.into_iter().flat_map(|term| {
                use ExpansionEffect::{Called, Dropped, Extended};
                [
                    Dropped(term.predicate, term.clause),
                    Extended(term.predicate),
                    Called(term.predicate),
                ]
            });
            self.take_effects(place, effects.collect());
        }
    }

    /// `are_entries_given` says that no code outside the project loads files into it.
    pub(crate) fn allow_for_expansions(&mut self, are_entries_given: bool) {
        let rules = self.expansion_rules();
        if rules.is_empty() {
            return;
        }
        let by_name = ByName::new(&self.program);
        let mut expanders: Vec<_> = rules
            .par_iter()
            .map(|&it| Expander::new(self, &by_name, it))
            .collect();
        let reach = ExpansionReach::new(self, &expanders);
        expanders.par_iter_mut().for_each(|it| it.apply(&reach));
        let results: Vec<_> = expanders.into_par_iter().map(Expander::finish).collect();

        let may_idle = are_entries_given && !self.expands_in_a_run();
        let (mut last, mut changed, mut rewritten) = (None, Vec::new(), Vec::new());
        for (rule, result) in rules.into_iter().zip(results) {
            let place = rule.term.clause(&self.program).place;
            if last.replace((rule.home, rule.term.predicate))
                != Some((rule.home, rule.term.predicate))
            {
                self.assume(place, "term-expansion", self.trust_in(rule).into());
            }
            if may_idle && !result.is_entered && self.origin(place) == Origin::Project {
                self.never_enter(rule.term);
            }
            for (module, names) in result.unseen {
                self.add_unseen(module, place, UnseenCause::Expansion, names);
                changed.push(module);
            }
            changed.extend(result.effects.iter().filter_map(ExpansionEffect::module));
            rewritten.extend(result.rewritten);
            self.take_effects(place, result.effects);
        }
        self.withdraw_syntax_errors(rewritten);
        changed.sort_unstable();
        changed.dedup();
        self.supply_expanded_exports(changed);
    }

    fn expansion_rules(&mut self) -> Vec<ExpansionRule> {
        let mut rules = std::mem::take(&mut self.asserted_expansions);
        for (home, instance) in self.instances.iter().enumerate() {
            for at in instance
                .terms
                .clone()
                .filter(|_| instance.origin != Origin::Model)
            {
                let term = self.terms[at];
                let predicate = self.program.predicate(term.predicate);
                if is_expansion(predicate.key()) {
                    let (module, first) = (predicate.module, at + 1);
                    rules.push(ExpansionRule {
                        term,
                        module,
                        home,
                        first,
                    });
                }
            }
        }
        rules
    }

    /// What an installed library does to all other code only serves speed or its own directives.
    fn is_trusted(&self, rule: ExpansionRule) -> bool {
        let home = &self.instances[rule.home];
        home.is_installed && rule.module != home.module
    }

    fn trust_in(&self, rule: ExpansionRule) -> &'static str {
        if self.is_trusted(rule) {
            "this library's expansion is not run; the goals that it rewrites are taken to keep \
             their meaning"
        } else {
            "this expansion is not run; it is taken to define and call only what it, or a term \
             that it rewrites, names"
        }
    }

    /// Whether the project hands terms of its own making to the expansions.
    fn expands_in_a_run(&self) -> bool {
        let mut own = self
            .instances
            .iter()
            .filter(|it| it.origin == Origin::Project);
        own.any(|instance| {
            self.mentions[instance.unit].names().any(|name| {
                matches!(
                    name.as_str(),
                    "expand_term" | "expand_goal" | "term_expansion" | "goal_expansion"
                )
            })
        })
    }

    /// Keeps the body of a clause whose head matches no term from being analysed as if one did.
    fn never_enter(&mut self, term: SourceTerm) {
        let index = term.index(&self.program);
        let clause = &mut self.predicate(term.predicate).clauses[index];
        if let Some(body) = clause.body {
            let span = clause.tree.term(clause.head).span();
            let mut builder = Builder::new(clause.tree.rewrite(), span);
            let fail = builder.term("fail", &[]);
            clause.body = Some(builder.and(&[fail, body]));
        }
    }

    /// A term that is no clause is no error if it may be rewritten into one.
    fn withdraw_syntax_errors(&mut self, mut terms: Vec<Place>) {
        terms.sort_unstable();
        self.program.diagnostics.retain(|error| {
            let Place { file, span } = error.place;
            let after = terms.partition_point(|it| (it.file, it.span.start) <= (file, span.start));
            let around = terms[..after].last();
            error.code != "syntax"
                || !around.is_some_and(|it| it.file == file && span.end <= it.span.end)
        });
    }

    fn take_effects(&mut self, place: Place, effects: Vec<ExpansionEffect>) {
        let touched: FxHashSet<_> = effects.into_iter().filter_map(|it| self.take(it)).collect();
        let message = "what this expansion makes is not known, so the predicates that it may add \
                       to or call lose their facts; it helps to write the heads of its result out";
        self.record_loss("term-expansion", place, message, touched);
    }

    /// Returns the predicate that loses facts by it.
    fn take(&mut self, effect: ExpansionEffect) -> Option<PredId> {
        match effect {
            ExpansionEffect::Dropped(id, clause) => {
                let key = self.predicate(id).key();
                // With none of its clauses left, the name would mean the library's predicate.
                let is_library = is_built_in(&self.program, key)
                    || self.program.scopes.autoloaded.contains_key(&key);
                let predicate = self.predicate(id);
                let first = predicate.clauses.partition_point(|it| it.synthetic);
                predicate.clauses[first + clause as usize].optional = true;
                predicate.open |= is_library;
                is_library.then_some(id)
            }
            ExpansionEffect::Extended(id) => {
                self.predicate(id).open = true;
                Some(id)
            }
            ExpansionEffect::Called(id) => {
                self.hooks.push(id);
                Some(id)
            }
            ExpansionEffect::Defined(module, key, place)
            | ExpansionEffect::Replaced(module, key, place) => {
                let found = self.program.resolve(module, key.0, key.1);
                if let Some(id) = found.filter(|&id| self.program.predicate(id).module == module) {
                    self.predicate(id).open = true;
                    if matches!(effect, ExpansionEffect::Replaced(..)) {
                        self.opaque.insert(id);
                    }
                    return Some(id);
                }
                let id = self.add_opaque(module, key, place);
                match found {
                    Some(found) => self.forward(id, found),
                    None => self.predicate(id).redefines_builtin = is_built_in(&self.program, key),
                }
                None
            }
        }
    }
}
