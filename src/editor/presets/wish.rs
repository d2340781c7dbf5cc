//! What the user can ask of the browser.

use crate::params::{PresetName, Side};
use crate::presets::Entry;

pub enum Wish {
    /// The browser stays open.
    Try(Side),
    /// It closes.
    Load(Side),
    Close,
    Star(PresetName, bool),
    Save,
    OpenFolder,
    Rename(Entry),
    Delete(Entry),
}
