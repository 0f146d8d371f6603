//! The calls that the source spells out, and from them what an unknown goal may do to terms that
//! it is not given.

use rayon::prelude::*;

use index_vec::{IndexVec, index_vec};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};

use super::ground_writes::writes_ground_value;
use super::islands::may_name_built_in;
use crate::analysis::environment::NAMES;
use crate::analysis::ir::Code;
use crate::builtins::{self, Primitive, Traits};
use crate::program::form::{Goal, GoalKind};
use crate::program::terms::variables_of;
use crate::program::{MAX_MISSING_ARGS, MetaArg, ModuleId, Origin, PredId, Program, Target};
use crate::syntax::{Atom, Kind, Term};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reachable {
    /// It may delay a goal, or use attributes or global variables.
    pub store: bool,
    /// It may change in place a term that it is given.
    pub writes_arguments: bool,
    /// What it writes there may hold a variable.
    pub writes_variables: bool,
    /// It may run a term as a goal.
    pub runs_terms: bool,
}

impl Reachable {
    pub(super) fn with(self, other: Self) -> Self {
        Self {
            store: self.store || other.store,
            writes_arguments: self.writes_arguments || other.writes_arguments,
            writes_variables: self.writes_variables || other.writes_variables,
            runs_terms: self.runs_terms || other.runs_terms,
        }
    }

    fn of_builtin(target: Target) -> Self {
        let runs_terms = match target {
            Target::Primitive(primitive) => matches!(
                primitive,
                Primitive::Call | Primitive::Phrase | Primitive::Assert | Primitive::Later
            ),
            Target::Signature(row) => row.calls_goals(),
            _ => false,
        };
        let mut reachable = Self {
            runs_terms,
            ..Self::default()
        };
        match target {
            Target::Primitive(Primitive::Later) => reachable.store = true,
            Target::Primitive(Primitive::SetArg | Primitive::SetArgForGood) => {
                (reachable.writes_arguments, reachable.writes_variables) = (true, true);
            }
            Target::Signature(row) => reachable.store = row.uses_store(),
            _ => {}
        }
        reachable
    }
}

/// What one predicate names itself.
struct Reach<'a> {
    /// Those of all predicates. No other is worth resolving, but a built-in's.
    names: &'a FxHashSet<Atom>,
    /// The variables of the clause in hand that it binds to a new term.
    made: Vec<Kind>,
    in_head: Vec<Kind>,
    reachable: Reachable,
    callees: Vec<PredId>,
}

impl Reach<'_> {
    fn add(&mut self, target: Target) {
        match target {
            Target::Predicate(callee) => self.callees.push(callee),
            _ => self.reachable = self.reachable.with(Reachable::of_builtin(target)),
        }
    }

    fn site(&mut self, program: &Program, site: Goal) {
        match site.kind() {
            GoalKind::Meta => self.data(program, site.module(), site.term()),
            GoalKind::Call(target) => {
                match target {
                    Target::Primitive(Primitive::Unify)
                        if site.term().arg(0).is_var()
                            && site.term().arg(1).arity() > 0
                            && !self.in_head.contains(&site.term().arg(0).kind()) =>
                    {
                        self.made.push(site.term().arg(0).kind())
                    }
                    Target::Primitive(Primitive::SetArg | Primitive::SetArgForGood)
                        if self.made.contains(&site.term().arg(1).kind()) => {}
                    Target::Primitive(Primitive::SetArg | Primitive::SetArgForGood)
                        if writes_ground_value(site) =>
                    {
                        self.reachable.writes_arguments = true;
                    }
                    _ => self.add(target),
                }
                let specs = match target {
                    Target::Predicate(callee) => program.predicate(callee).meta.as_deref(),
                    _ => None,
                };
                for (at, arg) in site.term().args().enumerate() {
                    let is_goal = specs.is_some_and(|specs| specs[at] != MetaArg::Plain)
                        || matches!(
                            target,
                            Target::Primitive(Primitive::Call | Primitive::Assert)
                        );
                    if is_goal {
                        self.data(program, site.module(), arg);
                    } else {
                        self.named_in(program, site.module(), arg);
                    }
                }
            }
            _ => {}
        }
    }

    /// A term that is known to be called, perhaps with more arguments.
    fn data(&mut self, program: &Program, module: ModuleId, term: Term) {
        self.reachable.runs_terms = true;
        let functors = term.subterms().filter_map(Term::functor);
        for (name, arity) in functors
            .filter(|&(name, arity)| self.names.contains(&name) || may_name_built_in(name, arity))
        {
            for arity in arity..=arity + MAX_MISSING_ARGS {
                self.add(Target::resolve(program, module, name, arity).0);
            }
        }
    }

    /// Any term may end up as a goal. Only the built-ins with such effects are looked for.
    fn named_in(&mut self, program: &Program, module: ModuleId, term: Term) {
        if term.is_var() {
            return;
        }
        let functors = term.subterms().filter_map(Term::functor);
        for (name, arity) in functors.filter(|(name, _)| *name != NAMES.cons) {
            if builtins::has(&name, 3, Traits::CHANGES_IN_PLACE) {
                self.add(Target::resolve(program, module, name, 3).0);
            } else if arity >= 2
                && (builtins::lookup(&name, arity).is_some()
                    || builtins::modelled_record(&name, arity)
                        .is_some_and(|it| it.has(Traits::DELAYS)))
            {
                self.add(Target::resolve(program, module, name, arity).0);
            }
        }
    }
}

