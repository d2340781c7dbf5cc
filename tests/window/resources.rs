//! An editor takes no more of the system than it needs, and gives it back.

use std::fs;
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Result, ensure};

use crate::checks::{finish, open};
use crate::desk::Desk;
use crate::track::{BUSY, Track};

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

#[test]
fn fifty_openings_free_what_they_took_and_leave_the_audio_bit_identical() -> Result<()> {
    let (desk, mut track) = (Desk::connect()?, Track::play(&BUSY)?);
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
    track.stop()?.ensure_undisturbed()
}

#[test]
fn nothing_is_repainted_while_nothing_changes() -> Result<()> {
    let (desk, mut track) = open(&[("resonance", "3")])?;
    ensure!(desk.count_repaints(track.frame()?)? > 3, "playing audio is not drawn");
    track.muted.store(true, Relaxed);
    // The meter's held peak is the last thing to fall.
    track.wait(&desk, 6.0)?;
    let repaints = desk.count_repaints(track.frame()?)?;
    ensure!(repaints == 0, "{repaints} repaints in a second of silence");
    // At these settings the curve shows neither.
    for (key, value) in [("drive_position", 1.0), ("guard", 0.0)] {
        let before = track.photograph(&desk)?;
        track.set(key, value)?;
        track.wait(&desk, 0.5)?;
        ensure!(track.photograph(&desk)?.rgb != before.rgb, "{key} has not moved");
    }
    track.muted.store(false, Relaxed);
    ensure!(desk.count_repaints(track.frame()?)? > 3, "returning audio is not drawn");
    finish(&desk, track).map(drop)
}
