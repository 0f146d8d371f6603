//! The formula type, its canonical form, and what can be asked of it.

use std::borrow::Cow;
use std::sync::Arc;

use crate::diagram::{Diagram, Role, Width};
use crate::table::{Positions, TABLE_WIDTH, Table};
use crate::variables::Variables;

/// A positive Boolean function: one that holds when all its variables are true.
///
/// A variable is any `usize`, and is true where the program variable that it stands for is ground.
/// There is no universe to declare, so any two formulas can be combined. Equivalent formulas are
/// equal and hash alike.
///
/// The ground variables are kept as a set. The rest is a truth table for up to 12 variables, and
/// a binary decision diagram for more. A formula over variables below 64, of which at most six are
/// not ground, allocates nothing.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pos {
    /// All the variables that the formula entails.
    pub(crate) ground: Variables,
    /// All the others on which it depends. The i-th of them is position i of `body`.
    pub(crate) open: Variables,
    pub(crate) body: Body,
}

/// A table exactly if there are at most `TABLE_WIDTH` open variables.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Body {
    Table(Table),
    Diagram(Arc<Diagram>),
}

impl Default for Pos {
    /// The formula `true`.
    #[inline]
    fn default() -> Self {
        Self::truth()
    }
}

impl Pos {
    /// The formula `true`, which says nothing: the top of the domain.
    #[inline]
    pub fn truth() -> Self {
        Self::conjunction(Variables::default())
    }

    /// The formula that says that `variable` is ground.
    #[inline]
    pub fn var(variable: usize) -> Self {
        Self::all([variable])
    }

    /// The conjunction of `variables`.
    #[inline]
    pub fn all(variables: impl IntoIterator<Item = usize>) -> Self {
        Self::conjunction(variables.into_iter().collect())
    }

    /// Whether the formula is `true`.
    #[inline]
    pub fn is_true(&self) -> bool {
        self.ground.is_empty() && self.is_conjunction()
    }

    /// Whether the formula says no more than that some variables are ground.
    #[inline]
    pub fn is_conjunction(&self) -> bool {
        self.open.is_empty()
    }

    /// Whether the formula entails `variable`.
    #[inline]
    pub fn is_ground(&self, variable: usize) -> bool {
        self.ground.contains(variable)
    }

    /// The variables that the formula entails, ascending.
    #[inline]
    pub fn ground(&self) -> impl Iterator<Item = usize> + Clone {
        self.ground.iter()
    }

    /// The conjunction of the ground variables: a weaker formula, on which operations are cheap.
    ///
    /// It may stand for a fact, but not for a demand, of which it would pass unsafe calls. For a
    /// demand, use [`Pos::ground_implicant`].
    #[inline]
    #[must_use]
    pub fn ground_part(&self) -> Self {
        Self::conjunction(self.ground.clone())
    }

    /// The variables on which the formula depends, ascending. The ground ones are among them.
    pub fn support(&self) -> impl Iterator<Item = usize> + Clone {
        let (mut ground, mut open) = (self.ground.iter().peekable(), self.open.iter().peekable());
        std::iter::from_fn(move || {
            ground
                .next_if(|&v| open.peek().is_none_or(|&next| v < next))
                .or_else(|| open.next())
        })
    }

    /// The number of variables in [`Pos::support`].
    #[inline]
    pub(crate) fn support_len(&self) -> usize {
        self.ground.len() + self.open.len()
    }

    /// The variables of the support that are not ground, ascending.
    #[inline]
    pub fn open(&self) -> impl Iterator<Item = usize> + Clone {
        self.open.iter()
    }

    /// The number of variables in [`Pos::open`]. The cost of an operation grows with it, so this
    /// is the number for an analyser to cap.
    #[inline]
    pub fn open_len(&self) -> usize {
        self.open.len()
    }

