//! The domain that adds nothing to Pos.

use sfl_unify::{Kind, Link, Side, VarSet, Wide};

use super::SharingDomain;
use crate::analysis::domain::{Meter, Modes};
use crate::analysis::step::Step;

/// Knows which slots are in use, and nothing of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct PosAlone(Wide);

impl SharingDomain for PosAlone {
    type Set = Wide;

    const KNOWS_SHARING: bool = false;

    fn slots(&self) -> &Wide {
        &self.0
    }

    fn ground(&self) -> Wide {
        Wide::default()
    }

    fn is_free(&self, _: usize) -> bool {
        false
    }

    fn is_linear(&self, _: &Side<Wide>) -> bool {
        false
    }

    fn loose(&self) -> Wide {
        Wide::default()
    }

    fn sharers(&self, slots: &Wide) -> Wide {
        if slots.is_empty() { slots } else { &self.0 }.clone()
    }

    fn is_unsatisfiable(&self) -> bool {
        false
    }

    fn modes(&self, count: usize, ground: Vec<usize>) -> Modes {
        let open = (0..count).filter(|slot| ground.binary_search(slot).is_err());
        let mut modes = Modes {
            cliques: vec![open.collect()],
            linear: ground.clone(),
            ground,
            ..Modes::default()
        };
        modes.tidy();
        modes
    }

    fn declare(&mut self, slot: usize, _: Kind) -> Step {
        Ok(self.0.insert(slot)?)
    }

    fn declare_clique(&mut self, slots: &Wide) -> Step {
        self.0.union_with(slots);
        Ok(())
    }

    fn declare_part(&mut self, slot: usize, _: &Side<Wide>, _: &mut Meter) -> Step {
        Ok(self.0.insert(slot)?)
    }

    fn declare_alike(&mut self, slot: usize, _: &Side<Wide>, _: &mut Meter) -> Step {
        Ok(self.0.insert(slot)?)
    }

    fn split(&mut self, slot: usize, parts: &Wide, _: bool, _: &mut Meter) -> Step {
        self.0.remove(slot);
        self.declare_clique(parts)
    }

    fn project_out(&mut self, slots: &Wide) -> Step {
        self.0.difference_with(slots);
        Ok(())
    }

    fn rename(&self, name: impl Fn(usize) -> usize) -> Step<Self> {
        Ok(Self(Wide::from_variables(self.0.iter().map(name))?))
    }

    fn image(&self, terms: &[Side<Wide>], _: &mut Meter) -> Step<Self> {
        Ok(Self(Wide::from_variables(0..terms.len())?))
    }

    fn return_from_call(
        &mut self,
        success: &Self,
        _: &[Link<Wide>],
        drop: &Wide,
        _: &mut Meter,
    ) -> Step {
        self.0.difference_with(drop);
        self.declare_clique(&success.0)
    }
}
