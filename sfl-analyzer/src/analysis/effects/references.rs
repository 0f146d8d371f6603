//! All that the terms of a predicate refer to, whether as goals or as data.

use std::sync::OnceLock;

use index_vec::IndexVec;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::analysis::environment::NAMES;
use crate::builtins::{self, ArgEffect, Traits};
use crate::program::terms::{atom, is_void};
use crate::program::{Clause, MetaArg, ModuleId, PredId, Procedure, Program, Target};
use crate::syntax::{Atom, Term};

#[derive(Debug, Default)]
pub(super) struct References {
    /// What its names mean where they stand, with any number of arguments.
    pub predicates: Vec<PredId>,
    /// Those of its names that a predicate of any module has.
    pub names: Vec<Atom>,
    /// The modules that it writes as qualifiers, or in which its clauses run.
    pub modules: Vec<ModuleId>,
    /// The global variables and the attributes that it names.
    pub keys: Vec<Atom>,
    /// It qualifies a term with a module that is neither written nor a caller's.
    pub computes_module: bool,
}

/// The [`References`] of each predicate, found when they are first needed.
#[derive(Debug)]
pub(super) struct ReferenceIndex {
    /// For each name, a predicate of each arity, and a library's export of each.
    namesakes: FxHashMap<Atom, SmallVec<[PredId; 2]>>,
    found: IndexVec<PredId, OnceLock<References>>,
}

impl ReferenceIndex {
    pub fn new(program: &Program) -> Self {
        let mut namesakes = FxHashMap::<_, SmallVec<_>>::default();
        let kind = |id| {
            (
                program.predicate(id).arity,
                program.predicate(id).export.is_some(),
            )
        };
        for (id, predicate) in program.predicates.iter_enumerated() {
            let known = namesakes.entry(predicate.name).or_default();
            if !known.iter().any(|&other| kind(other) == kind(id)) {
                known.push(id);
            }
        }
        let found = program.predicates.iter().map(|_| OnceLock::new()).collect();
        Self { namesakes, found }
    }

    pub fn of(&self, program: &Program, id: PredId) -> &References {
        self.found[id].get_or_init(|| {
            let (predicate, mut found) = (program.predicate(id), References::default());
            for clause in &predicate.clauses {
                self.add_clause(program, predicate, clause, &mut found);
            }
            found.predicates.sort_unstable();
            found.predicates.dedup();
            found.modules.sort_unstable();
            found.modules.dedup();
            found
        })
    }

    /// What `name` may mean in a module that is computed in `from`.
    pub fn in_any_module(&self, program: &Program, from: ModuleId, name: Atom) -> Vec<PredId> {
        let namesakes = self.namesakes.get(&name).into_iter().flatten();
        let arities = namesakes.map(|&id| program.predicate(id).arity);
        Vec::from_iter(arities.flat_map(|arity| program.definitions(from, name, arity)))
    }

    fn add_clause(
        &self,
        program: &Program,
        owner: &Procedure,
        clause: &Clause,
        found: &mut References,
    ) {
        if clause.module != owner.module {
            found.modules.push(clause.module);
        }
        // Each term comes with its module, and with whether it may be looked up in any.
        let roots = clause.tree.term(clause.head).args().chain(clause.goals());
        let mut pending: SmallVec<[_; 16]> = roots.map(|it| (it, clause.module, false)).collect();
        while let Some((term, mut module, mut is_anywhere)) = pending.pop() {
            let Some((name, arity)) = term.functor() else {
                continue;
            };
            let is_built_in = || {
                (Target::builtin_arities(name).checked_shr(arity as u32))
                    .is_some_and(|it| it & 1 == 1)
            };
            if (name, arity) == (NAMES.colon, 2) {
                let qualifier = term.arg(0);
                let named = atom(qualifier).and_then(|it| program.module_named(clause.module, it));
                found.modules.extend(named);
                module = named.unwrap_or(module);
                is_anywhere = qualifier.is_var() && !is_callers(owner, clause, qualifier);
                found.computes_module |= is_anywhere;
            } else if name != NAMES.cons {
                self.add_name(program, module, name, found);
                if is_anywhere {
                    found
                        .predicates
                        .extend(self.in_any_module(program, module, name));
                    is_anywhere = is_built_in();
                }
                if term.args().any(|arg| atom(arg).is_some()) && is_built_in() {
                    found.keys.extend(key_of(name, term));
                }
            }
            let parts = term.args().filter(|arg| !arg.is_var());
            pending.extend(parts.map(|part| (part, module, is_anywhere)));
        }
    }

    fn add_name(&self, program: &Program, module: ModuleId, name: Atom, found: &mut References) {
        let Some(namesakes) = self.namesakes.get(&name) else {
            return;
        };
        if found.names.last() != Some(&name) {
            found.names.push(name);
        }
        for &id in namesakes {
            let namesake = program.predicate(id);
            found.predicates.extend(match namesake.export {
                Some(_) => program.library_export(module, namesake.key()).map(|_| id),
                None => program.resolve(module, name, namesake.arity),
            });
        }
    }
}

/// Whether the variable is the module that the system gives to an argument, or is never used.
fn is_callers(owner: &Procedure, clause: &Clause, variable: Term) -> bool {
    let is_same = |term: Term| term.kind() == variable.kind();
    let args = clause.tree.term(clause.head).args();
    let mut declared = args.zip(owner.meta.iter().flatten());
    is_void(variable)
        || declared
            .any(|(arg, spec)| *spec != MetaArg::Plain && arg.is(":", 2) && is_same(arg.arg(0)))
        || (clause.subterms()).any(|goal| goal.is("strip_module", 3) && is_same(goal.arg(1)))
}

/// The key under which a built-in keeps a term, if it is written out.
fn key_of(name: Atom, goal: Term) -> Option<Atom> {
    let signature = builtins::lookup(&name, goal.arity())
        .filter(|it| it.uses_store() || it.has(Traits::KEEPS))?;
    let mut args = signature.effects().iter().zip(goal.args());
    args.find_map(|(&effect, arg)| atom(arg).filter(|_| effect != ArgEffect::Store))
}
