//! The solved units that one analysis leaves to the next.
//!
//! No table is brought up to date: its result depends on the order of the calls, and must equal a
//! fresh run's. A unit is taken as it is if all that it has read is the same, and else solved anew.

use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;

use super::pass::Pass;
use super::unit::{SolvedUnit, Unit, UnitId};
use crate::analysis::effects::ProgramEffects;
use crate::analysis::settings::Settings;
use crate::locks::locked;
use crate::program::modes::declared_modes;
use crate::program::{Mark, PredId, Program};

/// The arguments of each declared mode.
pub(super) type DeclaredCalls = FxHashMap<PredId, Vec<Vec<Mark>>>;

/// A program, with what has been found of it whatever the settings.
#[derive(Debug)]
pub(super) struct Basis {
    pub program: Arc<Program>,
    pub declared: DeclaredCalls,
    pub effects: Arc<ProgramEffects>,
}

impl Basis {
    /// `effects` are those of a program that differs only in its places.
    pub fn new(program: &Arc<Program>, effects: Option<Arc<ProgramEffects>>) -> Self {
        let declared = declared_modes(program).into_iter().map(|(id, modes)| {
            let calls = modes
                .iter()
                .map(|mode| mode.args.iter().map(|arg| arg.call).collect());
            (id, calls.collect())
        });
        Self {
            program: Arc::clone(program),
            declared: declared.collect(),
            effects: effects.unwrap_or_else(|| ProgramEffects::new(program).into()),
        }
    }
}

#[derive(Debug)]
pub(super) struct KeptRun {
    pub settings: Settings,
    pub basis: Basis,
    pub units: Vec<SolvedUnit>,
}

/// The last run.
#[derive(Debug, Default)]
pub(crate) struct Memory(Mutex<Option<KeptRun>>);

impl Memory {
    /// Until a run is given back, another starts afresh.
    pub(super) fn take(&self) -> Option<KeptRun> {
        locked(&self.0).take()
    }

    pub(super) fn keep(&self, run: KeptRun) {
        *locked(&self.0) = Some(run);
    }
}

/// Results that a pass may take in place of solving.
#[derive(Debug, Default)]
pub(super) struct UnitPool(Mutex<FxHashMap<UnitId, Vec<SolvedUnit>>>);

impl UnitPool {
    pub fn new(units: impl IntoIterator<Item = SolvedUnit>) -> Self {
        let mut by_id = FxHashMap::<_, Vec<_>>::default();
        for own in units {
            by_id.entry(own.unit.id()).or_default().push(own);
        }
        Self(Mutex::new(by_id))
    }

    pub fn take(&self, unit: &Unit, pass: Pass) -> Option<SolvedUnit> {
        // The test may wait for other threads, so it holds no lock.
        let mut candidates = locked(&self.0).remove(&unit.id())?;
        let found = candidates.iter().position(|own| own.stands_for(unit, pass));
        let found = found.map(|at| candidates.swap_remove(at));
        locked(&self.0).insert(unit.id(), candidates);
        found
    }

    pub fn into_units(self) -> impl Iterator<Item = SolvedUnit> {
        std::mem::take(&mut *locked(&self.0))
            .into_values()
            .flatten()
    }
}
