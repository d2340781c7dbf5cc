//! Where the LFO is in its cycle: running free or with the song, and started again by a note or a hit.

use std::ops::Range;

use crate::blocks::Curve;
use crate::modulation::clock::Clock;
use crate::modulation::ramp::Ramp;
use crate::settings::{LfoSettings, LfoShape};

/// Where a cycle that runs once is held: just short of the next.
const END: f64 = 1.0 - 1e-9;

/// Triggers are told apart by their place in the cycle, in ticks of 1/48 beat. A tick is so long that
/// a host's rounding does not change a note's tick from one pass of a loop to the next.
const TICKS_PER_BEAT: f64 = 48.0;
/// An LFO that is not synced has the ticks of a song at 120 BPM.
const TICKS_PER_SECOND: f64 = 96.0;
/// Each tick takes its Sample & Hold values from so much further along the sequence.
const VALUES_PER_TICK: i64 = 1 << 20;
/// Each seed takes its Sample & Hold values from so much further along the sequence.
const VALUES_PER_SEED: i64 = (1 << 32) + (1 << 19);

/// A route must pass the middle between two doublings by this much, so that one which rests there does not
/// flutter. It spans a step of the mod wheel either way, at the full amount.
const HYSTERESIS: f64 = 0.1;

/// A route that has stood quite still for so long takes the nearest doubling, as it would in a fresh instance.
const RESTING_S: f64 = 1.0;

/// A stretch of the LFO's travel, in cycles.
#[derive(Clone, Copy)]
pub struct Course {
    pub ramp: Ramp,
    /// The least and the most that the position is held to.
    pub limits: [f64; 2],
    /// What Sample & Hold adds to each cycle's number, so that every trigger and seed has values of its own.
    pub series: i64,
}

impl Course {
    pub fn position(&self) -> f64 {
        self.ramp.position().clamp(self.limits[0], self.limits[1])
    }
}

/// What the song has done since the last frame, with its time now.
#[derive(Clone, Copy)]
pub enum Seek {
    Start(f64),
    /// Under Sync a jump is a start too, so that every pass of a loop is like the first.
    Jump(f64),
}

#[derive(Default)]
pub struct Cycle {
    /// The position while Sync is off.
    free: Ramp,
    /// A seek and a note wait for the next frame, since a host may send them, and the settings that they
    /// depend on, in any order.
    seek: Option<Seek>,
    has_note: bool,
    /// The running position at the last trigger.
    trigger: f64,
    /// The cycle nearest to the last trigger. It is the one to restart, so that Sample & Hold still goes by the
    /// song's position.
    cycle: f64,
    /// The last trigger's [`Course::series`]. It is 0 for one that came on a cycle's start.
    series: i64,
    /// The cycles since the last trigger, under Once. `None` before the first.
    since_trigger: Option<Ramp>,
    /// How often a route has doubled the synced speed, as a whole number. It is `None` until the route is
    /// next read.
    doublings: Option<f64>,
    /// The frames for which that route has stood quite still.
    resting_frames: usize,
}

impl Cycle {
    pub fn seek(&mut self, seek: Seek) {
        if !matches!((self.seek, seek), (Some(Seek::Start(_)), Seek::Jump(_))) {
            self.seek = Some(seek);
        }
    }

    pub fn play_note(&mut self) {
        self.has_note = true;
    }

    /// Starts the cycle again, so many frames from now.
    pub fn trigger(&mut self, settings: &LfoSettings, clock: &Clock, frames_ahead: usize) {
        let mut running = self.running(settings, clock);
        running.advance(frames_ahead);
        self.trigger = running.position();
        let ticks_per_cycle = match settings.sync {
            true => TICKS_PER_BEAT * settings.division.beats(clock.bar_length_beats),
            false => TICKS_PER_SECOND / settings.rate_hz,
        };
        // A trigger halfway through a cycle must not be given to either neighbour by a rounding error.
        self.cycle = (self.trigger + 0.5 + (0.25 / ticks_per_cycle).min(0.25)).floor();
        let ticks = ((self.trigger - self.cycle) * ticks_per_cycle).round();
        self.series = (ticks as i64).wrapping_mul(VALUES_PER_TICK);
        self.since_trigger = settings.once.then_some(Ramp {
            start: 0.0,
            step: running.step * self.speed(settings),
            frames: -(frames_ahead as i64),
        });
    }

    /// What routes to Division multiply the running speed by.
    fn speed(&self, settings: &LfoSettings) -> f64 {
        self.doublings.filter(|_| settings.sync).map_or(1.0, f64::exp2)
    }

    fn running(&self, settings: &LfoSettings, clock: &Clock) -> Ramp {
        if settings.sync { clock.cycles(settings.division) } else { self.free }
    }

