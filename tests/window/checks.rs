//! What the real window must do.

use std::f32::consts::TAU;
use std::time::Duration;

use anyhow::{Result, ensure};
use butterknife_host::{Edit, Format, Instance, Request, param_id};

use crate::bundles::{FORMAT, LIBRARY};
use crate::desk::Desk;
use crate::picture::BUTTER;
use crate::track::{BUSY, Take, Track};

// Places in a window of the default size.
pub const DEFAULT_SIZE: [u32; 2] = [1040, 640];
pub const HANDLE: [i16; 2] = [562, 232];
pub const CUTOFF_VALUE: [i16; 2] = [58, 596];
#[cfg(target_os = "linux")]
pub const PRESET: [i16; 2] = [520, 24];
#[cfg(target_os = "linux")]
pub const SAVE_AS: [i16; 2] = [985, 268];
pub const GRIP: [i16; 2] = [1032, 632];
pub const TWO_OCTAVES: i16 = 171;

pub fn open(values: &[(&str, &str)]) -> Result<(Desk, Track)> {
    let (desk, mut track) = (Desk::connect()?, Track::play(values)?);
    track.open(&desk, [0, 0], 1.0)?;
    Ok((desk, track))
}

pub fn finish(desk: &Desk, mut track: Track) -> Result<Take> {
    track.close(desk)?;
    track.stop()
}

fn ensure_one_gesture_each(take: &Take) -> Result<()> {
    for id in ["cutoff", "resonance"].map(param_id) {
        let mut edits = take.edits.clone();
        edits.retain(|&(Edit::Begin(edited) | Edit::Set(edited) | Edit::End(edited))| edited == id);
        edits.dedup_by(|a, b| a == b && *a == Edit::Set(id));
        ensure!(edits == [Edit::Begin(id), Edit::Set(id), Edit::End(id)], "{edits:?}");
    }
    Ok(())
}

#[test]
fn dragging_the_handle_moves_the_hosts_parameters() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    ensure!(track.photograph(&desk)?.pixel(HANDLE) == BUTTER, "the handle is elsewhere");
    // 24 dB is 92 pixels.
    desk.drag(HANDLE, [HANDLE[0] + TWO_OCTAVES, HANDLE[1] - 92])?;
    desk.let_go()?;
    track.wait(&desk, 0.5)?;
    let shown = [track.plugin.shown("cutoff")?, track.plugin.shown("resonance")?];
    ensure!(shown == ["4.00 kHz", "Q 3.98"], "{shown:?}");
    ensure_one_gesture_each(&finish(&desk, track)?)
}

#[test]
fn closing_in_mid_drag_ends_the_gestures() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    desk.drag(HANDLE, [300, 100])?;
    track.wait(&desk, 0.3)?;
    ensure_one_gesture_each(&finish(&desk, track)?)
}

#[test]
fn space_goes_to_the_host_unless_a_value_is_being_typed() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    desk.click(HANDLE)?;
    desk.type_text(" r")?;
    track.wait(&desk, 0.3)?;
    ensure!(desk.take_keys()? == desk.key_codes(" r")?, "the host did not get its keys");

    desk.click(CUTOFF_VALUE)?;
    track.wait(&desk, 0.3)?;
    desk.type_text("a 4\n")?;
    track.wait(&desk, 0.3)?;
    ensure!(desk.take_keys()?.is_empty(), "typing reached the host");
    ensure!(track.plugin.shown("cutoff")? == "440 Hz", "the typed note was not taken");
    finish(&desk, track).map(drop)
}

#[cfg(target_os = "linux")]
#[test]
fn save_and_function_keys_go_to_the_host_while_browsing_and_typing() -> Result<()> {
    const F5: &str = "\u{FFC2}";

    let (desk, mut track) = open(&[])?;
    for place in [PRESET, SAVE_AS] {
        desk.click(place)?;
        track.wait(&desk, 0.7)?;
        desk.shortcut("s")?;
        desk.type_text(F5)?;
        desk.type_text("s")?;
        track.wait(&desk, 0.5)?;
        let expected = [vec![desk.control_code()?], desk.key_codes("s")?, desk.key_codes(F5)?];
        let keys = desk.take_keys()?;
        ensure!(keys == expected.concat(), "the host got {keys:?}");
    }
    finish(&desk, track).map(drop)
}

