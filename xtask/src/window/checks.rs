//! What the real window must do.

use std::fs;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};
use butterknife_host::{Edit, Library, param_id};

use super::Screen;
use super::desk::Desk;
use super::track::{BUTTER, Take, Track};

type Check = fn(&Library) -> Result<()>;

pub const ALL: [(&str, Screen, Check); 10] = [
    ("dragging the handle moves the host's parameters", Screen::Normal, drag),
    ("closing in mid-drag ends the gestures", Screen::Normal, close_in_mid_drag),
    ("space goes to the host unless a value is being typed", Screen::Normal, keys),
    ("the size is scaled, limited and saved", Screen::Normal, size),
    ("nothing is repainted while nothing changes", Screen::Normal, stillness),
    ("50 openings free what they took and leave the audio bit-identical", Screen::Normal, reopen),
    ("several instances are open at once", Screen::Normal, several),
    ("the host may destroy its frame first", Screen::Normal, lose_frame),
    ("audio carries on without OpenGL", Screen::WithoutOpenGl, no_window),
    ("audio carries on without a display", Screen::Absent, no_window),
];

// Places in a window of the default size.
const HANDLE: [i16; 2] = [562, 232];
const CUTOFF_VALUE: [i16; 2] = [68, 596];
const GRIP: [i16; 2] = [1032, 632];

const BUSY: [(&str, &str); 3] = [("resonance", "40"), ("lfo_depth", "2"), ("lfo_stereo", "90")];

fn open(library: &Library, values: &[(&str, &str)]) -> Result<(Desk, Track)> {
    let (desk, mut track) = (Desk::connect()?, Track::play(library, values)?);
    track.open(&desk, [0, 0], 1.0)?;
    Ok((desk, track))
}

