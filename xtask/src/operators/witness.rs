//! Substitutions that are built to fit a state. They reach results that need more leaves than
//! can be enumerated.

use fastrand::Rng;
use sfl_unify::{Narrow, State, VarSet};

use super::oracle::concrete::{Heap, Node, World};

/// The most run-time variables beyond those that the free variables are bound to.
const MAX_LEAVES: usize = 5;

/// A random substitution that the state describes, unless its free variables find no groups.
pub fn fitting(rng: &mut Rng, state: &State<Narrow>) -> Option<World> {
    let (groups, free) = (state.sharing().groups(), state.free());
    let mut chosen: Vec<Narrow> = Vec::new();
    for variable in free.iter() {
        let taken = Narrow::union_of(&chosen);
        if !taken.contains(variable) {
            let fits = |group: &&Narrow| {
                group.contains(variable) && !group.intersects_within(&taken, free)
            };
            chosen.push(*rng.choice(Vec::from_iter(groups.iter().filter(fits)))?);
        }
    }
    let others = Vec::from_iter(groups.iter().filter(|group| !group.intersects(free)));
    for _ in 0..rng.usize(..=MAX_LEAVES) {
        chosen.extend(rng.choice(&others).copied());
    }

    let mut world = World::default();
    let leaves = Vec::from_iter(chosen.iter().map(|group| (group, world.heap.fresh())));
    for variable in state.variables().iter() {
        let own = leaves.iter().filter(|(group, _)| group.contains(variable));
        let mut parts = Vec::from_iter(own.map(|&(_, leaf)| leaf));
        if !state.linear().contains(variable) {
            for _ in 0..rng.usize(..4) {
                parts.extend(rng.choice(&parts).copied());
            }
        }
        while parts.is_empty() || (!free.contains(variable) && rng.u32(..4) == 0) {
            parts.push(world.heap.constant());
        }
        rng.shuffle(&mut parts);
        let term = random_shape(rng, &mut world.heap, &parts);
        world.bindings.insert(variable, term);
    }
    Some(world)
}

fn random_shape(rng: &mut Rng, heap: &mut Heap, leaves: &[Node]) -> Node {
    if let [leaf] = leaves {
        return *leaf;
    }
    let (left, right) = leaves.split_at(rng.usize(1..leaves.len()));
    let [left, right] = [left, right].map(|half| random_shape(rng, heap, half));
    heap.pair(left, right)
}

/// A state with one to `groups` groups, which may be unsatisfiable.
pub fn random_state(rng: &mut Rng, variables: usize, groups: usize) -> Option<State<Narrow>> {
    let all = (1 << variables) - 1;
    let sharing = (0..rng.usize(1..=groups)).map(|_| Narrow::from_bits(rng.u64(1..=all)));
    let sharing = sharing.collect();
    let [a, b, linear] = [(); 3].map(|()| rng.u64(..=all));
    let [all, free, linear] = [all, a & b, linear].map(Narrow::from_bits);
    State::new(all, sharing, free, linear).ok()
}
