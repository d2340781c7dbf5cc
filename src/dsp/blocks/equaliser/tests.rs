use std::array;
use std::f64::consts::PI;

use num_complex::Complex64;

use super::{DESIGNS, STAGE_FRAMES, TAPS};
use crate::blocks::oversampled_response;

fn design(response: impl Fn(f64) -> Complex64) -> [f64; TAPS] {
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
        let (response, turn) = (response(PI * share), Complex64::cis(-PI * share));
        let target = response * turn.conj().powu(STAGE_FRAMES as u32);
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

#[test]
fn the_tables_are_the_least_squares_designs() {
    let designs = [
        design(|angle| oversampled_response(2, angle, |_| Complex64::ONE)),
        design(|angle| oversampled_response(4, angle, |_| Complex64::ONE)),
        // At this factor, antiderivative antialiasing adds half a sample.
        design(|angle| oversampled_response(8, angle, |delay| (delay + 1.0) * 0.5)),
    ];
    let designs =
        designs.map(|taps| array::from_fn::<_, TAPS, _>(|i| (taps[TAPS - 1 - i] * 1e9) as i32));
    let mut pairs = designs.as_flattened().iter().zip(DESIGNS.as_flattened());
    assert!(pairs.all(|(designed, tabled)| (designed - tabled).abs() < 100), "{designs:?}");
}
