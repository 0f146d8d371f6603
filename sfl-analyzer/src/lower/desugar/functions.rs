//! Functional notation: `X.key` on dicts, and Ciao's `~f(X)`. Each function becomes a goal before
//! the goal that holds it.

use super::rewriting::Rewriter;
use crate::lower::read_syntax::is_evaluated;
use crate::program::builder::Builder;
use crate::program::terms::{goal_positions, shape, unqualified};
use crate::program::{Clause, Neck};
use crate::syntax::{Atom, DOT, NodeId, Term, Tree};

/// Which terms are functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lower) enum Notation {
    Dicts,
    Ciao,
}

impl Notation {
    fn is_function(self, term: Term<'_>) -> bool {
        match self {
            Self::Dicts => is_evaluated(term),
            Self::Ciao => term.is("~", 1),
        }
    }
}

/// Which arguments of a goal are goals themselves.
pub(in crate::lower) type GoalArgs<'a> = &'a dyn Fn(&str, usize, usize) -> bool;

pub(in crate::lower) fn is_control(name: &str, arity: usize, index: usize) -> bool {
    goal_positions(name, arity).contains(&index) || (name, arity, index) == (":", 2, 1)
}

/// Turns `Head := Value :- Body`, and a method `Dict.name(Args) := Value :- Body`, into a plain
/// clause. Says whether it was one.
pub(in crate::lower) fn define(tree: &mut Tree, root: &mut NodeId, notation: Notation) -> bool {
    let term = tree.term(*root);
    let span = term.span();
    let (equation, body) = match shape(term) {
        Some((":-", 2)) => (term.arg(0), Some(term.arg(1).id())),
        _ => (term, None),
    };
    if !equation.is(":=", 2) {
        return false;
    }
    let (module, left) = unqualified(equation.arg(0));
    let (call, dict) = match notation {
        Notation::Dicts if left.is(DOT, 2) => (left.arg(1), Some(left.arg(0).id())),
        Notation::Dicts => return false,
        Notation::Ciao => (left, None),
    };
    let Some((name, _)) = call.functor() else {
        return false;
    };
    let mut args: Vec<_> = call.arg_ids().iter().copied().chain(dict).collect();
    let value = equation.arg(1).id();
    let mut builder = Builder::new(tree, span);
    let result = builder.var();
    args.push(result);
    let head = builder.term(name, &args);
    let head = builder.qualified(module, head);
    let value = match notation {
        Notation::Dicts => builder.unify(result, value),
        Notation::Ciao => alternatives(&mut builder, result, value),
    };
    let goals: Vec<_> = body.into_iter().chain([value]).collect();
    let body = builder.and(&goals);
    *root = builder.term(":-", &[head, body]);
    true
}

/// `Result = A | Condition ? B | C` as goals.
fn alternatives(builder: &mut Builder<'_>, result: NodeId, mut rest: NodeId) -> NodeId {
    let mut values = Vec::new();
    while let Some(("|" | ";", 2)) = shape(builder.tree.term(rest)) {
        values.push(builder.tree.term(rest).arg_ids()[0]);
        rest = builder.tree.term(rest).arg_ids()[1];
    }
    let branch = |builder: &mut Builder<'_>, value| match builder.tree.term(value) {
        term if term.is("?", 2) => {
            let (condition, value) = (term.arg(0).id(), term.arg(1).id());
            let then = builder.unify(result, value);
            builder.term("->", &[condition, then])
        }
        _ => builder.unify(result, value),
    };
    let last = branch(builder, rest);
    values.into_iter().rev().fold(last, |later, value| {
        let first = branch(builder, value);
        builder.term(";", &[first, later])
    })
}

pub(in crate::lower) fn expand(clause: &mut Clause, notation: Notation, is_goal: GoalArgs<'_>) {
    let mut expander = DotExpander {
        builder: Builder::new(clause.tree.rewrite(), clause.place.span),
        notation,
        is_goal,
    };
    let mut goals = Vec::new();
    clause.head = expander.arguments(clause.head, &mut goals, &|_| true);
    if let Neck::Subsume { guard: Some(guard) } = &mut clause.neck {
        *guard = expander.body(*guard);
    }
    // The functions of a head are evaluated after the body.
    goals.splice(..0, clause.body.map(|body| expander.body(body)));
    clause.body = (!goals.is_empty()).then(|| expander.builder.and(&goals));
}

struct DotExpander<'a> {
    builder: Builder<'a>,
    notation: Notation,
    is_goal: GoalArgs<'a>,
}

impl Rewriter for DotExpander<'_> {
    fn tree(&mut self) -> &mut Tree {
        self.builder.tree
    }
}

impl DotExpander<'_> {
    fn body(&mut self, body: NodeId) -> NodeId {
        let is_goal = self.is_goal;
        let enters = |term: Term<'_>, index| {
            shape(term).is_some_and(|(name, arity)| is_goal(name, arity, index))
        };
        self.rewrite(body, &enters, |this, goal| {
            let term = this.builder.tree.term(goal);
            let (name, arity) = shape(term).unwrap_or_default();
            let mut goals = Vec::new();
            let goal = if this.notation.is_function(term) {
                this.value(goal, &mut goals)
            } else {
                this.arguments(goal, &mut goals, &|index| !is_goal(name, arity, index))
            };
            goals.push(goal);
            this.builder.and(&goals)
        })
    }

    fn arguments(
        &mut self,
        call: NodeId,
        goals: &mut Vec<NodeId>,
        is_data: &dyn Fn(usize) -> bool,
    ) -> NodeId {
        let term = self.builder.tree.term(call);
        let (functor, span, mut args) = (term.functor(), term.span(), term.arg_ids().to_vec());
        let before = goals.len();
        for (_, arg) in args.iter_mut().enumerate().filter(|arg| is_data(arg.0)) {
            *arg = self.value(*arg, goals);
        }
        match functor {
            Some((name, _)) if goals.len() > before => {
                self.builder.tree.compound(name, &args, span)
            }
            _ => call,
        }
    }

    /// The term with a new variable for each function, whose goal is added to `goals`.
    fn value(&mut self, term: NodeId, goals: &mut Vec<NodeId>) -> NodeId {
        // In Ciao, `^Term` keeps the term's own functor from being evaluated.
        let is_ciao = matches!(self.notation, Notation::Ciao);
        let is_quoted = |term: Term<'_>| is_ciao && term.is("^", 1) && term.arg(0).is("~", 1);
        self.rewrite(term, &|term, _| !is_quoted(term), |this, id| {
            let term = this.builder.tree.term(id);
            if !this.notation.is_function(term) {
                return id;
            }
            let (module, (name, mut args)) = match (this.notation, unqualified(term.arg(0))) {
                (Notation::Dicts, _) if term.is(DOT, 2) => {
                    (None, (Atom::from(DOT), term.arg_ids().to_vec()))
                }
                // A quasi-quotation is some term over the variables of its syntax.
                (Notation::Dicts, _) => (None, ("$sfl_havoc".into(), vec![term.arg(0).id()])),
                (Notation::Ciao, (module, call)) => match call.functor() {
                    Some((name, _)) if !call.is_var() => (module, (name, call.arg_ids().to_vec())),
                    _ => (module, ("call".into(), vec![call.id()])),
                },
            };
            this.builder.span = term.span();
            let result = this.builder.var();
            args.push(result);
            let goal = this.builder.term(name, &args);
            goals.push(this.builder.qualified(module, goal));
            result
        })
    }
}
