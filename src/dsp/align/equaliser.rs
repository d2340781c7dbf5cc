//! The filters that turn each kind of resampling into a pure delay.
//!
//! Resampling has the response A, which is nearly all-pass. Its equaliser E is the FIR filter with
//! the least weighted error |E·A − z⁻ᴺ|², where N is a slot's length. That is much like the head of
//! A's impulse response in reverse, but it also makes up what A loses in the treble.

use std::array;
use std::f64::consts::PI;
use std::sync::LazyLock;

use num_complex::Complex64;

use crate::resample::{Doubler, Quad};
use crate::settings::ALIGNED_FRAMES;
use crate::{circuits, drive};

/// Drive has two slots, and each of the two filters one.
pub const SLOT_FRAMES: usize = ALIGNED_FRAMES / 4;
pub const TAPS: usize = 48;

#[derive(Clone, Copy)]
pub enum Resampling {
    Drive,
    Analog,
    Circuit,
}

impl Resampling {
    /// `angle` is in radians a frame.
    fn response(self, angle: f64) -> Complex64 {
        match self {
            Self::Drive => drive::resampling(angle),
            Self::Analog => Doubler::response(Complex64::cis(-angle / 2.0), |_| Complex64::ONE),
            Self::Circuit => circuits::resampling(angle, |_| Complex64::ONE),
        }
    }

    /// E − z⁻ᴺ, for each lane, with the tap for the oldest frame first.
    pub fn correction(self) -> &'static [Quad; TAPS] {
        // First read when an engine is built, so the audio thread never waits for it.
        static ALL: LazyLock<[[Quad; TAPS]; 3]> = LazyLock::new(|| {
            [Resampling::Drive, Resampling::Analog, Resampling::Circuit].map(|kind| {
                let mut taps = design(kind);
                taps[SLOT_FRAMES] -= 1.0;
                array::from_fn(|i| [taps[TAPS - 1 - i] as f32; 4])
            })
        });
        &ALL[self as usize]
    }
}

fn design(kind: Resampling) -> [f64; TAPS] {
    const POINTS: usize = 300;

    // The normal equations: the autocorrelation of A, and its correlation with the delay.
    let (mut alike, mut wanted) = ([0.0; TAPS], [0.0; TAPS]);
    for point in 0..POINTS {
        let share = (point as f64 + 0.5) / POINTS as f64;
        // At 44.1 kHz these are 18.3 and 20 kHz. Above them A rings for longer than any slot.
        let weight = if share < 0.83 {
            1.0
        } else if share < 0.907 {
            1e-3
        } else {
            1e-6
        };
        let (response, turn) = (kind.response(PI * share), Complex64::cis(-PI * share));
        let target = response * turn.conj().powu(SLOT_FRAMES as u32);
        let mut delay = Complex64::ONE;
        for tap in 0..TAPS {
            alike[tap] += (weight * response.norm_sqr() + 1e-6 * share.powi(64)) * delay.re;
            wanted[tap] += weight * (target * delay).re;
            delay *= turn;
        }
    }
    // Gauss-Jordan elimination. The matrix is positive definite, and so needs no pivoting.
    let mut rows: [[f64; TAPS]; TAPS] =
        array::from_fn(|i| array::from_fn(|j| alike[i.abs_diff(j)]));
    for i in 0..TAPS {
        let pivot = rows[i];
        for j in (0..TAPS).filter(|&j| j != i) {
            let factor = rows[j][i] / pivot[i];
            rows[j].iter_mut().zip(pivot).for_each(|(value, pivot)| *value -= factor * pivot);
            wanted[j] -= factor * wanted[i];
        }
    }
    array::from_fn(|i| wanted[i] / rows[i][i])
}
