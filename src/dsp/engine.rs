//! The whole audio path, for up to sixteen channels.

use std::cell::Cell;
use std::ops::{Range, RangeInclusive};

use fearless_simd::{Level, Simd, dispatch};

use super::align::{self, Alignment};
use super::controls::{Activity, Control, Controls, CutoffEvent, Pitch};
use super::drive::{self, Drive};
use super::filter::tuning::{LEFT, RIGHT, SPREAD_SHARES};
use super::filters::Filters;
use super::input;
use super::layout::{Buses, Layout};
use super::modulation::drawn::Wave;
use super::modulation::{Modulation, SongPosition};
use super::output::{Outlet, Output};
use super::run::MAX_RUN;
use super::settings::{Circuit, Settings};
use super::signals::Signals;
use super::silence::Silence;
use super::snapshot::Snapshot;
use super::sound_off::SoundOff;
use super::tail;
use super::transfer::{Transfer, VoiceTransfer};
use super::voice::Voice;

/// No method but `new` allocates, and none locks or waits.
pub struct Engine {
    rate_hz: f64,
    level: Level,
    layout: Layout,
    controls: Controls,
    modulation: Modulation,
    drive: Box<Drive>,
    filters: Box<Filters>,
    alignment: Box<Alignment>,
    output: Output,
    /// Set from a reset to the first frame. Until then nothing glides: many hosts deliver a
    /// project's values that late.
    is_fresh: bool,
    /// What the stages were last selected for.
    activity: Option<Activity>,
    silence: Silence,
    sound_off: SoundOff,
    signals: Signals,
    /// Stands in for an absent output.
    discarded: [Cell<f32>; MAX_RUN],
}

impl Engine {
    /// The rates at which the cutoff's range and the glides make sense.
    pub const RATES_HZ: RangeInclusive<f64> = 100.0..=4_000_000.0;

    /// A silent stereo filter, already at `settings`.
    pub fn new(settings: &Settings, rate_hz: f64) -> Self {
        let layout = Layout::of_width(2);
        let mut engine = Self {
            rate_hz,
            level: Level::new(),
            controls: Controls::new(settings, rate_hz),
            modulation: Modulation::new(rate_hz),
            drive: Box::new(Drive::new(rate_hz)),
            filters: Box::new(Filters::new(rate_hz, &layout)),
            alignment: Box::default(),
            output: Output::new(),
            layout,
            is_fresh: true,
            activity: None,
            silence: Silence::WHOLE,
            sound_off: SoundOff::Idle,
            signals: Signals::new(),
            discarded: [const { Cell::new(0.0) }; MAX_RUN],
        };
        engine.aim(settings);
        engine
    }

    /// Starts afresh at this rate and layout.
    pub fn prepare(&mut self, rate_hz: f64, layout: Layout) {
        self.rate_hz = rate_hz;

        self.drive.prepare(rate_hz);
        self.filters.prepare(rate_hz, &layout);
        self.layout = layout;
        self.reset();
    }

    /// Forgets all sound, motion and notes.
    pub fn reset(&mut self) {
        self.controls.reset(self.rate_hz);
        self.silence();
    }

    /// Forgets all sound and motion, but not the tracked note.
    pub fn silence(&mut self) {
        self.controls.land();
        self.controls.advance(usize::MAX);
        self.modulation.restart(self.rate_hz);
        self.forget_sound();
        self.is_fresh = true;
    }

    fn forget_sound(&mut self) {
        self.drive.reset();
        self.filters.reset();
        self.alignment.reset();
        (self.activity, self.silence, self.sound_off) = (None, Silence::WHOLE, SoundOff::Idle);
    }

    /// MIDI's All Sound Off.
    pub fn stop_ringing(&mut self) {
        if !self.silence.is_whole {
            self.sound_off.begin(&self.controls.settings, self.rate_hz);
            self.controls.aim_closed(self.sound_off == SoundOff::Fading);
        }
    }

