//! Adding terms to a clause, and making clauses.

use std::sync::LazyLock;

use crate::program::{Clause, ClauseTree, ModuleId, Neck, Place};
use crate::syntax::{Atom, Kind, NodeId, Span, Tree};

/// The names that every grammar rule needs. Interning takes a lock, so it is done once.
pub(crate) struct Names {
    pub and: Atom,
    pub unify: Atom,
    pub cell: Atom,
    pub anonymous: Atom,
}

pub(crate) static NAMES: LazyLock<Names> = LazyLock::new(|| Names {
    and: ",".into(),
    unify: "=".into(),
    cell: "[|]".into(),
    anonymous: "_".into(),
});

/// Adds nodes that all have one span.
pub(crate) struct Builder<'a> {
    pub tree: &'a mut Tree,
    pub span: Span,
}

impl<'a> Builder<'a> {
    pub fn new(tree: &'a mut Tree, span: Span) -> Self {
        Self { tree, span }
    }

    pub fn var(&mut self) -> NodeId {
        let var = self.tree.new_var(NAMES.anonymous);
        self.tree.leaf(Kind::Var(var), self.span)
    }

    pub fn vars(&mut self, count: usize) -> Vec<NodeId> {
        (0..count).map(|_| self.var()).collect()
    }

    /// A compound term, or an atom if there are no arguments.
    pub fn term(&mut self, name: impl Into<Atom>, args: &[NodeId]) -> NodeId {
        if args.is_empty() {
            self.tree.leaf(Kind::Atom(name.into()), self.span)
        } else {
            self.tree.compound(name.into(), args, self.span)
        }
    }

    /// `goal`, run so that its exceptions are caught.
    pub fn guarded(&mut self, goal: NodeId) -> NodeId {
        let (ball, recovery) = (self.var(), self.term("true", &[]));
        self.term("catch", &[goal, ball, recovery])
    }

    pub fn unify(&mut self, left: NodeId, right: NodeId) -> NodeId {
        self.term(NAMES.unify, &[left, right])
    }

    pub fn and(&mut self, goals: &[NodeId]) -> NodeId {
        let reversed = goals.iter().rev().copied();
        reversed
            .reduce(|rest, goal| self.term(NAMES.and, &[goal, rest]))
            .unwrap_or_else(|| self.term("true", &[]))
    }

    pub fn qualified(&mut self, module: Option<Atom>, goal: NodeId) -> NodeId {
        let Some(module) = module else { return goal };
        let module = self.term(module, &[]);
        self.term(":", &[module, goal])
    }
}

impl Clause {
    /// A clause of the source. Its module is set when it is linked.
    pub(crate) fn new(place: Place, tree: Tree, head: NodeId, body: Option<NodeId>) -> Self {
        Self {
            place,
            module: ModuleId::new(0),
            tree: ClauseTree::new(tree).into(),
            head,
            neck: Neck::Unify,
            body,
            optional: false,
            synthetic: false,
            resolved: None,
        }
    }

    /// The clause of a hidden predicate that runs `goal`.
    pub(crate) fn directive(place: Place, mut tree: Tree, goal: NodeId) -> Self {
        let head = Builder::new(&mut tree, place.span).term("$directive", &[]);
        Self::new(place, tree, head, Some(goal))
    }

    pub(crate) fn is_directive(&self) -> bool {
        self.tree.term(self.head).is("$directive", 0)
    }

    /// A clause that the source does not have. `build` gives its head and its goals.
    pub(crate) fn synthetic(
        place: Place,
        module: ModuleId,
        build: impl FnOnce(&mut Builder<'_>) -> (NodeId, Vec<NodeId>),
    ) -> Self {
        let mut tree = Tree::default();
        let mut builder = Builder::new(&mut tree, place.span);
        let (head, goals) = build(&mut builder);
        let body = (!goals.is_empty()).then(|| builder.and(&goals));
        Self {
            module,
            optional: true,
            synthetic: true,
            ..Self::new(place, tree, head, body)
        }
    }
}
