//! The editor's real window, in our own host.
//!
//! `cargo xtask hosts` runs each test for each format, in a process and on a display of its own, so
//! that a crash is seen as one. A test's module says what display it needs.

#![cfg(any(target_os = "linux", windows))]

#[path = "../common/bundles.rs"]
mod bundles;
mod checks;
#[cfg(not(windows))]
mod comfort;
#[cfg_attr(windows, path = "win32.rs")]
#[cfg_attr(not(windows), path = "x11.rs")]
mod desk;
#[cfg(not(windows))]
mod discovery;
#[cfg(not(windows))]
mod home;
#[cfg(not(windows))]
mod keyboards;
mod menus;
#[cfg(windows)]
mod neighbour;
mod picture;
#[cfg(not(windows))]
mod reader;
mod reentry;
#[cfg(not(windows))]
mod resources;
#[cfg(not(windows))]
mod routes;
#[cfg(windows)]
mod scaled;
#[cfg(not(windows))]
mod screenshot;
#[cfg(not(windows))]
mod sizes;
mod track;
mod user;

/// The editor is refused, and the audio carries on.
#[cfg(not(windows))]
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

#[cfg(not(windows))]
mod without_opengl {
    #[test]
    fn audio_carries_on() -> anyhow::Result<()> {
        super::no_window()
    }
}

#[cfg(not(windows))]
mod without_display {
    #[test]
    fn audio_carries_on() -> anyhow::Result<()> {
        super::no_window()
    }
}
