//! Answers all the requests of one message, within the message's time.

use std::convert::Infallible;
use std::time::Instant;

use seqmail_table::Table;

use super::settings::seconds;
use super::{Engine, Job, Lane, Settings, Stamp, map_in_order, submit};
use crate::report::Answer;
use crate::request::Request;
use crate::store::submissions::Proposal;
use crate::store::{Store, StoreError};

/// One answer for each request, in order.
pub fn answer(
    requests: &[Request],
    job: &Job,
    table: &Table,
    store: Option<&Store>,
    stamp: &Stamp,
    settings: &Settings,
) -> Result<Vec<Answer>, StoreError> {
    let (engine, started) = (settings.engine(table, job.service), Instant::now());
    let work = |request: &Request| {
        let left = |budget| seconds(budget).saturating_sub(started.elapsed());
        let deadline = engine.deadline.min(left(settings.analysis.message_seconds));
        // Among analyses, a miss keeps no lookup waiting, and shares their time.
        let for_miss = match job.lane() {
            Lane::Lookup => Some(left(settings.analysis.miss_seconds)),
            Lane::Analysis => engine.miss_deadline.map(|own| own.min(deadline)),
        };
        let miss_deadline = for_miss.filter(|time| !time.is_zero());
        let engine = Engine { deadline, miss_deadline, ..engine };
        match request.clone() {
            Request::Submit(draft) => {
                let (receipt, entry) =
                    submit::check(*draft, &job.to, &engine, &settings.submissions);
                (Answer::Submission(Box::new(receipt)), entry)
            }
            request => (engine.answer(request), None),
        }
    };
    let mut outcomes = Vec::new();
    if job.lane() == Lane::Analysis && requests.len() > 1 {
        let Ok(()) = map_in_order(requests, work, |outcome| {
            outcomes.push(outcome);
            Ok::<_, Infallible>(())
        });
    } else {
        outcomes.extend(requests.iter().map(work));
    }

    for (place, (answer, entry)) in outcomes.iter_mut().enumerate() {
        if let (Answer::Submission(receipt), Some(entry), Some(store)) = (answer, entry, store) {
            let proposal = Proposal {
                message_key: &stamp.key,
                place,
                sender: &job.to,
                thread: job.headers.message_id.as_deref(),
                received: stamp.now,
                entry,
            };
            submit::keep(&proposal, receipt, store, &settings.submissions)?;
        }
    }
    Ok(outcomes.into_iter().map(|(answer, _)| answer).collect())
}
