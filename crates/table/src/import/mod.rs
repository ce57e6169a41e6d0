//! Import: the OEIS's files to a table. Nothing is replaced until all of them have been read.

mod b_file;
mod folder;
mod gather;
mod ledger;
mod lines;
mod sources;
mod update;

#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use jiff::civil::Date;

pub use self::b_file::B_FILE_TERMS;
use self::folder::{Input, Listing};
use self::gather::{Gathered, with_lines};
use self::ledger::Ledger;
pub use self::update::{Settings, update};
use super::build::{Built, ShapeIndex};
use super::files::Claim;
use super::volume::Volume;
use super::{TableError, rank};

/// How far an import has come.
#[derive(Debug, Clone, Copy)]
pub enum Progress {
    /// Bytes read, as they are stored or sent.
    Reading {
        done: u64,
        total: Option<u64>,
    },
    Indexing,
}

/// What to do with the table that an import replaces.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Earlier {
    /// Keep whatever the new files do not supersede.
    Keep,
    Discard,
}

#[derive(Debug)]
pub struct Imported {
    pub entries: usize,
    pub date: String,
    /// What the operator should know, though the import succeeded.
    pub warnings: Vec<String>,
}

/// Imports dumps, files of full entries, b-files, and folders of them. At most `b_file_terms` of
/// each b-file are kept.
pub fn import(
    data_dir: &Path,
    paths: &[PathBuf],
    earlier: Earlier,
    b_file_terms: u16,
    today: Date,
    progress: &dyn Fn(Progress),
) -> Result<Imported, TableError> {
    let mut listing = Listing::default();
    paths.iter().try_for_each(|path| listing.add(path))?;
    let claim = Claim::imported(data_dir)?;
    let total = Some(listing.0.iter().map(|input| input.length).sum()).filter(|&total| total > 0);
    let (mut gathered, mut passed_over) = (Gathered::default(), b_file::PassedOver::default());
    let mut before = 0;
    for Input { path, length, checkout, b_file, is_named } in listing.0 {
        let stream = File::open(&path).map_err(TableError::io("open", &path))?;
        let stream = Metered { stream, done: before, total, progress };
        before += length;
        let file = path.display().to_string();
        let Some(id) = b_file else {
            gathered.read(&file, stream, checkout)?;
            continue;
        };
        match with_lines(&file, stream, |lines| b_file::read(lines, b_file_terms, checkout)) {
            Ok(terms) => gathered.add_b_file(id, terms),
            Err(error) if is_named => return Err(error),
            // Anyone may upload one to the OEIS, and a bad one must not keep out all the rest.
            Err(error) => passed_over.add(error),
        }
    }
    gathered.warnings.extend(passed_over.warnings());
    progress(Progress::Indexing);
    install(&claim, gathered, earlier, None, today)
}

/// Merges, ranks and indexes what was read, and puts it in place. `url` is where it came from.
fn install(
    claim: &Claim,
    mut gathered: Gathered,
    earlier: Earlier,
    url: Option<&str>,
    today: Date,
) -> Result<Imported, TableError> {
    let mut warnings = std::mem::take(&mut gathered.warnings);
    let earlier = match (earlier == Earlier::Keep).then(|| sound_volume(&claim.path)) {
        None => None,
        Some(Ok(volume)) => volume,
        // Importing is the cure for a damaged table, so that must not stop it.
        Some(Err(TableError::Damaged { .. } | TableError::Version { .. })) => {
            warnings.push(
                "the old table was unreadable; import again any full entries and b-files that it had"
                    .to_owned(),
            );
            None
        }
        Some(Err(error)) => return Err(error),
    };
    let mut ledger = earlier.as_ref().map(Ledger::of).transpose()?.unwrap_or_default();
    warnings.extend(ledger.enter(gathered, today.into()));
    let (mut records, mut about, sources) = ledger.close(today.into(), &mut warnings);
    if records.is_empty() {
        return Err(TableError::NoTerms);
    }
    (about.url, about.downloaded) = match (url, earlier) {
        (Some(url), earlier) => {
            earlier.iter().try_for_each(|old| update::refuse_shrinkage(old, &records, url))?;
            (Some(url.to_owned()), Some(today.to_string()))
        }
        (None, Some(earlier)) => (earlier.about.url, earlier.about.downloaded),
        (None, None) => (None, None),
    };
    let nameless = records.iter().filter(|record| record.name.is_empty()).count();
    if nameless > 0 {
        warnings.push(format!("no name for {nameless} of the entries; the `names` file has them"));
    }
    rank::sort(&mut records);
    let date = about.date.clone();
    let mut built = Built::new(&records, about, ShapeIndex::Stored)?;
    built.sources = sources;
    claim.replace(|file| built.write(file))?;
    let entries = records.len();
    drop(built);
    drop(records);
    if let Some(volume) = Volume::open(&claim.path)? {
        volume.words.prepare(&volume)?;
    }
    Ok(Imported { entries, date, warnings })
}

fn sound_volume(path: &Path) -> Result<Option<Volume>, TableError> {
    Volume::open(path)?.map(|volume| volume.verify()).transpose()?;
    // Mapped afresh, so that the pages just checked do not all stay resident.
    Volume::open(path)
}

/// Reports the bytes that pass through it.
struct Metered<'a, R> {
    stream: R,
    done: u64,
    total: Option<u64>,
    progress: &'a dyn Fn(Progress),
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        self.done += count as u64;
        (self.progress)(Progress::Reading { done: self.done, total: self.total });
        Ok(count)
    }
}
