//! The groundness that a pass with Pos alone finds, for a second pass to prune sharing with.

use rustc_hash::FxHashMap;
use sfl_unify::Pos;

use super::unit::SolvedUnit;
use crate::analysis::results::{join_groundness, join_options};
use crate::analysis::settings::{Points, Settings};
use crate::analysis::transfer::PortFormulas;
use crate::program::PredId;

pub(super) type FirstPass = FxHashMap<PredId, PortFormulas>;

/// Those of the pass that comes before one with `settings`.
pub(super) fn settings_before(settings: &Settings) -> Settings {
    Settings {
        pos_only: true,
        points: Points::Nowhere,
        evidence: false,
        occurs_check: false,
        ..settings.clone()
    }
}

/// `units` are a whole solution, so what holds in all those of a predicate holds in every run.
pub(super) fn formulas(units: &[SolvedUnit]) -> FirstPass {
    let mut joined = FxHashMap::<PredId, [Option<Pos>; 2]>::default();
    for context in units.iter().flat_map(|unit| &unit.solved.contexts) {
        // A formula outlasts bindings, but not a change in place.
        let known = |formula: Option<&Pos>| {
            formula
                .filter(|_| !context.mutable)
                .cloned()
                .unwrap_or_default()
        };
        let ports = [
            Some(known(context.call_groundness.as_deref())),
            context
                .success
                .as_ref()
                .map(|_| known(context.groundness.as_ref())),
        ];
        for (all, own) in joined
            .entry(context.predicate)
            .or_default()
            .iter_mut()
            .zip(ports)
        {
            *all = join_options(all.take(), own, join_groundness);
        }
    }
    let finish = |(id, ports): (PredId, [Option<Pos>; 2])| {
        let [call, success] = ports.map(Option::unwrap_or_default);
        (id, PortFormulas { call, success })
    };
    joined.into_iter().map(finish).collect()
}
