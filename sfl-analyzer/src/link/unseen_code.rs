//! Code that we cannot see may call whatever it is told the name of.

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::link::linker::{Instance, Linker, is_built_in};
use crate::program::form::written_calls;
use crate::program::terms::{atom, functors};
use crate::program::{Clause, Key, ModuleId, Origin, Place, PredId, Program};
use crate::syntax::Atom;

/// The predicates of the source, by name.
pub(crate) struct ByName(FxHashMap<Atom, Vec<PredId>>);

impl ByName {
    pub fn new(program: &Program) -> Self {
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        let modules = program
            .modules
            .iter()
            .filter(|module| module.origin != Origin::Model);
        for &id in modules.flat_map(|module| &module.predicates) {
            by_name
                .entry(program.predicate(id).name)
                .or_default()
                .push(id);
        }
        Self(by_name)
    }

    /// What a term in `module` is when it is called, with any arguments added.
    pub fn meanings(
        &self,
        program: &Program,
        module: ModuleId,
        (name, least): Key,
    ) -> impl Iterator<Item = PredId> {
        self.0
            .get(&name)
            .into_iter()
            .flatten()
            .copied()
            .filter(move |&id| {
                let arity = program.predicate(id).arity;
                arity >= least && program.resolve(module, name, arity) == Some(id)
            })
    }
}

impl Linker {
    /// Makes a hook of each predicate that is named to code that we cannot see.
    pub(crate) fn expose_to_unseen_code(&mut self) {
        let opaque = self
            .opaque
            .iter()
            .map(|&id| self.program.predicate(id).key());
        let opaque: FxHashSet<_> = opaque.collect();
        let own: Vec<_> = self
            .instances
            .iter()
            .filter(|it| it.origin == Origin::Project)
            .collect();
        let passed = |instance: &&Instance| self.passed_to_unseen_code(instance, &opaque);
        let passed: Vec<_> = if own.len() > 1 {
            own.par_iter().map(passed).collect()
        } else {
            own.iter().map(passed).collect()
        };
        self.mentioned.extend(passed.into_iter().flatten());
        if self.mentioned.is_empty() {
            return;
        }
        let by_name = ByName::new(&self.program);
        for (module, place, keys) in std::mem::take(&mut self.mentioned) {
            let named = keys
                .into_iter()
                .flat_map(|key| by_name.meanings(&self.program, module, key));
            let named: Vec<_> = named.collect();
            self.hooks.extend(&named);
            let message = "code that was not read is given these predicates' names, and may call \
                           them with anything; it helps to give its source with `--library`";
            self.record_loss("unseen-caller", place, message, named);
        }
    }

    fn passed_to_unseen_code(
        &self,
        instance: &Instance,
        opaque: &FxHashSet<Key>,
    ) -> Vec<(ModuleId, Place, Vec<Key>)> {
        let program = &self.program;
        let mentions = &self.mentions[instance.unit];
        let is_suspect = |&key: &Key| {
            key.1 > 0
                && (opaque.contains(&key)
                    || program.resolve(instance.module, key.0, key.1).map_or_else(
                        || !is_built_in(program, key),
                        |id| self.opaque.contains(&id) || mentions.qualifies(key),
                    ))
        };
        let suspects: FxHashSet<_> = mentions.goals().filter(is_suspect).collect();
        let mut passed = Vec::new();
        let terms = self.terms[instance.terms.clone()]
            .iter()
            .take_while(|_| !suspects.is_empty());
        let clauses = terms.map(|&term| term.clause(program));
        let names_one = |clause: &&Clause| {
            clause
                .goals()
                .flat_map(functors)
                .any(|key| suspects.contains(&key))
        };
        for clause in clauses.filter(names_one) {
            for goal in written_calls(program, clause) {
                let key = goal.term.functor().filter(|key| suspects.contains(key));
                let Some(key) = key.filter(|_| goal.added.contains(&0)) else {
                    continue;
                };
                let named = |name| program.module_named(clause.module, name);
                let module = goal.setting.module;
                let is_unseen = match program.resolve(module, key.0, key.1) {
                    Some(id) => self.opaque.contains(&id),
                    None => {
                        program.may_define_unseen(module, key).is_some()
                            && !self.is_known(module, key)
                    }
                };
                if !is_unseen {
                    continue;
                }
                let place = clause.place_of(goal.term.id());
                passed.push((module, place, goal.term.args().flat_map(functors).collect()));
                for term in goal.term.subterms().filter(|term| term.is(":", 2)) {
                    if let Some(module) = atom(term.arg(0)).and_then(named) {
                        passed.push((module, place, functors(term.arg(1)).collect()));
                    }
                }
            }
        }
        passed
    }
}
