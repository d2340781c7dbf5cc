//! The presets that the user has starred. Every instance reads the one hidden file in the folder.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Read};

use super::folder::Folder;
use crate::params::PresetName;

const FILE: &str = ".stars";
const MAX_BYTES: u64 = 1 << 20;

#[derive(Default)]
pub struct Stars(BTreeSet<String>);

/// One of the factory's goes by its name, and one of the user's by its file.
fn key(preset: &PresetName) -> String {
    match &preset.file {
        Some(file) => format!("file:{file}"),
        None => format!("factory:{}", preset.name.as_deref().unwrap_or_default()),
    }
}

impl Stars {
    /// A file that is absent or damaged holds none.
    pub fn read(folder: &Folder) -> Self {
        let path = folder.0.as_ref().map(|folder| folder.join(FILE)).filter(|path| path.is_file());
        let file = path
            .and_then(|path| File::open(path).ok())
            .map(|it| io::BufReader::new(it.take(MAX_BYTES)));
        Self(file.and_then(|file| serde_json::from_reader(file).ok()).unwrap_or_default())
    }

    pub fn has(&self, preset: &PresetName) -> bool {
        !self.0.is_empty() && self.0.contains(&key(preset))
    }

    /// Changes the file as it is now, with whatever another instance has put there.
    pub fn set(folder: &Folder, preset: &PresetName, is_starred: bool) -> io::Result<Self> {
        let (mut stars, home) = (Self::read(folder), folder.create()?);
        _ = if is_starred { stars.0.insert(key(preset)) } else { stars.0.remove(&key(preset)) };
        let draft = tempfile::Builder::new().make_in(home, |path| File::create_new(path))?;
        fs::write(draft.path(), serde_json::to_vec_pretty(&stars.0)?)?;
        draft.persist(home.join(FILE))?;
        Ok(stars)
    }
}
