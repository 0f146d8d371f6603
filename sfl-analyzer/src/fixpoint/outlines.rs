//! Successes that one unit lends to others.
//!
//! A call into another module is solved anew, for its own arguments, unless it reaches much code
//! and the project has many units. Then it takes the success that the callee's own unit found for
//! any arguments, its *outline*. A unit borrows only from units of a lower level, so the result
//! does not depend on which thread comes first.

use std::cmp::Reverse;
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::code::Code;
use super::domain::PosAlone;
use super::frame::Success;
use super::table::Effects;
use super::unit::Unit;
use crate::program::{ModuleId, PredId, Program};

/// About the clauses that all units together may solve anew for one call each.
const SHARED_BUDGET: usize = 10_000;

/// A call that reaches no more clauses than this is always solved anew.
const FEW_CLAUSES: usize = 24;

/// What a predicate does when it is called with anything.
#[derive(Debug)]
pub(super) struct Outline {
    pub success: Option<Success<PosAlone>>,
    pub effects: Effects,
    /// It allows for arguments on which goals are delayed.
    pub with_store: bool,
}

pub(super) type Lent = FxHashMap<PredId, Outline>;

#[derive(Debug, Default)]
pub(super) struct Outlines {
    lenders: FxHashSet<PredId>,
    /// By module. Outside cycles, a module lies above those that it calls.
    levels: Vec<u32>,
    lent: Vec<OnceLock<Lent>>,
}

impl Outlines {
    /// Chooses what is lent, and sorts `units` so that each comes after those it borrows from.
    pub fn plan(program: &Program, code: &Code, units: &mut [Unit]) -> Self {
        if units.len() < 2 {
            return Self::default();
        }
        let callees = &code.graph().callees;
        let limit = (SHARED_BUDGET / units.len()).max(FEW_CLAUSES);
        let lenders: FxHashSet<PredId> = (units.par_iter())
            .flat_map_iter(|unit| unit.starts.iter().filter(|start| start.is_most_general()))
            .map(|start| start.predicate)
            .filter(|&id| {
                program.predicate(id).meta.is_none() && !program.predicate(id).transparent
            })
            .filter(|&id| reaches_more(program, callees, id, limit))
            .collect();
        let levels = levels(program, callees);
        units.sort_by_cached_key(|unit| {
            let own = program.module(unit.module).predicates.iter();
            let size: usize = own.map(|&id| program.predicate(id).clauses.len()).sum();
            (levels[unit.module.0 as usize], Reverse(size))
        });
        Self {
            lenders,
            lent: levels.iter().map(|_| OnceLock::new()).collect(),
            levels,
        }
    }

    pub fn lends(&self, predicate: PredId) -> bool {
        self.lenders.contains(&predicate)
    }

    /// Only the first call for a module counts.
    pub fn publish(&self, module: ModuleId, lent: Lent) {
        if let Some(place) = self.lent.get(module.0 as usize) {
            place.get_or_init(|| lent);
        }
    }

    /// The outline for a call in the unit of `borrower`, or with `None` in a later round. It may
    /// wait for a unit that another thread has begun.
    pub fn borrow(
        &self,
        borrower: Option<ModuleId>,
        program: &Program,
        id: PredId,
    ) -> Option<&Outline> {
        let lender = program.predicate(id).module.0 as usize;
        let is_earlier = |own: ModuleId| self.levels[lender] < self.levels[own.0 as usize];
        (self.lends(id) && borrower.is_none_or(is_earlier))
            .then(|| self.lent[lender].wait().get(&id))?
    }
}

/// Whether the predicates that `root` reaches have more than `limit` clauses.
fn reaches_more(program: &Program, callees: &[Vec<PredId>], root: PredId, limit: usize) -> bool {
    let mut seen = FxHashSet::from_iter([root]);
    let (mut pending, mut clauses) = (vec![root], 0);
    while let Some(id) = pending.pop() {
        clauses += program.predicate(id).clauses.len();
        if clauses > limit {
            return true;
        }
        pending.extend(
            callees[id.0 as usize]
                .iter()
                .filter(|&&callee| seen.insert(callee)),
        );
    }
    false
}

/// The height of each module in the graph of calls, without the calls that close a cycle.
fn levels(program: &Program, callees: &[Vec<PredId>]) -> Vec<u32> {
    let mut called = vec![Vec::new(); program.modules.len()];
    for (caller, callees) in program.predicates.iter().zip(callees) {
        let modules = callees.iter().map(|&id| program.predicate(id).module);
        let others = modules.filter(|&module| module != caller.module);
        called[caller.module.0 as usize].extend(others.map(|module| module.0 as usize));
    }
    for modules in &mut called {
        modules.sort_unstable();
        modules.dedup();
    }
    // A module that has been met has a level, which is final once it has left the path.
    let mut levels: Vec<Option<u32>> = vec![None; called.len()];
    let mut roots: Vec<usize> = (0..called.len()).collect();
    // Starting with those that call most, cycles are cut at the calls of the small modules.
    roots.sort_by_key(|&module| Reverse(called[module].len()));
    let mut path: Vec<(usize, usize)> = Vec::new();
    for root in roots {
        if levels[root].is_none() {
            levels[root] = Some(0);
            path.push((root, 0));
        }
        while let Some((module, next)) = path.pop() {
            let Some(&callee) = called[module].get(next) else {
                let below = called[module].iter().filter_map(|&callee| levels[callee]);
                levels[module] = Some(1 + below.max().unwrap_or(0));
                continue;
            };
            path.push((module, next + 1));
            if levels[callee].is_none() {
                levels[callee] = Some(0);
                path.push((callee, 0));
            }
        }
    }
    levels.into_iter().flatten().collect()
}
