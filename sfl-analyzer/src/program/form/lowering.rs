//! The terms of a guard and a body to their [`Form`].

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Construct, Form, GoalNode, NodeKind, branches, in_cut_scope};
use crate::program::terms::{atom, variables_of};
use crate::syntax::{NodeId, Term};

/// Constructs that nest deeper are goals that are not known, so that no reader overflows its stack.
const MAX_NESTING: u32 = 100;

/// What linking has shown a goal to be, where its name alone misleads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Override {
    /// The program defines a predicate with the name of a construct.
    Call,
    /// It defines one with the name of a built-in that some systems keep.
    Either,
    /// No module has the name that qualifies it.
    Meta,
}

#[derive(Debug, Default)]
pub(super) struct Overrides {
    pub goals: FxHashMap<NodeId, Override>,
    /// Goals that are arguments run in the caller's module, which is not known yet.
    pub inherits_module: bool,
}

pub(super) fn lower(
    guard: Option<Term<'_>>,
    body: Option<Term<'_>>,
    overrides: &Overrides,
) -> Form {
    let variables = guard
        .or(body)
        .map_or(0, |goal| goal.tree().var_names().len());
    let mut lowering = FormBuilder {
        form: Form {
            last_use: vec![0; variables],
            ..Form::default()
        },
        overrides,
        position: 0,
        follows: None,
        is_in_argument: false,
        nesting: 0,
    };
    guard
        .into_iter()
        .for_each(|guard| lowering.conjuncts(guard, false));
    lowering.form.guard_length = lowering.form.nodes.len() as u32;
    body.into_iter()
        .for_each(|body| lowering.conjuncts(body, true));
    lowering.form.nodes.shrink_to_fit();
    lowering.form
}

struct FormBuilder<'o> {
    form: Form,
    overrides: &'o Overrides,
    position: u32,
    follows: Option<u32>,
    is_in_argument: bool,
    nesting: u32,
}

