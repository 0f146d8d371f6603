//! Units that only use the rest of a project, such as its tests and its scripts.
//!
//! Each would solve the same large core anew, so several share a table.

use rayon::prelude::*;

use super::summaries::reach;
use super::unit::Unit;
use crate::analysis::budgets::{CLIENTS_PER_TABLE, MIN_CLIENT_REACH};
use crate::analysis::effects::StaticFacts;
use crate::analysis::results::Root;
use crate::program::{EntryKind, Program};

/// Takes those units out of the first round, and gives the merged ones that come after it.
pub(super) fn set_apart(
    program: &Program,
    facts: &StaticFacts,
    units: &mut Vec<Unit>,
) -> Vec<Unit> {
    if units.len() < 2 {
        return Vec::new();
    }
    let callees = &facts.graph().callees;
    let is_client = |unit: &Unit| {
        let own = program.module(unit.module).predicates.iter();
        let own: usize = own.map(|&id| program.predicate(id).clauses.len()).sum();
        let has = |kind| unit.starts.iter().any(|own| own.root == Root::Entry(kind));
        (program.module(unit.module).name == "user" || !has(EntryKind::Default))
            && !has(EntryKind::Given)
            && reach(program, callees, unit, |_| false).0 >= own + MIN_CLIENT_REACH
    };
    let (clients, others): (Vec<_>, Vec<_>) = units.par_drain(..).partition(is_client);
    *units = others;
    let merge = |group: &[Unit]| Unit {
        module: group[0].module,
        starts: group.iter().flat_map(|own| own.starts.clone()).collect(),
        is_first: false,
    };
    clients.chunks(CLIENTS_PER_TABLE).map(merge).collect()
}
