//! The user's presets as an open editor knows them. A thread reads the folder, so that neither its
//! size nor a slow disk holds the window up.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{self, JoinHandle};

use super::folder::{Entry, Folder, Listing, bytes_of};
use super::preset::Preset;
use super::stars::Stars;
use super::{file, names, write};
use crate::params::PresetName;

/// How old the list may get while someone is looking at it.
const REFRESH_S: f64 = 1.0;

/// How soon to look whether a scan has ended.
const POLL_S: f64 = 0.03;

struct Scan {
    thread: JoinHandle<Listing>,
    is_cancelled: Arc<AtomicBool>,
}

pub struct Library {
    pub folder: Folder,
    listing: Listing,
    scan: Option<Scan>,
    /// When the last scan ended.
    scanned_s: Option<f64>,
}

/// By subfolder and then by name, with each one's damaged files last. Twins are marked.
fn sort(entries: &mut [Entry]) {
    let key = |it: &Entry| {
        let group = (it.group().to_lowercase(), it.group().to_owned());
        (group, it.preset.is_err(), it.name().to_lowercase())
    };
    entries.sort_by_cached_key(|it| (key(it), it.path.with_extension("")));
    for alike in entries.chunk_by_mut(|a, b| key(a) == key(b)) {
        let has_twin = alike.len() > 1;
        alike.iter_mut().for_each(|entry| entry.has_twin = has_twin);
    }
}

fn tidied(preset: &Preset) -> Preset {
    Preset { name: names::tidied(&preset.name), ..preset.clone() }
}

impl Library {
    pub const MAX_NAME: usize = names::MAX_NAME;

    pub fn new(folder: Folder) -> Self {
        Self { folder, listing: Listing::default(), scan: None, scanned_s: None }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.listing.entries
    }

    /// Whether the folder is too large, or too deep, to be listed whole.
    pub fn is_cut_short(&self) -> bool {
        self.listing.is_cut_short
    }

    pub fn is_starred(&self, preset: &PresetName) -> bool {
        self.listing.stars.has(preset)
    }

    pub fn star(&mut self, preset: &PresetName, is_starred: bool) -> io::Result<()> {
        self.start_again();
        Stars::set(self.folder.create()?, preset, is_starred)
            .map(|stars| self.listing.stars = stars)
    }

    /// The file that a project means. One from before format 3 may know only the name.
    pub fn find(&self, wanted: &PresetName) -> Option<&Entry> {
        self.entries().iter().filter(|it| wanted.is_own && it.preset.is_ok()).find(|entry| {
            match &wanted.file {
                Some(file) => entry.file == *file,
                None => wanted.name == Some(entry.name()),
            }
        })
    }

    /// Reads the folder once, and then again and again for as long as it `is_watched`. Returns how
    /// soon to call again.
    pub fn update(&mut self, now_s: f64, is_watched: bool) -> Option<f64> {
        if let Some(scan) = self.scan.take_if(|scan| scan.thread.is_finished()) {
            self.listing = scan.thread.join().unwrap_or_default();
            self.scanned_s = Some(now_s);
        }
        if self.scan.is_none()
            && self.scanned_s.is_none_or(|then| is_watched && now_s >= then + REFRESH_S)
        {
            self.scanned_s = Some(now_s);
            self.start_scan();
        }
        if self.scan.is_some() { Some(POLL_S) } else { is_watched.then_some(REFRESH_S) }
    }

    fn start_scan(&mut self) {
        let (folder, is_cancelled) = (self.folder.clone(), Arc::new(AtomicBool::new(false)));
        let flag = Arc::clone(&is_cancelled);
        let thread = thread::Builder::new().name("presets".to_owned()).spawn(move || {
            let mut listing = folder.list(|| !flag.load(Relaxed));
            sort(&mut listing.entries);
            listing
        });
        self.scan = thread.ok().map(|thread| Scan { thread, is_cancelled });
    }

    fn stop_scan(&mut self) {
        if let Some(scan) = self.scan.take() {
            scan.is_cancelled.store(true, Relaxed);
            _ = scan.thread.join();
        }
    }

