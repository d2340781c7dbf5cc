//! A track in a DAW: the plugin, a thread that plays the demo loop through it, and its editor.

use std::hash::{DefaultHasher, Hasher};
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, anyhow, ensure};
use butterknife_host::{Audio, Edit, Event, Instance, Processor, Transport, synth};

use crate::bundles::LIBRARY;
use crate::desk::Desk;
use crate::picture::{BUTTER, Picture};

const RATE_HZ: f64 = 48_000.0;
const BLOCK: usize = 480;
const BLOCK_TIME: Duration = Duration::from_millis(10);
/// How long the editor may take to do something on a busy machine.
const PATIENCE: Duration = Duration::from_secs(20);

static SOURCE: LazyLock<Audio> = LazyLock::new(|| synth::demo_loop(RATE_HZ));
/// Held for a block or a flush. CLAP forbids both at once, and the plugin would refuse the later.
static TURN: Mutex<()> = Mutex::new(());

/// Settings under which any disturbance of the audio would show.
pub const BUSY: [(&str, &str); 3] = [("resonance", "40"), ("lfo_depth", "2"), ("lfo_stereo", "90")];

/// What the audio thread saw.
#[derive(Debug, Default, PartialEq)]
pub struct Take {
    pub blocks: usize,
    pub output_hash: u64,
    pub edits: Vec<Edit>,
}

impl Take {
    /// Compares a take of [`BUSY`] with the same audio, as fast as it goes and with no editor.
    pub fn ensure_undisturbed(&self) -> Result<()> {
        let (_plugin, processor, events) = prepare(Instance::new(&LIBRARY)?, &BUSY)?;
        let bounce = record(processor, &events, &AtomicU32::new(0), |block| {
            (block < self.blocks).then_some(false)
        })?;
        ensure!(self.blocks > 0 && *self == bounce, "the audio differs");
        Ok(())
    }
}

pub struct Track {
    pub plugin: Instance,
    #[cfg_attr(windows, expect(dead_code))]
    pub muted: Arc<AtomicBool>,
    /// The bits of the output's peak since it was last cleared.
    #[cfg_attr(windows, expect(dead_code))]
    pub peak: Arc<AtomicU32>,
    stopped: Arc<AtomicBool>,
    audio: JoinHandle<Result<Take>>,
    frame: Option<u32>,
}

impl Track {
    pub fn play(values: &[(&str, &str)]) -> Result<Self> {
        Self::play_in(Instance::new(&LIBRARY)?, values)
    }

    pub fn play_in(plugin: Instance, values: &[(&str, &str)]) -> Result<Self> {
        let (plugin, processor, events) = prepare(plugin, values)?;
        let [muted, stopped] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
        let flags = [Arc::clone(&muted), Arc::clone(&stopped)];
        LazyLock::force(&SOURCE);
        let start = Instant::now();
        let peak = Arc::<AtomicU32>::default();
        let meter = Arc::clone(&peak);
        let audio = thread::spawn(move || {
            record(processor, &events, &meter, |block| {
                thread::sleep(
                    (start + BLOCK_TIME * block as u32).saturating_duration_since(Instant::now()),
                );
                (!flags[1].load(Relaxed)).then(|| flags[0].load(Relaxed))
            })
        });
        Ok(Self { plugin, muted, peak, stopped, audio, frame: None })
    }

    /// Sets a value between two blocks.
    #[cfg_attr(windows, expect(dead_code))]
    pub fn set(&mut self, key: &str, value: f64) -> Result<()> {
        let _turn = TURN.lock();
        self.plugin.set(key, value)
    }

    /// Opens the editor, waits until it has drawn itself, and returns its size in pixels.
    pub fn open(&mut self, desk: &Desk, corner: [i16; 2], scale: f64) -> Result<[u32; 2]> {
        let size = self.plugin.create_editor(scale)?;
        self.show(desk, corner, size).map(|()| size)
    }

