//! The sources, and the matrix that routes them to the stages' controls.
//!
//! A source takes its settings and yields a curve. It knows no target, and is not computed while no
//! route hears it.

mod clock;
mod controls;
mod destinations;
mod envelope;
mod fm;
mod key_filter;
mod keys;
mod lfo;
mod matrix;
mod peaks;
mod ramp;
mod slew;
mod writer;

use enum_map::EnumMap;
use enumset::EnumSet;
use fearless_simd::Simd;

use crate::blocks::{Bank, Inputs, Run, Sides};
use crate::channels::ChannelControl::{self, Engaged, Open};
use crate::settings::{CUTOFF_OCTAVES, FULL_BAND_HZ, Settings, Source, Target};
use clock::Clock;
pub use clock::SongPosition;
use controls::ModulationControl;
pub use destinations::Destinations;
use envelope::{Envelope, EnvelopeControl};
use fm::Fm;
use key_filter::KeyFilter;
pub use keys::{Expression, Performance};
use keys::{KeyControl, Keys};
use lfo::{Lfo, RoutedSpeed, Seek};
pub use lfo::{Waveform, drawn, wave_at};
use matrix::Matrix;

/// Where an LFO stands, for the editor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct LfoMotion {
    /// Its position. It is `None` while the LFO goes nowhere.
    pub cycles: Option<f64>,
    /// Its cycles in a frame.
    pub step: f64,
}

/// Where the sources stand, for the editor.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Motion {
    pub lfos: [LfoMotion; 2],
    /// It counts the hits that have restarted an LFO.
    pub hits: u32,
    /// `None` while the host is not processing.
    pub bar_length_beats: Option<f64>,
    /// The envelope's level, from 0 to 1.
    pub envelope: f32,
    /// The tracked pitch, in octaves above middle C.
    pub key_octaves: f32,
    pub expression: Expression,
    /// The travel that each routed target's left and right have been taken to.
    pub travels: EnumMap<Target, Option<[f32; 2]>>,
}

#[derive(Default)]
pub struct Modulation {
    pub lfos: [Box<Lfo>; 2],
    pub envelope: Envelope,
    pub keys: Keys,
    pub matrix: Matrix,
    /// Each LFO's rate, with every route to it that stands still. The song's time gives it a phase at
    /// that rate, and it runs on at that rate while it is not heard.
    resting_rates_hz: [f64; 2],
    clock: Clock,
    key_filter: KeyFilter,
    fm: Box<Fm>,
    is_playing: bool,
    hits: u32,
}

impl Modulation {
    /// Forgets all motion, but not the drawn wave, the routes or the tracked note.
    pub fn restart(&mut self, rate_hz: f64) {
        self.clock = Clock::new(rate_hz);
        self.lfos.iter_mut().for_each(|lfo| lfo.reset());
        self.key_filter.reset();
        self.fm.reset();
        self.envelope.reset();
        self.keys.snap_note();
        self.matrix.reset_slews();
        self.is_playing = false;
    }

    pub fn set_targets(&mut self, settings: &Settings, rate_hz: f64) {
        self.envelope.controls.set_targets(|control| control.target(&settings.envelope));
        // A route starts from an envelope of zero, even if that was being followed to be shown.
        if !self.matrix.sources().contains(Source::Envelope) && settings.uses(Source::Envelope) {
            self.envelope.reset();
        }
        self.matrix.set_routes(settings, rate_hz);
        self.find_resting_rates(settings);
    }

    /// To be called after any change of the settings, or of what is played.
    pub fn find_resting_rates(&mut self, settings: &Settings) {
        let played = |control| self.keys.controls.smoother(control).target();
        let resting = |source| match source {
            Source::Lfo | Source::Lfo2 | Source::Envelope => 0.0,
            Source::Key => self.keys.target_octaves() / CUTOFF_OCTAVES,
            Source::Velocity => played(KeyControl::Velocity),
            Source::Pressure => played(KeyControl::Pressure),
            Source::ModWheel => played(KeyControl::ModWheel),
            Source::Macro1 => settings.macros[0],
            Source::Macro2 => settings.macros[1],
        };
        self.resting_rates_hz = Target::RATES.map(|rate| {
            let routes = settings.routes_to(rate);
            match routes.map(|(it, amount)| amount * resting(it.source)).sum() {
                0.0 => settings.value(rate),
                added => rate.range().value(settings.travel(rate) + added),
            }
        });
    }

