//! Sends stored replies, one at a time, and records what became of each.

mod login;
mod outcome;
mod relay;

use std::sync::Arc;
use std::time::Duration;

use self::outcome::Outcome;
pub(super) use self::relay::Relay;
use super::context::Context;
use super::settings::SmtpSettings;
use super::status::Event;
use super::time::{self, Backoff};
use crate::mail::Headers;
use crate::store::{
    Blame, Clearance, Lock, Message, MessageId, Pause, Refusals, Refused, State, StoreError,
};

/// Held by whichever process sends the replies that belong to no pipe.
pub(super) const OUTBOX_LOCK: &str = "outbox.lock";

const LONGEST_RETRY: Duration = Duration::from_secs(3600);

/// Shorter, since a pause holds up everyone.
const LONGEST_PAUSE: Duration = Duration::from_secs(900);

/// A reply is not given up on fewer refusals, though an outage may have made it old.
const FEWEST_ATTEMPTS: u32 = 5;

const STORE_RETRY: Backoff = Backoff::seconds(1, 10);

/// Where an attempt leaves a reply.
pub(super) enum Delivery {
    /// Sent, or refused for good.
    Finished,
    /// This reply must wait; others may go.
    Postponed(String),
    /// No reply is likely to go just now.
    Blocked(String),
}

pub(super) struct Sender<'a> {
    context: &'a Context,
    settings: &'a SmtpSettings,
    relay: Relay<'a>,
    /// Attempts in a row that the relay has not answered properly.
    failures: u32,
    last_tried: Option<MessageId>,
    /// Whether to wait for a failing store to recover, as only the daemon can afford to.
    is_patient: bool,
}

/// Sends whatever becomes ready, until the daemon stops.
pub(super) async fn send_replies(context: Arc<Context>) {
    let Some(settings) = &context.setup.settings.smtp else {
        return;
    };
    let mut sender = Sender { is_patient: true, ..Sender::new(&context, settings) };
    let mut lock = None;
    let mut store_failures = 0;
    while !context.stop.is_cancelled() {
        let outcome = sender.send_next(&mut lock).await;
        context.status.report("outbox", &outcome);
        store_failures = if outcome.is_ok() { 0 } else { store_failures + 1 };
        if outcome.is_err() {
            context.sleep(STORE_RETRY.wait(store_failures)).await;
        }
    }
    sender.close().await;
}

/// For the log, `/health` and `check`.
pub(super) fn describe_refusals(refusals: &Refusals) -> String {
    format!(
        "the relay {} ({}); the replies are kept, and `seqmail queue retry --all` tries them now",
        match refusals.blame_the_account() {
            true => "refuses the account or one of its addresses",
            false => "has refused a reply or two, and taken none from that address since",
        },
        refusals.reason
    )
}

impl<'a> Sender<'a> {
    pub fn new(context: &'a Context, settings: &'a SmtpSettings) -> Self {
        Self {
            context,
            settings,
            relay: Relay::new(context, settings),
            failures: 0,
            last_tried: None,
            is_patient: false,
        }
    }

    pub async fn close(&mut self) {
        self.relay.close().await;
    }

    async fn send_next(&mut self, lock: &mut Option<Lock>) -> Result<(), StoreError> {
        let context = self.context;
        if lock.is_none() {
            *lock = Lock::try_take(&context.setup.data_dir, OUTBOX_LOCK)?;
        }
        let refusals = context.store(|store| store.refusals())?.filter(Refusals::blame_the_account);
        context
            .status
            .report("smtp account", &refusals.as_ref().map(describe_refusals).map_or(Ok(()), Err));
        let next = if lock.is_some() {
            context.store(|store| store.next_reply(time::now()))?
        } else {
            None
        };
        let Some(message) = next else {
            self.relay.close_if_idle().await;
            context.await_message(State::Ready).await;
            return Ok(());
        };
        if let Delivery::Blocked(reason) = self.deliver(&message).await? {
            self.pause(reason).await?;
        }
        Ok(())
    }

    /// Sends nothing until the wait is over, or `seqmail queue retry` lifts it.
    async fn pause(&self, reason: String) -> Result<(), StoreError> {
        let context = self.context;
        let wait = self.backoff(LONGEST_PAUSE).wait(self.failures);
        context.status.failing("smtp", &reason);
        tracing::warn!(seconds = wait.as_secs(), "sending is paused");
        let pause = Pause { until: time::after(wait), reason };
        let is_recorded = context.store(|store| store.set_pause(&pause)).is_ok();
        while time::now() < pause.until && !context.stop.is_cancelled() {
            context.sleep(time::until_next_second()).await;
            if is_recorded && context.store(|store| store.pause(time::now()))?.is_none() {
                break;
            }
        }
        Ok(())
    }

