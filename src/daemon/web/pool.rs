//! The worker processes of one of the page's lanes, which questions take in the order they came.
//!
//! Only a few of one client's questions stand in that line at a time, so that no other waits behind all.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::refusal::Refusal;
use crate::daemon::client::Client;
use crate::daemon::settings::Positive;
use crate::daemon::worker::{Failure, Order, PageOutcome, Worker};
use crate::responder::Lane;
use crate::web::{Page, Question};

pub struct Pool {
    briefing: Vec<u8>,
    lane: Lane,
    patience: Duration,
    turns: Arc<Semaphore>,
    /// The places in the line that each client has.
    shares: Mutex<HashMap<Client, Arc<Semaphore>>>,
    share: usize,
    idle: Mutex<Vec<Worker>>,
}

/// The right to a worker.
pub struct Turn {
    _permits: [Option<OwnedSemaphorePermit>; 2],
}

impl Pool {
    pub fn new(briefing: &[u8], lane: Lane, workers: Positive, patience: Duration) -> Self {
        let turns = Arc::new(Semaphore::new(workers.0 as usize));
        // One more than there are workers, so that a lone client keeps them all busy.
        let share = workers.0 as usize + 1;
        Self {
            briefing: briefing.into(),
            lane,
            patience,
            turns,
            shares: Mutex::default(),
            share,
            idle: Mutex::default(),
        }
    }

    pub async fn turn(&self, client: Client) -> Turn {
        let share = self
            .shares()
            .entry(client)
            .or_insert_with(|| Semaphore::new(self.share).into())
            .clone();
        let place = share.acquire_owned().await.ok();
        Turn { _permits: [place, self.turns.clone().acquire_owned().await.ok()] }
    }

    /// Dropping this in mid-task kills the worker, and so ends the work.
    pub async fn answer(
        &self,
        _turn: Turn,
        question: &Question,
        file: &[u8],
    ) -> Result<Page, Refusal> {
        let idle = self.idle().pop();
        let mut worker =
            idle.unwrap_or_else(|| Worker::new(&self.briefing, self.lane == Lane::Analysis));
        let order = Order::Page { question: question.clone(), lane: self.lane };
        let outcome = worker.run(&order, file, self.patience).await;
        self.idle().push(worker);
        let (reason, refusal) = match outcome {
            Ok((PageOutcome::Made { status, heading }, body)) => {
                let body = String::from_utf8(body).map_err(|_| Refusal::Failed)?;
                return Ok(Page { status, heading, body });
            }
            Ok((PageOutcome::Unavailable { reason }, _)) => (reason, Refusal::Unavailable),
            Err(Failure::CannotStart(error)) => (error.to_string(), Refusal::Unavailable),
            Err(Failure::Died(how)) => (how, Refusal::Failed),
        };
        tracing::warn!(reason, "a page could not be made");
        Err(refusal)
    }

    pub fn forget_absent_clients(&self) {
        self.shares().retain(|_, share| Arc::strong_count(share) > 1);
    }

    fn shares(&self) -> MutexGuard<'_, HashMap<Client, Arc<Semaphore>>> {
        self.shares.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn retire_idle(&self) {
        self.idle().iter_mut().for_each(Worker::retire_if_idle);
    }

    fn idle(&self) -> MutexGuard<'_, Vec<Worker>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
