//! b-files: an entry's further terms, as lines of `n a(n)`.

use std::path::Path;

use super::gather::explain;
use super::lines::Lines;
use super::sources::{BFile, Day};
use crate::error::excerpt;
use crate::{Id, TableError, decimal};

/// How many terms of a b-file are kept, unless the operator says otherwise.
pub const B_FILE_TERMS: u16 = 1000;
/// The room for each of them, on average, so that fast-growing sequences do not fill the table.
const CHARACTERS_A_TERM: usize = 50;

const POINTER_OPENING: &str = "version https://git-lfs.";
const POINTER: &str = "this is a Git LFS pointer and not the file; `git lfs pull` fetches it";

/// The entry whose b-file has this name, and what follows the number in it.
pub fn named(path: &Path) -> Option<(Id, &str)> {
    let name = path.file_name()?.to_str()?.strip_prefix(['b', 'B'])?;
    let rest = name.trim_start_matches(|character: char| character.is_ascii_digit());
    let number = Some(&name[..name.len() - rest.len()]).filter(|number| number.len() >= 6)?;
    Some((format!("A{number}").parse().ok()?, rest))
}

/// Reads no further than the terms that are kept.
pub fn read(lines: &mut Lines, most_terms: u16, day: Option<Day>) -> Result<BFile, String> {
    let room = usize::from(most_terms) * CHARACTERS_A_TERM;
    let (mut digits, mut first_index, mut count) = (String::new(), None::<i128>, 0);
    while count < most_terms
        && let Some(line) = lines.next().map_err(|error| explain(&error))?
    {
        refuse_pointer(line)?;
        let line = line.split('#').next().unwrap_or_default();
        if line.is_empty() {
            continue;
        }
        let (index, term) = pair(line)
            .ok_or_else(|| format!("expected an index and a term, not {}", excerpt(line)))?;
        let expected = first_index.get_or_insert(index).saturating_add(count.into());
        if index != expected {
            return Err(format!("expected the index {expected}, not {index}"));
        }
        if count > 0 && digits.len() + term.len() >= room {
            break;
        }
        digits.extend([if count > 0 { "," } else { "" }, &term]);
        count += 1;
    }
    let first_index = first_index.ok_or("the b-file holds no terms")?.try_into().ok();
    digits.shrink_to_fit();
    Ok(BFile { day, first_index, digits })
}

fn pair(line: &str) -> Option<(i128, String)> {
    let is_gap = |character: char| character.is_whitespace() || decimal::is_separator(character);
    let (index, term) = line.split_once(is_gap)?;
    let term = decimal::normalise(term.trim_matches(is_gap)).ok()?;
    let index = decimal::normalise(index).ok()?.parse().ok()?;
    (!term.is_empty() && !term.contains(',')).then_some((index, term))
}

fn refuse_pointer(line: &str) -> Result<(), String> {
    if line.starts_with(POINTER_OPENING) { Err(POINTER.to_owned()) } else { Ok(()) }
}

/// Says what a file is, by its first line, if it is a pointer or a b-file under another name.
pub fn refuse_misplaced(line: &str) -> Result<(), String> {
    refuse_pointer(line)?;
    match pair(line) {
        Some(_) => Err("a b-file's name must give its entry, as b000045.txt does".to_owned()),
        None => Ok(()),
    }
}

/// The b-files in folders that could not be read.
#[derive(Default)]
pub struct PassedOver {
    pointers: Vec<String>,
    errors: Vec<TableError>,
}

impl PassedOver {
    pub fn add(&mut self, error: TableError) {
        match error {
            TableError::BadLine { file, problem, .. } if problem == POINTER => {
                self.pointers.push(file);
            }
            other => self.errors.push(other),
        }
    }

    pub fn warnings(self) -> impl Iterator<Item = String> {
        const ERRORS_SHOWN: usize = 10;
        let pointers = self.pointers.first().map(|first| {
            let count = self.pointers.len();
            format!("{count} of the b-files, such as {first}, are only Git LFS pointers; `git lfs pull` fetches them")
        });
        let unshown = self.errors.len().saturating_sub(ERRORS_SHOWN);
        let more = (unshown > 0).then(|| format!("{unshown} more bad b-files were left out"));
        let errors = self.errors.into_iter().take(ERRORS_SHOWN);
        pointers
            .into_iter()
            .chain(errors.map(|error| format!("{error}; it was left out")))
            .chain(more)
    }
}
