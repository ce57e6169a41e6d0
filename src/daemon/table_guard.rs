//! Keeps the daemon from answering out of a damaged table.
//!
//! Workers open the table for themselves, which checks only its header. So the daemon reads each
//! new table once against its checksums, and hands out no work until it has passed.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use seqmail_table::{Table, TableError, Upkeep};

#[derive(Default)]
pub(super) struct TableGuard {
    verified: Mutex<Option<Table>>,
}

impl TableGuard {
    /// Cheap, unless the table has been replaced.
    pub fn check(&self, data_dir: &Path) -> Result<Table, TableError> {
        let mut verified = self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(table) = verified.as_ref().filter(|table| !table.is_stale()) {
            return Ok(table.clone());
        }
        // Verifying touches every page, so it gets a mapping of its own that is dropped at once.
        let table = Table::open(data_dir)?;
        Table::open(data_dir)?.verify()?;
        let info = table.info();
        tracing::info!(
            table = info.title,
            date = info.date,
            entries = info.entries,
            local_entries = info.local_entries,
            "using the table"
        );
        Ok(verified.insert(table).clone())
    }
}
