//! The system's fonts, for the scripts that ours lacks, and the order of those that run leftward.

use std::sync::OnceLock;

use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};
use egui_system_font_provider::SystemFontProvider;
use unicode_bidi::ParagraphBidiInfo;

/// It looks for them only once a character needs one.
#[derive(Default)]
pub struct Fallback(OnceLock<SystemFontProvider>);

impl FontProvider for Fallback {
    fn font_for(&self, request: &FallbackRequest) -> Option<FontInsert> {
        self.0.get_or_init(SystemFontProvider::new).font_for(request)
    }
}

/// egui shapes each word of Arabic or Hebrew rightly, but lays the words out from left to right.
pub fn in_visual_order(line: &str) -> String {
    let info = ParagraphBidiInfo::new(line, None);
    if !info.has_rtl() {
        return line.to_owned();
    }
    let (levels, runs) = info.visual_runs(0..line.len());
    let ordered = |run: std::ops::Range<usize>| match levels[run.start].is_rtl() {
        true => line[run].rsplit(' ').collect::<Vec<_>>().join(" "),
        false => line[run].to_owned(),
    };
    runs.into_iter().map(ordered).collect()
}

#[test]
fn the_first_arabic_word_is_drawn_on_the_right() {
    let [sound, warm] = ["صوت", "دافئ"];
    assert_eq!(in_visual_order(&format!("Pad {sound} {warm}")), format!("Pad {warm} {sound}"));
    assert_eq!(in_visual_order("Warm pad 2"), "Warm pad 2");
}
