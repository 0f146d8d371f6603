//! Term and goal expansion. We run none of it: what an expansion may rewrite is given a meaning
//! that we cannot see, and what it may put into a body is taken to be called with anything.

use crate::link::expansion_patterns::{self, Material};
use crate::link::linker::{Instance, Linker, is_built_in};
use crate::link::unseen_code::ByName;
use crate::program::terms::{functors, goals, shape, unqualified};
use crate::program::{
    Clause, Key, ModuleId, Origin, Place, PredId, Program, SourceTerm, UnseenCause, UnseenNames,
};
use crate::syntax::Term;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum ExpansionEffect {
    /// It may lose clauses and gain others.
    Rewritten(PredId),
    /// It may gain clauses.
    Extended(PredId),
    Called(PredId),
    /// It may be defined.
    Defined(ModuleId, Key, Place),
    /// Such a goal may be replaced.
    Replaced(ModuleId, Key, Place),
    Unseen(ModuleId),
}

/// One clause of an expansion.
struct Expansion<'a> {
    program: &'a Program,
    by_name: &'a ByName,
    clause: &'a Clause,
    is_installed: bool,
    is_trusted: bool,
    /// `None` if it may apply to anything.
    patterns: Option<Vec<Term<'a>>>,
    /// Found when it is first needed.
    material: std::cell::OnceCell<Material>,
    effects: &'a mut Vec<ExpansionEffect>,
}

impl Linker {
    pub(crate) fn allow_for_packages(&mut self) {
        let instances = self
            .instances
            .iter()
            .filter(|instance| instance.is_rewritten);
        let terms = instances.flat_map(|instance| &self.terms[instance.terms.clone()]);
        let mut predicates: Vec<_> = terms.map(|term| term.predicate).collect();
        predicates.dedup();
        for id in predicates {
            self.take(ExpansionEffect::Rewritten(id));
            self.take(ExpansionEffect::Called(id));
        }
    }

    pub(crate) fn allow_for_expansions(&mut self) {
        let is_expansion = |id| {
            let predicate = self.program.predicate(id);
            matches!(predicate.arity, 2 | 4)
                && matches!(predicate.name.as_str(), "term_expansion" | "goal_expansion")
        };
        if !self.predicate_ids().any(is_expansion) {
            return;
        }
        let by_name = ByName::new(&self.program);
        let (mut effects, mut places) = (Vec::new(), Vec::new());
        for instance in self
            .instances
            .iter()
            .filter(|it| it.origin != Origin::Model)
        {
            let mut last = None;
            for at in instance
                .terms
                .clone()
                .filter(|&at| is_expansion(self.terms[at].predicate))
            {
                let term = self.terms[at];
                if last.replace(term.predicate) != Some(term.predicate) {
                    places.push((
                        term.clause(&self.program).place,
                        self.is_trusted(instance, term),
                    ));
                }
                self.apply(instance, at, &by_name, &mut effects);
            }
        }
        for (place, is_trusted) in places {
            let message = if is_trusted {
                "this library's expansion is not run; the goals that it rewrites are taken to keep \
                 their meaning"
            } else {
                "this expansion is not run; it is taken to define and call only what it, or a term \
                 that it rewrites, names"
            };
            self.assume(place, "term-expansion", message.into());
        }
        effects.sort_unstable();
        effects.dedup();
        let mut changed = Vec::new();
        for effect in effects {
            self.take(effect);
            if let ExpansionEffect::Defined(module, ..) | ExpansionEffect::Unseen(module) = effect {
                changed.push(module);
            }
        }
        changed.dedup();
        self.supply_expanded_exports(changed);
    }

    /// What an installed library does to all other code only serves speed or its own directives.
    fn is_trusted(&self, instance: &Instance, term: SourceTerm) -> bool {
        instance.is_installed && self.program.predicate(term.predicate).module != instance.module
    }

