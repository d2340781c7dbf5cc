//! What a platform knows of its window, and baseview does not say.

use crate::editor::keys::Shortcut;

/// Since the last frame.
#[derive(Default)]
pub struct News {
    /// `None` where the window's own shortcuts are right.
    pub shortcuts: Option<Vec<Shortcut>>,
    /// The scale of the monitor that the window has moved to.
    pub monitor_scale: Option<f64>,
    /// Whether the window, or any that it lies in, is hidden now.
    pub is_hidden: bool,
}
