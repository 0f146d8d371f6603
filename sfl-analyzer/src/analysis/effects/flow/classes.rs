//! Classes of terms that may be unified with each other, in a union-find.

use std::ops::Range;

use bitflags::bitflags;
use index_vec::{IndexVec, define_index_type};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::FlowSite;
use crate::analysis::budgets::MAX_HOME_MODULES;
use crate::program::ModuleId;
use crate::syntax::Atom;

define_index_type! {
    pub(super) struct ClassId = u32;
}

define_index_type! {
    pub(super) struct RecordId = u32;
}

/// The number of a site among the sources of names, from 1.
pub(super) type SourceId = u32;

pub(super) type ClassIds = SmallVec<[ClassId; 8]>;

/// A class with more records than this finds one by a hash, and not by a scan.
const SCANNED_RECORDS: usize = 8;

bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub(super) struct ClassFlags: u32 {
        /// It is the same class for every caller, so it is never copied.
        const SHARED = 1;
        /// It may be any term, such as one that was read.
        const ANY = 1 << 1;
        /// It may be an atom that was made from text.
        const TEXT = 1 << 2;
        /// It may come from a caller outside the project.
        const OUTSIDE = 1 << 3;
        /// A global variable, an attribute or a delayed goal may hold it.
        const STORED = 1 << 4;
        /// It goes to code that we do not see, which may call what it names.
        const ESCAPES = 1 << 5;
        /// It may hold any name that occurs as data.
        const MIXED = 1 << 12;
        /// What holds of a term's arguments if it holds of the term.
        const DEEP = ((1 << 6) - 1) | Self::MIXED.bits();

        /// Its names may be given other arguments, by `=../2` or `functor/3`.
        const REBUILT = 1 << 6;
        /// They may be given any number of arguments too.
        const RESIZED = 1 << 14;
        /// They may be given one of the small numbers of arguments that have a bit here.
        const ARITIES = 0xfff << 20;
        /// It may be a variable that is put into a term for good, so that backtracking leaves it there.
        const LINKED = 1 << 15;
        /// It stands in an argument into which a term with a variable may be written.
        const WRITTEN_OPEN = 1 << 16;
        /// A name of it may come from elsewhere than a term that was taken apart.
        const NAMED = 1 << 13;
        /// It may be called in any module.
        const ANYWHERE = 1 << 7;
        /// It has a record that [`Label::is_use`].
        const USED = 1 << 8;
        /// Its uses have not met all its functors yet.
        const PENDING = 1 << 9;
        /// The arguments of its own predicate lead to it, so callers may add to it.
        const EXPOSED = 1 << 10;
        /// It may be an atomic term that names nothing that we see.
        const UNRESOLVED = 1 << 11;
    }
}

impl ClassFlags {
    /// A name may be given so many arguments.
    pub fn of_arity(arity: usize) -> Self {
        match arity {
            ..12 => Self::from_bits_retain(1 << (20 + arity)),
            _ => Self::RESIZED,
        }
    }
}

/// What a class's terms may be, or what is done with them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Label {
    /// The children are the arguments.
    Functor(Atom),
    /// The child is the argument at this position, from 1, or with `None` at any.
    Argument(Option<u16>),
    /// The same, for an argument that is changed in place.
    Written(Option<u16>),
    /// It is called, with the children as further arguments.
    Called,
    /// It is run as a grammar body, between the two children.
    Parsed,
    /// Any name within it may be called, with any further arguments.
    Searched,
    /// It is a clause that is added to the database, or looked for in it.
    Asserted,
    /// It is a head, and the child is the body of one of its clauses.
    Inspected,
}

impl Label {
    pub fn is_use(self) -> bool {
        !matches!(self, Self::Functor(_))
    }

    pub fn is_call(self) -> bool {
        matches!(self, Self::Called | Self::Parsed)
    }

    /// An added clause has a body, which may be run.
    pub fn runs_goals(self) -> bool {
        self.is_call() || matches!(self, Self::Searched | Self::Asserted)
    }

    /// Whether the children lie within the class's terms.
    pub fn holds_children(self) -> bool {
        matches!(
            self,
            Self::Functor(_) | Self::Argument(_) | Self::Written(_)
        )
    }
}

