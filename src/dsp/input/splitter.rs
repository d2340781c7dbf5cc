//! Takes the part of the input that Channels and Bypass leave to the filter.

use fearless_simd::prelude::*;

use crate::blocks::{LANES, Run, Signal, Tracks};
use crate::controls::Control::{Engaged, Left, Side};
use crate::controls::{Channels, Controls, Shares};

#[derive(Default)]
pub struct Splitter {
    wet: Box<Tracks>,
    dry: Box<Tracks>,
}

impl Splitter {
    #[inline(always)]
    pub fn process<'a, S: Simd>(
        &'a mut self,
        simd: S,
        controls: &Controls,
        run: &Run,
        input: &'a Tracks,
    ) -> Signal<'a> {
        let is_steady = !controls.any_moves(Left.through(Side) | Engaged.bit());
        if is_steady && controls.settings.channels == Channels::All {
            return Signal { wet: input, dry: input };
        }
        let shares = Shares::new(|control| &controls[control]);
        let is_all_taken = is_steady && run.pairs.iter().all(|pair| shares.take_all_of(pair));
        apart!(simd, self.split(simd, controls, run, input, is_all_taken));
        Signal { wet: &self.wet, dry: if is_all_taken { input } else { &self.dry } }
    }

    /// Both signals fade with Bypass, so that leaving it does not strike the filter with an onset.
    #[inline(always)]
    fn split<S: Simd>(
        &mut self,
        simd: S,
        controls: &Controls,
        run: &Run,
        input: &Tracks,
        is_all_taken: bool,
    ) {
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
