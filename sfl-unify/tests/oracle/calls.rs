//! Real calls, and the return from them.

use sfl_unify::{Link, Product, VarSet};

use super::case::{
    Case, contradiction, describe, random_size, random_term, random_tree, set, side, some,
};
use super::concrete::{Node, Tree, World};
use super::groundness::assert_holds;

/// Does what a callee can: unifies terms that it builds from its arguments' variables and its own.
/// Gives the variables that it could see.
pub fn run_callee<G: VarSet>(case: &mut Case<G>, arguments: &[Node]) -> Option<Vec<Node>> {
    let (rng, heap) = (&mut case.rng, &mut case.world.heap);
    let mut visible = heap.leaves(arguments);
    visible.extend([heap.fresh(), heap.fresh()]);
    for _ in 0..rng.usize(..4) {
        let (leaf, size) = (*rng.choice(&visible)?, random_size(rng));
        let term = random_term(rng, heap, &visible, size);
        heap.unify(leaf, term)?;
    }
    Some(visible)
}

/// The term at `node` over new variables, which are added to `named`.
fn name_parts<G: VarSet>(
    case: &mut Case<G>,
    node: Node,
    depth: usize,
    named: &mut Vec<usize>,
) -> Tree {
    let heap = &case.world.heap;
    let same =
        |variable: &&usize| heap.resolve(case.world.bindings[variable]) == heap.resolve(node);
    if let Some(&variable) = named.iter().find(same)
        && case.rng.bool()
    {
        return Tree::Variable(variable);
    }
    match heap.arguments(node) {
        Some((left, right)) if depth > 0 && named.len() < 6 && case.rng.u32(..3) == 0 => {
            Tree::Pair(
                [left, right]
                    .map(|part| name_parts(case, part, depth - 1, named))
                    .into(),
            )
        }
        None if !heap.is_unbound(node) && case.rng.bool() => Tree::Constant,
        _ => {
            named.push(case.unused(1)[0]);
            case.bind(named[named.len() - 1], node);
            Tree::Variable(named[named.len() - 1])
        }
    }
}

pub fn return_from_call<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let befores: Vec<Tree> = (0..case.rng.usize(..5))
        .map(|_| {
            if case.rng.bool() {
                case.tree()
            } else {
                random_tree(&mut case.rng, &case.active, 1)
            }
        })
        .collect();
    let mut drop = case.variables();
    if case.rng.bool() {
        drop.extend(
            befores
                .iter()
                .flat_map(|tree| side::<G>(tree).vars().iter().collect::<Vec<_>>()),
        );
    }
    let arguments: Vec<Node> = befores.iter().map(|tree| case.world.build(tree)).collect();
    let leaves: Vec<_> = arguments
        .iter()
        .map(|&node| case.world.heap.leaves(&[node]))
        .collect();
    let visible = run_callee(case, &arguments)?;

    let (mut named, mut links) = (Vec::new(), Vec::new());
    for ((before, &node), leaves) in befores.iter().zip(&arguments).zip(&leaves) {
        let heap = &case.world.heap;
        let intact = leaves.iter().all(|&leaf| heap.is_unbound(leaf))
            && heap.leaves(leaves).len() == leaves.len();
        let after = name_parts(case, node, 2, &mut named);
        links.push(Link::new(
            side(before),
            side(&after),
            intact && case.rng.bool(),
        ));
    }
    if case.rng.u32(..4) == 0 {
        let local = random_term(&mut case.rng, &mut case.world.heap, &visible, 2);
        name_parts(case, local, 0, &mut named);
    }
    if !links.is_empty() && case.rng.u32(..40) == 0 {
        // More links than a word has bits, with the real ones last.
        let constant = Link::new(side(&Tree::Constant), side(&Tree::Constant), false);
        links.splice(0..0, std::iter::repeat_n(constant, 63));
    }
    let facts = case.world.heap.facts(
        named
            .iter()
            .map(|&variable| (variable, case.world.bindings[&variable])),
    );
    let success = describe(&mut case.rng, &facts, &named);
    case.log
        .push(format!("{success:?} by {links:?}, dropping {drop:?}"));
    case.forget(&drop);
    case.mirror_with((&success, &facts), |product, success, config| {
        product.return_from_call(success, &links, &set(&drop), config)
    });
    case.budgeted(|state, config| {
        state
            .return_from_call(&success, &links, &set(&drop), config)
            .unwrap()
    });
    Some(())
}

