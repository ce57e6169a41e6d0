//! The table file, format version 2.
//!
//! A file is written once and never changed. Integers are little-endian. It is a header and then
//! twelve sections; the header and each section are padded with zeros to a multiple of 64 bytes.
//!
//! ```text
//! header      "SEQMAILT", version: u32, CRC-32 of the rest of the header: u32,
//!             then for each section, length: u64, CRC-32 with its padding: u64
//!
//! about       JSON: see `About`
//! rows        for each entry, best known first, and once more to mark the ends:
//!               id: u32 (top bit set if local), flags: u32 (1: offset known, 2: a negative term;
//!               the top 16 bits count the last terms, which are from a b-file), offset: i64,
//!               then where its name, digits, details and tokens start: 4 x u64
//! ids         (id: u32, rank: u32) for each entry, by id; a rank is an index into rows
//! names       UTF-8
//! digits      the terms in decimal, joined by commas
//! details     the rest of a full entry: lines of an OEIS tag letter, text and LF
//! tokens      u32 each: a 0, then for each entry a token for each term and a 0. Bit 0 of a
//!               token is the sign, and the rest its key: 1 + |term| up to nine digits, or else
//!               bit 30 and the low 30 bits of the CRC-32 of the digits
//! suffixes    (rank: u32, index into tokens: u32) for each token but the last, sorted by the
//!               keys from there on: at most 16, and none past the end of the entry. A 0 counts
//!               as the start of the entry that follows it
//! heads       for each entry, its first `shape::HEAD` terms as residues: u64, padded with zeros
//! buckets     2^b + 1 indices into shapes: u32, by the top b bits of a shape key
//! shapes      u64 each: the key's next 24 bits, then rank: 32 bits, then position: 8 bits;
//!               sorted by key, then rank
//! sources     what each kind of imported file said of each entry; see `import/ledger.rs`
//! ```
//!
//! Version 1 lacks `sources`, in the header too, and has no terms from b-files.
//!
//! `heads`, `buckets` and `shapes` are a cache for the analyser. They count only if `shape_scheme` is
//! the fingerprint of today's residues and shape keys, and are otherwise recomputed from `digits`.
//!
//! Opening checks the header and the file's length; `Layout::verify` checks every byte. Readers
//! check each index that they follow, so unverified damage can give wrong answers but no panic.

use std::io::{self, Seek, Write};
use std::mem::offset_of;
use std::ops::Range;
use std::path::Path;

use bytemuck::{Pod, Zeroable};

use super::TableError;

const _: () = assert!(cfg!(target_endian = "little"), "tables are mapped as little-endian");

const MAGIC: [u8; 8] = *b"SEQMAILT";
const VERSION: u32 = 2;
/// A cache line, and a multiple of every stored type's alignment.
const ALIGNMENT: usize = 64;
const SECTIONS: usize = Section::ALL.len();
/// What fills the header.
const PADDING: usize = 48;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Section {
    About,
    Rows,
    Ids,
    Names,
    Digits,
    Details,
    Tokens,
    Suffixes,
    Heads,
    Buckets,
    Shapes,
    Sources,
}

impl Section {
    const ALL: [Section; 12] = {
        use Section::*;
        [
            About, Rows, Ids, Names, Digits, Details, Tokens, Suffixes, Heads, Buckets, Shapes,
            Sources,
        ]
    };
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Header {
    magic: [u8; 8],
    version: u32,
    checksum: u32,
    sections: [Extent; SECTIONS],
    padding: [u64; PADDING / 8],
}

const _: () = assert!(size_of::<Header>().is_multiple_of(ALIGNMENT));

impl Header {
    /// How many of its bytes the file has. Those of version 1 stop short of the last section.
    fn length(&self) -> usize {
        size_of::<Header>() - if self.version == 1 { size_of::<Extent>() + PADDING } else { 0 }
    }

