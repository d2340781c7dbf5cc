//! How often the window is drawn. What the user moves is drawn at once, and what the audio moves on
//! a steady beat.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use atomic_float::AtomicF64;

const BEAT_S: f64 = 1.0 / 30.0;
/// Without a graphics card, every frame is taken from the processor that the DAW needs. The beat
/// then slows until drawing takes no more than this share of the time.
const SOFTWARE_SHARE: f64 = 1.0 / 3.0;
/// That is from 15 frames a second down to 6.
const SOFTWARE_BEATS: [f64; 2] = [2.0, 5.0];
/// On X11 baseview can lose a request for a frame, so one is not awaited for longer than this.
const PATIENCE_BEATS: f64 = 3.0;

/// Any thread may ask it, and none waits.
pub struct Pace {
    start: Instant,
    /// What a frame has lately taken. It stays at zero with a graphics card.
    software_frame_s: AtomicF64,
    awaited_until_s: AtomicF64,
}

impl Default for Pace {
    fn default() -> Self {
        Self { start: Instant::now(), software_frame_s: 0.0.into(), awaited_until_s: 0.0.into() }
    }
}

impl Pace {
    fn now_s(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub fn note_software_frame(&self, time: Duration) {
        // One long frame, such as the first, must not slow many after it.
        let frame_s = time.as_secs_f64().min(SOFTWARE_SHARE * SOFTWARE_BEATS[1] * BEAT_S);
        let lately_s = self.software_frame_s.load(Relaxed);
        self.software_frame_s.store(lately_s + 0.2 * (frame_s - lately_s), Relaxed);
    }

    fn beat_s(&self) -> f64 {
        let [fewest, most] = SOFTWARE_BEATS;
        match self.software_frame_s.load(Relaxed) {
            0.0 => BEAT_S,
            frame_s => BEAT_S * (frame_s / SOFTWARE_SHARE / BEAT_S).ceil().clamp(fewest, most),
        }
    }

    pub fn has_frame_coming(&self) -> bool {
        self.now_s() < self.awaited_until_s.load(Relaxed)
    }

    /// Runs `update`, which says how soon the picture will change. Returns how soon to draw it.
    pub fn update(&self, update: impl FnOnce() -> Option<f64>) -> Option<f64> {
        // News that arrives meanwhile must not count on a frame that may not come.
        self.awaited_until_s.store(0.0, Relaxed);
        let (due_s, now_s, beat_s) = (update()?, self.now_s(), self.beat_s());
        if due_s == 0.0 {
            self.awaited_until_s.store(now_s + PATIENCE_BEATS * beat_s, Relaxed);
        }
        Some(next_beat_s(now_s + due_s, beat_s) - now_s)
    }
}

/// Every frame aims for the same beats, so one that the user has caused starts no second run. A
/// frame that comes early counts as its beat's own.
fn next_beat_s(time_s: f64, beat_s: f64) -> f64 {
    ((time_s / beat_s).round() + 1.0) * beat_s
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_early_frame_and_a_late_one_aim_for_the_same_next_beat() {
        let next = [1.9, 2.0, 2.1, 2.2].map(|time_s| next_beat_s(time_s, 0.25));
        assert_eq!(next, [2.25, 2.25, 2.25, 2.5]);
    }

    #[test]
    fn the_beat_follows_what_a_frame_costs_in_software_and_recovers() {
        let pace = Pace::default();
        assert_eq!(pace.beat_s(), 1.0 / 30.0);
        for (frame_ms, frames_a_second) in [(2, 15.0), (30, 10.0), (5000, 6.0), (2, 15.0)] {
            (0..15).for_each(|_| pace.note_software_frame(Duration::from_millis(frame_ms)));
            assert!((pace.beat_s().recip() - frames_a_second).abs() < 1e-9, "{frame_ms} ms");
        }
    }
}
