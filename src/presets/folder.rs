//! The folder of the user's own presets. Each change to it happens whole, or not at all.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::preset::Preset;
use super::{file, names};

/// One file, and its preset or what is wrong with it.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub path: PathBuf,
    pub preset: Result<Preset, String>,
}

impl Entry {
    pub fn read(path: PathBuf) -> Self {
        let read = || -> io::Result<Vec<u8>> {
            // Opening a pipe would wait for ever.
            if !fs::metadata(&path)?.is_file() {
                return Err(io::Error::other("it is not a file"));
            }
            let mut bytes = Vec::new();
            File::open(&path)?.take(file::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
            Ok(bytes)
        };
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let bytes = read().map_err(|error| format!("It cannot be read: {error}."));
        let preset = bytes.and_then(|bytes| file::read(&bytes, &stem));
        Self { path, preset }
    }

    /// A damaged one goes by its file's name.
    pub fn name(&self) -> String {
        let file_name =
            || names::tidied(&self.path.file_name().unwrap_or_default().to_string_lossy());
        self.preset.as_ref().map_or_else(|_| file_name(), |preset| preset.name.clone())
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.preset.as_ref().is_ok_and(|preset| names::are_alike(&preset.name, name))
    }
}

/// It need not exist yet. `None` on a system that knows no home for the user.
#[derive(Clone, Debug, Default)]
pub struct Folder(pub Option<PathBuf>);

impl Folder {
    pub fn of_user() -> Self {
        Self(if cfg!(target_os = "macos") {
            dirs::home_dir().map(|home| home.join("Library/Audio/Presets/Butterknife"))
        } else {
            dirs::data_dir().map(|data| data.join("Butterknife").join("Presets"))
        })
    }

    /// The `.json` files. Hidden ones are left out: a Mac puts one beside each file that it zips.
    pub fn paths(&self) -> impl Iterator<Item = PathBuf> + use<> {
        let listing = self.0.as_ref().and_then(|folder| fs::read_dir(folder).ok());
        let files = listing.into_iter().flatten().map_while(Result::ok);
        let visible = files.filter(|file| !file.file_name().as_encoded_bytes().starts_with(b"."));
        visible
            .map(|file| file.path())
            .filter(|path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json")))
    }

    /// The file that a preset of this name has most likely been given, if there is one.
    pub fn guess(&self, name: &str) -> Option<Entry> {
        let folder = self.0.as_ref()?;
        let paths =
            names::file_names(name).map(|file| folder.join(file)).take_while(|path| path.exists());
        paths.map(Entry::read).find(|entry| entry.is_named(name))
    }

    /// Writes over `replaced`, and otherwise over nothing. Returns where the preset went.
    pub fn write(&self, preset: &Preset, replaced: Option<&Path>) -> io::Result<PathBuf> {
        let folder = self.0.as_ref().ok_or_else(|| io::Error::other("there is no home folder"))?;
        let json = file::write(preset);
        if json.len() > file::MAX_BYTES {
            return Err(io::Error::other("the file would be too large to read back"));
        }
        fs::create_dir_all(folder)?;
        let mut draft = tempfile::NamedTempFile::new_in(folder)?;
        draft.write_all(json.as_bytes())?;
        draft.as_file().sync_all()?;
        if let Some(path) = replaced {
            draft.persist(path)?;
            return Ok(path.to_owned());
        }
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
}
