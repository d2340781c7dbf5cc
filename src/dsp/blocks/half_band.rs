//! Doubling and halving the rate, with polyphase all-pass half-band filters.
//!
//! ```text
//! H(z) = (A₀(z²) + z⁻¹·A₁(z²)) / 2        A(z) = ∏ (aᵢ + z⁻¹) / (1 + aᵢ·z⁻¹)
//! ```
//!
//! They delay by a few samples, less in the bass than in the treble, and need no latency. Whatever
//! is blended with a resampled signal must take the same phase, so a pair's wet and dry signals
//! travel together. Both of them and both branches fill one vector.

use fearless_simd::{f32x4, f32x8, f64x2, prelude::*};
use num_complex::Complex64;

use super::run::{Pair, SILENT};

/// Wet left and right, then dry left and right.
pub type Quad = [f32; 4];

/// The coefficients of A₀ and A₁, side by side. All three are elliptic designs.
pub trait Band<const N: usize> {
    const COEFFICIENTS: [[f32; 2]; N];
}

/// From the host's rate. It passes 20 kHz at 44.1 kHz, and takes 103 dB from its image.
#[derive(Clone, Copy, Default)]
pub struct From1x;

/// From twice the rate, where the images lie far from the audio: 106 dB.
#[derive(Clone, Copy, Default)]
pub struct From2x;

/// From four times the rate: 89 dB.
#[derive(Clone, Copy, Default)]
pub struct From4x;

impl Band<4> for From1x {
    const COEFFICIENTS: [[f32; 2]; 4] = [
        [0.037_588_615, 0.140_128_2],
        [0.282_692_25, 0.437_978_7],
        [0.586_234_5, 0.718_596_8],
        [0.835_636_7, 0.944_698_5],
    ];
}

impl Band<2> for From2x {
    const COEFFICIENTS: [[f32; 2]; 2] = [[0.046_348_3, 0.183_358_18], [0.411_986_53, 0.757_79]];
}

impl Band<1> for From4x {
    const COEFFICIENTS: [[f32; 2]; 1] = [[0.114_353_52, 0.544_219_1]];
}

/// A constant that keeps the state out of the subnormals.
pub const BIAS: f32 = 1e-30;
/// Adding this and taking it away rounds to a multiple of 2⁻⁸⁹, which takes the bias off again.
pub const UNBIAS: f32 = 1.5 / (1u128 << 66) as f32;
/// An unguarded resonance must stay finite in f32.
const LARGEST: f32 = 1e30;

/// The way up to twice the rate, and the way back.
#[derive(Clone, Copy)]
pub struct HalfBand<B, const N: usize> {
    /// For each way: the last input, and each all-pass's last output.
    memories: [([f32; 8], [[f32; 8]; N]); 2],
    band: std::marker::PhantomData<B>,
}

impl<B, const N: usize> Default for HalfBand<B, N> {
    fn default() -> Self {
        Self { memories: [([0.0; 8], [[0.0; 8]; N]); 2], band: std::marker::PhantomData }
    }
}

/// Both branches' all-passes, in registers.
struct Branches<S: Simd, const N: usize> {
    coefficients: [f32x8<S>; N],
    input: f32x8<S>,
    outputs: [f32x8<S>; N],
}

impl<S: Simd, const N: usize> Branches<S, N> {
    #[inline(always)]
    fn tick(&mut self, mut x: f32x8<S>) -> f32x8<S> {
        let mut before = std::mem::replace(&mut self.input, x);
        for (&a, output) in self.coefficients.iter().zip(&mut self.outputs) {
            // y = a·x + x[n−1] − a·y[n−1], and each all-pass's output is the next one's input.
            x = (-a).mul_add(*output, a.mul_add(x, before));
            before = std::mem::replace(output, x);
        }
        x
    }
}

impl<B: Band<N>, const N: usize> HalfBand<B, N> {
    /// Runs `work` with the branches of one way. On the way back they change places.
    #[inline(always)]
    fn with_branches<S: Simd>(
        &mut self,
        simd: S,
        way: usize,
        mut work: impl FnMut(&mut Branches<S, N>),
    ) {
        let (input, outputs) = &mut self.memories[way];
        let input_lanes = f32x8::load_array(simd, *input);
        let mut branches = Branches {
            coefficients: [input_lanes; N],
            input: input_lanes,
            outputs: [input_lanes; N],
        };
        for (i, output) in outputs.iter().enumerate() {
            let [first, second] = [B::COEFFICIENTS[i][way], B::COEFFICIENTS[i][1 - way]];
            branches.coefficients[i] =
                f32x4::splat(simd, first).combine(f32x4::splat(simd, second));
            branches.outputs[i] = f32x8::load_array(simd, *output);
        }
        work(&mut branches);
        *input = branches.input.to_array();
        for (output, lanes) in outputs.iter_mut().zip(branches.outputs) {
            *output = lanes.to_array();
        }
    }

