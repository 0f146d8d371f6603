//! The normal form of a type, and the tables that make types cheap to compare and to combine.
//!
//! Types are hashed and ordered by what they say, so no result depends on which thread made one.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Mutex;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::{Kinds, Type, is_cons};
use crate::analysis::budgets::{MAX_TYPE_ATOMS, MAX_TYPE_FUNCTORS, MAX_TYPE_HEIGHT};
use crate::locks::locked;
use crate::syntax::Atom;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Functor {
    pub name: Atom,
    /// `None` is the type that lists this functor.
    pub args: SmallVec<[Option<Type>; 2]>,
}

impl Functor {
    pub fn key(&self) -> (Atom, usize) {
        (self.name, self.args.len())
    }

    pub fn is_cons(&self) -> bool {
        is_cons(self.key())
    }

    pub fn kinds(&self) -> Kinds {
        if self.is_cons() {
            Kinds::CONS
        } else {
            Kinds::RECORD
        }
    }
}

/// The atoms and functors that a type names, both sorted.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Alternatives {
    /// With none, the kinds alone say whether atoms belong to the type.
    pub atoms: Box<[Atom]>,
    pub functors: Box<[Functor]>,
    pub has_other_records: bool,
    /// These two are about the arguments other than the type itself.
    pub is_ground: bool,
    pub is_closed: bool,
    pub is_recursive: bool,
    /// The levels of listed types, this one among them.
    height: u8,
    hash: u64,
}

/// Interned [`Alternatives`], which live as long as the process.
#[derive(Clone, Copy)]
pub(super) struct InternedAlternatives(&'static Alternatives);

impl InternedAlternatives {
    pub fn get(self) -> &'static Alternatives {
        self.0
    }
}

impl std::ops::Deref for InternedAlternatives {
    type Target = Alternatives;

    fn deref(&self) -> &Alternatives {
        self.0
    }
}

impl PartialEq for InternedAlternatives {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for InternedAlternatives {}

impl Hash for InternedAlternatives {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

impl Ord for InternedAlternatives {
    fn cmp(&self, other: &Self) -> Ordering {
        if self == other {
            return Ordering::Equal;
        }
        self.0.cmp(other.0)
    }
}

impl PartialOrd for InternedAlternatives {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A type that is being put together. If its kinds have a list cell, `functors` must list it.
pub(super) struct Draft {
    pub kinds: Kinds,
    pub atoms: SmallVec<[Atom; 8]>,
    pub functors: SmallVec<[Functor; 2]>,
    /// The arguments of the records that are not listed, ground or any, if there are such records.
    pub others: Option<Type>,
}

impl Draft {
    pub fn new(kinds: Kinds) -> Self {
        Self {
            kinds,
            atoms: SmallVec::new(),
            functors: SmallVec::new(),
            others: None,
        }
    }

    /// The union of the tops of `types`. The caller lists the functors.
    pub fn union(types: &[Type]) -> Self {
        let mut draft = Self::new(types.iter().map(|own| own.kinds).collect());
        if types.iter().all(|own| own.atoms().is_some()) {
            (draft.atoms).extend(
                types
                    .iter()
                    .filter_map(|own| own.atoms())
                    .flatten()
                    .copied(),
            );
        }
        for own in types.iter().filter(|own| own.has_other_records()) {
            if draft.others != Some(Type::ANY) {
                draft.others = Some(own.other_argument());
            }
        }
        draft
    }

