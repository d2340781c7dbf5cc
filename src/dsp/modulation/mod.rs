//! The three sources that move the cutoff, summed in octaves. One at zero depth is not computed.

mod clock;
mod envelope;
mod lfo;
mod ramp;

use fearless_simd::prelude::*;

pub use clock::SongPosition;

use super::controls::Controls;
use super::tuning::Curve;
use super::{LANES, Track, apart};
use clock::Clock;
use envelope::Envelope;
use lfo::Lfo;

/// What modulation adds to the cutoff over a run, in octaves.
#[derive(Clone, Copy)]
pub enum Offsets<'a> {
    Steady(f64),
    /// Left and right, and whether they differ.
    Moving {
        octaves: &'a [Curve; 2],
        split: bool,
    },
}

impl Offsets<'_> {
    #[inline(always)]
    pub fn is_split(self) -> bool {
        matches!(self, Self::Moving { split: true, .. })
    }
}

pub struct Modulation {
    clock: Clock,
    lfo: Lfo,
    envelope: Envelope,
    is_playing: bool,
    octaves: [Curve; 2],
    last_octaves: [f64; 2],
}

impl Modulation {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            clock: Clock::new(rate_hz),
            lfo: Lfo::new(rate_hz),
            envelope: Envelope::new(rate_hz),
            is_playing: false,
            octaves: [[0.0; _]; 2],
            last_octaves: [0.0; 2],
        }
    }

    #[inline]
    pub fn locate(&mut self, position: &SongPosition) {
        self.clock.locate(position);
        let seconds = position.playing_seconds();
        if let Some(seconds) = seconds.filter(|_| !self.is_playing) {
            self.lfo.start_at(seconds);
        }
        self.is_playing = seconds.is_some();
    }

    /// Takes the next position that plays as a start of the transport.
    pub fn forget_transport(&mut self) {
        self.is_playing = false;
    }

    /// Whether a silent input leaves nothing here to keep up with but the time.
    pub fn is_at_rest(&self, controls: &Controls) -> bool {
        controls.lfo_depth_octaves.rests_at(0.0) && self.envelope.is_at_rest()
    }

    /// The offsets of the last frame, left and right.
    pub fn last_octaves(&self) -> [f64; 2] {
        self.last_octaves
    }

    /// The offsets of the next `frames` frames, given those frames of the input.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        input: &[Track],
        frames: usize,
    ) -> Offsets<'_> {
        let lfo_on = !controls.lfo_depth_octaves.rests_at(0.0);
        let envelope_on = !controls.envelope_depth_octaves.rests_at(0.0);
        let (amount, note) = (&controls.key_track, &controls.note_octaves);
        if !lfo_on {
            self.lfo.rest();
        }
        if !envelope_on {
            self.envelope.rest();
        }
        if !lfo_on && !envelope_on && !amount.is_moving() && !note.is_moving() {
            let octaves = amount.value() * note.value();
            self.last_octaves = [octaves; 2];
            self.keep_time(controls, frames);
            return Offsets::Steady(octaves);
        }

        let split = apart(
            simd,
            #[inline(always)]
            || self.add_up(simd, controls, input, frames),
        );
        self.keep_time(controls, frames);
        Offsets::Moving { octaves: &self.octaves, split }
    }

    /// Returns whether the two sides differ.
    #[inline(always)]
    fn add_up<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        input: &[Track],
        frames: usize,
    ) -> bool {
        let (mut amount, mut note) =
            (controls.key_track.lanes(simd), controls.note_octaves.lanes(simd));
        for octaves in &mut self.octaves[0].as_chunks_mut().0[..frames.div_ceil(LANES)] {
            *octaves = (amount.tick() * note.tick()).to_array();
        }
        let [left, right] = self.octaves.each_mut().map(|side| &mut side[..frames]);
        if !controls.envelope_depth_octaves.rests_at(0.0) {
            self.envelope.add_to(left, controls, input);
        }
        right.copy_from_slice(left);
        if !controls.lfo_depth_octaves.rests_at(0.0) {
            self.lfo.add_to(simd, [&mut *left, &mut *right], controls, &self.clock);
        }
        self.last_octaves = [left[frames - 1], right[frames - 1]];
        left != right
    }

    /// Lets `frames` frames pass unheard. The LFO stays in time and the envelope starts afresh.
    #[inline(always)]
    pub fn skip(&mut self, controls: &Controls, frames: usize) {
        self.lfo.rest();
        self.envelope.rest();
        self.last_octaves = [0.0; 2];
        self.keep_time(controls, frames);
    }

    #[inline(always)]
    fn keep_time(&mut self, controls: &Controls, frames: usize) {
        self.clock.advance(frames);
        self.lfo.advance(&controls.settings.lfo, frames);
    }
}
