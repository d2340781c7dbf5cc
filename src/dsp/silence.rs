//! Whether the engine has anything to do.

use super::align::RINGING_FRAMES;

pub struct Silence {
    /// Whether the last run was silent, going in and coming out.
    pub is_whole: bool,
    /// How long the input has been silent.
    input_frames: u64,
    /// How long every stage has been still as well.
    still_frames: usize,
}

impl Silence {
    pub const WHOLE: Self = Self { is_whole: true, input_frames: 0, still_frames: RINGING_FRAMES };

    /// Begins a run. A stage that `is_still` may yet have sound in its slot.
    #[inline(always)]
    pub fn note(
        &mut self,
        is_audible: bool,
        is_still: impl Fn() -> bool,
        is_aligned: bool,
        frames: usize,
    ) {
        self.input_frames = if is_audible { 0 } else { self.input_frames + frames as u64 };
        let is_still = !is_audible && is_still();
        self.is_whole = is_still && (!is_aligned || self.still_frames >= RINGING_FRAMES);
        self.still_frames = if is_still { self.still_frames.saturating_add(frames) } else { 0 };
    }

    /// Whether the input has been silent for the whole of a tail.
    pub fn has_lasted(&self, tail_frames: impl Fn() -> u32) -> bool {
        self.input_frames > 0 && self.input_frames >= tail_frames().into()
    }
}
