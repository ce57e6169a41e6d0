//! Takes spooled messages through triage and on to their replies.
//!
//! Mail is parsed only in worker processes. So a message that panics, aborts, exhausts memory or
//! never finishes costs one worker, and is charged only when the daemon sees that happen: killing
//! the daemon charges nobody. Each lane has its own processes, hence its own thread pools, and
//! analyses run at a lower priority.

mod child;
mod process;
mod protocol;

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use seqmail_table::TableError;

pub(super) use self::child::is_too_old;
pub use self::child::{read_briefing, work};
pub(super) use self::process::{Failure, Worker};
pub(super) use self::protocol::Order;
#[cfg(feature = "web")]
pub(super) use self::protocol::PageOutcome;
use self::protocol::{Outcome, Stage, Task};
use super::context::Context;
use super::status::Event;
use super::time::{self, Backoff};
use crate::request::Mode;
use crate::store::{Admission, Message, MessageId, State, StoreError, Wanted};

/// For a lane that cannot work at all.
const LANE_RETRY: Backoff = Backoff::seconds(1, 15);

/// For a message whose worker died. Others go ahead of it meanwhile.
const CRASH_RETRY: Backoff = Backoff::seconds(1, 60);

/// For a submission that could not be stored.
const STORE_RETRY: Duration = Duration::from_secs(30);

/// A signal to the whole service may reach a worker a moment before it reaches the daemon.
const BLAME_DELAY: Duration = Duration::from_millis(500);

/// Enough for the headers of any honest message.
pub(super) const HEADER_BYTES: usize = 64 * 1024;

/// Trouble that is not the message's fault.
#[derive(Debug, thiserror::Error)]
pub(super) enum WorkError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Table(#[from] TableError),
    #[error("cannot start a worker process: {0}")]
    CannotStart(std::io::Error),
    #[error("{0}")]
    Unavailable(String),
}

/// How a mailbox's service is stored.
pub(super) fn service_name(service: Mode) -> &'static str {
    match service {
        Mode::Lookup => "lookup",
        Mode::Analyse => "analyse",
    }
}

/// The start of a message, for a reply that is made from its headers alone.
pub(super) fn head(raw: &[u8]) -> &[u8] {
    &raw[..raw.len().min(HEADER_BYTES)]
}

/// The messages in one state, and the workers that share them.
pub(super) struct Lane {
    context: Arc<Context>,
    state: State,
    in_hand: Mutex<Vec<MessageId>>,
}

impl Lane {
    pub fn new(context: Arc<Context>, state: State) -> Arc<Self> {
        Arc::new(Self { context, state, in_hand: Mutex::default() })
    }

    /// Keeps one worker busy until the daemon stops. A message in hand then stays as it was.
    pub async fn serve(self: Arc<Self>) {
        let context = &*self.context;
        let part = format!(
            "{} workers",
            if self.state == State::Received { "triage" } else { self.state.as_str() }
        );
        let mut worker = Worker::new(&context.setup.worker_briefing, self.state == State::Analysis);
        let mut failures = 0;
        while let Some(outcome) =
            context.stop.run_until_cancelled(self.serve_next(&mut worker)).await
        {
            context.status.report(&part, &outcome);
            failures = if outcome.is_ok() { 0 } else { failures + 1 };
            if outcome.is_err() {
                context.sleep(LANE_RETRY.wait(failures)).await;
            }
        }
    }

    async fn serve_next(&self, worker: &mut Worker) -> Result<(), WorkError> {
        if self.state != State::Received {
            self.context.check_table()?;
        }
        let in_hand = || self.in_hand.lock().unwrap_or_else(PoisonError::into_inner);
        let next = self.context.store(|store| {
            let mut in_hand = in_hand();
            let next = store.next_in_lane(self.state, &in_hand, time::now())?;
            in_hand.extend(next.as_ref().map(|message| message.id));
            Ok::<_, StoreError>(next)
        })?;
        let Some(message) = next else {
            worker.retire_if_idle();
            self.context.await_message(self.state).await;
            return Ok(());
        };
        let outcome = advance(&self.context, worker, &message).await;
        in_hand().retain(|&id| id != message.id);
        outcome.map(drop)
    }
}

