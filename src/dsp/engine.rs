//! The whole audio path, for up to sixteen channels.

use std::cell::Cell;
use std::ops::{Range, RangeInclusive};

use fearless_simd::{Level, Simd, dispatch};

use super::cascade::Cascade;
use super::controls::Controls;
use super::design::{Transfer, prewarp};
use super::layout::{Buses, Channel, ChannelPair, Layout};
use super::modulation::{Modulation, SongPosition};
use super::output;
use super::settings::Settings;
use super::tuning::Tuner;
use super::{MAX_PAIRS, MAX_RUN, Track, input};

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

/// No method but `new` allocates, and none locks or waits.
pub struct Engine {
    rate_hz: f64,
    level: Level,
    layout: Layout,
    controls: Controls,
    modulation: Modulation,
    tuner: Tuner,
    cascade: Cascade,
    /// Set from a reset to the first frame. Until then nothing glides: many hosts deliver a
    /// project's values that late.
    is_fresh: bool,
    /// Whether the last run was silent, going in and coming out.
    is_silent: bool,
    input: Box<[Track]>,
    faded: Box<[Track]>,
    wet: Box<[Track]>,
    /// Stands in for an absent output.
    discarded: [Cell<f32>; MAX_RUN],
}

impl Engine {
    /// The rates at which the cutoff's range and the glides make sense.
    pub const RATES_HZ: RangeInclusive<f64> = 100.0..=4_000_000.0;

    /// A silent stereo filter, already at `settings`.
    pub fn new(settings: &Settings, rate_hz: f64) -> Self {
        let layout = Layout::of_width(2);
        let tracks = || vec![Track::SILENT; MAX_PAIRS].into_boxed_slice();
        Self {
            rate_hz,
            level: Level::new(),
            controls: Controls::new(settings, rate_hz),
            modulation: Modulation::new(rate_hz),
            tuner: Tuner::new(rate_hz, &layout),
            cascade: Cascade::new(rate_hz),
            layout,
            is_fresh: true,
            is_silent: true,
            input: tracks(),
            faded: tracks(),
            wet: tracks(),
            discarded: [const { Cell::new(0.0) }; MAX_RUN],
        }
    }

    /// Starts afresh at this rate and layout.
    pub fn prepare(&mut self, rate_hz: f64, layout: Layout) {
        self.rate_hz = rate_hz;
        self.tuner = Tuner::new(rate_hz, &layout);
        self.cascade = Cascade::new(rate_hz);
        self.layout = layout;
        self.reset();
    }

    /// Forgets all sound, motion and notes.
    pub fn reset(&mut self) {
        self.controls = Controls::new(&self.controls.settings, self.rate_hz);
        self.silence();
    }

    /// Forgets all sound and motion, but not the tracked note.
    pub fn silence(&mut self) {
        self.controls.advance(usize::MAX);
        self.modulation = Modulation::new(self.rate_hz);
        self.cascade.reset();
        (self.is_fresh, self.is_silent) = (true, true);
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Glides to `settings`, from the next frame on.
    pub fn aim(&mut self, settings: &Settings) {
        if self.controls.engaged.rests_at(0.0) {
            // Whatever rang when bypass began is stale by now.
            self.cascade.reset();
        }
        self.controls.aim(settings);
        if self.is_fresh {
            self.controls.land();
        }
    }

    /// Ends every glide at once, if no sound is passing that would click.
    pub fn land_if_silent(&mut self) {
        if self.is_silent {
            self.controls.land();
        }
    }

    /// Tracks this MIDI note from the next frame on.
    pub fn play_note(&mut self, note: u8) {
        self.controls.play_note(note);
    }

    /// How far the tracked note lies from the one that leaves the cutoff as set.
    pub fn key_octaves(&self) -> f64 {
        self.controls.note_octaves.target()
    }

    /// Tells the LFO where in the song the next frame lies.
    pub fn locate(&mut self, position: &SongPosition) {
        self.modulation.locate(position);
    }

    /// Whether more silence would change nothing but the time, which [`Self::wake`] can make up.
    pub fn may_sleep(&self) -> bool {
        self.is_silent
            && self.controls.frames_to_landing().is_none()
            && self.modulation.is_at_rest(&self.controls)
    }

    /// Makes up for `frames` of sleep. If the song has not simply played on through them, the next
    /// position is taken as a start of the transport.
    pub fn wake(&mut self, frames: usize, has_played_on: bool) {
        self.modulation.skip(&self.controls, frames);
        if !has_played_on {
            self.modulation.forget_transport();
        }
    }

    /// Filters a span of a block's frames.
    pub fn process(&mut self, buses: &Buses, frames: Range<usize>) {
        dispatch!(self.level, simd => {
            let mut start = frames.start;
            while start < frames.end {
                let longest = self.controls.frames_to_landing().map_or(MAX_RUN, |n| n.min(MAX_RUN));
                let run = start..frames.end.min(start + longest);
                start = run.end;
                self.process_run(simd, buses, run.clone());
                self.controls.advance(run.len());
                self.is_fresh = false;
            }
        });
    }

    /// Every input is read before any output is written, so they may share memory in any way.
    #[inline(always)]
    fn process_run<S: Simd>(&mut self, simd: S, buses: &Buses, run: Range<usize>) {
        let (controls, frames, pairs) = (&self.controls, run.len(), self.layout.pairs());
        let is_bypassed = controls.engaged.rests_at(0.0);
        let limit = if is_bypassed { f32::MAX } else { input::ABSURD };
        let mut audible = false;
        for (pair, track) in pairs.iter().zip(&mut self.input) {
            audible |= input::read(simd, buses.input, pair.channels, run.clone(), limit, track);
        }
        let outputs = |pair: &ChannelPair| -> [Channel; 2] {
            let span = |channel: usize| buses.output.get(channel)?.get(run.clone());
            pair.channels.map(|channel| span(channel).unwrap_or(&self.discarded[..frames]))
        };

        let input = &self.input[..pairs.len()];
        self.is_silent = !audible && (is_bypassed || self.cascade.is_still(pairs.len()));
        if is_bypassed {
            self.modulation.skip(controls, frames);
            pairs.iter().zip(input).for_each(|(pair, x)| output::pass_through(x, outputs(pair)));
            return;
        }
        let mut dry = input;
        if controls.engaged.is_moving() {
            input::fade(input, &mut self.faded, &controls.engaged, frames);
            dry = &self.faded[..pairs.len()];
        }
        let offsets = self.modulation.render(simd, controls, dry, frames);
        if self.is_silent {
            pairs.iter().flat_map(outputs).flatten().for_each(|sample| sample.set(0.0));
            return;
        }
        let tuning = self.tuner.tune(simd, controls, offsets, frames);
        self.cascade.process(simd, controls, tuning, dry, &mut self.wet, frames);
        for (i, pair) in pairs.iter().enumerate() {
            output::write(simd, controls, [&input[i], &dry[i]], &mut self.wet[i], outputs(pair));
        }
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
            engine.prepare(48_000.0, Layout::new(3, [[0, 1]]));
            engine.is_fresh = false;
            engine.aim(settings);
            engine.play_note(72);
            let bus = audio.each_mut().map(|x| Cell::from_mut(&mut x[..]).as_slice_of_cells());
            let buses = Buses { frames: 6000, input: &bus, output: &bus };
            for start in (0..6000).step_by(block) {
                engine.process(&buses, start..6000.min(start + block));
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
