//! What the goals of a [`Form`] mean in a linked program.

use std::sync::{Arc, LazyLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::lowering::{Override, Overrides, lower};
use super::{Body, Form, NodeKind};
use crate::program::terms::atom;
use crate::program::{Clause, ModuleId, Program, Target};
use crate::syntax::{NodeId, Term, Tree};

#[derive(Clone, Copy, Debug)]
pub(super) struct Meaning {
    pub module: ModuleId,
    /// [`Target::Unknown`] for a goal that is no call.
    pub target: Target,
}

/// A form, with the meaning of each of its goals.
#[derive(Clone, Debug, Default)]
pub(crate) struct ResolvedForm {
    pub(super) form: Arc<Form>,
    pub(super) callees: Box<[Meaning]>,
}

impl ResolvedForm {
    /// `None` for a fact. With `inherits_module`, the clause is that of a transparent predicate.
    pub fn of_clause(program: &Program, clause: &Clause, inherits_module: bool) -> Option<Self> {
        let (guard, body) = (
            clause.guard(),
            clause.body.map(|body| clause.tree.term(body)),
        );
        guard.or(body)?;
        let usual = || Arc::new(lower(guard, body, &Overrides::default()));
        let form = Arc::clone(clause.tree.form().get_or_init(usual));
        let (resolved, goals) = Self::resolve(program, clause.module, &clause.tree, form);
        if goals.is_empty() && !inherits_module {
            return Some(resolved);
        }
        let form = lower(
            guard,
            body,
            &Overrides {
                goals,
                inherits_module,
            },
        );
        Some(Self::resolve(program, clause.module, &clause.tree, form.into()).0)
    }

    /// A goal that is an argument.
    pub(super) fn of_goal(program: &Program, module: ModuleId, goal: Term<'_>) -> Self {
        let with = |overrides: &Overrides| {
            let form = lower(Some(goal), None, overrides);
            Self::resolve(program, module, goal.tree(), form.into())
        };
        match with(&Overrides::default()) {
            (resolved, goals) if goals.is_empty() => resolved,
            (_, goals) => {
                with(&Overrides {
                    goals,
                    inherits_module: false,
                })
                .0
            }
        }
    }

    /// A construct that a run has put together, whose parts are variables.
    pub fn of_construct(module: ModuleId, construct: Term<'_>) -> Self {
        let form = lower(Some(construct), None, &Overrides::default());
        let target = Target::Unknown;
        Self {
            callees: vec![Meaning { module, target }; form.nodes.len()].into(),
            form: form.into(),
        }
    }

    /// Also gives the goals that are not what the form takes them for.
    fn resolve(
        program: &Program,
        module: ModuleId,
        tree: &Tree,
        form: Arc<Form>,
    ) -> (Self, FxHashMap<NodeId, Override>) {
        let mut overrides = FxHashMap::default();
        // The qualifiers around the goal in hand, each with its end.
        let mut qualifiers = SmallVec::<[(ModuleId, u32); 2]>::new();
        let meanings = form.nodes.iter().zip(0..).map(|(node, index)| {
            qualifiers.retain(|qualifier| qualifier.1 > index);
            let module = qualifiers.last().map_or(module, |qualifier| qualifier.0);
            let term = tree.term(node.term);
            let mut target = Target::Unknown;
            match (node.kind, term.functor()) {
                (NodeKind::Qualified, _) => {
                    match atom(term.arg(0)).and_then(|name| program.module_named(module, name)) {
                        Some(named) => qualifiers.push((named, node.end)),
                        None => _ = overrides.insert(node.term, Override::Meta),
                    }
                }
                (NodeKind::Call | NodeKind::SystemCall, Some((name, arity))) => {
                    let (first, system) = Target::resolve(program, module, name, arity);
                    overrides.extend(system.map(|_| (node.term, Override::Either)));
                    target = system
                        .filter(|_| node.kind == NodeKind::SystemCall)
                        .unwrap_or(first);
                }
                (
                    NodeKind::Choice
                    | NodeKind::Not
                    | NodeKind::Forall
                    | NodeKind::Local { .. }
                    | NodeKind::Solutions
                    | NodeKind::Catch,
                    Some((name, arity)),
                ) => overrides.extend(program.resolve(module, name, arity).map(|id| {
                    match program.predicate(id).redefines_builtin {
                        true => (node.term, Override::Either),
                        false => (node.term, Override::Call),
                    }
                })),
                _ => {}
            }
            Meaning { module, target }
        });
        let callees = meanings.collect();
        (Self { form, callees }, overrides)
    }

    /// `tree` is the one that the form was made from.
    pub fn body<'a>(&'a self, tree: &'a Tree) -> Body<'a> {
        Body {
            tree,
            resolved: self,
        }
    }
}

impl Clause {
    /// Its guard and its body. The program must be linked.
    #[inline]
    pub(crate) fn lowered(&self) -> Body<'_> {
        static OF_A_FACT: LazyLock<ResolvedForm> = LazyLock::new(ResolvedForm::default);
        debug_assert!(self.resolved.is_some() || self.body.is_none());
        self.resolved
            .as_ref()
            .unwrap_or_else(|| &OF_A_FACT)
            .body(&self.tree)
    }
}