    /// Writes two samples for each of `slow`.
    #[inline(always)]
    pub fn up<S: Simd>(&mut self, simd: S, slow: &[Quad], fast: &mut [Quad]) {
        self.with_branches(
            simd,
            0,
            inlined!(|branches: &mut Branches<S, N>| {
                for (slow, fast) in slow.iter().zip(fast.as_flattened_mut().as_chunks_mut().0) {
                    *fast = branches
                        .tick(f32x8::block_splat(f32x4::load_array(simd, *slow)))
                        .to_array();
                }
            }),
        );
    }

    /// Fills `slow` from twice as many samples.
    #[inline(always)]
    pub fn down<S: Simd>(&mut self, simd: S, fast: &[Quad], slow: &mut [Quad]) {
        self.with_branches(
            simd,
            1,
            inlined!(|branches: &mut Branches<S, N>| {
                for (slow, fast) in slow.iter_mut().zip(fast.as_flattened().as_chunks().0) {
                    let (even, odd) = branches.tick(f32x8::load_array(simd, *fast)).split();
                    *slow = ((even + odd) * 0.5).to_array();
                }
            }),
        );
    }

    pub fn is_silent(&self) -> bool {
        let mut values =
            self.memories.iter().flat_map(|(input, outputs)| outputs.iter().chain([input]));
        values.all(|values| values.iter().all(|value| value.abs() < SILENT as f32))
    }

    /// The response of the way up, `inner` and the way back. Each is a function of z⁻¹ at its own
    /// rate, and `delay` is that at the doubled rate.
    pub fn response(delay: Complex64, inner: impl Fn(Complex64) -> Complex64) -> Complex64 {
        let square = delay * delay;
        let [a0, a1] = [0, 1].map(|branch| {
            let factors = B::COEFFICIENTS.iter().map(|a| square * f64::from(a[branch]) + 1.0);
            let below: Complex64 = factors.product();
            square.powu(N as u32) * below.conj() / below
        });
        // The signal, and its image, which folds back onto it.
        let part = |delay: Complex64| {
            let h = (a0 + delay * a1) * 0.5;
            if h.norm_sqr() < 1e-8 { Complex64::ZERO } else { h * h * delay.conj() * inner(delay) }
        };
        part(delay) + part(-delay)
    }
}

/// The wet pair and the dry one.
#[inline(always)]
pub fn unpack<S: Simd>(simd: S, quad: Quad) -> [Pair; 2] {
    let (wet, dry) = (f32x4::load_array(simd, quad) + UNBIAS - UNBIAS).widen();
    [wet.to_array(), dry.to_array()]
}

/// The reverse of [`unpack`].
#[inline(always)]
pub fn quad<S: Simd>(simd: S, [wet, dry]: [Pair; 2]) -> Quad {
    f64x2::load_array(simd, wet)
        .narrow(f64x2::load_array(simd, dry))
        .min(LARGEST)
        .max(-LARGEST)
        .to_array()
}

#[inline(always)]
pub fn replace_wet<S: Simd>(simd: S, quad: &mut Quad, wet: Pair) {
    let wet = f64x2::load_array(simd, wet);
    let [left, right, ..] = (wet.narrow(wet).min(LARGEST).max(-LARGEST) + BIAS).to_array();
    quad[..2].copy_from_slice(&[left, right]);
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use fearless_simd::dispatch;

    use super::*;
    use crate::blocks::levels;

    /// The level of the image of a tone, on the way up. `cycles` is per sample at the lower rate.
    fn image_db<B: Band<N>, const N: usize>(level: fearless_simd::Level, cycles: f64) -> f64 {
        let tone: Vec<Quad> =
            (0..3000).map(|n| [(TAU * cycles * f64::from(n)).sin() as f32; 4]).collect();
        let mut fast = vec![[0.0; 4]; 6000];
        dispatch!(level, simd => HalfBand::<B, N>::default().up(simd, &tone, &mut fast));
        let term = |n: usize| {
            Complex64::cis(TAU * (0.5 - cycles / 2.0) * n as f64) * f64::from(fast[n][2])
        };
        20.0 * ((2000..6000).map(term).sum::<Complex64>().norm() / 2000.0).log10()
    }

    #[test]
    fn each_band_takes_from_its_images_what_it_says() {
        for level in levels() {
            for share in [0.1, 0.5, 0.75, 1.0] {
                assert!(image_db::<From1x, 4>(level, 0.44 * share) < -103.0);
                assert!(image_db::<From2x, 2>(level, 0.28 * share) < -106.0);
                assert!(image_db::<From4x, 1>(level, 0.14 * share) < -89.0);
            }
        }
    }
}