    /// The preset that has this name now, even if another instance has only just saved it. It lies in
    /// `folder`, and is `own` if it can be.
    pub fn holder_of(&self, name: &str, own: Option<&Entry>, folder: &Path) -> Option<Entry> {
        let name = names::tidied(name);
        let listed = self.entries().iter().filter(|entry| entry.path.parent() == Some(folder));
        let own = own.filter(|entry| entry.path.parent() == Some(folder));
        let known = own.into_iter().chain(listed).filter(|entry| entry.is_named(&name));
        let likely =
            names::file_names(&name).map(|file| folder.join(file)).take_while(|it| it.exists());
        known
            .map(|entry| Entry { has_twin: entry.has_twin, ..self.folder.read(entry.path.clone()) })
            .chain(likely.map(|path| self.folder.read(path)))
            .find(|entry| entry.is_named(&name))
    }

    /// Saves `preset` in a new file in `folder`, which is made if need be.
    pub fn create(&mut self, preset: &Preset, folder: &Path) -> io::Result<Entry> {
        let missing: Vec<&Path> = folder.ancestors().take_while(|it| !it.exists()).collect();
        let saved =
            std::fs::create_dir_all(folder).and_then(|()| write::create(folder, &tidied(preset)));
        // A save that is refused leaves no folder behind. Only an empty one can be removed.
        let path =
            saved.inspect_err(|_| missing.iter().for_each(|it| _ = std::fs::remove_dir(it)))?;
        self.drop_star(&path);
        Ok(self.learn(path))
    }

    /// Saves `preset` over the file at `path`.
    pub fn replace(&mut self, preset: &Preset, path: &Path) -> io::Result<Entry> {
        let preset = tidied(preset);
        write::replace(path, &preset.name, &file::write(&preset))?;
        Ok(self.learn(path.to_owned()))
    }

    /// Gives a preset a new name, in place of the one at `replaced`. Its star goes with it.
    pub fn rename(
        &mut self,
        path: &Path,
        name: &str,
        replaced: Option<&Path>,
    ) -> io::Result<Entry> {
        let old = self.folder.read(path.to_owned()).identity();
        let was_starred = self.folder.create().and_then(Stars::read).is_ok_and(|it| it.has(&old));
        let renamed = self.move_to(path, name, replaced)?;
        _ = self.star(&old, false);
        _ = self.star(&renamed.identity(), was_starred);
        Ok(renamed)
    }

    /// If it takes the place of another, its old file goes only once the new one is whole.
    fn move_to(&mut self, path: &Path, name: &str, replaced: Option<&Path>) -> io::Result<Entry> {
        let unreadable = |why: String| io::Error::other(why.trim_end_matches('.').to_owned());
        let name = names::tidied(name);
        let json = bytes_of(path).and_then(|it| file::renamed(&it, &name)).map_err(unreadable)?;
        // A link and its target are one preset, and neither may go.
        let other = replaced.filter(|other| other.canonicalize().ok() != path.canonicalize().ok());
        let written = other.unwrap_or(path);
        write::replace(written, &name, &json)?;
        let saved = self.learn(written.to_owned());
        if other.is_some() {
            return self.delete(path).map(|()| saved);
        }
        if replaced.is_some() {
            return Ok(saved);
        }
        self.forget(path);
        Ok(self.learn(write::retitle(path, &saved.name())))
    }

    fn learn(&mut self, path: PathBuf) -> Entry {
        self.forget(&path);
        let entry = self.folder.read(path);
        self.listing.entries.push(entry.clone());
        sort(&mut self.listing.entries);
        entry
    }

    pub fn delete(&mut self, path: &Path) -> io::Result<()> {
        match std::fs::remove_file(path) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            _ => self.forget(path),
        }
        self.drop_star(path);
        Ok(())
    }

    /// A star belongs to one preset, and must not pass to a later one in a file of the same name.
    fn drop_star(&mut self, path: &Path) {
        let identity = self.folder.read(path.to_owned()).identity();
        // The preset itself has been dealt with, so a failure here is none of the whole.
        _ = self.star(&identity, false);
    }

    /// A scan that is under way may have seen a file as it was.
    fn start_again(&mut self) {
        self.stop_scan();
        self.scanned_s = None;
    }

    fn forget(&mut self, path: &Path) {
        self.start_again();
        self.listing.entries.retain(|entry| entry.path != path);
    }
}

impl Drop for Library {
    /// The thread must not outlive the plugin's code.
    fn drop(&mut self) {
        self.stop_scan();
    }
}