pub(crate) type CallLists = IndexVec<PredId, Vec<PredId>>;

#[derive(Debug)]
pub(crate) struct StaticGraph {
    pub callees: CallLists,
    pub reachable: IndexVec<ModuleId, Reachable>,
    pub reached: IndexVec<PredId, Reachable>,
}

impl StaticGraph {
    pub(super) fn of(code: &Code) -> Self {
        let program = code.program;
        let names = &program.predicates.iter().map(|it| it.name).collect();
        let reach_of = |id: usize| {
            let mut reach = Reach {
                names,
                made: Vec::new(),
                in_head: Vec::new(),
                reachable: Reachable::default(),
                callees: Vec::new(),
            };
            for clause in &code.of(PredId::new(id)).clauses {
                reach.made.clear();
                reach.in_head.clear();
                reach
                    .in_head
                    .extend(variables_of(clause.head()).map(Kind::Var));
                (clause.source.lowered().sites()).for_each(|site| reach.site(program, site));
                for arg in clause.head().args() {
                    reach.named_in(program, clause.source.module, arg);
                }
            }
            reach.callees.sort_unstable();
            reach.callees.dedup();
            (reach.reachable, reach.callees)
        };
        let ids = (0..program.predicates.len()).into_par_iter();
        let (own, callees): (Vec<_>, Vec<_>) = ids.with_min_len(256).map(reach_of).unzip();
        let (own, callees) = (own.into(), callees.into());
        let reached = of_predicates(&callees, own);
        Self {
            reachable: of_modules(program, &reached),
            reached,
            callees,
        }
    }

    /// The recursions among `ids`, each after those that it calls. The order depends on that of `ids` alone.
    pub fn components(&self, ids: &[PredId]) -> Vec<Vec<PredId>> {
        let mut calls = DiGraph::<(), ()>::with_capacity(ids.len(), 0);
        let nodes: FxHashMap<_, _> = ids.iter().map(|&id| (id, calls.add_node(()))).collect();
        for caller in ids {
            let mut callees =
                Vec::from_iter(self.callees[*caller].iter().filter_map(|id| nodes.get(id)));
            callees.sort_unstable();
            for &callee in callees {
                calls.add_edge(nodes[caller], callee, ());
            }
        }
        let members = |nodes: Vec<NodeIndex>| nodes.iter().map(|node| ids[node.index()]).collect();
        kosaraju_scc(&calls).into_iter().map(members).collect()
    }
}

/// For each of `count` predicates, whether `edges` lead from it to one of `targets`.
pub(crate) fn leading_to(
    count: usize,
    edges: impl Iterator<Item = (PredId, PredId)>,
    targets: impl Iterator<Item = PredId>,
) -> IndexVec<PredId, bool> {
    let mut sources = FxHashMap::<PredId, Vec<PredId>>::default();
    edges.for_each(|(from, to)| sources.entry(to).or_default().push(from));
    let (mut leads, mut pending) = (index_vec![false; count], Vec::from_iter(targets));
    while let Some(id) = pending.pop() {
        if !std::mem::replace(&mut leads[id], true) {
            pending.extend(sources.get(&id).into_iter().flatten());
        }
    }
    leads
}

fn callers(callees: &CallLists) -> CallLists {
    let mut callers = index_vec![Vec::new(); callees.len()];
    for (caller, callees) in callees.iter_enumerated() {
        for callee in callees {
            callers[*callee].push(caller);
        }
    }
    callers
}

/// `reached` starts as what each predicate does itself.
fn of_predicates(
    callees: &CallLists,
    mut reached: IndexVec<PredId, Reachable>,
) -> IndexVec<PredId, Reachable> {
    let callers = callers(callees);
    let mut changed: Vec<PredId> = reached.indices().collect();
    while let Some(callee) = changed.pop() {
        for &caller in &callers[callee] {
            let both = reached[caller].with(reached[callee]);
            if std::mem::replace(&mut reached[caller], both) != both {
                changed.push(caller);
            }
        }
    }
    reached
}

fn of_modules(
    program: &Program,
    reached: &IndexVec<PredId, Reachable>,
) -> IndexVec<ModuleId, Reachable> {
    (program.modules.iter())
        .map(|module| {
            let is_real = |id: &&PredId| program.predicate(**id).origin != Origin::Model;
            let visible = module.visible.values().filter(is_real);
            (visible.chain(&module.predicates))
                .fold(Reachable::default(), |all, id| all.with(reached[*id]))
        })
        .collect()
}
