//! The table's files in the data folder, and how they are replaced.
//!
//! A reader sees the old file or the new one, whole, whatever stops the writer.

use std::fs::{self, DirBuilder, File, Metadata, OpenOptions, TryLockError};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::{Path, PathBuf};

use super::TableError;

pub const IMPORTED_FILE: &str = "oeis.table";
pub const LOCAL_FILE: &str = "local.table";

/// Large writes let the kernel cache the file in large pages, which are cheaper to map.
const WRITE_BUFFER: usize = 4 << 20;

/// Tells a file from the one that replaces it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Identity {
    inode: u64,
    length: u64,
    modified: (i64, i64),
}

impl Identity {
    pub fn of(path: &Path) -> Option<Identity> {
        fs::metadata(path).ok().as_ref().map(Identity::from)
    }
}

impl From<&Metadata> for Identity {
    fn from(metadata: &Metadata) -> Identity {
        Identity {
            inode: metadata.ino(),
            length: metadata.len(),
            modified: (metadata.mtime(), metadata.mtime_nsec()),
        }
    }
}

/// The sole right to replace one table file, held until dropped.
pub struct Claim {
    folder: PathBuf,
    pub path: PathBuf,
    lock: File,
}

impl Claim {
    /// Claims the imported table, unless another import has.
    pub fn imported(data_dir: &Path) -> Result<Claim, TableError> {
        let claim = Claim::unlocked(data_dir, Path::new(IMPORTED_FILE))?;
        match claim.lock.try_lock() {
            Ok(()) => Ok(claim),
            Err(TryLockError::WouldBlock) => Err(TableError::Busy(data_dir.to_owned())),
            Err(TryLockError::Error(error)) => Err(TableError::io("lock", &claim.path)(error)),
        }
    }

    /// Claims a file that is written quickly enough to wait for.
    pub fn awaited(data_dir: &Path, name: &Path) -> Result<Claim, TableError> {
        let claim = Claim::unlocked(data_dir, name)?;
        claim.lock.lock().map_err(TableError::io("lock", &claim.path))?;
        Ok(claim)
    }

    fn unlocked(folder: &Path, name: &Path) -> Result<Claim, TableError> {
        let created = DirBuilder::new().recursive(true).mode(0o700).create(folder);
        created.map_err(TableError::io("create", folder))?;
        let path = folder.join(name);
        let lock_path = path.with_added_extension("lock");
        // Opened for reading if it exists, which is all that locking needs.
        let lock = File::open(&lock_path).or_else(|_| create_private(&lock_path, folder));
        let lock = lock.map_err(TableError::io("create", &lock_path))?;
        Ok(Claim { folder: folder.to_owned(), path, lock })
    }

    pub fn replace(
        &self,
        fill: impl FnOnce(&mut BufWriter<&File>) -> io::Result<()>,
    ) -> Result<(), TableError> {
        // One fixed name, so that a killed writer's leftovers go at the next try.
        let partial = self.path.with_added_extension("partial");
        let _ = fs::remove_file(&partial);
        let write = || -> io::Result<()> {
            let file = create_private(&partial, &self.folder)?;
            let mut buffered = BufWriter::with_capacity(WRITE_BUFFER, &file);
            fill(&mut buffered)?;
            buffered.flush()?;
            file.sync_all()?;
            fs::rename(&partial, &self.path)?;
            File::open(&self.folder)?.sync_all()
        };
        write().map_err(|error| {
            let _ = fs::remove_file(&partial);
            TableError::io("write", &self.path)(error)
        })
    }
}

/// Creates a file for the folder's owner alone, so that an import run by root leaves one that
/// the daemon's user can read. An existing file is left for its creator to hand over.
fn create_private(path: &Path, folder: &Path) -> io::Result<File> {
    match OpenOptions::new().write(true).create_new(true).mode(0o600).open(path) {
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => File::open(path),
        Err(error) => Err(error),
        Ok(file) => {
            let owner = fs::metadata(folder)?;
            // Only root may give a file away, and only root needs to.
            let _ = fchown(&file, Some(owner.uid()), Some(owner.gid()));
            Ok(file)
        }
    }
}
