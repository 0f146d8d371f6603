//! The all-solutions predicates.

use sfl_unify::Kind;

use super::Transfer;
use crate::analysis::domain::{Kinds, SharingDomain, Type};
use crate::analysis::state::{CellId, Cells, Frame};
use crate::analysis::step::{Step, Stop};
use crate::program::form::{Goal, GoalKind, Grouping};

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn solutions(
        &mut self,
        frame: &mut Frame<'r, D>,
        goal: Goal,
        collect: Goal,
    ) -> Step {
        frame.guard.may_fail();
        let solved = self.aside(frame, |run, branch| run.tested(branch, goal))?;
        match collect.kind() {
            GoalKind::Collect { is_grouped: true } => {
                self.bag_of(frame, collect, solved.ok_or(Stop::Fail)?)
            }
            _ => self.find_all(frame, collect, solved),
        }
    }

    fn find_all(
        &mut self,
        frame: &mut Frame<'r, D>,
        site: Goal,
        solved: Option<Frame<'r, D>>,
    ) -> Step {
        self.begin_goal(frame, site)?;
        let mut list = match solved {
            Some(mut solved) => {
                let template = solved.build(site.term().arg(0))?;
                copies(frame, &mut solved, template, Kinds::LIST)?
            }
            None => frame.list(&[])?,
        };
        if site.term().arity() == 4 {
            let tail = frame.build(site.term().arg(3))?;
            list = match frame.kinds(list) {
                Kinds::NIL => tail,
                _ => {
                    let (element, end) = (frame.type_of(list).element(), frame.type_of(tail));
                    frame.alike(&[list, tail], Type::list_onto(element, end).join(end))?
                }
            };
        }
        frame.unify_terms(std::iter::once((site.term().arg(2), list)))
    }

    fn bag_of(&mut self, frame: &mut Frame<'r, D>, site: Goal, mut solved: Frame<'r, D>) -> Step {
        let bag = Grouping::of(site.term());
        self.begin_goal(frame, site)?;
        let template = solved.build(site.term().arg(0))?;
        let list = copies(frame, &mut solved, template, Kinds::FULL_LIST)?;
        let local = bag.local.iter().flatten().map(|&term| frame.build(term));
        let local = local.collect::<Step<Cells>>()?;
        // A witness is unified with its copy, but for the variables in it that are local.
        let (mut grounded, mut bound) = (Cells::new(), Cells::new());
        let mut is_stored = false;
        for &var in &bag.witnesses {
            let (before, after) = (frame.variable(var)?, solved.variable(var)?);
            if bag.local.is_some()
                && solved.is_ground(after)
                && !frame.may_share(&[before], &local)?
            {
                grounded.push(before);
            } else {
                bound.push(before);
                is_stored |= solved.is_in_store(&[after])?;
            }
        }
        frame.make_ground(&grounded)?;
        if !frame.variables(&bound).is_empty() {
            bound.push(list);
            frame.havoc(&bound)?;
            if is_stored {
                frame.havoc_with_store(&bound)?;
            }
        }
        frame.unify_terms(std::iter::once((site.term().arg(2), list)))
    }
}

/// A list, in `frame`, of copies of what `template` is in `solved`.
fn copies<D: SharingDomain>(
    frame: &mut Frame<D>,
    solved: &mut Frame<D>,
    template: CellId,
    kinds: Kinds,
) -> Step<CellId> {
    let list = Type::list(solved.type_of(template)).meet(kinds.into());
    if solved.is_ground(template) {
        Ok(frame.ground_term(list))
    } else if solved.is_in_store(&[template])? {
        frame.stored_term(list)
    } else if solved.is_linear(template)? {
        frame.new_term(Kind::Linear, list)
    } else {
        frame.new_term(Kind::Any, list)
    }
}
