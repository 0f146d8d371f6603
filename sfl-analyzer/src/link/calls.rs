//! The calls that a clause spells out, in its body and in the arguments of meta-predicates.

use std::ops::RangeInclusive;

use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, GraphRef, IntoNeighbors, Visitable};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::builtins::{self, ArgEffect, Export};
use crate::program::terms::{BodyGoal, visit_goals};
use crate::program::{Clause, Key, MAX_MISSING_ARGS, MetaArg, ModuleId, PredId, Program};
use crate::syntax::Term;

type MetaArgs = SmallVec<[MetaArg; 8]>;

/// A goal or a closure.
pub(crate) struct WrittenCall<'a> {
    pub module: ModuleId,
    pub term: Term<'a>,
    /// How many arguments may be added to it.
    pub added: RangeInclusive<usize>,
}

impl WrittenCall<'_> {
    pub fn keys(&self) -> impl Iterator<Item = Key> + use<> {
        let added = self.added.clone();
        let functor = self.term.functor().into_iter();
        functor.flat_map(move |(name, arity)| added.clone().map(move |more| (name, arity + more)))
    }

    pub fn callees<'p>(&self, program: &'p Program) -> impl Iterator<Item = PredId> + use<'p> {
        let module = self.module;
        self.keys()
            .filter_map(move |(name, arity)| program.resolve(module, name, arity))
    }
}

/// Every call of `clause`. One whose term is a variable is a goal that the clause does not show.
pub(crate) fn written_calls<'a>(program: &Program, clause: &'a Clause) -> Vec<WrittenCall<'a>> {
    let mut calls = Vec::new();
    let add = |calls: &mut Vec<_>, module, body, added: RangeInclusive<usize>| {
        let visit = |goal: BodyGoal<'a>| {
            let named = goal
                .module
                .and_then(|name| program.module_named(module, name));
            calls.push(WrittenCall {
                module: named.unwrap_or(module),
                term: goal.term,
                added: added.clone(),
            });
        };
        visit_goals(body, visit, |_| {});
    };
    for body in clause.goals() {
        add(&mut calls, clause.module, body, 0..=0);
    }
    let mut next = 0;
    while let Some(call) = calls.get(next) {
        next += 1;
        let (module, term) = (call.module, call.term);
        let Some(key) = call.keys().next() else {
            continue;
        };
        // `visit_goals` has entered control constructs already.
        if term.arity() == 0 || !crate::program::terms::goal_positions(&key.0, key.1).is_empty() {
            continue;
        }
        for (arg, spec) in term.args().zip(meta_args(program, module, key)) {
            match spec {
                MetaArg::Plain => {}
                MetaArg::Closure(count) => {
                    add(&mut calls, module, arg, count.into()..=count.into())
                }
                MetaArg::Grammar => add(&mut calls, module, arg, 2..=2),
                MetaArg::Qualified => add(&mut calls, module, arg, 0..=MAX_MISSING_ARGS),
            }
        }
        if term.is("{}", 1) {
            add(&mut calls, module, term.arg(0), 0..=0);
        }
    }
    calls
}

/// How a goal takes its first arguments. Those that are not listed are plain.
fn meta_args(program: &Program, module: ModuleId, (name, arity): Key) -> MetaArgs {
    match (name.as_str(), arity) {
        ("call", 1..=255) => return smallvec![MetaArg::Closure(arity as u8 - 1)],
        ("phrase" | "call_dcg", 2 | 3) => return smallvec![MetaArg::Grammar],
        (">>", 2..) => return smallvec![MetaArg::Plain, MetaArg::Qualified],
        _ => {}
    }
    if let Some(id) = program.resolve(module, name, arity) {
        return program
            .predicate(id)
            .meta
            .as_deref()
            .unwrap_or_default()
            .into();
    }
    let of_effect = |effect: &ArgEffect| match *effect {
        ArgEffect::Goal(count) => MetaArg::Closure(count),
        _ => MetaArg::Plain,
    };
    let library = || {
        let imported = program.library_export(module, (name, arity));
        let export = imported.or_else(|| builtins::autoloaded(program.dialect, &name, arity));
        export.map(Export::interned_signature)
    };
    let signature = builtins::signature(program.dialect, &name, arity).or_else(library);
    signature.map_or_else(MetaArgs::new, |it| {
        it.effects().iter().map(of_effect).collect()
    })
}

/// The nodes that can be reached from `starts`, with those.
pub(crate) fn reachable<G>(graph: G, starts: impl IntoIterator<Item = usize>) -> FxHashSet<usize>
where
    G: GraphRef + IntoNeighbors + Visitable<NodeId = NodeIndex<usize>>,
{
    let mut search = Dfs::empty(graph);
    search.stack.extend(starts.into_iter().map(NodeIndex::new));
    std::iter::from_fn(|| search.next(graph))
        .map(NodeIndex::index)
        .collect()
}
