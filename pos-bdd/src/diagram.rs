//! Decision diagrams: the functions of many variables, on biodivine-lib-bdd.
//!
//! The library panics on too many variables and on operands of different widths, and has no limits
//! of its own. Everything that guards against that is here. Nothing recurses on a diagram's depth.

use biodivine_lib_bdd::{Bdd, BddNode, BddPointer, BddVariable, op_function};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::Error;
use crate::connectives::Connective;
use crate::table::Table;

/// The most variables that a formula may relate, which is what the BDD library allows.
/// Ground variables do not count, and the variables' numbers may be of any size.
pub const MAX_VARIABLES: usize = 65_533;

/// The most nodes that a connective or a substitution may give a formula's decision diagram.
pub const MAX_NODES: usize = 1 << 18;

/// The most pairs of nodes that one operation may visit.
pub(crate) const MAX_STEPS: usize = 1 << 21;

/// The index of a node. Nodes come after those that they point to.
pub(crate) type Link = usize;
pub(crate) const FALSE: Link = 0;
pub(crate) const TRUE: Link = 1;

/// A decision on one position. A leaf's position is the diagram's width.
#[derive(Clone, Copy)]
pub(crate) struct Node {
    pub position: usize,
    pub low: Link,
    pub high: Link,
}

/// A number of positions that the library allows.
#[derive(Clone, Copy)]
pub(crate) struct Width(u16);

impl Width {
    pub fn new(width: usize) -> Result<Self, Error> {
        if width > MAX_VARIABLES {
            return Err(Error::TooManyVariables);
        }
        Ok(Self(width as u16))
    }

    /// The width of a formula that exists, or of a part of one.
    pub fn known(width: usize) -> Self {
        Self::new(width).expect("no formula is wider than the limit")
    }
}

/// Builds a reduced diagram from the leaves up.
pub(crate) struct Builder {
    nodes: Vec<BddNode>,
    known: FxHashMap<BddNode, Link>,
}

impl Builder {
    pub fn new(Width(width): Width) -> Self {
        Self {
            nodes: vec![BddNode::mk_zero(width), BddNode::mk_one(width)],
            known: FxHashMap::default(),
        }
    }

    pub fn node(&mut self, position: usize, low: Link, high: Link) -> Link {
        if low == high {
            return low;
        }
        let node = BddNode::mk_node(
            BddVariable::from_index(position),
            BddPointer::from_index(low),
            BddPointer::from_index(high),
        );
        *self.known.entry(node).or_insert_with(|| {
            self.nodes.push(node);
            self.nodes.len() - 1
        })
    }

    pub fn finish(self, root: Link) -> Diagram {
        Diagram(Bdd::from_nodes(&self.nodes[..=root]).expect("nodes are built in order"))
    }
}

/// A Boolean function of positions 0, 1, and so on, which are decided in that order.
///
/// Equal functions compare equal once [`Diagram::relabel`] has put their nodes in its order.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Diagram(Bdd);

impl Diagram {
    /// The conjunction of the positions, which ascend, each with the value that it must have.
    pub fn cube(width: Width, literals: impl IntoIterator<Item = (usize, bool)>) -> Self {
        let literals: Vec<_> = literals.into_iter().collect();
        let mut builder = Builder::new(width);
        let mut root = TRUE;
        for &(position, value) in literals.iter().rev() {
            let (low, high) = if value { (FALSE, root) } else { (root, FALSE) };
            root = builder.node(position, low, high);
        }
        builder.finish(root)
    }

    /// The conjunction of `positions`, which ascend.
    pub fn all(width: Width, positions: impl IntoIterator<Item = usize>) -> Self {
        Self::cube(width, positions.into_iter().map(|p| (p, true)))
    }

    pub fn from_table(table: &Table, width: usize) -> Self {
        fn build(table: &Table, width: usize, at: usize, row: usize, out: &mut Builder) -> Link {
            if at == width {
                return Link::from(table.get(row));
            }
            let low = build(table, width, at + 1, row, out);
            let high = build(table, width, at + 1, row + (1 << at), out);
            out.node(at, low, high)
        }
        let mut builder = Builder::new(Width::known(width));
        let root = build(table, width, 0, 0, &mut builder);
        builder.finish(root)
    }

    pub fn to_table(&self) -> Table {
        Table::from_rows(self.width(), |row| self.evaluate(|p| row >> p & 1 == 1))
    }

    pub fn width(&self) -> usize {
        usize::from(self.0.num_vars())
    }

