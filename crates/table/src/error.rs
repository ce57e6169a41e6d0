//! Why a table could not be read or written.

use std::io;
use std::path::{Path, PathBuf};

/// Why a table could not be read or written. Each message says what to do about it, where
/// anything can be done.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum TableError {
    /// The operating system refused.
    #[error("cannot {action} {}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// What was tried, as a verb.
        action: &'static str,
        /// The file or folder.
        path: PathBuf,
        /// The refusal.
        cause: io::Error,
    },
    /// A table file is not as it was written.
    #[error("the table {} is damaged: {problem}; {}", path.display(), remedy(path))]
    #[non_exhaustive]
    Damaged {
        /// The table file.
        path: PathBuf,
        /// What is wrong with it.
        problem: String,
    },
    /// A table file has a format that this version does not know.
    #[error(
        "the table {} has format version {found}, and this seqmail reads up to {supported}; \
         upgrade seqmail, or {}",
        path.display(),
        remedy(path)
    )]
    #[non_exhaustive]
    Version {
        /// The table file.
        path: PathBuf,
        /// Its version.
        found: u32,
        /// The newest version known.
        supported: u32,
    },
    /// A line of a file to import cannot be read.
    #[error("{file}:{line}: {problem}")]
    #[non_exhaustive]
    BadLine {
        /// The file's path or URL.
        file: String,
        /// The line's number, from 1.
        line: usize,
        /// What is wrong with it.
        problem: String,
    },
    /// A whole file to import cannot be fetched or used.
    #[error("{file}: {problem}")]
    #[non_exhaustive]
    BadSource {
        /// The file's path or URL.
        file: String,
        /// What is wrong with it.
        problem: String,
    },
    /// Names were imported with no terms to go with them.
    #[error("no terms to import: give the `stripped` file or full entries as well")]
    NoTerms,
    /// The table would have more terms than its format can number.
    #[error("too many terms: a table holds fewer than 2^32")]
    TooLarge,
    /// Another process is replacing the table in this data folder.
    #[error("another import or update is running in {}", .0.display())]
    Busy(PathBuf),
}

impl TableError {
    /// For `map_err`: names what was being done, and to which file.
    pub(super) fn io(action: &'static str, path: &Path) -> impl FnOnce(io::Error) -> TableError {
        move |cause| TableError::Io { action, path: path.to_owned(), cause }
    }

    pub(super) fn bad_source(file: &str, problem: impl ToString) -> TableError {
        TableError::BadSource { file: file.to_owned(), problem: problem.to_string() }
    }
}

fn remedy(path: &Path) -> &'static str {
    if path.ends_with(super::files::LOCAL_FILE) {
        "restore it from a backup, or delete it: the next accepted submission writes it afresh"
    } else {
        "replace it with `seqmail table import` or `seqmail table update`"
    }
}

/// A line of text that is not in the OEIS's internal format.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {problem}")]
pub struct SyntaxError {
    /// The line's number, from 1.
    pub line: usize,
    pub problem: String,
}

/// The start of `text`, quoted and escaped, so that it is safe in a log or a terminal.
pub(super) fn excerpt(text: &str) -> String {
    const SHOWN_CHARACTERS: usize = 40;
    match text.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}
