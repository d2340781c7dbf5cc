//! How large everything is drawn, on top of the host's scale, and the user's last choice of that.

use std::fs;
use std::path::PathBuf;

/// In percent.
pub const CHOICES: [u16; 7] = [75, 90, 100, 125, 150, 175, 200];

/// The nearest that can be had, for what a project or the preference holds.
pub fn percent(saved: Option<u16>) -> u16 {
    saved.unwrap_or(100).clamp(CHOICES[0], CHOICES[CHOICES.len() - 1])
}

fn file() -> Option<PathBuf> {
    Some(dirs::config_dir()?.join("Butterknife").join("zoom"))
}

pub fn preferred() -> Option<u16> {
    fs::read_to_string(file().filter(|file| file.is_file())?).ok()?.trim().parse().ok()
}

/// If this fails, a new instance only starts as it did before.
pub fn prefer(percent: u16) {
    if let Some(file) = file() {
        _ = file.parent().map(fs::create_dir_all);
        _ = fs::write(file, format!("{percent}\n"));
    }
}
