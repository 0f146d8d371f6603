//! What a name in a class stands for when it is called.

use std::sync::Mutex;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::classes::{Class, ClassFlags, Classes, Label, Record};
use super::data_names::DataNames;
use crate::analysis::budgets::MAX_DISTINCT_RECORDS;
use crate::analysis::effects::IslandScope;
use crate::analysis::environment::NAMES;
use crate::builtins;
use crate::locks::locked;
use crate::program::{ModuleId, Origin, PredId, Program, Target};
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

/// The predicates that the goals of an island may name.
#[derive(Debug)]
pub(super) struct NameIndex {
    predicates: FxHashMap<Atom, SmallVec<[PredId; 2]>>,
    /// For each name that was asked for, a bit for each arity at which the system has it.
    provided: Mutex<FxHashMap<Atom, u16>>,
}

impl NameIndex {
    pub fn new(program: &Program, scope: &IslandScope) -> Self {
        let mut predicates = FxHashMap::<_, SmallVec<_>>::default();
        for &id in scope.predicates.iter().chain(&scope.beyond) {
            predicates
                .entry(program.predicate(id).name)
                .or_default()
                .push(id);
        }
        Self {
            predicates,
            provided: Mutex::default(),
        }
    }

    /// Those of the project and of libraries.
    pub fn named<'a>(
        &'a self,
        program: &'a Program,
        name: Atom,
    ) -> impl Iterator<Item = PredId> + 'a {
        let all = self.predicates.get(&name).into_iter().flatten().copied();
        all.filter(|&id| program.predicate(id).origin != Origin::Model)
    }

    fn provided_arities(&self, program: &Program, name: Atom) -> u16 {
        let mut provided = locked(&self.provided);
        *provided.entry(name).or_insert_with(|| {
            let dialect = program.dialect;
            let is_built_in = |&arity: &usize| {
                builtins::primitive(dialect, &name, arity).is_some()
                    || builtins::signature(dialect, &name, arity).is_some()
            };
            let arities = (0..u16::BITS as usize)
                .filter(is_built_in)
                .chain(builtins::exported_arities(dialect, &name));
            arities.fold(0, |all, arity| {
                all | 1_u16.checked_shl(arity as u32).unwrap_or(0)
            })
        })
    }

    /// The arities at which anything has the name.
    fn arities(&self, program: &Program, name: Atom) -> SmallVec<[usize; 8]> {
        let provided = self.provided_arities(program, name);
        let defined = self.predicates.get(&name).into_iter().flatten();
        let mut arities: SmallVec<_> = defined.map(|&id| program.predicate(id).arity).collect();
        arities.extend((0..u16::BITS as usize).filter(|arity| provided >> arity & 1 == 1));
        arities.sort_unstable();
        arities.dedup();
        arities
    }

    /// What `name/arity` may call, when it is given `extra` more arguments.
    pub fn goals(
        &self,
        program: &Program,
        scope: &NameScope,
        (name, own): (Atom, usize),
        extra: usize,
    ) -> SmallVec<[NamedGoal; 2]> {
        let mut arities = self.arities(program, name);
        arities.retain(|arity| {
            arity
                .checked_sub(extra)
                .is_some_and(|arity| scope.may_resize(own, arity))
        });
        let mut goals = SmallVec::<[NamedGoal; 2]>::new();
        for arity in arities {
            let first = goals.len();
            let mut add = |target: Target, module: ModuleId| {
                let is_known = |own: &NamedGoal| match (own.target, target) {
                    (Target::Predicate(own), Target::Predicate(new)) => own == new,
                    (own, new) => std::mem::discriminant(&own) == std::mem::discriminant(&new),
                };
                if !matches!(target, Target::Unknown) && !goals[first..].iter().any(is_known) {
                    goals.push(NamedGoal {
                        name,
                        arity,
                        target,
                        module,
                    });
                }
            };
            let mut asks_system = self
                .provided_arities(program, name)
                .checked_shr(arity as u32)
                .is_some_and(|bits| bits & 1 == 1);
            for &module in &scope.homes {
                // What the system provides is slow to find, and the same in each module.
                if program.resolve(module, name, arity).is_none() && !asks_system {
                    continue;
                }
                let (target, builtin) = Target::resolve(program, module, name, arity);
                asks_system &= matches!(target, Target::Predicate(_) | Target::Unknown);
                std::iter::once(target)
                    .chain(builtin)
                    .for_each(|target| add(target, module));
            }
            for id in self.named(program, name).filter(|_| scope.is_anywhere) {
                let predicate = program.predicate(id);
                if predicate.arity == arity {
                    add(Target::Predicate(id), predicate.module);
                }
            }
        }
        goals
    }
}

