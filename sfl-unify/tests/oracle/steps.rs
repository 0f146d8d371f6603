//! Each method of `State`, done to the substitution and to its description alike.
//!
//! A step gives `None` where the real operation fails, or does not apply.

use sfl_unify::{Kind, Product, VarSet, Wide};

use super::case::{Case, bind_randomly, describe, random_size, random_term, set, side, some};
use super::concrete::{Node, World};

pub fn unify<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let (s, t) = (case.tree(), case.tree());
    case.log.push(format!("{s:?} = {t:?}"));
    case.world.unify(&s, &t)?;
    case.mirror(|product, config| product.unify_all(&[(side(&s), side(&t))], config));
    case.budgeted(|state, config| state.unify(&side(&s), &side(&t), config).unwrap());
    Some(())
}

pub fn join<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let mut other = case.world.clone();
    bind_randomly(&mut case.rng, &mut other, &case.active);
    let described = describe(&mut case.rng, &other.facts(), &case.active);
    case.log.push(format!("with {described}"));
    case.mirror_with((&described, &other.facts()), Product::join);
    case.budgeted(|state, config| state.join(&described, config).unwrap());
    if case.rng.bool() {
        case.world = other;
    }
    Some(())
}

pub fn meet<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let facts = case.world.facts();
    let described = describe(&mut case.rng, &facts, &case.active);
    case.log.push(format!("with {described}"));
    case.mirror_with((&described, &facts), Product::meet);
    case.state.meet(&described).unwrap();
    Some(())
}

pub fn widen<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let budget = case.rng.usize(..20);
    case.mirror(|product, config| Ok(product.widen(&config.with_budget(budget))));
    case.state.widen(&case.config.with_budget(budget));
    Some(())
}

pub fn declare<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let variable = case.unused(1)[0];
    let kind = case
        .rng
        .choice([Kind::Free, Kind::Linear, Kind::Any, Kind::Ground])?;
    let heap = &mut case.world.heap;
    let (leaf, size) = (heap.fresh(), random_size(&mut case.rng));
    let term = match kind {
        Kind::Free => leaf,
        Kind::Ground => heap.constant(),
        Kind::Linear => random_term(&mut case.rng, heap, &[], size),
        _ => random_term(&mut case.rng, heap, &[leaf], size),
    };
    case.bind(variable, term);
    case.mirror(|product, _| product.declare(variable, kind));
    case.state.declare(variable, kind).unwrap();
    Some(())
}

fn bind_new<G: VarSet>(case: &mut Case<G>) -> Vec<usize> {
    let count = case.rng.usize(..6);
    let new = case.unused(count);
    bind_randomly(&mut case.rng, &mut case.world, &new);
    case.active.extend(&new);
    new
}

pub fn declare_clique<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let new = bind_new(case);
    case.mirror(|product, _| product.declare_clique(&set(&new)));
    case.state.declare_clique(&set(&new)).unwrap();
    Some(())
}

pub fn adjoin<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let new = bind_new(case);
    let facts = case.world.heap.facts(
        new.iter()
            .map(|&variable| (variable, case.world.bindings[&variable])),
    );
    let described = describe(&mut case.rng, &facts, &new);
    case.mirror_with((&described, &facts), Product::adjoin);
    case.state.adjoin(&described).unwrap();
    Some(())
}

pub fn make_ground<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let variables = case.variables();
    case.log.push(format!("{variables:?}"));
    for leaf in case.world.leaves(&variables) {
        let constant = case.world.heap.constant();
        case.world.heap.unify(leaf, constant)?;
    }
    case.mirror(|product, config| product.make_ground(&set(&variables), config));
    case.state.make_ground(&set(&variables)).unwrap();
    Some(())
}

pub fn project_out<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let variables = case.variables();
    case.forget(&variables);
    let kept = case.state.variables().difference(&set(&variables));
    case.mirror(|product, _| product.project_onto(&kept));
    let mut onto = case.state.clone();
    onto.project_onto(&kept).unwrap();
    case.state.project_out(&set(&variables)).unwrap();
    assert_eq!(case.state, onto);
    Some(())
}

pub fn rename<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let mut names: Vec<usize> = (0..G::CAPACITY.min(128)).collect();
    case.rng.shuffle(&mut names);
    case.world.bindings = case
        .world
        .bindings
        .iter()
        .map(|(&old, &node)| (names[old], node))
        .collect();
    case.active
        .iter_mut()
        .for_each(|variable| *variable = names[*variable]);
    case.mirror(|product, _| product.rename(|old| names[old]).map(|new| *product = new));
    case.state = case.state.rename(|old| names[old]).unwrap();
    Some(())
}

pub fn convert<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let converted = case.state.convert::<Wide>().unwrap().convert().unwrap();
    case.mirror(|product, _| {
        product
            .convert::<Wide>()?
            .convert()
            .map(|new| *product = new)
    });
    assert_eq!(case.state, converted);
    Some(())
}