/// A class has at most one record for each label and number of children.
#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub label: Label,
    pub arity: u16,
    first_child: u32,
}

impl Record {
    fn children(self) -> Range<usize> {
        self.first_child as usize..self.first_child as usize + usize::from(self.arity)
    }
}

#[derive(Debug, Default)]
pub(super) struct Class {
    pub flags: ClassFlags,
    pub records: SmallVec<[RecordId; 4]>,
    /// The modules in which its terms may be looked up as goals.
    pub homes: SmallVec<[ModuleId; 2]>,
    /// What has made it [`ClassFlags::ANY`], or else [`ClassFlags::TEXT`].
    pub source: SourceId,
}

#[derive(Debug, Default)]
pub(super) struct Classes {
    parents: IndexVec<ClassId, ClassId>,
    classes: IndexVec<ClassId, Class>,
    records: IndexVec<RecordId, Record>,
    children: Vec<ClassId>,
    /// The records of the large classes.
    index: FxHashMap<(ClassId, Label, u16), RecordId>,
    /// Each class that has become [`ClassFlags::PENDING`], by any of its ids.
    pub pending: Vec<ClassId>,
    /// The [`Class::source`] of what is flagged now.
    pub source: SourceId,
    sources: Vec<FlowSite>,
}

impl Classes {
    pub fn len(&self) -> usize {
        self.classes.len()
    }

    /// What is flagged from now on comes from this site.
    pub fn blame(&mut self, site: FlowSite) {
        self.sources.push(site);
        self.source = self.sources.len() as SourceId;
    }

    pub fn source_of(&self, class: &Class) -> Option<FlowSite> {
        self.sources
            .get((class.source as usize).checked_sub(1)?)
            .copied()
    }

    pub fn fresh(&mut self) -> ClassId {
        self.parents.push(self.classes.next_idx());
        self.classes.push(Class::default())
    }

    pub fn find(&self, mut id: ClassId) -> ClassId {
        while self.parents[id] != id {
            id = self.parents[id];
        }
        id
    }

    /// The same, and shortens the way for the next time.
    fn compress(&mut self, mut id: ClassId) -> ClassId {
        while self.parents[id] != id {
            self.parents[id] = self.parents[self.parents[id]];
            id = self.parents[id];
        }
        id
    }

    /// Lets every id lead to its class in one step.
    pub fn flatten(&mut self) {
        for id in self.parents.indices() {
            self.parents[id] = self.compress(id);
        }
    }

    pub fn class(&self, id: ClassId) -> &Class {
        &self.classes[self.find(id)]
    }

    pub fn has(&self, id: ClassId, flags: ClassFlags) -> bool {
        self.class(id).flags.intersects(flags)
    }

    pub fn record(&self, id: RecordId) -> Record {
        self.records[id]
    }

    pub fn records(&self, id: ClassId) -> impl Iterator<Item = Record> {
        self.class(id).records.iter().map(|&id| self.records[id])
    }

    pub fn functors(&self, id: ClassId) -> impl Iterator<Item = (Atom, Record)> {
        self.records(id).filter_map(|record| match record.label {
            Label::Functor(name) => Some((name, record)),
            _ => None,
        })
    }

    /// The name and arity of every functor of any class.
    pub fn all_functors(&self) -> FxHashSet<(Atom, usize)> {
        let functor = |record: &Record| match record.label {
            Label::Functor(name) => Some((name, record.arity.into())),
            _ => None,
        };
        self.records.iter().filter_map(functor).collect()
    }

    pub fn runs_goals(&self, id: ClassId) -> bool {
        self.has(id, ClassFlags::USED) && self.records(id).any(|own| own.label.runs_goals())
    }

    pub fn children(&self, record: Record) -> &[ClassId] {
        &self.children[record.children()]
    }

    /// One id of each class.
    pub fn roots(&self) -> impl Iterator<Item = ClassId> {
        self.parents.indices().filter(|&id| self.parents[id] == id)
    }

