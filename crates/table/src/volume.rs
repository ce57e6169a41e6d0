//! One table file, mapped. A `Table` is one volume and, once there are local entries, a second.

use std::fs::File;
use std::io::{Cursor, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use bytemuck::Pod;
use memmap2::{Mmap, MmapMut};
use seqmail_math::Fp;

use super::build::{Built, ShapeIndex};
use super::files::Identity;
use super::format::{About, Layout, Section, StoredId, StoredRow, damaged};
use super::record::Record;
use super::shapes::{self, Shapes};
use super::suffixes::Places;
use super::token::Token;
#[cfg(feature = "words")]
use super::words::WordIndex;
use super::{Id, Row, TableError};

/// Stands for the path of a volume that has no file.
const IN_MEMORY: &str = "(in memory)";

pub struct Volume {
    bytes: Mmap,
    layout: Layout,
    len: usize,
    pub about: About,
    pub path: PathBuf,
    /// The file that was mapped, if any.
    pub identity: Option<Identity>,
    #[cfg(feature = "words")]
    pub words: WordIndex,
    /// `None` once the stored shapes are known to be today's.
    recomputed_shapes: OnceLock<Option<Shapes>>,
}

impl Volume {
    /// Maps the file at `path`, if there is one.
    pub fn open(path: &Path) -> Result<Option<Volume>, TableError> {
        let file = match File::open(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(None),
            opened => opened.map_err(TableError::io("open", path))?,
        };
        let metadata = file.metadata().map_err(TableError::io("read", path))?;
        // SAFETY: a table file is never written in place. It is replaced by renaming another
        // over it, which leaves this mapping as it is.
        #[allow(unsafe_code)]
        let bytes = unsafe { Mmap::map(&file) }.map_err(TableError::io("map", path))?;
        Volume::new(bytes, path, Some(Identity::from(&metadata))).map(Some)
    }

    /// Indexes ranked records in memory.
    pub fn of(records: &[Record], about: About) -> Result<Volume, TableError> {
        let mut file = Cursor::new(Vec::new());
        let built = Built::new(records, about, ShapeIndex::OnDemand)?;
        built.write(&mut file).map_err(TableError::io("write", Path::new(IN_MEMORY)))?;
        Volume::from_bytes(file.get_ref())
    }

    pub fn from_bytes(file: &[u8]) -> Result<Volume, TableError> {
        let path = Path::new(IN_MEMORY);
        let aligned = MmapMut::map_anon(file.len()).and_then(|mut copy| {
            copy.copy_from_slice(file);
            copy.make_read_only()
        });
        Volume::new(aligned.map_err(TableError::io("map", path))?, path, None)
    }

    fn new(bytes: Mmap, path: &Path, identity: Option<Identity>) -> Result<Volume, TableError> {
        let layout = Layout::read(&bytes, path)?;
        let about = serde_json::from_slice(layout.section(&bytes, Section::About))
            .map_err(|_| damaged(path, "its description cannot be read"))?;
        let len = layout.section::<StoredRow>(&bytes, Section::Rows).len().saturating_sub(1);
        Ok(Volume {
            bytes,
            layout,
            len,
            about,
            path: path.to_owned(),
            identity,
            #[cfg(feature = "words")]
            words: WordIndex::default(),
            recomputed_shapes: OnceLock::new(),
        })
    }

    pub fn verify(&self) -> Result<(), TableError> {
        self.layout.verify(&self.bytes, &self.path)
    }

    pub fn version(&self) -> u32 {
        self.layout.version()
    }

    pub fn checksum(&self) -> u32 {
        self.layout.checksum()
    }

    #[inline]
    pub fn section<T: Pod>(&self, section: Section) -> &[T] {
        self.layout.section(&self.bytes, section)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn term_count(&self) -> usize {
        self.section::<Token>(Section::Tokens).len().saturating_sub(self.len + 1)
    }

    pub fn byte_count(&self) -> usize {
        self.bytes.len()
    }

    /// The row at `index`, in a table where this volume's ranks start at `base`.
    #[inline]
    pub fn row(&self, index: usize, base: usize) -> Option<Row<'_>> {
        let stored = self.section::<StoredRow>(Section::Rows).get(index..)?.first_chunk()?;
        Some(Row::new(self, stored, index, base))
    }

    pub fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        (0..self.len).filter_map(|index| self.row(index, 0))
    }

    pub fn index_of(&self, id: Id) -> Option<usize> {
        let ids = self.section::<StoredId>(Section::Ids);
        let index = ids[ids.binary_search_by_key(&id.0, |stored| stored.id).ok()?].rank as usize;
        (index < self.len).then_some(index)
    }

    pub fn places(&self) -> Places<'_> {
        Places::all(self.section(Section::Suffixes), self.section(Section::Tokens))
    }

    #[inline]
    pub fn heads(&self) -> &[Fp] {
        match self.recomputed_shapes() {
            Some(shapes) => &shapes.heads,
            None => self.section(Section::Heads),
        }
    }

    /// The index and position of each window that has the shape `key`.
    #[inline]
    pub fn with_shape(&self, key: u64) -> impl Iterator<Item = (usize, usize)> {
        match self.recomputed_shapes() {
            Some(shapes) => shapes::find(&shapes.buckets, &shapes.postings, key),
            None => {
                shapes::find(self.section(Section::Buckets), self.section(Section::Shapes), key)
            }
        }
    }

    pub fn stores_current_shapes(&self) -> bool {
        self.about.shape_scheme == Some(shapes::scheme())
    }

    #[inline]
    fn recomputed_shapes(&self) -> Option<&Shapes> {
        let recompute = || {
            let digits = |index| self.row(index, 0).map_or("", Row::digits);
            (!self.stores_current_shapes()).then(|| Shapes::build((0..self.len).map(digits)))
        };
        self.recomputed_shapes.get_or_init(recompute).as_ref()
    }
}