/// The tests, which bind nothing, and `forget_free`.
pub fn assume<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let variable = case.variable()?;
    let facts = case.world.facts();
    let alone = set(&[variable]);
    match case.rng.u32(..4) {
        0 if facts.free >> variable & 1 == 1 => {
            case.mirror(|product, _| product.assume_free(variable));
            case.state.assume_free(variable)
        }
        1 if facts.linear >> variable & 1 == 1 => {
            case.mirror(|product, _| product.assume_linear(variable));
            case.state.assume_linear(variable)
        }
        2 if case.world.leaves(&[variable]).is_empty() => {
            case.mirror(|product, config| product.assume_ground(&alone, config));
            case.state.assume_ground(&alone)
        }
        3 => {
            case.mirror(|product, _| product.forget_free(&alone));
            case.state.forget_free(&alone)
        }
        _ => return None,
    }
    .unwrap();
    Some(())
}

/// `ground`, `sharers`, `is_free` and `is_linear`.
pub fn query<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let tree = case.tree();
    let node = case.world.build(&tree);
    let (state, world, term) = (&case.state, &case.world, side::<G>(&tree));
    let leaves = world.heap.leaves(&[node]);
    assert!(!state.is_linear(&term) || world.heap.occurrences(node).len() == leaves.len());
    assert!(!state.is_free(&term) || world.heap.is_unbound(node));
    for &variable in &case.active {
        let own = world.leaves(&[variable]);
        let shares = own.iter().any(|leaf| leaves.contains(leaf));
        assert!(!shares || state.sharers(term.vars()).contains(variable));
        assert!(own.is_empty() || !state.ground().contains(variable));
    }
    Some(())
}

pub fn instantiate<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let (variables, linear) = (case.variables(), case.rng.bool());
    case.log.push(format!("{variables:?}, linear: {linear}"));
    let leaves = case.world.leaves(&variables);
    for leaf in some(&mut case.rng, &leaves, 60) {
        let (shared, size) = (
            if linear { &[] } else { &leaves[..] },
            random_size(&mut case.rng),
        );
        let term = random_term(&mut case.rng, &mut case.world.heap, shared, size);
        case.world.heap.unify(leaf, term)?;
    }
    case.mirror(|product, config| product.instantiate(&set(&variables), linear, config));
    case.budgeted(|state, config| state.instantiate(&set(&variables), linear, config).unwrap());
    Some(())
}

pub fn split<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let (variable, count) = (case.variable()?, case.rng.usize(..=4));
    let parts = case.unused(count);
    let (whole, heap) = (case.world.bindings[&variable], &mut case.world.heap);
    let nodes: Vec<Node> = parts.iter().map(|_| heap.fresh()).collect();
    let pattern = match nodes.split_first() {
        Some((&first, rest)) if !rest.is_empty() => {
            rest.iter().fold(first, |term, &node| heap.pair(term, node))
        }
        _ => heap.list(&nodes),
    };
    let leaves = heap.leaves(&[whole]);
    heap.unify(pattern, whole)?;
    let bound = case.rng.bool() && leaves.iter().all(|&leaf| heap.is_unbound(leaf));
    case.log
        .push(format!("{variable} into {parts:?}, bound: {bound}"));
    case.forget(&[variable]);
    parts
        .iter()
        .zip(nodes)
        .for_each(|(&part, node)| case.bind(part, node));
    case.mirror(|product, config| product.split(variable, &set(&parts), bound, config));
    case.budgeted(|state, config| state.split(variable, &set(&parts), bound, config).unwrap());
    Some(())
}

pub fn declare_part<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let (variable, tree) = (case.unused(1)[0], case.tree());
    case.log.push(format!("{variable} in {tree:?}"));
    let whole = case.world.build(&tree);
    let chosen = some(&mut case.rng, &case.world.heap.occurrences(whole), 60);
    let part = if let [only] = chosen[..] {
        only
    } else {
        case.world.heap.list(&chosen)
    };
    case.bind(variable, part);
    case.mirror(|product, config| product.declare_part(variable, &side(&tree), config));
    case.budgeted(|state, config| state.declare_part(variable, &side(&tree), config).unwrap());
    Some(())
}

pub fn declare_alike<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let (variable, tree) = (case.unused(1)[0], case.tree());
    case.log.push(format!("{variable} like {tree:?}"));
    let whole = case.world.build(&tree);
    let heap = &mut case.world.heap;
    let alike = if heap.is_unbound(whole) {
        whole
    } else {
        heap.list(&heap.occurrences(whole))
    };
    case.bind(variable, alike);
    case.mirror(|product, config| product.declare_alike(variable, &side(&tree), config));
    case.state.declare_alike(variable, &side(&tree)).unwrap();
    Some(())
}

pub fn image<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let trees: Vec<_> = (0..case.rng.usize(..7)).map(|_| case.tree()).collect();
    case.log.push(format!("of {trees:?}"));
    let bindings = trees
        .iter()
        .map(|tree| case.world.build(tree))
        .enumerate()
        .collect();
    case.world = World {
        heap: case.world.heap.clone(),
        bindings,
    };
    case.active = (0..trees.len()).collect();
    let terms: Vec<_> = trees.iter().map(side).collect();
    case.mirror(|product, config| {
        product
            .image_within(&terms, config)
            .map(|new| *product = new.0)
    });
    if case.rng.bool() {
        case.state = case.state.image(&terms).unwrap();
        return Some(());
    }
    case.budgeted(|state, config| {
        let outcome;
        (*state, outcome) = state.image_within(&terms, config).unwrap();
        outcome
    });
    Some(())
}
