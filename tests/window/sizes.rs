//! The whole editor shows at the host's scale, whenever the host names it.

use anyhow::{Result, ensure};
use butterknife_host::{Format, Habits, Instance, Request};

use crate::bundles::{FORMAT, LIBRARY};
use crate::checks::{DEFAULT_SIZE, HANDLE, finish, open};
use crate::comfort::choose_zoom;
use crate::desk::Desk;
use crate::picture::BUTTER;
use crate::track::Track;

pub fn ensure_whole(desk: &Desk, track: &mut Track, scale: f64) -> Result<()> {
    track.wait(desk, 1.2)?;
    let picture = track.photograph(desk)?;
    let size = DEFAULT_SIZE.map(|points| (f64::from(points) * scale) as u32);
    ensure!(
        picture.size == size && track.plugin.editor_size()? == size,
        "{:?} at {scale}",
        picture.size
    );
    let handle = HANDLE.map(|points| (f64::from(points) * scale).round() as i16);
    ensure!(picture.pixel(handle) == BUTTER, "the handle is elsewhere at {scale}");
    let corner = size.map(|pixels| pixels as i16 - 1);
    ensure!(picture.pixel(corner) == picture.pixel([0, 0]), "it is cropped at {scale}");
    Ok(())
}

#[test]
fn every_opening_has_the_hosts_scale_and_follows_a_new_one() -> Result<()> {
    let (desk, mut track) = (Desk::connect()?, Track::play(&[])?);
    let state = track.plugin.save()?;
    for scale in [1.5, 1.5, 2.0, 1.0] {
        track.open(&desk, [0, 0], scale)?;
        ensure_whole(&desk, &mut track, scale)?;
        track.close(&desk)?;
    }
    track.open(&desk, [0, 0], 1.0)?;
    for scale in [2.0, 1.25] {
        track.plugin.set_editor_scale(scale)?;
        ensure_whole(&desk, &mut track, scale)?;
    }
    ensure!(track.plugin.set_editor_scale(f64::NAN).is_err(), "an ignored scale was accepted");
    ensure!(track.plugin.save()? == state, "a scale changed the project");
    ensure!(!track.plugin.take_requests().contains(&Request::Modified));
    finish(&desk, track).map(drop)
}

#[test]
fn zoom_and_the_corner_work_in_a_frame_that_redirects_resizes() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    desk.redirect_resizes(track.frame()?)?;
    choose_zoom(&desk, &mut track, 1.0, 4)?;
    ensure_whole(&desk, &mut track, 1.5)?;
    choose_zoom(&desk, &mut track, 1.5, 2)?;
    ensure_whole(&desk, &mut track, 1.0)?;
    desk.drag([1032, 632], [1132, 682])?;
    desk.let_go()?;
    track.wait(&desk, 1.0)?;
    let size = track.photograph(&desk)?.size;
    ensure!(size == [1140, 690], "{size:?}");
    finish(&desk, track).map(drop)
}

#[test]
fn the_editor_stays_whole_in_a_host_that_refuses_a_larger_frame() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    butterknife_host::refuse_resizes();
    choose_zoom(&desk, &mut track, 1.0, 6)?;
    ensure_whole(&desk, &mut track, 1.0)?;
    finish(&desk, track).map(drop)
}

/// Opens a project that was saved at 150 %, in a frame that takes the opening size for its minimum.
fn open_zoomed_in_ardours_frame(host_name: &'static str) -> Result<(Desk, Track)> {
    let (desk, mut track) = open(&[])?;
    choose_zoom(&desk, &mut track, 1.0, 4)?;
    let project = track.plugin.save()?;
    finish(&desk, track)?;

    let mut plugin = Instance::new(&LIBRARY)?;
    plugin.imitate(Habits::Ardour);
    plugin.introduce_as(host_name)?;
    plugin.load(&project)?;
    let mut track = Track::play_in(plugin, &[])?;
    track.open(&desk, [0, 0], 1.0)?;
    ensure_whole(&desk, &mut track, 1.5)?;
    Ok((desk, track))
}

fn has_saved_a_size(track: &mut Track) -> Result<bool> {
    Ok(!String::from_utf8(track.plugin.save()?)?.contains(r#"\"size\":null"#))
}

#[test]
fn in_ardour_the_window_shrinks_below_the_size_at_which_it_opened() -> Result<()> {
    if *FORMAT == Format::Clap {
        return Ok(());
    }
    let (desk, mut track) = open_zoomed_in_ardours_frame("Ardour")?;
    for (from, row, to) in [(1.5, 2, 1.0), (1.0, 0, 0.75), (0.75, 4, 1.5)] {
        choose_zoom(&desk, &mut track, from, row)?;
        ensure_whole(&desk, &mut track, to)?;
    }
    ensure!(!has_saved_a_size(&mut track)?);
    track.resize(&desk, [1500, 900])?;
    ensure!(has_saved_a_size(&mut track)?, "the user's own size was not saved");
    finish(&desk, track).map(drop)
}

#[test]
fn a_size_that_a_hosts_minimum_forces_is_filled_but_not_saved() -> Result<()> {
    if *FORMAT == Format::Clap {
        return Ok(());
    }
    let (desk, mut track) = open_zoomed_in_ardours_frame("Another host")?;
    choose_zoom(&desk, &mut track, 1.5, 2)?;
    track.wait(&desk, 1.0)?;
    let picture = track.photograph(&desk)?;
    ensure!(picture.size == [1560, 960] && picture.pixel([1559, 959]) == picture.pixel([0, 0]));
    ensure!(!has_saved_a_size(&mut track)?);

    // The header is centred, so Zoom now lies further right.
    for place in [[940, 24], [940, 61 + 24 * 4]] {
        desk.click(place)?;
        track.wait(&desk, 0.6)?;
    }
    desk.point_at([2500, 1500])?;
    ensure_whole(&desk, &mut track, 1.5)?;
    ensure!(!has_saved_a_size(&mut track)?);
    finish(&desk, track).map(drop)
}
