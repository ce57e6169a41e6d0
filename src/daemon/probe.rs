//! Tries the store and the mail servers as the daemon would, and changes no mail.

use std::fmt::Display;

use super::context::{self, Context, Setup};
use super::imap::{BATCH, ImapError, Session};
use super::settings::{Handled, ImapSettings};
use super::smtp::Relay;
use super::{DaemonError, time, worker};
use crate::mail::{self, Headers, Verdict};
use crate::store::{Mailbox, State, Store, StoreError};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Ok,
    Warning,
    Error,
}

/// One line of a report.
pub struct Finding {
    pub grade: Grade,
    pub subject: String,
    pub text: String,
}

impl Finding {
    pub fn of(subject: &str, outcome: Result<String, impl Display>) -> Self {
        match outcome {
            Ok(text) => Self { grade: Grade::Ok, subject: subject.into(), text },
            Err(error) => {
                Self { grade: Grade::Error, subject: subject.into(), text: error.to_string() }
            }
        }
    }

    pub fn warning(subject: &str, text: impl Into<String>) -> Self {
        Self { grade: Grade::Warning, subject: subject.into(), text: text.into() }
    }
}

/// Gives each finding to `report` as soon as it is made.
pub fn probe(setup: Setup, report: &mut impl FnMut(Finding)) -> Result<(), DaemonError> {
    context::block_on(async {
        let context = match Context::open(setup) {
            Ok(context) => context,
            Err(error) => {
                report(Finding::of("store", Err(error)));
                report(Finding::warning("servers", "not tried, since that needs the store"));
                return Ok(());
            }
        };
        report(Finding::of("store", context.store(describe_store)));
        let settings = &context.setup.settings;
        if settings.imap.is_empty() {
            report(Finding::warning(
                "imap",
                "there is no [[imap]] section: `reply --send` needs none, but `serve` does",
            ));
        }
        for imap in &settings.imap {
            report(Finding::of(&format!("imap {}", imap.account()), survey(&context, imap).await));
        }
        report(match context.setup.smtp() {
            Ok(smtp) => {
                let endpoint = smtp.endpoint();
                let outcome = Relay::new(&context, smtp).rehearse().await;
                let text = format!("the relay takes mail from <{}>", smtp.envelope_sender);
                Finding::of(
                    &format!("smtp {}:{}", endpoint.host, endpoint.port),
                    outcome.map(|()| text),
                )
            }
            Err(error) => Finding::of("smtp", Err(error)),
        });
        Ok(())
    })
}

fn describe_store(store: &Store) -> Result<String, StoreError> {
    store.verify()?;
    let waiting =
        State::ALL.iter().filter(|state| !state.is_final()).map(|&state| store.count_in(state));
    let waiting = waiting.sum::<Result<i64, _>>()?;
    Ok(format!(
        "intact; {waiting} waiting, {} set aside, {} failed",
        store.count_in(State::SetAside)?,
        store.count_in(State::Failed)?
    ))
}

/// Counts the mail that the daemon would answer, judging by dates and headers.
async fn survey(context: &Context, settings: &ImapSettings) -> Result<String, ImapError> {
    let mut session = Session::open(context, &settings.endpoint()).await?;
    let uid_validity = session.open_mailbox("EXAMINE", &settings.mailbox).await?;
    let mailbox = Mailbox { account: settings.account(), uid_validity };
    let (now, spool) = (time::now(), &context.setup.settings.spool);
    let cutoff = spool.cutoff(now);
    let total = session.list(0, 0).await?.len();
    let recent = session.list(0, cutoff).await?;
    let unspooled = context.store(|store| store.untaken(&mailbox, &recent))?;
    let (mut answered, mut old) = (0, total.saturating_sub(recent.len()));
    for uids in unspooled.chunks(BATCH) {
        let summaries = session.summaries(uids).await?;
        for (uid, raw) in session.headers(uids).await? {
            let headers = Headers::read(&raw);
            if summaries.get(&uid).is_some_and(|summary| summary.is_before(cutoff))
                || worker::is_too_old(&headers, cutoff, now)
            {
                old += 1;
            } else if matches!(
                mail::screen(&headers, &context.setup.responder.mail),
                Verdict::Answer { .. }
            ) {
                answered += 1;
            }
        }
    }
    let watching = if session.offers("IDLE") {
        "IDLE".into()
    } else {
        format!("polled every {} s", settings.poll_seconds.0)
    };
    let filing = match settings.handled {
        Handled::Move => format!("moved to {:?}", settings.handled_folder),
        Handled::Delete => "deleted".into(),
        Handled::Keep => "kept in place".into(),
    };
    session.log_out().await;
    let plural = if answered == 1 { "" } else { "s" };
    Ok(format!(
        "{answered} message{plural} would be answered, of {total} in the mailbox ({old} older than {} days); {watching}; handled mail is {filing}",
        spool.max_age_days.0
    ))
}
