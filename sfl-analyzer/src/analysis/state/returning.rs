//! Successes: what a clause has made of its call, and what that means for a caller.

use sfl_unify::{Link, Pos, VarSet};
use smallvec::SmallVec;

use super::{Cell, CellId, Cells, Detail, Formals, Frame, NO_CELL, TermPattern};
use crate::analysis::domain::{Modes, ReducedProduct, SharingDomain, Type};
use crate::analysis::environment::Environment;
use crate::analysis::step::{Step, ensure};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Success<D: SharingDomain> {
    /// What each pattern variable of the call has become.
    pattern: TermPattern<D>,
    /// The pattern variables that the call may have bound. The others are *intact*.
    touched: Formals,
}

impl<D: SharingDomain> Success<D> {
    /// The modules whose names it holds.
    pub fn modules(&self) -> impl Iterator<Item = crate::program::ModuleId> {
        self.pattern.modules()
    }

    /// Whether only the types tell this from the `earlier` success.
    pub fn is_retyped(&self, earlier: Option<&Self>) -> bool {
        earlier.is_some_and(|earlier| {
            self.touched == earlier.touched && self.pattern.is_retyped(&earlier.pattern)
        })
    }

    /// Whether the `earlier` success says all that this one does of each term, and of their groundness
    /// and their sharing.
    pub fn covers(&self, earlier: &Self, env: &Environment) -> bool {
        let [(new, ours), (old, theirs)] = [self, earlier].map(|success| {
            let mut frame = Frame::new(env);
            let terms = frame.load(&success.pattern).terms;
            (frame, terms)
        });
        let has_type = |(&ours, &theirs): (&CellId, &CellId)| {
            old.type_of(theirs).within(new.type_of(ours))
                || old.is_of_type(theirs, new.type_of(ours))
        };
        let describe = |frame: &Frame<D>, terms: &[CellId]| {
            let mut copy = frame.branch();
            let described = copy.modes(terms).ok().zip(frame.groundness(terms).ok());
            // A description that has passed a budget says less than its success.
            described.filter(|_| !copy.meter.widened)
        };
        let is_above =
            |((ours, our_formula), (mut theirs, their_formula)): ((Modes, Pos), (Modes, Pos))| {
                // A formula may rule out groups that have not been pruned yet.
                theirs.sharing.retain(|_| old.product.pos().is_true());
                ours.covers(&theirs) && their_formula.entails(&our_formula)
            };
        earlier.touched & !self.touched == 0
            && ours.iter().zip(&theirs).all(has_type)
            && (describe(&new, &ours).zip(describe(&old, &theirs))).is_none_or(is_above)
    }

    /// The same in another domain, in which its terms may share in any way.
    pub fn blurred<E: SharingDomain>(&self) -> Step<Success<E>> {
        Ok(Success {
            pattern: self.pattern.blurred()?,
            touched: self.touched,
        })
    }
}

/// A cell of the caller, what it has become, and whether it is intact.
type Pairs = SmallVec<[(CellId, CellId, bool); 8]>;

/// Cells with the types that they have after a call.
type Learnt = SmallVec<[(CellId, Type); 8]>;