    pub fn finish(mut self) -> Type {
        let args = self.functors.iter_mut().flat_map(|own| &mut own.args);
        for arg in args
            .flatten()
            .filter(|arg| height(**arg) >= MAX_TYPE_HEIGHT)
        {
            *arg = arg.outline();
        }
        self.remove_empty();
        self.atoms.sort_unstable();
        self.atoms.dedup();
        if self.atoms.len() > MAX_TYPE_ATOMS || !self.kinds.meets(Kinds::ATOM) {
            self.atoms.clear();
        }
        self.limit_records();
        for all in [Type::ANY, Type::GROUND] {
            let mut args = self.functors.iter().flat_map(|functor| &functor.args);
            if self.kinds == all.kinds
                && self.others == Some(all)
                && self.atoms.is_empty()
                && args.all(|arg| arg.is_none_or(|arg| arg == all))
            {
                return all;
            }
        }
        let rest_is_ground = self.unlist_what_is_implied();
        if self.atoms.is_empty() && self.functors.is_empty() {
            return Type::plain(self.kinds, rest_is_ground);
        }
        self.functors.sort_unstable_by_key(Functor::key);
        let mut args = self.functors.iter().flat_map(|functor| &functor.args);
        if let Some(same) =
            args.find_map(|arg| arg.filter(|arg| self.unfolds(*arg, rest_is_ground)))
        {
            return same;
        }
        Type {
            kinds: self.kinds,
            rest_is_ground,
            listed: Some(self.intern()),
        }
    }

    /// Makes the kinds and the functors agree.
    fn remove_empty(&mut self) {
        let cons = self.functors.iter().find(|functor| functor.is_cons());
        let cells = match cons.map(|cons| cons.args[1]) {
            None => Kinds::NONE,
            Some(Some(tail)) => tail.kinds.as_tail(),
            // A list that ends needs a kind to end in.
            Some(None) => (self.kinds - Kinds::CONS).as_tail() | Kinds::IMPROPER_LIST,
        };
        self.kinds -= Kinds::CONS - cells;
        let kinds = self.kinds;
        for cons in self.functors.iter_mut().filter(|functor| functor.is_cons()) {
            cons.args[1] = cons.args[1].map(|tail| tail.meet(Type::of(kinds.of_tail())));
        }
        self.functors.retain(|functor| {
            kinds.meets(functor.kinds()) && !functor.args.contains(&Some(Type::NONE))
        });
        self.others = self.others.filter(|_| kinds.meets(Kinds::RECORD));
        let mut left: Kinds = self.functors.iter().map(Functor::kinds).collect();
        left.set(
            Kinds::RECORD,
            left.meets(Kinds::RECORD) || self.others.is_some(),
        );
        self.kinds -= Kinds::COMPOUND - left;
    }

    /// Of too many records, the ground ones lose their names first.
    fn limit_records(&mut self) {
        let is_ground =
            |functor: &Functor| (functor.args.iter()).all(|arg| arg.is_some_and(Type::is_ground));
        if self.functors.len() <= MAX_TYPE_FUNCTORS {
            return;
        }
        let args = self.functors.iter().flat_map(|functor| &functor.args);
        let all_are_ground = !self.kinds.meets(Kinds::VAR)
            && self.others != Some(Type::ANY)
            && args.flatten().all(|arg| arg.is_ground());
        (self.functors).retain(|own| own.is_cons() || !(all_are_ground || is_ground(own)));
        self.others = self.others.or(Some(Type::GROUND));
        if self.functors.len() > MAX_TYPE_FUNCTORS || self.others == Some(Type::ANY) {
            self.functors.retain(|functor| functor.is_cons());
            self.others = Some(Type::ANY);
        }
    }

    /// Leaves out the functors that say nothing. Gives whether what is not listed is ground.
    fn unlist_what_is_implied(&mut self) -> bool {
        let (kinds, others) = (self.kinds, self.others);
        self.functors.retain(|functor| {
            functor.is_cons() || others.is_none() || functor.args.iter().any(|arg| *arg != others)
        });
        let mut rest = others;
        if let Some(at) = self.functors.iter().position(Functor::is_cons)
            && let [Some(head), tail] = self.functors[at].args[..]
            && (head == Type::ANY || head == Type::GROUND)
            && others.is_none_or(|others| others == head)
        {
            let is_ground = head == Type::GROUND;
            let implied = Type::plain(kinds.of_tail(), is_ground);
            let is_implied = match tail {
                Some(tail) => implied.within(tail),
                None if kinds.meets(Kinds::IMPROPER_LIST) => {
                    implied.kinds.within(kinds) && self.atoms.is_empty() && self.functors.len() == 1
                }
                None => true,
            };
            let has_open_elements = kinds.meets(Kinds::PARTIAL_LIST)
                || tail.is_some_and(|tail| !tail.has_ground_arguments());
            if is_implied && !(is_ground && has_open_elements) {
                // Only a ground tail keeps an improper list ground.
                let tail_is_ground = tail.map_or(!kinds.meets(Kinds::VAR), Type::is_ground);
                if !is_ground || tail_is_ground || !kinds.meets(Kinds::IMPROPER_LIST) {
                    self.functors.remove(at);
                    rest = Some(head);
                }
            }
        }
        rest != Some(Type::ANY)
    }

