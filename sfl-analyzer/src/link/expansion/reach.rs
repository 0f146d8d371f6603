//! The terms that an expansion can be given.
//!
//! One that names what it is for applies to its whole program. One that takes any term applies
//! only to the files that are loaded together with it and not before it. One that asks a dynamic
//! predicate first applies only once something has asserted that.

use std::cell::OnceCell;
use std::ops::Range;

use petgraph::graph::DiGraph;
use petgraph::visit::{EdgeFiltered, Reversed};
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::ExpansionRule;
use super::effects::Expander;
use super::outcomes::{ExpansionOutcome, may_unify, subject};
use crate::builtins::{self, Traits};
use crate::link::linker::{Instance, Linker};
use crate::link::reachability::reachable;
use crate::program::form::written_calls;
use crate::program::terms::{shape, unqualified};
use crate::program::{Clause, Key, Origin, PredId, Procedure, Program, UnseenCause};
use crate::syntax::Term;

/// Some terms of one instance.
pub(super) type Stretch = (usize, Range<usize>);

pub(super) struct ExpansionReach<'a> {
    linker: &'a Linker,
    /// Units, with an edge for each load that says whether it is sure to happen at once.
    loads: DiGraph<(), bool, usize>,
    /// For each switch and instance, the first term that is read while it may be on. A switch that
    /// is absent may be on anywhere.
    switched: FxHashMap<PredId, Vec<Option<usize>>>,
    /// The positions of the terms, by the head or directive that they are for.
    by_subject: FxHashMap<Option<Key>, Vec<usize>>,
    /// The principal functor of each term.
    functors: Vec<Option<Key>>,
}