    /// The left side's course, from `frames_ahead` on. No trigger may lie beyond that.
    #[inline(always)]
    pub fn course(&self, settings: &LfoSettings, clock: &Clock, frames_ahead: usize) -> Course {
        let (mut running, phase) = (self.running(settings, clock), settings.phase_degrees / 360.0);
        let speed = self.speed(settings);
        let is_random = settings.shape == LfoShape::SampleAndHold;
        let seed = if is_random { i64::from(settings.sequence) * VALUES_PER_SEED } else { 0 };
        if settings.once {
            let start = self.cycle + phase;
            let mut since =
                self.since_trigger.unwrap_or(Ramp { start: 2.0, step: running.step, frames: 0 });
            since.advance(frames_ahead);
            return Course {
                ramp: Ramp { start: start + since.start, ..since },
                limits: [start, start + END],
                series: self.series.wrapping_add(seed),
            };
        }
        let restarts = settings.retrigger || settings.hits > 0.0;
        running = running.times(speed);
        running.start += phase - if restarts { speed * self.trigger - self.cycle } else { 0.0 };
        running.advance(frames_ahead);
        Course {
            ramp: running,
            limits: [f64::NEG_INFINITY, f64::INFINITY],
            series: seed.wrapping_add(if restarts { self.series } else { 0 }),
        }
    }

    /// Takes up the settings, the song's place and any note. `rate_hz` takes the place of Rate.
    #[inline(always)]
    pub fn begin_run(&mut self, settings: &LfoSettings, rate_hz: f64, clock: &Clock) {
        self.free.set_step(rate_hz * clock.seconds.step);
        match self.seek.take() {
            Some(Seek::Start(seconds)) => self.start_at(settings, seconds * rate_hz),
            Some(Seek::Jump(seconds)) if settings.sync => {
                self.start_at(settings, seconds * rate_hz)
            }
            _ => {}
        }
        // Where nothing else is a trigger a note is remembered, for when Retrigger is switched on.
        if std::mem::take(&mut self.has_note)
            && (settings.retrigger || !(settings.once || settings.hits > 0.0))
        {
            self.trigger(settings, clock, 0);
        }
        if self.since_trigger.is_some() {
            let step = self.running(settings, clock).step * self.speed(settings);
            self.since_trigger.take_if(|_| !settings.once);
            self.since_trigger.iter_mut().for_each(|since| since.set_step(step));
        }
    }

    /// Takes up the phase of an LFO that has run through so many `cycles` since the song began.
    fn start_at(&mut self, settings: &LfoSettings, cycles: f64) {
        self.free.jump(cycles);
        self.forget_doublings();
        (self.trigger, self.cycle, self.series) = (0.0, 0.0, 0);
        // With no other trigger, the start of the transport is one.
        if !settings.retrigger && settings.hits == 0.0 {
            self.since_trigger = Some(Ramp::default());
        } else if settings.sync {
            self.since_trigger = None;
        }
    }

    /// Follows a route to Division from the start of `frames`, in whole doublings. Returns the frame on
    /// which it asks for another number of them, or the end.
    pub fn double(
        &mut self,
        settings: &LfoSettings,
        clock: &Clock,
        route: &Curve,
        frames: Range<usize>,
    ) -> usize {
        let Range { start, mut end } = frames;
        let [fewest, most] = settings.division.doublings();
        let asked = |frame: usize| route.at(frame).max(fewest).min(most);
        let is_near = |doublings: f64, frame| (asked(frame) - doublings).abs() <= 0.5 + HYSTERESIS;
        if route.steady().is_none() {
            self.resting_frames = 0;
        }
        let patience =
            ((RESTING_S / clock.seconds.step) as usize).saturating_sub(self.resting_frames);
        let kept = self.doublings.filter(|&doublings| patience > 0 && is_near(doublings, start));
        let doublings = kept.unwrap_or(asked(start).round());
        if self.doublings.replace(doublings) != Some(doublings) {
            let step = self.running(settings, clock).step * self.speed(settings);
            self.since_trigger.iter_mut().for_each(|since| since.bend(step, start));
        }
        if route.steady().is_none() {
            end = (start + 1..end).find(|&frame| !is_near(doublings, frame)).unwrap_or(end);
        } else if patience > 0 {
            end = end.min(start + patience);
            self.resting_frames += end - start;
        }
        end
    }

    pub fn forget_doublings(&mut self) {
        self.doublings = None;
    }

    /// Gives an LFO that is not synced another step than its knob's, from so many frames ahead to the
    /// end of the run.
    pub fn bend(&mut self, step: f64, frames_ahead: usize) {
        self.free.bend(step, frames_ahead);
        self.since_trigger.iter_mut().for_each(|since| since.bend(step, frames_ahead));
    }

    /// Lets a run pass.
    pub fn advance(&mut self, frames: usize) {
        self.free.advance(frames);
        self.since_trigger.iter_mut().for_each(|since| since.advance(frames));
    }
}
