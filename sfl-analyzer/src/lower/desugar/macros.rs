//! The macros of `library(macros)`. One that only stands for a term is expanded. One that a goal
//! computes, or that another file defines, is a term that only a run knows.

use rustc_hash::FxHashMap;

use super::rewriting::Rewriter;
use crate::lower::lowering::Lowering;
use crate::lower::read_syntax::Read;
use crate::program::UnseenCause;
use crate::program::builder::Builder;
use crate::program::terms::shape;
use crate::syntax::{Kind, NodeId, QUASI_QUOTATION, Term};

/// Macros may use each other without end, so one term may grow by no more nodes than this.
const MAX_GROWTH: usize = 10_000;
const MAX_DEPTH: usize = 32;

/// The definitions so far, in order.
#[derive(Default)]
pub(in crate::lower) struct Macros(Vec<MacroDefinition>);

enum MacroDefinition {
    /// `#define(From, To)`, and whether `To` is surely the value.
    Own { read: Read, is_plain: bool },
    /// `#import(File)`, which may define any macro.
    Imported,
}

impl Lowering<'_> {
    /// The term with its macros expanded, or `None` if nothing is left to lower.
    pub(in crate::lower) fn expand_macros(&mut self, mut read: Read) -> Option<Read> {
        if self.macros.is_none() {
            return Some(read);
        }
        if let Some(definition) = self.macro_definition(&read) {
            self.macros.as_mut()?.0.push(definition);
            return None;
        }
        let mut expansion = MacroExpansion {
            macros: self.macros.as_ref()?,
            budget: MAX_GROWTH,
            has_unknown: false,
        };
        let builder = &mut Builder::new(&mut read.tree, self.place.span);
        read.root = expansion.expand(builder, read.root, 0);
        read.has_dots |= expansion.has_unknown;
        let term = read.term();
        let head = term
            .args()
            .next()
            .filter(|_| term.is(":-", 2) || term.is("-->", 2));
        if head.unwrap_or(term).is(QUASI_QUOTATION, 2) {
            self.unseen(UnseenCause::Expansion);
            return None;
        }
        Some(read)
    }

    fn macro_definition(&mut self, read: &Read) -> Option<MacroDefinition> {
        let (head, guard) = match read.term() {
            term if term.is(":-", 2) => (term.arg(0), Some(term.arg(1).id())),
            term => (term, None),
        };
        let defined = head.is("#", 1).then(|| head.arg(0))?;
        if defined.is("import", 1) {
            return Some(MacroDefinition::Imported);
        }
        defined.is("define", 2).then_some(())?;
        if let Some(guard) = guard {
            // The guard runs while the file is loaded, on whatever the macro is given.
            let mut tree = read.tree.clone();
            let mut builder = Builder::new(&mut tree, self.place.span);
            let given = builder.term("$sfl_havoc", &[defined.arg(0).id()]);
            let goal = builder.and(&[given, guard]);
            self.goal(tree, goal, read.root, read.has_dots);
        }
        Some(MacroDefinition::Own {
            read: Read {
                root: defined.id(),
                ..read.clone()
            },
            is_plain: guard.is_none() && !self.is_conditional(),
        })
    }
}

struct MacroExpansion<'a> {
    macros: &'a Macros,
    budget: usize,
    /// The result holds a term that is evaluated in a run.
    has_unknown: bool,
}

impl MacroExpansion<'_> {
    fn expand(&mut self, builder: &mut Builder<'_>, root: NodeId, depth: usize) -> NodeId {
        let enters = |term: Term<'_>, _| !matches!(shape(term), Some(("#" | "\\#", 1)));
        builder.rewrite(root, &enters, |builder, id| {
            let term = builder.tree.term(id);
            match shape(term) {
                Some(("\\#", 1)) => term.arg(0).id(),
                Some(("#", 1)) if term.arg(0).functor().is_some() => {
                    let (call, span) = (term.arg(0).id(), term.span());
                    builder.span = span;
                    match self.value(builder, call).filter(|_| depth < MAX_DEPTH) {
                        Some(value) => self.expand(builder, value, depth + 1),
                        None => {
                            self.has_unknown = true;
                            let text = builder.term("", &[]);
                            builder.term(QUASI_QUOTATION, &[call, text])
                        }
                    }
                }
                _ => id,
            }
        })
    }

    /// What the first definition that matches `call` gives, if that is known.
    fn value(&mut self, builder: &mut Builder<'_>, call: NodeId) -> Option<NodeId> {
        for definition in &self.macros.0 {
            let MacroDefinition::Own { read, is_plain } = definition else {
                return None;
            };
            let Some(bindings) = subsumes(read.term().arg(0), builder.tree.term(call)) else {
                continue;
            };
            let mut bindings = bindings.filter(|_| *is_plain)?;
            self.has_unknown |= read.has_dots;
            let value = copy(builder, read.term().arg(1), &mut bindings);
            // Arguments are shared, so the value is measured as a walk would see it.
            let size = builder
                .tree
                .term(value)
                .subterms()
                .take(self.budget + 1)
                .count();
            let left = self.budget.checked_sub(size);
            self.budget = left.unwrap_or(0);
            return left.map(|_| value);
        }
        None
    }
}

type MacroBindings = FxHashMap<u32, NodeId>;

/// `None` if `pattern` does not subsume `term`. Else its variables' values, unless one is repeated.
fn subsumes(pattern: Term<'_>, term: Term<'_>) -> Option<Option<MacroBindings>> {
    let (mut bindings, mut is_linear) = (MacroBindings::default(), true);
    let mut pending = vec![(pattern, term)];
    while let Some((pattern, term)) = pending.pop() {
        match pattern.kind() {
            Kind::Var(variable) => is_linear &= bindings.insert(variable, term.id()).is_none(),
            kind if kind == term.kind() && pattern.arity() == term.arity() => {
                pending.extend(pattern.args().zip(term.args()));
            }
            _ => return None,
        }
    }
    Some(is_linear.then_some(bindings))
}

/// Copies a term of another tree. A variable without a binding gets a new one.
fn copy(builder: &mut Builder<'_>, term: Term<'_>, bindings: &mut MacroBindings) -> NodeId {
    let mut copies = FxHashMap::default();
    for part in term.subterms().collect::<Vec<_>>().into_iter().rev() {
        let copy = match part.kind() {
            Kind::Var(variable) => *bindings.entry(variable).or_insert_with(|| builder.var()),
            Kind::Compound(name) => {
                let args: Vec<_> = part.arg_ids().iter().map(|arg| copies[arg]).collect();
                builder.tree.compound(name, &args, builder.span)
            }
            kind => builder.tree.leaf(kind, builder.span),
        };
        copies.insert(part.id(), copy);
    }
    copies[&term.id()]
}
