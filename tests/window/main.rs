//! The editor's real window, in our own host.
//!
//! `cargo xtask hosts` runs each test for each format, in a process and on a display of its own, so
//! that a crash is seen as one. A test's module says what display it needs.

#![cfg(target_os = "linux")]

#[path = "../common/bundles.rs"]
mod bundles;
mod checks;
#[path = "x11.rs"]
mod desk;
mod picture;
mod resources;
mod screenshot;
mod track;

/// The editor is refused, and the audio carries on.
fn no_window() -> anyhow::Result<()> {
    let mut track = track::Track::play(&track::BUSY)?;
    for _ in 0..3 {
        // CLAP opens the window when it creates the editor, and VST3 when it has a parent.
        let opened = track.plugin.create_editor(1.0).and_then(|_| track.plugin.show_editor(1));
        assert!(opened.is_err(), "a window opened after all");
        track.plugin.destroy_editor()?;
    }
    track.stop()?.ensure_undisturbed()
}

mod without_opengl {
    #[test]
    fn audio_carries_on() -> anyhow::Result<()> {
        super::no_window()
    }
}

mod without_display {
    #[test]
    fn audio_carries_on() -> anyhow::Result<()> {
        super::no_window()
    }
}
