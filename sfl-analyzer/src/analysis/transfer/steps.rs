//! The events that the determinism analysis reads.

use smallvec::SmallVec;

use super::Transfer;
use super::meta::Home;
use crate::analysis::domain::{Kinds, SharingDomain};
use crate::analysis::results::{ArgumentStates, Dispatch, EventKind, GoalStep};
use crate::analysis::state::{CellId, Cells, Frame, NonFailure};
use crate::program::terms::variables_of;
use crate::program::{ModuleId, Target};
use crate::syntax::{Kind, Term};

impl<'r, D: SharingDomain> Transfer<'_, 'r, D> {
    /// Before the head, whose arguments at the call are `args`.
    pub(super) fn note_head(&mut self, frame: &Frame<'r, D>, args: &[CellId]) {
        let mut step = GoalStep::default();
        step.args.in_store = frame.coarse || is_in_store(frame, args);
        self.note(EventKind::Step(step));
    }

    /// Before a goal of the source.
    pub(super) fn note_goal(&mut self, frame: &Frame<'r, D>, goal: Term) {
        if self.nesting == 0 {
            self.note(EventKind::Step(GoalStep {
                args: states_of_terms(frame, goal),
                ..GoalStep::default()
            }));
        }
    }

    /// After the head or the goal that was noted last.
    pub(super) fn note_exit(&mut self, frame: &Frame<'r, D>) {
        let mut kinds = self.events.iter_mut().rev().map(|event| &mut event.kind);
        if self.nesting == 0
            && let Some(EventKind::Step(step)) =
                kinds.find(|kind| matches!(kind, EventKind::Step(_)))
        {
            step.may_succeed = true;
            step.is_sure = frame.guard.non_failure == NonFailure::Always;
        }
    }

    /// Before a goal that is a term.
    pub(super) fn note_dispatch(
        &mut self,
        frame: &Frame<'r, D>,
        closure: CellId,
        extra: &[CellId],
        module: ModuleId,
    ) {
        let (home, goal) = self.unqualified(frame, closure, module);
        let (Home::Module(module), Some((mut name, own))) = (home, frame.functor(goal)) else {
            return self.note(EventKind::Dispatch(Dispatch::Unknown));
        };
        let args: Cells = own.chain(extra.iter().copied()).collect();
        let program = self.env.to_look_up(name);
        let dispatch = match Target::resolve(program, module, name, args.len()) {
            (_, Some(_)) => Dispatch::Unknown,
            (Target::Predicate(predicate), _) => {
                Dispatch::Predicate(predicate, states_of_cells(frame, &args))
            }
            (target, _) => {
                if let [left, _] = args[..]
                    && name == ";"
                    && let Some((arrow, sides)) = frame.functor(left)
                    && (arrow == "->" && sides.len() == 2)
                {
                    name = arrow;
                }
                let record = target.record(program, (name, args.len()));
                Dispatch::Builtin(record, states_of_cells(frame, &args))
            }
        };
        self.note(EventKind::Dispatch(dispatch));
    }
}

fn is_in_store<D: SharingDomain>(frame: &Frame<D>, cells: &[CellId]) -> bool {
    frame.is_in_store(cells).unwrap_or(true)
}

fn may_share<D: SharingDomain>(frame: &Frame<D>, cell: CellId, others: &[CellId]) -> bool {
    frame.may_share(&[cell], others).unwrap_or(true)
}

fn add_cell<D: SharingDomain>(
    states: &mut ArgumentStates,
    frame: &Frame<D>,
    at: usize,
    cell: CellId,
) {
    let kinds = frame.kinds(cell);
    states.ground.insert_if(at, frame.is_ground(cell));
    states.bound.insert_if(at, !kinds.meets(Kinds::VAR));
    states.list.insert_if(at, kinds.within(Kinds::LIST));
    states.integer.insert_if(at, kinds.within(Kinds::INTEGER));
}

