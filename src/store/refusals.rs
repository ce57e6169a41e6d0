//! Tells a refused account from a refused reply by what else the relay takes.
//!
//! A refused reply is kept. Each time that the relay accepts another from the same address, one
//! kept reply is offered again at once. If it is refused then, while the address has just been seen
//! to work, that is a strike against it. If several are refused with no acceptance between, or the
//! relay says so, the account is to blame.
//!
//! A row's `subject` is the address that the reply is from, a space, and what was refused.

use rusqlite::params;

use super::{Message, State, Store, StoreError};

/// One strike may be a quota that the reply before it used up.
const STRIKES_TO_FAIL: u32 = 2;

/// Two bad recipients in a row happen on a quiet day; three are worth a person's look.
const REFUSALS_TO_ALARM: u32 = 3;

/// Stands in `subject` for what was refused, where that was the account.
const ACCOUNT: &str = "(account)";

/// The rows from the address `?1` that could be the reply's own fault. Those of an earlier release
/// name no address, and count for any.
const OPEN_FROM: &str = "subject NOT LIKE '% (account)'
    AND substr(subject, 1, instr(subject, ' ')) IN (?1 || ' ', '')";

/// What the relay refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refused {
    /// It had just been given the recipient.
    Recipient,
    /// It had just been given the message.
    Text,
    /// It named the sender, the login or a quota.
    Account,
}

/// Whose fault a refusal is, as far as is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blame {
    Reply,
    /// The relay has taken other replies from the same address since it last refused this one.
    Unsettled,
    /// It has not, or it named the account.
    NotReply,
}

/// The waiting replies that the relay has refused, and since which it has accepted none like them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusals {
    /// Refusals of one recipient count once.
    count: u32,
    names_account: bool,
    /// What the relay said of the newest.
    pub reason: String,
}

impl Refusals {
    pub fn blame_the_account(&self) -> bool {
        self.names_account || self.count >= REFUSALS_TO_ALARM
    }
}

impl Store {
    /// Records the refusal of a reply from the address `from`.
    pub fn note_refusal(
        &self,
        message: &Message,
        from: &str,
        refused: Refused,
    ) -> Result<Blame, StoreError> {
        let what = match refused {
            Refused::Recipient => message.recipient.as_deref(),
            Refused::Text => message.reply_id.as_deref(),
            Refused::Account => Some(ACCOUNT),
        };
        let subject = format!("{from} {}", what.unwrap_or_default());
        self.transaction(|| {
            let count_latest = || {
                let sql = format!(
                    "SELECT count(*), count(DISTINCT subject) FILTER (WHERE strikes = 0)
                     FROM refusals WHERE latest AND {OPEN_FROM}"
                );
                let counts = self.rows(&sql, [from], |row| Ok((row.get(0)?, row.get(1)?)))?;
                Ok::<(u32, u32), StoreError>(counts[0])
            };
            let follows_acceptance = count_latest()?.0 == 0;
            let was_latest =
                self.value("SELECT latest FROM refusals WHERE id = ?1", [message.id])?;
            let strikes = self.value::<u32>(
                "INSERT INTO refusals VALUES (?1, ?2, 1, 0) ON CONFLICT DO UPDATE
                 SET subject = ?2, latest = 1, strikes = (strikes + (?3 AND NOT latest)) * ?4
                 RETURNING strikes",
                params![message.id, subject, follows_acceptance, refused != Refused::Account],
            )?;
            if count_latest()?.1 >= REFUSALS_TO_ALARM {
                self.execute(
                    &format!("UPDATE refusals SET strikes = 0 WHERE {OPEN_FROM}"),
                    [from],
                )?;
            }
            Ok(match was_latest {
                _ if strikes >= Some(STRIKES_TO_FAIL) => Blame::Reply,
                Some(false) if refused != Refused::Account => Blame::Unsettled,
                _ => Blame::NotReply,
            })
        })
    }

    /// Records that the relay took a reply from the address `from`, and makes one that it refused
    /// from there due.
    pub fn note_acceptance(
        &self,
        message: &Message,
        from: &str,
        response: &str,
        now: i64,
    ) -> Result<(), StoreError> {
        self.transaction(|| {
            self.advance(message, State::Sent, Some(response), now)?;
            self.execute(
                "DELETE FROM refusals WHERE (SELECT state FROM messages WHERE id = refusals.id) != ?1",
                [State::Ready],
            )?;
            self.execute(&format!("UPDATE refusals SET latest = 0 WHERE {OPEN_FROM}"), [from])?;
            let sql = format!(
                "UPDATE messages SET due = min(due, ?2) WHERE id = (
                     SELECT id FROM refusals CROSS JOIN messages USING (id)
                     WHERE pipe_key IS NULL AND {OPEN_FROM} ORDER BY due, id LIMIT 1)"
            );
            self.execute(&sql, params![from, now])?;
            Ok(())
        })
    }

    /// Leaves out replies with a strike: that they are refused says nothing of the account.
    pub fn refusals(&self) -> Result<Option<Refusals>, StoreError> {
        let read = |row: &rusqlite::Row<'_>| {
            Ok(Refusals { count: row.get(0)?, names_account: row.get(1)?, reason: row.get(2)? })
        };
        let found = self.rows(
            "SELECT count(DISTINCT subject), count(*) FILTER (WHERE subject LIKE '% ' || ?2) > 0,
                    coalesce(note, ''), max(id)
             FROM refusals CROSS JOIN messages USING (id) WHERE latest AND strikes = 0 AND state = ?1",
            params![State::Ready, ACCOUNT],
            read,
        )?;
        Ok(found.into_iter().find(|refusals| refusals.count > 0))
    }

    /// Whether the relay has accepted any reply since `time`.
    pub fn has_sent_since(&self, time: i64) -> Result<bool, StoreError> {
        let sql = "SELECT 1 FROM messages WHERE finished >= ?1 AND state = ?2 LIMIT 1";
        Ok(self.value::<bool>(sql, params![time, State::Sent])?.is_some())
    }
}
