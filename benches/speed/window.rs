//! What the real window costs while sound plays. It needs an X display.

use anyhow::Result;
use butterknife_host::{Format, Instance, Library};

use crate::desk::Desk;
use crate::track::Track;

const SECONDS: f64 = 5.0;

/// The processor time of all of this process's threads.
fn used_s() -> f64 {
    let mut time = libc::timespec { tv_sec: 0, tv_nsec: 0 };
    // SAFETY: the place is ours.
    unsafe { libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, &mut time) };
    time.tv_sec as f64 + time.tv_nsec as f64 / 1e9
}

/// In percent of a core.
fn load(desk: &Desk, track: &mut Track) -> Result<f64> {
    track.wait(desk, 1.0)?;
    let before = used_s();
    track.wait(desk, SECONDS)?;
    Ok(100.0 * (used_s() - before) / SECONDS)
}

/// Frames a second, while the handle is dragged.
fn frames_in_a_drag(desk: &Desk, frame: u32) -> Result<usize> {
    desk.drag([600, 300], [500, 250])?;
    let count = std::thread::scope(|scope| {
        scope.spawn(|| {
            for step in 0..140 {
                _ = desk.sweep_to([500 + step, 250]);
                desk.pause(std::time::Duration::from_millis(8));
            }
        });
        desk.count_repaints(frame)
    });
    desk.let_go()?;
    desk.point_at([2500, 1500]).and(count)
}

pub fn report(builds: &[(&str, &Library)]) -> Result<()> {
    let desk = Desk::connect()?;
    println!("\nPercent of a core that the window adds  shown  unmapped  hidden  frames in a drag");
    for (name, library) in builds {
        let mut track = Track::play_in(Instance::new(library)?, &[("resonance", "2")])?;
        let closed = load(&desk, &mut track)?;
        track.open(&desk, [0, 0], 1.0)?;
        let (shown, frame) = (load(&desk, &mut track)? - closed, track.frame()?);
        let frames = frames_in_a_drag(&desk, frame)?;
        desk.map_frame(frame, false)?;
        let unmapped = load(&desk, &mut track)? - closed;
        desk.map_frame(frame, true)?;
        // VST3 has no call for it.
        let hidden = match library.format() {
            Format::Clap => {
                track.plugin.set_editor_hidden(true)?;
                format!("{:.1}", load(&desk, &mut track)? - closed)
            }
            Format::Vst3 => String::new(),
        };
        let name = format!("{name}, {:?}", library.format());
        println!("  {name:<36}{shown:>7.1}{unmapped:>10.1}{hidden:>8}{frames:>8}");
        track.close(&desk)?;
        track.stop()?;
    }
    Ok(())
}
