//! A run is the few frames that go through the stages together. These are its containers.

use std::ops::Range;

use fearless_simd::{f64x8, prelude::*};

/// The widest layout: 9.1.6, or third-order ambisonics.
pub const MAX_CHANNELS: usize = 16;

/// Channels go through the filter two at a time, one in each lane of a vector.
pub const MAX_PAIRS: usize = MAX_CHANNELS / 2;

/// The longest run, in frames: long enough to hide the cost of starting one, short enough to stay
/// in the first-level cache.
pub const MAX_RUN: usize = 256;

/// Frames to a vector, where each frame is computed apart from the others. It is wider than most
/// registers, which gives the processor independent work while a result is on its way.
pub const LANES: usize = 8;

/// Below this (−480 dBFS) a stage has stopped ringing.
pub const SILENT: f64 = 1e-24;

/// An input below this (−80 dBFS) is only hiss.
pub const HISS: f64 = 1e-4;

/// One frame of a pair of channels.
pub type Pair = [f64; 2];

/// One run of a pair of channels, aligned so that no vector straddles two cache lines.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Track(pub [Pair; MAX_RUN]);

impl Track {
    pub const SILENT: Self = Self([[0.0; 2]; MAX_RUN]);

    pub fn for_every_pair() -> Box<[Self]> {
        vec![Self::SILENT; MAX_PAIRS].into_boxed_slice()
    }

    /// The frames from `first` on, as two vectors of whole frames.
    #[inline(always)]
    pub fn vectors<S: Simd>(&self, simd: S, first: usize) -> (f64x8<S>, f64x8<S>) {
        let (early, late) = self.0[first..][..LANES].as_flattened().split_at(LANES);
        (f64x8::from_slice(simd, early), f64x8::from_slice(simd, late))
    }

    #[inline(always)]
    pub fn set_vectors<S: Simd>(&mut self, first: usize, vectors: (f64x8<S>, f64x8<S>)) {
        let (early, late) = self.0[first..][..LANES].as_flattened_mut().split_at_mut(LANES);
        vectors.0.store_slice(early);
        vectors.1.store_slice(late);
    }

    /// The same frames, as a vector for each channel.
    #[inline(always)]
    pub fn channels<S: Simd>(&self, simd: S, first: usize) -> [f64x8<S>; 2] {
        let (early, late) = self.vectors(simd, first);
        early.deinterleave(late).into()
    }
}

/// A value for each frame of a run.
#[derive(Clone)]
#[repr(C, align(64))]
pub struct Curve {
    /// Padded, so that a vector may start at any frame.
    values: [f64; MAX_RUN + LANES],
    /// The value of every frame, if it stands still.
    steady: Option<f64>,
    /// The steady value that [`Self::derive`] has made this one from.
    source: Option<f64>,
    last_frame: usize,
}

impl Default for Curve {
    fn default() -> Self {
        Self { values: [0.0; _], steady: Some(0.0), source: None, last_frame: 0 }
    }
}

impl Curve {
    #[inline(always)]
    pub fn steady(&self) -> Option<f64> {
        self.steady
    }

    #[inline(always)]
    pub fn rests_at(&self, value: f64) -> bool {
        self.steady == Some(value)
    }

    #[inline(always)]
    pub fn at(&self, frame: usize) -> f64 {
        self.values[frame]
    }

    /// The value that the run ended on.
    pub fn last(&self) -> f64 {
        self.values[self.last_frame]
    }

    /// The values from frame `first` on.
    #[inline(always)]
    pub fn lanes<S: Simd>(&self, simd: S, first: usize) -> f64x8<S> {
        // The `min` changes nothing, but spares a check of the bounds.
        f64x8::from_slice(simd, &self.values[first.min(MAX_RUN)..][..LANES])
    }

    /// Makes it stand still. Returns whether that is a change.
    #[inline(always)]
    pub fn hold(&mut self, value: f64) -> bool {
        let is_new = !self.rests_at(value);
        if is_new {
            self.values.fill(value);
            (self.steady, self.source) = (Some(value), None);
        }
        is_new
    }

    /// Makes it move, and gives its first `frames` values to be changed.
    #[inline(always)]
    pub fn edit(&mut self, frames: usize) -> &mut [f64] {
        (self.steady, self.source, self.last_frame) = (None, None, frames - 1);
        &mut self.values[..frames]
    }

    /// Makes it move. `next` is given the first frame of each vector in turn, and its old values.
    #[inline(always)]
    pub fn draw<S: Simd>(
        &mut self,
        simd: S,
        frames: usize,
        mut next: impl FnMut(usize, f64x8<S>) -> f64x8<S>,
    ) {
        self.edit(frames);
        let vectors = self.values[..MAX_RUN].as_chunks_mut().0.iter_mut();
        for (index, values) in vectors.take(frames.div_ceil(LANES)).enumerate() {
            *values = next(index * LANES, f64x8::load_array(simd, *values)).to_array();
        }
    }

    /// Makes a part of it move. What lies after the part is spoilt.
    #[inline(always)]
    pub fn draw_part<S: Simd>(&mut self, frames: Range<usize>, mut next: impl FnMut() -> f64x8<S>) {
        self.edit(frames.end);
        for first in frames.step_by(LANES) {
            next().store_slice(&mut self.values[first.min(MAX_RUN)..][..LANES]);
        }
    }

    /// Makes it a function of another curve. It must always be the same function.
    #[inline(always)]
    pub fn derive<S: Simd>(
        &mut self,
        simd: S,
        from: &Self,
        frames: usize,
        function: impl Fn(f64x8<S>) -> f64x8<S>,
    ) {
        if from.steady.is_none() {
            self.draw(simd, frames, inlined!(|first, _| function(from.lanes(simd, first))));
        } else if from.steady != self.source {
            self.hold(function(from.lanes(simd, 0))[0]);
            self.source = from.steady;
        }
    }
}

/// See `apart!`.
#[inline(never)]
pub fn call_apart<S: Simd, R>(simd: S, work: impl FnOnce() -> R) -> R {
    simd.vectorize(work)
}

/// Every instruction set that this processor has.
#[cfg(test)]
pub fn levels() -> Vec<fearless_simd::Level> {
    use fearless_simd::Level;
    let best = Level::new();
    let mut levels = vec![Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    {
        levels.extend(best.as_sse4_2().map(Level::Sse4_2));
        levels.extend(best.as_avx2().map(Level::Avx2));
    }
    levels.push(best);
    levels.dedup_by_key(|level| std::mem::discriminant(level));
    levels
}
