//! Ends a request at its deadline, whatever the code inside it does.
//!
//! The engine looks at the clock between steps, but one step may take hours. So each request runs
//! in a thread pool that no other is using, and its caller stops waiting when the time is up. A
//! thread cannot be killed: the pool is left to run at the lowest priority, and the process should
//! end once it has given its answers. See [`has_abandoned_work`].

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, mpsc};
use std::time::{Duration, Instant};

use rayon::{ThreadPool, ThreadPoolBuilder};
use rustix::process::{Pid, setpriority_process};

use super::Engine;
use crate::report::Answer;
use crate::request::{Request, Topic, excerpt};

/// The time after its deadline in which a request may finish its step and give what it has found.
const GRACE: Duration = Duration::from_secs(3);
/// The same for all the requests of a message. In it, those that begin late are still looked up.
const MESSAGE_GRACE: Duration = Duration::from_secs(15);
const LOWEST_PRIORITY: i32 = 19;

static IDLE_CREWS: Mutex<Vec<Crew>> = Mutex::new(Vec::new());
static HAS_ABANDONED_WORK: AtomicBool = AtomicBool::new(false);

/// Whether a request that was given up on may still be using this process's cores and memory.
pub fn has_abandoned_work() -> bool {
    HAS_ABANDONED_WORK.load(Ordering::Relaxed)
}

/// Why a request has no answer, for its sender to read.
#[derive(Debug, thiserror::Error)]
pub enum Overdue {
    #[error("the work was stopped at the time limit of {} s; a smaller case may finish", .0.as_secs())]
    Request(Duration),
    #[error("the requests before it used up the time limit of {} s; please send it alone", .0.as_secs())]
    Message(Duration),
}

/// The time that some requests share.
pub struct Allowance {
    started: Instant,
    total: Duration,
    unanswered: AtomicU32,
}

impl Allowance {
    pub fn new(total: Duration, requests: usize) -> Self {
        Self { started: Instant::now(), total, unanswered: AtomicU32::new(requests as u32) }
    }

    /// What `engine` answers within its deadline, or else a statement that time ran out.
    pub fn answer(&self, engine: &Engine<'_>, request: Request) -> Answer {
        let asked = request.clone();
        self.run(engine, |engine| engine.answer(asked))
            .unwrap_or_else(|overdue| unanswered(&request, engine, &overdue))
    }

    /// Gives `work` the engine, with its deadlines cut to the time that is left.
    pub fn run<T: Send + 'static>(
        &self,
        engine: &Engine<'_>,
        work: impl FnOnce(&Engine<'_>) -> T + Send + 'static,
    ) -> Result<T, Overdue> {
        let Engine { table, service, effort, deadline: own, miss_deadline } = *engine;
        let spent = self.started.elapsed();
        let deadline = own.min(self.total.saturating_sub(spent));
        let miss_deadline = miss_deadline.map(|time| time.min(deadline));
        let miss_deadline = miss_deadline.filter(|time| !time.is_zero());
        // Each request has an equal share of the grace, so that slow ones cannot take it all.
        let spare = (self.total + MESSAGE_GRACE).saturating_sub(spent + deadline);
        let grace = GRACE.min(spare / self.unanswered.load(Ordering::Relaxed).max(1));
        let table = table.clone();
        let outcome = within(deadline + grace, move || {
            work(&Engine { table: &table, service, effort, deadline, miss_deadline })
        });
        self.unanswered.fetch_sub(1, Ordering::Relaxed);
        let had_most_of_its_time = deadline * 2 >= own.min(self.total);
        outcome.ok_or(match had_most_of_its_time {
            true => Overdue::Request(own.min(self.total)),
            false => Overdue::Message(self.total),
        })
    }
}

/// The answer to a request that ran out of time.
pub fn unanswered(request: &Request, engine: &Engine<'_>, overdue: &Overdue) -> Answer {
    let (mode, text) = match request {
        Request::Formula { mode, text, .. } => (*mode, text.clone()),
        Request::Sequence { mode, terms, .. } => {
            (*mode, terms.iter().map(|term| format!("{term} ")).collect())
        }
        Request::Claim(text) | Request::Constant(text) => (None, text.clone()),
        Request::Conjectures(id) => (None, id.to_string()),
        Request::Submit(draft) => (None, draft.name.clone()),
        _ => (None, String::new()),
    };
    Answer::Invalid {
        mode: mode.unwrap_or(engine.service),
        excerpt: excerpt(text.trim()),
        error: overdue.to_string(),
        topic: Topic::Time,
    }
}

/// The result of `work`, unless it takes longer than `limit`. Its panic is the caller's.
fn within<T: Send + 'static>(
    limit: Duration,
    work: impl FnOnce() -> T + Send + 'static,
) -> Option<T> {
    let idle = lock(&IDLE_CREWS).pop();
    let crew = idle.unwrap_or_else(Crew::new);
    let (report, outcome) = mpsc::channel();
    crew.pool.spawn(move || drop(report.send(catch_unwind(AssertUnwindSafe(work)))));
    let Ok(outcome) = outcome.recv_timeout(limit) else {
        crew.abandon();
        return None;
    };
    lock(&IDLE_CREWS).push(crew);
    Some(outcome.unwrap_or_else(|panic| resume_unwind(panic)))
}

/// The threads on which one request at a time runs, with all its parallel searches.
struct Crew {
    pool: ThreadPool,
    threads: Arc<Mutex<Vec<Pid>>>,
}

impl Crew {
    fn new() -> Self {
        let threads = Arc::<Mutex<Vec<Pid>>>::default();
        let roll = threads.clone();
        let pool = ThreadPoolBuilder::new().start_handler(move |_| lock(&roll).extend(thread_id()));
        Self { pool: pool.build().expect("threads can be started"), threads }
    }

    fn abandon(self) {
        HAS_ABANDONED_WORK.store(true, Ordering::Relaxed);
        for &thread in lock(&self.threads).iter() {
            // A sandbox may forbid it, and then the other requests are only slower.
            let _ = setpriority_process(Some(thread), LOWEST_PRIORITY);
        }
    }
}

/// Only on Linux has a thread a number and a priority of its own.
fn thread_id() -> Option<Pid> {
    let path = std::fs::read_link("/proc/thread-self").ok()?;
    Pid::from_raw(path.file_name()?.to_str()?.parse().ok()?)
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use rayon::prelude::*;

    use super::*;

    #[test]
    fn work_that_holds_every_thread_is_left_behind_and_the_next_is_done() {
        let (release, released) = mpsc::channel::<()>();
        let released = Mutex::new(released);
        let stuck = move || drop(rayon::broadcast(|_| lock(&released).recv()));
        assert_eq!(within(Duration::from_millis(50), stuck), None);
        assert!(has_abandoned_work());
        let sum = within(Duration::from_secs(600), || (1..=100).into_par_iter().sum::<u32>());
        assert_eq!(sum, Some(5050));
        drop(release);
    }

    #[test]
    fn a_panic_reaches_the_caller() {
        assert!(catch_unwind(|| within(Duration::from_secs(600), || panic!("planted"))).is_err());
    }
}
