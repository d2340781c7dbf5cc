//! The folder of the user's own presets, and the files that are found in it.

use std::collections::{HashSet, VecDeque};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::preset::Preset;
use super::stars::Stars;
use super::{file, names};
use crate::params::PresetName;

/// Subfolders are followed this far down.
const MAX_DEPTH: usize = 8;
/// So many files and folders are looked at, of any kind.
const MAX_ITEMS: usize = 10_000;

/// One file, and its preset or what is wrong with it.
#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    pub path: PathBuf,
    /// The path from the preset folder on, with `/` on every system. A preset is known by this.
    pub file: String,
    pub preset: Result<Preset, String>,
    /// Whether another file beside it holds the same name.
    pub has_twin: bool,
}

impl Entry {
    pub fn file_name(&self) -> String {
        names::tidied(&self.path.file_name().unwrap_or_default().to_string_lossy())
    }

    /// A damaged one goes by its file's name.
    pub fn name(&self) -> String {
        self.preset.as_ref().map_or_else(|_| self.file_name(), |preset| preset.name.clone())
    }

    /// Its name, and as much more as it takes to tell it from the others.
    pub fn label(&self) -> String {
        if self.has_twin { format!("{} ({})", self.name(), self.file_name()) } else { self.name() }
    }

    /// The subfolder that it lies in. It is empty at the top.
    pub fn group(&self) -> &str {
        self.file.rsplit_once('/').map_or("", |(group, _)| group)
    }

    pub fn is_named(&self, name: &str) -> bool {
        self.preset.as_ref().is_ok_and(|preset| names::are_alike(&preset.name, name))
    }

    /// What a project remembers it by.
    pub fn identity(&self) -> PresetName {
        PresetName { name: Some(self.name()), is_own: true, file: Some(self.file.clone()) }
    }
}

/// What a walk through the folder has found.
#[derive(Default)]
pub struct Listing {
    pub entries: Vec<Entry>,
    /// Whether the walk met one of its limits.
    pub is_cut_short: bool,
    pub stars: Stars,
}

/// It need not exist yet. `None` on a system that knows no home for the user.
#[derive(Clone, Debug, Default)]
pub struct Folder(pub Option<PathBuf>);

/// A file's bytes, up to one more than a preset may have. The error is a sentence for the user.
pub fn bytes_of(path: &Path) -> Result<Vec<u8>, String> {
    let read = || -> io::Result<Vec<u8>> {
        // Opening a pipe would wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let mut bytes = Vec::new();
        File::open(path)?.take(file::MAX_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|error| format!("It cannot be read: {error}."))
}

impl Folder {
    pub fn of_user() -> Self {
        Self(if cfg!(target_os = "macos") {
            dirs::home_dir().map(|home| home.join("Library/Audio/Presets/Butterknife"))
        } else {
            dirs::data_dir().map(|data| data.join("Butterknife").join("Presets"))
        })
    }

    fn path(&self) -> io::Result<&Path> {
        self.0.as_deref().ok_or_else(|| io::Error::other("there is no home folder"))
    }

    /// Makes it, if need be.
    pub fn create(&self) -> io::Result<&Path> {
        let folder = self.path()?;
        fs::create_dir_all(folder).map(|()| folder)
    }

    /// Where a group that has been typed, such as `Pack/Bass`, lies. It is never outside, nor too deep
    /// to be listed.
    pub fn path_of(&self, group: &str) -> io::Result<PathBuf> {
        let parts = group
            .split(['/', '\\'])
            .map(|part| part.trim_matches([' ', '.']))
            .filter(|it| !it.is_empty());
        Ok(parts.take(MAX_DEPTH).fold(self.path()?.to_owned(), |path, part| {
            // One that is there already keeps its name, whatever that holds.
            let is_known = !part.contains(':') && path.join(part).is_dir();
            path.join(if is_known { part.to_owned() } else { names::stem(part) })
        }))
    }

    /// Reads a file, which may lie anywhere.
    pub fn read(&self, path: PathBuf) -> Entry {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let preset = bytes_of(&path).and_then(|bytes| file::read(&bytes, &stem));
        let inside = self.0.as_ref().and_then(|folder| path.strip_prefix(folder).ok());
        let parts: Vec<_> = inside.unwrap_or(&path).iter().map(|it| it.to_string_lossy()).collect();
        Entry { file: parts.join("/"), path, preset, has_twin: false }
    }

    /// Reads the `.json` files, for as long as they are wanted. The nearest come first, so no pack
    /// can crowd out the user's own. Hidden ones are left out: a Mac puts one beside each file that
    /// it zips. A folder that links lead to twice, as in a loop, is read once.
    pub fn list(&self, is_wanted: impl Fn() -> bool) -> Listing {
        let stars = self.0.as_ref().and_then(|top| Stars::read(top).ok()).unwrap_or_default();
        let mut listing = Listing { stars, ..Listing::default() };
        let mut waiting: VecDeque<_> = self.0.iter().map(|top| (top.clone(), 0)).collect();
        let (mut seen, mut items) = (HashSet::new(), 0);
        while let Some((folder, depth)) = waiting.pop_front().filter(|_| is_wanted()) {
            if !folder.canonicalize().is_ok_and(|real| seen.insert(real)) {
                continue;
            }
            for item in fs::read_dir(folder).into_iter().flatten().map_while(Result::ok) {
                items += 1;
                if items > MAX_ITEMS || !is_wanted() {
                    return Listing { is_cut_short: true, ..listing };
                }
                let path = item.path();
                if item.file_name().as_encoded_bytes().starts_with(b".") {
                    continue;
                } else if !path.is_dir() {
                    let is_json =
                        path.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
                    listing.entries.extend(is_json.then(|| self.read(path)));
                } else if depth < MAX_DEPTH {
                    waiting.push_back((path, depth + 1));
                } else {
                    listing.is_cut_short = true;
                }
            }
        }
        listing
    }
}
