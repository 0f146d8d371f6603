//! The widening. It takes a functor that is nested in itself for recursion, and cuts the rest off
//! at a depth. Only finitely many types over a program's names are left.

use smallvec::SmallVec;

use super::intern::{Draft, Functor, Operation, memoised};
use super::{Kinds, Type, Types};
use crate::analysis::budgets::{
    COARSE_TYPE_DEPTH, COARSE_TYPE_ROUNDS, FINE_TYPE_ROUNDS, TYPE_DEPTH,
};
use crate::analysis::environment::NAMES;
use crate::syntax::Atom;

/// How much of a type a widening keeps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Precision {
    Fine,
    /// Fewer levels of functors, and no sets of atoms.
    Coarse,
    /// Kinds and groundness.
    Outline,
}

impl Precision {
    /// For a type whose growth has already made the solver repeat its work so often.
    pub fn after(rounds: u32) -> Self {
        if rounds < FINE_TYPE_ROUNDS {
            Self::Fine
        } else if rounds < FINE_TYPE_ROUNDS + COARSE_TYPE_ROUNDS {
            Self::Coarse
        } else {
            Self::Outline
        }
    }
}

/// An argument of a functor, by its index.
type ArgumentPlace = ((Atom, usize), usize);

impl Type {
    /// A type with these terms, of bounded size.
    #[inline]
    pub fn widened(self, precision: Precision) -> Self {
        match precision {
            _ if self.listed.is_none() => self,
            Precision::Fine => self.cut(TYPE_DEPTH, true),
            Precision::Coarse => self.cut(COARSE_TYPE_DEPTH, false),
            Precision::Outline => self.outline(),
        }
    }

    /// The next type in a rising chain: this one if it covers `other`.
    pub fn widen(self, other: Self, precision: Precision) -> Self {
        match self.join(other) {
            same if same == self => self,
            joined => joined.widened(precision),
        }
    }

    fn cut(self, depth: u8, keeps_atoms: bool) -> Self {
        // Kinds that arrive one by one at the bottom of a coarse type would each cost a round.
        if depth == 0 && !keeps_atoms && !self.kinds.within(Kinds::ATOMIC) {
            let kinds = if self.kinds.within(Kinds::LIST) {
                Kinds::LIST
            } else {
                Kinds::NONVAR
            };
            return Self::plain(self.kinds | kinds, self.is_ground());
        }
        if self.listed.is_none() || keeps_atoms && self.functors().is_empty() {
            return self;
        }
        if depth == 0 {
            return self.outline();
        }
        memoised(self, Operation::Widen { depth, keeps_atoms }, || {
            let mut draft = Self::fold(&[self], self.nested_places());
            if !keeps_atoms {
                draft.atoms.clear();
            }
            let args = draft.functors.iter_mut().flat_map(|own| &mut own.args);
            args.flatten()
                .for_each(|arg| *arg = arg.cut(depth - 1, keeps_atoms));
            // The top keeps its kinds, so that a list stays one with elements.
            draft.finish().meet(Self::of(self.kinds))
        })
    }

    /// The tail of a list, and the arguments that have a functor of this type.
    fn nested_places(self) -> SmallVec<[ArgumentPlace; 8]> {
        let is_nested = |arg: Self| {
            (arg.functors().iter()).any(|own| !own.is_cons() && self.functor(own.key()).is_some())
        };
        let mut places = SmallVec::new();
        for functor in self.functors() {
            for (at, arg) in functor.args.iter().enumerate() {
                let folds = |arg: Self| match functor.is_cons() {
                    // A tail of which nothing is known would swallow the head.
                    true => at == 1 && (arg.listed.is_some() || !arg.kinds.meets(Kinds::CONS)),
                    false => is_nested(arg),
                };
                if arg.is_some_and(folds) {
                    places.push((functor.key(), at));
                }
            }
        }
        places
    }

    /// The lists of one or more of `element`, followed by `end`.
    pub fn list_onto(element: Self, end: Self) -> Self {
        let one = Self::compound(NAMES.cons, &[element, end]);
        memoised(one, Operation::Repeat, || {
            let draft = Self::fold(&[one], smallvec::smallvec![((NAMES.cons, 2), 1)]);
            draft.finish().meet(Self::of(one.kinds))
        })
    }

    /// One recursive type for all of `types`, and for what they have at `places` or where they
    /// are recursive already.
    pub(super) fn fold(types: &[Self], mut places: SmallVec<[ArgumentPlace; 8]>) -> Draft {
        let mut members = Types::from_slice(types);
        let mut counts = (0, 0);
        while counts != (members.len(), places.len()) {
            counts = (members.len(), places.len());
            for member in members.clone() {
                for functor in member.functors() {
                    for (at, arg) in functor.args.iter().enumerate() {
                        if arg.is_none() && !places.contains(&(functor.key(), at)) {
                            places.push((functor.key(), at));
                        }
                    }
                }
                for &(key, at) in &places {
                    let arg = member.stated_arguments(key).map(|args| args[at]);
                    members.extend(arg.filter(|arg| !members.contains(arg)));
                }
            }
        }
        let mut draft = Draft::union(&members);
        for key in Self::functor_keys(&members) {
            let mut args: SmallVec<[Option<Self>; 2]> = (0..key.1)
                .map(|at| (!places.contains(&(key, at))).then_some(Self::NONE))
                .collect();
            for theirs in members.iter().filter_map(|own| own.stated_arguments(key)) {
                for (arg, theirs) in args.iter_mut().zip(theirs) {
                    *arg = arg.map(|arg| arg.join(theirs));
                }
            }
            draft.functors.push(Functor { name: key.0, args });
        }
        draft
    }
}