impl<'a> ExpansionReach<'a> {
    pub fn new(linker: &'a Linker, expanders: &[Expander<'_>]) -> Self {
        let mut loads = DiGraph::default();
        for _ in &linker.mentions {
            loads.add_node(());
        }
        for instance in &linker.instances {
            for load in &instance.loads {
                loads.add_edge(instance.unit.into(), load.unit.into(), load.is_sure);
            }
        }
        let mut reach = Self {
            linker,
            loads,
            switched: FxHashMap::default(),
            by_subject: FxHashMap::default(),
            functors: Vec::new(),
        };
        let terms = linker.terms.par_iter().map(|it| it.term(&linker.program));
        let subjects: Vec<_>;
        (subjects, reach.functors) = terms.map(|it| (subject(it), it.functor())).unzip();
        for (at, subject) in subjects.into_iter().enumerate() {
            reach.by_subject.entry(subject).or_default().push(at);
        }
        let own = expanders.iter().filter(|it| !linker.is_trusted(it.rule));
        let switches: FxHashSet<_> = own
            .flat_map(|it| &it.outcomes)
            .flat_map(|it| &it.switches)
            .collect();
        let calls = OnceCell::new();
        for &switch in switches {
            let calls = calls.get_or_init(|| CallsAndAsserts::new(&linker.program));
            if let Some(starts) = reach.switched_on(switch, calls, expanders) {
                reach.switched.insert(switch, starts);
            }
        }
        reach
    }

    /// The positions of the terms that `pattern` may match, in order.
    pub fn matching(&self, pattern: Term<'_>) -> Vec<usize> {
        let Linker { program, terms, .. } = self.linker;
        let mut found: Vec<_> = match subject(pattern) {
            None => (0..terms.len()).collect(),
            key => [key, None]
                .iter()
                .filter_map(|key| self.by_subject.get(key))
                .flatten()
                .copied()
                .collect(),
        };
        let functor = pattern.functor();
        found.retain(|&at| {
            functor
                .zip(self.functors[at])
                .is_none_or(|(own, other)| own == other)
        });
        found.retain(|&at| pattern.is_var() || may_unify(pattern, terms[at].term(program)));
        found.sort_unstable();
        found
    }

    /// All the terms that are read while `rule` may exist.
    pub fn of_rule(&self, rule: ExpansionRule) -> Vec<Stretch> {
        let Linker {
            program, instances, ..
        } = self.linker;
        let home = &instances[rule.home];
        let is_global = matches!(program.module(rule.module).name.as_str(), "user" | "system");
        let is_trusted = self.linker.is_trusted(rule);
        let (name, arity) = program.predicate(rule.term.predicate).key();
        let programs: FxHashSet<_> = program.programs_of(home.module).iter().collect();
        let is_affected = |other: &Instance| match other.origin {
            Origin::Model => false,
            _ if other.module == rule.module => true,
            // A module may export its expansion, which then applies wherever it is imported.
            _ if !is_global
                && program.resolve(other.module, name, arity) == Some(rule.term.predicate) =>
            {
                true
            }
            _ if is_trusted => is_global && other.loads.iter().any(|it| it.unit == home.unit),
            _ => {
                is_global
                    && !other.is_installed
                    && program
                        .programs_of(other.module)
                        .iter()
                        .any(|it| programs.contains(it))
            }
        };
        let stretch = |(index, other): (usize, &Instance)| match index == rule.home {
            true => Some((index, rule.first..other.terms.end)),
            false => is_affected(other).then(|| (index, other.terms.clone())),
        };
        instances.iter().enumerate().filter_map(stretch).collect()
    }

    /// The units that an expansion of any term reaches.
    pub fn loaded_with(&self, rule: ExpansionRule) -> FxHashSet<usize> {
        let Linker {
            program, instances, ..
        } = self.linker;
        let home = &instances[rule.home];
        let loaders = reachable(Reversed(&self.loads), [home.unit]);
        let mut together = reachable(&self.loads, loaders.iter().copied());
        let loads_unknown = |instance: &Instance| {
            let mut unseen = program.module(instance.module).unseen.iter();
            together.contains(&instance.unit)
                && unseen.any(|&id| program.unseen[id].cause == UnseenCause::ComputedLoad)
        };
        let loads_anything = instances.iter().any(loads_unknown);
        // Autoloading may read a library at any time.
        let more = instances
            .iter()
            .filter(|it| loads_anything || it.origin == Origin::Library);
        together.extend(more.map(|it| it.unit));

        let before = home
            .loads
            .iter()
            .filter(|it| it.is_sure && it.term < rule.first);
        let sure = EdgeFiltered::from_fn(&self.loads, |edge| *edge.weight());
        let before = before
            .map(|it| it.unit)
            .filter(|unit| !loaders.contains(unit));
        let earlier = reachable(&sure, before);
        // A plain file is read again whenever it is consulted.
        for instance in instances.iter().filter(|it| it.is_module_file) {
            if earlier.contains(&instance.unit) {
                together.remove(&instance.unit);
            }
        }
        together
    }

    /// The part of `stretch` that is read while all the switches of `outcome` may be on.
    pub fn while_on(
        &self,
        outcome: &ExpansionOutcome,
        (instance, terms): &Stretch,
    ) -> Option<Range<usize>> {
        let known = outcome
            .switches
            .iter()
            .filter_map(|switch| self.switched.get(switch));
        let start =
            { known }.try_fold(terms.start, |start, from| Some(start.max(from[*instance]?)))?;
        Some(start..terms.end)
    }

    fn switched_on(
        &self,
        switch: PredId,
        calls: &CallsAndAsserts,
        expanders: &[Expander<'_>],
    ) -> Option<Vec<Option<usize>>> {
        let Linker {
            program,
            instances,
            terms,
            ..
        } = self.linker;
        let name = program.predicate(switch).key();
        let asserting = calls.asserting.get(&name).into_iter().flatten();
        let raisers = reachable(Reversed(&calls.graph), asserting.map(|id| id.index()));
        let raises = |clause: &Clause| {
            written_calls(program, clause).iter().any(|call| {
                changed_head(call.term) == Some((true, name))
                    || call
                        .callees(program)
                        .any(|id| raisers.contains(&id.index()))
            })
        };
        // The terms that another clause of an expansion takes as the signal.
        let mut signals = Vec::new();
        for expander in expanders.iter().filter(|it| raises(it.clause)) {
            let head = expander.clause.tree.term(expander.clause.head).arg(0);
            let free = expander
                .outcomes
                .iter()
                .filter(|it| !it.switches.contains(&switch));
            signals.extend(free.map(ExpansionOutcome::pattern));
            // It may assert and then fail.
            signals.extend(expander.outcomes.is_empty().then_some(head));
        }
        if signals
            .iter()
            .any(|&it| subject(it).is_none_or(|key| key.0 == "begin_of_file"))
        {
            return None;
        }
        let signals: FxHashSet<_> = signals
            .into_iter()
            .flat_map(|it| self.matching(it))
            .collect();
        let mut starts = vec![None; instances.len()];
        let mut loaded = Vec::new();
        for (instance, start) in instances.iter().zip(&mut starts) {
            let signal = instance.terms.clone().find(|&at| {
                let term = terms[at];
                signals.contains(&at)
                    || program.predicate(term.predicate).hidden && raises(term.clause(program))
            });
            *start = signal.map(|at| at + 1);
            let is_later = |term| signal.is_some_and(|at| term > at);
            let loads = instance.loads.iter();
            let loads =
                loads.filter(|it| is_later(it.term) || it.is_in_a_body && !raisers.is_empty());
            loaded.extend(loads.map(|it| it.unit));
        }
        // With nothing to turn it off, it stays on for the files that follow.
        if !calls.retracted.contains(&name) && starts.iter().any(Option::is_some) {
            return None;
        }
        let loaded = reachable(&self.loads, loaded);
        for (instance, start) in instances.iter().zip(&mut starts) {
            if loaded.contains(&instance.unit) {
                *start = Some(instance.terms.start);
            }
        }
        Some(starts)
    }
}

