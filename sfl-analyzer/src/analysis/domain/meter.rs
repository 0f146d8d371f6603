//! The budget under which the domain works, and whether it was passed.

use sfl_unify::{Config, Outcome};

use crate::analysis::budgets::GROUP_BUDGET;
use crate::analysis::settings::Settings;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter {
    pub config: Config,
    pub early_pruning: bool,
    /// Whether a step has passed a budget.
    pub widened: bool,
}

impl Meter {
    pub fn new(settings: &Settings) -> Self {
        Self {
            config: Config::new(settings.operator).with_budget(GROUP_BUDGET),
            early_pruning: settings.early_pruning,
            widened: false,
        }
    }

    pub fn record(&mut self, outcome: Outcome) {
        self.widened |= outcome.widened();
    }

    /// Notes that a budget was passed.
    pub fn widen(&mut self) {
        self.widened = true;
    }
}
