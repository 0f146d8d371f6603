//! The results for one predicate.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::{Location, Pattern};
use crate::program::{Place, PredId};

/// How a predicate is called, and how it succeeds.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Predicate {
    pub(super) file: String,
    pub(super) line: usize,
    pub(super) module: String,
    pub(super) name: String,
    pub(super) arity: usize,
    pub(super) call: Option<Pattern>,
    pub(super) success: Option<Pattern>,
    pub(super) variants: Vec<Variant>,
    #[serde(default)]
    pub(super) widened: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) points: Option<Vec<Point>>,
    /// For the page, and only with points. Sorted.
    #[serde(skip)]
    pub(super) callers: Vec<(PredId, Place)>,
}

impl Predicate {
    /// The file of its first clause.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line of its first clause, from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Its module, which is `user` for a plain file.
    pub fn module(&self) -> &str {
        &self.module
    }

    /// Its name, unquoted.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its arity, with the two added arguments of a grammar rule.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// What holds at every call, or `None` if it is never called.
    pub fn call(&self) -> Option<&Pattern> {
        self.call.as_ref()
    }

    /// What holds at every success, or `None` if it never succeeds.
    pub fn success(&self) -> Option<&Pattern> {
        self.success.as_ref()
    }

    /// Each way in which it is called.
    pub fn variants(&self) -> &[Variant] {
        &self.variants
    }

    /// Whether its analysis passed a budget. The facts still hold, but some may be missing.
    pub fn is_widened(&self) -> bool {
        self.widened
    }

    /// With [`Options::points`](crate::Options::points), the states within its clauses.
    pub fn points(&self) -> &[Point] {
        self.points.as_deref().unwrap_or_default()
    }

    /// Adds what another program found of the same predicate.
    pub(super) fn join(&mut self, other: Self) {
        Pattern::join(&mut self.call, other.call);
        Pattern::join(&mut self.success, other.success);
        self.widened |= other.widened;
        self.callers.extend(other.callers);
        self.callers.sort_unstable();

        self.variants.extend(other.variants);
        self.variants.sort_by(|a, b| a.call.cmp(&b.call));
        self.variants.dedup_by(|later, kept| {
            let same = later.call == kept.call;
            if same {
                Pattern::join(&mut kept.success, later.success.take());
            }
            same
        });
        if let (Some(own), Some(other)) = (&mut self.points, other.points) {
            join_points(own, other);
        }
    }
}

/// Joins the points that follow the same source text. The programs may differ in their clauses,
/// and a grammar rule has several points at one place, which are paired in order.
fn join_points(own: &mut Vec<Point>, other: Vec<Point>) {
    let key = |point: &Point| (point.location.place, point.variables.clone());
    let mut unpaired: FxHashMap<_, Vec<usize>> = FxHashMap::default();
    for (index, point) in own.iter().enumerate().rev() {
        unpaired.entry(key(point)).or_default().push(index);
    }
    for point in other {
        match unpaired.get_mut(&key(&point)).and_then(Vec::pop) {
            Some(index) => Pattern::join(&mut own[index].state, point.state),
            None => own.push(point),
        }
    }
}

/// One way in which a predicate is called.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Variant {
    pub(super) call: Pattern,
    pub(super) success: Option<Pattern>,
}

impl Variant {
    /// What holds at the call.
    pub fn call(&self) -> &Pattern {
        &self.call
    }

    /// What holds when such a call succeeds, or `None` if it never does.
    pub fn success(&self) -> Option<&Pattern> {
        self.success.as_ref()
    }
}

/// The state after the head of a clause, or after one of its goals.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Point {
    pub(super) clause: usize,
    #[serde(flatten)]
    pub(super) location: Location,
    pub(super) after: String,
    pub(super) variables: Vec<String>,
    pub(super) state: Option<Pattern>,
}

impl Point {
    /// The number of the clause within its predicate, from 1.
    pub fn clause(&self) -> usize {
        self.clause
    }

    /// Where the head or goal stands.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// The head or goal as written, on one line, and shortened if it is long.
    pub fn after(&self) -> &str {
        &self.after
    }

    /// The named variables that the head or goal holds, or that were met and are used later.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// What holds of the [variables](Self::variables), or `None` if no run gets here.
    pub fn state(&self) -> Option<&Pattern> {
        self.state.as_ref()
    }
}
