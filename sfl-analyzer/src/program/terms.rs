//! Taking apart the terms that declarations and bodies are made of.

use smallvec::{SmallVec, smallvec};

use crate::program::Key;
use crate::program::form::Construct;
use crate::syntax::{Atom, Kind, NodeId, Term};

/// The name and arity of a callable term, in a form that patterns can match.
pub(crate) fn shape(term: Term<'_>) -> Option<(&'static str, usize)> {
    term.functor().map(|(name, arity)| (name.as_str(), arity))
}

pub(crate) fn atom(term: Term<'_>) -> Option<Atom> {
    match term.kind() {
        Kind::Atom(name) => Some(name),
        _ => None,
    }
}

/// The characters of an atom, or of text in quotes.
pub(crate) fn written_text(term: Term<'_>) -> Option<Atom> {
    match term.kind() {
        Kind::Atom(text) | Kind::Text(text) => Some(text),
        _ => None,
    }
}

/// Whether it is a variable that is written `_`.
pub(crate) fn is_void(term: Term<'_>) -> bool {
    matches!(term.kind(), Kind::Var(var) if term.tree().var_names()[var as usize] == "_" && term.span().range().len() == 1)
}

pub(crate) fn integer(term: Term<'_>) -> Option<i64> {
    match term.kind() {
        Kind::Number(text) => text.parse().ok(),
        _ => None,
    }
}

/// Each occurrence of a variable, from left to right.
pub(crate) fn variables_of(term: Term<'_>) -> impl Iterator<Item = u32> {
    let (mut next, mut pending) = (Some(term.id()), SmallVec::<[NodeId; 8]>::new());
    std::iter::from_fn(move || {
        loop {
            let part = term.tree().term(next.take().or_else(|| pending.pop())?);
            if let Kind::Var(var) = part.kind() {
                return Some(var);
            }
            for arg in part.args().rev().filter(|arg| !arg.is_ground()) {
                pending.push(arg.id());
            }
        }
    })
}

/// The innermost module that qualifies `term`, and what it qualifies.
pub(crate) fn unqualified(mut term: Term<'_>) -> (Option<Atom>, Term<'_>) {
    let mut module = None;
    while term.is(":", 2)
        && let Some(name) = atom(term.arg(0))
    {
        module = Some(name);
        term = term.arg(1);
    }
    (module, term)
}

/// The elements of a list, and what ends it.
pub(crate) fn list(mut term: Term<'_>) -> (Vec<Term<'_>>, Term<'_>) {
    let mut elements = Vec::new();
    while term.is("[|]", 2) {
        elements.push(term.arg(0));
        term = term.arg(1);
    }
    (elements, term)
}

/// One of the things that a declaration lists.
#[derive(Clone, Copy)]
pub(crate) struct Listed<'a> {
    pub module: Option<Atom>,
    pub term: Term<'a>,
    /// What follows `as`.
    pub options: Option<Term<'a>>,
}

/// The members of nested lists and conjunctions, each with its module and its `as`.
pub(crate) fn listed(term: Term<'_>) -> Vec<Listed<'_>> {
    let mut found = Vec::new();
    let mut pending = vec![Listed {
        module: None,
        term,
        options: None,
    }];
    while let Some(mut next) = pending.pop() {
        let (module, term) = unqualified(next.term);
        next.module = module.or(next.module);
        match shape(term) {
            Some(("[]", 0)) => {}
            Some(("[|]" | ",", 2)) => {
                pending.extend(term.args().rev().map(|term| Listed { term, ..next }));
            }
            Some(("as", 2)) => pending.push(Listed {
                term: term.arg(0),
                options: Some(term.arg(1)),
                ..next
            }),
            _ => found.push(Listed { term, ..next }),
        }
    }
    found
}

/// No system has predicates this wide, and a declaration must not make us allocate without bound.
const MAX_DECLARED_ARITY: usize = 4096;

impl Listed<'_> {
    /// The module and the predicate of `Name/Arity` or `Name//Arity`.
    pub fn indicator(self) -> Option<(Option<Atom>, Key)> {
        let added = match shape(self.term)? {
            ("/", 2) => 0,
            ("//", 2) => 2,
            _ => return None,
        };
        let (module, name) = unqualified(self.term.arg(0));
        let arity = usize::try_from(integer(self.term.arg(1))?).ok()?;
        let key = (atom(name)?, arity.checked_add(added)?);
        (arity <= MAX_DECLARED_ARITY).then_some((module.or(self.module), key))
    }

    pub fn has_option(self, name: &str) -> bool {
        self.options
            .is_some_and(|options| options.subterms().any(|option| option.is(name, 0)))
    }
}

/// The arguments that are goals, for the control constructs and their like.
pub(crate) fn goal_positions(name: &str, arity: usize) -> &'static [usize] {
    match (name, arity) {
        ("time", 1) => &[0],
        ("call_cleanup", 2) => &[0, 1],
        ("setup_call_cleanup", 3) => &[0, 1, 2],
        (":", 2) => &[],
        _ => Construct::named(name, arity).map_or(&[], Construct::parts),
    }
}

/// A goal that is no control construct.
#[derive(Clone, Copy)]
pub(crate) struct BodyGoal<'a> {
    pub module: Option<Atom>,
    pub term: Term<'a>,
    /// It stands under more than conjunctions, so it may be passed over.
    pub nested: bool,
}

/// The goals of a term that is being read, from left to right. `data` is given the other arguments of its control
/// constructs.
pub(crate) fn visit_goals<'a>(
    body: Term<'a>,
    mut visit: impl FnMut(BodyGoal<'a>),
    mut data: impl FnMut(Term<'a>),
) {
    let mut pending: SmallVec<[BodyGoal<'a>; 8]> = smallvec![BodyGoal {
        module: None,
        term: body,
        nested: false,
    }];
    while let Some(next) = pending.pop() {
        let (module, term) = unqualified(next.term);
        let module = module.or(next.module);
        let (name, arity) = shape(term).unwrap_or_default();
        let positions = goal_positions(name, arity);
        if positions.is_empty() || Construct::named(name, arity).is_none() {
            visit(BodyGoal {
                module,
                term,
                ..next
            });
        }
        if positions.is_empty() {
            continue;
        }
        let nested = next.nested || name != ",";
        for (index, term) in term.args().enumerate().rev() {
            if positions.contains(&index) {
                pending.push(BodyGoal {
                    module,
                    term,
                    nested,
                });
            } else {
                data(term);
            }
        }
    }
}

pub(crate) fn goals(body: Term<'_>) -> Vec<BodyGoal<'_>> {
    let mut found = Vec::new();
    visit_goals(body, |goal| found.push(goal), |_| {});
    found
}

/// The name and arity of every callable term in `term`.
pub(crate) fn functors(term: Term<'_>) -> impl Iterator<Item = Key> {
    term.subterms().filter_map(Term::functor)
}

/// Whether the system calls this predicate to rewrite the terms or goals that it reads.
pub(crate) fn is_expansion((name, arity): Key) -> bool {
    matches!(
        (name.as_str(), arity),
        ("term_expansion" | "goal_expansion", 2 | 4)
    )
}
