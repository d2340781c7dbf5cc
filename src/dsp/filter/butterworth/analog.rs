//! The Analog response: the cascade at twice the rate.

use fearless_simd::Simd;

use super::balanced::BalancedCascade;
use super::cascade::{Buffers, Samples};
use crate::blocks::{Block, Process, Run, replace_wet, unpack};
use crate::filter::tuning::Tuning;

pub struct Analog<'a> {
    pub tuning: Tuning<'a>,
    pub buffers: &'a mut Buffers,
}

impl Process<2, BalancedCascade> for Analog<'_> {
    #[inline(always)]
    fn process<S: Simd>(
        &mut self,
        simd: S,
        cascade: &mut BalancedCascade,
        run: &Run,
        blocks: &mut [Block<2>],
    ) {
        let Buffers { input, output, scratch } = self.buffers;
        for (block, track) in blocks.iter_mut().zip(&mut **input) {
            for (quad, pair) in block.samples(run.frames).iter().zip(&mut track.0) {
                *pair = unpack(simd, *quad)[0];
            }
        }
        let samples =
            Samples { pairs: run.pairs, input, output, count: 2 * run.frames, leak: run.leak };
        cascade.process(simd.level(), &self.tuning, samples, scratch);
        for (block, track) in blocks.iter_mut().zip(&**output) {
            for (quad, pair) in block.samples(run.frames).iter_mut().zip(&track.0) {
                replace_wet(simd, quad, *pair);
            }
        }
    }
}
