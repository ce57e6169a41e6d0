//! Continues a request that a reply does not quote, from the spool.
//!
//! The spool keeps each message as it arrived, so the earlier ones are read again, oldest first.

use super::Settings;
use super::triage::{Job, Task, Triage, triage};
use crate::request::{Reading, Request};
use crate::store::{Store, StoreError};

/// Each step back reads a whole message again.
const LONGEST_THREAD: usize = 20;

/// What `reading`, which is that of `job`, asks once the messages before it are taken into account.
pub fn continued(
    reading: &Reading,
    job: &Job,
    store: Option<&Store>,
    settings: &Settings,
) -> Result<Reading, StoreError> {
    let mut thread = vec![job.clone()];
    while let Some(store) = store.filter(|_| thread.len() < LONGEST_THREAD)
        && let Some(latest) = thread.last().filter(|job| job.continues_thread())
        && let Some(earlier) = job_before(latest, store, settings)?
    {
        thread.push(earlier);
    }
    let (mut earlier, limits) = (Vec::new(), &settings.request_limits);
    for job in thread.drain(1..).rev() {
        earlier = match job.task {
            Task::Answer(reading) => reading.continuing(&earlier, limits).requests,
            Task::Refuse(_) => Vec::new(),
        };
        earlier.retain(Request::can_be_continued);
    }
    Ok(reading.clone().continuing(&earlier, limits))
}

/// The latest message in the thread of `job` that was answered, if the answer went to its sender.
fn job_before(job: &Job, store: &Store, settings: &Settings) -> Result<Option<Job>, StoreError> {
    for reply_id in job.headers.references.iter().rev() {
        if let Some(raw) = store.request_answered_by(reply_id, &job.to)?
            && let Triage::Reply(earlier) = triage(&raw, Some(job.service), settings)
        {
            return Ok(Some(*earlier));
        }
    }
    Ok(None)
}
