//! Adding nodes to the tree.

use super::{Operand, Parser};
use crate::syntax::flags::Quotes;
use crate::syntax::{Atom, Kind, NodeId, Span};

/// Up to this many variables, a search is quicker than a map.
const FEW_VARIABLES: usize = 32;

impl Operand {
    /// A term that any operator takes.
    pub(super) fn primary(id: NodeId, span: Span) -> Self {
        Self {
            id,
            span,
            priority: 0,
        }
    }
}

impl Parser<'_, '_> {
    #[inline]
    pub(super) fn leaf(&mut self, kind: Kind, span: Span) -> Operand {
        Operand::primary(self.work.tree.leaf(kind, span), span)
    }

    pub(super) fn variable(&mut self, name: Atom, span: Span) -> Operand {
        let number = self.variable_number(name);
        self.leaf(Kind::Var(number), span)
    }

    fn variable_number(&mut self, name: Atom) -> u32 {
        let tree = &mut self.work.tree;
        if name == self.lexer.names.anonymous {
            return tree.new_var(name);
        }
        let mut early = tree.var_names().iter().take(FEW_VARIABLES);
        match early.position(|&known| known == name) {
            Some(number) => number as u32,
            None if tree.var_names().len() < FEW_VARIABLES => tree.new_var(name),
            None => *(self.work.late_vars.entry(name)).or_insert_with(|| tree.new_var(name)),
        }
    }

    /// Text in double or back quotes, as the flags say.
    pub(super) fn text(&mut self, text: Atom, quotes: Quotes, span: Span) -> Operand {
        match quotes {
            Quotes::Text => return self.leaf(Kind::Text(text), span),
            Quotes::Atom => return self.leaf(Kind::Atom(text), span),
            Quotes::Codes | Quotes::Chars => {}
        }
        let names = self.lexer.names;
        let mut list = self.work.tree.leaf(Kind::Atom(names.nil), span);
        for c in text.chars().rev() {
            let element = self.character(c, quotes, span);
            list = self.work.tree.compound(names.cons, &[element, list], span);
        }
        Operand::primary(list, span)
    }

    /// An element of a text that is read as a list.
    pub(super) fn character(&mut self, character: char, quotes: Quotes, span: Span) -> NodeId {
        let element = match quotes {
            Quotes::Chars => Kind::Atom(self.lexer.intern_shown(character)),
            _ => Kind::Number(self.lexer.intern_shown(u32::from(character))),
        };
        self.work.tree.leaf(element, span)
    }

    /// The name in the tree of a compound term that is written with `name`.
    pub(super) fn functor_name(&self, name: Atom, arity: usize) -> Atom {
        let names = self.lexer.names;
        if name == names.dot && arity == 2 && !self.lexer.flags.dicts {
            return names.cons;
        }
        name
    }
}
