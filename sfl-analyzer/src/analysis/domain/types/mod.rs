//! Regular types: what each term may look like, all the way down.
//!
//! This is the one lattice of the analysis, the checks and the reports. `source` and `builtin` give
//! the types of terms and of built-ins. `intern` gives each type one normal form, `lattice` orders
//! them, `widening` keeps them finite, `binding` follows them through unification, and `text`
//! writes them.

mod binding;
mod builtin;
mod intern;
mod lattice;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod widening;

pub(crate) use builtin::TypeTest;
use smallvec::SmallVec;
pub(crate) use widening::Precision;

use self::intern::{Draft, Functor, InternedAlternatives, Operation, memoised};
use super::Kinds;
use crate::analysis::budgets::MAX_TYPE_ARITY;
use crate::analysis::environment::NAMES;
use crate::syntax::{Atom, DICT};

pub(crate) type Types = SmallVec<[Type; 4]>;

/// A set of terms as they are at one moment: a variable in it stands for an unbound variable, and
/// [`closed`](Self::closed) adds all that the terms may become.
///
/// An argument of a functor is a smaller type or the type itself. Recursion is read as the greatest
/// fixpoint, so it covers cyclic terms. Only the [`Kinds`] say that a list ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Type {
    kinds: Kinds,
    /// The compound terms whose functors are not listed are ground. True if there are none.
    rest_is_ground: bool,
    listed: Option<InternedAlternatives>,
}

impl From<Kinds> for Type {
    fn from(kinds: Kinds) -> Self {
        Self::of(kinds)
    }
}

impl Type {
    pub const NONE: Self = Self::of(Kinds::NONE);
    pub const ANY: Self = Self::of(Kinds::ALL);
    pub const VAR: Self = Self::of(Kinds::VAR);
    pub const NONVAR: Self = Self::of(Kinds::NONVAR);
    pub const GROUND: Self = Self::ground(Kinds::ALL);

    /// Every term of these kinds.
    pub const fn of(kinds: Kinds) -> Self {
        Self::plain(kinds, false)
    }

    /// Every ground term of these kinds.
    pub const fn ground(kinds: Kinds) -> Self {
        Self::plain(kinds.difference(Kinds::VAR), true)
    }

    const fn plain(mut kinds: Kinds, has_ground_arguments: bool) -> Self {
        if has_ground_arguments {
            kinds = kinds.difference(Kinds::PARTIAL_LIST);
        }
        Self {
            kinds,
            rest_is_ground: has_ground_arguments || !kinds.meets(Kinds::COMPOUND),
            listed: None,
        }
    }

    /// One atom, or `[]`.
    pub fn atom(name: Atom) -> Self {
        if name == NAMES.nil {
            return Self::of(Kinds::NIL);
        }
        memoised(Self::NONE, Operation::Name(name), || {
            let mut draft = Draft::new(Kinds::ATOM);
            draft.atoms.push(name);
            draft.finish()
        })
    }

    pub fn compound(name: Atom, args: &[Self]) -> Self {
        match *args {
            [first] | [first, _] => {
                let operation = Operation::Wrap(name, args.get(1).copied());
                memoised(first, operation, || Self::new_compound(name, args))
            }
            _ => Self::new_compound(name, args),
        }
    }

    fn new_compound(name: Atom, args: &[Self]) -> Self {
        if args.len() > MAX_TYPE_ARITY {
            return Self::plain(Kinds::RECORD, args.iter().all(|arg| arg.is_ground()));
        }
        let functor = Functor {
            name,
            args: args.iter().copied().map(Some).collect(),
        };
        let mut draft = Draft::new(functor.kinds());
        draft.functors.push(functor);
        draft.finish()
    }

    /// The proper lists of `element`.
    pub fn list(element: Self) -> Self {
        let mut draft = Draft::new(Kinds::LIST);
        draft.functors.push(Functor {
            name: NAMES.cons,
            args: [Some(element), None].into_iter().collect(),
        });
        draft.finish()
    }

    /// What the terms may be now. `kinds().closed()` is what they may become.
    pub fn kinds(self) -> Kinds {
        self.kinds
    }

    pub fn is_empty(self) -> bool {
        self.kinds == Kinds::NONE
    }

    pub fn is_ground(self) -> bool {
        !self.kinds.meets(Kinds::VAR) && self.has_ground_arguments()
    }

    /// Whether those of the terms that are compound are ground.
    pub fn has_ground_arguments(self) -> bool {
        self.rest_is_ground
            && self.listed.is_none_or(|listed| {
                listed.is_ground && !(listed.is_recursive && self.kinds.meets(Kinds::VAR))
            })
    }

    /// Whether the type is an argument of one of its own functors.
    pub fn is_recursive(self) -> bool {
        self.listed.is_some_and(|listed| listed.is_recursive)
    }

