//! The threads that a project's work runs on.

use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};

use crate::error::{Error, ErrorKind};
use crate::locks::locked;

/// The solver recurses, to a bounded depth. Pages that it does not touch cost nothing.
const STACK_BYTES: usize = 256 << 20;

/// A pool that starts with one thread, because starting one for each core takes longer than
/// analysing a small program.
#[derive(Debug)]
pub(crate) struct Workers {
    pool: ThreadPool,
    waiting: Mutex<Vec<ThreadBuilder>>,
}

impl Workers {
    /// With `jobs`, all of them start at once. Without, there is room for one on each core.
    pub fn new(jobs: Option<NonZeroUsize>) -> Result<Self, Error> {
        let count = jobs.or_else(|| thread::available_parallelism().ok());
        let mut waiting = Vec::new();
        let pool = ThreadPoolBuilder::new()
            .num_threads(count.map_or(1, NonZeroUsize::get))
            .spawn_handler(|worker| {
                if worker.index() == 0 || jobs.is_some() {
                    return start(worker);
                }
                waiting.push(worker);
                Ok(())
            })
            .build()
            .map_err(|cause| {
                Error::new(
                    ErrorKind::Threads,
                    format!("cannot start a thread: {cause}"),
                )
            })?;
        Ok(Self {
            pool,
            waiting: Mutex::new(waiting),
        })
    }

    /// Starts the remaining threads, now that there is work for them.
    pub fn start_all(&self) {
        let mut waiting = locked(&self.waiting);
        // If the system refuses one, those that run take over its share.
        let _ = waiting.drain(..).try_for_each(start);
    }

    pub fn run<T: Send>(&self, work: impl FnOnce() -> T + Send) -> T {
        self.pool.install(work)
    }
}

fn start(worker: ThreadBuilder) -> io::Result<()> {
    let thread = thread::Builder::new().stack_size(STACK_BYTES);
    let work = || {
        stretch_heap();
        worker.run();
    };
    thread.spawn(work).map(drop)
}

/// glibc grows a thread's heap by a system call every few pages. Once a large block has been
/// freed, it serves the next from that heap and keeps the room. No page is touched.
fn stretch_heap() {
    for megabytes in [16, 8] {
        drop(std::hint::black_box(Vec::<u8>::with_capacity(
            megabytes << 20,
        )));
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use rayon::prelude::*;

    use super::*;

    #[test]
    fn parallel_work_finishes_on_the_first_thread_alone() {
        let workers = Workers::new(None).unwrap();
        let on_first = |_: &u32| rayon::current_thread_index() == Some(0);
        let count = workers.run(|| (0..1000_u32).into_par_iter().filter(on_first).count());
        assert_eq!(count, 1000);
    }

    #[test]
    fn every_thread_works_once_started() {
        let workers = Workers::new(None).unwrap();
        workers.start_all();
        let count = workers.pool.current_num_threads();
        let all = Barrier::new(count);
        assert_eq!(workers.pool.broadcast(|_| all.wait()).len(), count);
    }
}
