//! The `stripped` and `names` files, in memory.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

pub struct Entry {
    pub number: u32,
    pub name: String,
    /// The terms, joined by commas.
    pub list: String,
}

impl Entry {
    pub fn terms(&self) -> impl Iterator<Item = &str> {
        self.list.split(',')
    }
}

pub struct Dumps {
    pub entries: Vec<Entry>,
}

impl Dumps {
    pub fn read(stripped: &Path, names: &Path) -> Result<Dumps> {
        let (stripped, names) = (read_text(stripped)?, read_text(names)?);
        let names: HashMap<u32, &str> = numbered_lines(&names).collect();
        let entries = numbered_lines(&stripped).map(|(number, list)| Entry {
            number,
            name: names.get(&number).unwrap_or(&"Unnamed.").to_string(),
            list: list.trim_matches(',').to_owned(),
        });
        let entries: Vec<Entry> = entries.filter(|entry| !entry.list.is_empty()).collect();
        ensure!(!entries.is_empty(), "the first file holds no terms");
        Ok(Dumps { entries })
    }

    /// Writes the gzipped dumps for seqmail, and plain `stripped` for ripgrep.
    pub fn write(&self, folder: &Path) -> Result<()> {
        let mut plain = BufWriter::new(File::create(folder.join("stripped"))?);
        let zipped = |name| {
            File::create(folder.join(name))
                .map(|file| BufWriter::new(GzEncoder::new(file, Compression::fast())))
        };
        let (mut stripped, mut names) = (zipped("stripped.gz")?, zipped("names.gz")?);
        for Entry { number, name, list } in &self.entries {
            for out in [&mut plain as &mut dyn Write, &mut stripped] {
                writeln!(out, "A{number:06} ,{list},")?;
            }
            writeln!(names, "A{number:06} {name}")?;
        }
        // Synced, so that the import does not wait for these to reach the disk.
        plain.into_inner()?.sync_all()?;
        for zipped in [stripped, names] {
            zipped.into_inner().map_err(|error| error.into_error())?.finish()?.sync_all()?;
        }
        Ok(())
    }
}

fn read_text(path: &Path) -> Result<String> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(match bytes[..] {
        [0x1f, 0x8b, ..] => io::read_to_string(MultiGzDecoder::new(&bytes[..]))?,
        _ => String::from_utf8(bytes)?,
    })
}

fn numbered_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    text.lines().filter_map(|line| {
        let (number, rest) = line.strip_prefix('A')?.split_once(' ')?;
        Some((number.parse().ok()?, rest.trim()))
    })
}