#[test]
fn a_letter_that_a_vst3_host_offers_is_taken_only_while_a_value_is_being_typed() -> Result<()> {
    if *FORMAT == Format::Clap {
        return Ok(());
    }
    let (desk, mut track) = open(&[])?;
    ensure!(track.plugin.offer_key(' ').is_err(), "Space was kept from the transport");
    desk.click(CUTOFF_VALUE)?;
    track.wait(&desk, 0.5)?;
    "a 4\n".chars().try_for_each(|key| track.plugin.offer_key(key))?;
    track.wait(&desk, 0.5)?;
    ensure!(track.plugin.shown("cutoff")? == "440 Hz" && track.plugin.offer_key(' ').is_err());
    finish(&desk, track).map(drop)
}

#[test]
fn control_z_undoes_in_the_editor_and_a_plain_z_goes_to_the_host() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    desk.drag(HANDLE, [HANDLE[0] + TWO_OCTAVES, HANDLE[1]])?;
    desk.let_go()?;
    // Until a frame has seen the drag there is nothing to undo, and the key is the host's.
    track.wait_for(&desk, "cutoff", "4.00 kHz")?;
    desk.type_text("z")?;
    for (key, expected) in [("z", "1.00 kHz"), ("y", "4.00 kHz")] {
        desk.shortcut(key)?;
        track.wait_for(&desk, "cutoff", expected)?;
    }
    // Keys are handed on in their order, so the plain one has arrived by now.
    let mut keys = desk.take_keys()?;
    keys.retain(|&key| desk.control_code().is_ok_and(|control| key != control));
    ensure!(keys == desk.key_codes("z")?, "the host got {keys:?}");
    finish(&desk, track).map(drop)
}

#[test]
fn the_size_is_scaled_limited_and_saved() -> Result<()> {
    let (desk, mut track) = open(&[])?;
    ensure!(track.resize(&desk, [10, 9000])? == [940, 1100], "the size is not limited");
    track.resize(&desk, DEFAULT_SIZE)?;
    track.wait(&desk, 0.3)?;
    desk.drag(GRIP, [GRIP[0] + 60, GRIP[1] - 40])?;
    desk.let_go()?;
    // The host is asked after a frame, and answers in its own time.
    for _ in 0..10 {
        track.wait(&desk, 0.5)?;
        if track.photograph(&desk)?.size == [1100, 600] {
            break;
        }
    }
    ensure!(
        track.photograph(&desk)?.size == [1100, 600],
        "the grip left the host's frame at {:?}",
        track.photograph(&desk)?.size
    );
    ensure!(track.plugin.take_requests().contains(&Request::Modified), "the host was not told");
    let state = track.plugin.save()?;
    finish(&desk, track)?;

    let scales = [(1.0, [1100, 600]), (1.5, [1650, 900]), (2.0, [2200, 1200])];
    // On Windows the screen sets the scale.
    for &(scale, expected) in &scales[..if cfg!(windows) { 1 } else { 3 }] {
        let mut track = Track::play(&[])?;
        track.plugin.load(&state)?;
        let size = track.open(&desk, [0, 0], scale)?;
        ensure!(size == expected, "{size:?} at scale {scale}");
        ensure!(track.plugin.save()? == state, "scale {scale} changed the saved size");
        finish(&desk, track)?;
    }
    Ok(())
}

