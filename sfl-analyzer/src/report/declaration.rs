//! A predicate's variants as the declarations that a Prolog programmer would write.

use std::collections::BTreeMap;

use super::words::{self, Instantiation, ordinals};
use super::{Pattern, Predicate};
use crate::analysis::{Determinism, Kinds, Type, join_options};
use crate::syntax::quote_atom;

/// More modes in use than this are shown as their join.
const MAX_MODES: usize = 6;

/// The variants of a predicate that have one mode, joined.
pub(crate) struct ModeCase<'a> {
    predicate: &'a Predicate,
    pub call: Pattern,
    pub success: Option<Pattern>,
    pub determinism: Determinism,
    pub is_declared: bool,
}

/// The cases that say something: the declared ones, then those in use from the most instantiated.
pub(crate) fn cases(predicate: &Predicate) -> Vec<ModeCase<'_>> {
    let mut by_mode: BTreeMap<_, ModeCase> = BTreeMap::new();
    for variant in predicate.variants() {
        let case = ModeCase {
            predicate,
            call: variant.call().clone(),
            success: variant.success().cloned(),
            determinism: variant.determinism().unwrap_or_default(),
            is_declared: variant.is_declared(),
        };
        let marks = Vec::from_iter(case.positions().map(|at| case.mark(at)));
        let key = (!case.is_declared, marks);
        let earlier = by_mode.remove(&key);
        by_mode.insert(key, earlier.into_iter().fold(case, ModeCase::join));
    }
    let (mut cases, mut used): (Vec<_>, Vec<_>) =
        by_mode.into_values().partition(|case| case.is_declared);
    used.retain(ModeCase::says_something);
    if used.len() > MAX_MODES {
        used = Vec::from_iter(used.into_iter().reduce(ModeCase::join));
    }
    let lines = |case: &ModeCase| (case.line(), case.remarks());
    used.retain(|case| case.says_something() && !cases.iter().any(|own| lines(own) == lines(case)));
    cases.extend(used);
    cases
}

/// What an argument is at the call, in PlDoc's terms.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum CallMark {
    Ground,
    Nonvar,
    Free,
    Any,
}

impl CallMark {
    fn sign(self) -> &'static str {
        match self {
            Self::Ground => "++",
            Self::Nonvar => "+",
            Self::Free => "--",
            Self::Any => "?",
        }
    }
}

