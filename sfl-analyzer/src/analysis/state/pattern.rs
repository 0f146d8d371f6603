//! Patterns: rows of terms cut out of a frame, in a canonical form that keys the table.

use sfl_unify::{Side, VarSet};
use smallvec::SmallVec;

use super::{Cell, CellId, Cells, Constant, Frame, NO_CELL};
use crate::analysis::budgets::{MAX_CHANGES, MAX_NODES, MAX_PATTERN_VARS};
use crate::analysis::domain::{Kinds, Precision, ReducedProduct, SharingDomain, Type};
use crate::analysis::environment::{Environment, NAMES};
use crate::analysis::step::{Step, ensure};
use crate::syntax::Atom;

pub(crate) type PatternTypes = SmallVec<[Type; 8]>;

/// How much of a term a pattern keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Detail {
    /// The levels of functors above variables.
    pub depth: u8,
    /// The levels of functors and constants in ground terms.
    pub ground_depth: u8,
    pub types: Precision,
    /// A list keeps all its cells, which count as no level.
    pub keeps_length: bool,
}

impl Detail {
    pub const FLAT: Self = Self {
        depth: 0,
        ground_depth: 0,
        types: Precision::Fine,
        keeps_length: false,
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
        ..Self::FLAT
    };

    /// Enough to call the term as a goal.
    pub const FULL: Self = Self {
        depth: 16,
        ground_depth: 16,
        ..Self::FLAT
    };

    /// For a success that has changed so often beside its types, and has been read again after so
    /// many of all its changes.
    pub fn of_success(changes: u32, rounds: u32) -> Self {
        let functors = if changes < MAX_CHANGES {
            Self::SELECTING
        } else {
            Self::FLAT
        };
        Self {
            types: Precision::after(rounds),
            ..functors
        }
    }