    pub fn locate(&mut self, position: &SongPosition) {
        let has_jumped = self.clock.locate(position);
        let seconds = position.playing_seconds();
        for lfo in &mut self.lfos {
            match seconds {
                Some(seconds) if !self.is_playing => {
                    lfo.cycle.seek(Seek::Start(seconds));
                    lfo.hits.start_playback();
                }
                Some(seconds) if has_jumped => lfo.cycle.seek(Seek::Jump(seconds)),
                _ => {}
            }
        }
        self.is_playing = seconds.is_some();
    }

    /// Takes the next position that plays as a start of the transport.
    pub fn forget_transport(&mut self) {
        self.is_playing = false;
    }

    #[inline(always)]
    pub fn hears_sidechain(&self) -> bool {
        self.envelope.controls.any_in_use(EnvelopeControl::FromSidechain)
    }

    /// The frames until a note's glide or a route's fade ends, where a run must end.
    #[inline(always)]
    pub fn longest_run(&self) -> usize {
        self.keys.longest_run().min(self.matrix.longest_run())
    }

    /// Whether a silent input leaves nothing here to keep up with but the time.
    pub fn is_silent(&self) -> bool {
        let sources = self.matrix.sources();
        // The envelope's curve never counts as steady, so its routes are as settled as it is.
        let are_routes_settled = sources.contains(Source::Envelope) || !self.matrix.is_settling();
        !sources.iter().any(Source::is_an_lfo)
            && !self.keys.is_gliding()
            && !self.matrix.is_fading()
            && are_routes_settled
            && self.envelope.is_silent()
            && self.lfos.iter().all(|lfo| lfo.hits.is_silent())
            && self.key_filter.is_silent()
            && self.fm.is_silent()
    }

    pub fn motion(&self, settings: &Settings) -> Motion {
        let lfo = |index: usize| {
            let course = self.lfos[index].cycle.course(&settings.lfos[index], &self.clock, 0);
            let is_heard = self.matrix.sources().contains(Source::LFOS[index]);
            let cycles = is_heard.then(|| course.position() + course.series as f64);
            LfoMotion { cycles, step: course.ramp.step }
        };
        let mut travels = self.matrix.travels();
        if let Some(travel) = settings.travel_with_macros(Target::Sweep) {
            travels[Target::Sweep].get_or_insert([Target::Sweep.limited(travel) as f32; 2]);
        }
        Motion {
            lfos: [0, 1].map(lfo),
            hits: self.hits,
            bar_length_beats: Some(self.clock.bar_length_beats),
            envelope: self.envelope.level() as f32,
            key_octaves: self.keys.octaves() as f32,
            expression: self.keys.performance.expression,
            travels,
        }
    }

