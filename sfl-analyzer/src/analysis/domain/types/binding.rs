//! What becomes of a type when variables in its terms are bound.

use super::intern::{Draft, Functor, Operation, memoised};
use super::{Kinds, Type, is_cons};
use crate::analysis::environment::NAMES;

impl Type {
    /// Whether the terms stay in the type however they are bound.
    #[inline]
    pub fn is_closed(self) -> bool {
        self == Self::ANY
            || !self.kinds.meets(Kinds::VAR)
                && self.kinds.closed() == self.kinds
                && self.listed.is_none_or(|listed| listed.is_closed)
    }

    /// With every instance of the terms.
    #[inline]
    pub fn closed(self) -> Self {
        if self.is_closed() {
            self
        } else if self.kinds.meets(Kinds::VAR) || self.listed.is_none() {
            Self::of(self.kinds.closed())
        } else {
            memoised(self, Operation::Close, || {
                self.mapped(self.kinds.closed(), |arg, _| arg.closed())
            })
        }
    }

    /// Whether a term of this type may unify with one of the `other`.
    pub fn may_unify(self, other: Self) -> bool {
        !self.closed().meet(other.closed()).is_empty()
    }

    /// With the terms in which some variables have been replaced by terms of type `value`.
    pub fn bound_to(self, value: Self) -> Self {
        if self.is_closed() || value.within(Self::VAR) {
            return self;
        }
        if value == Self::ANY {
            return self.closed();
        }
        memoised(self, Operation::Bind(value), || {
            let cells = match self.kinds.meets(Kinds::PARTIAL_LIST) {
                true => value.kinds.as_tail(),
                false => Kinds::NONE,
            };
            // A value with variables is mostly the rest of an open list, and would blur all else.
            let inner = self.mapped(self.kinds | cells, |arg, is_tail| {
                match is_tail || value.is_ground() {
                    true => arg.bound_to(value),
                    false => arg.closed(),
                }
            });
            if !self.kinds.meets(Kinds::VAR) {
                return inner;
            }
            // Where the type is recursive, the value may stand at any depth.
            let tail = (self.kinds.meets(Kinds::CONS)).then(|| ((NAMES.cons, 2), 1));
            let mut draft = Self::fold(&[inner, value], tail.into_iter().collect());
            draft.kinds |= cells;
            draft.finish()
        })
    }

    /// With other kinds of list cell, and `change` applied to the arguments but this type itself.
    /// It is told whether the argument is the tail of a list.
    fn mapped(self, kinds: Kinds, change: impl Fn(Self, bool) -> Self) -> Self {
        let mut draft = Draft::union(&[self]);
        draft.kinds = kinds;
        for key in Self::functor_keys(&[self]) {
            let args = self.stated_arguments(key).into_iter().flatten();
            draft.functors.push(Functor {
                name: key.0,
                args: (args
                    .zip(0..)
                    .map(|(arg, at)| (arg != self).then(|| change(arg, is_cons(key) && at == 1))))
                .collect(),
            });
        }
        draft.finish()
    }
}
