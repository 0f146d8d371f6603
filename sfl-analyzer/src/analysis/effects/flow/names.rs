//! What a name in a class stands for when it is called.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::classes::{Class, Classes, Flags, Label};
use crate::analysis::environment::NAMES;
use crate::analysis::ir::Target;
use crate::program::{MAX_MISSING_ARGS, ModuleId, Origin, PredId, Program};
use crate::syntax::Atom;

/// One thing that a goal may call.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NamedGoal {
    pub name: Atom,
    /// With the arguments that the call adds.
    pub arity: usize,
    pub target: Target,
    pub module: ModuleId,
}

/// The predicates of all modules, by name.
#[derive(Debug)]
pub(super) struct NameIndex(FxHashMap<Atom, SmallVec<[PredId; 2]>>);

impl NameIndex {
    pub fn new(program: &Program) -> Self {
        let mut index = FxHashMap::<_, SmallVec<_>>::default();
        for (id, predicate) in program.predicates.iter_enumerated() {
            if predicate.origin != Origin::Model {
                index.entry(predicate.name).or_default().push(id);
            }
        }
        Self(index)
    }

    pub fn named(&self, name: Atom) -> &[PredId] {
        self.0.get(&name).map_or(&[], |ids| ids)
    }

    /// What `name/arity` may call, when it is given `extra` more arguments.
    pub fn goals(
        &self,
        program: &Program,
        scope: &GoalScope,
        (name, arity): (Atom, usize),
        extra: usize,
    ) -> SmallVec<[NamedGoal; 2]> {
        let arity_of = |id: &PredId| program.predicate(*id).arity;
        let mut arities: SmallVec<[usize; 8]> = smallvec::smallvec![arity + extra];
        if scope.is_rebuilt {
            arities.extend(
                self.named(name)
                    .iter()
                    .map(arity_of)
                    .chain(0..=MAX_MISSING_ARGS),
            );
            arities.retain(|arity| *arity >= extra);
            arities.sort_unstable();
            arities.dedup();
        }
        let mut goals = SmallVec::<[NamedGoal; 2]>::new();
        for arity in arities {
            let first = goals.len();
            let mut add = |target: Target, module: ModuleId| {
                let is_known = |own: &NamedGoal| match (own.target, target) {
                    (Target::Predicate(own), Target::Predicate(new)) => own == new,
                    (own, new) => std::mem::discriminant(&own) == std::mem::discriminant(&new),
                };
                let exists = !matches!(target, Target::Unknown)
                    || crate::builtins::library_predicate(&name, arity).is_some();
                if exists && !goals[first..].iter().any(is_known) {
                    goals.push(NamedGoal {
                        name,
                        arity,
                        target,
                        module,
                    });
                }
            };
            for &module in &scope.homes {
                let (target, builtin) = Target::resolve(program, module, name, arity);
                std::iter::once(target)
                    .chain(builtin)
                    .for_each(|target| add(target, module));
            }
            for id in
                (self.named(name).iter()).filter(|id| scope.is_anywhere && arity_of(id) == arity)
            {
                add(Target::Predicate(*id), program.predicate(*id).module);
            }
        }
        goals
    }
}

/// Where, and with how many arguments, the names of a class are looked up.
#[derive(Debug)]
pub(super) struct GoalScope {
    pub homes: SmallVec<[ModuleId; 2]>,
    pub is_anywhere: bool,
    pub is_rebuilt: bool,
    pub is_shared: bool,
    /// A goal may have any name and any arguments.
    pub is_open: bool,
    /// A goal may be any atom.
    pub is_text: bool,
}

impl GoalScope {
    pub fn of(classes: &Classes, class: &Class) -> Self {
        let mut records = class.records.iter().map(|&id| classes.record(id));
        let is_qualified =
            records.any(|own| own.label == Label::Functor(NAMES.colon) && own.arity == 2);
        let mut homes = class.homes.clone();
        homes.sort_unstable();
        Self {
            homes,
            is_anywhere: is_qualified || class.flags.contains(Flags::ANYWHERE),
            is_rebuilt: class.flags.contains(Flags::REBUILT),
            is_shared: class.flags.contains(Flags::SHARED),
            is_open: class.flags.contains(Flags::ANY)
                || class.flags.contains(Flags::TEXT | Flags::REBUILT),
            is_text: class.flags.contains(Flags::TEXT),
        }
    }

    /// A number that grows whenever the scope does.
    pub fn extent(&self) -> usize {
        let flags = [self.is_anywhere, self.is_rebuilt, self.is_shared];
        self.homes.len() + flags.into_iter().map(usize::from).sum::<usize>()
    }
}
