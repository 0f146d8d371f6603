//! Successes for any arguments, which one unit publishes for others to apply.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::plan::Plan;
use crate::analysis::transfer::Summary;
use crate::program::{ModuleId, PredId};

pub(super) type Published = FxHashMap<PredId, Arc<Summary>>;

/// Those of each unit of the plan, by its module.
#[derive(Debug)]
pub(super) struct Summaries(FxHashMap<ModuleId, OnceLock<Published>>);

impl Summaries {
    pub fn new(plan: &Plan) -> Self {
        let modules = plan.units.iter().map(|unit| unit.module);
        Self(modules.map(|module| (module, OnceLock::new())).collect())
    }

    /// Only the first call for a module counts.
    pub fn publish(&self, module: ModuleId, published: Published) {
        if let Some(place) = self.0.get(&module) {
            place.get_or_init(|| published);
        }
    }

    pub fn has(&self, module: ModuleId) -> bool {
        self.0[&module].get().is_some()
    }

    /// Waits until they are published.
    pub fn of(&self, module: ModuleId) -> &Published {
        self.0[&module].wait()
    }
}
