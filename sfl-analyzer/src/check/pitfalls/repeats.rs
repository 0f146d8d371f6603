//! A loop of `repeat/0` and `fail/0` that reads, and has no way out at the end of its input.

use super::ClauseView;
use super::exits::Exits;
use crate::builtins::{self, Traits};
use crate::check::clauses::may_commit;
use crate::diagnostic::Finding;
use crate::program::form::Goal;

pub(super) fn check<'a>(view: ClauseView<'a>, goal: Goal<'a>) -> Option<Finding> {
    if view.library_call(goal)? != ("repeat", 0) || may_commit(view.clause) {
        return None;
    }
    let mut rest = view
        .clause
        .lowered()
        .conjuncts()
        .skip_while(|&it| it != goal);
    let last = rest.find(|&it| matches!(view.library_call(it), Some(("fail" | "false", 0))))?;
    // A prompt on the terminal is left by hand, so it takes a stream that is given.
    let reads = |site: Goal| {
        view.library_call(site).is_some_and(|(name, arity)| {
            arity > 1 && name.starts_with("read") && builtins::has(name, arity, Traits::READS)
        }) && site.term().arg(0).is_var()
    };
    let reader = view.following(goal).find(|&site| reads(site))?;
    let mut calls = Vec::new();
    view.visit_calls(|call, _| calls.push(call));
    let exits = Exits::of(view.program, calls);
    (exits.balls.is_empty() && !exits.may_halt && !exits.calls_unknown && !exits.calls_library)
        .then(|| {
            Finding::warning(view.place(goal.term()), "loop", "this loop never ends")
                .label("nothing cuts it, or leaves it")
                .related([
                    (
                        view.place(reader.term()),
                        "at the end, this gives `end_of_file` again and again".into(),
                    ),
                    (view.place(last.term()), "every round fails here".into()),
                ])
                .help("test for the end, and cut: `( Term == end_of_file -> ! ; ..., fail )`")
        })
}
