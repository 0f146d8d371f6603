//! The units of an earlier run that an edit has left as they were, in the terms of the new program.

use std::sync::Arc;

use index_vec::IndexVec;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::memory::{Basis, KeptRun};
use super::unit::SolvedUnit;
use crate::analysis::effects::{ChangedEffects, FlowSite, ProgramFacts, StaticFacts};
use crate::analysis::results::{Context, Dispatch, EventKind};
use crate::analysis::state::Success;
use crate::program::{Clause, ModuleId, PredId, Program, Revision};

/// `revision` leads from the program of `earlier` to that of `basis` and `facts`.
pub(super) fn carry_over(
    earlier: KeptRun,
    revision: &Revision,
    basis: &Basis,
    facts: ProgramFacts,
) -> Vec<SolvedUnit> {
    let damage = Damage::new(&earlier, revision, basis, facts);
    let renumbers = revision.renumbers();
    let carry = |mut unit: SolvedUnit| {
        damage.spares(&earlier.basis.program, &unit).then_some(())?;
        if renumbers {
            let facts = &facts.within(revision.module(unit.unit.module)?);
            Renumbering { revision, facts }.of_unit(&mut unit)?;
        }
        Some(unit)
    };
    let kept = earlier.units.into_par_iter().filter_map(carry).collect();
    // Nothing need wait until the earlier program is freed.
    rayon::spawn(move || drop(earlier.basis));
    kept
}

/// What no kept unit may have read. Ids are those of the earlier program.
struct Damage<'a> {
    revision: &'a Revision,
    /// Whether a predicate's clauses would run in another way.
    is_stale: IndexVec<PredId, bool>,
    effects: ChangedEffects,
    /// The modules that see other predicates.
    modules: FxHashSet<ModuleId>,
}

impl<'a> Damage<'a> {
    fn new(earlier: &KeptRun, revision: &'a Revision, basis: &Basis, facts: ProgramFacts) -> Self {
        let (old, new) = (&*earlier.basis.program, &*basis.program);
        let effects = facts.changes_since((old, &earlier.basis.effects), revision);
        let is_stale = |id: PredId| {
            let Some(successor) = revision.successor(id) else {
                return true;
            };
            let differs = |(old, new): (&Clause, &Clause)| {
                facts.code.points.cover(new) && !earlier.settings.points.cover(old)
                    || revision.names.iter().any(|&name| old.tree.holds(name))
            };
            let clauses = old.predicate(id).clauses.iter();
            revision.edited.contains(&id)
                || earlier.basis.declared.get(&id) != basis.declared.get(&successor)
                || clauses.zip(&new.predicate(successor).clauses).any(differs)
        };
        let ids = (0..old.predicates.len()).into_par_iter().map(PredId::new);
        let is_stale: Vec<bool> = ids.map(is_stale).collect();
        let listed = earlier.units.iter().flat_map(|unit| &unit.reads.modules);
        let mut modules = FxHashSet::from_iter(listed.copied());
        modules.retain(|&module| {
            let sees_the_same =
                |later| revision.maps(&old.visible_from(module), &new.visible_from(later));
            !revision.names.is_empty() && !revision.module(module).is_some_and(sees_the_same)
        });
        Self {
            revision,
            is_stale: is_stale.into(),
            effects,
            modules,
        }
    }

    fn spares(
        &self,
        program: &Program,
        SolvedUnit {
            unit,
            reads,
            solved,
            ..
        }: &SolvedUnit,
    ) -> bool {
        let is_gone = |id: &PredId| self.revision.successor(*id).is_none();
        // What its own island does not cover, a unit asks of the predicate's.
        let effects =
            |id| [unit.module, program.predicate(id).module].map(|it| self.effects.of(it));
        let is_stale = |&id: &PredId| {
            self.is_stale[id] || effects(id).iter().any(|it| it.within.contains(&id))
        };
        let means_other =
            |id: &PredId| is_gone(id) || effects(*id).iter().any(|it| it.when_named.contains(id));
        !reads.everything
            && !(reads.predicates.iter().chain(reads.summaries.keys())).any(is_stale)
            && !reads.fact_types.keys().any(is_gone)
            && !solved.escaped.iter().any(|(id, _)| means_other(id))
            && reads.names.is_disjoint(&self.revision.names)
            && reads.names.is_disjoint(&self.effects.of(unit.module).names)
            && reads.modules.is_disjoint(&self.modules)
    }
}

