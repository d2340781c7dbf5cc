//! Takes the part of the input that Channels and Bypass leave to the filter.

use fearless_simd::Simd;

use crate::blocks::{Run, Signal, Track};
use crate::controls::Control::{Engaged, Left, Side};
use crate::controls::{Channels, Choice, Controls, Shares};

pub struct Splitter {
    wet: Box<[Track]>,
    dry: Box<[Track]>,
}

impl Splitter {
    pub fn new() -> Self {
        Self { wet: Track::for_every_pair(), dry: Track::for_every_pair() }
    }

    #[inline(always)]
    pub fn process<'a, S: Simd>(
        &'a mut self,
        simd: S,
        controls: &Controls,
        run: Run,
        input: &'a [Track],
    ) -> Signal<'a> {
        let is_steady = !controls.any_moves(Left.through(Side) | Engaged.bit());
        if is_steady && controls.settings.channels == Channels::All {
            return Signal { wet: input, dry: input };
        }
        let shares = Shares::new(|control| &controls[control]);
        for (index, pair) in run.pairs.iter().enumerate() {
            let (input, steady) = (&input[index], shares.at(pair, 0));
            match is_steady {
                true => apart!(simd, self.split(controls, run, index, input, |_| steady)),
                false => {
                    apart!(simd, self.split(controls, run, index, input, |n| shares.at(pair, n)))
                }
            }
        }
        Signal { wet: &self.wet, dry: &self.dry }
    }

    /// Both signals fade with Bypass, so that leaving it does not strike the filter with an onset.
    #[inline(always)]
    fn split(
        &mut self,
        controls: &Controls,
        run: Run,
        pair: usize,
        input: &Track,
        choice: impl Fn(usize) -> Choice,
    ) {
        let (engaged, outputs) =
            (&controls[Engaged], self.wet[pair].0.iter_mut().zip(&mut self.dry[pair].0));
        for (n, (input, (wet, dry))) in input.0[..run.frames].iter().zip(outputs).enumerate() {
            let choice = choice(n);
            *dry = input.map(|x| choice.taken * engaged.at(n) * x);
            *wet = choice.part(*dry);
        }
    }
}