#[test]
fn several_instances_are_open_at_once() -> Result<()> {
    let desk = Desk::connect()?;
    let mut tracks = Vec::new();
    for corner in [[1100, 0], [0, 700], [0, 0]] {
        let mut track = Track::play(&[])?;
        track.open(&desk, corner, 1.0)?;
        tracks.push(track);
    }
    finish(&desk, tracks.remove(0))?;
    desk.drag(HANDLE, [300, 100])?;
    desk.let_go()?;
    let before = tracks[0].photograph(&desk)?;
    tracks[0].wait(&desk, 0.5)?;
    ensure!(tracks[0].photograph(&desk)?.rgb != before.rgb, "an editor has stopped drawing");
    ensure!(
        finish(&desk, tracks.remove(0))?.edits.is_empty(),
        "the drag reached the wrong instance"
    );
    ensure_one_gesture_each(&finish(&desk, tracks.remove(0))?)
}

/// A CLAP's window is already running while the host makes a frame for it.
#[test]
fn the_host_may_take_its_time_before_it_shows_the_editor() -> Result<()> {
    let (desk, mut track) = (Desk::connect()?, Track::play(&[])?);
    for wait_s in [0.02, 0.1, 0.6] {
        let size = track.plugin.create_editor(1.0)?;
        track.wait(&desk, wait_s)?;
        track.show(&desk, [0, 0], size)?;
        track.close(&desk)?;
    }
    track.stop().map(drop)
}

#[test]
fn the_host_may_destroy_its_frame_first() -> Result<()> {
    let (desk, mut track) = open(&BUSY)?;
    desk.close_frame(track.frame()?)?;
    track.wait(&desk, 0.5)?;
    track.plugin.destroy_editor()?;
    track.open(&desk, [0, 0], 1.0)?;
    finish(&desk, track)?.ensure_undisturbed()
}

/// The audio thread stops without telling the plugin, and this host never sends an edit back.
#[test]
fn an_edit_made_while_the_host_has_paused_is_shown_saved_and_heard() -> Result<()> {
    let (desk, mut plugin) = (Desk::connect()?, Instance::new(&LIBRARY)?);
    let mut processor = plugin.activate(48_000.0, 1)?;
    // The peak of a tone of 4 kHz, once it has settled.
    let mut peak = || {
        let mut audio = [(0..24_000).map(|n| 0.1 * (n as f32 * TAU / 12.0).sin()).collect()];
        processor.render(&mut audio, &[], || 480).unwrap();
        audio[0][12_000..].iter().fold(0.0, |peak: f32, sample| peak.max(*sample))
    };
    ensure!(peak() < 0.001);
    let frame = desk.open_frame([0, 0], plugin.create_editor(1.0)?)?;
    plugin.show_editor(frame)?;
    desk.pause(Duration::from_secs(3));
    let end = [HANDLE[0] + TWO_OCTAVES, HANDLE[1]];
    desk.drag(HANDLE, end)?;
    desk.let_go()?;
    desk.point_at([2500, 1500])?;
    desk.pause(Duration::from_secs(1));
    ensure!(desk.photograph(frame)?.pixel(end) == BUTTER, "the handle jumped back");

    let mut reopened = Instance::new(&LIBRARY)?;
    reopened.load(&plugin.save()?)?;
    ensure!(reopened.shown("cutoff")? == "4.00 kHz");
    ensure!((0.065..0.075).contains(&peak()), "the edit is not heard");
    plugin.destroy_editor()
}

#[test]
fn it_works_in_a_host_that_offers_nothing_optional() -> Result<()> {
    let (desk, mut track) = (Desk::connect()?, Track::play_in(Instance::bare(&LIBRARY)?, &[])?);
    track.open(&desk, [0, 0], 1.0)?;
    for (from, by) in [(HANDLE, TWO_OCTAVES), (GRIP, 60)] {
        desk.drag(from, [from[0] + by, from[1]])?;
        desk.let_go()?;
        track.wait(&desk, 0.5)?;
    }
    ensure!(track.plugin.shown("cutoff")? == "4.00 kHz");
    finish(&desk, track).map(drop)
}
