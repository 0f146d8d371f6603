//! The budget under which the domain works, and whether it was passed.

use sfl_unify::{Config, Outcome, PosBudget};

use crate::analysis::budgets::{GROUP_BUDGET, POS_BUDGET};
use crate::analysis::settings::Settings;
use crate::analysis::step::Step;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Meter {
    pub config: Config,
    pub early_pruning: bool,
    /// Whether a step has passed a budget.
    pub widened: bool,
}

impl Meter {
    pub fn new(settings: &Settings) -> Self {
        let config = Config::new(settings.operator).with_budget(GROUP_BUDGET);
        Self {
            config: config.with_pos_budget(PosBudget::new(POS_BUDGET)),
            early_pruning: settings.early_pruning,
            widened: false,
        }
    }

    /// Whether a step of the sharing half alone passes a budget.
    #[inline]
    pub fn measure(config: &Config, step: impl FnOnce(&mut Self) -> Step) -> Step<Outcome> {
        let mut meter = Self {
            config: *config,
            early_pruning: false,
            widened: false,
        };
        step(&mut meter)?;
        Ok(Outcome::widened_if(meter.widened))
    }

    pub fn record(&mut self, outcome: Outcome) {
        self.widened |= outcome.widened();
    }

    /// Notes that a budget was passed.
    pub fn widen(&mut self) {
        self.widened = true;
    }
}
