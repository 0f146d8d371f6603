//! A random substitution with a state that describes it.

use fastrand::Rng;
use sfl_unify::{Config, Operator, Product, Sharing, Side, State, Term, Unifiable, VarSet};

use super::concrete::{Facts, Heap, Node, Tree, World};

impl Term for Tree {
    fn as_variable(&self) -> Option<usize> {
        match self {
            Self::Variable(variable) => Some(*variable),
            _ => None,
        }
    }

    fn arguments(&self) -> impl Iterator<Item = &Self> {
        match self {
            Self::Pair(arguments) => arguments.iter(),
            _ => [].iter(),
        }
    }
}

impl Unifiable for Tree {
    /// The arity alone tells the constant from a pair.
    fn same_name(&self, _: &Self) -> bool {
        true
    }
}

pub fn side<G: VarSet>(tree: &Tree) -> Side<G> {
    tree.side().unwrap()
}

pub fn set<G: VarSet>(variables: &[usize]) -> G {
    G::from_variables(variables.iter().copied()).unwrap()
}

pub fn from_mask<G: VarSet>(mut mask: u128) -> G {
    let mut set = G::default();
    while mask != 0 {
        set.insert(mask.trailing_zeros() as usize).unwrap();
        mask &= mask - 1;
    }
    set
}

/// The most precise state that describes the facts.
pub fn exactly<G: VarSet>(facts: &Facts) -> State<G> {
    let sharing = facts.groups.iter().map(|&group| from_mask(group)).collect();
    State::new(
        from_mask(facts.variables),
        sharing,
        from_mask(facts.free),
        from_mask(facts.linear),
    )
    .unwrap()
}

/// What the state claims against the facts, if anything. It reads the state's parts alone.
pub fn contradiction<G: VarSet>(state: &State<G>, facts: &Facts) -> Option<String> {
    let mask = |set: &G| {
        set.iter()
            .fold(0u128, |mask, variable| mask | 1 << variable)
    };
    let sharing = state.sharing();
    let groups: Vec<u128> = sharing.groups().iter().map(mask).collect();
    let cliques: Vec<u128> = sharing.cliques().iter().map(mask).collect();
    let allowed =
        |group: &u128| groups.contains(group) || cliques.iter().any(|clique| group & !clique == 0);
    let unground = groups
        .iter()
        .chain(&cliques)
        .fold(0, |all, group| all | group);
    let (variables, free, linear) = (
        mask(state.variables()),
        mask(state.free()),
        mask(state.linear()),
    );
    let missing = facts.groups.iter().find(|group| !allowed(group));
    let faults = [
        ("the variables differ in", variables ^ facts.variables),
        ("a group is missing:", missing.copied().unwrap_or(0)),
        ("these are not free:", free & !facts.free),
        ("these are not linear:", linear & !facts.linear),
        ("these are not declared:", unground & !variables),
        (
            "these belong in L:",
            (free | variables & !unground) & !linear,
        ),
    ];
    let (fault, culprits) = faults.into_iter().find(|&(_, culprits)| culprits != 0)?;
    Some(format!(
        "{fault} {:?}",
        from_mask::<sfl_unify::Wide>(culprits)
    ))
}

/// Each item with the chance `percent`.
pub fn some<T: Copy>(rng: &mut Rng, items: &[T], percent: u32) -> Vec<T> {
    items
        .iter()
        .copied()
        .filter(|_| rng.u32(..100) < percent)
        .collect()
}

/// A term with up to `size` leaves, most of them from `leaves`.
pub fn random_term(rng: &mut Rng, heap: &mut Heap, leaves: &[Node], size: usize) -> Node {
    if size > 1 {
        let left = rng.usize(1..size);
        let (left, right) = (
            random_term(rng, heap, leaves, left),
            random_term(rng, heap, leaves, size - left),
        );
        return heap.pair(left, right);
    }
    match (rng.u32(..10), rng.choice(leaves)) {
        (0, _) => heap.constant(),
        (3.., Some(&leaf)) => leaf,
        _ => heap.fresh(),
    }
}

/// A term over the variables, with `size` leaves.
pub fn random_tree(rng: &mut Rng, variables: &[usize], size: usize) -> Tree {
    if size > 1 {
        let left = rng.usize(1..size);
        return Tree::Pair(vec![
            random_tree(rng, variables, left),
            random_tree(rng, variables, size - left),
        ]);
    }
    match rng.choice(variables) {
        Some(&variable) if rng.u32(..12) > 0 => Tree::Variable(variable),
        _ => Tree::Constant,
    }
}

/// A size that is often 1.
pub fn random_size(rng: &mut Rng) -> usize {
    [1, 1, 1, 1, 2, 2, 2, 3, 3, 4][rng.usize(..10)]
}

/// Binds the variables to terms that share with each other alone, and are now and then cyclic.
pub fn bind_randomly(rng: &mut Rng, world: &mut World, variables: &[usize]) {
    let leaves: Vec<Node> = (0..rng.usize(1..=2 * variables.len() + 1))
        .map(|_| world.heap.fresh())
        .collect();
    for &variable in variables {
        let size = random_size(rng);
        world
            .bindings
            .insert(variable, random_term(rng, &mut world.heap, &leaves, size));
    }
    if rng.u32(..8) == 0 {
        let term = random_term(rng, &mut world.heap, &leaves, 2);
        world
            .heap
            .unify(leaves[0], term)
            .expect("an unbound variable unifies with anything");
    }
}

