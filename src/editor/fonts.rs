//! The system's fonts, for the scripts that ours lacks.

use std::sync::OnceLock;

use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};
use egui_system_font_provider::SystemFontProvider;

/// It looks for them only once a character needs one.
#[derive(Default)]
pub struct Fallback(OnceLock<SystemFontProvider>);

impl FontProvider for Fallback {
    fn font_for(&self, request: &FallbackRequest) -> Option<FontInsert> {
        self.0.get_or_init(SystemFontProvider::new).font_for(request)
    }
}
