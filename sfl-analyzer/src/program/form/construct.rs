//! The control constructs, by name.

use crate::program::terms::{shape, variables_of};
use crate::syntax::Term;

/// A goal that is made of goals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Construct {
    And,
    Or,
    /// `->`, or the soft `*->`, which keeps the choice points of its condition.
    IfThen {
        is_soft: bool,
    },
    Not,
    /// `Module:Goal`.
    Qualified,
    /// `call/1`.
    Call,
    /// `V^Goal`.
    Exists,
    Once,
    Ignore,
    Forall,
    Catch,
    Findall,
    /// `bagof/3` and `setof/3`.
    Bagof,
}

impl Construct {
    pub fn named(name: &str, arity: usize) -> Option<Self> {
        Some(match (name, arity) {
            (",", 2) => Self::And,
            (";" | "|", 2) => Self::Or,
            ("->", 2) => Self::IfThen { is_soft: false },
            ("*->", 2) => Self::IfThen { is_soft: true },
            ("\\+" | "not", 1) => Self::Not,
            (":", 2) => Self::Qualified,
            ("call", 1) => Self::Call,
            ("^", 2) => Self::Exists,
            ("once" | "$", 1) => Self::Once,
            ("ignore", 1) => Self::Ignore,
            ("forall", 2) => Self::Forall,
            ("catch" | "catch_with_backtrace", 3) => Self::Catch,
            ("findall", 3 | 4) => Self::Findall,
            ("bagof" | "setof", 3) => Self::Bagof,
            _ => return None,
        })
    }

    pub fn of(term: Term<'_>) -> Option<Self> {
        let (name, arity) = shape(term)?;
        Self::named(name, arity)
    }

    /// The arguments that are goals.
    pub fn parts(self) -> &'static [usize] {
        match self {
            Self::And | Self::Or | Self::IfThen { .. } | Self::Forall => &[0, 1],
            Self::Not | Self::Call | Self::Once | Self::Ignore => &[0],
            Self::Qualified | Self::Exists | Self::Findall | Self::Bagof => &[1],
            Self::Catch => &[0, 2],
        }
    }

    /// Whether it runs its second goal only after its first has succeeded.
    pub fn is_sequence(self) -> bool {
        matches!(self, Self::And | Self::IfThen { .. })
    }

    /// The arguments in which a cut is that of the clause.
    fn transparent_parts(self) -> &'static [usize] {
        match self {
            Self::And | Self::Or => &[0, 1],
            Self::IfThen { .. } | Self::Qualified => &[1],
            _ => &[],
        }
    }
}

/// The goals of `body` that, if they were cuts, would cut the clause.
pub(crate) fn in_cut_scope(body: Term<'_>) -> impl Iterator<Item = Term<'_>> {
    let mut pending = smallvec::SmallVec::<[Term; 4]>::from_elem(body, 1);
    std::iter::from_fn(move || {
        loop {
            let goal = pending.pop()?;
            let parts = match Construct::of(goal) {
                Some(construct) => construct.transparent_parts(),
                // It is a predicate, but SWI-Prolog compiles its goal in line.
                None if goal.is("@", 2) => &[0],
                None => return Some(goal),
            };
            pending.extend(parts.iter().map(|&at| goal.arg(at)));
        }
    })
}

/// The branches of a disjunction. Any other goal is its own only branch.
pub(crate) fn branches(goal: Term<'_>) -> impl Iterator<Item = Term<'_>> {
    let mut rest = Some(goal);
    std::iter::from_fn(move || {
        let next = rest.take()?;
        if Construct::of(next) != Some(Construct::Or) {
            return Some(next);
        }
        rest = Some(next.arg(1));
        Some(next.arg(0))
    })
}

/// How a `bagof/3` or a `setof/3` groups its solutions.
#[derive(Debug)]
pub(crate) struct Grouping<'a> {
    /// The variables by which it does.
    pub witnesses: Vec<u32>,
    /// The template and the terms before `^`, or `None` if the goal may hide more of them.
    pub local: Option<Vec<Term<'a>>>,
}

impl<'a> Grouping<'a> {
    pub fn of(bagof: Term<'a>) -> Self {
        let is_exists = |term: Term<'_>| Construct::of(term) == Some(Construct::Exists);
        let (mut local, mut inner) = (vec![bagof.arg(0)], bagof.arg(1));
        while is_exists(inner) {
            local.push(inner.arg(0));
            inner = inner.arg(1);
        }
        let mut bound: Vec<u32> = local.iter().flat_map(|&term| variables_of(term)).collect();
        bound.sort_unstable();
        let mut witnesses: Vec<u32> = variables_of(inner).collect();
        witnesses.sort_unstable();
        witnesses.dedup();
        witnesses.retain(|var| bound.binary_search(var).is_err());
        let hides_more = inner.functor().is_none()
            || Construct::of(inner) == Some(Construct::Qualified)
            || inner.subterms().any(is_exists);
        Self {
            witnesses,
            local: (!hides_more).then_some(local),
        }
    }
}

/// What a term is in the body of a grammar rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum GrammarPart {
    /// Its goals are grammar bodies.
    Construct(Construct),
    /// `{Goal}`.
    Goal,
    /// It calls nothing: terminals, a cut or `{}`.
    Inert,
    Nonterminal,
}

impl GrammarPart {
    pub fn named(name: &str, arity: usize) -> Self {
        use Construct::{And, IfThen, Not, Or, Qualified};
        match ((name, arity), Construct::named(name, arity)) {
            (_, Some(inner @ (And | Or | IfThen { .. } | Qualified))) => Self::Construct(inner),
            (("\\+", 1), _) => Self::Construct(Not),
            (("{}", 1), _) => Self::Goal,
            (("[]" | "!" | "{}", 0) | ("[|]", 2), _) => Self::Inert,
            _ => Self::Nonterminal,
        }
    }

    /// `None` for a variable, a number and text.
    pub fn of(term: Term<'_>) -> Option<Self> {
        shape(term).map(|(name, arity)| Self::named(name, arity))
    }
}

#[cfg(test)]
mod tests {
    use super::Construct;
    use crate::builtins::{self, Primitive};

    #[test]
    fn the_records_call_the_same_names_constructs() {
        let mut count = 0;
        for (name, arity) in builtins::keys_under("") {
            let is_recorded = builtins::primitive(None, name, arity) == Some(Primitive::Construct);
            let construct = Construct::named(name, arity).filter(|&it| it != Construct::Call);
            assert_eq!(construct.is_some(), is_recorded, "{name}/{arity}");
            count += usize::from(is_recorded);
        }
        assert!(count > 10, "{count}");
    }
}
