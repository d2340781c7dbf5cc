//! What the user can ask of the browser.

use crate::params::Side;
use crate::presets::Entry;

pub enum Wish {
    Load(Side),
    Save,
    OpenFolder,
    Rename(Entry),
    Delete(Entry),
}