    /// Whether this is `other` with its recursion written out once.
    fn unfolds(&self, other: Type, rest_is_ground: bool) -> bool {
        let is_same = |(ours, theirs): (&Functor, &Functor)| {
            let mut args = ours.args.iter().zip(&theirs.args);
            ours.key() == theirs.key()
                && args.all(|(a, b)| a.unwrap_or(other) == b.unwrap_or(other))
        };
        other.kinds == self.kinds
            && other.rest_is_ground == rest_is_ground
            && other.listed.is_some_and(|listed| {
                listed.has_other_records == self.others.is_some()
                    && *listed.atoms == *self.atoms
                    && listed.functors.len() == self.functors.len()
                    && self.functors.iter().zip(&listed.functors).all(is_same)
            })
    }

    fn intern(self) -> InternedAlternatives {
        /// Several tables, so that threads seldom wait for each other.
        static TABLES: [Mutex<HashTable<InternedAlternatives>>; 16] =
            [const { Mutex::new(HashTable::new()) }; 16];
        let has_other_records = self.others.is_some();
        let hash = FxBuildHasher.hash_one((&self.atoms, &self.functors, has_other_records));
        let table = &TABLES[(hash >> 24) as usize % TABLES.len()];
        let mut table = locked(table);
        let is_it = |own: &InternedAlternatives| {
            own.hash == hash
                && own.has_other_records == has_other_records
                && *own.atoms == *self.atoms
                && *own.functors == *self.functors
        };
        let entry = table.entry(hash, is_it, |own| own.hash);
        let new = || {
            let args = || self.functors.iter().flat_map(|functor| &functor.args);
            InternedAlternatives(Box::leak(Box::new(Alternatives {
                is_ground: args().flatten().all(|arg| arg.is_ground()),
                is_closed: args().flatten().all(|arg| arg.is_closed()),
                is_recursive: args().any(Option::is_none),
                height: 1 + args().flatten().map(|arg| height(*arg)).max().unwrap_or(0),
                atoms: self.atoms[..].into(),
                functors: self.functors[..].into(),
                has_other_records,
                hash,
            })))
        };
        *entry.or_insert_with(new).get()
    }
}

fn height(own: Type) -> u8 {
    own.listed.map_or(0, |listed| listed.height)
}

/// What [`memoised`] tells apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Join(Type),
    Meet(Type),
    Bind(Type),
    /// The operand is the first argument, of one or two.
    Wrap(Atom, Option<Type>),
    Name(Atom),
    Close,
    Repeat,
    Widen {
        depth: u8,
        keeps_atoms: bool,
    },
}

/// The result of `operation` on `operand`, which `compute` gives the first time.
pub(super) fn memoised(
    operand: Type,
    operation: Operation,
    compute: impl FnOnce() -> Type,
) -> Type {
    const CAPACITY: usize = 50_000;
    thread_local! {
        static RESULTS: RefCell<FxHashMap<(Type, Operation), Type>> = RefCell::default();
    }
    let key = (operand, operation);
    if let Some(known) = RESULTS.with_borrow(|results| results.get(&key).copied()) {
        return known;
    }
    let result = compute();
    RESULTS.with_borrow_mut(|results| {
        if results.len() >= CAPACITY {
            results.clear();
        }
        results.insert(key, result);
    });
    result
}