fn states_of_cells<D: SharingDomain>(frame: &Frame<D>, args: &[CellId]) -> ArgumentStates {
    let mut states = ArgumentStates {
        in_store: frame.coarse || is_in_store(frame, args),
        ..ArgumentStates::default()
    };
    for (at, &cell) in args.iter().enumerate() {
        add_cell(&mut states, frame, at, cell);
        let is_alone =
            || !may_share(frame, cell, &args[..at]) && !may_share(frame, cell, &args[at + 1..]);
        states.free.insert_if(at, frame.is_free(cell) && is_alone());
    }
    states
}

/// The same without building the terms, which would change how they are unified.
fn states_of_terms<D: SharingDomain>(frame: &Frame<D>, goal: Term) -> ArgumentStates {
    let mut states = ArgumentStates::default();
    if frame.coarse {
        states.in_store = true;
        return states;
    }
    // Each occurrence of a variable that may not be ground, with its argument.
    let mut open = SmallVec::<[(usize, u32, Option<CellId>); 8]>::new();
    let whole = goal.is_var().then_some(goal);
    for (at, arg) in goal.args().chain(whole).enumerate() {
        let known = open.len();
        let mut add = |var: u32| {
            let cell = frame.met_variable(var);
            if !cell.is_some_and(|cell| frame.is_ground(cell)) {
                open.push((at, var, cell));
            }
        };
        match arg.kind() {
            Kind::Var(var) => add(var),
            _ if arg.is_ground() => {}
            _ => variables_of(arg).for_each(add),
        }
        let cell_of = |term: Term| match term.kind() {
            Kind::Var(var) => frame.met_variable(var),
            _ => None,
        };
        if let Some(cell) = cell_of(arg) {
            add_cell(&mut states, frame, at, cell);
        } else if !arg.is_var() {
            let mut end = arg;
            while end.is("[|]", 2) {
                end = end.arg(1);
            }
            let is_list = |cell| frame.kinds(cell).within(Kinds::LIST);
            states.ground.insert_if(at, open.len() == known);
            states.bound.insert_if(at, true);
            (states.list).insert_if(at, end.is("[]", 0) || cell_of(end).is_some_and(is_list));
            states.integer.insert_if(at, is_integer(frame, arg));
        }
    }
    let cells = |skipped: Option<usize>| -> Cells {
        let others = open.iter().filter(|&&(at, ..)| Some(at) != skipped);
        others.filter_map(|&(.., cell)| cell).collect()
    };
    for &(at, var, cell) in open.iter().take(MAX_OCCURRENCES) {
        let is_repeated = || open.iter().any(|other| other.0 != at && other.1 == var);
        let is_free = |cell| frame.is_free(cell) && !may_share(frame, cell, &cells(Some(at)));
        let holds = !states.bound.contains(at) && !is_repeated() && cell.is_none_or(is_free);
        states.free.insert_if(at, holds);
    }
    states.in_store = !open.is_empty() && is_in_store(frame, &cells(None));
    states
}

/// Whether the term is an expression whose value is an integer under any flags.
fn is_integer<D: SharingDomain>(frame: &Frame<D>, expression: Term) -> bool {
    expression.subterms().all(|part| match part.kind() {
        Kind::Var(var) => {
            (frame.met_variable(var)).is_some_and(|cell| frame.kinds(cell).within(Kinds::INTEGER))
        }
        Kind::Number(text) => Kinds::of_number(&text) == Kinds::INTEGER,
        Kind::Compound(name) => matches!(
            (name.as_str(), part.arity()),
            ("-" | "abs", 1) | ("+" | "-" | "*" | "//" | "mod" | "rem" | "min" | "max", 2)
        ),
        Kind::Atom(_) | Kind::Text(_) => false,
    })
}

/// Telling that a variable is alone takes a pass over the others.
const MAX_OCCURRENCES: usize = 32;
