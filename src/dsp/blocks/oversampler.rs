//! Runs something at a multiple of the host's rate:
//!
//! ```text
//! fade in → raise the rate → process → lower the rate → fade out → equalise → add to the bus
//! ```
//!
//! The dry signal goes the same way beside it, and so keeps the same phase.

use fearless_simd::{f32x4, prelude::*};
use num_complex::Complex64;

use super::bus::{Bus, Fade};
use super::equaliser::Equaliser;
use super::half_band::{self, BANDS, BIAS, HalfBand, Quad, UNBIAS};
use super::layout::MAX_PAIRS;
use super::run::Run;
use super::track::{MAX_SHORT_RUN, Signal};

/// One pair's run at `FACTOR` times the rate.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Block<const FACTOR: usize>(pub [[Quad; FACTOR]; MAX_SHORT_RUN]);

impl<const FACTOR: usize> Default for Block<FACTOR> {
    fn default() -> Self {
        Self([[[0.0; 4]; _]; _])
    }
}

impl<const FACTOR: usize> Block<FACTOR> {
    pub fn samples(&mut self, frames: usize) -> &mut [Quad] {
        self.0[..frames].as_flattened_mut()
    }
}

/// What is oversampled, for one run. It changes the wet half of each sample, and keeps all that it
/// remembers in a `T`.
pub trait Process<const FACTOR: usize, T> {
    /// At the host's rate, on one pair's way in.
    #[inline(always)]
    fn start(&mut self, _pair: usize, _input: &mut [Quad]) {}

    /// With a block for each pair.
    fn process<S: Simd>(&mut self, simd: S, state: &mut T, run: &Run, blocks: &mut [Block<FACTOR>]);

    /// At the host's rate, on one pair's way out.
    #[inline(always)]
    fn finish<S: Simd>(
        &mut self,
        _simd: S,
        _state: &mut T,
        _run: &Run,
        _pair: usize,
        _output: &mut [Quad],
    ) {
    }
}

/// One pair's filters. A lower factor leaves the later ones unused.
#[derive(Clone, Copy, Default)]
struct Filters {
    to_2x: HalfBand<0>,
    to_4x: HalfBand<1>,
    to_8x: HalfBand<2>,
}

/// `FACTOR` is 2, 4 or 8.
#[derive(Default)]
pub struct Oversampler<const FACTOR: usize, T> {
    /// The [`Process`]'s own. Its default is silence.
    pub state: T,
    /// Whether it holds any sound.
    is_running: bool,
    filters: [Filters; MAX_PAIRS],
    equaliser: Equaliser<FACTOR>,
    blocks: Box<[Block<FACTOR>; MAX_PAIRS]>,
    between: Box<(Block<2>, Block<4>)>,
}

impl<const FACTOR: usize, T: Default> Oversampler<FACTOR, T> {
    pub fn reset(&mut self) {
        if self.is_running {
            self.clear();
        }
    }

    #[cold]
    fn clear(&mut self) {
        (self.state, self.is_running, self.filters) = Default::default();
        self.equaliser.reset();
    }

    pub fn is_silent(&self, is_silent: impl Fn(&T) -> bool) -> bool {
        !self.is_running
            || (is_silent(&self.state) && self.filters.iter().all(|it| it.to_2x.is_silent()))
    }

    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        run: &Run,
        input: Signal,
        fade: Fade,
        inner: &mut impl Process<FACTOR, T>,
        bus: &mut Bus,
    ) {
        self.is_running = true;
        let mut block = Block::<1>::default();
        for pair in 0..run.pairs.len() {
            let (wet, dry) = (&input.wet[pair].0, &input.dry[pair].0);
            let samples = block.samples(run.frames);
            for (n, (quad, (wet, dry))) in samples.iter_mut().zip(wet.iter().zip(dry)).enumerate() {
                let both = f32x4::load_array(simd, half_band::quad(simd, [*wet, *dry]));
                *quad = both.mul_add(fade.input.at(n) as f32, BIAS).to_array();
            }
            inner.start(pair, samples);
            self.raise(simd, pair, samples);
        }
        let blocks = &mut self.blocks[..run.pairs.len()];
        out_of_line!(simd, inner.process(simd, &mut self.state, run, blocks));
        for pair in 0..run.pairs.len() {
            let output = block.samples(run.frames);
            self.lower(simd, pair, output);
            inner.finish(simd, &mut self.state, run, pair, output);
            for (n, quad) in output.iter_mut().enumerate() {
                let both = f32x4::load_array(simd, *quad) + UNBIAS - UNBIAS;
                *quad = (both * fade.output.at(n) as f32).to_array();
            }
            if run.is_aligned {
                out_of_line!(simd, self.equaliser.process(simd, pair, output));
            } else {
                self.equaliser.reset();
            }
            let sums = bus.wet[pair].0.iter_mut().zip(&mut bus.dry[pair].0);
            for (quad, (wet, dry)) in output.iter().zip(sums) {
                let [more_wet, more_dry] = half_band::unpack(simd, *quad);
                *wet = [wet[0] + more_wet[0], wet[1] + more_wet[1]];
                *dry = [dry[0] + more_dry[0], dry[1] + more_dry[1]];
            }
        }
    }

    #[inline(always)]
    fn raise<S: Simd>(&mut self, simd: S, pair: usize, input: &[Quad]) {
        let (filters, (x2, x4)) = (&mut self.filters[pair], &mut *self.between);
        let top = self.blocks[pair].samples(input.len());
        let (x2, x4) = (x2.samples(input.len()), x4.samples(input.len()));
        filters.to_2x.up(simd, input, if FACTOR == 2 { top } else { x2 });
        if FACTOR >= 4 {
            filters.to_4x.up(simd, x2, if FACTOR == 4 { top } else { x4 });
        }
        if FACTOR == 8 {
            filters.to_8x.up(simd, x4, top);
        }
    }

    #[inline(always)]
    fn lower<S: Simd>(&mut self, simd: S, pair: usize, output: &mut [Quad]) {
        let (filters, (x2, x4)) = (&mut self.filters[pair], &mut *self.between);
        let top = self.blocks[pair].samples(output.len());
        let (x2, x4) = (x2.samples(output.len()), x4.samples(output.len()));
        if FACTOR == 8 {
            filters.to_8x.down(simd, top, x4);
        }
        if FACTOR >= 4 {
            filters.to_4x.down(simd, if FACTOR == 4 { top } else { x4 }, x2);
        }
        filters.to_2x.down(simd, if FACTOR == 2 { top } else { x2 }, output);
    }
}

/// The response of the way up by `factor`, `inner` and the way back. `inner` is a function of z⁻¹ at
/// the raised rate, and `angle` is in radians a frame.
pub fn oversampled_response(
    factor: usize,
    angle: f64,
    inner: impl Fn(Complex64) -> Complex64,
) -> Complex64 {
    half_band::response(&BANDS[..factor.ilog2() as usize], Complex64::cis(-angle), &inner)
}