    fn apply(
        &self,
        home: &Instance,
        at: usize,
        by_name: &ByName,
        effects: &mut Vec<ExpansionEffect>,
    ) {
        let program = &self.program;
        let predicate = program.predicate(self.terms[at].predicate);
        let is_trusted = self.is_trusted(home, self.terms[at]);
        let is_for_goals = predicate.name == "goal_expansion";
        let clause = self.terms[at].clause(program);
        let mut patterns = expansion_patterns::accepted(program, clause, 0);
        if is_trusted {
            match &mut patterns {
                Some(patterns) if !is_for_goals => {
                    patterns.retain(|&it| expansion_patterns::is_specific(it))
                }
                _ => return,
            }
        }
        let is_global = matches!(
            program.module(predicate.module).name.as_str(),
            "user" | "system"
        );
        let programs = program.programs_of(home.module);
        let is_affected = |other: &&Instance| match other.origin {
            Origin::Model => false,
            _ if other.module == predicate.module || std::ptr::eq(*other, home) => true,
            _ if is_trusted => is_global && other.loads.contains(&home.unit),
            _ => {
                is_global
                    && !other.is_installed
                    && program
                        .programs_of(other.module)
                        .iter()
                        .any(|it| programs.contains(it))
            }
        };
        let mut expansion = Expansion {
            program,
            by_name,
            clause,
            is_installed: home.is_installed,
            is_trusted,
            patterns,
            material: Default::default(),
            effects,
        };
        for instance in self.instances.iter().filter(is_affected) {
            let first = if std::ptr::eq(instance, home) {
                at + 1
            } else {
                instance.terms.start
            };
            let terms = &self.terms[first..instance.terms.end];
            if is_for_goals {
                expansion.of_goals(terms);
            } else {
                expansion.of_terms(terms);
                if !is_trusted && expansion.applies_to_ends() {
                    expansion.produce(instance.module, Vec::new(), instance.place);
                }
            }
        }
    }

    fn take(&mut self, effect: ExpansionEffect) {
        match effect {
            ExpansionEffect::Rewritten(id) => {
                let predicate = self.predicate(id);
                predicate.open = true;
                predicate
                    .clauses
                    .iter_mut()
                    .for_each(|clause| clause.optional = true);
            }
            ExpansionEffect::Extended(id) => self.predicate(id).open = true,
            ExpansionEffect::Called(id) => self.hooks.push(id),
            ExpansionEffect::Unseen(module) => {
                let place = self.instances[0].place;
                self.add_unseen(module, place, UnseenCause::Expansion, UnseenNames::Any);
            }
            ExpansionEffect::Defined(module, key, place)
            | ExpansionEffect::Replaced(module, key, place) => {
                let found = self.program.resolve(module, key.0, key.1);
                if let Some(id) = found.filter(|&id| self.program.predicate(id).module == module) {
                    self.predicate(id).open = true;
                    if matches!(effect, ExpansionEffect::Replaced(..)) {
                        self.opaque.insert(id);
                    }
                    return;
                }
                let id = self.add_opaque(module, key, place);
                match found {
                    Some(found) => self.forward(id, found),
                    None => self.predicate(id).redefines_builtin = is_built_in(key),
                }
            }
        }
    }
}

