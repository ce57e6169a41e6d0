//! One spooled message and the states that it passes through.
//!
//! ```text
//! received ─► lookup | analysis ─► ready ─► sent | failed
//!    └─► ignored      └─► set-aside                  (and dropped, from any state)
//! ```
//!
//! No state means "being worked on", so a killed daemon leaves nothing to repair.

use rusqlite::{Row, params};

use super::{Store, StoreError};

/// The number by which the logs and `seqmail queue` know a message. Never reused.
pub type MessageId = i64;

/// Declares an enum that is stored, and shown, as text.
macro_rules! text_enum {
    ($(#[$doc:meta])* $name:ident { $($(#[$each:meta])* $variant:ident = $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum $name {
            $($(#[$each])* #[serde(rename = $text)] $variant,)+
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant,)+];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)+
                }
            }

            pub fn parse(text: &str) -> Option<Self> {
                Self::ALL.iter().copied().find(|each| each.as_str() == text)
            }
        }

        impl rusqlite::ToSql for $name {
            fn to_sql(&self, slot: rusqlite::types::Assign<'_>) -> rusqlite::Result<()> {
                rusqlite::ToSql::to_sql(self.as_str(), slot)
            }
        }

        impl rusqlite::types::FromSql for $name {
            fn column_result(value: rusqlite::types::ValueRef<'_>) -> rusqlite::types::FromSqlResult<Self> {
                Self::parse(value.as_str()?).ok_or(rusqlite::types::FromSqlError::InvalidType)
            }
        }
    };
}
pub(super) use text_enum;

text_enum! {
    /// Where a message has got to.
    State {
        /// Spooled, and not yet read.
        Received = "received",
        /// Waits for a lookup worker.
        Lookup = "lookup",
        /// Waits for an analysis worker.
        Analysis = "analysis",
        /// Its reply is stored whole, and waits for the relay.
        Ready = "ready",
        Sent = "sent",
        Ignored = "ignored",
        /// It crashed or stalled a worker too often.
        SetAside = "set-aside",
        /// The relay would not take its reply.
        Failed = "failed",
        /// The operator gave it up.
        Dropped = "dropped",
    }
}

impl State {
    /// Whether nothing more happens to the message unless the operator retries it.
    pub fn is_final(self) -> bool {
        !matches!(self, Self::Received | Self::Lookup | Self::Analysis | Self::Ready)
    }
}

text_enum! {
    /// What is sent in place of an answer.
    NoticeKind {
        TooLarge = "too-large",
        RateLimit = "rate-limit",
        Apology = "apology",
    }
}

/// A spooled message, without its text.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Message {
    pub id: MessageId,
    /// Random, and fixed on arrival: the reply's Message-ID is made from it.
    #[serde(skip)]
    pub key: String,
    pub origin: String,
    /// Whether a `reply --send` process handles it, and not the daemon.
    pub piped: bool,
    pub service: Option<String>,
    pub arrived: i64,
    pub state: State,
    pub notice: Option<NoticeKind>,
    pub recipient: Option<String>,
    pub reply_id: Option<String>,
    /// It waits until this time.
    pub due: i64,
    /// Failures in its present state.
    pub attempts: u32,
    /// When its reply was first offered to the relay.
    pub cleared: Option<i64>,
    /// Why it is in its state.
    pub note: Option<String>,
}

impl Message {
    fn read(row: &Row<'_>) -> rusqlite::Result<Self> {
        Ok(Self {
            id: row.get(0)?,
            key: row.get(1)?,
            origin: row.get(2)?,
            piped: row.get(3)?,
            service: row.get(4)?,
            arrived: row.get(5)?,
            state: row.get(6)?,
            notice: row.get(7)?,
            recipient: row.get(8)?,
            reply_id: row.get(9)?,
            due: row.get(10)?,
            attempts: row.get(11)?,
            cleared: row.get(12)?,
            note: row.get(13)?,
        })
    }
}

impl Store {
    pub(super) fn select(
        &self,
        clauses: &str,
        params: impl rusqlite::Params,
    ) -> Result<Vec<Message>, StoreError> {
        let sql = format!(
            "SELECT id, key, origin, pipe_key IS NOT NULL, service, arrived, state, notice, recipient,
                    reply_id, due, attempts, cleared, note FROM messages {clauses}"
        );
        self.rows(&sql, params, Message::read)
    }

    pub fn message(&self, id: MessageId) -> Result<Option<Message>, StoreError> {
        Ok(self.select("WHERE id = ?1", [id])?.pop())
    }

    /// The message as it arrived. Of one too large to fetch, the headers alone.
    pub fn request(&self, id: MessageId) -> Result<Option<Vec<u8>>, StoreError> {
        self.value("SELECT raw FROM requests WHERE id = ?1", [id])
    }

    /// The message whose answer had this Message-ID, but only if that went to `recipient`.
    pub fn request_answered_by(
        &self,
        reply_id: &str,
        recipient: &str,
    ) -> Result<Option<Vec<u8>>, StoreError> {
        self.value(
            "SELECT raw FROM messages JOIN requests USING (id)
             WHERE reply_id = ?1 AND recipient = ?2 COLLATE NOCASE",
            [reply_id, recipient],
        )
    }

    pub fn reply(&self, id: MessageId) -> Result<Option<Vec<u8>>, StoreError> {
        self.value("SELECT raw FROM replies WHERE id = ?1", [id])
    }

    /// Moves a message on, unless the operator has moved it meanwhile; says whether it did.
    pub fn advance(
        &self,
        message: &Message,
        to: State,
        note: Option<&str>,
        now: i64,
    ) -> Result<bool, StoreError> {
        let changed = self.execute(
            "UPDATE messages SET state = ?3, note = ?4, due = ?5, finished = ?6, attempts = 0
             WHERE id = ?1 AND state = ?2",
            params![message.id, message.state, to, note, now, to.is_final().then_some(now)],
        )?;
        Ok(changed > 0)
    }

    /// Leaves a message in its state until `due`, having now failed `attempts` times.
    pub fn postpone(
        &self,
        message: &Message,
        attempts: u32,
        due: i64,
        note: &str,
    ) -> Result<(), StoreError> {
        self.execute(
            "UPDATE messages SET attempts = ?3, due = ?4, note = ?5 WHERE id = ?1 AND state = ?2",
            params![message.id, message.state, attempts, due, note],
        )?;
        Ok(())
    }
}