    /// Computes the sources for a run, and moves the controls that they are routed to.
    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        settings: &Settings,
        run: &Run,
        inputs: Inputs,
        channels: &Bank<ChannelControl>,
        stages: &mut Destinations,
    ) {
        self.begin_run(settings);
        self.listen(simd, settings, run, inputs, channels);
        if self.matrix.targets().is_empty() || !channels.any_in_use(Engaged) {
            for (lfo, own) in self.lfos.iter_mut().zip(&settings.lfos) {
                lfo.skip(own, &self.clock);
            }
            if !self.matrix.targets().is_empty() {
                self.matrix.reset_slews();
            }
        } else {
            out_of_line!(simd, self.route(simd, settings, run, stages));
        }
        if self.has_fm(channels) {
            let depth = self.matrix.controls.sides(ModulationControl::FmOctaves);
            out_of_line!(simd, self.fm.modulate(simd, depth, run, stages.filters));
        }
        self.advance(run.frames);
    }

    /// Whether FM is turned up, routed or fading out, and not bypassed.
    #[inline(always)]
    fn has_fm(&self, channels: &Bank<ChannelControl>) -> bool {
        let is_set = self.matrix.controls.any_in_use(ModulationControl::FmOctaves);
        (is_set || self.matrix.targets().contains(Target::Fm)) && channels.any_in_use(Engaged)
    }

    /// Follows the input or the sidechain, for the envelope and for Hits.
    #[inline(always)]
    fn listen<S: Simd>(
        &mut self,
        simd: S,
        settings: &Settings,
        run: &Run,
        inputs: Inputs,
        channels: &Bank<ChannelControl>,
    ) {
        let has_envelope = self.matrix.sources().contains(Source::Envelope);
        let has_hits = settings.lfos.iter().any(|lfo| lfo.hits > 0.0);
        let has_fm = self.has_fm(channels);
        let edges_hz = if has_envelope || has_hits || has_fm {
            settings.envelope.band_hz
        } else {
            FULL_BAND_HZ
        };
        if self.key_filter.tune(edges_hz, run.rate_hz) {
            self.lfos.iter_mut().for_each(|lfo| lfo.hits.start_again());
        }
        let inputs = &self.key_filter.process(&self.envelope.controls, inputs, run.frames);
        // Hits listens while the LFO is unheard too, so that a hit counts on the frame that it comes back.
        for (lfo, own) in self.lfos.iter_mut().zip(&settings.lfos) {
            lfo.hit = if own.hits > 0.0 && !channels.any_moves(Open) {
                lfo.hits.find(own.hits, &settings.envelope, run, inputs)
            } else {
                lfo.hits.reset();
                None
            };
            self.hits = self.hits.wrapping_add(lfo.hit.is_some().into());
        }
        if has_fm {
            self.fm.listen(&self.envelope.controls, run, inputs);
        } else {
            self.fm.reset();
        }
        // Under Hits alone the level is followed for the editor to show.
        if (has_envelope || has_hits) && channels.any_in_use(Engaged) {
            out_of_line!(
                simd,
                self.envelope.follow(&settings.envelope, run, inputs, &channels[Engaged])
            );
        } else {
            self.envelope.reset();
        }
    }

    #[inline(always)]
    fn route<S: Simd>(
        &mut self,
        simd: S,
        settings: &Settings,
        run: &Run,
        stages: &mut Destinations,
    ) {
        if self.matrix.sources().contains(Source::Key) {
            self.keys.render(simd, run.frames);
        }
        // The second LFO comes first, since it may set the speed of the first.
        for index in [1, 0] {
            let speeds = [Target::RATES[index], Target::DIVISIONS[index]];
            let are_routed = speeds.map(|target| self.matrix.targets().contains(target));
            for target in self.matrix.targets() & EnumSet::from(speeds) {
                out_of_line!(simd, self.move_target(simd, target, settings, run, stages));
            }
            let Self { lfos, matrix, clock, .. } = self;
            let own = &settings.lfos[index];
            if matrix.sources().contains(Source::LFOS[index]) {
                let speed = RoutedSpeed {
                    rates_hz: are_routed[0]
                        .then(|| &matrix.controls[ModulationControl::RATES[index]]),
                    doublings: are_routed[1]
                        .then(|| &matrix.controls[ModulationControl::DOUBLINGS[index]]),
                };
                lfos[index].render(simd, own, settings.has_sides(), speed, clock, run);
            } else {
                lfos[index].skip(own, clock);
            }
        }
        for target in
            self.matrix.targets() - EnumSet::from(Target::RATES) - EnumSet::from(Target::DIVISIONS)
        {
            out_of_line!(simd, self.move_target(simd, target, settings, run, stages));
        }
    }

    #[inline(always)]
    fn move_target<S: Simd>(
        &mut self,
        simd: S,
        target: Target,
        settings: &Settings,
        run: &Run,
        stages: &mut Destinations,
    ) {
        let Self { lfos, envelope, keys, matrix, .. } = self;
        // A knob's route has a slew of its own.
        let wave = |index: usize| match target.has_ends() {
            true => lfos[index].unslewed(),
            false => lfos[index].slewed(),
        };
        let sources = |source| match source {
            Source::Lfo => Some(wave(0)),
            Source::Lfo2 => Some(wave(1)),
            Source::Envelope => Some(Sides::mono(&envelope.levels)),
            Source::Key => Some(Sides::mono(&keys.key)),
            Source::Velocity => Some(keys.controls.sides(KeyControl::Velocity)),
            Source::Pressure => Some(keys.controls.sides(KeyControl::Pressure)),
            Source::ModWheel => Some(keys.controls.sides(KeyControl::ModWheel)),
            Source::Macro1 | Source::Macro2 => None,
        };
        matrix.apply(simd, target, &sources, settings, run, stages);
    }

    /// Lets `frames` frames of sleep pass. The LFOs stay in time.
    pub fn sleep_through(&mut self, settings: &Settings, frames: usize) {
        self.begin_run(settings);
        self.envelope.reset();
        self.matrix.reset_slews();
        self.advance(frames);
    }

    #[inline(always)]
    fn begin_run(&mut self, settings: &Settings) {
        for (index, lfo) in self.lfos.iter_mut().enumerate() {
            lfo.cycle.begin_run(&settings.lfos[index], self.resting_rates_hz[index], &self.clock);
        }
    }

    #[inline(always)]
    fn advance(&mut self, frames: usize) {
        self.lfos.iter_mut().for_each(|lfo| lfo.cycle.advance(frames));
        self.clock.advance(frames);
        self.keys.advance(frames);
        self.matrix.advance(frames);
    }
}
