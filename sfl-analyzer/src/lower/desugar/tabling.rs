//! What a table does beside running its predicate's clauses, written as further clauses.

use crate::program::builder::Builder;
use crate::program::terms::{Listed, atom, shape, unqualified};
use crate::program::{Clause, Key, ModuleId, Place};
use crate::syntax::{Atom, NodeId, Term};

#[derive(Clone, Debug)]
pub(crate) struct Tabling {
    /// The arguments whose answers are aggregated, by position.
    moded: Vec<(usize, Aggregate)>,
    pub(in crate::lower) restraints: Restraints,
}

bitflags::bitflags! {
    /// How the calls and answers of a table may differ from those of its clauses.
    #[derive(Clone, Copy, Debug)]
    pub(in crate::lower) struct Restraints: u8 {
        /// A call may take its answers from the table of a more general one.
        const GENERAL_CALLS = 1;
        /// Past a number of answers, the call itself is added as one.
        const ANSWER_COUNT = 2;
        /// A large answer has some of its subterms replaced by variables.
        const ANSWER_SIZE = 4;
    }
}

impl Restraints {
    fn of_option(option: Term<'_>) -> Self {
        match shape(option) {
            Some(("subsumptive", 0) | ("subgoal_abstract", 1)) => Self::GENERAL_CALLS,
            Some(("max_answers", 1)) => Self::ANSWER_COUNT,
            Some(("answer_abstract", 1)) => Self::ANSWER_SIZE,
            _ => Self::empty(),
        }
    }

