//! Opens, draws, resizes and closes the real editor again and again, in both formats at once.

#[path = "../common/bundles.rs"]
#[expect(dead_code, reason = "this names each format itself")]
mod bundles;
#[cfg_attr(windows, path = "../window/win32.rs")]
#[cfg_attr(target_os = "macos", path = "appkit.rs")]
#[cfg_attr(target_os = "linux", path = "../window/x11.rs")]
#[cfg_attr(not(target_os = "macos"), expect(dead_code, reason = "this needs no mouse and no keys"))]
mod desk;
#[cfg(target_os = "linux")]
#[path = "../window/home.rs"]
#[allow(dead_code, reason = "this saves no presets")]
mod home;
#[cfg(not(target_os = "macos"))]
#[path = "../window/picture.rs"]
#[expect(dead_code, reason = "this takes no pictures")]
mod picture;

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use butterknife_host::{Format, Instance};

use desk::Desk;

const ROUNDS: u32 = 50;
const PATIENCE: Duration = Duration::from_secs(30);

/// Whether a frame has been drawn at this size. Only a frame carries out an entry of a menu, or finds
/// where Bypass lies.
fn has_drawn(plugin: &mut Instance, format: Format, [width, _]: [u32; 2]) -> Result<bool> {
    if format == Format::Vst3 {
        return Ok(plugin.param_at([width as i32 - 40, 24]).is_ok());
    }
    _ = plugin.choose("gain", "Reset");
    Ok(plugin.shown("gain")? == "0.0 dB")
}

fn main() -> Result<()> {
    let desk = Desk::connect()?;
    let formats = [Format::Clap, Format::Vst3];
    for round in 0..ROUNDS {
        let mut editors = Vec::new();
        for (format, corner) in formats.into_iter().zip([[0, 0], [60, 60]]) {
            let mut plugin = Instance::new(bundles::library(format))?;
            let frame = desk.open_frame(corner, plugin.create_editor(1.0)?)?;
            plugin.show_editor_in(frame as _)?;
            editors.push((plugin, format, frame));
        }
        for wanted in [[940, 520], [1000 + round, 560]] {
            for (plugin, format, frame) in &mut editors {
                let size = plugin.resize_editor(wanted)?;
                desk.resize_frame(*frame, size)?;
                plugin.set("gain", 0.0)?;
                let deadline = Instant::now() + PATIENCE;
                while !has_drawn(plugin, *format, size)? {
                    ensure!(Instant::now() < deadline, "{format:?} drew nothing in round {round}");
                    plugin.idle();
                    desk.pause(Duration::from_millis(10));
                }
            }
        }
        editors.rotate_left(round as usize % 2);
        for (mut plugin, _, frame) in editors {
            plugin.destroy_editor()?;
            desk.close_frame(frame)?;
        }
    }
    println!("endurance: {ROUNDS} passed, 0 failed");
    Ok(())
}
