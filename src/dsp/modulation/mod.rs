//! The three sources that move the cutoff, summed in octaves. One at zero depth is not computed.

mod clock;
mod envelope;
mod lfo;
mod ramp;
mod slew;

use fearless_simd::prelude::*;

pub use clock::SongPosition;

use super::controls::Control::*;
use super::controls::Controls;
use super::run::{Curve, Track, apart};
use clock::Clock;
use envelope::Envelope;
use lfo::Lfo;

/// What modulation adds to the cutoff over a run.
#[derive(Default)]
pub struct Offsets {
    /// Left and right. The right one is valid only if they are split.
    pub octaves: [Curve; 2],
    pub is_split: bool,
}

impl Offsets {
    /// Any side but the right has the left's.
    #[inline(always)]
    pub fn side(&self, side: usize) -> &Curve {
        &self.octaves[usize::from(self.is_split && side == 1)]
    }

    #[inline(always)]
    fn hold(&mut self, octaves: f64) {
        self.octaves[0].hold(octaves);
        self.is_split = false;
    }
}

pub struct Modulation {
    pub offsets: Offsets,
    clock: Clock,
    lfo: Lfo,
    envelope: Envelope,
    is_playing: bool,
}

impl Modulation {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            offsets: Offsets::default(),
            clock: Clock::new(rate_hz),
            lfo: Lfo::new(rate_hz),
            envelope: Envelope::new(rate_hz),
            is_playing: false,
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
        controls.glide(LfoDepthOctaves).rests_at(0.0) && self.envelope.is_at_rest()
    }

    /// Draws the offsets of the next `frames` frames, given those frames of the input.
    #[inline(always)]
    pub fn render<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        input: &[Track],
        frames: usize,
    ) {
        let lfo_on = !controls.glide(LfoDepthOctaves).rests_at(0.0);
        let envelope_on = !controls.glide(EnvelopeDepthOctaves).rests_at(0.0);
        if !lfo_on {
            self.lfo.rest();
        }
        if !envelope_on {
            self.envelope.rest();
        }
        if lfo_on || envelope_on || controls.any_moves(KeyTrack.through(NoteOctaves)) {
            apart(
                simd,
                inlined!(|| self.add_up(simd, controls, [lfo_on, envelope_on], input, frames)),
            );
        } else {
            self.offsets
                .hold(controls.glide(KeyTrack).target() * controls.glide(NoteOctaves).target());
        }
        self.keep_time(controls, frames);
    }

    #[inline(always)]
    fn add_up<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        [lfo_on, envelope_on]: [bool; 2],
        input: &[Track],
        frames: usize,
    ) {
        let [left, right] = &mut self.offsets.octaves;
        let (mut amount, mut note) =
            (controls.glide(KeyTrack).lanes(simd), controls.glide(NoteOctaves).lanes(simd));
        left.draw(simd, frames, inlined!(|_, _| amount.tick() * note.tick()));
        if envelope_on {
            let level = self.envelope.follow(controls, input, frames);
            let mut depth = controls.glide(EnvelopeDepthOctaves).lanes(simd);
            left.draw(
                simd,
                frames,
                inlined!(|first, sum| depth.tick().mul_add(level.lanes(simd, first), sum)),
            );
        }
        self.offsets.is_split =
            lfo_on && self.lfo.render(simd, &controls.settings, &self.clock, frames);
        let depth = controls.glide(LfoDepthOctaves);
        if self.offsets.is_split {
            let (wave, mut depth) = (self.lfo.wave(1), depth.lanes(simd));
            right.draw(
                simd,
                frames,
                inlined!(|first, _| depth
                    .tick()
                    .mul_add(wave.lanes(simd, first), left.lanes(simd, first))),
            );
        }
        if lfo_on {
            let (wave, mut depth) = (self.lfo.wave(0), depth.lanes(simd));
            left.draw(
                simd,
                frames,
                inlined!(|first, sum| depth.tick().mul_add(wave.lanes(simd, first), sum)),
            );
        }
    }

    /// Lets `frames` frames pass unheard. The LFO stays in time and the envelope starts afresh.
    #[inline(always)]
    pub fn skip(&mut self, controls: &Controls, frames: usize) {
        self.lfo.rest();
        self.envelope.rest();
        self.offsets.hold(0.0);
        self.keep_time(controls, frames);
    }

    #[inline(always)]
    fn keep_time(&mut self, controls: &Controls, frames: usize) {
        self.clock.advance(frames);
        self.lfo.advance(&controls.settings.lfo, frames);
    }
}
