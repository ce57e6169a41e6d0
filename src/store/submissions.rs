//! Proposed entries, from their arrival to the operator's decision.
//!
//! A decision is recorded first and marked `told` only once it has been carried out, so one that
//! a crash interrupted can be found and finished. No number, of either kind, is used twice.

use rusqlite::types::Type;
use rusqlite::{Params, Row, params};
use seqmail_table::{Entry, Id, InternalFormat};

use super::message::text_enum;
use super::{Store, StoreError};

/// This module's part of the store's first migration.
pub const SCHEMA_V1: &str = "
CREATE TABLE submissions (
    number       INTEGER PRIMARY KEY AUTOINCREMENT,
    message_key  TEXT NOT NULL,     -- with place, makes a retry of one message harmless
    place        INTEGER NOT NULL,  -- which request of that message
    sender       TEXT NOT NULL,
    thread       TEXT,              -- the Message-ID that the decision replies to
    received     INTEGER NOT NULL,
    terms        TEXT NOT NULL,     -- without signs, as ',1,2,5,', to find duplicates
    entry        TEXT NOT NULL,     -- OEIS internal format
    state        TEXT NOT NULL DEFAULT 'pending'
                 CHECK (state IN ('pending', 'accepted', 'rejected')),
    local_number INTEGER UNIQUE,
    reason       TEXT,
    decided      INTEGER,
    told         INTEGER NOT NULL DEFAULT 0,  -- the notice of the decision is in the spool
    UNIQUE (message_key, place),
    CHECK (state <> 'accepted' OR local_number IS NOT NULL)
);
CREATE INDEX submissions_by_state ON submissions (state, sender);
";

/// The number that an entry bears until it is accepted.
pub const UNNUMBERED: Id = seqmail_table::local_id(0);

text_enum! {
    /// Where a submission has got to.
    Standing {
        Pending = "pending",
        Accepted = "accepted",
        Rejected = "rejected",
    }
}

/// An entry as it arrives.
pub struct Proposal<'a> {
    /// With `place`, the same each time that one request is handled.
    pub message_key: &'a str,
    pub place: usize,
    pub sender: &'a str,
    pub thread: Option<&'a str>,
    pub received: i64,
    pub entry: &'a Entry,
}

/// A stored submission.
#[derive(Clone, Debug)]
pub struct Submission {
    pub number: i64,
    pub sender: String,
    pub thread: Option<String>,
    pub received: i64,
    /// Its `id` is [`UNNUMBERED`] unless it has been accepted.
    pub entry: Entry,
    pub standing: Standing,
    pub reason: Option<String>,
}

/// Another pending submission with the same terms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Twin {
    pub number: i64,
    pub sender: String,
}

impl Store {
    /// Runs `change` under the store's write lock, and keeps all of it or none.
    pub fn atomically<T, E: From<StoreError>>(
        &self,
        change: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let mut failure = None;
        let outcome = self.durable_transaction(|| {
            // Any error will do to roll back; the caller gets the real one.
            change().map_err(|error| {
                failure = Some(error);
                StoreError::Sqlite(rusqlite::Error::InvalidQuery)
            })
        });
        outcome.map_err(|error| failure.unwrap_or_else(|| error.into()))
    }

    /// The number that this very request got when it was handled before.
    pub fn submitted_before(&self, proposal: &Proposal<'_>) -> Result<Option<i64>, StoreError> {
        self.value(
            "SELECT number FROM submissions WHERE message_key = ?1 AND place = ?2",
            params![proposal.message_key, proposal.place as i64],
        )
    }

    /// The number of an identical entry from the same sender, unless that was rejected.
    pub fn identical_submission(&self, proposal: &Proposal<'_>) -> Result<Option<i64>, StoreError> {
        self.value(
            "SELECT number FROM submissions
             WHERE state <> 'rejected' AND sender = ?1 COLLATE NOCASE AND entry = ?2",
            params![proposal.sender, proposal.entry.to_internal()],
        )
    }

    /// How many submissions are pending: one sender's, or everyone's.
    pub fn pending_submissions(&self, sender: Option<&str>) -> Result<usize, StoreError> {
        let count: Option<u32> = self.value(
            "SELECT count(*) FROM submissions
             WHERE state = 'pending' AND (?1 IS NULL OR sender = ?1 COLLATE NOCASE)",
            [sender],
        )?;
        Ok(count.unwrap_or(0) as usize)
    }

