//! A screen reader, from outside: `reader.py` works the editor over AT-SPI, on a bus of our own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::Ordering::Relaxed;

use anyhow::{Context, Result, ensure};

use crate::checks::{finish, open};
use crate::desk::Desk;
use crate::home;
use crate::track::Track;

/// A session bus, which ends with this value. The accessibility bus goes with it.
struct Bus(Child);

impl Bus {
    fn start() -> Result<Self> {
        let address = format!("--address=unix:path={}/bus", home::folder().display());
        let mut daemon = Command::new("dbus-daemon");
        daemon.args(["--session", "--print-address", &address]).env("GSETTINGS_BACKEND", "memory");
        let mut bus = Self(daemon.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?);
        BufReader::new(bus.0.stdout.as_mut().context("no output")?).read_line(&mut String::new())?;
        Ok(bus)
    }
}

impl Drop for Bus {
    fn drop(&mut self) {
        _ = self.0.kill();
        _ = self.0.wait();
    }
}

/// Runs one of the script's scenes, and calls `meanwhile` until it has ended.
fn scene(name: &str, mut meanwhile: impl FnMut() -> Result<()>) -> Result<()> {
    // Debian's own Python has the bindings.
    let mut reader =
        Command::new("/usr/bin/python3").args(["-B", "window/reader.py", name]).spawn()?;
    while reader.try_wait()?.is_none() {
        meanwhile()?;
    }
    ensure!(reader.wait()?.success(), "{name} failed");
    Ok(())
}

/// The output's peak over a bar of the loop.
fn peak_db(desk: &Desk, track: &mut Track) -> Result<f32> {
    track.wait(desk, 0.3)?;
    track.peak.store(0, Relaxed);
    track.wait(desk, 2.0)?;
    Ok(20.0 * f32::from_bits(track.peak.load(Relaxed)).log10())
}

#[test]
fn a_reader_finds_reads_and_works_the_controls_and_the_result_is_heard() -> Result<()> {
    let _bus = Bus::start()?;
    let (desk, mut track) = open(&[("resonance", "2")])?;
    let open_db = peak_db(&desk, &mut track)?;
    scene("close_the_filter", || track.wait(&desk, 0.05))?;
    ensure!(
        track.plugin.shown("cutoff")? == "20.0 Hz" && peak_db(&desk, &mut track)? < open_db - 15.0
    );

    let mut step = 0.0;
    scene("hear_nothing_of_automation", || {
        step += 0.1;
        track.set("cutoff", 0.1 + 0.05 * f64::sin(step))?;
        track.wait(&desk, 0.05)
    })?;
    scene("load_a_preset_and_save_another", || track.wait(&desk, 0.05))?;
    ensure!(
        track.plugin.shown("cutoff")? == "450 Hz" && peak_db(&desk, &mut track)? > open_db - 10.0
    );
    finish(&desk, track).map(drop)
}

#[test]
fn with_a_bus_and_no_reader_no_thread_is_left_behind() -> Result<()> {
    let _bus = Bus::start()?;
    let (desk, mut track) = open(&[])?;
    track.wait(&desk, 1.0)?;
    track.close(&desk)?;
    track.wait(&desk, 0.3)?;
    for thread in std::fs::read_dir("/proc/self/task")? {
        let name = std::fs::read_to_string(thread?.path().join("comm"))?;
        ensure!(name.trim() != "reader" && !name.starts_with("tokio"), "{name} is left");
    }
    track.stop().map(drop)
}
