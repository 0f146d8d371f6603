//! The number of answers of each context, unit by unit.

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::unit::SolvedUnit;
use crate::analysis::determinism::{self, Hazards, PredicateCalls, Tally, UnitHazards};
use crate::analysis::effects::{IslandId, ProgramFacts};
use crate::analysis::settings::Settings;
use crate::program::{PredId, Program};

/// What counting the answers of a unit has read, and what other units read of it.
#[derive(Debug)]
pub(super) struct Counted {
    /// `None` where the unit is not kept.
    hazards: Option<UnitHazards>,
    /// Both have a tally for each summary, in the unit's own order.
    applied: Vec<Option<Tally>>,
    published: Vec<Tally>,
}

/// In `units`, each comes after those whose summaries it applies. `are_kept` says that they may
/// come again.
pub(super) fn count(
    facts: ProgramFacts,
    settings: &Settings,
    units: &mut [SolvedUnit],
    are_kept: bool,
) {
    let (program, islands) = (facts.code.program, facts.islands());
    let mut by_island = FxHashMap::<IslandId, Vec<&mut SolvedUnit>>::default();
    for unit in units.iter_mut() {
        (by_island.entry(islands.of(unit.unit.module)).or_default()).push(unit);
    }
    let hazards_of = |(island, units): (IslandId, Vec<&mut SolvedUnit>)| {
        let contexts = units.iter().flat_map(|unit| &unit.solved.contexts);
        let reached = contexts.map(|context| context.predicate).collect();
        let all_calls = || {
            units
                .into_par_iter()
                .map(|unit| calls(program, unit))
                .collect()
        };
        (
            island,
            Hazards::new(program, islands.members(island), reached, all_calls),
        )
    };
    let hazards = FxHashMap::from_iter(by_island.into_iter().map(hazards_of));
    let mut tallies = FxHashMap::default();
    for mut wave in waves(units) {
        wave.par_iter_mut().with_max_len(1).for_each(|unit| {
            if !settings.is_cancelled() {
                let hazards = &hazards[&islands.of(unit.unit.module)];
                count_unit(unit, hazards, &tallies, settings.evidence, are_kept);
            }
        });
        for unit in wave {
            let ids = unit.solved.summarised.iter().map(|own| own.0);
            tallies.extend(ids.zip(unit.counted.iter().flat_map(|own| own.published.clone())));
        }
    }
}

fn calls<'u>(program: &Program, unit: &'u mut SolvedUnit) -> &'u PredicateCalls {
    if unit.calls.is_none() {
        unit.number_from(0);
    }
    (unit.calls).get_or_insert_with(|| PredicateCalls::of(program, &unit.solved.contexts))
}

/// The units of a wave apply only the summaries of earlier ones.
fn waves(units: &mut [SolvedUnit]) -> Vec<Vec<&mut SolvedUnit>> {
    let (mut waves, mut wave_after) = (Vec::new(), FxHashMap::<PredId, usize>::default());
    for unit in units {
        let applied = unit.reads.summarised().into_iter();
        let wave = applied.filter_map(|id| wave_after.get(&id).copied()).max();
        let wave = wave.unwrap_or(0);
        wave_after.extend(unit.solved.summarised.iter().map(|own| (own.0, wave + 1)));
        waves.resize_with(waves.len().max(wave + 1), Vec::new);
        waves[wave].push(unit);
    }
    waves
}

fn count_unit(
    unit: &mut SolvedUnit,
    hazards: &Hazards,
    tallies: &FxHashMap<PredId, Tally>,
    explains: bool,
    is_kept: bool,
) {
    let summarised = unit.reads.summarised();
    let applied = Vec::from_iter(summarised.iter().map(|id| tallies.get(id).copied()));
    let predicates = unit.solved.contexts.iter().map(|context| context.predicate);
    let own_hazards = is_kept.then(|| hazards.of_unit(predicates.chain(summarised)));
    if (unit.counted.as_ref()).is_some_and(|it| it.applied == applied && it.hazards == own_hazards)
    {
        return;
    }
    unit.number_from(0);
    let found = determinism::infer(hazards, &mut unit.solved.contexts, tallies, explains);
    let published = unit
        .solved
        .summarised
        .iter()
        .map(|own| found[own.1].without_causes());
    unit.counted = Some(Counted {
        hazards: own_hazards,
        applied,
        published: published.collect(),
    });
}
