//! Records the evidence that the checks read, while a clause is interpreted.

use smallvec::SmallVec;

use super::Transfer;
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::environment::NAMES;
use crate::analysis::results::{CallEvidence, EventKind, Evidence, Unbound, WrongType};
use crate::analysis::state::{CellId, Frame};
use crate::analysis::step::{Step, Stop, ensure};
use crate::builtins::{BuiltinType, Need, Needs, Record};
use crate::program::terms::variables_of;

/// How many parts of one expression are looked at. A cyclic one has no end.
const MAX_OPERANDS: usize = 32;

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    pub(super) fn witness(&mut self, evidence: Evidence) {
        self.note(EventKind::Evidence(evidence));
    }

    /// Notes how the head or a goal of the source has ended.
    pub(super) fn witness_end(&mut self, frame: &mut Frame<'r, D>, result: Step) -> Step {
        self.take_flags(frame);
        if self.env.settings.evidence {
            self.witness_cycle();
            if self.nesting == 0 && self.position > 0 && result == Err(Stop::Fail) {
                self.witness(Evidence::Fails);
            }
        }
        result
    }

    /// Notes how a list of solutions or a ball was unified.
    pub(super) fn witness_result(&mut self, frame: &mut Frame<'r, D>, result: Step) -> Step {
        self.take_flags(frame);
        if std::mem::take(&mut self.may_cycle) {
            self.witness(Evidence::MayCycle);
        }
        result
    }

    fn witness_cycle(&mut self) {
        if !self.env.settings.occurs_check {
            return;
        }
        let may_cycle = std::mem::take(&mut self.may_cycle);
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
        if may_cycle {
            self.witness(Evidence::MayCycle);
        }
    }

    /// What the checks need to know of the `actuals` of a call.
    pub(super) fn call_evidence(
        &self,
        frame: &Frame<'r, D>,
        actuals: &[CellId],
    ) -> Option<Box<CallEvidence>> {
        let is_unbound = |&term: &CellId| frame.may_be_left_free(term);
        (self.env.settings.evidence && actuals.iter().any(is_unbound)).then(|| {
            let unbound = |term| is_unbound(term).then(|| self.unbound(frame, *term));
            Box::new(CallEvidence {
                unbound: actuals.iter().map(unbound).collect(),
            })
        })
    }

    /// Fails where the built-in surely raises an instantiation error.
    pub(super) fn require(&mut self, frame: &Frame<'r, D>, needs: &Needs, args: &[CellId]) -> Step {
        let sure = wanted(frame, needs, args, |term| frame.is_free(term));
        if self.env.settings.evidence
            && let Some(term) =
                sure.or_else(|| wanted(frame, needs, args, |term| frame.may_be_left_free(term)))
        {
            let is_doubtful = sure.is_none();
            self.witness(Evidence::Raises {
                unbound: Unbound {
                    is_doubtful,
                    ..self.unbound(frame, term)
                },
            });
        }
        ensure(sure.is_none())
    }

    /// Notes the arguments for which the built-in surely raises a type error.
    pub(super) fn witness_types(
        &mut self,
        frame: &Frame<'r, D>,
        signature: &Record,
        args: &[CellId],
    ) {
        if !self.env.settings.evidence {
            return;
        }
        for (argument, (types, &arg)) in signature.types().iter().zip(args).enumerate() {
            let mut parts: SmallVec<[CellId; 8]> =
                types.raises.then_some(arg).into_iter().collect();
            for _ in 0..MAX_OPERANDS {
                let Some(part) = parts.pop() else { break };
                if types.success == BuiltinType::Evaluable
                    && let Some((name, operands)) = frame.functor(part)
                    && matches!(
                        name.as_str(),
                        "+" | "-" | "*" | "/" | "//" | "mod" | "min" | "max"
                    )
                    && !operands.is_empty()
                {
                    parts.extend(operands);
                } else if let Some(wrong) =
                    WrongType::new(argument, types.success, frame.type_of(part))
                {
                    self.witness(Evidence::WrongType(wrong));
                } else if types.success == BuiltinType::Evaluable
                    // Only a list of one character has a value, and that is written out.
                    && frame.kinds(part).within(Kinds::LIST)
                    && frame.elements(part).is_none_or(|elements| elements.len() > 1)
                {
                    let (expected, given) = (types.success, frame.type_of(part));
                    self.witness(Evidence::WrongType(WrongType {
                        argument,
                        expected,
                        given,
                    }));
                }
            }
        }
    }

    /// What the source calls an unbound variable, and where it comes from.
    fn unbound(&self, frame: &Frame<'r, D>, term: CellId) -> Unbound {
        let id = frame.resolve(term).0;
        let goal = self.code.source.tree.term(self.node);
        let named = || variables_of(goal).filter_map(|var| Some((var, frame.met_variable(var)?)));
        let same = named().find(|&(_, cell)| frame.resolve(cell).0 == id);
        let holder = || named().find(|&(_, cell)| frame.variables(&[cell]).contains(&id));
        let pattern_var =
            (frame.formals().iter()).position(|&formal| frame.resolve(formal).0 == id);
        Unbound {
            variable: same.or_else(holder).map(|(var, _)| var),
            is_within: same.is_none(),
            pattern_var: pattern_var.map(|pattern_var| pattern_var as u32),
            is_doubtful: !frame.is_free(term),
        }
    }
}

/// A variable that `is_unbound` and is needed, if every alternative of `needs` has one.
fn wanted<D: SharingDomain>(
    frame: &Frame<D>,
    needs: &Needs,
    args: &[CellId],
    is_unbound: impl Fn(CellId) -> bool,
) -> Option<CellId> {
    let unbound_in = |(need, &arg): (&Need, &CellId)| match need {
        Need::Nonvar => Some(arg).filter(|&arg| is_unbound(arg)),
        Need::Ground => (frame.variables(&[arg]).into_iter()).find(|&part| is_unbound(part)),
        Need::List => Some(frame.list_end(arg)).filter(|&end| is_unbound(end)),
        Need::ListWithHead => frame
            .pair(arg, NAMES.cons)
            .into_iter()
            .chain([frame.list_end(arg)])
            .find(|&part| is_unbound(part)),
        Need::Nothing => None,
    };
    let mut first = None;
    for alternative in needs {
        let unbound = alternative.iter().zip(args).find_map(unbound_in)?;
        first = first.or(Some(unbound));
    }
    first
}
