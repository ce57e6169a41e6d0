//! SQLite: the spool, rate counts, OAuth2 tokens and submissions.
//!
//! Several processes may hold the store at once, so every change of more than one statement is a
//! transaction that takes the write lock at its start. Times are Unix seconds and come from the
//! caller. Every file is readable by its owner alone.

mod error;
mod files;
mod intake;
mod message;
mod outbox;
mod queue;
mod rates;
mod refusals;
mod schema;
pub mod submissions;
#[cfg(test)]
mod tests;
mod tokens;
mod work;

use std::path::{Path, PathBuf};
use std::time::Duration;

pub use error::StoreError;
pub use files::Lock;
pub use intake::{Arrival, Filing, Mailbox, Taken};
pub use message::{Message, MessageId, NoticeKind, State};
pub use outbox::Pause;
pub use rates::{Admission, Clearance, RateLimits};
pub use refusals::{Blame, Refusals, Refused};
use rusqlite::{Connection, Transaction, TransactionBehavior};
pub use work::Wanted;

const FILE_NAME: &str = "store.sqlite";

/// How long to wait for another process's transaction, which takes milliseconds unless the disk
/// is struggling.
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

/// Room for every statement that the daemon repeats.
const CACHED_STATEMENTS: usize = 64;

/// One connection to the store.
#[derive(Debug)]
pub struct Store {
    connection: Connection,
    path: PathBuf,
}

impl Store {
    /// Opens the store in `data_dir`, creating or upgrading it as needed.
    pub fn open(data_dir: &Path) -> Result<Self, StoreError> {
        // SQLite's busy timeout does not cover a new file's switch to write-ahead logging.
        let _opening = Lock::wait(data_dir, "open.lock")?;
        let path = Self::path_in(data_dir);
        // Closing any descriptor of the file would drop the locks that SQLite holds on it.
        if !path.exists() {
            files::create_private(&path)?;
        }
        let connection = Connection::open(&path)?;
        connection.busy_timeout(BUSY_TIMEOUT)?;
        connection.set_prepared_statement_cache_capacity(CACHED_STATEMENTS);
        let store = Self { connection, path };
        schema::check_version(&store.connection)?;
        store.connection.execute_batch(
            "PRAGMA journal_mode = WAL;
             PRAGMA journal_size_limit = 8000000;
             PRAGMA synchronous = FULL;
             PRAGMA foreign_keys = ON;
             PRAGMA secure_delete = ON;
             PRAGMA temp_store = MEMORY;",
        )?;
        schema::migrate(&store)?;
        Ok(store)
    }

    /// Where the store of `data_dir` is, or would be.
    pub fn path_in(data_dir: &Path) -> PathBuf {
        data_dir.join(FILE_NAME)
    }

    /// The size of the store's main file.
    pub fn bytes(&self) -> u64 {
        std::fs::metadata(&self.path).map_or(0, |file| file.len())
    }

    /// Reads the whole store, looking for damage.
    pub fn verify(&self) -> Result<(), StoreError> {
        let finding: String =
            self.connection.query_row("PRAGMA quick_check(1)", [], |row| row.get(0))?;
        if finding == "ok" { Ok(()) } else { Err(StoreError::Damaged(finding.replace('\n', " "))) }
    }

    /// Lets commits return before the disk has them; [`Self::flush`] catches up. They survive the
    /// death of the process all the same, and new mail and replies are always flushed.
    pub fn defer_flushes(&self) -> Result<(), StoreError> {
        Ok(self.connection.pragma_update(None, "synchronous", "NORMAL")?)
    }

    /// Writes recent commits through to the disk.
    pub fn flush(&self) -> Result<(), StoreError> {
        Ok(self.connection.execute_batch("PRAGMA wal_checkpoint(PASSIVE)")?)
    }

    /// Runs `change` under the write lock, and keeps all of it or none.
    fn transaction<T>(
        &self,
        change: impl FnOnce() -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        if !self.connection.is_autocommit() {
            return change();
        }
        let transaction =
            Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)?;
        let value = change()?;
        transaction.commit()?;
        Ok(value)
    }

    /// A transaction that survives a power cut, even where flushes are deferred.
    fn durable_transaction<T>(
        &self,
        change: impl FnOnce() -> Result<T, StoreError>,
    ) -> Result<T, StoreError> {
        let usual: i64 =
            self.connection.pragma_query_value(None, "synchronous", |row| row.get(0))?;
        self.connection.pragma_update(None, "synchronous", "FULL")?;
        let outcome = self.transaction(change);
        self.connection.pragma_update(None, "synchronous", usual)?;
        outcome
    }

    fn execute(&self, sql: &str, params: impl rusqlite::Params) -> Result<usize, StoreError> {
        Ok(self.connection.prepare_cached(sql)?.execute(params)?)
    }

    fn rows<T>(
        &self,
        sql: &str,
        params: impl rusqlite::Params,
        read: impl FnMut(&rusqlite::Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>, StoreError> {
        let mut statement = self.connection.prepare_cached(sql)?;
        Ok(statement.query_map(params, read)?.collect::<Result<_, _>>()?)
    }

    /// The first column of the first row; `None` for no row and for NULL.
    fn value<T: rusqlite::types::FromSql>(
        &self,
        sql: &str,
        params: impl rusqlite::Params,
    ) -> Result<Option<T>, StoreError> {
        Ok(self.rows(sql, params, |row| row.get::<_, Option<T>>(0))?.into_iter().next().flatten())
    }
}
