//! The tally of one context, from those of its callees.

use super::body::BodyWalk;
use super::control::answers_of;
use super::cover::is_covered;
use super::goals::Knowledge;
use super::indexing;
use super::input::ValueType;
use super::meanings::Meanings;
use super::run::Run;
use super::tally::{Tally, worse};
use super::trace::ClauseTrace;
use super::values::{Value, Values};
use crate::analysis::results::{ChoiceCause, Context, GoalStep, Surplus};
use crate::program::{Clause, Neck, Origin, Procedure};

pub(super) fn evaluate<'a>(knowledge: &Knowledge<'a>, context: &'a Context) -> Tally {
    let predicate = knowledge.program.predicate(context.predicate);
    if predicate.origin == Origin::Model {
        return knowledge.given_goals(context);
    }
    if predicate.dynamic || predicate.open {
        return Tally::UNKNOWN;
    }
    let inputs = (0..predicate.arity).map(|at| ValueType::of_argument(context, at));
    let mut values = Values::new(inputs.collect());
    let mut runs = runs(knowledge, context, &mut values);
    if context.success.is_some() && !runs.iter().any(|run| run.is_live) {
        // The solver gave up, and kept no events.
        return Tally::UNKNOWN;
    }
    let clauses = &predicate.clauses[..];
    let is_ordered = !clauses.iter().any(|clause| clause.optional);
    if !is_ordered {
        forget_order(clauses, &mut runs);
    }
    let cause = |first: usize, second: usize| match is_ordered {
        true => knowledge.surplus(ChoiceCause::Clauses {
            first: first as u32,
            second: second as u32,
        }),
        false => Surplus::Unknown,
    };
    let mut tally = answers_of(&runs, knowledge.explains, cause);
    if !is_ordered && runs.iter().any(|run| run.is_live && !run.commits) {
        tally.choice_point = worse(tally.choice_point, Surplus::Unknown);
    }
    for first in indexing::open_clauses(context, clauses, &runs) {
        let second = (knowledge.explains && !runs[first].may_commit)
            .then(|| indexing::inseparable(context, clauses, first));
        let surplus = second
            .flatten()
            .map_or(Surplus::Unknown, |second| cause(first, second));
        tally.choice_point = worse(tally.choice_point, surplus);
    }
    tally.may_fail = if clauses
        .iter()
        .all(|clause| matches!(clause.neck, Neck::Subsume { .. }))
    {
        // It is an error if no rule matches.
        clauses.is_empty() || runs.iter().any(|run| run.fails_after_commit)
    } else {
        !is_covered(&runs, &values)
    };
    if predicate.tabled {
        tally = tabled(tally, predicate, context);
    }
    tally
}

/// One for each clause.
fn runs<'a>(knowledge: &Knowledge<'a>, context: &'a Context, values: &mut Values) -> Vec<Run> {
    let predicate = knowledge.program.predicate(context.predicate);
    let outputs: Vec<bool> = (0..predicate.arity)
        .map(|at| context.call.is_output(at))
        .collect();
    let mut skipped = Run::new();
    skipped.may_fail();
    skipped.is_live = false;
    let mut runs = vec![skipped; predicate.clauses.len()];
    let mut trace = ClauseTrace::default();
    for events in context
        .events
        .chunk_by(|one, next| one.clause == next.clause)
    {
        let at = events[0].clause;
        let Some(head) = trace.load(events).filter(|head| head.may_succeed) else {
            continue;
        };
        let clause = &predicate.clauses[at as usize];
        let mut walk = BodyWalk {
            knowledge,
            context,
            values,
            trace: &trace,
            clause: at,
            is_resumed: false,
        };
        runs[at as usize] = run_clause(&mut walk, clause, head, &outputs);
    }
    runs
}

fn run_clause(walk: &mut BodyWalk, clause: &Clause, head: GoalStep, outputs: &[bool]) -> Run {
    let mut meanings = Meanings::new(clause.tree.var_names().len(), walk.context.mutable);
    let mut run = Run::new();
    let args = clause.tree.term(clause.head).args().zip(outputs).zip(0..);
    let mut may_bind = false;
    for ((arg, _), at) in args.clone().filter(|((_, is_output), _)| !**is_output) {
        may_bind |= meanings.unify(Value::Argument(at), arg, &mut run, walk.values);
    }
    for ((arg, _), _) in args.filter(|((_, is_output), _)| **is_output) {
        meanings.bind_output(arg);
    }
    if head.is_sure {
        run.forget_failure();
    } else if clause.neck != Neck::Unify {
        run.may_fail();
    }
    if may_bind {
        run.call(walk.knowledge.wake(head.args));
    }
    let (guard, body) = clause.lowered().split_at_neck();
    if let Neck::Subsume { .. } = clause.neck {
        if !guard.is_empty() {
            let mut guarded = Run::new();
            guard.for_each(|goal| walk.walk(goal, &mut meanings, &mut guarded));
            run.follow(&guarded);
            // An equation in it binds nothing, so it may fail where unification would not.
            run.may_fail();
        }
        if run.is_live {
            walk.cut(&mut run);
        }
    }
    body.for_each(|goal| walk.walk(goal, &mut meanings, &mut run));
    run
}

/// A run may lack some of the clauses, or have them in another order.
fn forget_order(clauses: &[Clause], runs: &mut [Run]) {
    let all_commit = runs.iter().all(|run| !run.is_live || run.commits);
    let one_blocks = runs.iter().any(|run| run.fails_after_commit);
    for (run, clause) in runs.iter_mut().zip(clauses) {
        run.commits &= all_commit;
        run.fails_otherwise |= clause.optional || one_blocks;
    }
}

/// A table drops repeated answers, and fails where the clauses would loop.
fn tabled(of_clauses: Tally, predicate: &Procedure, context: &Context) -> Tally {
    let is_plain = !predicate.clauses.iter().any(|clause| clause.synthetic);
    let is_ground = context.call.ground.len() == predicate.arity;
    let mut tally = Tally::UNKNOWN;
    if of_clauses.second_answer == Surplus::Never || is_plain && is_ground {
        tally.second_answer = Surplus::Never;
    }
    tally
}