    /// Comes after a run.
    #[cold]
    fn follow_sound_off(&mut self) {
        if self.sound_off == SoundOff::Fading && self.controls.glide(Control::Open).value() == 0.0 {
            return self.forget_sound();
        }
        self.sound_off
            .listen(&self.signals.input[..self.layout.pairs().len()], self.signals.frames);
        self.controls.aim_closed(self.sound_off == SoundOff::Fading);
    }

    pub fn rate_hz(&self) -> f64 {
        self.rate_hz
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Where the glides are heading.
    pub fn settings(&self) -> &Settings {
        &self.controls.settings
    }

    /// Glides to `settings`, from the next frame on.
    pub fn aim(&mut self, settings: &Settings) {
        self.controls.aim(settings);
        self.filters.second.aim(&self.controls);
        if self.is_fresh {
            self.land();
        }
    }

    /// The LFO takes this wave from the next frame on, while it is drawn.
    pub fn draw(&mut self, wave: &Wave) {
        self.modulation.draw(wave);
    }

    /// Whether the input has been silent for so long that nothing can be heard of it.
    pub fn is_quiet(&self) -> bool {
        let tail = || tail::frames(&self.controls.settings, self.key_octaves(), self.rate_hz);
        let is_played = self.controls.is_note_held && self.settings().circuit != Circuit::Clean;
        self.silence.is_whole || (!is_played && self.silence.has_lasted(tail))
    }

    /// Ends every glide at once.
    pub fn land(&mut self) {
        self.controls.land();
        if self.filters.second.is_on {
            self.filters.second.controls.land();
        }
    }

    /// A note begins on the next frame.
    pub fn strike(&mut self) {
        self.controls.pace_notes(self.rate_hz);
        self.modulation.play_note();
        if std::mem::take(&mut self.sound_off) == SoundOff::Fading {
            self.controls.aim_closed(false);
        }
    }

    pub fn track(&mut self, pitch: Pitch) {
        self.controls.track(pitch, self.rate_hz);
    }

    /// How far the tracked note lies from the one that leaves the cutoff as set.
    pub fn key_octaves(&self) -> f64 {
        self.controls.key_octaves()
    }

    /// Tells the LFO where in the song the next frame lies.
    #[inline]
    pub fn locate(&mut self, position: &SongPosition) {
        self.modulation.locate(position);
    }

    /// Whether more silence would change nothing but the time, which [`Self::wake`] can make up.
    pub fn may_sleep(&self) -> bool {
        let is_gliding = || {
            self.controls.is_gliding()
                || self.filters.second_controls().is_some_and(Controls::is_gliding)
        };
        self.silence.is_whole && !is_gliding() && self.modulation.is_at_rest(&self.controls)
    }

    /// Makes up for `frames` of sleep. If the song has not simply played on through them, the next
    /// position is taken as a start of the transport.
    pub fn wake(&mut self, frames: usize, has_played_on: bool) {
        self.modulation.skip(&self.controls, frames);
        if !has_played_on {
            self.modulation.forget_transport();
        }
    }

    /// Filters a span of a block's frames. `cutoffs` lie inside it, after its first frame, in order
    /// and no two on one frame.
    pub fn process(&mut self, buses: &Buses, frames: Range<usize>, mut cutoffs: &[CutoffEvent]) {
        dispatch!(self.level, simd => {
                                    let mut start = frames.start;
                                    while start < frames.end {
                                        if let Some(&(_, cutoff_hz)) = cutoffs.first().filter(|event| event.0 <= start) {
                                            self.controls.aim_cutoff(cutoff_hz);
                                            cutoffs = &cutoffs[1..];
                                        }
                                        let run = start..frames.end.min(self.end_of_run(start, cutoffs));
                                        start = run.end;
                                        self.controls.draw(simd, run.len());
                                        if cutoffs.first().is_some_and(|event| event.0 < run.end) {
                                            let inside;
                                            (inside, cutoffs) = cutoffs.split_at(cutoffs.partition_point(|event| event.0 < run.end));
                                            apart!(simd, self.controls.redraw_cutoff(simd, run.clone(), inside));
                                        }
                                        self.process_run(simd, buses, run.clone());
                        if self.controls.any_moves(Control::Open.bit()) {
                            align::fade_output(&self.controls, buses, run.clone());
                        }
                                        self.controls.advance(run.len());
                self.filters.advance(run.len());
        if self.sound_off != SoundOff::Idle { self.follow_sound_off(); }
                                        self.is_fresh = false;
                                    }
                                });
    }

    #[inline(always)]
    fn end_of_run(&self, start: usize, cutoffs: &[CutoffEvent]) -> usize {
        let mut end = start + self.controls.longest_run().min(self.sound_off.longest_run());
        if let Some(second) = self.filters.second_controls() {
            end = end.min(start + second.longest_run());
        }
        // A cutoff that stands still must start to move on a run's first frame, like any control.
        match cutoffs.first() {
            Some(&(frame, _)) if !self.controls.glide(Control::Log2CutoffHz).is_moving() => {
                end.min(frame)
            }
            _ => end,
        }
    }

    /// Every input is read before any output is written, so they may share memory in any way.
    #[inline(always)]
    fn process_run<S: Simd>(&mut self, simd: S, buses: &Buses, run: Range<usize>) {
        let Self { controls, modulation, drive, filters, alignment, signals, .. } = self;
        let pairs = self.layout.pairs();
        let outlet = Outlet { buses, run: run.clone(), pairs, discarded: &self.discarded };

        let is_audible = input::read(simd, controls, (buses, run), pairs, signals);
        if self.activity != Some(controls.activity()) {
            self.activity = Some(controls.activity());
            drive.select(controls);
            filters.select(controls);
        }
        filters.begin(simd, controls, signals.frames);
        let is_still = || filters.is_still(pairs.len()) && drive.is_still(pairs.len());
        self.silence.note(is_audible, is_still, controls.is_aligned, signals.frames);
        modulation.render(simd, controls, pairs.len(), signals);
        if controls.is_bypassed() {
            alignment.process(controls, pairs, signals);
            return outlet.pass_through(signals);
        }
        if self.silence.is_whole {
            alignment.process(controls, pairs, signals);
            return outlet.silence();
        }
        signals.choose(simd, controls, pairs);
        drive.process(simd, controls, drive::BEFORE, pairs, signals);
        filters.process(simd, controls, &modulation.offsets, pairs, signals);
        drive.process(simd, controls, drive::AFTER, pairs, signals);
        alignment.process(controls, pairs, signals);
        self.output.write(simd, controls, signals, &outlet);
    }

    pub fn snapshot(&self) -> Snapshot {
        let controls = &self.controls;
        let has_stereo = self.layout.pairs().iter().any(|pair| pair.is_stereo);
        let side = |side: usize| {
            let spread = if has_stereo { controls[Control::SpreadOctaves].last() } else { 0.0 };
            let (moved, apart) =
                (self.modulation.offsets.side(side).last(), SPREAD_SHARES[side] * spread);
            let voice = |controls: &Controls, voice: &Voice, moved: f64| {
                let value = |control| controls.on_side(side, control).last();
                VoiceTransfer::new(value, moved + apart, voice.reliefs(), self.rate_hz)
            };
            let Filters { first, second, .. } = &*self.filters;
            let followed = controls[Control::SecondFollow].last() * moved;
            let second = (second.is_on && !controls.is_bypassed())
                .then(|| voice(&second.controls, &second.voice, followed));
            let value = |control| controls.on_side(side, control).last();
            Transfer::new(value, voice(controls, first, moved), second, self.rate_hz)
        };
        Snapshot {
            sides: [LEFT, if has_stereo { RIGHT } else { LEFT }].map(side),
            motion: self.modulation.motion(controls),
            drive_peak: if self.silence.is_whole { 0.0 } else { self.drive.peak() as f32 },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::run::levels;
    use crate::settings::LfoShape::*;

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
            engine.track(Pitch { key: Some(72), bend_semitones: 0.0, is_held: true });
            let bus = audio.each_mut().map(|x| Cell::from_mut(&mut x[..]).as_slice_of_cells());
            let buses = Buses { frames: 6000, input: &bus, sidechain: &[], output: &bus };
            for start in (0..6000).step_by(block) {
                engine.process(&buses, start..6000.min(start + block), &[]);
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
