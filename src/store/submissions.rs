//! Proposed entries, from their arrival to the operator's decision.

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
