//! The three sources that move the cutoff, summed in octaves, and the routes to other targets. A
//! source that goes nowhere is not computed.

mod band;
mod clock;
mod cycle;
pub mod drawn;
mod envelope;
mod hits;
mod lfo;
mod peaks;
mod ramp;
mod routes;
mod slew;
mod waveform;

use fearless_simd::{f64x8, prelude::*};

pub use clock::SongPosition;

pub use lfo::wave_at;
pub use waveform::Waveform;

use crate::blocks::Inputs;
use crate::controls::Control::*;
use crate::controls::{Control, Controls, Offsets, Target};
use band::Band;
use clock::Clock;
use cycle::Seek;
use drawn::Wave;
use envelope::Envelope;
use hits::Hits;
use lfo::Lfo;
use routes::{Routes, Sources};

/// Where the sources stand, for the editor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    /// `None` while the LFO goes nowhere.
    pub lfo_cycles: Option<f64>,
    /// The cycles in a frame, and the beats in a bar if the host is processing.
    pub lfo_step: f64,
    pub bar_length_beats: Option<f64>,
    /// From 0 to 1.
    pub envelope: f32,
    /// The tracked pitch, from the note that leaves the cutoff as set.
    pub key_octaves: f32,
    /// Velocity, pressure and the mod wheel, each from 0 to 1.
    pub touch: [f64; 3],
    /// The travel that each [`Target`]'s left and right have been taken to.
    pub travels: [Option<[f32; 2]>; Target::ALL.len()],
}

pub struct Modulation {
    pub offsets: Offsets,
    clock: Clock,
    lfo: Lfo,
    band: Band,
    hits: Hits,
    envelope: Envelope,
    routes: Routes,
    is_playing: bool,
}

impl Modulation {
    pub fn new(rate_hz: f64) -> Self {
        Self {
            offsets: Offsets::default(),
            clock: Clock::new(rate_hz),
            lfo: Lfo::new(rate_hz),
            band: Band::new(rate_hz),
            hits: Hits::new(rate_hz),
            envelope: Envelope::new(rate_hz),
            routes: Routes::new(rate_hz),
            is_playing: false,
        }
    }

    /// Forgets all but the drawn wave.
    pub fn prepare(&mut self, rate_hz: f64) {
        self.lfo.prepare(rate_hz);
        self.band.prepare(rate_hz);
        (self.clock, self.hits) = (Clock::new(rate_hz), Hits::new(rate_hz));
        (self.envelope, self.routes) = (Envelope::new(rate_hz), Routes::new(rate_hz));
        (self.offsets, self.is_playing) = Default::default();
    }

    pub fn draw(&mut self, wave: &Wave) {
        self.lfo.take_drawing(wave);
    }

    #[inline]
    pub fn locate(&mut self, position: &SongPosition) {
        let has_jumped = self.clock.locate(position);
        let seconds = position.playing_seconds();
        match seconds {
            Some(seconds) if !self.is_playing => {
                self.lfo.cycle.seek(Seek::Start(seconds));
                self.hits.start_playback();
            }
            Some(seconds) if has_jumped => self.lfo.cycle.seek(Seek::Jump(seconds)),
            _ => {}
        }
        self.is_playing = seconds.is_some();
    }

    /// Takes the next position that plays as a start of the transport.
    pub fn forget_transport(&mut self) {
        self.is_playing = false;
    }

    pub fn play_note(&mut self) {
        self.lfo.cycle.play_note();
    }

    /// Whether a silent input leaves nothing here to keep up with but the time.
    pub fn is_silent(&self, controls: &Controls) -> bool {
        !controls.any_in_use(Control::LFO)
            && self.envelope.is_at_rest()
            && self.hits.is_at_rest()
            && self.band.is_silent()
    }

    pub fn motion(&self, controls: &Controls) -> Motion {
        let course = self.lfo.cycle.course(&controls.settings.lfo, &self.clock, 0);
        Motion {
            lfo_cycles: controls.any_in_use(Control::LFO).then(|| course.position()),
            lfo_step: course.ramp.step,
            bar_length_beats: Some(self.clock.bar_length_beats),
            envelope: self.envelope.level() as f32,
            key_octaves: (controls.glide(NoteOctaves).value() + controls.glide(BendOctaves).value())
                as f32,
            touch: controls.touch,
            travels: self.routes.travels,
        }
    }

