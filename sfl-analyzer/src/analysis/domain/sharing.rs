//! Set-sharing with freeness and linearity.

use sfl_unify::{Kind, Link, Operator, Pos, Side, State, VarSet};

use super::SharingDomain;
use crate::analysis::domain::{Meter, Modes};
use crate::analysis::step::Step;

impl<G: VarSet> SharingDomain for State<G> {
    type Set = G;

    const KNOWS_SHARING: bool = true;

    fn slots(&self) -> &G {
        self.variables()
    }

    fn ground(&self) -> G {
        Self::ground(self)
    }

    fn is_free(&self, slot: usize) -> bool {
        self.free().contains(slot)
    }

    fn is_linear(&self, term: &Side<G>) -> bool {
        Self::is_linear(self, term)
    }

    fn loose(&self) -> G {
        let mut loose = self.free().clone();
        if !loose.is_empty() {
            for shared in self.sharing().entries().filter(|entry| entry.len() > 1) {
                loose.difference_with(shared);
            }
        }
        loose
    }

    fn sharers(&self, slots: &G) -> G {
        Self::sharers(self, slots)
    }

    fn is_unsatisfiable(&self) -> bool {
        Self::is_unsatisfiable(self)
    }

    fn modes(&self, _: usize, ground: Vec<usize>) -> Modes {
        let listed = |sets: &[G]| {
            let mut lists: Vec<Vec<usize>> = sets.iter().map(|set| set.iter().collect()).collect();
            lists.sort_unstable();
            lists
        };
        Modes {
            ground,
            free: self.free().iter().collect(),
            linear: self.linear().iter().collect(),
            nonvar: Vec::new(),
            sharing: listed(self.sharing().groups()),
            cliques: listed(self.sharing().cliques()),
            types: Vec::new(),
        }
    }

    fn declare(&mut self, slot: usize, kind: Kind) -> Step {
        Ok(Self::declare(self, slot, kind)?)
    }

    fn declare_clique(&mut self, slots: &G) -> Step {
        Ok(Self::declare_clique(self, slots)?)
    }

    fn declare_part(&mut self, slot: usize, whole: &Side<G>, meter: &mut Meter) -> Step {
        meter.record(Self::declare_part(self, slot, whole, &meter.config)?);
        Ok(())
    }

    fn declare_alike(&mut self, slot: usize, whole: &Side<G>, meter: &mut Meter) -> Step {
        meter.record(Self::declare_alike(self, slot, whole)?);
        Ok(())
    }

    fn split(&mut self, slot: usize, parts: &G, bound: bool, meter: &mut Meter) -> Step {
        meter.record(Self::split(self, slot, parts, bound, &meter.config)?);
        Ok(())
    }

    fn project_out(&mut self, slots: &G) -> Step {
        Ok(Self::project_out(self, slots)?)
    }

    fn rename(&self, name: impl Fn(usize) -> usize) -> Step<Self> {
        Ok(Self::rename(self, name)?)
    }

    fn image(&self, terms: &[Side<G>], meter: &mut Meter) -> Step<Self> {
        let (image, outcome) = self.image_within(terms, &meter.config)?;
        meter.record(outcome);
        Ok(image)
    }

    fn return_from_call(
        &mut self,
        success: &Self,
        links: &[Link<G>],
        drop: &G,
        meter: &mut Meter,
    ) -> Step {
        // Where the callee saw all that it could bind, its success is the whole answer.
        let is_dropped =
            |side: &Side<G>| side.as_variable().is_some_and(|slot| drop.contains(slot));
        if links.len() == drop.len()
            && links.iter().all(|link| is_dropped(link.before()))
            && Self::sharers(self, drop).is_subset(drop)
        {
            Self::project_out(self, drop)?;
            return Ok(self.adjoin(success)?);
        }
        meter.record(Self::return_from_call(
            self,
            success,
            links,
            drop,
            &meter.config,
        )?);
        Ok(())
    }

    fn join(&mut self, other: &Self, meter: &mut Meter) -> Step {
        meter.record(Self::join(self, other, &meter.config)?);
        Ok(())
    }

    fn closures_needed(&self, s: &Side<G>, t: &Side<G>, operator: Operator) -> usize {
        Self::closures_needed(self, s, t, operator)
    }

    fn unify(&mut self, s: &Side<G>, t: &Side<G>, meter: &mut Meter) -> Step {
        meter.record(Self::unify(self, s, t, &meter.config)?);
        Ok(())
    }

    fn instantiate(&mut self, slots: &G, linear: bool, meter: &mut Meter) -> Step {
        meter.record(Self::instantiate(self, slots, linear, &meter.config)?);
        Ok(())
    }

    fn make_ground(&mut self, slots: &G) -> Step {
        Ok(Self::make_ground(self, slots)?)
    }

    fn assume_ground(&mut self, slots: &G) -> Step {
        Ok(Self::assume_ground(self, slots)?)
    }

    fn assume_free(&mut self, slot: usize) -> Step {
        Ok(Self::assume_free(self, slot)?)
    }

    fn assume_linear(&mut self, slot: usize) -> Step {
        Ok(Self::assume_linear(self, slot)?)
    }

    fn prune(&mut self, holds: &Pos, ground_after: &G, meter: &mut Meter) -> Step {
        meter.record(self.prune_within(holds, ground_after, &meter.config)?);
        Ok(())
    }
}
