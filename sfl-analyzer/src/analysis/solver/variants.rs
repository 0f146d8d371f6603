//! Which entry of the table serves a call.
//!
//! A predicate gets a number of variants that keep functors, then a number of flat ones, and after
//! those one that is the join of all further calls. Types do not count for this: each variant
//! has a few entries for the first types that it is called with, and one that is widened to the rest.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::analysis::budgets::{
    MAX_DETAILED_VARIANTS, MAX_EXACT_TYPINGS, MAX_FLAT_VARIANTS, MAX_MODEL_TYPINGS,
    MAX_VARIANTS_PER_GOAL,
};
use crate::analysis::domain::{Precision, SharingDomain};
use crate::analysis::results::ContextId;
use crate::analysis::solver::table::{Solver, TableKey};
use crate::analysis::state::{CellId, Cells, Detail, Frame, PatternTypes, TermPattern};
use crate::analysis::step::Step;
use crate::analysis::transfer::{Callee, Table};
use crate::program::{Origin, PredId};
use crate::syntax::Atom;

#[derive(Debug)]
pub(crate) struct Variants<D: SharingDomain> {
    /// By predicate, and by the name of the first goal among the arguments.
    detailed: FxHashMap<(PredId, Option<Atom>), u32>,
    flat: FxHashMap<PredId, u32>,
    joined: FxHashMap<(PredId, bool), TermPattern<D>>,
    /// The predicates that were found to call a goal that they are given.
    takes_goals: FxHashSet<PredId>,
    /// Where each variant, by its key without types, is in `typings`.
    index: FxHashMap<Box<TableKey<D>>, usize>,
    typings: Vec<Typings>,
}

/// The entries of one variant.
#[derive(Debug, Default)]
struct Typings {
    exact: Vec<(PatternTypes, ContextId)>,
    widened: Option<(PatternTypes, ContextId)>,
    /// How often `widened` has grown.
    rounds: u32,
}

impl<D: SharingDomain> Default for Variants<D> {
    fn default() -> Self {
        Self {
            detailed: FxHashMap::default(),
            flat: FxHashMap::default(),
            joined: FxHashMap::default(),
            takes_goals: FxHashSet::default(),
            index: FxHashMap::default(),
            typings: Vec::new(),
        }
    }
}

impl<'r, D: SharingDomain> Solver<'r, D> {
    /// Solves a call. Gives its entry, and the terms that fill the pattern variables of the entry's pattern.
    pub fn solve_call(
        &mut self,
        frame: &mut Frame<'r, D>,
        callee: Callee,
        args: &[CellId],
    ) -> Step<(ContextId, Cells)> {
        let predicate = callee.predicate;
        loop {
            let (id, actuals) = self.entry_for(frame, callee, args)?;
            self.stabilise(id)?;
            // A goal that was lost may be one that the pattern has cut off.
            let may_regain = self.effects(id).loses_goal
                && !self.variants.takes_goals.contains(&predicate)
                && args
                    .iter()
                    .any(|&arg| self.goal_within(frame, arg).is_some());
            if !may_regain {
                return Ok((id, actuals));
            }
            self.variants.takes_goals.insert(predicate);
        }
    }

    /// The name of a goal that the term is, or has as an argument.
    fn goal_within(&self, frame: &Frame<'r, D>, term: CellId) -> Option<Atom> {
        let parts = frame.functor(term)?.1;
        let mut functors = std::iter::once(term)
            .chain(parts)
            .filter_map(|term| frame.functor(term));
        let goal = functors.find(|(name, args)| {
            self.env.to_look_up(*name);
            self.facts.may_name_goal(*name, args.len())
        });
        goal.map(|(name, _)| name)
    }

    /// Whether the predicate's model says that the lengths of its lists decide what it calls.
    fn counts_elements(&self, id: PredId) -> bool {
        let module = self.env.module(self.env.predicate(id).module);
        module.origin == Origin::Model && module.visible.contains_key(&(self.env.names.counts, 0))
    }