    /// Gives the class a record, or unifies the children with those of the one that it has.
    pub fn add(&mut self, id: ClassId, label: Label, children: &[ClassId]) {
        let id = self.compress(id);
        let children = &children[..children.len().min(u16::MAX.into())];
        let arity = children.len() as u16;
        if let Some(known) = self.lookup(id, label, arity) {
            for (at, &child) in self.records[known].children().zip(children) {
                self.unify(self.children[at], child);
            }
            return;
        }
        let record = self.records.push(Record {
            label,
            arity,
            first_child: self.children.len() as u32,
        });
        self.children.extend_from_slice(children);
        self.attach(id, record);
    }

    pub fn functor(&self, id: ClassId, name: Atom, arity: usize) -> Option<Record> {
        let record = self.lookup(self.find(id), Label::Functor(name), arity.try_into().ok()?)?;
        Some(self.records[record])
    }

    fn lookup(&self, id: ClassId, label: Label, arity: u16) -> Option<RecordId> {
        let records = &self.classes[id].records;
        if records.len() > SCANNED_RECORDS {
            return self.index.get(&(id, label, arity)).copied();
        }
        let is_same =
            |&own: &RecordId| self.records[own].label == label && self.records[own].arity == arity;
        records.iter().copied().find(is_same)
    }

    fn attach(&mut self, id: ClassId, record: RecordId) {
        let class = &mut self.classes[id];
        class.records.push(record);
        let unindexed = match class.records.len() {
            ..=SCANNED_RECORDS => &[][..],
            count if count == SCANNED_RECORDS + 1 => &class.records[..],
            count => &class.records[count - 1..],
        };
        for &own in unindexed {
            let Record { label, arity, .. } = self.records[own];
            self.index.insert((id, label, arity), own);
        }
        class.flags.set(
            ClassFlags::USED,
            class.flags.contains(ClassFlags::USED) || self.records[record].label.is_use(),
        );
        let deep = class.flags & ClassFlags::DEEP;
        self.note_change(id);
        if !deep.is_empty() {
            for at in self.records[record].children() {
                self.flag_from(self.children[at], deep, self.classes[id].source);
            }
        }
    }

    fn note_change(&mut self, id: ClassId) {
        let flags = &mut self.classes[id].flags;
        if flags.contains(ClassFlags::USED) && !flags.contains(ClassFlags::PENDING) {
            flags.insert(ClassFlags::PENDING);
            self.pending.push(id);
        }
    }

    /// Says whether the class was pending.
    pub fn take_pending(&mut self, id: ClassId) -> bool {
        let id = self.compress(id);
        let flags = &mut self.classes[id].flags;
        let was_pending = flags.contains(ClassFlags::PENDING);
        flags.remove(ClassFlags::PENDING);
        was_pending
    }

    /// The deep ones among `flags` go to all that lies below the class too.
    pub fn flag(&mut self, id: ClassId, flags: ClassFlags) {
        self.flag_from(id, flags, self.source);
    }

    fn flag_from(&mut self, id: ClassId, flags: ClassFlags, source: SourceId) {
        let mut open: SmallVec<[_; 8]> = smallvec::smallvec![(id, flags)];
        while let Some((id, flags)) = open.pop() {
            let id = self.compress(id);
            let new = flags - self.classes[id].flags;
            if new.is_empty() {
                continue;
            }
            if new.intersects(ClassFlags::ANY | ClassFlags::TEXT)
                && !self.classes[id].flags.contains(ClassFlags::ANY)
            {
                self.classes[id].source = source;
            }
            self.classes[id].flags |= new;
            if !(ClassFlags::EXPOSED | ClassFlags::UNRESOLVED).contains(new) {
                self.note_change(id);
            }
            if new.intersects(ClassFlags::DEEP) {
                for &record in &self.classes[id].records {
                    let children = self.children(self.records[record]).iter();
                    open.extend(children.map(|&child| (child, new & ClassFlags::DEEP)));
                }
            }
        }
    }

    pub fn add_home(&mut self, id: ClassId, module: ModuleId) {
        let id = self.compress(id);
        let class = &mut self.classes[id];
        if class.homes.contains(&module) {
            return;
        }
        if class.homes.len() < MAX_HOME_MODULES {
            class.homes.push(module);
        } else if class.flags.contains(ClassFlags::ANYWHERE) {
            return;
        } else {
            class.flags.insert(ClassFlags::ANYWHERE);
        }
        self.note_change(id);
    }

