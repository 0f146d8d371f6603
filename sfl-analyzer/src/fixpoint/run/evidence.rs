//! What a run notes for the checks.

use super::Run;
use crate::fixpoint::code::variables_of;
use crate::fixpoint::domain::Domain;
use crate::fixpoint::frame::{CellId, Frame};
use crate::fixpoint::rules::{NAMES, Step, Stop, ensure};
use crate::fixpoint::trace::{Evidence, Happening, Unbound};

impl<'r, D: Domain> Run<'_, 'r, '_, D> {
    pub(super) fn witness(&mut self, evidence: Evidence) {
        self.note(Happening::Evidence(evidence));
    }

    /// Notes how the head or a goal of the source has ended.
    pub(super) fn witness_end(&mut self, result: Step) -> Step {
        if self.rules.settings.evidence {
            self.witness_knot();
            if self.nesting == 0 && self.position > 0 && result == Err(Stop::Fail) {
                self.witness(Evidence::Fails);
            }
        }
        result
    }

    /// Notes how a list of solutions or a ball was unified.
    pub(super) fn witness_result(&mut self, result: Step) -> Step {
        if self.rules.knotted.take() {
            self.witness(Evidence::Knots);
        }
        result
    }

    fn witness_knot(&mut self) {
        if !self.rules.settings.occurs_check {
            return;
        }
        let is_knotted = self.rules.knotted.take();
        let goal = self.code.source.tree.term(self.node);
        if self.position == 0 {
            let mut variables: Vec<u32> = variables_of(goal).collect();
            variables.sort_unstable();
            if variables.windows(2).all(|pair| pair[0] != pair[1]) {
                return;
            }
        }
        if self.position == 0 || goal.is("=", 2) {
            self.witness(Evidence::Unifies);
        }
        if is_knotted {
            self.witness(Evidence::Knots);
        }
    }

    /// Notes which of the terms that a call is given are unbound.
    pub(super) fn witness_call(&mut self, frame: &Frame<'r, D>, fillers: &[CellId]) {
        if self.rules.settings.evidence && fillers.iter().any(|&term| frame.may_be_left_free(term))
        {
            let handed = (fillers.iter()).map(|&term| {
                frame
                    .may_be_left_free(term)
                    .then(|| self.unbound(frame, term))
            });
            self.witness(Evidence::Hands(handed.collect()));
        }
    }

    /// Fails where the built-in surely raises an instantiation error. `needs` is as in a row.
    pub(super) fn need(&mut self, frame: &Frame<'r, D>, needs: &str, args: &[CellId]) -> Step {
        let sure = wanted(frame, needs, args, |term| frame.is_free(term));
        if self.rules.settings.evidence
            && let Some(term) =
                sure.or_else(|| wanted(frame, needs, args, |term| frame.may_be_left_free(term)))
        {
            let is_doubtful = sure.is_none();
            self.witness(Evidence::Raises(Unbound {
                is_doubtful,
                ..self.unbound(frame, term)
            }));
        }
        ensure(sure.is_none())
    }

    /// What the source calls an unbound variable, and where it comes from.
    fn unbound(&self, frame: &Frame<'r, D>, term: CellId) -> Unbound {
        let id = frame.resolve(term).0;
        let goal = self.code.source.tree.term(self.node);
        let named = || variables_of(goal).filter_map(|var| Some((var, frame.met_variable(var)?)));
        let same = named().find(|&(_, cell)| frame.resolve(cell).0 == id);
        let holder = || named().find(|&(_, cell)| frame.variables(&[cell]).contains(&id));
        let hole = (frame.anchors().iter()).position(|&anchor| frame.resolve(anchor).0 == id);
        Unbound {
            variable: same.or_else(holder).map(|(var, _)| var),
            is_within: same.is_none(),
            hole: hole.map(|hole| hole as u32),
            is_doubtful: !frame.is_free(term),
        }
    }
}

/// A variable that `is_unbound` and is needed, if every alternative of `needs` has one.
fn wanted<D: Domain>(
    frame: &Frame<D>,
    needs: &str,
    args: &[CellId],
    is_unbound: impl Fn(CellId) -> bool,
) -> Option<CellId> {
    let unbound_in = |(letter, &arg): (u8, &CellId)| match letter {
        b'n' => Some(arg).filter(|&arg| is_unbound(arg)),
        b'g' => (frame.variables(&[arg]).into_iter()).find(|&part| is_unbound(part)),
        b'l' => Some(frame.list_end(arg)).filter(|&end| is_unbound(end)),
        b'h' => frame
            .pair(arg, NAMES.cons)
            .into_iter()
            .chain([frame.list_end(arg)])
            .find(|&part| is_unbound(part)),
        _ => None,
    };
    let mut first = None;
    for alternative in needs.as_bytes().split(|&letter| letter == b'|') {
        let unbound = alternative.iter().copied().zip(args).find_map(unbound_in)?;
        first = first.or(Some(unbound));
    }
    first
}
