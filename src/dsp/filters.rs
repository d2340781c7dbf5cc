//! The filter stage.

use fearless_simd::Simd;

use super::align::Pad;
use super::circuits::Vigil;
use super::controls::Controls;
use super::filter::design::PerSection;
use super::layout::{ChannelPair, Layout};
use super::modulation::Offsets;
use super::signals::Signals;
use super::voice::{self, Cues, Voice};

pub struct Filters {
    first: Voice,
    vigil: Vigil,
    /// It stands in for the slot of a second filter.
    pad: Pad,
}

impl Filters {
    pub fn new(rate_hz: f64, layout: &Layout) -> Self {
        Self { first: Voice::new(rate_hz, layout), vigil: Vigil::new(rate_hz), pad: Pad::default() }
    }

    pub fn prepare(&mut self, rate_hz: f64, layout: &Layout) {
        self.first.prepare(rate_hz, layout);
        self.vigil = Vigil::new(rate_hz);
    }

    pub fn reset(&mut self) {
        self.first.reset();
        self.vigil.reset();
        self.pad.reset();
    }

    /// Finds what runs. Whatever stops forgets its sound.
    #[inline(always)]
    pub fn select(&mut self, controls: &Controls) {
        self.first.select(controls);
        self.vigil.select(controls);
        if controls.is_bypassed() || !controls.is_aligned {
            self.pad.reset();
        }
    }

    /// Whether silence in is sure to give silence out, but for what the slots hold.
    #[inline(always)]
    pub fn is_still(&self, pairs: usize) -> bool {
        self.first.is_still(pairs) && self.vigil.is_still()
    }

    pub fn reliefs(&self) -> [PerSection; 2] {
        self.first.reliefs()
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
        let frames = signals.frames;
        self.vigil.watch(controls, &signals.input[..pairs.len()], frames);
        let cues = Cues { controls, offsets, vigil: &self.vigil };
        if voice::is_plain(controls) {
            return self.first.process_plain(simd, cues, pairs, signals.ends(), frames);
        }
        let mut paths = signals.paths(controls, pairs);
        self.first.process(simd, cues, &mut paths);
        if controls.is_aligned {
            apart!(simd, self.pad.process(simd, [paths.wet, paths.dry], [pairs.len(), frames]));
        }
    }
}