    pub fn unify(&mut self, left: ClassId, right: ClassId) {
        let mut open: SmallVec<[_; 8]> = smallvec::smallvec![(left, right)];
        while let Some((left, right)) = open.pop() {
            let (mut kept, mut gone) = (self.compress(left), self.compress(right));
            if kept == gone {
                continue;
            }
            // Of equals the older stays, since more ids lead to it.
            let weight = |id: ClassId| (self.classes[id].records.len(), std::cmp::Reverse(id));
            if weight(kept) < weight(gone) {
                std::mem::swap(&mut kept, &mut gone);
            }
            self.parents[gone] = kept;
            let Class {
                flags,
                records,
                homes,
                source,
            } = std::mem::take(&mut self.classes[gone]);
            self.flag_from(kept, flags - ClassFlags::PENDING - ClassFlags::USED, source);
            if flags.contains(ClassFlags::PENDING) {
                self.note_change(kept);
            }
            for module in homes {
                self.add_home(kept, module);
            }
            for id in records {
                let record = self.records[id];
                match self.lookup(kept, record.label, record.arity) {
                    None => self.attach(kept, id),
                    Some(known) => {
                        let ours = self.children(self.records[known]).iter().copied();
                        open.extend(ours.zip(self.children(record).iter().copied()));
                    }
                }
            }
        }
    }

    /// The classes at and below `roots` that are not shared, or `None` if there are too many.
    pub fn unshared_below(&self, roots: &[ClassId], most: usize) -> Option<Vec<ClassId>> {
        let mut found = Vec::new();
        let add = |found: &mut Vec<ClassId>, id| {
            let id = self.find(id);
            if !self.classes[id].flags.contains(ClassFlags::SHARED) && !found.contains(&id) {
                found.push(id);
            }
        };
        roots.iter().for_each(|&id| add(&mut found, id));
        let (mut next, mut records) = (0, 0);
        while let Some(&id) = found.get(next) {
            next += 1;
            records += self.classes[id].records.len();
            if found.len().max(records) > most {
                return None;
            }
            for record in self.records(id) {
                (self.children(record).iter()).for_each(|&child| add(&mut found, child));
            }
        }
        Some(found)
    }

    /// The classes of `roots` and of all their subterms, unless there are too many.
    pub fn parts(&self, roots: &[ClassId], most: usize) -> Option<Vec<ClassId>> {
        let mut seen = FxHashSet::default();
        let roots = roots.iter().map(|&id| self.find(id));
        let mut found: Vec<_> = roots.filter(|&id| seen.insert(id)).collect();
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            if found.len().max(self.classes[id].records.len()) > most {
                return None;
            }
            next += 1;
            let records = self.records(id).filter(|own| own.label.holds_children());
            let children = records.flat_map(|record| self.children(record));
            found.extend(
                children
                    .map(|&child| self.find(child))
                    .filter(|&child| seen.insert(child)),
            );
        }
        Some(found)
    }

    /// Copies `originals`, which are closed below but for shared classes. The copies have
    /// consecutive ids from the one that is given.
    pub fn copy(&mut self, originals: &[ClassId]) -> ClassId {
        let first = self.classes.next_idx();
        for &original in originals {
            let id = self.fresh();
            self.classes[id].flags =
                self.classes[original].flags - ClassFlags::PENDING - ClassFlags::EXPOSED;
            self.classes[id].source = self.classes[original].source;
            self.classes[id].homes = self.classes[original].homes.clone();
        }
        for (offset, &original) in originals.iter().enumerate() {
            for at in 0..self.classes[original].records.len() {
                let record = self.records[self.classes[original].records[at]];
                let first_child = self.children.len() as u32;
                for child in record.children() {
                    let child = self.image(self.children[child], originals, first);
                    self.children.push(child);
                }
                let copy = self.records.push(Record {
                    first_child,
                    ..record
                });
                self.attach(first + offset, copy);
            }
            // The original has met its own functors.
            self.classes[first + offset]
                .flags
                .remove(ClassFlags::PENDING);
        }
        first
    }

    /// What [`copy`](Self::copy) has made of a class.
    pub fn image(&self, id: ClassId, originals: &[ClassId], first: ClassId) -> ClassId {
        let id = self.find(id);
        let offset = originals.iter().position(|&own| own == id);
        offset.map_or(id, |offset| first + offset)
    }
}
