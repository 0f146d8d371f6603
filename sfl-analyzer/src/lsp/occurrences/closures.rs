//! Which arguments of a predicate are goals, whether or not it declares them.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::walk::Walk;
use crate::program::{MetaArg, PredId, Program};
use crate::syntax::Kind;

/// A closure is followed through this many predicates that do not declare it.
const MAX_DEPTH: usize = 8;

pub(super) struct Closures<'p> {
    pub program: &'p Program,
    known: RefCell<FxHashMap<PredId, Rc<[MetaArg]>>>,
    depth: Cell<usize>,
}

impl<'p> Closures<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self {
            program,
            known: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    /// As declared, and beside that the arguments that a clause calls or hands on as closures.
    pub fn of_predicate(&self, id: PredId) -> Rc<[MetaArg]> {
        if let Some(known) = self.known.borrow().get(&id) {
            return known.clone();
        }
        let predicate = self.program.predicate(id);
        let plain = || vec![MetaArg::Plain; predicate.arity];
        let mut args = predicate.meta.clone().unwrap_or_else(plain);
        if self.depth.get() == MAX_DEPTH {
            return args.into();
        }
        // A recursive call sees the declaration alone.
        self.known.borrow_mut().insert(id, args[..].into());
        self.depth.set(self.depth.get() + 1);
        for clause in &predicate.clauses {
            let head = clause.tree.term(clause.head);
            if !head.args().any(|arg| arg.is_var()) {
                continue;
            }
            for goal in clause.goals() {
                for (variable, _, taken_as) in Walk::of_goal(self, goal, clause.module).called {
                    let is_it = |&at: &usize| matches!(variable.kind(), own @ Kind::Var(_) if own == head.arg(at).kind());
                    for at in (0..head.arity().min(args.len())).filter(is_it) {
                        if matches!(args[at], MetaArg::Plain | MetaArg::Qualified) {
                            args[at] = taken_as;
                        }
                    }
                }
            }
        }
        self.depth.set(self.depth.get() - 1);
        let args: Rc<[MetaArg]> = args.into();
        self.known.borrow_mut().insert(id, args.clone());
        args
    }
}