    /// Draws the offsets of a run, and moves the routed controls.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        controls: &mut Controls,
        inputs: &Inputs,
        frames: usize,
    ) {
        self.lfo.cycle.begin_run(&controls.settings.lfo, &self.clock);
        if self.band.tune(controls) {
            self.hits.start_again();
        }
        let inputs = &self.band.process(controls, inputs, frames);
        // It listens while the LFO is unheard too, so that a hit counts on the frame that it comes back.
        let hit = if controls.settings.lfo.hits > 0.0 && !controls.any_moves(Open.bit()) {
            self.hits.find(controls, inputs, frames)
        } else {
            self.hits.rest();
            None
        };
        if controls.is_bypassed() || !controls.any_in_use(Control::LFO) {
            self.lfo.rest();
            hit.inspect(|&frame| {
                self.lfo.cycle.trigger(&controls.settings.lfo, &self.clock, frame)
            });
        }
        if controls.is_bypassed() {
            self.rest();
            return self.keep_time(frames, hit);
        }
        if !controls.any_in_use(Control::ENVELOPE) {
            self.envelope.rest();
        } else {
            apart!(simd, self.envelope.follow(controls, inputs, frames));
        }
        if controls.any_in_use(Control::LFO | Control::ENVELOPE | Control::ROUTES)
            || controls.any_moves(KeyTrack.through(NoteOctaves))
        {
            apart!(simd, self.add_up(simd, controls, frames, hit));
        } else {
            self.routes.rest();
            let key_octaves = controls.glide(KeyTrack).target() * controls.key_octaves();
            self.offsets.hold(key_octaves + controls.glide(TouchOctaves).target());
        }
        self.keep_time(frames, hit);
    }

    #[inline(always)]
    fn add_up<S: Simd>(
        &mut self,
        simd: S,
        controls: &mut Controls,
        frames: usize,
        hit: Option<usize>,
    ) {
        let [left, right] = &mut self.offsets.octaves;
        if controls.any_in_use(KeyTrack.bit() | TouchOctaves.bit()) {
            let mut amount = controls.glide(KeyTrack).lanes(simd);
            let mut note = controls.glide(NoteOctaves).lanes(simd);
            let mut bend = controls.glide(BendOctaves).lanes(simd);
            let mut touch = controls.glide(TouchOctaves).lanes(simd);
            let mut next = inlined!(|| amount.tick() * (note.tick() + bend.tick()) + touch.tick());
            left.draw(simd, frames, inlined!(|_, _| next()));
        } else {
            left.draw(simd, frames, inlined!(|_, _| f64x8::splat(simd, 0.0)));
        }
        if controls.any_in_use(Control::ENVELOPE) {
            let mut depth = controls.glide(EnvelopeDepthOctaves).lanes(simd);
            let levels = &self.envelope.levels;
            left.draw(
                simd,
                frames,
                inlined!(|first, sum| depth.tick().mul_add(levels.lanes(simd, first), sum)),
            );
        }
        let is_lfo_on = controls.any_in_use(Control::LFO);
        self.offsets.is_split =
            is_lfo_on && self.lfo.render(simd, &controls.settings, &self.clock, frames, hit);
        let depth = controls.glide(LfoDepthOctaves);
        if self.offsets.is_split {
            let (wave, mut depth) = (self.lfo.wave(1), depth.lanes(simd));
            right.draw(
                simd,
                frames,
                inlined!(|first, _| {
                    depth.tick().mul_add(wave.lanes(simd, first), left.lanes(simd, first))
                }),
            );
        }
        if is_lfo_on {
            let (wave, mut depth) = (self.lfo.wave(0), depth.lanes(simd));
            left.draw(
                simd,
                frames,
                inlined!(|first, sum| depth.tick().mul_add(wave.lanes(simd, first), sum)),
            );
        }

        if controls.any_in_use(Control::ROUTES) {
            let sources = Sources { lfo: self.lfo.unslewed(), envelope: &self.envelope.levels };
            apart!(simd, self.routes.apply(simd, controls, &sources, frames));
        } else {
            self.routes.rest();
        }
    }

    /// Lets `frames` frames of sleep pass. The LFO stays in time.
    pub fn skip(&mut self, controls: &Controls, frames: usize) {
        self.lfo.cycle.begin_run(&controls.settings.lfo, &self.clock);
        self.rest();
        self.keep_time(frames, None);
    }

    fn rest(&mut self) {
        self.envelope.rest();
        self.routes.rest();
        self.offsets.hold(0.0);
    }

    fn keep_time(&mut self, frames: usize, hit: Option<usize>) {
        self.lfo.cycle.advance(frames, hit);
        self.clock.advance(frames);
    }
}
