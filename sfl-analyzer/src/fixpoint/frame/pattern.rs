//! Patterns: rows of terms cut out of a frame, in a canonical form that keys the table.

use sfl_unify::{Side, VarSet};
use smallvec::SmallVec;

use super::{Cell, CellId, Cells, Constant, Frame, NO_CELL};
use crate::fixpoint::domain::{Domain, Leaves};
use crate::fixpoint::kinds::Kinds;
use crate::fixpoint::rules::{Rules, Step};
use crate::syntax::Atom;

/// The nodes that one term of a pattern may have.
const MAX_NODES: usize = 96;

/// With so many holes, no further compound term is opened.
const MAX_HOLES: usize = 24;

/// How much of a term a pattern keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::fixpoint) struct Detail {
    /// The levels of functors above variables.
    pub depth: u8,
    /// The levels of functors and constants in ground terms.
    pub ground_depth: u8,
    /// Whether more is kept of a term's kinds than that it is no variable.
    pub kinds: bool,
}

impl Detail {
    pub const FLAT: Self = Self {
        depth: 0,
        ground_depth: 0,
        kinds: false,
    };

    /// For an argument that no head looks at, so that its constants make no variants.
    pub const PASSING: Self = Self {
        depth: 1,
        ..Self::FLAT
    };

    /// For an argument that picks the clauses, and for a result.
    pub const SELECTING: Self = Self {
        depth: 2,
        ground_depth: 1,
        kinds: true,
    };

    /// Enough to call the term as a goal.
    pub const FULL: Self = Self {
        depth: 16,
        ground_depth: 16,
        kinds: true,
    };

    fn below(self) -> Self {
        Self {
            depth: self.depth.saturating_sub(1),
            ground_depth: self.ground_depth.saturating_sub(1),
            ..self
        }
    }

