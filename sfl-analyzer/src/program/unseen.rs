//! Code that we cannot see may call whatever it is told the name of.

use rustc_hash::{FxHashMap, FxHashSet};

use super::linker::{Linker, is_built_in};
use super::terms::{functors, visit_goals};
use super::{Key, ModuleId, Origin, PredId, Program};
use crate::syntax::Atom;

/// The predicates of the source, by name.
pub(super) struct ByName(FxHashMap<Atom, Vec<PredId>>);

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
    pub(super) fn expose_to_unseen_code(&mut self) {
        let program = &self.program;
        let opaque_names: FxHashSet<_> = self
            .opaque
            .iter()
            .map(|&id| program.predicate(id).name)
            .collect();
        for instance in self
            .instances
            .iter()
            .filter(|it| it.origin == Origin::Project)
        {
            let terms = &self.terms[instance.terms.clone()];
            let clauses = terms.iter().map(|&term| program.clause_of(term));
            let mut goals = self.mentions[instance.unit].goals();
            if !goals.any(|key| opaque_names.contains(&key.0))
                && !clauses
                    .clone()
                    .any(|it| program.module(it.module).has_unseen_definitions)
                && self.mentions[instance.unit].modules.is_empty()
            {
                continue;
            }
            for clause in clauses {
                let mut visit = |goal: super::terms::Goal<'_>| {
                    let Some(key) = goal.term.functor().filter(|key| key.1 > 0) else {
                        return;
                    };
                    let named = |name| program.module_named(clause.module, name);
                    let module = goal.module.and_then(named).unwrap_or(clause.module);
                    let is_unseen = match program.resolve(module, key.0, key.1) {
                        Some(id) => self.opaque.contains(&id),
                        None => program.module(module).has_unseen_definitions && !is_built_in(key),
                    };
                    if !is_unseen {
                        return;
                    }
                    let keys = goal.term.args().flat_map(functors).collect();
                    self.mentioned.push((clause.module, keys));
                    for term in goal.term.subterms().filter(|term| term.is(":", 2)) {
                        if let Some(module) = super::terms::atom(term.arg(0)).and_then(named) {
                            self.mentioned
                                .push((module, functors(term.arg(1)).collect()));
                        }
                    }
                };
                clause
                    .goals()
                    .for_each(|body| visit_goals(body, &mut visit, |_| {}));
            }
        }
        if self.mentioned.is_empty() {
            return;
        }
        let by_name = ByName::new(program);
        for (module, keys) in self.mentioned.drain(..) {
            for key in keys {
                self.hooks.extend(by_name.meanings(program, module, key));
            }
        }
    }
}
