//! Whether the engine has anything to do.

use crate::blocks::{Run, TAPS};
use crate::settings::ALIGNED_FRAMES;

/// After so much silence, nothing is left in an aligned path.
pub const RINGING_FRAMES: usize = ALIGNED_FRAMES + 4 * TAPS;

pub struct SilenceDetector {
    /// Whether the last run was silent, going in and coming out.
    pub is_silent: bool,
    /// How long the input has been silent.
    input_frames: u64,
    /// How long every stage has been still as well.
    still_frames: usize,
}

impl SilenceDetector {
    pub const SILENT: Self =
        Self { is_silent: true, input_frames: 0, still_frames: RINGING_FRAMES };

    /// Begins a run. Stages that `are_silent` may yet have sound in their delays.
    #[inline(always)]
    pub fn process(&mut self, run: &Run, is_audible: bool, are_silent: impl Fn() -> bool) {
        self.input_frames = if is_audible { 0 } else { self.input_frames + run.frames as u64 };
        let is_still = !is_audible && are_silent();
        self.is_silent = is_still && (!run.is_aligned || self.still_frames >= RINGING_FRAMES);
        self.still_frames = if is_still { self.still_frames.saturating_add(run.frames) } else { 0 };
    }

    /// Whether the input has been silent for the whole of a tail.
    pub fn has_lasted(&self, tail_frames: impl Fn() -> u32) -> bool {
        self.input_frames > 0 && self.input_frames >= tail_frames().into()
    }
}
