//! Takes the part of the input that Channels and Bypass leave to the filter.

mod controls;
mod shares;

use enumset::EnumSet;
use fearless_simd::prelude::*;

use crate::blocks::{Bank, LANES, Run, Signal, Tracks};
use crate::settings::Settings;
pub use controls::ChannelControl;
use controls::ChannelControl::{Engaged, Open};
pub use shares::{Shares, crossfade};

#[derive(Default)]
pub struct Splitter {
    pub controls: Bank<ChannelControl>,
    /// Whether the path has its latency now. It follows the settings once [`Open`] has closed.
    pub is_aligned: bool,
    wet: Box<Tracks>,
    dry: Box<Tracks>,
}

impl Splitter {
    pub fn set_targets(&mut self, settings: &Settings) {
        self.controls.set_targets(|control| control.target(settings, self.is_aligned));
    }

    /// Takes on the latency that is set, and fades in again if it had faded out for that.
    pub fn take_latency(&mut self, settings: &Settings) {
        self.is_aligned = settings.is_aligned;
        self.controls.set_target(Open, 1.0);
    }

    /// Whether everything has faded out for a change of latency.
    pub fn is_closed(&self) -> bool {
        !self.controls.any_in_use(Open)
    }

    /// Whether Bypass has faded in wholly.
    pub fn is_bypassed(&self) -> bool {
        !self.controls.any_in_use(Engaged)
    }

    /// Returns the part to be filtered, and the controls that the output joins it by.
    #[inline(always)]
    pub fn process<'a, S: Simd>(
        &'a mut self,
        simd: S,
        run: &Run,
        input: &'a Tracks,
    ) -> (Signal<'a>, &'a Bank<ChannelControl>) {
        let controls = &self.controls;
        let is_steady = !controls.any_moves(EnumSet::all() - Open);
        if is_steady && controls.in_use() == EnumSet::all() {
            return (Signal { wet: input, dry: input }, &self.controls);
        }
        let shares = Shares::new(|control| &controls[control]);
        let is_all_taken = is_steady && run.pairs.iter().all(|pair| shares.take_all_of(pair));
        out_of_line!(simd, self.split(simd, run, input, is_all_taken));
        let dry = if is_all_taken { input } else { &self.dry };
        (Signal { wet: &self.wet, dry }, &self.controls)
    }

    /// Both signals fade with Bypass, so that leaving it does not strike the filter with an onset.
    #[inline(always)]
    fn split<S: Simd>(&mut self, simd: S, run: &Run, input: &Tracks, is_all_taken: bool) {
        let controls = &self.controls;
        let shares = Shares::new(|control| &controls[control]);
        for (index, pair) in run.pairs.iter().enumerate() {
            for first in (0..run.frames).step_by(LANES) {
                let choice = shares.at(simd, pair, first);
                let gain = choice.taken * controls[Engaged].lanes(simd, first);
                let [left, right] = input[index].channels(simd, first);
                let dry = [left * gain, right * gain];
                if !is_all_taken {
                    self.dry[index].set_channels(first, dry);
                }
                self.wet[index].set_channels(first, choice.part(dry));
            }
        }
    }
}
