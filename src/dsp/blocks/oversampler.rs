//! Runs something at a multiple of the host's rate:
//!
//! ```text
//! fade in → raise the rate → process → lower the rate → fade out → equalise → add to the bus
//! ```
//!
//! The dry signal goes the same way beside it, and so keeps the same phase.

use fearless_simd::{f32x4, prelude::*};
use num_complex::Complex64;

use super::bus::Bus;
use super::curve::Curve;
use super::equaliser::Equaliser;
use super::half_band::{self, BIAS, From1x, From2x, From4x, HalfBand, Quad, UNBIAS};
use super::layout::MAX_PAIRS;
use super::run::{MAX_SHORT_RUN, Run, Signal};

/// One pair's run at `FACTOR` times the rate.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Block<const FACTOR: usize>(pub [[Quad; FACTOR]; MAX_SHORT_RUN]);

impl<const FACTOR: usize> Block<FACTOR> {
    pub const SILENT: Self = Self([[[0.0; 4]; _]; _]);

    pub fn samples(&mut self, frames: usize) -> &mut [Quad] {
        self.0[..frames].as_flattened_mut()
    }
}

/// What is oversampled. It changes the wet half of each sample.
pub trait Process<const FACTOR: usize> {
    /// At the host's rate, on one pair's way in.
    #[inline(always)]
    fn start(&mut self, _pair: usize, _input: &mut [Quad]) {}

    /// With a block for each pair.
    fn process<S: Simd>(&mut self, simd: S, run: Run, blocks: &mut [Block<FACTOR>]);

    /// At the host's rate, on one pair's way out.
    #[inline(always)]
    fn finish<S: Simd>(&mut self, _simd: S, _pair: usize, _output: &mut [Quad]) {}
}

/// A branch's gains. Fading its input too spares it an abrupt onset, and an abrupt end to its ringing.
#[derive(Clone, Copy)]
pub struct Fade<'a> {
    pub input: &'a Curve,
    pub output: &'a Curve,
}

/// One pair's filters. A lower factor leaves the later ones unused.
#[derive(Clone, Copy, Default)]
struct Filters {
    to_2x: HalfBand<From1x, 4>,
    to_4x: HalfBand<From2x, 2>,
    to_8x: HalfBand<From4x, 1>,
}

/// `FACTOR` is 2, 4 or 8.
pub struct Oversampler<const FACTOR: usize> {
    /// Whether it holds any sound.
    is_running: bool,
    filters: [Filters; MAX_PAIRS],
    equaliser: Equaliser<FACTOR>,
    blocks: Box<[Block<FACTOR>]>,
    between: Box<(Block<2>, Block<4>)>,
}

impl<const FACTOR: usize> Oversampler<FACTOR> {
    pub fn new() -> Self {
        Self {
            is_running: false,
            filters: Default::default(),
            equaliser: Equaliser::default(),
            blocks: vec![Block::SILENT; MAX_PAIRS].into(),
            between: Box::new((Block::SILENT, Block::SILENT)),
        }
    }

    pub fn is_running(&self) -> bool {
        self.is_running
    }

    #[cold]
    pub fn reset(&mut self) {
        self.is_running = false;
        self.filters.fill(Filters::default());
        self.equaliser.reset();
    }

    pub fn is_silent(&self) -> bool {
        self.filters.iter().all(|filters| filters.to_2x.is_silent())
    }

    #[inline(always)]
    pub fn process<S: Simd>(
        &mut self,
        simd: S,
        run: Run,
        input: Signal,
        fade: Fade,
        inner: &mut impl Process<FACTOR>,
        bus: &mut Bus,
    ) {
        self.is_running = true;
        let mut block = Block::<1>::SILENT;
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
        apart!(simd, inner.process(simd, run, &mut self.blocks[..run.pairs.len()]));
        for pair in 0..run.pairs.len() {
            let output = block.samples(run.frames);
            self.lower(simd, pair, output);
            inner.finish(simd, pair, output);
            for (n, quad) in output.iter_mut().enumerate() {
                let both = f32x4::load_array(simd, *quad) + UNBIAS - UNBIAS;
                *quad = (both * fade.output.at(n) as f32).to_array();
            }
            if run.is_aligned {
                apart!(simd, self.equaliser.process(simd, pair, output));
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

    /// The response of the way up, `inner` and the way back. `inner` is a function of z⁻¹ at the
    /// raised rate, and `angle` is in radians a frame.
    pub fn response(angle: f64, inner: impl Fn(Complex64) -> Complex64) -> Complex64 {
        let at_4x = |delay: Complex64| match FACTOR {
            4 => inner(delay),
            _ => HalfBand::<From4x, 1>::response(delay.sqrt(), &inner),
        };
        let at_2x = |delay: Complex64| match FACTOR {
            2 => inner(delay),
            _ => HalfBand::<From2x, 2>::response(delay.sqrt(), at_4x),
        };
        HalfBand::<From1x, 4>::response(Complex64::cis(-angle / 2.0), at_2x)
    }
}
