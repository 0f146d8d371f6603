//! The types of the facts that a run may add to its dynamic predicates.

use rustc_hash::{FxHashMap, FxHashSet};

use super::unit::SolvedUnit;
use crate::analysis::domain::{Precision, Type, Types};
use crate::analysis::effects::{IslandId, ProgramFacts};
use crate::analysis::results::EventKind;
use crate::program::{Key, PredId};

/// For each predicate of which something is known, a type for each argument of all its facts.
pub(super) type FactTypes = FxHashMap<PredId, Types>;

/// In `units` a dynamic predicate gives any answer, so they have every goal that a run reaches.
pub(super) fn of(facts: ProgramFacts, units: &[SolvedUnit]) -> FactTypes {
    let program = facts.code.program;
    if !program.predicates.iter().any(|predicate| predicate.dynamic) {
        return FactTypes::default();
    }
    let island_of = |module| facts.islands().of(module);
    let mut asserted = FxHashMap::<(IslandId, Key), Types>::default();
    // A goal with any name may be one that adds a clause.
    let mut adds_anything = FxHashSet::default();
    for SolvedUnit { unit, solved, .. } in units {
        for context in &solved.contexts {
            for event in &context.events {
                match &event.kind {
                    EventKind::Asserts { name, args } => {
                        let island = island_of(program.predicate(context.predicate).module);
                        let known = asserted.entry((island, (*name, args.len())));
                        let known = known.or_insert_with(|| args[..].into());
                        widen(known, args.iter().copied());
                    }
                    EventKind::UnknownCall { module, .. } => {
                        adds_anything.extend([unit.module, *module].map(island_of));
                    }
                    _ => {}
                }
            }
        }
    }
    asserted.retain(|(island, _), _| !adds_anything.contains(island));
    let mut found = FactTypes::default();
    let predicates = program.predicates.iter_enumerated();
    for (id, predicate) in predicates.filter(|(_, it)| it.dynamic && !asserted.is_empty()) {
        let Some(types) = asserted.get(&(island_of(predicate.module), predicate.key())) else {
            continue;
        };
        let mut types = types.clone();
        for clause in &predicate.clauses {
            let head = clause.tree.term(clause.head);
            widen(&mut types, head.args().map(Type::of_term));
        }
        if types.iter().any(|&known| known != Type::ANY) {
            found.insert(id, types);
        }
    }
    let known = facts.with_known_facts(found.keys().copied().collect());
    (known.into_iter().map(|id| (id, found[&id].clone()))).collect()
}

fn widen(types: &mut Types, others: impl Iterator<Item = Type>) {
    for (known, other) in types.iter_mut().zip(others) {
        *known = known.widen(other, Precision::Fine).closed();
    }
}