impl FormBuilder<'_> {
    /// Adds a goal, and then its `parts`.
    fn node(&mut self, kind: NodeKind, term: Term<'_>, parts: impl FnOnce(&mut Self)) {
        let index = self.form.nodes.len();
        let is_opaque = matches!(kind, NodeKind::Call | NodeKind::SystemCall | NodeKind::Meta);
        self.form.nodes.push(GoalNode {
            kind,
            term: term.id(),
            end: 0,
            position: 0,
            follows: self.follows,
            is_in_argument: self.is_in_argument,
            hides_cut: is_opaque
                && term.arity() == 2
                && in_cut_scope(term).any(|goal| goal.is("!", 0)),
        });
        parts(self);
        let end = self.form.nodes.len() as u32;
        let node = &mut self.form.nodes[index];
        (node.end, node.position) = (end, self.position);
        if kind != NodeKind::All {
            self.follows = Some(index as u32);
        }
    }

    /// Adds a part after which the next starts from where this one did.
    fn aside(&mut self, part: impl FnOnce(&mut Self)) {
        let follows = self.follows;
        part(self);
        self.follows = follows;
    }

    fn site(&mut self, kind: NodeKind, term: Term<'_>) {
        self.position += 1;
        if self.is_in_argument {
            let compounds = term.args().filter(|arg| !arg.is_var());
            self.form
                .placed_early
                .extend(compounds.flat_map(variables_of));
        }
        for var in variables_of(term) {
            // A construct that a run puts together has variables beyond those of its tree.
            if let Some(last) = self.form.last_use.get_mut(var as usize) {
                *last = self.position;
            }
        }
        self.node(kind, term, |_| {});
    }

    fn conjuncts(&mut self, body: Term<'_>, commits: bool) {
        let mut pending: SmallVec<[Term; 4]> = smallvec::smallvec![body];
        while let Some(term) = pending.pop() {
            match Construct::of(term) {
                Some(Construct::And) => pending.extend(term.args().rev()),
                _ if commits && term.is("!", 0) => self.site(NodeKind::Commit, term),
                _ => self.goal(term),
            }
        }
    }

    fn goal(&mut self, term: Term<'_>) {
        match self.overrides.goals.get(&term.id()) {
            None => self.by_name(term, NodeKind::Call),
            Some(Override::Call) => self.site(NodeKind::Call, term),
            Some(Override::Meta) => self.site(NodeKind::Meta, term),
            Some(Override::Either) => self.node(NodeKind::Either, term, |this| {
                this.aside(|this| this.site(NodeKind::Call, term));
                this.by_name(term, NodeKind::SystemCall);
            }),
        }
    }

    /// `call` is what the goal becomes if it is no construct.
    fn by_name(&mut self, term: Term<'_>, call: NodeKind) {
        match Construct::of(term) {
            None if term.functor().is_some() => self.site(call, term),
            Some(construct) if self.nesting < MAX_NESTING => {
                self.nesting += 1;
                self.construct(construct, term);
                self.nesting -= 1;
            }
            _ => self.site(NodeKind::Meta, term),
        }
    }

    /// A goal that is an argument of a predicate of the system.
    fn argument(&mut self, term: Term<'_>) {
        if self.overrides.inherits_module {
            return self.site(NodeKind::Meta, term);
        }
        let outer = std::mem::replace(&mut self.is_in_argument, true);
        self.goal(term);
        self.is_in_argument = outer;
    }

    fn construct(&mut self, construct: Construct, term: Term<'_>) {
        let part = |at: usize| term.arg(construct.parts()[at]);
        match construct {
            Construct::And => self.node(NodeKind::All, term, |this| this.conjuncts(term, false)),
            Construct::Or | Construct::IfThen { .. } => self.node(NodeKind::Choice, term, |this| {
                branches(term).for_each(|arm| this.aside(|this| this.arm(arm)));
            }),
            Construct::Not => self.node(NodeKind::Not, term, |this| this.goal(part(0))),
            Construct::Qualified if atom(term.arg(0)).is_none() => self.site(NodeKind::Meta, term),
            Construct::Qualified => self.node(NodeKind::Qualified, term, |this| this.goal(part(0))),
            Construct::Call | Construct::Exists | Construct::Once => {
                let prunes = construct == Construct::Once;
                self.node(NodeKind::Local { prunes }, term, |this| {
                    this.argument(part(0))
                });
            }
            Construct::Ignore => self.node(NodeKind::Choice, term, |this| {
                let succeed = |this: &mut Self| this.node(NodeKind::All, term, |_| {});
                this.aside(|this| {
                    this.node(NodeKind::Guarded { is_soft: false }, term, |this| {
                        this.argument(part(0));
                        succeed(this);
                    });
                });
                succeed(this);
            }),
            Construct::Forall => self.node(NodeKind::Forall, term, |this| {
                this.argument(part(0));
                this.argument(part(1));
            }),
            Construct::Catch => self.node(NodeKind::Catch, term, |this| {
                this.aside(|this| this.argument(part(0)));
                this.site(NodeKind::Catcher, term.arg(1));
                this.argument(part(1));
            }),
            Construct::Findall | Construct::Bagof => self.node(NodeKind::Solutions, term, |this| {
                let is_grouped = construct == Construct::Bagof;
                let mut goal = part(0);
                while is_grouped && Construct::of(goal) == Some(Construct::Exists) {
                    goal = goal.arg(1);
                }
                this.aside(|this| this.argument(goal));
                this.site(NodeKind::Collect { is_grouped }, term);
            }),
        }
    }

    fn arm(&mut self, term: Term<'_>) {
        match Construct::of(term) {
            Some(Construct::IfThen { is_soft }) => {
                self.node(NodeKind::Guarded { is_soft }, term, |this| {
                    term.args().for_each(|part| this.goal(part));
                })
            }
            _ => self.goal(term),
        }
    }
}
