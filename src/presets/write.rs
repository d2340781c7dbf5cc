//! Putting a preset on the disk. Each change happens whole, or not at all.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::preset::Preset;
use super::{file, names};

/// A hidden file in `folder`, with the permissions that any other new file gets.
fn draft(folder: &Path, name: &str, json: &str) -> io::Result<NamedTempFile> {
    if name.is_empty() {
        return Err(io::Error::other("it needs a name"));
    }
    if json.len() > file::MAX_BYTES {
        return Err(io::Error::other("the file would be too large to read back"));
    }
    let mut draft = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    draft.write_all(json.as_bytes())?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// Writes over nothing. Returns where the preset went.
pub fn create(folder: &Path, preset: &Preset) -> io::Result<PathBuf> {
    let mut draft = draft(folder, &preset.name, &file::write(preset))?;
    for path in names::file_names(&preset.name).map(|file| folder.join(file)) {
        match draft.persist_noclobber(&path) {
            Ok(_) => return Ok(path),
            Err(failure) if failure.error.kind() == ErrorKind::AlreadyExists => {
                draft = failure.file
            }
            Err(failure) => return Err(failure.error),
        }
    }
    Err(ErrorKind::AlreadyExists.into())
}

/// Writes the `json` of the preset called `name` over the file that `path` leads to, which keeps its
/// permissions.
pub fn replace(path: &Path, name: &str, json: &str) -> io::Result<()> {
    let real = path.canonicalize()?;
    let draft = draft(real.parent().unwrap_or(&real), name, json)?;
    // On Windows this is only the read-only mark, which would keep a failed draft from going.
    if cfg!(unix) {
        draft.as_file().set_permissions(fs::metadata(&real)?.permissions())?;
    }
    draft.persist(real)?;
    Ok(())
}

/// Gives a file, or a link to one, a free name that resembles `name`. Returns its path, which is the
/// old one if that is as good, or if it cannot be changed.
pub fn retitle(path: &Path, name: &str) -> PathBuf {
    let own = path.file_name().unwrap_or_default().to_string_lossy();
    let better = names::file_names(name).take_while(|file| !names::are_alike(file, &own));
    let free = better.map(|it| path.with_file_name(it)).find(|it| it.symlink_metadata().is_err());
    free.filter(|free| fs::rename(path, free).is_ok()).unwrap_or_else(|| path.to_owned())
}