/// The written calls between predicates, and who adds and removes which facts.
#[derive(Default)]
struct CallsAndAsserts {
    graph: DiGraph<(), (), usize>,
    asserting: FxHashMap<Key, Vec<PredId>>,
    retracted: FxHashSet<Key>,
}

impl CallsAndAsserts {
    fn new(program: &Program) -> Self {
        let mut found = Self::default();
        for _ in &program.predicates {
            found.graph.add_node(());
        }
        let of_predicate = |predicate: &Procedure| {
            let (mut callees, mut changes) = (Vec::new(), Vec::new());
            let rules = (predicate.clauses.iter()).filter(|_| predicate.origin != Origin::Model);
            for call in rules.flat_map(|clause| written_calls(program, clause)) {
                callees.extend(call.callees(program));
                changes.extend(changed_head(call.term));
            }
            (callees, changes)
        };
        let all: Vec<_> = program
            .predicates
            .raw
            .par_iter()
            .map(of_predicate)
            .collect();
        for (id, (callees, changes)) in program.predicates.indices().zip(all) {
            for callee in callees {
                (found.graph).add_edge(id.index().into(), callee.index().into(), ());
            }
            for (adds, key) in changes {
                match adds {
                    true => found.asserting.entry(key).or_default().push(id),
                    false => drop(found.retracted.insert(key)),
                }
            }
        }
        found
    }
}

/// Whether a goal adds a clause or removes one, and of which predicate.
fn changed_head(goal: Term<'_>) -> Option<(bool, Key)> {
    let (name, arity) = shape(goal)?;
    let adds = builtins::has(name, arity, Traits::ADDS_CLAUSES);
    if !adds && !builtins::has(name, arity, Traits::REMOVES_CLAUSES) {
        return None;
    }
    Some((adds, subject(unqualified(goal.arg(0)).1)?))
}