fn finish(desk: &Desk, mut track: Track) -> Result<Take> {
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

fn ensure_audio_undisturbed(library: &Library, take: &Take) -> Result<()> {
    ensure!(
        take.blocks > 0 && *take == Track::bounce(library, &BUSY, take.blocks)?,
        "the audio differs"
    );
    Ok(())
}

fn drag(library: &Library) -> Result<()> {
    let (desk, mut track) = open(library, &[])?;
    ensure!(track.photograph(&desk)?.pixel(HANDLE) == BUTTER, "the handle is elsewhere");
    // Two octaves are 171 pixels wide, and 24 dB is 92 high.
    desk.drag(HANDLE, [HANDLE[0] + 171, HANDLE[1] - 92])?;
    desk.let_go()?;
    track.wait(&desk, 0.5)?;
    let shown = [track.plugin.shown("cutoff")?, track.plugin.shown("resonance")?];
    ensure!(shown == ["4.00 kHz", "Q 3.98"], "{shown:?}");
    ensure_one_gesture_each(&finish(&desk, track)?)
}

fn close_in_mid_drag(library: &Library) -> Result<()> {
    let (desk, mut track) = open(library, &[])?;
    desk.drag(HANDLE, [300, 100])?;
    track.wait(&desk, 0.3)?;
    ensure_one_gesture_each(&finish(&desk, track)?)
}

fn keys(library: &Library) -> Result<()> {
    let (desk, mut track) = open(library, &[])?;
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

fn size(library: &Library) -> Result<()> {
    let (desk, mut track) = open(library, &[])?;
    ensure!(track.resize(&desk, [10, 9000])? == [940, 1100], "the size is not limited");
    track.resize(&desk, [1040, 640])?;
    track.wait(&desk, 0.3)?;
    desk.drag(GRIP, [GRIP[0] + 60, GRIP[1] - 40])?;
    desk.let_go()?;
    track.wait(&desk, 0.5)?;
    ensure!(
        track.photograph(&desk)?.size == [1100, 600],
        "the grip did not resize the host's frame"
    );
    let state = track.plugin.save()?;
    finish(&desk, track)?;

    for (scale, expected) in [(1.0, [1100, 600]), (1.5, [1650, 900]), (2.0, [2200, 1200])] {
        let mut track = Track::play(library, &[])?;
        track.plugin.load(&state)?;
        let size = track.open(&desk, [0, 0], scale)?;
        ensure!(size == expected, "{size:?} at scale {scale}");
        ensure!(track.plugin.save()? == state, "scale {scale} changed the saved size");
        finish(&desk, track)?;
    }
    Ok(())
}

fn stillness(library: &Library) -> Result<()> {
    let (desk, mut track) = open(library, &[("resonance", "3")])?;
    ensure!(desk.count_repaints(track.frame()?)? > 3, "playing audio is not drawn");
    track.muted.store(true, Relaxed);
    // The meter's held peak is the last thing to fall.
    track.wait(&desk, 6.0)?;
    let repaints = desk.count_repaints(track.frame()?)?;
    ensure!(repaints == 0, "{repaints} repaints in a second of silence");
    track.muted.store(false, Relaxed);
    ensure!(desk.count_repaints(track.frame()?)? > 3, "returning audio is not drawn");
    finish(&desk, track).map(drop)
}

/// Threads, open files, and kibibytes of heap in use.
fn resources() -> Result<[usize; 3]> {
    let count = |folder| fs::read_dir(folder).map(Iterator::count);
    // SAFETY: it takes no argument, and only reads the allocator's counters.
    let heap = unsafe { libc::mallinfo() };
    Ok([
        count("/proc/self/task")?,
        count("/proc/self/fd")?,
        (heap.uordblks + heap.hblkhd) as usize / 1024,
    ])
}

/// baseview 0.4.2 never frees a window's keyboard map, which no plugin can reach. It takes about
/// 80 KiB of heap. An editor of ours that was left behind would take megabytes.
const KEYMAP_ALLOWANCE_KIB: usize = 100;

fn reopen(library: &Library) -> Result<()> {
    let (desk, mut track) = (Desk::connect()?, Track::play(library, &BUSY)?);
    let mut cycle = |times: usize| {
        let mut least = [usize::MAX; 3];
        for _ in 0..times {
            track.open(&desk, [0, 0], 1.0)?;
            track.close(&desk)?;
            track.wait(&desk, 0.05)?;
            let now = resources()?;
            least = [0, 1, 2].map(|i| least[i].min(now[i]));
        }
        anyhow::Ok(least)
    };
    // The driver and the allocator fill their caches first.
    let [_, before, _, after] = [cycle(10)?, cycle(5)?, cycle(45)?, cycle(5)?];
    println!("threads, files and KiB: {before:?} before 50 openings, {after:?} after");
    ensure!(after[0] <= before[0] && after[1] <= before[1], "threads or files are left behind");
    ensure!(after[2] < before[2] + 50 * KEYMAP_ALLOWANCE_KIB, "memory is left behind");
    ensure_audio_undisturbed(library, &track.stop()?)
}

fn several(library: &Library) -> Result<()> {
    let desk = Desk::connect()?;
    let mut tracks = Vec::new();
    for corner in [[1100, 0], [0, 700], [0, 0]] {
        let mut track = Track::play(library, &[])?;
        track.open(&desk, corner, 1.0)?;
        tracks.push(track);
    }
    finish(&desk, tracks.remove(0))?;
    desk.drag(HANDLE, [300, 100])?;
    desk.let_go()?;
    ensure!(desk.count_repaints(tracks[0].frame()?)? > 0, "an editor has stopped drawing");
    ensure!(
        finish(&desk, tracks.remove(0))?.edits.is_empty(),
        "the drag reached the wrong instance"
    );
    ensure_one_gesture_each(&finish(&desk, tracks.remove(0))?)
}

fn lose_frame(library: &Library) -> Result<()> {
    let (desk, mut track) = open(library, &BUSY)?;
    desk.close_frame(track.frame()?)?;
    track.wait(&desk, 0.5)?;
    track.plugin.destroy_editor()?;
    track.open(&desk, [0, 0], 1.0)?;
    ensure_audio_undisturbed(library, &finish(&desk, track)?)
}

fn no_window(library: &Library) -> Result<()> {
    let mut track = Track::play(library, &BUSY)?;
    for _ in 0..3 {
        ensure!(track.plugin.create_editor(1.0).is_err(), "a window opened after all");
    }
    ensure_audio_undisturbed(library, &track.stop()?)
}
