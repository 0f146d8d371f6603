//! The order of types, with union and intersection.
//!
//! Each walks two types side by side. An argument is a smaller type or the type itself, so the
//! only pair that can come back is the one in hand.

use rustc_hash::FxHashSet;

use super::intern::{Draft, Functor, Operation, memoised};
use super::{Kinds, Type, is_cons};

impl Type {
    /// Whether every term of this type is of the `other`.
    #[inline]
    pub fn within(self, other: Self) -> bool {
        self == other
            || self.kinds.within(other.kinds)
                && self.is_simulated(Kinds::ALL, other, &mut FxHashSet::default())
    }

    /// [`within`](Self::within), for the terms of `kinds`. What is `assumed` is being shown.
    fn is_simulated(
        self,
        kinds: Kinds,
        other: Self,
        assumed: &mut FxHashSet<(Self, Kinds, Self)>,
    ) -> bool {
        let kinds = self.kinds & kinds;
        if self == other || !kinds.within(other.kinds) {
            return self == other;
        }
        if other.listed.is_none() {
            if !other.rest_is_ground || !kinds.meets(Kinds::COMPOUND) {
                return true;
            }
            if self.has_ground_arguments() || self.listed.is_none() {
                return self.has_ground_arguments();
            }
        }
        if kinds.meets(Kinds::ATOM)
            && let Some(theirs) = other.atoms()
            && !(self.atoms()).is_some_and(|ours| ours.iter().all(|atom| theirs.contains(atom)))
        {
            return false;
        }
        if !kinds.meets(Kinds::COMPOUND) || !assumed.insert((self, kinds, other)) {
            return true;
        }
        if kinds.meets(Kinds::RECORD)
            && self.has_other_records()
            && !(other.has_other_records() && (self.rest_is_ground || !other.rest_is_ground))
        {
            return false;
        }
        Self::functor_keys(&[self, other]).into_iter().all(|key| {
            let is_list = is_cons(key);
            let is_present = kinds.meets(if is_list { Kinds::CONS } else { Kinds::RECORD });
            let Some(ours) = self.stated_arguments(key).filter(|_| is_present) else {
                return true;
            };
            let kinds_at = |at: usize| match (is_list, at) {
                (true, 1) => kinds.of_tail(),
                _ => Kinds::ALL,
            };
            other.stated_arguments(key).is_some_and(|theirs| {
                (0..key.1).all(|at| ours[at].is_simulated(kinds_at(at), theirs[at], assumed))
            })
        })
    }

    /// A type with the terms of both. The arguments of a functor are joined one by one.
    #[inline]
    pub fn join(self, other: Self) -> Self {
        if self == other || other.is_empty() {
            self
        } else if self.is_empty() {
            other
        } else if self.listed.is_none() && other.listed.is_none() {
            let is_ground = self.rest_is_ground && other.rest_is_ground;
            Self::plain(self.kinds | other.kinds, is_ground)
        } else {
            memoised(self, Operation::Join(other), || self.join_listed(other))
        }
    }

    fn join_listed(self, other: Self) -> Self {
        if other.within(self) {
            return self;
        }
        if self.within(other) {
            return other;
        }
        let mut draft = Draft::union(&[self, other]);
        for key in Self::functor_keys(&[self, other]) {
            let args = match (self.stated_arguments(key), other.stated_arguments(key)) {
                (Some(ours), Some(theirs)) => (ours.into_iter().zip(theirs))
                    .map(|pair| (pair != (self, other)).then(|| pair.0.join(pair.1)))
                    .collect(),
                (ours, theirs) => ours.or(theirs).into_iter().flatten().map(Some).collect(),
            };
            draft.functors.push(Functor { name: key.0, args });
        }
        draft.finish()
    }

    /// A type with the terms that are of both.
    #[inline]
    pub fn meet(self, other: Self) -> Self {
        let kinds = self.kinds & other.kinds;
        let is_implied = |wide: Self, narrow: Self| {
            wide.listed.is_none()
                && narrow.kinds == kinds
                && (!wide.rest_is_ground || narrow.has_ground_arguments())
        };
        if self == other || is_implied(other, self) {
            self
        } else if is_implied(self, other) {
            other
        } else if kinds == Kinds::NONE || self.listed.is_none() && other.listed.is_none() {
            Self::plain(kinds, self.rest_is_ground || other.rest_is_ground)
        } else {
            memoised(self, Operation::Meet(other), || self.meet_listed(other))
        }
    }

    fn meet_listed(self, other: Self) -> Self {
        if self.within(other) {
            return self;
        }
        if other.within(self) {
            return other;
        }
        let mut draft = Draft::new(self.kinds & other.kinds);
        if let Some(atoms) = self.atoms().or(other.atoms()) {
            (draft.atoms).extend(atoms.iter().copied().filter(|&atom| other.has_atom(atom)));
            if draft.atoms.is_empty() {
                draft.kinds -= Kinds::ATOM;
            }
        }
        draft.others = (self.has_other_records() && other.has_other_records())
            .then(|| self.other_argument().meet(other.other_argument()));
        for key in Self::functor_keys(&[self, other]) {
            if let (Some(ours), Some(theirs)) =
                (self.stated_arguments(key), other.stated_arguments(key))
            {
                let args = (ours.into_iter().zip(theirs))
                    .map(|pair| (pair != (self, other)).then(|| pair.0.meet(pair.1)));
                draft.functors.push(Functor {
                    name: key.0,
                    args: args.collect(),
                });
            }
        }
        draft.finish()
    }
}