    fn expected_checksum(&self) -> u32 {
        crc32fast::hash(&bytemuck::bytes_of(self)[offset_of!(Header, sections)..self.length()])
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Extent {
    length: u64,
    checksum: u64,
}

#[derive(Debug, Clone, Default, serde::Serialize, serde::Deserialize)]
pub struct About {
    /// The date of the data, as 2026-08-08.
    pub date: String,
    pub shape_scheme: Option<u64>,
    pub url: Option<String>,
    /// The day of the download, in UTC.
    pub downloaded: Option<String>,
    /// How many entries were imported in full. Version 1 does not say.
    pub full_entries: Option<usize>,
    /// Whether it is only the starter table, with b-files.
    #[serde(default)]
    pub is_starter: bool,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct StoredRow {
    pub id: u32,
    pub flags: u32,
    pub offset: i64,
    pub name: u64,
    pub digits: u64,
    pub details: u64,
    pub tokens: u64,
}

impl StoredRow {
    pub const OFFSET_KNOWN: u32 = 1;
    pub const HAS_NEGATIVE: u32 = 2;
    pub const B_FILE_SHIFT: u32 = 16;
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Pod, Zeroable)]
#[repr(C)]
pub struct StoredId {
    pub id: u32,
    pub rank: u32,
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Suffix {
    pub rank: u32,
    pub start: u32,
}

/// Where each section lies in a file whose header and length are sound.
pub struct Layout {
    header: Header,
    ranges: [Range<usize>; SECTIONS],
}

impl Layout {
    pub fn read(bytes: &[u8], path: &Path) -> Result<Layout, TableError> {
        let Some(header) = bytes.get(..size_of::<Header>()) else {
            return Err(damaged(path, format!("it has only {} bytes", bytes.len())));
        };
        let mut header: Header = bytemuck::pod_read_unaligned(header);
        if header.magic != MAGIC {
            return Err(damaged(path, "it does not begin as a seqmail table does"));
        }
        if !(1..=VERSION).contains(&header.version) {
            let (found, supported) = (header.version, VERSION);
            return Err(TableError::Version { path: path.to_owned(), found, supported });
        }
        if header.checksum != header.expected_checksum() {
            return Err(damaged(path, "its header fails its checksum"));
        }
        let mut end = header.length();
        // The section that an older version lacks is empty.
        bytemuck::bytes_of_mut(&mut header)[end..].fill(0);
        let ranges = header.sections.map(|extent| {
            let start = end;
            let stop = start.saturating_add(extent.length.try_into().unwrap_or(usize::MAX));
            end = stop.checked_next_multiple_of(ALIGNMENT).unwrap_or(usize::MAX);
            start..stop
        });
        if end != bytes.len() {
            let problem = format!("it has {} bytes and should have {end}", bytes.len());
            return Err(damaged(path, problem));
        }
        Ok(Layout { header, ranges })
    }

    pub fn version(&self) -> u32 {
        self.header.version
    }

    /// Differs, all but certainly, between files that differ.
    pub fn checksum(&self) -> u32 {
        self.header.checksum
    }

    /// A section of the bytes that this layout was read from; empty if its length is not a whole
    /// number of items.
    #[inline]
    pub fn section<'a, T: Pod>(&self, bytes: &'a [u8], section: Section) -> &'a [T] {
        bytemuck::try_cast_slice(&bytes[self.ranges[section as usize].clone()]).unwrap_or_default()
    }

    pub fn verify(&self, bytes: &[u8], path: &Path) -> Result<(), TableError> {
        for section in Section::ALL {
            let range = &self.ranges[section as usize];
            let padded = &bytes[range.start..range.end.next_multiple_of(ALIGNMENT)];
            let found = u64::from(crc32fast::hash(padded));
            let expected = self.header.sections[section as usize].checksum;
            if found != expected {
                let problem = format!(
                    "its {section:?} section has checksum {found:08x} and should have {expected:08x}"
                );
                return Err(damaged(path, problem));
            }
        }
        Ok(())
    }
}

pub fn damaged(path: &Path, problem: impl Into<String>) -> TableError {
    TableError::Damaged { path: path.to_owned(), problem: problem.into() }
}

/// Writes every section, in order, and then the header.
pub struct Writer<W> {
    out: W,
    header: Header,
    written: usize,
}

impl<W: Write + Seek> Writer<W> {
    pub fn new(mut out: W) -> io::Result<Writer<W>> {
        let header = Header::zeroed();
        out.write_all(bytemuck::bytes_of(&header))?;
        Ok(Writer { out, header, written: 0 })
    }

    pub fn section<T: Pod>(&mut self, section: Section, items: &[T]) -> io::Result<()> {
        self.joined(section, [bytemuck::cast_slice(items)])
    }

    /// Writes a section that is `parts` end to end.
    pub fn joined<'a>(
        &mut self,
        section: Section,
        parts: impl IntoIterator<Item = &'a [u8]>,
    ) -> io::Result<()> {
        debug_assert_eq!(section, Section::ALL[self.written]);
        let mut checksum = crc32fast::Hasher::new();
        let mut length = 0;
        for part in parts {
            checksum.update(part);
            self.out.write_all(part)?;
            length += part.len();
        }
        let padding = &[0; ALIGNMENT][..length.next_multiple_of(ALIGNMENT) - length];
        checksum.update(padding);
        self.header.sections[section as usize] =
            Extent { length: length as u64, checksum: checksum.finalize().into() };
        self.written += 1;
        self.out.write_all(padding)
    }

    pub fn finish(mut self) -> io::Result<()> {
        debug_assert_eq!(self.written, SECTIONS);
        self.header.magic = MAGIC;
        self.header.version = VERSION;
        self.header.checksum = self.header.expected_checksum();
        self.out.rewind()?;
        self.out.write_all(bytemuck::bytes_of(&self.header))?;
        self.out.flush()
    }
}
