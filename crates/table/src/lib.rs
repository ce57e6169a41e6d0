//! The table of sequences: import, the file format, search and ranking.
//!
//! A `Table` is a snapshot. Its files are immutable and replaced whole, so it stays valid for as
//! long as it is held. The index only narrows a search; an exact comparison decides.
//!
//! The `seqmail` library exports [`Table`], [`Entry`] and [`Id`], so their own methods are released.
//! Everything else that they can do is on traits, which it does not export.

// What only the features use is found to be unused, if it is, by the build that has them.
#![cfg_attr(not(all(feature = "import", feature = "words")), allow(dead_code, unused_imports))]

mod build;
mod decimal;
mod entry;
mod error;
mod files;
mod format;
mod id;
#[cfg(feature = "import")]
mod import;
mod internal;
mod rank;
mod record;
mod row;
mod search;
mod shapes;
mod starter;
mod suffixes;
mod token;
mod volume;
#[cfg(feature = "words")]
mod words;

#[cfg(all(test, feature = "import"))]
mod tests;

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use self::build::{Built, ShapeIndex};
pub use self::entry::{Entry, Fields};
pub use self::error::{SyntaxError, TableError};
use self::files::{Claim, IMPORTED_FILE, Identity, LOCAL_FILE};
use self::format::About;
pub use self::id::{Id, ParseIdError, local_id, oeis_id};
#[cfg(feature = "import")]
pub use self::import::{B_FILE_TERMS, Earlier, Imported, Progress, Settings, import, update};
pub use self::internal::InternalFormat;
use self::record::Record;
pub use self::row::Row;
pub use self::search::{Edit, Found, Kind, Match, RANK_CUSHION, Term, TermSearch};
use self::volume::Volume;
#[cfg(feature = "words")]
pub use self::words::{
    Condition, Field, PAGE_LENGTH, WordQuery, WordSearch, WordsFound, word_count,
};

/// A table of sequences: the imported OEIS or else the built-in starter table, and the site's own
/// entries. It is cheap to open and to clone, and threads may share it.
///
/// ```
/// let table = seqmail_table::Table::starter();
/// let catalan = table.entry("A108".parse()?).expect("in the starter table");
/// assert_eq!(catalan.terms[..6], [1, 1, 2, 5, 14, 42].map(Into::into));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Table {
    main: Arc<Volume>,
    local: Option<Arc<Volume>>,
    data_dir: Option<Arc<Path>>,
    /// The ranks that `without` hides, sorted.
    hidden: Arc<[usize]>,
}

/// What every reply says of the table that was searched.
#[derive(Debug, Clone, Default, serde::Serialize)]
pub struct Info {
    /// "OEIS" or "seqmail starter table".
    pub title: String,
    /// The date of the data, as 2026-08-08.
    pub date: String,
    /// Entries and terms, apart from local ones.
    pub entries: usize,
    pub terms: usize,
    pub is_starter: bool,
    pub local_entries: usize,
}

/// What an operator may want to know of an imported table.
#[derive(Debug, Clone, serde::Serialize)]
pub struct FileInfo {
    pub path: String,
    pub bytes: usize,
    pub format_version: u32,
    /// How many entries have more than a name and terms.
    pub full_entries: usize,
    /// How many entries have further terms from a b-file.
    pub b_files: usize,
    /// Where and on which day it was downloaded, if it was.
    pub url: Option<String>,
    pub downloaded: Option<String>,
    /// If not, the analyser's index is recomputed by each process that uses it.
    pub index_is_current: bool,
}

impl Table {
    /// Opens the table in a data folder. Until one is imported there, the starter table serves.
    ///
    /// # Errors
    /// If a table file cannot be read, has an unknown version, or has a damaged header or length.
    pub fn open(data_dir: &Path) -> Result<Table, TableError> {
        let imported = Volume::open(&data_dir.join(IMPORTED_FILE))?;
        Ok(Table {
            local: Volume::open(&data_dir.join(LOCAL_FILE))?.map(Arc::new),
            data_dir: Some(data_dir.into()),
            ..Table::new(imported.map_or_else(starter::volume, Arc::new))
        })
    }

    /// The built-in table of a few hundred well-known sequences.
    pub fn starter() -> Table {
        Table::new(starter::volume())
    }

    fn new(main: Arc<Volume>) -> Table {
        Table { main, local: None, data_dir: None, hidden: Arc::default() }
    }

    /// The best 50 entries that hold this run of terms, signs ignored, best first.
    ///
    /// ```
    /// let terms = [1, 2, 5, 14, 42].map(num_bigint::BigInt::from);
    /// assert_eq!(seqmail_table::Table::starter().lookup(&terms)[0].to_string(), "A000108");
    /// ```
    pub fn lookup(&self, terms: &[num_bigint::BigInt]) -> Vec<Id> {
        let query: Vec<Term> = terms.iter().cloned().map(Term::Number).collect();
        self.holders(&query).iter().map(|found| found.id).collect()
    }

    /// The entry with this number, in full.
    pub fn entry(&self, id: Id) -> Option<Entry> {
        self.row_of(id).map(Row::entry)
    }

