//! The filter stage: one voice, or a pair.

use fearless_simd::Simd;

use super::align::Pad;
use super::circuits::Vigil;
use super::controls::Controls;
use super::layout::{ChannelPair, Layout};
use super::modulation::Offsets;
use super::second::Second;
use super::signals::Signals;
use super::voice::{self, Cues, Voice};

pub struct Filters {
    pub first: Voice,
    pub second: Second,
    vigil: Vigil,
    /// For what goes around the second filter's slot.
    pad: Pad,
}

impl Filters {
    pub fn new(rate_hz: f64, layout: &Layout) -> Self {
        Self {
            first: Voice::new(rate_hz, layout),
            second: Second::new(rate_hz, layout),
            vigil: Vigil::new(rate_hz),
            pad: Pad::default(),
        }
    }

    pub fn prepare(&mut self, rate_hz: f64, layout: &Layout) {
        self.first.prepare(rate_hz, layout);
        self.second.prepare(rate_hz, layout);
        self.vigil = Vigil::new(rate_hz);
    }

    pub fn reset(&mut self) {
        self.first.reset();
        self.second.reset();
        self.vigil.reset();
        self.pad.reset();
    }

    /// The second filter's controls, while it has any.
    #[inline(always)]
    pub fn second_controls(&self) -> Option<&Controls> {
        self.second.is_on.then_some(&self.second.controls)
    }

    #[inline(always)]
    pub fn begin<S: Simd>(&mut self, simd: S, controls: &Controls, frames: usize) {
        if self.second.is_on {
            self.second.select(simd, controls, frames);
        }
    }

    /// Finds what runs. Whatever stops forgets its sound.
    #[inline(never)]
    pub fn select(&mut self, controls: &Controls) {
        self.first.select(controls);
        self.vigil.select(controls);
        if controls.is_bypassed() || !controls.is_aligned {
            self.pad.reset();
        }
    }

    #[inline(always)]
    pub fn advance(&mut self, frames: usize) {
        if self.second.is_on {
            self.second.controls.advance(frames);
        }
    }

    /// Whether silence in is sure to give silence out, but for what the slots hold.
    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        let is_second_still = || !self.second.is_on || self.second.voice.is_still(pairs);
        self.first.is_still(pairs) && is_second_still() && self.vigil.is_still()
    }

    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        offsets: &Offsets,
        pairs: &[ChannelPair],
        signals: &mut Signals,
    ) {
        let Self { first, second, vigil, pad } = self;
        let frames = signals.frames;
        vigil.watch(controls, &signals.input[..pairs.len()], frames);
        let cues = Cues { controls, offsets, vigil };
        if voice::is_plain(controls) && (!second.is_on || second.is_plain(controls)) {
            first.process_plain(simd, cues, pairs, signals.ends(), frames);
            if second.is_on {
                apart!(simd, {
                    second.follow(simd, cues, frames);
                    second.process_plain(simd, cues, pairs, signals);
                });
            }
            return;
        }
        let paths = &mut signals.paths(controls, pairs);
        apart!(simd, {
            if second.is_on {
                second.follow(simd, cues, frames);
                second.take_input(simd, controls, paths);
            }
            first.process(simd, cues, paths);
            if second.is_on {
                second.process(simd, controls, vigil, paths);
            }
            if controls.is_aligned {
                pad.process(simd, [paths.wet, paths.dry], [pairs.len(), frames]);
            }
            if second.is_on {
                second.join(controls, paths);
            }
        });
    }
}
