//! Answers all the requests of one message, within the message's time.

use std::convert::Infallible;
use std::time::Instant;

use seqmail_table::Table;

use super::deadline::{Allowance, unanswered};
use super::settings::seconds;
use super::{Engine, Job, Lane, Settings, Stamp, family, map_in_order, submit};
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
    let allowance = Allowance::new(seconds(settings.analysis.message_seconds), requests.len());
    let work = |request: &Request| {
        // Among analyses, a miss keeps no lookup waiting, and shares their time.
        let miss_deadline = match job.lane() {
            Lane::Lookup => engine.miss_deadline.map(|all| all.saturating_sub(started.elapsed())),
            Lane::Analysis => engine.miss_deadline,
        };
        let engine = Engine { miss_deadline, ..engine };
        let Request::Submit(draft) = request.clone() else {
            return (allowance.answer(&engine, request.clone()), None);
        };
        let (sender, limits) = (job.to.clone(), settings.submissions.clone());
        match allowance.run(&engine, move |engine| submit::check(*draft, &sender, engine, &limits))
        {
            Ok((receipt, entry)) => (Answer::Submission(Box::new(receipt)), entry),
            Err(overdue) => (unanswered(request, &engine, &overdue), None),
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
    let mut answers = Vec::from_iter(outcomes.into_iter().map(|(answer, _)| answer));
    family::relate(&mut answers);
    Ok(answers)
}
