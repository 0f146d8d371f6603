//! The results for one predicate.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};
use sfl_unify::Pos;

use super::{Location, Pattern};
use crate::analysis::{Determinism, join_groundness, join_options};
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
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) groundness: Option<String>,
    /// What `groundness` is the text of, until the copies of a predicate are joined.
    #[serde(skip)]
    pub(super) formula: Option<Pos>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) determinism: Option<Determinism>,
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

    /// The Pos formula that holds at every success, over `A1` to `An`, such as `A3 <-> A1 & A2`.
    /// It is `None` if the predicate never succeeds, or the report was stored without one.
    pub fn groundness(&self) -> Option<&str> {
        self.groundness.as_deref()
    }

    /// How many answers a call has. It is `None` if the predicate is never called, or the report
    /// was stored without it.
    pub fn determinism(&self) -> Option<Determinism> {
        self.determinism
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
        self.call = join_options(self.call.take(), other.call, Pattern::join);
        self.success = join_options(self.success.take(), other.success, Pattern::join);
        self.formula = join_options(self.formula.take(), other.formula, join_groundness);
        self.groundness = self.formula.as_ref().map(groundness_text);
        self.determinism = join_options(self.determinism, other.determinism, Determinism::join);
        self.widened |= other.widened;
        self.callers.extend(other.callers);
        self.callers.sort_unstable();

        self.variants.extend(other.variants);
        self.variants.sort_by(|a, b| a.call.cmp(&b.call));
        self.variants.dedup_by(|later, kept| {
            let same = later.call == kept.call;
            if same {
                kept.success =
                    join_options(kept.success.take(), later.success.take(), Pattern::join);
                kept.determinism =
                    join_options(kept.determinism, later.determinism, Determinism::join);
                kept.declared |= later.declared;
            }
            same
        });
        if let (Some(own), Some(other)) = (&mut self.points, other.points) {
            join_points(own, other);
        }
    }
}

/// A formula that is too complex to write out gives way to the arguments that it grounds.
pub(super) fn groundness_text(formula: &Pos) -> String {
    let name = |position: usize| format!("A{}", position + 1);
    (formula.to_text(name)).unwrap_or_else(|_| format!("{:#}", formula.ground_part().display(name)))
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
            Some(index) => {
                let state = &mut own[index].state;
                *state = join_options(state.take(), point.state, Pattern::join);
            }
            None => own.push(point),
        }
    }
}

/// One way in which a predicate is called.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Variant {
    pub(super) call: Pattern,
    pub(super) success: Option<Pattern>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) determinism: Option<Determinism>,
    #[serde(default)]
    pub(super) declared: bool,
}

impl Variant {
    /// What holds at the call.
    pub fn call(&self) -> &Pattern {
        &self.call
    }

    /// How many answers such a call has, unless the report was stored without it.
    pub fn determinism(&self) -> Option<Determinism> {
        self.determinism
    }

    /// Whether it stands for a declared mode.
    pub fn is_declared(&self) -> bool {
        self.declared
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
