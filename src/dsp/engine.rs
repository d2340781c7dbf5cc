//! The whole audio path, for up to eight channels.

use std::ops::{Range, RangeInclusive};

use fearless_simd::{Level, Simd, dispatch};

use super::cascade::Cascade;
use super::controls::Controls;
use super::design::{Transfer, prewarp};
use super::modulation::{Modulation, SongPosition};
use super::output;
use super::settings::Settings;
use super::tuning::Tuner;
use super::{MAX_CHANNELS, MAX_PAIRS, MAX_RUN, Track, input, tail};

/// The filter as it ran on the last frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Snapshot {
    /// Left and right.
    pub sides: [Transfer; 2],
    /// How far the guard has lowered the gain at the cutoff.
    pub guard_reduction_db: f64,
}

impl Snapshot {
    /// What runs when nothing moves the filter away from `settings`.
    pub fn at_rest(settings: &Settings, rate_hz: f64) -> Self {
        Engine::new(settings, rate_hz).snapshot()
    }
}

/// No method allocates, locks or waits.
pub struct Engine {
    rate_hz: f64,
    level: Level,
    controls: Controls,
    modulation: Modulation,
    tuner: Tuner,
    cascade: Cascade,

    tail_frames: u32,
    dry: [Track; MAX_PAIRS],
    wet: [Track; MAX_PAIRS],
}

impl Engine {
    /// The rates at which the cutoff's range and the glides make sense.
    pub const RATES_HZ: RangeInclusive<f64> = 100.0..=4_000_000.0;

    /// A silent filter, already at `settings`.
    pub fn new(settings: &Settings, rate_hz: f64) -> Self {
        Self {
            rate_hz,
            level: Level::new(),
            controls: Controls::new(settings, rate_hz),
            modulation: Modulation::new(rate_hz),
            tuner: Tuner::new(rate_hz),
            cascade: Cascade::new(rate_hz),

            tail_frames: tail::frames(settings, rate_hz),
            dry: [Track::SILENT; MAX_PAIRS],
            wet: [Track::SILENT; MAX_PAIRS],
        }
    }

