//! Separate programs. Each has a `user` of its own, though they share their modules.
//!
//! A module that several programs load inherits from a further `user`, which stands for any of them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::builtins;
use crate::link::linker::Linker;
use crate::program::scopes::Scope;
use crate::program::{Key, ModuleId, Origin, PredId};

/// Makes the `user` modules, and returns the one that each unit has.
pub(crate) fn users(tops: &[usize], linker: &mut Linker) -> Vec<ModuleId> {
    let graph = std::mem::take(&mut linker.program.loads);
    let is_plain = |unit: usize| !graph.nodes[unit].profile.is_module;
    let mut programs = vec![Vec::new(); graph.nodes.len()];
    let (plain, modules): (Vec<usize>, _) = tops.iter().partition(|&&top| is_plain(top));
    let reach = |starts: Vec<usize>, user, programs: &mut [Vec<ModuleId>]| {
        for unit in graph.below(starts) {
            programs[unit].push(user);
        }
    };
    let mut own = Vec::new();
    for top in plain {
        let user = add_user(linker, Vec::new());
        reach(vec![top], user, &mut programs);
        own.push((top, user));
    }
    // The modules that no plain file loads make up one more program.
    let rest: Vec<_> = modules
        .into_iter()
        .filter(|&top| programs[top].is_empty())
        .collect();
    let mut last = ModuleId::new(0);
    if !rest.is_empty() || own.is_empty() {
        last = add_user(linker, Vec::new());
        reach(rest, last, &mut programs);
    }
    let mut joint = FxHashMap::default();
    let user = |(unit, programs): (usize, Vec<ModuleId>)| match programs[..] {
        [] => last,
        [only, ..] if programs.len() == 1 || is_plain(unit) => only,
        _ => *(joint.entry(programs)).or_insert_with_key(|all| add_user(linker, all.clone())),
    };
    let mut users: Vec<_> = programs.into_iter().enumerate().map(user).collect();
    own.into_iter().for_each(|(top, user)| users[top] = user);
    linker.program.loads = graph;
    users
}

/// With no `programs`, it is a program itself.
fn add_user(linker: &mut Linker, mut programs: Vec<ModuleId>) -> ModuleId {
    let id = ModuleId::new(linker.program.modules.len());
    if programs.is_empty() {
        programs.push(id);
    }
    let scope = Scope {
        parent: None,
        user: Some(id),
        programs,
    };
    linker.add_module("user".into(), Origin::Project, scope)
}

impl Linker {
    /// Connects each `user` that stands for several programs with those programs.
    pub(crate) fn join_programs(&mut self) {
        let is_joint = |&module: &ModuleId| self.program.scope(module).programs.len() > 1;
        let joints: Vec<_> = self.module_ids().filter(is_joint).collect();
        for &joint in &joints {
            for (key, id) in self.sorted_visible(joint) {
                for user in self.program.scope(joint).programs.clone() {
                    let other = *self.module(user).visible.entry(key).or_insert(id);
                    self.join(id, other);
                }
            }
        }
        for joint in joints {
            self.inherit_from_programs(joint);
        }
    }

    fn sorted_visible(&self, module: ModuleId) -> Vec<(Key, PredId)> {
        let visible = self.program.module(module).visible.iter();
        let mut visible: Vec<_> = visible.map(|(&key, &id)| (key, id)).collect();
        visible.sort_unstable_by_key(|&(key, id)| (id, key));
        visible
    }

    /// Two predicates that are one in a run.
    fn join(&mut self, first: PredId, second: PredId) {
        let is_of_user = |id| {
            let module = self.program.predicate(id).module;
            !self.program.scope(module).programs.is_empty()
        };
        // A call of an open predicate already stands for clauses that it does not have.
        let needs_link = |from, to| {
            let (from, to) = (self.program.predicate(from), self.program.predicate(to));
            !(from.open && to.open)
        };
        if first != second && is_of_user(first) && is_of_user(second) && needs_link(first, second) {
            self.forward(first, second);
            self.forward(second, first);
        }
    }

    fn inherit_from_programs(&mut self, joint: ModuleId) {
        let is_below = |module| self.program.scope(module).user == Some(joint);
        let below = self
            .instances
            .iter()
            .filter(|instance| is_below(instance.module));
        let names: FxHashSet<_> = below
            .flat_map(|it| self.mentions[it.unit].names())
            .collect();
        let programs = self.program.scope(joint).programs.clone();
        let mut keys = Vec::new();
        for &user in &programs {
            let visible = self.program.module(user).visible.keys();
            keys.extend(visible.filter(|key| names.contains(&key.0)).copied());
            let unseen = self.module(user).unseen.clone();
            self.share_unseen(joint, &unseen);
        }
        keys.sort_unstable();
        keys.dedup();
        keys.retain(|key| !self.program.module(joint).visible.contains_key(key));
        for key in keys {
            let meaning = |&user: &ModuleId| {
                let own = self.program.module(user).visible.get(&key).copied();
                own.or_else(|| self.program.resolve(user, key.0, key.1))
            };
            let mut meanings: Vec<_> = programs.iter().filter_map(meaning).collect();
            let is_built_in = meanings.len() < programs.len()
                && crate::link::linker::is_built_in(&self.program, key);
            meanings.sort_unstable();
            meanings.dedup();
            if let ([only], false) = (&meanings[..], is_built_in) {
                self.module(joint).visible.insert(key, *only);
                continue;
            }
            let id = self.shadow(joint, key, self.program.predicate(meanings[0]).place);
            self.predicate(id).redefines_builtin = is_built_in;
            for meaning in meanings {
                self.forward(id, meaning);
                // What the modules assert here, each program finds.
                if self.predicate(meaning).dynamic {
                    self.predicate(id).dynamic = true;
                    self.join(id, meaning);
                }
            }
        }
    }

    /// In some systems, a module keeps a built-in that `user` has redefined.
    pub(crate) fn inherit(&mut self) {
        for instance in &self.instances {
            let Some(user) = self.program.scope(instance.module).parent else {
                continue;
            };
            for key in self.mentions[instance.unit].goals() {
                if let Some(&id) = self.program.module(user).visible.get(&key)
                    && self.program.predicate(id).module == user
                    && self.program.resolve(instance.module, key.0, key.1) == Some(id)
                    && builtins::signature(self.program.dialect, &key.0, key.1).is_some()
                {
                    self.program.predicates[id].redefines_builtin = true;
                }
            }
        }
    }
}
