//! Times filters side by side, on the same audio in the same kind of buffer.

use std::f32::consts::TAU;
use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Instant;

use butterknife_host::{Audio, synth};
use fearless_simd::Level;

pub const RATE_HZ: f32 = 48_000.0;
pub const BLOCK: usize = 512;
pub const CUTOFF_HZ: f32 = 1000.0;
/// The damping of each section at Q 2.
pub const DAMPING: [f32; 2] = [0.765_366_85 / 2.0, 1.847_759 / 2.0];

/// The best instruction set that this processor has.
pub static LEVEL: LazyLock<Level> = LazyLock::new(Level::new);

/// One timed stretch: 256 ms, a whole number of cycles of the cutoff. It spans several of the
/// guard's hold times, and fits the second-level cache.
const FRAMES: usize = 24 * BLOCK;
const ROUNDS: usize = 600;
/// A median this far above the best time was taken beside other work.
const DISTURBED: f64 = 1.25;

/// The frames in which the cutoff goes up and down once.
pub const SWEEP_FRAMES: usize = 100 * BLOCK;

/// Filters one block in place.
pub type Filter = Box<dyn FnMut(&mut [&mut [f32]])>;

#[derive(Clone, Copy)]
pub enum Signal {
    /// White, with peaks at −12 dBFS.
    Noise,
    /// At the cutoff, at −12 dBFS.
    Tone,
    /// The demo loop.
    Drums,
    Silence,
}

pub struct Contender {
    pub filter: Filter,
    pub signal: Signal,
    pub block: usize,
    pub channels: usize,
}

/// Nanoseconds a frame.
#[derive(Clone, Copy)]
pub struct Time {
    pub median: f64,
    /// Of the fastest stretch. On a quiet core the median is close to it.
    pub best: f64,
    /// Of the block that only one in a thousand is slower than.
    pub worst: f64,
}

impl std::fmt::Display for Time {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let mark = if self.median > DISTURBED * self.best { '!' } else { ' ' };
        write!(formatter, "{:>8.2}{mark}{:>7.2}", self.median, self.best)
    }
}

impl Contender {
    pub fn new(filter: Filter) -> Self {
        Self { filter, signal: Signal::Noise, block: BLOCK, channels: 2 }
    }

    fn stretch(&self, round: usize) -> Audio {
        static DRUMS: LazyLock<Audio> = LazyLock::new(|| synth::demo_loop(RATE_HZ.into()));
        let mut random = fastrand::Rng::with_seed(round as u64);
        let mut sample = |channel: usize, frame: usize| match self.signal {
            Signal::Noise => 0.5 * random.f32() - 0.25,
            Signal::Tone => 0.25 * (TAU * (frame as f32 * CUTOFF_HZ / RATE_HZ).fract()).sin(),
            Signal::Drums => DRUMS[channel % 2][(round * FRAMES + frame) % DRUMS[0].len()],
            Signal::Silence => 0.0,
        };
        (0..self.channels)
            .map(|channel| (0..FRAMES).map(|frame| sample(channel, frame)).collect())
            .collect()
    }

    /// Filters a fresh stretch. Returns its output, and the nanoseconds a frame of each `group` of
    /// frames.
    pub fn run(&mut self, round: usize, group: usize) -> (Audio, Vec<f64>) {
        let mut audio = self.stretch(round);
        let mut channels: Vec<_> =
            audio.iter_mut().map(|it| it.chunks_exact_mut(self.block)).collect();
        let mut blocks: Vec<&mut [f32]> = Vec::new();
        for _ in 0..FRAMES / self.block {
            blocks.extend(channels.iter_mut().flat_map(Iterator::next));
        }
        let time = |blocks: &mut [&mut [f32]]| {
            let start = Instant::now();
            blocks.chunks_mut(self.channels).for_each(|block| (self.filter)(black_box(block)));
            start.elapsed().as_secs_f64() * 1e9 / group as f64
        };
        let times = blocks.chunks_mut(group / self.block * self.channels).map(time).collect();
        (audio, times)
    }
}

/// They take turns, so that a busy machine slows them all alike. Every other round is timed block by
/// block, and the rest as a whole, which keeps the clock's own cost out of the median.
pub fn race(contenders: &mut [Contender]) -> Vec<Time> {
    let mut times = vec![[Vec::new(), Vec::new()]; contenders.len()];
    for round in 0..2 * ROUNDS {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            let group = [FRAMES, contender.block][round % 2];
            times[round % 2].extend(contender.run(round, group).1);
        }
    }
    let time = |[wholes, blocks]: [Vec<f64>; 2]| Time {
        best: quantile(wholes.clone(), 0.0),
        median: quantile(wholes, 0.5),
        worst: quantile(blocks, 0.999),
    };
    times.into_iter().map(time).collect()
}

pub fn quantile(mut values: Vec<f64>, share: f64) -> f64 {
    values.sort_by(f64::total_cmp);
    values[(share * values.len() as f64) as usize]
}

/// The cutoff's travel: up and down between 160 Hz and 5 kHz in a second or so.
pub fn sweep(frame: usize) -> f64 {
    0.3 + ((frame % SWEEP_FRAMES) as f64 / SWEEP_FRAMES as f64 - 0.5).abs()
}