    /// Whether every model of this formula is a model of `other` (f ⊨ g): the order of the domain.
    pub fn entails(&self, other: &Self) -> bool {
        if !other.ground.is_subset(&self.ground) {
            return false;
        }
        if other.is_conjunction() {
            return true;
        }
        let theirs = other.open.difference(&self.ground);
        let both = self.open.union(&theirs);
        if both.len() <= TABLE_WIDTH {
            return self.table_over(&both).entails(&other.table_over(&both));
        }
        self.diagram().entails(
            &Vec::from_iter(self.open.iter()),
            &other.diagram_over(&theirs, Width::known(theirs.len())),
            &Vec::from_iter(theirs.iter()),
        )
    }

    #[inline]
    pub(crate) fn conjunction(ground: Variables) -> Self {
        Self {
            ground,
            open: Variables::default(),
            body: Body::Table(Table::TRUE),
        }
    }

    /// The canonical form of `ground` ∧ `table`, whose positions stand for `variables`.
    /// The table is positive, and depends on nothing in `ground`.
    pub(crate) fn from_table(
        mut ground: Variables,
        variables: &Variables,
        mut table: Table,
    ) -> Self {
        let mut open = variables.clone();
        let mut kept: Positions = 0;
        for (position, variable) in variables.iter().enumerate() {
            if table.requires(position) {
                table.assume(position);
                ground.insert(variable);
                open.remove(variable);
            } else if table.depends_on(position) {
                kept += 1 << position;
            } else {
                open.remove(variable);
            }
        }
        table.gather(kept);
        let body = Body::Table(table);
        Self { ground, open, body }
    }

    /// As `from_table`, for a diagram.
    pub(crate) fn from_diagram(
        ground: &Variables,
        variables: &Variables,
        diagram: &Diagram,
    ) -> Self {
        let roles = diagram.roles();
        let having = |role| variables.filter(|v| roles[variables.rank(v)] == role);
        let (ground, open) = (ground.union(&having(Role::Required)), having(Role::Open));
        let diagram = diagram.relabel(Width::known(open.len()), &places(variables, &open));
        let body = if open.len() <= TABLE_WIDTH {
            Body::Table(diagram.to_table())
        } else {
            Body::Diagram(Arc::new(diagram))
        };
        Self { ground, open, body }
    }

    /// The body as a diagram of the open variables.
    pub(crate) fn diagram(&self) -> Cow<'_, Diagram> {
        match &self.body {
            Body::Table(table) => Cow::Owned(Diagram::from_table(table, self.open.len())),
            Body::Diagram(diagram) => Cow::Borrowed(diagram),
        }
    }

    /// The body as a function of `variables`, with true for each open variable that is not among them.
    pub(crate) fn table_over(&self, variables: &Variables) -> Table {
        let Body::Table(table) = &self.body else {
            return (self.diagram_over(variables, Width::known(variables.len()))).to_table();
        };
        let mut table = table.clone();
        if !self.open.is_subset(variables) {
            let kept = positions(variables, &self.open);
            for position in (0..self.open.len()).filter(|p| kept >> p & 1 == 0) {
                table.assume(position);
            }
            table.gather(kept);
        }
        if self.open != *variables {
            table.scatter(positions(&self.open, variables), variables.len());
        }
        table
    }

    /// As `table_over`, where `width` is the number of `variables`.
    pub(crate) fn diagram_over(&self, variables: &Variables, width: Width) -> Diagram {
        (self.diagram()).relabel(width, &places(&self.open, variables))
    }
}

/// The positions among `variables`, which are few enough for a table, of those that are in `chosen`.
#[inline]
pub(crate) fn positions(chosen: &Variables, variables: &Variables) -> Positions {
    let members = variables.iter().enumerate();
    members
        .map(|(position, v)| Positions::from(chosen.contains(v)) << position)
        .sum()
}

/// The conjunction of `chosen`, as a diagram of `variables`, which include them.
pub(crate) fn conjunction_over(chosen: &Variables, variables: &Variables, width: Width) -> Diagram {
    Diagram::all(width, chosen.iter().map(|v| variables.rank(v)))
}

/// For each of `from`, its position among `to`, if it has one.
fn places(from: &Variables, to: &Variables) -> Vec<Option<usize>> {
    from.iter()
        .map(|v| to.contains(v).then(|| to.rank(v)))
        .collect()
}