impl Expansion<'_> {
    fn applies_to(&self, term: Term<'_>) -> bool {
        let patterns = self.patterns.as_deref();
        patterns.is_none_or(|all| {
            all.iter()
                .any(|&pattern| expansion_patterns::may_unify(pattern, term))
        })
    }

    fn applies_to_ends(&self) -> bool {
        let is_end =
            |term: &Term<'_>| matches!(shape(*term), Some(("begin_of_file" | "end_of_file", 0)));
        self.patterns
            .as_deref()
            .is_none_or(|all| all.iter().any(is_end))
    }

    fn of_terms(&mut self, terms: &[SourceTerm]) {
        // What is made is the same for all the terms of a module, but for the names in them.
        let mut matched: Vec<(ModuleId, Place, Vec<Key>)> = Vec::new();
        for &term in terms {
            let clause = term.clause(self.program);
            let original = clause.tree.term(term.original);
            if !self.applies_to(original) {
                continue;
            }
            if original.is(":-", 1) || original.is("?-", 1) {
                let unknown = goals(original.arg(0))
                    .into_iter()
                    .filter_map(|it| it.term.functor());
                let unknown = unknown.filter(|&key| {
                    self.program.resolve(clause.module, key.0, key.1).is_none() && !is_built_in(key)
                });
                (self.effects).extend(
                    unknown.map(|key| ExpansionEffect::Defined(clause.module, key, clause.place)),
                );
            } else {
                self.effects
                    .push(ExpansionEffect::Rewritten(term.predicate));
            }
            match matched.last_mut() {
                Some((module, _, names)) if *module == clause.module => {
                    names.extend(functors(original))
                }
                _ => matched.push((clause.module, clause.place, functors(original).collect())),
            }
        }
        for (module, place, names) in matched {
            self.produce(module, names, place);
        }
    }

    /// Allows for the clauses that it makes in `module`, of terms that hold `names`.
    fn produce(&mut self, module: ModuleId, names: Vec<Key>, place: Place) {
        let program = self.program;
        let head = self.clause.tree.term(self.clause.head);
        let named = self.call_named(module, names);
        let results = expansion_patterns::accepted(program, self.clause, head.arity() / 2);
        let heads = results.and_then(|all| {
            all.into_iter()
                .map(expansion_patterns::heads)
                .collect::<Option<Vec<_>>>()
        });
        match heads.map(|heads| heads.concat()) {
            Some(heads) => {
                for (name, key) in heads.into_iter().filter(|head| head.1.0 != "end_of_file") {
                    let target = name.and_then(|name| program.module_named(module, name));
                    self.effects.push(ExpansionEffect::Defined(
                        target.unwrap_or(module),
                        key,
                        place,
                    ));
                }
            }
            None if self.is_trusted => self.effects.push(ExpansionEffect::Unseen(module)),
            None => {
                let own = named
                    .into_iter()
                    .filter(|&id| program.predicate(id).module == module);
                self.effects.extend(own.map(ExpansionEffect::Extended));
                self.effects.push(ExpansionEffect::Unseen(module));
            }
        }
    }

    /// Allows for calls of whatever it and `names` mention, and returns those predicates.
    fn call_named(&mut self, module: ModuleId, mut names: Vec<Key>) -> Vec<PredId> {
        let (program, by_name) = (self.program, self.by_name);
        let material = self
            .material
            .get_or_init(|| Material::of(program, self.clause, self.is_installed));
        // A library makes up no names for the program's predicates.
        let makes_names = material.makes_names && !self.is_trusted;
        names.extend(&material.functors);
        names.sort_unstable();
        names.dedup();
        let meanings = |module, keys: &[Key]| -> Vec<_> {
            keys.iter()
                .flat_map(|&key| by_name.meanings(program, module, key))
                .collect()
        };
        let named = meanings(module, &names);
        let at_home = meanings(self.clause.module, &material.functors);
        let any = program
            .module(module)
            .predicates
            .iter()
            .filter(|_| makes_names);
        let called = named.iter().chain(&at_home).chain(any);
        self.effects
            .extend(called.copied().map(ExpansionEffect::Called));
        named
    }

    fn of_goals(&mut self, terms: &[SourceTerm]) {
        let key = |pattern: &Term<'_>| {
            let (name, arity) = unqualified(*pattern).1.functor()?;
            let is_control = matches!(
                name.as_str(),
                "," | ";" | "|" | "->" | "*->" | "\\+" | ":" | "!" | "call"
            );
            (!is_control).then_some((name, arity))
        };
        let keys: Option<Vec<_>> =
            (self.patterns.as_ref()).and_then(|all| all.iter().map(key).collect());
        let mut modules = Vec::new();
        for &term in terms {
            let clause = term.clause(self.program);
            // A goal may also stand in the argument of a meta-predicate, or as a closure.
            let mut inner = clause.goals().flat_map(functors);
            let before = self.effects.len();
            match &keys {
                Some(keys) => {
                    for (name, least) in inner {
                        let matching = keys.iter().filter(|key| key.0 == name && key.1 >= least);
                        let replaced =
                            |&key| ExpansionEffect::Replaced(clause.module, key, self.clause.place);
                        self.effects.extend(matching.map(replaced));
                    }
                }
                None if inner.next().is_none() => {}
                None => {
                    self.effects
                        .push(ExpansionEffect::Rewritten(term.predicate));
                    self.effects.push(ExpansionEffect::Unseen(clause.module));
                    for key in clause.goals().flat_map(functors) {
                        let meanings = self.by_name.meanings(self.program, clause.module, key);
                        self.effects.extend(meanings.map(ExpansionEffect::Called));
                    }
                }
            }
            if self.effects.len() > before && !modules.contains(&clause.module) {
                modules.push(clause.module);
            }
        }
        for module in modules {
            self.call_named(module, Vec::new());
        }
    }
}
