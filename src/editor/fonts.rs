//! The system's fonts, for the scripts that ours lacks, and the order of those that run leftward.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use egui::epaint::text::{FallbackRequest, FontInsert, FontProvider};
use egui_system_font_provider::SystemFontProvider;
use unicode_bidi::ParagraphBidiInfo;

/// The system's fonts. They are looked for only once a character needs one.
#[derive(Default)]
pub struct Fallback {
    provider: OnceLock<SystemFontProvider>,
    has_failed: AtomicBool,
}

impl FontProvider for Fallback {
    /// fontique panics if fontconfig knows of no font. The character is then drawn as a box.
    fn font_for(&self, request: &FallbackRequest) -> Option<FontInsert> {
        if self.has_failed.load(Relaxed) {
            return None;
        }
        let find = || self.provider.get_or_init(SystemFontProvider::new).font_for(request);
        catch_unwind(AssertUnwindSafe(find))
            .inspect_err(|_| self.has_failed.store(true, Relaxed))
            .ok()?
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
