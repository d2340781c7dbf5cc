//! The guard's gate on the circuits' feedback. Once the input has been silent for a moment and no key is
//! held, it lowers a resonance that would sing on and on, so that nobody opens a project to a whistle.

use crate::blocks::{Curve, HISS, Run, Track, smootherstep};

/// From this Q up, the calm is whole.
pub const CALM_Q: f64 = 36.0;
/// A calmed circuit is silent this soon after the last input or note, at any cutoff.
pub const SILENT_WITHIN_S: f64 = 2.0;
const PATIENCE_S: f64 = 0.2;
const CALMING_S: f64 = 0.25;
/// The calm comes this quickly after a note on a silent track, so that the next one stands apart.
const RELEASE_S: f64 = 0.015;
const WAKING_S: f64 = 0.004;

#[derive(Default)]
pub struct FeedbackGate {
    /// It rises from 0 to 1 once the input has stopped, and damps a self-oscillation.
    pub calm: Curve,
    /// A straight line from 0, awake, to 1.
    progress: f64,
    /// The frames until the calm begins, counted from the last input that was heard.
    patience_left: usize,
    /// Whether a note alone has kept it awake since then.
    is_played: bool,
}

impl FeedbackGate {
    pub fn reset(&mut self) {
        (self.progress, self.patience_left) = (1.0, 0);
    }

    /// Whether it has calmed the circuits, so that more silence would change nothing here.
    pub fn is_closed(&self) -> bool {
        self.progress == 1.0 && self.patience_left == 0
    }

    /// Computes [`Self::calm`] from the host's `input`, as far as `guard` is on.
    #[inline(never)]
    pub fn process(&mut self, run: &Run, input: &[Track], is_note_held: bool, guard: &Curve) {
        let frames = run.frames;
        let patience = (PATIENCE_S * run.rate_hz) as usize + 1;
        let [calming, releasing, waking] =
            [CALMING_S, RELEASE_S, WAKING_S].map(|time_s| 1.0 / (time_s * run.rate_hz));
        let is_heard =
            |n: usize| input.iter().any(|track| track.0[n].iter().any(|x| x.abs() > HISS));
        // Nearly always it is awake, and stays so.
        if self.progress == 0.0 && (is_note_held || self.patience_left > frames) {
            let last = (0..frames).rfind(|&n| is_heard(n));
            self.patience_left = last.map_or(self.patience_left.saturating_sub(frames), |n| {
                patience.saturating_sub(frames - 1 - n)
            });
            self.is_played = self.patience_left == 0;
            self.calm.hold(0.0);
            return;
        }
        for (n, calm) in self.calm.edit(frames).iter_mut().enumerate() {
            self.patience_left =
                if is_heard(n) { patience } else { self.patience_left.saturating_sub(1) };
            self.is_played = self.patience_left == 0 && (self.is_played || is_note_held);
            let step = match is_note_held || self.patience_left > 0 {
                true => -waking,
                false if self.is_played => releasing,
                false => calming,
            };
            let x = (self.progress + step).clamp(0.0, 1.0);
            self.progress = x;
            *calm = guard.at(n) * smootherstep(x);
        }
    }
}
