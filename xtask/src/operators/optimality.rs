//! Every state over three variables, against the best result that any operator could give.
//!
//! The best result of an equation in a state is the join, over all substitutions that the state
//! describes, of what real unification gives. Enumerating substitutions approaches it from below.
//! An operator whose result is not above that join is unsound; one that equals it is optimal.

use anyhow::{Result, ensure};
use fastrand::Rng;
use sfl_unify::{Config, Operator};

use super::misses;
use super::oracle::case::bind_randomly;
use super::oracle::concrete::{Node, Tree, World};
use super::small::{
    BOUND, CODES, Case, Code, GROUPS, NON_LINEAR, code_of_facts, code_of_state, decode,
};
use super::witness::{fitting, random_state};

/// Marks a join that has at least one member.
const SEEN: Code = CODES;

/// The right sides t of `x = t`, up to swapping y and z: the variable y, and the terms in which
/// each variable occurs not at all, once or twice.
fn right_sides() -> Vec<Tree> {
    let mut sides = vec![Tree::Variable(1)];
    for counts in (0..27)
        .map(|n| [n / 9, n / 3 % 3, n % 3])
        .filter(|counts| counts[1] >= counts[2])
    {
        let mut leaves: Vec<Tree> = (0..3)
            .flat_map(|variable| vec![Tree::Variable(variable); counts[variable]])
            .collect();
        if leaves.len() < 2 {
            leaves.push(Tree::Constant);
        }
        sides.extend(
            leaves
                .into_iter()
                .reduce(|left, right| Tree::Pair(vec![left, right])),
        );
    }
    sides
}

/// For each equation and each exact description of a substitution, the join of the real results.
struct Joins {
    sides: Vec<Tree>,
    results: Vec<Vec<Code>>,
    substitutions: usize,
}

impl Joins {
    /// With `again`, each result is recorded in turn, which brings in the cyclic substitutions.
    fn record(&mut self, world: &World, again: bool) {
        let before = code_of_facts(&world.facts());
        self.substitutions += 1;
        for equation in 0..self.sides.len() {
            let mut after = world.clone();
            if after
                .unify(&Tree::Variable(0), &self.sides[equation])
                .is_some()
            {
                self.results[equation][before] |= code_of_facts(&after.facts()) | SEEN;
                if again {
                    self.record(&after, false);
                }
            }
        }
    }

    /// Records each way to give a shape to the `open` nodes, with `spare` more leaves at most.
    /// A leaf is the constant, a variable that is in use, or the next new one.
    fn enumerate(&mut self, world: &World, open: &[Node], used: &[Node], spare: usize) {
        let Some((&node, rest)) = open.split_last() else {
            return self.record(world, spare >= 2);
        };
        self.enumerate(world, rest, &[used, &[node]].concat(), spare);
        let mut world = world.clone();
        let constant = world.heap.constant();
        for &leaf in used.iter().chain([&constant]) {
            let mut bound = world.clone();
            bound.heap.unify(node, leaf);
            self.enumerate(&bound, rest, used, spare);
        }
        if spare > 0 {
            let parts = [world.heap.fresh(), world.heap.fresh()];
            let pair = world.heap.pair(parts[0], parts[1]);
            world.heap.unify(node, pair);
            self.enumerate(&world, &[rest, &parts].concat(), used, spare - 1);
        }
    }

    /// Makes each entry the join over all that its state describes.
    fn close_upwards(&mut self) {
        for results in &mut self.results {
            for bit in (0..13).map(|shift| 1 << shift) {
                for code in (0..CODES).filter(|code| code & bit != 0) {
                    results[code] |= results[code ^ bit];
                }
            }
        }
    }

    /// Each state with each equation that some substitution of the state solves.
    fn cases(&self) -> Vec<Case<'_>> {
        let mut cases = Vec::new();
        for (code, before) in (0..CODES).filter_map(|code| Some((code, decode(code)?))) {
            for (term, results) in self.sides.iter().zip(&self.results) {
                if results[code] != 0 {
                    let (before, best) = (before.clone(), results[code] & !SEEN);
                    cases.push(Case { before, term, best });
                }
            }
        }
        cases
    }
}

/// Tries every substitution with up to `leaves` leaves in all, `samples` random ones, which may
/// be larger or cyclic, and up to `fitted` that are built for random states.
pub fn run(leaves: usize, samples: usize, fitted: usize) -> Result<()> {
    let sides = right_sides();
    let mut joins = Joins {
        results: vec![vec![0; CODES]; sides.len()],
        sides,
        substitutions: 0,
    };
    let mut world = World::default();
    let roots = [(); 3].map(|()| world.heap.fresh());
    world.bindings.extend(roots.into_iter().enumerate());
    joins.enumerate(&world, &roots, &[], leaves - 3);
    let mut rng = Rng::with_seed(3);
    for _ in 0..samples {
        let mut world = World::default();
        bind_randomly(&mut rng, &mut world, &[0, 1, 2]);
        joins.record(&world, false);
    }
    for _ in 0..fitted {
        // Few groups make the rare substitutions in which many variables have the same one.
        let state = random_state(&mut rng, 3, 3);
        if let Some(world) = state.and_then(|state| fitting(&mut rng, &state)) {
            joins.record(&world, false);
        }
    }
    joins.close_upwards();

    let cases = joins.cases();
    println!(
        "three variables: {} substitutions, {} equations, {} cases",
        joins.substitutions,
        joins.sides.len(),
        cases.len()
    );
    println!("              optimal  in sharing  in freeness  in linearity");
    for &operator in Operator::ALL {
        let [all, sharing, free, linear] =
            score(operator, &cases)?.map(|count| 100.0 * count as f64 / cases.len() as f64);
        println!("  {operator:>10} {all:7.1}% {sharing:10.1}% {free:11.1}% {linear:12.1}%");
    }
    misses::report(&cases)
}

/// In how many cases the result is optimal: as a whole, and in each part.
fn score(operator: Operator, cases: &[Case]) -> Result<[usize; 4]> {
    let mut optimal = [0; 4];
    for case in cases {
        let (x, term) = case.sides();
        let [after, mirrored] = [(&x, &term), (&term, &x)].map(|(s, t)| {
            let mut after = case.before.clone();
            after.unify(s, t, &Config::new(operator)).map(|_| after)
        });
        let after = after?;
        ensure!(after == mirrored?, "{operator} is not symmetric on {case}");
        let claimed = code_of_state(&after);
        ensure!(
            case.best & !claimed == 0,
            "{operator} is unsound on {case}: {after}"
        );
        for (count, part) in optimal.iter_mut().zip([!0, GROUPS, BOUND, NON_LINEAR]) {
            *count += usize::from((claimed ^ case.best) & part == 0);
        }
    }
    Ok(optimal)
}
