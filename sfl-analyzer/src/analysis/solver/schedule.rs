//! Running the units of one round on all threads.

use std::sync::{Mutex, OnceLock};

use super::pass::Pass;
use super::summaries::{Published, Summaries};
use super::unit::Unit;
use crate::locks::locked;

/// Gives the results in the order of `units`, in which each comes after those whose summaries it applies.
pub(super) fn solve_all<T: Send + Sync>(
    units: &[Unit],
    Pass {
        plan,
        summaries,
        facts,
        ..
    }: Pass,
    solve: impl Fn(&Unit) -> T + Sync,
) -> Vec<T> {
    if units.len() < 2 {
        return units.iter().map(solve).collect();
    }
    // They are found on the pool, where a thread that waits for them would take up another unit.
    facts.islands();
    facts.graph();
    let results: Vec<OnceLock<T>> = units.iter().map(|_| OnceLock::new()).collect();
    let mut queue: Vec<usize> = (0..units.len()).collect();
    queue.sort_by_key(|&at| plan.urgency(units[at].module));
    let queue = Mutex::new(queue);
    let next = || {
        let mut queue = locked(&queue);
        let is_ready = |unit: &Unit| {
            plan.sources(unit.module)
                .iter()
                .all(|&it| summaries.has(it))
        };
        let ready = queue.iter().rposition(|&at| is_ready(&units[at]));
        // All that the earliest unit waits for has been begun, so it cannot wait for ever.
        let earliest = || (0..queue.len()).min_by_key(|&place| queue[place]);
        ready.or_else(earliest).map(|place| queue.remove(place))
    };
    let work = || {
        while let Some(at) = next() {
            let _release = Release(summaries, &units[at]);
            results[at].get_or_init(|| solve(&units[at]));
        }
    };
    rayon::scope(|scope| {
        for _ in 1..rayon::current_num_threads().min(units.len()) {
            scope.spawn(|_| work());
        }
        work();
    });
    results
        .into_iter()
        .filter_map(OnceLock::into_inner)
        .collect()
}

/// Lets those that wait for a unit go on, however it has ended.
struct Release<'a>(&'a Summaries, &'a Unit);

impl Drop for Release<'_> {
    fn drop(&mut self) {
        self.0.publish(self.1.module, Published::default());
    }
}