    /// The same for an editor that has been created.
    pub fn show(&mut self, desk: &Desk, corner: [i16; 2], size: [u32; 2]) -> Result<()> {
        let frame = *self.frame.insert(desk.open_frame(corner, size)?);
        self.plugin.show_editor(frame)?;
        let deadline = Instant::now() + PATIENCE;
        while !self.photograph(desk)?.rgb.chunks(3).any(|pixel| pixel == BUTTER) {
            ensure!(Instant::now() < deadline, "the editor drew nothing");
            self.wait(desk, 0.02)?;
        }
        Ok(())
    }

    pub fn frame(&self) -> Result<u32> {
        self.frame.context("the editor is closed")
    }

    pub fn photograph(&self, desk: &Desk) -> Result<Picture> {
        desk.photograph(self.frame()?)
    }

    pub fn resize(&mut self, desk: &Desk, size: [u32; 2]) -> Result<[u32; 2]> {
        let size = self.plugin.resize_editor(size)?;
        desk.resize_frame(self.frame()?, size)?;
        Ok(size)
    }

    /// Runs the host's main loop for a while.
    pub fn wait(&mut self, desk: &Desk, seconds: f64) -> Result<()> {
        let end = Instant::now() + Duration::from_secs_f64(seconds);
        while Instant::now() < end {
            ensure!(!self.audio.is_finished(), "the plugin has refused a block");
            if let Some(size) = self.plugin.idle() {
                desk.resize_frame(self.frame()?, size)?;
            }
            desk.pause(BLOCK_TIME);
        }
        Ok(())
    }

    /// Runs the host's main loop until a parameter shows `expected`, however slowly the editor draws.
    pub fn wait_for(&mut self, desk: &Desk, key: &str, expected: &str) -> Result<()> {
        let deadline = Instant::now() + PATIENCE;
        loop {
            self.wait(desk, 0.02)?;
            let shown = self.plugin.shown(key)?;
            if shown == expected {
                return Ok(());
            }
            ensure!(Instant::now() < deadline, "{key} is {shown}, and not {expected}");
        }
    }

    pub fn close(&mut self, desk: &Desk) -> Result<()> {
        self.plugin.destroy_editor()?;
        self.frame.take().map_or(Ok(()), |frame| desk.close_frame(frame))
    }

    pub fn stop(self) -> Result<Take> {
        // The last edits reach the host with the next block.
        thread::sleep(20 * BLOCK_TIME);
        self.stopped.store(true, Relaxed);
        self.audio.join().map_err(|_| anyhow!("the audio thread panicked"))?
    }
}

fn prepare(
    mut plugin: Instance,
    values: &[(&str, &str)],
) -> Result<(Instance, Processor, Vec<Event>)> {
    let mut processor = plugin.activate(RATE_HZ, 2)?;
    processor.transport = Some(Transport::playing(synth::TEMPO_BPM, 0.0));
    // While the song plays, Ctrl+Z is left to a host that has not said this.
    plugin.say_recording("cutoff", false)?;
    let events = plugin.typed(0, values)?;
    Ok((plugin, processor, events))
}

/// Before each block `cue` says whether it is muted, or `None` to stop.
fn record(
    mut processor: Processor,
    mut events: &[Event],
    peak: &AtomicU32,
    mut cue: impl FnMut(usize) -> Option<bool>,
) -> Result<Take> {
    let (mut take, mut hasher) = (Take::default(), DefaultHasher::new());
    while let Some(muted) = cue(take.blocks) {
        let start = take.blocks * BLOCK % SOURCE[0].len();
        let read = |channel: &Vec<f32>| {
            if muted { vec![0.0; BLOCK] } else { channel[start..][..BLOCK].to_vec() }
        };
        let mut block: Vec<Vec<f32>> = SOURCE.iter().map(read).collect();
        let turn = TURN.lock();
        processor.process(&mut block, 0..BLOCK, std::mem::take(&mut events))?;
        drop(turn);
        block.iter().flatten().for_each(|sample| hasher.write_u32(sample.to_bits()));
        peak.fetch_max(block[0].iter().map(|it| it.abs().to_bits()).max().unwrap_or(0), Relaxed);
        take.edits.extend(processor.take_edits());
        take.blocks += 1;
    }
    Ok(Take { output_hash: hasher.finish(), ..take })
}