    fn entry_for(
        &mut self,
        frame: &mut Frame<'r, D>,
        callee: Callee,
        args: &[CellId],
    ) -> Step<(ContextId, Cells)> {
        let predicate = callee.predicate;
        let takes_goals = self.variants.takes_goals.contains(&predicate);
        let selects_by = &self.facts.code.of(predicate).selects_by;
        let mut first_goal = None;
        let mut details = smallvec::SmallVec::<[Detail; 16]>::new();
        for (&arg, &selects) in args.iter().zip(selects_by) {
            let goal = (frame.closure_name(arg))
                .or_else(|| takes_goals.then(|| self.goal_within(frame, arg)).flatten());
            first_goal = first_goal.or(goal);
            details.push(match goal {
                Some(_) => Detail::FULL,
                None if self.env.settings.flat => Detail::FLAT,
                None if selects => Detail::SELECTING,
                None => Detail::PASSING,
            });
        }

        if first_goal.is_some() && self.counts_elements(predicate) {
            details.iter_mut().for_each(|own| own.keeps_length = true);
        }

        let (pattern, mut actuals) = frame.call_pattern(args, details.into_iter())?;
        let mut key = TableKey { callee, pattern };
        let mut types = key.pattern.take_types();
        let variants = &mut self.variants;
        let mut found = variants.index.get(&key).copied();
        let mut is_joined = false;
        let most = first_goal.map_or(MAX_DETAILED_VARIANTS, |_| MAX_VARIANTS_PER_GOAL);
        if found.is_none()
            && !count(
                variants
                    .detailed
                    .entry((predicate, first_goal))
                    .or_default(),
                most,
            )
        {
            (key.pattern, actuals) = frame.call_pattern(args, std::iter::repeat(Detail::FLAT))?;
            types = key.pattern.take_types();
            found = variants.index.get(&key).copied();
            if found.is_none()
                && !count(
                    variants.flat.entry(predicate).or_default(),
                    MAX_FLAT_VARIANTS,
                )
            {
                let joined = variants.joined.entry((predicate, key.pattern.has_stored()));
                let joined = joined.or_insert_with(|| key.pattern.clone());
                *joined = joined.join_flat(&key.pattern, self.env)?;
                joined.take_types();
                key.pattern = joined.clone();
                actuals = key.pattern.actuals(args);
                types = match self.env.settings.flat {
                    true => key.pattern.take_types(),
                    false => key.pattern.types_of(frame, args),
                };
                found = variants.index.get(&key).copied();
                is_joined = true;
            }
        }
        let variant = found.unwrap_or_else(|| {
            variants
                .index
                .insert(Box::new(key.clone()), variants.typings.len());
            variants.typings.push(Typings::default());
            variants.typings.len() - 1
        });
        let id = self.typed_entry(variant, key, types);
        if is_joined {
            self.mark_widened(id);
        }
        Ok((id, actuals))
    }

    /// The entry of a variant, whose `key` has no types, for a call with these `types`.
    fn typed_entry(
        &mut self,
        variant: usize,
        mut key: TableKey<D>,
        mut types: PatternTypes,
    ) -> ContextId {
        let typings = &mut self.variants.typings[variant];
        if let Some((_, id)) = typings.exact.iter().find(|(own, _)| *own == types) {
            return *id;
        }
        let most = match self.env.predicate(key.callee.predicate).origin {
            Origin::Model => MAX_MODEL_TYPINGS,
            _ => MAX_EXACT_TYPINGS,
        };
        // A call of which nothing is known would leave nothing of the others.
        let is_exact = typings.exact.len() < most || key.pattern.take_types() == types;
        if !is_exact && let Some((known, id)) = &typings.widened {
            let precision = Precision::after(typings.rounds);
            for (own, known) in types.iter_mut().zip(known) {
                *own = known.widen(*own, precision);
            }
            if types == *known {
                return *id;
            }
            typings.rounds += 1;
        }
        key.pattern.put_types(&types);
        let id = self.find(&key).unwrap_or_else(|| self.insert(key));
        let typings = &mut self.variants.typings[variant];
        if is_exact {
            typings.exact.push((types, id));
        } else {
            typings.widened = Some((types, id));
        }
        id
    }
}

/// Counts one more variant, if there is room for it.
fn count(variants: &mut u32, most: u32) -> bool {
    *variants += 1;
    *variants <= most
}
