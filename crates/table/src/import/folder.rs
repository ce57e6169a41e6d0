//! Finds the files to import.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use jiff::civil::Date;
use walkdir::{DirEntry, WalkDir};

use super::b_file;
use super::sources::Day;
use crate::error::excerpt;
use crate::{Id, TableError};

pub struct Input {
    pub path: PathBuf,
    pub length: u64,
    /// The day of the checkout of oeisdata that it is in.
    pub checkout: Option<Day>,
    /// Whose b-file it is, if it is one.
    pub b_file: Option<Id>,
    /// Whether the operator named it, and not only its folder.
    pub is_named: bool,
}

#[derive(Default)]
pub struct Listing(pub Vec<Input>);

impl Listing {
    /// Adds the file at `path`, or the dumps, entries and b-files in the folder there.
    pub fn add(&mut self, path: &Path) -> Result<(), TableError> {
        let metadata = path.metadata().map_err(TableError::io("read", path))?;
        let checkout = checkout_day(path)?;
        if !metadata.is_dir() {
            let b_file = b_file::named(path).map(|(id, _)| id);
            let (path, length) = (path.to_owned(), metadata.len());
            self.0.push(Input { path, length, checkout, b_file, is_named: true });
            return Ok(());
        }
        let before = self.0.len();
        let is_visible = |item: &DirEntry| {
            item.depth() == 0 || !item.file_name().as_encoded_bytes().starts_with(b".")
        };
        // A checkout keeps its entries in `seq`, and uploads of every kind beside that.
        let entries = Some(path.join("seq")).filter(|folder| folder.is_dir());
        for item in WalkDir::new(path).sort_by_file_name().into_iter().filter_entry(is_visible) {
            let item = item.map_err(|error| TableError::io("read", path)(error.into()))?;
            let name = item.file_name().to_string_lossy();
            let name = name.strip_suffix(".gz").unwrap_or(&name);
            let b_file = b_file::named(Path::new(name)).filter(|(_, rest)| *rest == ".txt");
            let b_file = b_file.map(|(id, _)| id);
            let has_entries = (name.ends_with(".seq") || name == "stripped" || name == "names")
                && entries.as_ref().is_none_or(|folder| item.path().starts_with(folder));
            if has_entries || b_file.is_some() {
                let found = item.path().metadata().map_err(TableError::io("read", item.path()))?;
                let (path, length) = (item.into_path(), found.len());
                let input = Input { path, length, checkout, b_file, is_named: false };
                self.0.extend(found.is_file().then_some(input));
            }
        }
        if self.0.len() == before {
            let problem = "the folder holds no `stripped`, `names`, `.seq` file or b-file";
            return Err(TableError::bad_source(&path.display().to_string(), problem));
        }
        Ok(())
    }
}

/// The day in the `time.txt` of the checkout that `path` is, or is in.
fn checkout_day(path: &Path) -> Result<Option<Day>, TableError> {
    /// From `seq/A000/A000045.seq` up to the checkout.
    const LEVELS: usize = 4;
    let whole = std::path::absolute(path).map_err(TableError::io("read", path))?;
    let Some(root) = whole.ancestors().take(LEVELS).find(|root| root.join("seq").is_dir()) else {
        return Ok(None);
    };
    let file = root.join("time.txt");
    let text = match std::fs::read_to_string(&file) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
        read => read.map_err(TableError::io("read", &file))?,
    };
    let text = text.trim_start_matches('\u{feff}').trim();
    let day = text.get(.."2026-08-08".len()).and_then(|day| day.parse::<Date>().ok());
    let problem =
        || format!("expected a time such as 2026-08-08T03:00:17-04:00, not {}", excerpt(text));
    day.map(|day| Some(day.into()))
        .ok_or_else(|| TableError::bad_source(&file.display().to_string(), problem()))
}
