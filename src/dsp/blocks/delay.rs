//! A delay of a fixed number of frames.

use super::layout::MAX_PAIRS;
use super::run::{Pair, Run, Track};

#[derive(Clone, Copy)]
pub struct DelayLine<T, const FRAMES: usize> {
    line: [T; FRAMES],
    /// Of the oldest value.
    place: usize,
}

impl<T: Copy + Default, const FRAMES: usize> Default for DelayLine<T, FRAMES> {
    fn default() -> Self {
        Self::full_of(T::default())
    }
}

impl<T: Copy, const FRAMES: usize> DelayLine<T, FRAMES> {
    pub fn full_of(value: T) -> Self {
        Self { line: [value; _], place: 0 }
    }

    pub fn newest(&self) -> T {
        self.line[(self.place + FRAMES - 1) % FRAMES]
    }

    #[inline(always)]
    pub fn tick(&mut self, value: T) -> T {
        let oldest = std::mem::replace(&mut self.line[self.place], value);
        self.place = if self.place + 1 == FRAMES { 0 } else { self.place + 1 };
        oldest
    }
}

/// The same for a track of every pair.
#[derive(Default)]
pub struct Delay<const FRAMES: usize> {
    lines: [DelayLine<Pair, FRAMES>; MAX_PAIRS],
    is_in_use: bool,
}

impl<const FRAMES: usize> Delay<FRAMES> {
    pub fn reset(&mut self) {
        self.is_in_use = false;
    }

    #[inline(never)]
    pub fn process(&mut self, run: Run, tracks: &mut [Track]) {
        if !std::mem::replace(&mut self.is_in_use, true) {
            self.lines.fill(DelayLine::default());
        }
        for (line, track) in self.lines.iter_mut().zip(tracks).take(run.pairs.len()) {
            track.0[..run.frames].iter_mut().for_each(|pair| *pair = line.tick(*pair));
        }
    }
}