pub fn apply_success<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let variables = some(&mut case.rng, &case.active, 60);
    let arguments: Vec<Node> = variables
        .iter()
        .map(|variable| case.world.bindings[variable])
        .collect();
    run_callee(case, &arguments)?;
    let facts = case
        .world
        .heap
        .facts(variables.iter().copied().zip(arguments));
    let success = describe(&mut case.rng, &facts, &variables);
    case.log.push(format!("{success:?}"));
    case.mirror_with((&success, &facts), Product::apply_success);
    case.budgeted(|state, config| state.apply_success(&success, config).unwrap());
    Some(())
}

/// A call of a fact, all the way: into the call and the clause, and out of both.
pub fn call<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let arguments: Vec<Tree> = (0..case.rng.usize(..4)).map(|_| case.tree()).collect();
    let own = [0, 1, 2];
    let mut head = Vec::new();
    let nodes = Vec::from_iter(arguments.iter().map(|tree| case.world.build(tree)));
    let mut callee = World {
        heap: std::mem::take(&mut case.world.heap),
        ..World::default()
    };
    callee.bindings = own.map(|variable| (variable, callee.heap.fresh())).into();
    for node in nodes {
        let size = random_size(&mut case.rng);
        let tree = random_tree(&mut case.rng, &own, size);
        let term = callee.build(&tree);
        callee.heap.unify(node, term)?;
        head.push(tree);
    }
    let facts = callee.facts();
    case.world.heap = callee.heap;
    case.log.push(format!("{arguments:?} calls {head:?}"));

    case.mirror(|product, config| {
        let call = product.enter_call(&arguments, config)?;
        let entered = call.pattern().enter_clause(&head, own.len(), config)?;
        let (clause, _) = entered.expect("the real head unifies");
        assert_eq!(contradiction(clause.state(), &facts), None);
        assert_holds(clause.formula(), &facts);
        let (success, _) = clause.leave_clause(&head, config)?;
        (*product, _) = call.leave(&success)?.expect("the real call succeeds");
        Ok(())
    });
    let config = &case.config;
    let call = case.state.enter_call(&arguments, config).unwrap();
    let entered = call.pattern().enter_clause(&head, own.len(), config);
    let (clause, _) = entered.unwrap().expect("the real head unifies");
    let (success, _) = clause.leave_clause(&head, config).unwrap();
    (case.state, _) = call
        .leave(&success)
        .unwrap()
        .expect("the real call succeeds");
    Some(())
}

pub fn unify_terms<G: VarSet>(case: &mut Case<G>) -> Option<()> {
    let (s, t) = (case.tree(), case.tree());
    case.log.push(format!("{s:?} = {t:?}"));
    let after = case.state.unify_terms(&s, &t, &case.config).unwrap();
    let mut unbound = case.world.clone();
    for node in unbound.bindings.values_mut() {
        *node = unbound.heap.fresh();
    }
    let clash = unbound.unify(&s, &t).is_none();
    assert!(!clash || after.is_none(), "{s:?} clashes with {t:?}");
    case.world.unify(&s, &t)?;
    case.mirror(|product, config| {
        (*product, _) = product
            .unify_terms(&s, &t, config)?
            .expect("the real terms unify");
        Ok(())
    });
    (case.state, _) = after.expect("the real terms unify");
    Some(())
}