    fn blur(self, kinds: Kinds) -> Kinds {
        if self.kinds {
            kinds
        } else {
            kinds | Kinds::NONVAR
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Node {
    /// A variable part, by its number.
    Hole(u16),
    Ground(Kinds),
    Const(Constant),
    Struct(Atom, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Hole {
    Fresh,
    /// Its slot is the number of the hole.
    Leaf(Kinds),
    /// Only a join finds a hole to be ground.
    Ground(Kinds),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(in crate::fixpoint) struct Pattern<D: Domain> {
    /// The terms, one after the other, each in prefix order.
    nodes: SmallVec<[Node; 8]>,
    /// Numbered as they first occur.
    holes: SmallVec<[Hole; 16]>,
    leaves: Leaves<D>,
}

/// Cuts the same terms out of `N` frames at once, and keeps what they have in common.
struct Cutter<const N: usize> {
    nodes: SmallVec<[Node; 8]>,
    /// The cell of each hole in each frame.
    cells: SmallVec<[[CellId; N]; 16]>,
    holes: SmallVec<[Hole; 16]>,
    /// No compound term is opened past this node.
    limit: usize,
}

impl<const N: usize> Cutter<N> {
    fn cut<D: Domain>(&mut self, frames: &[&mut Frame<D>; N], terms: [CellId; N], detail: Detail) {
        let found: [(CellId, Cell); N] = std::array::from_fn(|at| frames[at].resolve(terms[at]));
        let ids = found.map(|(id, _)| id);
        let is_ground = || (0..N).all(|at| frames[at].is_ground(ids[at]));
        let all_are = |same: &dyn Fn(Cell) -> bool| found[1..].iter().all(|&(_, cell)| same(cell));
        match found[0].1 {
            Cell::Const(own)
                if detail.ground_depth > 0
                    && all_are(&|cell| matches!(cell, Cell::Const(other) if other == own)) =>
            {
                return self.nodes.push(Node::Const(own));
            }
            Cell::Struct { name, arity, .. }
                if detail.depth > 0
                    && self.nodes.len() + usize::from(arity) < self.limit
                    && self.holes.len() + usize::from(arity) <= MAX_HOLES
                    && all_are(&|cell| is_compound(cell, name, arity))
                    && (detail.ground_depth > 0 || !is_ground()) =>
            {
                self.nodes.push(Node::Struct(name, arity));
                let firsts = found.map(|(_, cell)| match cell {
                    Cell::Struct { args, .. } => args,
                    _ => NO_CELL,
                });
                for at in 0..CellId::from(arity) {
                    self.cut(frames, firsts.map(|first| first + at), detail.below());
                }
                return;
            }
            _ => {}
        }
        let kinds = (0..N).fold(Kinds::NONE, |all, at| all | frames[at].kinds(ids[at]));
        let mut kinds = detail.blur(kinds);
        let is_fresh = |&(_, cell): &(CellId, Cell)| matches!(cell, Cell::Fresh { .. });
        if N > 1 && frames[0].rules.settings.evidence && found.iter().any(is_fresh) {
            kinds = kinds | Kinds::DOUBT;
        }
        if is_ground() {
            return self.nodes.push(Node::Ground(kinds));
        }
        let known = self.cells.iter().position(|cells| *cells == ids);
        let hole = known.unwrap_or_else(|| {
            self.cells.push(ids);
            self.holes.push(Hole::Leaf(kinds));
            self.holes.len() - 1
        });
        self.nodes.push(Node::Hole(hole as u16));
    }

    /// Describes the holes. One stays fresh only if its cells are fresh and in no other hole.
    fn describe<D: Domain>(
        &mut self,
        frames: &mut [&mut Frame<D>; N],
        with_pos: bool,
    ) -> Step<Leaves<D>> {
        let is_fresh = |frames: &[&mut Frame<D>; N], cells: &[CellId; N]| {
            (0..N).all(|at| matches!(frames[at].cell(cells[at]), Cell::Fresh { .. }))
        };
        let mut has_leaves = false;
        for (hole, cells) in self.cells.iter().enumerate() {
            let overlaps = |(other, theirs): (usize, &[CellId; N])| {
                other != hole && (0..N).any(|at| theirs[at] == cells[at])
            };
            if !is_fresh(frames, cells) || N > 1 && self.cells.iter().enumerate().any(overlaps) {
                has_leaves = true;
                for (frame, &cell) in frames.iter_mut().zip(cells) {
                    frame.side(cell)?;
                }
            }
        }
        for (hole, cells) in self.holes.iter_mut().zip(&self.cells) {
            if is_fresh(frames, cells) {
                *hole = Hole::Fresh;
            }
        }
        if !has_leaves {
            return Ok(Leaves::default());
        }
        let rules = frames[0].rules;
        let image_of = |frame: &mut Frame<D>, at: usize| {
            let mut sides = SmallVec::<[Side<D::Set>; 16]>::new();
            for (hole, cells) in self.holes.iter().zip(&self.cells) {
                sides.push(match hole {
                    Hole::Fresh => Side::compound(D::Set::default(), D::Set::default()),
                    _ => frame.side(cells[at])?,
                });
            }
            frame.leaves.image(&sides, with_pos, rules)
        };
        let mut leaves = image_of(frames[0], 0)?;
        for (at, frame) in frames.iter_mut().enumerate().skip(1) {
            let other = image_of(frame, at)?;
            if other != leaves {
                leaves.join(&other, rules)?;
            }
        }
        for slot in leaves.take_ground(rules)?.iter() {
            if let Hole::Leaf(kinds) = self.holes[slot] {
                self.holes[slot] = Hole::Ground(kinds & Kinds::NONVAR);
            }
        }
        let loose = leaves.sharing.loose();
        if !loose.is_empty() {
            leaves.project_out(&loose)?;
            loose.iter().for_each(|slot| self.holes[slot] = Hole::Fresh);
        }
        Ok(leaves)
    }
}

fn is_compound(cell: Cell, name: Atom, arity: u16) -> bool {
    matches!(cell, Cell::Struct { name: own, arity: count, .. } if own == name && count == arity)
}

impl<D: Domain> Pattern<D> {
    /// What the terms of `N` frames have in common, and the cells of each hole.
    pub(super) fn common<const N: usize>(
        mut frames: [&mut Frame<D>; N],
        terms: impl Iterator<Item = ([CellId; N], Detail)>,
        with_pos: bool,
    ) -> Step<(Self, SmallVec<[[CellId; N]; 16]>)> {
        let mut cutter = Cutter {
            nodes: SmallVec::new(),
            cells: SmallVec::new(),
            holes: SmallVec::new(),
            limit: 0,
        };
        for (term, detail) in terms {
            cutter.limit = cutter.nodes.len() + MAX_NODES;
            cutter.cut(&frames, term, detail);
        }
        let leaves = cutter.describe(&mut frames, with_pos)?;
        let pattern = Self {
            nodes: cutter.nodes,
            holes: cutter.holes,
            leaves,
        };
        Ok((pattern, cutter.cells))
    }

    /// Whether this is a row of ground terms without functors that covers `terms`.
    pub(super) fn is_ground_above(&self, frame: &Frame<D>, terms: &[CellId]) -> bool {
        self.nodes.len() == terms.len()
            && self.nodes.iter().zip(terms).all(|(node, &term)| {
                matches!(*node, Node::Ground(kinds) if frame.is_ground(term) && frame.kinds(term).within(kinds))
            })
    }

    pub fn has_stored(&self) -> bool {
        !self.leaves.sharing.stored().is_empty()
    }

    pub(super) fn blurred<E: Domain>(&self) -> Step<Pattern<E>> {
        Ok(Pattern {
            nodes: self.nodes.clone(),
            holes: self.holes.clone(),
            leaves: self.leaves.blurred()?,
        })
    }

    /// The least flat pattern above two flat ones.
    pub fn join_flat(&self, other: &Self, rules: &Rules) -> Step<Self> {
        let (mut left, mut right) = (Frame::new(rules), Frame::new(rules));
        let ours = left.load(self).terms;
        let theirs = right.load(other).terms;
        let terms = ours
            .iter()
            .zip(&theirs)
            .map(|(&a, &b)| ([a, b], Detail::FLAT));
        Ok(Self::common([&mut left, &mut right], terms, false)?.0)
    }

    /// For a flat pattern, the term that fills each hole.
    pub fn fillers(&self, terms: &[CellId]) -> Cells {
        let mut fillers = Cells::new();
        for (node, &term) in self.nodes.iter().zip(terms) {
            if *node == Node::Hole(fillers.len() as u16) {
                fillers.push(term);
            }
        }
        fillers
    }
}

/// The cells of a pattern that has been put on the heap.
pub(super) struct Loaded {
    pub terms: Cells,
    pub holes: std::ops::Range<CellId>,
}

impl<D: Domain> Frame<'_, D> {
    /// The pattern of a call, and the term that fills each of its holes.
    pub fn call_pattern(
        &mut self,
        terms: &[CellId],
        details: impl Iterator<Item = Detail>,
    ) -> Step<(Pattern<D>, Cells)> {
        let terms = terms
            .iter()
            .zip(details)
            .map(|(&term, detail)| ([term], detail));
        let (pattern, cells) = Pattern::common([self], terms, false)?;
        Ok((pattern, cells.into_iter().map(|[cell]| cell).collect()))
    }

    /// Sets up a new frame for a call, and gives its arguments.
    pub fn enter(&mut self, call: &Pattern<D>) -> Cells {
        let Loaded { terms, holes } = self.load(call);
        self.anchors.extend(holes);
        self.watch_anchors();
        terms
    }

    /// Puts a pattern in place of the heap.
    pub(super) fn load(&mut self, pattern: &Pattern<D>) -> Loaded {
        self.cells.clear();
        self.owners.clear();
        self.leaves.clone_from(&pattern.leaves);
        let loaded = self.lay_out(pattern);
        for (slot, hole) in pattern.holes.iter().enumerate() {
            let owner = matches!(hole, Hole::Leaf(_)).then_some(slot as CellId);
            self.owners.push(owner.unwrap_or(NO_CELL));
        }
        loaded
    }

    /// Adds a pattern to the heap. Its leaves get new slots, which the state given describes.
    pub(super) fn load_beside(&mut self, pattern: &Pattern<D>) -> Step<(Cells, Leaves<D>)> {
        let Loaded { terms, holes } = self.lay_out(pattern);
        if pattern.leaves.sharing.is_empty() {
            return Ok((terms, Leaves::default()));
        }
        let mut slots = SmallVec::<[usize; 16]>::new();
        for (hole, id) in pattern.holes.iter().zip(holes) {
            slots.push(match *hole {
                Hole::Leaf(kinds) => self.claim_slot(id, kinds, 0)?,
                _ => usize::MAX,
            });
        }
        Ok((
            terms,
            pattern.leaves.rename(|hole| slots[hole], self.rules)?,
        ))
    }

    fn lay_out(&mut self, pattern: &Pattern<D>) -> Loaded {
        self.cells
            .reserve(pattern.holes.len() + pattern.nodes.len());
        let first = self.cells.len() as CellId;
        let holes = pattern
            .holes
            .iter()
            .zip(0..)
            .map(|(hole, slot)| match *hole {
                Hole::Fresh => Cell::FRESH,
                Hole::Ground(kinds) => Cell::Ground(kinds),
                Hole::Leaf(kinds) => Cell::Leaf {
                    slot,
                    kinds,
                    watchers: 0,
                },
            });
        self.cells.extend(holes);
        let holes = first..self.cells.len() as CellId;
        let mut terms = Cells::new();
        // The argument cells that are still to be filled, the next one last.
        let mut gaps = Cells::new();
        for node in &pattern.nodes {
            let id = gaps.pop().unwrap_or_else(|| {
                terms.push(self.cells.len() as CellId);
                self.push(Cell::GROUND)
            });
            let cell = match *node {
                Node::Hole(hole) => Cell::Ref(first + CellId::from(hole)),
                Node::Ground(kinds) => Cell::Ground(kinds),
                Node::Const(constant) => Cell::Const(constant),
                Node::Struct(name, arity) => {
                    let args = self.cells.len() as CellId;
                    self.cells
                        .resize(args as usize + usize::from(arity), Cell::GROUND);
                    gaps.extend((args..args + CellId::from(arity)).rev());
                    Cell::Struct { name, arity, args }
                }
            };
            self.set(id, cell);
        }
        Loaded { terms, holes }
    }

    /// A copy of the term with new variables. What is in the store is copied with its attributes.
    pub fn copy(&mut self, term: CellId) -> Step<CellId> {
        if self.is_ground(term) {
            return Ok(term);
        }

        let (pattern, _) = self.call_pattern(&[term], std::iter::once(Detail::FULL))?;
        let (terms, leaves) = self.load_beside(&pattern)?;
        (self.leaves).return_from_call(&leaves, &[], &D::Set::default(), self.rules)?;
        Ok(terms[0])
    }
}
