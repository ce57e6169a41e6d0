//! Private files in the data folder, and locks on them.

use std::fs::{self, DirBuilder, File, OpenOptions, TryLockError};
use std::io;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;

use super::StoreError;

/// An exclusive lock, held until it is dropped or the process dies.
#[derive(Debug)]
pub struct Lock {
    _file: File,
}

impl Lock {
    /// Takes the lock, or gives `None` if another holds it.
    pub fn try_take(data_dir: &Path, name: &str) -> Result<Option<Self>, StoreError> {
        let path = data_dir.join(name);
        let file = create_private(&path)?;
        match file.try_lock() {
            Ok(()) => Ok(Some(Self { _file: file })),
            Err(TryLockError::WouldBlock) => Ok(None),
            Err(TryLockError::Error(cause)) => Err(failed(&path)(cause)),
        }
    }

    /// Takes the lock as soon as it is free.
    pub fn wait(data_dir: &Path, name: &str) -> Result<Self, StoreError> {
        let path = data_dir.join(name);
        let file = create_private(&path)?;
        file.lock().map_err(failed(&path))?;
        Ok(Self { _file: file })
    }
}

/// Opens a file, creating it and its folder, for their owner alone, if they are missing.
pub(super) fn create_private(path: &Path) -> Result<File, StoreError> {
    let folder = path.parent().unwrap_or(Path::new("."));
    DirBuilder::new().recursive(true).mode(0o700).create(folder).map_err(failed(folder))?;
    let file = OpenOptions::new()
        .append(true)
        .create(true)
        .mode(0o600)
        // The folder's owner must not be able to point root's chown at another file.
        .custom_flags(rustix::fs::OFlags::NOFOLLOW.bits().cast_signed())
        .open(path)
        .map_err(failed(path))?;
    // A command run by root must not leave a file that the daemon's own user cannot open.
    if rustix::process::geteuid().is_root()
        && let Ok(owner) = fs::metadata(folder)
        && owner.uid() != 0
    {
        fchown(&file, Some(owner.uid()), Some(owner.gid())).map_err(failed(path))?;
    }
    Ok(file)
}

fn failed(path: &Path) -> impl FnOnce(io::Error) -> StoreError {
    move |cause| StoreError::File { path: path.to_owned(), cause }
}