/// Each method gives `None` where a predicate or a module is gone.
struct Renumbering<'a> {
    revision: &'a Revision,
    facts: &'a StaticFacts<'a>,
}

impl Renumbering<'_> {
    fn of(&self, id: &mut PredId) -> Option<()> {
        *id = self.revision.successor(*id)?;
        Some(())
    }

    fn of_module(&self, id: &mut ModuleId) -> Option<()> {
        *id = self.revision.module(*id)?;
        Some(())
    }

    fn of_keys<T>(&self, map: &mut FxHashMap<PredId, T>) -> Option<()> {
        let pairs = map
            .drain()
            .map(|(id, own)| Some((self.revision.successor(id)?, own)));
        *map = pairs.collect::<Option<_>>()?;
        Some(())
    }

    fn of_unit(&self, unit: &mut SolvedUnit) -> Option<()> {
        let (reads, solved) = (&mut unit.reads, &mut unit.solved);
        // A summary is shared, and so cannot be given other ids.
        let summaries = unit
            .published
            .values()
            .chain(reads.summaries.values().flatten());
        (summaries
            .flat_map(|summary| &summary.success)
            .flat_map(Success::modules))
        .all(|id| self.revision.module(id) == Some(id))
        .then_some(())?;
        let listed = reads.modules.iter().map(|&id| self.revision.module(id));
        reads.modules = listed.collect::<Option<_>>()?;
        let mut members = unit.unit.guests.iter_mut().chain([&mut unit.unit.module]);
        members.try_for_each(|id| self.of_module(id))?;
        let run = reads
            .predicates
            .iter()
            .map(|&id| self.revision.successor(id));
        reads.predicates = run.collect::<Option<_>>()?;
        self.of_keys(&mut reads.summaries)?;
        self.of_keys(&mut reads.fact_types)?;
        self.of_keys(&mut solved.general)?;
        self.of_keys(&mut unit.published)?;
        unit.calls = None;
        (unit
            .unit
            .starts
            .iter_mut()
            .map(|start| &mut start.predicate))
        .chain(solved.escaped.iter_mut().map(|own| &mut own.0))
        .chain(solved.summarised.iter_mut().map(|own| &mut own.0))
        .try_for_each(|id| self.of(id))?;
        (solved.contexts.iter_mut()).try_for_each(|own| self.of_context(Arc::make_mut(own)))
    }

    fn of_context(&self, context: &mut Context) -> Option<()> {
        self.of(&mut context.predicate)?;
        for event in &mut context.events {
            match &mut event.kind {
                EventKind::AppliesSummary { predicate, .. }
                | EventKind::Escapes { predicate, .. }
                | EventKind::Dispatch(Dispatch::Predicate(predicate, _)) => self.of(predicate)?,
                EventKind::UnknownCall { module, source, .. } => {
                    self.of_module(module)?;
                    source
                        .iter_mut()
                        .try_for_each(|site| self.of(&mut site.predicate))?;
                }
                EventKind::Undefined { module, .. } => self.of_module(module)?,
                EventKind::ReachesNames { targets, .. } => {
                    let site = FlowSite::goal(context.predicate, event.clause, event.goal);
                    *targets = self.facts.targets(site);
                }
                // Listed, so that a new kind of event cannot be overlooked.
                EventKind::Calls { .. }
                | EventKind::UnreadLibrary { .. }
                | EventKind::Asserts { .. }
                | EventKind::Writes
                | EventKind::Step(_)
                | EventKind::Dispatch(Dispatch::Builtin { .. } | Dispatch::Unknown)
                | EventKind::Point(_)
                | EventKind::Evidence(_) => {}
            }
        }
        Some(())
    }
}