    pub fn of_flag(flag: &str) -> Self {
        match flag {
            "table_subsumptive" | "max_table_subgoal_size" => Self::GENERAL_CALLS,
            "max_answers_for_subgoal" => Self::ANSWER_COUNT,
            "max_table_answer_size" => Self::ANSWER_SIZE,
            _ => Self::empty(),
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Aggregate {
    /// Keeps one of two answers: `first`, `last`, `min` and `max`.
    Choice,
    Sum,
    /// Keeps one of two answers, as a predicate of arity 2 decides.
    Order(Option<Atom>, Atom),
    /// Makes a new answer with a predicate of arity 3.
    Lattice(Option<Atom>, Atom),
    Unknown,
}

impl Tabling {
    /// One member of the `table` declaration `whole`, with its module and its predicate.
    pub fn parse(item: Listed<'_>, whole: Term<'_>) -> Option<(Option<Atom>, Key, Self)> {
        // An `as` adds its options to those of each one around it.
        let holds_item = |term: &Term<'_>| {
            term.is("as", 2)
                && term
                    .span()
                    .range()
                    .contains(&item.term.span().range().start)
        };
        let options = whole
            .subterms()
            .filter(holds_item)
            .flat_map(|it| it.arg(1).subterms());
        let mut table = Self {
            moded: Vec::new(),
            restraints: options.map(Restraints::of_option).collect(),
        };
        if let Some((module, key)) = item.indicator() {
            return Some((module, key, table));
        }
        let modes = item.term.args().enumerate();
        table.moded = (modes.filter_map(|(at, mode)| Some((at, aggregate(mode)?)))).collect();
        Some((item.module, item.term.functor()?, table))
    }

    pub fn clauses(&self, key: Key, place: Place, module: ModuleId) -> Vec<Clause> {
        let mut clauses = Vec::new();
        if self
            .restraints
            .intersects(Restraints::ANSWER_COUNT | Restraints::ANSWER_SIZE)
        {
            clauses.push(Clause::synthetic(place, module, |builder| {
                let args = builder.vars(key.1);
                let head = builder.term(key.0, &args);
                let is_partial = self.restraints.contains(Restraints::ANSWER_SIZE);
                let goal = is_partial.then(|| builder.term("$sfl_havoc", &[head]));
                (head, goal.into_iter().collect())
            }));
        }
        if self.restraints.contains(Restraints::GENERAL_CALLS) {
            clauses.push(Clause::synthetic(place, module, |builder| {
                let (args, general) = (builder.vars(key.1), builder.vars(key.1));
                let (head, call) = (builder.term(key.0, &args), builder.term(key.0, &general));
                // The general call keeps any part of this one.
                let generalised = builder.term("$sfl_havoc", &[call]);
                (head, vec![generalised, call, builder.unify(head, call)])
            }));
        }
        if !self.moded.is_empty() {
            clauses.push(Clause::synthetic(place, module, |builder| {
                self.stored(key, builder)
            }));
            clauses.push(Clause::synthetic(place, module, |builder| {
                self.stored_by_alias(key, builder)
            }));
        }
        if !matches!(self.moded[..], [] | [(_, Aggregate::Choice)]) {
            clauses.push(Clause::synthetic(place, module, |builder| {
                self.merged(key, builder)
            }));
        }
        clauses
    }

    /// `p(X, R) :- p(X, A), copy_term(A, R)`: the table keeps an aggregate apart from its key.
    fn stored(&self, (name, arity): Key, builder: &mut Builder<'_>) -> (NodeId, Vec<NodeId>) {
        let args = builder.vars(arity);
        let mut goals = Vec::new();
        let answer = self.answer(name, &args, builder, &mut goals);
        (self.with_moded(name, &args, &answer, builder), goals)
    }

    /// The table may have been filled by a call whose moded arguments were variables of its key.
    fn stored_by_alias(
        &self,
        (name, arity): Key,
        builder: &mut Builder<'_>,
    ) -> (NodeId, Vec<NodeId>) {
        let args = builder.vars(arity);
        let (values, copies) = (
            builder.vars(self.moded.len()),
            builder.vars(self.moded.len()),
        );
        let is_key = |at: &usize| self.moded.iter().all(|mode| mode.0 != *at);
        let key = Vec::from_iter((0..arity).filter(is_key).map(|at| args[at]));
        let (key, row) = (builder.term("row", &key), builder.term("row", &values));
        let (variable, holder) = (builder.var(), builder.var());
        let mut goals = vec![
            builder.term("$sfl_part", &[key, variable]),
            builder.term("var", &[variable]),
            builder.term("arg", &[holder, row, variable]),
        ];
        goals.extend(values.iter().map(|&value| builder.term("var", &[value])));
        goals.push(self.with_moded(name, &args, &values, builder));
        goals.push(copy(&values, &copies, builder));
        (self.with_moded(name, &args, &copies, builder), goals)
    }

    /// Two answers for the same call, merged into a third.
    fn merged(&self, (name, arity): Key, builder: &mut Builder<'_>) -> (NodeId, Vec<NodeId>) {
        let (args, twins) = (builder.vars(arity), builder.vars(arity));
        let indexed = |row: &[NodeId]| -> Vec<NodeId> {
            let positions = (0..arity).filter(|&at| self.moded.iter().all(|mode| mode.0 != at));
            positions.map(|at| row[at]).collect()
        };
        let mut goals = vec![copy(&indexed(&args), &indexed(&twins), builder)];
        let old = self.answer(name, &twins, builder, &mut goals);
        let new = self.answer(name, &args, builder, &mut goals);
        let (merged, results) = (builder.vars(old.len()), builder.vars(old.len()));
        for (at, (_, aggregate)) in self.moded.iter().enumerate() {
            goals.push(aggregate.goal(old[at], new[at], merged[at], builder));
        }
        goals.push(copy(&merged, &results, builder));
        (self.with_moded(name, &args, &results, builder), goals)
    }

    /// Calls the predicate with its moded arguments unbound, and returns copies of them.
    fn answer(
        &self,
        name: Atom,
        args: &[NodeId],
        builder: &mut Builder<'_>,
        goals: &mut Vec<NodeId>,
    ) -> Vec<NodeId> {
        let (values, copies) = (
            builder.vars(self.moded.len()),
            builder.vars(self.moded.len()),
        );
        goals.push(self.with_moded(name, args, &values, builder));
        goals.push(copy(&values, &copies, builder));
        copies
    }

    fn with_moded(
        &self,
        name: Atom,
        args: &[NodeId],
        values: &[NodeId],
        builder: &mut Builder<'_>,
    ) -> NodeId {
        let mut args = args.to_vec();
        for (&(at, _), &value) in self.moded.iter().zip(values) {
            args[at] = value;
        }
        builder.term(name, &args)
    }
}

fn copy(from: &[NodeId], to: &[NodeId], builder: &mut Builder<'_>) -> NodeId {
    let rows = [from, to].map(|row| match row {
        [only] => *only,
        _ => builder.term("row", row),
    });
    builder.term("copy_term", &rows)
}

/// `None` for an argument that is part of the table's key.
fn aggregate(mode: Term<'_>) -> Option<Aggregate> {
    let named = |make: fn(Option<Atom>, Atom) -> Aggregate| {
        let (outer, mut term) = unqualified(mode.arg(0));
        if term.is("/", 2) {
            term = term.arg(0);
        }
        let (inner, term) = unqualified(term);
        (term.functor()).map_or(Aggregate::Unknown, |(name, _)| make(inner.or(outer), name))
    };
    if mode.is_var() || atom(mode).is_some_and(|name| name == "index" || name == "+") {
        return None;
    }
    Some(match shape(mode) {
        Some(("first" | "-" | "last" | "min" | "max", 0)) => Aggregate::Choice,
        Some(("sum", 0)) => Aggregate::Sum,
        Some(("po", 1)) => named(Aggregate::Order),
        Some(("lattice", 1)) => named(Aggregate::Lattice),
        _ => Aggregate::Unknown,
    })
}

impl Aggregate {
    fn goal(self, old: NodeId, new: NodeId, merged: NodeId, builder: &mut Builder<'_>) -> NodeId {
        let (keep, replace) = (builder.unify(merged, old), builder.unify(merged, new));
        match self {
            Self::Choice => builder.term(";", &[keep, replace]),
            Self::Sum => {
                let sum = builder.term("+", &[old, new]);
                builder.term("is", &[merged, sum])
            }
            Self::Order(module, name) => {
                let test = builder.term(name, &[old, new]);
                let test = builder.qualified(module, test);
                let then = builder.term("->", &[test, keep]);
                builder.term(";", &[then, replace])
            }
            Self::Lattice(module, name) => {
                let join = builder.term(name, &[old, new, merged]);
                builder.qualified(module, join)
            }
            Self::Unknown => builder.term("$sfl_any", &[merged]),
        }
    }
}
