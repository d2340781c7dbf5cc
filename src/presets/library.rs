//! The user's presets as an open editor knows them. A thread reads the folder, so that neither its
//! size nor a slow disk holds the window up.

use std::io::{self, ErrorKind};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread::{self, JoinHandle};

use super::folder::{Entry, Folder};
use super::names;
use super::preset::Preset;

/// How old the list may get while someone is looking at it.
const REFRESH_S: f64 = 1.0;

/// How soon to look whether a scan has ended.
const POLL_S: f64 = 0.03;

struct Scan {
    thread: JoinHandle<Vec<Entry>>,
    is_cancelled: Arc<AtomicBool>,
}

pub struct Library {
    pub folder: Folder,
    /// By name, with the damaged ones last.
    entries: Vec<Entry>,
    scan: Option<Scan>,
    /// When the last scan ended.
    scanned_s: Option<f64>,
}

fn sort(entries: &mut [Entry]) {
    entries
        .sort_by_cached_key(|it| (it.preset.is_err(), it.name().to_lowercase(), it.path.clone()));
}

impl Library {
    pub const MAX_NAME: usize = names::MAX_NAME;

    pub fn new(folder: Folder) -> Self {
        Self { folder, entries: Vec::new(), scan: None, scanned_s: None }
    }

    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    /// Reads the folder once, and then again and again for as long as it `is_watched`. Returns how
    /// soon to call again.
    pub fn update(&mut self, now_s: f64, is_watched: bool) -> Option<f64> {
        if let Some(scan) = self.scan.take_if(|scan| scan.thread.is_finished()) {
            self.entries = scan.thread.join().unwrap_or_default();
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
            let mut entries: Vec<Entry> =
                folder.paths().take_while(|_| !flag.load(Relaxed)).map(Entry::read).collect();
            sort(&mut entries);
            entries
        });
        self.scan = thread.ok().map(|thread| Scan { thread, is_cancelled });
    }

    fn stop_scan(&mut self) {
        if let Some(scan) = self.scan.take() {
            scan.is_cancelled.store(true, Relaxed);
            _ = scan.thread.join();
        }
    }

    /// The preset that has this name now, even if another instance has only just saved it.
    pub fn holder_of(&self, name: &str) -> Option<Entry> {
        let name = names::tidied(name);
        let listed = self.entries.iter().filter(|entry| entry.is_named(&name));
        listed
            .map(|entry| Entry::read(entry.path.clone()))
            .find(|entry| entry.is_named(&name))
            .or_else(|| self.folder.guess(&name))
    }

    /// Saves `preset` over the file `replaced`, or in a new one. Returns its name as saved.
    pub fn save(&mut self, preset: &Preset, replaced: Option<&Path>) -> io::Result<String> {
        let preset = Preset { name: names::tidied(&preset.name), ..preset.clone() };
        if preset.name.is_empty() {
            return Err(io::Error::other("it needs a name"));
        }
        let path = self.folder.write(&preset, replaced)?;
        self.forget(&path);
        self.entries.push(Entry::read(path));
        sort(&mut self.entries);
        Ok(preset.name)
    }

    /// The old file goes only once the new one is whole.
    pub fn rename(
        &mut self,
        path: &Path,
        name: &str,
        replaced: Option<&Path>,
    ) -> io::Result<String> {
        let unreadable = |why: String| io::Error::other(why.trim_end_matches('.').to_owned());
        let preset = Entry::read(path.to_owned()).preset.map_err(unreadable)?;
        let name = self.save(&Preset { name: name.to_owned(), ..preset }, replaced)?;
        if replaced != Some(path) {
            self.delete(path)?;
        }
        Ok(name)
    }

    pub fn delete(&mut self, path: &Path) -> io::Result<()> {
        match std::fs::remove_file(path) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            _ => self.forget(path),
        }
        Ok(())
    }

    /// A scan that is under way may have seen the file as it was, so it starts again.
    fn forget(&mut self, path: &Path) {
        self.stop_scan();
        self.scanned_s = None;
        self.entries.retain(|entry| entry.path != path);
    }
}

impl Drop for Library {
    /// The thread must not outlive the plugin's code.
    fn drop(&mut self) {
        self.stop_scan();
    }
}
