//! Terms as read, stored flat so that no depth of nesting recurses on clone or drop.

use super::Atom;

/// A range of bytes in the decoded text of a file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(super) fn new(start: usize, end: usize) -> Self {
        Self {
            start: start as u32,
            end: end as u32,
        }
    }

    /// From the start of this span to the end of `last`.
    pub(super) fn through(self, last: Self) -> Self {
        Self {
            start: self.start,
            end: last.end,
        }
    }

    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// A node of a [`Tree`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct NodeId(u32);

/// What stands at a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// A variable, numbered from 0 within its tree. Each `_` has a number of its own.
    Var(u32),
    /// An atom. `[]` is the atom `[]`.
    Atom(Atom),
    /// A number, as canonical text: equal numbers have equal text.
    Number(Atom),
    /// Text in double or back quotes. Dialects read it as a string, an atom or a list, all ground.
    Text(Atom),
    /// A compound term, which may have no arguments. A list cell is `'[|]'/2`.
    Compound(Atom),
}

#[derive(Clone, Copy, Debug)]
struct TreeNode {
    kind: Kind,
    span: Span,
    first_arg: u32,
    arity: u32,
    ground: bool,
}

/// The terms of one clause. Nodes are only added, each after its arguments, and may be shared.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    nodes: Vec<TreeNode>,
    args: Vec<NodeId>,
    var_names: Vec<Atom>,
    /// A Bloom filter of the names of its atoms and compound terms.
    names: u128,
}

impl Tree {
    pub fn term(&self, id: NodeId) -> Term<'_> {
        Term { tree: self, id }
    }

    /// The name of each variable, by number.
    pub fn var_names(&self) -> &[Atom] {
        &self.var_names
    }

    /// Whether an atom or a compound term has this name. Most trees can say no at once.
    #[inline]
    pub fn holds(&self, name: Atom) -> bool {
        let has_it = |node: &TreeNode| matches!(node.kind, Kind::Atom(own) | Kind::Compound(own) if own == name);
        self.names & name.filter_bit() != 0 && self.nodes.iter().any(has_it)
    }

    /// Whether only the layout of the source tells the two apart.
    pub fn is_like(&self, other: &Self) -> bool {
        // The length tells `'[]'` from `[]`, and a written `_` from one that a translation has added.
        let content = |node: &TreeNode| {
            let length = (node.arity == 0).then(|| node.span.range().len());
            (node.kind, node.arity, length)
        };
        self.args == other.args
            && self.var_names == other.var_names
            && (self.nodes.iter().map(content)).eq(other.nodes.iter().map(content))
    }

    /// Numbers a new variable. One that the source does not name is called `_`.
    pub fn new_var(&mut self, name: Atom) -> u32 {
        self.var_names.push(name);
        self.var_names.len() as u32 - 1
    }

    /// Adds a node without arguments.
    #[inline]
    pub fn leaf(&mut self, kind: Kind, span: Span) -> NodeId {
        self.push(kind, &[], span)
    }

    pub fn compound(&mut self, name: Atom, args: &[NodeId], span: Span) -> NodeId {
        self.push(Kind::Compound(name), args, span)
    }

    /// Gives every node one span, for a term that is not in the file's text.
    pub fn move_to(&mut self, span: Span) {
        self.nodes.iter_mut().for_each(|node| node.span = span);
    }

    /// Empties the tree and keeps its memory.
    pub(super) fn clear(&mut self) {
        self.nodes.clear();
        self.args.clear();
        self.var_names.clear();
        self.names = 0;
    }

    #[inline]
    fn push(&mut self, kind: Kind, args: &[NodeId], span: Span) -> NodeId {
        let ground =
            !matches!(kind, Kind::Var(_)) && args.iter().all(|&arg| self.term(arg).is_ground());
        if let Kind::Atom(name) | Kind::Compound(name) = kind {
            self.names |= name.filter_bit();
        }
        self.nodes.push(TreeNode {
            kind,
            span,
            first_arg: self.args.len() as u32,
            arity: args.len() as u32,
            ground,
        });
        self.args.extend_from_slice(args);
        NodeId(self.nodes.len() as u32 - 1)
    }
}

/// A view of one node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term<'a> {
    tree: &'a Tree,
    id: NodeId,
}

impl<'a> Term<'a> {
    fn node(self) -> &'a TreeNode {
        &self.tree.nodes[self.id.0 as usize]
    }

    pub fn id(self) -> NodeId {
        self.id
    }

    pub fn tree(self) -> &'a Tree {
        self.tree
    }

    pub fn kind(self) -> Kind {
        self.node().kind
    }

    pub fn span(self) -> Span {
        self.node().span
    }

    pub fn is_var(self) -> bool {
        matches!(self.kind(), Kind::Var(_))
    }

    pub fn is_ground(self) -> bool {
        self.node().ground
    }

    pub fn arity(self) -> usize {
        self.node().arity as usize
    }

    /// The name and arity of an atom or a compound term.
    pub fn functor(self) -> Option<(Atom, usize)> {
        match self.kind() {
            Kind::Atom(name) | Kind::Compound(name) => Some((name, self.arity())),
            _ => None,
        }
    }

    /// Whether this is an atom or a compound term with that name and arity.
    pub fn is(self, name: &str, arity: usize) -> bool {
        self.functor()
            .is_some_and(|(own, own_arity)| own_arity == arity && own == name)
    }

    pub fn arg_ids(self) -> &'a [NodeId] {
        &self.tree.args[self.node().first_arg as usize..][..self.arity()]
    }

    /// The argument at `index`, from 0.
    pub fn arg(self, index: usize) -> Term<'a> {
        self.tree.term(self.arg_ids()[index])
    }

    pub fn args(self) -> impl DoubleEndedIterator<Item = Term<'a>> + ExactSizeIterator + Clone {
        self.arg_ids().iter().map(move |&id| self.tree.term(id))
    }

    /// This term and all below it, from left to right.
    pub fn subterms(self) -> impl Iterator<Item = Term<'a>> {
        let mut pending: smallvec::SmallVec<[NodeId; 16]> = smallvec::smallvec![self.id];
        std::iter::from_fn(move || {
            let term = self.tree.term(pending.pop()?);
            pending.extend(term.arg_ids().iter().rev().copied());
            Some(term)
        })
    }
}
