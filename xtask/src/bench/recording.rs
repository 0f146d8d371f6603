//! Real runs in SWI-Prolog, to score the reports against.

use std::thread;

use anyhow::{Result, ensure};

use crate::validate::claims::Watched;
use crate::validate::observer::{Observer, Outcome, Watch};
use crate::validate::questions::Questions;
use crate::validate::subject::Subject;

/// How the static predicates of one program were called and left.
pub struct Recording {
    pub predicates: Vec<Watched>,
    /// The run was stopped at its limit.
    pub is_cut_short: bool,
}

/// Runs each subject to its first answer. Nothing is timed here, so every core is used.
pub fn record(subjects: &[Subject]) -> Result<Vec<Recording>> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let next = std::sync::Mutex::new(subjects.iter().enumerate());
    let take = || next.lock().ok()?.next();
    let work = || -> Result<Vec<_>> {
        let mut observer = Observer::start()?;
        std::iter::from_fn(take)
            .map(|(index, subject)| Ok((index, record_one(&mut observer, subject)?)))
            .collect()
    };
    let mut all = thread::scope(|scope| {
        let workers = Vec::from_iter((0..cores).map(|_| scope.spawn(work)));
        let shares = workers
            .into_iter()
            .map(|worker| worker.join().expect("no worker panics"));
        shares.collect::<Result<Vec<_>>>()
    })?
    .into_iter()
    .flatten()
    .collect::<Vec<_>>();
    all.sort_by_key(|(index, _)| *index);
    Ok(all.into_iter().map(|(_, recording)| recording).collect())
}

fn record_one(observer: &mut Observer, subject: &Subject) -> Result<Recording> {
    let first_answer = Subject {
        goal: format!("once({})", subject.goal),
        ..subject.clone()
    };
    let run = observer.run(&first_answer, Watch::Patterns(&Questions::about([].iter())))?;
    let program = subject.program.display();
    ensure!(
        matches!(run.outcome, Outcome::Done | Outcome::Limit) && !run.predicates.is_empty(),
        "the run of {program} ended as {:?}, after calling {} predicates",
        run.outcome,
        run.predicates.len()
    );
    Ok(Recording {
        is_cut_short: run.outcome == Outcome::Limit,
        predicates: Vec::from_iter(run.predicates.into_iter().filter(|own| !own.dynamic)),
    })
}