/// Has `worker` take a message one step on. Gives the apology's number if it was set aside.
pub(super) async fn advance(
    context: &Context,
    worker: &mut Worker,
    message: &Message,
) -> Result<Option<MessageId>, WorkError> {
    let id = message.id;
    let workers = &context.setup.settings.workers;
    let patience = if message.state == State::Analysis {
        workers.analysis_timeout_seconds
    } else {
        workers.lookup_timeout_seconds
    };
    let raw = context.store(|store| store.request(id))?.unwrap_or_default();
    let (task, started) = (task_for(context, message), Instant::now());
    let reply_id = task.reply_id.clone();
    let (outcome, reply) =
        match worker.run(&Order::Mail { id, task }, &raw, patience.seconds()).await {
            Ok(answer) => answer,
            Err(Failure::CannotStart(error)) => return Err(WorkError::CannotStart(error)),
            Err(Failure::Died(how)) => {
                tokio::time::sleep(BLAME_DELAY).await;
                return Ok(blame(context, message, &raw, &how)?);
            }
        };
    match outcome {
        Outcome::Ignored { reason } => {
            context.store(|store| {
                store.advance(message, State::Ignored, Some(&reason), time::now())
            })?;
            tracing::info!(id, reason, "ignored");
            context.status.note(Event::Ignored);
        }
        Outcome::Wanted { wanted, message_id } => {
            admit(context, message, &wanted, message_id.as_deref())?
        }
        Outcome::Answered { action } => {
            context.store(|store| store.store_reply(message, &reply_id, &reply, time::now()))?;
            let (notice, ms) =
                (message.notice.map(|kind| kind.as_str()), started.elapsed().as_millis() as u64);
            tracing::info!(id, action, notice, bytes = reply.len(), ms, "answered");
            context.ring(State::Ready);
        }
        Outcome::Postponed { reason } => {
            context.store(|store| {
                store.postpone(message, message.attempts, time::after(STORE_RETRY), &reason)
            })?;
            return Err(WorkError::Unavailable(reason));
        }
        Outcome::Unavailable { reason } => return Err(WorkError::Unavailable(reason)),
    }
    Ok(None)
}

fn task_for(context: &Context, message: &Message) -> Task {
    let setup = &context.setup;
    // The mail server that pipes a message has just received it.
    let cutoff = (!message.piped).then(|| setup.settings.spool.cutoff(message.arrived));
    let domain = setup.responder.mail.addresses.sequences.rsplit('@').next().unwrap_or_default();
    Task {
        stage: match message.state {
            State::Received => Stage::Triage { cutoff },
            _ => Stage::Answer { verify_table: message.attempts > 0 },
        },
        service: [Mode::Lookup, Mode::Analyse]
            .into_iter()
            .find(|&mode| message.service.as_deref() == Some(service_name(mode))),
        notice: message.notice,
        now: time::now(),
        key: message.key.clone(),
        reply_id: format!("{}@{domain}", message.key),
    }
}

fn admit(
    context: &Context,
    message: &Message,
    wanted: &Wanted,
    message_id: Option<&str>,
) -> Result<(), StoreError> {
    let (id, sender) = (message.id, &wanted.recipient);
    match context
        .store(|store| store.admit(message, wanted, &context.setup.settings.rates, time::now()))?
    {
        Some(Admission::Granted) => {
            tracing::info!(id, sender, message_id, lane = wanted.lane.as_str(), "queued");
            context.ring(wanted.lane);
        }
        Some(Admission::Notice) => {
            tracing::warn!(
                id,
                sender,
                message_id,
                "queued a notice: the sender is past the hourly limit"
            );
            context.status.note(Event::RateLimited);
            context.ring(State::Lookup);
        }
        Some(Admission::Silence(reason)) => {
            tracing::info!(id, sender, message_id, reason, "ignored");
            context.status.note(Event::RateLimited);
        }
        None => {}
    }
    Ok(())
}

/// Charges a message with its worker's death.
fn blame(
    context: &Context,
    message: &Message,
    raw: &[u8],
    how: &str,
) -> Result<Option<MessageId>, StoreError> {
    let (id, attempts) = (message.id, message.attempts + 1);
    context.status.note(Event::WorkerFailure);
    if attempts < context.setup.settings.workers.tries.0 {
        tracing::warn!(id, attempts, reason = how, "will be tried again");
        context.store(|store| {
            store.postpone(message, attempts, time::after(CRASH_RETRY.wait(attempts)), how)
        })?;
        return Ok(None);
    }
    let apology = context.store(|store| store.set_aside(message, head(raw), how, time::now()))?;
    tracing::error!(id, attempts, reason = how, apology, "set aside");
    context.status.note(Event::SetAside);
    context.ring(State::Received);
    Ok(apology)
}
