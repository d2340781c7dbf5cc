//! On Windows the scale comes from the screen. `cargo xtask platforms` sets it by the module's name.

use std::path::Path;

use anyhow::{Result, ensure};
use windows_sys::Win32::UI::HiDpi::*;

use crate::bundles::FORMAT;
use crate::checks::{DEFAULT_SIZE, HANDLE, TWO_OCTAVES};
use crate::desk::Desk;
use crate::picture::BUTTER;
use crate::track::Track;

/// Where baseview takes its scale from depends on the host's awareness of the screen.
enum Source {
    Host,
    Screen,
}

/// The host names `announced` as the scale, and the editor must take `scale`.
fn whole_editor_shows(source: Source, announced: f64, scale: f64) -> Result<()> {
    // Wine 8 has only the older call for a process's awareness, which baseview misreads by one
    // step. These are the values that lead it to each source there.
    let process = match source {
        Source::Host => DPI_AWARENESS_CONTEXT_SYSTEM_AWARE,
        Source::Screen => DPI_AWARENESS_CONTEXT_UNAWARE,
    };
    // SAFETY: each takes one of its own constants.
    unsafe {
        ensure!(SetProcessDpiAwarenessContext(process) != 0);
        SetThreadDpiAwarenessContext(DPI_AWARENESS_CONTEXT_SYSTEM_AWARE);
    }
    let (desk, mut track) = (Desk::connect()?, Track::play(&[])?);
    let state = track.plugin.save()?;
    track.open(&desk, [0, 0], announced)?;
    track.wait(&desk, 1.0)?;
    let picture = track.photograph(&desk)?;
    let name = format!("screenshots/windows-{scale}-{:?}.png", *FORMAT).to_lowercase();
    picture.save(&Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name(name))?;

    let size = DEFAULT_SIZE.map(|points| (f64::from(points) * scale) as u32);
    ensure!(picture.size == size && track.plugin.editor_size()? == size, "{:?}", picture.size);
    let scaled = |place: [i16; 2]| place.map(|points| (f64::from(points) * scale).round() as i16);
    ensure!(picture.pixel(scaled(HANDLE)) == BUTTER, "the handle is elsewhere");
    let corner = size.map(|pixels| pixels as i16 - 1);
    ensure!(picture.pixel(corner) == picture.pixel([0, 0]), "the editor does not fill its frame");
    ensure!(track.plugin.save()? == state, "the scale changed the saved size");

    desk.drag(scaled(HANDLE), scaled([HANDLE[0] + TWO_OCTAVES, HANDLE[1]]))?;
    desk.let_go()?;
    track.wait(&desk, 0.5)?;
    ensure!((track.plugin.value("cutoff")? - 200f64.log(1000.0)).abs() < 0.002);
    track.close(&desk)
}

mod at_144_dpi {
    use super::*;

    #[test]
    fn in_a_host_that_names_the_scale() -> Result<()> {
        whole_editor_shows(Source::Host, 1.5, 1.5)
    }

    #[test]
    fn in_a_host_that_does_not() -> Result<()> {
        whole_editor_shows(Source::Screen, 1.0, 1.5)
    }
}

mod at_192_dpi {
    use super::*;

    #[test]
    fn in_a_host_that_names_the_scale() -> Result<()> {
        whole_editor_shows(Source::Host, 2.0, 2.0)
    }

    #[test]
    fn when_the_screen_says_so_too() -> Result<()> {
        whole_editor_shows(Source::Screen, 2.0, 2.0)
    }
}
