//! The whole audio path, for up to sixteen channels.

use std::cell::Cell;
use std::ops::{Range, RangeInclusive};

use fearless_simd::{Level, Simd, dispatch};

use super::controls::{Control, Controls, CutoffEvent};
use super::drive::{self, Drive};
use super::filter::stage::{Filter, MAX_ANALOG_RUN, Paths};
use super::filter::tuning::{LEFT, RIGHT, SPREAD_SHARES, Tuner, Tuning};
use super::input;
use super::layout::{Buses, Channel, ChannelPair, Layout};
use super::modulation::{Inputs, Modulation, SongPosition};
use super::output::{self, Ends, Output, parts};
use super::run::{MAX_RUN, Track};
use super::settings::Settings;
use super::snapshot::Snapshot;
use super::tail;
use super::transfer::Transfer;

/// No method but `new` allocates, and none locks or waits.
pub struct Engine {
    rate_hz: f64,
    level: Level,
    layout: Layout,
    controls: Controls,
    modulation: Modulation,
    tuner: Tuner,
    drive: Box<Drive>,
    filter: Filter,
    output: Output,
    /// Set from a reset to the first frame. Until then nothing glides: many hosts deliver a
    /// project's values that late.
    is_fresh: bool,
    /// Whether the last run was silent, going in and coming out.
    is_silent: bool,
    /// How long the input has been silent.
    silent_frames: u64,
    input: Box<[Track]>,
    sidechain: Track,
    dry: Box<[Track]>,
    part: Box<[Track]>,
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
        Self {
            rate_hz,
            level: Level::new(),
            controls: Controls::new(settings, rate_hz),
            modulation: Modulation::new(rate_hz),
            tuner: Tuner::new(rate_hz, &layout),
            drive: Box::new(Drive::new(rate_hz)),
            filter: Filter::new(rate_hz),
            output: Output::new(),
            layout,
            is_fresh: true,
            is_silent: true,
            silent_frames: 0,
            input: Track::for_every_pair(),
            sidechain: Track::SILENT,
            dry: Track::for_every_pair(),
            part: Track::for_every_pair(),
            wet: Track::for_every_pair(),
            discarded: [const { Cell::new(0.0) }; MAX_RUN],
        }
    }

    /// Starts afresh at this rate and layout.
    pub fn prepare(&mut self, rate_hz: f64, layout: Layout) {
        self.rate_hz = rate_hz;
        self.tuner = Tuner::new(rate_hz, &layout);
        self.drive.prepare(rate_hz);
        self.filter.prepare(rate_hz);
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
        self.controls.advance(usize::MAX);
        self.modulation = Modulation::new(self.rate_hz);
        self.drive.reset();
        self.filter.reset();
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
        self.controls.aim(settings);
        if self.is_fresh {
            self.controls.land();
        }
    }

    /// Whether the input has been silent for so long that nothing can be heard of it.
    pub fn is_quiet(&self) -> bool {
        let tail = || tail::frames(&self.controls.settings, self.key_octaves(), self.rate_hz);
        self.is_silent || (self.silent_frames > 0 && self.silent_frames >= tail().into())
    }

    /// Ends every glide at once.
    pub fn land(&mut self) {
        self.controls.land();
    }

    /// Tracks this MIDI note from the next frame on.
    pub fn play_note(&mut self, note: u8) {
        self.controls.play_note(note, self.rate_hz);
        self.modulation.play_note(&self.controls.settings.lfo);
    }

    /// `wheel` is from −1 to 1.
    pub fn bend(&mut self, wheel: f64) {
        self.controls.bend(wheel);
    }

    /// Gives the tracked note a tuning of its own.
    pub fn detune(&mut self, semitones: f64) {
        self.controls.detune(semitones);
    }

    /// How far the tracked note lies from the one that leaves the cutoff as set.
    pub fn key_octaves(&self) -> f64 {
        self.controls.key_octaves()
    }

    /// Tells the LFO where in the song the next frame lies.
    pub fn locate(&mut self, position: &SongPosition) {
        self.modulation.locate(position);
    }

    /// Whether more silence would change nothing but the time, which [`Self::wake`] can make up.
    pub fn may_sleep(&self) -> bool {
        self.is_silent && !self.controls.is_gliding() && self.modulation.is_at_rest(&self.controls)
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
                self.controls.advance(run.len());
                self.is_fresh = false;
            }
        });
    }

    #[inline(always)]
    fn end_of_run(&self, start: usize, cutoffs: &[CutoffEvent]) -> usize {
        let is_analog = self.controls.any_in_use(Control::Analog.bit());
        let end = start
            + self.controls.longest_run().min(if is_analog { MAX_ANALOG_RUN } else { MAX_RUN });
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
        let (controls, frames, pairs) = (&self.controls, run.len(), self.layout.pairs());
        let is_bypassed = controls[Control::Engaged].rests_at(0.0);
        let limit = if is_bypassed { f32::MAX } else { input::ABSURD };
        let mut audible = false;
        for (pair, track) in pairs.iter().zip(&mut self.input) {
            audible |= input::read(simd, buses.input, pair.channels, run.clone(), limit, track);
        }
        self.silent_frames = if audible { 0 } else { self.silent_frames + frames as u64 };
        let outputs = |pair: &ChannelPair| -> [Channel; 2] {
            let span = |channel: usize| buses.output.get(channel)?.get(run.clone());
            pair.channels.map(|channel| span(channel).unwrap_or(&self.discarded[..frames]))
        };

        // Under Bypass nothing runs: whatever rang when it began would be stale at its end.
        let runs = |control, unless| !is_bypassed && !controls[control].rests_at(unless);
        let drives = drive::POSITIONS.map(|position| runs(position, 0.0));
        let cascades = [runs(Control::Analog, 1.0), runs(Control::Analog, 0.0)];
        self.drive.select(drives);
        self.filter.select(cascades);
        let input = &self.input[..pairs.len()];
        self.is_silent =
            !audible && self.filter.is_still(pairs.len()) && self.drive.is_still(pairs.len());
        if is_bypassed {
            self.modulation.skip(controls, frames);
            pairs.iter().zip(input).for_each(|(pair, x)| output::pass_through(x, outputs(pair)));
            return;
        }
        if controls.any_in_use(Control::FromSidechain.bit()) {
            let channels = [0, buses.sidechain.len().saturating_sub(1)];
            input::read(simd, buses.sidechain, channels, run.clone(), limit, &mut self.sidechain);
        }
        let inputs = Inputs { main: input, sidechain: &self.sidechain };
        self.modulation.render(simd, &mut self.controls, &inputs, frames);
        let controls = &self.controls;
        if self.is_silent {
            pairs.iter().flat_map(outputs).flatten().for_each(|sample| sample.set(0.0));
            return;
        }

        let tuning = self.tuner.tune(simd, controls, &self.modulation.offsets, frames);
        // The plain filter needs no copy of its input.
        let is_plain = drives == [false; 2]
            && !cascades[1]
            && parts::is_whole(controls)
            && !controls.any_moves(Control::Engaged.bit());
        if is_plain {
            self.filter.process_digital(simd, &tuning, pairs, (input, &mut self.wet), frames);
        } else {
            let (part, dry, wet) = (&mut *self.part, &mut *self.dry, &mut *self.wet);
            let mut paths = Paths { pairs, part, dry, wet, frames };
            let stages = (&mut *self.drive, &mut self.filter);
            apart!(simd, colour(simd, &tuning, stages, input, &mut paths));
        }

        self.output.draw(simd, controls, frames);
        let dry = if is_plain { input } else { &self.dry };
        for (i, pair) in pairs.iter().enumerate() {
            let (input, dry, wet) = (&input[i], &dry[i], &self.wet[i]);
            self.output.write(
                simd,
                controls,
                &Ends { pair, input, dry, wet, channels: outputs(pair) },
            );
        }
    }

    pub fn snapshot(&self) -> Snapshot {
        let controls = &self.controls;
        let has_stereo = self.layout.pairs().iter().any(|pair| pair.is_stereo);
        let side = |side: usize| {
            let spread = if has_stereo { controls[Control::SpreadOctaves].last() } else { 0.0 };
            let octaves = self.modulation.offsets.side(side).last() + SPREAD_SHARES[side] * spread;
            Transfer::new(
                |control| controls.on_side(side, control).last(),
                octaves,
                self.filter.reliefs(),
                self.rate_hz,
            )
        };
        Snapshot {
            sides: [LEFT, if has_stereo { RIGHT } else { LEFT }].map(side),
            motion: self.modulation.motion(controls),
            drive_peak: if self.is_silent { 0.0 } else { self.drive.peak() as f32 },
        }
    }
}

/// From the input to the dry and wet tracks, by way of Channels, Drive and either cascade.
#[inline(always)]
fn colour<S: Simd>(
    simd: S,
    tuning: &Tuning,
    (drive, filter): (&mut Drive, &mut Filter),
    input: &[Track],
    paths: &mut Paths,
) {
    let (controls, pairs, frames) = (tuning.controls, paths.pairs, paths.frames);
    for (i, pair) in pairs.iter().enumerate() {
        parts::split(controls, pair, &input[i], [&mut paths.dry[i], &mut paths.part[i]], frames);
    }
    drive.process(simd, controls, 0, pairs, [paths.part, paths.dry], frames);
    filter.process(simd, tuning, paths);
    drive.process(simd, controls, 1, pairs, [paths.wet, paths.dry], frames);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::dsp::run::levels;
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