    /// Keeps a proposal as pending, and returns its number.
    pub fn add_submission(&self, proposal: &Proposal<'_>) -> Result<i64, StoreError> {
        let Proposal { message_key, place, sender, thread, received, entry } = *proposal;
        self.execute(
            "INSERT INTO submissions (message_key, place, sender, thread, received, terms, entry)
             VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7)",
            params![
                message_key,
                place as i64,
                sender,
                thread,
                received,
                unsigned_terms(entry),
                entry.to_internal()
            ],
        )?;
        Ok(self.connection.last_insert_rowid())
    }

    /// The pending submissions, `number` aside, whose terms hold these or are held by them.
    pub fn twins(&self, entry: &Entry, number: i64) -> Result<Vec<Twin>, StoreError> {
        self.rows(
            "SELECT number, sender FROM submissions
             WHERE state = 'pending' AND number <> ?2 AND (instr(terms, ?1) OR instr(?1, terms))
             ORDER BY number",
            params![unsigned_terms(entry), number],
            |row| Ok(Twin { number: row.get(0)?, sender: row.get(1)? }),
        )
    }

    pub fn submission(&self, number: i64) -> Result<Option<Submission>, StoreError> {
        Ok(self.select_submissions("number = ?1", [number])?.pop())
    }

    /// The submission that was given this local number.
    pub fn submission_numbered(&self, id: Id) -> Result<Option<Submission>, StoreError> {
        Ok(self.select_submissions("local_number = ?1", [id.number()])?.pop())
    }

    /// Those with one standing, or all, oldest first.
    pub fn submissions(&self, standing: Option<Standing>) -> Result<Vec<Submission>, StoreError> {
        self.select_submissions("?1 IS NULL OR state = ?1", [standing])
    }

    /// Those with a local number, which includes any that were accepted and then withdrawn.
    pub fn numbered_submissions(&self) -> Result<Vec<Submission>, StoreError> {
        self.select_submissions("local_number IS NOT NULL", [])
    }

    /// Those whose decision has yet to be carried out.
    pub fn untold_submissions(&self) -> Result<Vec<Submission>, StoreError> {
        self.select_submissions("state <> 'pending' AND NOT told", [])
    }

    /// Records an acceptance. A new local number is above `taken` and above all in the store.
    pub fn accept_submission(&self, number: i64, taken: u32, now: i64) -> Result<(), StoreError> {
        self.execute(
            "UPDATE submissions SET state = 'accepted', reason = NULL, decided = ?3, told = 0,
                 local_number = coalesce(local_number,
                     1 + max(?2, (SELECT coalesce(max(local_number), 0) FROM submissions)))
             WHERE number = ?1 AND state <> 'accepted'",
            params![number, taken, now],
        )?;
        Ok(())
    }

    pub fn reject_submission(&self, number: i64, reason: &str, now: i64) -> Result<(), StoreError> {
        self.execute(
            "UPDATE submissions SET state = 'rejected', reason = ?2, decided = ?3, told = 0
             WHERE number = ?1 AND state <> 'rejected'",
            params![number, reason, now],
        )?;
        Ok(())
    }

    pub fn mark_submission_told(&self, number: i64) -> Result<(), StoreError> {
        self.execute("UPDATE submissions SET told = 1 WHERE number = ?1", [number]).map(drop)
    }

    /// Forgets the submissions that were rejected before `before` and never had a local number.
    pub fn purge_submissions(&self, before: i64) -> Result<usize, StoreError> {
        self.execute(
            "DELETE FROM submissions
             WHERE state = 'rejected' AND told AND local_number IS NULL AND decided < ?1",
            [before],
        )
    }

    fn select_submissions(
        &self,
        condition: &str,
        values: impl Params,
    ) -> Result<Vec<Submission>, StoreError> {
        let columns = "number, sender, thread, received, entry, local_number, state, reason";
        let sql = format!("SELECT {columns} FROM submissions WHERE {condition} ORDER BY number");
        self.rows(&sql, values, read)
    }
}

fn read(row: &Row<'_>) -> rusqlite::Result<Submission> {
    let text: String = row.get(4)?;
    let mut entry = (Entry::parse_internal(&text).ok())
        .and_then(|mut entries| entries.pop())
        .ok_or_else(|| rusqlite::Error::InvalidColumnType(4, "entry".into(), Type::Text))?;
    entry.id = row.get::<_, Option<u32>>(5)?.map_or(UNNUMBERED, seqmail_table::local_id);
    Ok(Submission {
        number: row.get(0)?,
        sender: row.get(1)?,
        thread: row.get(2)?,
        received: row.get(3)?,
        entry,
        standing: row.get(6)?,
        reason: row.get(7)?,
    })
}

fn unsigned_terms(entry: &Entry) -> String {
    let terms = entry.terms.iter().map(|term| format!("{},", term.magnitude()));
    std::iter::once(",".to_owned()).chain(terms).collect()
}
