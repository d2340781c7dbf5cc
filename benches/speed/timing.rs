//! Times filters side by side, on the same audio in the same kind of buffer.

use std::f32::consts::TAU;
use std::hint::black_box;
use std::time::Instant;

use nice_plug::prelude::Buffer;

use crate::{BLOCK, CUTOFF_HZ};

pub const RATE_HZ: f32 = 48_000.0;

/// One timed stretch: 256 ms, a whole number of cycles of the cutoff. It spans several of the
/// guard's hold times, and fits the second-level cache.
const FRAMES: usize = 24 * BLOCK;
const ROUNDS: usize = 1500;

/// Filters one block in place.
pub type Filter = Box<dyn FnMut(&mut Buffer)>;

#[derive(Clone, Copy)]
pub enum Signal {
    /// White, with peaks at −12 dBFS.
    Noise,
    /// At the cutoff, at −12 dBFS.
    Tone,
    Silence,
}

pub struct Contender {
    pub filter: Filter,
    pub signal: Signal,
    pub block: usize,
    pub channels: usize,
}

impl Contender {
    pub fn new(filter: Filter) -> Self {
        Self { filter, signal: Signal::Noise, block: BLOCK, channels: 2 }
    }

    /// Filters a fresh stretch. Returns its output and the nanoseconds that a frame took.
    pub fn run(&mut self, seed: u64) -> (Vec<Vec<f32>>, f64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut sample = |frame: usize| match self.signal {
            Signal::Noise => 0.5 * random.f32() - 0.25,
            Signal::Tone => 0.25 * (TAU * (frame as f32 * CUTOFF_HZ / RATE_HZ).fract()).sin(),
            Signal::Silence => 0.0,
        };
        let mut audio: Vec<Vec<f32>> =
            (0..self.channels).map(|_| (0..FRAMES).map(&mut sample).collect()).collect();
        let mut buffers: Vec<Buffer> =
            (0..FRAMES / self.block).map(|_| Buffer::default()).collect();
        for channel in &mut audio {
            for (buffer, block) in buffers.iter_mut().zip(channel.chunks_exact_mut(self.block)) {
                // SAFETY: every slice has the stated length, and outlives the buffer.
                unsafe { buffer.set_slices(self.block, |slices| slices.push(block)) };
            }
        }
        let start = Instant::now();
        buffers.iter_mut().for_each(|buffer| (self.filter)(black_box(buffer)));
        let nanoseconds = start.elapsed().as_secs_f64() * 1e9 / FRAMES as f64;
        (audio, nanoseconds)
    }
}

/// Each contender's median. They take turns, so that a busy machine slows them all alike.
pub fn race(contenders: &mut [Contender]) -> Vec<f64> {
    let mut times = vec![Vec::new(); contenders.len()];
    for round in 0..ROUNDS {
        for (contender, times) in contenders.iter_mut().zip(&mut times) {
            times.push(contender.run(round as u64).1);
        }
    }
    times.into_iter().map(median).collect()
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The cutoff's travel, block after block: up and down between 160 Hz and 5 kHz in a second or so.
pub fn sweep() -> impl FnMut() -> f32 {
    let mut block = 0;
    move || {
        block = (block + 1) % 100;
        0.3 + 0.01 * (block as f32 - 50.0).abs()
    }
}