/// Where, and with how many arguments, the names of a class are looked up.
#[derive(Debug)]
pub(super) struct NameScope {
    pub homes: SmallVec<[ModuleId; 2]>,
    pub is_anywhere: bool,
    pub is_rebuilt: bool,
    /// [`ClassFlags::RESIZED`] and [`ClassFlags::ARITIES`].
    arities: ClassFlags,
    pub is_shared: bool,
    /// A goal may have any name and any arguments.
    pub is_open: bool,
    /// A goal may be any atom.
    pub is_text: bool,
    /// Names from text may have come into the class, among too many other terms to tell whether they
    /// are called. A goal is then taken to have one of the [`DataNames`].
    pub is_mixed: bool,
}

impl NameScope {
    pub fn of(classes: &Classes, class: &Class) -> Self {
        let mut records = class.records.iter().map(|&id| classes.record(id));
        let is_qualified =
            records.any(|own| own.label == Label::Functor(NAMES.colon) && own.arity == 2);
        let mut homes = class.homes.clone();
        homes.sort_unstable();
        let has = |flags| class.flags.contains(flags);
        let is_distinct = class.records.len() <= MAX_DISTINCT_RECORDS;
        // A class that holds its own parts has the atoms of its leaves beside its goals.
        let holds_itself = |own: Record| {
            own.label == Label::Argument(None)
                && std::ptr::eq(classes.class(classes.children(own)[0]), class)
        };
        let is_named_by_text = is_distinct
            && has(ClassFlags::TEXT)
            && !class
                .records
                .iter()
                .any(|&id| holds_itself(classes.record(id)));
        let is_open =
            is_distinct && has(ClassFlags::ANY) || is_named_by_text && has(ClassFlags::NAMED);
        let is_text =
            is_named_by_text && (!has(ClassFlags::REBUILT) || has(ClassFlags::of_arity(0)));
        Self {
            homes,
            is_anywhere: is_qualified || class.flags.contains(ClassFlags::ANYWHERE),
            is_rebuilt: class.flags.contains(ClassFlags::REBUILT),
            arities: class.flags & (ClassFlags::RESIZED | ClassFlags::ARITIES),
            is_shared: class.flags.contains(ClassFlags::SHARED),
            is_open,
            is_text,
            is_mixed: !is_open
                && (has(ClassFlags::MIXED)
                    || has(ClassFlags::ANY)
                    || has(ClassFlags::TEXT) && !is_text),
        }
    }

    /// Whether a name that is written with `own` arguments may be given `arity` of them.
    pub fn may_resize(&self, own: usize, arity: usize) -> bool {
        arity == own
            || self
                .arities
                .intersects(ClassFlags::RESIZED | ClassFlags::of_arity(arity))
    }

    /// What a goal in `home` may call, with `extra` more arguments, by a name that the class lacks.
    pub fn unfollowed(
        &self,
        program: &Program,
        data: &DataNames,
        home: ModuleId,
        extra: usize,
    ) -> Vec<PredId> {
        let mut found = Vec::new();
        if self.is_open || self.is_text {
            found = program.visible_from(home);
            found.retain(|&id| self.is_open || program.predicate(id).arity == extra);
        }
        if self.is_mixed {
            found.extend(data.predicates(program, home, extra..=extra));
        }
        found
    }

    /// A number that grows whenever the scope does.
    pub fn extent(&self) -> usize {
        let flags = [self.is_anywhere, self.is_rebuilt, self.is_shared];
        self.homes.len()
            + self.arities.bits().count_ones() as usize
            + flags.into_iter().map(usize::from).sum::<usize>()
    }
}