    /// The number of nodes, with the leaves.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    pub fn root(&self) -> Link {
        self.0.root_pointer().to_index()
    }

    pub fn node(&self, link: Link) -> Node {
        let pointer = BddPointer::from_index(link);
        Node {
            position: self.0.var_of(pointer).to_index(),
            low: self.0.low_link_of(pointer).to_index(),
            high: self.0.high_link_of(pointer).to_index(),
        }
    }

    /// The nodes that are not leaves. The first has the link 2.
    pub fn decisions(&self) -> impl Iterator<Item = Node> {
        (2..self.size()).map(|link| self.node(link))
    }

    pub fn evaluate(&self, value: impl Fn(usize) -> bool) -> bool {
        let mut link = self.root();
        while link > TRUE {
            let node = self.node(link);
            link = if value(node.position) {
                node.high
            } else {
                node.low
            };
        }
        link == TRUE
    }

    /// Moves each position p to `places[p]`, keeping their order, or puts true for it if it has no place.
    pub fn relabel(&self, width: Width, places: &[Option<usize>]) -> Self {
        let mut builder = Builder::new(width);
        let mut built = vec![Some(FALSE), Some(TRUE)];
        built.resize(self.size(), None);
        let mut pending = vec![self.root()];
        while let Some(&link) = pending.last() {
            if built[link].is_some() {
                pending.pop();
                continue;
            }
            let node = self.node(link);
            match (places[node.position], built[node.low], built[node.high]) {
                (_, _, None) => pending.push(node.high),
                (None, _, high) => built[link] = high,
                (Some(_), None, _) => pending.push(node.low),
                (Some(place), Some(low), Some(high)) => {
                    built[link] = Some(builder.node(place, low, high));
                }
            }
        }
        builder.finish(built[self.root()].expect("the walk ends at the root"))
    }

    /// What each position means to the function, which has a model.
    pub fn roles(&self) -> Vec<Role> {
        let mut roles = vec![Role::Unused; self.width()];
        // For each position, the furthest one that an edge of some model leads to from there.
        let mut reach = vec![0; self.width()];
        for node in self.decisions() {
            let role = &mut roles[node.position];
            *role = match (*role, node.low) {
                (Role::Unused | Role::Required, FALSE) => Role::Required,
                _ => Role::Open,
            };
            for child in [node.low, node.high].into_iter().filter(|&c| c != FALSE) {
                reach[node.position] = reach[node.position].max(self.node(child).position);
            }
        }
        let mut skipped_until = 0;
        for (position, role) in roles.iter_mut().enumerate() {
            if *role == Role::Required && position < skipped_until {
                *role = Role::Open;
            }
            skipped_until = skipped_until.max(reach[position]);
        }
        roles
    }

    /// Combines two functions of the same width.
    pub fn combine(&self, other: &Self, connective: Connective) -> Result<Self, Error> {
        let operation = match connective {
            Connective::And => op_function::and,
            Connective::Or => op_function::or,
            Connective::Implies => op_function::imp,
            Connective::Equiv => op_function::iff,
        };
        // A small result can still take a step for every pair of nodes, so a dry run counts them.
        if self.size().saturating_mul(other.size()) > MAX_STEPS {
            Bdd::check_binary_op(MAX_STEPS, &self.0, &other.0, operation)
                .ok_or(Error::TooComplex)?;
        }
        Bdd::binary_op_with_limit(MAX_NODES, &self.0, &other.0, operation)
            .map(Self)
            .ok_or(Error::TooComplex)
    }

    pub fn not(&self) -> Self {
        Self(self.0.not())
    }

    /// Quantifies existentially each position p for which `hidden[p]` holds.
    pub fn exists(&self, hidden: &[bool]) -> Self {
        Self(self.0.exists_trigger(|v| hidden[v.to_index()]))
    }

    /// Quantifies universally each position p for which `hidden[p]` holds.
    pub fn forall(&self, hidden: &[bool]) -> Self {
        Self(self.0.for_all_trigger(|v| hidden[v.to_index()]))
    }

    /// Puts `value` for `position`.
    pub fn restrict(&self, position: usize, value: bool) -> Self {
        Self(
            self.0
                .var_restrict(BddVariable::from_index(position), value),
        )
    }

    /// The function that has `terms[p]` for each position p. The terms are all `width` wide.
    pub fn compose(&self, terms: &[Self], width: Width) -> Result<Self, Error> {
        let mut built = Vec::from([FALSE, TRUE].map(|leaf| Builder::new(width).finish(leaf)));
        let mut steps = 0;
        for node in self.decisions() {
            let term = &terms[node.position];
            let if_true = term.combine(&built[node.high], Connective::Implies)?;
            let if_false = term.combine(&built[node.low], Connective::Or)?;
            let choice = if_true.combine(&if_false, Connective::And)?;
            steps += choice.size();
            if steps > MAX_STEPS {
                return Err(Error::TooComplex);
            }
            built.push(choice);
        }
        Ok(built.swap_remove(self.root()))
    }

    /// Whether every model is one of `other`. Each diagram comes with the ascending variables that
    /// its positions stand for; the two lists together may be longer than the library allows.
    pub fn entails(&self, ours: &[usize], other: &Self, theirs: &[usize]) -> bool {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(self.root(), other.root())];
        while let Some((left, right)) = pending.pop() {
            if left == FALSE || right == TRUE || !seen.insert((left, right)) {
                continue;
            }
            if left == TRUE || right == FALSE {
                return false;
            }
            let (l, r) = (self.node(left), other.node(right));
            pending.extend(match ours[l.position].cmp(&theirs[r.position]) {
                std::cmp::Ordering::Less => [(l.low, right), (l.high, right)],
                std::cmp::Ordering::Equal => [(l.low, r.low), (l.high, r.high)],
                std::cmp::Ordering::Greater => [(left, r.low), (left, r.high)],
            });
        }
        true
    }
}

/// What a position means to a function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// The function does not depend on it.
    Unused,
    /// It is true in every model.
    Required,
    /// It matters, and is false in some model.
    Open,
}
