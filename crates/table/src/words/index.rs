//! The index of a volume's words: an SQLite file with one FTS5 table, beside the table file.
//!
//! It is only a cache. Its `application_id` is the checksum of the volume that it was made from,
//! and its `user_version` is [`SCHEME`]; one that is missing, stale or damaged is made afresh. Where
//! there is no file, or the folder cannot be written, it is kept in memory. A row's number is the
//! entry's index in the volume, so matches come best known first.

use std::io::Write;
use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

use rusqlite::{Connection, MAIN_DB, OpenFlags};

use super::text;
use crate::TableError;
use crate::files::{Claim, Identity};
use crate::volume::Volume;

/// Rises with any change to the schema, or to the keys of words.
const SCHEME: i32 = 1;
const EXTENSION: &str = "words";

/// A token that every entry has and no word can be: FTS5 can only exclude from something.
pub const EVERY_ENTRY: &str = "§";
/// A token between two formulas, so that no phrase runs from one into the next.
const LINE_END: &str = "¶ ";

/// The text is given as keys, so the simplest tokenizer serves, and only the index is stored.
const SCHEMA: &str = "
    CREATE VIRTUAL TABLE words USING fts5(
        text, keywords, author, content='', columnsize=0, tokenize='ascii');
    INSERT INTO words(words, rank) VALUES ('hashsize', 16000000);
    BEGIN;";
/// One segment is faster to search than many.
const FINISH: &str = "COMMIT; INSERT INTO words(words) VALUES ('optimize'); VACUUM;";
/// The file never changes, so it is mapped, and locked once rather than for each search.
const READING: &str = "PRAGMA mmap_size = 2000000000; PRAGMA locking_mode = EXCLUSIVE;";

/// Opened at its first use.
#[derive(Default)]
pub struct WordIndex(Mutex<Option<Connection>>);

impl WordIndex {
    pub fn prepare(&self, volume: &Volume) -> Result<(), TableError> {
        let mut slot = self.lock();
        if slot.is_none() {
            *slot = Some(open_or_make(volume).map_err(|error| failure(volume, error))?);
        }
        Ok(())
    }

    /// The indices of the entries that meet an FTS5 expression, in order.
    pub fn find(&self, volume: &Volume, expression: &str) -> Result<Vec<usize>, TableError> {
        self.prepare(volume)?;
        let mut slot = self.lock();
        if let Some(Ok(indices)) = slot.as_ref().map(|index| select(index, expression)) {
            return Ok(indices);
        }
        // Damage shows only when a search reaches it.
        let index = make(volume, claim(volume)).map_err(|error| failure(volume, error))?;
        select(slot.insert(index), expression).map_err(|error| failure(volume, error))
    }

    fn lock(&self) -> MutexGuard<'_, Option<Connection>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn select(index: &Connection, expression: &str) -> rusqlite::Result<Vec<usize>> {
    let mut statement = index.prepare_cached("SELECT rowid FROM words(?) ORDER BY rowid")?;
    statement.query_map([expression], |row| Ok(row.get::<_, u32>(0)? as usize))?.collect()
}

fn open_or_make(volume: &Volume) -> rusqlite::Result<Connection> {
    if let Some(index) = open(volume) {
        return Ok(index);
    }
    let claim = claim(volume);
    // Whoever held the claim may just have made it.
    open(volume).map_or_else(|| make(volume, claim), Ok)
}

/// The stored index, if it is this volume's.
fn open(volume: &Volume) -> Option<Connection> {
    volume.identity?;
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    let index = Connection::open_with_flags(volume.path.with_extension(EXTENSION), flags).ok()?;
    index.execute_batch(READING).ok()?;
    let is_current = stamps(volume).into_iter().all(|(name, stamp)| {
        index.pragma_query_value(None, name, |row| row.get::<_, i32>(0)) == Ok(stamp)
    });
    is_current.then_some(index)
}

fn stamps(volume: &Volume) -> [(&'static str, i32); 2] {
    [("application_id", volume.checksum().cast_signed()), ("user_version", SCHEME)]
}

/// The right to store the index, unless the volume has no file or has been replaced.
fn claim(volume: &Volume) -> Option<Claim> {
    volume.identity?;
    let path = volume.path.with_extension(EXTENSION);
    let claim = Claim::awaited(path.parent()?, Path::new(path.file_name()?)).ok()?;
    (Identity::of(&volume.path) == volume.identity).then_some(claim)
}

fn make(volume: &Volume, claim: Option<Claim>) -> rusqlite::Result<Connection> {
    let mut index = build(volume)?;
    let Some(claim) = claim else {
        return Ok(index);
    };
    let stored = {
        let bytes = index.serialize(MAIN_DB)?;
        claim.replace(|file| file.write_all(&bytes))
    };
    Ok(stored.ok().and_then(|()| open(volume)).unwrap_or(index))
}

fn build(volume: &Volume) -> rusqlite::Result<Connection> {
    let index = Connection::open_in_memory()?;
    index.execute_batch(SCHEMA)?;
    let mut insert =
        index.prepare("INSERT INTO words(rowid, text, keywords, author) VALUES (?, ?, ?, ?)")?;
    for row in volume.rows() {
        let (mut main, mut author) = (text::keys(row.name()), String::new());
        let mut keywords = format!("{EVERY_ENTRY} ");
        for (tag, line) in row.details().lines().filter_map(|line| line.split_at_checked(1)) {
            match tag {
                "F" => {
                    main.push_str(LINE_END);
                    text::push_keys(line, &mut main);
                }
                "K" => text::push_keys(line, &mut keywords),
                "A" => text::push_keys(line, &mut author),
                _ => {}
            }
        }
        insert.execute((row.rank() as i64, main, keywords, author))?;
    }
    drop(insert);
    index.execute_batch(FINISH)?;
    for (name, stamp) in stamps(volume) {
        index.pragma_update(None, name, stamp)?;
    }
    Ok(index)
}

fn failure(volume: &Volume, error: rusqlite::Error) -> TableError {
    TableError::io("search the words of", &volume.path)(std::io::Error::other(error))
}