    /// A cheap view of the table in which these entries are never found.
    pub fn without(&self, ids: &[Id]) -> Table {
        let more = ids.iter().filter_map(|&id| self.row_of(id)).map(Row::rank);
        let mut hidden: Vec<usize> = more.chain(self.hidden.iter().copied()).collect();
        hidden.sort_unstable();
        hidden.dedup();
        Table { hidden: hidden.into(), ..self.clone() }
    }

    /// Each volume, with the rank of its first row.
    fn volumes(&self) -> impl Iterator<Item = (&Volume, usize)> {
        let local = self.local.as_deref().map(|local| (local, self.main.len()));
        [(&*self.main, 0)].into_iter().chain(local)
    }
}

/// What a service needs to know of the files behind a table.
pub trait Upkeep {
    /// Whether opening the data folder again would give another table.
    fn is_stale(&self) -> bool;

    /// Reads every byte against its checksum; `open` checks only the header and the length.
    fn verify(&self) -> Result<(), TableError>;

    fn info(&self) -> Info;

    fn file_info(&self) -> Option<FileInfo>;
}

impl Upkeep for Table {
    fn is_stale(&self) -> bool {
        let local = self.local.as_ref().and_then(|volume| volume.identity);
        self.data_dir.as_ref().is_some_and(|data_dir| {
            Identity::of(&data_dir.join(IMPORTED_FILE)) != self.main.identity
                || Identity::of(&data_dir.join(LOCAL_FILE)) != local
        })
    }

    fn verify(&self) -> Result<(), TableError> {
        self.volumes().try_for_each(|(volume, _)| volume.verify())
    }

    fn info(&self) -> Info {
        let is_starter = self.main.identity.is_none() || self.main.about.is_starter;
        Info {
            title: if is_starter { "seqmail starter table" } else { "OEIS" }.to_owned(),
            date: self.main.about.date.clone(),
            entries: self.main.len(),
            terms: self.main.term_count(),
            is_starter,
            local_entries: self.rank_count() - self.main.len(),
        }
    }

    fn file_info(&self) -> Option<FileInfo> {
        let volume = &self.main;
        volume.identity.map(|_| FileInfo {
            path: volume.path.display().to_string(),
            bytes: volume.byte_count(),
            format_version: volume.version(),
            full_entries: (volume.about.full_entries)
                .unwrap_or_else(|| volume.rows().filter(|row| row.is_full()).count()),
            b_files: volume.rows().filter(|row| row.listed_count() < row.term_count()).count(),
            url: volume.about.url.clone(),
            downloaded: volume.about.downloaded.clone(),
            index_is_current: volume.stores_current_shapes(),
        })
    }
}

/// Entries as they lie in the file, which costs far less than copying them out.
pub trait Rows {
    /// One more than the last rank; hidden entries count.
    fn rank_count(&self) -> usize;

    /// The entry of this rank, unless it is hidden. 0 is the best known; local ones come last.
    fn row(&self, rank: usize) -> Option<Row<'_>>;

    fn row_of(&self, id: Id) -> Option<Row<'_>>;

    /// Each entry and position that `seqmail_math::shape::index_keys` gives this key, best known first.
    /// Very rarely one with another key is among them.
    fn with_shape(&self, key: u64) -> impl Iterator<Item = (Row<'_>, usize)>;
}

impl Rows for Table {
    #[inline]
    fn rank_count(&self) -> usize {
        self.main.len() + self.local.as_ref().map_or(0, |local| local.len())
    }

    #[inline]
    fn row(&self, rank: usize) -> Option<Row<'_>> {
        if self.hidden.binary_search(&rank).is_ok() {
            return None;
        }
        match rank.checked_sub(self.main.len()) {
            None => self.main.row(rank, 0),
            Some(index) => self.local.as_ref()?.row(index, self.main.len()),
        }
    }

    fn row_of(&self, id: Id) -> Option<Row<'_>> {
        self.volumes().find_map(|(volume, base)| self.row(base + volume.index_of(id)?))
    }

    #[inline]
    fn with_shape(&self, key: u64) -> impl Iterator<Item = (Row<'_>, usize)> {
        let local = self.local.iter().flat_map(move |local| local.with_shape(key));
        let local = local.map(|(index, position)| (self.main.len() + index, position));
        (self.main.with_shape(key).chain(local))
            .filter_map(|(rank, position)| Some((self.row(rank)?, position)))
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Table").field(&self.info()).finish()
    }
}

/// Replaces the site's own entries, atomically. Import and update leave them alone.
pub fn write_local(data_dir: &Path, entries: &[Entry]) -> Result<(), TableError> {
    let mut records: Vec<Record> = entries.iter().map(Record::from).collect();
    records.sort_by_key(|record| record.id);
    let built = Built::new(&records, About::default(), ShapeIndex::Stored)?;
    Claim::awaited(data_dir, Path::new(LOCAL_FILE))?.replace(|file| built.write(file))
}

/// A table in memory, ranked in the order given.
#[cfg(any(test, feature = "testing"))]
pub fn table_of(entries: &[Entry]) -> Table {
    let records: Vec<Record> = entries.iter().map(Record::from).collect();
    Table::new(Arc::new(Volume::of(&records, About::default()).unwrap()))
}

/// A table from the bytes of its file.
#[cfg(any(test, fuzzing))]
pub fn table_from_bytes(file: &[u8]) -> Result<Table, TableError> {
    Ok(Table::new(Arc::new(Volume::from_bytes(file)?)))
}
