//! Carries out the operator's decisions on submissions.
//!
//! A decision is committed first. Then, under the store's write lock, the table of local entries
//! is rewritten and the notices are queued. Both steps can be repeated, and the second finishes
//! whatever an earlier crash left undone, so no sender is told twice or told too soon.

use std::collections::BTreeMap;
use std::path::Path;

use seqmail_table::{Entry, Id, Rows, Table, TableError, Upkeep};

use super::Settings;
use crate::mail::compose::{Heading, compose};
use crate::report::{Letter, News};
use crate::store::submissions::{Standing, Submission};
use crate::store::{Store, StoreError};

#[derive(Debug, thiserror::Error)]
pub enum ReviewError {
    #[error("there is no submission {0}")]
    Unknown(i64),
    #[error("submission {number} was accepted as {id}; add --withdraw to take it out of the table")]
    Accepted { number: i64, id: Id },
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Table(#[from] TableError),
}

#[derive(Clone, Copy, Debug)]
pub enum Decision<'a> {
    Accept,
    /// With `withdraw`, even an entry that has been accepted.
    Reject {
        reason: &'a str,
        withdraw: bool,
    },
}

/// Where decisions take effect.
pub struct Review<'a> {
    pub store: &'a Store,
    pub data_dir: &'a Path,
    pub settings: &'a Settings,
    /// Unix seconds.
    pub now: i64,
}

impl Review<'_> {
    /// Decides all of `numbers`, or none. One that is already so decided is left as it is.
    pub fn decide(&self, numbers: &[i64], decision: Decision<'_>) -> Result<(), ReviewError> {
        self.store.atomically(|| {
            let taken = self.local_entries()?.keys().last().map_or(0, |id| id.number());
            numbers.iter().try_for_each(|&number| self.record(number, decision, taken))
        })?;
        self.store.atomically(|| self.carry_out())
    }

    fn record(&self, number: i64, decision: Decision<'_>, taken: u32) -> Result<(), ReviewError> {
        let submission = self.store.submission(number)?.ok_or(ReviewError::Unknown(number))?;
        match decision {
            Decision::Accept => Ok(self.store.accept_submission(number, taken, self.now)?),
            Decision::Reject { withdraw: false, .. }
                if submission.standing == Standing::Accepted =>
            {
                Err(ReviewError::Accepted { number, id: submission.entry.id })
            }
            Decision::Reject { reason, .. } => {
                Ok(self.store.reject_submission(number, reason, self.now)?)
            }
        }
    }

    fn carry_out(&self) -> Result<(), ReviewError> {
        // Entries that the store does not know of stay: it may be younger than the table.
        let before = self.local_entries()?;
        let mut after = before.clone();
        for Submission { entry, standing, .. } in self.store.numbered_submissions()? {
            match standing {
                Standing::Accepted => after.insert(entry.id, entry),
                Standing::Pending | Standing::Rejected => after.remove(&entry.id),
            };
        }
        if after != before {
            seqmail_table::write_local(self.data_dir, &after.into_values().collect::<Vec<_>>())?;
        }
        let table = Table::open(self.data_dir)?;
        for submission in self.store.untold_submissions()? {
            self.tell(&submission, &table)?;
            self.store.mark_submission_told(submission.number)?;
        }
        Ok(())
    }

    fn local_entries(&self) -> Result<BTreeMap<Id, Entry>, TableError> {
        let table = Table::open(self.data_dir)?;
        let rows = (table.info().entries..table.rank_count()).filter_map(|rank| table.row(rank));
        Ok(rows.filter_map(|row| Some((row.id(), table.entry(row.id())?))).collect())
    }

    fn tell(&self, submission: &Submission, table: &Table) -> Result<(), StoreError> {
        let Submission { number, ref entry, ref sender, standing, .. } = *submission;
        let name = entry.name.as_str();
        let news = match &submission.reason {
            Some(reason) => News::Rejected { number, name, reason },
            None => News::Accepted { number, name, id: entry.id },
        };
        let from = &self.settings.mail.addresses.sequences;
        let message_id = super::new_message_id(self.now, from);
        let heading = Heading {
            from_name: &self.settings.reply.name,
            from,
            to: sender,
            subject: &format!("Re: submission {number} was {}", standing.as_str()),
            date: self.now,
            message_id: &message_id,
            in_reply_to: submission.thread.as_deref(),
            references: &[],
        };
        let raw = compose(&heading, &Letter::bearing(&news, Some(table), &self.settings.reply));
        self.store.enqueue_outgoing(sender, &message_id, &raw, self.now)
    }
}
