//! Mail coming into the spool, from a mailbox or a pipe.
//!
//! Mail from a mailbox is known by account, UIDVALIDITY and UID, never by its flags, and is on the
//! disk before the caller may touch the mailbox.

use rusqlite::params;

use super::message::text_enum;
use super::{MessageId, NoticeKind, State, Store, StoreError};

/// One incarnation of one mailbox. UIDs mean nothing outside it.
#[derive(Clone, Debug)]
pub struct Mailbox {
    pub account: String,
    pub uid_validity: u32,
}

/// A message to spool.
#[derive(Clone, Debug)]
pub struct Arrival {
    /// The whole message or, with `too_large`, its headers.
    pub raw: Vec<u8>,
    pub too_large: bool,
    /// Recognises the message when it comes again under another name.
    pub digest: Vec<u8>,
}

text_enum! {
    /// How far spooled mail has been cleared out of its mailbox.
    Filing {
        Waiting = "waiting",
        /// Copied to its folder by a server without MOVE, and still to be deleted.
        Copied = "copied",
        /// Left in the mailbox on purpose.
        Kept = "kept",
        Gone = "gone",
    }
}

impl Store {
    /// Those of `uids` that have not been spooled.
    pub fn untaken(&self, mailbox: &Mailbox, uids: &[u32]) -> Result<Vec<u32>, StoreError> {
        self.rows(
            "SELECT value FROM json_each(?3) WHERE NOT EXISTS
                 (SELECT 1 FROM taken WHERE account = ?1 AND uid_validity = ?2 AND uid = value)",
            params![mailbox.account, mailbox.uid_validity, format!("{uids:?}")],
            |row| row.get(0),
        )
    }

    /// Spools a batch, and gives the number of each message; `None` for one that was spooled
    /// before its mailbox was renumbered.
    pub fn spool(
        &self,
        mailbox: &Mailbox,
        service: Option<&str>,
        batch: &[(u32, Arrival)],
        now: i64,
    ) -> Result<Vec<Option<MessageId>>, StoreError> {
        let Mailbox { account, uid_validity } = mailbox;
        let spool_one = |(uid, arrival): &(u32, Arrival)| {
            let renumbered = self.value::<bool>(
                "SELECT 1 FROM taken INDEXED BY taken_by_digest
                 WHERE digest = ?1 AND filing != ?2 AND (account, uid_validity) != (?3, ?4)",
                params![arrival.digest, Filing::Gone, account, uid_validity],
            )?;
            let added = self.execute(
                "INSERT OR IGNORE INTO taken VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
                params![account, uid_validity, uid, arrival.digest, now, Filing::Waiting],
            )?;
            if added == 0 || renumbered.is_some() {
                return Ok(None);
            }
            let origin = format!("{account};UIDVALIDITY={uid_validity};UID={uid}");
            self.insert(&origin, None, service, arrival, now).map(Some)
        };
        self.durable_transaction(|| batch.iter().map(spool_one).collect())
    }

    /// Spools a piped message, or resumes an earlier delivery of it that did not finish, so that
    /// it is counted once and keeps its reply. `claim` says whether the caller may have a message.
    pub fn spool_piped(
        &self,
        arrival: &Arrival,
        now: i64,
        mut claim: impl FnMut(MessageId) -> Result<bool, StoreError>,
    ) -> Result<MessageId, StoreError> {
        self.transaction(|| {
            for earlier in self
                .select("WHERE pipe_key = ?1 AND finished IS NULL ORDER BY id", [&arrival.digest])?
            {
                if claim(earlier.id)? {
                    return Ok(earlier.id);
                }
            }
            let id = self.insert("pipe", Some(&arrival.digest), None, arrival, now)?;
            claim(id)?;
            Ok(id)
        })
    }

    fn insert(
        &self,
        origin: &str,
        pipe_key: Option<&[u8]>,
        service: Option<&str>,
        arrival: &Arrival,
        now: i64,
    ) -> Result<MessageId, StoreError> {
        let notice = arrival.too_large.then_some(NoticeKind::TooLarge);
        self.execute(
            "INSERT INTO messages (origin, pipe_key, service, arrived, state, notice) VALUES (?1, ?2, ?3, ?4, ?5, ?6)",
            params![origin, pipe_key, service, now, State::Received, notice],
        )?;
        let id = self.connection.last_insert_rowid();
        self.execute("INSERT INTO requests VALUES (?1, ?2)", params![id, arrival.raw])?;
        Ok(id)
    }

    /// The UIDs at one stage of filing that were spooled before `before`.
    pub fn at_filing(
        &self,
        mailbox: &Mailbox,
        filing: Filing,
        before: i64,
    ) -> Result<Vec<u32>, StoreError> {
        self.rows(
            "SELECT uid FROM taken INDEXED BY taken_by_filing
             WHERE account = ?1 AND uid_validity = ?2 AND filing = ?3 AND at < ?4 ORDER BY uid",
            params![mailbox.account, mailbox.uid_validity, filing, before],
            |row| row.get(0),
        )
    }

    pub fn set_filing(
        &self,
        mailbox: &Mailbox,
        uids: &[u32],
        filing: Filing,
    ) -> Result<(), StoreError> {
        self.execute(
            "UPDATE taken SET filing = ?4
             WHERE account = ?1 AND uid_validity = ?2 AND uid IN (SELECT value FROM json_each(?3))",
            params![mailbox.account, mailbox.uid_validity, format!("{uids:?}"), filing],
        )?;
        Ok(())
    }

    /// Writes off what was taken before `before` from earlier incarnations of a mailbox.
    pub fn forget_earlier_mailboxes(
        &self,
        mailbox: &Mailbox,
        before: i64,
    ) -> Result<(), StoreError> {
        self.execute(
            "DELETE FROM taken WHERE account = ?1 AND uid_validity != ?2 AND at < ?3",
            params![mailbox.account, mailbox.uid_validity, before],
        )?;
        Ok(())
    }
}