    /// The same kinds and groundness, without atoms and functors.
    pub fn outline(self) -> Self {
        Self::plain(self.kinds, self.has_ground_arguments())
    }

    /// The atoms other than `[]`, sorted, or `None` if they may be any.
    pub fn atoms(self) -> Option<&'static [Atom]> {
        let atoms = self.listed.map_or(&[][..], |listed| &listed.get().atoms);
        (!atoms.is_empty() || !self.kinds.meets(Kinds::ATOM)).then_some(atoms)
    }

    /// The atom, if it is the only term.
    pub fn sole_atom(self) -> Option<Atom> {
        match self.atoms() {
            Some(&[name]) if self.kinds == Kinds::ATOM => Some(name),
            _ => None,
        }
    }

    /// The names and arities of the compound terms other than list cells, or `None` if they may be
    /// any.
    pub fn records(self) -> Option<impl Iterator<Item = (Atom, usize)>> {
        let records = self.functors().iter().filter(|functor| !functor.is_cons());
        (!self.has_other_records()).then(|| records.map(Functor::key))
    }

    /// Whether one of the terms is this atom.
    pub fn has_atom(self, name: Atom) -> bool {
        if name == NAMES.nil {
            return self.kinds.meets(Kinds::NIL);
        }
        self.atoms().is_none_or(|atoms| atoms.contains(&name))
    }

    /// Whether one of the terms has this functor.
    pub fn has_functor(self, name: Atom, arity: usize) -> bool {
        if is_cons((name, arity)) {
            return self.kinds.meets(Kinds::CONS);
        }
        self.has_other_records() || self.functor((name, arity)).is_some()
    }

    /// The types of the arguments of the terms that have this functor, if any has.
    pub fn arguments(self, name: Atom, arity: usize) -> Option<Types> {
        let mut args = self.stated_arguments((name, arity))?;
        if is_cons((name, arity)) {
            args[1] = args[1].meet(Self::of(self.kinds.of_tail()));
        }
        Some(args)
    }

    /// The argument at `index` of the terms that are compound, or with `None` any argument.
    pub fn argument(self, index: Option<usize>) -> Self {
        let mut all = match self.has_other_records() {
            true => self.other_argument(),
            false => Self::NONE,
        };
        for (name, arity) in Self::functor_keys(&[self]) {
            let args = self
                .arguments(name, arity)
                .into_iter()
                .flatten()
                .enumerate();
            // The system has its own order for the keys of a dict.
            let taken = args.filter(|(at, _)| name == DICT || index.is_none_or(|own| own == *at));
            all = taken.fold(all, |all, (_, arg)| all.join(arg));
        }
        all
    }

    /// The elements of the terms that are lists, whether proper or not.
    pub fn element(self) -> Self {
        let (mut list, mut element) = (self, Self::NONE);
        while let Some(args) = list.stated_arguments((NAMES.cons, 2)) {
            element = element.join(args[0]);
            if args[1] == list {
                break;
            }
            list = args[1];
        }
        element
    }

    /// The arguments as they are listed. The kinds may say more of a list's tail.
    fn stated_arguments(self, key: (Atom, usize)) -> Option<Types> {
        if let Some(functor) = self.functor(key) {
            return Some(functor.args.iter().map(|arg| arg.unwrap_or(self)).collect());
        }
        let other = self.other_argument();
        if is_cons(key) {
            let tail = Self::plain(self.kinds.of_tail() & other.kinds, self.rest_is_ground);
            (self.kinds.meets(Kinds::CONS)).then(|| smallvec::smallvec![other, tail])
        } else {
            (self.has_other_records()).then(|| smallvec::smallvec![other; key.1])
        }
    }

    /// An argument of a functor that is not listed.
    fn other_argument(self) -> Self {
        if self.rest_is_ground {
            Self::GROUND
        } else {
            Self::ANY
        }
    }

    fn has_other_records(self) -> bool {
        self.kinds.meets(Kinds::RECORD) && self.listed.is_none_or(|listed| listed.has_other_records)
    }

    fn functors(self) -> &'static [Functor] {
        self.listed.map_or(&[], |listed| &listed.get().functors)
    }

    fn functor(self, key: (Atom, usize)) -> Option<&'static Functor> {
        self.functors().iter().find(|functor| functor.key() == key)
    }

    /// The functors that `types` list, and the list cell if one of them has it, each once.
    fn functor_keys(types: &[Self]) -> SmallVec<[(Atom, usize); 8]> {
        let mut keys = SmallVec::new();
        for own in types {
            let cons = own.kinds.meets(Kinds::CONS).then(|| (NAMES.cons, 2));
            for key in own.functors().iter().map(Functor::key).chain(cons) {
                if !keys.contains(&key) {
                    keys.push(key);
                }
            }
        }
        keys
    }
}

fn is_cons((name, arity): (Atom, usize)) -> bool {
    arity == 2 && name == NAMES.cons
}
