//! Where the LFO is in its cycle: running free or with the song, and started again by a note or a hit.

use super::clock::Clock;
use super::ramp::Ramp;
use crate::controls::LfoSettings;

/// Where a cycle that runs once is held: just short of the next.
const END: f64 = 1.0 - 1e-9;

/// A stretch of the LFO's travel, in cycles.
#[derive(Clone, Copy)]
pub struct Course {
    pub ramp: Ramp,
    /// What it is held between.
    pub limits: [f64; 2],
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
    /// Under Sync this is a start too, so that every pass of a loop is like the first.
    Jump(f64),
}

#[derive(Default)]
pub struct Cycle {
    /// The position while Sync is off.
    free: Ramp,
    /// These two wait for the next frame, since a host may send them, and the settings that they
    /// depend on, in any order.
    seek: Option<Seek>,
    has_note: bool,
    /// The running position at the last trigger. The nearest cycle is the one to restart, so Sample &
    /// Hold still goes by the song's position.
    trigger: f64,
    /// The cycles since then, under Once. `None` before the first.
    since_trigger: Option<Ramp>,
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
        self.since_trigger =
            settings.once.then_some(Ramp { step: running.step, ..Ramp::default() });
    }

    fn running(&self, settings: &LfoSettings, clock: &Clock) -> Ramp {
        if settings.sync { clock.cycles(settings.division) } else { self.free }
    }

    /// The left side's, from `frames_ahead` on. No trigger may lie beyond that, and under Once one
    /// that lies ahead must be just there.
    #[inline(always)]
    pub fn course(&self, settings: &LfoSettings, clock: &Clock, frames_ahead: usize) -> Course {
        let (mut running, phase) = (self.running(settings, clock), settings.phase_degrees / 360.0);
        if settings.once {
            let start = self.trigger.round() + phase;
            let since =
                self.since_trigger.unwrap_or(Ramp { start: 2.0, step: running.step, frames: 0 });
            return Course {
                ramp: Ramp { start: start + since.start, ..since },
                limits: [start, start + END],
            };
        }
        let restarts = settings.retrigger || settings.hits > 0.0;
        running.start += phase - if restarts { self.trigger - self.trigger.round() } else { 0.0 };
        running.advance(frames_ahead);
        Course { ramp: running, limits: [f64::NEG_INFINITY, f64::INFINITY] }
    }

    /// Takes up the settings, the song's place and any note.
    #[inline(always)]
    pub fn begin_run(&mut self, settings: &LfoSettings, clock: &Clock) {
        self.free.set_step(settings.rate_hz * clock.seconds.step);
        match self.seek.take() {
            Some(Seek::Start(seconds)) => self.start_at(settings, seconds),
            Some(Seek::Jump(seconds)) if settings.sync => self.start_at(settings, seconds),
            _ => {}
        }
        // Where nothing else is a trigger a note is remembered, for when Retrigger is switched on.
        if std::mem::take(&mut self.has_note)
            && (settings.retrigger || !(settings.once || settings.hits > 0.0))
        {
            self.trigger(settings, clock, 0);
        }
        if self.since_trigger.is_some() {
            let step = self.running(settings, clock).step;
            self.since_trigger.take_if(|_| !settings.once);
            self.since_trigger.iter_mut().for_each(|since| since.set_step(step));
        }
    }

    /// Takes up the phase of an LFO that has run at its present rate since the song began.
    fn start_at(&mut self, settings: &LfoSettings, seconds: f64) {
        self.free.jump(seconds * settings.rate_hz);
        self.trigger = 0.0;
        // With no other trigger, the start of the transport is one.
        if !settings.retrigger && settings.hits == 0.0 {
            self.since_trigger = Some(Ramp::default());
        } else if settings.sync {
            self.since_trigger = None;
        }
    }

    /// Lets a run pass. `hit` is the frame in it that was triggered on, if any.
    pub fn advance(&mut self, frames: usize, hit: Option<usize>) {
        self.free.advance(frames);
        self.since_trigger.iter_mut().for_each(|since| since.advance(frames - hit.unwrap_or(0)));
    }
}
