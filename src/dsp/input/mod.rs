//! The host's audio on its way in: read, checked, and split into what is filtered and what is not.

mod reader;
mod silence;
mod sound_off;
mod splitter;

use std::ops::Range;

use fearless_simd::Simd;

use crate::blocks::{Buses, Inputs, MAX_PAIRS, Run};
use crate::controls::{Control, Controls};
use reader::{ABSURD, Reader};
pub use silence::{RINGING_FRAMES, SilenceDetector};
pub use sound_off::SoundOff;
pub use splitter::Splitter;

pub struct Input {
    main: Reader,
    sidechain: Reader,
}

impl Input {
    pub fn new() -> Self {
        Self { main: Reader::new(MAX_PAIRS), sidechain: Reader::new(1) }
    }

    /// Reads a span of the main input, and of the sidechain if that is followed. Returns whether the
    /// main input is more than silence.
    #[inline(always)]
    pub fn read<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        run: Run,
        buses: &Buses,
        span: Range<usize>,
    ) -> bool {
        let limit = if controls.is_bypassed() { f32::MAX } else { ABSURD };
        let mut is_audible = false;
        for (index, pair) in run.pairs.iter().enumerate() {
            is_audible |=
                self.main.read(simd, index, buses.input, pair.channels, span.clone(), limit);
        }
        if controls.any_moves(Control::Open.bit()) {
            self.main.fade(run, &controls[Control::Open]);
        }
        if controls.any_in_use(Control::FromSidechain.bit()) {
            let channels = [0, buses.sidechain.len().saturating_sub(1)];
            apart!(simd, self.sidechain.read(simd, 0, buses.sidechain, channels, span, ABSURD));
        }
        is_audible
    }

    pub fn tracks(&self, run: Run) -> Inputs<'_> {
        Inputs { main: &self.main.tracks()[..run.pairs.len()], sidechain: self.sidechain.tracks() }
    }
}
