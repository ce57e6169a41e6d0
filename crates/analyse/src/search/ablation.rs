//! Leaves out one kind of formula and times the others, for the benchmark.

use std::collections::BTreeMap;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// By default nothing is left out.
#[derive(Default)]
pub struct Ablation {
    left_out: Option<&'static str>,
    times: Mutex<BTreeMap<&'static str, Duration>>,
}

impl Ablation {
    /// `kind` is a phrase of [`crate::Analysis::tried`].
    pub fn without(kind: &'static str) -> Ablation {
        Ablation { left_out: Some(kind), ..Ablation::default() }
    }

    /// The time so far spent on guessing each kind, over all threads.
    pub fn times(&self) -> MutexGuard<'_, BTreeMap<&'static str, Duration>> {
        self.times.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn run(&self, kind: &'static str, method: impl FnOnce()) {
        if self.left_out != Some(kind) {
            let started = Instant::now();
            method();
            let taken = started.elapsed();
            *self.times().entry(kind).or_default() += taken;
        }
    }
}
