//! The store's tables, and the migrations that build them.
//!
//! `user_version` counts the migrations applied. A released migration never changes: append one.

use rusqlite::Connection;

use super::{Store, StoreError};

/// "SQML", which marks the file as seqmail's.
const APPLICATION_ID: u32 = 0x5351_4d4c;

const MIGRATIONS: &[&[&str]] =
    &[&[SPOOL_V1, super::submissions::SCHEMA_V1], &[SPOOL_V2], &[SPOOL_V3]];

const SPOOL_V1: &str = "
CREATE TABLE messages (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    key       TEXT NOT NULL DEFAULT (lower(hex(randomblob(16)))),  -- names the reply
    origin    TEXT NOT NULL,
    pipe_key  BLOB,              -- digest of a piped message; NULL for the daemon's own
    service   TEXT,              -- that of the mailbox it came to
    arrived   INTEGER NOT NULL,
    state     TEXT NOT NULL,
    notice    TEXT,              -- sent in place of an answer
    sender    TEXT,              -- as the rate limits know them; set on admission
    recipient TEXT,
    reply_id  TEXT,
    turn      INTEGER NOT NULL DEFAULT 0,
    due       INTEGER NOT NULL DEFAULT 0,
    attempts  INTEGER NOT NULL DEFAULT 0,
    cleared   INTEGER,           -- when the reply passed the domain and global limits
    note      TEXT,
    finished  INTEGER
);
CREATE INDEX messages_by_turn ON messages (state, turn);
CREATE INDEX messages_by_due ON messages (state, due);
CREATE INDEX messages_by_sender ON messages (sender, state, turn);
CREATE INDEX messages_by_pipe_key ON messages (pipe_key) WHERE pipe_key IS NOT NULL;
CREATE INDEX messages_by_finish ON messages (finished) WHERE finished IS NOT NULL;

-- Apart from messages, so that a change of state rewrites no text.
CREATE TABLE requests (id INTEGER PRIMARY KEY REFERENCES messages ON DELETE CASCADE, raw BLOB NOT NULL);
CREATE TABLE replies (id INTEGER PRIMARY KEY REFERENCES messages ON DELETE CASCADE, raw BLOB NOT NULL);

-- What has been taken from each mailbox. A row outlives its message while the mail is still there.
CREATE TABLE taken (
    account      TEXT NOT NULL,
    uid_validity INTEGER NOT NULL,
    uid          INTEGER NOT NULL,
    digest       BLOB NOT NULL,
    at           INTEGER NOT NULL,
    filing       TEXT NOT NULL,
    PRIMARY KEY (account, uid_validity, uid)
) WITHOUT ROWID;
CREATE INDEX taken_by_digest ON taken (digest);
CREATE INDEX taken_by_filing ON taken (account, uid_validity, filing);

CREATE TABLE counts (
    counter TEXT NOT NULL,
    key     TEXT NOT NULL,
    expires INTEGER NOT NULL,
    count   INTEGER NOT NULL,
    PRIMARY KEY (counter, key, expires)
) WITHOUT ROWID;

CREATE TABLE pause (id INTEGER PRIMARY KEY CHECK (id = 1), until INTEGER NOT NULL, reason TEXT NOT NULL);

CREATE TABLE tokens (key BLOB PRIMARY KEY, token TEXT NOT NULL, expires INTEGER) WITHOUT ROWID;
";

const SPOOL_V2: &str = "
-- When it reached its mailbox, where that is known.
ALTER TABLE messages ADD COLUMN delivered INTEGER;

-- Tells whether a UID still names the same mail.
ALTER TABLE taken ADD COLUMN stamp TEXT;

-- Replies that the relay has refused, and that are kept until it is clear whose fault that is.
CREATE TABLE refusals (
    id      INTEGER PRIMARY KEY REFERENCES messages ON DELETE CASCADE,
    subject TEXT NOT NULL,     -- what was refused: the recipient, or this reply
    latest  INTEGER NOT NULL,  -- whether the relay has accepted nothing since
    strikes INTEGER NOT NULL
);
";

const SPOOL_V3: &str = "
-- Finds the request that a follow-up continues.
CREATE INDEX messages_by_reply_id ON messages (reply_id) WHERE reply_id IS NOT NULL;
";

/// The store's format version, if it is seqmail's and this version can read it.
pub(super) fn check_version(connection: &Connection) -> Result<usize, StoreError> {
    let read = |pragma| connection.pragma_query_value(None, pragma, |row| row.get::<_, u32>(0));
    let (owner, found) = (read("application_id")?, read("user_version")?);
    let is_empty = read("schema_version")? == 0;
    if owner != APPLICATION_ID && !is_empty {
        return Err(StoreError::Damaged("it is another program's database".into()));
    }
    let known = MIGRATIONS.len() as u32;
    if found > known {
        return Err(StoreError::TooNew { found, known });
    }
    Ok(found as usize)
}

pub(super) fn migrate(store: &Store) -> Result<(), StoreError> {
    let connection = &store.connection;
    let version = check_version(connection)?;
    if version == MIGRATIONS.len() {
        return Ok(());
    }
    store.transaction(|| {
        for statements in MIGRATIONS[version..].iter().copied().flatten() {
            connection.execute_batch(statements)?;
        }
        connection.pragma_update(None, "application_id", APPLICATION_ID)?;
        Ok(connection.pragma_update(None, "user_version", MIGRATIONS.len() as u32)?)
    })
}
