//! Keeps the daemon from answering out of a damaged table.
//!
//! Workers open the table for themselves, which checks only its header. So the daemon reads each
//! new table once against its checksums, and hands out no work until it has passed.

use std::path::Path;
use std::sync::{Mutex, PoisonError};

use crate::table::{Table, TableError};

#[derive(Default)]
pub(super) struct TableGuard {
    verified: Mutex<Option<Table>>,
}

impl TableGuard {
    /// Cheap, unless the table has been replaced.
    pub fn check(&self, data_dir: &Path) -> Result<(), TableError> {
        let mut verified = self.verified.lock().unwrap_or_else(PoisonError::into_inner);
        if verified.as_ref().is_some_and(|table| !table.is_stale()) {
            return Ok(());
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
        *verified = Some(table);
        Ok(())
    }
}
