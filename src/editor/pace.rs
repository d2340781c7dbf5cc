//! How often the window is drawn. What the user moves is drawn at once, and what the audio moves on
//! a steady beat.

use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use atomic_float::AtomicF64;

const BEAT_S: f64 = 1.0 / 30.0;
/// On X11 baseview can lose a request for a frame, so one is not awaited for longer than this.
const PATIENCE_S: f64 = 3.0 * BEAT_S;

/// Any thread may ask it, and none waits.
pub struct Pace {
    start: Instant,
    awaited_until_s: AtomicF64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { start: Instant::now(), awaited_until_s: AtomicF64::new(0.0) }
    }
}

impl Pace {
    fn now_s(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub fn has_frame_coming(&self) -> bool {
        self.now_s() < self.awaited_until_s.load(Relaxed)
    }

    /// Runs `update`, which says how soon the picture will change. Returns how soon to draw it.
    pub fn update(&self, update: impl FnOnce() -> Option<f64>) -> Option<f64> {
        // News that arrives meanwhile must not count on a frame that may not come.
        self.awaited_until_s.store(0.0, Relaxed);
        let (due_s, now_s) = (update()?, self.now_s());
        if due_s == 0.0 {
            self.awaited_until_s.store(now_s + PATIENCE_S, Relaxed);
        }
        // Every frame aims for the same beat, so one that the user has caused starts no second run.
        Some(due_s + BEAT_S - (now_s + due_s) % BEAT_S)
    }
}