    /// Forgets all sound, notes and motion, and jumps to `settings`.
    pub fn reset(&mut self, settings: &Settings) {
        self.controls = Controls::new(settings, self.rate_hz);
        self.modulation = Modulation::new(self.rate_hz);
        self.cascade.reset();
        self.tail_frames = tail::frames(settings, self.rate_hz);
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    pub fn settings(&self) -> &Settings {
        &self.controls.settings
    }

    /// Glides to `settings`, from the next frame on.
    pub fn aim(&mut self, settings: &Settings) {
        if self.controls.engaged.rests_at(0.0) {
            // Whatever rang when bypass began is stale by now.
            self.cascade.reset();
        }
        self.controls.aim(settings);
        self.tail_frames = tail::frames(settings, self.rate_hz);
    }

    /// Tracks this MIDI note from the next frame on.
    pub fn play_note(&mut self, note: u8) {
        self.controls.play_note(note);
    }

    /// Tells the LFO where in the song the next frame lies.
    pub fn locate(&mut self, position: &SongPosition) {
        self.modulation.locate(position);
    }

    /// How long the filter may ring once its input has stopped.
    pub fn tail_frames(&self) -> u32 {
        self.tail_frames
    }

    /// Filters `frames` of each channel in place. Frames that a channel lacks are left out.
    pub fn process(&mut self, channels: &mut [&mut [f32]], frames: Range<usize>) {
        let count = channels.len().min(MAX_CHANNELS);
        let channels = &mut channels[..count];
        let end = channels.iter().fold(frames.end, |end, channel| end.min(channel.len()));
        dispatch!(self.level, simd => {
            let mut start = frames.start;
            while start < end {
                let longest = self.controls.frames_to_landing().map_or(MAX_RUN, |n| n.min(MAX_RUN));
                let run = start..end.min(start + longest);
                start = run.end;
                self.process_run(simd, channels, run.clone());
                self.controls.advance(run.len());
            }
        });
    }

    #[inline(always)]
    fn process_run<S: Simd>(&mut self, simd: S, channels: &mut [&mut [f32]], run: Range<usize>) {
        let (controls, frames) = (&self.controls, run.len());
        if controls.engaged.rests_at(0.0) {
            self.modulation.skip(controls, frames);
            output::pass_through(channels, run);
            return;
        }

        let pairs = channels.len().div_ceil(2);
        let (dry, wet) = (&mut self.dry[..pairs], &mut self.wet[..pairs]);
        let audible = input::read(simd, channels, run.clone(), dry);
        if controls.engaged.is_moving() {
            input::fade(dry, &controls.engaged, frames);
        }
        let offsets = self.modulation.render(simd, controls, dry, frames);
        if !audible && self.cascade.is_still(pairs) {
            return;
        }
        let tuning = self.tuner.tune(simd, controls, offsets, frames);
        self.cascade.process(simd, controls, tuning, dry, wet, frames);
        output::write(simd, controls, dry, wet, channels, run);
    }

    pub fn snapshot(&self) -> Snapshot {
        let controls = &self.controls;
        let form = controls.form.value();
        let inverse_q = controls.log2_inverse_q.value().exp2();
        let (mix, engaged) = (controls.mix.value(), controls.engaged.value().powi(2));
        let gain = engaged * controls.log2_gain.value().exp2();
        let side = |offset_octaves: f64| {
            let cutoff_hz = self.tuner.cutoff_hz(controls, offset_octaves);
            Transfer {
                rate_hz: self.rate_hz,
                cutoff_hz,
                sections: self.cascade.biquads(&form, prewarp(cutoff_hz, self.rate_hz), inverse_q),
                dry: gain * (1.0 - mix) + (1.0 - engaged),
                wet: gain * mix,
            }
        };
        Snapshot {
            sides: self.modulation.last_octaves().map(side),
            guard_reduction_db: engaged * self.cascade.guard_reduction_db(&form, inverse_q),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::kernel::tests::levels;
    use crate::dsp::settings::LfoShape::*;

    /// In blocks of one frame, reading and writing take their plain paths.
    #[test]
    fn every_instruction_set_reads_modulates_and_writes_as_the_plain_paths_do() {
        let render = |level: Level, block: usize, settings: &Settings| {
            let mut random = fastrand::Rng::with_seed(1);
            let mut audio = [(); 3].map(|()| [(); 6000].map(|()| random.f32() - 0.5));
            (audio[0][700], audio[1][2000], audio[2][3000]) = (f32::NAN, 1e9, 40.0);
            let mut engine = Engine { level, ..Engine::new(&Settings::default(), 48_000.0) };
            engine.aim(settings);
            engine.play_note(72);
            for start in (0..6000).step_by(block) {
                engine.process(
                    &mut audio.each_mut().map(|channel| &mut channel[..]),
                    start..start + block,
                );
            }
            audio.concat()
        };
        for shape in [Sine, Triangle, SawUp, SawDown, Square, SampleAndHold] {
            let mut settings =
                Settings { q: 2.0, gain_db: -3.0, mix: 0.7, key_track: 0.5, ..Settings::default() };
            (settings.lfo.shape, settings.lfo.rate_hz) = (shape, 30.0);
            (settings.lfo.depth_octaves, settings.lfo.stereo_degrees) = (2.0, 90.0);
            settings.envelope.depth_octaves = 1.0;
            let expected = render(Level::baseline(), 1, &settings);
            for level in levels() {
                for (found, expected) in render(level, 499, &settings).iter().zip(&expected) {
                    assert!(
                        (found - expected).abs() < 1e-6,
                        "{level:?}, {shape:?}: {found} for {expected}"
                    );
                }
            }
        }
    }
}