impl<D: SharingDomain> Frame<'_, D> {
    /// The success of this clause, joined with that of the `others`.
    pub fn success(&mut self, others: Option<&Success<D>>, detail: Detail) -> Step<Success<D>> {
        self.live.clear();
        let ours = self.roots();
        let touched = self.touched;
        let Some(others) = others else {
            let terms = ours.iter().map(|&term| ([term], detail));
            return Ok(Success {
                pattern: TermPattern::anti_unify([self], terms, true)?.0,
                touched,
            });
        };
        let mut known = Frame::new(self.env);
        let theirs = known.load(&others.pattern).terms;
        let terms = theirs.iter().zip(&ours).map(|(&a, &b)| ([a, b], detail));
        let (pattern, _) = TermPattern::anti_unify([&mut known, self], terms, true)?;
        self.meter.widened |= known.meter.widened;
        Ok(Success {
            pattern,
            touched: touched | others.touched,
        })
    }

    /// A quick test for most clauses of a table of facts: the success is ground, as was `known`.
    pub fn adds_nothing_to(&self, known: &Success<D>) -> bool {
        self.touched & !known.touched == 0 && known.pattern.is_ground_above(self, &self.formals)
    }

    /// The terms that fill the pattern variables of this frame's own call.
    pub fn formals(&self) -> Cells {
        self.formals.clone()
    }

    /// Applies the success of a call whose pattern variables were filled by `actuals`. If the call
    /// has changed terms in place, the cells in `held`, which the caller still needs, are moved.
    pub fn return_from_call(&mut self, actuals: &[CellId], success: &Success<D>) -> Step {
        let is_intact = |at: usize| at < Formals::BITS as usize && success.touched >> at & 1 == 0;
        if actuals.is_empty() {
            return Ok(());
        }
        // Only a variable that fills one pattern variable, and no more, can simply be bound to its result.
        for (at, &actual) in actuals.iter().enumerate() {
            if let (id, Cell::Fresh { .. }) = self.resolve(actual)
                && actuals[..at]
                    .iter()
                    .any(|&other| self.resolve(other).0 == id)
            {
                self.slot_of(id)?;
            }
        }
        let (results, mut theirs) = self.load_beside(&success.pattern)?;
        let mut pending = Pairs::new();
        for (at, (&before, &after)) in actuals.iter().zip(&results).enumerate() {
            pending.push((before, after, is_intact(at)));
        }
        let mut learnt = Learnt::new();
        let (bindings, linked) = self.pair_up(pending, &mut learnt)?;
        if !linked.is_empty() || !theirs.sharing().is_empty() {
            self.link(&linked, &mut theirs)?;
        }
        for (before, after, intact) in bindings {
            self.replace(before, after, intact);
        }
        self.settle()?;
        (learnt.into_iter()).try_for_each(|(term, known)| self.refine(term, known))
    }

    /// Matches functors. Gives the fresh cells with their values, and the pairs for the domain.
    fn pair_up(&mut self, mut pending: Pairs, learnt: &mut Learnt) -> Step<(Pairs, Pairs)> {
        let (mut bindings, mut linked) = (Pairs::new(), Pairs::new());
        while let Some((before, after, intact)) = pending.pop() {
            match (self.resolve(before), self.resolve(after)) {
                ((before, Cell::Fresh { .. }), (after, _)) => {
                    bindings.push((before, after, intact))
                }
                ((before, Cell::Struct { .. }), (after, Cell::Struct { .. })) => {
                    let pairs = self.argument_pairs(before, after)?;
                    pending.extend(pairs.map(|(before, after)| (before, after, intact)));
                }
                ((before, _), (after, _)) => {
                    let (earlier, later) = (self.type_of(before), self.type_of(after));
                    let both = later.meet(if intact { earlier } else { earlier.closed() });
                    ensure(!both.is_empty())?;
                    if both != later {
                        learnt.push((after, both));
                    }
                    if both != earlier || !intact {
                        learnt.push((before, both));
                    }
                    let stays_free = intact && self.was_free(before);
                    if let Cell::Leaf { was_free, .. } = &mut self.cells[after as usize] {
                        *was_free |= stays_free;
                    }
                    if !(self.is_ground(before) && self.is_ground(after)) {
                        linked.push((before, after, intact));
                    }
                }
            }
        }
        Ok((bindings, linked))
    }

    /// Lets the domain match the pairs. A leaf of the caller gives way to what it has become.
    fn link(&mut self, linked: &Pairs, theirs: &mut ReducedProduct<D>) -> Step {
        let mut links = SmallVec::<[Link<D::Set>; 8]>::new();
        let (mut drop, mut bound) = (D::Set::default(), D::Set::default());
        // What the variables of the caller may have been bound to.
        let mut value = Type::NONE;
        for &(before, after, _) in linked.iter().filter(|&&(.., intact)| !intact) {
            value = value.join(match self.type_of(before).has_ground_arguments() {
                true => self.type_of(after),
                false if self.is_ground(after) => Type::GROUND,
                false => Type::ANY,
            });
        }
        for &(before, after, intact) in linked {
            let before = self.side(before)?;
            // The fresh cells of a result become leaves of the success.
            std::mem::swap(&mut self.product, theirs);
            let after = self.side(after);
            std::mem::swap(&mut self.product, theirs);
            if let Some(slot) = before.as_variable() {
                drop.insert(slot)?;
            }
            if !intact {
                bound.union_with(before.vars());
            }
            links.push(Link::new(before, after?, intact));
        }
        self.touch(&bound, |_| value);
        (self.product).return_from_call(theirs, &links, &drop, &mut self.meter)?;
        for &(before, after, _) in linked {
            if let Cell::Leaf { slot, .. } = self.cells[before as usize] {
                self.owners[usize::from(slot)] = NO_CELL;
                self.replace(before, after, true);
            }
        }
        Ok(())
    }

    /// Lets a variable cell lead to what it has become.
    fn replace(&mut self, before: CellId, after: CellId, intact: bool) {
        if let Cell::Fresh { watchers } | Cell::Leaf { watchers, .. } = self.cells[before as usize]
        {
            if !intact {
                self.touched |= watchers;
            }
            self.watch(after, watchers);
            self.set(before, Cell::Ref(after));
        }
    }
}