/// A state that describes the facts, and may say less about `variables`.
pub fn describe<G: VarSet>(rng: &mut Rng, facts: &Facts, variables: &[usize]) -> State<G> {
    let exact = exactly::<G>(facts);
    let mut sharing = exact.sharing().clone();
    if rng.u32(..3) == 0 {
        return exact;
    }
    for _ in 0..rng.usize(..5) {
        sharing.add([set(&some(rng, variables, 35))], []);
    }
    for _ in 0..[0, 0, 0, 0, 1, 1, 2][rng.usize(..7)] {
        sharing.add([], [set(&some(rng, variables, 70))]);
    }
    if rng.u32(..8) == 0 {
        sharing.widen(rng.usize(..4));
    }
    let free = exact.free().difference(&set(&some(rng, variables, 20)));
    let linear = exact.linear().difference(&set(&some(rng, variables, 20)));
    State::new(exact.variables().clone(), sharing, free, linear).unwrap()
}

/// A substitution, a state that describes it, and the source of further choices.
pub struct Case<G: VarSet> {
    pub rng: Rng,
    pub world: World,
    pub state: State<G>,
    /// A second description, on which the steps are mirrored.
    pub product: Option<Product<G>>,
    pub config: Config,
    /// The variables that the steps work on; the others stand by.
    pub active: Vec<usize>,
    /// What has been done, for the report of a failure.
    pub log: Vec<String>,
}

impl<G: VarSet> Case<G> {
    /// Up to seven active variables, scattered over the range. Where the representation has room,
    /// one case in eight has 70 more, of which some share with the active ones.
    pub fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let operator = Operator::ALL[rng.usize(..Operator::ALL.len())];
        let budget = [0, 2, 6, 16, 64, 512, 512, 512][rng.usize(..8)];
        let mut case = Self {
            config: Config::new(operator).with_budget(budget),
            rng,
            world: World::default(),
            state: State::default(),
            product: None,
            active: Vec::new(),
            log: Vec::new(),
        };
        let count = case.rng.usize(2..=7);
        case.active = case.unused(count);
        bind_randomly(&mut case.rng, &mut case.world, &case.active);
        if G::CAPACITY > 64 && case.rng.u32(..8) == 0 {
            let leaves = case.world.leaves(&case.active);
            for variable in case.unused(70) {
                let shared = if case.rng.u32(..10) == 0 {
                    &leaves[..]
                } else {
                    &[]
                };
                let term = random_term(&mut case.rng, &mut case.world.heap, shared, 1);
                case.world.bindings.insert(variable, term);
            }
        }
        case.state = describe(&mut case.rng, &case.world.facts(), &case.active);
        case
    }

    /// Distinct variables that are not declared.
    pub fn unused(&mut self, count: usize) -> Vec<usize> {
        let mut found = Vec::new();
        while found.len() < count {
            let variable = self.rng.usize(..G::CAPACITY.min(128));
            if !self.world.bindings.contains_key(&variable) && !found.contains(&variable) {
                found.push(variable);
            }
        }
        found
    }

    pub fn bind(&mut self, variable: usize, node: Node) {
        self.world.bindings.insert(variable, node);
        self.active.push(variable);
    }

    pub fn forget(&mut self, variables: &[usize]) {
        self.world
            .bindings
            .retain(|variable, _| !variables.contains(variable));
        self.active.retain(|variable| !variables.contains(variable));
    }

    pub fn variable(&mut self) -> Option<usize> {
        self.rng.choice(&self.active).copied()
    }

    pub fn variables(&mut self) -> Vec<usize> {
        some(&mut self.rng, &self.active, 35)
    }

    pub fn tree(&mut self) -> Tree {
        let size = random_size(&mut self.rng);
        random_tree(&mut self.rng, &self.active, size)
    }

    /// Runs an operation under the case's budget. If it reports no widening, a large budget
    /// must give the same state.
    pub fn budgeted(&mut self, operation: impl Fn(&mut State<G>, &Config) -> sfl_unify::Outcome) {
        let mut generous = self.state.clone();
        if !operation(&mut self.state, &self.config).widened() && self.config.budget() < 64 {
            operation(&mut generous, &self.config.with_budget(4096));
            assert_eq!(
                self.state, generous,
                "a widening went unreported: {:#?}",
                self.log
            );
        }
    }

    /// What is wrong with the state, if anything.
    pub fn fault(&self) -> Option<String> {
        let sharing = self.state.sharing();
        let rebuilt = Sharing::new(
            sharing.groups().iter().rev().cloned(),
            sharing.cliques().iter().cloned(),
        );
        contradiction(&self.state, &self.world.facts())
            .or_else(|| (rebuilt != *sharing).then(|| "the sharing is not canonical".to_owned()))
            .or_else(|| {
                self.state
                    .is_unsatisfiable()
                    .then(|| "it is called unsatisfiable".to_owned())
            })
    }
}
