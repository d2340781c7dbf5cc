//! The Analog response: the cascade at twice the rate.

use fearless_simd::Simd;

use super::cascade::{Buffers, Cascade, Samples};
use super::design::Steps;
use super::tuning::Tuning;
use crate::blocks::{
    Block, Bus, Fade, Oversampler, Process, Run, Signal, Track, replace_wet, unpack,
};
use crate::controls::PerSection;

pub struct Analog {
    oversampler: Oversampler<2>,
    cascade: Cascade,
}

impl Analog {
    pub fn new(rate_hz: f64) -> Self {
        Self { oversampler: Oversampler::new(), cascade: Cascade::new(2.0 * rate_hz) }
    }

    pub fn prepare(&mut self, rate_hz: f64) {
        self.cascade.prepare(2.0 * rate_hz);
    }

    pub fn reset(&mut self) {
        if self.oversampler.is_running() {
            self.oversampler.reset();
            self.cascade.reset();
        }
    }

    pub fn is_silent(&self, run: Run) -> bool {
        !self.oversampler.is_running()
            || (self.cascade.is_silent(run) && self.oversampler.is_silent())
    }

    pub fn relief(&self) -> PerSection {
        self.cascade.relief()
    }

    #[inline(always)]
    #[expect(clippy::too_many_arguments, reason = "no two of them belong together")]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        tuning: &Tuning,
        Buffers { input, output }: &mut Buffers,
        run: Run,
        signal: Signal,
        fade: Fade,
        bus: &mut Bus,
    ) {
        let Self { oversampler, cascade } = self;
        let tuning = tuning.with(Steps { is_analog: true, ..tuning.steps });
        oversampler.process(
            simd,
            run,
            signal,
            fade,
            &mut Doubled { tuning, cascade, input, output },
            bus,
        );
    }
}

struct Doubled<'a> {
    tuning: Tuning<'a>,
    cascade: &'a mut Cascade,
    input: &'a mut [Track],
    output: &'a mut [Track],
}

impl Process<2> for Doubled<'_> {
    #[inline(always)]
    fn process<S: Simd>(&mut self, simd: S, run: Run, blocks: &mut [Block<2>]) {
        for (block, track) in blocks.iter_mut().zip(&mut *self.input) {
            for (quad, pair) in block.samples(run.frames).iter().zip(&mut track.0) {
                *pair = unpack(simd, *quad)[0];
            }
        }
        let (input, output) = (&*self.input, &mut *self.output);
        let mut samples = Samples { pairs: run.pairs, input, output, count: 2 * run.frames };
        self.cascade.process(simd, &self.tuning, &mut samples);
        for (block, track) in blocks.iter_mut().zip(&*self.output) {
            for (quad, pair) in block.samples(run.frames).iter_mut().zip(&track.0) {
                replace_wet(simd, quad, *pair);
            }
        }
    }
}