    /// Offers one reply to the relay, if the rate limits allow.
    pub async fn deliver(&mut self, message: &Message) -> Result<Delivery, StoreError> {
        let (context, id) = (self.context, message.id);
        let rates = &context.setup.settings.rates;
        let (clearance, raw) = context.store(|store| {
            Ok::<_, StoreError>((
                store.clear_to_send(message, rates, time::now())?,
                store.reply(id)?,
            ))
        })?;
        if let Clearance::Wait { until, reason } = clearance {
            tracing::info!(id, reason, seconds = until - time::now(), "held");
            return Ok(Delivery::Postponed(reason.into()));
        }
        let (Some(to), Some(raw)) = (&message.recipient, raw) else {
            return self.fail(message, "its reply is missing from the store");
        };
        let Some(outcome) = self.relay.send(to, &raw).await else {
            return Ok(Delivery::Postponed("the daemon is stopping".into()));
        };
        // One reply that keeps failing says nothing new about the relay, and must not keep it paused.
        let is_news = self.last_tried.replace(id) != Some(id);
        match outcome {
            Outcome::Unavailable(_) => self.failures += 1,
            Outcome::Broken(_) | Outcome::Barred { .. } => self.failures += u32::from(is_news),
            _ => {
                self.failures = 0;
                context.status.working("smtp");
            }
        }
        let headers = Headers::read(&raw);
        let from = headers.author().unwrap_or_default();
        match outcome {
            Outcome::Accepted(response) => {
                self.record_sent(message, from, &response).await?;
                tracing::info!(id, to, reply_id = message.reply_id, response, "sent");
                context.status.note(Event::Sent);
                Ok(Delivery::Finished)
            }
            Outcome::Rejected(reason) => self.fail(message, &reason),
            Outcome::Refused(refused, reason) => self.refused(message, from, refused, reason),
            Outcome::Deferred(reason) => self.defer(message, reason),
            // One broken connection may be this reply's doing; a second suggests the relay.
            Outcome::Broken(reason) if self.failures < 2 => self.defer(message, reason),
            Outcome::Barred { is_permanent: true, reason } => {
                let delivery = self.refused(message, from, Refused::Account, reason.clone())?;
                Ok(if is_news { Delivery::Blocked(reason) } else { delivery })
            }
            Outcome::Broken(reason) | Outcome::Barred { reason, .. } => {
                let delivery = self.defer(message, reason.clone())?;
                Ok(if is_news { Delivery::Blocked(reason) } else { delivery })
            }
            Outcome::Unavailable(reason) => {
                tracing::warn!(id, reason, "deferred");
                context.status.note(Event::Deferred);
                context.store(|store| {
                    store.postpone(message, message.attempts, message.due, &reason)
                })?;
                Ok(Delivery::Blocked(reason))
            }
        }
    }

    /// Nothing more is sent until this is recorded, or the reply would go out again.
    async fn record_sent(
        &self,
        message: &Message,
        from: &str,
        response: &str,
    ) -> Result<(), StoreError> {
        let context = self.context;
        let mut failures = 0;
        while let Err(error) =
            context.store(|store| store.note_acceptance(message, from, response, time::now()))
        {
            if !self.is_patient || context.stop.is_cancelled() {
                tracing::error!(id = message.id, %error, "sent, but that could not be recorded");
                // The mail server is told of the success instead, and will not pipe it again.
                return if message.piped { Ok(()) } else { Err(error) };
            }
            failures += 1;
            context.status.failing("outbox", &error);
            context.sleep(STORE_RETRY.wait(failures)).await;
        }
        Ok(())
    }

    fn refused(
        &self,
        message: &Message,
        from: &str,
        refused: Refused,
        reason: String,
    ) -> Result<Delivery, StoreError> {
        match self.context.store(|store| store.note_refusal(message, from, refused))? {
            Blame::Reply => self.fail(message, &reason),
            Blame::Unsettled => self.defer(message, reason),
            Blame::NotReply => self.keep(message, reason),
        }
    }

    /// Keeps a reply for another attempt, unless it has waited too long.
    fn defer(&self, message: &Message, reason: String) -> Result<Delivery, StoreError> {
        let attempts = message.attempts + 1;
        let give_up_before = time::now() - self.settings.give_up_days.days();
        // While the relay takes nothing at all, the fault is not this reply's.
        if attempts >= FEWEST_ATTEMPTS
            && message.cleared.is_some_and(|first_offered| first_offered < give_up_before)
            && self.context.store(|store| store.has_sent_since(time::now() - time::DAY))?
        {
            return self.fail(message, &format!("given up after {attempts} attempts: {reason}"));
        }
        self.keep(message, reason)
    }

    fn keep(&self, message: &Message, reason: String) -> Result<Delivery, StoreError> {
        let attempts = message.attempts + 1;
        let wait = self.backoff(LONGEST_RETRY).wait(attempts);
        tracing::warn!(id = message.id, reason, attempts, seconds = wait.as_secs(), "deferred");
        self.context.status.note(Event::Deferred);
        self.context
            .store(|store| store.postpone(message, attempts, time::after(wait), &reason))?;
        Ok(Delivery::Postponed(reason))
    }

    fn fail(&self, message: &Message, reason: &str) -> Result<Delivery, StoreError> {
        tracing::warn!(id = message.id, to = message.recipient, reason, "failed");
        self.context.status.note(Event::Failed);
        self.context
            .store(|store| store.advance(message, State::Failed, Some(reason), time::now()))?;
        Ok(Delivery::Finished)
    }

    fn backoff(&self, longest: Duration) -> Backoff {
        Backoff { first: self.settings.retry_seconds.seconds(), longest }
    }
}
