//! The presets that the user has starred. Every instance reads the one hidden file in the folder.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, ErrorKind, Read};
use std::path::Path;
use std::time::Duration;

use super::decode;
use crate::params::PresetName;

const FILE: &str = ".stars";
/// A damaged file is copied here before it is written over.
const DAMAGED_FILE: &str = ".stars.damaged";
/// An instance locks this while it changes the stars. Their own file is replaced, and so cannot be locked.
const LOCK_FILE: &str = ".stars.lock";
const MAX_BYTES: u64 = 1 << 20;

#[derive(Default)]
pub struct Stars {
    keys: BTreeSet<String>,
    is_damaged: bool,
}

/// One of the factory's goes by its name, and one of the user's by its file.
fn key(preset: &PresetName) -> String {
    match &preset.file {
        Some(file) => format!("file:{file}"),
        None => format!("factory:{}", preset.name.as_deref().unwrap_or_default()),
    }
}

/// Every whole key in a text that is no longer JSON. A key that is cut short has no closing quote.
fn salvage(text: &str) -> BTreeSet<String> {
    let starts = ["\"file:", "\"factory:"].into_iter().flat_map(|start| text.match_indices(start));
    let key_at =
        |index: usize| serde_json::Deserializer::from_str(&text[index..]).into_iter().next();
    starts.filter_map(|(index, _)| key_at(index)?.ok()).collect()
}

/// Keeps other instances, in any process, from changing the stars until the returned file is dropped.
fn lock(folder: &Path) -> io::Result<File> {
    // A change takes about a millisecond. A process that hangs must not freeze this one's editor.
    const TRIES: usize = 2000;

    let file =
        File::options().create(true).truncate(false).write(true).open(folder.join(LOCK_FILE))?;
    for _ in 0..TRIES {
        match file.try_lock() {
            Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(1)),
            // Some network drives have no locks, and can still keep stars.
            Ok(()) | Err(TryLockError::Error(_)) => return Ok(file),
        }
    }
    Err(io::Error::other("another instance is changing the stars"))
}

impl Stars {
    /// Reads the stars of a preset folder. An absent file holds none, and a damaged one all that can
    /// still be read of it.
    pub fn read(folder: &Path) -> io::Result<Self> {
        let path = folder.join(FILE);
        match fs::metadata(&path) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Self::default()),
            Ok(found) if !found.is_file() || found.len() > MAX_BYTES => {
                return Err(io::Error::other(format!("{FILE} is not a list of stars")));
            }
            _ => {}
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_BYTES).read_to_end(&mut bytes)?;
        Ok(match serde_json::from_slice(&bytes) {
            Ok(keys) => Self { keys, is_damaged: false },
            Err(_) => {
                let text =
                    decode::text(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
                Self { keys: salvage(&text), is_damaged: true }
            }
        })
    }

    pub fn has(&self, preset: &PresetName) -> bool {
        !self.keys.is_empty() && self.keys.contains(&key(preset))
    }

    /// Changes the file as it is now, with whatever another instance has put there. One that cannot
    /// be read is left alone.
    pub fn set(folder: &Path, preset: &PresetName, is_starred: bool) -> io::Result<Self> {
        // Someone who never stars a preset gets no hidden files.
        if !is_starred && !folder.join(FILE).exists() {
            return Ok(Self::default());
        }
        let _lock = lock(folder)?;
        let Self { mut keys, is_damaged } = Self::read(folder)?;
        let has_changed =
            if is_starred { keys.insert(key(preset)) } else { keys.remove(&key(preset)) };
        if has_changed {
            if is_damaged {
                fs::copy(folder.join(FILE), folder.join(DAMAGED_FILE))?;
            }
            let draft = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
            fs::write(draft.path(), serde_json::to_vec_pretty(&keys)?)?;
            draft.persist(folder.join(FILE))?;
        }
        Ok(Self { keys, is_damaged: is_damaged && !has_changed })
    }
}
