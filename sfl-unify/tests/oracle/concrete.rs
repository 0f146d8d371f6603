//! Real unification of rational trees, and what is true of its result.
//!
//! This file uses nothing of the crates that it checks. A set of variables is a `u128`.

use std::collections::BTreeMap;

/// A place in the heap.
pub type Node = usize;

#[derive(Clone, Copy, Debug)]
enum Cell {
    Unbound,
    Same(Node),
    Constant,
    Pair(Node, Node),
}

/// Terms over one constant and one binary functor, which may be cyclic.
#[derive(Clone, Debug, Default)]
pub struct Heap {
    cells: Vec<Cell>,
}

impl Heap {
    fn push(&mut self, cell: Cell) -> Node {
        self.cells.push(cell);
        self.cells.len() - 1
    }

    pub fn fresh(&mut self) -> Node {
        self.push(Cell::Unbound)
    }

    pub fn constant(&mut self) -> Node {
        self.push(Cell::Constant)
    }

    pub fn pair(&mut self, left: Node, right: Node) -> Node {
        self.push(Cell::Pair(left, right))
    }

    /// A term that is no variable, and holds each of these terms once.
    pub fn list(&mut self, items: &[Node]) -> Node {
        let end = self.constant();
        items.iter().fold(end, |rest, &item| self.pair(item, rest))
    }

    pub fn resolve(&self, mut node: Node) -> Node {
        while let Cell::Same(next) = self.cells[node] {
            node = next;
        }
        node
    }

    pub fn is_unbound(&self, node: Node) -> bool {
        matches!(self.cells[self.resolve(node)], Cell::Unbound)
    }

    pub fn arguments(&self, node: Node) -> Option<(Node, Node)> {
        match self.cells[self.resolve(node)] {
            Cell::Pair(left, right) => Some((left, right)),
            _ => None,
        }
    }

    /// Unifies without an occurs check; `None` on a clash. Two pairs are merged before their
    /// arguments, so that it ends on cyclic terms.
    pub fn unify(&mut self, a: Node, b: Node) -> Option<()> {
        let (a, b) = (self.resolve(a), self.resolve(b));
        match (self.cells[a], self.cells[b]) {
            _ if a == b => {}
            (Cell::Unbound, _) | (Cell::Constant, Cell::Constant) => self.cells[a] = Cell::Same(b),
            (_, Cell::Unbound) => self.cells[b] = Cell::Same(a),
            (Cell::Pair(a1, a2), Cell::Pair(b1, b2)) => {
                self.cells[a] = Cell::Same(b);
                self.unify(a1, b1)?;
                self.unify(a2, b2)?;
            }
            _ => return None,
        }
        Some(())
    }

    /// The unbound variables of a term. One that occurs more than once is listed twice.
    pub fn occurrences(&self, node: Node) -> Vec<Node> {
        let mut found = Vec::new();
        self.walk(node, &mut vec![0; self.cells.len()], &mut |leaf| {
            found.push(leaf)
        });
        found
    }

    /// Entering each node at most twice tells one path from many, in a cyclic term too.
    fn walk(&self, node: Node, visits: &mut [u8], found: &mut impl FnMut(Node)) {
        let node = self.resolve(node);
        if visits[node] < 2 {
            visits[node] += 1;
            match self.cells[node] {
                Cell::Unbound => found(node),
                Cell::Pair(left, right) => {
                    self.walk(left, visits, found);
                    self.walk(right, visits, found);
                }
                _ => {}
            }
        }
    }

    /// The unbound variables of some terms, each once.
    pub fn leaves(&self, nodes: &[Node]) -> Vec<Node> {
        let mut leaves: Vec<Node> = nodes
            .iter()
            .flat_map(|&node| self.occurrences(node))
            .collect();
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }

    /// The abstraction of the substitution that binds each variable to its node.
    pub fn facts(&self, bindings: impl IntoIterator<Item = (usize, Node)>) -> Facts {
        let mut facts = Facts {
            groups: vec![0; self.cells.len()],
            ..Facts::default()
        };
        let mut visits = vec![0; self.cells.len()];
        for (variable, node) in bindings {
            let bit = 1 << variable;
            facts.variables |= bit;
            facts.linear |= bit;
            if self.is_unbound(node) {
                facts.free |= bit;
            }
            visits.fill(0);
            self.walk(node, &mut visits, &mut |leaf| {
                facts.linear &= !(facts.groups[leaf] & bit);
                facts.groups[leaf] |= bit;
            });
        }
        facts.groups.retain(|&group| group != 0);
        facts
    }

    /// The term as text, cut off below `depth`.
    pub fn show(&self, node: Node, depth: usize) -> String {
        let node = self.resolve(node);
        match self.cells[node] {
            Cell::Pair(..) if depth == 0 => format!("@{node}"),
            Cell::Pair(left, right) => {
                format!(
                    "f({}, {})",
                    self.show(left, depth - 1),
                    self.show(right, depth - 1)
                )
            }
            Cell::Constant => "a".to_owned(),
            _ => format!("_{node}"),
        }
    }
}

/// Exactly what holds of one substitution.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    pub variables: u128,
    /// For each unbound variable of the heap, the variables whose terms hold it.
    pub groups: Vec<u128>,
    pub free: u128,
    pub linear: u128,
}

/// A term over the program's variables.
#[derive(Clone, Debug)]
pub enum Tree {
    Variable(usize),
    Constant,
    Pair(Vec<Tree>),
}

/// A heap, and the term that each of the program's variables is bound to.
#[derive(Clone, Default)]
pub struct World {
    pub heap: Heap,
    pub bindings: BTreeMap<usize, Node>,
}

impl World {
    pub fn build(&mut self, tree: &Tree) -> Node {
        match tree {
            Tree::Variable(variable) => self.bindings[variable],
            Tree::Constant => self.heap.constant(),
            Tree::Pair(arguments) => {
                let (left, right) = (self.build(&arguments[0]), self.build(&arguments[1]));
                self.heap.pair(left, right)
            }
        }
    }

    pub fn unify(&mut self, s: &Tree, t: &Tree) -> Option<()> {
        let (s, t) = (self.build(s), self.build(t));
        self.heap.unify(s, t)
    }

    pub fn facts(&self) -> Facts {
        self.heap.facts(
            self.bindings
                .iter()
                .map(|(&variable, &node)| (variable, node)),
        )
    }

    /// The unbound variables within the terms of these variables.
    pub fn leaves(&self, variables: &[usize]) -> Vec<Node> {
        let nodes: Vec<Node> = variables
            .iter()
            .map(|variable| self.bindings[variable])
            .collect();
        self.heap.leaves(&nodes)
    }
}

impl std::fmt::Debug for World {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let shown = self
            .bindings
            .iter()
            .map(|(variable, &node)| (variable, self.heap.show(node, 5)));
        f.debug_map().entries(shown).finish()
    }
}
