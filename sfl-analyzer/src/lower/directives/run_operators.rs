//! Operators that a directive declares by running a goal, as in `:- declare_operators.`

use rustc_hash::{FxHashMap, FxHashSet};

use crate::lower::lowering::Lowering;
use crate::lower::read_syntax::OperatorDeclaration;
use crate::program::Clause;
use crate::program::terms::{atom, integer, shape};
use crate::syntax::{Atom, Specifier, Term};

/// What the predicates of a file may declare, by their names. A name stands for all its arities,
/// since a closure has fewer arguments than the goal that it becomes.
#[derive(Default)]
pub(in crate::lower) struct OperatorGoals {
    by_name: FxHashMap<Atom, OperatorMaterial>,
}

impl OperatorGoals {
    /// Whether `text` has an `op(` that is more than a plain directive.
    pub fn may_be_in(text: &str) -> bool {
        text.match_indices("op(").any(|(at, _)| {
            let before = &text[..at];
            !before.ends_with(|it: char| it.is_alphanumeric() || it == '_')
                && !before.ends_with("\n:- ")
        })
    }

    /// What the predicates that no directive has reached would declare.
    pub fn not_run(self) -> Vec<OperatorDeclaration> {
        let mut predicates: Vec<_> = self
            .by_name
            .into_iter()
            .filter(|it| it.1.calls_op())
            .collect();
        predicates.sort_by_key(|it| it.0);
        predicates
            .iter()
            .flat_map(|it| it.1.declarations())
            .collect()
    }
}

/// What some clauses hold that a call of `op/3` can be made of.
#[derive(Default)]
struct OperatorMaterial {
    names: FxHashSet<Atom>,
    /// Each term that starts with a priority and a type, such as `op/3` or a row of a table.
    rows: Vec<OperatorDeclaration>,
    /// The priority and type of each `op/2` or `op/3` whose names are not written in it.
    open_rows: Vec<(u16, Specifier)>,
    /// The atoms in lists, which such a goal may be mapped over.
    listed: Vec<Atom>,
    /// It has an `op/3` with a variable.
    is_computed: bool,
}

impl OperatorMaterial {
    fn calls_op(&self) -> bool {
        self.names.contains(&Atom::from("op"))
    }

    fn declarations(&self) -> impl Iterator<Item = OperatorDeclaration> {
        let open = self.open_rows.iter().flat_map(|&(priority, specifier)| {
            (self.listed.iter())
                .map(move |&name| OperatorDeclaration::new(priority, specifier, name))
        });
        self.rows
            .iter()
            .copied()
            .chain(open)
            .map(OperatorDeclaration::doubted)
    }

    fn add(&mut self, term: Term<'_>) {
        for part in term.subterms() {
            let Some((name, arity)) = part.functor() else {
                continue;
            };
            self.names.insert(name);
            self.is_computed |= part.is("op", 3) && !part.is_ground();
            if part.is("[|]", 2) {
                self.listed.extend(atom(part.arg(0)));
            }
            match (arity, row_start(part)) {
                (3, Some(_)) if part.arg(2).is_ground() => {
                    self.rows.extend(
                        OperatorDeclaration::of_arguments(part)
                            .into_iter()
                            .flatten(),
                    );
                }
                (_, Some(start)) if matches!(shape(part), Some(("op", 2 | 3))) => {
                    self.open_rows.push(start);
                }
                _ => {}
            }
        }
    }
}

fn row_start(term: Term<'_>) -> Option<(u16, Specifier)> {
    let mut args = term.args();
    let priority = u16::try_from(integer(args.next()?)?).ok()?;
    Some((priority, Specifier::parse(&atom(args.next()?)?)?))
}

impl Lowering<'_> {
    pub(in crate::lower) fn note_operator_goals(&mut self, clause: &Clause) {
        if let Some(goals) = &mut self.operator_goals {
            let material = goals.by_name.entry(clause.key().0).or_default();
            clause.goals().for_each(|goal| material.add(goal));
            material.add(clause.tree.term(clause.head));
        }
    }

    /// Declares, as doubtful, the operators that running `goal` may declare.
    pub(super) fn run_for_operators(&mut self, goal: Term<'_>) {
        let Some(goals) = &mut self.operator_goals else {
            return;
        };
        let mut own = OperatorMaterial::default();
        own.add(goal);
        // A predicate is followed once, which keeps many directives over one program linear.
        let (mut pending, mut reached) = (vec![own], Vec::new());
        while let Some(material) = pending.pop() {
            let mut names: Vec<_> = material.names.iter().copied().collect();
            names.sort_unstable();
            pending.extend(names.iter().filter_map(|name| goals.by_name.remove(name)));
            reached.push(material);
        }
        if reached.iter().any(OperatorMaterial::calls_op) {
            self.unread.has_computed_operators |= reached.iter().any(|it| it.is_computed);
            self.declare_operators(reached.iter().flat_map(OperatorMaterial::declarations));
        }
    }
}
