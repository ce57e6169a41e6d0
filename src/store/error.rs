//! What can go wrong with the store, told so that the operator knows what to do.

use std::io;
use std::path::PathBuf;

use rusqlite::ErrorCode;

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("cannot use {}: {cause}", path.display())]
    File { path: PathBuf, cause: io::Error },
    #[error(
        "cannot write the store ({0}): the disk is full or failing; free some space in the data folder"
    )]
    Disk(rusqlite::Error),
    #[error(
        "the store is damaged ({0}): restore store.sqlite in the data folder from a backup, \
         or move it away to start with an empty one"
    )]
    Damaged(String),
    #[error(
        "the store has format version {found}, but this seqmail knows versions up to {known}: upgrade seqmail"
    )]
    TooNew { found: u32, known: u32 },
    #[error("the store failed: {0}")]
    Sqlite(rusqlite::Error),
}

impl From<rusqlite::Error> for StoreError {
    fn from(error: rusqlite::Error) -> Self {
        match error.sqlite_error_code() {
            Some(ErrorCode::DiskFull | ErrorCode::SystemIoFailure) => Self::Disk(error),
            Some(ErrorCode::DatabaseCorrupt | ErrorCode::NotADatabase) => {
                Self::Damaged(error.to_string())
            }
            _ => Self::Sqlite(error),
        }
    }
}