impl ModeCase<'_> {
    /// `app(++list(atom), --, ?) is det`.
    pub fn line(&self) -> String {
        let name = quote_atom(self.predicate.name());
        self.with_arguments(name.as_ref(), |_, sign, of| format!("{sign}{of}"))
    }

    /// The line under `name`, with what `argument` makes of each position, mark and type.
    pub fn with_arguments(
        &self,
        name: &str,
        argument: impl Fn(usize, &str, &str) -> String,
    ) -> String {
        let arguments = self.positions().map(|at| {
            let of = self
                .shown_type(at)
                .operand(self.mark(at) == CallMark::Ground);
            argument(at, self.mark(at).sign(), &of)
        });
        match Vec::from_iter(arguments).join(", ") {
            none if none.is_empty() => format!("{name} is {}", self.determinism),
            arguments => format!("{name}({arguments}) is {}", self.determinism),
        }
    }

    /// What is known beyond the line: one sentence for the call, and one for the success.
    pub fn remarks(&self) -> Vec<String> {
        let at_call = self.unsaid(&self.call, false);
        let on_success =
            (self.success.as_ref()).map_or(String::new(), |own| self.unsaid(own, true));
        let remarks = if at_call == on_success {
            vec![("at the call and on success", at_call)]
        } else {
            vec![("at the call", at_call), ("on success", on_success)]
        };
        let said = remarks.into_iter().filter(|(_, text)| !text.is_empty());
        said.map(|(when, text)| format!("{when}, {text}")).collect()
    }

    fn says_something(&self) -> bool {
        let is_unknown = |at| {
            self.mark(at) == CallMark::Any && self.shown_type(at).named_parts()[..] == [Type::ANY]
        };
        self.determinism != Determinism::Nondet
            || !self.positions().all(is_unknown)
            || !self.remarks().is_empty()
    }

    fn join(self, other: Self) -> Self {
        Self {
            call: self.call.join(other.call),
            success: join_options(self.success, other.success, Pattern::join),
            determinism: self.determinism.join(other.determinism),
            ..self
        }
    }

    fn positions(&self) -> impl Iterator<Item = usize> + use<> {
        1..=self.predicate.arity()
    }

    fn mark(&self, at: usize) -> CallMark {
        match Instantiation::of(&self.call, at) {
            Instantiation::Ground => CallMark::Ground,
            Instantiation::Free => CallMark::Free,
            Instantiation::Nonvar | Instantiation::NonvarLinear => CallMark::Nonvar,
            Instantiation::Linear | Instantiation::Any => CallMark::Any,
        }
    }

    /// The type on success, or at a call that has none, with what it adds to the mark.
    fn shown_type(&self, at: usize) -> Type {
        let pattern = self.success.as_ref().unwrap_or(&self.call);
        let (known, mark) = (pattern.type_at(at), self.mark(at));
        let is_open = matches!(mark, CallMark::Free | CallMark::Any);
        match (Instantiation::of(pattern, at), &known.named_parts()[..]) {
            (Instantiation::Ground, _) => known.meet(Type::GROUND),
            (Instantiation::Free, _) if self.success.is_some() => Type::VAR,
            (Instantiation::Nonvar | Instantiation::NonvarLinear, [Type::ANY]) if is_open => {
                Type::NONVAR
            }
            (_, [Type::NONVAR]) if !is_open => Type::ANY,
            (_, [Type::VAR]) if mark == CallMark::Free => Type::ANY,
            _ => known,
        }
    }

    /// The facts of `pattern` that neither a mark nor a type states.
    fn unsaid(&self, pattern: &Pattern, is_success: bool) -> String {
        let word = |at: usize| {
            let (mark, said) = (self.mark(at), self.shown_type(at).named_parts());
            let says_ground = said.iter().all(|part| part.is_ground());
            let allows_var = said.iter().any(|part| part.kinds().meets(Kinds::VAR));
            let is_new = is_success && mark != CallMark::Ground;
            let is_newly_bound = is_new && mark != CallMark::Nonvar && allows_var;
            match Instantiation::of(pattern, at) {
                Instantiation::Ground if is_new && !says_ground => Some("ground"),
                Instantiation::NonvarLinear if is_newly_bound => Some("nonvar and linear"),
                Instantiation::Nonvar if is_newly_bound => Some("nonvar"),
                Instantiation::NonvarLinear | Instantiation::Linear => Some("linear"),
                _ => None,
            }
        };
        let mut by_word: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (word, at) in self.positions().filter_map(|at| Some((word(at)?, at))) {
            by_word.entry(word).or_default().push(at);
        }
        let modes = by_word.into_iter().map(|(word, positions)| {
            let verb = if positions.len() == 1 { "is" } else { "are" };
            format!("{} {verb} {word}", ordinals(&positions))
        });
        Vec::from_iter(modes.chain(self.sharing(pattern))).join("; ")
    }

    /// What may share, unless it is just what a reader expects: the arguments marked `+` or `?`.
    fn sharing(&self, pattern: &Pattern) -> Option<String> {
        let is_expected = |at: &usize| {
            matches!(self.mark(*at), CallMark::Nonvar | CallMark::Any)
                && pattern.ground().binary_search(at).is_err()
        };
        let expected = Some(Vec::from_iter(self.positions().filter(is_expected)));
        let expected = expected.filter(|set| set.len() > 1);
        (words::sharing_sets(pattern) != expected.as_slice())
            .then(|| words::sharing(pattern, ordinals).unwrap_or("nothing shares".into()))
    }
}
