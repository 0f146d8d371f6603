//! The types of the facts that a run may add to its dynamic predicates.

use rustc_hash::FxHashMap;

use crate::analysis::domain::{Precision, Type, Types};
use crate::analysis::effects::StaticFacts;
use crate::analysis::results::{Context, EventKind};
use crate::program::{Key, PredId};

/// For each predicate of which something is known, a type for each argument of all its facts.
pub(super) type FactTypes = FxHashMap<PredId, Types>;

/// `contexts` are a solution in which a dynamic predicate gives any answer, so they have every
/// goal that a run reaches.
pub(super) fn fact_types<'c>(
    facts: &StaticFacts,
    contexts: impl Iterator<Item = &'c Context>,
) -> FactTypes {
    let program = facts.code.program;
    let mut asserted = FxHashMap::<Key, Types>::default();
    for event in contexts.flat_map(|context| &context.events) {
        match &event.kind {
            EventKind::Asserts { name, args } => {
                let known = asserted.entry((*name, args.len()));
                widen(
                    known.or_insert_with(|| args[..].into()),
                    args.iter().copied(),
                );
            }
            // A goal with any name may be one that adds a clause.
            EventKind::UnknownCall { .. } => return FactTypes::default(),
            _ => {}
        }
    }
    let mut found = FactTypes::default();
    for (id, predicate) in program.predicates.iter_enumerated() {
        let Some(types) = asserted.get(&(predicate.name, predicate.arity)) else {
            continue;
        };
        let mut types = types.clone();
        for clause in &predicate.clauses {
            widen(
                &mut types,
                clause.tree.term(clause.head).args().map(Type::of_term),
            );
        }
        if predicate.dynamic && types.iter().any(|&own| own != Type::ANY) {
            found.insert(id, types);
        }
    }
    if found.is_empty() {
        return found;
    }
    let known = facts.with_known_facts(found.keys().copied().collect());
    (known.into_iter().map(|id| (id, found[&id].clone()))).collect()
}

fn widen(types: &mut Types, others: impl Iterator<Item = Type>) {
    for (own, other) in types.iter_mut().zip(others) {
        *own = own.widen(other, Precision::Fine).closed();
    }
}