    fn below(self) -> Self {
        Self {
            depth: self.depth.saturating_sub(1),
            ground_depth: self.ground_depth.saturating_sub(1),
            ..self
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum PatternNode {
    /// A variable part, by its number.
    PatternVar(u16),
    Ground(Type),
    Const(Constant),
    Struct(Atom, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum PatternVar {
    Fresh,
    /// Its slot is the number of the pattern variable.
    Leaf {
        known: Type,
        was_free: bool,
    },
    /// Only a join finds a pattern variable to be ground.
    Ground(Type),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TermPattern<D: SharingDomain> {
    /// The terms, one after the other, each in prefix order.
    nodes: SmallVec<[PatternNode; 8]>,
    /// Numbered as they first occur.
    pattern_vars: SmallVec<[PatternVar; 16]>,
    product: ReducedProduct<D>,
}

/// Depth-k abstraction of the same terms in `N` frames at once, which also anti-unifies them.
struct DepthAbstraction<const N: usize> {
    nodes: SmallVec<[PatternNode; 8]>,
    /// The cell of each pattern variable in each frame.
    cells: SmallVec<[[CellId; N]; 16]>,
    pattern_vars: SmallVec<[PatternVar; 16]>,
    /// No compound term is opened past this node.
    limit: usize,
}

impl<const N: usize> DepthAbstraction<N> {
    fn cut<D: SharingDomain>(
        &mut self,
        frames: &[&mut Frame<D>; N],
        terms: [CellId; N],
        detail: Detail,
    ) {
        let found: [(CellId, Cell); N] = std::array::from_fn(|at| frames[at].resolve(terms[at]));
        let ids = found.map(|(id, _)| id);
        let is_ground = || (0..N).all(|at| frames[at].is_ground(ids[at]));
        let all_are = |same: &dyn Fn(Cell) -> bool| found[1..].iter().all(|&(_, cell)| same(cell));
        let is_kept = |name, arity| detail.keeps_length && (name, arity) == (NAMES.cons, 2);
        match found[0].1 {
            Cell::Const(own)
                if detail.ground_depth > 0
                    && all_are(&|cell| matches!(cell, Cell::Const(other) if other == own)) =>
            {
                return self.nodes.push(PatternNode::Const(own));
            }
            Cell::Struct { name, arity, .. }
                if (detail.depth > 0 || is_kept(name, arity))
                    && self.nodes.len() + usize::from(arity) < self.limit
                    && self.pattern_vars.len() + usize::from(arity) <= MAX_PATTERN_VARS
                    && all_are(&|cell| is_compound(cell, name, arity))
                    && (detail.ground_depth > 0 || is_kept(name, arity) || !is_ground()) =>
            {
                self.nodes.push(PatternNode::Struct(name, arity));
                let firsts = found.map(|(_, cell)| match cell {
                    Cell::Struct { args, .. } => args,
                    _ => NO_CELL,
                });
                for at in 0..CellId::from(arity) {
                    let below = match (is_kept(name, arity), at) {
                        (true, 0) => Detail {
                            keeps_length: false,
                            ..detail.below()
                        },
                        (true, _) => detail,
                        _ => detail.below(),
                    };
                    self.cut(frames, firsts.map(|first| first + at), below);
                }
                return;
            }
            _ => {}
        }
        let known = || match (&frames[..], &ids[..]) {
            _ if frames[0].env.settings.flat => Type::ANY,
            ([ours, theirs], &[own, other]) => match ours.type_of(own) {
                known if theirs.is_of_type(other, known) => known,
                known => known.widen(theirs.type_of(other), detail.types),
            },
            _ => frames[0].type_of(ids[0]).widened(detail.types),
        };
        let is_fresh = |&(_, cell): &(CellId, Cell)| matches!(cell, Cell::Fresh { .. });
        let was_free =
            (0..N).any(|at| frames[at].was_free(ids[at])) || N > 1 && found.iter().any(is_fresh);
        if is_ground() {
            return self
                .nodes
                .push(PatternNode::Ground(known().meet(Type::GROUND)));
        }
        let found = self.cells.iter().position(|cells| *cells == ids);
        let pattern_var = found.unwrap_or_else(|| {
            self.cells.push(ids);
            self.pattern_vars.push(PatternVar::Leaf {
                known: known(),
                was_free,
            });
            self.pattern_vars.len() - 1
        });
        self.nodes.push(PatternNode::PatternVar(pattern_var as u16));
    }

    /// Describes the pattern variables. One stays fresh only if its cells are fresh, and in no
    /// other pattern variable.
    fn describe<D: SharingDomain>(
        &mut self,
        frames: &mut [&mut Frame<D>; N],
        with_pos: bool,
    ) -> Step<ReducedProduct<D>> {
        let is_fresh = |frames: &[&mut Frame<D>; N], cells: &[CellId; N]| {
            (0..N).all(|at| matches!(frames[at].cell(cells[at]), Cell::Fresh { .. }))
        };
        let mut has_leaves = false;
        for (pattern_var, cells) in self.cells.iter().enumerate() {
            let overlaps = |(other, theirs): (usize, &[CellId; N])| {
                other != pattern_var && (0..N).any(|at| theirs[at] == cells[at])
            };
            if !is_fresh(frames, cells) || N > 1 && self.cells.iter().enumerate().any(overlaps) {
                has_leaves = true;
                for (frame, &cell) in frames.iter_mut().zip(cells) {
                    frame.side(cell)?;
                }
            }
        }
        for (pattern_var, cells) in self.pattern_vars.iter_mut().zip(&self.cells) {
            if is_fresh(frames, cells) {
                *pattern_var = PatternVar::Fresh;
            }
        }
        if !has_leaves {
            return Ok(ReducedProduct::default());
        }
        let image_of = |frame: &mut Frame<D>, at: usize| {
            let mut sides = SmallVec::<[Side<D::Set>; 16]>::new();
            for (pattern_var, cells) in self.pattern_vars.iter().zip(&self.cells) {
                sides.push(match pattern_var {
                    PatternVar::Fresh => Side::compound(D::Set::default(), D::Set::default()),
                    _ => frame.side(cells[at])?,
                });
            }
            frame.product.image(&sides, with_pos, &mut frame.meter)
        };
        let mut leaves = image_of(frames[0], 0)?;
        for at in 1..N {
            let other = image_of(frames[at], at)?;
            frames[0].meter.widened |= frames[at].meter.widened;
            if other != leaves {
                leaves.join(&other, &mut frames[0].meter)?;
            }
        }
        for slot in leaves.take_ground(&mut frames[0].meter)?.iter() {
            if let PatternVar::Leaf { known, .. } = self.pattern_vars[slot] {
                let ground = known.meet(Type::GROUND);
                ensure(!ground.is_empty())?;
                self.pattern_vars[slot] = PatternVar::Ground(ground);
            }
        }
        let loose = leaves.sharing().loose();
        if !loose.is_empty() {
            leaves.project_out(&loose)?;
            loose
                .iter()
                .for_each(|slot| self.pattern_vars[slot] = PatternVar::Fresh);
        }
        Ok(leaves)
    }
}

fn is_compound(cell: Cell, name: Atom, arity: u16) -> bool {
    matches!(cell, Cell::Struct { name: own, arity: count, .. } if own == name && count == arity)
}

impl<D: SharingDomain> TermPattern<D> {
    pub(super) fn modules(&self) -> impl Iterator<Item = crate::program::ModuleId> {
        self.nodes.iter().filter_map(|node| match *node {
            PatternNode::Const(Constant::Module(id)) => Some(id),
            _ => None,
        })
    }

    /// What the terms of `N` frames have in common, and the cells of each pattern variable.
    pub(super) fn anti_unify<const N: usize>(
        mut frames: [&mut Frame<D>; N],
        terms: impl Iterator<Item = ([CellId; N], Detail)>,
        with_pos: bool,
    ) -> Step<(Self, SmallVec<[[CellId; N]; 16]>)> {
        let mut abstraction = DepthAbstraction {
            nodes: SmallVec::new(),
            cells: SmallVec::new(),
            pattern_vars: SmallVec::new(),
            limit: 0,
        };
        for (term, detail) in terms {
            abstraction.limit = abstraction.nodes.len() + MAX_NODES;
            abstraction.cut(&frames, term, detail);
        }
        let leaves = abstraction.describe(&mut frames, with_pos)?;
        let pattern = Self {
            nodes: abstraction.nodes,
            pattern_vars: abstraction.pattern_vars,
            product: leaves,
        };
        Ok((pattern, abstraction.cells))
    }

    /// Whether this is a row of ground terms without functors that covers `terms`.
    pub(super) fn is_ground_above(&self, frame: &Frame<D>, terms: &[CellId]) -> bool {
        self.nodes.len() == terms.len()
            && self.nodes.iter().zip(terms).all(|(node, &term)| {
                matches!(*node, PatternNode::Ground(known) if frame.is_ground(term) && frame.is_of_type(term, known))
            })
    }

    pub fn has_stored(&self) -> bool {
        !self.product.sharing().stored().is_empty()
    }

    pub(super) fn blurred<E: SharingDomain>(&self) -> Step<TermPattern<E>> {
        Ok(TermPattern {
            nodes: self.nodes.clone(),
            pattern_vars: self.pattern_vars.clone(),
            product: self.product.blurred()?,
        })
    }

    /// The least flat pattern above two flat ones.
    pub fn join_flat(&self, other: &Self, env: &Environment) -> Step<Self> {
        let (mut left, mut right) = (Frame::new(env), Frame::new(env));
        let ours = left.load(self).terms;
        let theirs = right.load(other).terms;
        let terms = ours
            .iter()
            .zip(&theirs)
            .map(|(&a, &b)| ([a, b], Detail::FLAT));
        Ok(Self::anti_unify([&mut left, &mut right], terms, false)?.0)
    }

    /// Takes the types out, and leaves of each only whether it allows a variable.
    pub fn take_types(&mut self) -> PatternTypes {
        (self
            .types_mut()
            .map(|(known, left)| std::mem::replace(known, left)))
        .collect()
    }

    /// Puts back as many types as [`take_types`](Self::take_types) gives.
    pub fn put_types(&mut self, types: &[Type]) {
        for ((known, _), &new) in self.types_mut().zip(types) {
            *known = new;
        }
    }

    /// Each type, with what is left of it when the types are taken out.
    fn types_mut(&mut self) -> impl Iterator<Item = (&mut Type, Type)> {
        let nodes = self.nodes.iter_mut().filter_map(|node| match node {
            PatternNode::Ground(known) => Some((known, Type::GROUND)),
            _ => None,
        });
        nodes.chain(self.pattern_vars.iter_mut().filter_map(|own| match own {
            PatternVar::Fresh => None,
            PatternVar::Ground(known) => Some((known, Type::GROUND)),
            PatternVar::Leaf { known, .. } => {
                let left = Type::of(known.kinds() | Kinds::NONVAR);
                Some((known, left))
            }
        }))
    }

    /// The types of `terms`, for a flat pattern that covers them.
    pub fn types_of(&self, frame: &Frame<D>, terms: &[CellId]) -> PatternTypes {
        let ground = (self.nodes.iter().zip(terms.iter().copied()))
            .filter_map(|(node, term)| matches!(node, PatternNode::Ground(_)).then_some(term));
        let others = (self.pattern_vars.iter().zip(self.actuals(terms)))
            .filter_map(|(own, term)| (*own != PatternVar::Fresh).then_some(term));
        let types = ground.chain(others).map(|term| frame.type_of(term));
        types.map(|own| own.widened(Precision::Fine)).collect()
    }

    /// Whether only the types tell the two apart.
    pub(super) fn is_retyped(&self, other: &Self) -> bool {
        self.product == other.product && {
            let (mut ours, mut theirs) = (self.clone(), other.clone());
            ours.take_types();
            theirs.take_types();
            ours == theirs
        }
    }

    /// For a flat pattern, the term that fills each pattern variable.
    pub fn actuals(&self, terms: &[CellId]) -> Cells {
        let mut actuals = Cells::new();
        for (node, &term) in self.nodes.iter().zip(terms) {
            if *node == PatternNode::PatternVar(actuals.len() as u16) {
                actuals.push(term);
            }
        }
        actuals
    }
}

/// The cells of a pattern that has been put on the heap.
pub(super) struct Loaded {
    pub terms: Cells,
    pub pattern_vars: std::ops::Range<CellId>,
}

impl<D: SharingDomain> Frame<'_, D> {
    /// The pattern of a call, and the term that fills each of its pattern variables.
    pub fn call_pattern(
        &mut self,
        terms: &[CellId],
        details: impl Iterator<Item = Detail>,
    ) -> Step<(TermPattern<D>, Cells)> {
        let terms = terms
            .iter()
            .zip(details)
            .map(|(&term, detail)| ([term], detail));
        let (pattern, cells) = TermPattern::anti_unify([self], terms, false)?;
        Ok((pattern, cells.into_iter().map(|[cell]| cell).collect()))
    }

    /// Sets up a new frame for a call, and gives its arguments.
    pub fn enter(&mut self, call: &TermPattern<D>) -> Cells {
        let Loaded {
            terms,
            pattern_vars,
        } = self.load(call);
        self.formals.extend(pattern_vars);
        self.watch_formals();
        terms
    }

    /// Puts a pattern in place of the heap.
    pub(super) fn load(&mut self, pattern: &TermPattern<D>) -> Loaded {
        self.cells.clear();
        self.owners.clear();
        self.product.clone_from(&pattern.product);
        let loaded = self.lay_out(pattern);
        for (slot, pattern_var) in pattern.pattern_vars.iter().enumerate() {
            let owner = matches!(pattern_var, PatternVar::Leaf { .. }).then_some(slot as CellId);
            self.owners.push(owner.unwrap_or(NO_CELL));
        }
        self.close_stored();
        loaded
    }

    /// Adds a pattern to the heap. Its leaves get new slots, which the state given describes.
    pub(super) fn load_beside(
        &mut self,
        pattern: &TermPattern<D>,
    ) -> Step<(Cells, ReducedProduct<D>)> {
        let Loaded {
            terms,
            pattern_vars,
        } = self.lay_out(pattern);
        if pattern.product.sharing().is_empty() {
            return Ok((terms, ReducedProduct::default()));
        }
        let mut slots = SmallVec::<[usize; 16]>::new();
        for (pattern_var, id) in pattern.pattern_vars.iter().zip(pattern_vars) {
            slots.push(match *pattern_var {
                PatternVar::Leaf { known, was_free } => {
                    let slot = self.claim_slot(id, known, 0)?;
                    let leaf = Cell::Leaf {
                        slot: slot as u16,
                        known,
                        watchers: 0,
                        was_free,
                    };
                    self.set(id, leaf);
                    slot
                }
                _ => usize::MAX,
            });
        }
        Ok((
            terms,
            pattern
                .product
                .rename(|pattern_var| slots[pattern_var], &mut self.meter)?,
        ))
    }

    fn lay_out(&mut self, pattern: &TermPattern<D>) -> Loaded {
        self.cells
            .reserve(pattern.pattern_vars.len() + pattern.nodes.len());
        let first = self.cells.len() as CellId;
        let pattern_vars = pattern
            .pattern_vars
            .iter()
            .zip(0..)
            .map(|(pattern_var, slot)| match *pattern_var {
                PatternVar::Fresh => Cell::FRESH,
                PatternVar::Ground(known) => Cell::Ground(known),
                PatternVar::Leaf { known, was_free } => Cell::Leaf {
                    slot,
                    known,
                    watchers: 0,
                    was_free,
                },
            });
        self.cells.extend(pattern_vars);
        let pattern_vars = first..self.cells.len() as CellId;
        let mut terms = Cells::new();
        // The argument cells that are still to be filled, the next one last.
        let mut gaps = Cells::new();
        for node in &pattern.nodes {
            let id = gaps.pop().unwrap_or_else(|| {
                terms.push(self.cells.len() as CellId);
                self.push(Cell::GROUND)
            });
            let cell = match *node {
                PatternNode::PatternVar(pattern_var) => {
                    Cell::Ref(first + CellId::from(pattern_var))
                }
                PatternNode::Ground(known) => Cell::Ground(known),
                PatternNode::Const(constant) => Cell::Const(constant),
                PatternNode::Struct(name, arity) => {
                    let args = self.cells.len() as CellId;
                    self.cells
                        .resize(args as usize + usize::from(arity), Cell::GROUND);
                    gaps.extend((args..args + CellId::from(arity)).rev());
                    Cell::Struct { name, arity, args }
                }
            };
            self.set(id, cell);
        }
        Loaded {
            terms,
            pattern_vars,
        }
    }

    /// A copy of the term with new variables. What is in the store is copied with its attributes.
    pub fn copy(&mut self, term: CellId) -> Step<CellId> {
        if self.is_ground(term) {
            return Ok(term);
        }

        let (pattern, _) = self.call_pattern(&[term], std::iter::once(Detail::FULL))?;
        let (terms, leaves) = self.load_beside(&pattern)?;
        (self.product).return_from_call(&leaves, &[], &D::Set::default(), &mut self.meter)?;
        self.close_stored();
        Ok(terms[0])
    }
}
