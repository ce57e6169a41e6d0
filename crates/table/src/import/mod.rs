//! Import: the OEIS's files to a table. Nothing is replaced until all of them have been read.

mod gather;
mod lines;
mod merge;
mod update;

#[cfg(test)]
mod tests;

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use walkdir::WalkDir;

use self::gather::Gathered;
pub use self::update::{Settings, update};
use super::build::{Built, ShapeIndex};
use super::files::Claim;
use super::format::About;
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

/// Imports dumps, files of full entries, and folders of either.
pub fn import(
    data_dir: &Path,
    paths: &[PathBuf],
    earlier: Earlier,
    today: Date,
    progress: &dyn Fn(Progress),
) -> Result<Imported, TableError> {
    let mut files = Vec::new();
    for path in paths {
        files.extend(files_under(path)?);
    }
    let claim = Claim::imported(data_dir)?;
    let total = Some(files.iter().map(|(_, length)| length).sum()).filter(|&total| total > 0);
    let mut gathered = Gathered::default();
    let mut done = 0;
    for (path, _) in files {
        let stream = File::open(&path).map_err(TableError::io("open", &path))?;
        let metered = Metered { stream, done: &mut done, total, progress };
        gathered.read(&path.display().to_string(), metered)?;
    }
    progress(Progress::Indexing);
    install(&claim, gathered, earlier, About::default(), today)
}

/// Merges, ranks and indexes what was read, and puts it in place.
fn install(
    claim: &Claim,
    mut gathered: Gathered,
    earlier: Earlier,
    mut about: About,
    today: Date,
) -> Result<Imported, TableError> {
    let mut warnings = std::mem::take(&mut gathered.warnings);
    let earlier = match (earlier == Earlier::Keep).then(|| sound_volume(&claim.path)) {
        None => None,
        Some(Ok(volume)) => volume,
        // Importing is the cure for a damaged table, so that must not stop it.
        Some(Err(TableError::Damaged { .. } | TableError::Version { .. })) => {
            warnings.push(
                "the old table was unreadable; import again any full entries that it had"
                    .to_owned(),
            );
            None
        }
        Some(Err(error)) => return Err(error),
    };
    about.date = merge::date(&gathered, earlier.as_ref(), today);
    let mut records = merge::records(gathered, earlier.as_ref());
    drop(earlier);
    if records.is_empty() {
        return Err(TableError::NoTerms);
    }
    let nameless = records.iter().filter(|record| record.name.is_empty()).count();
    if nameless > 0 {
        warnings.push(format!("no name for {nameless} of the entries; the `names` file has them"));
    }
    rank::sort(&mut records);
    let date = about.date.clone();
    let built = Built::new(&records, about, ShapeIndex::Stored)?;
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

/// The file at `path`, or the dumps and entries in the folder there, each with its length.
fn files_under(path: &Path) -> Result<Vec<(PathBuf, u64)>, TableError> {
    let metadata = path.metadata().map_err(TableError::io("read", path))?;
    if !metadata.is_dir() {
        return Ok(vec![(path.to_owned(), metadata.len())]);
    }
    // A checkout of oeisdata keeps its entries in `seq`, and uploads of every kind beside that.
    let checkout = path.join("seq");
    let root = if checkout.is_dir() { &checkout } else { path };
    let is_visible = |item: &walkdir::DirEntry| {
        item.depth() == 0 || !item.file_name().as_encoded_bytes().starts_with(b".")
    };
    let mut files = Vec::new();
    for item in WalkDir::new(root).sort_by_file_name().into_iter().filter_entry(is_visible) {
        let item = item.map_err(|error| TableError::io("read", root)(error.into()))?;
        let name = item.file_name().to_string_lossy();
        let name = name.strip_suffix(".gz").unwrap_or(&name);
        if name.ends_with(".seq") || name == "stripped" || name == "names" {
            let metadata = item.path().metadata().map_err(TableError::io("read", item.path()))?;
            files.extend(metadata.is_file().then(|| (item.into_path(), metadata.len())));
        }
    }
    if files.is_empty() {
        let problem = "the folder holds no `stripped`, `names` or `.seq` file";
        return Err(TableError::bad_source(&path.display().to_string(), problem));
    }
    Ok(files)
}

/// Reports the bytes that pass through it.
struct Metered<'a, R> {
    stream: R,
    done: &'a mut u64,
    total: Option<u64>,
    progress: &'a dyn Fn(Progress),
}

impl<R: Read> Read for Metered<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.stream.read(buffer)?;
        *self.done += count as u64;
        (self.progress)(Progress::Reading { done: *self.done, total: self.total });
        Ok(count)
    }
}
