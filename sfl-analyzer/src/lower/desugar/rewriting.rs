//! Changing parts of a term, without recursion.

use rustc_hash::FxHashMap;

use crate::program::builder::Builder;
use crate::syntax::{NodeId, Term, Tree};

/// Whatever adds nodes to a tree.
pub(super) trait Rewriter: Sized {
    fn tree(&mut self) -> &mut Tree;

    /// Rewrites `root` from the leaves up, through the arguments that `enters` accepts.
    fn rewrite(
        &mut self,
        root: NodeId,
        enters: &dyn Fn(Term<'_>, usize) -> bool,
        mut change: impl FnMut(&mut Self, NodeId) -> NodeId,
    ) -> NodeId {
        let mut order = Vec::new();
        let mut pending = vec![root];
        while let Some(id) = pending.pop() {
            order.push(id);
            let term = self.tree().term(id);
            let entered = (0..term.arity()).filter(|&index| enters(term, index));
            pending.extend(entered.map(|index| term.arg_ids()[index]));
        }
        let mut changed = FxHashMap::default();
        for &id in order.iter().rev() {
            let term = self.tree().term(id);
            let args = term.arg_ids().iter();
            let args: Vec<_> = args.map(|arg| *changed.get(arg).unwrap_or(arg)).collect();
            let rebuilt = match (term.functor(), term.span()) {
                (Some((name, _)), span) if args != term.arg_ids() => {
                    self.tree().compound(name, &args, span)
                }
                _ => id,
            };
            let new = change(self, rebuilt);
            if new != id {
                changed.insert(id, new);
            }
        }
        changed.get(&root).copied().unwrap_or(root)
    }
}

impl Rewriter for Builder<'_> {
    fn tree(&mut self) -> &mut Tree {
        self.tree
    }
}
