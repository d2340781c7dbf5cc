//! The guard: it lowers a section's Q toward 1, as far as needed to hold its ringing near full scale.
//!
//! Each section has a level, shared by all channels, that follows the peak of its ringing: its
//! band-pass output, as far as that is heard.
//! The level rises on the very sample that passes it, but falls only on a tick. Between those
//! moments the filter is linear, so the fast kernels can run while the guard acts.

use super::design::{MAX_SECTIONS, PerSection};

/// Ringing below this amplitude (−6 dBFS) is left alone.
const THRESHOLD: f64 = 0.5;

/// At five times the threshold's energy a section is down to Q 1.
const FULL: f64 = THRESHOLD * 2.236_067_977_499_79;

/// The level stays this far above the recent peaks, so that a steady tone never reaches it.
const HEADROOM: f64 = 1.005;

const TICK_S: f64 = 1.0 / 1500.0;

/// A peak is held for one to two windows. A window spans a cycle of 20 Hz, so that no tone makes
/// the level ripple.
const WINDOW_S: f64 = 0.05;

/// Time constant of the level's fall: 80 ms for its energy.
const RELEASE_S: f64 = 0.16;

#[derive(Clone)]
pub struct Guard {
    levels: PerSection,
    /// The peaks of this window and of the one before.
    windows: [PerSection; 2],
    /// `None` while every level is at the threshold. The ticks start with the first peak above it,
    /// so they do not depend on the host's blocks.
    frames_to_tick: Option<usize>,
    has_risen: bool,
    ticks_in_window: usize,
    frames_per_tick: usize,
    ticks_per_window: usize,
    release_per_tick: f64,
}

impl Guard {
    pub fn new(rate_hz: f64) -> Self {
        let frames_per_tick = (TICK_S * rate_hz).round().max(1.0);
        let tick_s = frames_per_tick / rate_hz;
        Self {
            levels: [THRESHOLD; MAX_SECTIONS],
            windows: [[0.0; MAX_SECTIONS]; 2],
            frames_to_tick: None,
            has_risen: false,
            ticks_in_window: 0,
            frames_per_tick: frames_per_tick as usize,
            ticks_per_window: (WINDOW_S / tick_s).ceil() as usize,
            release_per_tick: (-tick_s / RELEASE_S).exp(),
        }
    }

    pub fn reset(&mut self) {
        self.levels = [THRESHOLD; MAX_SECTIONS];
        self.windows = [[0.0; MAX_SECTIONS]; 2];
        self.frames_to_tick = None;
        self.has_risen = false;
        self.ticks_in_window = 0;
    }

    /// `None` while the guard is idle.
    #[inline(always)]
    pub fn frames_to_tick(&self) -> Option<usize> {
        self.frames_to_tick
    }

    /// Whether a level has been passed since the last tick. It is then likely to be passed again.
    #[inline(always)]
    pub fn has_risen(&self) -> bool {
        self.has_risen
    }

    /// How far each section has been taken from the set Q (0) to Q 1 (1): in proportion to its
    /// excess energy.
    #[inline(always)]
    pub fn relief(&self) -> PerSection {
        const SCALE: f64 = 1.0 / (FULL * FULL - THRESHOLD * THRESHOLD);
        self.levels.map(|level| (level * level - THRESHOLD * THRESHOLD) * SCALE)
    }

    /// Whether these peaks would raise a level.
    #[inline(always)]
    pub fn is_passed_by(&self, peaks: &PerSection) -> bool {
        let passes = |(&peak, &level): (&f64, &f64)| peak > level && level < FULL;
        peaks.iter().zip(&self.levels).any(passes)
    }

    /// Takes in the peaks of `frames` frames, which must not reach past the next tick.
    #[inline(always)]
    pub fn observe(&mut self, peaks: &PerSection, frames: usize) {
        let frames_to_tick = match self.frames_to_tick {
            Some(frames_to_tick) => frames_to_tick,
            None if self.is_passed_by(peaks) => self.frames_per_tick,
            None => return,
        };
        self.has_risen |= self.is_passed_by(peaks);
        for (i, &peak) in peaks.iter().enumerate() {
            self.levels[i] = self.levels[i].max(peak).min(FULL);
            self.windows[0][i] = self.windows[0][i].max(peak);
        }
        if frames < frames_to_tick {
            self.frames_to_tick = Some(frames_to_tick - frames);
        } else {
            self.tick();
        }
    }

    fn tick(&mut self) {
        for (i, level) in self.levels.iter_mut().enumerate() {
            let held = HEADROOM * self.windows[0][i].max(self.windows[1][i]);
            // Easing toward the held peak lets the loop settle. Falling at a fixed rate until it
            // meets the peak would undershoot, and hunt for ever at low cutoffs.
            let released = held + (*level - held) * self.release_per_tick;
            *level = released.max(held).clamp(THRESHOLD, FULL);
        }
        self.frames_to_tick = Some(self.frames_per_tick);
        self.has_risen = false;
        self.ticks_in_window += 1;
        if self.levels == [THRESHOLD; MAX_SECTIONS] {
            self.reset();
        } else if self.ticks_in_window == self.ticks_per_window {
            self.ticks_in_window = 0;
            self.windows = [[0.0; MAX_SECTIONS], self.windows[0]];
        }
    }
}
