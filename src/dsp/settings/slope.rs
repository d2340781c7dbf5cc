//! The Butterworth filter's order, and what that asks of each of its sections.

use std::array;
use std::f64::consts::PI;
use std::sync::LazyLock;

/// Sections at the steepest slope.
pub const MAX_SECTIONS: usize = 4;

/// One value for each section.
pub type PerSection<T = f64> = [T; MAX_SECTIONS];

/// The low-pass roll-off per octave. Each section adds 12 dB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Slope {
    #[default]
    Db12 = 1,
    Db24 = 2,
    Db36 = 3,
    Db48 = 4,
}

impl Slope {
    pub fn sections(self) -> usize {
        self as usize
    }
}

/// Butterworth damping of each section, for an order n from 1 to 8: dᵢ = 2·sin((2i + 1)·π / 2n).
///
/// An odd order's last section gets 2, which is its real pole twice. So does a section that the order
/// does not use, so that it fades in without a peak.
pub fn butterworth_damping(order: usize) -> PerSection {
    // First read when an engine is built, so the audio thread never waits for it.
    static BY_ORDER: LazyLock<[PerSection; 2 * MAX_SECTIONS]> = LazyLock::new(|| {
        array::from_fn(|below| {
            let order = (below + 1) as f64;
            array::from_fn(|i| 2.0 * (((2 * i + 1) as f64).min(order) * PI / (2.0 * order)).sin())
        })
    });
    BY_ORDER[order - 1]
}

/// √a, where a is each section's part of the dry share: (1 − mix)^(2/n). Unlike the mix, it can
/// glide to zero without a jolt at the end.
pub fn root_floor(mix: f64, slope: Slope) -> f64 {
    (1.0 - mix).max(0.0).powf(0.5 / slope.sections() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn damping_is_that_of_the_butterworth_polynomials() {
        let published: [(usize, &[f64]); 6] = [
            (2, &[std::f64::consts::SQRT_2]),
            (3, &[1.0, 2.0]),
            (4, &[0.765367, 1.847759]),
            (6, &[0.517638, std::f64::consts::SQRT_2, 1.931852]),
            (7, &[0.445042, 1.246980, 1.801938, 2.0]),
            (8, &[0.390181, 1.111140, 1.662939, 1.961571]),
        ];
        for (order, expected) in published {
            for (found, expected) in butterworth_damping(order).iter().zip(expected) {
                assert!((found - expected).abs() < 1e-6, "{order}: {found}");
            }
        }
    }
}
