//! What is known of a row of terms.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use serde::{Deserialize, Serialize, Serializer};

use super::stored_types;
use crate::analysis::{Modes, Type};

/// What holds of a predicate's arguments, or of a clause's variables, in every run.
///
/// Numbers are positions, from 1, and every list is sorted.
#[derive(Clone, Debug, Deserialize)]
#[serde(from = "WrittenPattern")]
pub struct Pattern {
    /// With positions from 1.
    modes: Modes,
    /// The types and the shapes, written when they are first asked for. The shapes are empty where
    /// they would repeat the types.
    texts: OnceLock<[Vec<String>; 2]>,
}

/// A pattern in JSON. Patterns are compared in this form, so that a stored one equals its original.
#[derive(PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename = "Pattern")]
struct WrittenPattern<'a> {
    ground: Cow<'a, [usize]>,
    free: Cow<'a, [usize]>,
    linear: Cow<'a, [usize]>,
    #[serde(default)]
    nonvar: Cow<'a, [usize]>,
    sharing: Cow<'a, [Vec<usize>]>,
    cliques: Cow<'a, [Vec<usize>]>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    types: Cow<'a, [String]>,
    #[serde(default, skip_serializing_if = "<[_]>::is_empty")]
    shapes: Cow<'a, [String]>,
}

impl Pattern {
    /// The positions that hold no variable.
    pub fn ground(&self) -> &[usize] {
        &self.modes.ground
    }

    /// The positions that are unbound variables.
    pub fn free(&self) -> &[usize] {
        &self.modes.free
    }

    /// The positions in which no variable occurs twice, the ground and free ones among them.
    pub fn linear(&self) -> &[usize] {
        &self.modes.linear
    }

    /// The positions that are not variables, the ground ones among them.
    pub fn nonvar(&self) -> &[usize] {
        &self.modes.nonvar
    }

    /// The sharing groups: each is a set of positions that one variable may occur in, exactly.
    pub fn sharing(&self) -> &[Vec<usize>] {
        &self.modes.sharing
    }

    /// Further groups, in short: a clique stands for all its subsets.
    pub fn cliques(&self) -> &[Vec<usize>] {
        &self.modes.cliques
    }

    /// For each position, a type that SWI-Prolog's `is_of_type/2` accepts, such as `list(atom)`, or
    /// several joined by `;`. A report that was stored without types has none.
    pub fn types(&self) -> &[String] {
        &self.texts()[0]
    }

    /// The [`types`](Self::types) with their functors and their recursion, such as
    /// `rec(oneof([nil]);term(t(self,integer,self)))`.
    pub fn shapes(&self) -> &[String] {
        let [types, shapes] = self.texts();
        if shapes.is_empty() { types } else { shapes }
    }

    /// Whether two positions may hold a common variable.
    pub fn may_share(&self, first: usize, second: usize) -> bool {
        self.groups()
            .any(|group| group.contains(&first) && group.contains(&second))
    }

    /// The groups and the cliques alike.
    pub(crate) fn groups(&self) -> impl Iterator<Item = &[usize]> {
        self.sharing()
            .iter()
            .chain(self.cliques())
            .map(Vec::as_slice)
    }

    /// A report may have been stored without types.
    pub(super) fn type_at(&self, position: usize) -> Type {
        self.modes.type_at(position - 1)
    }

    pub(super) fn new(mut modes: Modes) -> Self {
        let lists = [
            &mut modes.ground,
            &mut modes.free,
            &mut modes.linear,
            &mut modes.nonvar,
        ];
        let groups = modes.sharing.iter_mut().chain(&mut modes.cliques);
        for position in lists.into_iter().chain(groups).flatten() {
            *position += 1;
        }
        let texts = OnceLock::new();
        Self { modes, texts }
    }

    /// Whether every list is sorted, and within `1..=width`.
    pub(super) fn fits(&self, width: usize) -> bool {
        let lists = [self.ground(), self.free(), self.linear(), self.nonvar()];
        (self.texts().iter()).all(|texts| texts.is_empty() || texts.len() == width)
            && lists.into_iter().chain(self.groups()).all(|list| {
                list.is_sorted_by(|a, b| a < b) && list.iter().all(|at| (1..=width).contains(at))
            })
    }

    /// What holds of both.
    pub(super) fn join(mut self, other: Self) -> Self {
        self.modes.join(&other.modes);
        self.texts.take();
        self
    }

    fn texts(&self) -> &[Vec<String>; 2] {
        self.texts.get_or_init(|| {
            let each = || self.modes.types.iter().copied();
            let types = Vec::from_iter(each().map(|known| known.to_string()));
            let shapes = Some(Vec::from_iter(each().map(Type::description)));
            let shapes = shapes.filter(|shapes| *shapes != types);
            [types, shapes.unwrap_or_default()]
        })
    }

    fn written(&self) -> WrittenPattern<'_> {
        let [types, shapes] = self.texts();
        WrittenPattern {
            ground: self.ground().into(),
            free: self.free().into(),
            linear: self.linear().into(),
            nonvar: self.nonvar().into(),
            sharing: self.sharing().into(),
            cliques: self.cliques().into(),
            types: types.into(),
            shapes: shapes.into(),
        }
    }
}

impl From<WrittenPattern<'_>> for Pattern {
    fn from(stored: WrittenPattern<'_>) -> Self {
        let modes = Modes {
            ground: stored.ground.into(),
            free: stored.free.into(),
            linear: stored.linear.into(),
            nonvar: stored.nonvar.into(),
            sharing: stored.sharing.into(),
            cliques: stored.cliques.into(),
            types: stored
                .types
                .iter()
                .map(|text| stored_types::read(text))
                .collect(),
        };
        let texts = [stored.types.into(), stored.shapes.into()].into();
        Self { modes, texts }
    }
}

impl Serialize for Pattern {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.written().serialize(serializer)
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.written() == other.written()
    }
}

impl Eq for Pattern {}

impl Ord for Pattern {
    fn cmp(&self, other: &Self) -> Ordering {
        self.written().cmp(&other.written())
    }
}

impl PartialOrd for Pattern {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.written().hash(state);
    }
}
